#pragma once

#include "runtime/device/device.h"

namespace vitrine {

class Fence;

// Something outside the queues that will signal a fence, and must forget it if it is destroyed first.
class FenceSource {
public:
    // Called with no lock held. Once it returns, the source no longer touches the fence.
    virtual void forget(Fence& fence) = 0;

protected:
    ~FenceSource() = default;
};

class Fence : public Object<Fence, VkFence> {
public:
    Fence(Device& device, bool signalled) : device_(device), signalled_(signalled) {}
    ~Fence() {
        if (source_) source_->forget(*this);
    }

    // Before the handle is given out. The source outlives the fence.
    void setSource(FenceSource* source) { source_ = source; }

    // From any thread. A waiter may destroy the fence as soon as it is signalled.
    void signal() {
        device_.signal([this] { signalled_ = true; });
    }
    void reset() { signalled_ = false; }
    bool signalled() const { return signalled_; }

private:
    Device& device_;
    FenceSource* source_ = nullptr;
    std::atomic<bool> signalled_;
};

}  // namespace vitrine
