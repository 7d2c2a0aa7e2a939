#include "tests/runtime/fixture.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "quad.vert.h"
#include "raster/base/thread.h"
#include "solid.frag.h"
#include "textured.frag.h"

namespace vitrine::test {
namespace {

constinit Mutex messagesMutex;

VkImageAspectFlags aspectsOf(VkFormat format) {
    if (format < VK_FORMAT_D16_UNORM || format > VK_FORMAT_D32_SFLOAT_S8_UINT) return VK_IMAGE_ASPECT_COLOR_BIT;
    return (format == VK_FORMAT_S8_UINT ? 0 : VK_IMAGE_ASPECT_DEPTH_BIT) |
           (format >= VK_FORMAT_S8_UINT ? VK_IMAGE_ASPECT_STENCIL_BIT : 0);
}

VkPipelineShaderStageCreateInfo stageOf(VkShaderStageFlagBits stage, VkShaderModule module) {
    return {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, nullptr, 0, stage, module, "main"};
}

}  // namespace

void require(VkResult result) {
    if (result != VK_SUCCESS) throw VulkanError(result);
}

ScopedSetting::ScopedSetting(const char* name, const char* value) : name_(name) {
    const char* previous = getenv(name);
    wasSet_ = previous != nullptr;
    if (previous) previous_ = previous;
    value ? setenv(name, value, 1) : unsetenv(name);
}

ScopedSetting::~ScopedSetting() { wasSet_ ? setenv(name_.c_str(), previous_.c_str(), 1) : unsetenv(name_.c_str()); }

// Delegating makes the destructor run when the body throws.
Gpu::Gpu(const GpuOptions& options) : Gpu(options.allocator, 0) {
    createInstance(options);
    createDevice(options);
    createLayouts();
    commandPool =
        create(vkCreateCommandPool, vkDestroyCommandPool,
               {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr, VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT});
    commands = newCommands();
}

Gpu::~Gpu() {
    if (device) vkDeviceWaitIdle(device);
    for (; !owned_.empty(); owned_.pop_back()) owned_.back().call(*this, owned_.back());
    vkDestroyDevice(device, allocator);
    if (instance) vkDestroyDebugUtilsMessengerEXT(instance, messenger_, allocator);
    vkDestroyInstance(instance, allocator);
}

void Gpu::createInstance(const GpuOptions& options) {
    std::vector<const char*> extensions = options.instanceExtensions;
    extensions.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = options.apiVersion};
    const VkInstanceCreateInfo info{VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                    nullptr,
                                    0,
                                    &application,
                                    0,
                                    nullptr,
                                    uint32_t(extensions.size()),
                                    extensions.data()};
    require(vkCreateInstance(&info, allocator, &instance));

    const auto keepMessage = [](VkDebugUtilsMessageSeverityFlagBitsEXT, VkDebugUtilsMessageTypeFlagsEXT,
                                const VkDebugUtilsMessengerCallbackDataEXT* data, void* messages) -> VkBool32 {
        const Lock lock(messagesMutex);
        static_cast<std::string*>(messages)->append(data->pMessage).append("\n");
        return VK_FALSE;
    };
    const VkDebugUtilsMessengerCreateInfoEXT messenger{
        VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        nullptr,
        0,
        VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        keepMessage,
        &messages_};
    require(vkCreateDebugUtilsMessengerEXT(instance, &messenger, allocator, &messenger_));
    uint32_t count = 1;
    require(vkEnumeratePhysicalDevices(instance, &count, &physicalDevice));
}

void Gpu::createDevice(const GpuOptions& options) {
    std::vector<const char*> extensions = options.deviceExtensions;
    extensions.insert(extensions.end(),
                      {VK_KHR_DYNAMIC_RENDERING_EXTENSION_NAME, VK_KHR_TIMELINE_SEMAPHORE_EXTENSION_NAME});
    const std::vector<float> priorities(options.queueCount, 1);
    const VkDeviceQueueCreateInfo queues{
        VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, options.queueNext, 0, 0, options.queueCount, priorities.data()};
    const VkDeviceCreateInfo info{VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, options.deviceNext, 0, 1, &queues, 0, nullptr,
                                  uint32_t(extensions.size()),          extensions.data()};
    require(vkCreateDevice(physicalDevice, &info, allocator, &device));
    vkGetDeviceQueue(device, 0, 0, &queue);
}

