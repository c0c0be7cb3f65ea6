#include "display/layout_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <span>

#include "core/saved_file.hpp"
#include "display/layout_json.hpp"
#include "display/monitor_grid.hpp"
#include "json/json_save.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;
using Screen = Layout::Screen;

std::string textAt(const Json* object, const char* key) {
    const Json* value = member(object, key);
    return value != nullptr && value->is_string() ? value->get<std::string>() : "";
}

std::span<const Json> listAt(const Json* object, const char* key) {
    const Json* value = member(object, key);
    if (value == nullptr || !value->is_array()) return {};
    return value->get_ref<const Json::array_t&>();
}

void dropDefault(Json& now, const Json* earlier, const char* key, const Json& usual) {
    if (member(earlier, key) == nullptr && now.at(key) == usual) now.erase(key);
}

MonitorGrid gridOf(const Json& json) {
    const auto number = [](const Json* value, double otherwise) {
        return value != nullptr && value->is_number() ? value->get<double>() : otherwise;
    };
    const auto count = [&](const char* key) {
        return std::clamp<double>(number(member(&json, key), 1), 1, Layout::mostScreens);
    };
    MonitorGrid grid{{count("columns"), count("rows")},
                     {count("first_column"), count("first_row")},
                     glm::dvec2(number(member(&json, "bezel"), 0))};
    if (const auto pair = listAt(&json, "bezel"); pair.size() == 2)
        grid.bezelM = {number(&pair.front(), 0), number(&pair.back(), 0)};
    return grid;
}

bool isSameMonitor(const Screen& a, const Screen& b) {
    const double apartM = std::max({glm::distance(a.lowerLeft, b.lowerLeft), glm::distance(a.lowerRight, b.lowerRight),
                                    glm::distance(a.upperLeft, b.upperLeft)});
    return a.name == b.name && a.corner == b.corner && a.size == b.size && a.warp == b.warp && a.blend == b.blend &&
           apartM < 1e-8;
}

/// The block that `grid` divides into the first of `screens`, wherever they now are.
std::optional<Screen> blockOf(std::span<const Screen> screens, const MonitorGrid& grid, const std::string& name) {
    const std::size_t count = static_cast<std::size_t>(grid.cells.x) * grid.cells.y;
    if (count > screens.size()) return std::nullopt;
    Screen block{name,
                 screens[0].corner,
                 screens[0].size * grid.cells,
                 screens[count - grid.cells.x].lowerLeft,
                 screens[count - 1].lowerRight,
                 screens[0].upperLeft};
    if (!std::ranges::equal(grid.monitors(block), screens.first(count), isSameMonitor)) return std::nullopt;
    return block;
}

/// Finds what each part of a layout was in the earlier file, and writes it over that.
class Merger {
public:
    Merger(const Layout& layout, const Json& earlier, fs::path folder)
        : layout_(layout), earlier_(earlier), folder_(std::move(folder)) {
        for (const Layout::Node& node : layout.nodes) namesInUse_.insert("node " + node.name);
        for (const Screen* screen : layout.screens()) namesInUse_.insert("screen " + screen->name);
        const auto nodes = listAt(&earlier, "nodes");
        for (std::size_t n = 0; n < nodes.size(); ++n) {
            note("node", {&nodes[n]}, fmt::format("nodes[{}]", n));
            const auto windows = listAt(&nodes[n], "windows");
            for (std::size_t w = 0; w < windows.size(); ++w) {
                const auto screens = listAt(&windows[w], "screens");
                for (std::size_t s = 0; s < screens.size(); ++s)
                    note("screen", {&screens[s], &windows[w]},
                         fmt::format("nodes[{}].windows[{}].screens[{}]", n, w, s));
            }
        }
    }

