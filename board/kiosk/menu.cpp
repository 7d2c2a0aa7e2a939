#include "board/kiosk/menu.h"

namespace vitrine::kiosk {
namespace {

constexpr uint32_t kButter = 0xffeab8;
constexpr uint32_t kPeach = 0xffdcc4;
constexpr uint32_t kRose = 0xfcd9dc;
constexpr uint32_t kMint = 0xd3eedb;
constexpr uint32_t kSky = 0xd2e8f6;
constexpr uint32_t kLilac = 0xe6defa;

}  // namespace

const Shop kShop = {"Sunny Side",
                    U'🌻',
                    U'🧺',
                    8,
                    {
                        "Breakfast is served all day, every day",
                        "New on the menu: slow-cooked miso ramen with a soft egg",
                        "Bring your own cup and we will fill it to the brim",
                        "Allergies? Ask at the counter before you pay",
                    }};

const std::array<Category, kCategoryCount> kMenu = {{
    {"Mains",
     "What are you hungry for?",
     {{
         {U'🍔', "House burger", "Cheddar and pickles", 950, kButter, "Popular"},
         {U'🍕', "Pepperoni slice", "Stone-baked sourdough", 475, kMint},
         {U'🍜', "Miso ramen", "Soft egg, spring onion", 1190, kPeach, "New"},
         {U'🌮', "Street tacos", "Three, with lime salsa", 840, kSky},
         {U'🍣', "Nigiri set", "Salmon and tuna", 1350, kLilac},
         {U'🥗', "Garden bowl", "Leaves, tomato, seeds", 790, kRose, "Vegan"},
         {U'🌯', "Bean burrito", "Rice, beans, guacamole", 890, kMint},
         {U'🍛', "Golden curry", "Mild, with jasmine rice", 1050, kButter},
     }}},
    {"Breakfast",
     "Start the day well",
     {{
         {U'🥞', "Pancake stack", "Butter and maple syrup", 725, kSky, "Popular"},
         {U'🥐', "Croissant", "Baked this morning", 295, kLilac},
         {U'🍳', "Fried eggs", "Sunny side up, of course", 550, kButter},
         {U'🧇', "Belgian waffle", "Crisp, with pearl sugar", 640, kRose},
         {U'🥯', "Sesame bagel", "With cream cheese", 425, kMint},
         {U'🥑', "Avocado toast", "Chilli and lemon", 780, kPeach, "Vegan"},
         {U'🥪', "Club sandwich", "Ham, cheese, tomato", 690, kSky},
         {U'🥣', "Porridge", "Oats and honey", 390, kButter},
     }}},
    {"Sides",
     "A little something extra",
     {{
         {U'🍟', "Skin-on fries", "Rosemary sea salt", 350, kSky, "Popular"},
         {U'🥟', "Dumplings", "Five, with ginger soy", 590, kRose},
         {U'🧆', "Falafel", "With tahini", 480, kMint, "Vegan"},
         {U'🍤', "Tempura prawns", "Sweet chilli dip", 690, kLilac},
         {U'🌽', "Grilled corn", "Smoked paprika butter", 320, kPeach},
         {U'🥨', "Soft pretzel", "With sweet mustard", 340, kSky},
         {U'🍠', "Sweet potato", "Roasted in its skin", 380, kButter},
         {U'🍙', "Onigiri", "Pickled plum", 290, kMint},
     }}},
    {"Desserts",
     "There is always room",
     {{
         {U'🍰', "Berry shortcake", "Whipped vanilla cream", 540, kRose, "Popular"},
         {U'🍩', "Doughnut", "Chocolate, sprinkles", 280, kSky},
         {U'🧁', "Cupcake", "Swirled buttercream", 325, kButter},
         {U'🍦', "Soft serve", "Vanilla bean", 300, kLilac},
         {U'🥧', "Apple pie", "Warm, with cinnamon", 490, kMint},
         {U'🍪', "Cookie", "Dark chocolate chunks", 220, kPeach},
         {U'🍮', "Crème caramel", "Silky baked custard", 450, kSky, "New"},
         {U'🍨', "Sundae", "With all the toppings", 520, kRose},
     }}},
    {"Drinks",
     "Hot, cold or fizzy?",
     {{
         {U'🍹', "Mango cooler", "Mint and crushed ice", 460, kMint, "New"},
         {U'☕', "Filter coffee", "Roasted every week", 290, kPeach},
         {U'🧋', "Bubble tea", "Brown sugar pearls", 495, kLilac, "Popular"},
         {U'🍵', "Matcha", "Whisked to order", 380, kButter},
         {U'🥤', "Lemonade", "Made in our kitchen", 320, kSky},
         {U'🧃', "Apple juice", "For smaller hands", 190, kRose},
         {U'🫖', "Pot of tea", "Assam or peppermint", 340, kButter},
         {U'🥛', "Cold milk", "Whole or oat", 180, kSky},
     }}},
}};

}  // namespace vitrine::kiosk
