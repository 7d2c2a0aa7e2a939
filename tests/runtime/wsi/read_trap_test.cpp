// Scanout memory must never be read. No processor has write-only pages, so every access faults, and is then let through
// for one instruction. That takes x86's trap flag and its fault code, which tells reads from writes.
#include <sys/mman.h>
#include <ucontext.h>

#include <csignal>

#include "runtime/device/instance.h"
#include "tests/runtime/wsi/rig.h"

namespace wsi_test {
namespace {

using vitrine::test::Gpu;

constexpr VkExtent2D kExtent = {64, 32};
constexpr greg_t kTrapFlag = 0x100, kWriteFault = 0x2;

class ReadTrap {
public:
    explicit ReadTrap(vitrine::kms::VirtualCard& card) {
        for (uint32_t i = 0; i < std::size(buffers); ++i) buffers[i] = card.bufferMemory(i);
        reads = writes = 0;
        struct sigaction action {};
        action.sa_flags = SA_SIGINFO;
        action.sa_sigaction = handle;
        sigaction(SIGSEGV, &action, &previousFault_);
        sigaction(SIGTRAP, &action, &previousTrap_);
        protect(PROT_NONE);
    }
    ReadTrap(const ReadTrap&) = delete;
    ~ReadTrap() {
        protect(PROT_READ | PROT_WRITE);
        sigaction(SIGSEGV, &previousFault_, nullptr);
        sigaction(SIGTRAP, &previousTrap_, nullptr);
    }

    static inline std::atomic<uint32_t> reads, writes;

private:
    static void protect(int access) {
        for (const std::span<uint8_t>& buffer : buffers) mprotect(buffer.data(), buffer.size(), access);
    }

    static void handle(int signal, siginfo_t*, void* context) {
        greg_t* registers = static_cast<ucontext_t*>(context)->uc_mcontext.gregs;
        const bool fault = signal == SIGSEGV;
        if (fault) ++(registers[REG_ERR] & kWriteFault ? writes : reads);
        protect(fault ? PROT_READ | PROT_WRITE : PROT_NONE);
        registers[REG_EFL] = fault ? registers[REG_EFL] | kTrapFlag : registers[REG_EFL] & ~kTrapFlag;
    }

    static inline std::span<uint8_t> buffers[2];
    struct sigaction previousFault_ {
    }, previousTrap_{};
};

// Blends half-transparent red over blue, in one pass or with a second one that loads the first's result.
void blendUnderTrap(VkSurfaceTransformFlagBitsKHR transform, bool secondPass) {
    const ScopedSetting oneThread("VITRINE_THREADS", "1");
    Hardware hardware = plainHardware();
    hardware.monitors[0].mode = {kExtent.width, kExtent.height, 60'000};
    VirtualBoard board(hardware, false);
    Gpu gpu({{VK_KHR_SURFACE_EXTENSION_NAME, VK_KHR_DISPLAY_EXTENSION_NAME},
             {VK_KHR_SWAPCHAIN_EXTENSION_NAME, VK_KHR_PRESENT_ID_EXTENSION_NAME, VK_KHR_PRESENT_WAIT_EXTENSION_NAME}});
    vitrine::Instance::from(gpu.instance)->displays().useDevice(board.card, board.clock);
    VkDisplayKHR display =
        listOf<VkDisplayPropertiesKHR>(vkGetPhysicalDeviceDisplayPropertiesKHR, gpu.physicalDevice).at(0).display;
    const VkDisplaySurfaceCreateInfoKHR surfaceInfo{
        VK_STRUCTURE_TYPE_DISPLAY_SURFACE_CREATE_INFO_KHR,
        nullptr,
        0,
        listOf<VkDisplayModePropertiesKHR>(vkGetDisplayModePropertiesKHR, gpu.physicalDevice, display)
            .at(0)
            .displayMode,
        0,
        0,
        transform,
        1,
        VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR,
        kExtent};
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    MUST(vkCreateDisplayPlaneSurfaceKHR(gpu.instance, &surfaceInfo, nullptr, &surface));
    const VkSwapchainCreateInfoKHR info = swapchainInfoFor(surface, {.extent = kExtent, .images = 2});
    VkSwapchainKHR swapchain = gpu.create(vkCreateSwapchainKHR, vkDestroySwapchainKHR, info);
    const auto images = listOf<VkImage>(vkGetSwapchainImagesKHR, gpu.device, swapchain);
    VkPipeline pipeline = gpu.pipeline({.blended = true, .colourFormat = info.imageFormat});

    const ReadTrap trap(board.card);
    for (uint64_t id = 1; id <= 3; ++id) {
        uint32_t index = 0;
        MUST(vkAcquireNextImageKHR(gpu.device, swapchain, kPatience, VK_NULL_HANDLE, gpu.fence(), &index));
        const vitrine::test::TestImage target = gpu.wrap(images[index], info.imageFormat, kExtent);
        const VkClearColorValue blue{.float32 = {0, 0, 1, 1}};
        gpu.begin();
        gpu.beginRendering(target, &blue);
        if (secondPass) {
            vkCmdEndRendering(gpu.commands);
            gpu.beginRendering(target, nullptr);
        }
        gpu.draw(pipeline, {.corners = {-1, -1, 1 - 0.1f * float(id), 1}, .colour = {1, 0, 0, 0.5f}});
        vkCmdEndRendering(gpu.commands);
        gpu.finish();
        const VkPresentIdKHR ids{VK_STRUCTURE_TYPE_PRESENT_ID_KHR, nullptr, 1, &id};
        const VkPresentInfoKHR present{VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, &ids, 0, nullptr, 1, &swapchain, &index};
        MUST(vkQueuePresentKHR(gpu.queue, &present));
        MUST(vkWaitForPresentKHR(gpu.device, swapchain, id, kPatience));
    }
    vkDestroySurfaceKHR(gpu.instance, surface, nullptr);
    CHECK(ReadTrap::writes > 0);
    CHECK_EQUAL(0, ReadTrap::reads.load());

    // Looking at the picture is a read, and shows that the trap works.
    std::vector<uint32_t> pixels(size_t{kExtent.width} * kExtent.height);
    CHECK(board.card.compose(0, pixels));
    CHECK(ReadTrap::reads > 0);
    const uint32_t middle = pixels[kExtent.width * 16 + 32];
    CHECK((middle >> 16) - 127 <= 1 && (middle & 0xffff) - 127 <= 1);
}

}  // namespace

TEST_GROUP(ScanoutReads){};

TEST(ScanoutReads, NoneWhenAPassBlendsStraightIntoIt) { blendUnderTrap(VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR, false); }

TEST(ScanoutReads, NoneWhenASecondPassLoadsTheImage) { blendUnderTrap(VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR, true); }

TEST(ScanoutReads, NoneWhenSoftwareTurnsThePicture) { blendUnderTrap(VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR, false); }

}  // namespace wsi_test
