/* libvitrine-dlopen.a. With the linker's --wrap, a program that opens the Vulkan loader by name gets the Vitrine that
 * is linked into it. Every other library is opened as usual. */
#include <stddef.h>
#include <string.h>
#include <vitrine/commands.h>

void* __real_dlopen(const char* name, int flags);
void* __real_dlsym(void* library, const char* name);
int __real_dlclose(void* library);

/* Only its address is used. */
static char ownHandle;

void* __wrap_dlopen(const char* name, int flags) {
    const int isLoader = name && (strcmp(name, "libvulkan.so.1") == 0 || strcmp(name, "libvulkan.so") == 0);
    return isLoader ? &ownHandle : __real_dlopen(name, flags);
}

void* __wrap_dlsym(void* library, const char* name) {
    return library == &ownHandle ? (void*)vitrine_find_command(name) : __real_dlsym(library, name);
}

int __wrap_dlclose(void* library) { return library == &ownHandle ? 0 : __real_dlclose(library); }
