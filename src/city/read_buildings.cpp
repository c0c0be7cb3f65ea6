#include "city/read_buildings.hpp"

#include <fmt/core.h>
#include <oneapi/tbb/parallel_pipeline.h>

#include "city/assembler.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "geo/reserve_large.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

/// Nothing if the source may change unseen, as a server or the files behind a VRT can.
std::optional<CacheKey> cacheKey(const BuildingSource& source, const BuildingSite& site) {
    CacheKey key("buildings-3");
    std::error_code error;
    for (const fs::path& file : source.files) {
        if (!fs::exists(file, error) || lowercase(file.extension().string()) == ".vrt") return std::nullopt;
        std::vector<fs::path> pieces{file, fs::path(file) += "-wal"};
        for (const char* extension :
             {".dbf", ".DBF", ".prj", ".PRJ", ".cpg", ".shx", ".csvt", ".dat", ".map", ".mid"}) {
            pieces.push_back(fs::path(file).replace_extension(extension));
        }
        for (const fs::directory_entry& entry : fs::directory_iterator(file, error)) pieces.push_back(entry.path());
        std::ranges::sort(pieces);
        key.add(file.string());
        for (const fs::path& piece : pieces) {
            if (fs::is_regular_file(piece, error)) key.addFile(piece);
        }
    }
    key.add(source.crs.name()).add(source.metresPerZUnit.value_or(0)).add(source.zOffsetM).add(source.layer);
    for (const auto& [role, field] : source.fields) key.add(role).add(field);
    key.add(site.crs.name()).add(site.groundVersion);
    return key.add(site.bounds.min.x).add(site.bounds.min.y).add(site.bounds.max.x).add(site.bounds.max.y);
}

void checkRoles(const BuildingSource& source) {
    const std::vector<std::string> roles = buildingRoles();
    for (const auto& [role, field] : source.fields) {
        if (std::ranges::find(roles, role) != roles.end()) continue;
        throw InputError(
            fmt::format("buildings.fields: {} is not a role. Use {}.", inQuotes(role), listOf(roles, "or")));
    }
}

std::string nameOf(const BuildingSource& source) {
    const std::string first = printable(source.files[0].string());
    return source.files.size() == 1 ? first : fmt::format("{} and {} more", first, source.files.size() - 1);
}

[[noreturn]] void explainAbsence(const BuildingSource& source, const Features& features, const Box2& site) {
    Box2 all;
    for (std::size_t row = 0; row < features.table.size(); ++row) all.add(features.table.bounds(row));
    const auto span = [](const Box2& box) {
        return fmt::format("x {:.0f} to {:.0f}, y {:.0f} to {:.0f}", box.min.x, box.max.x, box.min.y, box.max.y);
    };
    if (!all.empty() && !site.empty() && !all.overlaps(site)) {
        throw InputError(
            fmt::format("{}: its buildings ({}) do not overlap the scene ({}). Check that it is the right "
                        "file, or set buildings.crs.",
                        nameOf(source), span(all), span(site)));
    }
    throw InputError(nameOf(source) +
                     ": it has no building polygons within the scene. Give a file of outlines for this "
                     "area, and check buildings.layer and buildings.crs.");
}

Assembler::Result assemble(const Features& features, const Grouping& grouping, const BuildingSite& site,
                           glm::dvec2 origin, Reporter& reporter) {
    using Batch = std::span<const Grouping::Group>;
    constexpr std::size_t batchSize = 2048, batchesInFlight = 16;
    Assembler::Result all;
    reserveLarge(all.arrays.buildings, grouping.groups.size() + 1);
    reserveLarge(all.arrays.parts, grouping.members.size() * 2);
    reserveLarge(all.arrays.rings, grouping.members.size() * 2);
    reserveLarge(all.arrays.points, grouping.members.size() * 10);
    reserveLarge(all.arrays.text, grouping.groups.size() * 120);

    Batch left = grouping.groups;
    const auto next = [&](tbb::flow_control& control) {
        reporter.progress("Raising buildings", 1 - double(left.size()) / double(grouping.groups.size()));
        if (left.empty()) control.stop();
        const Batch batch = left.first(std::min(batchSize, left.size()));
        left = left.subspan(batch.size());
        return batch;
    };
    const auto build = [&](Batch batch) {
        Assembler assembler(features, site, origin);
        for (const Grouping::Group& group : batch) assembler.add(grouping.membersOf(group));
        return assembler.take();
    };
    const auto gather = [&](const Assembler::Result& result) {
        all.arrays.append(result.arrays);
        all.counts.all += result.counts.all;
        all.counts.heightFromFloors += result.counts.heightFromFloors;
        all.counts.defaultHeight += result.counts.defaultHeight;
    };
    using enum tbb::filter_mode;
    tbb::parallel_pipeline(batchesInFlight, tbb::make_filter<void, Batch>(serial_in_order, next) &
                                                tbb::make_filter<Batch, Assembler::Result>(parallel, build) &
                                                tbb::make_filter<Assembler::Result, void>(serial_in_order, gather));
    return all;
}

std::string missingHeights(const BuildingSource& source, const Assembler::Counts& counts) {
    std::vector<std::string> ways;
    if (counts.heightFromFloors > 0) {
        ways.push_back(fmt::format("the floor count at {} m a floor for {}", floorHeightM, counts.heightFromFloors));
    }
    if (counts.defaultHeight > 0) {
        ways.push_back(fmt::format("a default, usually {} m, for {}", defaultHeightM, counts.defaultHeight));
    }
    return fmt::format(
        "{}: no height is given for {} of {} buildings and parts. Using {}. If an attribute holds "
        "heights, name it in buildings.fields.height.",
        nameOf(source), counts.heightFromFloors + counts.defaultHeight, counts.all, listOf(ways, "and"));
}

Buildings::Store readStore(const BuildingSource& source, const BuildingSite& site, Reporter& reporter) {
    const Features features = readFeatures(source, site, reporter);
    const Grouping grouping = groupFeatures(features, site.bounds);
    if (grouping.groups.empty()) explainAbsence(source, features, site.bounds);
    const glm::dvec2 origin = glm::round(grouping.bounds.centre());
    Assembler::Result result = assemble(features, grouping, site, origin, reporter);
    if (result.arrays.buildings.empty()) explainAbsence(source, features, site.bounds);

    Buildings::Store store = Buildings::Store::index(std::move(result.arrays));
    store.origin = origin;
    store.keys = features.table.keys();
    for (const Features::File& file : features.files) {
        store.warnings.insert(store.warnings.end(), file.warnings.begin(), file.warnings.end());
    }
    if (result.counts.heightFromFloors + result.counts.defaultHeight > 0) {
        store.warnings.push_back(missingHeights(source, result.counts));
    }
    return store;
}

}  // namespace

Buildings readBuildings(const BuildingSource& source, const BuildingSite& site, const DiskCache& cache,
                        Reporter& reporter) {
    if (source.files.empty()) throw InputError("buildings.files: it is empty. Name at least one file.");
    checkRoles(source);
    const std::optional<CacheKey> key = cacheKey(source, site);
    std::optional<Buildings::Store> store = key ? Buildings::Store::load(cache, *key) : std::nullopt;
    if (!store) {
        store = readStore(source, site, reporter);
        if (key) store->save(cache, *key);
    }
    for (const std::string& warning : store->warnings) reporter.warn(warning);
    return Buildings(std::make_shared<const Buildings::Store>(std::move(*store)));
}

}  // namespace hw
