#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "state/frame_state.hpp"

namespace hw {

/// All that a node is told about one frame. It depends on no earlier one.
struct WallFrame {
    /// A view that is about to be drawn, whose tiles are worth making now.
    struct Ahead {
        Pose head;
        double floodTime = 0;

        bool operator==(const Ahead&) const = default;
    };
    static constexpr std::size_t mostAhead = 6;

    std::uint64_t number = 0;  ///< given by the master's link
    /// These name what SceneServer offers. The scene's is zero while the master is still opening it.
    std::uint64_t sceneVersion = 0;
    std::uint64_t layoutVersion = 0;
    std::uint64_t placesVersion = 0;  ///< of `state.places`, which does not travel with it; zero for the scene's own
    std::uint64_t markupVersion = 0;  ///< likewise of `state.markup` and its section; zero for none
    double scale = 1;                 ///< of every window's and screen's pixels
    FrameState state;
    /// The flood time that the walls will move to, once every node holds its water.
    std::optional<double> comingTime;
    std::vector<Ahead> ahead;
    /// The master is about to end. A node that captures draws this frame with every tile, however long that takes.
    bool last = false;

    bool operator==(const WallFrame&) const = default;
};

/// A node's answer to a frame.
struct NodeReport {
    /// False if it shows a message in place of the frame, as while it fetches the scene.
    bool drawn = false;
    float drawMs = 0;
    std::uint32_t missingTiles = 0;
    bool showsFloodTime = false;     ///< its water is that of the frame's instant
    std::optional<double> heldTime;  ///< the frame's comingTime, if it holds that water
    /// The node's default, by its weakest GPU. Walls are drawn at one quality, or their seams would show.
    Quality suitedQuality = Quality::Low;
    std::string activity;  ///< if not drawn, such as "Fetching the buildings, 40%"

    bool operator==(const NodeReport&) const = default;
};

}  // namespace hw
