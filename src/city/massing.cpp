#include "city/massing.hpp"

namespace hw {
namespace {

/// Bounds the work on a building of thousands of parts.
constexpr std::size_t mostMassesTried = 48;

double areaOf(const Box2& box) {
    return box.size().x * box.size().y;
}

/// How far, on average, the sides of `box` are from those of a shape of `area` within it.
double slack(const Box2& box, double area) {
    return (areaOf(box) - area) / (2 * (box.size().x + box.size().y));
}

/// Whether a shape of `area` passes for its box. What it lacks may all be in one notch, so that is limited too.
bool fitsBox(const Box2& box, double area, double detailM) {
    return slack(box, area) < 0.3 * detailM && areaOf(box) - area < 12 * detailM * detailM;
}

glm::dvec2 longestEdgeDirection(const Polygon& outline) {
    glm::dvec2 longest(1e-9, 0);
    outline.forEachEdge([&](std::uint32_t from, std::uint32_t to) {
        const glm::dvec2 edge = outline.points[to] - outline.points[from];
        if (glm::dot(edge, edge) > glm::dot(longest, longest)) longest = edge;
    });
    return glm::normalize(longest);
}

}  // namespace

bool Massing::write(const StoredBuilding& building, double detailM, MeshWriter& writer) {
    const std::span<const StoredPart> parts = store_.partsOf(building);
    if (detailM <= 0) {
        for (const StoredPart& part : parts) {
            store_.outlineOf(part, outline_);
            writer.add(part, outline_);
        }
        return true;
    }
    detailM_ = detailM;
    groundM_ = building.ground;
    store_.outlineOf(parts[0], outline_);
    axis_ = longestEdgeDirection(outline_);
    masses_.clear();
    for (const StoredPart& part : parts) {
        const Mass mass = massOf(part);
        if (!absorb(mass)) masses_.push_back(mass);
    }
    bool exact = masses_.size() == parts.size();
    for (const Mass& mass : masses_) exact = writeMass(mass, writer) && exact;
    return exact;
}

Massing::Mass Massing::massOf(const StoredPart& part) {
    store_.outlineOf(part, outline_);
    Mass mass{&part, {}, std::max(outline_.area(), 1e-6), part.bottom, (part.top + part.eaves()) / 2};
    for (const glm::dvec2& point : outline_.points) mass.box.add({glm::dot(axis_, point), cross(axis_, point)});
    return mass;
}

/// Merges `added` into a larger mass, or drops it, if that changes the building's silhouette by little.
bool Massing::absorb(const Mass& added) {
    const double speck = 3 * detailM_ * detailM_;
    const double width = std::sqrt(added.area);
    double hiddenUpTo = std::max(groundM_, added.bottom);
    Mass* best = nullptr;
    double leastStep = std::numeric_limits<double>::infinity();
    for (Mass& mass : std::span(masses_).first(std::min(masses_.size(), mostMassesTried))) {
        if (!mass.box.grown(detailM_).overlaps(added.box)) continue;
        if (!mass.part->raised) hiddenUpTo = std::max(hiddenUpTo, mass.top);
        double step = std::abs(mass.top - added.top);
        if (mass.part->raised || added.part->raised) step = std::max(step, std::abs(mass.bottom - added.bottom));
        if (step >= leastStep || (step > 1.2 * detailM_ && step * width > speck)) continue;
        Box2 both = mass.box;
        both.add(added.box);
        if (!fitsBox(both, mass.area + added.area, detailM_)) continue;
        best = &mass;
        leastStep = step;
    }
    if (best == nullptr) {
        return !masses_.empty() && width < 1.2 * detailM_ && (added.top - hiddenUpTo) * width < speck;
    }
    best->top = glm::mix(best->top, added.top, added.area / (best->area + added.area));
    best->bottom = std::min(best->bottom, added.bottom);
    best->box.add(added.box);
    best->area = std::min(best->area + added.area, areaOf(best->box));
    best->merged = true;
    return true;
}

bool Massing::writeMass(const Mass& mass, MeshWriter& writer) {
    store_.outlineOf(*mass.part, outline_);
    StoredPart part = *mass.part;
    bool exact = !mass.merged;
    if (part.shape != RoofShape::Flat && part.roofCm > 80 * detailM_ && !mass.merged) {
        writer.add(part, outline_);
        return true;
    }
    if (part.shape != RoofShape::Flat || mass.merged) {
        part.shape = RoofShape::Flat;
        part.roofCm = 0;
        part.bottom = static_cast<float>(mass.bottom);
        part.top = static_cast<float>(mass.top);
        exact = false;
    }
    if (mass.merged || outline_.points.size() > 4) {
        const std::size_t points = outline_.points.size();
        if (mass.merged || fitsBox(mass.box, mass.area, detailM_) || !simplifyOutline()) setToBox(mass);
        exact = exact && outline_.points.size() == points;
    }
    writer.add(part, outline_);
    return exact;
}

void Massing::setToBox(const Mass& mass) {
    const glm::dvec2 middle = mass.box.centre();
    // Shrunk towards the true area, so that a town does not grow denser with distance.
    const double shrink = std::min(slack(mass.box, mass.area) / 2, 0.3 * detailM_);
    const glm::dvec2 half = glm::max(mass.box.size() / 2.0 - shrink, mass.box.size() / 4.0);
    outline_.clear();
    for (const glm::dvec2& sign : {glm::dvec2(-1, -1), glm::dvec2(1, -1), glm::dvec2(1, 1), glm::dvec2(-1, 1)}) {
        const glm::dvec2 corner = middle + half * sign;
        outline_.points.push_back(axis_ * corner.x + glm::dvec2(-axis_.y, axis_.x) * corner.y);
    }
    outline_.endRing();
}

/// False if too little of the outline is left.
bool Massing::simplifyOutline() {
    simpler_.clear();
    for (std::size_t i = 0; i < outline_.ringEnds.size(); ++i) {
        const std::span<const glm::dvec2> ring = outline_.ring(i);
        const double area = std::abs(signedArea(ring));
        if (i > 0 && area < 6 * detailM_ * detailM_) continue;
        const std::size_t first = simpler_.points.size();
        simplifyRing(ring, std::min(0.7 * detailM_, 0.25 * std::sqrt(area)), simpler_.points);
        if (simpler_.points.size() >= first + 3) {
            simpler_.endRing();
        } else if (i == 0) {
            return false;
        } else {
            simpler_.points.resize(first);
        }
    }
    std::swap(outline_, simpler_);
    return true;
}

}  // namespace hw
