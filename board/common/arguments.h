// A command line, read one option at a time. What is wrong with it is thrown as a UsageError.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace vitrine::board {

struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

class Arguments {
public:
    explicit Arguments(std::span<const char* const> words) : words_(words) {}

    bool empty() const { return words_.empty(); }

    // Sets `flag` if the option is next.
    bool takeFlag(std::string_view name, bool& flag) {
        if (empty() || words_.front() != name) return false;
        words_ = words_.subspan(1);
        return flag = true;
    }

    // Takes both `--name 5` and `--name=5`.
    bool takeNumber(const std::string& name, double& value) {
        const std::optional<std::string> text = takeValue(name);
        if (!text) return false;
        char* end = nullptr;
        value = std::strtod(text->c_str(), &end);
        if (text->empty() || *end || !(value >= 0 && value <= kLargestNumber)) {
            throw UsageError(name + " takes a number from 0 to 1000000, not '" + *text + "'");
        }
        return true;
    }

    bool takeText(const std::string& name, std::string& value) {
        const std::optional<std::string> text = takeValue(name);
        if (text && text->empty()) throw UsageError(name + " needs a value");
        if (text) value = *text;
        return text.has_value();
    }

    // The next word, which must not look like an option.
    std::string takeOperand() {
        if (words_.front()[0] == '-') refuse();
        return std::exchange(words_, words_.subspan(1)).front();
    }

    [[noreturn]] void refuse() const { throw UsageError(std::string("unknown option '") + words_.front() + "'"); }

private:
    static constexpr double kLargestNumber = 1e6;

    std::optional<std::string> takeValue(const std::string& name) {
        bool separate = false;
        takeFlag(name, separate);
        if (separate && empty()) return "";
        if (empty() || !(separate || std::string_view(words_.front()).starts_with(name + "="))) return std::nullopt;
        const char* value = words_.front() + (separate ? 0 : name.size() + 1);
        words_ = words_.subspan(1);
        return value;
    }

    std::span<const char* const> words_;
};

// The body of main(): ends an exception with its message, and with status 2 for bad usage or else 1.
inline int runProgram(const char* name, const char* usage, int argc, char** argv, int (*run)(const Arguments&)) {
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    try {
        return run(Arguments({argv + (argc > 0), argv + argc}));
    } catch (const UsageError& error) {
        std::fprintf(stderr, "%s: %s\n%s", name, error.what(), usage);
        return 2;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s: %s\n", name, error.what());
        return 1;
    }
}

}  // namespace vitrine::board
