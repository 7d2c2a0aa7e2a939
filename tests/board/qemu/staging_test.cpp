// Cards that come and go under a running program. Each group needs its staging of board/qemu/boards.py.
#include <atomic>
#include <filesystem>
#include <future>
#include <optional>

#include "tests/board/qemu/host.h"
#include "tests/board/qemu/presenting.h"

namespace wsi_test {
namespace {

// The stagings' displays are told apart by their widths.
std::optional<uint32_t> displayOfWidth(const Client& client, uint32_t width) {
    for (uint32_t index = 0; index < displaysOf(client).size(); ++index) {
        if (client.mode(index).parameters.visibleRegion.width == width) return index;
    }
    return std::nullopt;
}

// One change may bring several events, so the list is read until it holds the display.
uint32_t awaitDisplayOfWidth(const Client& client, uint32_t width) {
    for (const uint64_t deadline = monotonicTime() + kPatience; monotonicTime() < deadline; usleep(50'000)) {
        if (const auto index = displayOfWidth(client, width)) return *index;
    }
    FAIL("the display was never listed");
    return 0;
}

// Presents until the swapchain ends, and returns how it did.
VkResult presentUntilRefused(Chain& chain) {
    for (const uint64_t deadline = monotonicTime() + kPatience; monotonicTime() < deadline;) {
        uint32_t image = 0;
        if (const VkResult result = chain.tryAcquire(image, kPatience); result < 0) return result;
        chain.draw(image, kOpaque);
        if (const VkResult result = chain.present(image, {.stages = 0}); result < 0) return result;
    }
    return VK_SUCCESS;
}

// The one device of a PCI driver.
class PciDevice {
public:
    explicit PciDevice(const std::string& driver) : driver_("/sys/bus/pci/drivers/" + driver) {
        for (const auto& entry : std::filesystem::directory_iterator(driver_)) {
            if (const std::string name = entry.path().filename(); name.starts_with("0000:")) address_ = name;
        }
    }
    void unbind() const { board::writeFile(driver_ + "/unbind", address_); }
    void bind() const { board::writeFile(driver_ + "/bind", address_); }

private:
    std::string driver_, address_;
};

// Presents on a thread of its own until stopped.
class Animation {
public:
    explicit Animation(Chain& chain)
        : thread_(std::async(std::launch::async, [this, &chain] {
              for (; running_; ++frames_) MUST(chain.wait(chain.show(kOpaque | frames_, {.stages = 0})));
          })) {}
    Animation(const Animation&) = delete;
    ~Animation() { running_ = false; }

    // A failed present is thrown from here, or from stop().
    void awaitFrames() {
        for (const uint32_t wanted = frames_ + 3; frames_ < wanted;) {
            if (thread_.wait_for(std::chrono::milliseconds(20)) == std::future_status::ready) thread_.get();
        }
    }

    void stop() {
        running_ = false;
        thread_.get();
    }

private:
    std::atomic<bool> running_{true};
    std::atomic<uint32_t> frames_{0};
    std::future<void> thread_;
};

struct Card {
    const char* pciDriver;
    uint32_t screen;
    uint32_t width;
};
constexpr Card kVirtio{"virtio-pci", 0, 1280}, kBochs{"bochs-drm", 1, 800};

void keepsGoingWhileTheOtherIsRebound(const Card& staying, const Card& leaving) {
    Client client;
    CHECK_EQUAL(2u, displaysOf(client).size());
    Window window(client, {.display = awaitDisplayOfWidth(client, staying.width), .images = 3, .queue = 1});
    Chain chain(window);
    CHECK(screen::boardShows(present(window, chain, screen::kRed), staying.screen));
    const PciDevice device(leaving.pciDriver);
    Animation animation(chain);
    {
        Window doomedWindow(client, {.display = awaitDisplayOfWidth(client, leaving.width), .images = 3});
        Chain doomed(doomedWindow);
        CHECK(screen::boardShows(present(doomedWindow, doomed, screen::kGreen), leaving.screen));
        awaitHotplug(client, [&] { device.unbind(); });
        CHECK_EQUAL(VK_ERROR_SURFACE_LOST_KHR, presentUntilRefused(doomed));
    }
    CHECK_EQUAL(1u, displaysOf(client).size());
    animation.awaitFrames();

    awaitHotplug(client, [&] { device.bind(); });
    Window returnedWindow(client, {.display = awaitDisplayOfWidth(client, leaving.width), .images = 3});
    Chain returned(returnedWindow);
    CHECK(screen::boardShows(present(returnedWindow, returned, screen::kBlue), leaving.screen));
    animation.awaitFrames();
    animation.stop();
    CHECK(screen::boardShows(present(window, chain, screen::kGreen), staying.screen));
}

}  // namespace

TEST_GROUP(TwoCards){};

TEST(TwoCards, VirtioKeepsGoingWhileBochsIsUnboundAndBoundAgain) { keepsGoingWhileTheOtherIsRebound(kVirtio, kBochs); }

TEST(TwoCards, BochsKeepsGoingWhileVirtioIsUnboundAndBoundAgain) { keepsGoingWhileTheOtherIsRebound(kBochs, kVirtio); }

TEST_GROUP(LateCard){};

TEST(LateCard, SignalsTheHotplugFenceAndIsListed) {
    CHECK_FALSE(std::filesystem::exists("/dev/dri"));
    Client client;
    CHECK(displaysOf(client).empty());
    awaitHotplug(client, board::loadLateDrivers);
    CHECK_EQUAL(1u, displaysOf(client).size());
    Window window(client, {.images = 3});
    Chain chain(window);
    CHECK(screen::boardShows(present(window, chain, screen::kGreen)));
}

TEST_GROUP(Handover){};

// pl111, like mxsfb, leaves simpledrm's card in place, with a buffer that nothing scans out any more.
TEST(Handover, TheRealDriverWinsOverSimpledrm) {
    constexpr uint32_t kMonitor = 0, kBootSplash = 1, kMonitorWidth = 1024;
    {
        Client client;
        {
            Window window(client, {.images = 3});
            Chain chain(window);
            CHECK(screen::boardShows(present(window, chain, screen::kRed), kBootSplash));
            awaitHotplug(client, board::loadLateDrivers);
            CHECK_EQUAL(VK_ERROR_SURFACE_LOST_KHR, presentUntilRefused(chain));
        }
        Window window(client, {.display = awaitDisplayOfWidth(client, kMonitorWidth), .images = 3});
        CHECK_EQUAL(1u, displaysOf(client).size());
        Chain chain(window);
        CHECK(screen::boardShows(present(window, chain, screen::kGreen), kMonitor));
    }
    STRCMP_EQUAL("simple-framebuffer",
                 std::filesystem::read_symlink("/sys/class/drm/card0/device/driver").filename().c_str());
    Client later;
    CHECK_EQUAL(1u, displaysOf(later).size());
    Window window(later, {.images = 3});
    Chain chain(window);
    CHECK(screen::boardShows(present(window, chain, screen::kBlue), kMonitor));
}

}  // namespace wsi_test
