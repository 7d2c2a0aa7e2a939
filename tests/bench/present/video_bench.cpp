// Presents 720p NV12 over the whole of the first display: video_bench FRAMES
#include <cstdio>
#include <cstdlib>

#include "tests/runtime/wsi/video.h"

int main(int argc, char** argv) try {
    using namespace wsi_test;
    Client client;
    Window window(client, {.extent = {1280, 720}, .images = 3, .format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM});
    VideoChain video(window);
    for (long frames = 3 + (argc > 1 ? std::strtol(argv[1], nullptr, 10) : 60); frames > 0; --frames) {
        MUST(video.chain().present(video.upload(), {.stages = 0}));
    }
    MUST(video.chain().wait(video.chain().lastId));
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
