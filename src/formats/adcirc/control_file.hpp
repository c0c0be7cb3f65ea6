#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace hw::adcirc {

/// What a fort.15 says that ASCII results do not.
struct Control {
    std::string title;
    bool isLonLat = false;
    double metresPerUnit = 1;
};

/// Nothing unless the text starts as a fort.15 does.
std::optional<Control> parseControl(std::string_view head);

/// The date of the run's time zero, which a fort.15 has near its end if the run also writes netCDF.
std::optional<double> readBaseDate(const std::filesystem::path& controlFile);

}  // namespace hw::adcirc
