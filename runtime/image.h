#pragma once

#include "runtime/memory.h"

namespace vitrine {

class PresentableMemory;

class Image : public Object<Image, VkImage> {
public:
    Image(const Allocator& allocator, Device& device, const VkImageCreateInfo& info);
    VkResult initialise(Device& device, const VkImageCreateInfo& info);

    VkMemoryRequirements requirements() const;
    void bind(DeviceMemory& memory, VkDeviceSize offset);
    // The texels and the contents are then the swapchain's.
    void bindPresentable(PresentableMemory* memory);

    // Every layer of one level of one aspect.
    raster::Surface surface(VkImageAspectFlags aspect, uint32_t level) const;
};

}  // namespace vitrine
