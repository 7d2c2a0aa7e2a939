// Colour bars over a grey ramp, a one-pixel border, a mark in the top left corner, and a bar that sweeps once a second.
#include <algorithm>
#include <cmath>

#include "board/common/layer.h"
#include "board/info/reports.h"

namespace vitrine::info {
namespace {

constexpr uint32_t kBars[] = {0xffffff, 0xffff00, 0x00ffff, 0x00ff00, 0xff00ff, 0xff0000, 0x0000ff, 0x000000};
constexpr int kGreySteps = 32;
constexpr uint32_t kWhite = 0xffffff;
constexpr uint32_t kOrange = 0xff8000;

struct Canvas {
    VkCommandBuffer commands;
    int width;
    int height;

    void fill(int left, int top, int right, int bottom, uint32_t rgb) const {
        if (left >= right || top >= bottom) return;
        const VkClearColorValue colour = {{(rgb >> 16) / 255.0f, (rgb >> 8 & 255) / 255.0f, (rgb & 255) / 255.0f, 1}};
        const VkClearAttachment attachment = {VK_IMAGE_ASPECT_COLOR_BIT, 0, {.color = colour}};
        const VkClearRect area = {{{left, top}, {uint32_t(right - left), uint32_t(bottom - top)}}, 0, 1};
        vkCmdClearAttachments(commands, 1, &attachment, 1, &area);
    }
};

void draw(const Canvas& canvas, double time) {
    const int width = canvas.width, height = canvas.height, barCount = std::size(kBars);
    for (int i = 0; i < barCount; ++i) {
        canvas.fill(width * i / barCount, 0, width * (i + 1) / barCount, height / 2, kBars[i]);
    }
    for (int i = 0; i < kGreySteps; ++i) {
        canvas.fill(width * i / kGreySteps, height / 2, width * (i + 1) / kGreySteps, height * 2 / 3,
                    i * 255 / (kGreySteps - 1) * 0x010101);
    }
    const int size = std::min(width, height) / 12;
    const int sweep = int(std::fmod(time, 1.0) * (width - size));
    canvas.fill(sweep, height * 2 / 3, sweep + size, height, kWhite);
    canvas.fill(0, 0, size, size, kOrange);

    canvas.fill(0, 0, width, 1, kOrange);
    canvas.fill(0, height - 1, width, height, kOrange);
    canvas.fill(0, 0, 1, height, kOrange);
    canvas.fill(width - 1, 0, width, height, kOrange);
}

}  // namespace

Value showPattern(const board::Instance& instance, const board::Display& display, double seconds) {
    const board::Device device(instance);
    board::Layer layer(device, display);
    const auto show = [&] {
        const double time = layer.acquire();
        draw({layer.begin({{0, 0, 0, 1}}), int(layer.size().width), int(layer.size().height)}, time);
        layer.present();
        return time;
    };
    // The first frame sets the mode, which says nothing about pacing.
    show();
    layer.finish();
    const double end = show() + seconds;
    while (show() < end) continue;
    const board::PacingStatistics& pacing = layer.finish();
    return Value::object()
        .set("display", Value::text(display.name))
        .set("modeHertz", Value::number(1 / display.refreshPeriod()))
        .set("frames", Value::number(pacing.frames))
        .set("framesPerSecond", Value::number(pacing.framesPerSecond()))
        .set("missedVblanks", Value::number(pacing.missedVblanks))
        .set("shortestIntervalMs", Value::number(pacing.shortestInterval * 1000))
        .set("longestIntervalMs", Value::number(pacing.longestInterval * 1000));
}

}  // namespace vitrine::info
