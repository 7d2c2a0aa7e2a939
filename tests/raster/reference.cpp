#include "tests/raster/reference.h"

#include <algorithm>
#include <cmath>

namespace vitrine::raster::test {
namespace {

double toLinear(double value) { return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4); }

Colour decode(VkFormat name, uint32_t texel) {
    const Format& format = formatOf(name);
    Colour colour{0, 0, 0, 1};
    for (int channel = 0; channel < 4; ++channel) {
        const uint32_t largest = (1U << format.bits[channel]) - 1;
        if (largest) colour[channel] = double(texel >> format.shift[channel] & largest) / largest;
        if (format.numeric == Numeric::Srgb && channel < 3) colour[channel] = toLinear(colour[channel]);
    }
    return colour;
}

int wrap(int texel, int size, VkSamplerAddressMode mode) {
    if (mode == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE) return std::clamp(texel, 0, size - 1);
    if (mode == VK_SAMPLER_ADDRESS_MODE_REPEAT) return (texel % size + size) % size;
    const int folded = (texel % (2 * size) + 2 * size) % (2 * size);
    return folded < size ? folded : 2 * size - 1 - folded;
}

// At a position in texels.
Colour sampleAt(const Shapes& shapes, double x, double y) {
    const Picture& picture = *shapes.picture;
    const int width = picture.area().right, height = picture.area().bottom;
    const bool linear = shapes.sampler.magFilter == VK_FILTER_LINEAR;
    x -= linear ? 0.5 : 0;
    y -= linear ? 0.5 : 0;
    const int left = int(std::floor(x)), top = int(std::floor(y));
    const double across = linear ? x - left : 0, down = linear ? y - top : 0;

    // In the order of VkComponentSwizzle.
    double sources[7]{0, 0, 1};
    for (int tap = 0; tap < (linear ? 4 : 1); ++tap) {
        const Colour texel =
            decode(picture.pixmap().format, picture.at(wrap(left + tap % 2, width, shapes.sampler.addressMode[0]),
                                                       wrap(top + tap / 2, height, shapes.sampler.addressMode[1])));
        const double weight = (tap % 2 ? across : 1 - across) * (tap / 2 ? down : 1 - down);
        for (int channel = 0; channel < 4; ++channel) sources[3 + channel] += weight * texel[channel];
    }
    const VkComponentMapping& swizzle = picture.texture.swizzle;
    return {sources[swizzle.r], sources[swizzle.g], sources[swizzle.b], sources[swizzle.a]};
}

// One colour, or near a texel's edge each of those that a nearest filter may choose.
std::vector<Colour> sample(const Shapes& shapes, double u, double v) {
    if (shapes.shader == Shader::Tinted) return {{1, 1, 1, 1}};
    const double x = u * shapes.picture->area().right, y = v * shapes.picture->area().bottom;
    if (shapes.sampler.magFilter == VK_FILTER_LINEAR) return {sampleAt(shapes, x, y)};
    constexpr double kReach = 0.02;
    std::vector<Colour> texels;
    for (double row = std::floor(y - kReach); row <= y + kReach; ++row) {
        for (double column = std::floor(x - kReach); column <= x + kReach; ++column) {
            texels.push_back(sampleAt(shapes, column, row));
        }
    }
    return texels;
}

double factorOf(VkBlendFactor factor, double alpha) {
    if (factor == VK_BLEND_FACTOR_SRC_ALPHA) return alpha;
    return factor == VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA ? 1 - alpha : factor == VK_BLEND_FACTOR_ONE;
}

std::string textOf(const Colour& colour) {
    std::string text;
    for (const double channel : colour) text += (text.empty() ? "" : " ") + std::to_string(channel * 255);
    return text;
}

Colour blended(const VkPipelineColorBlendAttachmentState& blend, const Colour& source, Colour target) {
    for (int channel = 0; channel < 4; ++channel) {
        if (!(blend.colorWriteMask >> channel & 1)) continue;
        const double own = factorOf(channel < 3 ? blend.srcColorBlendFactor : blend.srcAlphaBlendFactor, source[3]);
        const double below = factorOf(channel < 3 ? blend.dstColorBlendFactor : blend.dstAlphaBlendFactor, source[3]);
        target[channel] =
            blend.blendEnable ? std::min(source[channel] * own + target[channel] * below, 1.0) : source[channel];
    }
    return target;
}

}  // namespace

bool covers(const int64_t (&x)[3], const int64_t (&y)[3], int64_t sampleX, int64_t sampleY) {
    const int64_t area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
    const int64_t turn = area > 0 ? 1 : -1;
    for (int i = 0; i < 3; ++i) {
        const int64_t dx = turn * (x[(i + 1) % 3] - x[i]), dy = turn * (y[(i + 1) % 3] - y[i]);
        const int64_t side = dx * (sampleY - y[i]) - dy * (sampleX - x[i]);
        const bool topOrLeft = dy < 0 || (dy == 0 && dx > 0);
        if (side < 0 || (side == 0 && !topOrLeft)) return false;
    }
    return area != 0;
}

ReferencePicture::ReferencePicture(const Picture& start, double depth) : start_(start), startDepth_(depth) {
    before_.reserve(size_t(start.area().right) * start.area().bottom);
    for (int y = 0; y < start.area().bottom; ++y) {
        for (int x = 0; x < start.area().right; ++x) before_.push_back(start.at(x, y));
    }
    pixels_.resize(before_.size());
}

