#pragma once

#include <limits>
#include <span>
#include <string>
#include <vector>

#include "core/units.hpp"
#include "planner/outlook.hpp"
#include "planner/sight_lines.hpp"

namespace hw {

/// A place as the planner sees it.
struct Subject {
    Subject(const VisibilityGrid& grid, const Place& place);

    glm::dvec3 target;
    double radiusM;  ///< the place's own, within what the scene can show
};

/// How poor a view of one place is. docs/views.md describes the terms. The grid and the rules must outlive it.
class ViewEnergy {
public:
    /// Each is weighted.
    struct Terms {
        double rotation = 0;
        double hiding = 0;
        double distance = 0;
        double land = 0;
        double footing = 0;  ///< clear of everything and, for a street view, at eye height
        double framing = 0;  ///< whole, inside a screen, and before the audience
        double picture = 0;

        double total() const { return 10 + rotation + hiding + distance + land + footing + framing + picture; }
    };

    /// A pose with its axes worked out, which several places can share.
    struct Camera {
        explicit Camera(const Pose& pose);

        glm::dvec3 eye;
        double pitch;
        glm::dmat3 sceneFromRoom;
    };

    /// It judges views of `all[index]`, which the others can hide. `framingM` is the distance that suits it best.
    ViewEnergy(const VisibilityGrid& grid, const ViewRules& rules, std::span<const Subject> all, std::size_t index,
               double framingM);

    /// The costly terms are left at zero once the total has reached `bound`.
    Terms terms(const Camera& camera, double bound = std::numeric_limits<double>::infinity()) const;
    /// As PlannedView::brokenLimits.
    std::vector<std::string> brokenLimits(const Camera& camera, LengthUnit unit = LengthUnit::Metres) const;

    /// No energy is lower.
    static constexpr double least = 9;

private:
    ScreenMap::Landing landing(const Camera& camera) const;
    double degreesPastPitchLimit(const Camera& camera) const;
    bool isBehindAnotherPlace(glm::dvec3 eye) const;

    const VisibilityGrid& grid_;
    const ViewRules& rules_;
    Subject subject_;
    std::vector<Subject> rivals_;
    double framingM_;
    glm::dvec2 sunward_;
    SightLines sightLines_;
    Outlook outlook_;
};

/// The lowest that an eye may be at a point; minus infinity outside the scene.
double lowestEyeAt(const VisibilityGrid& grid, glm::dvec2 point);

}  // namespace hw
