#include "board/player/y4m.h"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <optional>
#include <sstream>
#include <stdexcept>

namespace vitrine::player {
namespace {

constexpr uint32_t kLargestSize = 8192;
constexpr size_t kLongestLine = 1024;

std::optional<uint32_t> numberOf(std::string_view text) {
    uint32_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

// "30000:1001". The format writes 0:0 for what is not known.
std::optional<double> ratioOf(std::string_view text, double unknown) {
    const size_t colon = text.find(':');
    if (colon == std::string_view::npos) return std::nullopt;
    const auto above = numberOf(text.substr(0, colon)), below = numberOf(text.substr(colon + 1));
    if (!above || !below) return std::nullopt;
    return *above && *below ? double(*above) / *below : unknown;
}

}  // namespace

Y4m::Y4m(const std::string& path)
    : name_(path == "-" ? "the standard input" : path),
      file_(path == "-" ? stdin : std::fopen(path.c_str(), "rbe"), std::fclose) {
    if (!file_) refuse(std::strerror(errno));
    std::istringstream header(readLine());
    std::string word;
    header >> word;
    if (word != "YUV4MPEG2") refuse("this is not Y4M; decode it first: ffmpeg -i FILE -f yuv4mpegpipe - | player -");
    while (header >> word) takeTag(word[0], word.substr(1));
    if (!width || !height) refuse("the header lacks the width or the height");
}

void Y4m::refuse(const std::string& why) const { throw std::runtime_error(name_ + ": " + why); }

std::string Y4m::readLine() {
    std::string line;
    for (int next = std::getc(file_.get()); next != EOF && next != '\n' && line.size() < kLongestLine;
         next = std::getc(file_.get())) {
        line += char(next);
    }
    if (std::ferror(file_.get())) refuse(std::strerror(errno));
    return line;
}

// Interlaced frames are shown as they are, and the format asks readers to pass over the tags that they do not know.
void Y4m::takeTag(char letter, const std::string& value) {
    if (letter == 'W' || letter == 'H') {
        const uint32_t size = numberOf(value).value_or(0);
        if (size == 0 || size > kLargestSize)
            refuse(letter + value + " is not a size from 1 to " + std::to_string(kLargestSize));
        (letter == 'W' ? width : height) = size;
    } else if (letter == 'F' || letter == 'A') {
        double& field = letter == 'F' ? framesPerSecond : pixelAspect;
        const std::optional<double> ratio = ratioOf(value, field);
        if (!ratio) refuse(letter + value + " is not a ratio such as 30000:1001");
        field = ratio.value_or(field);
    } else if (letter == 'C') {
        takeColourSpace(value);
    } else if (letter == 'X' && value.starts_with("COLORRANGE=")) {
        fullRange = value == "COLORRANGE=FULL";
    }
}

void Y4m::takeColourSpace(const std::string& name) {
    const struct {
        std::string_view prefix;
        uint32_t across, down;
        int planes;
    } kinds[] = {{"420jpeg", 2, 2, 3},  {"420mpeg2", 2, 2, 3}, {"420paldv", 2, 2, 3},
                 {"444alpha", 1, 1, 4}, {"420", 2, 2, 3},      {"422", 2, 1, 3},
                 {"444", 1, 1, 3},      {"411", 4, 1, 3},      {"mono", 1, 1, 1}};
    for (const auto& kind : kinds) {
        if (!name.starts_with(kind.prefix)) continue;
        // Deeper samples are named as in 420p10 and mono12.
        const std::string depth = name.substr(kind.prefix.size());
        const uint32_t bits = depth.empty() ? 8 : numberOf(depth.substr(depth[0] == 'p')).value_or(0);
        if (bits < 8 || bits > 16) break;
        chromaWidth_ = kind.across;
        chromaHeight_ = kind.down;
        planes_ = kind.planes;
        bits_ = int(bits);
        return;
    }
    refuse("the colour space C" + name + " is not known; give ffmpeg -pix_fmt yuv420p");
}

void Y4m::readBytes(uint8_t* to, size_t count) {
    if (std::fread(to, 1, count, file_.get()) != count) refuse("frame " + std::to_string(frames_) + " is cut short");
}

// What is not 4:2:0 in eight bits already takes the nearest sample. Without `to`, the plane is passed over.
void Y4m::readPlane(int plane, uint8_t* to) {
    const bool chroma = plane == 1 || plane == 2;
    const uint32_t across = chroma ? chromaWidth_ : 1, down = chroma ? chromaHeight_ : 1, step = chroma ? 2 : 1;
    const uint32_t columns = (width + across - 1) / across, rows = (height + down - 1) / down;
    if (to && bits_ == 8 && columns == planeWidth(plane) && rows == planeHeight(plane))
        return readBytes(to, size_t{columns} * rows);

    const size_t sampleBytes = bits_ > 8 ? 2 : 1;
    samples_.resize(sampleBytes * columns * rows);
    readBytes(samples_.data(), samples_.size());
    for (uint32_t y = 0; to && y < planeHeight(plane); ++y) {
        const uint8_t* row = &samples_[sampleBytes * columns * std::min(y * step / down, rows - 1)];
        for (uint32_t x = 0; x < planeWidth(plane); ++x) {
            const uint8_t* sample = row + sampleBytes * std::min(x * step / across, columns - 1);
            *to++ = bits_ == 8 ? sample[0] : uint8_t((sample[0] | sample[1] << 8) >> (bits_ - 8));
        }
    }
}

bool Y4m::read(uint8_t* frame) {
    const std::string header = readLine();
    if (header.empty() && std::feof(file_.get())) return false;
    ++frames_;
    if (!header.starts_with("FRAME")) refuse("frame " + std::to_string(frames_) + " does not begin with FRAME");
    for (int plane = 0; plane < planes_; ++plane) readPlane(plane, plane < 3 ? frame + planeOffset(plane) : nullptr);
    constexpr uint8_t kNoColour = 128;
    if (planes_ == 1) std::fill(frame + planeOffset(1), frame + frameBytes(), kNoColour);
    return true;
}

}  // namespace vitrine::player
