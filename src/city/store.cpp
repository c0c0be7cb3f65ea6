#include "city/store.hpp"

namespace hw {
namespace {

StoredNode nodeOf(const StoredBuilding& building) {
    // The margin keeps the building inside once the box is rounded to floats.
    const Box2 box = building.box().grown(1e-7 * (glm::length(building.centre) + building.width()));
    return {glm::vec3(box.min, building.bottom),
            glm::vec3(box.max, building.top),
            building.prominence(),
            building.extent(),
            building.area,
            building.tone};
}

template <class Child>
StoredNode summarise(std::size_t first, std::size_t end, std::uint16_t level, Child child) {
    StoredNode node = child(first);
    node.first = static_cast<std::uint32_t>(first);
    node.count = static_cast<std::uint16_t>(std::min<std::size_t>(StoredNode::fanOut, end - first));
    node.level = level;
    glm::vec3 tone = channels(node.tone) * node.area;
    for (std::size_t i = first + 1; i < first + node.count; ++i) {
        const StoredNode next = child(i);
        node.min = glm::min(node.min, next.min);
        node.max = glm::max(node.max, next.max);
        node.prominence = std::max(node.prominence, next.prominence);
        node.extent = std::max(node.extent, next.extent);
        node.area += next.area;
        tone += channels(next.tone) * next.area;
    }
    if (node.area > 0) node.tone = fromChannels(tone / node.area);
    return node;
}

std::vector<StoredNode> buildIndex(std::span<const StoredBuilding> buildings) {
    std::vector<StoredNode> nodes;
    nodes.reserve(buildings.size() / (StoredNode::fanOut - 1) + 16);
    for (std::size_t i = 0; i < buildings.size(); i += StoredNode::fanOut) {
        nodes.push_back(summarise(i, buildings.size(), 0, [&](std::size_t k) { return nodeOf(buildings[k]); }));
    }
    std::uint16_t level = 1;
    for (std::size_t first = 0, end = nodes.size(); end - first > 1; first = end, end = nodes.size(), ++level) {
        for (std::size_t i = first; i < end; i += StoredNode::fanOut) {
            nodes.push_back(summarise(i, end, level, [&](std::size_t k) { return nodes[k]; }));
        }
    }
    return nodes;
}

std::string joinTexts(const std::vector<std::string>& texts) {
    std::string all;
    for (const std::string& text : texts) all.append(text.c_str()).push_back('\0');
    return all;
}

std::vector<std::string> splitTexts(std::span<const char> all) {
    std::vector<std::string> texts;
    for (auto first = all.begin(), end = first; (end = std::find(first, all.end(), '\0')) != all.end();) {
        texts.emplace_back(first, end);
        first = end + 1;
    }
    return texts;
}

template <class Items>
std::span<const std::byte> bytesOf(const Items& items) {
    return std::as_bytes(std::span(items.data(), items.size()));
}

}  // namespace

void StoreArrays::append(const StoreArrays& more) {
    for (StoredBuilding building : more.buildings) {
        building.firstPart += parts.size();
        building.firstText += text.size();
        buildings.push_back(building);
    }
    for (StoredPart part : more.parts) {
        part.firstRing += rings.size();
        parts.push_back(part);
    }
    for (const std::uint32_t firstPoint : more.rings) rings.push_back(firstPoint + points.size());
    points.insert(points.end(), more.points.begin(), more.points.end());
    text += more.text;
}

Buildings::Store Buildings::Store::index(StoreArrays arrays) {
    struct Owned {
        StoreArrays arrays;
        std::vector<StoredNode> nodes;
    };
    const auto owned = std::make_shared<Owned>();
    owned->nodes = buildIndex(arrays.buildings);
    arrays.append({{StoredBuilding{}}, {StoredPart{}}, {0}});
    owned->arrays = std::move(arrays);
    const StoreArrays& kept = owned->arrays;
    return {{}, kept.buildings, kept.parts, kept.rings, kept.points, owned->nodes, kept.text, {}, {}, owned};
}

std::optional<Buildings::Store> Buildings::Store::load(const DiskCache& cache, const CacheKey& key) {
    const std::optional<CacheEntry> entry = cache.load(key);
    if (!entry || entry->parts.size() != 9 || entry->part<glm::dvec2>(0).empty()) return std::nullopt;
    const std::span<const char> packed = entry->part<char>(6);
    return Store{entry->part<glm::dvec2>(0)[0],    entry->part<StoredBuilding>(1),
                 entry->part<StoredPart>(2),       entry->part<std::uint32_t>(3),
                 entry->part<glm::vec2>(4),        entry->part<StoredNode>(5),
                 {packed.data(), packed.size()},   splitTexts(entry->part<char>(7)),
                 splitTexts(entry->part<char>(8)), entry->owner};
}

void Buildings::Store::save(const DiskCache& cache, const CacheKey& key) const {
    cache.store(key,
                {bytesOf(std::span(&origin, 1)), bytesOf(buildings), bytesOf(parts), bytesOf(rings), bytesOf(points),
                 bytesOf(nodes), bytesOf(text), bytesOf(joinTexts(keys)), bytesOf(joinTexts(warnings))});
}

void Buildings::Store::outlineOf(const StoredPart& part, Polygon& outline) const {
    outline.clear();
    for (std::uint32_t ring = part.firstRing; ring < (&part + 1)->firstRing; ++ring) {
        for (std::uint32_t i = rings[ring]; i < rings[ring + 1]; ++i) outline.points.emplace_back(points[i]);
        outline.endRing();
    }
}

}  // namespace hw
