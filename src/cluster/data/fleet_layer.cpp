#include "cluster/data/layers.hpp"
#include "vessels/fleet.hpp"

namespace hw {

void putFleet(WireWriter& out, const Fleet& fleet) {
    out.put(fleet.longestGapS);
    out.put(fleet.now.value_or(NAN));
    out.put<std::uint64_t>(fleet.vessels.size());
    for (const Vessel& vessel : fleet.vessels) {
        out.putText(vessel.id);
        out.putText(vessel.name);
        out.putChoice(vessel.kind);
        out.put(vessel.hull);
        out.putArray<Fix>(vessel.fixes);
    }
}

std::shared_ptr<const Fleet> getFleet(WireReader& in) {
    Fleet fleet{.longestGapS = in.get<double>()};
    if (const auto now = in.get<double>(); !std::isnan(now)) fleet.now = now;
    for (auto left = in.get<std::uint64_t>(); left > 0; --left) {
        const Vessel& vessel =
            fleet.vessels.emplace_back(Vessel{in.getText(), in.getText(), in.getChoice(Vessel::Kind::Tanker),
                                              in.get<Vessel::Hull>(), in.getArray<Fix>()});
        for (const float size : {vessel.hull.length, vessel.hull.beam, vessel.hull.draught})
            demand(size >= 0 && size < 2001 && isSound(vessel.hull.middle), "a hull has no usable size");
        double last = -INFINITY;
        for (const Fix& fix : vessel.fixes) {
            demand(isSound(fix.position) && isSound(fix.time) && std::exchange(last, fix.time) < fix.time &&
                       !std::isinf(fix.heading) && !std::isinf(fix.course),
                   "a track lies nowhere");
        }
    }
    return std::make_shared<const Fleet>(std::move(fleet));
}

void offerFleet(Offering& offering) {
    offering.manifest.putChoice(offering.scene.fleet != nullptr);
    if (!offering.scene.fleet) return;
    WireWriter out;
    putFleet(out, *offering.scene.fleet);
    Parcel parcel;
    parcel.hold(std::move(out.bytes));
    offering.manifest.put(offering.catalogue.add(Question::Kind::Fleet, std::move(parcel)));
}

void fetchFleet(WireReader& manifest, const Supply& supply, Scene& scene) {
    if (!manifest.getChoice(true)) return;
    const Question question{Question::Kind::Fleet, manifest.get<std::uint64_t>()};
    scene.fleet = supply.fetch({question, "the tracks", Fetcher::mostBytesOfLayer}, [](const Parcel& parcel) {
        WireReader in(parcel.text(0));
        return getFleet(in);
    });
}

}  // namespace hw
