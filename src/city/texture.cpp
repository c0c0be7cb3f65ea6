#include "city/texture.hpp"

#include <stb_image.h>
#include <stb_image_resize.h>

#include <algorithm>
#include <charconv>
#include <fstream>
#include <memory>

#include "core/error.hpp"

namespace hw {
namespace {

constexpr int widestRead = 16384, widestKept = 4096;
constexpr std::uintmax_t mostBytes = 256 << 20;

std::string percentDecoded(const std::string& uri) {
    std::string plain;
    for (std::size_t i = 0; i < uri.size(); ++i) {
        unsigned char byte = 0;
        const char* const digits = uri.data() + i + 1;
        const bool escape =
            uri[i] == '%' && i + 2 < uri.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        plain += escape ? static_cast<char>(byte) : uri[i];
        if (escape) i += 2;
    }
    return plain;
}

}  // namespace

Picture decodeTexture(std::string_view bytes) {
    const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
    const int size = static_cast<int>(std::min<std::uintmax_t>(bytes.size(), mostBytes));
    int width = 0, height = 0, channels = 0;
    if (stbi_info_from_memory(data, size, &width, &height, &channels) != 0 && std::max(width, height) > widestRead) {
        throw InputError("it is over 16,384 pixels across");
    }
    const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
        stbi_load_from_memory(data, size, &width, &height, &channels, 4), stbi_image_free);
    if (!pixels || width < 1 || height < 1) throw InputError("it is not a whole PNG, JPEG, BMP or TGA picture");

    const int shrink = (std::max(width, height) + widestKept - 1) / widestKept;
    Picture picture{std::max(width / shrink, 1), std::max(height / shrink, 1), {}};
    picture.pixels.resize(static_cast<std::size_t>(picture.width) * picture.height);
    auto* const out = reinterpret_cast<unsigned char*>(picture.pixels.data());
    if (shrink == 1) {
        std::copy_n(pixels.get(), picture.pixels.size() * sizeof(Rgba), out);
    } else {
        stbir_resize_uint8_srgb(pixels.get(), width, height, 0, out, picture.width, picture.height, 0, 4, 3, 0);
    }
    return picture;
}

Picture readTexture(const std::filesystem::path& folder, const std::string& name) {
    if (name.find("://") != std::string::npos && !name.starts_with("file:")) {
        throw InputError("it is an address, and only files beside the model are read");
    }
    std::string slashed = name;
    std::ranges::replace(slashed, '\\', '/');
    const std::filesystem::path decoded = percentDecoded(slashed);
    for (const std::filesystem::path& path : {folder / slashed, folder / decoded, folder / decoded.filename()}) {
        std::error_code error;
        if (!std::filesystem::is_regular_file(path, error)) continue;
        std::string bytes(std::min(std::filesystem::file_size(path, error), mostBytes), '\0');
        std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes));
        return decodeTexture(bytes);
    }
    throw InputError("it is not there. Put it beside the model");
}

}  // namespace hw
