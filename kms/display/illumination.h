#pragma once

#include "kms/device/backlight.h"
#include "kms/display/pipe.h"

namespace vitrine::kms {

// A display's backlight, if it has one. It is looked for at each use until found, since its driver may load late.
class Illumination {
public:
    explicit Illumination(const Pipe& pipe) : pipe_(pipe) {}
    Illumination(const Illumination&) = delete;
    Illumination& operator=(const Illumination&) = delete;
    ~Illumination() { backlight_.restoreBrightness(); }

    // Null when there is none.
    Backlight* find();
    Error setBrightness(float level);
    Error brightness(float& level);

    // False when the light is still on, or there is none.
    bool switchOff();
    // Does something only after switchOff(), and the first time: an earlier program may have died with the light off.
    void switchOn();
    // Only after switchOff().
    void restore() {
        if (state_ == State::Off) switchOn();
    }

private:
    enum class State : uint8_t { Unknown, On, Off };

    Error errorOf(int result) const;

    const Pipe& pipe_;
    State state_ = State::Unknown;
    bool warned_ = false;
    Backlight backlight_;
};

}  // namespace vitrine::kms
