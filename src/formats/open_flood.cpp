#include "formats/open_flood.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/process.hpp"
#include "core/text.hpp"
#include "formats/families.hpp"
#include "formats/run/join.hpp"
#include "formats/run/result_files.hpp"
#include "formats/run/steady_source.hpp"
#include "formats/table/level_fill.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;
using Asked = Candidate::Asked;

constexpr std::array models{findSelafinRuns, findHecRasRuns, findSmsRuns, findNetcdfRuns, findAdcircRuns};
/// These are looked for only where there is nothing of a model's own.
constexpr std::array plainFiles{findRasterRuns, findTableRuns};

std::string headOf(const fs::path& file) {
    try {
        return decodeText(InputFile(file).read(0, 8192));
    } catch (const InputError&) {
        return {};
    }
}

bool isHiddenOrBackup(const fs::path& file) {
    const std::string name = lowercase(file.filename().string());
    return name.starts_with('.') || name.ends_with('~') || name.ends_with(".bak") || name.ends_with(".orig");
}

std::vector<Candidate> candidatesOf(std::span<const fs::path> paths) {
    std::map<fs::path, Candidate> found;  // By real path, so that a link and its target are one file.
    const auto add = [&](const fs::path& file, Asked asked) {
        std::error_code error;
        const fs::path real = fs::canonical(file, error);
        const Candidate candidate{file.lexically_normal(), asked, {}};
        const auto [entry, isNew] = found.try_emplace(error ? file : real, candidate);
        if (!isNew && asked > entry->second.asked) entry->second = candidate;
    };
    for (const fs::path& path : paths) {
        std::error_code error;
        const bool isFolder = fs::is_directory(path, error);
        if (!isFolder) {
            requireFile(path);
            add(path, Asked::ByName);
        }
        const fs::directory_iterator entries(isFolder ? path : path.parent_path() / ".", error);
        if (error && isFolder)
            throw InputError(path, fmt::format("cannot be listed ({}). Check its permissions.", error.message()));
        for (const fs::directory_entry& entry : entries) {
            if (!entry.is_directory(error) && !isHiddenOrBackup(entry.path()))
                add(entry.path(), isFolder ? Asked::InFolder : Asked::Beside);
        }
    }
    std::vector<Candidate> candidates;
    for (auto& [real, candidate] : found) {
        candidate.head = headOf(candidate.path);
        candidates.push_back(std::move(candidate));
    }
    std::ranges::sort(candidates, {}, &Candidate::path);
    return candidates;
}

/// Only the surest runs are kept.
Findings findingsAmong(std::span<const fs::path> paths, const FloodOverrides& overrides) {
    allowManyOpenFiles();
    std::vector<Candidate> candidates = candidatesOf(paths);
    Findings findings;
    const auto look = [&](FindRuns* find) {
        find(candidates, overrides, findings);
        const std::set<fs::path> claimed(findings.claimed.begin(), findings.claimed.end());
        std::erase_if(candidates, [&](const Candidate& file) { return claimed.contains(file.path); });
    };
    std::ranges::for_each(models, look);
    const auto isSure = [](const FoundRun& run) { return run.certainty != Certainty::Doubtful; };
    if (std::ranges::none_of(findings.runs, isSure) && findings.faults.empty()) std::ranges::for_each(plainFiles, look);
    if (findings.runs.empty()) return findings;
    const Certainty surest = std::ranges::min(findings.runs, {}, &FoundRun::certainty).certainty;
    std::erase_if(findings.runs, [&](const FoundRun& run) { return run.certainty != surest; });
    return findings;
}

}  // namespace

OpenedRun openFlood(std::span<const fs::path> paths, const ReadContext& context) {
    if (paths.empty()) return openLevelFill(context);
    context.reporter.progress("Finding the model run");
    const Findings findings = findingsAmong(paths, context.overrides);
    for (const Findings::Fault& fault : findings.faults) {
        if (fault.fatal || findings.runs.empty() || findings.runs[0].certainty == Certainty::Doubtful)
            throw InputError(fault.message);
    }
    if (findings.runs.empty()) {
        throw NoRunFound(
            paths.front(),
            "no model's water levels were found here. Give a scene file, or a run's folder or files, such "
            "as fort.63.nc, a map.nc, a .slf, a plan's .hdf, or a .2dm with its results. For a raster whose "
            "name does not say what it holds, add --quantity depth or level. A table needs a header such "
            "as x,y,time,level. A river's cross-sections go after --sections.");
    }
    if (findings.runs.size() > 1) {
        std::vector<fs::path> results;
        results.reserve(findings.runs.size());
        for (const FoundRun& run : findings.runs) results.push_back(run.results);
        failAsSeparateRuns(results);
    }
    const FoundRun& found = findings.runs.front();
    OpenedRun run;
    try {
        run = found.open(context);
    } catch (const InputError& error) {
        if (found.certainty == Certainty::Doubtful) throw NoRunFound(error.what());
        throw;
    }
    for (const Findings::Fault& fault : findings.faults) {
        const bool unrelated = !fault.unknown.empty() && skeletonOf(fault.unknown) != skeletonOf(found.results);
        if (!unrelated || found.certainty != Certainty::Model)
            context.reporter.warn(fault.message + " It is left out.");
    }
    run.source = guardedAgainstRewriting(std::move(run.source));
    return run;
}

bool holdsRun(const fs::path& path) {
    const Findings findings = findingsAmong({&path, 1}, {});
    if (findings.runs.empty() && !findings.faults.empty()) throw InputError(findings.faults[0].message);
    return !findings.runs.empty() && findings.runs[0].certainty != Certainty::Doubtful;
}

}  // namespace hw
