#include "raster/draw/draw.h"

#include <cmath>

namespace vitrine::raster {
namespace {

// Triangles and lines are cut to the sides of the view volume by leaving out the pixels beyond the viewport.
Rect viewportPixels(const VkViewport& viewport) {
    const auto pixelFrom = [](float position) {
        return int32_t(std::ceil((position > 0 ? std::min(position, float(kMaxImageSize)) : 0) - 0.5F));
    };
    const float otherY = viewport.y + viewport.height;
    return {pixelFrom(viewport.x), pixelFrom(std::min(viewport.y, otherY)), pixelFrom(viewport.x + viewport.width),
            pixelFrom(std::max(viewport.y, otherY))};
}

void takeDepthStencil(const Pass& pass, const DrawState& state, Draw& draw) {
    if (pass.depth.pixmap.data && state.depthStencil.depthTest) {
        draw.depthStencil.depthTest = VK_TRUE;
        draw.depthStencil.depthWrite = state.depthStencil.depthWrite;
        draw.depthStencil.depthCompare = state.depthStencil.depthCompare;
        draw.depth = {draw.depthStencil, pass.depth.pixmap.format};
    }
    if (pass.stencil.pixmap.data && state.depthStencil.stencilTest) {
        draw.depthStencil.stencilTest = VK_TRUE;
        draw.depthStencil.front = state.depthStencil.front;
        draw.depthStencil.back = state.depthStencil.back;
        draw.stencil[0] = StencilRule(state.depthStencil.back);
        draw.stencil[1] = StencilRule(state.depthStencil.front);
        draw.writesDepthOrStencil = draw.stencil[0].writes() || draw.stencil[1].writes();
    }
    draw.hasTests = draw.depth.tests || draw.depthStencil.stencilTest;
    draw.writesDepthOrStencil |= draw.depth.writes;
    if (state.raster.depthClamp) {
        draw.nearestDepth = std::min(state.raster.viewport.minDepth, state.raster.viewport.maxDepth);
        draw.farthestDepth = std::max(state.raster.viewport.minDepth, state.raster.viewport.maxDepth);
    }
    const VkFormat format = pass.depth.pixmap.format;
    draw.depthResolution = format == VK_FORMAT_D32_SFLOAT  ? 0
                           : format == VK_FORMAT_D16_UNORM ? 1.0F / 0xffff
                                                           : 0x1p-23F;
}

// The vertex shader and its inputs are left out: each primitive adds what they made.
void sign(const Pass& pass, const DrawState& state, bool withTextureVersions, Draw& draw) {
    Signature signature;
    draw.isSigned = !draw.mustRun && (!draw.shader || draw.shader->sign(draw.bound, signature, withTextureVersions));
    if (!draw.isSigned) {
        draw.signature = uniqueSignature();
        return;
    }
    signature.addBytes(&state.raster, sizeof state.raster).addBytes(&draw.scissor, sizeof draw.scissor);
    for (uint32_t i = 0; i < kMaxColourAttachments; ++i) {
        if (pass.colours[i].pixmap.data)
            signature.addBytes(draw.blend.attachments + i, sizeof draw.blend.attachments[i]);
    }
    signature.addBytes(draw.blend.constants, sizeof draw.blend.constants);
    if (draw.blend.logicOp != VK_LOGIC_OP_COPY) signature.add(draw.blend.logicOp);
    if (draw.depthStencil.depthTest || draw.depthStencil.stencilTest) {
        signature.addBytes(&draw.depthStencil, sizeof draw.depthStencil);
    }
    draw.signature = signature.value();
}

SlowPath whyQuads(const Draw& draw) {
    if (draw.readsWhatItMayWrite()) return SlowPath::AttachmentFeedback;
    if (draw.samplesPassed || draw.statistics) return SlowPath::Query;
    if (draw.shadesSamples) return SlowPath::SampleShading;
    const bool combines =
        draw.blend.logicOp != VK_LOGIC_OP_COPY || (draw.shader && draw.shader->interface().hasSecondSource);
    return combines ? SlowPath::LogicOrSecondSource : SlowPath::None;
}

// What becomes of colour, whichever kernels draw.
void classifyOutput(const Pass& pass, Draw& draw) {
    const Interface* interface = draw.shader ? &draw.shader->interface() : nullptr;
    if (draw.mustRun || draw.needsQuads != SlowPath::None || !draw.coversEverySample() ||
        (interface && (interface->keptSamples != kUnused || interface->fragDepth != kUnused))) {
        return;
    }
    uint32_t writtenChannels = 0;
    for (uint32_t i = 0; interface && i < kMaxColourAttachments; ++i) {
        if (pass.colours[i].pixmap.data) writtenChannels |= draw.blend.attachments[i].colorWriteMask << 4 * i;
    }
    draw.onlyTests = writtenChannels == 0;
    // A shader that is not signed may be reading the very pixel that it writes.
    draw.replacesColour = writtenChannels == 0xf && !draw.blend.attachments[0].blendEnable && draw.isSigned &&
                          interface->outputs.size() >= 4 && interface->outputs[3].slot == 3;
}

bool bindShader(const DrawState& state, Arena& arena, Draw& draw) {
    draw.shader = state.fragmentShader;
    if (!draw.shader) return true;
    void* bound = arena.allocate(draw.shader->boundSize(), 16);
    if (!bound) return false;
    draw.shader->bind(state.resources, bound);
    draw.bound = bound;
    draw.varyings = draw.shader->interface().inputs;
    for (const Port& varying : draw.varyings) draw.hasFlatVaryings |= varying.interpolation == Interpolation::Flat;
    draw.mustRun = draw.shader->interface().hasSideEffects;
    return true;
}

}  // namespace

Draw* recordDraw(const Pass& pass, const DrawState& state, Arena& arena) {
    Draw* draw = arena.copy(Draw{});
    if (!draw || !bindShader(state, arena, *draw)) return nullptr;
    draw->scissor = Rect::of(state.scissor).clippedTo(Rect::of(pass.area));
    if (state.raster.topology != VK_PRIMITIVE_TOPOLOGY_POINT_LIST) {
        draw->scissor = draw->scissor.clippedTo(viewportPixels(state.raster.viewport));
    }
    draw->samples = state.raster.samples > 1 ? kMaxSamples : 1;
    draw->sampleMask = state.raster.sampleMask & ((1U << draw->samples) - 1);
    draw->alphaToCoverage = state.raster.alphaToCoverage;
    draw->alphaToOne = state.raster.alphaToOne;
    takeDepthStencil(pass, state, *draw);
    draw->blend = state.blend;
    draw->samplesPassed = state.samplesPassed;
    draw->statistics = state.statistics;
    draw->mustRun |= draw->samplesPassed || draw->statistics;
    draw->shadesSamples =
        draw->samples > 1 && draw->shader && (state.raster.sampleShading || draw->shader->interface().shadesSamples);
    draw->needsQuads = whyQuads(*draw);
    draw->writesBeyondColour = draw->mustRun || draw->writesDepthOrStencil;
    sign(pass, state, true, *draw);
    classifyOutput(pass, *draw);
    return draw;
}

void leaveOutTextureVersions(const Pass& pass, const DrawState& state, Draw& draw) { sign(pass, state, false, draw); }

const Draw* recordClear(const Pass& pass, const VkClearAttachment& attachment, const VkRect2D& area, Arena& arena) {
    ClearTarget clear{attachment.aspectMask, 0, {}, {}};
    const bool isColour = clear.aspects & VK_IMAGE_ASPECT_COLOR_BIT;
    if (isColour) clear.colourIndex = std::min(attachment.colorAttachment, kMaxColourAttachments - 1);
    const auto pack = [&](VkImageAspectFlags aspect, const Pixmap& pixmap, PackedTexel& texel) {
        if (!pixmap.data) clear.aspects &= ~aspect;
        if (clear.aspects & aspect) texel = packClearValue(pixmap.format, attachment.clearValue);
    };
    pack(VK_IMAGE_ASPECT_COLOR_BIT, pass.colours[clear.colourIndex].pixmap, clear.colourOrDepth);
    pack(VK_IMAGE_ASPECT_DEPTH_BIT, pass.depth.pixmap, clear.colourOrDepth);
    pack(VK_IMAGE_ASPECT_STENCIL_BIT, pass.stencil.pixmap, clear.stencil);

    Draw draw;
    draw.scissor = Rect::of(area).clippedTo(Rect::of(pass.area));
    draw.clear = arena.copy(clear);
    draw.writesBeyondColour = !isColour;
    draw.signature = Signature().addBytes(&clear, sizeof clear).addBytes(&draw.scissor, sizeof draw.scissor).value();
    return draw.clear ? arena.copy(draw) : nullptr;
}

}  // namespace vitrine::raster
