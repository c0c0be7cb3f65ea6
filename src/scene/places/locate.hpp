#pragma once

#include <span>

#include "scene/places/place_file.hpp"
#include "scene/scene_file.hpp"

namespace hw {

/// False for NaN.
bool isInScene(const Scene& scene, glm::dvec2 point);

/// Takes the points of a scene file into the scene's coordinates.
class GivenPoints {
public:
    GivenPoints(const Scene& scene, const std::filesystem::path& sceneFile) : scene_(scene), sceneFile_(sceneFile) {}

    /// Throws InputError for degrees in a scene that has no place on Earth.
    glm::dvec2 locate(const GivenPoint& point);

private:
    const Scene& scene_;
    const std::filesystem::path& sceneFile_;
    std::optional<Transform> fromLonLat_;
};

/// For each entry, those of its places that lie in the scene, each with a name of its own. The others are named in
/// warnings. The scene must have its system, bounds and sources. Throws InputError.
std::vector<std::vector<Place>> locatePlaces(std::span<const PlaceEntry> entries,
                                             const std::filesystem::path& sceneFile, const Scene& scene,
                                             Reporter& reporter);

/// The tables of a file of points of any number, less those outside the scene, with their centres in the scene's
/// coordinates. Throws InputError.
std::vector<PlaceList> locatePoints(const std::filesystem::path& file, const PlaceFiles& source, const Scene& scene);

}  // namespace hw
