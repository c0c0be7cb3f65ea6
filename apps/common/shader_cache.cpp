#include "shader_cache.hpp"

#include <cstdlib>
#include <filesystem>

namespace hw {

void avoidShaderCacheOnFullDisk() {
    constexpr std::uintmax_t enoughBytes = std::uintmax_t{64} << 20;
    for (const char* variable : {"MESA_SHADER_CACHE_DIR", "XDG_CACHE_HOME", "HOME"}) {
        const char* value = std::getenv(variable);
        if (value == nullptr) continue;
        std::error_code error;
        std::filesystem::path folder = value;
        while (folder.has_relative_path() && !exists(folder, error)) folder = folder.parent_path();
        if (space(folder, error).available < enoughBytes) ::setenv("MESA_SHADER_CACHE_DISABLE", "true", 0);
        return;
    }
}

}  // namespace hw
