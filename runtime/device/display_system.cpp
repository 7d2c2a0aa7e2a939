#include "runtime/device/display_system.h"

#include <sys/sysmacros.h>

#include <cstdio>
#include <cstring>

#include "kms/objects/discovery.h"
#include "kms/virtual/virtual_card.h"
#include "runtime/device/instance.h"

namespace vitrine {

DisplaySystem::~DisplaySystem() {
    if (card_) card()->close();
    closeDevice();
}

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

kms::Error DisplaySystem::open(int preferredFd) {
    const Lock lock(mutex_);
    if (card_) return {};
    const Settings& settings = instance_.settings();
    kms::Options options = settings.kms;
    options.connector = settings.connector;
    const bool real = !givenDevice_ && settings.virtualDisplayCount == 0;
    if (!real) options.terminal = kms::kNoTerminal;

    kms::Error error = givenDevice_ ? kms::Error{} : real ? openRealCard(preferredFd, options) : openVirtualCard();
    kms::Device* device = givenDevice_ ? givenDevice_ : real ? static_cast<kms::Device*>(&realCard_) : virtualCard_;
    kms::Card* card = nullptr;
    if (!error) error = kms::Card::open(host(), *clock_, *device, options, card);
    if (error) {
        closeDevice();
        return error;
    }
    card_ = card;
    log(instance_, Severity::Info, "using %s with %s commits and %s buffers", device->name(),
        card->atomic() ? "atomic" : "legacy", options.gbm ? "GBM" : "dumb");
    return {};
}

kms::Error DisplaySystem::openVirtualCard() {
    const Settings& settings = instance_.settings();
    kms::VirtualConfig config{.displayCount = settings.virtualDisplayCount, .captureDirectory = settings.capture};
    for (uint32_t i = 0; i < config.displayCount; ++i) {
        config.monitors[i] = {.mode = settings.virtualDisplays[i], .variableRefresh = settings.variableRefresh};
    }
    // Whatever mode the settings allow must work.
    config.maxClockKilohertz = UINT32_MAX;
    virtualCard_ = host().create<kms::VirtualCard>(host(), *clock_, config);
    return virtualCard_ ? virtualCard_->open() : kms::outOfMemory();
}

kms::Error DisplaySystem::openRealCard(int preferredFd, kms::Options& options) {
    const Settings& settings = instance_.settings();
    kms::Error error;
    if (settings.card[0]) {
        error = realCard_.open(settings.card);
    } else if (preferredFd < 0) {
        error = kms::findCard(realCard_, "/dev/dri", settings.connector);
    } else {
        // A descriptor of our own lets the application close its one. A lessee may be allowed no other, though.
        error = realCard_.share(preferredFd);
        if (error) return error;
        char path[32];
        std::snprintf(path, sizeof path, "/dev/dri/card%u", minor(realCard_.number()));
        options.borrowedMaster = bool(realCard_.open(path));
        if (options.borrowedMaster) error = realCard_.share(preferredFd);
    }
    if (error) return error;
    realCard_.listenForUevents();
    if (realCard_.hotplugFd() < 0) {
        log(instance_, Severity::Warning, "hotplug will go unnoticed; allow this process a netlink socket for uevents");
    }
    if (settings.capture[0]) {
        log(instance_, Severity::Warning, "VITRINE_CAPTURE is ignored on a real card; set VITRINE_DISPLAY=virtual");
    }
    return {};
}

void DisplaySystem::closeDevice() {
    host().destroy(std::exchange(virtualCard_, nullptr));
    realCard_.close();
}

VkResult DisplaySystem::query(kms::Card*& card) {
    kms::Error error = open();
    card = card_;
    if (card) error = card->refresh();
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
    const uint64_t number = open() ? 0 : card()->device().number();
    if (number == 0) return;
    properties.hasPrimary = VK_TRUE;
    properties.primaryMajor = major(number);
    properties.primaryMinor = minor(number);
}

}  // namespace vitrine
