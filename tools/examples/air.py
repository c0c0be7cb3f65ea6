"""Smoke from a fire on the demo's quay, in a wind that veers, as CF netCDF."""

from pathlib import Path

import netCDF4
import numpy as np

from demo_town.scene import SITE
from examples.scenes import demo_layers, write_scene
from scene_files.site import Array, reference, smoothstep

FIRE = 330 + 20j
X, Y = np.arange(-800, 461, 15.0), np.arange(-250, 651, 15.0)
EDGES = np.array([0, 5, 10, 16, 23, 31, 40, 50, 62, 76, 92, 110, 132, 158, 190, 230.0])
HEIGHTS = (EDGES[1:] + EDGES[:-1]) / 2


def plume(minutes: float) -> Array:
    """Gaussian, reflected at the ground, and winding a little. In micrograms to a cubic metre."""
    offset = (X + 1j * Y[:, None] - FIRE) * np.exp(-1j * np.radians(172 - minutes / 20))
    down = np.maximum(offset.real, 0)
    across = offset.imag - 0.05 * down * np.sin(down / 75 - minutes / 90)
    wide, tall = 8 + 0.075 * down, 5 + 0.028 * down
    rise = 12 + 1.9 * np.sqrt(down) * (1 + 0.15 * np.sin(down / 55 + minutes / 70))
    upright = sum(np.exp(-((HEIGHTS[:, None, None] - side * rise) / tall) ** 2 / 2) for side in (1, -1))
    ends = smoothstep(-15, 5, offset.real) * smoothstep(1100, 600, down)
    values = 1.2e5 / (wide * tall) * np.exp(-(across / wide) ** 2 / 2) * upright * ends
    return np.where(values > 1, np.round(values * 4) / 4, 0)


def write(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    minutes = np.arange(0, 361, 45)
    with netCDF4.Dataset(folder / "smoke.nc", "w") as file:
        file.setncatts({"Conventions": "CF-1.8", "title": "An invented fire at Wrenmouth. Not a model's output."})
        for name, values, unit in (("time", minutes, "minutes since 2030-10-12 11:30:00"), ("z", HEIGHTS, "m"),
                                   ("y", Y + SITE.origin.imag, "m"), ("x", X + SITE.origin.real, "m")):
            file.createDimension(name, len(values))
            file.createVariable(name, "f8", (name,))[:] = values
            file[name].units = unit
        file["z"].setncatts({"standard_name": "height", "positive": "up", "bounds": "z_edges"})
        file.createDimension("sides", 2)
        file.createVariable("z_edges", "f8", ("z", "sides"))[:] = np.column_stack([EDGES[:-1], EDGES[1:]])
        file.createVariable("crs", "i4").crs_wkt = reference(SITE.epsg).ExportToWkt()
        smoke = file.createVariable("PM10", "f4", ("time", "z", "y", "x"), zlib=True, complevel=9)
        smoke.setncatts({"units": "ug m-3", "grid_mapping": "crs"})
        smoke[:] = [plume(each) for each in minutes]
    write_scene(folder, "An invented fire at Wrenmouth", {
        **demo_layers("flood", "terrain", "imagery", "buildings", "objects"),
        "volumes": [{"files": ["smoke.nc"], "variable": "PM10"}],
        "view": {"eye": SITE.xyz(330 - 480j, 130), "look": SITE.xyz(-20 + 120j, 30), "step": 2}})