void Gpu::createLayouts() {
    const VkDescriptorSetLayoutBinding bindings[] = {
        {kTextureBinding, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1, VK_SHADER_STAGE_ALL},
        {kStorageBinding, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_ALL},
        {kInputBinding, VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT, 1, VK_SHADER_STAGE_FRAGMENT_BIT}};
    setLayout = create(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                       {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr, 0, 3, bindings});
    const VkPushConstantRange constants{VK_SHADER_STAGE_ALL, 0, 128};
    pipelineLayout = create(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                            {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &setLayout, 1, &constants});
    sampler_ = create(vkCreateSampler, vkDestroySampler,
                      {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                       .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                       .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE});
}

VkFence Gpu::fence(bool signalled) {
    return create(vkCreateFence, vkDestroyFence,
                  {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, nullptr,
                   VkFenceCreateFlags(signalled ? VK_FENCE_CREATE_SIGNALED_BIT : 0)});
}

VkSemaphore Gpu::semaphore() {
    return create(vkCreateSemaphore, vkDestroySemaphore, {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO});
}

VkSemaphore Gpu::timeline(uint64_t value) {
    const VkSemaphoreTypeCreateInfo type{VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, nullptr,
                                         VK_SEMAPHORE_TYPE_TIMELINE, value};
    return create(vkCreateSemaphore, vkDestroySemaphore, {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, &type});
}

VkDeviceMemory Gpu::allocate(const VkMemoryRequirements& needs, bool hostVisible) {
    return create(vkAllocateMemory, vkFreeMemory,
                  {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, needs.size, hostVisible ? 1U : 0U});
}

TestBuffer Gpu::buffer(VkDeviceSize size, const void* contents) {
    constexpr VkBufferUsageFlags kEveryUsage = (VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT << 1) - 1;
    TestBuffer made{
        create(vkCreateBuffer, vkDestroyBuffer, {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, nullptr, 0, size, kEveryUsage})};
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device, made.buffer, &needs);
    made.memory = allocate(needs, true);
    require(vkBindBufferMemory(device, made.buffer, made.memory, 0));
    require(vkMapMemory(device, made.memory, 0, VK_WHOLE_SIZE, 0, &made.bytes));
    contents ? std::memcpy(made.bytes, contents, size) : std::memset(made.bytes, 0, size);
    return made;
}

TestImage Gpu::image(const ImageOptions& options) {
    const bool colour = aspectsOf(options.format) == VK_IMAGE_ASPECT_COLOR_BIT;
    const VkImageUsageFlags usage =
        VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
        VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT |
        (colour ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
    VkImage handle = create(vkCreateImage, vkDestroyImage,
                            {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                             nullptr,
                             VK_IMAGE_CREATE_ALIAS_BIT,
                             VK_IMAGE_TYPE_2D,
                             options.format,
                             {options.extent.width, options.extent.height, 1},
                             options.levels,
                             options.layers,
                             options.samples,
                             options.hostVisible ? VK_IMAGE_TILING_LINEAR : VK_IMAGE_TILING_OPTIMAL,
                             usage});
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device, handle, &needs);
    VkDeviceMemory memory = options.memory ? options.memory : allocate(needs, options.hostVisible);
    require(vkBindImageMemory(device, handle, memory, 0));
    TestImage made = wrap(handle, options.format, options.extent, options.layers);
    made.memory = memory;
    return made;
}

TestImage Gpu::wrap(VkImage image, VkFormat format, VkExtent2D extent, uint32_t layers) {
    const VkImageViewType type = layers > 1 ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D;
    return {image,
            create(vkCreateImageView, vkDestroyImageView,
                   {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                    nullptr,
                    0,
                    image,
                    type,
                    format,
                    {},
                    {aspectsOf(format), 0, 1, 0, layers}}),
            extent};
}

VkShaderModule Gpu::shader(std::span<const uint32_t> code) {
    return create(vkCreateShaderModule, vkDestroyShaderModule,
                  {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, code.size_bytes(), code.data()});
}

