#include "raster/draw_batch.h"

#include <CppUTest/TestHarness.h>

#include "tests/raster/scene.h"

namespace vitrine::raster::test {

TEST_GROUP(DrawBatches) {
    Studio studio{{}};

    // Draws runs of the corners, one at a time and then through a batch, and gives the two pictures' agreement.
    bool joiningChangesNothing(Dice & dice, Shapes & shapes) {
        Picture expected(VK_FORMAT_B8G8R8A8_UNORM, 150, 40), actual(VK_FORMAT_B8G8R8A8_UNORM, 150, 40);
        Picture first(VK_FORMAT_R8G8B8A8_UNORM, 4, 4), second(VK_FORMAT_R8G8B8A8_UNORM, 4, 4);
        first.scribble(dice);
        second.scribble(dice);
        const uint32_t seed = dice.bits();
        const Descriptor descriptors[]{
            {&first.texture, &shapes.sampler}, {&first.texture, &shapes.sampler}, {&second.texture, &shapes.sampler}};
        for (Picture* target : {&expected, &actual}) {
            Dice choices(seed);
            const auto batch = std::make_unique<DrawBatch>();
            std::vector<Corner> vertices;
            DrawState state = studio.stateOf(shapes, target->area(), vertices);
            studio.renderer->beginPass(passOnto(*target, Load::Clear));
            for (int draw = 0; draw < 300; ++draw) {
                if (draw % 100 < 30 && choices.oneIn(4)) state.resources.sets[0] = descriptors + choices.below(3);
                if (!state.resources.sets[0]) state.resources.sets[0] = descriptors;
                if (choices.oneIn(100)) state.scissor.offset.x = choices.between(0, 20);
                const DrawRange range{choices.oneIn(2), choices.below(30), choices.oneIn(80) ? 99 : choices.below(14),
                                      choices.between(0, 20)};
                target == &actual ? batch->draw(*studio.renderer, state, range) : studio.renderer->draw(state, range);
            }
            batch->flush(*studio.renderer);
            LONGS_EQUAL(VK_SUCCESS, studio.renderer->endPass());
        }
        return expected.hasSamePixels(actual);
    }
};

TEST(DrawBatches, ChangeNoPixelInAnyTopology) {
    for (int topology = 0; topology <= VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN; ++topology) {
        Dice dice(topology);
        Shapes shapes{.shader = Shader::Textured};
        shapes.raster.topology = VkPrimitiveTopology(topology);
        shapes.raster.primitiveRestart = topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP;
        shapes.blendWith(VK_BLEND_FACTOR_SRC_ALPHA, VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA, VK_BLEND_FACTOR_ONE,
                         VK_BLEND_FACTOR_ZERO);
        for (int i = 0; i < 150; ++i) {
            shapes.corners.push_back(
                {float(i) + dice.real(-9, 9), dice.real(0, 40), 0.5F, 1, dice.real(0, 1), dice.real(0, 1)});
            shapes.indices.push_back(shapes.raster.primitiveRestart && dice.oneIn(7) ? UINT16_MAX
                                                                                     : uint16_t(i / 2 + dice.below(5)));
        }
        CHECK_TEXT(joiningChangesNothing(dice, shapes), StringFrom(topology).asCharString());
    }
}

// Two triangles become a rectangle only within one draw.
TEST(DrawBatches, JoinDrawsThatBindTheSameAgain) {
    Picture target(VK_FORMAT_B8G8R8A8_UNORM, 20, 20), texture(VK_FORMAT_R8G8B8A8_UNORM, 4, 4);
    Shapes shapes{.shader = Shader::Textured};
    shapes.addRectangle({2, 2}, {9, 9});
    const Descriptor descriptors[]{{&texture.texture, &shapes.sampler}, {&texture.texture, &shapes.sampler}};
    const auto batch = std::make_unique<DrawBatch>();
    std::vector<Corner> vertices;
    DrawState state = studio.stateOf(shapes, target.area(), vertices);
    studio.renderer->beginPass(passOnto(target, Load::Clear));
    for (uint32_t half = 0; half < 2; ++half) {
        state.resources.sets[0] = descriptors + half;
        batch->draw(*studio.renderer, state, {.first = 3 * half, .count = 3});
    }
    batch->flush(*studio.renderer);
    LONGS_EQUAL(VK_SUCCESS, studio.renderer->endPass());
    LONGS_EQUAL(1, studio.renderer->statistics().rectangles);
}

}  // namespace vitrine::raster::test
