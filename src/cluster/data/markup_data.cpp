#include "cluster/data/markup_data.hpp"
#include "cluster/data/layers.hpp"
#include "scene/view_settings.hpp"

namespace hw {
namespace {

/// Pictures and long lists are parts of their own, in the order that they are met. The last part has all the rest.
class MarkupWriter {
public:
    void put(const std::shared_ptr<const Paint>& paint) {
        if (!begins(paint)) return;
        out.putChoice(paint->on);
        out.putChoice(paint->source);
        out.put(glm::ivec2(paint->colours.width, paint->colours.height));
        parcel.refer(paint->colours.pixels);
        out.put(paint->bounds);
        out.put(paint->planeZ);
        out.put(paint->range);
        out.putArray<Rgba>(paint->ramp);
        for (const std::string* text : {&paint->title, &paint->unit, &paint->note}) out.putText(*text);
        out.putChoice(paint->draped);
        out.put<std::uint8_t>(paint->classes);
        out.put<std::uint8_t>(paint->labels.size());
        for (const std::string& label : paint->labels) out.putText(label);
    }

    void put(const LayerFindings& findings) {
        put(findings.surface);
        put(findings.buildings);
        if (begins(findings.crests)) parcel.refer(*findings.crests);
        if (begins(findings.marks)) parcel.refer(*findings.marks);
        if (begins(findings.stations)) {
            out.put<std::uint16_t>(findings.stations->size());
            for (const LayerFindings::Station& station : *findings.stations) {
                out.putText(station.name);
                out.put(station.foot);
                out.putArray<glm::vec2>(station.modelled);
                out.putArray<glm::vec2>(station.observed);
                out.putText(station.verdict);
            }
        }
        out.put(findings.contourInterval);
    }

    void put(const Shipping& shipping) {
        out.putText(shipping.selected);
        if (begins(shipping.live)) putFleet(out, *shipping.live);
        if (!begins(shipping.notes)) return;
        const SeaNotes& notes = *shipping.notes;
        out.put<std::uint64_t>(notes.warnings.size());
        for (const SeaNotes::Warning& warning : notes.warnings) {
            out.putChoice(warning.peril);
            out.put(warning.position);
            out.putText(warning.vessel);
            out.putText(warning.text);
        }
        out.putArray<Vortex>(notes.vortices);
        out.put<std::uint64_t>(notes.route.size());
        for (const SeaNotes::Turn& turn : notes.route) {
            out.put(turn.position);
            out.putChoice(turn.peril);
        }
        out.putText(notes.verdict);
    }

    void put(const AirLook& look) {
        out.put(look.species);
        out.putChoice(look.isLogarithmic);
        out.put(look.range);
        out.put<std::uint8_t>(look.stops.size());
        for (const Transfer::Stop& stop : look.stops) {
            out.put(stop.at);
            out.put(stop.colour);
        }
        out.put(look.pathM);
        out.putChoice(look.showsCloud);
        out.put(look.slice.value_or(AirLook::Slice{-1}).axis);
        out.put(look.slice.value_or(AirLook::Slice()).at);
        out.put(look.clipLow);
        out.put(look.clipHigh);
    }

    /// Says whether there is one, and keeps it.
    bool begins(const std::shared_ptr<const void>& thing) {
        out.putChoice(thing != nullptr);
        parcel.owners.push_back(thing);
        return thing != nullptr;
    }

    WireWriter out;
    Parcel parcel{.lasting = false};  // no node may keep the link's secret on its disk
};

class MarkupReader {
public:
    explicit MarkupReader(const Parcel& parcel) : in(parcel.text(parcel.parts.size() - 1)), parcel_(parcel) {}

    std::shared_ptr<const Paint> paint() {
        if (!in.getChoice(true)) return nullptr;
        Paint paint{in.getChoice(Surface::Plane), in.getChoice(Paint::Source::Speed)};
        const auto size = in.get<glm::ivec2>();
        const int least = paint.source < Paint::Source::Depth ? 1 : 0;
        demand(std::min(size.x, size.y) >= least && std::max(size.x, size.y) <= Paint::longestSide,
               "a paint has no usable size");
        paint.colours = {size.x, size.y, parcel_.copy<Rgba>(part_++, static_cast<std::size_t>(size.x) * size.y)};
        paint.bounds = in.get<Box2>();
        paint.planeZ = in.get<double>();
        paint.range = in.get<glm::dvec2>();
        paint.ramp = in.getArray<Rgba>();
        demand(paint.ramp.size() == Paint::rampLength && paint.range.y > paint.range.x, "a paint has no ramp");
        for (std::string* text : {&paint.title, &paint.unit, &paint.note}) *text = in.getText();
        paint.draped = in.getChoice(true);
        paint.classes = in.get<std::uint8_t>();
        paint.labels.resize(in.get<std::uint8_t>());
        for (std::string& label : paint.labels) label = in.getText();
        return std::make_shared<const Paint>(std::move(paint));
    }

    LayerFindings findings() {
        LayerFindings found{paint(), paint(), list<Crest>()};
        found.marks = list<LayerFindings::SurveyedMark>();
        for (std::size_t i = 0; found.marks && i < found.marks->size(); ++i)
            demand(isSound((*found.marks)[i].observed), "a high-water mark lies nowhere");
        if (in.getChoice(true)) {
            std::vector<LayerFindings::Station> stations(in.get<std::uint16_t>());
            for (LayerFindings::Station& station : stations) {
                station = {in.getText(), in.get<glm::dvec3>(), in.getArray<glm::vec2>(), in.getArray<glm::vec2>(),
                           in.getText()};
                demand(isSound(station.foot), "a gauge lies nowhere");
            }
            found.stations = std::make_shared<const std::vector<LayerFindings::Station>>(std::move(stations));
        }
        found.contourInterval = in.get<double>();
        demand(found.contourInterval == 0 || isSpacing(found.contourInterval), "contours have no interval");
        return found;
    }

