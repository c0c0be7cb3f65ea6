#include "city/look.hpp"

#include "city/values.hpp"

namespace hw {
namespace {

using Palette = std::span<const std::uint32_t>;

constexpr auto brick = std::to_array<std::uint32_t>({0x9a6553, 0x8d5a4b, 0xa6735c, 0x93685a, 0x86594d, 0xab7f68});
constexpr auto brownstone = std::to_array<std::uint32_t>({0x806657, 0x8b7060, 0x766052, 0x957c69});
constexpr auto buffBrick = std::to_array<std::uint32_t>({0xc0a888, 0xb59c7e, 0xc9b699, 0xb8a58e, 0xad9377});
constexpr auto limestone = std::to_array<std::uint32_t>({0xd2c9b6, 0xc8c0ae, 0xdad4c5, 0xbfb6a4, 0xcfc8bc});
constexpr auto concrete = std::to_array<std::uint32_t>({0xb4b2ac, 0xa3a39f, 0xc4c3bd, 0x939492, 0xb9b3a8});
constexpr auto glass = std::to_array<std::uint32_t>({0x7893a5, 0x688294, 0x88a1ae, 0x70898d, 0x566875, 0x93a6b3});
constexpr auto paint = std::to_array<std::uint32_t>({0xdedacf, 0xd8cdb2, 0xb9c0c0, 0xc5c6b2, 0xcdb9a2, 0xe0d9c4});
constexpr auto cladding = std::to_array<std::uint32_t>({0xb3b6b5, 0x9ba4a8, 0xc2bdae, 0x8f9794, 0xa39a8c});
/// Tar, gravel and pale coatings.
constexpr auto flatRoofs = std::to_array<std::uint32_t>(
    {0x5f5e5d, 0x6e6c69, 0x7d7a76, 0x8e8981, 0x9a948a, 0x8b8c8c, 0xa7a59f, 0xb4b4b1, 0xbfbebb, 0x9e9f9f});
constexpr auto pitchedRoofs = std::to_array<std::uint32_t>({0x5d6166, 0x6c6a68, 0x8f5b48, 0x77594b, 0x7b7f82});

/// A repeatable run of random numbers (SplitMix64).
class Dice {
public:
    explicit Dice(std::uint64_t seed) : state_(seed) {}

    /// From 0 up to 1.
    double roll() {
        std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return static_cast<double>(static_cast<std::int64_t>((bits ^ (bits >> 31)) >> 11)) * 0x1p-53;
    }
    Rgba pick(Palette palette) {
        const Rgba colour = hexColour(palette[static_cast<std::size_t>(roll() * static_cast<double>(palette.size()))]);
        return fromChannels(channels(colour) * static_cast<float>(0.95 + 0.1 * roll()));
    }

private:
    std::uint64_t state_;
};

bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
    return !word.empty() && std::ranges::find(words, word) != words.end();
}

Facade chooseFacade(const Traits& traits, double heightM, double areaM2, double roll) {
    if (traits.isDeck() || isOneOf(traits.building, {"roof", "bridge", "storage_tank", "silo"})) return Facade::Plain;
    if (isOneOf(traits.material, {"glass", "mirror"})) return Facade::Glass;
    if (isOneOf(traits.building, {"warehouse", "industrial", "hangar", "barn"}) && heightM < 18) return Facade::Shed;
    if (heightM < 2.8 || areaM2 < 12) return Facade::Plain;
    if (heightM < 9.5 && areaM2 < 220) return Facade::House;
    if (heightM < 12 && areaM2 > 600) return roll < 0.75 ? Facade::Shed : Facade::Masonry;
    if (isOneOf(traits.material, {"brick", "stone", "limestone", "sandstone"})) return Facade::Masonry;
    const double modern = std::clamp((heightM - 15) / 220, 0.0, 0.6) + (areaM2 > 1500 ? 0.1 : 0);
    if ((roll < modern * 0.6 && heightM > 30) || heightM > 480) return Facade::Glass;
    return roll < modern ? Facade::Ribbon : Facade::Masonry;
}

Palette choosePalette(const Traits& traits, Facade facade, double heightM, double roll) {
    if (facade == Facade::Glass) return glass;
    if (traits.material == "brick") return roll < 0.75 ? Palette(brick) : buffBrick;
    if (isOneOf(traits.material, {"stone", "limestone", "sandstone", "marble"})) return limestone;
    if (facade == Facade::Plain || traits.material == "concrete") return concrete;
    if (facade == Facade::Ribbon) return roll < 0.6 ? Palette(concrete) : limestone;
    if (facade == Facade::Shed) return roll < 0.7 ? Palette(cladding) : brick;
    if (facade == Facade::House) return roll < 0.6 ? Palette(paint) : brick;
    // Brick gives way to stone as buildings grow.
    const double tall = std::clamp((heightM - 20) / 80, 0.0, 1.0);
    if (roll < glm::mix(0.40, 0.08, tall)) return brick;
    if (roll < glm::mix(0.54, 0.14, tall)) return brownstone;
    if (roll < glm::mix(0.76, 0.42, tall)) return buffBrick;
    return roll < glm::mix(0.93, 0.86, tall) ? Palette(limestone) : concrete;
}

double usualStoreyM(Facade facade) {
    if (facade == Facade::House) return 2.9;
    if (facade == Facade::Shed) return 5;
    return facade == Facade::Masonry ? 3.3 : 3.8;
}

}  // namespace

Look chooseLook(const Traits& traits, double heightM, double areaM2, std::uint64_t idHash) {
    Dice dice(idHash);
    Look look;
    look.seed = static_cast<std::uint8_t>(dice.roll() * 256);
    look.facade = traits.facade.value_or(chooseFacade(traits, heightM, areaM2, dice.roll()));
    const Palette palette = choosePalette(traits, look.facade, heightM, dice.roll());
    look.wall = traits.colour.value_or(dice.pick(palette));
    look.flatRoof = traits.roofColour.value_or(dice.pick(flatRoofs));
    look.pitchedRoof = traits.roofColour.value_or(dice.pick(pitchedRoofs));
    look.storeyM = usualStoreyM(look.facade);
    return look;
}

Rgba distantTone(const StoredPart& part, double heightM, double areaM2) {
    // From a slant, neighbours hide all but the top of a wall, and about half of what shows is in shade.
    const double showing = std::min(heightM, 25.0);
    const auto walls = static_cast<float>(showing / (showing + 0.6 * std::sqrt(areaM2)));
    return fromChannels(glm::mix(channels(part.roof) * 0.92F, channels(part.wall) * 0.7F, walls));
}

}  // namespace hw
