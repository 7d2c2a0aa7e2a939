#include "raster/tiles/primitive_painter.h"

namespace vitrine::raster {
namespace {

Rect inWholeVectors(const Rect& pixels) {
    return {pixels.left & -8, pixels.top, alignUp(pixels.right, 8), pixels.bottom};
}

// The state that keeps a general shader from running along rows.
SlowPath whyNotRows(const Draw& draw) {
    if (draw.needsQuads != SlowPath::None) return draw.needsQuads;
    if (!draw.coversEverySample()) return SlowPath::SampleState;
    if (!RowShader::isBuilt()) return SlowPath::NoRowShading;
    return draw.shader && !draw.shader->tape() ? SlowPath::ShaderEffects : SlowPath::Attachments;
}

// Whether all samples of a pixel get one colour, from its centre.
bool shadesOncePerPixel(const Draw& draw) {
    return !RowShader::mayDiscard(draw) && draw.shader->interface().coverage == kUnused &&
           std::none_of(draw.varyings.begin(), draw.varyings.end(), [](const Port& input) { return input.centroid; });
}

}  // namespace

uint8_t* allocateTileBuffer(Arena& arena, size_t bytesPerPixel) {
    return static_cast<uint8_t*>(
        arena.allocate(size_t(kTileWidth) * kTileHeight * bytesPerPixel + kReadSlack, Arena::kMaxAlignment));
}

uint8_t* tileOrigin(uint8_t* buffer, const Rect& pixels, size_t bytesPerPixel) {
    return originFor(buffer, pixels.left & -kTileWidth, pixels.top & -kTileHeight, kTileWidth * bytesPerPixel,
                     bytesPerPixel);
}

PrimitivePainter::PrimitivePainter(const PainterOptions& options, const TileTargets& targets, bool hasSoleColour)
    : options_(options),
      targets_(targets),
      isMultisampled_(targets.colours[0].samples > 1),
      depthStencil_(targets.depth, targets.stencil, options.keepsCells),
      samples_(targets.colours[0], options.compressesSamples && isMultisampled_ && hasSoleColour) {
    batch_.targets = &targets;
    batch_.timeLimit = options.timeLimit;
    paint_.srgbMaps = &srgbMaps_;
}

bool PrimitivePainter::allocate(Arena& arena) {
    batch_.workspace = static_cast<Register*>(arena.allocate(options_.workspaceSize, alignof(Register)));
    if (!batch_.workspace) return false;
    if (options_.shadesRows) {
        rowShaderMemory_ = arena.array<RowShader>(1);
        if (!rowShaderMemory_) return false;
    }
    if (targets_.colours[0].format != VK_FORMAT_R5G6B5_UNORM_PACK16 || isMultisampled_) return true;
    expansion_ = allocateTileBuffer(arena, 4);
    return expansion_ != nullptr;
}

void PrimitivePainter::beginTile(const Rect& pixels, bool colourIsLoaded) {
    pixels_ = pixels;
    const Pixmap& colour = targets_.colours[0];
    rows_ = {colour.data, ptrdiff_t(colour.rowPitch), alignUp(pixels.right, 8)};
    if (expansion_) rows_ = {tileOrigin(expansion_, pixels, 4), ptrdiff_t(kTileWidth) * 4, rows_.limit};
    depthStencil_.begin(pixels);
    if (isMultisampled_) samples_.begin(pixels, colourIsLoaded);
}

// That spares expanding, unless whole vectors reach pixels outside the render area, which must survive.
void PrimitivePainter::expectCover() { expanded_ = expansion_ && inWholeVectors(pixels_) == pixels_; }

void PrimitivePainter::endTile() {
    finishBatch();
    pack();
}

void PrimitivePainter::complete(uint32_t slot) {
    if (slot == 0) samples_.split(pixels_);
    if (slot >= kDepthSlot)
        depthStencil_.moveToPixmaps(slot == kDepthSlot ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_STENCIL_BIT);
}

bool PrimitivePainter::resolveDirectly(uint32_t slot, const Pixmap& target) {
    if (slot != 0 || !samples_.compresses()) return false;
    samples_.resolveTo(options_.isa, target);
    return true;
}

void PrimitivePainter::clear(const ClearTarget& clear, const Rect& piece) {
    finishBatch();
    if (!(clear.aspects & VK_IMAGE_ASPECT_COLOR_BIT)) {
        return depthStencil_.clear(clear.aspects, piece, clear.colourOrDepth.words[0], clear.stencil.words[0]);
    }
    pack();
    const Pixmap& target = targets_.colours[clear.colourIndex];
    if (!samples_.compresses()) return fill(target, piece, clear.colourOrDepth);
    samples_.join(piece);
    fill(target.samplePlane(0), piece, clear.colourOrDepth);
}

void PrimitivePainter::paint(const Primitive& primitive, const Rect& piece) {
    const Draw& draw = *primitive.draw;
    if (draw.clear) return clear(*draw.clear, piece);
    choosePaint(primitive, paint_);
    const bool isPlain = !draw.onlyTests && !draw.depthStencil.stencilTest && !isMultisampled_;
    if (isPlain && paint_.isRowByRow() && primitive.shape == Shape::Rectangle && !draw.depth.tests) [[likely]] {
        beginFixedFunction();
        return VITRINE_FOR_ISA(options_.isa, paintRows)(primitive, paint_, rows_, piece, nullptr);
    }
    if (!isPlain || paint_.kind != PaintKind::Interpolated || (draw.depth.tests && hasOneDepth(primitive)))
        return paintInSteps(primitive, piece);

    // A mesh's way.
    beginFixedFunction();
    if (draw.depth.tests) depthStencil_.moveToPixmaps(VK_IMAGE_ASPECT_DEPTH_BIT);
    VITRINE_FOR_ISA(options_.isa, paintStrips)
    (primitive, paint_, rows_, draw.depth.tests ? &targets_.depth : nullptr, piece, nullptr);
}

inline void PrimitivePainter::beginFixedFunction() {
    ++counts_.fixedPrimitives;
    finishBatch();
    expand();
}

[[gnu::noinline]] void PrimitivePainter::paintInSteps(const Primitive& primitive, const Rect& piece) {
    if (paint_.kind == PaintKind::Discarded) return;
    if (paint_.kind == PaintKind::Stages || primitive.draw->onlyTests)
        return paintWithoutFixedFunction(primitive, piece);
    if (!testsByRuns(primitive, !paint_.isRowByRow())) return paintQuads(primitive, piece, SlowPath::SlopedDepth);
    beginFixedFunction();
    shading_ = paint_.isRowByRow() ? Shading::Rows : Shading::Strips;
    testAndShade(primitive, piece);
}

// Whether the tests can do without quads. Strips can test a sloped depth, after a stencil test that does not depend on
// it.
inline bool PrimitivePainter::testsByRuns(const Primitive& primitive, bool stripsMayTestDepth) const {
    const Draw& draw = *primitive.draw;
    if (!draw.depth.tests || hasOneDepth(primitive)) return true;
    return stripsMayTestDepth && draw.samples == 1 && !draw.stencil[primitive.frontFacing].dependsOnDepth();
}

void PrimitivePainter::paintWithoutFixedFunction(const Primitive& primitive, const Rect& piece) {
    const Draw& draw = *primitive.draw;
    if (!testsByRuns(primitive, false))
        return paintQuads(primitive, piece,
                          paint_.kind == PaintKind::Stages && draw.fixed ? paint_.reason : SlowPath::SlopedDepth);
    if (draw.onlyTests && options_.testsRuns) {
        if (!draw.writesDepthOrStencil) return;
        ++counts_.fixedPrimitives;
        shading_ = Shading::None;
    } else {
        const SlowPath reason = paint_.kind == PaintKind::Stages ? paint_.reason : SlowPath::None;
        const auto paintInQuads = [&](SlowPath own) {
            paintQuads(primitive, piece, reason != SlowPath::None ? reason : own);
        };
        if (!draw.shadesRows) return paintInQuads(whyNotRows(draw));
        if (draw.writesDepthOrStencil && RowShader::mayDiscard(draw)) return paintInQuads(SlowPath::DiscardWithWrites);
        if (!draw.coversEverySample() || (draw.samples > 1 && !shadesOncePerPixel(draw)))
            return paintInQuads(SlowPath::SampleState);
        if (!prepareRowShader(primitive)) return paintInQuads(SlowPath::Perspective);
        ++counts_.stagedPrimitives;
        ++counts_.rowPrimitives;
        counts_.slowPaths |= bitOf(reason);
        shading_ = Shading::RowShader;
    }
    finishBatch();
    if (shading_ != Shading::None) expand();
    testAndShade(primitive, piece);
}

bool PrimitivePainter::prepareRowShader(const Primitive& primitive) {
    Pixmap target = targets_.colours[0].samplePlane(0);
    if (expansion_)
        target = {
            .data = rows_.origin, .format = VK_FORMAT_B8G8R8A8_UNORM, .texelBytes = 4, .rowPitch = size_t(rows_.pitch)};
    if (!rowShader_) rowShader_ = new (rowShaderMemory_) RowShader(options_.isa, options_.rowShader);
    return rowShader_->prepare(primitive, target);
}

[[gnu::noinline]] void PrimitivePainter::paintQuads(const Primitive& primitive, const Rect& piece, SlowPath reason) {
    const DepthStencilState& state = primitive.draw->depthStencil;
    ++counts_.stagedPrimitives;
    counts_.slowPaths |= bitOf(reason);
    pack();
    depthStencil_.moveToPixmaps((state.depthTest ? VK_IMAGE_ASPECT_DEPTH_BIT : 0) |
                                (state.stencilTest ? VK_IMAGE_ASPECT_STENCIL_BIT : 0));
    // Quads write back whole 2x2 blocks, but change only the pixels that they cover.
    samples_.split(piece);
    VITRINE_FOR_ISA(options_.isa, addToBatch)(batch_, primitive, piece);
}

void PrimitivePainter::testAndShade(const Primitive& primitive, const Rect& piece) {
    const Draw& draw = *primitive.draw;
    stripsTestDepth_ = draw.depth.tests && !hasOneDepth(primitive);
    if (stripsTestDepth_) depthStencil_.moveToPixmaps(VK_IMAGE_ASPECT_DEPTH_BIT);
    if (!draw.depthStencil.stencilTest && (stripsTestDepth_ || !draw.depth.tests))
        return shadeCovered(primitive, piece);

    const FragmentTests tests(primitive, !stripsTestDepth_);
    const bool fills = primitive.shape == Shape::Rectangle ||
                       (draw.writesDepthOrStencil && overlapOf(primitive, piece) == Overlap::All);
    DepthStencilTile::Rects passed;
    if (!depthStencil_.testCells(tests, piece, fills, passed)) return shadeMasks(primitive, piece, &tests);
    for (const Rect& area : passed) shadeCovered(primitive, area);
}

bool PrimitivePainter::replaces(const Primitive& primitive) const {
    return shading_ == Shading::RowShader ? primitive.draw->replacesColour : paint_.replaces();
}

// What the primitive covers of an area that has passed the tests.
void PrimitivePainter::shadeCovered(const Primitive& primitive, const Rect& area) {
    if (shading_ == Shading::None) return;
    const bool fills = primitive.shape == Shape::Rectangle;
    if (isMultisampled_) {
        if (fills && samples_.compresses() && replaces(primitive)) samples_.join(area);
        if (!fills || samples_.hasSplitPixels(area)) return shadeMasks(primitive, area, nullptr);
    }
    if (fills || shading_ == Shading::Strips) return shade(primitive, 0, area, nullptr);
    Spans spans;
    findSpans(primitive, area, {}, spans);
    shade(primitive, 0, area, &spans);
}

// The general way: a bit for each pixel and sample.
[[gnu::noinline]] void PrimitivePainter::shadeMasks(const Primitive& primitive, const Rect& area,
                                                    const FragmentTests* tests) {
    const uint32_t samples = primitive.draw->samples;
    PixelMask masks[kMaxSamples];
    Spans spans;
    for (uint32_t sample = 0; sample < samples; ++sample) {
        if (primitive.shape == Shape::Rectangle) {
            masks[sample].reset(area, true);
        } else {
            findSpans(primitive, area, samples == 1 ? SamplePosition{} : kFourSamples[sample], spans);
            masks[sample].assign(area, spans);
        }
        if (tests) depthStencil_.testPixels(*tests, sample, masks[sample]);
    }
    if (shading_ == Shading::None) return;
    if (samples > 1) samples_.prepare(masks, replaces(primitive));
    for (uint32_t sample = 0; sample < samples; ++sample) {
        for (Rect bounds;;) {
            const bool needsSpans = masks[sample].takeSpans(bounds, spans);
            if (bounds.empty()) break;
            shade(primitive, sample, bounds, needsSpans || shading_ == Shading::Strips ? &spans : nullptr);
        }
    }
}

void PrimitivePainter::shade(const Primitive& primitive, uint32_t sample, const Rect& area, const Spans* spans) {
    ColourRows plane = rows_;
    plane.origin += sample * targets_.colours[0].samplePitch;
    if (shading_ == Shading::Rows)
        return VITRINE_FOR_ISA(options_.isa, paintRows)(primitive, paint_, plane, area, spans);
    if (shading_ == Shading::Strips) {
        return VITRINE_FOR_ISA(options_.isa, paintStrips)(primitive, paint_, plane,
                                                          stripsTestDepth_ ? &targets_.depth : nullptr, area, spans);
    }
    rowShader_->moveTarget(plane.origin);
    rowShader_->shade(area, spans);
}

inline void PrimitivePainter::finishBatch() {
    if (batch_.quads.quadCount) VITRINE_FOR_ISA(options_.isa, runBatch)(batch_);
}

inline void PrimitivePainter::expand() {
    if (!expansion_ || std::exchange(expanded_, true)) return;
    VITRINE_FOR_ISA(options_.isa, expandRgb565)(targets_.colours[0], rows_, inWholeVectors(pixels_));
}

inline void PrimitivePainter::pack() {
    if (!std::exchange(expanded_, false)) return;
    VITRINE_FOR_ISA(options_.isa, packRgb565)(targets_.colours[0], rows_, inWholeVectors(pixels_));
}

}  // namespace vitrine::raster
