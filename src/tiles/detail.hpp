#pragma once

#include "display/view.hpp"
#include "flood/flood.hpp"
#include "tiles/tile_store.hpp"

namespace hw {

/// How fine each layer is drawn, as angles seen from the eye. It does not depend on where the screen faces.
struct Detail {
    double pixel = 0;         ///< terrain triangles stay within this of the heights
    double heightSample = 0;  ///< the most between samples of the heights
    double colourSample = 0;
    double shadedSample = 0;              ///< between the samples that antialiasing shades
    double building = 0;                  ///< the pixel size that buildings are simplified for
    std::uint32_t buildingTriangles = 0;  ///< about the most in one simplified tile
    double wavePixel = 0;                 ///< the pixel size that waves fade by
    double waterVertex = 0;               ///< between vertices of the tessellated water

    /// `fineness` is 0 for low quality, 1 for medium and 2 for high.
    static Detail of(double pixelAngle, int fineness);

    /// The spacing of the water's vertices at a distance. shaders/include/tessellation.glsl has the same rule.
    double waterVertexSpacing(double distance) const;
    /// Beyond this distance no wave moves a vertex.
    double tessellationRange() const;
};

inline TileKey stepsKey(TileKey::Kind kind, int level, glm::ivec2 index, const StepPair& steps) {
    return {kind, level, index, static_cast<std::uint32_t>(steps.before), static_cast<std::uint32_t>(steps.after)};
}

/// A view for which tiles are chosen.
struct Sight {
    View view;
    Detail detail;
    Urgency::Need need = Urgency::Need::Now;
    /// The view may turn, so tiles just out of sight are asked for too.
    bool live = false;
    /// Flood time stands still, so it is worth making the water all around.
    bool resting = false;

    double distanceTo(const Box3& box) const { return box.distanceTo(view.eye); }
    /// With a margin, since shaders look a little way beyond what they draw.
    bool nearlySees(const Box3& box) const {
        return !box.empty() && view.maySee(box.grown(0.04 * distanceTo(box) + 0.5));
    }
};

}  // namespace hw
