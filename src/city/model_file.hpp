#pragma once

#include <filesystem>
#include <string>

#include "core/reporter.hpp"

namespace hw {

/// A model's main file, checked and tidied so that Assimp can be trusted with it.
struct ModelFile {
    std::filesystem::path path;
    std::string bytes;
    bool isGltf = false;  ///< or GLB; otherwise OBJ
};

/// Throws InputError.
ModelFile prepareModelFile(const std::filesystem::path& file, Reporter& reporter);

/// An OBJ or MTL file as UTF-8, with plain line ends and no indents, comments or trailing spaces. Throws InputError.
std::string readObjText(const std::filesystem::path& file);

}  // namespace hw
