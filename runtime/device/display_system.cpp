#include "runtime/device/display_system.h"

#include <sys/sysmacros.h>

#include <cstring>

#include "kms/virtual/factory.h"
#include "kms/virtual/models.h"
#include "runtime/device/instance.h"

namespace vitrine {

DisplaySystem::~DisplaySystem() { close(cards_); }

void DisplaySystem::useDevice(kms::Device& device, kms::Clock& clock) {
    givenDevice_ = &device;
    clock_ = &clock;
}

kms::Host DisplaySystem::host() const {
    return {&instance_,
            [](void* instance, size_t size) { return static_cast<Instance*>(instance)->allocator().allocate(size); },
            [](void* instance, void* memory) { static_cast<Instance*>(instance)->allocator().free(memory); },
            [](void* instance, const char* message) {
                log(*static_cast<Instance*>(instance), Severity::Warning, "%s", message);
            }};
}

kms::Error DisplaySystem::open() {
    const Lock lock(mutex_);
    if (cards_) return {};
    const Settings& settings = instance_.settings();
    kms::Options options = settings.kms;
    options.connector = settings.connector;
    options.backlight = settings.useBacklight ? settings.backlight : nullptr;
    const bool real = !givenDevice_ && settings.virtualDisplayCount == 0;
    if (!real) options.terminal = kms::kNoTerminal;

    auto* cards = host().create<kms::CardSet>(host(), *clock_, options);
    kms::Error error = cards ? cards->open() : kms::outOfMemory();
    if (!error && !real) error = givenDevice_ ? cards->add(*givenDevice_) : addVirtualCard(*cards);
    if (error) {
        close(cards);
        return error;
    }
    if (real) followRealCards(*cards);
    cards_ = cards;
    return {};
}

kms::Error DisplaySystem::addVirtualCard(kms::CardSet& cards) {
    const Settings& settings = instance_.settings();
    kms::VirtualConfig config = settings.virtualModel
                                    ? kms::modelConfig(*settings.virtualModel)
                                    : kms::VirtualConfig{.displayCount = settings.virtualDisplayCount};
    config.captureDirectory = settings.capture;
    for (uint32_t i = 0; i < settings.virtualDisplayCount && settings.virtualDisplays[i].width; ++i) {
        config.monitors[i] = {.mode = settings.virtualDisplays[i], .variableRefresh = settings.variableRefresh};
    }
    // Whatever mode the settings allow must work.
    config.maxClockKilohertz = UINT32_MAX;
    if (kms::Error error = kms::createVirtualCard(host(), *clock_, config, virtualCard_)) return error;
    return cards.add(*virtualCard_);
}

void DisplaySystem::followRealCards(kms::CardSet& cards) {
    const Settings& settings = instance_.settings();
    if (!cards.follow(settings.card[0] ? settings.card : "/dev/dri/")) {
        log(instance_, Severity::Warning, "hotplug will go unnoticed; allow this process a netlink socket for uevents");
    }
    if (settings.capture[0]) {
        log(instance_, Severity::Warning, "VITRINE_CAPTURE is ignored on a real card; set VITRINE_DISPLAY=virtual");
    }
}

void DisplaySystem::close(kms::CardSet* cards) {
    host().destroy(cards);
    kms::destroyVirtualCard(host(), std::exchange(virtualCard_, nullptr));
}

void DisplaySystem::announce(kms::CardSet& cards) {
    const Lock lock(mutex_);
    uint32_t count = 0;
    for (const kms::Card& card : cards) {
        if (++count <= announced_) continue;
        log(instance_, Severity::Info, "using %s (%s) with %s commits and %s buffers", card.device().name(),
            card.hardware().driver, card.atomic() ? "atomic" : "legacy", instance_.settings().kms.gbm ? "GBM" : "dumb");
    }
    announced_ = count;
}

kms::Error DisplaySystem::refresh() {
    if (kms::Error error = open()) return error;
    const kms::Error error = cards()->refresh();
    announce(*cards());
    return error;
}

VkResult DisplaySystem::query(kms::CardSet*& usable) {
    const kms::Error error = refresh();
    usable = cards() && cards()->firstCard() && error.fault != kms::Fault::NoCard ? cards() : nullptr;
    if (error.fault == kms::Fault::OutOfMemory) return report(error);
    if (error) mention(error);
    return VK_SUCCESS;
}

void DisplaySystem::mention(const kms::Error& problem) {
    const Lock lock(mutex_);
    if (problem && std::strcmp(problem.message, mentioned_.message) != 0) report(problem);
    mentioned_ = problem;
}

VkResult DisplaySystem::report(const kms::Error& error) const {
    VkResult result = VK_ERROR_INITIALIZATION_FAILED;
    switch (error.fault) {
        case kms::Fault::None: return VK_SUCCESS;
        case kms::Fault::OutOfMemory: result = VK_ERROR_OUT_OF_HOST_MEMORY; break;
        case kms::Fault::OutOfScanoutMemory: result = VK_ERROR_OUT_OF_DEVICE_MEMORY; break;
        case kms::Fault::CardGone: result = VK_ERROR_SURFACE_LOST_KHR; break;
        default: break;
    }
    return fail(instance_, result, "%s", error.message);
}

// Programs that only list their devices ask for this too, so having no card is not worth a message.
void DisplaySystem::describeCard(VkPhysicalDeviceDrmPropertiesEXT& properties) {
    properties = {properties.sType, properties.pNext};
    static_cast<void>(refresh());
    const kms::Card* first = cards() ? cards()->firstCard() : nullptr;
    const uint64_t number = first ? first->device().number() : 0;
    if (number == 0) return;
    properties.hasPrimary = VK_TRUE;
    properties.primaryMajor = major(number);
    properties.primaryMinor = minor(number);
}

}  // namespace vitrine
