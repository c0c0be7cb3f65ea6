#include "briefing/briefing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "briefing/figures.hpp"
#include "console.hpp"
#include "core/embedded.hpp"
#include "core/output_stream.hpp"
#include "geo/network.hpp"
#include "headless.hpp"
#include "impact/hazard.hpp"
#include "impact/people.hpp"
#include "marks/layer_drawings.hpp"
#include "planner/planning.hpp"
#include "scene_options.hpp"
#include "state/captions.hpp"

HW_EMBEDDED(briefing_css)

namespace hw {
namespace {

constexpr std::size_t mostPlacesShown = 60;

std::string counted(double count) {
    std::string digits = fmt::format("{:.0f}", count);
    for (auto at = std::ssize(digits) - 3; at > 0; at -= 3) digits.insert(digits.begin() + at, ',');
    return digits;
}

/// To two figures, as befits an estimate.
std::string about(double count) {
    const double unit = std::pow(10, std::max(std::floor(std::log10(std::max(count, 1.0))) - 1, 0.0));
    return counted(std::round(count / unit) * unit);
}

/// `value` is HTML.
std::string fact(std::string_view name, std::string_view value) {
    return value.empty() ? "" : fmt::format("<dt>{}</dt><dd>{}</dd>", name, value);
}

std::string namesOf(const std::vector<std::filesystem::path>& files) {
    constexpr std::size_t most = 6;
    std::string names;
    for (std::size_t i = 0; i < std::min(files.size(), most); ++i) {
        // An address may hold a key.
        names += (i > 0 ? ", " : "") + (isAddress(files[i]) ? "a map server" : escaped(files[i].filename().string()));
    }
    return names + (files.size() > most ? fmt::format(" and {} more", files.size() - most) : "");
}

class Briefing {
public:
    Briefing(Headless& drawing, double leastDepthM)
        : drawing_(drawing),
          scene_(drawing.scene()),
          run_(scene_.flood->info()),
          unit_(drawing.state.unit),
          options_{.leastDepthM = leastDepthM,
                   .progress = [this](double done) { scene_.reporter->progress("Reading every step", done); }},
          planning_(preparePlanning(drawing.sharedScene(), DiskCache::ofUser(), *scene_.reporter)),
          places_(std::span(planning_.places).first(std::min(planning_.places.size(), mostPlacesShown))),
          people_(peopleOf(scene_)) {
        if (scene_.buildings) buildings_ = scanRun(scene_, Sites::ofBuildings(scene_), options_);
    }

    std::string html() {
        const PeakMap map = peakMapOf(scene_, places_, unit_, options_);
        const glm::dvec2 all = countOf([](const Exposure&) { return true; });
        summary = {{"places", places_.size()},
                   {"flooded_area_m2", std::llround(map.floodedM2)},
                   {"buildings_flooded", scene_.buildings ? Json(std::llround(all.x)) : Json()},
                   {"people_affected", people_.inEach.empty() ? Json() : Json(std::llround(all.y))}};
        std::string figures;
        const auto add = [&](const std::string& figure, const std::string& of) {
            figures += fmt::format("<div><b>{}</b>{}</div>", figure, of);
        };
        if (scene_.buildings)
            add(counted(all.x), fmt::format("of {} buildings have water against them",
                                            counted(static_cast<double>(buildings_.size()))));
        if (!people_.inEach.empty()) add(about(all.y), "people, or thereabouts, are in those buildings");
        add(areaOf(map.floodedM2),
            run_.times.size() > 1 ? "flooded, not counting what is always under water" : "under water");
        if (run_.times.size() > 1) {
            const ClockCaption peak = clockCaption(run_, scene_.timeZone, planning_.grid->peak().peakTime());
            add(peak.clock + " " + peak.zone, "is the peak" + (run_.epoch ? ", on " + peak.line : ""));
        }
        return fmt::format(
            R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{0}: flood briefing</title><style>{1}</style></head><body>
<h1>{0}</h1><p class="quiet">Flood briefing. {2}.</p><p class="label">{3}</p><div class="figures">{4}</div>
{5}
{6}
{7}
{8}
</body></html>
)",
            escaped(scene_.name),
            std::string_view(reinterpret_cast<const char*>(briefing_css().data()), briefing_css().size()), period(),
            escaped(run_.label), figures, map.html, places(), buildings(), sources());
    }

    Json summary;

private:
    std::string when(double time) const { return escaped(clockCaption(run_, scene_.timeZone, time).brief()); }
    std::string period() const {
        return when(run_.times[0]) + (run_.times.size() > 1 ? fmt::format(" to {}", when(run_.times.back())) : "");
    }

