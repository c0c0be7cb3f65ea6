#include "scene/air_look.hpp"

#include <algorithm>
#include <cmath>

#include "air/air.hpp"
#include "core/error.hpp"

namespace hw {
namespace {

/// Darker and more opaque with more, so that it reads against the sky, and with any colour vision.
std::vector<Transfer::Stop> smokeStops() {
    return {{0, {252, 232, 130, 0}},
            {0.25, {250, 190, 70, 45}},
            {0.5, {236, 112, 48, 130}},
            {0.75, {178, 38, 72, 210}},
            {1, {76, 14, 88, 248}}};
}

/// To two figures of `scale`.
double rounded(double value, double scale) {
    const double step = std::pow(10, std::floor(std::log10(scale)) - 1);
    return std::round(value / step) * step;
}

/// The greatest of the levels' medians.
double richestMedian(const Voxels& voxels) {
    const std::size_t columns = voxels.values.size() / voxels.lattice.size.z, stride = columns / 5000 * 2 + 1;
    float richest = 0;
    for (std::size_t first = 0; first < voxels.values.size(); first += columns) {
        std::vector<float> level;
        for (std::size_t i = first; i < first + columns; i += stride) {
            if (!std::isnan(voxels.values[i])) level.push_back(voxels.values[i]);
        }
        std::ranges::sort(level);
        if (!level.empty()) richest = std::max(richest, level[level.size() / 2]);
    }
    return richest;
}

/// A plume in clean air spans decades. A gas that is everywhere is shown only where there is more of it than usual.
void chooseRange(std::vector<float> values, double background, AirLook& look) {
    std::ranges::sort(values);
    if (values.empty() || values.back() <= 0) return;
    const double most = values.back(), usual = values[values.size() / 2];
    look.isLogarithmic = usual < 0.02 * most;
    if (look.isLogarithmic) {
        const double decade = std::pow(10, std::round(std::log10(most)));
        look.range = {std::max(decade / 1000, usual > 0 ? rounded(usual, usual) : 0), decade};
        return;
    }
    const double high = values[values.size() - 1 - values.size() / 2000];
    // A background that is richer aloft would veil what happens below it.
    const double floor = background < std::lerp(usual, high, 0.6) ? std::max(usual, background) : usual;
    const double low = high - floor > 1e-4 * high ? floor : 0;
    look.range = {rounded(low, high - low), rounded(high, high - low)};
}

}  // namespace

double AirLook::valueAt(double share) const {
    return isLogarithmic ? range.x * std::pow(range.y / range.x, share) : std::lerp(range.x, range.y, share);
}

double AirLook::shareOf(double value) const {
    return isLogarithmic ? std::log(std::max(value, 1e-37) / range.x) / std::log(range.y / range.x)
                         : (value - range.x) / (range.y - range.x);
}

void AirLook::setLogarithmic(bool on) {
    if (on && range.x <= 0) range.x = range.y / 1000;
    isLogarithmic = on;
}

AirSurvey surveyAir(const Air& air, std::uint32_t species, const AirWishes& wishes) {
    const std::size_t last = air.species().at(species).times.size() - 1;
    std::vector<std::size_t> steps{last / 6, last / 2, last - last / 6};
    steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
    Voxels peak;
    std::vector<float> some;
    for (const std::size_t step : steps) {
        Voxels voxels = air.voxels(species, step);
        const std::size_t stride = 2 * (voxels.values.size() / 200'000) + 1;
        float most = 0;
        for (std::size_t i = 0; i < voxels.values.size(); ++i) {
            float& value = voxels.values[i];
            if (i % stride == 0 && !std::isnan(value)) some.push_back(value);
            most = std::fmax(most, value);
            if (!peak.values.empty()) value = std::fmax(value, peak.values[i]);
        }
        some.push_back(most);
        peak = std::move(voxels);
    }
    const VoxelLattice& lattice = peak.lattice;
    AirSurvey survey{
        {.species = species, .stops = wishes.transfer.stops.empty() ? smokeStops() : wishes.transfer.stops},
        lattice.box};
    AirLook& look = survey.look;
    chooseRange(std::move(some), richestMedian(peak), look);
    if (wishes.transfer.range) {
        look.range = *wishes.transfer.range;
        look.isLogarithmic = look.isLogarithmic && look.range.x > 0;
    } else if (wishes.isLogarithmic == false && look.isLogarithmic) {
        look.range.x = 0;
    }
    look.setLogarithmic(wishes.isLogarithmic.value_or(look.isLogarithmic));

    // The path is the plume's mean depth, so that its heart is nearly opaque whatever its size.
    const auto shown = static_cast<float>(look.valueAt(0.33));
    std::vector<double> depths(static_cast<std::size_t>(lattice.size.x) * lattice.size.y);
    for (std::size_t i = 0; i < peak.values.size(); ++i) {
        if (!(peak.values[i] > shown)) continue;
        const std::size_t row = i / lattice.size.x, level = i / depths.size();
        const glm::dvec3 at(i % lattice.size.x, row % lattice.size.y, level);
        const Box3 voxel{lattice.pointAt(at), lattice.pointAt(at + 1.0)};
        survey.plume.add(voxel);
        depths[i % depths.size()] += voxel.size().z;
    }
    std::erase(depths, 0.0);
    double sum = 0;
    for (const double depth : depths) sum += depth;
    if (depths.empty()) survey.plume = lattice.box;
    const double depth = depths.empty() ? lattice.box.size().z : sum / static_cast<double>(depths.size());
    look.pathM = wishes.pathM.value_or(rounded(depth, depth));
    if (!look.isSound())
        throw InputError(
            "The concentration's range cannot be drawn. Give one that rises, and for a logarithmic scale is above "
            "zero.");
    return survey;
}

}  // namespace hw
