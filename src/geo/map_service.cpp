#include "geo/map_service.hpp"

#include <cpl_conv.h>
#include <cpl_minixml.h>
#include <cpl_string.h>
#include <fmt/core.h>

#include <fstream>

#include "core/error.hpp"
#include "core/text.hpp"
#include "geo/gdal_scope.hpp"

namespace hw {
namespace {

std::string escaped(const std::string& text) {
    char* raw = CPLEscapeString(text.c_str(), -1, CPLES_XML);
    std::string result = raw;
    CPLFree(raw);
    return result;
}

void replaceAll(std::string& text, std::string_view from, std::string_view to) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
}

/// The whole Web Mercator square in tiles of 256 pixels. A tile that the server lacks is transparent.
std::string describe(const std::string& service, std::string_view firstRow) {
    constexpr double half = 20037508.342789244;
    constexpr int deepestZoom = 19;
    return fmt::format(
        "<GDAL_WMS>{0}<DataWindow><UpperLeftX>-{1}</UpperLeftX><UpperLeftY>{1}</UpperLeftY>"
        "<LowerRightX>{1}</LowerRightX><LowerRightY>-{1}</LowerRightY><TileLevel>{2}</TileLevel>"
        "<TileCountX>1</TileCountX><TileCountY>1</TileCountY><YOrigin>{3}</YOrigin></DataWindow>"
        "<Projection>EPSG:3857</Projection><BlockSizeX>256</BlockSizeX><BlockSizeY>256</BlockSizeY>"
        "<BandsCount>4</BandsCount><OverviewCount>{2}</OverviewCount><MaxConnections>4</MaxConnections>"
        "<UserAgent>Highwater</UserAgent><ZeroBlockHttpCodes>204,404</ZeroBlockHttpCodes></GDAL_WMS>",
        service, half, deepestZoom, firstRow);
}

std::string describeXyz(const std::string& address) {
    std::string url = address;
    const bool fromSouth = url.find("{-y}") != std::string::npos;
    replaceAll(url, "${", "{");
    replaceAll(url, "{-y}", "{y}");
    replaceAll(url, "{s}", "a");
    replaceAll(url, "{r}", "");
    for (const std::string field : {"{x}", "{y}", "{z}"}) {
        if (url.find(field) == std::string::npos) {
            throw InputError(address, "the template has no " + field + ". Write it as https://host/{z}/{x}/{y}.png.");
        }
        replaceAll(url, field, "$" + field);
    }
    return describe(fmt::format("<Service name=\"TMS\"><ServerUrl>{}</ServerUrl></Service>", escaped(url)),
                    fromSouth ? "bottom" : "top");
}

std::string describeWms(const std::string& address) {
    const auto value = [&](const char* key, const char* otherwise) {
        const std::string found = CPLURLGetValue(address.c_str(), key);
        return escaped(found.empty() ? otherwise : found);
    };
    if (value("LAYERS", "").empty()) throw InputError(address, "the WMS address names no layer. Add LAYERS=NAME.");
    std::string url = address;
    for (const char* key : {"SERVICE", "REQUEST", "VERSION", "LAYERS", "STYLES", "FORMAT", "TRANSPARENT", "SRS", "CRS",
                            "BBOX", "WIDTH", "HEIGHT"}) {
        url = CPLURLAddKVP(url.c_str(), key, nullptr);
    }
    const std::string version = value("VERSION", "1.1.1");
    const std::string format = value("FORMAT", "image/png");
    return describe(fmt::format("<Service name=\"WMS\"><ServerUrl>{0}</ServerUrl><Version>{1}</Version>"
                                "<{2}>EPSG:3857</{2}><Layers>{3}</Layers><Styles>{4}</Styles>"
                                "<ImageFormat>{5}</ImageFormat><Transparent>{6}</Transparent></Service>",
                                escaped(url), version, version.starts_with("1.3") ? "CRS" : "SRS", value("LAYERS", ""),
                                value("STYLES", ""), format, format.ends_with("jpeg") ? "FALSE" : "TRUE"),
                    "top");
}

/// Left to themselves, GDAL's map services wait five minutes for each tile. Empty if `xml` is not well formed.
std::string withTimeout(const std::string& xml) {
    const GdalScope scope;
    const CPLXMLTreeCloser tree(CPLParseXMLString(xml.c_str()));
    if (!tree) return "";
    CPLSetXMLValue(tree.get(), "Timeout", CPLGetConfigOption("GDAL_HTTP_TIMEOUT", "4"));
    char* raw = CPLSerializeXMLTree(tree.get());
    std::string result = raw;
    CPLFree(raw);
    return result;
}

/// The content of a file that describes a map service; empty for any other.
std::string describedIn(const std::string& file) {
    constexpr std::uintmax_t longest = 100'000;
    std::error_code ignored;
    if (std::filesystem::file_size(file, ignored) > longest) return "";
    std::string start;
    std::ifstream(file) >> start;
    return start.starts_with("<GDAL_WM") ? withTimeout(readTextFile(file, longest)) : "";
}

}  // namespace

std::string gdalNameFor(const std::string& name) {
    const std::string lower = lowercase(name);
    if (!lower.starts_with("http://") && !lower.starts_with("https://")) {
        const std::string description = describedIn(name);
        return description.empty() ? name : description;
    }
    const auto has = [&](std::string_view part) { return lower.find(part) != std::string::npos; };
    if (has("{")) return withTimeout(describeXyz(name));
    if (has("service=wms") || has("layers=")) return withTimeout(describeWms(name));
    return "/vsicurl/" + name;
}

std::string hostOf(const std::string& address) {
    const auto scheme = address.find("://");
    if (scheme == std::string::npos) return "";
    const std::string authority = address.substr(scheme + 3, address.find_first_of("/?#", scheme + 3) - scheme - 3);
    return authority.substr(authority.find('@') + 1);
}

}  // namespace hw
