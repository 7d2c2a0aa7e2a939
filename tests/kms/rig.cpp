#include "tests/kms/rig.h"

#include <glob.h>
#include <poll.h>

#include <cstring>

#include "tests/board/qemu/host.h"

namespace vitrine::kms::test {
namespace {

// Far more than anything takes, even on a loaded emulator.
constexpr uint64_t kPatience = 20 * kSecond;

uint32_t encode(uint32_t argb, Format format) {
    const bool blueFirst = formatInfo(format).channels == Channels::Bgr;
    const uint32_t high = argb >> (blueFirst ? 0 : 16) & 255;
    const uint32_t green = argb >> 8 & 255;
    const uint32_t low = argb >> (blueFirst ? 16 : 0) & 255;
    if (format == Format::Rgb565) return high >> 3 << 11 | green >> 2 << 5 | low >> 3;
    if (formatInfo(format).depth == 8) return (argb & 0xff000000) | high << 16 | green << 8 | low;
    const auto widen = [](uint32_t value) { return value << 2 | value >> 6; };
    return (argb & 0xc0000000) | widen(high) << 20 | widen(green) << 10 | widen(low);
}

// vkms takes the CRC-32, without inversions, of its composed pixels: 16 bits each of alpha, red, green and blue.
uint32_t vkmsChecksum(const Image& image) {
    uint32_t table[256];
    for (uint32_t byte = 0; byte < 256; ++byte) {
        table[byte] = byte;
        for (int step = 0; step < 8; ++step) table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xedb88320 : 0);
    }
    uint32_t sum = 0;
    for (const uint32_t pixel : image.pixels) {
        for (uint32_t i = 0; i < 8; ++i) sum = sum >> 8 ^ table[(sum ^ (pixel | 0xff000000) >> (24 - i / 2 * 8)) & 255];
    }
    return sum;
}

bool vkmsShows(const Image& image) {
    glob_t found{};
    CHECK_EQUAL(0, glob("/sys/kernel/debug/dri/*/crtc-0/crc/data", 0, nullptr, &found));
    const int sums = open(found.gl_pathv[0], O_RDONLY | O_CLOEXEC);
    globfree(&found);
    if (sums < 0) return false;  // the CRTC is off
    char line[64] = {};
    const bool answered = read(sums, line, sizeof line - 1) > 0;
    close(sums);
    const char* sum = std::strchr(line, ' ');
    return answered && sum && std::strtoul(sum, nullptr, 16) == vkmsChecksum(image);
}

bool qemuShows(const Image& image, uint32_t head, Format format) {
    // QEMU widens five and six bits to eight by shifting alone.
    const uint32_t kept = format == Format::Rgb565 ? 0xf8fcf8 : 0xffffff;
    const board::Screenshot shot = board::screenshot(int(head));
    if (shot.width != image.width || shot.height != image.height) return false;
    const uint32_t* expected = image.pixels.data();
    for (uint32_t y = 0; y < image.height; ++y) {
        const uint8_t* seen = shot.rgb.data() + y * shot.stride;
        for (const uint32_t* end = expected + image.width; expected != end; ++expected, seen += 3) {
            const uint32_t pixel = seen[0] << 16 | seen[1] << 8 | seen[2];
            if (pixel != (*expected & kept)) return false;
        }
    }
    return true;
}

}  // namespace

