#pragma once

#include <mutex>

#include "city/building_mesh.hpp"
#include "scene/scene.hpp"

namespace hw {

/// Gives roofs the colour that they have in the imagery, if that is a photograph fine enough to show them. Safe on any
/// thread.
class RoofColours {
public:
    explicit RoofColours(const Scene& scene) : scene_(scene) {}

    /// False if it is plain, without reading any, that the imagery will not do.
    bool mayApply() const;
    void apply(BuildingMesh& mesh) const;

private:
    const Scene& scene_;
    mutable std::once_flag judged_;
    mutable bool isPhotograph_ = false;
};

/// A drawn map is mostly flat areas, and a photograph has grain nearly everywhere. The colours are in rows.
bool looksLikePhotograph(std::span<const Rgba> colours);

}  // namespace hw
