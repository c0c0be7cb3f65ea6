#pragma once

#include "cluster/wall_frame.hpp"
#include "state/layer_names.hpp"

namespace hw::test {

/// No field is at its default, and the lists are as long as the product makes them. Figures travel exactly.
inline WallFrame fullestFrame() {
    WallFrame frame{.number = 7,
                    .sceneVersion = 0xfedcba9876543210,
                    .layoutVersion = 3,
                    .placesVersion = 5,
                    .markupVersion = 6,
                    .scale = 0.25};
    frame.state = {.head = {{583'210.123456789, 4'507'654.3, 35.1}, 1.1, -0.2},
                   .room = {.head = glm::dvec3(0.1, 1.6, 0.3),
                            .eyeAxis = {0.6, 0, 0.8},
                            .wand = RoomState::Wand{{0.3, 1.2, -0.1}, {0, 0.6, -0.8}},
                            .testPattern = true,
                            .tags = TagSet().set(1).set(300).set(586)},
                   .floodTime = 1'351'555'200.5,
                   .waveClock = 12.75,
                   .quality = Quality::High,
                   .waves = false,
                   .hud = false,
                   .ramp = DepthRamp::Nhc,
                   .unit = LengthUnit::Feet,
                   .selectedBuilding = 70'000,
                   .caption = std::string(FrameState::longestCaption, 'c'),
                   .fade = 0.5F};
    for (int i = 0; i < 200; ++i)
        frame.state.figures.push_back({static_cast<Figure>(i % 3), {583'000.5 + i, 4'507'000.25 - i, i - 20.5}, 0});
    for (const NamedLayer& layer : namedLayers) frame.state.layers.*layer.member = !(Layers().*layer.member);
    frame.state.settings = {true, 1.5, 3, Quantity::Speed, 0.25, 0.1, -0.2, true, true};
    frame.comingTime = 1'351'558'800;
    for (std::size_t i = 0; i < WallFrame::mostAhead; ++i)
        frame.ahead.push_back({{{1.0 + i, 2, 3}, 0.4, 0.5}, 60.0 * i});
    frame.last = true;
    return frame;
}

}  // namespace hw::test
