#include "board/kiosk/output.h"

#include <vitrine/display.h>

#include <cstdio>
#include <span>
#include <utility>

// The kiosk also links with the Khronos loader, which lacks these.
#pragma weak vitrine_get_display_brightness
#pragma weak vitrine_set_display_brightness

namespace vitrine::kiosk {

Output::Output(const board::Instance& instance, const board::Display& display, const Options& options)
    : display_(display.properties.display),
      device_(instance),
      page_(device_, display, options.rgb565),
      layout_(page_.size().width, page_.size().height),
      overlay_(options.noOverlay ? nullptr : createOverlay(display)),
      renderer_(device_, page_),
      atlas_(layout_) {
    renderer_.uploadAtlas();
    std::printf("kiosk: %ux%u at %.2f Hz on %s, ticker on %s plane\n", page_.size().width, page_.size().height,
                1 / display.refreshPeriod(), display.name.c_str(), overlay_ ? "an overlay" : "the primary");
}

std::unique_ptr<board::Layer> Output::createOverlay(const board::Display& display) {
    if (!device_.canPlaceImages()) return nullptr;
    const Box& box = layout_.ticker;
    const VkRect2D area = {{int32_t(box.x), int32_t(box.y)}, {uint32_t(box.width), uint32_t(box.height)}};
    for (const board::Plane& plane : std::span(display.planes).subspan(1)) {
        if (!board::canShow(plane, page_.orientation().toPanel(area))) continue;
        try {
            return std::make_unique<board::Layer>(page_, display, plane, area);
        } catch (const std::runtime_error& error) {
            std::fprintf(stderr, "kiosk: plane %u cannot hold the ticker: %s\n", plane.index, error.what());
        }
    }
    return nullptr;
}

Painter Output::beginFrame(const board::Layer& layer) {
    // The kiosk keeps its own time, and ImGui only asks that some has passed.
    renderer_.beginFrame(layer, 1.0f / 60);
    return {atlas_, *ImGui::GetBackgroundDrawList()};
}

void Output::presentPage(const Scene& scene, double tickerPosition) {
    const Painter painter = beginFrame(page_);
    drawScene(painter, scene);
    if (overlay_) {
        painter.fill(layout_.ticker, kNight);
    } else {
        drawTicker(painter, layout_, layout_.ticker, tickerPosition);
    }
    renderer_.present(page_, kPaper.packed());
}

void Output::presentOverlay(double tickerPosition) {
    drawTicker(beginFrame(*overlay_), layout_, {0, 0, layout_.ticker.width, layout_.ticker.height}, tickerPosition);
    renderer_.present(*overlay_, kNight.packed());
}

void Output::setPower(bool on) {
    if (on == powered_ || !device_.displayPowerControl) return;
    const VkDisplayPowerInfoEXT info = {VK_STRUCTURE_TYPE_DISPLAY_POWER_INFO_EXT, nullptr,
                                        on ? VK_DISPLAY_POWER_STATE_ON_EXT : VK_DISPLAY_POWER_STATE_OFF_EXT};
    VK_CHECK(device_.displayPowerControl, device_.handle(), display_, &info);
    powered_ = on;
    std::printf("kiosk: display %s\n", on ? "on" : "off");
}

void Output::setDimmed(bool dimmed) {
    constexpr float kDimShare = 0.3f;
    if (std::exchange(dimmed_, dimmed) == dimmed || !vitrine_set_display_brightness) return;
    float present = 0;
    if (vitrine_get_display_brightness(display_, &present) != VK_SUCCESS) return;
    if (dimmed) brightness_ = present;
    if (vitrine_set_display_brightness(display_, dimmed ? brightness_ * kDimShare : brightness_) != VK_SUCCESS) return;
    std::printf("kiosk: backlight %s\n", dimmed ? "dimmed" : "restored");
}

}  // namespace vitrine::kiosk
