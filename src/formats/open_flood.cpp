#include "formats/open_flood.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "formats/adcirc/adcirc.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;
using Asked = Candidate::Asked;

constexpr std::array formats{
    FloodFormat{"ADCIRC's fort.63.nc, maxele.63.nc, or fort.63 with its fort.14", adcirc::findRuns},
};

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

std::vector<FoundRun> runsAmong(std::span<const fs::path> paths) {
    const std::vector<Candidate> candidates = candidatesOf(paths);
    std::vector<FoundRun> runs;
    for (const FloodFormat& format : formats) std::ranges::move(format.findRuns(candidates), std::back_inserter(runs));
    return runs;
}

}  // namespace

OpenedRun openFlood(std::span<const fs::path> paths, const ReadContext& context) {
    context.reporter.progress("Finding the model run");
    const std::vector<FoundRun> runs = runsAmong(paths);
    std::vector<std::string> names;
    if (runs.empty()) {
        for (const FloodFormat& format : formats) names.emplace_back(format.needs);
        throw InputError(paths.front(),
                         fmt::format("no model's water levels were found here. Give a scene file, or a run's "
                                     "folder or files: {}.",
                                     listOf(names, "or")));
    }
    if (runs.size() > 1) {
        for (const FoundRun& run : runs) names.push_back(run.results.string());
        throw InputError(fmt::format("there are {} separate runs: {}. Name the file of the one that you want.",
                                     runs.size(), listOf(names, "and")));
    }
    return runs.front().open(context);
}

bool holdsRun(const fs::path& path) {
    return !runsAmong({&path, 1}).empty();
}

}  // namespace hw
