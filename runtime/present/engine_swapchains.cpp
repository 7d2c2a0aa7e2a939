// How swapchains join the engine, fail, and leave it.
#include "kms/objects/mode.h"
#include "kms/objects/plane.h"
#include "raster/base/assert.h"
#include "runtime/api/log.h"
#include "runtime/device/instance.h"
#include "runtime/present/engine.h"

namespace vitrine::present {
namespace {

constexpr uint32_t kFirstHeadlessNumber = 100;

}  // namespace

Output* Engine::outputOf(const kms::Display* display) const {
    for (Output& output : outputs_) {
        if (output.display == display) return &output;
    }
    return nullptr;
}

NativeWindow* Engine::createWindow(const Destination& destination) {
    const Allocator& allocator = instance_.allocator();
    kms::Display* display = destination.display();
    NativeWindow* window = allocator.create<NativeWindow>();
    if (!window) return nullptr;
    Output* output = display ? outputOf(display) : nullptr;
    if (!output) {
        output = allocator.create<Output>();
        if (!output) {
            allocator.destroy(window);
            return nullptr;
        }
        output->display = display;
        output->schedule.canTear = !display;
        output->variableRefresh = display && instance_.settings().variableRefresh;
        output->number = display ? display->index() : kFirstHeadlessNumber + swapchainsCreated_;
        for (const Trace::Row row : {Trace::Row::Commit, Trace::Row::Vblank}) {
            instance_.trace().label(row, output->number, display ? display->info().name : "headless");
        }
        outputs_.append(*output);
        scheduler_.add(output->schedule);
    }
    window->output = output;
    window->destination = destination;
    output->windows.append(*window);
    output->schedule.planes.append(window->queue);
    return window;
}

VkResult Engine::attach(SwapchainState& swapchain, bool usesBarrier) {
    const Destination& destination = swapchain.destination();
    NativeWindow* window = nullptr;
    for (const SwapchainState& other : swapchains_) {
        if (other.destination().identity == destination.identity) window = other.window;
    }
    if (window && (window->active || window->destination.display() != destination.display())) {
        return vitrine::fail(instance_, VK_ERROR_NATIVE_WINDOW_IN_USE_KHR,
                             "this %s already has a swapchain; destroy that one first, or pass it as oldSwapchain",
                             destination.plane ? "plane" : "surface");
    }
    if (destination.mode && !watchCards()) return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (!window) window = createWindow(destination);
    if (!window) return VK_ERROR_OUT_OF_HOST_MEMORY;
    step();  // events from before its time are not this swapchain's
    ++window->swapchainCount;
    window->active = &swapchain;
    window->queue.usesBarrier = usesBarrier;
    swapchain.window = window;
    swapchain.number = swapchainsCreated_++;
    swapchains_.append(swapchain);
    return VK_SUCCESS;
}

void Engine::retire(SwapchainState& swapchain) {
    if (swapchain.window->active != &swapchain) return;
    swapchain.window->active = nullptr;
    Scheduler::leaveBarrier(swapchain.window->queue);
    news_ = true;
    step();
}

void Engine::detach(SwapchainState& swapchain) {
    retire(swapchain);
    swapchains_.remove(swapchain);
    NativeWindow* window = std::exchange(swapchain.window, nullptr);
    // While a successor has the window, the display keeps the last picture, so a handover shows no black frame.
    if (--window->swapchainCount == 0) {
        Output* output = window->output;
        if (output->display && !window->persistent) output->display->clearPlane(*window->destination.plane);
        VITRINE_ASSERT(window->queue.waiting.empty() && !window->queue.incoming && !window->queue.current);
        output->schedule.planes.remove(window->queue);
        output->windows.remove(*window);
        if (output->windows.empty()) {
            if (output->display && !window->persistent) output->setColour({});
            scheduler_.remove(output->schedule);
            outputs_.remove(*output);
            instance_.allocator().destroy(output);
        }
        instance_.allocator().destroy(window);
    }
    step();
}

// Off, unplugged or lent is none of a swapchain's business. Only a lost mode or a lost card is.
void Engine::checkSwapchains() {
    fences_.signalOrphans();
    for (SwapchainState& swapchain : swapchains_) {
        const kms::Mode* mode = swapchain.destination().mode;
        if (!mode) continue;
        if (mode->display->card().gone()) {
            fail(swapchain, VK_ERROR_SURFACE_LOST_KHR);
        } else if (mode == swapchain.window->output->mode && mode->display->state() == kms::DisplayState::ModeGone) {
            fail(swapchain, VK_ERROR_OUT_OF_DATE_KHR);
        }
    }
}

void Engine::fail(SwapchainState& swapchain, VkResult status) {
    if (swapchain.status != VK_ERROR_SURFACE_LOST_KHR) swapchain.status = status;
    if (swapchain.window->active == &swapchain) Scheduler::leaveBarrier(swapchain.window->queue);
    news_ = true;
}

}  // namespace vitrine::present
