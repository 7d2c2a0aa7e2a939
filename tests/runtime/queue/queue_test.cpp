// Order, waiting, priorities, signals and the lost device.
#include <dirent.h>
#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstring>

#include "endless.comp.h"
#include "number.comp.h"
#include "raster/base/thread.h"
#include "tests/runtime/fixture.h"

#include <CppUTest/TestHarness.h>

namespace vitrine::test {
namespace {

constexpr uint64_t kMillisecond = 1'000'000;

// Submits a fill of the buffer between a wait and a signal.
void submitFill(Gpu& gpu, VkQueue queue, const TestBuffer& buffer, uint32_t word, VkSemaphore wait, uint64_t waitValue,
                VkSemaphore signal, uint64_t signalValue, VkFence fence = {}) {
    VkCommandBuffer commands = gpu.newCommands();
    vkCmdFillBuffer(commands, buffer.buffer, 0, VK_WHOLE_SIZE, word);
    require(vkEndCommandBuffer(commands));
    const VkSemaphoreSubmitInfo waitInfo{VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO, nullptr, wait, waitValue};
    const VkSemaphoreSubmitInfo signalInfo{VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO, nullptr, signal, signalValue};
    const VkCommandBufferSubmitInfo commandInfo{VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, nullptr, commands};
    const VkSubmitInfo2 info{VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
                             nullptr,
                             0,
                             wait ? 1U : 0U,
                             &waitInfo,
                             1,
                             &commandInfo,
                             signal ? 1U : 0U,
                             &signalInfo};
    require(vkQueueSubmit2KHR(queue, 1, &info, fence));
}

void signalFromHost(const Gpu& gpu, VkSemaphore timeline, uint64_t value) {
    const VkSemaphoreSignalInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, nullptr, timeline, value};
    require(vkSignalSemaphoreKHR(gpu.device, &info));
}

VkResult waitFor(const Gpu& gpu, VkSemaphore timeline, uint64_t value, uint64_t timeout) {
    const VkSemaphoreWaitInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, nullptr, 0, 1, &timeline, &value};
    return vkWaitSemaphoresKHR(gpu.device, &info, timeout);
}

void bindCompute(Gpu& gpu, std::span<const uint32_t> shader, const TestBuffer& numbers) {
    VkDescriptorSet set = gpu.descriptors({}, numbers.buffer);
    vkCmdBindPipeline(gpu.commands, VK_PIPELINE_BIND_POINT_COMPUTE, gpu.computePipeline(shader));
    vkCmdBindDescriptorSets(gpu.commands, VK_PIPELINE_BIND_POINT_COMPUTE, gpu.pipelineLayout, 0, 1, &set, 0, nullptr);
}

id_t queueThread() {
    id_t found = 0;
    DIR* threads = opendir("/proc/self/task");
    while (const dirent* entry = readdir(threads)) {
        char name[16] = {};
        FILE* file = fopen((std::string("/proc/self/task/") + entry->d_name + "/comm").c_str(), "r");
        if (!file) continue;
        if (fgets(name, sizeof name, file) && std::strstr(name, "vitrine-queue"))
            found = id_t(std::stoul(entry->d_name));
        fclose(file);
    }
    closedir(threads);
    return found;
}

VkDeviceQueueGlobalPriorityCreateInfoKHR priorityOf(VkQueueGlobalPriorityKHR priority) {
    return {VK_STRUCTURE_TYPE_DEVICE_QUEUE_GLOBAL_PRIORITY_CREATE_INFO_KHR, nullptr, priority};
}

// Asks the kernel on a thread of the test's own.
bool mayUseRealtime() {
    bool permitted = false;
    Thread probe;
    const auto ask = [](void* answer) {
        sched_param lowest{};
        lowest.sched_priority = 1;
        *static_cast<bool*>(answer) = pthread_setschedparam(pthread_self(), SCHED_RR, &lowest) == 0;
    };
    CHECK(probe.start("probe", ask, &permitted));
    probe.join();
    return permitted;
}

std::atomic<int> signalsTaken;

}  // namespace

TEST_GROUP(Queue) {
    Gpu gpu{{.queueCount = 2}};
    TestBuffer word = gpu.buffer(4);

    VkQueue otherQueue() const {
        VkQueue queue;
        vkGetDeviceQueue(gpu.device, 0, 1, &queue);
        return queue;
    }
};

