// Plays decoded video on one display plane, under a translucent caption on the next.
#include <unistd.h>

#include <cinttypes>
#include <cmath>
#include <filesystem>
#include <memory>

#include "board/common/arguments.h"
#include "board/common/frame_clock.h"
#include "board/common/orientation.h"
#include "board/kiosk/process.h"
#include "board/player/camera.h"
#include "board/player/caption.h"
#include "board/player/test_card.h"
#include "board/player/upload_chain.h"
#include "board/player/y4m.h"

namespace vitrine::player {
namespace {

constexpr const char* kUsage =
    "usage: player [--caption TEXT] [--matrix 601|709|2020] [FILE.y4m | - | /dev/videoN]\n"
    "Plays a file, the standard input, a camera or else a test card. Y4M does not name its matrix: the default is 709\n"
    "from 1280 columns or 577 rows on, and 601 below.\n";

struct Options {
    std::string path, caption = "Vitrine", matrix;
    bool help = false;
};

Options parseOptions(board::Arguments arguments) {
    Options options;
    bool piped = false;
    while (!arguments.empty()) {
        if (arguments.takeText("--caption", options.caption) || arguments.takeText("--matrix", options.matrix) ||
            arguments.takeFlag("--help", options.help)) {
            continue;
        }
        const std::string path = arguments.takeFlag("-", piped) ? "-" : arguments.takeOperand();
        if (!options.path.empty()) throw board::UsageError("there is more than one file to play");
        options.path = path;
    }
    return options;
}

std::unique_ptr<Video> openVideo(const std::string& path) {
    if (path.empty()) return std::make_unique<TestCard>();
    std::error_code unreadable;  // which opening it will report
    if (std::filesystem::is_character_file(path, unreadable)) return std::make_unique<Camera>(path);
    return std::make_unique<Y4m>(path);
}

VkSamplerYcbcrModelConversion modelOf(const std::string& matrix, const Video& video) {
    const bool large = video.width >= 1280 || video.height > 576;
    if (matrix == "709" || (matrix.empty() && large)) return VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_709;
    if (matrix == "601" || matrix.empty()) return VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_601;
    if (matrix == "2020") return VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_2020;
    throw board::UsageError("--matrix takes 601, 709 or 2020, not '" + matrix + "'");
}

// The largest rectangle of the video's shape, in the middle of the screen.
VkRect2D fitted(const Video& video, VkExtent2D screen) {
    const double shape = video.pixelAspect * video.width / video.height;
    const auto limited = [](double size, uint32_t most) {
        return uint32_t(std::clamp(std::round(size), 1.0, double(most)));
    };
    const VkExtent2D size = {limited(screen.height * shape, screen.width),
                             limited(screen.width / shape, screen.height)};
    return {{int32_t(screen.width - size.width) / 2, int32_t(screen.height - size.height) / 2}, size};
}

UploadChain::Description describeVideo(const Video& video, const VkRect2D& destination) {
    std::vector<VkBufferImageCopy> planes;
    for (int plane = 0; plane < 3; ++plane) {
        const VkImageAspectFlags aspect = VK_IMAGE_ASPECT_PLANE_0_BIT << plane;
        planes.push_back({video.planeOffset(plane),
                          0,
                          0,
                          {aspect, 0, 0, 1},
                          {},
                          {video.planeWidth(plane), video.planeHeight(plane), 1}});
    }
    return {VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM,
            {video.frameWidth(), video.frameHeight()},
            planes,
            video.frameBytes(),
            {{}, {video.width, video.height}},
            destination};
}

// On the first plane above the primary that can blend it there; null if there is none.
std::unique_ptr<UploadChain> showCaption(const board::Device& device, const board::Display& display,
                                         const board::Orientation& orientation, const std::string& text) {
    const Caption caption(text, orientation.uprightSize().width, orientation.uprightSize().height);
    const VkExtent2D size = {caption.width, caption.height};
    const VkRect2D area = orientation.toPanel({{int32_t(caption.left), int32_t(caption.top)}, size});
    const VkBufferImageCopy whole = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                     .imageExtent = {size.width, size.height, 1}};
    for (const board::Plane& plane : std::span(display.planes).subspan(1)) {
        if (!(plane.capabilities.supportedAlpha & VK_DISPLAY_PLANE_ALPHA_PER_PIXEL_PREMULTIPLIED_BIT_KHR) ||
            !board::canShow(plane, area))
            continue;
        auto chain = std::make_unique<UploadChain>(device, display, plane,
                                                   UploadChain::Description{VK_FORMAT_B8G8R8A8_UNORM,
                                                                            size,
                                                                            {whole},
                                                                            size_t{size.width} * size.height * 4,
                                                                            {{}, size},
                                                                            area,
                                                                            VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR});
        caption.draw(chain->buffer());
        chain->present(0);
        return chain;
    }
    return nullptr;
}

// Frames are due at even times from the vblank that showed the first. Aiming a little early keeps those times clear of
// the vblanks themselves, where rounding would upset the cadence: 24 a second on 60 Hz stays 3, 2, 3, 2.
uint64_t play(Video& video, UploadChain& chain, const Caption* blended, double refreshPeriod) {
    constexpr double kLongestLag = 0.5;
    const double duration = 1 / video.framesPerSecond;
    uint64_t frames = 0;
    double due = 0;
    for (; video.read(chain.buffer()); ++frames, due += duration) {
        if (blended) blended->blendInto(video, chain.buffer());
        // After a stall of the input, the video goes on from where it is rather than hurrying.
        const bool starts = frames == 0 || video.live || board::monotonicTime() > due + kLongestLag;
        chain.present(starts ? 0 : due);
        if (starts && !video.live) due = chain.awaitShown() - refreshPeriod * 0.3;
    }
    while (board::monotonicTime() < due) usleep(5000);
    return frames;
}

int run(const board::Arguments& arguments) {
    const Options options = parseOptions(arguments);
    if (options.help) return std::fputs(kUsage, stdout) < 0;
    const std::unique_ptr<Video> video = openVideo(options.path);
    const VkSamplerYcbcrConversionCreateInfo coding = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_CREATE_INFO,
        .ycbcrModel = modelOf(options.matrix.empty() ? video->matrix : options.matrix, *video),
        .ycbcrRange = video->fullRange ? VK_SAMPLER_YCBCR_RANGE_ITU_FULL : VK_SAMPLER_YCBCR_RANGE_ITU_NARROW};

