#include "kms/display/illumination.h"

#include <cstring>

namespace vitrine::kms {

// Sysfs seldom says which display a backlight lights. It is taken for a panel's when there is one of each.
Backlight* Illumination::find() {
    const CardContext& card = pipe_.card;
    const char* setting = card.options.backlight;
    const bool panel = pipe_.connector.isPanel();
    if (!backlight_.exists() && setting && !card.gone()) {
        if (*setting && (panel || card.seat.panels == 0)) backlight_.use(setting);
        if (!*setting && card.device.number()) backlight_.search(pipe_.name(), panel && card.seat.panels == 1);
    }
    return backlight_.exists() ? &backlight_ : nullptr;
}

Error Illumination::errorOf(int result) const {
    if (result == 0) return {};
    if (!backlight_.exists()) {
        return fail(Fault::Refused,
                    "%s has no known backlight; name one from /sys/class/backlight in VITRINE_BACKLIGHT", pipe_.name());
    }
    return fail(Fault::NoPermission,
                "%s: cannot use the backlight %.100s (%s); check that its files exist and are writable", pipe_.name(),
                backlight_.folder(), std::strerror(-result));
}

Error Illumination::setBrightness(float level) {
    find();
    return errorOf(backlight_.setBrightness(level));
}

Error Illumination::brightness(float& level) {
    find();
    return errorOf(backlight_.brightness(level));
}

bool Illumination::switchOff() {
    const int result = find() ? backlight_.setPower(false) : -ENOENT;
    if (result == 0) state_ = State::Off;
    if (result != 0 && backlight_.exists() && !std::exchange(warned_, true)) pipe_.card.warn(errorOf(result));
    return result == 0;
}

void Illumination::switchOn() {
    if (std::exchange(state_, State::On) != State::On && find()) static_cast<void>(backlight_.setPower(true));
}

}  // namespace vitrine::kms
