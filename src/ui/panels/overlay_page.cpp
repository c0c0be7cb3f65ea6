#include <fmt/core.h>

#include "core/error.hpp"
#include "marks/transfer.hpp"
#include "ui/panels/tools_panel.hpp"
#include "ui/toolbox.hpp"

namespace hw {
namespace {

void drawSettings(const PanelFrame& frame, const Painting& painting) {
    Widgets& widgets = frame.widgets;
    Workshop& workshop = frame.toolbox.workshop();
    OverlayChoice choice = painting.choice;
    if (const auto on = widgets.choice(widgets.row(26), {"On water", "On buildings", "On a plane"},
                                       static_cast<std::size_t>(painting.paint->on)))
        choice.on = static_cast<Surface>(*on);
    std::vector<std::string> names;
    std::optional<std::size_t> current;
    for (const Palette& palette : palettes()) {
        if (palette.stops == choice.transfer.stops) current = names.size();
        names.push_back(palette.name);
    }
    if (const auto chosen = widgets.choice(widgets.row(26), names, current))
        choice.transfer.stops = palettes()[*chosen].stops;
    if (choice != painting.choice) workshop.chooseOverlay(Workshop::host, choice);

    const Box2 row = widgets.row(numberHeight);
    const PaintUnits units(*painting.paint, frame.state().unit);
    const double scale = units.scale;
    for (const int end : {0, 1}) {
        const std::string name = end == 0 ? "From" : "To";
        frame.number(name, units.symbol.empty() ? name : fmt::format("{}, {}", name, units.symbol), partOf(row, end, 3),
                     painting.paint->range[end] * scale, 2,
                     [&workshop, choice, end, scale](Programme&, double typed) mutable {
                         glm::dvec2& range = choice.transfer.range.value();
                         range[end] = typed / scale;
                         if (!(range.y > range.x)) throw InputError("The range must rise.");
                         workshop.chooseOverlay(Workshop::host, choice);
                     });
    }
    if (choice.on != Surface::Plane) return;
    frame.length("Plane", partOf(row, 2, 3), painting.paint->planeZ,
                 [&workshop, choice](Programme&, double metres) mutable {
                     choice.planeZ = metres;
                     workshop.chooseOverlay(Workshop::host, choice);
                 });
}

}  // namespace

void drawOverlayPage(const PanelFrame& frame) {
    Widgets& widgets = frame.widgets;
    Workshop& workshop = frame.toolbox.workshop();
    const auto fields = workshop.stage().fields;
    auto overlay = workshop.overlayFor(Workshop::host);
    if (overlay && overlay->owner.person != Workshop::host) {
        widgets.paragraph(fmt::format("{} is showing {}.", overlay->owner.name, overlay->choice.field));
        if (widgets.key("Take off the walls", widgets.row(26)))
            workshop.shareOverlay(overlay->owner.person, Audience::Own);
        overlay.reset();
    }
    if (widgets.item("No overlay", "None", "", !overlay)) workshop.chooseOverlay(Workshop::host, std::nullopt);
    for (const Field& field : fields ? *fields : std::vector<Field>()) {
        const bool chosen = overlay && overlay->choice.field == field.name;
        if (widgets.item("Field: " + field.name, field.title, "", chosen))
            workshop.chooseOverlay(Workshop::host, OverlayChoice{field.name});
        if (!chosen) continue;
        if (!overlay->fault.empty()) widgets.paragraph(overlay->fault, TextStyle::Small, theme::warning);
        if (overlay->painting) drawSettings(frame, *overlay->painting);
        if (overlay->pending && !overlay->painting) widgets.progressBar(widgets.row(4), -1);
    }
}

}  // namespace hw
