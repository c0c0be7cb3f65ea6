#include <fmt/core.h>

#include "core/error.hpp"
#include "state/captions.hpp"
#include "state/layer_names.hpp"
#include "ui/panels/panel.hpp"
#include "ui/toolbox.hpp"

namespace hw {
namespace {

struct WhatIfRows {
    const PanelFrame& frame;
    Widgets& widgets = frame.widgets;
    WhatIfDesk& desk = frame.toolbox.whatIf();
    const Scenario scenario = desk.board().scenario();
    const double perMetre = inUnit(1, frame.state().unit);

    /// `scale` takes the value to what is shown. What is typed becomes an edit that can be undone.
    void number(const std::string& name, const std::string& caption, const Box2& box, double value, double scale,
                glm::dvec2 range, std::function<void(Scenario&, double)> set) const {
        frame.number(name, caption, box, value * scale, std::abs(value * scale) < 100 ? 2 : 0,
                     [&board = desk.board(), set = std::move(set), scale, range](Programme&, double typed) {
                         if (typed / scale < range.x || typed / scale > range.y)
                             throw InputError("That is out of range.");
                         Scenario next = board.scenario();
                         set(next, typed / scale);
                         board.replace(std::move(next));
                     });
    }

    std::string inLengths(const std::string& caption) const { return caption + ", " + unitSymbol(frame.state().unit); }

    /// One row for each, with one number and a button that removes it.
    template <class Change>
    void list(std::vector<Change> Changes::*all, double Change::*value, const char* noun, const std::string& measure,
              double scale, glm::dvec2 range) const {
        constexpr std::size_t mostListed = 30;
        const std::vector<Change>& changes = scenario.changes.*all;
        for (std::size_t i = changes.size() - std::min(changes.size(), mostListed); i < changes.size(); ++i) {
            const Box2 row = widgets.row(numberHeight);
            const std::string name = fmt::format("{} {}", noun, i + 1);
            number(name, fmt::format("{}: {}", name, measure), {row.min, row.max - glm::dvec2(34, 0)},
                   changes[i].*value, scale, range,
                   [=](Scenario& next, double typed) { (next.changes.*all).at(i).*value = typed; });
            if (!widgets.button("Remove " + name, {row.max - 28.0, row.max}, Icon::Close)) continue;
            Scenario next = scenario;
            (next.changes.*all).erase((next.changes.*all).begin() + static_cast<std::ptrdiff_t>(i));
            desk.board().replace(std::move(next));
        }
    }

    void progress() const {
        const WhatIfNews& news = desk.news();
        if (widgets.choice(widgets.row(30), {"The model", "The what-if"}, news.shown ? 1 : 0) == (news.shown ? 0U : 1U))
            frame.send(Action::ToggleWhatIf);
        widgets.paragraph(
            news.line.empty() ? "Draw a change, and it is simulated beside the same flood without it." : news.line,
            TextStyle::Small, news.shown ? theme::text : theme::muted);
        if (news.shown && news.fractionDone < 1)
            widgets.progressBar(widgets.row(4), news.preparing ? -1 : news.fractionDone);
        if (!frame.scene().compared.isBaseline) return;
        Layers layers = frame.state().layers;
        const auto chosen = widgets.choice(widgets.row(28), {"Water", "Difference", "Swipe"},
                                           layers.difference ? 1
                                           : layers.swipe    ? 2
                                                             : 0);
        if (!chosen) return;
        for (const auto layer : surfaceLayers) layers.*layer = false;
        layers.difference = chosen == 1;
        layers.swipe = chosen == 2;
        frame.send(command::SetLayers{layers});
    }

    void drawing() const {
        constexpr std::array hints{"Click each corner. Click the last again to end it, or the first to close a ring.",
                                   "Click on each side of a bank or a barrier to cut through it.",
                                   "Click where water is poured, at the time that is shown.",
                                   "Click two opposite corners. A smaller area has finer cells."};
        const std::optional<ChangeKind> kind = frame.toolbox.change();
        const auto current = kind ? std::optional(static_cast<std::size_t>(*kind)) : std::nullopt;
        if (const auto chosen = widgets.choice(widgets.row(30), {"Barrier", "Breach", "Pour", "Area"}, current))
            frame.toolbox.chooseChange(chosen == current ? std::nullopt
                                                         : std::optional(static_cast<ChangeKind>(*chosen)));
        if (current) widgets.paragraph(hints.at(*current));
        const Box2 row = widgets.row(26);
        if (widgets.key("Finish", partOf(row, 0, 3), desk.board().sketch().size() > 1))
            desk.ask({WhatIfAsk::Step::Finish});
        if (widgets.key("Undo", partOf(row, 1, 3), desk.board().canUndo())) frame.send(Action::UndoChange);
        if (widgets.key("Redo", partOf(row, 2, 3), desk.board().canRedo())) frame.send(Action::RedoChange);
        list(&Changes::barriers, &Barrier::crestM, "Barrier", inLengths("crest level"), perMetre, {-1e4, 1e4});
        list(&Changes::breaches, &Breach::floorM, "Breach", inLengths("floor level"), perMetre, {-1e4, 1e4});
        list(&Changes::pours, &Pour::volumeM3, "Pour", inLengths("volume") + "\u00b3", std::pow(perMetre, 3),
             {1e-9, 1e12});
    }

    void grid() const {
        if (!desk.status().scene && !scenario.area && !scenario.cellM) return;
        const Box2 row = widgets.row(numberHeight);
        const double cellM = scenario.cellM.value_or(desk.status().scene ? desk.status().grid.spacing : 0);
        number("Cell", inLengths("Cell (0 chooses)"), partOf(row, 0, 2), cellM, perMetre, {0, 1e5},
               [](Scenario& next, double typed) { next.cellM = typed >= 1e-3 ? std::optional(typed) : std::nullopt; });
        if (!widgets.key("Whole scene", {{partOf(row, 1, 2).min.x, row.max.y - 26}, row.max},
                         scenario.area.has_value()))
            return;
        Scenario next = scenario;
        next.area.reset();
        desk.board().replace(std::move(next));
    }

    void scenarios() const {
        DrawingBoard& board = desk.board();
        widgets.heading("What-ifs");
        const std::vector<Scenario> all = board.scenarios();
        for (std::size_t i = 0; i < all.size(); ++i) {
            if (all[i].name != scenario.name) {
                if (widgets.item(fmt::format("What-if {}", i), all[i].name, "", false)) board.choose(i);
            } else if (const auto typed = frame.fields.draw(widgets, "What-if name", widgets.row(28), scenario.name)) {
                board.replace({*typed, scenario.changes, scenario.area, scenario.cellM});
            }
        }
        const Box2 row = widgets.row(26);
        if (widgets.key("New what-if", partOf(row, 0, 2), all.size() < Scenario::most)) board.addScenario();
        if (widgets.key("Remove what-if", partOf(row, 1, 2), !board.toSave().empty())) board.removeScenario();
        drawFileRow(frame, frame.sceneFile);
    }
};

}  // namespace

void drawWhatIfPanel(const PanelFrame& frame) {
    const WhatIfRows rows{frame};
    rows.progress();
    rows.drawing();
    rows.grid();
    rows.scenarios();
}

}  // namespace hw
