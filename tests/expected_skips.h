// Every test that skips, with the places where it does. Any other skip fails, and so does one that stays away.
#pragma once

namespace vitrine::test {

struct ExpectedSkip {
    const char* test;    // Group.Name
    const char* places;  // boards and kinds of virtual card, separated by spaces
};

inline constexpr ExpectedSkip kExpectedSkips[] = {
    // The primary plane is fixed to the mode.
    {"Contract.CropsThePrimaryPlane", "plain virtio bochs vexpress"},
    // There are no overlays.
    {"Contract.ComposesAPrimaryAndTwoOverlays", "plain virtio bochs vexpress"},
    {"Contract.TurnsAnOverlayEveryWayThatItOffers", "plain virtio bochs vexpress"},
    // There is one connector.
    {"Kernel.DrivesTwoDisplaysInDifferentModes", "bochs vkms vexpress"},
    // These look for a colour in a screenshot, and QEMU cannot see vkms. Their other checks run.
    {"KioskOnBoard.TakesAnOrderFromTheTabletAndKeepsTheCardToItself", "vkms"},
    {"KioskOnBoard.FollowsATurnedPanelWithATouchScreenThatComesLate", "vkms"},
    {"Restart.PictureReturnsAfterKill", "vkms"},
};

}  // namespace vitrine::test
