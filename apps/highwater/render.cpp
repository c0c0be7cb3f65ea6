#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "geo/geotiff.hpp"
#include "headless.hpp"
#include "scene/probe.hpp"
#include "scene_options.hpp"

namespace hw {
namespace {

struct Arguments {
    SceneRequest request;
    ViewOptions view;
    std::filesystem::path picture;
    std::filesystem::path surface;
};

/// Checked before anything is opened, so that a slip in the name costs no wait.
std::filesystem::path outputPath(const std::string& name, const std::vector<std::string>& endings) {
    std::filesystem::path path = name;
    if (std::ranges::find(endings, lowercase(path.extension().string())) == endings.end()) {
        throw InputError(path, "this kind of file cannot be written here. End its name with " + endings[0] + ".");
    }
    if (path.has_parent_path() && !std::filesystem::is_directory(path.parent_path())) {
        throw InputError(path, "its folder does not exist. Make the folder, or choose another.");
    }
    return path;
}

void writeSurface(const std::filesystem::path& path, glm::ivec2 size, const std::vector<SurfacePoint>& points) {
    std::vector<double> values;
    values.reserve(points.size() * 4);
    for (const SurfacePoint& point : points) {
        values.insert(values.end(),
                      {point.position.x, point.position.y, point.position.z, static_cast<double>(point.kind)});
    }
    writeGeoTiff(path, size.x, size.y, {"x", "y", "z", "kind"}, values);
}

/// From below, water and ground look like a sky and a void.
void warnIfEyeIsBuried(const Scene& scene, const FrameState& state) {
    const glm::dvec3 eye = state.head.position;
    const Probe here = probe(scene, eye, state.floodTime);
    const auto top = here.wet && state.layers.water ? here.level : here.ground;
    if (!top || eye.z >= *top) return;
    scene.reporter->warn(fmt::format("The eye is under the {}, which is at {:.2f} m there. Raise --eye.",
                                     top == here.ground ? "ground" : "water", *top));
}

int render(const Arguments& arguments) {
    if (arguments.picture.empty() && arguments.surface.empty()) {
        throw InputError("There is nowhere to put the picture. Name a file with -o, such as -o flood.png.");
    }
    Headless drawing(arguments.request, arguments.view);
    refuseToReplaceInput(drawing.scene(), arguments.picture);
    refuseToReplaceInput(drawing.scene(), arguments.surface);
    if (!arguments.picture.empty()) {
        drawing.draw(Loading::Wait);
        writePng(arguments.picture, drawing.canvas().read());
    }
    if (!arguments.surface.empty()) writeSurface(arguments.surface, arguments.view.size, drawing.readSurface());
    warnIfEyeIsBuried(drawing.scene(), drawing.state);
    return 0;
}

}  // namespace

Command renderCommand() {
    const auto arguments = std::make_shared<Arguments>();
    Command command{"render",
                    "Draw a scene into a file, with no display",
                    {"-o demo.png", "my-run --step 27 --show depth --quality high -o peak.png",
                     "scene.json --eye 584450,4506380,70 --look 584225,4506615,3 -o pier.png --surface pier.tif"}};
    command.options.push_back(
        {"-o,--output", "F.png", "The picture to write",
         [&to = *arguments](const std::string& name) { to.picture = outputPath(name, {".png"}); }});
    command.options.push_back(
        {"--surface", "F.tif",
         "Also write x, y, z and kind (0 sky, 1 terrain, 2 water, 3 building, 4 other) at each pixel",
         [&to = *arguments](const std::string& name) {
             to.surface = outputPath(name, {".tif", ".tiff"});
         }});
    addSceneOptions(command, arguments->request);
    addViewOptions(command, arguments->view);
    command.run = [arguments] { return render(*arguments); };
    return command;
}

}  // namespace hw
