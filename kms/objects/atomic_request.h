#pragma once

#include <cstddef>
#include <cstdint>

#include "kms/objects/plane.h"
#include "kms/objects/properties.h"

namespace vitrine::kms {

// One atomic commit, built without the heap. The first failure is kept for commit() to return.
class AtomicRequest {
public:
    explicit AtomicRequest(Device& device) : device_(device) {}
    AtomicRequest(const AtomicRequest&) = delete;
    AtomicRequest& operator=(const AtomicRequest&) = delete;
    ~AtomicRequest();

    // These do nothing where the property is missing or immutable.
    void set(const Object& object, Key key, uint64_t value);
    void setBlob(const Object& object, Key key, const void* data, size_t size);
    // Nor where it lacks the choice.
    void choose(const Object& object, Key key, auto choice) {
        if (object[key].offers(choice)) set(object, key, object[key].valueOf(choice));
    }
    // Writes the value that the property had when the object was last read.
    void reset(const Object& object, Key key) { set(object, key, object[key].value); }

    void failWith(int result) { failure_ = failure_ ? failure_ : result; }
    [[nodiscard]] int commit(uint32_t flags, uint64_t userData = 0);
    // Sets the properties one by one instead, as a client of the legacy calls can.
    [[nodiscard]] int commitEach();

private:
    static constexpr uint32_t kMaxObjects = kMaxPlanes + 32;
    static constexpr uint32_t kMaxValues = kMaxPlanes * 16 + 64;

    Device& device_;
    int failure_ = 0;
    uint32_t objectCount_ = 0;
    uint32_t valueCount_ = 0;
    uint32_t blobCount_ = 0;
    uint32_t objects_[kMaxObjects];
    uint32_t valuesPerObject_[kMaxObjects];
    uint32_t blobs_[kMaxPlanes + 8];
    uint32_t properties_[kMaxValues];
    uint64_t values_[kMaxValues];
};

}  // namespace vitrine::kms
