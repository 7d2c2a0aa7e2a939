#pragma once

#include "kms/display/update.h"
#include "runtime/present/damage.h"

namespace vitrine::present {

class SwapchainState;

// What a frame asks of the monitor.
struct ColourSignal {
    kms::ColourSpace space = kms::ColourSpace::Default;
    uint64_t metadataSerial = 0;  // zero without metadata; differs whenever the metadata may
    kms::HdrMetadata metadata{};
};

// What a request shows: one image of a swapchain, with everything that its commit needs.
struct Frame {
    enum class State : uint8_t { Idle, Rendering, Queued, Committed, Shown };

    State state = State::Idle;
    SwapchainState* swapchain = nullptr;
    uint32_t image = 0;
    uint64_t id = 0;          // unique in the engine, and rising
    uint64_t presentId = 0;   // the application's
    uint64_t replacedId = 0;  // the highest present id of the frames that it has replaced
    uint64_t presentTime = 0;
    kms::PlaneUpdate update;  // holds a reference to its framebuffer, if it has one
    ColourSignal colour;
    bool persistent = false;
    Damage damage;            // in the buffer's pixels
    uint64_t damageBase = 0;  // the frame that `damage` is relative to, or zero
};

}  // namespace vitrine::present
