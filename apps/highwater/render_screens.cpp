#include "render_screens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "console.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "display/screen_views.hpp"
#include "headless.hpp"
#include "scene_options.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

/// Holds files back until all are written. What the folder already holds under other names is kept.
class StagedFolder {
public:
    explicit StagedFolder(const fs::path& folder) : folder_(folder.has_filename() ? folder : folder.parent_path()) {
        std::error_code error;
        existed_ = fs::is_directory(folder_, error);
        if (!existed_ && (fs::exists(folder_, error) || lowercase(folder_.extension().string()) == ".png"))
            throw InputError(folder_,
                             "this names a file, but a layout gives a picture for each screen. Name a folder.");
        stage_ = (existed_ ? folder_ : folder_.parent_path()) / fmt::format(".partial-{:08x}", std::random_device()());
        if (!fs::create_directory(stage_, error)) {
            throw InputError(folder_, fmt::format("cannot be written ({}). Choose another folder.", error.message()));
        }
    }
    ~StagedFolder() {
        std::error_code error;
        fs::remove_all(stage_, error);
    }
    StagedFolder(const StagedFolder&) = delete;
    StagedFolder& operator=(const StagedFolder&) = delete;

    const fs::path& stage() const { return stage_; }

    void publish(const std::vector<std::string>& names) const {
        if (!existed_) return fs::rename(stage_, folder_);
        for (const std::string& name : names) fs::rename(stage_ / name, folder_ / name);
    }

private:
    fs::path folder_;
    fs::path stage_;
    bool existed_ = false;
};

bool hasStereo(const Layout::Node& node) {
    return std::ranges::any_of(node.windows, [](const auto& window) { return window.stereo != Layout::Stereo::None; });
}

void requireReplaceable(const fs::path& picture, const Layout& layout, const Scene& scene) {
    refuseToReplaceInput(scene, picture);
    std::error_code error;
    if (fs::equivalent(picture, layout.file, error) || fs::is_directory(picture, error))
        throw InputError(picture, "a screen's picture cannot replace a folder or the layout. Choose another folder.");
}

}  // namespace

void renderScreens(const SceneRequest& request, const ViewOptions& options, const fs::path& layoutName, double scale,
                   const fs::path& folder) {
    const auto reporter = consoleReporter();
    const Layout layout = openLayout(layoutName, *reporter);
    if (std::ranges::any_of(layout.nodes, hasStereo))
        reporter->warn(layout.file.string() + ": stereo is not drawn. Each screen gets one picture, from the head.");
    const StagedFolder staged(folder);
    Headless drawing(request, options);

    std::vector<std::string> names;
    for (const Layout::Screen* screen : layout.screens()) {
        names.push_back(screen->name + ".png");
        requireReplaceable(folder / names.back(), layout, drawing.scene());
    }
    const std::vector<View> views = screenViews(layout, drawing.state.head, scale);
    const std::size_t front = frontScreen(layout);
    const ProgressLine line(*reporter);
    for (std::size_t i = 0; i < views.size(); ++i) {
        reporter->progress("Drawing the screens", static_cast<double>(i) / static_cast<double>(views.size()));
        writePng(staged.stage() / names[i], drawing.drawScreen(views[i], i == front));
    }
    staged.publish(names);
    drawing.warnIfEyeIsBuried();
}

}  // namespace hw
