#pragma once

#include "runtime/present/frame.h"

namespace vitrine::present {

// Vulkan's present modes. The two shared ones are scheduled alike.
enum class PresentMode : uint8_t { Fifo, Relaxed, LatestReady, Mailbox, Immediate, Shared };

struct PlaneQueue;

// Vulkan's presentation request: a frame, and when to show it. The scheduler never looks into the frame.
struct Request {
    PresentMode mode = PresentMode::Fifo;
    uint64_t target = 0;         // not to be shown before this time
    bool relative = false;       // `target` counts from the time at which the plane's previous request was shown
    bool nearest = false;        // up to half a cycle early is better than late
    bool barrier = false;        // belongs to a set of the present barrier
    bool changesMode = false;    // its commit is a modeset, which starts a new refresh grid
    Request* partner = nullptr;  // a ring of requests for one display that must land in one commit

    // The scheduler's own.
    Request* next = nullptr;
    PlaneQueue* plane = nullptr;
    uint64_t readyTime = 0;
    uint64_t waitingSince = 0;  // when the oldest request that this one replaced became ready
    bool held = false;          // its barrier set is not full yet

    Frame frame;
};

// Makes `request` a member of the ring that `member` is in.
inline void joinCommit(Request& member, Request& request) {
    request.partner = member.partner ? member.partner : &member;
    member.partner = &request;
}

}  // namespace vitrine::present
