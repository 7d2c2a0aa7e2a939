// The scheduler's schedules and queues, tied to the displays and planes that they stand for.
#pragma once

#include "kms/display/display.h"
#include "runtime/present/scheduler.h"

namespace vitrine::present {

// Where a surface's pictures go.
struct Destination {
    const void* identity = nullptr;   // of the native window: the plane, or the headless surface
    const kms::Mode* mode = nullptr;  // null when headless
    const kms::Plane* plane = nullptr;

    kms::Display* display() const { return mode ? mode->display : nullptr; }
};

struct Output;

// Vulkan's native window: a plane or a headless surface, for as long as any swapchain uses it.
struct NativeWindow {
    PlaneQueue queue;
    Output* output = nullptr;
    Destination destination;
    SwapchainState* active = nullptr;  // the one that is not retired
    uint32_t swapchainCount = 0;
    uint64_t lastCommitted = 0;  // a frame's id
    bool persistent = false;     // the picture outlives its swapchain
    NativeWindow* next = nullptr;
};

// A display or a headless surface, for as long as it has a window.
struct Output {
    Schedule schedule;
    List<NativeWindow> windows;
    kms::Display* display = nullptr;
    uint32_t number = 0;  // in traces
    bool variableRefresh = false;
    const kms::Mode* mode = nullptr;        // of the latest commit
    const kms::Mode* queuedMode = nullptr;  // of the latest request
    ColourSignal colour;
    Output* next = nullptr;

    // Hands the incoming frames of all windows to the display, as one update.
    kms::Outcome commit(bool tear);
    // Learns from a flip how the display keeps time.
    FlipReport interpret(const kms::Event& event);
    // Brings the refresh grid up to date when it has been a while, and something waits to be scheduled by it.
    void sampleVblank(uint64_t now);
    void setColour(const ColourSignal& wanted);
};

}  // namespace vitrine::present
