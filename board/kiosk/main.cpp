// An ordering screen: the firmware that `make run` boots.
#include <cstdio>

#include "board/kiosk/kiosk.h"

namespace vitrine::kiosk {
namespace {

int run(const board::Arguments& arguments) {
    Options options = parseOptions(arguments);
    options.waitForDisplay |= isProcessOne();
    if (options.help) {
        std::fputs(kUsage, stdout);
    } else {
        Kiosk(options).run();
    }
    return 0;
}

}  // namespace
}  // namespace vitrine::kiosk

int main(int argc, char** argv) {
    using namespace vitrine;
    if (kiosk::isProcessOne()) kiosk::prepareBoard();
    const int status = board::runProgram("kiosk", kiosk::kUsage, argc, argv, kiosk::run);
    if (kiosk::isProcessOne()) kiosk::powerOff(status);
    return status;
}
