#include "board/kiosk/demo.h"

namespace vitrine::kiosk {
namespace {

using Kind = Target::Kind;

struct Step {
    double time;
    Target target;
};

constexpr Target card(int category, int index) { return {Kind::Card, category * kItemsPerCategory + index}; }

constexpr Step kSteps[] = {
    {0.4, card(0, 0)},         {0.9, {Kind::Tab, 2}},   {1.5, card(2, 0)},     {2.0, {Kind::Tab, 4}}, {2.6, card(4, 0)},
    {3.1, {Kind::Tab, 3}},     {3.7, card(3, 0)},       {4.2, {Kind::Tab, 0}}, {4.8, card(0, 0)},     {5.3, card(0, 2)},
    {9.0, {Kind::Service, 1}}, {9.8, {Kind::Checkout}}, {13.0, {Kind::Done}},
};
constexpr double kTapSeconds = 0.1;
constexpr double kRoundSeconds = 14;
constexpr int kContact = -1;

}  // namespace

double Demo::nextDeadline() const { return roundStart_ + kSteps[step_].time + (finger_ ? kTapSeconds : 0); }

void Demo::play(Screen& screen, double now) {
    while (nextDeadline() <= now) {
        const double time = nextDeadline();
        screen.advance(time);
        if (finger_) {
            screen.handle({PointerEvent::Kind::Up, kContact, *finger_, time});
            finger_.reset();
        } else {
            const Point place = screen.boxOf(kSteps[step_].target).center();
            // On a small screen a card can be out of sight.
            if (screen.targetAt(place) == kSteps[step_].target) {
                screen.handle({PointerEvent::Kind::Down, kContact, place, time});
                finger_ = place;
                continue;
            }
        }
        step_ = (step_ + 1) % std::size(kSteps);
        if (step_ == 0) roundStart_ += kRoundSeconds;
    }
}

}  // namespace vitrine::kiosk
