#pragma once

#include "city/features.hpp"

namespace hw {

/// Features sorted into buildings, and the buildings along a Hilbert curve.
struct Grouping {
    struct Member {
        std::uint64_t key = 0;  ///< shared by the members of a building
        std::uint32_t row = 0;
        bool outline = false;  ///< it stands for the whole building, and the other members are its parts
        bool wanted = false;
    };
    struct Group {
        std::uint32_t place = 0;  ///< along the curve
        std::uint32_t first = 0;
        std::uint32_t count = 0;
    };

    std::vector<Member> members;  ///< an outline comes before its parts
    std::vector<Group> groups;
    Box2 bounds;

    std::span<const Member> membersOf(const Group& group) const { return {members.data() + group.first, group.count}; }
};

/// Leaves out features that lie wholly outside `area` (if it is not empty), and those that are not buildings.
Grouping groupFeatures(const Features& features, const Box2& area);

/// The same for equal ids, however they are stored.
std::uint64_t hashOfId(const Attribute& id);

}  // namespace hw
