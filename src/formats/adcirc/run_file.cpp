#include "formats/adcirc/run_file.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "formats/adcirc/ascii_mesh.hpp"
#include "formats/adcirc/ascii_records.hpp"

namespace hw::adcirc {
namespace {

/// ADCIRC writes pressure, wind, waves and much else in the very form of its levels and velocities, with nothing inside
/// to tell them apart. Only the name does.
bool isOtherQuantity(const RunFile& file) {
    constexpr std::array words{"maxvel",         "maxwvel",      "minpr",     "maxrs",         "maxinun",
                               "swan_",          "rads.",        "nodecode",  "noff.",         "tau0",
                               "inundationtime", "initiallydry", "everdried", "endrisinginun", "offset.6",
                               "correction.6",   "elemaxdry"};
    if (std::ranges::any_of(words, [&](const char* word) { return file.nameHas(word); })) return true;
    const auto pieces = split(file.name, '.');
    const bool numbered = pieces.size() > 1 && pieces.back().size() == 2 && parseNumber(pieces.back());
    return numbered && !file.nameHas(".63") && !file.nameHas(".64");
}

/// Whether the name is one that ADCIRC gives to a file that is needed.
bool isNamedAsPart(const RunFile& file) {
    constexpr std::array endings{".14", ".63", ".64", ".63.nc", ".64.nc", "fort.15"};
    return std::ranges::any_of(endings, [&](const char* ending) { return file.name.ends_with(ending); }) &&
           (file.name.ends_with(".14") || file.name.ends_with(".15") || !isOtherQuantity(file));
}

void classifyNetcdf(RunFile& file) {
    file.netcdf = std::make_shared<const NetcdfResults>(file.path);
    file.nodes = static_cast<std::int64_t>(file.netcdf->nodeCount());
    file.hasLevel = file.netcdf->hasLevel();
    file.hasVelocity = file.netcdf->hasVelocity();
    file.isMaximum = file.netcdf->isMaximum();
    if (!file.hasLevel && file.name == "fort.63.nc") {
        throw InputError(file.path, "it has no water level (\"zeta\") on its nodes. Check how the file was made.");
    }
}

void classifyText(RunFile& file, const std::string& head) {
    if (const auto results = parseResultsHeader(head)) {
        file.title = results->title;
        file.nodes = results->nodes;
        file.hasLevel = results->columns == 1 && !isOtherQuantity(file);
        file.hasVelocity = results->columns == 2 && !isOtherQuantity(file);
        file.isMaximum = file.nameHas("max");
    } else if (const auto mesh = parseMeshHeader(head)) {
        file.title = mesh->title;
        file.nodes = mesh->nodes;
        file.isMesh = true;
    } else if (file.control = parseControl(head); !file.control && isNamedAsPart(file)) {
        requireFile(file.path);
        if (file.name.ends_with(".nc"))
            throw InputError(file.path, "this is not a netCDF file, or its start is damaged. Copy it again.");
        throw InputError(file.path,
                         "its first lines are not those that ADCIRC gives such a file, so it is cut, damaged or "
                         "binary. Copy it again, or have the model write ASCII or netCDF.");
    }
}

}  // namespace

RunFile classify(const Candidate& candidate) {
    RunFile file{candidate.path, candidate.asked, lowercase(candidate.path.filename().string())};
    try {
        if (NetcdfFile::startsLikeOne(candidate.head)) {
            classifyNetcdf(file);
        } else {
            classifyText(file, withNewlines(candidate.head));
        }
    } catch (const InputError& error) {
        file.fault = error.what();
    }
    return file;
}

}  // namespace hw::adcirc
