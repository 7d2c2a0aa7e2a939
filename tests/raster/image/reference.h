// One texel at a time, in doubles: what the image and output kernels are compared with.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "raster/base/register.h"
#include "raster/image/transfer.h"
#include "tests/dice.h"
#include "tests/raster/isas.h"

namespace vitrine::raster::reference {

using Value = std::array<double, 4>;

using test::Dice;

// Without those of both depth and stencil, whose aspects have formats of their own.
std::vector<VkFormat> formatsWith(VkFormatFeatureFlags features);

double srgbToLinear(double value);
Value decode(const Format& format, const uint8_t* texel);
Value texelAt(const Pixmap& pixmap, int x, int y, int slice = 0, int sample = 0);
// The nearest value that is not beyond a channel's range.
double heldTo(const Format& format, int channel, double value);
// Whether each channel of the texel is within `steps` of its format's steps from `expected`.
bool holds(const Format& format, const uint8_t* texel, const Value& expected, double steps);

double laneOf(const Format& format, const Register& source, uint32_t lane);
// Fills a register with values for a channel, a little beyond its range.
void randomise(Dice& dice, const Format& format, Register& target);

std::string describe(Isa isa, VkFormat format, int round);

// An image in memory of its own, full of random finite texels.
class Image {
public:
    Image(const ImageLayout& layout, Dice& dice);
    Image(VkFormat format, uint32_t width, uint32_t height, Dice& dice, uint32_t samples = 1)
        : Image({format, VK_IMAGE_TYPE_2D, {width, height, 1}, 1, 1, samples}, dice) {}

    const ImageLayout& layout() const { return layout_; }
    const std::vector<uint8_t>& bytes() const { return bytes_; }
    VkImageAspectFlags aspects() const { return formatOf(layout_.format).aspects; }
    BoundImage bound() { return {layout_, bytes_.data()}; }
    // From now on `pixmap` has no padding between its rows.
    void packRows() { rowsPacked_ = true; }
    Pixmap pixmap(uint32_t level = 0);
    Texture texture(VkImageViewType type, const VkComponentMapping& swizzle = {});
    // Takes over one texel from an image of the same layout, so that what remains can be compared whole.
    void adopt(const Image& other, const uint8_t* texelInOther, uint32_t bytes);

private:
    ImageLayout layout_;
    std::vector<uint8_t> bytes_;
    bool rowsPacked_ = false;
};

}  // namespace vitrine::raster::reference
