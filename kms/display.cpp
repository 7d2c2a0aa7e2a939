// What a display is and is asked to show. The other display_*.cpp files make it so.
#include "kms/display.h"

#include <algorithm>

#include "kms/card.h"

namespace vitrine::kms {
namespace {

uint16_t quantize(float value, float scale) {
    const float scaled = value * scale + 0.5f;
    return scaled >= 1 ? uint16_t(std::min(scaled, 65535.0f)) : 0;
}

}  // namespace

Display::Display(Card& card, uint32_t index)
    : card_(card),
      index_(index),
      connector_(card.host_, *this),
      pipe_(card.hardware_, connector_, card.device_),
      counter_(card.clock_.now()) {}

// Naming both connector and mode lets a program start before its monitor does.
bool Display::offered() const {
    const Options& options = card_.options_;
    return connector_.name.matches(options.connector) &&
           (connector_.connected || (options.connector[0] && options.mode.width));
}

DisplayInfo Display::info() const {
    const Guard guard(card_.mutex_);
    const Hardware& hardware = card_.hardware_;
    DisplayInfo info{connector_.displayName(), connector_.name.text, connector_.object.id(), connector_.connected};
    info.widthMillimetres = connector_.widthMillimetres;
    info.heightMillimetres = connector_.heightMillimetres;
    info.orientation = card_.options_.orientation.value_or(connector_.orientation());
    if (const Mode* native = connector_.modes.native()) {
        info.nativeWidth = native->width;
        info.nativeHeight = native->height;
    }
    if (!pipe_.crtc) return info;
    info.listed = !card_.gone_ && offered() && connector_.modes.best();
    info.hasVblank = pipe_.crtc->hasVblank;
    info.tears = hardware.tears;
    if (!hardware.atomic) return info;
    info.reordersPlanes = pipe_.reordersPlanes();
    info.variableRefresh = hasVariableRefresh();

    info.colourSpaces = connector_.colourSpaces();

    return info;
}

bool Display::hasVariableRefresh() const {
    return card_.hardware_.atomic && connector_.object[Key::VrrCapable].value && connector_.edid.minHertz &&
           pipe_.crtc->object[Key::VrrEnabled].writable();
}

bool Display::canUse(const Plane& plane) const {
    const Guard guard(card_.mutex_);
    return pipe_.canUse(plane);
}

uint32_t Display::stackIndex(const Plane& plane) const {
    const Guard guard(card_.mutex_);
    const uint32_t chosen = wanted_.pictures[plane.index].placement.stackIndex;
    return chosen != kDefaultStackIndex ? chosen : pipe_.defaultStackIndex(plane);
}

bool Display::reachable() const {
    return !card_.gone_ && connector_.connected && (isLent() || !card_.mastership_.away());
}

DisplayState Display::state() const {
    const Guard guard(card_.mutex_);
    return stateFor(wanted_.mode);
}

DisplayState Display::stateFor(const Mode* mode) const {
    if (card_.gone_) return DisplayState::CardGone;
    if (flipDeadline_ != kNever || events_ & bit(EventKind::Flipped)) return DisplayState::Busy;
    if (mode && !connector_.modes.usable(*mode)) return DisplayState::ModeGone;
    return reachable() && power_ == Power::On && !stalled_ ? DisplayState::Ready : DisplayState::Unavailable;
}

Error Display::checkLayer(const Layer& layer) const {
    const Plane& plane = *layer.plane;
    const Buffer& buffer = *layer.buffer;
    const Display* user = card_.findPlaneUser(plane);
    if (user && user != this) {
        return fail(Fault::InUse, "plane %u is showing a picture on %s; destroy that swapchain, or use another plane",
                    plane.index, user->connector_.name.text);
    }
    const char* problem = nullptr;
    if (!pipe_.canUse(plane)) {
        problem = "reach this display";
    } else if (!plane.supports(buffer.format())) {
        problem = "show this format";
    } else if (!plane.supports(layer.transform)) {
        problem = "apply this transform";
    } else if ((hasAlpha(buffer.format()) && !plane.supports(layer.blend)) ||
               (layer.alpha != kOpaqueAlpha && !plane.globalAlpha)) {
        problem = "blend in this way";
    } else if (!fitsIn(layer.source, buffer.width(), buffer.height()) || !layer.source.width || !layer.source.height ||
               !layer.destination.width || !layer.destination.height) {
        problem = "show a rectangle that is empty or outside its image";
    }
    if (!problem) return {};
    return fail(Fault::Refused, "%s: plane %u cannot %s; vitrine-info lists what each plane can do",
                connector_.name.text, plane.index, problem);
}

Error Display::compose(const Update& update, Scene& scene) {
    if (update.mode == wanted_.mode) scene = wanted_;
    scene.mode = update.mode;
    // A monitor that cannot show the colour space may have taken the place of one that could.
    scene.colour = card_.hardware_.atomic && connector_.colourSpaces() & bit(colour_.space) ? colour_ : Colour{};
    scene.variableRefresh = update.variableRefresh && hasVariableRefresh();
    for (const Layer& layer : update.layers) {
        if (Error error = checkLayer(layer)) return error;
        const bool reorder = layer.stackIndex != kDefaultStackIndex && pipe_.reordersPlanes();
        scene.pictures[layer.plane->index] = {BufferReference(layer.buffer),
                                              {layer.source, layer.destination, layer.transform, layer.blend,
                                               layer.alpha, reorder ? layer.stackIndex : kDefaultStackIndex}};
    }
    return {};
}

// Many drivers cannot run a CRTC without its primary plane.
Error Display::addBackdrop(Scene& scene) {
    const Plane& primary = *pipe_.crtc->primary;
    Picture& picture = scene.pictures[primary.index];
    if (picture.buffer) return {};
    if (shown_.mode == scene.mode && shown_.pictures[primary.index].backdrop) {
        picture = shown_.pictures[primary.index];
        return {};
    }
    const Rect whole{0, 0, scene.mode->width, scene.mode->height};
    if (Error error = makeBlankPicture(primary, whole, whole, whole, picture)) return error;
    picture.backdrop = true;
    if (pipe_.reordersPlanes()) picture.placement.stackIndex = 0;
    return {};
}

Error Display::makeBlankPicture(const Plane& plane, const Rect& size, const Rect& source, const Rect& destination,
                                Picture& picture) {
    Buffer* buffer = nullptr;
    const auto format = Format(__builtin_ctz(plane.formats));
    if (Error error = card_.createBuffer(size.width, size.height, format, buffer)) return error;
    picture = {BufferReference(buffer), {source, destination, Transform::Identity, Blend::Premultiplied}};
    buffer->release();
    return {};
}

Error Display::testScene(Scene& scene) {
    if (Error error = addBackdrop(scene)) return error;
    const int result = card_.check(pipe_.test(scene));
    return result == 0 ? Error{} : failCall(result, connector_.name.text, "show these planes in this mode");
}

Error Display::test(const Update& update) {
    const Card::Turn turn(card_);
    if (card_.gone_) return failCall(-ENODEV, connector_.name.text, "show anything");
    if (!connector_.modes.usable(*update.mode)) {
        return fail(Fault::Refused, "%s no longer has the mode %ux%u; list its modes again", connector_.name.text,
                    update.mode->width, update.mode->height);
    }
    Scene scene;
    if (Error error = compose(update, scene)) return error;
    // While another master has the card, the driver cannot be asked.
    const Error error = testScene(scene);
    return error.fault == Fault::InUse ? Error{} : error;
}

Outcome Display::commit(const Update& update) {
    const Card::Turn turn(card_);
    const DisplayState state = stateFor(update.mode);
    if (state == DisplayState::CardGone) return Outcome::CardGone;
    if (state == DisplayState::ModeGone) return Outcome::ModeGone;
    if (state == DisplayState::Busy) return Outcome::Busy;

    Scene scene;
    if (const Error error = compose(update, scene)) return refuse(error);
    const Outcome outcome = state == DisplayState::Ready ? show(scene, &update) : Outcome::Unavailable;
    if (outcome == Outcome::Queued || outcome == Outcome::Unavailable) wanted_ = scene;
    if (outcome == Outcome::Unavailable && !behind_) {
        behind_ = true;
        retryAt_ = std::min(retryAt_, card_.clock_.now());
    }
    return outcome;
}

void Display::clearPlane(const Plane& plane) {
    const Card::Turn turn(card_);
    if (!wanted_.pictures[plane.index].buffer) return;
    wanted_.pictures[plane.index] = {};
    behind_ = true;
    // The pause lets a commit or the last unclaim() that follows make the change instead, with no black frame between.
    retryAt_ = card_.clock_.now() + counter_.period();
}

void Display::setColour(ColourSpace space, const HdrMetadata* metadata) {
    const Guard guard(card_.mutex_);
    colour_ = {space};
    if (!metadata || (space != ColourSpace::Bt2020Pq && space != ColourSpace::Bt2020Hlg)) return;
    const float* const points[] = {metadata->red, metadata->green, metadata->blue, metadata->white};
    for (uint32_t i = 0; i < 8; ++i) colour_.primaries[i] = quantize(points[i / 2][i % 2], 50'000);
    colour_.levels[0] = quantize(metadata->maxLuminance, 1);
    colour_.levels[1] = quantize(metadata->minLuminance, 10'000);
    colour_.levels[2] = quantize(metadata->maxContentLightLevel, 1);
    colour_.levels[3] = quantize(metadata->maxFrameAverageLightLevel, 1);
}

}  // namespace vitrine::kms
