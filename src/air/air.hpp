#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/geometry.hpp"

namespace hw {

/// Boxes over a scene, which are thinner toward the ground.
struct VoxelLattice {
    static constexpr int longestSide = 1024;

    Box3 box;
    glm::ivec3 size;
    double stretchM = 1;  ///< a voxel's height goes with its own above the floor, plus this

    std::size_t count() const { return static_cast<std::size_t>(size.x) * size.y * size.z; }
    double growth() const { return std::log1p(box.size().z / stretchM); }
    /// Where `voxels` from the low corner is.
    glm::dvec3 pointAt(glm::dvec3 voxels) const {
        const glm::dvec3 share = voxels / glm::dvec3(size);
        return box.min + glm::dvec3(glm::dvec2(box.size() * share), stretchM * std::expm1(share.z * growth()));
    }
};

/// One step of one species.
struct Voxels {
    VoxelLattice lattice;
    std::vector<float> values;  ///< x first, then y, then z; NaN where the model has none
};

struct Species {
    std::string name;
    std::string unit;
    std::string assumption;     ///< about its heights; empty if the file states them
    std::vector<double> times;  ///< rising, on the flood's axis

    /// One with a single step holds at any time.
    bool covers(double time) const {
        return times.size() == 1 || (time > times.front() - 1e-3 && time < times.back() + 1e-3);
    }
};

/// Concentrations over a scene. Safe on any thread.
class Air {
public:
    virtual ~Air() = default;

    /// There is at least one.
    virtual const std::vector<Species>& species() const = 0;
    /// All the steps of a species have one lattice. It reads the file, and throws InputError.
    virtual Voxels voxels(std::size_t species, std::size_t step) const = 0;
};

}  // namespace hw
