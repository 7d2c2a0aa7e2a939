#include <algorithm>
#include <string>

#include "kms/device/uevents.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::kms::test {

TEST_GROUP(Uevents){};

TEST(Uevents, NameTheirCardAndConnectorAndThoseOfOtherDevicesAreIgnored) {
    const auto read = [](std::string message) {
        std::replace(message.begin(), message.end(), ' ', '\0');
        return parseUevent(message.data(), message.size());
    };
    const Uevent pulse = read("change@/card10 SUBSYSTEM=drm HOTPLUG=1 CONNECTOR=35 MINOR=10");
    CHECK(pulse.kind == Uevent::Kind::Changed && pulse.minor == 10);
    CHECK(pulse.hotplug.pulse && pulse.hotplug.connector == 35);
    CHECK_FALSE(read("change@/card1 SUBSYSTEM=drm HOTPLUG=1 PROPERTY=6 MINOR=1").hotplug.pulse);
    CHECK(read("add@/card1 SUBSYSTEM=drm MINOR=1").kind == Uevent::Kind::Added);
    CHECK(read("remove@/card1 SUBSYSTEM=drm MINOR=1").kind == Uevent::Kind::Removed);
    for (const char* other : {"change@/card1 SUBSYSTEM=drm LEASE=1 MINOR=1", "add@/card1-DSI-1 SUBSYSTEM=drm",
                              "add@/input1 SUBSYSTEM=input MINOR=1"}) {
        CHECK(read(other).kind == Uevent::Kind::Other);
    }
}

}  // namespace vitrine::kms::test
