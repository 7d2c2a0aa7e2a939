// Compiled once for each instruction set: its vector operations against scalar arithmetic.
#include <algorithm>
#include <cmath>

#include "raster/draw/small_triangle.h"
#include "raster/sample/linear_texels.h"
#include "raster/simd/simd.h"
#include "tests/dice.h"
#include "tests/raster/vector_checks.h"

namespace vitrine::raster::VITRINE_ISA {

const char* firstWrongByteOperation() {
    for (int a = 0; a < 256; ++a) {
        for (int first = 0; first < 256; first += 4 * kLanes) {
            U8 repeated{}, others{}, weights{};
            for (int i = 0; i < 4 * kLanes; ++i) {
                repeated[i] = a;
                others[i] = first + i;
                weights[i] = a * 7 + first + i * 11;
            }
            const auto x = as<Pixels>(repeated), y = as<Pixels>(others);
            const U8 halves = as<U8>(as<Pixels>(weights) >> 1 & 0x7f7f7f7fU) + (weights & 1);
            const U8 products = as<U8>(multiply(x, y)), sums = as<U8>(addSaturated(x, y));
            const U8 mixed = as<U8>(mix(x, y, as<Pixels>(weights))),
                     filtered = as<U8>(filter(x, y, as<Pixels>(halves)));
            const U8 shuffled = as<U8>(Shuffle(0x01800002)(y)), spread = as<U8>(spreadByte<3>(y));
            const int share = 1 + (a * 5 + first) % 255;
            const U8 mixedWithConstant = as<U8>(ConstantMix(x, splat(share * 0x01010101U))(y));
            for (int i = 0; i < 4 * kLanes; ++i) {
                const int b = others[i], pixel = first + i / 4 * 4, order[]{pixel + 2, pixel, 0, pixel + 1};
                if (products[i] != std::lround(a * b / 255.0)) return "multiply";
                if (sums[i] != std::min(a + b, 255)) return "addSaturated";
                if (mixed[i] != std::lround(a + (b - a) * weights[i] / 255.0)) return "mix";
                if (filtered[i] != std::lround(a + (b - a) * halves[i] / 128.0)) return "filter";
                if (mixedWithConstant[i] != std::lround(b + (a - b) * share / 256.0)) return "ConstantMix";
                if (shuffled[i] != order[i % 4]) return "Shuffle";
                if (spread[i] != pixel + 3) return "spreadByte";
            }
        }
    }
    return "";
}

const char* firstWrongFloatOperation() {
    for (const float value : {0.0F, 0.25F, 0.5F, 0.49999997F, 1.0F, 1.5F, 2.5F, 9.0F, 1234.567F, 8388607.5F, 1e9F}) {
        for (const float x : {value, -value}) {
            if (floor(splat(x))[1] != std::floor(x)) return "floor";
            if (roundToInt(splat(x))[1] != std::lrint(x)) return "roundToInt";
            if (truncateToInt(splat(x))[1] != int32_t(x)) return "truncateToInt";
            if (x != 0 && !(std::abs(reciprocal(splat(x))[1] * double(x) - 1) < 3e-7)) return "reciprocal";
        }
        if (!(std::abs(sqrt(splat(value))[1] - std::sqrt(double(value))) <= 2e-7 * std::sqrt(value))) return "sqrt";
    }
    if (clamp(splat(NAN), 2.0F, 3.0F)[1] != 2) return "clamp";
    const F32 lanes = toFloat(laneIndex());
    for (int lane = 0; lane < kLanes; ++lane) {
        if (swapColumns(lanes)[lane] != float(lane ^ 1) || swapRows(lanes)[lane] != float(lane ^ 2)) return "swap";
        if (!any(laneIndex() == lane) || any(laneIndex() < 0)) return "any";
    }
    return "";
}

int firstSrgbCodeThatChanges() {
    for (int code = 0; code < 256; ++code) {
        const I16 narrowed = narrowLinear(decodeSrgb(splatShort(int16_t(code * 128))));
        if (kSrgb.fromLinear12[narrowed[0]] != code || narrowed[3] != code) return code;
    }
    return -1;
}

// Corners on a coarse grid put many centres exactly on edges.
int smallTrianglesWithWrongSpans() {
    vitrine::test::Dice dice(1);
    int wrong = 0;
    for (int round = 0; round < 3000; ++round) {
        const int grid = dice.pick({1, 32, 128}), reach = dice.pick({2, 6, 15}) * kSubpixels / grid;
        Vertex vertices[3]{};
        Rect piece{INT32_MAX, INT32_MAX, 0, 0};
        for (Vertex& vertex : vertices) {
            vertex.x = 7000 * kSubpixels + dice.between(-reach, reach) * grid;
            vertex.y = 20 * kSubpixels + dice.between(-reach, reach) * grid;
            const int32_t x = firstPixelFrom(vertex.x), y = firstPixelFrom(vertex.y);
            piece = {std::min(piece.left, x), std::min(piece.top, y), std::max(piece.right, x),
                     std::max(piece.bottom, y)};
        }
        piece.top += dice.between(0, 1);
        if (piece.empty() || doubledArea(vertices[0], vertices[1], vertices[2]) == 0) continue;
        const Primitive triangle{.corners = {vertices, vertices + 1, vertices + 2}, .shape = Shape::Triangle};
        Spans expected, actual;
        findSpans(triangle, piece, {}, expected);
        wrong += !findSmallSpans(triangle, piece, actual) ||
                 !std::equal(actual.left, actual.left + piece.height(), expected.left) ||
                 !std::equal(actual.right, actual.right + piece.height(), expected.right);
    }
    return wrong;
}

}  // namespace vitrine::raster::VITRINE_ISA
