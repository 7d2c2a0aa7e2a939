#pragma once

#include "raster/image/texture.h"
#include "runtime/resources/memory.h"

namespace vitrine {

class Buffer : public Object<Buffer, VkBuffer> {
public:
    Buffer(Device& device, const VkBufferCreateInfo& info) : size_(info.size), binding_(device, nullptr) {}

    VkDeviceSize size() const { return size_; }
    VkDeviceAddress address() const { return address_; }
    const ExternalMemory* external() const { return binding_.external(); }
    void bind(DeviceMemory& memory, VkDeviceSize offset) {
        bytes_ = binding_.bind(memory, offset, size_);
        address_ = memory.address() + offset;
    }

    uint8_t* at(VkDeviceSize offset) const { return bytes_ + offset; }
    // Cut off at the buffer's end, which is what VK_WHOLE_SIZE asks for.
    std::span<uint8_t> range(VkDeviceSize offset, VkDeviceSize size = VK_WHOLE_SIZE) const {
        offset = std::min(offset, size_);
        return {bytes_ + offset, size_t(std::min(size, size_ - offset))};
    }

private:
    VkDeviceSize size_;
    VkDeviceAddress address_ = 0;
    uint8_t* bytes_ = nullptr;
    MemoryBinding binding_;
};

class BufferView : public Object<BufferView, VkBufferView> {
public:
    explicit BufferView(const VkBufferViewCreateInfo& info);

    const raster::Texture& texture() const { return texture_; }

private:
    raster::Texture texture_;
};

}  // namespace vitrine
