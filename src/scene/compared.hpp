#pragma once

#include <utility>

#include "ground/bed_terrain.hpp"
#include "scene/scene.hpp"

namespace hw {

/// The same scene with the compared run for its flood, on that run's own time axis. It must have one.
inline std::shared_ptr<const Scene> withComparedRun(Scene scene) {
    if (isBedOf(*scene.terrain, *scene.flood)) scene.terrain = bedTerrain(scene.compared.flood);
    scene.objects.resize(scene.objects.size() -
                         std::min<std::size_t>(scene.compared.objectsLeftOut, scene.objects.size()));
    scene.air = nullptr;  // it is drawn once, over both
    scene.fleet = scene.compared.timeShift == 0 ? scene.fleet : nullptr;
    scene.flood = std::exchange(scene.compared, {}).flood;
    return std::make_shared<const Scene>(std::move(scene));
}

}  // namespace hw
