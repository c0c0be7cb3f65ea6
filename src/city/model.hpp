#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "core/geometry.hpp"
#include "core/picture.hpp"
#include "core/reporter.hpp"

namespace hw {

struct ModelVertex {
    glm::vec3 position;
    glm::vec3 normal;
    glm::vec2 uv;  ///< from the texture's top left, repeating
    Rgba colour;   ///< multiplies the texture
};

/// A 3D object in metres, with z up and y forward, standing on its origin.
struct Model {
    struct Part {
        std::uint32_t firstIndex = 0;
        std::uint32_t indexCount = 0;
        int texture = -1;  ///< into `textures`; negative for none
    };

    std::vector<ModelVertex> vertices;
    std::vector<std::uint32_t> indices;  ///< triangles, drawn from both sides
    std::vector<Part> parts;
    std::vector<Picture> textures;
    Box3 bounds;
};

/// Reads glTF, GLB or OBJ. Throws InputError.
Model readModel(const std::filesystem::path& file, Reporter& reporter);

/// Things of known size, to judge depth by.
enum class Figure : std::uint8_t { Person, Car, Bus };

Model makeFigure(Figure figure);

}  // namespace hw
