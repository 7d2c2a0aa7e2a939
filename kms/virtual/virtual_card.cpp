// The virtual card's front: the Device calls, and the controls for tests.
#include "kms/virtual/virtual_card.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "kms/base/guard.h"
#include "kms/virtual/monitor.h"

namespace vitrine::kms {
namespace {

bool onlyReleases(unsigned long request) {
    return request == DRM_IOCTL_MODE_RMFB || request == DRM_IOCTL_MODE_DESTROY_DUMB ||
           request == DRM_IOCTL_MODE_DESTROYPROPBLOB || request == DRM_IOCTL_DROP_MASTER ||
           request == DRM_IOCTL_MODE_CLOSEFB;
}

bool needsMaster(unsigned long request) {
    return request == DRM_IOCTL_MODE_ATOMIC || request == DRM_IOCTL_MODE_SETCRTC ||
           request == DRM_IOCTL_MODE_PAGE_FLIP || request == DRM_IOCTL_MODE_OBJ_SETPROPERTY ||
           request == DRM_IOCTL_AUTH_MAGIC;
}

bool makeDirectories(const char* path) {
    char parent[256];
    for (size_t end = 1; end <= std::strlen(path) && end < sizeof parent; ++end) {
        if (path[end] != '/' && path[end] != 0) continue;
        std::snprintf(parent, end + 1, "%s", path);
        if (access(parent, F_OK) != 0 && mkdir(parent, 0777) != 0 && errno != EEXIST) return false;
    }
    struct stat status {};
    if (stat(path, &status) == 0 && !S_ISDIR(status.st_mode)) {
        errno = ENOTDIR;
        return false;
    }
    return access(path, W_OK | X_OK) == 0;
}

// Converts to a reference to whichever structure the handler of an ioctl takes.
struct Argument {
    template <class T>
    operator T&() const {
        return *static_cast<T*>(pointer);
    }
    void* pointer;
};

}  // namespace

class VirtualCard::Access {
public:
    explicit Access(VirtualCard& card) : card_(card), guard_(card.mutex_) { card_.catchUp(); }
    ~Access() { card_.schedule(); }

private:
    VirtualCard& card_;
    Guard guard_;
};

VirtualCard::VirtualCard(const Host& host, Clock& clock, const VirtualConfig& config)
    : host_(host),
      clock_(clock),
      hardware_(config),
      eventAlarm_(clock),
      hotplugAlarm_(clock),
      memory_(config.pitchAlignment, config.memoryLimit),
      state_(hardware_) {
    std::snprintf(name_, sizeof name_, "the virtual card");
    for (uint32_t display = 0; display < kMaxVirtualDisplays; ++display) {
        sockets_[display].monitor = config.monitors[display];
        sockets_[display].crtc = display;
        heads_[display].origin.sequence = config.firstSequence;
    }
}

Error VirtualCard::open() {
    if (!eventAlarm_.open() || !hotplugAlarm_.open()) return failCall(-errno, name_, "make its timers");
    eventFd_ = eventAlarm_.fd();
    hotplugFd_ = hotplugAlarm_.fd();
    const char* directory = hardware_.captureDirectory;
    if (*directory && !makeDirectories(directory)) {
        return fail(Fault::NoPermission, "cannot write to %.120s (%s); set VITRINE_CAPTURE to a writable folder",
                    directory, std::strerror(errno));
    }
    const int result = hardware_.splashColour ? showSplash() : 0;
    return result == 0 ? Error{} : failCall(result, name_, "show its splash");
}

int VirtualCard::showSplash() {
    drm_mode_modeinfo modes[kMaxVirtualModes];
    if (hardware_.splashMode >= monitorModes(sockets_[0].monitor, hardware_.connectors[0].type, modes)) return -EINVAL;
    const drm_mode_modeinfo& mode = modes[hardware_.splashMode];
    drm_mode_create_dumb dumb{mode.vdisplay, mode.hdisplay, 32};
    if (const int result = memory_.createDumb(dumb)) return result;
    drm_mode_fb_cmd2 framebuffer{0, dumb.width, dumb.height, fourcc(Format::Xrgb8888), 0, {dumb.handle}, {dumb.pitch}};
    if (const int result = memory_.addFramebuffer(framebuffer, ~0u)) return result;
    void* pixels = memory_.framebuffer(framebuffer.fb_id)->buffer.data();
    std::fill_n(static_cast<uint32_t*>(pixels), dumb.size / 4, hardware_.splashColour);
    const uint32_t connector = kFirstConnector;
    return setCrtc({address(&connector), 1, kFirstCrtc, framebuffer.fb_id, 0, 0, 0, 1, mode});
}

int VirtualCard::injectedFailure(unsigned long request) {
    ++calls_;
    if (removed_) return -ENODEV;
    if (failure_.count == 0 || (failure_.request && failure_.request != request)) return 0;
    if (failure_.skip > 0) {
        --failure_.skip;
        return 0;
    }
    --failure_.count;
    return -failure_.error;
}

int VirtualCard::call(unsigned long request, void* argument) {
    const Access access(*this);
    const int failure = injectedFailure(request);
    if (failure && !onlyReleases(request)) return failure;
    const int result = needsMaster(request) && !master_ ? -EACCES : dispatch(request, argument);
    return failure ? failure : result;
}

int VirtualCard::setMaster(bool master) {
    if (hardware_.kernel < 508 && !hardware_.root) return -EACCES;
    if (!master) return std::exchange(master_, false) ? 0 : -EINVAL;
    master_ = !rival_;
    return master_ ? 0 : -EBUSY;
}

int VirtualCard::dispatch(unsigned long request, void* pointer) {
    const Argument argument{pointer};
    const auto id = [&] { return *static_cast<const uint32_t*>(pointer); };
    switch (request) {
        case DRM_IOCTL_SET_MASTER: return setMaster(true);
        case DRM_IOCTL_DROP_MASTER: return setMaster(false);
        case DRM_IOCTL_VERSION: return getVersion(argument);
        case DRM_IOCTL_GET_CAP: return getCapability(argument);
        case DRM_IOCTL_SET_CLIENT_CAP: return setClientCapability(argument);
        case DRM_IOCTL_MODE_GETRESOURCES: return getResources(argument);
        case DRM_IOCTL_MODE_GETCONNECTOR: return getConnector(argument);
        case DRM_IOCTL_MODE_GETENCODER: return getEncoder(argument);
        case DRM_IOCTL_MODE_GETCRTC: return getCrtc(argument);
        case DRM_IOCTL_MODE_GETPLANERESOURCES: return getPlaneResources(argument);
        case DRM_IOCTL_MODE_GETPLANE: return getPlane(argument);
        case DRM_IOCTL_MODE_OBJ_GETPROPERTIES: return getProperties(argument);
        case DRM_IOCTL_MODE_GETPROPERTY: return getProperty(argument);
        case DRM_IOCTL_MODE_GETPROPBLOB: return getBlob(argument);
        case DRM_IOCTL_MODE_CREATEPROPBLOB: return memory_.createBlob(argument);
        case DRM_IOCTL_MODE_DESTROYPROPBLOB: return memory_.destroyBlob(id());
        case DRM_IOCTL_MODE_CREATE_DUMB: return memory_.createDumb(argument);
        case DRM_IOCTL_MODE_MAP_DUMB: return memory_.mapDumb(argument);
        case DRM_IOCTL_MODE_DESTROY_DUMB: return memory_.destroyDumb(id());
        case DRM_IOCTL_MODE_ADDFB2: return addFramebuffer(argument);
        case DRM_IOCTL_MODE_GETFB: return getFramebuffer(argument);
        case DRM_IOCTL_MODE_CLOSEFB: return hardware_.kernel < 608 ? -EINVAL : memory_.closeFramebuffer(id());
        case DRM_IOCTL_MODE_RMFB: return removeFramebuffer(id());
        case DRM_IOCTL_MODE_ATOMIC: return commitAtomic(argument);
        case DRM_IOCTL_MODE_SETCRTC: return setCrtc(argument);
        case DRM_IOCTL_MODE_PAGE_FLIP: return pageFlip(argument);
        case DRM_IOCTL_MODE_OBJ_SETPROPERTY: return setOneProperty(argument);
        case DRM_IOCTL_CRTC_GET_SEQUENCE: return getSequence(argument);
        case DRM_IOCTL_CRTC_QUEUE_SEQUENCE: return queueSequence(argument);
        default: return -EINVAL;
    }
}

int VirtualCard::map(uint64_t offset, size_t size, void*& memory) {
    const Access access(*this);
    const int failure = injectedFailure(0);
    return failure ? failure : memory_.map(offset, size, memory);
}

void VirtualCard::unmap(void* memory, size_t) {
    const Access access(*this);
    memory_.unmap(memory);
}

int VirtualCard::readEvents(void* records, size_t capacity) {
    const Access access(*this);
    const auto count = uint32_t(std::min<size_t>(eventCount_, capacity / sizeof(EventRecord)));
    std::memcpy(records, events_, count * sizeof(EventRecord));
    eventCount_ -= count;
    std::memmove(events_, events_ + count, eventCount_ * sizeof(EventRecord));
    return int(count * sizeof(EventRecord));
}

bool VirtualCard::takeHotplug(Hotplug& news) {
    const Guard guard(mutex_);
    for (Socket& socket : sockets_) {
        if (!socket.news) continue;
        news = *std::exchange(socket.news, std::nullopt);
        return true;
    }
    hotplugAlarm_.set(kNever);
    return false;
}

// Older kernels do not name the connector of a pulse.
void VirtualCard::announce(uint32_t display, bool pulse) {
    std::optional<Hotplug>& news = sockets_[display].news;
    news = {pulse && hardware_.kernel <= 510 ? 0 : kFirstConnector + display, pulse || (news && news->pulse)};
    hotplugAlarm_.set(0);
}

bool VirtualCard::compose(uint32_t display, std::span<uint32_t> pixels) {
    const Access access(*this);
    const uint32_t crtc = sockets_[display].crtc;
    const VirtualScreen& screen = heads_[crtc].screen;
    if (!lit(display) || pixels.size() < size_t(screen.width) * screen.height) return false;
    for (uint32_t y = 0; y < screen.height; ++y) composeRow(crtc, y, &pixels[size_t(y) * screen.width]);
    return true;
}

VirtualScreen VirtualCard::screen(uint32_t display) {
    const Access access(*this);
    VirtualScreen screen = heads_[sockets_[display].crtc].screen;
    screen.lit = lit(display);
    screen.rgbRange = RgbRange(state_.heads[display][Key::BroadcastRgb]);
    for (uint32_t i = 0; i < 4; ++i)
        screen.margins[i] = uint32_t(state_.heads[display][Key(unsigned(Key::LeftMargin) + i)]);
    return screen;
}

VirtualUsage VirtualCard::usage() {
    const Guard guard(mutex_);
    return {memory_.bufferCount,
            memory_.mappingCount,
            memory_.framebufferCount,
            memory_.blobCount,
            calls_,
            probes_,
            master_};
}

bool VirtualCard::scansOut(const void* address) {
    const Access access(*this);
    const auto shows = [&](const VirtualPlaneState& plane, uint32_t crtc) {
        const VirtualFramebuffer* framebuffer = memory_.framebuffer(plane[Key::FbId]);
        return framebuffer && plane[Key::CrtcId] == kFirstCrtc + crtc &&
               uintptr_t(address) - uintptr_t(framebuffer->buffer.data()) < framebuffer->buffer.size();
    };
    for (uint32_t display = 0; display < hardware_.displayCount; ++display) {
        const uint32_t crtc = sockets_[display].crtc;
        for (uint32_t plane = 0; plane < hardware_.planeCount; ++plane) {
            if (lit(display) && shows(heads_[crtc].latched[plane], crtc)) return true;
            if (heads_[crtc].pending && shows(state_.planes[plane], crtc)) return true;
        }
    }
    return false;
}

std::span<uint8_t> VirtualCard::bufferMemory(uint32_t nth) {
    const Guard guard(mutex_);
    return memory_.nthBuffer(nth);
}

void VirtualCard::plug(uint32_t display, const VirtualMonitor& monitor) {
    const Access access(*this);
    sockets_[display].monitor = monitor;
    sockets_[display].monitor.connected = true;
    sockets_[display].trained = false;
    announce(display, true);
}

void VirtualCard::unplug(uint32_t display) {
    const Access access(*this);
    sockets_[display].monitor.connected = false;
    announce(display, true);
}

void VirtualCard::pulse(uint32_t display) {
    const Access access(*this);
    announce(display, true);
}

void VirtualCard::breakLink(uint32_t display) {
    const Access access(*this);
    state_.heads[display][Key::LinkStatus] = DRM_MODE_LINK_STATUS_BAD;
    sockets_[display].trained = false;
    announce(display, false);
}

void VirtualCard::setRivalMaster(bool present) {
    const Access access(*this);
    rival_ = present;
    if (!present) return;
    master_ = false;
    for (uint32_t display = 0; display < hardware_.displayCount; ++display) switchOff(display);
}

void VirtualCard::remove() {
    const Access access(*this);
    for (uint32_t display = 0; display < hardware_.displayCount; ++display) switchOff(display);
    removed_ = true;
    announce(0, false);
}

void VirtualCard::failCalls(uint64_t skip, uint64_t count, int error, unsigned long request) {
    const Guard guard(mutex_);
    failure_ = {skip, count, error, request};
}

void VirtualCard::delayNextFlip(uint32_t display, uint32_t vblanks) {
    const Guard guard(mutex_);
    heads_[sockets_[display].crtc].delay = vblanks;
}

void VirtualCard::loseNextFlipEvent() {
    const Guard guard(mutex_);
    loseFlipEvent_ = true;
}

}  // namespace vitrine::kms
