#include "ui/room_picture.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "gpu/canvas.hpp"
#include "ui/overlay.hpp"

namespace hw {
namespace {

// In pixels.
constexpr double pageWidth = 1600;
constexpr double mostPageHeight = 4000;
constexpr double margin = 24;
constexpr double wallsTop = 640;
constexpr double captionHeight = 26;

constexpr auto nodeColours = std::to_array<Rgba>({{94, 188, 240, 255},
                                                  {245, 190, 84, 255},
                                                  {120, 210, 150, 255},
                                                  {240, 130, 150, 255},
                                                  {175, 150, 245, 255},
                                                  {200, 215, 100, 255},
                                                  {240, 150, 90, 255}});

struct Panel {
    const Layout::Screen* screen;
    const Layout::Node* node;
    Rgba colour;

    std::array<glm::dvec3, 4> corners() const {
        return {screen->at(0, 0), screen->at(1, 0), screen->at(1, 1), screen->at(0, 1)};
    }
};

/// A view without perspective, whose y runs down the page.
struct Projection {
    glm::dvec3 right;
    glm::dvec3 up;
    double scale = 1;
    glm::dvec2 shift;

    glm::dvec2 operator()(glm::dvec3 point) const {
        return glm::dvec2(glm::dot(point, right), -glm::dot(point, up)) * scale + shift;
    }
};

/// Screens in one plane.
struct Wall {
    std::vector<Panel> panels;
    Projection flat;
    Box2 metres;
    Box3 room;
};

std::vector<Wall> wallsOf(const Layout& layout) {
    std::vector<Wall> walls;
    for (std::size_t n = 0; n < layout.nodes.size(); ++n) {
        for (const Layout::Window& window : layout.nodes[n].windows) {
            for (const Layout::Screen& screen : window.screens) {
                auto wall = std::ranges::find_if(walls, [&](const Wall& other) {
                    const Layout::Screen& first = *other.panels[0].screen;
                    return glm::dot(first.normal(), screen.normal()) > 0.9999 &&
                           std::abs(glm::dot(screen.lowerLeft - first.lowerLeft, first.normal())) < 0.02;
                });
                if (wall == walls.end()) {
                    wall = walls.insert(wall,
                                        {.flat = {glm::normalize(screen.across()), glm::normalize(screen.upward())}});
                }
                wall->panels.push_back({&screen, &layout.nodes[n], nodeColours.at(n % nodeColours.size())});
                for (const glm::dvec3& corner : wall->panels.back().corners()) {
                    wall->metres.add(wall->flat(corner));
                    wall->room.add(corner);
                }
            }
        }
    }
    return walls;
}

/// Sets the walls out in rows, and returns the page's height.
double setOutAt(std::vector<Wall>& walls, double scale) {
    glm::dvec2 at(margin, wallsTop);
    double bottom = wallsTop;
    for (Wall& wall : walls) {
        const glm::dvec2 size = wall.metres.size() * scale;
        if (at.x > margin && at.x + size.x > pageWidth - margin + 1) at = {margin, bottom};
        wall.flat.scale = scale;
        wall.flat.shift = at + glm::dvec2(0, captionHeight) - wall.metres.min * scale;
        bottom = std::max(bottom, at.y + captionHeight + size.y + margin);
        at.x += size.x + margin;
    }
    return bottom;
}

/// In one row if that leaves room for the names.
double setOut(std::vector<Wall>& walls) {
    constexpr double nameWidth = 140;
    constexpr double rowHeight = 360;
    constexpr double width = pageWidth - 2 * margin;
    glm::dvec2 largest;
    double total = 0;
    double narrowest = Layout::farthestMetres;
    for (const Wall& wall : walls) {
        largest = glm::max(largest, wall.metres.size());
        total += wall.metres.size().x;
        for (const Panel& panel : wall.panels) narrowest = std::min(narrowest, glm::length(panel.screen->across()));
    }
    const double inOneRow =
        std::min((width - margin * static_cast<double>(walls.size() - 1)) / total, rowHeight / largest.y);
    double scale = std::min(width / largest.x, std::max(nameWidth / narrowest, inOneRow));
    for (int tries = 0; tries < 100 && setOutAt(walls, scale) > mostPageHeight; ++tries) scale *= 0.8;
    return std::min(setOutAt(walls, scale), mostPageHeight);
}

void drawPanel(const Pen& pen, const Panel& panel, const Projection& onPage, double lineWidth) {
    std::array<glm::dvec2, 4> points;
    std::ranges::transform(panel.corners(), points.begin(), onPage);
    pen.triangle(points[0], points[1], points[2], theme::faded(panel.colour, 0.2));
    pen.triangle(points[0], points[2], points[3], theme::faded(panel.colour, 0.2));
    for (std::size_t i = 0; i < 4; ++i) pen.line(points.at(i), points.at((i + 1) % 4), panel.colour, lineWidth);
}

void drawRoomIn(const Pen& pen, const Box2& box, std::string_view title, Projection onPage, const Layout& layout,
                const std::vector<Wall>& walls) {
    Box2 extent;
    extent.add(onPage(layout.head));
    for (const Wall& wall : walls) {
        for (const Panel& panel : wall.panels) {
            for (const glm::dvec3& corner : panel.corners()) extent.add(onPage(corner));
        }
    }
    const glm::dvec2 fits = box.grown(-56).size() / glm::max(extent.size(), 0.001);
    onPage.scale = std::min(fits.x, fits.y);
    onPage.shift = box.centre() - extent.centre() * onPage.scale;

    pen.fill(box, theme::faded(theme::faint, 0.3), theme::rounding);
    pen.text(box.min + 12.0, title, TextStyle::Body, theme::muted);
    for (const Wall& wall : walls) {
        for (const Panel& panel : wall.panels) drawPanel(pen, panel, onPage, wall.panels.size() > 20 ? 1 : 2);
    }
    for (std::size_t i = 0; i < walls.size(); ++i) {
        const glm::dvec2 centre = onPage(walls[i].room.centre());
        pen.disc(centre, 12, theme::text);
        pen.text(centre, std::to_string(i + 1), TextStyle::Strong, theme::solidCard, {0.5, 0.5});
    }
    const glm::dvec2 head = onPage(layout.head);
    const glm::dvec2 ahead = glm::normalize(onPage(layout.head - glm::dvec3(0, 0, 1)) - head);
    const glm::dvec2 aside(-ahead.y, ahead.x);
    pen.disc(head, 7, theme::error);
    pen.triangle(head + ahead * 26.0, head + aside * 6.0, head - aside * 6.0, theme::error);
    pen.text(head + glm::dvec2(14, 4), "head", TextStyle::Body, theme::text);

    const double metres = std::pow(10, std::floor(std::log10(300 / onPage.scale)));
    const glm::dvec2 start(box.min.x + 12, box.max.y - 16);
    const glm::dvec2 end = start + glm::dvec2(metres * onPage.scale, 0);
    pen.line(start, end, theme::muted, 2);
    pen.text(end + glm::dvec2(8, 0), fmt::format("{:g} m", metres), TextStyle::Small, theme::muted, {0, 0.5});
}

void drawFlat(const Pen& pen, const Wall& wall, std::size_t number) {
    constexpr double lineHeight = 16;
    const glm::dvec2 size = wall.metres.size();
    pen.text(wall.metres.min * wall.flat.scale + wall.flat.shift - glm::dvec2(0, 6),
             pen.shortened(fmt::format("{}:  {:.2f} \u00D7 {:.2f} m", number, size.x, size.y), TextStyle::Strong,
                           size.x * wall.flat.scale + margin / 2),
             TextStyle::Strong, theme::text, {0, 1});
    for (const Panel& panel : wall.panels) drawPanel(pen, panel, wall.flat, 1);
    std::vector<glm::dvec2> named;
    for (const Panel& panel : wall.panels) {
        Box2 box;
        for (const glm::dvec3& corner : panel.corners()) box.add(wall.flat(corner));
        // Screens may cover one another, as those for two eyes do.
        const auto covered =
            std::ranges::count_if(named, [&](glm::dvec2 at) { return glm::distance(at, box.centre()) < lineHeight; });
        named.push_back(box.centre());
        const glm::dvec2 at = box.centre() + glm::dvec2(0, 2.5 * lineHeight * static_cast<double>(covered));
        const double width = box.size().x - 4;
        if (width < 2 * lineHeight || box.size().y < lineHeight || !box.contains(at)) continue;
        const bool twoLines = box.size().y > 2 * lineHeight;
        pen.text(at, pen.shortened(panel.screen->name, TextStyle::Small, width), TextStyle::Small, theme::text,
                 {0.5, twoLines ? 1 : 0.5});
        if (!twoLines) continue;
        pen.text(at, pen.shortened(panel.node->name, TextStyle::Small, width), TextStyle::Small, panel.colour,
                 {0.5, 0});
    }
}

}  // namespace

Picture drawRoom(const Layout& layout) {
    std::vector<Wall> walls = wallsOf(layout);
    const glm::ivec2 size(pageWidth, std::ceil(setOut(walls)));
    gpu::Canvas canvas(size);
    Overlay overlay(canvas.device());
    overlay.fonts().setPixelsPerPoint(1);
    const Pen pen = overlay.begin(size);
    pen.fill(Box2{{0, 0}, size}.grown(2), theme::solidCard);
    pen.text({margin, margin}, pen.shortened(layout.name, TextStyle::Strong, pageWidth / 2), TextStyle::Strong,
             theme::text);
    pen.text({pageWidth - margin, margin},
             "Below, each numbered wall is seen from inside, with the names of its screens and their nodes",
             TextStyle::Body, theme::muted, {1, 0});

    const glm::dvec2 half((pageWidth - 3 * margin) / 2, wallsTop - 60 - margin);
    drawRoomIn(pen, boxAt({margin, 60}, half), "From above, with forward at the top", {{1, 0, 0}, {0, 0, -1}}, layout,
               walls);
    const glm::dvec3 backward = glm::normalize(glm::dvec3(0.35, 0.75, 1));
    const glm::dvec3 right = glm::normalize(glm::cross({0, 1, 0}, backward));
    drawRoomIn(pen, boxAt({2 * margin + half.x, 60}, half), "From behind, above and to the right",
               {right, glm::cross(backward, right)}, layout, walls);
    for (std::size_t i = 0; i < walls.size(); ++i) drawFlat(pen, walls[i], i + 1);

    canvas.draw([&](gpu::Frame& frame, gpu::Image& picture) { overlay.draw(frame, picture); });
    return canvas.read();
}

}  // namespace hw
