// Random histories in which both queues draw into one image and present it, with the shortcuts on and off.
#include "tests/dice.h"
#include "tests/runtime/wsi/rig.h"

namespace wsi_test {
namespace {

using vitrine::test::Dice;
using Picture = std::vector<uint32_t>;

// The queues' halves meet within a row of tiles, so that they share signatures though they share no pixel.
constexpr uint32_t kSeam = 50;
constexpr VkRect2D kHalves[] = {{{0, 0}, {kWidth, kSeam}}, {{0, kSeam}, {kWidth, kHeight - kSeam}}};

class TwoQueues {
public:
    TwoQueues(VkPresentModeKHR mode, uint32_t seed)
        : window_(rig_, {.mode = mode, .images = mode == VK_PRESENT_MODE_FIFO_KHR ? 2u : 1u}), dice_(seed) {
        rig_.start(chain_);
        rig_.onManualClock = false;  // so that no call waits for its queue
    }

    // Both queues are kept busy, and only then is the picture looked at.
    Picture round(Picture& expected) {
        const bool shared = chain_.images.size() == 1;
        const uint32_t image = chain_.acquire();
        if (!shared || dice_.below(4) == 0) {
            chain_.draw(image, kBlack);
            MUST(vkDeviceWaitIdle(rig_.device));
            std::fill(expected.begin(), expected.end(), 0);
        }
        // Fewer presents than a shared swapchain can queue while the clock stands still.
        for (uint32_t step = 0, presents = 0; step < 12; ++step) {
            const uint32_t queue = dice_.below(2);
            if (shared && presents < 2 && dice_.below(4) == 0) {
                ++presents;
                MUST(chain_.present(image, {.stages = 0, .queue = queue}));
            } else {
                draw(image, queue, expected);
            }
        }
        MUST(vkDeviceWaitIdle(rig_.device));
        if (window_.options.mode != VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR) {
            MUST(chain_.present(image, {.stages = 0, .queue = dice_.below(2)}));
            MUST(vkDeviceWaitIdle(rig_.device));
        }
        rig_.advance(kSecond / 10);
        return rig_.picture();
    }

private:
    // Few colours and places, so that tiles often return to what they have held before.
    void draw(uint32_t image, uint32_t queue, Picture& expected) {
        const uint32_t colours[] = {kRed, kGreen, kBlack};
        const VkRect2D half = kHalves[queue];
        const Patch background{half, colours[dice_.below(3)]};
        const Patch patch{{{int32_t(dice_.below(3) * 100), half.offset.y}, {60, half.extent.height}}, kBlue};
        const bool clears = dice_.below(2);
        chain_.drawPart(image, queue, half, clears ? std::optional(background.colour) : std::nullopt, {patch});
        if (clears) paint(expected, background);
        paint(expected, patch);
    }

    static void paint(Picture& picture, const Patch& patch) {
        for (uint32_t y = 0; y < patch.area.extent.height; ++y) {
            std::fill_n(&picture[(patch.area.offset.y + y) * kWidth + patch.area.offset.x], patch.area.extent.width,
                        patch.colour & 0xffffff);
        }
    }

    Rig rig_;
    Window window_;
    Chain chain_{window_};
    Dice dice_;
};

}  // namespace

TEST_GROUP(TwoQueues){};

TEST(TwoQueues, ShortcutsNeverChangeAPixel) {
    for (const char* disabled : {"tile-skip,opaque-cover,texture-classes,texture-areas,pass-chains,damage",
                                 static_cast<const char*>(nullptr)}) {
        const ScopedSetting setting("VITRINE_DISABLE", disabled);
        for (const VkPresentModeKHR mode : {VK_PRESENT_MODE_FIFO_KHR, VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR,
                                            VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR}) {
            for (uint32_t seed = 1; seed <= 3; ++seed) {
                TwoQueues history(mode, seed);
                Picture expected(size_t{kWidth} * kHeight);
                for (int round = 0; round < 15; ++round) CHECK(history.round(expected) == expected);
            }
        }
    }
}

}  // namespace wsi_test
