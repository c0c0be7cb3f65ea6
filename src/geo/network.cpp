#include "geo/network.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "core/text.hpp"

namespace hw {

bool isAddress(const std::filesystem::path& name) {
    // Anywhere in the name, because GDAL nests them: /vsizip//vsicurl/..., NETCDF:"https://...":z.
    constexpr std::array<std::string_view, 16> marks = {
        "http://",  "https://", "ftp://",  "ftps://", "dods://",   "dap4://",  "root://",    "s3://",
        "/vsicurl", "/vsis3",   "/vsigs/", "/vsiaz/", "/vsiadls/", "/vsioss/", "/vsiswift/", "/vsiwebhdfs/"};
    const std::string text = lowercase(name.string());
    return std::ranges::any_of(marks, [&](std::string_view mark) { return text.find(mark) != std::string::npos; });
}

NetworkRefused::NetworkRefused(const std::filesystem::path& file)
    : InputError(file, "its data is on a server, and the network is not allowed. Pass --allow-network to fetch it.") {}

}  // namespace hw
