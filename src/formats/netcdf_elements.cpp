#include "formats/netcdf_elements.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "formats/limits.hpp"
#include "formats/polygons.hpp"

namespace hw {
namespace {

constexpr std::size_t mostCorners = 16;

bool isTransposed(const NetcdfVariable& table) {
    const std::size_t rows = table.dimensions[0].length;
    const std::size_t columns = table.dimensions[1].length;
    if (std::max(rows, columns) > mostCorners || std::min(rows, columns) < 3)
        return columns > mostCorners || columns < 3;
    // In so small a mesh only the names can tell.
    const std::string name = lowercase(table.dimensions[0].name);
    return std::ranges::any_of(std::array{"vert", "max", "corner", "three", "four"},
                               [&](const char* word) { return name.find(word) != std::string::npos; });
}

}  // namespace

void requirePlausible(const NetcdfFile& file, const NetcdfVariable& variable, std::size_t count, std::size_t most) {
    constexpr std::size_t bestValuesPerByte = 200;
    if (count == 0) file.fail(variable, "it holds no values. Check that the model wrote the file to its end.");
    if (count > most || count / bestValuesPerByte > file.bytes()) {
        file.fail(variable,
                  fmt::format("it claims {} values, which is over the limit of {} or more than the file can hold. "
                              "Check that the file is not damaged.",
                              count, most));
    }
}

std::vector<Triangle> readElements(const NetcdfFile& file, const NetcdfVariable& table,
                                   std::span<const glm::dvec2> nodes) {
    const bool transposed = table.dimensions.size() == 2 && isTransposed(table);
    const std::size_t width = table.dimensions.size() == 2 ? table.dimensions[transposed ? 0 : 1].length : 0;
    if (width < 3 || width > mostCorners) {
        file.fail(table, fmt::format("it is not a table of elements with 3 to {} corners. Write the file again.",
                                     mostCorners));
    }
    const std::size_t count = table.dimensions[transposed ? 1 : 0].length;
    requirePlausible(file, table, count, mostElements);
    std::vector<int> stored(count * width);
    file.readIntegers(table, stored);
    const auto at = [&](std::size_t element, std::size_t corner) {
        return stored[transposed ? corner * count + element : element * width + corner];
    };

    // The first three corners are never padding, so they show the base better than an attribute does.
    const auto nodeCount = static_cast<std::int64_t>(nodes.size());
    bool hasZero = false;
    bool hasLast = false;
    for (std::size_t element = 0; element < count; ++element) {
        for (std::size_t corner = 0; corner < width; ++corner) {
            hasZero = hasZero || (corner < 3 && at(element, corner) == 0);
            hasLast = hasLast || at(element, corner) == nodeCount;
        }
    }
    const bool saysZero = table.attributes.number("start_index") == 0;
    const std::int64_t base = (hasZero != hasLast ? hasZero : saysZero) ? 0 : 1;

    std::vector<Triangle> triangles;
    triangles.reserve(count);
    std::array<std::uint32_t, mostCorners> corners{};
    for (std::size_t element = 0; element < count; ++element) {
        std::size_t size = 0;
        for (; size < width; ++size) {
            const std::int64_t node = at(element, size) - base;
            if (node < 0 || node >= nodeCount) break;
            corners[size] = static_cast<std::uint32_t>(node);
        }
        if (size < 3) {
            file.fail(table,
                      fmt::format("element {} uses node {}, but the nodes run from {} to {}. Write the file again.",
                                  element + 1, at(element, size), base, nodeCount - 1 + base));
        }
        addElement({corners.data(), size}, nodes, triangles);
    }
    return triangles;
}

}  // namespace hw
