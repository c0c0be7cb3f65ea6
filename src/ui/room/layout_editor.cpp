#include "ui/room/layout_editor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "core/error.hpp"
#include "core/text.hpp"
#include "display/layout_check.hpp"

namespace hw {
namespace {

using Screen = Layout::Screen;

constexpr double leastMetres = 0.001;

/// So that a saved file has no trails of nines, and no negative zeros.
glm::dvec3 toMicrometres(glm::dvec3 point) {
    return glm::round(point * 1e6) / 1e6 + 0.0;
}

template <class Visit>
void forEachScreen(Layout& layout, Visit visit) {
    std::size_t index = 0;
    for (Layout::Node& node : layout.nodes) {
        for (Layout::Window& window : node.windows) {
            for (Screen& screen : window.screens) visit(index++, screen);
        }
    }
}

/// Throws the first fault alone, and without its place in the file, which an edited screen may not have.
void check(Layout layout) {
    const std::string place = "another";
    layout.file = "The layout";
    for (Layout::Node& node : layout.nodes) node.place = place;
    forEachScreen(layout, [&](std::size_t, Screen& screen) { screen.place = place; });
    try {
        Reporter unheard;
        checkLayout(layout, unheard);
    } catch (const InputError& error) {
        const std::string all = error.what();
        const std::size_t at = all.find(place + ": ");
        if (at == std::string::npos) throw;
        const std::size_t start = at + place.size() + 2;
        std::string fault = all.substr(start, all.find('\n', start) - start);
        if (fault[0] >= 'a' && fault[0] <= 'z') fault[0] += 'A' - 'a';
        throw InputError(fault);
    }
}

glm::ivec2 scaled(glm::ivec2 pixels, glm::dvec2 factor) {
    // Anything beyond is refused by the checks, and must not overflow before it gets there.
    return glm::min(glm::round(glm::dvec2(pixels) * factor), 1e8);
}

/// `first` is the number of the window's first screen.
void scalePixels(Layout::Window& window, std::size_t first, const LayoutEditor::Selection& chosen, glm::dvec2 factor) {
    bool whole = true;
    for (std::size_t i = 0; i < window.screens.size(); ++i) whole = whole && chosen.has(first + i);
    if (whole) window.size = scaled(window.size, factor);
    for (std::size_t i = 0; i < window.screens.size(); ++i) {
        if (!chosen.has(first + i)) continue;
        Screen& screen = window.screens[i];
        const glm::ivec2 corner = scaled(screen.corner, factor);
        screen.size = scaled(screen.corner + screen.size, factor) - corner;
        if (whole) screen.corner = corner;
        window.size = glm::max(window.size, screen.corner + screen.size);
    }
}

void scalePixels(Layout& layout, const LayoutEditor::Selection& chosen, glm::dvec2 factor) {
    std::size_t first = 0;
    for (Layout::Node& node : layout.nodes) {
        for (Layout::Window& window : node.windows) {
            scalePixels(window, first, chosen, factor);
            first += window.screens.size();
        }
    }
}

/// The first of STEM-2, STEM-3 and so on that is free. `taken` is in lower case.
std::string freshName(std::string stem, const std::set<std::string>& taken) {
    const std::size_t dash = stem.find_last_not_of("0123456789");
    if (dash != std::string::npos && dash > 0 && stem[dash] == '-') stem.resize(dash);
    if (stem.size() + 6 > Layout::longestName) stem = "new";
    for (int number = 2;; ++number) {
        std::string name = fmt::format("{}-{}", stem, number);
        if (!taken.contains(lowercase(name))) return name;
    }
}

/// From a screen to its neighbour along `edge`, with the bezel that the screen has on its other side.
glm::dvec3 stepBeside(const Layout& layout, const Screen& screen, glm::dvec3 edge) {
    glm::dvec3 step = edge;
    for (const Screen* other : layout.screens()) {
        if (!inOnePlane(screen, *other)) continue;
        const glm::dvec3 way = other->at(0.5, 0.5) - screen.at(0.5, 0.5);
        const double near = 0.15 * std::min(glm::length(screen.across()), glm::length(screen.upward()));
        if (glm::distance(way, edge) < 2 * near) {
            throw InputError(
                fmt::format("The screen {} is there already. Choose another side.", inQuotes(other->name)));
        }
        if (glm::distance(-way, edge) < near) step = -way;
    }
    return step;
}

}  // namespace

bool LayoutEditor::Selection::has(std::size_t screen) const {
    return std::ranges::binary_search(screens, screen);
}

LayoutEditor::LayoutEditor(Layout layout) : now_{std::move(layout)} {}

void LayoutEditor::select(std::size_t screen, Scope scope) {
    const std::vector<ScreenSlot> slots = slotsOf(layout());
    const ScreenSlot picked = slots.at(screen);
    now_.selection = {screen, scope};
    for (std::size_t i = 0; i < slots.size(); ++i) {
        const bool sameNode = slots[i].node == picked.node;
        if (i == screen || (scope == Scope::Window && sameNode && slots[i].window == picked.window) ||
            (scope == Scope::Node && sameNode) ||
            (scope == Scope::Wall && inOnePlane(*picked.screen, *slots[i].screen))) {
            now_.selection.screens.push_back(i);
        }
    }
}

ScreenSlot LayoutEditor::lead() const {
    return slotsOf(layout()).at(selection().lead);
}

ScreenPlacement LayoutEditor::placement() const {
    const std::vector<const Screen*> all = layout().screens();
    std::vector<const Screen*> chosen;
    chosen.reserve(selection().screens.size());
    for (const std::size_t index : selection().screens) chosen.push_back(all.at(index));
    return ScreenPlacement::around(chosen, *all.at(selection().lead));
}

void LayoutEditor::commit(Layout layout) {
    commit(std::move(layout), selection());
}

void LayoutEditor::commit(Layout layout, Selection selection) {
    check(layout);
    if (gestureFrom_.value_or(revision()) == revision()) past_.push_back(std::move(now_));
    if (past_.size() > mostUndos) past_.pop_front();
    undone_.clear();
    now_ = {std::move(layout), std::move(selection), ++lastRevision_};
}

Layout LayoutEditor::mapped(const std::function<glm::dvec3(glm::dvec3)>& move) const {
    Layout next = layout();
    forEachScreen(next, [&](std::size_t index, Screen& screen) {
        if (!selection().has(index)) return;
        for (glm::dvec3* corner : {&screen.lowerLeft, &screen.lowerRight, &screen.upperLeft})
            *corner = toMicrometres(move(*corner));
    });
    return next;
}

void LayoutEditor::moveTo(glm::dvec3 centre) {
    const glm::dvec3 way = toMicrometres(centre - placement().centre);
    if (way != glm::dvec3()) commit(mapped([&](glm::dvec3 corner) { return corner + way; }));
}

void LayoutEditor::turnTo(glm::dvec3 degrees) {
    const ScreenPlacement was = placement();
    const glm::dmat3 axes = axesFromAngles(degrees);
    commit(mapped([&](glm::dvec3 corner) { return was.centre + axes * ((corner - was.centre) * was.axes); }));
}

void LayoutEditor::resize(glm::dvec2 metres, Pixels pixels) {
    if (std::min(metres.x, metres.y) < leastMetres)
        throw InputError("A screen cannot be under a millimetre across. Give its size in metres.");
    const ScreenPlacement was = placement();
    const glm::dvec3 factor(metres / was.metres, 1);
    Layout next =
        mapped([&](glm::dvec3 corner) { return was.centre + was.axes * ((corner - was.centre) * was.axes * factor); });
    if (pixels == Pixels::KeepSize) scalePixels(next, selection(), factor);
    commit(std::move(next));
}

void LayoutEditor::setPixels(glm::ivec2 size) {
    Layout next = layout();
    const std::size_t index = selection().lead;
    scalePixels(next, {index, Scope::Screen, {index}}, glm::dvec2(size) / glm::dvec2(lead().screen->size));
    forEachScreen(next, [&](std::size_t at, Screen& screen) { screen.size = at == index ? size : screen.size; });
    commit(std::move(next));
}

void LayoutEditor::addBeside(Side side, const std::optional<std::string>& host) {
    const ScreenSlot slot = lead();
    const Screen& model = *slot.screen;
    const glm::dvec3 edge = side == Side::Left || side == Side::Right ? model.across() : model.upward();
    const glm::dvec3 step = stepBeside(layout(), model, side == Side::Left || side == Side::Below ? -edge : edge);
    std::set<std::string> names;
    for (const Screen* screen : layout().screens()) names.insert(lowercase(screen->name));

    Layout next = layout();
    const Layout::Window& like = layout().nodes[slot.node].windows[slot.window];
    Layout::Window window{.size = model.size, .stereo = like.stereo, .swapEyes = like.swapEyes};
    window.screens.push_back({.name = freshName(model.name, names),
                              .size = model.size,
                              .lowerLeft = toMicrometres(model.lowerLeft + step),
                              .lowerRight = toMicrometres(model.lowerRight + step),
                              .upperLeft = toMicrometres(model.upperLeft + step)});
    if (host) {
        names.clear();
        for (const Layout::Node& node : next.nodes) names.insert(lowercase(node.name));
        next.nodes.push_back({.name = freshName(next.nodes[slot.node].name, names), .host = *host});
    }
    Layout::Node& node = host ? next.nodes.back() : next.nodes[slot.node];
    if (!host) window.gpu = like.gpu;
    node.windows.push_back(std::move(window));
    const std::vector<const Screen*> all = next.screens();
    const auto added =
        static_cast<std::size_t>(std::ranges::find(all, node.windows.back().screens.data()) - all.begin());
    commit(std::move(next), {added, Scope::Screen, {added}});
}

void LayoutEditor::remove() {
    Layout next = layout();
    forEachScreen(next, [&](std::size_t index, Screen& screen) {
        if (selection().has(index)) screen.name.clear();
    });
    for (Layout::Node& node : next.nodes) {
        for (Layout::Window& window : node.windows)
            std::erase_if(window.screens, [](const Screen& screen) { return screen.name.empty(); });
        std::erase_if(node.windows, [](const Layout::Window& window) { return window.screens.empty(); });
    }
    std::erase_if(next.nodes, [](const Layout::Node& node) { return node.windows.empty(); });
    if (next.nodes.empty()) throw InputError("A layout needs a screen. Add another before you remove the last.");
    commit(std::move(next), {});
}

void LayoutEditor::renameScreen(const std::string& name) {
    Layout next = layout();
    forEachScreen(next, [&](std::size_t index, Screen& screen) {
        if (index == selection().lead) screen.name = name;
    });
    commit(std::move(next));
}

void LayoutEditor::renameNode(const std::string& name) {
    Layout next = layout();
    next.nodes[lead().node].name = name;
    commit(std::move(next));
}

void LayoutEditor::setHost(const std::string& host) {
    Layout next = layout();
    next.nodes[lead().node].host = host;
    commit(std::move(next));
}

void LayoutEditor::moveHead(glm::dvec3 head) {
    if (glm::any(glm::greaterThan(glm::abs(head), glm::dvec3(Layout::farthestMetres)))) {
        throw InputError(fmt::format("The head would be over {} m from the origin. Give its position in metres.",
                                     Layout::farthestMetres));
    }
    Layout next = layout();
    next.head = toMicrometres(head);
    if (next.head != layout().head) commit(std::move(next));
}

void LayoutEditor::setEyeSeparation(double metres) {
    if (metres < 0 || metres > widestEyeSeparationM) {
        throw InputError(fmt::format("The eyes can be from 0 to {:g} mm apart. Most people's are about 64.",
                                     1000 * widestEyeSeparationM));
    }
    Layout next = layout();
    next.eyeSeparationM = toMicrometres(glm::dvec3(metres)).x;
    commit(std::move(next));
}

void LayoutEditor::setSwapEyes(bool swap) {
    Layout next = layout();
    next.swapEyes = swap;
    commit(std::move(next));
}

void LayoutEditor::travel(std::deque<Step>& from, std::deque<Step>& to) {
    if (from.empty()) return;
    from.back().layout.file = layout().file;
    to.push_back(std::exchange(now_, std::move(from.back())));
    from.pop_back();
    endGesture();
}

void LayoutEditor::undo() {
    travel(past_, undone_);
}

void LayoutEditor::redo() {
    travel(undone_, past_);
}

void LayoutEditor::markSaved(const std::filesystem::path& file) {
    now_.layout.file = file;
    savedRevision_ = revision();
}

}  // namespace hw
