#pragma once

#include <cstdint>

namespace vitrine {

// How many threads can run at once: the cores that the process may use, or fewer under a CPU quota.
uint32_t usableCores();

// The tightest CPU quota of the process's control groups (version 1 or 2) and their ancestors, in cores and rounded
// up; UINT32_MAX without one. `membership` is a file like /proc/self/cgroup, and `mounts` a folder like /sys/fs/cgroup.
uint32_t cpuQuota(const char* membership, const char* mounts);

}  // namespace vitrine
