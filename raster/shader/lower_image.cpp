// Sampling, texel access and image queries.
#include "raster/shader/lowering.h"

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

// The four channels follow their access in the graph.
void addAccess(Graph& graph, Op op, std::span<const Value> operands, SampleMode mode, Results results) {
    const Value access = graph.node(op, operands, std::bit_cast<uint32_t>(mode));
    for (uint32_t channel = 0; channel < 4; ++channel) results.set(channel, graph.node(Op::Channel, {access}, channel));
}

}  // namespace

void Lowering::readImageOptions(Instruction instruction, uint32_t word, std::span<Value> operands, SampleMode& mode) {
    uint32_t options = instruction[word++];
    const auto take = [&](uint32_t option, uint32_t first, uint32_t most) {
        if (!(std::exchange(options, options & ~option) & option)) return false;
        copy(scalars(instruction[word++]), most, &operands[first]);
        return true;
    };
    take(spv::ImageOperandsBiasMask, Level, 1);
    if (take(spv::ImageOperandsLodMask, Level, 1)) mode.levelSource = uint8_t(LevelSource::Explicit);
    if (take(spv::ImageOperandsGradMask, GradientX, 3)) {
        copy(scalars(instruction[word++]), 3, &operands[GradientY]);
        mode.levelSource = uint8_t(LevelSource::Gradients);
    }
    take(spv::ImageOperandsConstOffsetMask, Offset, 3);
    take(spv::ImageOperandsOffsetMask, Offset, 3);
    take(spv::ImageOperandsSampleMask, SampleIndex, 1);
    if (options) compilation_.fail("image operands 0x%x need a feature that the device does not have", options);
}

void Lowering::lowerImage(Instruction instruction) {
    const spv::Op op = instruction.op();
    const uint32_t imageWord = op == spv::OpImageWrite ? 1 : 3;
    const Type& imageType = *valueId(instruction[imageWord]).type;
    const ImageType shape(imageType.image);
    const Scalars image = scalars(instruction[imageWord]);
    const bool hasSecond = op != spv::OpImage && op != spv::OpImageQuerySize && op < spv::OpImageQueryLevels;
    const Scalars second = hasSecond ? scalars(instruction[imageWord + 1]) : Scalars();
    const Results results = op == spv::OpImageWrite ? Results({}) : define(instruction);

    Value operands[ImageOperandCount]{image[0], image[0]};
    SampleMode mode;
    switch (op) {
        case spv::OpSampledImage: results.set(1, second[0]); [[fallthrough]];
        case spv::OpImage: return results.set(0, image[0]);
        case spv::OpImageQueryLevels: return results.set(0, graph_.node(Op::LevelCount, {image[0]}));
        case spv::OpImageQuerySamples: return results.set(0, graph_.node(Op::SampleCount, {image[0]}));
        case spv::OpImageQuerySize:
        case spv::OpImageQuerySizeLod:
            copy(second, 1, operands + Level);
            return addAccess(graph_, Op::QuerySize, operands, mode, results);
        case spv::OpImageQueryFormat:
        case spv::OpImageQueryOrder: compilation_.fail("not part of Vulkan"); return;
        case spv::OpImageWrite:
            copy(second, std::min(shape.dimensions() + shape.isArray, 3U), operands + Coordinate);
            copy(scalars(instruction[3]), 4, operands + Texel);
            readImageOptions(instruction, 4, operands, mode);
            operands[WriteMask] = effectMask();
            return addAccess(graph_, Op::WriteTexel, operands, mode, results);
        case spv::OpImageFetch:
        case spv::OpImageRead:
            copy(second, std::min(shape.dimensions() + shape.isArray, 3U), operands + Coordinate);
            readImageOptions(instruction, 5, operands, mode);
            if (shape.dim == spv::DimSubpassData) {
                for (uint8_t axis = 0; axis < 2; ++axis) {
                    const Value pixel = graph_.make(Op::FloatToSigned, input({uint8_t(FragCoord + axis)}));
                    operands[Coordinate + axis] = graph_.make(Op::IntAdd, pixel, operands[Coordinate + axis]);
                }
                operands[Coordinate + 2] = graph_.node(Op::ViewIndex, {});
            }
            return addAccess(graph_, shape.isStorage ? Op::ReadTexel : Op::Fetch, operands, mode, results);
        default: break;
    }

    operands[ImageSampler] = image[1];
    copy(second, shape.dimensions() + shape.isArray, operands + Coordinate);
    if (op == spv::OpImageQueryLod) return addAccess(graph_, Op::QueryLevel, operands, mode, results);
    uint32_t word = 5;
    if (hasReference(op)) copy(scalars(instruction[word++]), 1, operands + Reference);
    if (op == spv::OpImageGather || op == spv::OpImageDrefGather) {
        mode.levelSource = uint8_t(LevelSource::Explicit);
        mode.gatherComponent =
            int8_t(op == spv::OpImageGather ? graph_[scalars(instruction[word++])[0]].immediate & 3 : 0);
    }
    readImageOptions(instruction, word, operands, mode);
    for (const int index : {Coordinate + 0, Coordinate + 1, Coordinate + 2, Reference + 0}) {
        if (!isProjective(op) || operands[index] == Value::Undefined) continue;
        operands[index] = graph_.divide(operands[index], second[shape.dimensions()]);
    }
    mode.isPlain2D =
        shape.dim == spv::Dim2D && !shape.isArray && imageType.element && imageType.element->kind == Type::Kind::Float;
    addAccess(graph_, Op::Sample, operands, mode, results);
}

void Lowering::lowerTexelPointer(Instruction instruction) {
    const Id image = pointerId(instruction[3]);
    Value operands[ImageOperandCount]{image.values[1], image.values[1]};
    copy(scalars(instruction[4]), 3, operands + Coordinate);
    copy(scalars(instruction[5]), 1, operands + SampleIndex);
    Value offset{};
    addAccess(graph_, Op::Locate, operands, {}, Results({&offset, 1}));
    definePointer(instruction, {Pointer::Kind::Writable, false, {&void_}}, offset,
                  graph_.node(Op::Texels, {image.values[1]}));
}

}  // namespace vitrine::raster::shader
