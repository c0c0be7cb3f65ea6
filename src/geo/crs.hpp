#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "core/geometry.hpp"

namespace hw {

/// A horizontal coordinate system. x is always east or longitude, whatever order the authority gives.
/// A default one is unknown: a plane of its own, in metres. Cheap to copy, and safe on any thread.
class Crs {
public:
    Crs() = default;
    /// From "EPSG:32618", WKT or a PROJ string. Reads no file or address. Throws InputError.
    static Crs parse(const std::string& text);
    static Crs lonLat();
    static Crs utmAt(glm::dvec2 lonLat);
    /// True to scale along `centre`'s latitude, and cut at the meridian opposite `centre`.
    static Crs equirectangular(glm::dvec2 centre);

    bool known() const { return data_ != nullptr; }
    bool isGeographic() const;
    /// The length of a unit of x and y; 1 if unknown or geographic.
    double metresPerUnit() const;
    /// "EPSG:32618" if it has a code, else text that parse() accepts; empty if unknown.
    std::string name() const;
    std::string wkt() const;
    bool operator==(const Crs& other) const;

private:
    friend class Transform;
    struct Data;
    std::shared_ptr<const Data> data_;
};

/// Takes points from one system to another; it changes nothing if either is unknown. Safe on any thread.
class Transform {
public:
    Transform() = default;
    /// Throws InputError if there is no way between them.
    Transform(const Crs& from, const Crs& to);

    bool isIdentity() const { return data_ == nullptr; }
    /// A point that has no image becomes NaN.
    glm::dvec2 operator()(glm::dvec2 point) const;
    /// In place. Many points are done in parallel, and interpolated wherever that is checked to be right to 0.01 mm.
    void apply(std::span<glm::dvec2> points) const;
    /// A quick way to do the same for a grid's points, some at a time. A point's image depends on nothing but the
    /// point and the grid's spacing, so that neighbouring tiles agree. It must not outlive this.
    using OfTile = std::function<void(std::span<glm::dvec2>)>;
    OfTile ofTile(const SampleGrid& grid) const;
    /// The box around the image of `box`; empty if it has none.
    Box2 operator()(const Box2& box) const;

private:
    struct Data;
    std::shared_ptr<Data> data_;
};

}  // namespace hw