VkPipeline Gpu::pipeline(const PipelineOptions& options) {
    using Code = std::span<const uint32_t>;
    const Code ownFragment = options.textured ? Code(textured_frag) : Code(solid_frag);
    const Code vertex = options.vertexShader.empty() ? Code(quad_vert) : options.vertexShader;
    const Code fragment = options.fragmentShader.empty() ? ownFragment : options.fragmentShader;
    const VkBool32 hasDepth = (aspectsOf(options.depthFormat) & VK_IMAGE_ASPECT_DEPTH_BIT) != 0;
    const bool hasStencil = aspectsOf(options.depthFormat) & VK_IMAGE_ASPECT_STENCIL_BIT;
    std::vector<VkDynamicState> dynamicStates = options.dynamicStates;
    dynamicStates.insert(dynamicStates.end(), {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR});
    const VkPipelineDynamicStateCreateInfo dynamic{VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, nullptr, 0,
                                                   uint32_t(dynamicStates.size()), dynamicStates.data()};
    PipelineState state{};
    state.stages[0] = stageOf(VK_SHADER_STAGE_VERTEX_BIT, shader(vertex));
    state.stages[1] = stageOf(VK_SHADER_STAGE_FRAGMENT_BIT, shader(fragment));
    state.input = {VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
    state.assembly = {VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO, nullptr, 0,
                      VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP};
    state.viewport = {VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, nullptr, 0, 1, nullptr, 1};
    state.raster = {.sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    state.samples = {VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO, nullptr, 0, options.samples};
    state.depthStencil = {
        VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO, nullptr, 0, hasDepth, hasDepth, VK_COMPARE_OP_LESS};
    state.attachment = {options.blended,
                        VK_BLEND_FACTOR_SRC_ALPHA,
                        VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                        VK_BLEND_OP_ADD,
                        VK_BLEND_FACTOR_ONE,
                        VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                        VK_BLEND_OP_ADD,
                        0xF};
    state.blend = {.sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                   .attachmentCount = 1,
                   .pAttachments = &state.attachment};
    state.formats = {.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                     .viewMask = options.viewMask,
                     .colorAttachmentCount = 1,
                     .pColorAttachmentFormats = &options.colourFormat,
                     .depthAttachmentFormat = hasDepth ? options.depthFormat : VK_FORMAT_UNDEFINED,
                     .stencilAttachmentFormat = hasStencil ? options.depthFormat : VK_FORMAT_UNDEFINED};
    state.info = {.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                  .pNext = &state.formats,
                  .stageCount = 2,
                  .pStages = state.stages,
                  .pVertexInputState = &state.input,
                  .pInputAssemblyState = &state.assembly,
                  .pViewportState = &state.viewport,
                  .pRasterizationState = &state.raster,
                  .pMultisampleState = &state.samples,
                  .pDepthStencilState = &state.depthStencil,
                  .pColorBlendState = &state.blend,
                  .pDynamicState = &dynamic,
                  .layout = pipelineLayout,
                  .renderPass = options.renderPass,
                  .subpass = options.subpass};
    if (options.adjust) options.adjust(state);
    VkPipeline made;
    require(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &state.info, allocator, &made));
    return own(vkDestroyPipeline, made);
}

VkPipeline Gpu::computePipeline(std::span<const uint32_t> code, VkPipelineLayout layout, VkPipelineCreateFlags flags) {
    const VkComputePipelineCreateInfo info{VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO, nullptr, flags,
                                           stageOf(VK_SHADER_STAGE_COMPUTE_BIT, shader(code)),
                                           layout ? layout : pipelineLayout};
    VkPipeline made;
    require(vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &info, allocator, &made));
    return own(vkDestroyPipeline, made);
}

VkDescriptorSet Gpu::descriptors(VkImageView texture, VkBuffer storage, VkImageView input) {
    const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1},
                                          {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1},
                                          {VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT, 1}};
    VkDescriptorPool pool = create(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                                   {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, 1, 3, sizes});
    const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, 1,
                                           &setLayout};
    VkDescriptorSet set;
    require(vkAllocateDescriptorSets(device, &info, &set));
    const auto write = [&](uint32_t binding, VkImageView view) {
        const VkDescriptorImageInfo image{sampler_, view, VK_IMAGE_LAYOUT_GENERAL};
        const VkDescriptorBufferInfo buffer{storage, 0, VK_WHOLE_SIZE};
        const VkWriteDescriptorSet update{
            VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, set, binding, 0, 1, sizes[binding].type, &image, &buffer};
        vkUpdateDescriptorSets(device, 1, &update, 0, nullptr);
    };
    if (texture) write(kTextureBinding, texture);
    if (storage) write(kStorageBinding, VK_NULL_HANDLE);
    if (input) write(kInputBinding, input);
    return set;
}

VkCommandBuffer Gpu::newCommands(const VkCommandBufferInheritanceInfo* inheritance) {
    const VkCommandBufferAllocateInfo info{
        VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, commandPool,
        inheritance ? VK_COMMAND_BUFFER_LEVEL_SECONDARY : VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
    VkCommandBuffer made;
    require(vkAllocateCommandBuffers(device, &info, &made));
    const VkCommandBufferUsageFlags flags = inheritance ? VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT : 0;
    const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr, flags, inheritance};
    require(vkBeginCommandBuffer(made, &begin));
    return made;
}

VkCommandBuffer Gpu::begin() {
    const VkCommandBufferBeginInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    require(vkResetCommandBuffer(commands, 0));
    require(vkBeginCommandBuffer(commands, &info));
    return commands;
}

void Gpu::finish() {
    submit(commands);
    require(vkQueueWaitIdle(queue));
}

