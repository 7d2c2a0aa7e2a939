#include "tests/raster/image/reference.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "raster/image/etc2.h"

namespace vitrine::raster::reference {
namespace {

uint32_t fieldOf(const uint8_t* texel, int shift, int bits) {
    uint64_t window = 0;
    for (int byte = (shift + bits - 1) / 8; byte >= shift / 8; --byte) window = window << 8 | texel[byte];
    return uint32_t(window >> (shift % 8) & ((uint64_t(1) << bits) - 1));
}

double largestOf(int bits) { return double((uint64_t(1) << bits) - 1); }
int mantissaBitsOf(int bits) { return bits == 32 ? 23 : bits == 16 ? 10 : bits - 5; }

double floatOf(uint32_t field, int bits) {
    if (bits == 32) return __builtin_bit_cast(float, field);
    const int mantissaBits = mantissaBitsOf(bits);
    const int exponent = int(field >> mantissaBits & 31);
    const double fraction = std::ldexp(field & ((1U << mantissaBits) - 1), -mantissaBits);
    double magnitude = exponent ? std::ldexp(1 + fraction, exponent - 15) : std::ldexp(fraction, -14);
    if (exponent == 31) magnitude = fraction != 0 ? NAN : INFINITY;
    return field & 0x8000 ? -magnitude : magnitude;
}

double linearToSrgb(double value) {
    return value <= 0.0031308 ? value * 12.92 : 1.055 * std::pow(value, 1 / 2.4) - 0.055;
}

// How many of the channel's steps lie between two values.
double stepsBetween(const Format& format, int channel, double a, double b) {
    const int bits = format.bits[channel];
    if (a == b) return 0;
    if (format.numeric == Numeric::Srgb && channel < 3) return std::abs(linearToSrgb(a) - linearToSrgb(b)) * 255;
    if (format.numeric == Numeric::Float) {
        return std::abs(a - b) / std::ldexp(std::max(std::abs(b), bits == 32 ? 4 : 0x1p-6), -mantissaBitsOf(bits));
    }
    if (format.isInteger()) return std::abs(a - b);
    // A float's own precision limits 24-bit depth.
    return std::abs(a - b) * largestOf(std::min(format.numeric == Numeric::Snorm ? bits - 1 : bits, 22));
}

// Leaves floats between 1/2 and 2, or depths between 1/2 and 1.
void tameFloats(const Format& format, uint8_t* texel) {
    const auto set = [&](int shift, int bits, uint32_t value) {
        for (int bit = shift; bit < shift + bits; ++bit, value >>= 1) {
            texel[bit / 8] = uint8_t((texel[bit / 8] & ~(1U << bit % 8)) | (value & 1) << bit % 8);
        }
    };
    if (format.numeric == Numeric::SharedExponent) return set(28, 4, 7);
    for (int channel = 0; channel < 4 && format.bits[channel]; ++channel) {
        const int bits = format.bits[channel], exponent = format.shift[channel] + mantissaBitsOf(bits);
        if (format.aspects == VK_IMAGE_ASPECT_DEPTH_BIT) set(exponent, 9, 126);
        set(exponent + 1, bits == 32 ? 7 : 4, bits == 32 ? 63 : 7);
    }
}

}  // namespace

std::vector<VkFormat> formatsWith(VkFormatFeatureFlags features) {
    std::vector<VkFormat> formats;
    for (int index = 0; index <= VK_FORMAT_ASTC_12x12_SRGB_BLOCK; ++index) {
        const auto format = VkFormat(index);
        const VkFormatProperties properties = formatProperties(format);
        const bool hasAll = ((properties.optimalTilingFeatures | properties.bufferFeatures) & features) == features;
        if (hasAll && aspectFormat(format, VK_IMAGE_ASPECT_DEPTH_BIT) == format) formats.push_back(format);
    }
    return formats;
}

double srgbToLinear(double value) { return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4); }

Value decode(const Format& format, const uint8_t* texel) {
    Value value{0, 0, 0, 1};
    for (int channel = 0; channel < 4 && format.bits[channel]; ++channel) {
        const int bits = format.bits[channel];
        const uint32_t field = fieldOf(texel, format.shift[channel], bits);
        const double withSign = field >> (bits - 1) ? field - largestOf(bits) - 1 : field;
        const double unorm = field / largestOf(bits);
        double& result = value[channel];
        switch (format.numeric) {
            case Numeric::Unorm: result = unorm; break;
            case Numeric::Snorm: result = std::max(withSign / largestOf(bits - 1), -1.0); break;
            case Numeric::Uscaled:
            case Numeric::Uint: result = field; break;
            case Numeric::Sscaled:
            case Numeric::Sint: result = withSign; break;
            case Numeric::Float: result = floatOf(field, bits); break;
            case Numeric::Srgb: result = channel == 3 ? unorm : srgbToLinear(unorm); break;
            case Numeric::SharedExponent: result = std::ldexp(field, int(fieldOf(texel, 27, 5)) - 24); break;
        }
    }
    return value;
}

