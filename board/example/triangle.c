/* Puts a triangle on the first display, in standard Vulkan 1.0: triangle [FRAMES]
 *
 *   glslangValidator -V --vn triangle_vert -o triangle.vert.h triangle.vert
 *   glslangValidator -V --vn triangle_frag -o triangle.frag.h triangle.frag
 *   cc -static triangle.c $(pkg-config --static --cflags --libs vitrine) -o triangle
 */
#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

#include "triangle.frag.h"
#include "triangle.vert.h"

#define REQUIRE(condition, message) ((condition) ? (void)0 : (fprintf(stderr, "triangle: %s\n", message), exit(1)))
#define VK(call) REQUIRE((call) >= VK_SUCCESS, #call " failed")
#define TYPE(name) .sType = VK_STRUCTURE_TYPE_##name

enum { kMaxImages = 8 };

static VkInstance instance;
static VkPhysicalDevice gpu;
static VkDevice device;
static VkSurfaceKHR surface;
static VkSwapchainKHR swapchain;
static VkSurfaceFormatKHR format;
static VkRect2D area;
static VkRenderPass pass;
static VkPipelineLayout layout;
static VkPipeline pipeline;

static void openDevice(void) {
    const char* extensions[] = {"VK_KHR_surface", "VK_KHR_display", "VK_KHR_swapchain"};
    VkInstanceCreateInfo instanceInfo = {TYPE(INSTANCE_CREATE_INFO), .enabledExtensionCount = 2,
                                         .ppEnabledExtensionNames = extensions};
    VK(vkCreateInstance(&instanceInfo, NULL, &instance));
    VK(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &gpu));
    REQUIRE(gpu, "there is no Vulkan device");

    VkDeviceQueueCreateInfo queueInfo = {TYPE(DEVICE_QUEUE_CREATE_INFO), .queueCount = 1,
                                         .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo deviceInfo = {TYPE(DEVICE_CREATE_INFO), .queueCreateInfoCount = 1,
                                     .pQueueCreateInfos = &queueInfo, .enabledExtensionCount = 1,
                                     .ppEnabledExtensionNames = &extensions[2]};
    VK(vkCreateDevice(gpu, &deviceInfo, NULL, &device));
}

/* Vitrine lists each display's best mode first, and plane 0 is the primary plane of the first display. */
static void openDisplay(void) {
    VkDisplayPropertiesKHR display = {0};
    VkDisplayModePropertiesKHR mode = {0};
    VK(vkGetPhysicalDeviceDisplayPropertiesKHR(gpu, &(uint32_t){1}, &display));
    REQUIRE(display.display, "there is no display");
    VK(vkGetDisplayModePropertiesKHR(gpu, display.display, &(uint32_t){1}, &mode));
    VkDisplaySurfaceCreateInfoKHR surfaceInfo = {TYPE(DISPLAY_SURFACE_CREATE_INFO_KHR), .displayMode = mode.displayMode,
                                                 .transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                                                 .alphaMode = VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR,
                                                 .imageExtent = mode.parameters.visibleRegion};
    VK(vkCreateDisplayPlaneSurfaceKHR(instance, &surfaceInfo, NULL, &surface));

    VkSurfaceCapabilitiesKHR capabilities;
    VK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &capabilities));
    VK(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &(uint32_t){1}, &format));
    area.extent = capabilities.currentExtent;
    VkSwapchainCreateInfoKHR swapchainInfo = {TYPE(SWAPCHAIN_CREATE_INFO_KHR),
                                              .surface = surface,
                                              .minImageCount = capabilities.minImageCount,
                                              .imageFormat = format.format,
                                              .imageColorSpace = format.colorSpace,
                                              .imageExtent = area.extent,
                                              .imageArrayLayers = 1,
                                              .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                              .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                                              .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                                              .presentMode = VK_PRESENT_MODE_FIFO_KHR};
    VK(vkCreateSwapchainKHR(device, &swapchainInfo, NULL, &swapchain));
}