    Shipping shipping() {
        Shipping shipping{in.getText(), in.getChoice(true) ? getFleet(in) : nullptr};
        if (!in.getChoice(true)) return shipping;
        SeaNotes notes;
        for (auto left = in.get<std::uint64_t>(); left > 0; --left) {
            notes.warnings.push_back(
                {in.getChoice(Peril::CrossCurrent), in.get<glm::dvec3>(), in.getText(), in.getText()});
            demand(isSound(notes.warnings.back().position), "a warning lies nowhere");
        }
        notes.vortices = in.getArray<Vortex>();
        for (const Vortex& vortex : notes.vortices)
            demand(isSound(vortex.centre) && isSpacing(vortex.radiusM), "a vortex lies nowhere");
        for (auto left = in.get<std::uint64_t>(); left > 0; --left) {
            notes.route.push_back({in.get<glm::dvec3>(), in.getChoice(Peril::CrossCurrent)});
            demand(isSound(notes.route.back().position), "a route lies nowhere");
        }
        notes.verdict = in.getText();
        shipping.notes = std::make_shared<const SeaNotes>(std::move(notes));
        return shipping;
    }

    AirLook airLook() {
        AirLook look{in.get<std::uint32_t>(), in.getChoice(true), in.get<glm::dvec2>()};
        for (auto left = in.get<std::uint8_t>(); left > 0; --left)
            look.stops.push_back({in.get<double>(), in.get<Rgba>()});
        look.pathM = in.get<double>();
        look.showsCloud = in.getChoice(true);
        if (const AirLook::Slice slice{in.get<int>(), in.get<double>()}; slice.axis >= 0) look.slice = slice;
        look.clipLow = in.get<glm::dvec3>();
        look.clipHigh = in.get<glm::dvec3>();
        demand(look.isSound(), "the air cannot be drawn so");
        return look;
    }

    WireReader in;

private:
    template <class T>
    std::shared_ptr<const std::vector<T>> list() {
        return in.getChoice(true) ? std::make_shared<const std::vector<T>>(parcel_.copy<T>(part_++)) : nullptr;
    }

    const Parcel& parcel_;
    std::size_t part_ = 0;
};

}  // namespace

std::uint64_t offerMarkup(const Markup& markup, Catalogue& catalogue) {
    MarkupWriter writer;
    WireWriter& out = writer.out;
    out.putText(markup.joinLink);
    out.put<std::uint64_t>(markup.marks.size());
    for (const Mark& mark : markup.marks) {
        out.putText(mark.tool);
        out.put(mark.position);
        out.put(mark.radiusM);
        out.put(mark.colour);
        out.putChoice(mark.building.has_value());
        out.put(mark.building.value_or(0));
    }
    out.putArray<glm::dvec2>(markup.section);
    out.putArray<glm::dvec3>(markup.sketch);
    writer.put(markup.shipping);
    out.putChoice(markup.air.has_value());
    if (markup.air) writer.put(*markup.air);
    writer.put(markup.paint);
    writer.put(markup.findings);
    if (writer.begins(markup.findings.compared)) writer.put(*markup.findings.compared);
    writer.parcel.hold(std::move(out.bytes));
    return catalogue.add(Question::Kind::Markup, std::move(writer.parcel));
}

Markup fetchMarkup(Fetcher& fetcher, std::uint64_t version, Reporter& reporter) {
    constexpr std::uint64_t mostBytes = 256 << 20;
    return fetcher.fetch(
        {{Question::Kind::Markup, version}, "the marks", mostBytes}, reporter, [](const Parcel& parcel) {
            MarkupReader reader(parcel);
            WireReader& in = reader.in;
            Markup markup{.joinLink = in.getText()};
            const auto count = in.get<std::uint64_t>();
            demand(count <= Markup::mostMarks, "there are too many marks");
            markup.marks.resize(count);
            for (Mark& mark : markup.marks) {
                mark = {in.getText(), in.get<glm::dvec3>(), std::nullopt, in.get<double>(), in.get<Rgba>()};
                demand(isSound(mark.position.x + mark.position.y + mark.position.z) && isSound(mark.radiusM),
                       "a mark lies nowhere");
                const bool onBuilding = in.getChoice(true);
                if (const auto building = in.get<std::uint32_t>(); onBuilding) mark.building = building;
            }
            markup.section = in.getArray<glm::dvec2>();
            demand(markup.section.size() <= mostSectionPoints, "a line has too many points");
            for (const glm::dvec2& point : markup.section) demand(isSound(point), "a line lies nowhere");
            markup.sketch = in.getArray<glm::dvec3>();
            for (const glm::dvec3& point : markup.sketch) demand(isSound(point), "a line lies nowhere");
            markup.shipping = reader.shipping();
            if (in.getChoice(true)) markup.air = reader.airLook();
            markup.paint = reader.paint();
            markup.findings = reader.findings();
            if (in.getChoice(true)) markup.findings.compared = std::make_shared<const LayerFindings>(reader.findings());
            in.expectEnd();
            return markup;
        });
}

}  // namespace hw
