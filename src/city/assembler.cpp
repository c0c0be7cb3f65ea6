#include "city/assembler.hpp"

#include "city/look.hpp"
#include "city/roof.hpp"

namespace hw {
namespace {

/// How far walls reach below the lowest terrain that was sampled under them.
constexpr double footingM = 1;
constexpr double terrainStepM = 10;
constexpr double deckThicknessM = 1.2;
constexpr double leastAreaM2 = 0.01;
/// Bounds the work on a building of thousands of parts.
constexpr std::size_t mostPartsCompared = 32;

/// The area, or for a ring that crosses itself so that its halves cancel, a fair part of it.
double areaOf(const Polygon& outline) {
    if (const double area = outline.area(); area >= leastAreaM2) return area;
    const std::span<const glm::dvec2> ring = outline.ring(0);
    double largest = 0;
    for (std::size_t i = 2; i < ring.size(); ++i) {
        largest = std::max(largest, std::abs(cross(ring[i - 1] - ring[0], ring[i] - ring[0])) / 2);
    }
    return largest;
}

}  // namespace

void Assembler::add(std::span<const Grouping::Member> members) {
    Box2 box;
    for (const Grouping::Member& member : members) box.add(features_.table.bounds(member.row));
    StoredBuilding building;
    building.centre = box.centre() - origin_;
    centre_ = origin_ + glm::dvec2(building.centre);
    traits_.clear();
    pieceCount_ = 0;
    for (const Grouping::Member& member : members) {
        addPieces(traits_.size(), member.row);
        traits_.push_back(features_.traits(member.row));
    }
    if (members[0].outline) resolveOutline();
    if (pieceCount_ == 0) return;

    standOnTerrain();
    for (std::size_t i = 0; i < pieceCount_; ++i) {
        if (i == 0 || pieces_[i].member != pieces_[i - 1].member) completeHeights(traits_[pieces_[i].member]);
        shape(pieces_[i]);
    }
    std::ranges::sort(pieces(), {},
                      [](const Piece& piece) { return piece.area * (piece.part.bottom - piece.part.top); });

    building.firstText = static_cast<std::uint32_t>(result_.arrays.text.size());
    const Attribute id = traits_[0].id.value_or(Attribute::ofInteger(0, features_.table.featureId(members[0].row)));
    storeText(id, members[0].row);
    storeParts(building);
    dress(building, hashOfId(id));
    result_.arrays.buildings.push_back(building);
}

void Assembler::addPieces(std::size_t member, std::uint32_t row) {
    for (std::uint32_t i = features_.table.polygons(row).first; i < features_.table.polygons(row).end; ++i) {
        if (pieceCount_ == pieces_.size()) pieces_.emplace_back();
        Piece& piece = pieces_[pieceCount_];
        features_.table.polygon(i, centre_, piece.outline);
        piece.member = member;
        piece.area = areaOf(piece.outline);
        piece.part = {};
        if (piece.area >= leastAreaM2) ++pieceCount_;
    }
}

/// An outline gives way to its parts. Where they cover under half of it, they are only details such as a steeple, and
/// it stays as the body that carries them.
void Assembler::resolveOutline() {
    Traits& whole = traits_[0];
    double outlineArea = 0, partsArea = 0, tallest = 0;
    std::optional<double> lowestBase;
    for (const Piece& piece : pieces()) {
        (piece.member == 0 ? outlineArea : partsArea) += piece.area;
        if (piece.member == 0) continue;
        Traits& part = traits_[piece.member];
        if (!part.height && !part.floors) std::tie(part.height, part.floors) = std::tie(whole.height, whole.floors);
        tallest = std::max(tallest, part.height.value_or(0));
        if (part.base.value_or(0) > 0) lowestBase = std::min(*part.base, lowestBase.value_or(*part.base));
    }
    if (whole.isPart()) return;
    if (partsArea >= outlineArea / 2) {
        const auto firstPart = std::ranges::find_if(pieces(), [](const Piece& piece) { return piece.member != 0; });
        const auto dropped = static_cast<std::size_t>(firstPart - pieces().begin());
        std::rotate(pieces().begin(), firstPart, pieces().end());
        pieceCount_ -= dropped;
    } else if (lowestBase && whole.height.value_or(tallest) >= tallest) {
        // An outline's height is that of its tallest part, which it would swallow.
        whole.height = lowestBase;
    }
}

void Assembler::standOnTerrain() {
    const auto terrainAt = [&](glm::dvec2 point) {
        const std::optional<double> height = site_.groundAt ? site_.groundAt(centre_ + point) : std::nullopt;
        return height && std::isfinite(*height) ? height : std::nullopt;
    };
    double sum = 0, samples = 0, highest = -std::numeric_limits<double>::infinity();
    std::optional<double> ground;
    for (Piece& piece : pieces()) {
        piece.lowest = std::numeric_limits<double>::infinity();
        glm::dvec2 last(piece.lowest);
        piece.outline.forEachEdge([&](std::uint32_t from, std::uint32_t to) {
            const glm::dvec2 start = piece.outline.points[from], edge = piece.outline.points[to] - start;
            const int steps = static_cast<int>(std::clamp(glm::length(edge) / terrainStepM + 0.5, 1.0, 1000.0));
            for (int i = 0; i < steps; ++i) {
                const glm::dvec2 point = start + edge * (static_cast<double>(i) / steps);
                if (glm::distance(point, last) < 1.5) continue;
                last = point;
                const std::optional<double> height = terrainAt(point);
                if (!height) continue;
                piece.lowest = std::min(piece.lowest, *height);
                highest = std::max(highest, *height);
                sum += *height;
                ++samples;
            }
        });
        if (!ground) ground = traits_[piece.member].ground;
    }
    // A deck is level with the shore, not with the river bed under it.
    if (!ground && traits_[0].isDeck() && samples > 0) ground = highest;
    if (!ground) ground = terrainAt({0, 0});
    for (Piece& piece : pieces()) {
        piece.ground = traits_[piece.member].ground.value_or(ground.value_or(samples > 0 ? sum / samples : 0));
        piece.lowest = std::min(piece.lowest, piece.ground);
    }
}

void Assembler::completeHeights(Traits& traits) {
    ++result_.counts.all;
    if (!traits.base && traits.baseFloors) traits.base = *traits.baseFloors * floorHeightM;
    const double base = traits.base.value_or(0);
    if (traits.height) {
        if (*traits.height <= base) *traits.height += base;
    } else if (traits.floors) {
        traits.height =
            std::max(*traits.floors * floorHeightM, base + floorHeightM / 2) + traits.roofHeight.value_or(0);
        ++result_.counts.heightFromFloors;
    } else if (traits.isDeck()) {
        if (traits.base) traits.height = base + deckThicknessM;
    } else {
        const bool low =
            base > 0 || traits.building == "roof" || traits.building == "shed" || traits.building.starts_with("garage");
        traits.height = low ? base + floorHeightM : defaultHeightM;
        ++result_.counts.defaultHeight;
    }
}

void Assembler::shape(Piece& piece) const {
    const Traits& traits = traits_[piece.member];
    StoredPart& part = piece.part;
    // Only a deck can still lack a height. A bridge clears what it crosses by 5 m for each of its layers.
    const double clearance = traits.manMade == "bridge" ? 5 * std::max(1.0, traits.layer.value_or(1)) : 0;
    const double top =
        traits.height ? piece.ground + *traits.height : std::max(piece.ground + 0.3, piece.lowest + clearance);
    double bottom = piece.ground + traits.base.value_or(0);
    part.raised = traits.base.value_or(0) > 0;
    if (!traits.base && (traits.isDeck() || traits.building == "roof")) {
        bottom = top - (traits.isDeck() ? deckThicknessM : 0.4);
        part.raised = true;
    }
    const double tall = top - bottom;
    // In whole decimetres, which is how vertices know their ground.
    if (!part.raised) bottom -= std::ceil((piece.ground - piece.lowest + footingM) * 10) / 10;
    part.bottom = static_cast<float>(bottom);
    part.top = static_cast<float>(top);

    const RoofShape roof = traits.roofShape.value_or(RoofShape::Flat);
    if (roof == RoofShape::Flat || piece.outline.ringEnds.size() != 1) return;
    if (!roofSuits(roof, piece.outline)) {
        // Mappers put points along a straight wall, at doors and where neighbours join.
        Polygon corners;
        simplifyRing(piece.outline.points, 0.15, corners.points);
        corners.endRing();
        if (!roofSuits(roof, corners)) return;
        piece.outline = corners;
    }
    const double usual = std::min(0.3 * std::sqrt(piece.area), 0.4 * tall);
    part.roofCm =
        static_cast<std::uint16_t>(std::lround(std::min({traits.roofHeight.value_or(usual), tall, 600.0}) * 100));
    if (part.roofCm > 0) part.shape = roof;
}

void Assembler::storeParts(StoredBuilding& building) {
    StoreArrays& arrays = result_.arrays;
    building.firstPart = static_cast<std::uint32_t>(arrays.parts.size());
    building.bottom = building.ground = std::numeric_limits<float>::infinity();
    building.top = -building.bottom;
    const std::span<const Piece> largest = pieces().first(std::min(pieceCount_, mostPartsCompared));
    std::array<Box2, mostPartsCompared> boxes;
    for (std::size_t i = 0; pieceCount_ > 1 && i < largest.size(); ++i)
        boxes[i] = largest[i].outline.bounds().grown(0.2);
    for (Piece& piece : pieces()) {
        const Box2 box = piece.outline.bounds();
        for (std::size_t i = 0; i < largest.size() && !piece.part.stacked; ++i) {
            piece.part.stacked = &largest[i] != &piece && !largest[i].part.stacked && boxes[i].contains(box.min) &&
                                 boxes[i].contains(box.max) && largest[i].outline.contains(piece.outline.innerPoint());
        }
        piece.part.firstRing = static_cast<std::uint32_t>(arrays.rings.size());
        for (std::size_t i = 0; i < piece.outline.ringEnds.size(); ++i) {
            arrays.rings.push_back(static_cast<std::uint32_t>(arrays.points.size()));
            for (const glm::dvec2& point : piece.outline.ring(i)) arrays.points.emplace_back(point);
        }
        building.halfSize = glm::max(building.halfSize, glm::vec2(glm::max(-box.min, box.max)));
        building.bottom = std::min(building.bottom, piece.part.bottom);
        building.top = std::max(building.top, piece.part.top);
        building.ground = std::min(building.ground, static_cast<float>(piece.ground));
        if (!piece.part.stacked) building.area += static_cast<float>(piece.area);
        arrays.parts.push_back(piece.part);
    }
}

void Assembler::dress(StoredBuilding& building, std::uint64_t idHash) {
    const double heightM = building.top - building.ground;
    const Look look = chooseLook(traits_[0], heightM, building.area, idHash);
    // The floor count may be that of the whole building or of one part; the greatest goes with the highest eaves.
    double floors = 0, eavesM = 0;
    for (const Traits& traits : traits_) floors = std::max(floors, traits.floors.value_or(0));
    for (const Piece& piece : pieces()) {
        if (piece.area > building.area / 20) eavesM = std::max(eavesM, piece.part.eaves() - building.ground);
    }
    const bool plausible = floors > 0 && eavesM >= 2.3 * floors && eavesM <= 6 * floors;
    const double storeyM = plausible ? eavesM / floors : look.storeyM;

    const std::span<StoredPart> parts = std::span(result_.arrays.parts).subspan(building.firstPart);
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const Traits& traits = traits_[pieces_[i].member];
        StoredPart& part = parts[i];
        part.facade = traits.facade.value_or(traits.material == "glass" ? Facade::Glass : look.facade);
        part.wall = traits.colour.value_or(look.wall);
        part.roof = traits.roofColour.value_or(part.shape == RoofShape::Flat ? look.flatRoof : look.pitchedRoof);
        part.wall.a = part.roof.a = look.seed;
        part.storeyCm = static_cast<std::uint16_t>(std::lround(storeyM * 100));
    }
    building.tone = distantTone(parts[0], heightM, building.area);
}

void Assembler::storeText(const Attribute& id, std::uint32_t row) {
    std::string& text = result_.arrays.text;
    Attribute reserved = id;
    reserved.key = idKey;
    reserved.pack(text);
    std::string_view name;
    std::string address;
    for (const Traits& traits : traits_) {
        if (name.empty()) name = traits.name;
        if (address.empty()) address = traits.address;
        if (address.empty() && !traits.street.empty()) {
            address.append(traits.houseNumber).append(traits.houseNumber.empty() ? "" : " ").append(traits.street);
        }
    }
    if (!name.empty()) Attribute::ofText(nameKey, name).pack(text);
    if (!address.empty()) Attribute::ofText(addressKey, address).pack(text);
    text += features_.table.attributes(row);
}

}  // namespace hw
