#include "board/kiosk/screen.h"

namespace vitrine::kiosk {
namespace {

constexpr double kDimSeconds = 10;
using Kind = Target::Kind;

constexpr float kDragDistance = 12;
constexpr float kWheelDistance = 90;
constexpr double kPressSeconds = 0.08;
constexpr double kChangeSeconds = 0.3;
constexpr int kHighestOrderNumber = 99;

}  // namespace

float Scene::pressed(Target target) const {
    const auto press = presses.find(target);
    return press == presses.end() ? 0 : value(press->second);
}

Box Scene::cardBox(int item) const { return layout.card(item % kItemsPerCategory, gridScroller.offset(timeline)); }

Box Scene::rowBox(int item) const {
    float position = 0;
    for (const Row& row : rows) {
        if (row.item == item) break;
        position += value(row.presence);
    }
    return layout.row(position, rowScroller.offset(timeline));
}

Screen::Screen(const Layout& layout, double now, double idleSeconds)
    : scene_{layout}, idleSeconds_(idleSeconds), lastInput_(now) {
    scene_.timeline.advance(now);
    resize(layout);
}

void Screen::resize(const Layout& layout) {
    for (auto& [id, contact] : contacts_) release(contact, {PointerEvent::Kind::Cancel});
    contacts_.clear();
    scene_.layout = layout;
    scene_.cursor.reset();
    scene_.gridScroller.setRange(scene_.timeline, layout.gridHeight() - layout.grid.height);
    followBasket();
}

void Screen::reset() {
    startOver();
    resize(scene_.layout);
}

double Screen::receiptEnd() const { return scene_.showsReceipt() ? scene_.orderedAt + kReceiptSeconds : kNever; }

double Screen::sleepTime() const { return idleSeconds_ > 0 && !asleep_ ? lastInput_ + idleSeconds_ : kNever; }

double Screen::dimTime() const { return sleepTime() - std::min(kDimSeconds, idleSeconds_ / 4); }

bool Screen::dimmed() const { return asleep_ || scene_.timeline.now() >= dimTime(); }

double Screen::nextDeadline() const { return std::min(receiptEnd(), dimmed() ? sleepTime() : dimTime()); }

void Screen::advance(double time) {
    scene_.timeline.advance(time);
    const double now = scene_.timeline.now();
    std::erase_if(scene_.flights, [&](const Scene::Flight& flight) { return now >= flight.start + kFlightSeconds; });
    std::erase_if(scene_.rows,
                  [&](const Scene::Row& row) { return row.presence.target == 0 && scene_.value(row.presence) == 0; });
    if (now >= receiptEnd()) startOver();
    if (now >= sleepTime()) {
        asleep_ = true;
        reset();
    }
}

Box Screen::boxOf(Target target) const {
    const Layout& layout = scene_.layout;
    switch (target.kind) {
        case Kind::Tab: return layout.tab(target.index);
        case Kind::Card: return scene_.cardBox(target.index);
        case Kind::Less: return layout.lessButton(scene_.rowBox(target.index));
        case Kind::More: return layout.moreButton(scene_.rowBox(target.index));
        case Kind::Service: return layout.serviceChoice(target.index);
        case Kind::Clear: return layout.clearButton;
        case Kind::Checkout: return layout.checkoutButton;
        case Kind::Done: return layout.doneButton;
        case Kind::None: break;
    }
    return {};
}

Target Screen::targetAt(Point point) const {
    std::vector<Target> candidates;
    if (scene_.showsReceipt()) {
        candidates = {{Kind::Done}};
    } else if (scene_.layout.grid.contains(point)) {
        for (int i = 0; i < kItemsPerCategory; ++i) {
            candidates.push_back({Kind::Card, scene_.category * kItemsPerCategory + i});
        }
    } else if (scene_.layout.rows.contains(point)) {
        for (const Scene::Row& row : scene_.rows) {
            if (row.presence.target > 0)
                candidates.insert(candidates.end(), {{Kind::Less, row.item}, {Kind::More, row.item}});
        }
    } else {
        candidates = {{Kind::Service, 0}, {Kind::Service, 1}};
        for (int i = 0; i < kCategoryCount; ++i) candidates.push_back({Kind::Tab, i});
        if (scene_.basket.count() > 0) candidates.insert(candidates.end(), {{Kind::Clear}, {Kind::Checkout}});
    }
    const auto hit = std::find_if(candidates.begin(), candidates.end(),
                                  [&](Target target) { return boxOf(target).contains(point); });
    return hit == candidates.end() ? Target{} : *hit;
}

Scroller* Screen::scrollerAt(Point point) {
    Scroller* scroller = nullptr;
    if (scene_.layout.grid.contains(point)) scroller = &scene_.gridScroller;
    if (scene_.layout.rows.contains(point)) scroller = &scene_.rowScroller;
    return scroller && scroller->range() > 0 && !scroller->held() && !scene_.showsReceipt() ? scroller : nullptr;
}

void Screen::handle(const PointerEvent& event) {
    lastInput_ = scene_.timeline.now();
    // The touch that wakes the screen lands on a dark one, so it must not order anything.
    if (std::exchange(asleep_, false)) return;

    if (event.hasCursor || scene_.cursor) scene_.timeline.keepMoving(0);
    scene_.cursor = event.hasCursor ? std::optional(event.position) : std::nullopt;

    const auto contact = contacts_.find(event.contact);
    if (event.kind == PointerEvent::Kind::Wheel) {
        Scroller* scroller = scrollerAt(event.position);
        if (scroller) scroller->scrollBy(scene_.timeline, -event.wheel * scene_.layout.px(kWheelDistance));
    } else if (contact == contacts_.end()) {
        if (event.kind == PointerEvent::Kind::Down) press(event);
    } else if (event.kind == PointerEvent::Kind::Move) {
        move(contact->second, event);
    } else {
        release(contact->second, event);
        contacts_.erase(contact);
    }
}

void Screen::press(const PointerEvent& event) {
    const Target target = targetAt(event.position);
    contacts_[event.contact] = {target, event.position};
    if (target.kind != Kind::None) scene_.timeline.animate(scene_.presses[target], 1, kPressSeconds);
}

void Screen::move(Contact& contact, const PointerEvent& event) {
    if (contact.scroller) return contact.scroller->drag(scene_.timeline, event.position.y, event.time);
    if (std::abs(event.position.y - contact.start.y) > scene_.layout.px(kDragDistance)) {
        contact.scroller = scrollerAt(contact.start);
        if (contact.scroller) contact.scroller->grab(scene_.timeline, event.position.y, event.time);
    }
    if (contact.scroller || targetAt(event.position) != contact.target) letGo(contact);
}

void Screen::release(Contact& contact, const PointerEvent& event) {
    const Target target = contact.target;
    letGo(contact);
    if (contact.scroller) contact.scroller->release(scene_.timeline, event.time);
    // Another finger may have changed what lies under this one.
    if (event.kind == PointerEvent::Kind::Up && targetAt(event.position) == target) activate(target);
}

void Screen::letGo(Contact& contact) {
    const Target target = std::exchange(contact.target, {});
    if (target.kind == Kind::None) return;
    // Starting from fully pressed gives even the briefest tap an answer.
    scene_.timeline.animate(scene_.presses[target] = {1}, 0, kChangeSeconds);
}

void Screen::activate(Target target) {
    switch (target.kind) {
        case Kind::Tab: return chooseCategory(target.index);
        case Kind::Card: return addFromCard(target.index);
        case Kind::Less: changeQuantity(target.index, -1); return;
        case Kind::More: changeQuantity(target.index, 1); return;
        case Kind::Service: scene_.basket.service = Service(target.index); return followBasket();
        case Kind::Clear: scene_.basket = {}; return followBasket();
        case Kind::Checkout: return placeOrder();
        case Kind::Done: return startOver();
        case Kind::None: return;
    }
}

void Screen::chooseCategory(int category) {
    if (category == scene_.category) return;
    scene_.category = category;
    scene_.categoryChosenAt = scene_.timeline.now();
    scene_.gridScroller.rewind();
    scene_.timeline.animate(scene_.tabHighlight, category, kChangeSeconds);
    scene_.timeline.keepMoving(kCardEntrySeconds + kItemsPerCategory * kCardEntryDelay);
}

bool Screen::changeQuantity(int item, int difference) {
    if (!scene_.basket.change(item, difference)) return false;
    const auto isListed = [&](const Scene::Row& row) { return row.item == item; };
    if (std::none_of(scene_.rows.begin(), scene_.rows.end(), isListed)) scene_.rows.push_back({item});
    followBasket();
    return true;
}

void Screen::addFromCard(int item) {
    if (!changeQuantity(item, 1)) return;
    const Layout& layout = scene_.layout;
    scene_.flights.push_back({item, layout.cardPicture(scene_.cardBox(item)).center(), scene_.timeline.now()});
    scene_.timeline.keepMoving(kFlightSeconds);

    float top = 0;
    for (auto row = scene_.rows.begin(); row->item != item; ++row) top += row->presence.target * layout.rowHeight;
    const float lowest = std::min(top + layout.rowHeight - layout.rows.height, top);
    scene_.rowScroller.scrollTo(scene_.timeline, std::clamp(scene_.rowScroller.offset(scene_.timeline), lowest, top));
}

void Screen::placeOrder() {
    scene_.receipt = {scene_.receipt.number % kHighestOrderNumber + 1, scene_.basket};
    scene_.orderedAt = scene_.timeline.now();
    orders_.push_back(scene_.receipt);
    scene_.timeline.animate(scene_.receiptPresence, 1, kChangeSeconds);
    scene_.timeline.keepMoving(kCelebrationSeconds);
}

void Screen::startOver() {
    scene_.timeline.animate(scene_.receiptPresence, 0, kChangeSeconds);
    scene_.basket = {};
    followBasket();
    chooseCategory(0);
    scene_.gridScroller.scrollTo(scene_.timeline, 0);
}

// Sets all that shows the basket moving towards what the basket now holds.
void Screen::followBasket() {
    Timeline& timeline = scene_.timeline;
    const Basket& basket = scene_.basket;
    float height = 0;
    for (Scene::Row& row : scene_.rows) {
        const bool present = basket.quantity(row.item) > 0;
        if (present) row.quantity = basket.quantity(row.item);
        timeline.animate(row.presence, present, kChangeSeconds);
        height += present * scene_.layout.rowHeight;
    }
    scene_.rowScroller.setRange(timeline, height - scene_.layout.rows.height);
    timeline.animate(scene_.shownSubtotal, basket.subtotal(), kFlightSeconds);
    timeline.animate(scene_.shownTax, basket.tax(), kFlightSeconds);
    timeline.animate(scene_.serviceHighlight, int(basket.service), kChangeSeconds);
    timeline.animate(scene_.filled, basket.count() > 0, kChangeSeconds);
    timeline.keepMoving(0);
}

}  // namespace vitrine::kiosk
