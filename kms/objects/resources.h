// The ids of a card's objects. A lease sees only what it holds.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "kms/device/device.h"

namespace vitrine::kms {

constexpr uint32_t kMaxCrtcs = 8;
constexpr uint32_t kMaxDisplays = 16;

template <uint32_t Capacity>
struct IdList {
    static constexpr uint32_t kCapacity = Capacity;

    const uint32_t* begin() const { return ids; }
    const uint32_t* end() const { return ids + count; }
    bool contains(uint32_t id) const { return std::count(begin(), end(), id) != 0; }

    uint32_t ids[Capacity];
    uint32_t count = 0;
};

// Of a framebuffer.
struct SizeLimits {
    uint32_t minWidth = 0;
    uint32_t minHeight = 0;
    uint32_t maxWidth = 0;
    uint32_t maxHeight = 0;
};

struct Resources {
    // All but the planes.
    [[nodiscard]] int read(Device& device);
    // Which planes are listed depends on the client's capabilities, so set those first.
    [[nodiscard]] int readPlanes(Device& device);

    IdList<kMaxCrtcs> crtcs;
    IdList<kMaxDisplays> connectors;
    IdList<96> planes;
    SizeLimits limits;
};

}  // namespace vitrine::kms
