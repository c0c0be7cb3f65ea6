#include "wall/screen_painter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "core/error.hpp"
#include "core/text.hpp"
#include "marks/layer_drawings.hpp"
#include "ui/hud_painter.hpp"
#include "wall/composer.hpp"
#include "wall/pattern_pass.hpp"
#include "wall/room_labels.hpp"
#include "wall/signs.hpp"

namespace hw {
namespace {

constexpr double beamLengthM = 100;

/// The eye whose picture is at that index of ScreenPictures::eyes.
Eye eyeAt(const ScreenPlan& plan, std::size_t index) {
    if (plan.stereo == Layout::Stereo::None) return Eye::Middle;
    return (index == 0) != plan.swapEyes ? Eye::Left : Eye::Right;
}

Signs::Sheet sheetOf(gpu::Frame& frame, gpu::Image& image) {
    return {frame, image, image.size()};
}

void requireFit(const gpu::Device& device, const ScreenPlan& plan) {
    const auto limit = static_cast<int>(device.limits().maxImageDimension2D);
    const auto& mask = plan.screen.blend;
    if (std::max({plan.size.x, plan.size.y, mask ? mask->picture.width : 0, mask ? mask->picture.height : 0}) <= limit)
        return;
    throw InputError(
        fmt::format("The screen {} or its mask has more than {} pixels along a side, which is the most for {}. "
                    "Divide it with a \"grid\".",
                    inQuotes(plan.screen.name), limit, device.adapter().name));
}

}  // namespace

struct ScreenPainter::Parts {
    /// One eye's picture of one screen.
    struct Exposure {
        const ScreenPlan& plan;
        Eye eye;
        Shot shot;
    };

    std::vector<View> viewsOf(const FrameState& state, Eye eye) const {
        std::vector<View> views = screenViews(own, state.head, scale, state.room, eye);
        for (std::size_t i = 0; i < views.size(); ++i) views[i].pixelAngle = plans[i].pixelAngle;
        return views;
    }

    /// From the layout's own head, so that words stay put while a tracked one moves.
    View steadyView(std::size_t screen) const { return screenViews(own, {}, scale)[screen]; }

    std::vector<Exposure> exposuresOf(const FrameState& state) {
        std::array<std::vector<View>, 3> views;
        std::vector<Exposure> exposures;
        for (std::size_t screen = 0; screen < plans.size(); ++screen) {
            for (std::size_t index = 0; index < pictures[screen].eyes.size(); ++index) {
                const Eye eye = eyeAt(plans[screen], index);
                std::vector<View>& seen = views.at(static_cast<std::size_t>(eye));
                if (seen.empty()) seen = viewsOf(state, eye);
                exposures.push_back({plans[screen], eye, {seen[screen], &pictures[screen].eyes[index]}});
            }
        }
        return exposures;
    }

    void drawBeam(gpu::Frame& frame, const FrameState& state, const std::vector<Exposure>& exposures) {
        if (!state.room.wand) return;
        const RoomState::Wand& wand = *state.room.wand;
        const glm::dvec3 from = sceneFromRoom(own, state.head, wand.position);
        const glm::dvec3 to = sceneFromRoom(own, state.head, wand.position + wand.direction * beamLengthM);
        for (const Exposure& each : exposures)
            signs.drawBeam(sheetOf(frame, *each.shot.target), each.shot.view, from, to);
    }

    /// With no seams and no stereo, places are named as in a window.
    bool isOneView() const { return room.screens().size() == 1 && pictures[0].eyes.size() == 1; }

    void drawLabels(gpu::Frame& frame, FrameState state, const DrawReport& drawn, std::span<const Shot> shots) {
        if (isOneView() || !state.hud || !state.layers.places || (state.places ? *state.places : scene->places).empty())
            return;
        if (!labels) labels = std::make_unique<RoomLabels>(device);
        state.floodTime = drawn.floodTime;
        labels->draw(frame, *scene, state, room, scale, shots);
    }

    void drawMarks(gpu::Frame& frame, FrameState state, const DrawReport& drawn, std::span<const Shot> shots) {
        state.floodTime = drawn.floodTime;
        const Drawing drawing = annotationsOf({*scene, state});
        if (drawing.isBlank()) return;
        for (const Shot& shot : shots) signs.drawMarks(sheetOf(frame, *shot.target), shot.view, frontView, drawing);
    }

