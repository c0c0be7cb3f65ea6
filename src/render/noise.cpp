#include "render/noise.hpp"

#include <algorithm>
#include <cmath>

#include "core/geometry.hpp"
#include "frame_uniforms.h"

namespace hw {
namespace {

constexpr int size = NOISE_SIZE;

std::uint32_t hash(std::uint32_t value) {
    for (const std::uint32_t multiplier : {0x9e3779b1U, 0x85ebca6bU, 0xc2b2ae35U}) {
        value *= multiplier;
        value ^= value >> 15U;
    }
    return value;
}

/// Adds gradient noise with `cells` to a side. Each octave is shifted, or all would be zero at the same points.
void addOctave(std::vector<float>& field, int cells, float amplitude, std::uint32_t seed) {
    std::vector<glm::vec2> gradients(static_cast<std::size_t>(cells) * cells);
    for (std::uint32_t index = 0; index < gradients.size(); ++index) {
        const std::uint32_t bits = hash(index + hash(seed));
        gradients[index] = glm::vec2(bits & 0xffffU, bits >> 16U) / 32768.0F - 1.0F;
    }
    const int width = size / cells;
    const auto shift = static_cast<int>(hash(seed) % size);
    for (int index = 0; index < size * size; ++index) {
        const glm::ivec2 point((index + shift) % size, (index / size + 3 * shift) % size);
        const glm::ivec2 cell = point / width;
        const glm::vec2 f = (glm::vec2(point % width) + 0.5F) / static_cast<float>(width);
        const auto corner = [&](int x, int y) {
            return glm::dot(gradients[(cell.y + y) % cells * cells + (cell.x + x) % cells], f - glm::vec2(x, y));
        };
        const glm::vec2 ease = f * f * f * (f * (f * 6.0F - 15.0F) + 10.0F);
        field[index] += amplitude * glm::mix(glm::mix(corner(0, 0), corner(1, 0), ease.x),
                                             glm::mix(corner(0, 1), corner(1, 1), ease.x), ease.y);
    }
}

std::vector<float> octaves(int fewestCells, int mostCells, float amplitude, float falloff, std::uint32_t seed) {
    std::vector<float> field(std::size_t{size} * size);
    for (int cells = fewestCells; cells <= mostCells; cells *= 2) {
        addOctave(field, cells, amplitude, seed + cells);
        amplitude *= falloff;
    }
    return field;
}

std::uint8_t aboutHalf(float value) {
    return static_cast<std::uint8_t>(std::clamp(128 + value * 255, 0.0F, 255.0F));
}

}  // namespace

Picture makeNoise() {
    const std::vector<float> ripples = octaves(16, 64, 1.6F, 0.5F, 1000);
    const std::vector<float> billows = octaves(4, 64, 0.55F, 0.55F, 2000);
    const std::vector<float> grain = octaves(4, 128, 0.26F, 0.92F, 3000);
    Picture noise{size, size, std::vector<Rgba>(ripples.size())};
    const auto ripple = [&](int x, int y) { return ripples[(y + size) % size * size + (x + size) % size]; };
    for (int index = 0; index < size * size; ++index) {
        const int x = index % size;
        const int y = index / size;
        noise.pixels[index] = {aboutHalf((ripple(x + 1, y) - ripple(x - 1, y)) * 0.8F),
                               aboutHalf((ripple(x, y + 1) - ripple(x, y - 1)) * 0.8F), aboutHalf(billows[index]),
                               aboutHalf(grain[index])};
    }
    return noise;
}

Picture halve(const Picture& picture) {
    Picture half{std::max(picture.width / 2, 1), std::max(picture.height / 2, 1)};
    half.pixels.reserve(static_cast<std::size_t>(half.width) * half.height);
    for (int y = 0; y < half.height; ++y) {
        for (int x = 0; x < half.width; ++x) {
            glm::ivec4 sum(2);
            for (int corner = 0; corner < 4; ++corner) {
                const std::size_t row = std::min(2 * y + corner / 2, picture.height - 1);
                const Rgba pixel =
                    picture.pixels[row * picture.width + std::min(2 * x + corner % 2, picture.width - 1)];
                sum += glm::ivec4(pixel.r, pixel.g, pixel.b, pixel.a);
            }
            const glm::vec<4, std::uint8_t> mean(sum / 4);
            half.pixels.push_back({mean.r, mean.g, mean.b, mean.a});
        }
    }
    return half;
}

}  // namespace hw
