#include "geo/grid_mapping.hpp"

#include <ogr_spatialref.h>

namespace hw {

GridMapping GridMapping::of(const Crs& crs) {
    OGRSpatialReference reference;
    if (!crs.known() || reference.importFromWkt(crs.wkt().c_str()) != OGRERR_NONE) return {};
    const char* const given = reference.GetAttrValue("PROJECTION");
    const std::string projection = given != nullptr ? given : "";
    const auto value = [&](const char* name) { return reference.GetNormProjParm(name); };
    GridMapping mapping{"",
                        {{"latitude_of_projection_origin", {value(SRS_PP_LATITUDE_OF_ORIGIN)}},
                         {"longitude_of_central_meridian", {value(SRS_PP_CENTRAL_MERIDIAN)}},
                         {"false_easting", {value(SRS_PP_FALSE_EASTING)}},
                         {"false_northing", {value(SRS_PP_FALSE_NORTHING)}},
                         {"semi_major_axis", {reference.GetSemiMajor()}},
                         {"inverse_flattening", {reference.GetInvFlattening()}}}};
    if (projection == SRS_PT_TRANSVERSE_MERCATOR) {
        mapping.name = "transverse_mercator";
        mapping.parameters["scale_factor_at_central_meridian"] = {value(SRS_PP_SCALE_FACTOR)};
    } else if (projection == SRS_PT_LAMBERT_CONFORMAL_CONIC_2SP) {
        mapping.name = "lambert_conformal_conic";
        mapping.parameters["standard_parallel"] = {value(SRS_PP_STANDARD_PARALLEL_1),
                                                   value(SRS_PP_STANDARD_PARALLEL_2)};
    }
    return mapping.name.empty() ? GridMapping() : mapping;
}

}  // namespace hw
