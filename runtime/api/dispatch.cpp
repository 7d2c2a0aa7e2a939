#include "runtime/api/dispatch.h"

#include <algorithm>
#include <cstring>

namespace vitrine {

const CommandEntry* findCommand(const char* name) {
    if (!name) return nullptr;
    const auto table = commandTable();
    const auto found = std::partition_point(table.begin(), table.end(), [name](const CommandEntry& entry) {
        return std::strcmp(nameAt(entry.name), name) < 0;
    });
    return found != table.end() && std::strcmp(nameAt(found->name), name) == 0 ? &*found : nullptr;
}

bool isEnabled(const CommandEntry& command, Level asker, uint32_t minorVersion, const ExtensionSet& extensions) {
    if (command.minorVersion <= minorVersion) return true;
    return std::any_of(std::begin(command.extensions), std::end(command.extensions), [&](uint8_t index) {
        return index != CommandEntry::kNone && (extensions.hasIndex(index) || extensionTable()[index].level > asker);
    });
}

}  // namespace vitrine
