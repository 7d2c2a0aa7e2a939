#include "board/common/imgui_renderer.h"

#include <imgui_impl_vulkan.h>

namespace vitrine::board {
namespace {

// The backend rotates through this many vertex buffers. Each of two layers has one frame in flight at most.
constexpr uint32_t kVertexBufferCount = 3;

}  // namespace

ImGuiRenderer::ImGuiRenderer(const Device& device, const Layer& layer) : device_(device) {
    const VkDescriptorPoolSize size = {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1};
    const VkDescriptorPoolCreateInfo poolInfo = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 1, .poolSizeCount = 1, .pPoolSizes = &size};
    ImGui_ImplVulkan_InitInfo info = {
        .Instance = device.instance().handle(),
        .PhysicalDevice = device.instance().gpu(),
        .Device = device.handle(),
        .Queue = device.queue(),
        .MinImageCount = 2,
        .ImageCount = kVertexBufferCount,
        .CheckVkResultFn = [](VkResult result) { check(result, "Dear ImGui's backend"); }};
    VK_CHECK(vkCreateDescriptorPool, device.handle(), &poolInfo, nullptr, &info.DescriptorPool);
    cleanup_.add(vkDestroyDescriptorPool, device.handle(), info.DescriptorPool);

    ImGui::CreateContext();
    cleanup_.add([] { ImGui::DestroyContext(); });
    ImGui::GetIO().IniFilename = nullptr;
    cleanup_.add([&device] {
        vkDeviceWaitIdle(device.handle());
        ImGui_ImplVulkan_Shutdown();
    });
    ImGui_ImplVulkan_Init(&info, layer.renderPass());
}

void ImGuiRenderer::uploadAtlas() {
    device_.run(ImGui_ImplVulkan_CreateFontsTexture);
    ImGui_ImplVulkan_DestroyFontUploadObjects();
    ImGui::GetIO().Fonts->ClearTexData();
}

void ImGuiRenderer::beginFrame(const Layer& layer, float secondsPassed) {
    ImGui::GetIO().DisplaySize = ImVec2(layer.size().width, layer.size().height);
    ImGui::GetIO().DeltaTime = secondsPassed;
    ImGui_ImplVulkan_NewFrame();
    ImGui::NewFrame();
}

void ImGuiRenderer::present(Layer& layer, ImU32 background) {
    ImGui::Render();
    const ImVec4 colour = ImGui::ColorConvertU32ToFloat4(background);
    ImGui_ImplVulkan_RenderDrawData(ImGui::GetDrawData(), layer.begin({{colour.x, colour.y, colour.z, 1}}));
    layer.present();
}

}  // namespace vitrine::board
