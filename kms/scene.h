#pragma once

#include <cstdint>
#include <utility>

#include "kms/buffer.h"
#include "kms/update.h"

namespace vitrine::kms {

// Keeps a buffer alive.
class BufferReference {
public:
    BufferReference() = default;
    explicit BufferReference(Buffer* buffer) : buffer_(buffer) {
        if (buffer_) buffer_->retain();
    }
    BufferReference(const BufferReference& other) : BufferReference(other.buffer_) {}
    BufferReference& operator=(BufferReference other) {
        std::swap(buffer_, other.buffer_);
        return *this;
    }
    ~BufferReference() {
        if (buffer_) buffer_->release();
    }

    explicit operator bool() const { return buffer_ != nullptr; }
    const Buffer* operator->() const { return buffer_; }
    bool operator==(const BufferReference&) const = default;

private:
    Buffer* buffer_ = nullptr;
};

struct Placement {
    Rect source;
    Rect destination;
    Transform transform = Transform::Identity;
    Blend blend = Blend::Opaque;
    uint16_t alpha = kOpaqueAlpha;
    uint32_t stackIndex = kDefaultStackIndex;

    bool operator==(const Placement&) const = default;
};

struct Picture {
    BufferReference buffer;
    Placement placement;
    bool backdrop = false;  // black that the display put under the other planes

    bool operator==(const Picture&) const = default;
};

// The monitor's side of colour, with the metadata in the units of its wire format.
struct Colour {
    ColourSpace space = ColourSpace::Default;
    uint16_t primaries[8] = {};  // x and y of red, green, blue and white
    uint16_t levels[4] = {};     // mastering maximum and minimum, content maximum, frame average maximum

    bool operator==(const Colour&) const = default;
};

// All that one display shows.
struct Scene {  // NOLINT(readability-identifier-naming): it blames the compiler's own loop that copies the array
    const Mode* mode = nullptr;
    Picture pictures[kMaxPlanes];  // by plane index
    Colour colour;
    bool variableRefresh = false;

    // A set of bit(plane index).
    uint32_t planes() const {
        uint32_t set = 0;
        for (uint32_t index = 0; index < kMaxPlanes; ++index) set |= pictures[index].buffer ? bit(index) : 0;
        return set;
    }
};

}  // namespace vitrine::kms
