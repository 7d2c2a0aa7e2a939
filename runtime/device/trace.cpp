#include "runtime/device/trace.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cinttypes>
#include <cstdarg>
#include <cstdio>

#include "kms/base/clock.h"
#include "kms/base/descriptor.h"

namespace vitrine {
namespace {

constexpr char kRowNames[][8] = {"render", "queue", "commit", "vblank"};

uint32_t rowId(Trace::Row row, uint32_t index) { return 1 + index * 4 + uint32_t(row); }

// Times are microseconds, with the nanoseconds as decimals.
struct Microseconds {
    explicit Microseconds(uint64_t time) {
        std::snprintf(text, sizeof text, "%" PRIu64 ".%03u", time / 1000, unsigned(time % 1000));
    }
    char text[24];
};

}  // namespace

bool Trace::open(const char* path) {
    fd_ = kms::aboveStdio(::open(path, O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC, 0644));
    write(R"([{"ph":"M","pid":1,"name":"process_name","args":{"name":"Vitrine"}})");
    return enabled();
}

// The format lets the closing bracket be missing, so the trace of a killed process opens too.
Trace::~Trace() {
    write("\n]\n");
    if (enabled()) close(fd_);
}

// One system call for each event keeps threads apart without a lock, and loses nothing in a crash.
void Trace::write(const char* format, ...) const {
    if (!enabled()) return;
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    const size_t length = std::min(size_t(std::vsnprintf(line, sizeof line, format, arguments)), sizeof line - 1);
    va_end(arguments);
    while (::write(fd_, line, length) < 0 && errno == EINTR) {
    }
}

void Trace::span(Row row, uint32_t index, const char* name, uint64_t begin, uint64_t end, uint64_t frame) const {
    if (!enabled()) return;
    const uint32_t id = rowId(row, index);
    if (row != Row::Queue) {
        return write(
            ",\n"
            R"({"ph":"X","pid":1,"tid":%u,"name":"%s","ts":%s,"dur":%s})",
            id, name, Microseconds(begin).text, Microseconds(end - begin).text);
    }
    for (const char phase : {'b', 'e'}) {
        write(
            ",\n"
            R"({"ph":"%c","pid":1,"cat":"queue","id":"%u.%)" PRIu64
            R"(","name":"%s %u","ts":%s,"args":{"frame":%)" PRIu64 "}}",
            phase, id, frame, name, index, Microseconds(phase == 'b' ? begin : end).text, frame);
    }
}

void Trace::instant(Row row, uint32_t index, const char* name, uint64_t time, uint64_t frame) const {
    if (!enabled()) return;
    write(
        ",\n"
        R"({"ph":"i","s":"t","pid":1,"tid":%u,"name":"%s","ts":%s,"args":{"number":%)" PRIu64 "}}",
        rowId(row, index), name, Microseconds(time).text, frame);
}

void Trace::label(Row row, uint32_t index, const char* text) const {
    char escaped[160];
    size_t length = 0;
    for (; *text && length < sizeof escaped - 2; ++text) {
        if (*text == '"' || *text == '\\') escaped[length++] = '\\';
        escaped[length++] = *text >= ' ' && *text <= '~' ? *text : '?';
    }
    escaped[length] = '\0';
    write(
        ",\n"
        R"({"ph":"M","pid":1,"tid":%u,"name":"thread_name","args":{"name":"%s %u %s"}})",
        rowId(row, index), kRowNames[size_t(row)], index, escaped);
}

RenderSpan::RenderSpan(const Trace& trace, const kms::Clock& clock, uint32_t queueIndex)
    : trace_(trace), clock_(clock), queueIndex_(queueIndex), begin_(trace.enabled() ? clock.now() : 0) {}

RenderSpan::~RenderSpan() {
    if (trace_.enabled()) trace_.span(Trace::Row::Render, queueIndex_, "render", begin_, clock_.now());
}

}  // namespace vitrine
