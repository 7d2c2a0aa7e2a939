// VITRINE_TRACE: a timeline in the JSON array format that Perfetto and chrome://tracing open.
#pragma once

#include <cstdint>

namespace vitrine {

namespace kms {
class Clock;
}

// Every method but `open` is thread-safe, and does nothing unless a file is open.
class Trace {
public:
    // A row of the timeline. Each kind has one row for each queue, swapchain or display.
    enum class Row : uint8_t { Render, Queue, Commit, Vblank };

    Trace() = default;
    Trace(const Trace&) = delete;
    Trace& operator=(const Trace&) = delete;
    ~Trace();

    // False, with errno set, when the file cannot be written.
    [[nodiscard]] bool open(const char* path);
    bool enabled() const { return fd_ >= 0; }

    // `name` is a literal. Spans of one row may overlap when their `frame` differs.
    void span(Row row, uint32_t index, const char* name, uint64_t begin, uint64_t end, uint64_t frame = 0) const;
    void instant(Row row, uint32_t index, const char* name, uint64_t time, uint64_t frame) const;
    // Names the row in the viewer. `text` may come from outside.
    void label(Row row, uint32_t index, const char* text) const;

private:
    [[gnu::format(printf, 2, 3)]] void write(const char* format, ...) const;

    int fd_ = -1;
};

// Records its own lifetime as rendering on the queue with that index.
class RenderSpan {
public:
    RenderSpan(const Trace& trace, const kms::Clock& clock, uint32_t queueIndex);
    RenderSpan(const RenderSpan&) = delete;
    RenderSpan& operator=(const RenderSpan&) = delete;
    ~RenderSpan();

private:
    const Trace& trace_;
    const kms::Clock& clock_;
    uint32_t queueIndex_;
    uint64_t begin_;
};

}  // namespace vitrine
