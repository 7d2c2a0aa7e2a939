#include "tests/runtime/wsi/rig.h"

#include <poll.h>

#include <utility>

#include "runtime/device/device.h"
#include "runtime/device/instance.h"
#include "runtime/present/engine.h"

namespace wsi_test {
namespace {

void useVirtualCard(VkInstance instance, void* context) {
    auto& board = *static_cast<VirtualBoard*>(context);
    vitrine::Instance::from(instance)->displays().useDevice(board.card, board.clock);
}

vitrine::present::Engine* engineOf(VkInstance instance) {
    return static_cast<vitrine::present::Engine*>(vitrine::Instance::from(instance)->presentation().subsystem.load());
}

// Does on this thread what the engine's own would get round to. A commit may be answered at once.
void settle(void* context) {
    auto* instance = static_cast<VkInstance>(context);
    const vitrine::kms::CardSet* cards = vitrine::Instance::from(instance)->displays().cards();
    pollfd events{cards ? cards->fd() : -1, POLLIN};
    do {
        engineOf(instance)->step();
    } while (poll(&events, 1, 0) > 0);
}

}  // namespace

Hardware capableHardware(uint32_t displays) {
    Hardware hardware;
    hardware.displayCount = displays;
    for (uint32_t i = 0; i < displays; ++i) hardware.monitors[i].mode = {kWidth, kHeight, 60'000 - 10'000 * i};
    return hardware;
}

Hardware plainHardware() {
    Hardware hardware = capableHardware();
    hardware.scaling = hardware.rotation = hardware.alpha = hardware.blendMode = hardware.asyncFlips = false;
    hardware.primaryCoversMode = true;
    hardware.formats = bit(vitrine::kms::Format::Xrgb8888) | bit(vitrine::kms::Format::Argb8888);
    return hardware;
}

VirtualBoard::VirtualBoard(const Hardware& hardware, bool manualClock) : card(host, clock, hardware) {
    if (manualClock) clock.stopAt(1000 * kSecond);
    CHECK_FALSE(bool(card.open()));
}

Rig::Rig(const Hardware& hardware, bool manualClock)
    : VirtualBoard(hardware, manualClock), Client(useVirtualCard, static_cast<VirtualBoard*>(this)) {
    onManualClock = manualClock;
}

void Rig::advance(uint64_t duration) {
    vitrine::present::Engine* engine = engineOf(instance);
    if (!engine) return clock.advance(duration);
    // With the mutex held, time cannot move on while the engine's thread is halfway through a step.
    const vitrine::Lock lock(engine->mutex());
    settle(instance);
    clock.advance(duration, settle, instance);
    settle(instance);
}

bool Rig::wakeSleeper() {
    vitrine::present::Engine* engine = engineOf(instance);
    if (!engine) return false;
    engine->mutex().lock();
    const uint64_t time = engine->nextWakeUp(now());
    engine->mutex().unlock();
    if (time != vitrine::present::kNever) advanceTo(time);
    return time != vitrine::present::kNever;
}

uint64_t Rig::start(Chain& chain) {
    const uint64_t id = chain.show(kBlack);
    for (int i = 0; i < 1000 && chain.wait(id, 0) == VK_TIMEOUT; ++i) advance(kMillisecond);
    const uint64_t vblank = chain.timings().at(0).shown;
    advanceTo(vblank + kMillisecond);
    return vblank;
}

std::vector<uint32_t> Rig::picture(uint32_t displayIndex) {
    const vitrine::kms::VirtualScreen state = screen(displayIndex);
    std::vector<uint32_t> pixels(size_t{state.width} * state.height);
    if (!card.compose(displayIndex, pixels)) return {};
    return pixels;
}

uint32_t Rig::pixel(uint32_t x, uint32_t y, uint32_t displayIndex) {
    const std::vector<uint32_t> pixels = picture(displayIndex);
    return pixels.empty() ? 0 : pixels.at(size_t{y} * screen(displayIndex).width + x) | kBlack;
}

Gate::Gate(Client& client, uint32_t queue) : device_(client.device) {
    const VkSemaphoreTypeCreateInfo type{VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, nullptr,
                                         VK_SEMAPHORE_TYPE_TIMELINE};
    VkSemaphoreCreateInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    MUST(vkCreateSemaphore(device_, &info, nullptr, &rendered));
    info.pNext = &type;
    MUST(vkCreateSemaphore(device_, &info, nullptr, &timeline_));
    const uint64_t one = 1;
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    const VkTimelineSemaphoreSubmitInfo values{VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO, nullptr, 1, &one};
    const VkSubmitInfo work{VK_STRUCTURE_TYPE_SUBMIT_INFO, &values, 1, &timeline_, &stage, 0, nullptr, 1, &rendered};
    MUST(vkQueueSubmit(client.queues[queue], 1, &work, VK_NULL_HANDLE));
}

Gate::~Gate() {
    open();
    for (VkSemaphore semaphore : {timeline_, rendered}) vkDestroySemaphore(device_, semaphore, nullptr);
}

void Gate::open() {
    const VkSemaphoreSignalInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, nullptr, timeline_, 1};
    const auto signal = reinterpret_cast<PFN_vkSignalSemaphore>(vkGetDeviceProcAddr(device_, "vkSignalSemaphoreKHR"));
    if (!std::exchange(opened_, true)) signal(device_, &info);
    vkDeviceWaitIdle(device_);
}

void Rig::loseDevice() { vitrine::Device::from(device)->lose("a test asked for it"); }

}  // namespace wsi_test