    void drawTabletSigns(gpu::Frame& frame, const FrameState& state, const std::vector<Exposure>& exposures) {
        for (const Exposure& each : exposures) {
            const std::string link = state.markup && each.plan.hasHud ? state.markup->joinLink : "";
            if (state.room.tags.none() && link.empty()) continue;
            signs.drawTabletSigns(sheetOf(frame, *each.shot.target), tags, state.room.tags, each.plan.screen.name,
                                  link);
        }
    }

    /// Both eyes get the same, so that it lies in the screen's plane, where it is easiest to read.
    void drawHud(gpu::Frame& frame, FrameState state, const DrawReport& drawn) {
        const std::size_t front = std::ranges::find(plans, true, &ScreenPlan::hasHud) - plans.begin();
        if (!hasHud(*scene, state) || front == plans.size()) return;
        if (!hud) hud = std::make_unique<HudPainter>(device);
        state.floodTime = drawn.floodTime;
        state.layers.places = state.layers.places && isOneView();
        if (!plans[front].hasCaption) state.caption.clear();
        std::vector<gpu::Image>& eyes = pictures[front].eyes;
        hud->draw(frame, *scene, state, viewsOf(state, Eye::Middle)[front], eyes[0],
                  drawn.waterShown || !state.layers.water, pixelsBelowCaption(steadyView(front)));
        if (eyes.size() > 1) hud->repeat(frame, eyes[1]);
    }

    /// Where it is not on the HUD's screen.
    void drawCaption(gpu::Frame& frame, const FrameState& state) {
        const std::size_t low = std::ranges::find(plans, true, &ScreenPlan::hasCaption) - plans.begin();
        if (!state.hud || state.caption.empty() || low == plans.size() || plans[low].hasHud) return;
        const View view = steadyView(low);
        for (gpu::Image& eye : pictures[low].eyes) signs.drawCaption(sheetOf(frame, eye), view, state.caption);
    }

    /// Empty if the water is what the state asks for.
    std::string noticeFor(const FrameState& state, const DrawReport& drawn) const {
        if (!scene->flood || !state.layers.water) return {};
        if (!drawn.waterShown) return "No water shown yet: still loading";
        const auto& times = scene->flood->info().times;
        const bool current =
            times.empty() || drawn.floodTime == std::clamp(state.floodTime, times.front(), times.back());
        return current ? "" : "Water of another time: catching up";
    }

    Report drawScene(gpu::Frame& frame, const FrameState& state, Loading loading, std::optional<double> comingTime) {
        if (!renderer) renderer = std::make_unique<Renderer>(device, scene, budget);
        const std::vector<Exposure> exposures = exposuresOf(state);
        std::vector<Shot> shots(exposures.size());
        std::ranges::transform(exposures, shots.begin(), &Exposure::shot);
        const DrawReport drawn = renderer->draw(frame, state, shots, loading, comingTime);
        drawLabels(frame, state, drawn, shots);
        drawMarks(frame, state, drawn, shots);
        for (const Shot& shot : shots) signs.drawFade(sheetOf(frame, *shot.target), state.fade);
        drawBeam(frame, state, exposures);
        drawHud(frame, state, drawn);
        drawCaption(frame, state);
        drawTabletSigns(frame, state, exposures);
        const std::string notice = noticeFor(state, drawn);
        if (!notice.empty()) {
            for (const Shot& shot : shots) signs.drawNotice(sheetOf(frame, *shot.target), notice);
        }
        return {drawn.missingTiles, notice.empty(), drawn.holdsComingTime};
    }

    void drawPattern(gpu::Frame& frame, const FrameState& state) {
        if (!pattern) pattern = std::make_unique<PatternPass>(device);
        const std::vector<Exposure> exposures = exposuresOf(state);
        for (const Exposure& each : exposures) {
            pattern->draw(frame, each.plan.screen, state.room.head.value_or(own.head), *each.shot.target);
            signs.drawPatternMarks(sheetOf(frame, *each.shot.target), each.plan, each.eye);
        }
        drawBeam(frame, state, exposures);
    }

    void compose(gpu::Frame& frame) {
        for (std::size_t screen = 0; screen < plans.size(); ++screen) {
            if (pictures[screen].composed.empty()) continue;
            if (!composer) composer = std::make_unique<Composer>(device);
            composer->draw(frame, plans[screen], pictures[screen]);
        }
    }

