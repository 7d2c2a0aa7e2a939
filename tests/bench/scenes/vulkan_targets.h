// The images that a scene is drawn into, with their render passes.
#pragma once
#include <optional>

#include "vulkan_swapchain.h"

class Targets {
public:
    static constexpr int kLayer = kTargets;  // the index of the image that the choice `layer` adds

    Targets(VulkanDevice& device, const Options& o)
        : device_(device), options_(o), extent_{uint32_t(o.width), uint32_t(o.height)} {
        if (o.with(Choice::Portrait)) std::swap(extent_.width, extent_.height);
        if (o.swapchain) swapchain_.emplace(device, extent_, colourFormat(), o.images);
        clearing_ = createPass(VK_ATTACHMENT_LOAD_OP_CLEAR);
        loading_ = createPass(VK_ATTACHMENT_LOAD_OP_LOAD);
        const bool resolves = o.with(Choice::Msaa);
        std::vector<VkImageView> views(1);
        constexpr VkImageUsageFlags kColour = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
        if (resolves)
            views[0] =
                device.image({extent_, colourFormat(), kColour | VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT, samples()})
                    .view;
        if (depthFormat())
            views.push_back(
                device.image({extent_, depthFormat(), VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, samples()}).view);
        if (resolves) views.emplace_back();
        for (int i = 0; i < kTargets + o.with(Choice::Layer); ++i) {
            if (swapchain_ && i >= o.images && i != kLayer) continue;
            const VkImageUsageFlags read = i == kLayer ? VK_IMAGE_USAGE_SAMPLED_BIT : VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
            const ImageShape shape{extent_, colourFormat(), kColour | read};
            images_[i] = swapchain_ && i != kLayer ? device.withView(swapchain_->image(i), shape) : device.image(shape);
            (resolves ? views.back() : views[0]) = images_[i].view;
            const VkFramebufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                               .renderPass = clearing_,
                                               .attachmentCount = uint32_t(views.size()),
                                               .pAttachments = views.data(),
                                               .width = extent_.width,
                                               .height = extent_.height,
                                               .layers = 1};
            CHECK(vkCreateFramebuffer(device.handle(), &info, nullptr, &framebuffers_[i]));
        }
    }

    VkExtent2D extent() const { return extent_; }
    VkRenderPass pass() const { return clearing_; }
    const Image& image(int index) const { return images_[index]; }
    VkSampleCountFlagBits samples() const {
        return options_.with(Choice::Msaa) ? VK_SAMPLE_COUNT_4_BIT : VK_SAMPLE_COUNT_1_BIT;
    }

    // The target of frame `n`, and the end of that frame.
    int acquire(int n) { return swapchain_ ? swapchain_->acquire() : n % kTargets; }
    void submit() { swapchain_ ? swapchain_->present() : device_.submit(); }

    void beginClearing(int index, Colour colour) const { begin(clearing_, index, colour); }
    void beginLoading(int index) const { begin(loading_, index, {}); }

private:
    VkFormat colourFormat() const {
        if (options_.format == "rgb565") return VK_FORMAT_R5G6B5_UNORM_PACK16;
        if (options_.format == "srgb" || options_.with(Choice::Srgb)) return VK_FORMAT_B8G8R8A8_SRGB;
        if (options_.format != "bgra") fail("no such format: " + options_.format);
        return VK_FORMAT_B8G8R8A8_UNORM;
    }

    VkFormat depthFormat() const {
        if (options_.with(Choice::Stencil)) return VK_FORMAT_D32_SFLOAT_S8_UINT;
        return options_.scene == "mesh" || options_.with(Choice::Depth) ? VK_FORMAT_D16_UNORM : VK_FORMAT_UNDEFINED;
    }

    VkRenderPass createPass(VkAttachmentLoadOp colourLoad) const {
        constexpr VkImageLayout kColour = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
        constexpr VkImageLayout kDepth = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL;
        std::vector<VkAttachmentDescription> all;
        auto add = [&](VkFormat format, VkSampleCountFlagBits count, VkAttachmentLoadOp load, bool stored,
                       VkImageLayout layout) {
            const VkAttachmentStoreOp store = stored ? VK_ATTACHMENT_STORE_OP_STORE : VK_ATTACHMENT_STORE_OP_DONT_CARE;
            const VkImageLayout before = load == VK_ATTACHMENT_LOAD_OP_LOAD ? layout : VK_IMAGE_LAYOUT_UNDEFINED;
            all.push_back({0, format, count, load, store, load, VK_ATTACHMENT_STORE_OP_DONT_CARE, before, layout});
            return VkAttachmentReference{uint32_t(all.size() - 1), layout};
        };
        const bool resolves = options_.with(Choice::Msaa);
        VkAttachmentReference colour = add(colourFormat(), samples(), colourLoad, !resolves, kColour), depth, resolve;
        if (depthFormat())
            depth = add(depthFormat(), samples(), VK_ATTACHMENT_LOAD_OP_CLEAR, options_.with(Choice::Depth), kDepth);
        if (resolves)
            resolve = add(colourFormat(), VK_SAMPLE_COUNT_1_BIT, VK_ATTACHMENT_LOAD_OP_DONT_CARE, true, kColour);
        const VkSubpassDescription subpass{.colorAttachmentCount = 1,
                                           .pColorAttachments = &colour,
                                           .pResolveAttachments = resolves ? &resolve : nullptr,
                                           .pDepthStencilAttachment = depthFormat() ? &depth : nullptr};
        const VkSubpassDependency afterEarlierPasses{
            .srcSubpass = VK_SUBPASS_EXTERNAL,
            .srcStageMask = VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT,
            .dstStageMask = VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT,
            .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
            .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
        const VkRenderPassCreateInfo info{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                          .attachmentCount = uint32_t(all.size()),
                                          .pAttachments = all.data(),
                                          .subpassCount = 1,
                                          .pSubpasses = &subpass,
                                          .dependencyCount = 1,
                                          .pDependencies = &afterEarlierPasses};
        VkRenderPass pass;
        CHECK(vkCreateRenderPass(device_.handle(), &info, nullptr, &pass));
        return pass;
    }

    void begin(VkRenderPass pass, int index, Colour clear) const {
        VkClearValue clears[2];
        clears[0].color = {{clear.r / 255.f, clear.g / 255.f, clear.b / 255.f, 1}};
        clears[1].depthStencil = {1, 0};
        const VkRenderPassBeginInfo info{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                         .renderPass = pass,
                                         .framebuffer = framebuffers_[index],
                                         .renderArea = {{0, 0}, extent_},
                                         .clearValueCount = 2,
                                         .pClearValues = clears};
        vkCmdBeginRenderPass(device_.commands(), &info, VK_SUBPASS_CONTENTS_INLINE);
    }

    VulkanDevice& device_;
    const Options& options_;
    VkExtent2D extent_;
    std::optional<Swapchain> swapchain_;
    VkRenderPass clearing_, loading_;
    Image images_[kTargets + 1];
    VkFramebuffer framebuffers_[kTargets + 1];
};