Value texelAt(const Pixmap& pixmap, int x, int y, int slice, int sample) {
    const Format& format = formatOf(pixmap.format);
    if (!format.isCompressed()) return decode(format, pixmap.texel(x, y, slice, sample));
    const uint32_t word = decodeEtc2(format, pixmap.texel(x / 4, y / 4, slice), x % 4, y % 4);
    return decode(format, reinterpret_cast<const uint8_t*>(&word));
}

double heldTo(const Format& format, int channel, double value) {
    const int bits = std::max<int>(format.bits[channel], 1);
    switch (format.numeric) {
        case Numeric::Float: return bits < 16 ? std::max(value, 0.0) : value;
        case Numeric::Snorm: return std::clamp(value, -1.0, 1.0);
        case Numeric::Uint: return std::min(value, largestOf(bits));
        case Numeric::Sint: return std::clamp(value, -largestOf(bits - 1) - 1, largestOf(bits - 1));
        default: return std::clamp(value, 0.0, 1.0);
    }
}

bool holds(const Format& format, const uint8_t* texel, const Value& expected, double steps) {
    const Value stored = decode(format, texel);
    if (format.isInteger()) steps = 0;
    for (int channel = 0; channel < 4 && format.bits[channel]; ++channel) {
        const double wanted = heldTo(format, channel, expected[channel]);
        if (!(stepsBetween(format, channel, stored[channel], wanted) <= steps)) return false;
    }
    return true;
}

double laneOf(const Format& format, const Register& source, uint32_t lane) {
    if (format.numeric == Numeric::Uint) return source.u[lane];
    return format.numeric == Numeric::Sint ? double(source.i[lane]) : double(source.f[lane]);
}

void randomise(Dice& dice, const Format& format, Register& target) {
    for (uint32_t lane = 0; lane < kBatchLanes; ++lane) {
        if (format.isInteger()) {
            target.i[lane] = int32_t(dice.bits()) >> dice.between(0, 31);
        } else {
            target.f[lane] = dice.real(format.numeric == Numeric::Snorm ? -1.2F : -0.2F, 1.2F);
        }
    }
}

std::string describe(Isa isa, VkFormat format, int round) {
    return std::string(nameOf(isa)) + ", format " + std::to_string(format) + ", round " + std::to_string(round);
}

Image::Image(const ImageLayout& layout, Dice& dice) : layout_(layout), bytes_(layout.size() + kReadSlack) {
    for (size_t offset = 0; offset < bytes_.size(); offset += 4) {
        const uint32_t word = dice.bits();
        std::memcpy(bytes_.data() + offset, &word, 4);
    }
    const Format& format = formatOf(layout.format);
    const bool hasFloats = format.numeric == Numeric::Float || format.numeric == Numeric::SharedExponent;
    if (!hasFloats || (format.aspects & VK_IMAGE_ASPECT_STENCIL_BIT)) return;
    for (size_t offset = 0; offset < layout.size(); offset += format.bytes) tameFloats(format, &bytes_[offset]);
}

Pixmap Image::pixmap(uint32_t level) {
    Pixmap pixmap = layout_.pixmap(bytes_.data(), aspects(), level);
    if (!rowsPacked_) return pixmap;
    pixmap.rowPitch = size_t(pixmap.width) * pixmap.texelBytes;
    pixmap.samplePitch = pixmap.rowPitch * pixmap.height;
    return pixmap;
}

Texture Image::texture(VkImageViewType type, const VkComponentMapping& swizzle) {
    const VkImageViewCreateInfo view{
        .viewType = type,
        .format = layout_.format,
        .components = swizzle,
        .subresourceRange = {aspects(), 0, VK_REMAINING_MIP_LEVELS, 0, VK_REMAINING_ARRAY_LAYERS}};
    return layout_.texture(bytes_.data(), view, aspects());
}

void Image::adopt(const Image& other, const uint8_t* texelInOther, uint32_t bytes) {
    std::memcpy(bytes_.data() + (texelInOther - other.bytes_.data()), texelInOther, bytes);
}

}  // namespace vitrine::raster::reference
