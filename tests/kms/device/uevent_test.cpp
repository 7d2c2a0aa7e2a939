#include <sys/sysmacros.h>

#include <algorithm>
#include <string>

#include "kms/device/drm_device.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::kms::test {

TEST_GROUP(Uevents){};

TEST(Uevents, OfOtherDevicesAreIgnored) {
    const auto read = [](std::string message) {
        std::replace(message.begin(), message.end(), ' ', '\0');
        return readUevent(message.data(), message.size(), makedev(226, 1));
    };
    CHECK(read("change@/card1 SUBSYSTEM=drm HOTPLUG=1 MINOR=1") == Hotplug::Pulse);
    CHECK(read("change@/card1 SUBSYSTEM=drm HOTPLUG=1 PROPERTY=6 MINOR=1") == Hotplug::Change);
    CHECK(read("remove@/card1 SUBSYSTEM=drm MINOR=1") == Hotplug::Change);
    CHECK(read("change@/card1 SUBSYSTEM=drm LEASE=1 MINOR=1") == Hotplug::None);
    CHECK(read("change@/card10 SUBSYSTEM=drm HOTPLUG=1 MINOR=10") == Hotplug::None);
    CHECK(read("add@/input1 SUBSYSTEM=input MINOR=1") == Hotplug::None);
}

}  // namespace vitrine::kms::test
