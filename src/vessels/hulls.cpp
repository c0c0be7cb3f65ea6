#include "vessels/hulls.hpp"

#include <algorithm>

#include "city/sculptor.hpp"

namespace hw {
namespace {

constexpr Rgba paint = hexColour(0xf1f0ea), glass = hexColour(0x1c2a36), bottom = hexColour(0x7c2a22);

/// How a kind of vessel is laid out. Places are shares of its length, forward from the middle.
struct Build {
    Rgba hull, deck;
    float houseBack, houseFront;
    float storeysPerRootM;
};

struct Proportions {
    explicit Proportions(const Vessel& vessel) : size(vessel.drawnHull()) {
        constexpr std::array builds{Build{paint, hexColour(0xb89a6c), -0.2F, 0.14F, 0.3F},
                                    Build{hexColour(0xb8281e), hexColour(0x3c4a44), -0.05F, 0.25F, 0.42F},
                                    Build{hexColour(0xe87a1c), hexColour(0x8a9296), -0.38F, 0.3F, 0.33F},
                                    Build{hexColour(0x1c3f6e), hexColour(0x6c4438), -0.43F, -0.31F, 0.42F},
                                    Build{hexColour(0x24272b), hexColour(0x3f7052), -0.43F, -0.31F, 0.36F}};
        build = builds.at(static_cast<std::size_t>(vessel.kind));
        freeboard = 0.25F * std::pow(size.length, 0.62F);
        storeyM = std::min(2.6F, 0.14F * size.length);
        storeys = std::max(1, static_cast<int>(std::lround(build.storeysPerRootM * std::sqrt(size.length))));
    }

    Vessel::Hull size;
    Build build{};
    float freeboard, storeyM;
    int storeys;
};

/// The outline at one height, anticlockwise. `fullness` is its share of the deck's breadth.
Sculptor::Ring waterplane(const Vessel::Hull& size, float z, float fullness) {
    constexpr std::array<std::array<float, 2>, 7> side{
        {{-0.5F, 0.72F}, {-0.44F, 0.94F}, {-0.3F, 1}, {0.2F, 1}, {0.34F, 0.8F}, {0.44F, 0.42F}, {0.5F, 0.02F}}};
    Sculptor::Ring ring(2 * side.size());
    for (std::size_t i = 0; i < side.size(); ++i) {
        ring[i] = {side.at(i)[1] * fullness * size.beam / 2, side.at(i)[0] * size.length * (0.6F + 0.4F * fullness), z};
        ring[ring.size() - 1 - i] = ring[i] * glm::vec3(-1, 1, 1);
    }
    return ring;
}

void addHouse(Sculptor& model, const Proportions& ship) {
    const float length = ship.size.length, front = ship.build.houseFront * length;
    float back = ship.build.houseBack * length, z = ship.freeboard, half = 0.36F * ship.size.beam;
    for (int storey = 0; storey < ship.storeys; ++storey) {
        const float sill = z + 0.45F * ship.storeyM, lintel = z + 0.8F * ship.storeyM, top = z + ship.storeyM;
        model.loft({{z, half, back, front}, {sill, half, back, front}}, 0.2F, paint);
        model.loft(
            {{sill, 0.97F * half, back + 0.1F, front - 0.05F}, {lintel, 0.97F * half, back + 0.1F, front - 0.05F}},
            0.2F, glass);
        model.loft({{lintel, 1.04F * half, back, front}, {top, 1.04F * half, back, front}}, 0.2F, paint);
        z = top;
        if (storey + 1 < ship.storeys) back += 0.45F * (front - back) / static_cast<float>(ship.storeys);
    }
    const float middle = std::lerp(back, front, 0.3F), stack = std::min(0.3F * half, 0.2F * (front - back));
    model.loft({{z, stack, middle - stack, middle + stack},
                {z + 0.9F * ship.storeyM, 0.8F * stack, middle - stack, middle + 0.6F * stack}},
               0.5F, ship.build.hull);
}

void addCargo(Sculptor& model, const Proportions& ship) {
    constexpr std::array boxes{hexColour(0xa8432f), hexColour(0x2f6aa0), hexColour(0xd0a23a), hexColour(0x4f8a5c),
                               hexColour(0xb9bcc0)};
    const int bays = std::clamp(static_cast<int>(0.55F * ship.size.length / 12), 2, 20);
    const float pitch = 0.55F * ship.size.length / static_cast<float>(bays), width = 0.28F * ship.size.beam;
    for (int bay = 0; bay < bays; ++bay) {
        for (int row = 0; row < 3; ++row) {
            const glm::vec3 low((static_cast<float>(row) - 1.5F) * width,
                                -0.28F * ship.size.length + static_cast<float>(bay) * pitch, ship.freeboard);
            const float height = ship.storeyM * static_cast<float>(std::max(1, ship.storeys / 2 - (bay + 2 * row) % 2));
            model.box(low, low + glm::vec3(0.96F * width, 0.94F * pitch, height),
                      boxes.at((3 * bay + 2 * row) % boxes.size()));
        }
    }
}

}  // namespace

Model modelOf(const Vessel& vessel) {
    const Proportions ship(vessel);
    const Vessel::Hull& size = ship.size;
    const float keel = size.draught > 0 ? size.draught : 0.2F * size.beam, boot = 0.15F * ship.freeboard;
    Sculptor model;
    model.skin({waterplane(size, -keel, 0.75F), waterplane(size, boot, 0.92F)}, bottom);
    model.skin({waterplane(size, boot, 0.92F), waterplane(size, 0.97F * ship.freeboard, 1)}, ship.build.hull);
    model.skin({waterplane(size, 0.97F * ship.freeboard, 0.94F), waterplane(size, ship.freeboard, 0.94F)},
               ship.build.deck);
    addHouse(model, ship);
    if (vessel.kind == Vessel::Kind::Cargo) addCargo(model, ship);
    if (vessel.kind == Vessel::Kind::Tanker) {
        model.box({-0.04F * size.beam, -0.3F * size.length, ship.freeboard},
                  {0.04F * size.beam, 0.36F * size.length, ship.freeboard + 0.4F * ship.storeyM}, paint);
    }
    return model.finish();
}

glm::dvec3 bridgeOf(const Vessel& vessel) {
    const Proportions ship(vessel);
    return {0, ship.build.houseFront * ship.size.length + 0.2,
            ship.freeboard + ship.storeyM * (static_cast<float>(ship.storeys) - 0.35F)};
}

}  // namespace hw
