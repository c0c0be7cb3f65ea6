#include "city/roles.hpp"

#include <fmt/core.h>

#include "city/values.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "core/units.hpp"

namespace hw {

// clang-format off
enum class Roles::Role : std::uint8_t {
    Height, Base, Ground, RoofHeight,  // the lengths come first
    Id, Floors, Name, Address, Colour, RoofColour, RoofShape, Facade,
    BaseFloors, HouseNumber, Street, Material, Building, BuildingPart, ManMade, Location, Layer,
};
// clang-format on

namespace {

using Role = Roles::Role;

struct RoleNames {
    Role role;
    std::string_view name;    ///< in a scene file; empty if it cannot be set there
    std::string_view common;  ///< attribute names as plainName() gives them, the most telling first
};

constexpr std::array<RoleNames, 21> roleNames{{
    {Role::Id, "id", "buildingid bldgid bldid building id osmid osmwayid bin gmlid uuid identificatie toid"},
    {Role::Height, "height",
     "height buildingheight bldgheight bldheight measuredheight heightroof renderheight relhmax hgt hoehe hauteur "
     "altura hoogte estheight maxheight avgheight"},
    {Role::Base, "base", "minheight baseheight buildingminheight renderminheight heightmin base"},
    {Role::Ground, "ground", "ground groundelevation groundelev groundlevel groundz baseelevation baseelev abshmin"},
    {Role::RoofHeight, "roof_height", "roofheight roofheigh"},
    {Role::Floors, "floors",
     "floors numfloors buildinglevels levels storeys stories numstories numstory storeysaboveground floorcount"},
    {Role::Name, "name", "name buildingname bldgname namesprimary nameen addrhousename"},
    {Role::Address, "address", "address addrfull fulladdress streetaddress addr"},
    {Role::Colour, "colour", "buildingcolour buildingcolor facadecolour facadecolor wallcolour wallcolor colour color"},
    {Role::RoofColour, "roof_colour", "roofcolour roofcolor roofcolou"},
    {Role::RoofShape, "roof_shape", "roofshape buildingroofshape rooftype"},
    {Role::Facade, "facade", "facade"},
    {Role::BaseFloors, "", "buildingminlevel minlevel minfloor"},
    {Role::HouseNumber, "", "addrhousenumber housenumber"},
    {Role::Street, "", "addrstreet street streetname"},
    {Role::Material, "", "buildingmaterial facadematerial material"},
    {Role::Building, "", "building"},
    {Role::BuildingPart, "", "buildingpart"},
    {Role::ManMade, "", "manmade"},
    {Role::Location, "", "location"},
    {Role::Layer, "", "layer"},
}};

struct PlainName {
    std::string letters;
    std::optional<double> metresPerUnit;
};

/// The name in lower case without punctuation, and without an ending that gives a unit.
PlainName plainName(std::string_view name) {
    const auto isPunctuation = [](char c) { return std::string_view(" _-:.()[]").find(c) != std::string_view::npos; };
    PlainName plain{lowercase(name)};
    std::string& letters = plain.letters;
    while (!letters.empty() && isPunctuation(letters.back())) letters.pop_back();
    for (const std::string_view unit : {"m", "metres", "meters", "ft", "feet"}) {
        if (letters.size() <= unit.size() || !letters.ends_with(unit)) continue;
        if (unit == "m" && !isPunctuation(letters[letters.size() - 2])) continue;
        letters.resize(letters.size() - unit.size());
        plain.metresPerUnit = unit[0] == 'm' ? 1 : metresPerFoot;
        break;
    }
    std::erase_if(letters, isPunctuation);
    return plain;
}

std::uint16_t namedKey(const std::string& name, const RoleNames& role, const std::filesystem::path& file,
                       const PolygonLayer& layer, const std::vector<std::string>& keys) {
    for (const std::uint16_t key : layer.keys) {
        if (keys[key] == name) return key;
    }
    constexpr std::size_t mostListed = 100;
    std::vector<std::string> names;
    for (const std::uint16_t key : layer.keys) {
        if (lowercase(keys[key]) == lowercase(name)) return key;
        if (names.size() < mostListed) names.push_back(inQuotes(keys[key]));
    }
    throw InputError(
        file, "layer " + inQuotes(layer.name),
        fmt::format("there is no attribute {}. {}", inQuotes(name),
                    names.empty() ? fmt::format("It has none, so remove buildings.fields.{}.", role.name)
                                  : fmt::format("Set buildings.fields.{} to {}.", role.name, listOf(names, "or"))));
}

std::optional<double> numberIn(const Attribute& attribute, double scale, double least, double most) {
    std::optional<double> number = attribute.real * scale;
    if (attribute.kind == Attribute::Kind::Integer) number = static_cast<double>(attribute.integer) * scale;
    if (attribute.kind == Attribute::Kind::Text) number = parseLength(attribute.text, scale);
    return number && *number >= least && *number <= most ? number : std::nullopt;
}

template <class Value>
bool set(std::optional<Value>& trait, const std::optional<Value>& value) {
    if (value) trait = value;
    return value.has_value();
}

bool set(std::string_view& trait, std::string_view text) {
    if (!text.empty()) trait = text;
    return !text.empty();
}

}  // namespace

std::vector<std::string> buildingRoles() {
    std::vector<std::string> names;
    for (const RoleNames& role : roleNames) {
        if (!role.name.empty()) names.emplace_back(role.name);
    }
    return names;
}

Roles::Roles(const BuildingSource& source, const std::filesystem::path& file, const PolygonLayer& layer, const Crs& crs,
             const std::vector<std::string>& keys, Reporter& reporter)
    : uses_(keys.size()), zOffsetM_(source.zOffsetM), idIsNamed_(source.fields.contains("id")) {
    std::vector<PlainName> plain(keys.size());
    for (const std::uint16_t key : layer.keys) plain[key] = plainName(keys[key]);
    // New York City's footprints, known by this name, have heights in feet even when they come in lon/lat.
    const bool newYork = std::ranges::any_of(
        plain, [](const PlainName& name) { return name.letters == "heightroof" && !name.metresPerUnit; });
    const double likelyUnit = newYork ? metresPerFoot : layer.tagged ? 1 : crs.metresPerUnit();
    const auto add = [&](std::uint16_t key, Use use) {
        const std::optional<double> stated = source.metresPerZUnit ? source.metresPerZUnit : plain[key].metresPerUnit;
        if (use.role <= Role::RoofHeight) use.metresPerUnit = stated.value_or(likelyUnit);
        if (!stated && use.metresPerUnit != 1) {
            reporter.warn(
                fmt::format("{}: heights are taken to be in {}. Set buildings.z_unit to confirm or change that.",
                            printable(file.string()),
                            newYork ? "feet, as they are in New York City's data"
                                    : "the unit of its x and y, which is not the metre"));
        }
        uses_[key].push_back(use);
        marksParts_ = marksParts_ || use.role == Role::BuildingPart;
    };
    for (const RoleNames& role : roleNames) {
        if (const auto named = source.fields.find(std::string(role.name)); named != source.fields.end()) {
            if (role.role == Role::Id && lowercase(named->second) == lowercase(layer.idColumn)) continue;
            add(namedKey(named->second, role, file, layer, keys), {role.role});
            continue;
        }
        const bool osmId = layer.tagged && role.role == Role::Id;
        std::uint8_t rank = 0;
        for (const std::string_view name : split(osmId ? "osmid osmwayid" : role.common, ' ')) {
            for (const std::uint16_t key : layer.keys) {
                // "building" is a number in some files, and a kind of building in others.
                if (plain[key].letters == name) add(key, {role.role, rank, 1, name == "building"});
            }
            ++rank;
        }
    }
}

Traits Roles::read(std::string_view attributes) const {
    Traits traits;
    std::array<std::uint8_t, roleNames.size()> ranks{};
    ranks.fill(UINT8_MAX);
    for (Attribute attribute; attribute.unpack(attributes);) {
        if (attribute.kind != Attribute::Kind::Text) attribute.text = {};
        for (const Use& use : uses_[attribute.key]) {
            std::uint8_t& rank = ranks[static_cast<std::size_t>(use.role)];
            if (use.rank < rank && apply(use, attribute, traits)) rank = use.rank;
        }
    }
    return traits;
}

std::optional<Attribute> Roles::readId(std::string_view attributes) const {
    std::optional<Attribute> id;
    std::uint8_t rank = UINT8_MAX;
    for (Attribute attribute; attribute.unpack(attributes);) {
        for (const Use& use : uses_[attribute.key]) {
            if (use.role != Role::Id || use.rank >= rank || !isId(use, attribute)) continue;
            id = attribute;
            rank = use.rank;
        }
    }
    return id;
}

bool Roles::isId(const Use& use, const Attribute& attribute) {
    return attribute.kind != Attribute::Kind::Text || !use.numbersOnly;
}

bool Roles::apply(const Use& use, const Attribute& attribute, Traits& traits) const {
    // Numbers outside these ranges are marks for no data, such as 0 or -9999.
    const auto number = [&](double least, double most) { return numberIn(attribute, use.metresPerUnit, least, most); };
    // clang-format off
    switch (use.role) {
        case Role::Id: return isId(use, attribute) && set(traits.id, std::optional(attribute));
        case Role::Height: return set(traits.height, number(0.01, 2000));
        case Role::Base: return set(traits.base, number(0, 2000));
        case Role::RoofHeight: return set(traits.roofHeight, number(0.01, 600));
        case Role::Floors: return set(traits.floors, number(0.5, 250));
        case Role::BaseFloors: return set(traits.baseFloors, number(0, 250));
        case Role::Layer: return set(traits.layer, number(-10, 10));
        case Role::Colour: return set(traits.colour, parseColour(attribute.text));
        case Role::RoofColour: return set(traits.roofColour, parseColour(attribute.text));
        case Role::RoofShape: return set(traits.roofShape, parseRoofShape(attribute.text));
        case Role::Facade: return set(traits.facade, parseFacade(attribute.text));
        case Role::Name: return set(traits.name, attribute.text);
        case Role::Address: return set(traits.address, attribute.text);
        case Role::HouseNumber: return set(traits.houseNumber, attribute.text);
        case Role::Street: return set(traits.street, attribute.text);
        case Role::Material: return set(traits.material, attribute.text);
        case Role::Building: return set(traits.building, attribute.text);
        case Role::BuildingPart: return set(traits.buildingPart, attribute.text);
        case Role::ManMade: return set(traits.manMade, attribute.text);
        case Role::Location: return set(traits.location, attribute.text);
        case Role::Ground: break;
    }
    // clang-format on
    const std::optional<double> ground = number(-450, 9000);
    if (ground) traits.ground = *ground + zOffsetM_;
    return ground.has_value();
}

}  // namespace hw
