#include <algorithm>

#include "board/info/names.h"
#include "board/info/reports.h"

namespace vitrine::info {
namespace {

struct FormatUse {
    const char* title;
    VkFormatFeatureFlags VkFormatProperties::*flags;
    VkFormatFeatureFlags bit;
};

constexpr auto kImage = &VkFormatProperties::optimalTilingFeatures;
constexpr auto kBuffer = &VkFormatProperties::bufferFeatures;
constexpr FormatUse kFormatUses[] = {
    {"sample", kImage, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT},
    {"filter", kImage, VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT},
    {"colour", kImage, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT},
    {"blend", kImage, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT},
    {"depth, stencil", kImage, VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT},
    {"storage", kImage, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT},
    {"blit to", kImage, VK_FORMAT_FEATURE_BLIT_DST_BIT},
    {"vertex", kBuffer, VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT},
    {"texel buffer", kBuffer, VK_FORMAT_FEATURE_UNIFORM_TEXEL_BUFFER_BIT},
};

std::string row(const std::vector<std::string>& cells) {
    std::string text = "|";
    for (const std::string& cell : cells) text += " " + cell + " |";
    return text + "\n";
}

std::string tableHead(const std::vector<std::string>& titles) {
    return row(titles) + row(std::vector<std::string>(titles.size(), "---"));
}

std::string code(const std::string& name) { return "`" + name + "`"; }

std::string extensionTable(const std::vector<VkExtensionProperties>& extensions) {
    std::map<std::string, uint32_t> sorted;
    for (const VkExtensionProperties& each : extensions) sorted[each.extensionName] = each.specVersion;
    std::string text = tableHead({"extension", "revision"});
    for (const auto& [name, revision] : sorted) text += row({code(name), std::to_string(revision)});
    return text;
}

template <typename Features>
void addFeatures(VkPhysicalDevice gpu, VkStructureType type, Members& all) {
    Features features = {type};
    VkPhysicalDeviceFeatures2 query = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, &features};
    vkGetPhysicalDeviceFeatures2(gpu, &query);
    for (const auto& member : membersOf(features)) all.push_back(member);
}

std::string featureTable(VkPhysicalDevice gpu) {
    VkPhysicalDeviceFeatures core;
    vkGetPhysicalDeviceFeatures(gpu, &core);
    Members all = membersOf(core);
#define ADD(Name, NAME) \
    addFeatures<VkPhysicalDevice##Name##Features>(gpu, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##NAME##_FEATURES, all)
    ADD(Vulkan11, VULKAN_1_1);
    ADD(Vulkan12, VULKAN_1_2);
    ADD(Vulkan13, VULKAN_1_3);
#undef ADD
    std::string on, off;
    for (const auto& [name, value] : all) {
        std::string& list = value == "0" ? off : on;
        list += (list.empty() ? "" : ", ") + code(name);
    }
    return tableHead({"state", "features"}) + row({"on", on}) + row({"off", off});
}

std::string limitTable(const VkPhysicalDeviceLimits& limits) {
    std::string text = tableHead({"limit", "value"});
    for (const auto& [name, value] : membersOf(limits)) text += row({code(name), value});
    return text;
}

std::string formatTable(VkPhysicalDevice gpu) {
    std::vector<std::string> titles = {"format"};
    for (const FormatUse& use : kFormatUses) titles.emplace_back(use.title);
    std::string text = tableHead(titles);
    for (const auto& [format, name] : namesOf<VkFormat>()) {
        VkFormatProperties properties;
        vkGetPhysicalDeviceFormatProperties(gpu, VkFormat(format), &properties);
        if (!properties.optimalTilingFeatures && !properties.bufferFeatures) continue;
        std::vector<std::string> cells = {code(name)};
        for (const FormatUse& use : kFormatUses) cells.emplace_back(properties.*use.flags & use.bit ? "yes" : "");
        text += row(cells);
    }
    return text;
}

}  // namespace

std::string supportPage(const board::Instance& instance) {
    VkPhysicalDevice gpu = instance.gpu();
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(gpu, &properties);
    const std::string version = std::to_string(VK_API_VERSION_MAJOR(properties.apiVersion)) + "." +
                                std::to_string(VK_API_VERSION_MINOR(properties.apiVersion));
    return "# Extensions, features, limits and formats\n\n"
           "What the driver reports, as a Vulkan " +
           version +
           " device. A test fails when this page differs from it. "
           "To write it again:\n\n"
           "```sh\nbuild/host/board/info/vitrine-info --support > docs/support.md\n```\n\n"
           "What a display can do depends on its hardware: `vitrine-info` without options lists that.\n"
           "\n## Instance extensions\n\n" +
           extensionTable(VK_LIST(VkExtensionProperties, vkEnumerateInstanceExtensionProperties, nullptr)) +
           "\n## Device extensions\n\n" +
           extensionTable(VK_LIST(VkExtensionProperties, vkEnumerateDeviceExtensionProperties, gpu, nullptr)) +
           "\n## Core features\n\n" + featureTable(gpu) +
           "\n## Limits\n\nSample counts are bit masks: 5 means 1 and 4 samples.\n\n" + limitTable(properties.limits) +
           "\n## Formats\n\nThe image columns are for optimal tiling.\n\n" + formatTable(gpu);
}

}  // namespace vitrine::info