TEST(Queue, WorkWaitsForTheHostToSignalATimeline) {
    VkSemaphore timeline = gpu.timeline(1);
    VkFence fences[] = {gpu.fence(), gpu.fence(true)};
    submitFill(gpu, gpu.queue, word, 7, timeline, 5, timeline, 9, fences[0]);
    signalFromHost(gpu, timeline, 4);
    LONGS_EQUAL(VK_TIMEOUT, vkWaitForFences(gpu.device, 2, fences, VK_TRUE, kMillisecond));
    LONGS_EQUAL(VK_SUCCESS, vkWaitForFences(gpu.device, 2, fences, VK_FALSE, 0));
    LONGS_EQUAL(VK_NOT_READY, vkGetFenceStatus(gpu.device, fences[0]));
    LONGS_EQUAL(0, *word.as<uint32_t>());
    signalFromHost(gpu, timeline, 5);
    LONGS_EQUAL(VK_SUCCESS, waitFor(gpu, timeline, 9, kForever));
    LONGS_EQUAL(7, *word.as<uint32_t>());
}

TEST(Queue, TwoQueuesTakeTurnsThroughBinarySemaphores) {
    VkSemaphore start = gpu.timeline(), there = gpu.semaphore(), back = gpu.semaphore();
    for (uint32_t turn = 0; turn < 200; turn += 2) {
        submitFill(gpu, gpu.queue, word, turn, turn ? back : start, 1, there, 0);
        submitFill(gpu, otherQueue(), word, turn + 1, there, 0, back, 0);
    }
    signalFromHost(gpu, start, 1);
    require(vkDeviceWaitIdle(gpu.device));
    LONGS_EQUAL(199, *word.as<uint32_t>());
}

TEST(Queue, AWaitingQueueDoesNotHoldUpTheOther) {
    VkSemaphore timeline = gpu.timeline();
    submitFill(gpu, gpu.queue, word, 2, timeline, 1, {}, 0);
    submitFill(gpu, otherQueue(), word, 1, {}, 0, timeline, 1);
    require(vkQueueWaitIdle(gpu.queue));
    LONGS_EQUAL(2, *word.as<uint32_t>());
}

TEST(Queue, EventsPassBetweenHostAndQueue) {
    VkEvent go = gpu.create(vkCreateEvent, vkDestroyEvent, {VK_STRUCTURE_TYPE_EVENT_CREATE_INFO});
    VkEvent done = gpu.create(vkCreateEvent, vkDestroyEvent, {VK_STRUCTURE_TYPE_EVENT_CREATE_INFO});
    const VkDependencyInfo nothing{VK_STRUCTURE_TYPE_DEPENDENCY_INFO};
    vkCmdWaitEvents2KHR(gpu.commands, 1, &go, &nothing);
    vkCmdSetEvent2KHR(gpu.commands, done, &nothing);
    VkFence fence = gpu.fence();
    gpu.submit(gpu.commands, fence);
    LONGS_EQUAL(VK_TIMEOUT, vkWaitForFences(gpu.device, 1, &fence, VK_TRUE, kMillisecond));
    LONGS_EQUAL(VK_EVENT_RESET, vkGetEventStatus(gpu.device, done));
    require(vkSetEvent(gpu.device, go));
    require(vkQueueWaitIdle(gpu.queue));
    LONGS_EQUAL(VK_EVENT_SET, vkGetEventStatus(gpu.device, done));
}

TEST(Queue, DispatchReadsItsSizeWhenItRuns) {
    const TestBuffer numbers = gpu.buffer(8 * sizeof(uint32_t)), size = gpu.buffer(3 * sizeof(uint32_t));
    const uint32_t groups[] = {3, 1, 1}, base = 100;
    bindCompute(gpu, number_comp, numbers);
    vkCmdPushConstants(gpu.commands, gpu.pipelineLayout, VK_SHADER_STAGE_ALL, 0, sizeof base, &base);
    vkCmdUpdateBuffer(gpu.commands, size.buffer, 0, sizeof groups, groups);
    vkCmdDispatchIndirect(gpu.commands, size.buffer, 0);
    gpu.finish();
    const uint32_t expected[] = {100, 101, 102, 103, 104, 105, 0, 0};
    MEMCMP_EQUAL(expected, numbers.bytes, sizeof expected);
}

