#pragma once

#include "city/store.hpp"
#include "geo/attributes.hpp"

namespace hw {

/// What a feature's attributes say of it. Lengths are in metres, and text lives as long as the attributes do.
struct Traits {
    std::optional<Attribute> id;
    std::optional<double> height, base, roofHeight;  ///< above the ground
    std::optional<double> ground;
    std::optional<double> floors, baseFloors;
    std::optional<Rgba> colour, roofColour;
    std::optional<RoofShape> roofShape;
    std::optional<Facade> facade;
    std::string_view name, address, houseNumber, street, material;

    // OpenStreetMap's tags.
    std::string_view building, buildingPart, manMade, location;
    std::optional<double> layer;

    bool isOutline() const { return !building.empty() && building != "no"; }
    bool isPart() const { return !buildingPart.empty() && buildingPart != "no"; }
    /// A bridge or a pier.
    bool isDeck() const { return !isOutline() && !isPart() && (manMade == "bridge" || manMade == "pier"); }
};

}  // namespace hw
