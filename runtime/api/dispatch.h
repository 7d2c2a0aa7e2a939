#pragma once

#include "runtime/api/extensions.h"

namespace vitrine {

// Null when there is no such command, or no name.
const CommandEntry* findCommand(const char* name);

// Whether a command belongs to an instance or a device with this version and these extensions. To an instance
// every device extension counts as enabled, since the application may yet enable it ("Command Function Pointers").
bool isEnabled(const CommandEntry& command, Level asker, uint32_t minorVersion, const ExtensionSet& extensions);

}  // namespace vitrine
