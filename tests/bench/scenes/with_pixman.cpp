// The 2D scenes drawn with pixman, on its fast paths: what a kiosk without Vulkan would use.
#include <pixman.h>

#include "harness.h"

class PixmanRenderer {
public:
    explicit PixmanRenderer(const Options& o) : options_(o) {
        if (o.format != "bgra" || o.choices.any()) fail("pixman is measured only in bgra, with no choice added");
        for (auto& t : targets_)
            t = pixman_image_create_bits(PIXMAN_x8r8g8b8, options_.width, options_.height, nullptr, 0);
        for (unsigned i = 0; i < 2; ++i) {
            const Picture p = photo(options_, i);
            photos_[i] = pixman_image_create_bits(PIXMAN_x8r8g8b8, p.width, p.height, nullptr, 0);
            uint32_t* out = pixman_image_get_data(photos_[i]);
            for (Colour c : p.texels) *out++ = 0xff000000u | c.r << 16 | c.g << 8 | c.b;
        }
        glyphs_ = pixman_image_create_bits(PIXMAN_a8, kAtlas, kAtlas, nullptr, 0);
        auto* out = reinterpret_cast<uint8_t*>(pixman_image_get_data(glyphs_));
        for (Colour c : glyphs(options_).texels) *out++ = c.a;
    }

    void draw(const Frame& f, int n) {
        pixman_image_t* target = targets_[n % kTargets];
        if (f.mesh) fail("pixman cannot draw this scene");
        if (f.quads.empty() || f.quads[0].blend)
            pixman_fill(pixman_image_get_data(target), options_.width, 32, 0, 0, options_.width, options_.height,
                        f.clear.r << 16 | f.clear.g << 8 | f.clear.b);
        for (const Quad& q : f.quads) drawQuad(target, q);
    }

    const uint8_t* pixels(int target) { return reinterpret_cast<uint8_t*>(pixman_image_get_data(targets_[target])); }
    size_t ownBytes() const {
        return (size_t(options_.width) * options_.height * kTargets +
                size_t(options_.width + kMargin) * (options_.height + kMargin) * 2) *
               4;
    }

private:
    pixman_image_t* paint(Colour c) {
        if (paint_ && !std::memcmp(&c, &paintColour_, sizeof c)) return paint_;
        if (paint_) pixman_image_unref(paint_);
        auto premultiply = [&](uint8_t v) { return uint16_t((v * c.a + 127) / 255 * 257); };
        const pixman_color_t colour{premultiply(c.r), premultiply(c.g), premultiply(c.b), uint16_t(c.a * 257)};
        paintColour_ = c;
        return paint_ = pixman_image_create_solid_fill(&colour);
    }

    void drawQuad(pixman_image_t* target, const Quad& q) {
        auto composite = [&](pixman_image_t* source, pixman_image_t* mask, int x, int y) {
            pixman_image_composite32(q.blend ? PIXMAN_OP_OVER : PIXMAN_OP_SRC, source, mask, target, x, y, x, y, q.to.x,
                                     q.to.y, q.to.w, q.to.h);
        };
        if (q.angle != 0) return drawTurned(target, q);
        if (q.source >= Source::Rounded) fail("pixman cannot draw this scene");
        if (q.source == Source::Solid) return composite(paint(q.tint), nullptr, 0, 0);
        if (q.source == Source::Glyphs) return composite(paint(q.tint), glyphs_, q.from.x, q.from.y);
        pixman_image_t* source = photos_[int(q.source)];
        const bool scaled = q.from.w != q.to.w;
        const pixman_transform_t transform{
            {{pixman_double_to_fixed(q.from.w / q.to.w), 0, pixman_double_to_fixed(q.from.x)},
             {0, pixman_double_to_fixed(q.from.h / q.to.h), pixman_double_to_fixed(q.from.y)},
             {0, 0, pixman_fixed_1}}};
        pixman_image_set_transform(source, scaled ? &transform : nullptr);
        pixman_image_set_filter(source, scaled ? PIXMAN_FILTER_BILINEAR : PIXMAN_FILTER_NEAREST, nullptr, 0);
        composite(source, q.blend ? paint(q.tint) : nullptr, scaled ? 0 : q.from.x, scaled ? 0 : q.from.y);
    }

    void drawTurned(pixman_image_t* target, const Quad& q) {
        pixman_image_t* whole = photos_[int(q.source)];
        const int stride = pixman_image_get_stride(whole);
        uint32_t* corner = pixman_image_get_data(whole) + int(q.from.y) * stride / 4 + int(q.from.x);
        pixman_image_t* part = pixman_image_create_bits(PIXMAN_a8r8g8b8, q.from.w, q.from.h, corner, stride);
        const double c = std::cos(q.angle), s = std::sin(q.angle), half = q.to.w / 2;
        const double reach = half * (std::abs(c) + std::abs(s));
        const pixman_f_transform turn{{{c, s, half - reach * (c + s)}, {-s, c, half - reach * (c - s)}, {0, 0, 1}}};
        pixman_transform_t transform;
        pixman_transform_from_pixman_f_transform(&transform, &turn);
        pixman_image_set_transform(part, &transform);
        pixman_image_set_filter(part, PIXMAN_FILTER_BILINEAR, nullptr, 0);
        pixman_image_composite32(PIXMAN_OP_OVER, part, paint(q.tint), target, 0, 0, 0, 0, q.to.x + half - reach,
                                 q.to.y + half - reach, 2 * reach, 2 * reach);
        pixman_image_unref(part);
    }

    Options options_;
    pixman_image_t *targets_[kTargets], *photos_[2], *glyphs_, *paint_ = nullptr;
    Colour paintColour_{};
};

int main(int argc, char** argv) { return measure<PixmanRenderer>(parse(argc, argv)); }
