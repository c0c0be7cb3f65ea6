#include "ui/panels/layers.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "marks/classes.hpp"
#include "state/captions.hpp"
#include "state/layer_names.hpp"
#include "ui/text_fields.hpp"
#include "ui/toolbox.hpp"

namespace hw {
namespace {

/// The rows of one frame, and the layers and settings as they leave them.
struct Pages {
    const PanelFrame& frame;
    Widgets& widgets = frame.widgets;
    const FrameState& state = frame.state();
    Layers layers = state.layers;
    LayerSettings settings = state.settings;

    void toggle(const char* label, bool& on) { on = widgets.toggle(label, on) ? !on : on; }

    template <class Choice>
    void choose(const std::vector<std::string>& labels, Choice& chosen) {
        const auto index = static_cast<std::size_t>(chosen);
        chosen = static_cast<Choice>(widgets.choice(widgets.row(30), labels, index).value_or(index));
    }

    void colourBy(bool Layers::*chosen) {
        for (const auto layer : surfaceLayers) layers.*layer = layer == chosen;
    }

    /// In the unit that is shown. What is typed takes effect with the next frame's commands.
    void number(const std::string& name, const std::string& unit, double LayerSettings::*setting) {
        const double scale = inUnit(1, state.unit);
        frame.number(name, name + ", " + unit, widgets.row(numberHeight), settings.*setting * scale, 2,
                     [&commands = frame.commands, typed = settings, setting, scale](Programme&, double value) mutable {
                         typed.*setting = value / scale;
                         if (!typed.isSound()) throw InputError("That is out of range.");
                         commands.emplace_back(command::SetSettings{typed});
                     });
    }

    void scene() {
        toggle("Water", layers.water);
        if (widgets.toggle("Waves", state.waves)) frame.send(command::SetWaves{!state.waves});
        if (frame.scene().buildings) toggle("Buildings", layers.buildings);
        if (frame.scene().imagery) toggle("Imagery", layers.imagery);
        toggle("Objects and figures", layers.objects);
        if (!frame.places().empty()) toggle("Place names", layers.places);

        widgets.heading("Water colour");
        const auto shown = surfaceLayerOf(layers);
        std::optional<std::size_t> colours = shown == nullptr ? std::optional(0) : std::nullopt;
        if (shown == &Layers::depth) colours = 1 + static_cast<std::size_t>(state.ramp);
        if (const auto chosen = widgets.choice(widgets.row(30), {"Natural", "Depth", "NHC classes"}, colours)) {
            colourBy(*chosen > 0 ? &Layers::depth : nullptr);
            if (layers.depth) frame.send(command::SetRamp{static_cast<DepthRamp>(*chosen - 1)});
        }
        widgets.heading("Units");
        LengthUnit unit = state.unit;
        choose({"Metres", "Feet"}, unit);
        if (unit != state.unit) frame.send(Action::ToggleUnits);
        widgets.heading("Quality");
        if (const auto chosen =
                widgets.choice(widgets.row(30), {"Low", "Medium", "High"}, static_cast<std::size_t>(state.quality)))
            frame.send(command::SetQuality{static_cast<Quality>(*chosen)});
    }

    void look() {
        toggle("Foam", layers.foam);
        if (frame.scene().buildings) toggle("Wet line on walls", layers.wetLine);
        if (frame.scene().buildings && state.quality == Quality::Low)
            widgets.paragraph("The wet line is drawn from medium quality up.");
        widgets.heading("Light");
        if (frame.scene().flood->info().epoch && frame.scene().crs.known())
            choose({"Afternoon sun", "Real sun"}, settings.realSun);
        choose({"Clear", "Overcast"}, settings.overcast);
    }