    const board::Instance instance;
    const std::vector<board::Display> displays = listDisplays(instance);
    if (displays.empty()) throw std::runtime_error("no display is connected");
    const board::Display& display = displays.front();
    const board::Device device(instance);
    const board::Orientation orientation(display.modeSize(), mounting(instance, display));

    UploadChain::Description description =
        describeVideo(*video, orientation.toPanel(fitted(*video, orientation.uprightSize())));
    description.next = &coding;
    UploadChain chain(device, display, display.planes.front(), description);
    const std::unique_ptr<UploadChain> captionChain = showCaption(device, display, orientation, options.caption);
    const Caption blended(options.caption, video->width, video->height);
    std::printf("player: %ux%u at %.2f frames a second on %s, caption %s\n", video->width, video->height,
                video->framesPerSecond, display.name.c_str(), captionChain ? "on a plane" : "blended into the video");
    const uint64_t frames = play(*video, chain, captionChain ? nullptr : &blended, display.refreshPeriod());
    std::printf("player: %" PRIu64 " frames\n", frames);
    return 0;
}

}  // namespace
}  // namespace vitrine::player

int main(int argc, char** argv) {
    using namespace vitrine;
    if (kiosk::isProcessOne()) kiosk::prepareBoard();
    const int status = board::runProgram("player", player::kUsage, argc, argv, player::run);
    if (kiosk::isProcessOne()) kiosk::powerOff(status);
    return status;
}
