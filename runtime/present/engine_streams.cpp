// How swapchains join the engine, fail, and leave it.
#include "kms/objects/mode.h"
#include "kms/objects/plane.h"
#include "runtime/api/log.h"
#include "runtime/device/instance.h"
#include "runtime/present/engine.h"

namespace vitrine::present {
namespace {

constexpr uint32_t kFirstHeadlessNumber = 100;

}  // namespace

Output* Engine::outputOf(const kms::Display* display) const {
    for (Screen& screen : scheduler_.screens()) {
        if (static_cast<Output&>(screen).display == display) return static_cast<Output*>(&screen);
    }
    return nullptr;
}

Lane* Engine::createLane(const Destination& destination) {
    const Allocator& allocator = instance_.allocator();
    kms::Display* display = destination.display();
    Lane* lane = allocator.create<Lane>();
    if (!lane) return nullptr;
    Output* output = display ? outputOf(display) : nullptr;
    if (!output) {
        output = allocator.create<Output>();
        if (!output) {
            allocator.destroy(lane);
            return nullptr;
        }
        output->display = display;
        output->canTear = !display;
        output->variableRefresh = display && instance_.settings().variableRefresh;
        output->number = display ? display->index() : kFirstHeadlessNumber + streamsCreated_;
        for (const Trace::Row row : {Trace::Row::Commit, Trace::Row::Vblank}) {
            instance_.trace().label(row, output->number, display ? display->info().name : "headless");
        }
        scheduler_.add(*output);
    }
    lane->output = output;
    lane->destination = destination;
    output->layers.append(*lane);
    return lane;
}

VkResult Engine::attach(Stream& stream, bool usesBarrier) {
    const Destination& destination = stream.destination();
    Lane* lane = nullptr;
    for (const Stream& other : streams_) {
        if (other.destination().window == destination.window) lane = other.lane;
    }
    if (lane && (lane->active || lane->destination.display() != destination.display())) {
        return vitrine::fail(instance_, VK_ERROR_NATIVE_WINDOW_IN_USE_KHR,
                             "this %s already has a swapchain; destroy that one first, or pass it as oldSwapchain",
                             destination.plane ? "plane" : "surface");
    }
    if (destination.mode && !watch(destination.display()->card())) return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (!lane) lane = createLane(destination);
    if (!lane) return VK_ERROR_OUT_OF_HOST_MEMORY;
    step();  // events from before its time are not this stream's
    ++lane->streamCount;
    lane->active = &stream;
    lane->usesBarrier = usesBarrier;
    stream.lane = lane;
    stream.number = streamsCreated_++;
    streams_.append(stream);
    return VK_SUCCESS;
}

void Engine::retire(Stream& stream) {
    if (stream.lane->active != &stream) return;
    stream.lane->active = nullptr;
    Scheduler::leaveBarrier(*stream.lane);
    news_ = true;
    step();
}

void Engine::detach(Stream& stream) {
    retire(stream);
    streams_.remove(stream);
    Lane* lane = std::exchange(stream.lane, nullptr);
    // While a successor has the lane, the display keeps the last picture, so a handover shows no black frame.
    if (--lane->streamCount == 0) {
        Output* output = lane->output;
        if (output->display && !lane->persistent) output->display->clearPlane(*lane->destination.plane);
        output->layers.remove(*lane);
        if (output->layers.empty()) {
            if (output->display && !lane->persistent) output->setColour({});
            scheduler_.remove(*output);
            instance_.allocator().destroy(output);
        }
        instance_.allocator().destroy(lane);
    }
    step();
}

// Off, unplugged or lent is none of a swapchain's business. Only a lost mode or a lost card is.
void Engine::checkStreams() {
    const bool gone = card_->gone();
    if (gone) fences_.signalAll();
    for (Stream& stream : streams_) {
        const kms::Mode* mode = stream.destination().mode;
        if (!mode) continue;
        if (gone) {
            fail(stream, VK_ERROR_SURFACE_LOST_KHR);
        } else if (mode == stream.lane->output->mode && mode->display->state() == kms::DisplayState::ModeGone) {
            fail(stream, VK_ERROR_OUT_OF_DATE_KHR);
        }
    }
}

void Engine::fail(Stream& stream, VkResult status) {
    if (stream.status != VK_ERROR_SURFACE_LOST_KHR) stream.status = status;
    if (stream.lane->active == &stream) Scheduler::leaveBarrier(*stream.lane);
    news_ = true;
}

}  // namespace vitrine::present
