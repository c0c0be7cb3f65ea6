#include "ui/pane_painter.hpp"

#include <algorithm>

#include "city/store.hpp"
#include "gpu/canvas.hpp"
#include "gpu/frame.hpp"
#include "marks/layer_drawings.hpp"
#include "render/renderer.hpp"
#include "ui/hud.hpp"
#include "ui/markup_pen.hpp"
#include "ui/overlay.hpp"

namespace hw {
namespace {

/// The most pixels of one order's scene, and of its marks.
constexpr double scenePixels = 7e5;
constexpr double softwareScenePixels = 3e5;
constexpr double markPixels = 1.6e6;
constexpr double longestSide = 2000;
constexpr float pixelsPerPoint = 1.5F;
/// Marks are lettered this much larger than the window's panels, for a tablet at arm's length.
constexpr double lettering = 1.15;

/// With that many pixels for each of its own, or as many as there is room for. Few sizes are used, so that the
/// renderer can keep its images and tiles.
View resized(View view, double factor, double mostPixels) {
    constexpr double multiple = 16;
    const glm::dvec2 size(view.size);
    factor = std::min({factor, std::sqrt(mostPixels / size.x / size.y), longestSide / std::max(size.x, size.y)});
    view.size = glm::ceil(size * factor / multiple) * multiple;
    view.pixelAngle = std::exp2(std::round(2 * std::log2(view.pixelAngle / factor)) / 2);
    return view;
}

/// The part of the view that shows those of its pixels.
View cropped(View view, const Box2& pixels) {
    const glm::dvec2 each = view.window.size() / glm::dvec2(view.size);
    const glm::dvec2 corner(view.window.min.x + pixels.min.x * each.x, view.window.max.y - pixels.max.y * each.y);
    view.window = {corner, corner + pixels.size() * each};
    view.size = pixels.size();
    return view;
}

Box2 wholePixelsOf(const Box2& box, const View& view) {
    return Box2{glm::floor(box.min), glm::ceil(box.max)}.intersection({{0, 0}, view.size});
}

/// The boxes, in pixels, of the buildings that are coloured or removed.
std::vector<Box2> changesIn(const View& view, const Scene& scene, const Drawing& drawing) {
    const Box2 all{{0, 0}, view.size};
    std::vector<std::uint32_t> buildings = drawing.removedBuildings;
    for (const auto& coloured : drawing.colouredBuildings) buildings.push_back(coloured.first);
    std::vector<Box2> boxes;
    for (const std::uint32_t building : buildings) {
        const Buildings::Store& store = Buildings::Store::of(*scene.buildings);
        const Box3 bounds = store.inScene(store.buildings[building].bounds());
        if (!view.maySee(bounds)) continue;
        Box2& box = boxes.emplace_back();
        for (int corner = 0; corner < 8; ++corner) {
            const auto pixel =
                view.pixelOf(glm::mix(bounds.min, bounds.max, glm::dvec3(corner & 1, corner >> 1 & 1, corner >> 2)));
            box.add(pixel ? Box2{*pixel, *pixel} : all);
        }
    }
    return boxes;
}

constexpr double featherPixels = 10;

/// Makes the picture opaque over the boxes, and a little way round them, and premultiplies it.
void reveal(Picture& picture, std::span<const Box2> boxes, const View& view) {
    for (const Box2& box : boxes) {
        const Box2 reach = wholePixelsOf(box.grown(featherPixels), view);
        for (int y = static_cast<int>(reach.min.y); y < reach.max.y; ++y) {
            for (int x = static_cast<int>(reach.min.x); x < reach.max.x; ++x) {
                std::uint8_t& alpha = picture.pixels[y * picture.width + x].a;
                if (alpha < 255) alpha = std::max<double>(alpha, 255 * (1 - box.distanceTo({x, y}) / featherPixels));
            }
        }
    }
    for (Rgba& pixel : picture.pixels) {
        for (std::uint8_t* channel : {&pixel.r, &pixel.g, &pixel.b}) *channel = *channel * pixel.a / 255;
    }
}

class VulkanPanePainter final : public PanePainter {
public:
    Result paint(const Order& order) override {
        Result result;
        if (!order.whole && *order.state.markup == Markup()) return result;
        turnTo(order.scene);
        if (!overlay_) {
            overlay_ = std::make_unique<Overlay>(canvas_->device());
            overlay_->fonts().setPixelsPerPoint(pixelsPerPoint);
        }
        if (order.panes.empty()) return result;
        const Moment moment{*scene_, order.state, lettering * order.panes[0].pixelAngle};
        const Drawing drawing = order.whole ? annotationsOf(moment) : drawingOf(moment);
        for (const View& pane : order.panes) {
            if (order.whole || order.state.markup->paint || drawing.changesBuildings())
                addScene(order, pane, drawing, result);
            addMarks(order, pane, drawing, result);
        }
        return result;
    }

