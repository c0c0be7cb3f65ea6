#pragma once

#include "city/read_buildings.hpp"
#include "city/traits.hpp"
#include "geo/vector_file.hpp"

namespace hw {

/// Which attributes of one layer play which role.
class Roles {
public:
    enum class Role : std::uint8_t;

    /// `crs` is the layer's. Throws InputError if the source names an attribute that the layer lacks.
    Roles(const BuildingSource& source, const std::filesystem::path& file, const PolygonLayer& layer, const Crs& crs,
          const std::vector<std::string>& keys, Reporter& reporter);

    Traits read(std::string_view attributes) const;
    /// The id alone, which is quicker.
    std::optional<Attribute> readId(std::string_view attributes) const;
    /// Whether the user named the id's attribute, so that it can be trusted.
    bool idIsNamed() const { return idIsNamed_; }
    /// Whether any feature may be marked as a building:part.
    bool marksParts() const { return marksParts_; }

private:
    struct Use {
        Role role{};
        std::uint8_t rank = 0;  ///< among the attributes that can play the role; the lowest with a value wins
        double metresPerUnit = 1;
        bool numbersOnly = false;
    };

    bool apply(const Use& use, const Attribute& attribute, Traits& traits) const;
    static bool isId(const Use& use, const Attribute& attribute);

    std::vector<std::vector<Use>> uses_;  ///< by key
    double zOffsetM_ = 0;
    bool idIsNamed_ = false;
    bool marksParts_ = false;
};

}  // namespace hw
