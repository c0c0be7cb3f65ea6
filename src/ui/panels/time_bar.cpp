#include <fmt/core.h>

#include <algorithm>

#include "state/captions.hpp"
#include "ui/panels/panel.hpp"

namespace hw {
namespace {

struct Track {
    Box2 box;
    const std::vector<double>& times;

    double xOf(double time) const {
        return box.min.x + box.size().x * (time - times.front()) / (times.back() - times.front());
    }
    double timeAt(double x) const {
        return glm::mix(times.front(), times.back(), std::clamp((x - box.min.x) / box.size().x, 0.0, 1.0));
    }
};

/// The mean depth of each step that is known, stretched to the track's height.
void drawRunCurve(const Pen& pen, const Track& track, const RunSummary& run) {
    std::vector<glm::dvec2> points;
    Box2 range;
    for (std::size_t step = 0; step < run.steps.size(); ++step) {
        const auto& known = run.steps[step];
        if (!known) continue;
        const glm::dvec2 point(track.xOf(track.times[step]), known->meanDepthM);
        range.add(point);
        if (points.size() > 1 && point.x - points.back().x < 1) {
            points.back().y = std::max(points.back().y, point.y);
        } else {
            points.push_back(point);
        }
    }
    if (points.size() < 2 || range.size().y <= 0) return;
    for (glm::dvec2& point : points) {
        point.y = glm::mix(track.box.max.y - 4, track.box.min.y + 2, (point.y - range.min.y) / range.size().y);
    }
    pen.curve(points, track.box.max.y, theme::faded(theme::accent, 0.9));
}

void drawTrack(const PanelFrame& frame, const Box2& box) {
    const FloodInfo& run = frame.scene().flood->info();
    const Playback& playback = frame.session.controller().playback();
    const Track track{{box.min + glm::dvec2(0, 9), box.max - glm::dvec2(0, 25)}, run.times};
    const auto caption = [&](double time) { return clockCaption(run, frame.scene().timeZone, time).brief(); };
    const Pen pen = frame.widgets.pen();
    drawRunCurve(pen, track, frame.session.analyst().summary());

    const double y = track.box.max.y;
    const double x = track.xOf(playback.time());
    pen.fill({{box.min.x, y - 1}, {box.max.x, y + 2}}, theme::faded(theme::faint, 2), 1.5);
    if (const FloodSource& source = frame.scene().flood->source(); !source.isComplete())
        pen.fill({{box.min.x, y - 1}, {track.xOf(source.lastReadyTime()), y + 2}}, theme::warning, 1.5);
    pen.fill({{box.min.x, y - 1}, {x, y + 2}}, theme::text, 1.5);
    pen.line({x, track.box.min.y}, {x, y}, theme::faded(theme::text, 0.7));
    pen.disc({x, y + 0.5}, 6, theme::text);

    const std::string step = fmt::format("Step {} of {}", playback.nearestStep(), run.times.size() - 1);
    const std::string first = caption(run.times.front());
    pen.text({box.centre().x, y + 7}, step, TextStyle::Small, theme::muted, {0.5, 0});
    if (2 * pen.measure(first, TextStyle::Small).x + pen.measure(step, TextStyle::Small).x + 30 < box.size().x) {
        pen.text({box.min.x, y + 7}, first, TextStyle::Small, theme::muted);
        pen.text({box.max.x, y + 7}, caption(run.times.back()), TextStyle::Small, theme::muted, {1, 0});
    }

    const Widgets::Touch touch = frame.widgets.area("Time", {box.min - glm::dvec2(6, 0), box.max + glm::dvec2(6, 0)});
    const double pointed = track.timeAt(touch.pointer.x);
    if (touch.held) frame.send(command::SetTime{pointed});
    if (touch.held || touch.hovered) frame.widgets.tag({track.xOf(pointed), box.min.y}, caption(pointed));
}

}  // namespace

void drawTimeBar(const PanelFrame& frame, const Box2& box) {
    Widgets& widgets = frame.widgets;
    const Playback& playback = frame.session.controller().playback();
    const auto slot = [&](double x, double width, double height) {
        return boxAt({x, box.centre().y - height / 2}, {width, height});
    };
    const auto button = [&](const char* name, const Box2& place, auto face, Action action, bool selected = false) {
        if (widgets.button(name, place, face, selected)) frame.send(action);
        widgets.hint(hintFor(frame.bindings, action));
    };
    widgets.beginPanel("time bar", box);
    button("Previous step", slot(box.min.x + 10, 32, 32), Icon::StepBack, Action::StepBack);
    button("Play", slot(box.min.x + 46, 40, 40),
           playback.playing() || frame.guide().playsTime() ? Icon::Pause : Icon::Play, Action::PlayPause, true);
    button("Next step", slot(box.min.x + 90, 32, 32), Icon::StepForward, Action::StepForward);
    drawTrack(frame, {{box.min.x + 138, box.min.y}, {std::max(box.max.x - 216, box.min.x + 140), box.max.y}});

    button("Slower", slot(box.max.x - 202, 28, 32), Icon::Minus, Action::Slower);
    widgets.pen().text({box.max.x - 141, box.centre().y}, formatRate(playback.rate()), TextStyle::Body, theme::text,
                       {0.5, 0.5});
    button("Faster", slot(box.max.x - 108, 28, 32), Icon::Plus, Action::Faster);

    const RunSummary& run = frame.session.analyst().summary();
    const Box2 peak = slot(box.max.x - 72, 60, 32);
    const auto known = std::ranges::count_if(run.steps, [](const auto& step) { return step.has_value(); });
    widgets.pen().fill(peak, theme::faded(theme::faint, 0.6), 6);
    button("Peak", peak, std::string_view("Peak"), Action::JumpToPeak,
           run.complete() && !playback.playing() && run.peakStep() == playback.nearestStep());
    if (!run.complete() && !run.steps.empty()) {
        widgets.progressBar(boxAt({peak.min.x, peak.max.y + 3}, {peak.size().x, 3}),
                            static_cast<double>(known) / static_cast<double>(run.steps.size()));
    }
    widgets.end();
}

}  // namespace hw
