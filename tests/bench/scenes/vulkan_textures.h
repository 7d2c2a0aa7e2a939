// The textures that a scene samples, each in a descriptor set of its own.
#pragma once
#include "vulkan_targets.h"

struct Texture {
    VkDescriptorSet set;
    float width, height;
};

class Textures {
public:
    Textures(VulkanDevice& device, const Options& o, const Targets& targets)
        : device_(device), options_(o), screen_(targets.extent()) {
        createLayoutAndPool();
        createSampler();
        const uint32_t photoLevels = o.with(Choice::Mipmaps) ? 4 : 1;
        addPicture(photos_[0], photo(o, 0), photoLevels);
        addPicture(photos_[1], photo(o, 1), photoLevels);
        atlas_ = addPicture(glyphs_, glyphs(o), 1);
        if (o.with(Choice::Layer)) layer_ = describe({targets.image(Targets::kLayer).view}, screen_);
        if (o.with(Choice::Upload))
            newGlyph_ = device.buffer(kNewGlyphSide * kNewGlyphSide * sizeof(Colour), VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
        if (o.scene == "text") addDistanceFields();
        if (o.scene == "video") addVideo();
    }

    VkDescriptorSetLayout layout() const { return layout_; }

    const Texture& of(Source source) const {
        switch (source) {
            case Source::PhotoA: return photos_[0];
            case Source::PhotoB: return photos_[1];
            case Source::Distance: return distances_;
            case Source::Video: return video_;
            case Source::Layer: return layer_;
            default: return glyphs_;
        }
    }

    // Records the uploads that come before frame `n`.
    void update(int n) {
        if (options_.with(Choice::Upload)) changeUnusedGlyph(n);
        if (options_.scene == "video") uploadVideo(n);
    }

private:
    static constexpr uint32_t kVideoPlanes = 3, kMaxSets = 5, kNewGlyphSide = 8;

    // A glyph cache gains an entry, in a corner of the atlas that nothing on screen uses.
    void changeUnusedGlyph(int n) {
        auto* texels = static_cast<Colour*>(newGlyph_.bytes);
        for (uint32_t i = 0; i < kNewGlyphSide * kNewGlyphSide; ++i) texels[i] = {255, 255, 255, uint8_t(n * 9 + i)};
        const VkRect2D corner{{kAtlas - kNewGlyphSide, kAtlas - kNewGlyphSide}, {kNewGlyphSide, kNewGlyphSide}};
        device_.copyToImage(newGlyph_, 0, atlas_, corner, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    }

    // Windows into one long buffer play the decoder's output.
    void uploadVideo(int n) {
        for (uint32_t i = 0; i < kVideoPlanes; ++i)
            device_.copyToImage(decoded_, (scrollAt(n) + i * 40) * 4, planes_[i].handle, {{}, planeExtent(i)},
                                VK_IMAGE_LAYOUT_UNDEFINED);
    }

    VkExtent2D planeExtent(uint32_t plane) const {
        return plane ? VkExtent2D{screen_.width / 2, screen_.height / 2} : screen_;
    }

    void createLayoutAndPool() {
        VkDescriptorSetLayoutBinding bindings[kVideoPlanes];
        for (uint32_t i = 0; i < kVideoPlanes; ++i)
            bindings[i] = {i, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1, VK_SHADER_STAGE_FRAGMENT_BIT, nullptr};
        const VkDescriptorSetLayoutCreateInfo layout{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                                     .bindingCount = kVideoPlanes,
                                                     .pBindings = bindings};
        CHECK(vkCreateDescriptorSetLayout(device_.handle(), &layout, nullptr, &layout_));
        const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, kMaxSets * kVideoPlanes};
        const VkDescriptorPoolCreateInfo pool{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                              .maxSets = kMaxSets,
                                              .poolSizeCount = 1,
                                              .pPoolSizes = &size};
        CHECK(vkCreateDescriptorPool(device_.handle(), &pool, nullptr, &pool_));
    }

    void createSampler() {
        const VkSamplerCreateInfo info{.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                       .magFilter = VK_FILTER_LINEAR,
                                       .minFilter = VK_FILTER_LINEAR,
                                       .mipmapMode = VK_SAMPLER_MIPMAP_MODE_LINEAR,
                                       .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                       .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                       .addressModeW = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                       .anisotropyEnable = options_.with(Choice::Anisotropy),
                                       .maxAnisotropy = 16,
                                       .maxLod = options_.with(Choice::Mipmaps) ? VK_LOD_CLAMP_NONE : 0};
        CHECK(vkCreateSampler(device_.handle(), &info, nullptr, &sampler_));
    }

    VkImage addPicture(Texture& texture, const Picture& picture, uint32_t levels) {
        const ImageShape shape{
            .extent = {uint32_t(picture.width), uint32_t(picture.height)},
            .format = options_.with(Choice::Srgb) ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM,
            .usage = VK_IMAGE_USAGE_SAMPLED_BIT,
            .levels = levels,
            .mapped = options_.with(Choice::Mapped)};
        const Image image = device_.upload(shape, std::as_bytes(std::span(picture.texels)));
        texture = describe({image.view}, shape.extent);
        return image.handle;
    }

    void addDistanceFields() {
        const std::vector<uint8_t> texels = distanceFields(options_);
        const ImageShape shape{{kAtlas, kAtlas}, VK_FORMAT_R8_UNORM, VK_IMAGE_USAGE_SAMPLED_BIT};
        distances_ = describe({device_.upload(shape, std::as_bytes(std::span(texels))).view}, shape.extent);
    }

    void addVideo() {
        std::vector<uint8_t> samples;
        for (const Colour colour : photo(options_, 0).texels) samples.push_back(64 + colour.g / 2);
        decoded_ = device_.buffer(samples.size(), VK_BUFFER_USAGE_TRANSFER_SRC_BIT, samples.data());
        for (uint32_t i = 0; i < kVideoPlanes; ++i)
            planes_[i] = device_.image(
                {planeExtent(i), VK_FORMAT_R8_UNORM, VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT});
        video_ = describe({planes_[0].view, planes_[1].view, planes_[2].view}, screen_);
    }

    // A lone view fills every binding.
    Texture describe(const std::vector<VkImageView>& views, VkExtent2D extent) {
        Texture texture{VK_NULL_HANDLE, float(extent.width), float(extent.height)};
        const VkDescriptorSetAllocateInfo set{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool_, 1,
                                              &layout_};
        CHECK(vkAllocateDescriptorSets(device_.handle(), &set, &texture.set));
        for (uint32_t binding = 0; binding < kVideoPlanes; ++binding) {
            const VkDescriptorImageInfo info{sampler_, views[binding % views.size()],
                                             VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
            const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                             .dstSet = texture.set,
                                             .dstBinding = binding,
                                             .descriptorCount = 1,
                                             .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                             .pImageInfo = &info};
            vkUpdateDescriptorSets(device_.handle(), 1, &write, 0, nullptr);
        }
        return texture;
    }

    VulkanDevice& device_;
    const Options& options_;
    const VkExtent2D screen_;
    VkDescriptorSetLayout layout_;
    VkDescriptorPool pool_;
    VkSampler sampler_;
    Texture photos_[2], glyphs_, distances_, video_, layer_;
    VkImage atlas_;
    Image planes_[kVideoPlanes];
    Buffer newGlyph_, decoded_;
};
