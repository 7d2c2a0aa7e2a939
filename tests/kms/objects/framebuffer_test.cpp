#include "tests/kms/rig.h"

namespace vitrine::kms::test {
namespace {

// Gives dumb buffers of a pitch that is a multiple of 32, and notes what it is told.
struct RecordingDevice final : Device {
    int call(unsigned long request, void* argument) override {
        if (request == DRM_IOCTL_MODE_CREATE_DUMB) {
            auto& dumb = *static_cast<drm_mode_create_dumb*>(argument);
            dumb.handle = ++buffers;
            dumb.pitch = (dumb.width * dumb.bpp / 8 + 31) / 32 * 32;
            memory.resize(dumb.size = uint64_t(dumb.pitch) * dumb.height);
        }
        if (request == DRM_IOCTL_MODE_ADDFB2) {
            static_cast<drm_mode_fb_cmd2*>(argument)->fb_id = ++framebuffers;
            added = *static_cast<drm_mode_fb_cmd2*>(argument);
        }
        buffers -= request == DRM_IOCTL_MODE_DESTROY_DUMB;
        framebuffers -= request == DRM_IOCTL_MODE_RMFB;
        return 0;
    }
    int map(uint64_t /*offset*/, size_t /*size*/, void*& mapped) override {
        mapped = memory.data();
        return 0;
    }

    uint32_t buffers = 0;
    uint32_t framebuffers = 0;
    std::vector<uint8_t> memory;
    drm_mode_fb_cmd2 added{};
};

}  // namespace

TEST_GROUP(Framebuffers) {
    Host host;
    RecordingDevice device;
    SizeLimits limits{1, 1, 4096, 4096};
};

TEST(Framebuffers, HaveRoomForEveryMemoryPlaneOfEveryFormat) {
    FramebufferAllocator allocator(host, device, limits);
    for (uint32_t index = 0; index < kFormatCount; ++index) {
        const FormatInfo& info = formatInfo(Format(index));
        CHECK(formatOf(info.fourcc) == Format(index) && formatInfo(info.twin).twin == Format(index));
        Framebuffer* framebuffer = nullptr;
        CHECK_OK(allocator.create(33, 7, Format(index), framebuffer));
        CHECK_EQUAL(info.fourcc, device.added.pixel_format);
        size_t end = 0;
        for (uint32_t plane = 0; plane < info.memoryPlanes(); ++plane) {
            CHECK(framebuffer->pitch(plane) >= (plane ? 17u : 33u) * info.bytes[plane]);
            CHECK_EQUAL(framebuffer->pitch(plane), device.added.pitches[plane]);
            CHECK_EQUAL(end, device.added.offsets[plane]);
            POINTERS_EQUAL(&device.memory[end], framebuffer->pixels(plane));
            end += size_t(framebuffer->pitch(plane)) * (plane ? 4 : 7);
        }
        CHECK_EQUAL(0u, device.added.handles[info.memoryPlanes()]);
        CHECK_EQUAL(end, device.memory.size());
        framebuffer->release();
        CHECK_EQUAL(0u, device.buffers + device.framebuffers);
    }
}

TEST(Framebuffers, KeepABufferAliveThatAnotherMade) {
    Buffer* buffer = host.create<Buffer>(host, device);
    uint32_t pitch = 0;
    CHECK_EQUAL(0, buffer->allocate(16, 16, Format::Rgb565, nullptr, pitch));
    Framebuffer* halves[2];
    for (uint32_t i = 0; i < 2; ++i) {
        halves[i] = host.create<Framebuffer>(
            host, device, FramebufferLayout{Format::Rgb565, 16, 8, {{Reference(buffer), i * 8 * pitch, pitch}}});
        CHECK_EQUAL(0, halves[i]->add(16, 8));
    }
    buffer->release();
    halves[0]->release();
    CHECK_EQUAL(1u, device.buffers);
    POINTERS_EQUAL(&device.memory[size_t(8) * pitch], halves[1]->pixels());
    halves[1]->release();
    CHECK_EQUAL(0u, device.buffers + device.framebuffers);
}

}  // namespace vitrine::kms::test
