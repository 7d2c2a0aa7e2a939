#include "raster/base/cores.h"

#include <fcntl.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <span>

namespace vitrine {
namespace {

// Leaves the text empty when the file cannot be read.
char* readText(const char* path, std::span<char> text) {
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    const ssize_t size = fd < 0 ? 0 : read(fd, text.data(), text.size() - 1);
    if (fd >= 0) close(fd);
    text[std::max<ssize_t>(size, 0)] = 0;
    return text.data();
}

// Version 2 keeps "QUOTA PERIOD" in one file, and version 1 has a file for each. No limit is "max" or -1.
uint32_t quotaOfGroup(const char* mounts, const char* controllers, const char* group) {
    char path[PATH_MAX], text[48];
    const auto readFile = [&](const char* name) {
        std::snprintf(path, sizeof path, "%s/%s%s/%s", mounts, controllers, group, name);
        return readText(path, text);
    };
    const bool unified = !*controllers;
    char* rest = nullptr;
    const long long quota = std::strtoll(readFile(unified ? "cpu.max" : "cpu.cfs_quota_us"), &rest, 10);
    if (quota <= 0) return UINT32_MAX;
    const long long period = std::strtoll(unified ? rest : readFile("cpu.cfs_period_us"), nullptr, 10);
    return period > 0 ? uint32_t(std::min<long long>((quota - 1) / period + 1, UINT32_MAX)) : UINT32_MAX;
}

}  // namespace

uint32_t cpuQuota(const char* membership, const char* mounts) {
    char text[4096];
    uint32_t cores = UINT32_MAX;
    // Each line is "ID:CONTROLLERS:/GROUP", with no controllers in version 2.
    for (char* rest = readText(membership, text); rest;) {
        char* group = strsep(&rest, "\n");
        strsep(&group, ":");
        const char* controllers = strsep(&group, ":");
        if (!group || (*controllers && !std::strstr(controllers, "cpu"))) continue;
        // Up to the mount itself, which in a container is often the process's own group.
        for (char* end = group + std::strlen(group); end; end = std::strrchr(group, '/')) {
            *end = 0;
            cores = std::min(cores, quotaOfGroup(mounts, controllers, group));
        }
    }
    return cores;
}

uint32_t usableCores() {
    cpu_set_t cores;
    const uint32_t allowed = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return allowed == 1 ? 1 : std::min(allowed, cpuQuota("/proc/self/cgroup", "/sys/fs/cgroup"));
}

}  // namespace vitrine
