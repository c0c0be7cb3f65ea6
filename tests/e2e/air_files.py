"""Concentrations as each model writes them."""
import netCDF4
import numpy as np
from osgeo import osr

from samples import EAST, NORTH

LAMBERT = "+proj=lcc +lat_1=33 +lat_2=45 +lat_0=40 +lon_0=-97 +R=6370000 +units=m"


def lambert_degrees(x, y):
    system = osr.SpatialReference()
    system.ImportFromProj4(LAMBERT)
    degrees = system.CloneGeogCS()
    degrees.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    points = np.stack(np.broadcast_arrays(x, y), -1)
    found = osr.CoordinateTransformation(system, degrees).TransformPoints(points.reshape(-1, 2).tolist())
    return np.moveaxis(np.array(found)[:, :2].reshape(points.shape), -1, 0)


def write(path, variables, form="NETCDF4", **attributes):
    """Each variable is (dimensions, values) or (dimensions, values, attributes)."""
    with netCDF4.Dataset(path, "w", format=form) as file:
        file.setncatts(attributes)
        for name, (dimensions, values, *own) in variables.items():
            values = np.asarray(values)
            for dimension, length in zip(dimensions.split(), values.shape):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, None if dimension in ("TSTEP", "Time") else length)
            made = file.createVariable(name, "i4" if values.dtype.kind == "i" else values.dtype, dimensions.split())
            made.setncatts(own[0] if own else {})
            made[...] = values
    return path


def write_cf(path, xs, ys, edges, formula, times=(0,), **more):
    """`formula` takes x, y, z and the time. Positions count from the samples' origin."""
    heights = (np.add(edges[1:], edges[:-1])) / 2
    t, z, y, x = np.meshgrid(times, heights, ys, xs, indexing="ij")
    species = {name: ("time z y x", np.float32(each(x, y, z, t) + 0 * x), {"units": "ug m-3"})
               for name, each in {"smoke": formula, **more}.items()}
    return write(path, {
        "time": ("time", np.float64(times), {"units": "seconds since 2020-01-01"}),
        "x": ("x", EAST + xs, {"units": "m"}),
        "y": ("y", NORTH + ys, {"units": "m"}),
        "z": ("z", heights, {"units": "m", "positive": "up", "bounds": "sides"}),
        "sides": ("z two", np.float64(np.column_stack([edges[:-1], edges[1:]]))),
        "crs": ("", 0, {"epsg_code": "EPSG:32618"}), **species})


# Two hours of three layers on 4 rows of 5 cells, in which every value tells where it is.
MARKED = np.float32(np.fromfunction(lambda t, k, j, i: 1000 * t + 100 * k + 10 * j + i, (2, 3, 4, 5)))
XS, YS = 1.2e6 + 4000 * np.arange(5), -5e5 + 4000 * np.arange(4)


def cmaq(path):
    return write(path, {"TFLAG": ("TSTEP VAR DATE-TIME", [[[2020060, 230000]], [[2020061, 0]]]),
                        "O3": ("TSTEP LAY ROW COL", MARKED, {"units": "ppmV            "})}, "NETCDF3_CLASSIC",
                 GDTYP=2, P_ALP=33.0, P_BET=45.0, P_GAM=-97.0, XCENT=-97.0, YCENT=40.0, XORIG=XS[0] - 2000,
                 YORIG=YS[0] - 2000,
                 XCELL=4000.0, YCELL=4000.0, VGTYP=7, VGTOP=5000.0, VGLVLS=[1, 0.995, 0.98, 0.9])


def wrf(path):
    lon, lat = lambert_degrees(XS, YS[:, None])
    heights = np.reshape([300.0, 340, 470, 1150], (1, 4, 1, 1)) * np.ones((2, 4, 4, 5))
    staggered, level = "Time bottom_top_stag south_north west_east", "Time bottom_top south_north west_east"
    return write(path, {"Times": ("Time DateStrLen",
                                  np.frombuffer(b"2020-02-29_23:00:002020-03-01_00:00:00", "S1").reshape(2, 19)),
                        "XLONG": ("Time south_north west_east", [lon, lon]),
                        "XLAT": ("Time south_north west_east", [lat, lat]),
                        "PHB": (staggered, heights * 9), "PH": (staggered, heights * 0.81),
                        "QVAPOR": (level, MARKED, {"units": "kg kg-1"}), "O3": (level, MARKED, {"units": "ppmv"})})


def cf_lambert(path):
    """In kilometres, from the north and from the top, with the height last."""
    return write(path, {"time": ("time", [-1.0, 0], {"units": "hours since 2020-03-01"}),
                        "x": ("x", XS / 1000, {"units": "km"}),
                        "y": ("y", YS[::-1] / 1000, {"units": "km"}),
                        "height": ("height", [0.5, 0.1, 0.02], {"units": "km"}),
                        "lambert": ("", 0, {"grid_mapping_name": "lambert_conformal_conic",
                                            "standard_parallel": [33.0, 45], "earth_radius": 6370000.0,
                                            "longitude_of_central_meridian": -97.0,
                                            "latitude_of_projection_origin": 40.0}),
                        "O3": ("time x y height", MARKED[:, ::-1, ::-1].transpose(0, 3, 2, 1),
                               {"units": "ppb", "grid_mapping": "lambert"})})


def flexpart(path):
    """Two releases, about the cell where the others have their middle one."""
    lon, lat = lambert_degrees(XS[2], YS[1])
    return write(path, {"time": ("time", [3600, 7200], {"units": "seconds since 2020-02-29 22:00"}),
                        "longitude": ("longitude", 360 + lon + 0.05 * np.arange(-2, 3), {"units": "degrees_east"}),
                        "latitude": ("latitude", lat + 0.05 * np.arange(-1, 3), {"units": "degrees_north"}),
                        "height": ("height", [40.0, 160, 50000], {"units": "meters", "positive": "up"}),
                        "spec001_mr": ("nageclass pointspec time height latitude longitude",
                                       [[MARKED / 4, MARKED * 0.75]], {"units": "ng m-3", "long_name": "O3"})},
                 title="FLEXPART model output")
