// Files that embed_assets.py takes from Debian's font packages at build time.
#pragma once

#include <span>
#include <string_view>

namespace vitrine::kiosk {

struct EmbeddedPicture {
    char32_t emoji;
    std::string_view png;
};

extern const std::string_view kMediumFont;
extern const std::string_view kBoldFont;
extern const std::span<const EmbeddedPicture> kPictures;

}  // namespace vitrine::kiosk
