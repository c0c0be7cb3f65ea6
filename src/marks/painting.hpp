#pragma once

#include <array>

#include "core/units.hpp"
#include "marks/fields.hpp"

namespace hw {

/// Which field someone wants to see, and how. What is unset is the field's own.
struct OverlayChoice {
    std::string field;
    std::optional<Surface> on;
    Transfer transfer;
    std::optional<double> planeZ;

    /// From "FIELD" or "FIELD:water", "FIELD:buildings" or "FIELD:plane".
    static OverlayChoice parse(std::string_view text);
    bool operator==(const OverlayChoice&) const = default;
};

struct Painting {
    OverlayChoice choice;  ///< with nothing unset
    std::shared_ptr<const Paint> paint;
    glm::dvec2 extent;                  ///< the least and greatest of the values
    std::array<float, 48> histogram{};  ///< across the range; the fullest is 1
};

/// How a paint's numbers are shown to someone who reads in that unit.
struct PaintUnits {
    PaintUnits(const Paint& paint, LengthUnit unit);

    double scale = 1;
    std::string symbol;  ///< empty for a plain number
    std::string title;   ///< with the symbol
};

/// Makes the paint for a choice. It keeps the last values, so that a new transfer function or time is quick.
class Painter {
public:
    /// Maps and buildings show the step nearest to `time`. Throws as sampleField() does.
    const Painting& paint(const Scene& scene, std::span<const Field> fields, const OverlayChoice& choice, double time,
                          const DiskCache& cache, const std::stop_token& stop = {});

private:
    std::optional<std::tuple<std::string, Surface, std::size_t>> sampled_;
    FieldValues values_;
    glm::dvec2 usualRange_;
    std::optional<OverlayChoice> painted_;
    Painting painting_;
};

}  // namespace hw
