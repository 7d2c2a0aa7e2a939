#include "kms/formats/keys.h"

#include <drm_mode.h>

#include <CppUTest/TestHarness.h>

namespace vitrine::kms::test {

TEST_GROUP(Keys){};

TEST(Keys, TransformsUseWhateverBitsThePlaneHas) {
    CHECK_EQUAL(DRM_MODE_ROTATE_270, rotationBits(Transform::Rotate90, DRM_MODE_ROTATE_MASK));
    const uint32_t reflections = DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_MASK;
    CHECK_EQUAL(reflections, rotationBits(Transform::Rotate180, reflections));
    CHECK_EQUAL(DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_Y, rotationBits(Transform::Mirror180, reflections));
    CHECK_EQUAL(0, rotationBits(Transform::Rotate90, reflections));
}

TEST(Keys, EachHasItsName) {
    STRCMP_EQUAL("FB_ID", keyName(Key::FbId));
    STRCMP_EQUAL("ACTIVE", keyName(Key::Active));
    STRCMP_EQUAL("EDID", keyName(Key::Edid));
    CHECK(keyName(Key(kKeyCount - 1)) && !keyName(Key(kKeyCount)));
}

}  // namespace vitrine::kms::test
