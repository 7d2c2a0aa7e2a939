// The command line that the renderers share.
#pragma once
#include <algorithm>
#include <bitset>
#include <cstdio>
#include <cstdlib>
#include <sstream>
#include <string>

// What an application does without thinking of it. docs/performance.md describes each.
enum class Choice {
    Srgb,
    Msaa,
    Stencil,
    Depth,
    Cutout,
    Mipmaps,
    Anisotropy,
    Fraction,
    Portrait,
    Layer,
    Overlay,
    Mapped,
    Upload,
    Unbatched
};
constexpr const char* kChoiceNames[]{"srgb",     "msaa",     "stencil", "depth",   "cutout", "mipmaps", "anisotropy",
                                     "fraction", "portrait", "layer",   "overlay", "mapped", "upload",  "unbatched"};

struct Options {
    std::string scene, picture, format = "bgra";
    std::bitset<std::size(kChoiceNames)> choices;
    int width = 1920, height = 1080, frames = 60, images = 3;
    bool swapchain = false;
    unsigned seed = 1, triangles = 20000;

    bool with(Choice choice) const { return choices[size_t(choice)]; }
};

[[noreturn]] inline void fail(const std::string& why) {
    std::fprintf(stderr, "%s\n", why.c_str());
    std::exit(1);
}

inline void parseScene(Options& options, const char* sceneAndChoices) {
    std::istringstream parts(sceneAndChoices);
    std::getline(parts, options.scene, '+');
    for (std::string name; std::getline(parts, name, '+');) {
        const auto* found = std::find(std::begin(kChoiceNames), std::end(kChoiceNames), name);
        if (found == std::end(kChoiceNames)) fail("no such choice: " + name);
        options.choices.set(found - kChoiceNames);
    }
    if (options.scene == "mesh" && (options.with(Choice::Stencil) || options.with(Choice::Layer)))
        fail("the choices stencil and layer draw quads, which mesh has no pipeline for");
}

inline Options parse(int argc, char** argv) {
    if (argc < 2 || argc % 2)
        fail(
            "usage: SCENE[+CHOICE...] [--frames N] [--size WxH] [--seed N] [--triangles N] "
            "[--format bgra|srgb|rgb565] [--rotated yes] [--swapchain yes] [--images 2|3] [--picture FILE.ppm]");
    Options o;
    parseScene(o, argv[1]);
    for (int i = 2; i < argc; i += 2) {
        const std::string flag = argv[i];
        const char* value = argv[i + 1];
        if (flag == "--frames")
            o.frames = std::max(1, std::atoi(value));
        else if (flag == "--seed")
            o.seed = std::atoi(value);
        else if (flag == "--triangles")
            o.triangles = std::max(18, std::atoi(value));
        else if (flag == "--format")
            o.format = value;
        else if (flag == "--rotated")
            o.choices.set(size_t(Choice::Portrait), o.with(Choice::Portrait) || value == std::string("yes"));
        else if (flag == "--swapchain")
            o.swapchain = value == std::string("yes");
        else if (flag == "--images")
            o.images = std::clamp(std::atoi(value), 2, 3);
        else if (flag == "--picture")
            o.picture = value;
        else if (flag != "--size" || std::sscanf(value, "%dx%d", &o.width, &o.height) != 2)
            fail("bad option " + flag);
    }
    if (o.swapchain && !o.picture.empty()) fail("VITRINE_CAPTURE saves the pictures of a swapchain");
    return o;
}
