#include "city/grouping.hpp"

#include <charconv>

#include "city/osm_parts.hpp"
#include "geo/reserve_large.hpp"

namespace hw {
namespace {

using Member = Grouping::Member;

/// Features that share an id which was found unaided, but are spread wider than this, share only a placeholder.
constexpr double widestGuessedBuildingM = 1000;
/// Anything wider has a corrupt point.
constexpr double widestFeatureM = 100'000;
constexpr std::uint64_t goldenRatio = 0x9e3779b97f4a7c15;

std::uint32_t hilbertPlace(glm::dvec2 fraction) {
    auto x = static_cast<std::uint32_t>(fraction.x * 65535), y = static_cast<std::uint32_t>(fraction.y * 65535);
    std::uint32_t place = 0;
    for (int bit = 15; bit >= 0; --bit) {
        const std::uint32_t east = (x >> bit) & 1, north = (y >> bit) & 1;
        place = place << 2 | ((3 * east) ^ north);
        // The southern quarters are turned; by masks, as a branch here could not be predicted.
        const std::uint32_t south = north - 1, flip = south & (0 - east), swap = (x ^ y) & south;
        x ^= flip ^ swap;
        y ^= flip ^ swap;
    }
    return place;
}

Member memberOf(const Features& features, std::uint32_t row, const Box2& area) {
    const Box2 box = features.table.bounds(row);
    if (box.empty() || glm::length(box.size()) > widestFeatureM || (!area.empty() && !box.overlaps(area))) return {};
    const Features::File& file = features.fileOf(row);
    if (file.tagged && !isStandingStructure(features.traits(row))) return {};
    const std::optional<Attribute> id = file.roles.readId(features.table.attributes(row));
    // Many programs add a column "Id" and leave it 0.
    if (!id || (!file.roles.idIsNamed() && hashOfId(*id) == 0)) return {goldenRatio + row, row, false, true};
    // Ids that were found unaided may well start again in each file.
    const std::uint64_t scope = file.roles.idIsNamed() ? 0 : (file.endRow << 16) + id->key;
    return {hashOfId(*id) + scope * goldenRatio, row, false, true};
}

}  // namespace

std::uint64_t hashOfId(const Attribute& id) {
    if (id.kind == Attribute::Kind::Integer) return id.integer;
    const std::string real = id.kind == Attribute::Kind::Real ? id.toString() : "";
    const std::string_view text = id.kind == Attribute::Kind::Real ? real : id.text;
    std::int64_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error == std::errc() && end == text.data() + text.size()) return number;
    return std::hash<std::string_view>()(text);
}

Grouping groupFeatures(const Features& features, const Box2& area) {
    Grouping grouping;
    std::vector<Member>& members = grouping.members;
    reserveLarge(members, features.table.size());
    for (std::uint32_t row = 0; row < features.table.size(); ++row) {
        const Member member = memberOf(features, row, area);
        if (!member.wanted) continue;
        members.push_back(member);
        grouping.bounds.add(features.table.bounds(row));
    }
    joinPartsToOutlines(features, members);
    const auto order = [](const Member& member) { return std::tuple(member.key, !member.outline, member.row); };
    if (!std::ranges::is_sorted(members, {}, order)) std::ranges::sort(members, {}, order);

    const double side = std::max({grouping.bounds.size().x, grouping.bounds.size().y, 1.0});
    const auto addGroup = [&](std::uint32_t first, std::uint32_t count, const Box2& box) {
        grouping.groups.push_back({hilbertPlace((box.centre() - grouping.bounds.min) / side), first, count});
    };
    reserveLarge(grouping.groups, members.size());
    for (std::uint32_t first = 0, end = 0; first < members.size(); first = end) {
        Box2 box;
        for (; end < members.size() && members[end].key == members[first].key; ++end) {
            box.add(features.table.bounds(members[end].row));
        }
        if (members[first].outline || glm::length(box.size()) <= widestGuessedBuildingM ||
            features.fileOf(members[first].row).roles.idIsNamed()) {
            addGroup(first, end - first, box);
        } else {
            for (std::uint32_t i = first; i < end; ++i) addGroup(i, 1, features.table.bounds(members[i].row));
        }
    }
    std::ranges::stable_sort(grouping.groups, {}, &Grouping::Group::place);
    return grouping;
}

}  // namespace hw
