#include "ui/room/nodes_panel.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "core/text.hpp"
#include "ui/walls.hpp"

namespace hw {
namespace {

constexpr std::size_t mostWithoutLights = 4;
constexpr std::size_t longestErrorShown = 1500;
constexpr const char* dot = " \u00B7 ";

bool isPresent(Health health) {
    return health == Health::Drawing || health == Health::Loading || health == Health::Lagging;
}

std::string activityOf(const NodeStatus& node) {
    if (!isPresent(healthOf(node))) return {};
    if (!node.report.activity.empty()) return printable(node.report.activity);
    return node.report.missingTiles > 0 ? fmt::format("{} tiles to come", node.report.missingTiles) : "";
}

void drawSettings(const ConsoleFrame& frame, Walls& walls) {
    Widgets& widgets = frame.widgets;
    widgets.row(0);
    if (widgets.toggle("Test pattern", frame.room.testPattern)) walls.showTestPattern(!frame.room.testPattern);
    widgets.heading("Tracker");
    const std::string tracker = walls.trackerStatus();
    widgets.paragraph(tracker.empty() ? "This layout has none." : printable(tracker), TextStyle::Small, theme::text);

    widgets.heading("Stereo");
    const Layout& layout = frame.layout();
    const bool stereo = std::ranges::any_of(layout.nodes, [](const Layout::Node& node) {
        return std::ranges::any_of(node.windows,
                                   [](const Layout::Window& window) { return window.stereo != Layout::Stereo::None; });
    });
    if (!stereo) widgets.paragraph("No window of this layout is in stereo.", TextStyle::Small, theme::text);
    if (widgets.toggle("Swap eyes", layout.swapEyes))
        frame.edit([swap = !layout.swapEyes](LayoutEditor& editor) { editor.setSwapEyes(swap); });
    const Box2 row = widgets.row(26);
    widgets.pen().text({row.min.x, row.centre().y}, "Eye separation, mm", TextStyle::Body, theme::text, {0, 0.5});
    frame.number("Eye separation", "", partOf(row, 3, 4), 1000 * layout.eyeSeparationM, 1,
                 [](LayoutEditor& editor, double value) { editor.setEyeSeparation(value / 1000); });
}

void drawStartCommand(const ConsoleFrame& frame, const Layout::Node& node, const Address& listening,
                      const std::string& ownHost) {
    Widgets& widgets = frame.widgets;
    const bool remote = !isLoopback(node.host);
    const std::string command = startCommand(node, listening, ownHost);
    const Box2 row = widgets.row(24);
    widgets.pen().text({row.min.x, row.centre().y},
                       widgets.pen().shortened(remote ? "To start it, on " + node.host : "To start it",
                                               TextStyle::Small, row.size().x - 60),
                       TextStyle::Small, theme::muted, {0, 0.5});
    if (widgets.key("Copy", {{row.max.x - 52, row.min.y}, row.max})) ImGui::SetClipboardText(command.c_str());
    widgets.paragraph(command, TextStyle::Small, theme::text);
    if (!remote) return;
    if (isLoopback(listening.host)) {
        widgets.paragraph("Only this machine can reach the master. Restart it with --listen for other hosts.",
                          TextStyle::Small, theme::warning);
    } else {
        widgets.paragraph("That host needs a copy of ~/.config/highwater/node.key.");
    }
}

}  // namespace

NodesPanel::NodesPanel() {
    std::array<char, 256> name{};
    ownHost_ = gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "MASTER";
}

void NodesPanel::choose(const ConsoleFrame& frame, std::size_t index) {
    opened_ = frame.nodes[index].name;
    frame.edit([index](LayoutEditor& editor) {
        const std::vector<ScreenSlot> slots = slotsOf(editor.layout());
        const auto first = std::ranges::find(slots, index, &ScreenSlot::node);
        if (first != slots.end()) editor.select(first - slots.begin(), LayoutEditor::Scope::Node);
    });
}

void NodesPanel::drawLights(const ConsoleFrame& frame) {
    Widgets& widgets = frame.widgets;
    const std::size_t across = frame.nodes.size() > 108 ? 48 : 18;
    const double pitch = widgets.row(0).size().x / static_cast<double>(across);
    const std::size_t rows = (frame.nodes.size() + across - 1) / across;
    const Box2 all = widgets.row(std::ceil(pitch * static_cast<double>(rows)));
    for (std::size_t i = 0; i < frame.nodes.size(); ++i) {
        const Box2 box = boxAt(all.min + glm::dvec2(glm::uvec2(i % across, i / across)) * pitch, glm::dvec2(pitch));
        const Widgets::Touch touch = widgets.area(fmt::format("Light {}", i), box);
        const Health health = frame.health(i);
        const double opacity = health == Health::Drawing && !touch.hovered ? 0.55 : 1;
        widgets.pen().fill(box.grown(-0.1 * pitch), theme::faded(colourOf(health), opacity), 0.2 * pitch);
        if (touch.hovered)
            widgets.tag({box.centre().x, box.min.y}, fmt::format("{}: {}", frame.nodes[i].name, wordFor(health)));
        if (!touch.clicked) continue;
        choose(frame, i);
        scrollsToOpened_ = true;
    }
}

void NodesPanel::drawNode(const ConsoleFrame& frame, std::size_t index, bool open, const Address& listening) {
    Widgets& widgets = frame.widgets;
    const NodeStatus& status = frame.nodes[index];
    const Layout::Node& node = frame.layout().nodes.at(index);
    const Health health = healthOf(status);
    const std::string error = printable(status.lastError.substr(0, longestErrorShown));
    const Rgba errorColour = health == Health::Drawing ? theme::warning : theme::error;
    const Box2 box = widgets.row(error.empty() || open ? 42 : 59);
    if (open && std::exchange(scrollsToOpened_, false)) ImGui::SetScrollHereY(0.3F);
    if (ImGui::IsItemVisible()) {
        const Pen pen = widgets.pen();
        // The name says the state as well, for scripts that read the state log.
        const Widgets::Touch touch = widgets.area("Node: " + status.name, box);
        widgets.list(fmt::format("Node: {}: {}", status.name, wordFor(health)), box);
        if (open || touch.hovered) pen.fill(box, theme::faded(theme::faint, touch.hovered ? 1 : 0.6), 6);
        const double left = box.min.x + 22;
        const double right = box.max.x - 8;
        const auto line = [&](double y, std::string_view text, TextStyle style, Rgba colour, double spare) {
            pen.text({left, box.min.y + y}, pen.shortened(text, style, right - left - spare), style, colour);
        };
        pen.disc({box.min.x + 11, box.min.y + 13}, 4, colourOf(health));
        line(5, status.name, TextStyle::Body, theme::text, 72);
        pen.text({right, box.min.y + 6}, wordFor(health), TextStyle::Small, colourOf(health), {1, 0});
        const bool timed = isPresent(health) && status.report.drawn;
        const std::string activity = activityOf(status);
        line(23, activity.empty() || open ? node.host : node.host + dot + activity, TextStyle::Small, theme::muted,
             timed ? 64 : 0);
        if (timed) {
            pen.text({right, box.min.y + 23},
                     fmt::format("{:.{}f} ms", status.report.drawMs, status.report.drawMs < 100 ? 1 : 0),
                     TextStyle::Small, theme::muted, {1, 0});
        }
        if (!open) line(40, error, TextStyle::Small, errorColour, 0);
        if (touch.clicked && open) opened_ = "";
        if (touch.clicked && !open) choose(frame, index);
    }
    if (!open) return;
    ImGui::Indent(22);
    if (const std::string activity = activityOf(status); !activity.empty()) widgets.paragraph(activity);
    if (!error.empty())
        widgets.paragraph(isPresent(health) ? "Last error: " + error : error, TextStyle::Small, errorColour);
    std::size_t screens = 0;
    for (const Layout::Window& window : node.windows) screens += window.screens.size();
    widgets.paragraph(
        fmt::format("{} screen{}{}", screens, screens == 1 ? "" : "s",
                    status.peer.empty() ? "" : fmt::format("{}last joined from {}", dot, printable(status.peer))));
    if (!isPresent(health)) drawStartCommand(frame, node, listening, ownHost_);
    ImGui::Unindent(22);
    widgets.row(2);
}

void NodesPanel::draw(const ConsoleFrame& frame, Walls& walls) {
    Widgets& widgets = frame.widgets;
    if (const auto tab = widgets.choice(widgets.row(30), {"Nodes", "Settings"}, settingsShown_ ? 1 : 0))
        settingsShown_ = *tab == 1;
    if (settingsShown_) return drawSettings(frame, walls);

    const Address listening = walls.listening();
    widgets.heading(listening.host == "*" ? fmt::format("Listening on port {} of every interface", listening.port)
                                          : "Listening on " + listening.text());
    if (frame.nodes.size() > mostWithoutLights) drawLights(frame);
    for (bool worst = true; const std::size_t index : worstFirst(frame.nodes)) {
        // Details take room, so they open unasked only where no other node in trouble could be pushed out of sight.
        const bool alone = std::ranges::count(frame.nodes, Health::Drawing, healthOf) + 3 > std::ssize(frame.nodes) ||
                           frame.health(index) == Health::Absent;
        const bool unasked = std::exchange(worst, false) && alone && !isPresent(frame.health(index));
        drawNode(frame, index, opened_ ? *opened_ == frame.nodes[index].name : unasked, listening);
    }
}

bool drawWallSummary(const ConsoleFrame& frame, const Box2& box, double frameMs, bool open) {
    Widgets& widgets = frame.widgets;
    const Pen pen = widgets.pen();
    Health worst = Health::Drawing;
    for (const NodeStatus& node : frame.nodes) worst = std::max(worst, healthOf(node));
    const auto drawing = std::ranges::count(frame.nodes, Health::Drawing, healthOf);
    const std::string count =
        fmt::format("{} of {} node{}", drawing, frame.nodes.size(), frame.nodes.size() == 1 ? "" : "s");
    std::string rest = troublesOf(frame.nodes);
    if (frame.room.testPattern) rest += std::string(rest.empty() ? "" : dot) + "test pattern";
    const double rate = 1000 / frameMs;
    const std::string pace = drawing > 0 && frameMs > 0 ? fmt::format("{:.{}f} fps", rate, rate < 10 ? 1 : 0) : "";

    const Widgets::Touch touch = widgets.area("Walls", box);
    widgets.list("Walls: " + count, box);
    if (worst > Health::Loading) pen.fill(box, theme::faded(colourOf(worst), 0.16), 6);
    if (open || touch.hovered) pen.fill(box, theme::faded(theme::faint, touch.hovered ? 1 : 0.6), 6);
    const double y = box.centre().y;
    pen.disc({box.min.x + 14, y}, 5, colourOf(worst));
    pen.text({box.min.x + 27, y}, count, TextStyle::Body, theme::text, {0, 0.5});
    const double left = box.min.x + 37 + pen.measure(count, TextStyle::Body).x;
    pen.text({left, y}, pen.shortened(rest, TextStyle::Small, box.max.x - left - (pace.empty() ? 28 : 80)),
             TextStyle::Small, worst == Health::Drawing ? theme::muted : colourOf(worst), {0, 0.5});
    pen.text({box.max.x - 28, y}, pace, TextStyle::Small, theme::muted, {1, 0.5});
    const glm::dvec2 tip(box.max.x - 14, y + (open ? -2.5 : 2.5));
    for (const double side : {-4.5, 4.5}) pen.line(tip, tip + glm::dvec2(side, open ? 5 : -5), theme::muted, 1.5);
    return touch.clicked;
}

}  // namespace hw
