// The scheduler's screens and layers, tied to the displays and planes that they stand for.
#pragma once

#include "kms/display/display.h"
#include "runtime/present/frame.h"
#include "runtime/present/scheduler.h"

namespace vitrine::present {

// Where a surface's pictures go.
struct Destination {
    const void* window = nullptr;     // one swapchain at a time may use it: the plane, or a headless surface
    const kms::Mode* mode = nullptr;  // null when headless
    const kms::Plane* plane = nullptr;

    kms::Display* display() const { return mode ? mode->display : nullptr; }
};

struct Output;

// A plane or a headless surface, for as long as any swapchain uses it.
struct Lane : Layer {
    Output* output = nullptr;
    Destination destination;
    Stream* active = nullptr;  // the one that is not retired
    uint32_t streamCount = 0;
    uint64_t lastCommitted = 0;  // a frame's id
    bool persistent = false;     // the picture outlives its swapchain
};

// A display or a headless surface, for as long as it has a lane.
struct Output : Screen {
    kms::Display* display = nullptr;
    uint32_t number = 0;  // in traces
    bool variableRefresh = false;
    const kms::Mode* mode = nullptr;        // of the latest commit
    const kms::Mode* queuedMode = nullptr;  // of the latest request
    Colour colour;

    // Hands the incoming frames of all lanes to the display, as one update.
    kms::Outcome commit(bool tear);
    // Learns from a flip how the display keeps time.
    Flip interpret(const kms::Event& event);
    // Brings the rhythm up to date when it has been a while, and something waits to be scheduled by it.
    void sampleVblank(uint64_t now);
    void setColour(const Colour& wanted);
};

inline Frame* incomingFrame(const Layer& layer) { return static_cast<Frame*>(layer.incoming); }

}  // namespace vitrine::present
