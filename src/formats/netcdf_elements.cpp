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

/// A table of corners, in whichever order it is stored.
struct Corners {
    std::span<int> stored;
    std::size_t count = 0;
    std::size_t width = 0;
    bool transposed = false;

    int at(std::size_t element, std::size_t corner) const {
        return stored[transposed ? corner * count + element : element * width + corner];
    }
};

/// The first three corners are never padding, so they show the base better than an attribute does.
std::int64_t baseOf(const Corners& corners, std::int64_t nodeCount, const NetcdfVariable& table) {
    bool hasZero = false;
    for (std::size_t element = 0; element < corners.count && !hasZero; ++element) {
        hasZero = corners.at(element, 0) == 0 || corners.at(element, 1) == 0 || corners.at(element, 2) == 0;
    }
    const bool hasLast = std::find(corners.stored.rbegin(), corners.stored.rend(), nodeCount) != corners.stored.rend();
    const bool saysZero = table.attributes.number("start_index") == 0;
    return (hasZero != hasLast ? hasZero : saysZero) ? 0 : 1;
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

    // The usual table is already laid out as the result, so it needs no second copy.
    const bool inPlace = width == 3 && !transposed;
    std::vector<Triangle> triangles(inPlace ? count : 0);
    std::vector<int> copy(inPlace ? 0 : count * width);
    const Corners corners{
        {inPlace ? reinterpret_cast<int*>(triangles.data()) : copy.data(), count * width}, count, width, transposed};
    file.readIntegers(table, corners.stored);
    const auto nodeCount = static_cast<std::int64_t>(nodes.size());
    const std::int64_t base = baseOf(corners, nodeCount, table);

    std::array<std::uint32_t, mostCorners> found{};
    for (std::size_t element = 0; element < count; ++element) {
        std::size_t size = 0;
        for (; size < width; ++size) {
            const std::int64_t node = corners.at(element, size) - base;
            if (node < 0 || node >= nodeCount) break;
            found[size] = static_cast<std::uint32_t>(node);
        }
        if (size < 3) {
            file.fail(table,
                      fmt::format("element {} uses node {}, but the nodes run from {} to {}. Write the file again.",
                                  element + 1, corners.at(element, size), base, nodeCount - 1 + base));
        }
        if (inPlace) {
            triangles[element] = {found[0], found[1], found[2]};
        } else {
            addElement({found.data(), size}, nodes, triangles);
        }
    }
    return triangles;
}

}  // namespace hw
