// The VITRINE_* environment variables, read once for each instance.
#pragma once

#include <cstdint>

#include "kms/device/options.h"
#include "kms/virtual/config.h"

namespace vitrine {

enum class LogSetting : uint8_t { Error, Warning, Performance, Info };
enum class SimdSetting : uint8_t { Auto, Plain, Sse2, Avx2, Neon };
enum class DeviceTypeSetting : uint8_t { Cpu, Integrated, Discrete, Virtual, Other };
enum class Shortcut : uint8_t {
    FixedFunction,
    TileSkip,
    OpaqueCover,
    TextureClasses,
    Damage,
    RowShading,
    RowSampling,
    IntervalBounds,
    DepthStencilCells,
    SampleCompression,
    TextureAreas,
    PassChains,
    DrawBatches
};

constexpr uint32_t kMaxSettingLength = 255;

struct Settings {
    using Text = char[kMaxSettingLength + 1];

    LogSetting log = LogSetting::Warning;
    SimdSetting simd = SimdSetting::Auto;
    uint32_t threads = 0;  // 0: one for each core
    uint32_t disabledShortcuts = 0;
    uint64_t shaderTimeout = 10'000'000'000;  // nanoseconds; 0: no limit
    Text trace = {};                          // a file name, or empty

    DeviceTypeSetting deviceType = DeviceTypeSetting::Cpu;
    uint32_t maxMinorVersion = UINT32_MAX;  // the x of Vulkan 1.x

    bool variableRefresh = false;
    bool dither = false;
    Text card = {};  // a device path, or empty to search
    Text connector = {};
    Text capture = {};
    bool useBacklight = true;
    Text backlight = {};                                         // empty to search
    uint32_t virtualDisplayCount = 0;                            // other than 0, it selects the virtual card
    kms::ModeRequest virtualDisplays[kms::kMaxVirtualDisplays];  // with a model, an empty one is the model's own
    std::optional<uint32_t> virtualModel;
    kms::Options kms = {.terminal = kms::kControllingTerminal};  // all but the connector and the backlight

    bool disabled(Shortcut shortcut) const { return (disabledShortcuts & kms::bit(shortcut)) != 0; }
};

struct SettingsError {
    char message[720] = {};  // one line that names the setting and its valid values
};

// `environment` is a null-terminated list of NAME=value, as `environ` is.
[[nodiscard]] bool readSettings(const char* const* environment, Settings& settings, SettingsError& error);

}  // namespace vitrine