TEST(Queue, SignalsNeitherReachItsThreadsNorCutAWaitShort) {
    struct sigaction count {
    }, previous{};
    count.sa_handler = [](int) { ++signalsTaken; };
    signalsTaken = 0;
    sigaction(SIGUSR1, &count, &previous);
    gpu.beginRendering(gpu.image({.extent = {512, 512}}), &kClearRed.color);
    vkCmdEndRenderingKHR(gpu.commands);
    gpu.finish();

    // With this thread refusing it, only one of the library's could take the signal.
    sigset_t user;
    sigemptyset(&user);
    sigaddset(&user, SIGUSR1);
    pthread_sigmask(SIG_BLOCK, &user, nullptr);
    kill(getpid(), SIGUSR1);
    gpu.begin();
    gpu.finish();
    const int takenByLibrary = signalsTaken;
    pthread_sigmask(SIG_UNBLOCK, &user, nullptr);

    pthread_t self = pthread_self();
    Thread interrupter;
    const auto interrupt = [](void* thread) {
        for (int i = 0; i < 10; ++i, usleep(1000)) pthread_kill(*static_cast<pthread_t*>(thread), SIGUSR1);
    };
    CHECK(interrupter.start("interrupter", interrupt, &self));
    const uint64_t start = monotonicNow();
    const VkResult result = waitFor(gpu, gpu.timeline(), 1, 30 * kMillisecond);
    const uint64_t waited = monotonicNow() - start;
    interrupter.join();
    sigaction(SIGUSR1, &previous, nullptr);
    LONGS_EQUAL(0, takenByLibrary);
    LONGS_EQUAL(VK_TIMEOUT, result);
    CHECK(waited >= 30 * kMillisecond);
    CHECK(signalsTaken > 0);
}

TEST_GROUP(GlobalPriority){};

TEST(GlobalPriority, LowMakesTheThreadNice) {
    const auto low = priorityOf(VK_QUEUE_GLOBAL_PRIORITY_LOW_KHR);
    const int own = getpriority(PRIO_PROCESS, 0);
    const Gpu gpu({.queueNext = &low});
    LONGS_EQUAL(std::max(own, 10), getpriority(PRIO_PROCESS, queueThread()));
    LONGS_EQUAL(own, getpriority(PRIO_PROCESS, 0));
}

TEST(GlobalPriority, RealtimeIsGrantedOrRefusedAsTheKernelDecides) {
    const auto realtime = priorityOf(VK_QUEUE_GLOBAL_PRIORITY_REALTIME_KHR);
    const bool permitted = mayUseRealtime();
    try {
        const Gpu gpu({.queueNext = &realtime});
        // musl has only a stub for this call.
        LONGS_EQUAL(SCHED_RR, syscall(SYS_sched_getscheduler, queueThread()));
    } catch (const VulkanError& error) {
        CHECK_FALSE(permitted);
        LONGS_EQUAL(VK_ERROR_NOT_PERMITTED_KHR, error.result);
    }
}

TEST_GROUP(LostDevice){};

TEST(LostDevice, EndlessShaderEndsEveryWaitAndLeaksNothing) {
    const ScopedSetting limit("VITRINE_SHADER_TIMEOUT", "0.05");
    CountingAllocator allocator;
    {
        Gpu gpu({.allocator = allocator.callbacks(), .queueCount = 2});
        VkQueue other;
        vkGetDeviceQueue(gpu.device, 0, 1, &other);
        VkSemaphore never = gpu.timeline();
        VkFence fence = gpu.fence();
        submitFill(gpu, other, gpu.buffer(4), 1, never, 1, {}, 0);
        bindCompute(gpu, endless_comp, gpu.buffer(8));
        vkCmdDispatch(gpu.commands, 1, 1, 1);
        gpu.submit(gpu.commands, fence);

        LONGS_EQUAL(VK_ERROR_DEVICE_LOST, waitFor(gpu, never, 1, kForever));
        LONGS_EQUAL(VK_ERROR_DEVICE_LOST, vkGetFenceStatus(gpu.device, fence));
        LONGS_EQUAL(VK_ERROR_DEVICE_LOST, vkQueueWaitIdle(other));
        LONGS_EQUAL(VK_ERROR_DEVICE_LOST, vkQueueSubmit(gpu.queue, 0, nullptr, gpu.fence()));
        STRCMP_CONTAINS("VITRINE_SHADER_TIMEOUT", gpu.messages().c_str());
    }
    LONGS_EQUAL(0, allocator.live());
}

}  // namespace vitrine::test
