#include <fmt/core.h>

#include "core/error.hpp"
#include "core/text.hpp"
#include "film.hpp"
#include "geo/geotiff.hpp"
#include "headless.hpp"
#include "output_path.hpp"
#include "render_screens.hpp"
#include "scene_options.hpp"
#include "values.hpp"

namespace hw {
namespace {

struct Arguments {
    SceneRequest request;
    ViewOptions view;
    FilmOptions film;
    std::optional<double> tourSeconds;
    std::string output;
    std::filesystem::path surface;
    std::optional<std::string> layout;
    std::optional<double> scale;
    bool testPattern = false;
    std::string singleViewFlag;  ///< one that was given, and that makes no sense with a layout
};

void writeSurface(const std::filesystem::path& path, glm::ivec2 size, const std::vector<SurfacePoint>& points) {
    std::vector<double> values;
    values.reserve(points.size() * 4);
    for (const SurfacePoint& point : points) {
        values.insert(values.end(),
                      {point.position.x, point.position.y, point.position.z, static_cast<double>(point.kind)});
    }
    writeGeoTiff(path, size.x, size.y, {"x", "y", "z", "kind"}, values);
}

int renderLayout(const Arguments& arguments, const std::string& layout) {
    if (!arguments.singleViewFlag.empty()) {
        throw InputError(arguments.singleViewFlag +
                         " is for a single view, and a layout has its own screens. Leave it out; --scale makes their "
                         "pictures smaller.");
    }
    if (arguments.output.empty()) {
        throw InputError("There is nowhere to put the pictures. Name a folder with -o, such as -o screens.");
    }
    renderScreens(
        arguments.request, arguments.view,
        {layout, arguments.scale.value_or(1), arguments.testPattern, arguments.output, arguments.tourSeconds});
    return 0;
}

/// With a layout, a folder is for its screens.
bool asksForFilm(const Arguments& arguments) {
    const std::filesystem::path output = arguments.output;
    if (lowercase(output.extension().string()) == ".mp4") return true;
    if (output.empty() || arguments.layout) return false;
    return !output.has_filename() ||
           (!output.has_extension() && (arguments.view.tour || !arguments.film.given.empty()));
}

int film(const Arguments& arguments) {
    if (arguments.layout) {
        throw InputError(
            "A film is of one view, and a layout has many. Leave out --layout, or play the tour in the room with "
            "\"highwater launch --tour\".");
    }
    if (!arguments.surface.empty() || arguments.tourSeconds) {
        throw InputError(fmt::format("{} is for one picture. Leave it out of a film.",
                                     arguments.tourSeconds ? "--tour-time" : "--surface"));
    }
    renderFilm(arguments.request, arguments.view, arguments.film, arguments.output);
    return 0;
}

int render(const Arguments& arguments) {
    if (arguments.tourSeconds && !arguments.view.tour) throw InputError("--tour-time goes with --tour or --tour-file.");
    if (!arguments.layout && arguments.scale)
        throw InputError("--scale goes with --layout. For one picture, give --size.");
    if (!arguments.layout && arguments.testPattern)
        throw InputError("--test-pattern goes with --layout. Name one, such as --layout cave.");
    if (asksForFilm(arguments)) return film(arguments);
    if (!arguments.film.given.empty()) {
        throw InputError(arguments.film.given +
                         " is for a film of one view. Write -o film.mp4, or -o frames/ for numbered PNGs.");
    }
    if (arguments.layout) return renderLayout(arguments, *arguments.layout);
    std::filesystem::path picture;
    if (!arguments.output.empty())
        blamingFlag("--output", [&] { picture = outputPath(arguments.output, {".png", ".mp4"}); });
    if (picture.empty() && arguments.surface.empty()) {
        throw InputError("There is nowhere to put the picture. Name a file with -o, such as -o flood.png.");
    }
    Headless drawing(arguments.request, arguments.view);
    if (arguments.tourSeconds) drawing.seek(*arguments.tourSeconds);
    refuseToReplaceInput(drawing.scene(), picture);
    refuseToReplaceInput(drawing.scene(), arguments.surface);
    if (!picture.empty()) {
        drawing.draw(Loading::Wait);
        writePng(picture, drawing.canvas().read());
    }
    if (!arguments.surface.empty()) writeSurface(arguments.surface, arguments.view.size, drawing.readSurface());
    drawing.warnIfEyeIsBuried();
    return 0;
}

}  // namespace

Command renderCommand() {
    const auto arguments = std::make_shared<Arguments>();
    Command command{"render",
                    "Draw a picture or a film of a scene, with no display",
                    {"-o demo.png", "my-run --step 27 --show depth --quality high -o peak.png",
                     "scene.json --eye 584450,4506380,70 --look 584225,4506615,3 -o pier.png --surface pier.tif",
                     "my-scene --tour -o film.mp4", "my-scene --place \"Town Hall\" --duration 20 -o frames/",
                     "my-run --layout cave --scale 0.25 -o screens"}};
    command.options.push_back({"-o,--output", "F.png|F.mp4|FOLDER/",
                               "A picture, a film, or a folder for numbered frames; with --layout, for SCREEN.png",
                               [&to = *arguments](const std::string& name) { to.output = name; }});
    command.options.push_back({"--layout", "LAYOUT",
                               "Draw each screen of a layout file, or of a shipped layout such as cave",
                               [&to = *arguments](const std::string& name) { to.layout = name; }});
    command.options.push_back(
        {"--scale", "FACTOR", "With --layout, multiplies each screen's width and height in pixels; up to 1",
         [&to = *arguments](const std::string& text) { to.scale = numberValue(text, 0.001, 1); }});
    command.options.push_back(switchOption("--test-pattern", "With --layout, draw the test pattern; no scene is opened",
                                           arguments->testPattern));
    command.options.push_back(
        {"--surface", "F.tif",
         "Also write x, y, z and kind (0 sky, 1 terrain, 2 water, 3 building, 4 other) at each pixel",
         [&to = *arguments](const std::string& name) {
             to.surface = outputPath(name, {".tif", ".tiff"});
         }});
    command.options.push_back(
        {"--tour-time", "S", "For a picture of a tour, this many seconds into it; by default 0",
         [&to = *arguments](const std::string& text) { to.tourSeconds = numberValue(text, 0, 1e7); }});
    addFilmOptions(command, arguments->film);
    addSceneOptions(command, arguments->request);
    addViewOptions(command, arguments->view);
    for (Option& option : command.options) {
        if (option.names != "--size" && option.names != "--fov" && option.names != "--surface") continue;
        option.take = [&to = *arguments, flag = option.names, take = option.take](const std::string& text) {
            to.singleViewFlag = flag;
            take(text);
        };
    }
    command.run = [arguments] { return render(*arguments); };
    return command;
}

}  // namespace hw
