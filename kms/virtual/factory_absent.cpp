// Takes the place of factory.cpp with -Dvirtual_card=false.
#include "kms/virtual/factory.h"

namespace vitrine::kms {

Error createVirtualCard(const Host&, Clock&, const VirtualConfig&, Device*&) {
    return fail(Fault::NoCard,
                "this build has no virtual card; configure with -Dvirtual_card=true, or unset VITRINE_DISPLAY");
}

void destroyVirtualCard(const Host&, Device*) {}

}  // namespace vitrine::kms
