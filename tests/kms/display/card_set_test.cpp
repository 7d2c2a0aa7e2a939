#include "tests/kms/rig.h"

namespace vitrine::kms::test {
namespace {

// Another card in a rig's set.
struct Guest {
    Guest(Rig& host, const VirtualConfig& config) : rig(host), device(rig.host, rig.clock, config) {
        CHECK_OK(device.open());
        CHECK_OK(rig.cards->add(device));
        for (Card& each : *rig.cards) card = &each.device() == &device ? &each : card;
    }
    ~Guest() { rig.stop(); }

    Rig& rig;
    VirtualCard device;
    Card* card = nullptr;  // null when the set would not have it
};

}  // namespace

TEST_GROUP(Cards){};

TEST(Cards, OneWithoutOutputsIsRefused) {
    STRCMP_CONTAINS("has no display outputs", Rig(smallCard(0)).tryStart().message);
}

TEST(Cards, OneThatComesAndGoesLeavesTheOtherAloneAndItsPlaneNumbersToTheNext) {
    Rig rig(smallCard());
    rig.start().show(rig.screenful(kRed));
    const uint32_t planes = rig.cards->planeCount();
    Guest panel(rig, smallModel("spi"));
    rig.await(EventKind::Hotplug, nullptr);
    CHECK(panel.card->display(0).info().listed && rig.cards->firstCard() == rig.card);
    POINTERS_EQUAL(panel.card, rig.cards->cardOfPlane(planes));

    panel.device.remove();
    rig.await(EventKind::Hotplug, nullptr);
    CHECK(panel.card->gone() && !rig.cards->cardOfPlane(planes));
    const Guest successor(rig, smallModel("spi"));
    POINTERS_EQUAL(successor.card, rig.cards->cardOfPlane(planes));
    rig.show(rig.screenful(kGreen));
    CHECK(rig.shows(rig.screenful(kGreen)));
    CHECK_EQUAL(1u, rig.virtualCard->screen(0).modesets);
}

TEST(Cards, TheRealDriverWinsOverSimpledrmWhicheverComesFirst) {
    Rig early(smallModel("simpledrm"));
    early.start().show(early.screenful(kRed));
    const Guest spi(early, smallModel("spi"));
    CHECK_FALSE(early.card->gone());  // an SPI panel is not what firmware has lit
    const Guest real(early, smallModel("mxsfb"));
    early.await(EventKind::Hotplug, nullptr);
    CHECK(early.card->gone() && real.card->display(0).info().listed);

    Rig late(smallModel("mxsfb"));
    CHECK(Guest(late.start(), smallModel("simpledrm")).card == nullptr);
}

}  // namespace vitrine::kms::test
