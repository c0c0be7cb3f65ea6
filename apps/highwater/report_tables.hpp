#pragma once

#include "geo/table_writer.hpp"
#include "impact/exposure.hpp"
#include "json_output.hpp"

namespace hw {

/// A table, and a few figures that sum it up. It refers to the scene.
struct Report {
    OutputTable table;
    Json summary;
};

Report reportOnBuildings(const Scene& scene, const ScanOptions& options);
Report reportOnPlaces(const Scene& scene, const ScanOptions& options);
/// The file's own columns come first. Throws InputError.
Report reportOnPoints(const Scene& scene, const std::filesystem::path& file, const ScanOptions& options);
Report reportOnMarks(const Scene& scene, const ScanOptions& options);
Report reportOnGauges(const Scene& scene, const ScanOptions& options);

}  // namespace hw
