#include "raster/shader/specialize/sample_planner.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "raster/image/ycbcr.h"

namespace vitrine::raster::shader {
namespace {

// Stands in for a sampler when texels are fetched. A fetch that reaches outside is left to the general kernels.
constexpr Sampler kFetching{
    .addressMode = {VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE}};

// Before equal ones are merged.
constexpr uint32_t kMaxUnmergedTaps = 1024;

bool levelMatters(const Texture& texture, const Sampler& sampler) {
    return sampler.maxAnisotropy > 1 ||
           (sampler.maxLod > 0 && (texture.levelCount > 1 || sampler.minFilter != sampler.magFilter));
}

bool suitsRowSampler(const Texture& texture) {
    const Pixmap& first = texture.levels[0];
    return texture.type == VK_IMAGE_VIEW_TYPE_2D && first.data && first.samples == 1 &&
           RowSampler::canRead(formatOf(first.format));
}

const Descriptor& descriptorAt(const void* bound, uint32_t offset) {
    return *reinterpret_cast<const Descriptor*>(static_cast<const uint8_t*>(bound) + offset);
}

}  // namespace

bool SamplePlanner::plan(Op op, const TapeImage& image, Term (&operands)[ImageOperandCount], uint32_t wanted,
                         Term (&channels)[4]) {
    const Texture* texture = descriptorAt(specialization_.bound, image.image).texture;
    const Sampler* sampler = descriptorAt(specialization_.bound, image.sampler).sampler;
    ResidualAccess access{image.mode, {texture, sampler}, {}, {}};
    for (uint32_t i = 0; i < Offset; ++i) access.operands[i] = image.operands[i] != 0;
    for (uint32_t i = 0; i < 3; ++i) access.offsets[i] = int32_t(operands[Offset + i].bits());

    if (op != Op::Sample || !texture || !texture->ycbcr) return planAccess(op, access, operands, wanted, channels);
    planYcbcr(*texture->ycbcr, access, operands, channels);
    return true;
}

// Each plane is planned as a texture of its own, and the matrix becomes ordinary arithmetic.
void SamplePlanner::planYcbcr(const YcbcrTexture& video, const ResidualAccess& access, const Term* operands,
                              Term (&channels)[4]) {
    Term components[3]{};
    for (const YcbcrTexture::Plane& plane : video.planes()) {
        ResidualAccess own{access.mode, {&plane.texture, access.descriptor.sampler}, {}, {}};
        own.mode.levelSource = uint8_t(LevelSource::Explicit);
        Term coordinates[ImageOperandCount]{}, results[4]{};
        for (uint32_t axis = 0; axis < 2; ++axis) {
            own.operands[Coordinate + axis] = 1;
            coordinates[Coordinate + axis] =
                algebra_.sum(plane.scale[axis], operands[Coordinate + axis], 1, Term::ofNumber(plane.shift[axis]));
        }
        planAccess(Op::Sample, own, coordinates, plane.components, results);
        for (uint32_t i = 0; i < 3; ++i) {
            if (plane.components >> i & 1) components[i] = results[i];
        }
    }
    for (uint32_t channel = 0; channel < 4; ++channel) {
        const float* const weights = video.matrix[channel];
        Term& sum = channels[channel] = Term::ofNumber(weights[3]);
        for (uint32_t i = 0; i < 3; ++i) {
            if (weights[i] != 0) sum = algebra_.sum(1, sum, weights[i], components[i]);
        }
    }
}

bool SamplePlanner::planAccess(Op op, ResidualAccess& access, Term (&operands)[ImageOperandCount], uint32_t wanted,
                               Term (&channels)[4]) {
    const Texture* texture = access.descriptor.texture;
    const Sampler* sampler = access.descriptor.sampler;
    if (std::all_of(operands, operands + Offset, [](Term term) { return term.isConstant(); })) {
        evaluate(op, access, operands, channels);
        return true;
    }
    if (op == Op::QuerySize) return false;
    if (specialization_.samplesRows && texture && suitsRowSampler(*texture)) {
        if (op == Op::Fetch ? planFetchedRows(access, operands, wanted, channels)
                            : sampler && planSampledRows(access, operands, wanted, channels)) {
            return true;
        }
    }

    // Lanes do not lie in quads here, so the kernels are told the gradients.
    if (op == Op::Sample && LevelSource(access.mode.levelSource) == LevelSource::Implicit) {
        const bool matters = texture && sampler && levelMatters(*texture, *sampler);
        access.mode.levelSource = uint8_t(matters ? LevelSource::Gradients : LevelSource::Explicit);
        for (uint32_t axis = 0; axis < 3 && matters && access.operands[Coordinate + axis]; ++axis) {
            operands[GradientX + axis] = algebra_.derivative(Op::DerivativeX, operands[Coordinate + axis]);
            operands[GradientY + axis] = algebra_.derivative(Op::DerivativeY, operands[Coordinate + axis]);
            access.operands[GradientX + axis] = access.operands[GradientY + axis] = 1;
        }
    }
    for (uint32_t i = 0; i < Offset; ++i) {
        if (access.operands[i]) access.operands[i] = algebra_.materialize(operands[i]);
    }
    const NodeIndex node = algebra_.add({.op = op, .immediate = residual_.accesses.add(access)});
    for (uint32_t i = 0; i < 4; ++i) {
        if (wanted >> i & 1)
            channels[i] = Term::ofNode(algebra_.add({.op = Op::Channel, .operands = {node}, .immediate = i}));
    }
    return true;
}

// Runs the general stage for one vector of equal lanes.
void SamplePlanner::evaluate(Op op, const ResidualAccess& access, const Term* operands, Term (&channels)[4]) const {
    // A stage touches no lane past the next kLaneStep, so registers may lie that close together.
    struct alignas(Register) Lanes {
        uint32_t bits[kLaneStep];
    } registers[Offset + 4 + sizeof(Register) / sizeof(Lanes)];
    ImageAccess image{access.mode};
    for (uint32_t i = Coordinate; i < Offset; ++i) {
        std::fill_n(registers[i].bits, kLaneStep, operands[i].bits());
        image.operands[i] = access.operands[i] ? i * uint32_t(sizeof(Lanes)) : kAbsent;
    }
    for (uint32_t i = 0; i < 3; ++i) image.operands[Offset + i] = uint32_t(access.offsets[i]);
    for (uint32_t i = 0; i < 4; ++i) {
        registers[Offset + i].bits[0] = 0;
        image.results[i] = (Offset + i) * uint32_t(sizeof(Lanes));
    }

    const StageTables tables{nullptr, &image, specialization_.tape->sampling};
    Batch batch{reinterpret_cast<uint8_t*>(registers), reinterpret_cast<const uint8_t*>(&access.descriptor), 4, &tables,
                0};
    const Stage stage{imageStage(op)};
    stage.run(&stage, batch);
    for (uint32_t i = 0; i < 4; ++i) channels[i] = Term::ofBits(registers[Offset + i].bits[0]);
}

bool SamplePlanner::liesSquare(Term u, Term v) const {
    return algebra_.isAffine(u) && algebra_.isAffine(v) && !(u.isConstant() && v.isConstant()) &&
           !(algebra_.nodeOf(u).axes & kAlongY) && !(algebra_.nodeOf(v).axes & kAlongX);
}

// Fetching at an affine position that was made an integer is sampling the nearest texel, while all lies inside.
bool SamplePlanner::planFetchedRows(const ResidualAccess& access, const Term* operands, uint32_t wanted,
                                    Term (&channels)[4]) {
    if (!algebra_.mayInspect() || !operands[Level].hasBits(0) || !operands[Coordinate + 2].hasBits(0)) return false;
    const Texture& texture = *access.descriptor.texture;
    ResidualRowSample sample{texture.levels, &kFetching, false};
    for (uint32_t axis = 0; axis < 2; ++axis) {
        if (!operands[Coordinate + axis].isPlain()) return false;
        const ResidualNode* node = &algebra_.nodeOf(operands[Coordinate + axis]);
        auto offset = float(access.offsets[axis]);
        if (node->op == Op::IntAdd && residual_.nodes[node->operands[1]].op == Op::Constant) {
            offset += float(int32_t(residual_.nodes[node->operands[1]].immediate));
            node = &residual_.nodes[node->operands[0]];
        }
        if (node->op != Op::FloatToSigned || !residual_.nodes[node->operands[0]].axes) return false;
        const Affine position = algebra_.inspect(Term::ofNode(node->operands[0]));
        const auto size = float(axis ? texture.levels[0].height : texture.levels[0].width);
        if (!(position.lowestIn(specialization_.pixels) >= std::max(0.0F, -offset) &&
              position.highestIn(specialization_.pixels) + offset < size)) {
            return false;
        }
        sample.coordinates[axis] = {node->operands[0], 1, offset};
    }
    if (!liesSquare(sample.coordinates[0], sample.coordinates[1])) return false;
    addRowSample(texture, sample, wanted, channels);
    return true;
}

bool SamplePlanner::planSampledRows(const ResidualAccess& access, const Term* operands, uint32_t wanted,
                                    Term (&channels)[4]) {
    const Texture& texture = *access.descriptor.texture;
    const Sampler& sampler = *access.descriptor.sampler;
    Levels levels;
    if (!access.mode.isPlain2D || access.mode.gatherComponent >= 0 || access.operands[Reference] ||
        !liesSquare(operands[Coordinate], operands[Coordinate + 1]) || !chooseLevels(access, operands, levels)) {
        return false;
    }
    const auto sampleLevel = [&](uint32_t index, Term(&results)[4]) {
        ResidualRowSample sample{texture.levels + index, &sampler, levels.isLinear};
        for (uint32_t axis = 0; axis < 2; ++axis) {
            const uint32_t size = sampler.unnormalizedCoordinates ? 1
                                  : axis                          ? sample.level->height
                                                                  : sample.level->width;
            sample.coordinates[axis] =
                algebra_.sum(float(size), operands[Coordinate + axis], 1, Term::ofNumber(float(access.offsets[axis])));
        }
        addRowSample(texture, sample, wanted, results);
    };
    sampleLevel(levels.first, channels);
    if (levels.share == 0) return true;
    Term coarser[4]{};
    sampleLevel(levels.first + 1, coarser);
    for (uint32_t i = 0; i < 4; ++i) {
        if (!channels[i].isConstant())
            channels[i] = algebra_.sum(1 - levels.share, channels[i], levels.share, coarser[i]);
    }
    return true;
}

// Vulkan, "Level-of-Detail Operation". Over an affine primitive the level is one number.
bool SamplePlanner::chooseLevels(const ResidualAccess& access, const Term* operands, Levels& levels) {
    const Texture& texture = *access.descriptor.texture;
    const Sampler& sampler = *access.descriptor.sampler;
    levels.isLinear = sampler.magFilter == VK_FILTER_LINEAR;
    if (!levelMatters(texture, sampler)) return true;
    const auto source = LevelSource(access.mode.levelSource);
    if (source == LevelSource::Gradients || !operands[Level].isConstant()) return false;

    float level = operands[Level].offset, bias = 0;
    if (source == LevelSource::Implicit) {
        const float across = std::fabs(algebra_.inspect(operands[Coordinate]).perX) * float(texture.levels[0].width);
        const float down = std::fabs(algebra_.inspect(operands[Coordinate + 1]).perY) * float(texture.levels[0].height);
        const float longer = std::max(across, down), shorter = std::max(std::min(across, down), 1.0F);
        if (sampler.maxAnisotropy > 1 && longer > shorter * (1 + kIgnoredAnisotropy)) return false;
        const ScalarFunction log2 = specialization_.tape->arithmetic->scalar(Op::Log2);
        bias = std::exchange(level, Term::ofBits(log2(Term::ofNumber(longer).bits(), 0, 0)).offset);
    }
    // In steps of 1/256, so that a rounding error does not bring in a second level.
    level += std::clamp(bias + sampler.lodBias, -kMaxLodBias, kMaxLodBias);
    level = std::min(std::max(sampler.minLod, std::floor(level * 256 + 0.5F) / 256), sampler.maxLod);
    if (!(level > 0)) return true;

    levels.isLinear = sampler.minFilter == VK_FILTER_LINEAR;
    level = std::min(level, float(texture.levelCount - 1));
    if (sampler.mipmapMode == VK_SAMPLER_MIPMAP_MODE_NEAREST) level = -std::floor(0.5F - level);
    levels.first = uint32_t(level);
    levels.share = level - float(levels.first);
    return true;
}

void SamplePlanner::addRowSample(const Texture& texture, const ResidualRowSample& sample, uint32_t wanted,
                                 Term (&channels)[4]) {
    const uint32_t index = residual_.rowSamples.add(sample);
    residual_.rowSamples[index].node = algebra_.add({.op = Op::RowSample, .immediate = index});
    const Format& format = formatOf(sample.level->format);
    const VkComponentSwizzle sources[4]{texture.swizzle.r, texture.swizzle.g, texture.swizzle.b, texture.swizzle.a};
    for (uint32_t i = 0; i < 4; ++i) {
        const int channel = int(sources[i]) - VK_COMPONENT_SWIZZLE_R;
        if (channel >= 0 && format.bits[channel] && (wanted >> i & 1)) {
            channels[i] = Term::ofNode(channelOf(index, format.shift[channel] / 8));
        } else {
            channels[i] = Term::ofNumber(sources[i] == VK_COMPONENT_SWIZZLE_ONE || channel == 3 ? 1 : 0);
        }
    }
}

NodeIndex SamplePlanner::channelOf(uint32_t rowSample, uint32_t byte) {
    ResidualRowSample& sample = residual_.rowSamples[rowSample];
    NodeIndex& channel = sample.channels[byte];
    if (!channel) {
        channel =
            algebra_.add({.op = Op::Channel, .isUnit = !sample.parts[0], .operands = {sample.node}, .immediate = byte});
    }
    return channel;
}

// False unless it is one to one.
bool SamplePlanner::findTaps(ResidualRowSample& sample) {
    if (sample.tapCount) return true;
    RowSampler aimed(*sample.level, *sample.sampler, sample.isLinear);
    if (!aimed.aim(algebra_.inspect(sample.coordinates[0]), algebra_.inspect(sample.coordinates[1]),
                   specialization_.pixels) ||
        !aimed.isOneToOne) {
        return false;
    }
    sample.rowStep = aimed.rowStep;
    sample.reach = {aimed.origin[0], aimed.origin[1], aimed.origin[0] + 1 + (aimed.fractions[0] != 0),
                    aimed.origin[1] + 1 + (aimed.fractions[1] != 0)};
    sample.tapCount = sample.reach.area();
    return true;
}

Term SamplePlanner::convolve(Term term) {
    const ResidualNode sum = algebra_.nodeOf(term);
    if (sum.op != Op::Linear || !sum.operands[1]) return term;
    const ResidualNode &left = residual_.nodes[sum.operands[0]], &right = residual_.nodes[sum.operands[1]];
    if (left.op != Op::Channel || right.op != Op::Channel || left.immediate != right.immediate) return term;
    const NodeIndex parts[2]{left.operands[0], right.operands[0]};
    const ResidualNode &firstNode = residual_.nodes[parts[0]], &secondNode = residual_.nodes[parts[1]];
    if (firstNode.op != Op::RowSample || secondNode.op != Op::RowSample || !algebra_.mayInspect()) return term;

    ResidualRowSample &first = residual_.rowSamples[firstNode.immediate],
                      &second = residual_.rowSamples[secondNode.immediate];
    if (first.level != second.level || first.sampler != second.sampler) return term;
    if (!findTaps(first) || !findTaps(second) || first.rowStep != second.rowStep) return term;
    const float total = std::fabs(sum.weights[0]) + std::fabs(sum.weights[1]);
    ResidualRowSample merged{first.level,
                             first.sampler,
                             false,
                             {},
                             {parts[0], parts[1]},
                             {sum.weights[0] / total, sum.weights[1] / total},
                             first.reach.joinedWith(second.reach),
                             first.tapCount + second.tapCount,
                             first.rowStep};
    if (!RowSampler::canConvolve(merged.reach.width(), merged.reach.height()) || merged.tapCount > kMaxUnmergedTaps ||
        std::min<uint32_t>(merged.tapCount, merged.reach.area()) > RowSampler::kMaxTaps) {
        return term;
    }

    // The other channels of the same sum came just before this one.
    const uint32_t count = residual_.rowSamples.size();
    uint32_t index = count - std::min(count, 8U);
    for (; index < count; ++index) {
        const ResidualRowSample& known = residual_.rowSamples[index];
        if (std::equal(parts, parts + 2, known.parts) && std::equal(merged.shares, merged.shares + 2, known.shares) &&
            residual_.nodes[known.node].guard == algebra_.guard()) {
            break;
        }
    }
    if (index == count) {
        index = residual_.rowSamples.add(merged);
        residual_.rowSamples[index].node = algebra_.add({.op = Op::RowSample, .immediate = index});
    }
    return {channelOf(index, left.immediate), term.scale * total, term.offset + term.scale * sum.weights[2]};
}

}  // namespace vitrine::raster::shader
