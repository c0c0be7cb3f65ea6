#include "geo/text_sidecars.hpp"

#include <cpl_vsi.h>
#include <fmt/core.h>

#include <fstream>

#include "core/text.hpp"

namespace hw {
namespace {

struct MemoryFile {
    explicit MemoryFile(std::string content)
        : text(std::move(content)), name(fmt::format("/vsimem/{}.asc", static_cast<const void*>(this))) {
        VSIFCloseL(VSIFileFromMemBuffer(name.c_str(), reinterpret_cast<GByte*>(text.data()), text.size(), 0));
    }
    ~MemoryFile() { VSIUnlink(name.c_str()); }
    MemoryFile(const MemoryFile&) = delete;
    MemoryFile& operator=(const MemoryFile&) = delete;

    std::string text;
    std::string name;
};

}  // namespace

std::string projectionBeside(const std::filesystem::path& raster) {
    constexpr std::uintmax_t longest = 100'000;
    for (const char* extension : {".prj", ".PRJ"}) {
        const auto file = std::filesystem::path(raster).replace_extension(extension);
        std::error_code ignored;
        const std::uintmax_t size = std::filesystem::file_size(file, ignored);
        if (size > 0 && size <= longest) return std::string(trimmed(readTextFile(file, longest)));
    }
    return "";
}

std::shared_ptr<const std::string> plainCopyOfGrid(const std::filesystem::path& file) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(file, ignored)) return nullptr;
    std::string start(32, '\0');
    std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
    const bool marked =
        start.starts_with("\xEF\xBB\xBF") || start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF");
    if (!marked || !lowercase(trimmed(decodeText(start))).starts_with("ncols")) return nullptr;
    const auto copy = std::make_shared<MemoryFile>(readTextFile(file, 500'000'000));
    return {copy, &copy->name};
}

}  // namespace hw
