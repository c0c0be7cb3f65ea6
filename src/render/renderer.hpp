#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "scene/scene.hpp"
#include "state/frame_state.hpp"

namespace hw {

namespace gpu {
class Device;
class Frame;
class Image;
}  // namespace gpu

struct MemoryBudget {
    std::size_t mainBytes = std::size_t{512} << 20;  ///< for tiles
    std::size_t gpuBytes = std::size_t{768} << 20;   ///< for tiles; the screen's own images come on top
};

enum class Loading : std::uint8_t {
    Background,  ///< draw at once with what there is, while workers make the rest
    Wait,        ///< first make every tile that the view needs
};

struct DrawReport {
    std::size_t missingTiles = 0;  ///< none once the picture is complete
    /// The moment that the water shows. While a step is still being read it is not the one asked for, and a clock
    /// beside the picture must show this one.
    double floodTime = 0;
    bool waterShown = false;  ///< false until any step has been read
    std::size_t triangles = 0;
    bool holdsComingTime = false;  ///< the water of the `comingTime` that was given could be shown at once
    std::size_t airUploadBytes = 0;
};

/// One of several pictures of the same instant.
struct Shot {
    View view;
    gpu::Image* target = nullptr;  ///< as for Renderer::draw()
    /// The picture's alpha is zero wherever the state's markup colours nothing, so that it can be laid over another.
    bool marksOnly = false;
};

/// What the GPU drew at a pixel's centre.
struct SurfacePoint {
    enum class Kind : std::uint8_t { Sky, Terrain, Water, Building, Other };

    glm::dvec3 position;  ///< NaN for the sky
    Kind kind = Kind::Sky;
};

/// The one drawing path, for windows, files and walls. Use it from one thread.
class Renderer {
public:
    Renderer(gpu::Device& device, std::shared_ptr<const Scene> scene, const MemoryBudget& budget = {});
    /// Waits for the device, and for the tiles that are being made.
    ~Renderer();

    /// Records the picture into `target`: a colour attachment of gpu::pictureFormat and the view's size.
    /// Throws InputError if the flood's files can no longer be read.
    DrawReport draw(gpu::Frame& frame, const FrameState& state, const View& view, gpu::Image& target, Loading loading);

    /// Records several pictures of one instant, such as a node's screens and eyes, which share their tiles and show the
    /// same steps. Call it once in a frame, with all of them: tiles that none of them needs are let go. The water of
    /// `comingTime` is made meanwhile, so that every node of a wall can move to it in the same frame.
    DrawReport draw(gpu::Frame& frame, const FrameState& state, std::span<const Shot> shots, Loading loading,
                    std::optional<double> comingTime = {});

    /// Starts with those of another's tiles that suit this scene too, so that a change of run leaves no gap.
    void inherit(const Renderer& other);

    /// Has workers make the tiles for a moment and a view that are about to be drawn, after those needed now.
    void prepare(const FrameState& state, const View& view);

    /// Draws the geometry alone, with every tile, and reads it back row by row from the top left.
    std::vector<SurfacePoint> readSurface(const FrameState& state, const View& view);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

/// Low on a software driver, medium on an integrated GPU, else high.
Quality defaultQuality(const gpu::Device& device);

}  // namespace hw
