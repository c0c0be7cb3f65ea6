#include <fmt/core.h>

#include "cluster/data/layers.hpp"
#include "cluster/data/places_data.hpp"
#include "core/text.hpp"
#include "core/time.hpp"

namespace hw {

// The scene's sources stay with the master, as they are paths.
void offerFacts(Offering& offering) {
    const Scene& scene = offering.scene;
    WireWriter& out = offering.manifest;
    out.putText(scene.name);
    out.putText(scene.datum);
    out.putText(scene.timeZone);
    out.putText(scene.crs.wkt());
    out.put(scene.bounds);
    out.putChoice(scene.openingView.has_value());
    if (scene.openingView) out.put(*scene.openingView);
    out.putChoice(scene.openingTime.has_value());
    if (scene.openingTime) out.put(*scene.openingTime);
    putPlaces(out, scene.places);
    out.putChoice(scene.imageryIsPhotograph.has_value());
    if (scene.imageryIsPhotograph) out.putChoice(*scene.imageryIsPhotograph);
}

void fetchFacts(WireReader& manifest, const Supply& supply, Scene& scene) {
    scene.name = manifest.getText();
    scene.datum = manifest.getText();
    scene.timeZone = manifest.getText();
    if (!scene.timeZone.empty() && !isTimeZone(scene.timeZone)) {
        supply.reporter->warn(
            fmt::format("This machine does not know the time zone {}, so its clock shows UTC. "
                        "Install or update tzdata.",
                        inQuotes(scene.timeZone)));
        scene.timeZone.clear();
    }
    if (const std::string wkt = manifest.getText(); !wkt.empty()) scene.crs = Crs::parse(wkt);
    scene.bounds = manifest.get<Box2>();
    demand(isSound(scene.bounds), "its bounds lie nowhere");
    if (manifest.getChoice(true)) scene.openingView = manifest.get<OpeningView>();
    if (manifest.getChoice(true)) scene.openingTime = manifest.get<double>();
    scene.places = getPlaces(manifest);
    if (manifest.getChoice(true)) scene.imageryIsPhotograph = manifest.getChoice(true);
}

}  // namespace hw
