#include <CppUTest/TestHarness.h>

#include "board/common/frame_clock.h"
#include "board/common/orientation.h"
#include "board/info/value.h"
#include "board/kiosk/options.h"

namespace vitrine::board {

TEST_GROUP(FrameClock) {
    FrameClock clock{0.02};

    void show(double time) { clock.frameShown(clock.beginFrame(time - 0.015).id, time); }
};

TEST(FrameClock, AimsAtTheVblanksThatWereReported) {
    show(100.003);
    DOUBLES_EQUAL(100.023, clock.beginFrame(100.004).showTime, 1e-9);
    DOUBLES_EQUAL(100.043, clock.beginFrame(100.005).showTime, 1e-9);
}

TEST(FrameClock, KeepsThePhaseThroughARestAndSkipsAVblankThatIsTooNear) {
    show(100.003);
    clock.rest();
    DOUBLES_EQUAL(200.023, clock.beginFrame(200).showTime, 1e-6);
}

TEST(FrameClock, ALateFrameDelaysThoseBehindIt) {
    show(100);
    const FrameClock::Frame late = clock.beginFrame(100.001);
    clock.beginFrame(100.002);
    clock.frameShown(late.id, 100.06);
    DOUBLES_EQUAL(100.10, clock.beginFrame(100.061).showTime, 1e-9);
}

TEST(FrameClock, RunsAtTheModesRateWithoutReports) {
    double previous = clock.beginFrame(50).showTime;
    for (int frame = 0; frame < 100; ++frame) {
        const double time = clock.beginFrame(previous).showTime;
        DOUBLES_EQUAL(0.02, time - previous, 1e-9);
        previous = time;
    }
}

TEST(FrameClock, CountsMissedVblanksButNotRests) {
    for (const double time : {1.00, 1.02, 1.08}) show(time);
    clock.rest();
    for (const double time : {5.00, 5.02}) show(time);
    const PacingStatistics& statistics = clock.statistics();
    CHECK_EQUAL(5, statistics.frames);
    CHECK_EQUAL(2, statistics.missedVblanks);
    DOUBLES_EQUAL(30, statistics.framesPerSecond(), 1e-6);
    DOUBLES_EQUAL(0.02, statistics.shortestInterval, 1e-9);
    DOUBLES_EQUAL(0.06, statistics.longestInterval, 1e-9);
    CHECK_FALSE(clock.awaitsReports());
}

TEST(FrameClock, DoesNotCountAFrameThatWasNeverShown) {
    clock.frameShown(clock.beginFrame(1).id, 0);
    CHECK_EQUAL(0, clock.statistics().frames);
    CHECK_FALSE(clock.awaitsReports());
}

TEST_GROUP(Orientation){};

TEST(Orientation, TheBottomOfAPictureTurnedClockwiseIsThePanelsLeft) {
    const Orientation orientation({1366, 768}, VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR);
    CHECK_EQUAL(768, orientation.uprightSize().width);
    const VkRect2D area = orientation.toPanel({{0, 1330}, {700, 36}});
    CHECK(area.offset.x == 0 && area.offset.y == 0 && area.extent.width == 36 && area.extent.height == 700);
}

static kiosk::Options parse(std::initializer_list<const char*> words) {
    return kiosk::parseOptions(Arguments({words.begin(), words.size()}));
}

TEST_GROUP(Options){};

TEST(Options, TakesValuesInBothSpellings) {
    const kiosk::Options options = parse({"--seconds", "2.5", "--demo", "--idle=0"});
    CHECK(options.demo && options.seconds == 2.5 && options.idleSeconds == 0 && !options.noOverlay);
}

TEST(Options, RefusesWhatItCannotRead) {
    for (const char* word :
         {"--seconds", "--seconds=", "--seconds=5s", "--idle=-1", "--idle=nan", "--idler=1", "demo"}) {
        CHECK_THROWS(UsageError, parse({word}));
    }
}

TEST_GROUP(Report){};

TEST(Report, TextFromAMonitorStaysText) {
    const info::Value report = info::Value::object().set("name", info::Value::text("a\", \"b\\\n\x1b[2J\xff"));
    STRCMP_EQUAL("{\n  \"name\": \"a\\\", \\\"b\\\\\\u000a\\u001b[2J\\u00ff\"\n}", report.toJson().c_str());
    STRCMP_EQUAL("name: a\", \"b\\\\x0a\\x1b[2J\\xff\n", report.toOutline().c_str());
}

TEST(Report, PeopleSeeSummariesAndJsonHasTheMembers) {
    using info::Value;
    const Value size = Value::object("3x4").set("width", Value::number(3));
    const Value plane = Value::object().set("size", size).set("alpha", Value::list());
    const Value report = Value::object().set("planes", Value::list().add(plane));
    STRCMP_EQUAL("planes:\n  - size: 3x4\n    alpha: none\n", report.toOutline().c_str());
    STRCMP_EQUAL("{\n  \"size\": { \"width\": 3 },\n  \"alpha\": []\n}", plane.toJson().c_str());
}

}  // namespace vitrine::board
