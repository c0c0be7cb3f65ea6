#include "city/osm_parts.hpp"

#include <map>

namespace hw {
namespace {

constexpr double cellM = 200;

struct Part {
    Grouping::Member* member = nullptr;
    glm::dvec2 point;
    Grouping::Member* outline = nullptr;
    double outlineArea = std::numeric_limits<double>::infinity();
};

/// By the row and column of the cell that holds the part's inner point.
using PartGrid = std::multimap<std::pair<double, double>, Part>;

void claimParts(const PolygonTable& table, Grouping::Member& outline, PartGrid& parts) {
    const Box2 box = table.bounds(outline.row);
    const glm::dvec2 first = glm::floor(box.min / cellM), last = glm::floor(box.max / cellM);
    const double area = box.size().x * box.size().y;
    Polygon polygon;
    for (int row = 0; first.y + row <= last.y; ++row) {
        const auto end = parts.upper_bound({first.y + row, last.x});
        for (auto entry = parts.lower_bound({first.y + row, first.x}); entry != end; ++entry) {
            Part& part = entry->second;
            if (area >= part.outlineArea || !box.contains(part.point)) continue;
            for (std::uint32_t i = table.polygons(outline.row).first; i < table.polygons(outline.row).end; ++i) {
                table.polygon(i, part.point, polygon);
                if (!polygon.contains({0, 0})) continue;
                part.outline = &outline;
                part.outlineArea = area;
            }
        }
    }
}

}  // namespace

bool isStandingStructure(const Traits& traits) {
    if (traits.location == "underground") return false;
    if (traits.layer.value_or(0) < 0 && !traits.height && !traits.floors) return false;
    return traits.isOutline() || traits.isPart() || traits.isDeck();
}

void joinPartsToOutlines(const Features& features, std::span<Grouping::Member> members) {
    if (std::ranges::none_of(features.files, [](const auto& file) { return file.roles.marksParts(); })) return;
    PartGrid parts;
    std::vector<Grouping::Member*> outlines;
    Polygon polygon;
    for (Grouping::Member& member : members) {
        const Traits traits = features.traits(member.row);
        if (traits.isOutline()) {
            outlines.push_back(&member);
        } else if (traits.isPart()) {
            features.table.polygon(features.table.polygons(member.row).first, {0, 0}, polygon);
            const glm::dvec2 point = polygon.innerPoint(), cell = glm::floor(point / cellM);
            parts.insert({{cell.y, cell.x}, {&member, point}});
        }
    }
    for (Grouping::Member* outline : outlines) claimParts(features.table, *outline, parts);
    for (const auto& [cell, part] : parts) {
        if (part.outline == nullptr) continue;
        part.member->key = part.outline->key;
        part.outline->outline = true;
    }
}

}  // namespace hw
