"""A town on a slope under a tide, where every figure has a closed form. Positions count from EAST and NORTH."""
import json

import numpy as np

from samples import EAST, NORTH
from writers import Run, grid_mesh, pixel_centres, write_geotiff, write_netcdf_run, write_scene

LEVELS = np.array([0, 1, 3, 2, 0.5])  # an hour apart, from midnight on 1 January 2020
SPEEDS = np.array([0.2, 2.5, 0.1, 0.4, 0.2])  # to the north. The fastest water is not the deepest.
HOURS = np.arange(len(LEVELS))
# West edge, ground and name. Each is 20 m square, about y = 300.
BUILDINGS = {"low": (410, 0.25, "=HYPERLINK(\"http://example.invalid\")"), "mid": (500, 2.2, "Caf\u00e9 <b>Nord</b>"),
             "high": (700, 6.0, "Hill House")}


def ground(x):
    return (x - 400) / 50


def box(west, south, east, north, **properties):
    corners = (west, south), (east, south), (east, north), (west, north), (west, south)
    ring = [[EAST + x, NORTH + y] for x, y in corners]
    return {"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}}


def write_features(path, features):
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return {"files": [path.name], "crs": "EPSG:32618"}


def write_tide(folder, levels=LEVELS, speeds=SPEEDS, **options):
    """The model is wet to x = 600 at every step, and its level alone says where the shore is."""
    x, y, triangles = grid_mesh(np.linspace(0, 1000, 51), np.linspace(0, 600, 7))
    level = np.where(x <= 600, np.reshape(levels, (-1, 1)), np.nan)
    velocity = (None, None) if speeds is None else (0, np.reshape(speeds, (-1, 1)))
    run = Run(EAST + x, NORTH + y, triangles, np.minimum(ground(x), -1), level, 3600.0 * HOURS[:len(levels)], *velocity)
    return write_netcdf_run(folder, run, **options)


def write_quay(folder, **keys):
    write_tide(folder / "run")
    x, _ = pixel_centres(0, 600, 5, 200, 120)
    write_geotiff(folder / "terrain.tif", ground(x), EAST, NORTH + 600, 5)
    town = [box(west, 290, west + 20, 310, id=key, ground=base, height=12, name=name)
            for key, (west, base, name) in BUILDINGS.items()]
    tracts = [box(400, 0, 600, 600, Population=300), box(600, 0, 1400, 600, Population=80)]
    write_scene(folder, **{
        "name": "Quay & <Town>", "crs": "EPSG:32618", "datum": "Chart datum",
        "flood": {"files": ["run"], "crs": "EPSG:32618"}, "terrain": {"files": ["terrain.tif"]},
        "buildings": write_features(folder / "town.geojson", town),
        "overlays": [{"name": "Population", "field": "Population",
                      **write_features(folder / "tracts.geojson", tracts)}],
        "places": [{"name": "<script>Slip</script>", "x": EAST + 475, "y": NORTH + 150},
                   {"name": "Hill", "x": EAST + 800, "y": NORTH + 450}], **keys})
    return folder


def wet_hours(height):
    """When the level first passes that height, and for how long it is above."""
    hours = np.linspace(0, 4, 400001)
    wet = np.interp(hours, HOURS, LEVELS) > height
    return hours[wet.argmax()], 4 * wet.mean()


def hazard(depth, speed):
    limits = [(0.3, 0.3, 2), (0.6, 0.5, 2), (0.6, 1.2, 2), (1, 2, 2), (4, 4, 4)]
    fits = [(depth * speed <= a) & (depth <= b) & (speed <= c) for a, b, c in limits]
    return np.where(depth > 0, np.select(fits, range(1, 6), 6), 0)
