// How the ordering screen behaves. Pointer events and the time go in; it knows nothing of drawing.
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "board/kiosk/basket.h"
#include "board/kiosk/layout.h"
#include "board/kiosk/motion.h"
#include "board/kiosk/pointer.h"
#include "board/kiosk/scroller.h"

namespace vitrine::kiosk {

constexpr double kCardEntrySeconds = 0.28;
constexpr double kCardEntryDelay = 0.03;  // from each card to the next
constexpr double kFlightSeconds = 0.5;
constexpr double kCelebrationSeconds = 1.8;
constexpr double kReceiptSeconds = 8;

// Something that can be tapped. `index` is a category, an item or a Service.
struct Target {
    enum class Kind { None, Tab, Card, Less, More, Service, Clear, Checkout, Done };

    Kind kind = Kind::None;
    int index = 0;

    bool operator==(const Target&) const = default;
    bool operator<(const Target& other) const { return kind != other.kind ? kind < other.kind : index < other.index; }
};

struct Order {
    int number = 0;
    Basket basket;
};

// All that the picture depends on.
struct Scene {
    // A line of the basket. It outlives its item while it folds away.
    struct Row {
        int item;
        int quantity;
        Tween presence;
    };
    // A picture on its way from a card into the basket.
    struct Flight {
        int item;
        Point from;
        double start;
    };

    Layout layout;
    Timeline timeline;

    int category = 0;
    double categoryChosenAt = -kNever;
    Tween tabHighlight;
    Scroller gridScroller;

    Basket basket;
    std::vector<Row> rows;
    std::vector<Flight> flights;
    Scroller rowScroller;
    Tween shownSubtotal, shownTax, serviceHighlight, filled;

    Order receipt;
    double orderedAt = -kNever;
    Tween receiptPresence;

    std::map<Target, Tween> presses;
    std::optional<Point> cursor;

    float value(const Tween& tween) const { return tween.at(timeline.now()); }
    float pressed(Target target) const;
    bool showsReceipt() const { return receiptPresence.target > 0; }
    Box cardBox(int item) const;
    Box rowBox(int item) const;
};

class Screen {
public:
    // After `idleSeconds` without input the order is dropped and the screen falls asleep; zero means never.
    Screen(const Layout& layout, double now, double idleSeconds);

    void resize(const Layout& layout);
    // Drops the order and the fingers, ready for the next customer.
    void reset();
    void advance(double time);
    void handle(const PointerEvent& event);

    bool needsFrame() const { return scene_.timeline.needsFrame(); }
    void frameDrawn() { scene_.timeline.frameDrawn(); }
    // When advance() next has something to do.
    double nextDeadline() const;
    bool asleep() const { return asleep_; }
    // Shortly before it falls asleep, as a warning that the order is about to go.
    bool dimmed() const;
    std::vector<Order> takeOrders() { return std::exchange(orders_, {}); }

    const Scene& scene() const { return scene_; }
    Box boxOf(Target target) const;
    Target targetAt(Point point) const;

private:
    struct Contact {
        Target target;
        Point start;
        Scroller* scroller = nullptr;  // the one that it is dragging
    };

    void press(const PointerEvent& event);
    void move(Contact& contact, const PointerEvent& event);
    void release(Contact& contact, const PointerEvent& event);
    void letGo(Contact& contact);
    Scroller* scrollerAt(Point point);

    void activate(Target target);
    void chooseCategory(int category);
    bool changeQuantity(int item, int difference);
    void addFromCard(int item);
    void placeOrder();
    void startOver();
    void followBasket();
    double receiptEnd() const;
    double sleepTime() const;
    double dimTime() const;

    Scene scene_;
    std::map<int, Contact> contacts_;
    std::vector<Order> orders_;
    double idleSeconds_;
    double lastInput_;
    bool asleep_ = false;
};

}  // namespace vitrine::kiosk
