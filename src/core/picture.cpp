#include "core/picture.hpp"

#include <fmt/core.h>
#include <stb_image_write.h>

#include <fstream>
#include <stdexcept>

#include "core/files.hpp"

namespace hw {

void writePng(const std::filesystem::path& path, const Picture& picture) {
    std::vector<std::uint8_t> rgb;
    rgb.reserve(picture.pixels.size() * 3);
    for (const Rgba& pixel : picture.pixels) rgb.insert(rgb.end(), {pixel.r, pixel.g, pixel.b});

    writeAtomically(path, [&](const std::filesystem::path& temporary) {
        // stb's own file writer does not notice a full disk.
        std::ofstream file(temporary, std::ios::binary);
        const auto append = [](void* stream, void* bytes, int count) {
            static_cast<std::ofstream*>(stream)->write(static_cast<const char*>(bytes), count);
        };
        const int encoded = stbi_write_png_to_func(append, &file, picture.width, picture.height, 3, rgb.data(), 0);
        file.close();
        if (encoded == 0 || !file) {
            throw std::runtime_error(fmt::format("{}: writing failed. Check that the disk has room.", path.string()));
        }
    });
}

}  // namespace hw
