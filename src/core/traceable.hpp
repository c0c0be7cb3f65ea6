#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "core/disk_cache.hpp"

namespace hw {

/// A layer that is read on demand, and can say what from, so that others may keep what it gives. Safe on any thread.
class Traceable {
public:
    virtual ~Traceable() = default;

    /// The same only for the same files, as they were on opening, read in the same way. Empty if that cannot be told,
    /// as of a server, or once a reading has failed.
    virtual std::string identity() const = 0;
};

/// Empty also if the layer is not Traceable.
template <class Layer>
std::string identityOf(const Layer& layer) {
    const auto* traceable = dynamic_cast<const Traceable*>(&layer);
    return traceable != nullptr ? traceable->identity() : std::string();
}

/// A file's size, identity and time of writing, which change when it does. Empty if it is not there.
std::string stampOf(const std::filesystem::path& file);

/// Adds the files as they are now, absent ones included. It is quick for any number of them. A file that changes never
/// gives its old key again, even if it is changed back, so what was read from it meanwhile is never taken for its own.
void addFileStamps(CacheKey& key, std::span<const std::filesystem::path> files);

}  // namespace hw
