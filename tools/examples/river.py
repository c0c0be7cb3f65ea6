"""A meandering river with 25 surveyed sections, and a flood that passes down it in a day."""

from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

from examples.scenes import write_scene
from scene_files.raster import Grid, write_heights, write_picture
from scene_files.site import Array, Site, smoothstep

SITE = Site(32629, 300_000 + 5_950_000j)  # open Atlantic, like the demo
LAND = Grid(0, -500, 1500, 500, 4)
HALF_WIDTH = 20
ALONG = np.arange(0, 2150.0)
ANGLE = 1.15 * np.sin(ALONG / 135) * (1 + 0.15 * np.sin(ALONG / 400))
AXIS = np.cumsum(np.exp(1j * ANGLE)) - 150j


def low_water(along: Array) -> Array:
    return np.asarray(20 - along / 2500)


def ground(points: Array) -> tuple[Array, Array]:
    """As a laser sees it, with the water's surface for the river's bed; and the distance from the river."""
    away, nearest = cKDTree(np.column_stack([AXIS.real, AXIS.imag])).query(np.stack([points.real, points.imag], -1))
    swell = np.sin(points.real / 90 + 2 * np.sin(points.imag / 140)) * np.cos(points.imag / 110)
    level = low_water(ALONG[nearest] + smoothstep(30, 120, away) * (1.43 * points.real - ALONG[nearest]))
    bank = 1.3 * smoothstep(HALF_WIDTH - 2, HALF_WIDTH + 10, away)
    return level + bank + (2.6 + swell) * smoothstep(25, 110, away) + (14 + 6 * swell) * smoothstep(90, 420, away), away


def picture() -> Array:
    points = LAND.with_pixel(1).centres()
    _, away = ground(points)
    plots = points * np.exp(0.3j) / 130 + 0.08 * np.sin(points.imag / 70)
    crops = np.array([(122, 150, 78), (150, 164, 88), (190, 176, 110), (104, 138, 72), (164, 140, 96)])
    rgb = crops[(3 * np.floor(plots.real) + np.floor(plots.imag) ** 2).astype(int) % len(crops)]
    rgb[np.minimum(plots.real % 1, plots.imag % 1) < 0.03] = (58, 88, 50)
    for colour, reach in (((112, 146, 80), 85), ((132, 118, 88), HALF_WIDTH + 4)):
        rgb = colour + (rgb - colour) * smoothstep(reach - 4, reach + 4, away)[..., None]
    return np.asarray(rgb, np.uint8)


def write(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    write_heights(folder / "terrain.tif", SITE, LAND, ground(LAND.centres())[0],
                  ["COMPRESS=LERC_DEFLATE", "MAX_Z_ERROR=0.01"])
    write_picture(folder / "map.tif", SITE, LAND.with_pixel(1), picture(), quality=70)
    sections, readings = ["section,x,y,z"], ["section,time,level,discharge"]
    across = np.linspace(-1, 1, 17)
    for number, along in enumerate(range(20, 2130, 87), 1):
        # The pool lies on the outside of each bend.
        depth = 2.4 * (1 - across ** 2) * (1 - 0.7 * across * np.cos(along / 135))
        points = SITE.origin + AXIS[along] + 1j * np.exp(1j * ANGLE[along]) * HALF_WIDTH * across
        sections += [f"XS{number},{point.real:.2f},{point.imag:.2f},{z:.2f}"
                     for point, z in zip(points, low_water(ALONG[along]) - depth)]
        for hour in range(0, 25, 2) if number % 12 == 1 else ():
            wave = np.exp(-((hour - 11.5 - along / 2000) / 5) ** 2)
            readings.append(f"XS{number},2030-11-{3 + hour // 24:02}T{hour % 24:02}:00Z,"
                            f"{low_water(ALONG[along]) + 0.3 + 1.9 * wave:.2f},{45 + 190 * wave:.0f}")
    for name, rows in (("sections.csv", sections), ("gauges.csv", readings)):
        (folder / name).write_text("\n".join([*rows, ""]))
    write_scene(folder, "The Wren, an invented river", {
        "datum": "mean sea level",
        "flood": {"sections": ["sections.csv", "gauges.csv"], "crs": f"EPSG:{SITE.epsg}"},
        "terrain": {"files": ["terrain.tif"]},
        "imagery": {"files": ["map.tif"], "photograph": False},
        "view": {"eye": SITE.xyz(250 - 380j, 230), "look": SITE.xyz(600 - 70j, 20), "step": 5}})