    std::string areaOf(double m2) const {
        if (unit_ == LengthUnit::Feet)
            return m2 < 2.59e6 ? about(m2 / 4046.856) + " acres" : fmt::format("{:.1f} sq mi", m2 / 2.589988e6);
        return m2 < 1e5 ? about(m2) + " m\u00B2" : fmt::format("{:.1f} km\u00B2", m2 / 1e6);
    }

    /// The flooded buildings that pass, and their people.
    glm::dvec2 countOf(const std::function<bool(const Exposure&)>& passes) const {
        glm::dvec2 count(0);
        for (std::size_t i = 0; i < buildings_.size(); ++i) {
            if (buildings_[i].floods() && passes(buildings_[i]))
                count += glm::dvec2(1, people_.inEach.empty() ? 0 : people_.inEach[i]);
        }
        return count;
    }

    std::string factsOf(const Exposure& sum, bool endsWet) const {
        const bool isTimed = run_.times.size() > 1;
        const double hours = sum.wetSeconds / 3600.0;
        std::string facts = fact("Greatest depth", fmt::format("<b>{}</b>", formatLength(sum.depthM, unit_)));
        if (isTimed) {
            facts += fact("Floods", sum.firstWetSeconds > 0 ? when(run_.times[0] + sum.firstWetSeconds)
                                                            : "It is wet from the start");
            facts += fact("Peak", when(run_.times[sum.peakStep]));
            facts += fact("Under water for",
                          hours >= 1 ? fmt::format("{:.1f} hours", hours) : fmt::format("{:.2g} minutes", hours * 60));
        }
        if (isTimed && endsWet) facts += fact("", "and still when the run ends");
        return "<dl>" + facts +
               fact("Hazard", fmt::format("H{}: {}", sum.hazard, hazardClasses.at(sum.hazard - 1).meaning)) + "</dl>";
    }

    std::string pictureOf(const Place& place, double time) {
        const Screens screens{nullptr, drawing_.view().window.size().x / drawing_.view().window.size().y,
                              std::numbers::pi / 4};
        Timeline({.stops = {{.place = place}}}, drawing_.state, *planning_.grid, scene_.viewSettings, screens,
                 *scene_.reporter)
            .apply(0, drawing_.state);
        drawing_.state.floodTime = time;
        // The label alone shows where in the picture the place is.
        drawing_.state.places = std::make_shared<const std::vector<Place>>(1, place);
        drawing_.draw(Loading::Wait);
        return imageOf(drawing_.canvas().read(),
                       place.name + " at " + clockCaption(run_, scene_.timeZone, time).brief());
    }

    std::string places() {
        if (places_.empty()) return "";
        std::vector<glm::dvec2> points(places_.size());
        std::ranges::transform(places_, points.begin(), &Place::position);
        const Sites sites = Sites::ofPoints(scene_, points);
        std::vector<std::vector<float>> depths(sites.size());
        ScanOptions options = options_;
        options.afterStep = [&](std::size_t, std::span<const float> levels) {
            for (std::size_t i = 0; i < levels.size(); ++i)
                depths[i].push_back(std::fmax(levels[i] - sites.ground[i], 0.0F));
        };
        const std::vector<Exposure> exposures = scanRun(scene_, sites, options);
        std::string html = "<h2>Places</h2>";
        if (planning_.suggested)
            html += R"(<p class="quiet">The scene names no places, so these were chosen from the flood.</p>)";
        if (planning_.places.size() > places_.size())
            html += fmt::format(R"(<p class="quiet">These are the first {} of {}.</p>)", places_.size(),
                                planning_.places.size());
        for (std::size_t i = 0; i < places_.size(); ++i) {
            scene_.reporter->progress("Drawing the places",
                                      static_cast<double>(i) / static_cast<double>(places_.size()));
            const Exposure& sum = exposures[i];
            std::string facts =
                sites.pointsOf(i).empty() ? "<p>It lies outside the model.</p>" : "<p>This point stays dry.</p>";
            if (sum.floods()) facts = factsOf(sum, depths[i].back() > 0);
            if (run_.times.size() > 1 && !sites.pointsOf(i).empty()) facts += plotOf(scene_, depths[i], unit_);
            html += fmt::format(
                "\n<section class=\"place\">{}<div><h3>{}. {}</h3>{}</div></section>",
                pictureOf(places_[i], sum.floods() ? run_.times[sum.peakStep] : planning_.grid->peak().peakTime()),
                i + 1, escaped(places_[i].name), facts);
        }
        return html;
    }

