#include "board/kiosk/screen.h"

#include <CppUTest/TestHarness.h>

#include "board/kiosk/demo.h"

namespace vitrine::kiosk {

using Kind = Target::Kind;
using Event = PointerEvent::Kind;

constexpr Target kBurger = {Kind::Card, 0};
constexpr Target kPizza = {Kind::Card, 1};
constexpr double kIdleSeconds = 60;

TEST_GROUP(Basket){};

TEST(Basket, AddsUpWithTaxRoundedToTheNearestCent) {
    Basket basket;
    basket.change(0, 2);
    basket.change(2, 1);
    CHECK_EQUAL(3, basket.count());
    CHECK_EQUAL(3090, basket.subtotal());
    CHECK_EQUAL(247, basket.tax());  // 247.2
    basket.change(4, 1);
    basket.change(5, 1);
    basket.change(3, 2);
    CHECK_EQUAL(553, basket.tax());  // 552.8
    CHECK_EQUAL(6910 + 553, basket.total());
}

TEST(Basket, RefusesQuantitiesOutOfRange) {
    Basket basket;
    CHECK_FALSE(basket.change(0, -1));
    CHECK(basket.change(0, kMaxQuantity));
    CHECK_FALSE(basket.change(0, 1));
    CHECK_EQUAL(kMaxQuantity, basket.quantity(0));
}

TEST(Basket, WritesPricesWithTwoDecimals) {
    STRCMP_EQUAL("$0.00", formatPrice(0).c_str());
    STRCMP_EQUAL("$1.05", formatPrice(105).c_str());
    STRCMP_EQUAL("$120.50", formatPrice(12050).c_str());
}

TEST_GROUP(Screen) {
    Screen screen{Layout(1280, 720), 0, kIdleSeconds};

    double now() const { return screen.scene().timeline.now(); }
    const Basket& basket() const { return screen.scene().basket; }
    Point placeOf(Target target) const { return screen.boxOf(target).center(); }
    float gridOffset() const { return screen.scene().gridScroller.offset(screen.scene().timeline); }
    void send(Event kind, Point place, int contact = 0) { screen.handle({kind, contact, place, now()}); }

    // Draws at 60 Hz until the screen rests, and returns how many frames that took.
    int settle() {
        int frames = 0;
        for (; screen.needsFrame(); ++frames) {
            CHECK(frames < 600);
            screen.advance(now() + 1.0 / 60);
            screen.frameDrawn();
        }
        return frames;
    }

    void tap(Target target) {
        const Point place = placeOf(target);
        send(Event::Down, place);
        send(Event::Up, place);
    }

    void tapAndSettle(Target target) {
        tap(target);
        settle();
    }

    // Leaves the finger down.
    Point drag(Point place, float step, int steps) {
        send(Event::Down, place);
        while (steps--) {
            screen.advance(now() + 0.01);
            place.y += step;
            send(Event::Move, place);
        }
        return place;
    }
};

TEST(Screen, TakesAnOrderFromTapToReceipt) {
    tapAndSettle(kBurger);
    tapAndSettle({Kind::More, 0});
    tapAndSettle({Kind::Tab, 4});
    tapAndSettle({Kind::Card, 4 * kItemsPerCategory + 3});
    tapAndSettle({Kind::Service, int(Service::TakeAway)});
    tapAndSettle({Kind::Checkout});

    const std::vector<Order> orders = screen.takeOrders();
    CHECK_EQUAL(1, orders.size());
    CHECK_EQUAL(1, orders[0].number);
    STRCMP_EQUAL("2 x House burger, 1 x Matcha; take away; $24.62", orders[0].basket.describe().c_str());
    CHECK(screen.scene().showsReceipt());

    tapAndSettle({Kind::Done});
    CHECK_EQUAL(0, basket().count());
    CHECK(basket().service == Service::EatIn);
    CHECK_EQUAL(0, screen.scene().category);
    CHECK(screen.scene().rows.empty());
}

TEST(Screen, TakesNoEmptyOrder) {
    tap({Kind::Checkout});
    CHECK(screen.takeOrders().empty());
}

TEST(Screen, TwoFingersOnCheckoutPlaceOneOrder) {
    tap(kBurger);
    const Point button = placeOf({Kind::Checkout});
    for (const Event kind : {Event::Down, Event::Up}) {
        send(kind, button, 1);
        send(kind, button, 2);
    }
    CHECK_EQUAL(1, screen.takeOrders().size());
}

TEST(Screen, TheReceiptCoversTheMenuAndLeavesByItself) {
    tap(kBurger);
    tap({Kind::Checkout});
    tap(kBurger);
    CHECK_EQUAL(1, basket().count());
    DOUBLES_EQUAL(kReceiptSeconds, screen.nextDeadline(), 0);
    screen.advance(kReceiptSeconds);
    CHECK_FALSE(screen.scene().showsReceipt());
    CHECK_EQUAL(0, basket().count());
}

TEST(Screen, ARemovedLineFoldsAwayAndTheNextMovesUp) {
    tap(kBurger);
    tapAndSettle(kPizza);
    const float top = screen.scene().rowBox(0).y;
    tap({Kind::Less, 0});
    CHECK_EQUAL(2, screen.scene().rows.size());
    settle();
    CHECK_EQUAL(1, screen.scene().rows.size());
    DOUBLES_EQUAL(top, screen.scene().rowBox(1).y, 0);
    tap({Kind::Clear});
    CHECK_EQUAL(0, basket().count());
}

TEST(Screen, AnAddedLineScrollsIntoSight) {
    const Box& list = screen.scene().layout.rows;
    for (const int item : {0, 1, 2, 3, 4, 5, 6, 7, 0}) {
        tapAndSettle({Kind::Card, item});
        const Box row = screen.scene().rowBox(item);
        CHECK(row.y >= list.y && row.bottom() <= list.bottom());
    }
}

TEST(Screen, ARestingFingerDoesNotBlockAnother) {
    send(Event::Down, placeOf(kPizza), 7);
    tap(kBurger);
    CHECK_EQUAL(1, basket().quantity(0));
    CHECK_EQUAL(0, basket().quantity(1));
}

TEST(Screen, SlidingOffOrCancellingIsNoTap) {
    send(Event::Down, placeOf(kBurger));
    send(Event::Move, placeOf(kPizza));
    send(Event::Up, placeOf(kPizza));
    send(Event::Down, placeOf(kBurger));
    send(Event::Cancel, placeOf(kBurger));
    CHECK_EQUAL(0, basket().count());
}

TEST(Screen, DraggingScrollsWithoutOrderingAndAFlickCoasts) {
    screen.resize(Layout(800, 480));
    const Point end = drag(placeOf(kBurger), -8, 10);
    DOUBLES_EQUAL(64, gridOffset(), 0.01);  // the first 16 pixels told a drag from a tap
    send(Event::Up, end);
    settle();
    CHECK(gridOffset() > 150);
    CHECK_EQUAL(0, basket().count());
}

TEST(Screen, AListPulledPastItsEndSpringsBack) {
    screen.resize(Layout(800, 480));
    const Point end = drag(placeOf(kBurger), 10, 10);
    CHECK(gridOffset() < 0 && gridOffset() > -50);
    send(Event::Up, end);
    settle();
    DOUBLES_EQUAL(0, gridOffset(), 0);
}

TEST(Screen, TheWheelScrollsNoFurtherThanTheEnd) {
    screen.resize(Layout(800, 480));
    screen.handle({Event::Wheel, 0, placeOf(kBurger), now(), true, -100});
    settle();
    DOUBLES_EQUAL(screen.scene().gridScroller.range(), gridOffset(), 0);
}

TEST(Screen, AsksForNoFrameWhileNothingMoves) {
    CHECK_EQUAL(1, settle());
    screen.advance(10);
    CHECK_FALSE(screen.needsFrame());
    tap(kBurger);
    DOUBLES_EQUAL(kFlightSeconds * 60, settle(), 1);
    DOUBLES_EQUAL(950, screen.scene().value(screen.scene().shownSubtotal), 0);
}

TEST(Screen, DrawsTheEndOfAMovementThatItSleptThrough) {
    tap(kBurger);
    screen.frameDrawn();
    screen.advance(5);
    CHECK_EQUAL(1, settle());
}

TEST(Screen, FallsAsleepOnAnAbandonedOrderAndTheWakingTouchOrdersNothing) {
    screen.advance(10);
    tap(kBurger);
    CHECK_FALSE(screen.dimmed());
    screen.advance(screen.nextDeadline());
    CHECK(screen.dimmed());
    screen.advance(9 + kIdleSeconds);
    CHECK_FALSE(screen.asleep());
    screen.advance(screen.nextDeadline());
    CHECK(screen.asleep());
    CHECK(screen.nextDeadline() == kNever);
    tap(kPizza);
    CHECK_FALSE(screen.asleep() || screen.dimmed());
    CHECK_EQUAL(0, basket().count());
    tap(kPizza);
    CHECK_EQUAL(1, basket().count());
}

TEST(Screen, KeepsTheOrderOnAnotherDisplay) {
    tap(kBurger);
    screen.resize(Layout(1080, 1920));
    tap({Kind::Checkout});
    CHECK_EQUAL(1, screen.takeOrders().size());
}

TEST(Screen, TheDemoOrdersTheSameHoweverLateTheFramesAre) {
    for (const double step : {0.016, 3.0}) {
        Screen fresh(Layout(1280, 720), 0, 0);
        Demo demo(0);
        for (int frame = 0; frame * step < 28; ++frame) demo.play(fresh, frame * step);
        const std::vector<Order> orders = fresh.takeOrders();
        CHECK_EQUAL(2, orders.size());
        for (const Order& order : orders) CHECK_EQUAL(4795, order.basket.total());
    }
}

static bool holds(const Box& outer, const Box& inner) {
    return inner.width > 0 && inner.height > 0 && inner.x >= outer.x && inner.y >= outer.y &&
           inner.right() <= outer.right() && inner.bottom() <= outer.bottom();
}

TEST_GROUP(Layout){};

TEST(Layout, EveryPartFitsOnEveryScreen) {
    constexpr float kSides[] = {128, 240, 272, 320, 480, 600, 720, 768, 800, 1024, 1080, 1280, 1366, 1920, 2160, 3840};
    for (const float width : kSides) {
        for (const float height : kSides) {
            const Layout layout(width, height);
            for (const Box& part : {layout.rail, layout.grid, layout.basket, layout.dialog})
                CHECK(holds(layout.page, part));
            CHECK(holds(layout.rail, layout.tab(kCategoryCount - 1)));
            CHECK(holds(layout.grid, layout.card(layout.columns - 1, 0)));
            CHECK(holds(layout.basket, layout.checkoutButton));
            CHECK(holds(layout.rows, layout.row(1, 0)));
            CHECK(layout.service.bottom() <= layout.totals.y);
            DOUBLES_EQUAL(height, layout.ticker.bottom(), 0);
        }
    }
}

TEST_GROUP(Ticker){};

TEST(Ticker, StandsStillUntilItsRoll) {
    Ticker ticker(100);
    ticker.frameDrawn(100);
    const double roll = 100 + Ticker::kPeriod - Ticker::kRoll;
    DOUBLES_EQUAL(roll, ticker.nextFrameTime(), 1e-9);
    DOUBLES_EQUAL(0, ticker.position(roll), 1e-9);

    ticker.frameDrawn(roll + Ticker::kRoll / 2);
    DOUBLES_EQUAL(0.5, ticker.position(roll + Ticker::kRoll / 2), 1e-6);
    CHECK(ticker.nextFrameTime() <= roll);

    ticker.frameDrawn(roll + 1);
    DOUBLES_EQUAL(1, ticker.position(roll + 1), 0);
    DOUBLES_EQUAL(roll + Ticker::kPeriod, ticker.nextFrameTime(), 1e-9);
}

}  // namespace vitrine::kiosk
