// An order in the making. Money is counted in cents.
#pragma once

#include <array>
#include <string>

#include "board/kiosk/menu.h"

namespace vitrine::kiosk {

constexpr int kMaxQuantity = 20;

enum class Service { EatIn, TakeAway };

class Basket {
public:
    // False, with nothing changed, if the quantity would fall below zero or pass kMaxQuantity.
    bool change(int item, int difference);

    int quantity(int item) const { return quantities_[item]; }
    int count() const;
    int subtotal() const;
    int tax() const { return (subtotal() * kShop.taxPercent + 50) / 100; }
    int total() const { return subtotal() + tax(); }
    // As in "2 x House burger, 1 x Matcha; eat in; $24.62".
    std::string describe() const;

    Service service = Service::EatIn;

private:
    std::array<int, kItemCount> quantities_ = {};
};

std::string formatPrice(int cents);

}  // namespace vitrine::kiosk
