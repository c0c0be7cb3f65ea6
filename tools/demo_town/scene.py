"""Builds the town, floods it, and writes every file of the scene."""

import json
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from demo_town import country, ground_map, land, mesh, models, streets, surge
from demo_town.gltf import write_glb
from demo_town.town import Mark, Town
from scene_files.adcirc import Run, write_run
from scene_files.buildings import Part, write_buildings
from scene_files.raster import Grid, write_heights, write_picture
from scene_files.site import Array, Site

NAME = "Wrenmouth, an invented town"
RUN_TITLE = "Wrenmouth: an invented town in an invented storm. Stored in ADCIRC's layout, but not an ADCIRC run."
SITE = Site(32629, 350_000 + 6_000_000j)  # open Atlantic, so that no real place is shown flooded
TOWN = Grid(-840, -440, 840, 680, 2)
# Each layer's suffix, terrain grid, largest error in height, and map pixel, from the coarsest to the finest.
LAYERS = (
    ("-far", Grid(-land.WORLD_M, -land.WORLD_M, land.WORLD_M, land.WORLD_M, 64), 0.25, 16),
    ("-near", Grid(-2560, -1280, 2560, 2560, 10), 0.04, 2.5),
    ("", TOWN, 0.006, 0.5),
)
PLACES = (("Market Square", land.bay(-142, 55), 45), ("Town Bridge", sum(land.BRIDGES[0]) / 2, 40),
          ("The Saltings, behind the levee", land.bay(425, 70), 70))


def write_ground(folder: Path, town: Town, fields_beneath: Town) -> None:
    for suffix, grid, error, pixel in LAYERS:
        there = land.survey(grid.centres())
        write_heights(folder / f"terrain{suffix}.tif", SITE, grid, there.height,
                      ["COMPRESS=LERC_DEFLATE", f"MAX_Z_ERROR={error}"])
        picture = ground_map.paint(grid.with_pixel(pixel), grid, there, town, fields_beneath)
        write_picture(folder / f"map{suffix}.tif", SITE, grid.with_pixel(pixel), picture, quality=72)


def _roughness(nodes: Array, town: Town) -> Array:
    """Manning's n. Blocks of houses let water in but hardly through, so the current follows the streets."""
    canvas = ground_map.Canvas(TOWN, "black")
    canvas.draw(Mark(part.rings[0], "white") for part in town.parts if not part.min_height and part.ground > 0)
    columns, rows = (nodes.real - TOWN.west) / canvas.grid.pixel, (TOWN.north - nodes.imag) / canvas.grid.pixel
    built = np.asarray(canvas.image)[..., 0]
    inside = built[rows.astype(int).clip(0, built.shape[0] - 1), columns.astype(int).clip(0, built.shape[1] - 1)]
    return np.where(inside, 0.1, 0.022)


def write_flood(folder: Path, town: Town) -> None:
    nodes, triangles = mesh.triangulate()
    bed = np.round(land.survey(nodes).height * 256) / 256
    lon, lat = (np.round(degrees * 2**23) / 2**23 for degrees in SITE.lon_lat(nodes))
    run = Run(RUN_TITLE, "2030-10-12 11:30:00", lon, lat, bed, triangles)
    write_run(folder, run, surge.Surge(nodes, triangles, bed, _roughness(nodes, town)).run(), packed=True)


def write_objects(folder: Path, town: Town) -> list[dict[str, Any]]:
    """Returns the scene file's entries."""
    catalogue = models.catalogue()
    for name, things in (("trees.glb", town.trees), ("harbour.glb", town.things)):
        heights = land.ground(*(thing.at for thing in things))
        write_glb(folder / name, catalogue, [replace(thing, z=z) for thing, z in zip(things, heights)])
    entries: list[dict[str, Any]] = [{"file": name, **SITE.xy(0), "z": 0} for name in ("trees.glb", "harbour.glb")]
    return entries + [{"figure": each.model, **SITE.xy(each.at), "heading": each.heading} for each in town.figures]


def _simulation() -> dict[str, Any]:
    """The town and its bay, with a wall along the old town's quay and a gap in the levee."""
    def line(*points: complex) -> list[list[float]]:
        return [list(SITE.xy(point).values()) for point in points]
    wall = line(-410 + 190j, -332 - 35j, -211 - 5j, -55 + 6j, 54 + 6j, 48 + 240j, 10 + 310j)
    south_west, north_east = line(-800 - 500j, 1000 + 700j)
    return {"cell": 10, "bounds": south_west + north_east, "scenarios": [
        {"name": "Quay wall", "barriers": [{"points": wall, "crest": 4.5}]},
        {"name": "Levee fails", "breaches": [{"points": line(550 - 80j, 515 - 165j), "floor": 1.5, "width": 30}]}]}


def _as_text(scene: dict[str, Any]) -> str:
    """JSON with a line for each key and for each item of a list."""
    def value(item: Any) -> str:
        if isinstance(item, list):
            return "[\n" + ",\n".join(f"    {json.dumps(each)}" for each in item) + "\n  ]"
        return json.dumps(item)
    return "{\n" + ",\n".join(f'  "{key}": {value(item)}' for key, item in scene.items()) + "\n}\n"


def write_scene(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    town = Town()
    streets.lay_out(town)
    write_ground(folder, town, country.cultivate(town))
    write_buildings(folder / "buildings.gpkg", SITE, town.parts, [f.name for f in fields(Part)[1:]], indexed=False)
    write_flood(folder, town)
    (folder / "scene.json").write_text(_as_text({
        "version": 1,
        "name": NAME,
        "crs": f"EPSG:{SITE.epsg}",
        "datum": "mean sea level",
        "time_zone": "Europe/Dublin",
        "flood": {"files": ["fort.63.nc", "fort.64.nc"]},
        "terrain": {"files": [f"terrain{suffix}.tif" for suffix, *_ in LAYERS]},
        "imagery": {"files": [f"map{suffix}.tif" for suffix, *_ in LAYERS], "photograph": False},
        "buildings": {"files": ["buildings.gpkg"]},
        "objects": write_objects(folder, town),
        "places": [{"name": name, **SITE.xy(at), "radius": radius} for name, at, radius in PLACES],
        "simulation": _simulation(),
        "view": {"eye": SITE.xyz(-195 - 155j, 56), "look": SITE.xyz(-108 + 110j, 12),
                 "step": surge.PEAK_S // surge.SAVE_EVERY_S},
    }))
