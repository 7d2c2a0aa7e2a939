// vitrine-info: the first program to run on a new board.
#include <cmath>

#include "board/common/arguments.h"
#include "board/common/layer.h"
#include "board/info/reports.h"

namespace vitrine::info {
namespace {

constexpr char kUsage[] =
    "Usage: vitrine-info [OPTION]...\n"
    "Lists the displays with their modes, planes and formats, or says why there is none.\n"
    "Then come the kernel, and each card's driver, special cases and properties.\n"
    "  --json       write JSON\n"
    "  --pattern    show a moving test pattern instead, and measure its pacing\n"
    "  --seconds N  how long the pattern runs (5)\n"
    "  --display N  which display of the list shows it (0)\n"
    "  --support    write the driver's extensions, features, limits and formats as Markdown\n"
    "  --help       show this text\n"
    "The status is 1 when no display can be used.\n";

struct Options {
    bool json = false;
    bool pattern = false;
    bool support = false;
    bool help = false;
    double seconds = 5;
    double display = 0;
};

Options parse(board::Arguments arguments) {
    Options options;
    while (!arguments.empty()) {
        const bool known =
            arguments.takeFlag("--json", options.json) || arguments.takeFlag("--pattern", options.pattern) ||
            arguments.takeFlag("--support", options.support) || arguments.takeFlag("--help", options.help) ||
            arguments.takeNumber("--seconds", options.seconds) || arguments.takeNumber("--display", options.display);
        if (!known) arguments.refuse();
    }
    if (options.seconds == 0) throw board::UsageError("--seconds must be more than 0");
    if (options.support && (options.json || options.pattern))
        throw board::UsageError("--support takes no other option");
    return options;
}

void inspect(const Options& options, board::Messages& messages, Value& report) {
    const board::Instance instance(&messages);
    const std::vector<board::Display> displays = board::listDisplays(instance);
    if (!options.pattern) {
        describeDisplays(instance, displays, report);
        describeSystem(instance, report);
    }
    if (displays.empty()) throw std::runtime_error("there is no display");
    if (options.display >= displays.size() || options.display != std::floor(options.display)) {
        throw board::UsageError("--display takes a whole number from 0 to " + std::to_string(displays.size() - 1));
    }
    if (options.pattern) {
        report.set("pattern", showPattern(instance, displays[size_t(options.display)], options.seconds));
    } else {
        // A card that another program holds can be listed, but not used.
        const board::Device device(instance);
        const board::Layer layer(device, displays[size_t(options.display)]);
    }
}

int run(const board::Arguments& arguments) {
    const Options options = parse(arguments);
    if (options.help || options.support) {
        std::fputs(options.help ? kUsage : supportPage(board::Instance()).c_str(), stdout);
        return 0;
    }
    board::Messages messages;
    Value report = Value::object();
    bool usable = true;
    try {
        inspect(options, messages, report);
    } catch (const board::UsageError&) {
        throw;
    } catch (const std::runtime_error& error) {
        usable = false;
        messages.lines.emplace_back(error.what());
    }
    Value problems = Value::list();
    for (const std::string& line : messages.lines) problems.add(Value::text(line));
    report.set("usable", Value::flag(usable)).set("problems", problems);
    std::fputs((options.json ? report.toJson() + "\n" : report.toOutline()).c_str(), stdout);
    return usable ? 0 : 1;
}

}  // namespace
}  // namespace vitrine::info

int main(int argc, char** argv) {
    return vitrine::board::runProgram("vitrine-info", vitrine::info::kUsage, argc, argv, vitrine::info::run);
}