    std::vector<glm::dvec3> water(const std::shared_ptr<const Scene>& scene, double time, const View& view) override {
        turnTo(scene);
        FrameState state{.head = {view.eye}, .floodTime = time, .waves = false};
        state.layers.buildings = state.layers.imagery = state.layers.objects = false;
        const std::vector<SurfacePoint> surface = renderer().readSurface(state, view);
        std::vector<glm::dvec3> points(surface.size());
        std::ranges::transform(surface, points.begin(), [](const SurfacePoint& point) {
            return point.kind == SurfacePoint::Kind::Water ? point.position : glm::dvec3(NAN);
        });
        return points;
    }

private:
    void turnTo(const std::shared_ptr<const Scene>& scene) {
        if (!canvas_) canvas_ = std::make_unique<gpu::Canvas>(glm::ivec2(1));
        if (std::exchange(scene_, scene) != scene) renderer_.reset();
    }

    Renderer& renderer() {
        if (!renderer_)
            renderer_ = std::make_unique<Renderer>(canvas_->device(), scene_, MemoryBudget{256 << 20, 384 << 20});
        return *renderer_;
    }

    void addScene(const Order& order, View pane, const Drawing& drawing, Result& result) {
        const auto sceneView = [&] { return inScene(pane, order.room, order.state.head); };
        if (!order.whole && !order.state.markup->paint) {
            Box2 all;
            for (const Box2& box : changesIn(sceneView(), *scene_, drawing)) all.add(box.grown(2 * featherPixels));
            const Box2 part = wholePixelsOf(all, pane);
            if (!(std::min(part.size().x, part.size().y) >= 1)) return;
            pane = cropped(pane, part);
        }
        const Quality suited = defaultQuality(canvas_->device());
        pane = resized(
            pane, pixelsPerPoint,
            (suited == Quality::Low ? softwareScenePixels : scenePixels) / static_cast<double>(order.panes.size()));
        FrameState state = order.state;
        state.quality = std::min(state.quality, suited);
        Renderer& drawer = renderer();
        canvas_->resize(pane.size);
        bool current = false;
        canvas_->draw([&](gpu::Frame& frame, gpu::Image& target) {
            const Shot shot{sceneView(), &target, !order.whole};
            const DrawReport report = drawer.draw(frame, state, {&shot, 1}, Loading::Background);
            // Water of another time, or none where there is some, must not be laid over the walls' own.
            current = !state.layers.water || (report.waterShown && std::abs(report.floodTime - state.floodTime) <=
                                                                       stepLength(state.floodTime));
            result.complete = result.complete && report.missingTiles == 0 &&
                              (!state.layers.water || report.floodTime == state.floodTime);
        });
        if (!current) return;
        Picture picture = canvas_->read();
        if (!order.whole) reveal(picture, changesIn(sceneView(), *scene_, drawing), pane);
        result.panes.push_back({pane, std::move(picture), order.whole});
    }

    double stepLength(double time) const {
        const std::vector<double>& times = scene_->flood->info().times;
        const StepPair steps = scene_->flood->stepsAt(time);
        return times[steps.after] - times[steps.before];
    }

    void addMarks(const Order& order, View pane, const Drawing& drawing, Result& result) {
        pane = resized(pane, pixelsPerPoint / lettering, 4 * markPixels);
        const View view = inScene(pane, order.room, order.state.head);
        const Pen pen = overlay_->begin(pane.size);
        if (order.whole && order.state.layers.places) drawPlaceLabels(pen, *scene_, order.state, view, {});
        drawMarks(pen, drawing, view);
        Box2 drawn;
        ImDrawList& list = overlay_->list();
        for (const ImDrawVert& vertex : list.VtxBuffer) drawn.add(fromImGui(vertex.pos) * double{pixelsPerPoint});
        const Box2 part = wholePixelsOf(drawn.grown(3), pane);
        if (!(std::min(part.size().x, part.size().y) >= 1)) return;
        for (ImDrawVert& vertex : list.VtxBuffer)
            vertex.pos = toImGui(fromImGui(vertex.pos) - part.min / double{pixelsPerPoint});
        canvas_->resize(part.size());
        canvas_->draw([&](gpu::Frame& frame, gpu::Image& target) {
            target.use(frame.commands(), gpu::Use::CopyTo);
            frame.commands().clearColorImage(target.get(), target.layout(), {},
                                             vk::ImageSubresourceRange{vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1});
            overlay_->draw(frame, target);
        });
        result.panes.push_back({cropped(pane, part), canvas_->read()});
    }

    std::unique_ptr<gpu::Canvas> canvas_;
    std::unique_ptr<Overlay> overlay_;
    std::shared_ptr<const Scene> scene_;
    std::unique_ptr<Renderer> renderer_;
};

}  // namespace

std::unique_ptr<PanePainter> makePanePainter() {
    return std::make_unique<VulkanPanePainter>();
}

}  // namespace hw
