#include "tests/kms/rig.h"

namespace vitrine::kms::test {

TEST_GROUP(Discovery){};

TEST(Discovery, RanksCardsByTheirDisplays) {
    VirtualConfig empty = smallCard();
    empty.monitors[0].connected = false;
    CHECK(assessCard(Rig(smallCard(0)).device(), "", true) == Fitness::RenderOnly);
    CHECK(assessCard(Rig(empty).device(), "", true) == Fitness::NoDisplay);
    CHECK(assessCard(Rig(smallCard()).device(), "DSI-1", true) == Fitness::LacksConnector);
    CHECK(assessCard(Rig(smallCard()).device(), "", true) == Fitness::HasDisplay);
    STRCMP_CONTAINS("has no display outputs", Rig(smallCard(0)).tryStart().message);
}

}  // namespace vitrine::kms::test