// pl111 reports a modeset's flip before it has switched the output on, so a first look may come too early.
bool boardShows(const Image& image, uint32_t head, Format format) {
    for (int look = 0; look < 4; ++look, usleep(200'000)) {
        if (board::name() == "vkms" ? vkmsShows(image) : qemuShows(image, head, format)) return true;
    }
    return false;
}

void paint(Framebuffer& framebuffer, const Image& image) {
    const Format format = framebuffer.format();
    const uint32_t size = bytesPerPixel(format);
    for (uint32_t y = 0; y < image.height; ++y) {
        uint8_t* row = framebuffer.pixels() + size_t(y) * framebuffer.pitch();
        const uint32_t* pixels = &image.pixels[size_t(y) * image.width];
        if (format <= Format::Argb8888) {
            std::memcpy(row, pixels, size_t(image.width) * size);
            continue;
        }
        for (uint32_t x = 0; x < image.width; ++x) {
            const uint32_t word = encode(pixels[x], format);
            std::memcpy(row + x * size, &word, size);
        }
    }
}

VirtualConfig smallCard(uint32_t displays) {
    VirtualConfig config{.displayCount = displays};
    for (VirtualMonitor& monitor : config.monitors) monitor.mode = {96, 64, 60'000};
    return config;
}

Rig::Rig(const VirtualConfig& config, const Options& choices, uint64_t startTime) : options(choices) {
    connectHost();
    clock.stopAt(startTime);
    virtualCard = std::make_unique<VirtualCard>(host, clock, config);
    CHECK_OK(virtualCard->open());
}

Rig::Rig(const Options& choices, const char* path) : options(choices), path_(path) { connectHost(); }

void Rig::connectHost() {
    host.context = this;
    host.allocate = [](void* context, size_t size) -> void* {
        Rig& rig = *static_cast<Rig*>(context);
        if (rig.allocations++ == rig.failingAllocation) return nullptr;
        ++rig.liveAllocations;
        return std::malloc(size);
    };
    host.free = [](void* context, void* memory) {
        --static_cast<Rig*>(context)->liveAllocations;
        std::free(memory);
    };
    host.warn = [](void* context, const char* message) { (static_cast<Rig*>(context)->warnings += message) += '\n'; };
}

Error Rig::tryStart() {
    CardSet& set = cards.emplace(host, clock, options);
    Error error = set.open();
    if (!error && virtualCard) error = set.add(*virtualCard);
    if (!error && path_) CHECK(set.follow(path_));
    if (!error) error = set.refresh();
    card = set.firstCard();
    if (error) stop();
    return error;
}

Rig& Rig::start() {
    CHECK_OK(tryStart());
    for (uint32_t index = 0; index < card->displayCount(); ++index) {
        if (display(index).info().listed) CHECK_OK(display(index).claim());
    }
    return *this;
}

void Rig::stop() {
    for (Framebuffer* framebuffer : framebuffers_) framebuffer->release();
    framebuffers_.clear();
    card = nullptr;
    cards.reset();
}

std::vector<const Mode*> Rig::modes(uint32_t index) const {
    const Mode* list[kMaxModes];
    return {list, list + display(index).listModes(list)};
}

const Mode& Rig::mode(uint32_t index) const { return *modes(index).at(0); }

std::vector<const Plane*> Rig::planes(PlaneKind kind, uint32_t index) const {
    std::vector<const Plane*> found;
    for (uint32_t i = 0; i < card->planeCount(); ++i) {
        if (card->plane(i).kind == kind && display(index).canUse(card->plane(i))) found.push_back(&card->plane(i));
    }
    return found;
}

Image Rig::screenful(uint32_t ground, uint32_t index) const {
    return Image::corners(mode(index).width, mode(index).height, ground);
}

PlaneUpdate Rig::pictureOn(const Plane& plane, const Image& image, Format format, int32_t x, int32_t y) {
    Framebuffer* framebuffer = nullptr;
    CHECK_OK(card->createFramebuffer(image.width, image.height, format, framebuffer));
    framebuffers_.push_back(framebuffer);
    paint(*framebuffer, image);
    return {&plane,
            framebuffer,
            {0, 0, image.width, image.height},
            {x, y, image.width, image.height},
            Transform::Identity,
            hasAlpha(format) ? Blend::Premultiplied : Blend::Opaque};
}

void Rig::collect() {
    for (Event event; cards && cards->nextEvent(event);) events.push_back(event);
}

// Events are read only when the card's descriptor announces them, as the present engine does.
void Rig::step() {
    const auto react = [](void* context) {
        Rig& rig = *static_cast<Rig*>(context);
        pollfd ready{rig.cards->fd(), POLLIN, 0};
        if (poll(&ready, 1, rig.virtualCard ? 0 : 1) > 0) rig.collect();
    };
    if (virtualCard) return clock.advance(kMillisecond, react, this);
    react(this);
}

void Rig::run(uint64_t duration) {
    if (virtualCard) {
        return clock.advance(
            duration, [](void* rig) { static_cast<Rig*>(rig)->collect(); }, this);
    }
    for (const uint64_t end = clock.now() + duration; clock.now() < end;) step();
}

Event Rig::await(EventKind kind, const Display* source) {
    for (const uint64_t end = clock.now() + kPatience; clock.now() < end; step()) {
        for (auto event = events.begin(); event != events.end(); ++event) {
            if (event->kind != kind || event->display != source) continue;
            const Event found = *event;
            events.erase(event);
            return found;
        }
    }
    FAIL(("an event never came; " + warnings).c_str());
    return {};
}

void Rig::awaitState(DisplayState state, uint32_t index) {
    const uint64_t end = clock.now() + kPatience;
    do {
        step();
    } while (display(index).state() != state && clock.now() < end);
    CHECK_TEXT(display(index).state() == state, warnings.c_str());
}

Outcome Rig::commit(const Update& update) {
    Outcome outcome = update.mode->display->commit(update);
    for (const uint64_t end = clock.now() + kPatience; outcome == Outcome::Busy && clock.now() < end;) {
        step();
        outcome = update.mode->display->commit(update);
    }
    return outcome;
}

Event Rig::flip(const Update& update) {
    CHECK_TEXT(commit(update) == Outcome::Queued, warnings.c_str());
    return await(EventKind::Flipped, update.mode->display);
}

bool Rig::shows(const Image& image, uint32_t index, Format format) {
    if (!virtualCard) return boardShows(image, index, format);
    const VirtualScreen screen = virtualCard->screen(index);
    Image seen(screen.width, screen.height);
    return virtualCard->compose(index, seen.pixels) && seen == image;
}

bool Rig::powered(uint32_t index) {
    Object connector;
    CHECK_EQUAL(0, connector.read(device(), display(index).info().connectorId));
    return connector[Key::Dpms].value == DRM_MODE_DPMS_ON;
}

}  // namespace vitrine::kms::test
