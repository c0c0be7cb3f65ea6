#include "formats/adcirc/control_file.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "core/units.hpp"
#include "formats/fields.hpp"
#include "formats/model_time.hpp"
#include "formats/text_file.hpp"

namespace hw::adcirc {

std::optional<Control> parseControl(std::string_view head) {
    Control control;
    const std::string_view title = takeFilledLine(head);
    control.title = trimmed(title.substr(0, title.find('!')));
    takeFilledLine(head);

    // NFOVER, NABOUT, NSCREEN, IHOT, ICS, IM and four switches for the terms of the equations.
    constexpr int icsLine = 4;
    for (int line = 0; line < 10; ++line) {
        Fields fields(takeFilledLine(head));
        const auto value = fields.integer();
        if (!value || (line > 0 && fields.real())) return std::nullopt;
        if (line == icsLine) control.isLonLat = *value != 1;
    }
    // How many lines follow varies, but all are integers or names until G, whose value gives the units.
    while (!head.empty()) {
        Fields fields(takeFilledLine(head));
        if (fields.integer()) continue;
        const std::optional<double> g = fields.real();
        if (!g) continue;
        if (std::abs(*g * metresPerFoot / gravity - 1) < 0.03) control.metresPerUnit = metresPerFoot;
        return control;
    }
    return std::nullopt;
}

std::optional<double> readBaseDate(const std::filesystem::path& controlFile) {
    constexpr std::uint64_t tailBytes = 16384;
    const TextFile file(controlFile);
    const std::string tail = file.read(file.size() - std::min(file.size(), tailBytes), tailBytes);
    // The date is the last of the netCDF lines. Only namelists may follow it.
    std::string_view last;
    for (std::string_view rest = tail; !rest.empty();) {
        const std::string_view line = trimmed(takeLine(rest));
        if (line.starts_with('&')) break;
        if (!line.empty() && !line.starts_with('!') && !isBlank(line)) last = line;
    }
    return parseModelDate(last);
}

}  // namespace hw::adcirc
