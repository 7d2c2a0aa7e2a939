// All that the kiosk holds of one display. When the mode or the card goes away, it is replaced whole.
#pragma once

#include <memory>

#include "board/common/imgui_renderer.h"
#include "board/kiosk/options.h"
#include "board/kiosk/view.h"

namespace vitrine::kiosk {

class Output {
public:
    Output(const board::Instance& instance, const board::Display& display, const Options& options);

    const Layout& layout() const { return layout_; }
    board::Layer& page() { return page_; }
    // Null when the ticker is part of the page.
    board::Layer* overlay() { return overlay_.get(); }

    // Each draws on an image that has been acquired, and presents it.
    void presentPage(const Scene& scene, double tickerPosition);
    void presentOverlay(double tickerPosition);

    void setPower(bool on);
    // Does nothing without a backlight.
    void setDimmed(bool dimmed);

private:
    std::unique_ptr<board::Layer> createOverlay(const board::Display& display);
    Painter beginFrame(const board::Layer& layer);

    VkDisplayKHR display_;
    board::Device device_;
    board::Layer page_;
    Layout layout_;
    std::unique_ptr<board::Layer> overlay_;
    board::ImGuiRenderer renderer_;
    Atlas atlas_;
    bool powered_ = true;
    bool dimmed_ = false;
    float brightness_ = 1;  // before it was dimmed
};

}  // namespace vitrine::kiosk