    gpu::Device& device;
    MemoryBudget budget;
    Layout room;
    View frontView;  ///< from its head
    std::vector<TagSpot> tags;
    Layout own;  ///< with these screens alone, so that the others' views are not worked out
    double scale = 1;
    std::vector<ScreenPlan> plans;
    std::vector<ScreenPictures> pictures;
    std::shared_ptr<const Scene> scene;
    // A node needs few of these, so each is made on first use.
    std::unique_ptr<Renderer> renderer;
    std::unique_ptr<HudPainter> hud;
    std::unique_ptr<RoomLabels> labels;
    std::unique_ptr<PatternPass> pattern;
    std::unique_ptr<Composer> composer;
    Signs signs{device};
    gpu::FrameQueue frames{device};
};

ScreenPainter::ScreenPainter(gpu::Device& device, const MemoryBudget& budget) : parts_(new Parts{device, budget}) {}

ScreenPainter::~ScreenPainter() = default;

void ScreenPainter::setScene(std::shared_ptr<const Scene> scene) {
    if (scene == parts_->scene) return;
    parts_->renderer.reset();
    parts_->scene = std::move(scene);
}

void ScreenPainter::setScreens(const Layout& layout, double scale, std::vector<ScreenPlan> plans) {
    Parts& parts = *parts_;
    for (const ScreenPlan& plan : plans) requireFit(parts.device, plan);
    finish();
    parts.plans.clear();
    parts.pictures.clear();
    Layout::Window window;
    for (const ScreenPlan& plan : plans) {
        parts.pictures.emplace_back(parts.device, plan);
        window.screens.push_back(plan.screen);
    }
    parts.own = {
        .head = layout.head, .nodes = {{.windows = {std::move(window)}}}, .eyeSeparationM = layout.eyeSeparationM};
    parts.room = layout;
    parts.frontView = screenViews(layout, {}, scale)[frontScreen(layout)];
    parts.tags = tagSpots(layout);
    parts.scale = scale;
    parts.plans = std::move(plans);
}

const std::vector<ScreenPlan>& ScreenPainter::plans() const {
    return parts_->plans;
}

void ScreenPainter::setDesktopRow(std::size_t screen, int row) {
    parts_->plans.at(screen).desktopRow = row;
}

ScreenPainter::Report ScreenPainter::paint(const FrameState& state, Loading loading, std::optional<double> comingTime) {
    if (!state.room.testPattern && !parts_->scene) throw std::logic_error("There is no scene to paint.");
    Report report;
    submit([&](gpu::Frame& frame) {
        if (state.room.testPattern) {
            parts_->drawPattern(frame, state);
        } else {
            report = parts_->drawScene(frame, state, loading, comingTime);
        }
        parts_->compose(frame);
    });
    return report;
}

void ScreenPainter::paintMessage(const std::string& text) {
    Parts& parts = *parts_;
    submit([&](gpu::Frame& frame) {
        for (std::size_t screen = 0; screen < parts.plans.size(); ++screen) {
            for (gpu::Image& eye : parts.pictures[screen].eyes)
                parts.signs.drawMessage(sheetOf(frame, eye), text, "Highwater node " + parts.plans[screen].node);
        }
        parts.compose(frame);
    });
}

void ScreenPainter::prepare(const FrameState& state) {
    if (!parts_->renderer || state.room.testPattern) return;
    for (const Parts::Exposure& each : parts_->exposuresOf(state)) parts_->renderer->prepare(state, each.shot.view);
}

std::vector<gpu::Image*> ScreenPainter::outputs(std::size_t screen) {
    return parts_->pictures.at(screen).outputs();
}

void ScreenPainter::submit(const std::function<void(gpu::Frame&)>& record) {
    gpu::Frame& frame = parts_->frames.begin();
    try {
        record(frame);
    } catch (const InputError&) {
        // Images remember the barriers that were recorded, so these must run before a message can be painted.
        parts_->frames.submit();
        throw;
    }
    parts_->frames.submit();
}

void ScreenPainter::finish() {
    parts_->frames.finish();
}

std::vector<Picture> ScreenPainter::read(std::size_t screen) {
    std::vector<Picture> pictures;
    for (gpu::Image* image : outputs(screen)) {
        std::shared_ptr<gpu::Buffer> bytes;
        submit([&](gpu::Frame& frame) { bytes = frame.readBack(*image, sizeof(Rgba)); });
        finish();
        pictures.push_back({image->size().x, image->size().y, std::vector<Rgba>(bytes->size() / sizeof(Rgba))});
        std::memcpy(static_cast<void*>(pictures.back().pixels.data()), bytes->mapped().data(), bytes->size());
    }
    return pictures;
}

std::vector<std::filesystem::path> pictureFiles(const ScreenPlan& plan) {
    const std::filesystem::path name = plan.screen.name + ".png";
    if (plan.stereo != Layout::Stereo::QuadBuffer) return {name};
    return {name, "right-eye" / name};
}

}  // namespace hw
