#include "kms/display/scene.h"

namespace vitrine::kms {

bool PlaneSettings::operator==(const PlaneSettings&) const = default;

Scene::Scene(const Mode* emptyMode) : mode(emptyMode) {}
Scene::Scene(const Scene& other) : Scene() { *this = other; }
Scene::~Scene() = default;
// NOLINTNEXTLINE(readability-identifier-naming): it blames the compiler's own loop that copies the array
Scene& Scene::operator=(const Scene& other) = default;

void Scene::clear() { *this = Scene(); }

uint32_t Scene::planesInUse() const {
    uint32_t set = 0;
    for (uint32_t index = 0; index < kMaxPlanes; ++index) set |= planes[index].framebuffer ? bit(index) : 0;
    return set;
}

}  // namespace vitrine::kms
