#pragma once

#include <dirent.h>

#include <cstdint>

namespace vitrine::test {

// The process's file descriptors, and a constant few more: compare two counts to find a leak.
inline uint32_t openDescriptors() {
    uint32_t count = 0;
    DIR* folder = opendir("/proc/self/fd");
    while (readdir(folder)) ++count;
    closedir(folder);
    return count;
}

}  // namespace vitrine::test