static VkPipelineShaderStageCreateInfo loadShader(VkShaderStageFlagBits stage, const uint32_t* code, size_t size) {
    VkShaderModuleCreateInfo moduleInfo = {TYPE(SHADER_MODULE_CREATE_INFO), .codeSize = size, .pCode = code};
    VkPipelineShaderStageCreateInfo shader = {TYPE(PIPELINE_SHADER_STAGE_CREATE_INFO), .stage = stage, .pName = "main"};
    VK(vkCreateShaderModule(device, &moduleInfo, NULL, &shader.module));
    return shader;
}

static void createPipeline(void) {
    VkAttachmentDescription attachment = {.format = format.format,
                                          .samples = VK_SAMPLE_COUNT_1_BIT,
                                          .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                          .finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR};
    VkAttachmentReference color = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &color};
    VkRenderPassCreateInfo passInfo = {TYPE(RENDER_PASS_CREATE_INFO), .attachmentCount = 1, .pAttachments = &attachment,
                                       .subpassCount = 1, .pSubpasses = &subpass};
    VK(vkCreateRenderPass(device, &passInfo, NULL, &pass));
    VK(vkCreatePipelineLayout(device, &(VkPipelineLayoutCreateInfo){TYPE(PIPELINE_LAYOUT_CREATE_INFO)}, NULL, &layout));

    VkPipelineShaderStageCreateInfo shaders[] = {
        loadShader(VK_SHADER_STAGE_VERTEX_BIT, triangle_vert, sizeof triangle_vert),
        loadShader(VK_SHADER_STAGE_FRAGMENT_BIT, triangle_frag, sizeof triangle_frag)};
    VkViewport viewport = {0, 0, area.extent.width, area.extent.height, 0, 1};
    VkPipelineColorBlendAttachmentState opaque = {.colorWriteMask = 0xf};
    VkPipelineVertexInputStateCreateInfo input = {TYPE(PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO)};
    VkPipelineInputAssemblyStateCreateInfo assembly = {TYPE(PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO),
                                                       .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    VkPipelineViewportStateCreateInfo view = {TYPE(PIPELINE_VIEWPORT_STATE_CREATE_INFO), .viewportCount = 1,
                                              .pViewports = &viewport, .scissorCount = 1, .pScissors = &area};
    VkPipelineRasterizationStateCreateInfo raster = {TYPE(PIPELINE_RASTERIZATION_STATE_CREATE_INFO), .lineWidth = 1};
    VkPipelineMultisampleStateCreateInfo samples = {TYPE(PIPELINE_MULTISAMPLE_STATE_CREATE_INFO),
                                                    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    VkPipelineColorBlendStateCreateInfo blend = {TYPE(PIPELINE_COLOR_BLEND_STATE_CREATE_INFO), .attachmentCount = 1,
                                                 .pAttachments = &opaque};
    VkGraphicsPipelineCreateInfo pipelineInfo = {TYPE(GRAPHICS_PIPELINE_CREATE_INFO),
                                                 .stageCount = 2,
                                                 .pStages = shaders,
                                                 .pVertexInputState = &input,
                                                 .pInputAssemblyState = &assembly,
                                                 .pViewportState = &view,
                                                 .pRasterizationState = &raster,
                                                 .pMultisampleState = &samples,
                                                 .pColorBlendState = &blend,
                                                 .layout = layout,
                                                 .renderPass = pass};
    VK(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &pipelineInfo, NULL, &pipeline));
    vkDestroyShaderModule(device, shaders[0].module, NULL);
    vkDestroyShaderModule(device, shaders[1].module, NULL);
}

typedef struct {
    VkImageView view;
    VkFramebuffer framebuffer;
    VkCommandBuffer commands;
} Frame;

