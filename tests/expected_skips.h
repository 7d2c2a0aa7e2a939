// Every test that skips, with the places where it does. Any other skip fails, and so does one that stays away.
#pragma once

namespace vitrine::test {

struct ExpectedSkip {
    const char* test;    // Group.Name
    const char* places;  // boards and kinds of virtual card, separated by spaces
};

inline constexpr ExpectedSkip kExpectedSkips[] = {
    // The primary plane is fixed to the mode.
    {"Contract.CropsThePrimaryPlane", "plain mxsfb lcdif ipuv3 tilcdc spi simpledrm virtio bochs vexpress imx6ul"},
    // There are no overlays, too few, or none with premultiplied alpha.
    {"Contract.ComposesAPrimaryAndTwoOverlays",
     "plain mxsfb lcdif ipuv3 sun8i tilcdc ltdc spi simpledrm virtio bochs vexpress imx6ul"},
    {"Contract.TurnsAnOverlayEveryWayThatItOffers",
     "plain mxsfb lcdif tilcdc spi simpledrm virtio bochs vexpress imx6ul"},
    // The primary plane has no 16-bit format, or on vkms QEMU cannot see it.
    {"KioskOnBoard.DrawsInRgb565AfterThe32BitConsole", "virtio bochs vkms"},
    // There is one connector.
    {"Kernel.DrivesTwoDisplaysInDifferentModes", "bochs vkms vexpress imx6ul"},
    // These look for a colour in a screenshot, and QEMU cannot see vkms. Their other checks run.
    {"KioskOnBoard.TakesAnOrderFromTheTabletAndKeepsTheCardToItself", "vkms"},
    {"KioskOnBoard.FollowsATurnedPanelWithATouchScreenThatComesLate", "vkms"},
    {"Restart.PictureReturnsAfterKill", "vkms"},
};

}  // namespace vitrine::test
