"""A bay, with an open quay to the south and a polder behind dikes to the north. Positions count from EAST and NORTH."""
import json

import netCDF4
import numpy as np

from quay import box, write_features
from samples import EAST, NORTH
from writers import Run, grid_mesh, pixel_centres, write_geotiff, write_netcdf_run

# The tide rises to 1.5 m in 20 minutes and stays, so the quay floods and the polder does not.
TIDE = [[0, 0], [1200, 1.5], [1800, 1.5]]
HOUSES = {"Store": (350, 100), "Inn": (460, 60), "Farm": (350, 300)}
STORE, INN, FARM = HOUSES.values()


def ground(x, y):
    dike = ((abs(x - 210) < 10) & (y > 190)) | ((abs(y - 200) < 10) & (x > 200))
    return np.select([dike, x < 200, x < 520], [2.0, -3.0, 0.5], 0.5 + (x - 520) / 10)


def at(*points):
    return [[EAST + x, NORTH + y] for x, y in points]


def ring(centre, half):
    """A diamond, so that every side is diagonal to the grid."""
    x, y = centre
    return at((x - half, y), (x, y + half), (x + half, y), (x, y - half), (x - half, y))


def write_polder(folder, simulation=None, flood=False, **keys):
    """With `flood`, a model's run of the same tide, from midnight on 1 January 2020."""
    folder.mkdir(exist_ok=True)
    write_geotiff(folder / "terrain.tif", ground(*pixel_centres(0, 400, 5, 120, 80)), EAST, NORTH + 400, 5)
    town = [box(x - 8, y - 8, x + 8, y + 8, name=name, height=9) for name, (x, y) in HOUSES.items()]
    scene = {"version": 1, "name": "Polder", "crs": "EPSG:32618", "terrain": {"files": ["terrain.tif"]},
             "buildings": write_features(folder / "town.geojson", town),
             "places": [{"name": "The <b>store</b>", "x": EAST + STORE[0], "y": NORTH + STORE[1], "radius": 15}],
             **keys}
    if flood:
        x, y, triangles = grid_mesh(np.linspace(0, 600, 61), np.linspace(0, 400, 41))
        times, levels = np.transpose(TIDE)
        level = np.where((x < 205) | (y < 195), levels[:, None], np.nan)
        write_netcdf_run(folder / "run",
                         Run(EAST + x, NORTH + y, triangles, np.full(len(x), -3.0), level, times, 0.3, 0.4))
        scene["flood"] = {"files": ["run"], "crs": "EPSG:32618"}
    if simulation is not None:
        scene["simulation"] = {"cell": 10, "save_every": 150, **simulation}
    (folder / "scene.json").write_text(json.dumps(scene, indent=1))
    return folder


def results(path):
    with netCDF4.Dataset(path) as data:
        return {name: np.ma.filled(variable[:], np.nan) for name, variable in data.variables.items() if name != "crs"}


def depths_at(run, point):
    column, row = (np.abs(run[axis] - origin - value).argmin()
                   for axis, origin, value in zip("xy", (EAST, NORTH), point))
    return run["water_depth"][:, row, column]
