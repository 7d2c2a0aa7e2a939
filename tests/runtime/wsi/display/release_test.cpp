#include "tests/runtime/wsi/rig.h"

namespace wsi_test {

TEST_GROUP(DisplayRelease){};

TEST(DisplayRelease, ForgetsThatTheDisplayWasSwitchedOff) {
    Rig rig;
    rig.setPower(VK_DISPLAY_POWER_STATE_OFF_EXT);
    MUST(vkReleaseDisplayEXT(rig.gpu, rig.display()));
    Window window(rig, {});
    Chain chain(window);
    chain.show(kGreen);
    rig.advance(kSecond);
    CHECK_COLOUR(kGreen, rig.pixel());
}

}  // namespace wsi_test
