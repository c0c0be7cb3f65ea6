#include "ui/panels/tools_panel.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "ui/toolbox.hpp"

namespace hw {
namespace {

void drawCard(const PanelFrame& frame, const Workshop::Note& note) {
    Widgets& widgets = frame.widgets;
    Workshop& workshop = frame.toolbox.workshop();
    const bool own = note.owner.person == Workshop::host;
    const Box2 row = widgets.row(26);
    if (widgets.key("Behind", partOf(row, 0, 2), own && note.places > 1)) frame.send(Action::GoBehind);
    if (own && widgets.key("Remove mark", partOf(row, 1, 2))) workshop.remove(Workshop::host, note.id);
    if (!own && widgets.key("Take off the walls", partOf(row, 1, 2)))
        workshop.share(Workshop::host, note.id, Audience::Own);
    if (own && findTool(note.mark.tool)->info().radiusM > 0) {
        frame.length(
            "Clear around it", widgets.row(numberHeight), note.mark.radiusM,
            [&workshop, id = note.id](Programme&, double metres) { workshop.setRadius(Workshop::host, id, metres); });
    }
    if (note.history && note.history->size() > 1) drawDepthPlot(frame, *note.history);
    for (const auto& [name, value] : note.card.rows) widgets.field(name, value);
    widgets.row(4);
}

}  // namespace

void ToolsPanel::drawMarks(const PanelFrame& frame) {
    Widgets& widgets = frame.widgets;
    Toolbox& toolbox = frame.toolbox;
    std::vector<std::string> titles{"None"};
    for (const Tool* tool : allTools()) titles.push_back(tool->info().title);
    const std::size_t current =
        toolbox.tool() == nullptr ? 0 : std::ranges::find(allTools(), toolbox.tool()) - allTools().begin() + 1;
    if (const auto chosen = widgets.choice(widgets.row(30), titles, current))
        toolbox.chooseTool(*chosen == 0 ? nullptr : allTools()[*chosen - 1]);
    widgets.paragraph(toolbox.tool() != nullptr ? toolbox.tool()->info().hint + ", and click."
                                                : "Choose what a click leaves in the scene.");

    const std::vector<Workshop::Note> notes = toolbox.workshop().notesFor(Workshop::host, frame.state().unit);
    if (!notes.empty() && std::exchange(newest_, notes[0].id) != notes[0].id) open_ = newest_;
    const std::uint32_t open = open_;
    for (std::size_t i = 0; i < notes.size(); ++i) {
        const Workshop::Note& note = notes[i];
        const std::string by = note.owner.person == Workshop::host ? "" : ", by " + note.owner.name;
        if (widgets.item(fmt::format("Mark {}", i), note.card.title, note.card.headline + by, open == note.id))
            open_ = open == note.id ? 0 : note.id;
        if (open == note.id) drawCard(frame, note);
    }
    const auto& markup = frame.state().markup;
    if (markup && (markup->paint || !markup->marks.empty()) && widgets.key("Clear the walls", widgets.row(26)))
        toolbox.workshop().clearWalls();
}

void ToolsPanel::draw(const PanelFrame& frame) {
    page_ = frame.widgets.choice(frame.widgets.row(28), {"Marks", "Overlay", "Tablets"}, page_).value_or(page_);
    if (page_ == 0) drawMarks(frame);
    if (page_ == 1) drawOverlayPage(frame);
    if (page_ == 2) drawTabletsPage(frame);
}

void drawTabletsPage(const PanelFrame& frame) {
    Widgets& widgets = frame.widgets;
    Toolbox& toolbox = frame.toolbox;
    if (toolbox.server() == nullptr)
        return widgets.paragraph("Start Highwater with --serve 8443 to let tablets and phones join.");
    if (widgets.toggle("Show the QR code", toolbox.showsCode())) toolbox.showCode(!toolbox.showsCode());
    if (widgets.toggle("Tablets may drive", toolbox.mayDrive)) toolbox.mayDrive = !toolbox.mayDrive;
    if (widgets.toggle("Tablets may start what-ifs", toolbox.mayChange)) toolbox.mayChange = !toolbox.mayChange;
    const Box2 buttons = widgets.row(26);
    if (widgets.key("Copy the link", partOf(buttons, 0, 2))) ImGui::SetClipboardText(toolbox.server()->link().c_str());
    if (widgets.key("New secret", partOf(buttons, 1, 2))) toolbox.changeSecret();
    widgets.hint("Every device must then scan the new code");
    const std::vector<DeviceStatus> devices = toolbox.devices();
    widgets.heading(devices.empty() ? "Nobody has joined" : "Joined");
    for (std::size_t i = 0; i < devices.size(); ++i) {
        constexpr std::array phases{"away", "no camera", "looking for tags", "tracking", "exploring"};
        const DeviceStatus& device = devices[i];
        const Box2 row = widgets.row(36);
        const Pen pen = widgets.pen();
        const double width = row.size().x - 56;
        pen.disc(row.min + glm::dvec2(7, 10), 6, device.owner.colour);
        pen.text(row.min + glm::dvec2(20, 1), pen.shortened(device.owner.name, TextStyle::Body, width), TextStyle::Body,
                 theme::text);
        pen.text(row.min + glm::dvec2(20, 19),
                 fmt::format("{}, {}", device.peer, phases.at(static_cast<std::size_t>(device.phase))),
                 TextStyle::Small, theme::muted);
        if (widgets.button(fmt::format("Remove tablet {}", i), boxAt({row.max.x - 28, row.min.y + 4}, {28, 28}),
                           Icon::Close))
            toolbox.server()->devices().remove(device.owner.person);
        widgets.hint("Remove this device");
    }
}

}  // namespace hw
