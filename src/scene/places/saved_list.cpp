#include "scene/places/saved_list.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "core/error.hpp"
#include "json/json_save.hpp"
#include "scene/places/locate.hpp"

namespace hw {
namespace {

using Json = nlohmann::ordered_json;

/// Well above what rounding moves a saved place by.
constexpr double sameWithinM = 0.001;

bool liesAt(const Place& a, const Place& b) {
    return glm::distance(a.position, b.position) < sameWithinM;
}

bool hasRadiusOf(const Place& a, const Place& b) {
    return std::abs(a.radiusM - b.radiusM) < sameWithinM;
}

bool isSame(const Place& a, const Place& b) {
    return a.name == b.name && liesAt(a, b) && hasRadiusOf(a, b);
}

Json rounded(double value, int decimals) {
    const double scale = std::pow(10, decimals);
    const double near = std::round(value * scale) / scale;
    return near == std::floor(near) ? Json(std::llround(near)) : Json(near);
}

class ListWriter {
public:
    ListWriter(const Json& written, std::span<const PlaceEntry> entries, const Scene& scene,
               std::span<const Place> places)
        : written_(written),
          entries_(entries),
          scene_(scene),
          places_(places),
          toLonLat_(scene.crs, Crs::lonLat()),
          fromLonLat_(Crs::lonLat(), scene.crs),
          claimed_(places.size()),
          becomes_(entries.size()) {}

    Json write() {
        readEntries();
        claimRuns();
        claimSingles(isSame);
        claimSingles(liesAt);
        claimSingles([](const Place& a, const Place& b) { return a.name == b.name; });

        // By the index of the place that each item gives, or that it follows.
        std::multimap<std::ptrdiff_t, Json> items;
        for (std::size_t i = 0; i < places_.size(); ++i) {
            if (!claimed_[i]) items.emplace(i, placeJson(places_[i], nullptr, nullptr));
        }
        std::ptrdiff_t last = -1;
        for (std::size_t e = 0; e < entries_.size(); ++e) {
            Json item = written_[e];
            const std::optional<std::size_t> index = becomes_[e];
            if (index) last = static_cast<std::ptrdiff_t>(*index);
            if (index && !namesFiles(e)) item = placeJson(places_[*index], &written_[e], &found_[e][0]);
            if (!index && namesFiles(e) && (!found_[e].empty() || !readable_)) item["use"] = false;
            if (index || namesFiles(e) || found_[e].empty()) items.emplace(last, std::move(item));
        }
        Json list = Json::array();
        for (auto& [index, item] : items) list.push_back(std::move(item));
        return list;
    }

private:
    bool namesFiles(std::size_t entry) const { return std::holds_alternative<PlaceFiles>(entries_[entry]); }

    /// A file that has gone or been spoilt since the scene was opened must not keep the user from saving.
    void readEntries() {
        Reporter unheard;
        try {
            found_ = locatePlaces(entries_, scene_.sources.sceneFile, scene_, unheard);
        } catch (const InputError&) {
            readable_ = false;
            std::vector<PlaceEntry> unopened(entries_.begin(), entries_.end());
            for (PlaceEntry& entry : unopened) {
                if (auto* source = std::get_if<PlaceFiles>(&entry)) source->used = false;
            }
            found_ = locatePlaces(unopened, scene_.sources.sceneFile, scene_, unheard);
        }
    }

    void claimRuns() {
        for (std::size_t e = 0; e < entries_.size(); ++e) {
            if (!namesFiles(e) || found_[e].empty()) continue;
            const auto run = std::search(places_.begin(), places_.end(), found_[e].begin(), found_[e].end(), isSame);
            if (run == places_.end()) continue;
            becomes_[e] = run - places_.begin();
            std::fill_n(claimed_.begin() + (run - places_.begin()), found_[e].size(), true);
        }
    }

    void claimSingles(bool (*matches)(const Place&, const Place&)) {
        for (std::size_t e = 0; e < entries_.size(); ++e) {
            if (namesFiles(e) || found_[e].empty()) continue;
            for (std::size_t i = 0; i < places_.size() && !becomes_[e]; ++i) {
                if (claimed_[i] || !matches(found_[e][0], places_[i])) continue;
                claimed_[i] = true;
                becomes_[e] = i;
            }
        }
    }

    /// Degrees stay true if the scene comes to be drawn in another system.
    Json positionJson(glm::dvec2 position, bool wantsXy) const {
        const glm::dvec2 lonLat = toLonLat_(position);
        if (!wantsXy && scene_.crs.known() && glm::distance(fromLonLat_(lonLat), position) < sameWithinM / 4)
            return {{"lon", rounded(lonLat.x, 9)}, {"lat", rounded(lonLat.y, 9)}};
        return {{"x", rounded(position.x, 4)}, {"y", rounded(position.y, 4)}};
    }

    /// `earlier` is the item that it was, and `was` the place that this gave; or both are null.
    Json placeJson(const Place& place, const Json* earlier, const Place* was) const {
        Json item = merged(earlier, {{"name", place.name}}, {});
        if (was == nullptr || !liesAt(place, *was))
            item =
                merged(&item, positionJson(place.position, member(earlier, "x") != nullptr), {"lon", "lat", "x", "y"});
        if (!hasRadiusOf(place, was != nullptr ? *was : Place())) item["radius"] = rounded(place.radiusM, 3);
        return item;
    }

    const Json& written_;
    std::span<const PlaceEntry> entries_;
    const Scene& scene_;
    std::span<const Place> places_;
    Transform toLonLat_;
    Transform fromLonLat_;
    std::vector<std::vector<Place>> found_;  ///< by each entry
    bool readable_ = true;
    std::vector<bool> claimed_;                        ///< of each place: some entry gives it
    std::vector<std::optional<std::size_t>> becomes_;  ///< of each entry: the first place that it gives
};

}  // namespace

Json savedPlaceList(const Json& written, std::span<const PlaceEntry> entries, const Scene& scene,
                    std::span<const Place> places) {
    return ListWriter(written, entries, scene, places).write();
}

}  // namespace hw