static Frame recordFrame(VkImage image, VkCommandPool pool) {
    Frame frame;
    VkImageViewCreateInfo viewInfo = {TYPE(IMAGE_VIEW_CREATE_INFO), .image = image, .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                      .format = format.format,
                                      .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    VK(vkCreateImageView(device, &viewInfo, NULL, &frame.view));
    VkFramebufferCreateInfo framebufferInfo = {
        TYPE(FRAMEBUFFER_CREATE_INFO), .renderPass = pass,           .attachmentCount = 1, .pAttachments = &frame.view,
        .width = area.extent.width,    .height = area.extent.height, .layers = 1};
    VK(vkCreateFramebuffer(device, &framebufferInfo, NULL, &frame.framebuffer));
    VkCommandBufferAllocateInfo commandsInfo = {TYPE(COMMAND_BUFFER_ALLOCATE_INFO), .commandPool = pool,
                                                .commandBufferCount = 1};
    VK(vkAllocateCommandBuffers(device, &commandsInfo, &frame.commands));

    VkClearValue background = {.color = {.float32 = {0.1f, 0.1f, 0.1f, 1}}};
    VkRenderPassBeginInfo begin = {TYPE(RENDER_PASS_BEGIN_INFO), .renderPass = pass,   .framebuffer = frame.framebuffer,
                                   .renderArea = area,           .clearValueCount = 1, .pClearValues = &background};
    VK(vkBeginCommandBuffer(frame.commands, &(VkCommandBufferBeginInfo){TYPE(COMMAND_BUFFER_BEGIN_INFO)}));
    vkCmdBeginRenderPass(frame.commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdBindPipeline(frame.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    vkCmdDraw(frame.commands, 3, 1, 0, 0);
    vkCmdEndRenderPass(frame.commands);
    VK(vkEndCommandBuffer(frame.commands));
    return frame;
}

/* Waiting on the host at each step takes the place of semaphores. */
static void present(const Frame* frames, long count) {
    VkQueue queue;
    VkFence acquired;
    vkGetDeviceQueue(device, 0, 0, &queue);
    VK(vkCreateFence(device, &(VkFenceCreateInfo){TYPE(FENCE_CREATE_INFO)}, NULL, &acquired));
    while (count--) {
        uint32_t index;
        VK(vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, VK_NULL_HANDLE, acquired, &index));
        VK(vkWaitForFences(device, 1, &acquired, VK_TRUE, UINT64_MAX));
        VK(vkResetFences(device, 1, &acquired));
        VkSubmitInfo submit = {TYPE(SUBMIT_INFO), .commandBufferCount = 1, .pCommandBuffers = &frames[index].commands};
        VK(vkQueueSubmit(queue, 1, &submit, VK_NULL_HANDLE));
        VK(vkQueueWaitIdle(queue));
        VkPresentInfoKHR presentInfo = {TYPE(PRESENT_INFO_KHR), .swapchainCount = 1, .pSwapchains = &swapchain,
                                        .pImageIndices = &index};
        VK(vkQueuePresentKHR(queue, &presentInfo));
    }
    VK(vkDeviceWaitIdle(device));
    vkDestroyFence(device, acquired, NULL);
}

int main(int argc, char** argv) {
    long frameCount = argc > 1 ? strtol(argv[1], NULL, 10) : 300;
    REQUIRE(frameCount > 0, "the argument is the number of frames to show");
    openDevice();
    openDisplay();
    createPipeline();

    VkCommandPool pool;
    VkImage images[kMaxImages];
    Frame frames[kMaxImages];
    uint32_t imageCount = kMaxImages;
    VK(vkCreateCommandPool(device, &(VkCommandPoolCreateInfo){TYPE(COMMAND_POOL_CREATE_INFO)}, NULL, &pool));
    REQUIRE(vkGetSwapchainImagesKHR(device, swapchain, &imageCount, images) == VK_SUCCESS, "too many images");
    for (uint32_t i = 0; i < imageCount; i++) frames[i] = recordFrame(images[i], pool);

    present(frames, frameCount);

    vkDestroyCommandPool(device, pool, NULL);
    for (uint32_t i = 0; i < imageCount; i++) {
        vkDestroyFramebuffer(device, frames[i].framebuffer, NULL);
        vkDestroyImageView(device, frames[i].view, NULL);
    }
    vkDestroyPipeline(device, pipeline, NULL);
    vkDestroyPipelineLayout(device, layout, NULL);
    vkDestroyRenderPass(device, pass, NULL);
    vkDestroySwapchainKHR(device, swapchain, NULL);
    vkDestroyDevice(device, NULL);
    vkDestroySurfaceKHR(instance, surface, NULL);
    vkDestroyInstance(instance, NULL);
}
