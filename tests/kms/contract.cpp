#include "tests/kms/contract.h"

#include <deque>
#include <optional>

#include "tests/board/qemu/host.h"

#include <CppUTest/TestRegistry.h>

namespace vitrine::kms::test {
namespace {

struct Venue {
    std::string name;
    std::optional<VirtualConfig> config;  // none for the board's card
};

VirtualConfig plainCard() {
    VirtualConfig config = smallCard();
    config.overlays = 0;
    config.cursor = config.vblank = config.asyncFlips = config.scaling = false;
    config.rotation = config.alpha = config.blendMode = config.zpos = config.damageClips = false;
    config.primaryCoversMode = true;
    config.formats = bit(Format::Xrgb8888);
    return config;
}

std::vector<Venue> venues() {
    if (!board::name().empty()) return {{board::name()}};
    std::vector<Venue> all = {{"virtual", smallCard()}, {"plain", plainCard()}};
    for (const std::string& name : modelNames()) all.push_back({name, smallModel(name)});
    return all;
}

struct Performance : Utest {
    Performance(void (*play)(Rig&), const Venue& where, bool legacyCalls)
        : scenario(play), config(where.config), legacy(legacyCalls) {}

    void testBody() override {
        Options options{.legacy = legacy, .gbm = getenv("TEST_GBM") != nullptr, .backlight = nullptr};
        // Emulated pixels are slow, but a panel has one mode.
        if (!config && board::name() != "imx6ul") options.mode = {640, 480};
        Rig rig = config ? Rig(*config, options) : Rig(options);
        scenario(rig.start());
        rig.stop();
        CHECK_EQUAL(0, rig.liveAllocations);
    }

    void (*scenario)(Rig&);
    std::optional<VirtualConfig> config;
    bool legacy;
};

class Shell : public UtestShell {
public:
    Shell(std::string name, const Performance& performance, const char* file, size_t line)
        : UtestShell("Contract", "", file, line), name_(std::move(name)), performance_(performance) {
        setTestName(name_.c_str());
    }

    Utest* createTest() override { return &performance_; }
    void destroyTest(Utest* /*test*/) override {}

private:
    std::string name_;
    Performance performance_;
};

}  // namespace

Contract::Contract(const char* name, void (*scenario)(Rig&), bool legacyToo, const char* file, size_t line) {
    // This runs before main(), and what CppUTest's own allocator gave out could not be freed once it is off.
    MemoryLeakWarningPlugin::turnOffNewDeleteOverloads();
    static std::deque<Shell> shells;
    for (const Venue& venue : venues()) {
        for (const bool legacy : {false, true}) {
            if (legacy && !legacyToo) continue;
            shells.emplace_back(name + ("/" + venue.name) + (legacy ? "/legacy" : ""),
                                Performance(scenario, venue, legacy), file, line);
            TestRegistry::getCurrentRegistry()->addTest(&shells.back());
        }
    }
}

}  // namespace vitrine::kms::test
