#include "formats/run/names.hpp"

#include "core/text.hpp"

namespace hw {

Words::Words(std::string_view text) {
    bool within = false;
    for (const char c : lowercase(text)) {
        const bool isLetter = c >= 'a' && c <= 'z';
        if (isLetter && !within) words_.emplace_back();
        if (isLetter) words_.back() += c;
        within = isLetter;
    }
}

bool Words::hasAny(std::initializer_list<std::string_view> wanted) const {
    return std::ranges::find_first_of(words_, wanted) != words_.end();
}

bool Words::startsWithAny(std::initializer_list<std::string_view> wanted) const {
    return !words_.empty() && std::ranges::find(wanted, words_[0]) != wanted.end();
}

Role peakOf(Role role) {
    return role == Role::Level ? Role::PeakLevel : role == Role::Depth ? Role::PeakDepth : Role::None;
}

Role roleOf(const Words& name) {
    if (name.hasAny({"duration", "arrival", "minimum", "minimums", "hazard", "froude", "critical", "error", "diff",
                     "difference", "afflux", "change", "energy", "tmax", "sigma", "groundwater", "gw"}) ||
        (name.hasAny({"ground"}) && name.hasAny({"water"}) && !name.hasAny({"above"})) ||
        (name.hasAny({"time"}) && name.hasAny({"of", "to"})))
        return Role::None;
    const bool isPeak = name.hasAny({"max", "maximum", "maximums", "peak", "hmax", "zsmax", "maxdepth", "mxe"});
    Role role = Role::None;
    if (name.hasAny({"vel", "veloc", "velocity", "geschwindigkeit"})) {
        role = Role::U;
    } else if (name.hasAny(
                   {"depth", "depths", "dep", "waterdepth", "wd", "hmax", "maxdepth", "wassertiefe", "tiefe"})) {
        role = Role::Depth;
    } else if (name.hasAny({"bed", "bedlevel", "bottom", "ground", "terrain", "dem", "dtm", "zb", "sohle"})) {
        role = Role::Bed;
    } else if (name.hasAny({"level", "levels", "waterlevel", "wl", "wse", "wsel", "wspl", "stage", "zs", "zsmax", "mxe",
                            "zeta", "eta", "ssh", "wasserspiegel", "wasserstand"}) ||
               (name.hasAny({"water"}) && name.hasAny({"elev", "elevation", "surface"}))) {
        role = Role::Level;
    }
    return isPeak ? peakOf(role) : role;
}

}  // namespace hw
