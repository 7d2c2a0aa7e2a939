#include "kms/virtual/factory.h"

#include "kms/virtual/virtual_card.h"

namespace vitrine::kms {

Error createVirtualCard(const Host& host, Clock& clock, const VirtualConfig& config, Device*& card) {
    auto* made = host.create<VirtualCard>(host, clock, config);
    card = made;
    return made ? made->open() : outOfMemory();
}

void destroyVirtualCard(const Host& host, Device* card) { host.destroy(static_cast<VirtualCard*>(card)); }

}  // namespace vitrine::kms
