#pragma once

#include <stdbool.h>

// For a card that QEMU cannot see: starts a process that keeps a PPM file of the primary plane up to date.
bool startCopyingScanout(const char* path);
