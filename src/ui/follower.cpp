#include "ui/follower.hpp"

#include "core/error.hpp"
#include "core/traceable.hpp"

namespace hw {
namespace {

constexpr auto leastPause = std::chrono::seconds(2);
/// It rests for this many times as long as opening took.
constexpr int rest = 4;

/// A folder's own time changes when a file is added to it.
std::string stampWithFolders(const std::vector<std::filesystem::path>& files) {
    std::string stamp;
    for (const std::filesystem::path& file : files)
        stamp += stampOf(file) + ' ' + stampOf(file.parent_path() / ".") + ' ';
    return stamp;
}

}  // namespace

Follower::Follower(DiskCache cache, double aspect, double verticalFovRadians,
                   std::function<void(const std::string&)> onWarning)
    : loader_(std::move(cache), aspect, verticalFovRadians,
              [opening = opening_, warn = std::move(onWarning)](const std::string& warning) {
                  if (!*opening) warn(warning);
              }) {}

std::optional<Loader::Opened> Follower::update(const SceneRequest& request, const Scene& shown) {
    const Clock::time_point now = Clock::now();
    if (!*opening_) {
        if (now < next_) return std::nullopt;
        next_ = now + leastPause;
        lookedAt_ = now;
        const std::string stamp = stampWithFolders(shown.flood->info().files);
        *opening_ = std::exchange(seen_, stamp) != stamp;
        if (*opening_) loader_.open(request);
        return std::nullopt;
    }
    std::optional<Loader::Opened> opened;
    try {
        opened = loader_.take();
    } catch (const InputError&) {
        // The model is in the middle of a write. It is tried again when the files next change.
    }
    if (loader_.status()) return std::nullopt;
    *opening_ = false;
    next_ = now + std::max<Clock::duration>(leastPause, rest * (now - lookedAt_));
    const bool longer = opened && opened->request.paths == request.paths &&
                        opened->scene->flood->info().times.back() > shown.flood->info().times.back();
    return longer ? opened : std::nullopt;
}

}  // namespace hw