void ReferencePicture::draw(const Shapes& shapes) {
    for (size_t i = 0; i < shapes.corners.size(); i += 3) drawTriangle(shapes, &shapes.corners[i]);
}

void ReferencePicture::drawTriangle(const Shapes& shapes, const Corner* corners) {
    int64_t x[3], y[3];
    Rect bounds{INT32_MAX, INT32_MAX, 0, 0};
    for (int i = 0; i < 3; ++i) {
        x[i] = std::llround(corners[i].x * 256);
        y[i] = std::llround(corners[i].y * 256);
        bounds = {std::min(bounds.left, int(corners[i].x)), std::min(bounds.top, int(corners[i].y)),
                  std::max(bounds.right, int(corners[i].x) + 1), std::max(bounds.bottom, int(corners[i].y) + 1)};
    }
    bounds = bounds.clippedTo(start_.area()).clippedTo(Rect::of(shapes.scissor));
    for (int row = bounds.top; row < bounds.bottom; ++row) {
        for (int column = bounds.left; column < bounds.right; ++column) {
            const int64_t centreX = column * 256 + 128, centreY = row * 256 + 128;
            if (!covers(x, y, centreX, centreY)) continue;
            double weights[3];
            for (int i = 0; i < 3; ++i) {
                const int a = (i + 1) % 3, b = (i + 2) % 3;
                weights[i] =
                    std::abs(double((x[a] - centreX) * (y[b] - centreY) - (x[b] - centreX) * (y[a] - centreY)));
            }
            const size_t index = size_t(row) * start_.area().right + column;
            if (pixels_[index].empty())
                pixels_[index] = {{decode(start_.pixmap().format, before_[index]), startDepth_}};
            shade(shapes, corners, weights, pixels_[index]);
        }
    }
}

void ReferencePicture::shade(const Shapes& shapes, const Corner* corners, const double (&weights)[3], Pixel& pixel) {
    double depth = 0, u = 0, v = 0, sum = 0;
    Colour source{};
    for (int i = 0; i < 3; ++i) sum += weights[i] / corners[i].w;
    for (int i = 0; i < 3; ++i) {
        const double share = weights[i] / corners[i].w / sum;
        depth += weights[i] / (weights[0] + weights[1] + weights[2]) * corners[i].depth;
        u += share * corners[i].u;
        v += share * corners[i].v;
        for (int channel = 0; channel < 4; ++channel) source[channel] += share * corners[i].tint[channel];
    }

    const DepthStencilState& state = shapes.depthStencil;
    Pixel outcomes;
    for (const Outcome& before : pixel) {
        const bool tooCloseToCall = std::abs(depth - before.depth) < 1e-4;
        // The three bits of a VkCompareOp are less, equal and greater.
        const int relations = tooCloseToCall ? 7 : depth < before.depth ? VK_COMPARE_OP_LESS : VK_COMPARE_OP_GREATER;
        if (state.depthTest && (relations & ~state.depthCompare)) outcomes.push_back(before);
        if (state.depthTest && !(relations & state.depthCompare)) continue;
        for (Colour texel : sample(shapes, u, v)) {
            for (int channel = 3; channel >= 0; --channel) {
                texel[channel] *=
                    source[channel] * (shapes.shader == Shader::Premultiplying && channel < 3 ? texel[3] : 1);
            }
            constexpr double kRounding = 2.5 / 255;
            const bool cutsOut = shapes.shader == Shader::CutOut;
            if (cutsOut && texel[3] < kCutOutAlpha + kRounding) outcomes.push_back(before);
            if (cutsOut && texel[3] < kCutOutAlpha - kRounding) continue;
            outcomes.push_back({blended(shapes.blend, texel, before.colour),
                                state.depthTest && state.depthWrite ? depth : before.depth, before.layers + 1});
        }
    }
    pixel = std::move(outcomes);
}

bool ReferencePicture::Outcome::explains(const Colour& actual, const Format& format) const {
    for (int channel = 0; channel < 4 && format.bits[channel]; ++channel) {
        // Two filter steps, the tint and the blend each round; an sRGB step near white is 2.3 linear ones.
        const double step = (format.numeric == Numeric::Srgb ? 2.3 : 1) / ((1 << format.bits[channel]) - 1);
        if (std::abs(actual[channel] - colour[channel]) > layers * (3.5 / 255 + step / 2)) return false;
    }
    return true;
}

std::string ReferencePicture::differenceFrom(const Picture& actual) const {
    const Format& format = formatOf(actual.pixmap().format);
    const int width = actual.area().right;
    for (size_t i = 0; i < pixels_.size(); ++i) {
        const Pixel& pixel = pixels_[i];
        const uint32_t texel = actual.at(int(i) % width, int(i) / width);
        if (pixel.empty() && texel == before_[i]) continue;
        const auto where = [&] { return " at " + std::to_string(i % width) + ", " + std::to_string(i / width); };
        if (pixel.empty()) return "a pixel that nothing covers changed" + where();
        const Colour colour = decode(actual.pixmap().format, texel);
        const auto explains = [&](const Outcome& outcome) { return outcome.explains(colour, format); };
        if (std::any_of(pixel.begin(), pixel.end(), explains)) continue;
        return textOf(colour) + ", not " + textOf(pixel[0].colour) + where();
    }
    return {};
}

}  // namespace vitrine::raster::test
