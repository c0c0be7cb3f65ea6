#pragma once

#include "city/mesh_writer.hpp"

namespace hw {

/// Reduces a building to the few solids that show at a given size of pixel.
class Massing {
public:
    explicit Massing(const Buildings::Store& store) : store_(store) {}

    /// Writes the building, without details under about `detailM`; exactly if that is 0. False if anything was changed.
    bool write(const StoredBuilding& building, double detailM, MeshWriter& writer);

private:
    /// One part, or several that will be drawn as one box.
    struct Mass {
        const StoredPart* part = nullptr;  ///< the largest
        Box2 box;                          ///< along and across `axis_`
        double area = 0;
        double bottom = 0;
        double top = 0;
        bool merged = false;
    };

    Mass massOf(const StoredPart& part);
    bool absorb(const Mass& added);
    bool writeMass(const Mass& mass, MeshWriter& writer);
    void setToBox(const Mass& mass);
    bool simplifyOutline();

    const Buildings::Store& store_;
    double detailM_ = 0;
    double groundM_ = 0;
    glm::dvec2 axis_;
    std::vector<Mass> masses_;
    Polygon outline_, simpler_;
};

}  // namespace hw
