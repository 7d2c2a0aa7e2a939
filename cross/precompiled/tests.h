// What library.h holds, and the standard headers that tests and programs add.
#include "cross/precompiled/library.h"

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <thread>
#include <vector>