void Gpu::submit(VkCommandBuffer buffer, VkFence fence, VkSemaphore wait, VkSemaphore signal) {
    require(vkEndCommandBuffer(buffer));
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    const VkSubmitInfo info{
        VK_STRUCTURE_TYPE_SUBMIT_INFO, nullptr, wait ? 1U : 0U, &wait, &stage, 1, &buffer, signal ? 1U : 0U, &signal};
    require(vkQueueSubmit(queue, 1, &info, fence));
}

void Gpu::beginRendering(const TestImage& target, const VkClearColorValue* clear) {
    const VkClearValue value{clear ? *clear : VkClearColorValue{}};
    const VkRenderingAttachmentInfo colour = attachment(target, clear ? &value : nullptr);
    const VkRenderingInfo info = renderingInfo(target.extent, &colour);
    vkCmdBeginRenderingKHR(commands, &info);
    setViewport(target.extent);
}

void Gpu::setViewport(VkExtent2D extent) {
    const VkViewport viewport{0, 0, float(extent.width), float(extent.height), 0, 1};
    const VkRect2D scissor{{}, extent};
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdSetScissor(commands, 0, 1, &scissor);
}

void Gpu::draw(VkPipeline pipeline, const Quad& quad, VkDescriptorSet set) {
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    if (set) vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelineLayout, 0, 1, &set, 0, nullptr);
    vkCmdPushConstants(commands, pipelineLayout, VK_SHADER_STAGE_ALL, 0, sizeof quad, &quad);
    vkCmdDraw(commands, 4, 1, 0, 0);
}

const TestBuffer& Gpu::staging(VkExtent2D extent) {
    if (const size_t texels = size_t(extent.width) * extent.height; texels > stagingTexels_) {
        staging_ = buffer(texels * sizeof(uint32_t));
        stagingTexels_ = texels;
    }
    return staging_;
}

void Gpu::upload(const TestImage& image, std::span<const uint32_t> texels) {
    std::memcpy(staging(image.extent).bytes, texels.data(), texels.size_bytes());
    const VkBufferImageCopy region{
        0, 0, 0, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1}, {}, {image.extent.width, image.extent.height, 1}};
    vkCmdCopyBufferToImage(begin(), staging_.buffer, image.image, VK_IMAGE_LAYOUT_GENERAL, 1, &region);
    finish();
}

std::vector<uint32_t> Gpu::read(const TestImage& image, uint32_t layer, VkImageAspectFlags aspect) {
    const uint32_t* texels = staging(image.extent).as<uint32_t>();
    const VkBufferImageCopy region{0, 0, 0, {aspect, 0, layer, 1}, {}, {image.extent.width, image.extent.height, 1}};
    vkCmdCopyImageToBuffer(begin(), image.image, VK_IMAGE_LAYOUT_GENERAL, staging_.buffer, 1, &region);
    finish();
    return {texels, texels + size_t(image.extent.width) * image.extent.height};
}

std::string Gpu::messages() const {
    const Lock lock(messagesMutex);
    return messages_;
}

VkRenderingAttachmentInfo attachment(const TestImage& image, const VkClearValue* clear) {
    return {.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
            .imageView = image.view,
            .imageLayout = VK_IMAGE_LAYOUT_GENERAL,
            .loadOp = clear ? VK_ATTACHMENT_LOAD_OP_CLEAR : VK_ATTACHMENT_LOAD_OP_LOAD,
            .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
            .clearValue = clear ? *clear : VkClearValue{}};
}

VkRenderingInfo renderingInfo(VkExtent2D extent, const VkRenderingAttachmentInfo* colour) {
    return {VK_STRUCTURE_TYPE_RENDERING_INFO, nullptr, 0, {{}, extent}, 1, 0, colour ? 1U : 0U, colour};
}

std::vector<uint32_t> picture(VkExtent2D extent, const std::function<uint32_t(uint32_t x, uint32_t y)>& texel) {
    std::vector<uint32_t> texels(size_t(extent.width) * extent.height);
    for (uint32_t i = 0; i < texels.size(); ++i) texels[i] = texel(i % extent.width, i / extent.width);
    return texels;
}

std::string difference(const std::vector<uint32_t>& expected, const std::vector<uint32_t>& actual) {
    if (expected.size() != actual.size()) return "the sizes differ";
    const auto [wanted, found] = std::mismatch(expected.begin(), expected.end(), actual.begin());
    if (wanted == expected.end()) return "";
    char text[64];
    snprintf(text, sizeof text, "word %td is %08x, not %08x", wanted - expected.begin(), *found, *wanted);
    return text;
}

}  // namespace vitrine::test
