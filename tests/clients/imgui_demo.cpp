// Dear ImGui's own demo window, through its stock backend, with some of its sections unfolded.
#include <imgui.h>

#include "board/common/arguments.h"
#include "board/common/imgui_renderer.h"

namespace vitrine::board {
namespace {

constexpr char kUsage[] = "Usage: imgui_demo [--frames N]\n";
constexpr char kDemoWindow[] = "Dear ImGui Demo";

void unfold(std::initializer_list<const char*> sections) {
    ImGui::Begin(kDemoWindow);
    for (const char* section : sections) ImGui::GetStateStorage()->SetInt(ImGui::GetID(section), 1);
    ImGui::End();
}

// A colour picker's wheel has gradients and thin triangles, which the first sections of the demo lack.
void showColourWheel() {
    static float colour[4] = {1, 0.5f, 0, 1};
    ImGui::SetNextWindowPos({20, 20});
    ImGui::SetNextWindowSize({440, 440});
    ImGui::Begin("Colour");
    ImGui::ColorPicker4("##wheel", colour, ImGuiColorEditFlags_PickerHueWheel | ImGuiColorEditFlags_AlphaBar);
    ImGui::End();
}

int run(const Arguments& commandLine) {
    Arguments arguments = commandLine;
    double frames = 600;
    while (!arguments.empty()) {
        if (!arguments.takeNumber("--frames", frames)) arguments.refuse();
    }
    const Instance instance;
    const std::vector<Display> displays = listDisplays(instance);
    if (displays.empty()) throw std::runtime_error("there is no display");
    const Device device(instance);
    Layer layer(device, displays.front());
    ImGuiRenderer renderer(device, layer);
    renderer.uploadAtlas();
    for (int frame = 0; frame < frames; ++frame) {
        layer.acquire();
        renderer.beginFrame(layer, 1.0f / 60);
        ImGui::ShowDemoWindow();
        unfold({"Widgets", "Plotting", "Color/Picker Widgets"});
        showColourWheel();
        renderer.present(layer, IM_COL32(115, 140, 153, 255));
    }
    layer.finish();
    return 0;
}

}  // namespace
}  // namespace vitrine::board

int main(int argc, char** argv) {
    return vitrine::board::runProgram("imgui_demo", vitrine::board::kUsage, argc, argv, vitrine::board::run);
}
