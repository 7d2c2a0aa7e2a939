#include "board/kiosk/basket.h"

#include <numeric>

namespace vitrine::kiosk {

bool Basket::change(int item, int difference) {
    const int quantity = quantities_[item] + difference;
    if (quantity < 0 || quantity > kMaxQuantity) return false;
    quantities_[item] = quantity;
    return true;
}

int Basket::count() const { return std::accumulate(quantities_.begin(), quantities_.end(), 0); }

int Basket::subtotal() const {
    int cents = 0;
    for (int item = 0; item < kItemCount; ++item) cents += quantities_[item] * itemAt(item).cents;
    return cents;
}

std::string Basket::describe() const {
    std::string text;
    for (int item = 0; item < kItemCount; ++item) {
        if (quantities_[item] == 0) continue;
        if (!text.empty()) text += ", ";
        text += std::to_string(quantities_[item]) + " x " + itemAt(item).name;
    }
    return text + (service == Service::EatIn ? "; eat in; " : "; take away; ") + formatPrice(total());
}

std::string formatPrice(int cents) {
    return "$" + std::to_string(cents / 100) + (cents % 100 < 10 ? ".0" : ".") + std::to_string(cents % 100);
}

}  // namespace vitrine::kiosk
