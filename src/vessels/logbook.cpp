#include "vessels/logbook.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "core/text.hpp"

namespace hw {

Vessel& Logbook::vessel(const std::string& id) {
    const auto found = vessels.find(id);
    if (found != vessels.end()) return found->second;
    if (vessels.size() == Fleet::mostVessels)
        throw std::length_error(fmt::format("it has over {} vessels.", Fleet::mostVessels));
    return vessels[id] = {printable(id.substr(0, 60))};
}

void Logbook::add(const std::string& id, const Fix& fix) {
    // AIS has 181 and 91 for no position, and a receiver with no fix often says zero.
    if (!(std::abs(fix.position.x) <= 180 && std::abs(fix.position.y) <= 90) || fix.position == glm::dvec2(0) ||
        std::isnan(fix.time)) {
        ++faults.unplaced;
        return;
    }
    if (++fixes > Fleet::mostFixes) throw std::length_error(fmt::format("it has over {} positions.", Fleet::mostFixes));
    vessel(id).fixes.push_back(fix);
}

void placeTrack(std::vector<Fix>& fixes, const Transform& fromLonLat) {
    std::vector<glm::dvec2> points;
    points.reserve(2 * fixes.size());
    for (const Fix& fix : fixes) points.insert(points.end(), {fix.position, fix.position - glm::dvec2(0, 1e-4)});
    fromLonLat.apply(points);
    for (std::size_t i = 0; i < fixes.size(); ++i) {
        const glm::dvec2 north = points[2 * i] - points[2 * i + 1];
        fixes[i].position = points[2 * i];
        for (double* angle : {&fixes[i].heading, &fixes[i].course}) *angle += std::atan2(north.x, north.y);
    }
    std::erase_if(fixes, [](const Fix& fix) { return !std::isfinite(fix.position.x + fix.position.y); });
}

}  // namespace hw