    std::string buildings() const {
        if (!scene_.buildings) return "";
        const bool hasPeople = !people_.inEach.empty();
        const auto table = [&](const char* heading) {
            return fmt::format("<table><tr><th>{}</th><th>Buildings</th>{}</tr>", heading,
                               hasPeople ? "<th>People</th>" : "");
        };
        const auto row = [&](const std::string& name, glm::dvec2 count) {
            return fmt::format("<tr><td>{}</td><td>{}</td>{}</tr>", name, counted(count.x),
                               hasPeople ? fmt::format("<td>{}</td>", about(count.y)) : "");
        };
        std::string html = "<h2>Buildings and people</h2>" + table("Greatest depth against the building");
        const Classes classes = Classes::ofDepth(scene_, unit_, true);
        for (std::size_t i = 0; i < classes.colours.size(); ++i) {
            const std::string range = i + 1 < classes.colours.size()
                                          ? classes.labels[i] + " to " + classes.labels[i + 1]
                                          : "Over " + classes.labels[i];
            html +=
                row(range + " " + unitSymbol(unit_),
                    countOf([&](const Exposure& sum) { return classes.colourOf(sum.depthM) == classes.colours[i]; }));
        }
        html +=
            "</table>" + table(run_.hasVelocity ? "Worst hazard beside it" : "Worst hazard beside it, by depth alone");
        for (int number = 1; number <= std::ssize(hazardClasses); ++number)
            html += row(fmt::format("H{}: {}", number, hazardClasses.at(number - 1).meaning),
                        countOf([&](const Exposure& sum) { return sum.hazard == number; }));
        return html +
               R"(</table><p class="quiet">Depth is from a building's own ground, and says nothing of its floor level or its defences. )" +
               (hasPeople ? escaped(people_.method) : "The scene has no figures for population.") + "</p>";
    }

    std::string agreement() const {
        const std::vector<double> peaks = peaksAtMarks(scene_, options_.progress);
        Agreement marks;
        for (std::size_t i = 0; i < peaks.size(); ++i) marks.add(peaks[i] - scene_.highWaterMarks[i].levelM);
        return peaks.empty()
                   ? ""
                   : fmt::format("The model wets {} of {}. {}", marks.count, peaks.size(), describe(marks, unit_));
    }

    std::string sources() const {
        const SceneSources& from = scene_.sources;
        const std::string credit = scene_.imagery ? escaped(scene_.imagery->attribution()) : "";
        std::string html =
            fact("Flood", fmt::format("{} ({}, {} step{})", namesOf(run_.files), escaped(run_.format),
                                      run_.times.size(), run_.times.size() > 1 ? "s" : "")) +
            fact("Period", period()) +
            fact("Vertical datum", scene_.datum.empty() ? "Not stated" : escaped(scene_.datum)) +
            fact("Coordinates", scene_.crs.known() ? escaped(scene_.crs.name().substr(0, 120)) : "Not stated") +
            fact("Terrain", from.terrain.empty() ? "The model's own bed" : namesOf(from.terrain)) +
            fact("Buildings", namesOf(from.buildings)) +
            fact("Imagery", namesOf(from.imagery) + (credit.empty() ? "" : ". " + credit)) +
            fact("High-water marks", agreement()) +
            fact("Counted as dry",
                 options_.leastDepthM > 0 ? formatLength(options_.leastDepthM, unit_) + " or less" : "");
        return "<h2>The data</h2><dl>" + html +
               R"(</dl><p class="quiet">Depth is the model's water level less the terrain. )"
               "Waves, foam and light in the pictures are illustration.</p>";
    }

    Headless& drawing_;
    const Scene& scene_;
    const FloodInfo& run_;
    LengthUnit unit_;
    ScanOptions options_;
    Planning planning_;
    std::span<const Place> places_;
    People people_;
    std::vector<Exposure> buildings_;
};

}  // namespace

Json writeBriefing(const SceneRequest& request, ViewOptions view, double leastDepthM,
                   const std::filesystem::path& output) {
    view.size = {960, 600};
    Headless drawing(request, view);
    drawing.state.quality = view.quality.value_or(std::max(drawing.state.quality, Quality::Medium));
    refuseToReplaceInput(drawing.scene(), output);
    requireDepths(drawing.scene());
    const ProgressLine line(*drawing.scene().reporter);
    Briefing briefing(drawing, leastDepthM);
    const std::string html = briefing.html();
    writeStream(output, [&](std::ostream& file) { file << html; });
    return briefing.summary;
}

}  // namespace hw
