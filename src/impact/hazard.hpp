#pragma once

#include <array>

namespace hw {

/// The Australian classes H1 to H6.
struct HazardClass {
    double depthTimesSpeed, depthM, speed;  ///< the most of each
    const char* meaning;
};

inline constexpr std::array<HazardClass, 6> hazardClasses{{{0.3, 0.3, 2, "Generally safe"},
                                                           {0.6, 0.5, 2, "Unsafe for small cars"},
                                                           {0.6, 1.2, 2, "Unsafe for cars, children, the elderly"},
                                                           {1.0, 2.0, 2, "Unsafe for everyone"},
                                                           {4.0, 4.0, 4, "Buildings may be damaged"},
                                                           {0, 0, 0, "Buildings may fail"}}};

/// From 1 to 6: the lowest class whose three limits all hold.
inline int hazardOf(double depthM, double speed) {
    int number = 1;
    for (; number < 6; ++number) {
        const HazardClass& limits = hazardClasses[number - 1];
        if (depthM * speed <= limits.depthTimesSpeed && depthM <= limits.depthM && speed <= limits.speed) break;
    }
    return number;
}

}  // namespace hw
