// What is on sale. A picture is named by its emoji; the build takes each one that menu.cpp names from the font.
#pragma once

#include <array>
#include <cstdint>

namespace vitrine::kiosk {

constexpr int kCategoryCount = 5;
constexpr int kItemsPerCategory = 8;
constexpr int kItemCount = kCategoryCount * kItemsPerCategory;

struct Item {
    char32_t picture;
    const char* name;
    const char* description;
    int cents;
    uint32_t tint;                // 0xRRGGBB, behind the picture
    const char* label = nullptr;  // a word on the corner of the card
};

struct Category {
    const char* name;
    const char* headline;
    std::array<Item, kItemsPerCategory> items;  // the first one's picture stands for the category
};

struct Shop {
    const char* name;
    char32_t logo;
    char32_t emptyBasketPicture;
    int taxPercent;
    std::array<const char*, 4> news;  // for the ticker
};

extern const Shop kShop;
extern const std::array<Category, kCategoryCount> kMenu;

// Items are numbered through the whole menu.
inline const Item& itemAt(int item) { return kMenu[item / kItemsPerCategory].items[item % kItemsPerCategory]; }

}  // namespace vitrine::kiosk
