#include <fmt/core.h>

#include <algorithm>

#include "briefing/briefing.hpp"
#include "command.hpp"
#include "console.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "output_path.hpp"
#include "report_tables.hpp"
#include "scene_options.hpp"
#include "values.hpp"

namespace hw {
namespace {

enum class Subject : std::uint8_t { Buildings, Places, Marks, Gauges };

struct Arguments {
    SceneRequest request;
    std::filesystem::path output;
    std::optional<Subject> subject;
    std::filesystem::path points;
    double leastDepthM = 0;
    ViewOptions view;
    bool json = false;
};

Report reportOn(const Scene& scene, const Arguments& arguments) {
    const ScanOptions options{.leastDepthM = arguments.leastDepthM,
                              .progress = [&](double done) { scene.reporter->progress("Reading every step", done); }};
    const auto require = [](bool holds, const char* otherwise) {
        if (!holds) throw InputError(otherwise);
    };
    const Subject subject = arguments.subject.value_or(Subject::Buildings);
    if (subject == Subject::Marks) {
        require(!scene.highWaterMarks.empty(), "The scene has no high-water marks. Give them with --marks.");
        return reportOnMarks(scene, options);
    }
    if (subject == Subject::Gauges) {
        require(!scene.gauges.empty(), "The scene has no gauges. Give one with --gauge X,Y,FILE.");
        return reportOnGauges(scene, options);
    }
    requireDepths(scene);
    warnOfHazardWithoutSpeed(scene);
    if (!arguments.points.empty()) return reportOnPoints(scene, arguments.points, options);
    if (subject == Subject::Places) {
        require(!scene.places.empty(), "The scene has no places. Give them with --places.");
        return reportOnPlaces(scene, options);
    }
    require(scene.buildings != nullptr,
            "The scene has no buildings. Give them with --buildings, or use --of places or --points FILE.");
    return reportOnBuildings(scene, options);
}

void printSummary(const Json& summary, bool asJson) {
    if (asJson) return printJson(summary);
    for (const auto& item : summary.items()) {
        if (item.value().is_null()) continue;
        std::string name = item.key();
        const char* unit = name.ends_with("_m") ? " m" : name.ends_with("_m2") ? " m\u00B2" : "";
        if (*unit != '\0') name.resize(name.rfind('_'));
        std::ranges::replace(name, '_', ' ');
        name[0] = static_cast<char>(std::toupper(name[0]));
        fmt::print("{:<19}{}{}\n", name == "Rmse" ? "RMSE" : name, item.value().dump(), unit);
    }
}

int run(const Arguments& arguments) {
    if (arguments.subject && !arguments.points.empty())
        throw InputError("--of and --points both say what to report on. Keep one.");
    if (lowercase(arguments.output.extension().string()) == ".html") {
        if (arguments.subject || !arguments.points.empty())
            throw InputError(
                "A briefing is of the whole scene. Leave out --of and --points, or write a .csv or .gpkg.");
        printSummary(writeBriefing(arguments.request, arguments.view, arguments.leastDepthM, arguments.output),
                     arguments.json);
        return 0;
    }
    std::error_code error;
    if (std::filesystem::equivalent(arguments.points, arguments.output, error))
        throw InputError(arguments.output, "this is the file of points, and is never written to. Choose another name.");
    const auto scene = openOnConsole(arguments.request);
    refuseToReplaceInput(*scene, arguments.output);
    Json summary;
    {
        const ProgressLine line(*scene->reporter);
        const Report report = reportOn(*scene, arguments);
        scene->reporter->progress("Writing the report");
        writeTable(arguments.output, report.table);
        summary = report.summary;
    }
    printSummary(summary, arguments.json);
    return 0;
}

}  // namespace

Command reportCommand() {
    const auto arguments = std::make_shared<Arguments>();
    Command command{"report",
                    "Write what the flood does to each building, place or point; or a briefing to print",
                    {"my-scene -o buildings.csv", "my-scene --points subway_entrances.csv -o entrances.gpkg",
                     "my-scene --marks high_water_marks.csv --of marks -o marks.csv", "my-scene -o briefing.html"}};
    using Text = const std::string&;
    Arguments& to = *arguments;
    command.options = {
        {.names = "-o,--output",
         .valueName = "F.csv|F.gpkg|F.html",
         .help = "A table, a GeoPackage, or a briefing",
         .take =
             [&to](Text name) {
                 to.output = outputPath(name, {".csv", ".gpkg", ".html"});
             },
         .required = true},
        {"--of", "buildings|places|marks|gauges", "What has a row each; by default the buildings",
         [&to](Text text) {
             to.subject = static_cast<Subject>(choiceValue(text, {"buildings", "places", "marks", "gauges"}));
         }},
        {"--points", "FILE", "Report on the points of a table or vector file", [&to](Text name) { to.points = name; }},
        {"--min-depth", "M", "Count no more than this as dry",
         [&to](Text text) { to.leastDepthM = numberValue(text, 0, 1000); }},
        switchOption("--json", "Print the summary as JSON", to.json)};
    Command views;
    addViewOptions(views, to.view);
    for (const Option& option : views.options) {
        if (option.names != "--units" && option.names != "--quality" && option.names != "--sky") continue;
        command.options.push_back(option);
        command.options.back().group = "Briefing";
    }
    addSceneOptions(command, to.request);
    command.run = [arguments] { return run(*arguments); };
    return command;
}

}  // namespace hw
