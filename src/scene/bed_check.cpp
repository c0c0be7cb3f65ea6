#include "scene/bed_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/units.hpp"
#include "ground/bed_terrain.hpp"

namespace hw {
namespace {

constexpr std::size_t fewestPairs = 4;
constexpr double leastOffsetM = 0.2;

template <class Measure>
double quantile(const std::vector<HeightPair>& pairs, double fraction, const Measure& measure) {
    std::vector<double> values(pairs.size());
    std::ranges::transform(pairs, values.begin(), measure);
    std::ranges::sort(values);
    return values[static_cast<std::size_t>(fraction * static_cast<double>(values.size()))];
}

/// Most terrain models hold the water's surface, at one height, in place of the bed beneath it.
void dropFlatWater(std::vector<HeightPair>& pairs) {
    const auto height = [](const HeightPair& pair) { return pair.terrain; };
    const double surface = quantile(pairs, 0.1, height);
    const auto isOverBed = [&](const HeightPair& pair) {
        return std::abs(pair.terrain - surface) < 0.01 && pair.bed < surface;
    };
    const std::size_t count = std::ranges::count_if(pairs, isOverBed);
    const bool landRemains = pairs.size() - count >= fewestPairs;
    if (count * 10 >= pairs.size() && (landRemains || std::abs(surface) < 0.01)) std::erase_if(pairs, isOverBed);
}

}  // namespace

std::vector<HeightPair> sampleBedAndTerrain(const Flood& flood, const Terrain& terrain) {
    constexpr std::size_t groups = 24;
    constexpr std::size_t perGroup = 16;
    const IndexedMesh& mesh = flood.mesh();
    const Box2 area = terrain.bounds();
    std::vector<std::uint32_t> inside;
    for (std::uint32_t node = 0; node < mesh.nodes().size(); ++node) {
        if (area.contains(mesh.nodes()[node])) inside.push_back(node);
    }
    // Nodes that are close in the mesh's order are close on the ground.
    const std::size_t stride = std::clamp<std::size_t>(inside.size() / (groups * perGroup), 1, 16);
    const std::size_t groupSpan = std::max(inside.size() / groups, perGroup);
    std::vector<HeightPair> pairs;
    for (std::size_t first = 0; first < inside.size(); first += groupSpan) {
        for (std::size_t i = first; i < std::min(inside.size(), first + perGroup * stride); i += stride) {
            if (const auto height = terrain.heightAt(mesh.nodes()[inside[i]]))
                pairs.push_back({mesh.bed()[inside[i]], *height});
        }
    }
    return pairs;
}

std::optional<double> findFlatSea(std::vector<HeightPair> pairs) {
    constexpr double clearlyM = 0.5;
    const std::size_t count = pairs.size();
    if (count < fewestPairs) return std::nullopt;
    const double surface = quantile(pairs, 0.05, [](const HeightPair& pair) { return pair.terrain; });
    const std::size_t onLand =
        std::ranges::count_if(pairs, [&](const HeightPair& pair) { return pair.terrain > surface + clearlyM; });
    std::erase_if(pairs, [&](const HeightPair& pair) {
        return std::abs(pair.terrain - surface) > flatSeaToleranceM || pair.bed > surface - clearlyM;
    });
    if (onLand < fewestPairs || pairs.size() < std::max(fewestPairs, count / 20)) return std::nullopt;
    const auto bed = [](const HeightPair& pair) { return pair.bed; };
    return quantile(pairs, 0.9, bed) - quantile(pairs, 0.1, bed) > 2 * clearlyM ? std::optional(surface) : std::nullopt;
}

std::optional<std::string> describeDisagreement(std::vector<HeightPair> pairs) {
    if (pairs.size() >= fewestPairs) dropFlatWater(pairs);
    if (pairs.size() < fewestPairs) return std::nullopt;

    // How far most pairs miss, if the terrain is the bed times `factor` plus `offset`.
    const auto miss = [&](double factor, double offset) {
        return quantile(pairs, 0.65,
                        [&](const HeightPair& pair) { return std::abs(pair.terrain - pair.bed * factor - offset); });
    };
    const double plainMiss = miss(1, 0);
    if (plainMiss < leastOffsetM) return std::nullopt;
    const double offset = quantile(pairs, 0.5, [](const HeightPair& pair) { return pair.terrain - pair.bed; });
    const double offsetMiss = miss(1, offset);

    if (miss(metresPerFoot, 0) < std::min(0.15 * plainMiss, offsetMiss + 1e-3)) {
        return "the model's bed is 3.28 times the terrain's height, the factor between feet and metres. If the run is "
               "in feet, give --z-unit ft or flood.z_unit.";
    }
    if (miss(1 / metresPerFoot, 0) < std::min(0.15 * plainMiss, offsetMiss + 1e-3)) {
        return "the terrain's height is 3.28 times the model's bed, the factor between feet and metres. If the terrain "
               "is in feet, set terrain.z_unit in a scene file. If the run is in metres, leave out --z-unit.";
    }
    if (std::abs(offset) < leastOffsetM || offsetMiss > 0.35 * std::abs(offset)) return std::nullopt;
    return fmt::format(
        "the model's bed lies a steady {:.2f} m {} the terrain, so their vertical datums may differ. To remove the "
        "offset, add {:.2f} to --z-offset or flood.z_offset.",
        std::abs(offset), offset > 0 ? "below" : "above", offset);
}

}  // namespace hw
