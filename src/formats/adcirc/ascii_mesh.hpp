#pragma once

#include <unordered_map>

#include "formats/flood_format.hpp"

namespace hw::adcirc {

struct MeshHeader {
    std::string title;
    std::int64_t elements = 0;
    std::int64_t nodes = 0;
    std::size_t bytes = 0;
};

/// Nothing unless the text starts as a fort.14 does.
std::optional<MeshHeader> parseMeshHeader(std::string_view head);

/// Finds a node by the number that the files give it.
class NodeLabels {
public:
    /// The numbers 1 to `count`, in order.
    explicit NodeLabels(std::size_t count) : count_(count) {}
    /// If a number repeats, its first node has it.
    explicit NodeLabels(std::span<const std::int64_t> labels);

    std::size_t count() const { return count_; }
    bool isSequential() const { return indices_.empty(); }
    std::optional<std::uint32_t> indexOf(std::int64_t label) const {
        if (isSequential()) {
            return label >= 1 && static_cast<std::size_t>(label) <= count_ ? std::optional<std::uint32_t>(label - 1)
                                                                           : std::nullopt;
        }
        const auto found = indices_.find(label);
        return found == indices_.end() ? std::nullopt : std::optional(found->second);
    }

private:
    std::size_t count_;
    std::unordered_map<std::int64_t, std::uint32_t> indices_;
};

struct AsciiMesh {
    Mesh mesh;  ///< in the file's units
    std::vector<std::int64_t> labels;
};

/// Reads a fort.14 up to its boundaries, which are not needed. Throws InputError.
AsciiMesh readAsciiMesh(const std::filesystem::path& path, const ReadContext& context);

/// Smaller text files are parsed faster than a cache entry is worth.
inline constexpr std::uint64_t leastBytesToCache = 1 << 20;

}  // namespace hw::adcirc
