#include "display/layout_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"

namespace hw {
namespace {

using Screen = Layout::Screen;

std::vector<JsonValue> itemsOf(const JsonValue& list, std::string_view form) {
    list.numbers(form);
    return list.list();
}

glm::dvec3 pointOf(const JsonValue& value) {
    const auto items = itemsOf(value, "[x, y, z]");
    const auto metres = [&](int i) { return items[i].number(-Layout::farthestMetres, Layout::farthestMetres); };
    return {metres(0), metres(1), metres(2)};
}

glm::ivec2 pairOf(const std::vector<JsonValue>& items, std::size_t first, int least, int most) {
    return {items[first].integer(least, most), items[first + 1].integer(least, most)};
}

std::vector<JsonValue> oneOrMore(const JsonValue& parent, std::string_view key) {
    const JsonValue list = parent.require(key, "[{...}]");
    std::vector<JsonValue> items = list.list();
    if (items.empty()) list.fail("this list is empty. Give one or more.");
    return items;
}

Layout::Stereo stereoOf(const JsonValue& value) {
    const auto names = Layout::stereoNames();
    const auto found = std::ranges::find(names, value.text());
    if (found == names.end()) value.failAsNot(listOf(names, "or"));
    return static_cast<Layout::Stereo>(found - names.begin());
}

glm::dvec2 bezelOf(const JsonValue& value) {
    if (!value.isList()) return glm::dvec2(value.number(0, Layout::farthestMetres));
    const auto items = itemsOf(value, "[between columns, between rows]");
    return {items[0].number(0, Layout::farthestMetres), items[1].number(0, Layout::farthestMetres)};
}

class Reader {
public:
    explicit Reader(Reporter& reporter) : reporter_(reporter) {}

    Layout::Node node(const JsonValue& value) {
        value.expectKeys({"name", "host", "windows"}, reporter_);
        Layout::Node read{.name = value.require("name", R"("front")").text(), .place = value.place()};
        if (const auto host = value.find("host")) read.host = host->text();
        for (const JsonValue& item : oneOrMore(value, "windows")) read.windows.push_back(window(item));
        return read;
    }

private:
    Layout::Window window(const JsonValue& value) {
        value.expectKeys({"size", "screens", "gpu", "position", "stereo"}, reporter_);
        Layout::Window read;
        read.size =
            pairOf(itemsOf(value.require("size", "[1920, 1080]"), "[width, height]"), 0, 1, Layout::longestWindowSide);
        if (const auto gpu = value.find("gpu")) read.gpu = gpu->integer(0, 63);
        if (const auto at = value.find("position"))
            read.position = pairOf(itemsOf(*at, "[x, y]"), 0, -Layout::farthestPosition, Layout::farthestPosition);
        if (const auto stereo = value.find("stereo")) read.stereo = stereoOf(*stereo);
        for (const JsonValue& item : oneOrMore(value, "screens")) {
            const Screen whole = screen(item, read.size);
            if (const auto grid = item.find("grid")) {
                divide(whole, *grid, read.screens);
            } else {
                count(1, item);
                read.screens.push_back(whole);
            }
        }
        return read;
    }

    Screen screen(const JsonValue& value, glm::ivec2 windowSize) {
        value.expectKeys({"name", "lower_left", "lower_right", "upper_left", "viewport", "grid"}, reporter_);
        Screen read{.name = value.require("name", R"("front")").text(),
                    .size = windowSize,
                    .lowerLeft = pointOf(value.require("lower_left", "[-1.6, 0.8, -2]")),
                    .lowerRight = pointOf(value.require("lower_right", "[1.6, 0.8, -2]")),
                    .upperLeft = pointOf(value.require("upper_left", "[-1.6, 2.6, -2]")),
                    .place = value.place()};
        if (const auto viewport = value.find("viewport")) {
            const auto items = itemsOf(*viewport, "[x, y, width, height]");
            read.corner = pairOf(items, 0, 0, Layout::longestWindowSide);
            read.size = pairOf(items, 2, 1, Layout::longestWindowSide);
        }
        return read;
    }

    void divide(const Screen& whole, const JsonValue& grid, std::vector<Screen>& screens) {
        grid.expectKeys({"columns", "rows", "bezel", "first_column", "first_row"}, reporter_);
        const auto orOne = [&](std::string_view key) {
            const auto value = grid.find(key);
            return value ? value->integer(1, Layout::mostScreens) : 1;
        };
        const glm::ivec2 cells(orOne("columns"), orOne("rows"));
        const glm::ivec2 first(orOne("first_column"), orOne("first_row"));
        count(static_cast<std::size_t>(cells.x) * cells.y, grid);
        const glm::ivec2 pixels = whole.size / cells;
        if (pixels * cells != whole.size) {
            grid.fail(
                fmt::format("{}x{} pixels do not divide into {} columns and {} rows. Give the size of all the "
                            "monitors together, with no pixels for bezels.",
                            whole.size.x, whole.size.y, cells.x, cells.y));
        }
        // From here lengths are fractions of the whole.
        const glm::dvec2 metres(glm::length(whole.across()), glm::length(whole.upward()));
        const auto bezel = grid.find("bezel");
        const glm::dvec2 gap = bezel ? bezelOf(*bezel) / glm::max(metres, 1e-9) : glm::dvec2();
        const glm::dvec2 picture = (1.0 - gap * glm::dvec2(cells - 1)) / glm::dvec2(cells);
        if (picture.x <= 0 || picture.y <= 0) {
            grid.fail(fmt::format("the bezels leave no picture in {:.3f} by {:.3f} m. Give them in metres.", metres.x,
                                  metres.y));
        }
        for (int row = 0; row < cells.y; ++row) {
            for (int column = 0; column < cells.x; ++column) {
                const glm::dvec2 low = glm::dvec2(column, cells.y - 1 - row) * (picture + gap);
                screens.push_back({fmt::format("{}-r{}c{}", whole.name, first.y + row, first.x + column),
                                   whole.corner + glm::ivec2(column, row) * pixels, pixels, whole.at(low.x, low.y),
                                   whole.at(low.x + picture.x, low.y), whole.at(low.x, low.y + picture.y),
                                   whole.place});
            }
        }
    }

    /// Counted before they are made, so that a few lines cannot fill the memory.
    void count(std::size_t more, const JsonValue& where) {
        screens_ += more;
        if (screens_ > Layout::mostScreens)
            where.fail(fmt::format("this makes over {} screens, which is the limit. Give fewer.", Layout::mostScreens));
    }

    Reporter& reporter_;
    std::size_t screens_ = 0;
};

}  // namespace

Layout readLayoutFile(const JsonValue& root, Reporter& reporter) {
    if (root.find("flood") && !root.find("nodes")) root.fail("this is a scene, not a layout. Name a layout file.");
    if (const auto version = root.find("version"); version && version->number(-1e9, 1e9) != 1)
        version->fail("this Highwater reads layouts of version 1 only. Use a newer Highwater, or write 1.");
    root.expectKeys({"nodes", "head", "name", "version", "description", "$schema"}, reporter);
    Layout layout;
    if (const auto name = root.find("name")) layout.name = name->text();
    if (const auto description = root.find("description"); description && !description->isText())
        description->failAsNot("text in quotes");
    Reader reader(reporter);
    for (const JsonValue& node : oneOrMore(root, "nodes")) layout.nodes.push_back(reader.node(node));
    layout.head = pointOf(root.require("head", "[0, 1.7, 0]"));
    return layout;
}

}  // namespace hw
