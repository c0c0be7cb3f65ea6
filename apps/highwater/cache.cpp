#include <fmt/core.h>

#include <memory>

#include "command.hpp"
#include "core/disk_cache.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "json_output.hpp"

namespace hw {
namespace {

struct CacheOptions {
    bool clear = false;
    bool json = false;
};

double megabytes(std::uint64_t bytes) {
    return static_cast<double>(bytes) / 1e6;
}

std::string describe(const DiskCache::Usage& usage) {
    return fmt::format("{:.1f} MB in {} {}", megabytes(usage.bytes), usage.entries,
                       usage.entries == 1 ? "entry" : "entries");
}

void show(const DiskCache& cache, bool json) {
    const auto kinds = cache.usage();
    DiskCache::Usage total;
    Json byKind = Json::object();
    for (const auto& [kind, usage] : kinds) {
        total.entries += usage.entries;
        total.bytes += usage.bytes;
        byKind[kind] = {{"entries", usage.entries}, {"bytes", usage.bytes}};
    }
    if (json) {
        printJson({{"folder", cache.folder().string()},
                   {"limit_bytes", cache.limitBytes()},
                   {"entries", total.entries},
                   {"bytes", total.bytes},
                   {"kinds", byKind}});
        return;
    }
    fmt::print("Folder  {}\n", cache.folder().empty() ? "none: set HOME or XDG_CACHE_HOME" : cache.folder().string());
    fmt::print("Limit   {:.0f} MB (HIGHWATER_CACHE_MB)\n", megabytes(cache.limitBytes()));
    fmt::print("Used    {}\n", describe(total));
    for (const auto& [kind, usage] : kinds) fmt::print("  {:<20} {}\n", printable(kind), describe(usage));
}

void clear(const DiskCache& cache, bool json) {
    const DiskCache::Usage removed = cache.clear();
    if (removed.entries == 0 && !cache.usage().empty()) {
        throw InputError(cache.folder(), "its entries cannot be removed. Check that the folder can be written.");
    }
    if (json) {
        printJson({{"removed_entries", removed.entries}, {"removed_bytes", removed.bytes}});
    } else {
        fmt::print("Removed {}.\n", describe(removed));
    }
}

}  // namespace

Command cacheCommand() {
    const auto options = std::make_shared<CacheOptions>();
    const auto takeAction = [options](const std::string& action) {
        if (action != "show" && action != "clear") {
            throw InputError(fmt::format("{} is not an action. Give show or clear.", inQuotes(action)));
        }
        options->clear = action == "clear";
    };
    return {"cache",
            "Show or clear the disk cache",
            {"", "--json", "clear"},
            {{"ACTION", "show|clear", "What to do; show by default", takeAction},
             switchOption("--json", "Print one JSON value", options->json)},
            [options] {
                (options->clear ? clear : show)(DiskCache::ofUser(), options->json);
                return 0;
            }};
}

}  // namespace hw
