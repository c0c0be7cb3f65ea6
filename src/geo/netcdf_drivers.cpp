#include "geo/netcdf_drivers.hpp"

#include <fstream>

#include "core/text.hpp"

namespace hw {

bool isNetcdf(const std::filesystem::path& file) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(file, ignored)) {
        const std::string name = lowercase(file.string());
        return name.starts_with("netcdf:") || name.starts_with("hdf5:") || name.ends_with(".nc");
    }
    std::string start(4, '\0');
    std::ifstream(file, std::ios::binary).read(start.data(), 4);
    return start.starts_with("CDF") || start == "\x89HDF";
}

bool mayUseNetcdf(const std::filesystem::path& file) {
    return lowercase(file.extension().string()) == ".vrt" || isNetcdf(file);
}

}  // namespace hw