    Json root() const {
        Json now = layoutJson(layout_);
        for (std::size_t n = 0; n < layout_.nodes.size(); ++n)
            now["nodes"][n] = node(layout_.nodes[n], now["nodes"][n]);
        if (now.contains("tracking")) {
            const Json* earlier = member(&earlier_, "tracking");
            Json& tracking = now["tracking"];
            for (const char* key : {"head", "wand"}) {
                if (tracking.contains(key))
                    tracking[key] =
                        merged(member(earlier, key), tracking[key], {"controls", "invert_stick", "buttons"});
            }
            tracking = merged(earlier, tracking, {"head", "wand"});
        }
        const fs::path schema = textAt(&earlier_, "$schema");
        if (!schema.empty() && schema.is_relative() && schema.string().find(':') == std::string::npos)
            now["$schema"] = pathFrom(folder_, fs::absolute(layout_.file).parent_path() / schema).string();
        return merged(&earlier_, now, {"eye_separation", "swap_eyes", "tracking"});
    }

private:
    struct Entry {
        const Json* json = nullptr;
        const Json* window = nullptr;
    };

    void note(const std::string& kind, Entry entry, const std::string& place) {
        const std::string name = kind + " " + textAt(entry.json, "name");
        if (const Json* grid = member(entry.json, "grid"); grid != nullptr && grid->is_object()) {
            const glm::ivec2 first = gridOf(*grid).first;
            entries_.emplace(fmt::format("grid {}-r{}c{}", textAt(entry.json, "name"), first.y, first.x), entry);
        } else if (namesInUse_.contains(name)) {
            return void(entries_.emplace(name, entry));
        }
        entries_.emplace(place, entry);
    }

    /// By name; or else by place, for a monitor of a grid and for what has been renamed.
    Entry find(const std::string& name, const std::string& place = {}) const {
        const auto found = entries_.contains(name) ? entries_.find(name) : entries_.find(place);
        return found == entries_.end() ? Entry() : found->second;
    }

    Json node(const Layout::Node& node, Json now) const {
        for (std::size_t w = 0; w < node.windows.size(); ++w)
            now["windows"][w] = window(node.windows[w], now["windows"][w]);
        return merged(find("node " + node.name, node.place).json, now, {});
    }

    Json window(const Layout::Window& window, Json now) const {
        const Json* earlier = nullptr;
        Json screens;
        for (std::span<const Screen> rest = window.screens; !rest.empty();) {
            Entry entry = find("grid " + rest[0].name);
            const Json* grid = member(entry.json, "grid");
            std::optional<Screen> block;
            if (grid != nullptr) block = blockOf(rest, gridOf(*grid), textAt(entry.json, "name"));
            if (!block && grid == nullptr) entry = find("screen " + rest[0].name, rest[0].place);
            if (earlier == nullptr) earlier = entry.window;
            screens.push_back(screen(block.value_or(rest[0]), entry.json, window.size, block ? grid : nullptr));
            const glm::ivec2 cells = block ? gridOf(*grid).cells : glm::ivec2(1);
            rest = rest.subspan(static_cast<std::size_t>(cells.x) * cells.y);
        }
        now["screens"] = screens;
        dropDefault(now, earlier, "stereo", "none");
        return merged(earlier, now, {"gpu", "position", "swap_eyes"});
    }

    Json screen(const Screen& screen, const Json* earlier, glm::ivec2 windowSize, const Json* grid) const {
        Json now = screenJson(screen);
        dropDefault(now, earlier, "viewport", {0, 0, windowSize.x, windowSize.y});
        if (grid != nullptr) now["grid"] = *grid;
        for (const char* key : {"warp", "blend"}) {
            // A path that was given whole stays so.
            if (now.contains(key) && textAt(&now, key) != textAt(earlier, key))
                now[key] = pathFrom(folder_, textAt(&now, key)).string();
        }
        return merged(earlier, now, {"grid", "warp", "blend"});
    }

    const Layout& layout_;
    const Json& earlier_;
    fs::path folder_;
    std::set<std::string> namesInUse_;
    std::map<std::string, Entry> entries_;
};

}  // namespace

std::string layoutText(const Layout& layout, const std::string& earlier, const fs::path& folder) {
    const Json parsed = Json::parse(earlier, nullptr, false);
    return readableJson(Merger(layout, parsed, folder).root()) + '\n';
}

}  // namespace hw
