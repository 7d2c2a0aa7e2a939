/* For programs that fetch Vulkan's commands at run time, as volk does, and yet link libvitrine.a. */
#ifndef VITRINE_COMMANDS_H
#define VITRINE_COMMANDS_H

#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What dlsym would find in a Vulkan loader: the command of that name, or null. It is the library's own even where the
 * program defines the same name.
 *
 *     volkInitializeCustom((PFN_vkGetInstanceProcAddr)vitrine_find_command("vkGetInstanceProcAddr")); */
PFN_vkVoidFunction vitrine_find_command(const char* name);

#ifdef __cplusplus
}
#endif

#endif /* VITRINE_COMMANDS_H */
