// The things that vitrine-info does.
#pragma once

#include "board/common/displays.h"
#include "board/info/value.h"

namespace vitrine::info {

// Adds the driver, the card, and the displays with their modes, planes and formats.
void describeDisplays(const board::Instance& instance, const std::vector<board::Display>& displays, Value& report);

// Adds what a bug report needs: the kernel, and each card's driver, special cases, objects and properties.
void describeSystem(const board::Instance& instance, Value& report);

// Shows the moving test pattern, and returns how evenly its frames came.
Value showPattern(const board::Instance& instance, const board::Display& display, double seconds);

// The extensions, features, limits and formats, as the Markdown page docs/support.md.
std::string supportPage(const board::Instance& instance);

}  // namespace vitrine::info
