// The pictures and the mesh that the scenes draw, made from a seed.
#pragma once
#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

#include "options.h"

struct Colour {
    uint8_t r, g, b, a;
};
struct Picture {
    int width, height;
    std::vector<Colour> texels;
};
struct MeshVertex {
    float position[3], texel[2], normal[3];
};
struct Mesh {
    std::vector<MeshVertex> vertices;
    std::vector<uint32_t> indices;
};

constexpr int kMargin = 64;  // by which a photo is larger than the screen, so that it can scroll
constexpr int kGlyphWidth = 10, kGlyphHeight = 16, kCell = 20, kAtlas = 256;

inline Picture photo(const Options& o, unsigned which) {
    Picture p{o.width + kMargin, o.height + kMargin, {}};
    std::minstd_rand noise(o.seed * 7 + which);
    const int k = 2 + int((o.seed + which) % 3);
    auto wave = [&](int v) {
        v &= 255;
        return uint8_t((v < 128 ? v : 255 - v) * 7 / 4 + noise() % 16);
    };
    for (int y = 0; y < p.height; ++y)
        for (int x = 0; x < p.width; ++x)
            p.texels.push_back({wave(x / k), wave(y / (5 - k) + 90 * int(which)), wave((x + y) / 5), 255});
    return p;
}

// White texels whose alpha looks like text: mostly clear, some solid, some partial.
// The cell at the origin is solid, for untextured quads.
inline Picture glyphs(const Options& o) {
    Picture p{kAtlas, kAtlas, {}};
    std::minstd_rand noise(o.seed);
    for (int y = 0; y < kAtlas; ++y)
        for (int x = 0; x < kAtlas; ++x) {
            const unsigned roll = noise() % 10;
            const bool solid = (x < kCell && y < kCell) || roll < 2;
            p.texels.push_back({255, 255, 255, uint8_t(solid ? 255 : roll < 5 ? noise() % 256 : 0)});
        }
    return p;
}

// An atlas of one byte a texel: distance fields of rings and bars, with the outline at one half.
inline std::vector<uint8_t> distanceFields(const Options& o) {
    std::vector<uint8_t> texels;
    for (int y = 0; y < kAtlas; ++y)
        for (int x = 0; x < kAtlas; ++x) {
            const unsigned shape = x / kCell + y / kCell * 5 + o.seed;
            const float u = x % kCell - 7.f, v = y % kCell - 10.f;
            const float ring = std::abs(std::hypot(u, v * (.6f + shape % 3 * .2f)) - 3);
            const float bar = std::hypot(u - shape % 5 + 2, std::max(std::abs(v) - 5, 0.f));
            texels.push_back(uint8_t(std::clamp(160 - 40 * (shape % 2 ? ring : std::min(ring, bar)), 0.f, 255.f)));
        }
    return texels;
}

inline Mesh torus(const Options& o) {
    const auto n = uint32_t(std::lround(std::sqrt(o.triangles / 2.0)));
    Mesh m;
    for (uint32_t i = 0; i <= n; ++i)
        for (uint32_t j = 0; j <= n; ++j) {
            const float a = 6.2831853f * i / n, b = 6.2831853f * j / n, r = 1 + .45f * std::cos(b);
            m.vertices.push_back({{r * std::cos(a), r * std::sin(a), .45f * std::sin(b)},
                                  {float(i) / n, .5f * j / n},
                                  {std::cos(b) * std::cos(a), std::cos(b) * std::sin(a), std::sin(b)}});
            const uint32_t v = i * (n + 1) + j;
            if (i < n && j < n) m.indices.insert(m.indices.end(), {v, v + n + 1, v + 1, v + 1, v + n + 1, v + n + 2});
        }
    return m;
}
