#include <set>

#include "board/info/names.h"
#include "board/info/reports.h"

namespace vitrine::info {
namespace {

template <typename Bits>
Value namesOfBits(VkFlags flags) {
    Value names = Value::list();
    for (const auto& [bit, name] : namesOf<Bits>()) {
        if (flags & bit) names.add(Value::text(name));
    }
    return names;
}

template <typename Enumeration>
Value namesOfAll(const std::set<Enumeration>& values) {
    Value names = Value::list();
    for (const Enumeration value : values) names.add(Value::text(nameOf(value)));
    return names;
}

Value describe(VkExtent2D size, const std::string& suffix = "") {
    return Value::object(std::to_string(size.width) + "x" + std::to_string(size.height) + suffix)
        .set("width", Value::number(size.width))
        .set("height", Value::number(size.height));
}

// The summary is what VITRINE_MODE takes.
Value describe(const VkDisplayModeParametersKHR& mode) {
    return describe(mode.visibleRegion, "@" + toText(mode.refreshRate / 1000.0))
        .set("refreshMillihertz", Value::number(mode.refreshRate));
}

Value describe(const board::Instance& instance, const board::Display& display, const board::Plane& plane) {
    board::Cleanup cleanup;
    const VkDisplayPlaneCapabilitiesKHR& can = plane.capabilities;
    const VkExtent2D size = {std::min(display.modeSize().width, can.maxDstExtent.width),
                             std::min(display.modeSize().height, can.maxDstExtent.height)};
    VkSurfaceKHR surface = board::createSurface(instance, display, plane, size, cleanup);
    std::set<VkFormat> formats;
    std::set<VkColorSpaceKHR> colourSpaces;
    for (const auto& each :
         VK_LIST(VkSurfaceFormatKHR, vkGetPhysicalDeviceSurfaceFormatsKHR, instance.gpu(), surface)) {
        formats.insert(each.format);
        colourSpaces.insert(each.colorSpace);
    }
    const auto modes = VK_LIST(VkPresentModeKHR, vkGetPhysicalDeviceSurfacePresentModesKHR, instance.gpu(), surface);
    return Value::object()
        .set("index", Value::number(plane.index))
        .set("stackIndex", Value::number(plane.stackIndex))
        .set("largestSize", describe(can.maxDstExtent))
        .set("movable", Value::flag(can.maxDstPosition.x > can.minDstPosition.x))
        .set("alpha", namesOfBits<VkDisplayPlaneAlphaFlagBitsKHR>(can.supportedAlpha))
        .set("formats", namesOfAll(formats))
        .set("colorSpaces", namesOfAll(colourSpaces))
        .set("presentModes", namesOfAll<VkPresentModeKHR>({modes.begin(), modes.end()}));
}

Value describe(const board::Instance& instance, const board::Display& display) {
    Value modes = Value::list(), planes = Value::list();
    for (const VkDisplayModePropertiesKHR& mode : display.modes) modes.add(describe(mode.parameters));
    for (const board::Plane& plane : display.planes) planes.add(describe(instance, display, plane));
    return Value::object()
        .set("name", Value::text(display.name))
        .set("millimetres", describe(display.properties.physicalDimensions))
        .set("mounting", Value::text(nameOf(board::mounting(instance, display))))
        .set("transforms", namesOfBits<VkSurfaceTransformFlagBitsKHR>(display.properties.supportedTransforms))
        .set("planesCanBeReordered", Value::flag(display.properties.planeReorderPossible))
        .set("modes", modes)
        .set("planes", planes);
}

}  // namespace

void describeDisplays(const board::Instance& instance, const std::vector<board::Display>& displays, Value& report) {
    VkPhysicalDeviceDrmPropertiesEXT card = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRM_PROPERTIES_EXT};
    VkPhysicalDeviceProperties2 properties = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &card};
    vkGetPhysicalDeviceProperties2(instance.gpu(), &properties);
    report.set("device", Value::text(properties.properties.deviceName));
    if (card.hasPrimary) report.set("card", Value::text("/dev/dri/card" + std::to_string(card.primaryMinor)));

    Value list = Value::list();
    for (const board::Display& display : displays) list.add(describe(instance, display));
    report.set("displays", list);
}

}  // namespace vitrine::info
