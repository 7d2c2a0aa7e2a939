#include <vitrine/display.h>

#include <optional>

#include "board/info/reports.h"

namespace vitrine::info {
namespace {

struct Line {
    uint32_t depth;
    std::string key;
    std::optional<std::string> value;  // none for a group
};

// Takes the lines from `next` on that lie at this depth or below.
Value takeGroup(const std::vector<Line>& lines, size_t& next, uint32_t depth) {
    Value group = Value::object();
    while (next < lines.size() && lines[next].depth >= depth) {
        const Line& line = lines[next++];
        group.set(line.key, line.value ? Value::text(*line.value) : takeGroup(lines, next, line.depth + 1));
    }
    return group;
}

}  // namespace

void describeSystem(const board::Instance& instance, Value& report) {
    std::vector<Line> lines;
    const auto collect = [](void* context, uint32_t depth, const char* key, const char* value) {
        static_cast<std::vector<Line>*>(context)->push_back(
            {depth, key, value ? std::optional<std::string>(value) : std::nullopt});
    };
    VK_CHECK(vitrine_report_cards, instance.gpu(), collect, &lines);
    size_t next = 0;
    report.set("system", takeGroup(lines, next, 0));
}

}  // namespace vitrine::info
