#include "raster/image/contents.h"

#include "raster/base/four.h"

namespace vitrine::raster {
namespace {

// Whether any byte is 0xff. That byte of ~bits is zero, so subtracting one from it sets its top bit.
bool hasWholeByte(uint32_t bits) { return (~bits - 0x01010101) & bits & 0x80808080; }

// Gives up, with zero, once no byte is set throughout: the rest is of no use.
uint32_t bitsSetIn(const Pixmap& pixmap, const Rect& area, uint32_t bits) {
    for (int32_t y = area.top; y < area.bottom && hasWholeByte(bits); ++y) {
        const uint8_t *next = pixmap.texel(area.left, y), *end = pixmap.texel(area.right, y);
        Four common = bits + Four{};
        for (; end - next >= 16; next += 16) common &= loadFour(next);
        bits = commonBits(common);
        for (uint32_t texel; next != end; next += 4) {
            std::memcpy(&texel, next, sizeof texel);
            bits &= texel;
        }
    }
    return hasWholeByte(bits) ? bits : 0;
}

}  // namespace

bool ImageContents::keepTiles(uint32_t width, uint32_t height, uint32_t aspects) {
    const Rect tiles = tilesOf({0, 0, int32_t(width), int32_t(height)});
    if (!tiles_.resize(size_t(tiles.right) * tiles.bottom * aspects)) return false;
    columns_ = tiles.right;
    rows_ = tiles.bottom;
    changed();
    isWritten_ = false;
    return true;
}

void ImageContents::setTrusted(bool trusted) {
    Trust lost = Trust::None;
    if (trusted) {
        trust_.compare_exchange_strong(lost, Trust::Returning, std::memory_order_relaxed);
    } else {
        trust_.store(lost, std::memory_order_relaxed);
    }
}

void ImageContents::keepAreas(const Pixmap& first) {
    const Lock lock(mutex_);
    areasOf_ = first.data;
    bounds_ = first.bounds();
    areas_.reset(version_);
}

void ImageContents::distrustUntilWritten() {
    const Lock lock(mutex_);
    Trust whole = Trust::Whole;
    if (!isWritten_) trust_.compare_exchange_strong(whole, Trust::Returning);
}

// Without an area, of all texels.
void ImageContents::renewVersion(const Rect* area, uint64_t version) {
    isWritten_ = true;
    if (area && areasOf_ && !area->contains(bounds_)) {
        areas_.add(area->clippedTo(bounds_), version);
    } else {
        areas_.reset(version);
    }
    hasAreas_.store(!areas_.empty(), std::memory_order_relaxed);
    version_.store(version, std::memory_order_relaxed);
}

ChangedAreas ImageContents::areas() const {
    const Lock lock(mutex_);
    return areas_;
}

void ImageContents::changedElsewhere() {
    const Lock lock(mutex_);
    if (!trusted()) renewAll();
    renewVersion(nullptr, uniqueSignature());
}

void ImageContents::renewTiles(const Rect& tiles) {
    contested_ = passes_ > 0;
    if (contested_ || tiles.empty()) return;
    for (int32_t row = tiles.top; row < tiles.bottom; ++row) {
        std::fill_n(tiles_.data() + row * columns_ + tiles.left, tiles.width(), uniqueSignature());
    }
}

void ImageContents::renewAll() {
    classified_ = nullptr;
    renewVersion(nullptr, uniqueSignature());
    renewTiles({0, 0, int32_t(columns_), columns_ ? int32_t(tiles_.size() / columns_) : 0});
    Trust returning = Trust::Returning;
    trust_.compare_exchange_strong(returning, Trust::Whole);
}

void ImageContents::changed() {
    const Lock lock(mutex_);
    renewAll();
}

void ImageContents::uploaded(const Pixmap& first, const Rect& area) {
    const Lock lock(mutex_);
    if (!trusted()) renewAll();
    renewVersion(&area, uniqueSignature());
    renewTiles(tilesOf(area).clippedTo({0, 0, int32_t(columns_), int32_t(rows_)}));

    const bool whole = area.contains(first.bounds());
    const bool knowable = trusted() && first.texelBytes == 4 && (whole || classified_ == first.data);
    if (knowable) bitsSet_ = bitsSetIn(first, area, whole ? UINT32_MAX : bitsSet_.load());
    classified_ = knowable ? first.data : nullptr;
}

uint32_t ImageContents::bitsSetThroughout(const Pixmap& first) const {
    return trusted() && first.data == classified_ && first.texelBytes == 4 ? bitsSet_.load() : 0;
}

uint64_t* ImageContents::beginRendering() {
    const Lock lock(mutex_);
    if (!trusted()) renewAll();
    classified_ = nullptr;
    contested_ = passes_++ > 0;
    return contested_ ? nullptr : tiles_.data();
}

void ImageContents::rendered(const Rect& area) {
    const Lock lock(mutex_);
    if (!drawnVersion_) drawnVersion_ = uniqueSignature();
    renewVersion(&area, drawnVersion_);
}

void ImageContents::endRendering() {
    const Lock lock(mutex_);
    --passes_;
    // What another queue sampled while the tiles were being painted must not pass for the result.
    if (drawnVersion_) {
        version_ = uniqueSignature();
        areas_.replace(std::exchange(drawnVersion_, 0), version_);
    }
    if (contested_) renewAll();
}

}  // namespace vitrine::raster
