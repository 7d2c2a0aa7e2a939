#include "kms/display/display.h"

#include "kms/base/guard.h"
#include "kms/display/head_list.h"

namespace vitrine::kms {
namespace {

// Holds the seat's lock. Afterwards it wakes the poller in time for whatever the call has made due, on this
// display or, since their events come through one descriptor, on another.
class Access {
public:
    Access(const Head& head, const HeadList& heads) : card_(head.pipe.card), heads_(heads), guard_(card_.seat.mutex) {}
    Access(const Access&) = delete;
    Access& operator=(const Access&) = delete;
    [[gnu::noinline]] ~Access() {
        uint64_t next = kNever;
        for (const Head* head : heads_) next = std::min(next, head->deadline());
        card_.seat.wakeBy(next);
    }

private:
    CardContext& card_;
    const HeadList& heads_;
    Guard guard_;
};

// Null when nothing is known against it.
const char* objection(const Pipe& pipe, const PlaneUpdate& update) {
    const Plane& plane = *update.plane;
    const Framebuffer& framebuffer = *update.framebuffer;
    if (!pipe.canUse(plane)) return "reach this display";
    if (!plane.supports(framebuffer.format())) return "show this format";
    if (isYuv(framebuffer.format()) && !plane.supports(update.encoding, update.range)) return "convert in this way";
    if (!plane.supports(update.transform)) return "apply this transform";
    if ((hasAlpha(framebuffer.format()) && !plane.supports(update.blend)) ||
        (update.alpha != kOpaqueAlpha && !plane.globalAlpha)) {
        return "blend in this way";
    }
    if (!fitsIn(update.source, framebuffer.width(), framebuffer.height()) || update.source.empty() ||
        update.destination.empty()) {
        return "show a rectangle that is empty or outside its image";
    }
    return nullptr;
}

// The scene that an update asks for, if it passes the checks that need no driver.
Error compose(const Head& head, const HeadList& heads, const Update& update, Scene& scene) {
    const Pipe& pipe = head.pipe;
    const ColourSignal& colour = head.claims.colour;
    if (update.mode == head.committer.wanted().mode) scene = head.committer.wanted();
    scene.mode = update.mode;
    // A monitor that cannot show the colour space may have taken the place of one that could.
    const bool showsColour = pipe.card.hardware.atomic && pipe.connector.colourSpaces() & bit(colour.space);
    scene.colour = showsColour ? colour : ColourSignal{};
    scene.variableRefresh = update.variableRefresh && pipe.hasVariableRefresh();
    for (const PlaneUpdate& each : update.planes) {
        const Plane& plane = *each.plane;
        if (const Head* user = heads.planeUser(plane); user && user != &head) {
            return fail(Fault::InUse,
                        "plane %u is showing a picture on %s; destroy that swapchain, or use another plane",
                        plane.index, user->pipe.name());
        }
        if (const char* problem = objection(pipe, each)) {
            return fail(Fault::Refused, "%s: plane %u cannot %s; vitrine-info lists what each plane can do",
                        pipe.name(), plane.index, problem);
        }
        const bool reorder = each.stackIndex != kDefaultStackIndex && pipe.reordersPlanes();
        scene[plane] = {Reference(each.framebuffer),
                        {each.source, each.destination, each.transform, each.blend, each.alpha,
                         reorder ? each.stackIndex : kDefaultStackIndex, each.encoding, each.range}};
    }
    return {};
}

Error adoptLease(Head& head, HeadList& heads, int fd) {
    Pipe& pipe = head.pipe;
    Resources held;
    if (Error error = pipe.lease.begin(fd, held)) return error;
    const uint32_t id = pipe.connector.object.id();
    if (!held.connectors.contains(id) || !heads.assignLeasedCrtc(head, held)) {
        return fail(Fault::InUse, "%s lacks %s, a CRTC for it or that CRTC's primary plane; lease all three",
                    pipe.device().name(), pipe.name());
    }
    uint32_t changed = 0;
    int result = head.probe(id, changed);
    if (result == 0) result = head.chooseFirstMode(false);
    return errorOf(result, pipe.name(), "read its modes");
}

}  // namespace

DisplayInfo Display::info() const {
    const Pipe& pipe = head_.pipe;
    const Guard guard(pipe.card.seat.mutex);
    const Connector& connector = pipe.connector;
    DisplayInfo info{connector.displayName(), pipe.name(), connector.object.id(),
                     connector.connected && !pipe.card.gone()};
    info.doubtful = connector.isDoubtful();
    info.widthMillimetres = connector.widthMillimetres;
    info.heightMillimetres = connector.heightMillimetres;
    info.orientation = pipe.card.options.orientation.value_or(connector.orientation());
    if (const Mode* native = connector.modes.native()) {
        info.nativeWidth = native->width;
        info.nativeHeight = native->height;
    }
    if (!pipe.crtc) return info;
    info.listed = !pipe.card.gone() && pipe.offered() && connector.modes.best();
    info.hasVblank = pipe.crtc->hasVblank;
    info.tears = pipe.card.hardware.tears;
    if (!pipe.card.hardware.atomic) return info;
    info.reordersPlanes = pipe.reordersPlanes();
    info.variableRefresh = pipe.hasVariableRefresh();
    info.colourSpaces = connector.colourSpaces();
    return info;
}

uint32_t Display::listModes(std::span<const Mode*, kMaxModes> modes) const {
    const Guard guard(head_.pipe.card.seat.mutex);
    return head_.pipe.connector.modes.list(modes);
}

bool Display::hasMode(const Mode& mode) const {
    const Guard guard(head_.pipe.card.seat.mutex);
    return head_.pipe.connector.modes.usable(mode);
}

Error Display::createMode(const ModeRequest& request, const Mode*& mode) {
    const Guard guard(head_.pipe.card.seat.mutex);
    const bool complete = request.millihertz != 0;
    return head_.modes.findOrMake(complete ? request : ModeRequest{}, 0, mode);
}

bool Display::canUse(const Plane& plane) const {
    const Guard guard(head_.pipe.card.seat.mutex);
    return head_.pipe.canUse(plane);
}

uint32_t Display::stackIndex(const Plane& plane) const {
    const Guard guard(head_.pipe.card.seat.mutex);
    const uint32_t chosen = head_.committer.wanted()[plane].settings.stackIndex;
    return chosen != kDefaultStackIndex ? chosen : head_.pipe.defaultStackIndex(plane);
}

PlaneCapabilities Display::capabilities(const Plane& plane, const Mode& mode) {
    const Guard guard(head_.pipe.card.seat.mutex);
    const Head* user = heads_.planeUser(plane);
    return head_.prober.capabilities(plane, mode, !user || user == &head_);
}

Error Display::claim() {
    const Guard guard(head_.pipe.card.seat.mutex);
    return head_.claims.add();
}

void Display::unclaim() {
    const Access access(head_, heads_);
    head_.claims.drop();
}

Error Display::acquire(int fd) {
    const Access access(head_, heads_);
    if (head_.inUse()) {
        return fail(Fault::InUse, "%s is already in use; destroy its swapchains and call vkReleaseDisplayEXT first",
                    head_.pipe.name());
    }
    head_.prober.forget();
    Error error = adoptLease(head_, heads_, fd);
    if (error) head_.pipe.lease.end();
    return error;
}

void Display::release() {
    const Access access(head_, heads_);
    head_.claims.release();
}

Error Display::test(const Update& update) {
    const Pipe& pipe = head_.pipe;
    const Guard guard(pipe.card.seat.mutex);
    if (pipe.card.gone()) return failCall(-ENODEV, pipe.name(), "show anything");
    if (!pipe.connector.modes.usable(*update.mode)) {
        return fail(Fault::Refused, "%s no longer has the mode %ux%u; list its modes again", pipe.name(),
                    update.mode->width, update.mode->height);
    }
    Scene scene;
    if (Error error = compose(head_, heads_, update, scene)) return error;
    // While another master has the card, the driver cannot be asked.
    const Error error = head_.prober.test(scene);
    return error.fault == Fault::InUse ? Error{} : error;
}

Outcome Display::commit(const Update& update) {
    const Access access(head_, heads_);
    Committer& committer = head_.committer;
    const DisplayState state = committer.state(update.mode);
    if (state == DisplayState::CardGone) return Outcome::CardGone;
    if (state == DisplayState::ModeGone) return Outcome::ModeGone;
    if (state == DisplayState::Busy) return Outcome::Busy;
    KMS_ASSERT(committer.engaged());
    Scene scene;
    if (const Error error = compose(head_, heads_, update, scene)) return committer.refuse(error);
    return committer.commit(scene, update);
}

void Display::clearPlane(const Plane& plane) {
    const Access access(head_, heads_);
    head_.committer.clearPlane(plane);
}

void Display::setColour(ColourSpace space, const HdrMetadata* metadata) {
    const Guard guard(head_.pipe.card.seat.mutex);
    head_.claims.colour = ColourSignal::of(space, metadata);
}

DisplayState Display::state() const {
    const Guard guard(head_.pipe.card.seat.mutex);
    return head_.committer.state(head_.committer.wanted().mode);
}

Error Display::setPower(Power power) {
    const Access access(head_, heads_);
    return head_.claims.setPower(power);
}

Error Display::setBrightness(float level) {
    const Guard guard(head_.pipe.card.seat.mutex);
    return head_.illumination.setBrightness(level);
}

Error Display::brightness(float& level) {
    const Guard guard(head_.pipe.card.seat.mutex);
    return head_.illumination.brightness(level);
}

Vblank Display::lastVblank() {
    const Guard guard(head_.pipe.card.seat.mutex);
    return head_.vblanks.latest();
}

void Display::requestVblank() {
    const Access access(head_, heads_);
    head_.vblanks.request();
}

}  // namespace vitrine::kms
