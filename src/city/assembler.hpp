#pragma once

#include "city/grouping.hpp"

namespace hw {

inline constexpr double floorHeightM = 3;
inline constexpr double defaultHeightM = 9;

/// Turns groups of features into stored buildings.
class Assembler {
public:
    /// Of features.
    struct Counts {
        std::size_t all = 0;
        std::size_t heightFromFloors = 0;
        std::size_t defaultHeight = 0;
    };
    struct Result {
        StoreArrays arrays;
        Counts counts;
    };

    Assembler(const Features& features, const BuildingSite& site, glm::dvec2 origin)
        : features_(features), site_(site), origin_(origin) {}

    /// Adds nothing if the building has no area.
    void add(std::span<const Grouping::Member> members);
    Result take() { return std::move(result_); }

private:
    struct Piece {
        Polygon outline;
        std::size_t member = 0;
        double area = 0;
        double lowest = 0;  ///< of its ground, and the terrain under its walls
        double ground = 0;
        StoredPart part;
    };

    std::span<Piece> pieces() { return {pieces_.data(), pieceCount_}; }
    void addPieces(std::size_t member, std::uint32_t row);
    void resolveOutline();
    void standOnTerrain();
    void completeHeights(Traits& traits);
    void shape(Piece& piece) const;
    void dress(StoredBuilding& building, std::uint64_t idHash);
    void storeParts(StoredBuilding& building);
    void storeText(const Attribute& id, std::uint32_t row);

    const Features& features_;
    const BuildingSite& site_;
    glm::dvec2 origin_;
    Result result_;

    // The building in hand. Pieces past `pieceCount_` are kept for their memory.
    glm::dvec2 centre_;
    std::vector<Traits> traits_;
    std::vector<Piece> pieces_;
    std::size_t pieceCount_ = 0;
};

}  // namespace hw
