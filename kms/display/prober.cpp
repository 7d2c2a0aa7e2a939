#include "kms/display/prober.h"

#include <algorithm>
#include <bit>

#include "kms/display/calls.h"

namespace vitrine::kms {
namespace {

Format firstFormat(const Plane& plane) { return Format(std::countr_zero(plane.formats)); }

}  // namespace

Error Prober::makeBlank(Format format, const Rect& size, const Rect& source, const Rect& destination,
                        PlaneState& state) {
    Framebuffer* framebuffer = nullptr;
    Error error = pipe_.card.allocator.create(size.width, size.height, format, framebuffer);
    if (error) return error;
    state = {Reference(framebuffer), {source, destination, Transform::Identity, Blend::Cutout}};
    framebuffer->release();
    return error;
}

Error Prober::addBackdrop(Scene& scene) {
    const Plane& primary = pipe_.primary();
    PlaneState& state = scene[primary];
    if (!state.framebuffer && shown_.mode == scene.mode && shown_[primary].backdrop) state = shown_[primary];
    if (state.framebuffer) return {};
    const Rect whole{0, 0, scene.mode->width, scene.mode->height};
    // A primary plane that cannot go under the others lets them show through.
    const bool seeThrough = pipe_.defaultStackIndex(primary) > 0 && primary.supports(Format::Argb8888);
    Error error = makeBlank(seeThrough ? Format::Argb8888 : firstFormat(primary), whole, whole, whole, state);
    state.backdrop = !error;
    return error;
}

// The kernel breaks ties of zpos by object id, which on some drivers puts the primary plane above an overlay.
void Prober::stack(Scene& scene) const {
    if (!pipe_.reordersPlanes()) return;
    const uint32_t used = scene.planesInUse();
    uint64_t order[kMaxPlanes] = {};
    for (const Plane* plane : pipe_.card.hardware.planes()) {
        if (!(used & bit(plane->index)) || scene[*plane].backdrop) continue;
        const uint32_t usual = pipe_.defaultStackIndex(*plane);
        const uint32_t chosen = scene[*plane].settings.stackIndex;
        order[plane->index] = uint64_t(chosen == kDefaultStackIndex ? usual : chosen) * kMaxPlanes + usual + 1;
    }
    for (uint32_t index = 0; index < kMaxPlanes; ++index) {
        if (!(used & bit(index))) continue;
        uint32_t& below = scene.planes[index].settings.stackIndex = 0;
        for (uint32_t other = 0; other < kMaxPlanes; ++other) below += used & bit(other) && order[other] < order[index];
    }
}

Error Prober::complete(Scene& scene) {
    Error error = addBackdrop(scene);
    stack(scene);
    return error;
}

int Prober::testCall(const Scene& scene) {
    return pipe_.card.hardware.atomic ? atomic_calls::test(pipe_, scene) : legacy_calls::test(pipe_, scene);
}

bool Prober::accepts(const Scene& scene) { return testCall(scene) == 0; }

Error Prober::test(Scene& scene) {
    if (Error error = complete(scene)) return error;
    return errorOf(pipe_.card.check(testCall(scene)), pipe_.name(), "show these planes in this mode");
}

Error Prober::testMode(const Mode& mode) {
    if (!pipe_.card.hardware.atomic) return {};
    Error error = pipe_.holdMaster();
    if (error) return error;
    Scene scene(&mode);
    // A bare CRTC spares a framebuffer of the mode's size, where the driver allows one.
    if (!accepts(scene)) error = test(scene);
    pipe_.releaseMaster();
    return error;
}

PlaneCapabilities Prober::capabilities(const Plane& plane, const Mode& mode, bool available) {
    if (!pipe_.card.hardware.atomic || !pipe_.canUse(plane)) return {};
    if (std::exchange(knownMode_, &mode) != &mode) knownPlanes_ = 0;
    if (!(knownPlanes_ & bit(plane.index)) && available && !pipe_.holdMaster()) {
        if (measure(plane, mode, known_[plane.index])) knownPlanes_ |= bit(plane.index);
        pipe_.releaseMaster();
    }
    // When the driver cannot be asked, promise only what a plane of this kind is for.
    PlaneCapabilities result{plane.kind != PlaneKind::Primary};
    if (knownPlanes_ & bit(plane.index)) result = known_[plane.index];
    result.resizes = !pipe_.card.hardware.has(Quirk::ResizeIsModeset);
    return result;
}

// No property tells whether a plane moves, crops or scales, so one small example of each is tested over a backdrop.
// Returns false when a test failed for a reason other than its content, and so proved nothing.
bool Prober::measure(const Plane& plane, const Mode& mode, PlaneCapabilities& capabilities) {
    Scene base(&mode);
    bool conclusive = plane.kind == PlaneKind::Primary || !addBackdrop(base);
    const auto shows = [&](const Rect& size, const Rect& source, const Rect& destination) {
        Scene scene = base;
        Error error = makeBlank(firstFormat(plane), size, source, destination, scene[plane]);
        if (!error) error = test(scene);
        conclusive &= !error.interrupts();
        return !error;
    };
    const uint32_t side = std::clamp(std::min(mode.width, mode.height) / 4, 2u, 64u);
    const Rect patch{0, 0, side, side};
    capabilities.moves = shows(patch, patch, {1, 1, side, side});

    const Rect shown = capabilities.moves ? patch : Rect{0, 0, mode.width, mode.height};
    const Rect half{0, 0, (shown.width + 1) / 2, (shown.height + 1) / 2};
    const Rect larger{0, 0, shown.width + side / 2, shown.height + side / 2};
    // A plane that is fixed to the mode may accept a source position and then ignore it, as bochs does in Linux 6.12.
    capabilities.crops = capabilities.moves && shows(larger, {1, 1, shown.width, shown.height}, shown);
    capabilities.scales = shows(half, half, shown) && shows(larger, larger, shown);
    return conclusive;
}

}  // namespace vitrine::kms
