#include "ground/mosaic.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <exception>
#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>
#include <map>

#include "geo/map_service.hpp"
#include "geo/network.hpp"

namespace hw {
namespace {

constexpr std::size_t mostFiles = 100'000;
constexpr double metresPerDegree = 111'200;

std::vector<RasterInfo> openAll(const LayerSource& source, RasterReader& reader, Reporter* skipDeadServers) {
    if (source.files.empty() || source.files.size() > mostFiles) {
        throw InputError("A layer of rasters needs from 1 to 100,000 files. Check its list of files.");
    }
    std::vector<std::optional<RasterInfo>> opened(source.files.size());
    std::vector<std::exception_ptr> errors(opened.size());
    tbb::parallel_for(std::size_t{0}, opened.size(), [&](std::size_t i) {
        const auto& file = source.files[i];
        try {
            gdalNameFor(file.string());  // a mistyped address is an error, whatever its server does
            try {
                opened[i] = reader.open(file);
            } catch (const InputError& error) {
                if (skipDeadServers == nullptr || !source.allowNetwork || !isAddress(file)) throw;
                skipDeadServers->warn(error.what());
            }
        } catch (...) {
            errors[i] = std::current_exception();  // kept, so that it is always the first that is reported
        }
    });
    std::vector<RasterInfo> infos;
    for (std::size_t i = 0; i < opened.size(); ++i) {
        if (errors[i]) std::rethrow_exception(errors[i]);
        if (auto& info = opened[i]) infos.push_back(std::move(*info));
    }
    return infos;
}

/// Adds `info` if its pixels fall on the mosaic's grid.
bool join(Mosaic& mosaic, RasterInfo& info, const Crs& crs) {
    constexpr double slackPixels = 0.01;  // world files round their numbers
    constexpr double longestSide = 1 << 30;
    if (mosaic.remote || info.remote) return false;
    const glm::dmat2 inverse = glm::inverse(mosaic.grid.axes);
    const glm::dvec2 offset = glm::round(inverse * (info.grid.corner - mosaic.grid.corner));
    for (int i = 0; i < 4; ++i) {
        const glm::dvec2 corner = info.grid.size * glm::ivec2(i & 1, i >> 1);
        const glm::dvec2 pixel = inverse * (info.grid.toMap(corner) - mosaic.grid.corner);
        if (glm::distance(pixel, offset + corner) > slackPixels) return false;
    }
    const glm::dvec2 low = glm::min(offset, 0.0);
    const glm::dvec2 size = glm::max(offset + glm::dvec2(info.grid.size), glm::dvec2(mosaic.grid.size)) - low;
    if (size.x > longestSide || size.y > longestSide || !(crs == mosaic.crs)) return false;
    mosaic.members.push_back({std::move(info), offset});
    if (low != glm::dvec2(0)) {
        for (auto& member : mosaic.members) member.offset -= glm::ivec2(low);
    }
    mosaic.grid.corner = mosaic.grid.toMap(low);
    mosaic.grid.size = size;
    return true;
}

bool looksLikeDegrees(const PixelGrid& grid) {
    const Box2 world{{-181, -91}, {361, 91}};
    return world.contains(grid.bounds().min) && world.contains(grid.bounds().max) && glm::length(grid.axes[0]) < 0.02;
}

/// The side in the scene of a pixel at `point` of the mosaic's own system.
double measurePixel(const Mosaic& mosaic, const Transform& toScene, glm::dvec2 point) {
    const glm::dmat2& axes = mosaic.grid.axes;
    if (toScene.isIdentity()) return std::min(glm::length(axes[0]), glm::length(axes[1]));
    const double area = std::abs(glm::determinant(axes));
    if (mosaic.crs.isGeographic()) {
        return metresPerDegree * std::sqrt(area * std::max(std::cos(glm::radians(point.y)), 0.01));
    }
    const glm::dvec2 image = toScene(point);
    const glm::dmat2 steps(toScene(point + axes[0]) - image, toScene(point + axes[1]) - image);
    const double side = std::sqrt(std::abs(glm::determinant(steps)));
    return side > 0 ? side : std::sqrt(area) * mosaic.crs.metresPerUnit();
}

void place(Mosaic& mosaic, const Transform& toScene, const Box2& sceneBounds) {
    Box2 own = mosaic.grid.bounds();
    mosaic.pixelsPerUnit = glm::inverse(mosaic.grid.axes);
    mosaic.wrapsLongitude = mosaic.crs.isGeographic() && !toScene.isIdentity();
    mosaic.centreLongitude = own.centre().x;
    mosaic.bounds = toScene(own);

    glm::dvec2 measuredAt = own.centre();
    if (!sceneBounds.empty() && !toScene.isIdentity()) {
        const glm::dvec2 centre = mosaic.fromScene(sceneBounds.centre());
        if (mosaic.covers(mosaic.toPixel(centre))) {
            measuredAt = centre;
            // The outline of the whole world means little in a local projection.
            if (!mosaic.bounds.contains(sceneBounds.centre())) mosaic.bounds.add(sceneBounds);
        }
    }
    if (mosaic.bounds.empty()) {
        throw InputError(mosaic.members[0].info.file,
                         "its coordinates are impossible in its coordinate system. Give the layer its right crs.");
    }
    mosaic.pixelM = measurePixel(mosaic, toScene, measuredAt);
    mosaic.firstCentre = toScene.isIdentity() ? mosaic.grid.toMap({0.5, 0.5}) : glm::round(mosaic.bounds.centre());
}

}  // namespace

bool Mosaic::mayTouch(const Box2& area) const {
    // A curved edge bulges between the points at which it was measured.
    const double bulge = fromScene.isIdentity() ? 0 : 0.01 * glm::length(bounds.size());
    return bounds.grown(pixelM + bulge).overlaps(area);
}

int Mosaic::levelFor(double spacing) const {
    const double coarsest = std::log2(std::max(std::min(grid.size.x, grid.size.y) - 1, 1));
    return spacing > pixelM ? static_cast<int>(std::min(std::log2(spacing / pixelM) + 0.25, coarsest)) : 0;
}

std::vector<Mosaic> openMosaics(const LayerSource& source, RasterReader& reader, Reporter* skipDeadServers) {
    std::vector<Mosaic> mosaics;
    std::map<std::string, Crs> parsed = {{"", Crs()}};
    std::vector<RasterInfo> infos = openAll(source, reader, skipDeadServers);
    const auto crsOf = [&](const RasterInfo& info) -> const Crs& {
        if (source.crs.known()) return source.crs;
        try {
            if (!parsed.contains(info.crsWkt)) parsed[info.crsWkt] = Crs::parse(info.crsWkt);
        } catch (const InputError& error) {
            throw InputError(info.file, error.what());
        }
        return parsed[info.crsWkt];
    };
    for (RasterInfo& info : infos) {
        const Crs& crs = crsOf(info);
        if (std::ranges::any_of(mosaics, [&](Mosaic& mosaic) { return join(mosaic, info, crs); })) continue;
        mosaics.push_back({.crs = crs, .grid = info.grid, .remote = info.remote});
        mosaics.back().members.push_back({std::move(info), {0, 0}});
    }
    return mosaics;
}

void placeMosaics(std::vector<Mosaic>& mosaics, const Crs& sceneCrs, const Box2& sceneBounds, Reporter& reporter) {
    std::map<std::string, std::pair<Transform, Transform>> ways;
    for (Mosaic& mosaic : mosaics) {
        if (!mosaic.crs.known() && sceneCrs.known() && looksLikeDegrees(mosaic.grid)) {
            mosaic.crs = Crs::lonLat();
            reporter.warn(mosaic.members[0].info.file.string() +
                          ": it states no coordinate system, and is taken to be in longitude and latitude. If it is "
                          "not, set the layer's crs.");
        }
        const std::string wkt = mosaic.crs.wkt();
        try {
            if (!ways.contains(wkt)) ways[wkt] = {Transform(sceneCrs, mosaic.crs), Transform(mosaic.crs, sceneCrs)};
        } catch (const InputError& error) {
            throw InputError(mosaic.members[0].info.file, error.what());
        }
        mosaic.fromScene = ways[wkt].first;
        place(mosaic, ways[wkt].second, sceneBounds);
    }
    // A server claims any resolution, so the user's own files go on top.
    std::ranges::stable_sort(
        mosaics, {}, [](const Mosaic& mosaic) { return std::pair(mosaic.remote, static_cast<float>(mosaic.pixelM)); });
}

}  // namespace hw
