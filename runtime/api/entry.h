// How a source file adds to the API. generate_tables.py collects these markers from every source of the runtime,
// so the file that implements an extension is also the one that advertises it.
#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/include/vitrine/vulkan_extensions.h"

// Starts the definition of a command. Its aliases, and the versions and extensions that enable it, come from
// vk.xml or, for newer commands, from vulkan_extensions.h.
#define VITRINE_ENTRY extern "C" __attribute__((visibility("default")))

// Advertise an extension at the given revision.
#define VITRINE_INSTANCE_EXTENSION(name, revision) static_assert((name) == 1 && (revision) > 0)
#define VITRINE_DEVICE_EXTENSION(name, revision) static_assert((name) == 1 && (revision) > 0)

// Reports a feature structure. Every member is listed, in order, as `.member = true` or `.member = false`.
#define VITRINE_FEATURES(Structure, type, ...) static_assert(Structure{.sType = (type), __VA_ARGS__}.sType != 0)

// Starts the definition of the function that fills one structure of vkGetPhysicalDeviceProperties2, which
// sees `physicalDevice` and `properties`. Used in namespace vitrine itself.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define VITRINE_PROPERTIES(Structure, type) \
    void fillProperties([[maybe_unused]] class PhysicalDevice& physicalDevice, Structure& properties)
// NOLINTEND(bugprone-macro-parentheses)
