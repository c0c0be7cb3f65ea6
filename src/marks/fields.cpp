#include "marks/fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "city/store.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "geo/attributes.hpp"
#include "marks/transfer.hpp"
#include "scene/places.hpp"
#include "state/captions.hpp"

namespace hw {
namespace {

using Kind = Field::Kind;

/// The keys that are numbers for most of an even sample of the buildings that have them.
std::vector<std::size_t> numericKeys(const Buildings& buildings) {
    constexpr std::size_t sampled = 2000;
    constexpr std::size_t mostKeys = 40;
    const Buildings::Store& store = Buildings::Store::of(buildings);
    std::map<std::size_t, int> lead;
    for (std::size_t i = 0; i < buildings.count(); i += buildings.count() / sampled + 1) {
        std::string_view text = store.textOf(store.buildings[i]);
        for (Attribute attribute; attribute.unpack(text);) {
            const bool isNumber = attribute.kind != Attribute::Kind::Text || parseNumber(attribute.text);
            if (attribute.key < store.keys.size()) lead[attribute.key] += isNumber ? 1 : -1;
        }
    }
    std::vector<std::size_t> keys;
    for (const auto& [key, count] : lead) {
        if (count > 0 && keys.size() < mostKeys) keys.push_back(key);
    }
    return keys;
}

std::vector<Field> ownFieldsOf(const Scene& scene) {
    const Transfer depths{glm::dvec2(0, usualDepthM(scene.bounds)), palettes()[1].stops};
    const Transfer others{std::nullopt, palettes()[2].stops};
    std::vector<Field> fields{{"depth", "Depth", "m", Kind::Depth, Surface::Water, depths},
                              {"peak_depth", "Greatest depth", "m", Kind::PeakDepth, Surface::Water, depths},
                              {"level", "Water level", "m", Kind::Level, Surface::Water, others}};
    if (scene.flood->info().hasVelocity) fields.push_back({"speed", "Speed", "m/s", Kind::Speed, Surface::Water});
    fields.push_back({"ground", "Ground level", "m", Kind::Ground, Surface::Plane, others});
    if (!scene.buildings) return fields;
    fields.push_back({"flooded_share",
                      "Flood height against floor count",
                      "% of floors",
                      Kind::FloodedShare,
                      Surface::Buildings,
                      {glm::dvec2(0, 50)}});
    fields.push_back({"building_height", "Building height", "m", Kind::Height, Surface::Buildings, others});
    for (const std::size_t key : numericKeys(*scene.buildings)) {
        const std::string name = printable(Buildings::Store::of(*scene.buildings).keys[key]);
        fields.push_back({name, "Buildings: " + name, "", Kind::Attribute, Surface::Buildings, others, key});
    }
    return fields;
}

}  // namespace

std::vector<Field> fieldsOf(const Scene& scene) {
    const std::vector<Field> own = ownFieldsOf(scene);
    std::vector<Field> fields;
    for (std::size_t index = 0; index < scene.sources.overlays.size(); ++index) {
        const OverlaySource& overlay = scene.sources.overlays[index];
        Field field{.kind = Kind::Files, .index = index};
        try {
            if (overlay.files.empty()) field = findField(own, overlay.field);
        } catch (const InputError& error) {
            scene.reporter->warn(fmt::format("The overlay {} is left out: {}", inQuotes(overlay.name), error.what()));
            continue;
        }
        field.name = field.title = overlay.name;
        field.on = overlay.on;
        if (overlay.transfer.range) field.transfer.range = overlay.transfer.range;
        if (!overlay.transfer.stops.empty()) field.transfer.stops = overlay.transfer.stops;
        fields.push_back(std::move(field));
    }
    fields.insert(fields.end(), own.begin(), own.end());
    PlaceNames names;
    for (Field& field : fields) {
        field.name = names.claim(field.name);
        if (field.transfer.stops.empty()) field.transfer.stops = warmStops();
    }
    return fields;
}

const Field& findField(std::span<const Field> fields, std::string_view name) {
    std::vector<std::string> names;
    for (const Field& field : fields) {
        if (lowercase(field.name) == lowercase(trimmed(name))) return field;
        names.push_back(inQuotes(field.name));
    }
    throw InputError(fmt::format("there is no field {}. The fields are {}.", inQuotes(name), listOf(names, "and")));
}

}  // namespace hw
