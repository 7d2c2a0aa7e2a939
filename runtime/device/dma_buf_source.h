// Where memory that can be exported comes from.
#pragma once

#include <vulkan/vulkan_core.h>

#include <cstddef>

namespace vitrine {

// Each returns a descriptor, or -1 with errno set.
int createSealedFile(size_t size);
// From the kernel's system heap, or else from udmabuf. The size is in whole pages.
int createDmaBuf(size_t size);
bool canCreateDmaBuf();

// What can be done with handles of this type. A dma-buf can be exported only where the kernel lets us make one.
VkExternalMemoryProperties externalMemoryProperties(VkExternalMemoryHandleTypeFlagBits type);

}  // namespace vitrine