    void flow() {
        const bool flows = frame.scene().flood->info().hasVelocity;
        if (flows) {
            toggle("Particles", layers.particles);
            if (layers.particles) choose({"Trails", "Arrows"}, settings.arrows);
            toggle("Streamlines", layers.streamlines);
        } else {
            widgets.paragraph("This run has no velocities.");
        }
        if (layers.particles || layers.streamlines) {
            widgets.slider("Spacing", settings.flowSpacing, LayerSettings::closestFlow, LayerSettings::widestFlow);
            number("Top speed", unitOf(Quantity::Speed, state.unit), &LayerSettings::topSpeed);
        }
        toggle("Contours", layers.contours);
        if (widgets.toggle("Filled bands", layers.bands)) colourBy(layers.bands ? nullptr : &Layers::bands);
        if (!layers.contours && !layers.bands) return;
        choose(flows ? std::vector<std::string>{"Of depth", "Of level", "Of speed"}
                     : std::vector<std::string>{"Of depth", "Of level"},
               settings.contoured);
        if (settings.contoured != state.settings.contoured) settings.contourInterval = 0;
        number("Interval", unitOf(settings.contoured, state.unit) + " (0 is automatic)",
               &LayerSettings::contourInterval);
    }

    void maps() {
        widgets.heading("Over the whole run");
        for (const auto& [label, layer] : {std::pair("Greatest depth", &Layers::maxDepth),
                                           {"Time of arrival", &Layers::arrival},
                                           {"Time under water", &Layers::duration},
                                           {"Hazard class", &Layers::hazard}}) {
            if (widgets.toggle(label, layers.*layer)) colourBy(layers.*layer ? nullptr : layer);
        }
        if (layers.maxDepth || layers.arrival || layers.duration || layers.hazard)
            number("Dry up to", unitSymbol(state.unit), &LayerSettings::leastDepthM);
        if (frame.scene().buildings) toggle("Colour flooded buildings", layers.floodedBuildings);
        widgets.heading("A second run");
        if (!frame.scene().compared.flood) return widgets.paragraph("Start with --compare RUN to set one beside this.");
        toggle("Swipe", layers.swipe);
        const double edge = std::atan(frame.view.window.max.x);
        if (layers.swipe) widgets.slider("Position", settings.swipeAngle, -edge, edge);
        toggle("Difference", layers.difference);
    }

    void gauges(bool& drawsSection) {
        toggle("Gauges", layers.gauges);
        if (layers.gauges && frame.scene().gauges.empty())
            widgets.paragraph("The scene has no gauges, so its places stand for them.");
        if (!frame.scene().highWaterMarks.empty()) toggle("High-water marks", layers.marks);
        widgets.heading("Cross-section");
        toggle("Draw a line", drawsSection);
        if (drawsSection) widgets.paragraph("Click each point of the line in the scene.");
        if (state.section.empty()) return;
        toggle("Show it", layers.section);
        if (widgets.key("Clear the line", widgets.row(26))) frame.send(command::ClearSection{});
    }
};

}  // namespace

void LayersPanel::draw(const PanelFrame& frame) {
    Pages pages{frame};
    page_ = frame.widgets.choice(frame.widgets.row(28), {"Scene", "Flow", "Maps", "Measure", "Look"}, page_)
                .value_or(page_);
    const std::vector<std::string> more{"Ships", "Air"};
    if (const auto chosen =
            frame.widgets.choice(frame.widgets.row(28), more, page_ < 5 ? std::nullopt : std::optional(page_ - 5)))
        page_ = 5 + *chosen;
    if (page_ == 0) pages.scene();
    if (page_ == 1) pages.flow();
    if (page_ == 2) pages.maps();
    if (page_ == 3) pages.gauges(drawsSection_);
    if (page_ == 4) pages.look();
    if (page_ == 5) ships_.draw(frame, pages.layers);
    if (page_ == 6) air_.draw(frame, pages.layers);
    for (const std::string& reason : layersWithNothingToShow(frame.scene(), pages.layers))
        frame.widgets.paragraph(reason, TextStyle::Small, theme::warning);
    if (pages.layers != frame.state().layers) frame.send(command::SetLayers{pages.layers});
    if (pages.settings != frame.state().settings) frame.send(command::SetSettings{pages.settings});
}

void drawSurveyProgress(const PanelFrame& frame, glm::dvec2 foot) {
    const double fraction = frame.toolbox.survey().fractionRead;
    if (fraction < 0) return;
    const Box2 card = boxAt(foot - glm::dvec2(130, 48), {260, 48});
    frame.widgets.beginPanel("survey", card);
    frame.widgets.pen().text(card.min + glm::dvec2(12, 9), "Reading the run for the layers", TextStyle::Small,
                             theme::text);
    frame.widgets.progressBar(boxAt(card.min + glm::dvec2(12, 32), {236, 4}), fraction);
    frame.widgets.end();
}

}  // namespace hw
