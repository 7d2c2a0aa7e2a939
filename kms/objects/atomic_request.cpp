#include "kms/objects/atomic_request.h"

#include "kms/base/assert.h"

namespace vitrine::kms {

// The committed state holds its own references to the blobs.
AtomicRequest::~AtomicRequest() {
    for (uint32_t i = 0; i < blobCount_; ++i) {
        drm_mode_destroy_blob request{blobs_[i]};
        device_.call(DRM_IOCTL_MODE_DESTROYPROPBLOB, &request);
    }
}

void AtomicRequest::set(const Object& object, Key key, uint64_t value) {
    if (!object[key].writable()) return;
    if (objectCount_ == kMaxObjects || valueCount_ == kMaxValues) return failWith(-E2BIG);
    if (objectCount_ == 0 || objects_[objectCount_ - 1] != object.id()) {
        objects_[objectCount_] = object.id();
        valuesPerObject_[objectCount_++] = 0;
    }
    ++valuesPerObject_[objectCount_ - 1];
    properties_[valueCount_] = object[key].id;
    values_[valueCount_++] = value;
}

void AtomicRequest::setBlob(const Object& object, Key key, const void* data, size_t size) {
    if (failure_ || !object[key].writable()) return;
    drm_mode_create_blob request{address(data), uint32_t(size)};
    failWith(device_.call(DRM_IOCTL_MODE_CREATEPROPBLOB, &request));
    if (failure_) return;
    KMS_ASSERT(blobCount_ < std::size(blobs_));
    blobs_[blobCount_++] = request.blob_id;
    set(object, key, request.blob_id);
}

int AtomicRequest::commit(uint32_t flags, uint64_t userData) {
    if (failure_) return failure_;
    drm_mode_atomic request{
        flags, objectCount_, address(objects_), address(valuesPerObject_), address(properties_), address(values_),
        0,     userData};
    return device_.call(DRM_IOCTL_MODE_ATOMIC, &request);
}

int AtomicRequest::commitEach() {
    for (uint32_t object = 0, at = 0; object < objectCount_; ++object) {
        for (uint32_t left = valuesPerObject_[object]; left > 0 && !failure_; --left, ++at) {
            drm_mode_obj_set_property request{values_[at], properties_[at], objects_[object], DRM_MODE_OBJECT_ANY};
            failure_ = device_.call(DRM_IOCTL_MODE_OBJ_SETPROPERTY, &request);
        }
    }
    return failure_;
}

}  // namespace vitrine::kms
