#include "runtime/commands/layer_pass.h"

#include "runtime/resources/image.h"

namespace vitrine {
namespace {

// Tile signatures stand for texels in the image's own format.
bool keepsSignatures(const ImageView& view, uint32_t slot, uint32_t layer) {
    return view.isFirstLayer(layer) &&
           (slot >= kDepthSlot || view.texture().levels[0].format == view.image().layout().format);
}

void reportWrite(const ImageView& view, uint32_t layer) {
    raster::ImageContents& contents = view.image().contents();
    view.isFirstLayer(layer) ? contents.changed() : contents.changedElsewhere();
}

// The scanout buffer in the view's format when the result can go straight there; otherwise a surface without data.
raster::Pixmap prepareTarget(const ImageView& view, const raster::Pixmap& cached, bool overwritten) {
    view.image().beginWrite();
    const raster::Pixmap* scanout = overwritten ? view.image().directTarget() : nullptr;
    if (!scanout) {
        view.image().prepareAccess(!overwritten);
        return {};
    }
    raster::Pixmap direct = *scanout;
    direct.format = cached.format;
    return direct;
}

raster::Attachment attach(const Rendering& rendering, uint32_t slot, uint32_t layer) {
    const RenderTarget& target = rendering.targets[slot];
    const AttachmentOperations& operations = target.operations;
    const raster::Rect area = raster::Rect::of(rendering.area);
    const uint32_t view = rendering.viewMask ? 1U << layer : 1;

    raster::Attachment attachment{
        .pixmap = target.view->attachment(aspectOfSlot(slot), layer), .store = operations.store, .clear = target.clear};
    if (!operations.keeps(view))
        attachment.load = operations.clearedViews & view ? raster::Load::Clear : raster::Load::DontCare;
    const bool overwritten = !operations.keeps(view) && operations.store && target.view->image().isCoveredBy(area);
    attachment.direct = prepareTarget(*target.view, attachment.pixmap, overwritten);
    if (keepsSignatures(*target.view, slot, layer)) {
        attachment.contents = &target.view->image().contents();
    } else {
        // Now as well as afterwards, for the shaders of this very pass that read it.
        reportWrite(*target.view, layer);
    }

    if (target.resolveView) {
        const raster::Pixmap cached = target.resolveView->attachment(aspectOfSlot(slot), layer);
        const raster::Pixmap direct =
            prepareTarget(*target.resolveView, cached, target.resolveView->image().isCoveredBy(area));
        attachment.resolve = direct.data ? direct : cached;
        attachment.resolvesToScanout = direct.data != nullptr;
        attachment.resolveMode = operations.resolveMode;
        if (keepsSignatures(*target.resolveView, slot, layer))
            attachment.resolveContents = &target.resolveView->image().contents();
    }
    return attachment;
}

}  // namespace

void announceReads(const Rendering& rendering) {
    const raster::Rect area = raster::Rect::of(rendering.area);
    for (const RenderTarget& target : rendering.targets) {
        if (target.view && target.operations.keeps(std::max(rendering.viewMask, 1U))) target.view->image().willBeRead();
        for (const ImageView* view : {target.view, target.resolveView}) {
            if (view && !view->image().isCoveredBy(area)) view->image().willBeRead();
        }
    }
}

raster::Pass beginLayerPass(const Rendering& rendering, uint32_t layer) {
    raster::Pass pass{rendering.area};
    for (uint32_t slot = 0; slot < kSlotCount; ++slot) {
        if (rendering.targets[slot].view) pass.at(slot) = attach(rendering, slot, layer);
    }
    return pass;
}

bool continues(const Rendering& first, const Rendering& next) {
    const auto isPlain = [](const Rendering& rendering) {
        return !rendering.viewMask && rendering.layerCount == 1 && !rendering.readsAttachments;
    };
    if (!isPlain(first) || !isPlain(next) || raster::Rect::of(first.area) != raster::Rect::of(next.area)) return false;
    for (uint32_t slot = 0; slot < kSlotCount; ++slot) {
        const RenderTarget &before = first.targets[slot], &after = next.targets[slot];
        if (before.view != after.view || before.resolveView != after.resolveView) return false;
        if (!before.view) continue;
        const bool endsAlike = before.operations.resolveMode == after.operations.resolveMode &&
                               before.operations.store >= after.operations.store;
        const auto isFollowed = [&](const ImageView* view) {
            return !view || (keepsSignatures(*view, slot, 0) && view->image().contents().trusted());
        };
        if (!endsAlike || !isFollowed(before.view) || !isFollowed(before.resolveView)) return false;
    }
    return true;
}

void endLayerPass(const Rendering& rendering, uint32_t layer) {
    for (uint32_t slot = 0; slot < kSlotCount; ++slot) {
        const RenderTarget& target = rendering.targets[slot];
        if (!target.view) continue;
        if (!keepsSignatures(*target.view, slot, layer)) reportWrite(*target.view, layer);
        target.view->image().endWrite();
        if (!target.resolveView) continue;
        if (!keepsSignatures(*target.resolveView, slot, layer)) reportWrite(*target.resolveView, layer);
        target.resolveView->image().endWrite();
    }
}

}  // namespace vitrine
