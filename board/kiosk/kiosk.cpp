#include "board/kiosk/kiosk.h"

#include <cinttypes>
#include <cstdio>

namespace vitrine::kiosk {
namespace {

using board::monotonicTime;

constexpr int kRetryMilliseconds = 500;

bool cureIsFreshStart(VkResult result) {
    return result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_ERROR_SURFACE_LOST_KHR || result == VK_ERROR_DEVICE_LOST;
}

double endOf(const Options& options) { return options.seconds > 0 ? monotonicTime() + options.seconds : kNever; }

}  // namespace

Kiosk::Kiosk(const Options& options)
    : options_(options), screen_(Layout(1280, 720), 0, options.idleSeconds), ticker_(0), end_(endOf(options)) {}

void Kiosk::run() {
    do {
        try {
            const board::Instance instance;
            const std::optional<board::Display> display = findDisplay(instance);
            if (!display) break;
            Output output(instance, *display, options_);
            serve(output);
        } catch (const board::VulkanError& error) {
            // What has worked once is worth trying again, whatever the error: nobody is near to restart it.
            if (!start_ && !cureIsFreshStart(error.result())) throw;
            std::fprintf(stderr, "kiosk: %s; starting afresh\n", error.what());
            stop_.received(kRetryMilliseconds);
        }
    } while (!finished());
    if (!start_) throw std::runtime_error("there is no display");

    std::printf("kiosk: %" PRIu64 " frames in %.1f s, %.1f frames/s while moving, %" PRIu64 " missed vblanks\n",
                statistics_.frames, monotonicTime() - *start_, statistics_.framesPerSecond(),
                statistics_.missedVblanks);
}

std::optional<board::Display> Kiosk::findDisplay(const board::Instance& instance) const {
    for (bool first = true;; first = false) {
        const std::vector<board::Display> displays = board::listDisplays(instance);
        if (!displays.empty()) return displays.front();
        if (!(options_.waitForDisplay || start_) || finished()) return std::nullopt;
        if (first) std::printf("kiosk: waiting for a display\n");
        stop_.received(kRetryMilliseconds);
    }
}

// Time starts once the first frame is on screen, since setting the mode can take seconds.
void Kiosk::showFirstFrame(Output& output, Input& input) {
    if (!start_) screen_ = Screen(output.layout(), monotonicTime(), options_.idleSeconds);
    screen_.resize(output.layout());
    ticker_ = Ticker(monotonicTime());
    draw(output, input);
    output.page().finish();

    const double now = monotonicTime();
    ticker_ = Ticker(now);
    ticker_.frameDrawn(now);
    if (start_) return;
    start_ = now;
    end_ = endOf(options_);
    if (options_.demo) demo_.emplace(now);
}

void Kiosk::serve(Output& output) {
    Input input(output.page().orientation());
    showFirstFrame(output, input);
    while (!finished()) {
        update(input);
        output.setDimmed(screen_.dimmed());
        if (!screen_.asleep()) output.setPower(true);
        if (draw(output, input)) continue;
        // The display goes dark only after its last frame, so that it wakes on a fresh order.
        if (screen_.asleep()) output.setPower(false);
        const double deadline =
            std::min({screen_.nextDeadline(), tickerDue(), demo_ ? demo_->nextDeadline() : kNever, end_});
        input.wait(deadline - monotonicTime(), stop_.descriptor());
    }
    statistics_.add(output.page().finish());
    if (output.overlay()) statistics_.add(output.overlay()->finish());
}

void Kiosk::update(Input& input) {
    const double now = monotonicTime();
    if (demo_) demo_->play(screen_, now);
    screen_.advance(now);
    for (const PointerEvent& event : input.read()) {
        if (demo_ && event.kind == PointerEvent::Kind::Down) {
            demo_.reset();
            screen_.reset();
        }
        screen_.handle(event);
    }
    for (const Order& order : screen_.takeOrders()) {
        std::printf("kiosk: order %d: %s\n", order.number, order.basket.describe().c_str());
    }
}

bool Kiosk::draw(Output& output, Input& input) {
    board::Layer* overlay = output.overlay();
    const bool tickerMoves = tickerDue() <= monotonicTime();
    const bool pageMoves = screen_.needsFrame() || (tickerMoves && !overlay);
    if (pageMoves) {
        const double showTime = output.page().acquire();
        update(input);  // acquiring can take a whole refresh
        screen_.advance(showTime);
        output.presentPage(screen_.scene(), ticker_.position(showTime));
        screen_.frameDrawn();
        if (!overlay) ticker_.frameDrawn(showTime);
    } else {
        output.page().rest();
    }
    if (overlay && tickerMoves) {
        const double showTime = overlay->acquire();
        output.presentOverlay(ticker_.position(showTime));
        ticker_.frameDrawn(showTime);
    } else if (overlay) {
        overlay->rest();
    }
    return pageMoves || tickerMoves;
}

}  // namespace vitrine::kiosk
