"""Scenes whose ground and water are formulas of x and y, which count from samples.EAST and samples.NORTH."""
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Optional

import numpy as np

from samples import EAST, NORTH
from water_oracle import Raster, Water
from writers import Run, grid_mesh, pixel_centres, write_geotiff, write_netcdf_run, write_scene


@dataclass
class Scene:
    folder: Path
    run: Run
    terrain: Optional[Raster]

    def water(self, seconds=None):
        return Water(self.run, seconds, self.terrain)


def axis(half, spacing):
    return np.arange(-half, half + spacing / 2, spacing)


def turned(x, y, degrees):
    """So that features need not line up with rasters or tiles."""
    point = (x + 1j * y) * np.exp(1j * np.radians(degrees))
    return point.real, point.imag


def write_run(folder, run, heights=None, **keys):
    write_netcdf_run(folder, replace(run, x=run.x + EAST, y=run.y + NORTH))
    write_scene(folder, crs="EPSG:32618", flood={"files": ["."], "crs": "EPSG:32618"}, **keys)
    return Scene(folder, run, heights)


def write(folder, xs, ys, ground, level, pixel=None, turn=0, times=(0.0,), velocity=(None, None), **keys):
    """`ground` and `level` take x and y before the turn. A node is dry where its level is NaN or under the ground.

    The terrain has pixels of `pixel` metres; with None there is no terrain. `keys` go into the scene file.
    """
    x, y, triangles = grid_mesh(xs, ys)
    bed, levels = ground(x, y) + 0 * x, level(x, y) + 0 * x
    run = Run(*turned(x, y, turn), triangles, bed, np.where(levels > bed, levels, np.nan), times, *velocity)
    terrain = None
    if pixel:
        columns, rows = (2 * int(np.ceil(np.abs(values).max() / pixel)) for values in (run.x, run.y))
        west, north = -columns * pixel / 2, rows * pixel / 2
        x, y = turned(*pixel_centres(west, north, pixel, columns, rows), -turn)
        path = write_geotiff(folder / "terrain.tif", ground(x, y) + 0 * x, EAST + west, NORTH + north, pixel)
        terrain, keys["terrain"] = Raster(path, (EAST, NORTH)), {"files": [path.name]}
    return write_run(folder, run, terrain, **keys)


def levee(folder, behind):
    """The sea stands at 2 m to the south of a crest 4 m high. The land to the north lies at -2 m."""
    return write(folder, axis(1200, 20), axis(1200, 20), lambda x, y: np.interp(y, [-16, -4, 4, 16], [-3, 4, 4, -2]),
                 lambda x, y: np.where(y < 0, 2, behind), pixel=4, turn=17)


def swell(x, y):
    """A level that no few triangles can follow."""
    return 1 + 0.6 * np.sin(x / 70) * np.cos(y / 95) + 0.15 * np.sin((x + y) / 23)
