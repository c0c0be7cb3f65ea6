#include <fmt/core.h>

#include "core/text.hpp"
#include "state/captions.hpp"
#include "ui/panels/panel.hpp"

namespace hw {

void PanelFrame::number(const std::string& name, std::string_view caption, const Box2& box, double value, int decimals,
                        std::function<void(Programme&, double)> set) const {
    const auto typed = fields.number(widgets, name, caption, box, value, decimals);
    if (!typed) return;
    edit([text = *typed, set = std::move(set), decimals](Agenda& agenda) {
        set(agenda.programme(), typedNumber(text, decimals));
    });
}

void PanelFrame::length(const std::string& name, const Box2& box, double metres,
                        std::function<void(Programme&, double)> set) const {
    const LengthUnit unit = state().unit;
    number(name, fmt::format("{}, {}", name, unitSymbol(unit)), box, inUnit(metres, unit), metres < 1 ? 3 : 1,
           [set = std::move(set), unit](Programme& programme, double typed) {
               try {
                   set(programme, typed / inUnit(1, unit));
               } catch (const LengthOutOfRange& error) {
                   throw error.in(unit);
               }
           });
}

void drawFileRow(const PanelFrame& frame, const Document& document) {
    Widgets& widgets = frame.widgets;
    const Box2 row = widgets.row(26);
    double right = row.max.x;
    const auto key = [&](const char* label, double width, bool enabled) {
        right -= width + 4;
        return widgets.key(label, boxAt({right + 4, row.min.y}, {width, row.size().y}), enabled);
    };
    if (key("Save as", 62, true)) frame.saver.saveAs(document);
    if (key("Save", 46, document.unsaved)) frame.saver.save({document});
    if (document.read && key("Open", 48, true)) frame.saver.open(document);
    const std::string file = document.file.empty() ? "No file" : printable(document.file.filename().string());
    const Pen pen = widgets.pen();
    pen.text({row.min.x, row.centre().y},
             pen.shortened(document.unsaved ? "Unsaved changes" : file, TextStyle::Small, right - row.min.x),
             TextStyle::Small, document.unsaved ? theme::warning : theme::muted, {0, 0.5});
}

void drawFadeSwitch(const PanelFrame& frame) {
    if (frame.widgets.toggle("Fade and cut, never fly",
                             frame.agenda().programme().fades(frame.guide().stop().has_value())))
        frame.send(Action::ToggleFades);
}

void drawGuideStatus(const PanelFrame& frame, const Box2& box) {
    const Guide& guide = frame.guide();
    const auto activity = frame.agenda().activity();
    const bool away = guide.phase() == Guide::Phase::Free || guide.phase() == Guide::Phase::Cutting;
    const bool held = guide.paused() && !away;
    if (!activity && !guide.stop() && !held) return;

    Widgets& widgets = frame.widgets;
    widgets.beginPanel("guide", box);
    const Box2 inner = box.grown(-6);
    const auto write = [&](const std::string& text, double rise) {
        widgets.pen().text({inner.min.x + 6, inner.centre().y - rise}, text, TextStyle::Small, theme::text, {0, 0.5});
    };
    if (activity) {
        write(activity->stage, 4);
        widgets.progressBar({{inner.min.x + 6, inner.max.y - 5}, inner.max - glm::dvec2(6, 2)}, activity->fraction);
        widgets.list("Planning", box);
        return widgets.end();
    }
    const Tour* tour = frame.agenda().knownTour();
    const auto stop = guide.stop();
    write(stop && tour != nullptr ? fmt::format("Stop {} of {}", *stop + 1, tour->stops.size()) : "Paused", 0);
    const Box2 last{{inner.max.x - 28, inner.min.y}, inner.max};
    const double right = stop ? last.min.x - 2 : last.max.x;
    if (away) {
        if (widgets.button("Return", {{right - 58, inner.min.y}, {right, inner.max.y}}, "Return", true))
            frame.send(Action::ReturnToView);
        widgets.hint(hintFor(frame.bindings, Action::ReturnToView));
    } else {
        if (widgets.button("Pause or resume", {{right - 28, inner.min.y}, {right, inner.max.y}},
                           guide.playing() ? Icon::Pause : Icon::Play))
            frame.send(Action::PlayTour);
        widgets.hint(hintFor(frame.bindings, Action::PlayTour));
    }
    if (stop) {
        if (widgets.button("End tour", last, Icon::Close)) frame.send(Action::EndTour);
        widgets.hint(hintFor(frame.bindings, Action::EndTour));
    }
    widgets.end();
}

}  // namespace hw
