#include "raster/shader/spirv/images.h"

#include <utility>

#include "raster/sample/sample.h"
#include "raster/shader/spirv/accesses.h"

namespace vitrine::raster::shader {
namespace {

// The words of an OpTypeImage.
struct ImageType {
    explicit ImageType(Instruction type) : dim(type[3]), isArray(type[5] != 0), isStorage(type[7] == 2) {}

    uint32_t dimensions() const {
        return dim == spv::Dim1D || dim == spv::DimBuffer ? 1 : dim == spv::Dim3D || dim == spv::DimCube ? 3 : 2;
    }

    uint32_t dim;
    bool isArray, isStorage;
};

// An undefined operand would mean that the access has none.
Value present(Value value) { return value == Value::Undefined ? Value::Zero : value; }

void copy(Scalars values, uint32_t most, Value* to) {
    for (uint32_t i = 0; i < values.size() && i < most; ++i) to[i] = present(values[i]);
}

bool isProjective(spv::Op op) {
    return op >= spv::OpImageSampleProjImplicitLod && op <= spv::OpImageSampleProjDrefExplicitLod;
}

bool hasReference(spv::Op op) {
    return op == spv::OpImageSampleDrefImplicitLod || op == spv::OpImageSampleDrefExplicitLod ||
           op == spv::OpImageSampleProjDrefImplicitLod || op == spv::OpImageSampleProjDrefExplicitLod ||
           op == spv::OpImageDrefGather;
}

void addImageAccess(Context& context, Op op, std::span<const Value> operands, SampleMode mode, Results results) {
    addAccess(context, op, operands, std::bit_cast<uint32_t>(mode), results);
}

// An offset that is not constant moves the coordinates instead, by that many texels of the level that a gather reads.
void foldOffsetIntoCoordinates(Context& context, std::span<Value> operands) {
    Builder& graph = context.graph;
    if (graph.isConstant(operands[Offset]) && graph.isConstant(operands[Offset + 1])) return;
    const Value image[ImageOperandCount]{operands[Image], operands[Image]};
    Value size[2]{};
    addImageAccess(context, Op::QuerySize, image, {}, Results(size));
    for (uint32_t axis = 0; axis < 2; ++axis) {
        const Value texels = graph.make(Op::SignedToFloat, std::exchange(operands[Offset + axis], Value::Zero));
        const Value shift = graph.divide(texels, graph.make(Op::SignedToFloat, size[axis]));
        operands[Coordinate + axis] = graph.add(operands[Coordinate + axis], shift);
    }
}

// With four offsets, each result is the texel i0, j0 of its own gather, which is that gather's last ("Texel
// Gathering").
void gatherAtEach(Context& context, Scalars offsets, std::span<Value> operands, SampleMode mode, Results results) {
    for (uint32_t i = 0; i < 4; ++i) {
        operands[Offset] = offsets[2 * i];
        operands[Offset + 1] = offsets[2 * i + 1];
        Value texels[4]{};
        addImageAccess(context, Op::Sample, operands, mode, Results(texels));
        results.set(i, texels[3]);
    }
}

// Every write is visible at once, and a texel's sign follows from the view's format.
constexpr uint32_t kOptionsWithoutEffect =
    uint32_t(spv::ImageOperandsMakeTexelAvailableMask) | uint32_t(spv::ImageOperandsMakeTexelVisibleMask) |
    uint32_t(spv::ImageOperandsNonPrivateTexelMask) | uint32_t(spv::ImageOperandsVolatileTexelMask) |
    uint32_t(spv::ImageOperandsSignExtendMask) | uint32_t(spv::ImageOperandsZeroExtendMask) |
    uint32_t(spv::ImageOperandsNontemporalMask);

// Their ids follow the mask in the order of its bits (SPIR-V, "Image Operands"). Returns ConstOffsets.
Scalars readImageOptions(Context& context, Instruction instruction, uint32_t word, std::span<Value> operands,
                         SampleMode& mode) {
    uint32_t options = instruction[word++] & ~kOptionsWithoutEffect;
    const auto take = [&](uint32_t option, uint32_t first, uint32_t most) {
        if (!(std::exchange(options, options & ~option) & option)) return false;
        copy(context.ids.scalars(instruction[word++]), most, &operands[first]);
        return true;
    };
    take(spv::ImageOperandsBiasMask, Level, 1);
    if (take(spv::ImageOperandsLodMask, Level, 1)) mode.levelSource = uint8_t(LevelSource::Explicit);
    if (take(spv::ImageOperandsGradMask, GradientX, 3)) {
        copy(context.ids.scalars(instruction[word++]), 3, &operands[GradientY]);
        mode.levelSource = uint8_t(LevelSource::Gradients);
    }
    take(spv::ImageOperandsConstOffsetMask, Offset, 3);
    take(spv::ImageOperandsOffsetMask, Offset, 3);
    const bool hasFour =
        std::exchange(options, options & ~spv::ImageOperandsConstOffsetsMask) & spv::ImageOperandsConstOffsetsMask;
    const Scalars fourOffsets = hasFour ? context.ids.scalars(instruction[word++]) : Scalars();
    take(spv::ImageOperandsSampleMask, SampleIndex, 1);
    if (options) context.compilation.fail("image operands 0x%x need a feature that the device does not have", options);
    return fourOffsets;
}

}  // namespace

void lowerImage(Context& context, Instruction instruction) {
    const spv::Op op = instruction.op();
    const uint32_t imageWord = op == spv::OpImageWrite ? 1 : 3;
    const Type& imageType = *context.ids.value(instruction[imageWord]).type;
    const ImageType shape(imageType.image);
    const Scalars image = context.ids.scalars(instruction[imageWord]);
    const bool hasSecond = op != spv::OpImage && op != spv::OpImageQuerySize && op < spv::OpImageQueryLevels;
    const Scalars second = hasSecond ? context.ids.scalars(instruction[imageWord + 1]) : Scalars();
    const Results results = op == spv::OpImageWrite ? Results({}) : context.ids.define(instruction);

    Value operands[ImageOperandCount]{image[0], image[0]};
    SampleMode mode;
    switch (op) {
        case spv::OpSampledImage: results.set(1, second[0]); [[fallthrough]];
        case spv::OpImage: return results.set(0, image[0]);
        case spv::OpImageQueryLevels: return results.set(0, addAccess(context, Op::LevelCount, {image[0]}));
        case spv::OpImageQuerySamples: return results.set(0, addAccess(context, Op::SampleCount, {image[0]}));
        case spv::OpImageQuerySize:
        case spv::OpImageQuerySizeLod:
            copy(second, 1, operands + Level);
            return addImageAccess(context, Op::QuerySize, operands, mode, results);
        case spv::OpImageQueryFormat:
        case spv::OpImageQueryOrder: context.compilation.fail("not part of Vulkan"); return;
        case spv::OpImageWrite:
            copy(second, std::min(shape.dimensions() + shape.isArray, 3U), operands + Coordinate);
            copy(context.ids.scalars(instruction[3]), 4, operands + Texel);
            readImageOptions(context, instruction, 4, operands, mode);
            operands[WriteMask] = context.effectMask();
            return addImageAccess(context, Op::WriteTexel, operands, mode, results);
        case spv::OpImageFetch:
        case spv::OpImageRead:
            copy(second, std::min(shape.dimensions() + shape.isArray, 3U), operands + Coordinate);
            readImageOptions(context, instruction, 5, operands, mode);
            // An input attachment's coordinate is relative to the fragment (SPIR-V, OpImageRead).
            if (shape.dim == spv::DimSubpassData) {
                for (uint8_t axis = 0; axis < 2; ++axis) {
                    const Value pixel =
                        context.graph.make(Op::FloatToSigned, context.dataflow.input({uint8_t(FragCoord + axis)}));
                    operands[Coordinate + axis] = context.graph.make(Op::IntAdd, pixel, operands[Coordinate + axis]);
                }
                context.dataflow.readsInputAttachments = true;
                operands[Coordinate + 2] = context.graph.node(Op::DrawValue, {}, offsetof(DrawValues, viewIndex));
            }
            return addImageAccess(context, shape.isStorage ? Op::ReadTexel : Op::Fetch, operands, mode, results);
        default: break;
    }

    operands[ImageSampler] = image[1];
    copy(second, shape.dimensions() + shape.isArray, operands + Coordinate);
    if (op == spv::OpImageQueryLod) return addImageAccess(context, Op::QueryLevel, operands, mode, results);
    uint32_t word = 5;
    if (hasReference(op)) copy(context.ids.scalars(instruction[word++]), 1, operands + Reference);
    if (op == spv::OpImageGather || op == spv::OpImageDrefGather) {
        mode.levelSource = uint8_t(LevelSource::Explicit);
        mode.gatherComponent = int8_t(
            op == spv::OpImageGather ? context.graph[context.ids.scalars(instruction[word++])[0]].immediate & 3 : 0);
    }
    const Scalars fourOffsets = readImageOptions(context, instruction, word, operands, mode);
    if (mode.gatherComponent >= 0) foldOffsetIntoCoordinates(context, operands);
    for (const int index : {Coordinate + 0, Coordinate + 1, Coordinate + 2, Reference + 0}) {
        if (!isProjective(op) || operands[index] == Value::Undefined) continue;
        operands[index] = context.graph.divide(operands[index], second[shape.dimensions()]);
    }
    mode.isPlain2D =
        shape.dim == spv::Dim2D && !shape.isArray && imageType.element && imageType.element->kind == Type::Kind::Float;
    if (fourOffsets.size()) return gatherAtEach(context, fourOffsets, operands, mode, results);
    addImageAccess(context, Op::Sample, operands, mode, results);
}

void lowerTexelPointer(Context& context, Instruction instruction) {
    const Id image = context.ids.pointer(instruction[3]);
    Value operands[ImageOperandCount]{image.values[1], image.values[1]};
    copy(context.ids.scalars(instruction[4]), 3, operands + Coordinate);
    copy(context.ids.scalars(instruction[5]), 1, operands + SampleIndex);
    Value offset{};
    addImageAccess(context, Op::Locate, operands, {}, Results({&offset, 1}));
    context.ids.definePointer(instruction, {Pointer::Kind::Writable, false, {&context.ids.voidType()}}, offset,
                              context.graph.node(Op::Texels, {image.values[1]}));
}

}  // namespace vitrine::raster::shader
