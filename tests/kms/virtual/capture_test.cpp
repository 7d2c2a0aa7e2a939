#include <stb_image.h>

#include "tests/kms/rig.h"

namespace vitrine::kms::test {

TEST_GROUP(Capture){};

TEST(Capture, SavesFlipsAsNumberedPictures) {
    char folder[] = "/tmp/vitrine-capture-XXXXXX";
    const std::string nested = std::string(mkdtemp(folder)) + "/frames";
    VirtualConfig config = smallCard();
    config.monitors[0].mode = {400, 300, 60'000};
    config.captureDirectory = nested.c_str();
    Rig rig(config);
    Image busy = rig.start().screenful(kGreen);
    for (uint32_t y = 0; y < 299; ++y) {  // runs of every length, and every byte
        for (uint32_t x = 0; x < y; ++x) busy.at(x + 4, y) = y % 2 ? (x * y * 2654435761u) >> 8 : y * 0x010101 & kWhite;
    }
    const Image images[] = {rig.screenful(kRed), busy};
    for (uint32_t frame = 0; frame < 2; ++frame) {
        rig.show(images[frame]);
        const std::string path = nested + "/display0-00000" + std::to_string(frame + 1) + ".png";
        int width = 0;
        int height = 0;
        uint8_t* rgb = stbi_load(path.c_str(), &width, &height, nullptr, 3);
        CHECK(rgb);
        Image saved(width, height);
        for (size_t i = 0; i < saved.pixels.size(); ++i) {
            saved.pixels[i] = rgb[3 * i] << 16 | rgb[3 * i + 1] << 8 | rgb[3 * i + 2];
        }
        stbi_image_free(rgb);
        CHECK(saved == images[frame]);
        std::remove(path.c_str());
    }
    CHECK_EQUAL(0, std::remove(nested.c_str()) + std::remove(folder));
    rig.show(busy);
    STRCMP_CONTAINS("cannot save", rig.warnings.c_str());
}

}  // namespace vitrine::kms::test
