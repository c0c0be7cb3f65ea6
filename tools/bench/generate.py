"""Writes the benchmark's scene, for Highwater and for ParaView."""

import json
import shutil
import sys
from dataclasses import asdict
from pathlib import Path

import numpy as np

from bench import city, mesh, model
from bench.sizes import Size
from scene_files.adcirc import Run, Step, write_run
from scene_files.buildings import write_buildings
from scene_files.raster import Grid, write_heights

VERSION = 1  # raise it when the scene changes, so that old ones are written again
NAME = "Benchmark: an invented city in an invented storm"
STAMP = "benchmark.json"
TERRAIN_M = 10
EYE, EYE_HEIGHT_M, LOOK = -2000j, 600, 2000j


def step_times(size: Size) -> list[float]:
    """In seconds. However many steps there are, they span the whole storm."""
    return [step * model.DURATION_S / size.steps for step in range(size.steps)]


def _write_xdmf(file: Path, size: Size, triangles: int) -> None:
    """Points ParaView at the arrays inside the netCDF file, which is HDF5 underneath."""
    def array(name: str, shape: str, kind: str = 'NumberType="Float" Precision="8"') -> str:
        return f'<DataItem Format="HDF" Dimensions="{shape}" {kind}>fort.63.nc:/{name}</DataItem>'

    elements = array("element", f"{triangles} 3", 'NumberType="Int" Precision="4"')
    grids = "".join(f"""
  <Grid GridType="Uniform"><Time Value="{seconds}"/>
    <Topology TopologyType="Triangle" NumberOfElements="{triangles}" BaseOffset="1">{elements}</Topology>
    <Geometry GeometryType="X_Y">{array("x", str(size.nodes))}{array("y", str(size.nodes))}</Geometry>
    <Attribute Name="zeta" Center="Node"><DataItem ItemType="HyperSlab" Dimensions="{size.nodes}">
      <DataItem Format="XML" Dimensions="3 2">{step} 0 1 1 1 {size.nodes}</DataItem>
      {array("zeta", f"{size.steps} {size.nodes}")}
    </DataItem></Attribute>
  </Grid>""" for step, seconds in enumerate(step_times(size)))
    file.write_text('<?xml version="1.0"?>\n<Xdmf Version="2.0"><Domain>'
                    f'<Grid GridType="Collection" CollectionType="Temporal">{grids}\n</Grid></Domain></Xdmf>\n')


def _write_flood(folder: Path, size: Size) -> None:
    nodes, triangles = mesh.triangulate(size.side_m, size.nodes)
    water = model.Water(nodes)
    run = Run(NAME, model.START, *model.SITE.lon_lat(nodes), water.ground, triangles)
    write_run(folder, run, (Step(t, water.level(t), water.velocity(t)) for t in step_times(size)), packed=False)
    _write_xdmf(folder / "flood.xmf", size, len(triangles))


def generate(folder: Path, size: Size) -> None:
    """Does nothing if the folder already holds this scene. Raises ValueError if it cannot be written there."""
    wanted = {"version": VERSION, "size": asdict(size)}
    stamp = folder / STAMP
    folder.mkdir(parents=True, exist_ok=True)
    if not stamp.exists() and any(folder.iterdir()):
        raise ValueError(f"{folder} holds files that are not the benchmark's. Choose an empty folder")
    if stamp.exists() and wanted.items() <= json.loads(stamp.read_text()).items():
        return
    if shutil.disk_usage(folder).free + sum(file.stat().st_size for file in folder.iterdir()) < size.disk_bytes:
        raise ValueError(f"{folder} needs {size.disk_bytes / 1e9:.1f} GB free. Make room, or choose another disk")
    print(f"Writing {folder} ({size.disk_bytes / 1e9:.1f} GB)", file=sys.stderr)
    stamp.write_text("{}")  # ours, but not finished

    groups = city.plan(size.side_m, size.buildings)
    write_buildings(folder / "buildings.gpkg", model.SITE, city.parts(groups), ["id", "height"], indexed=True)
    city.write_ply(folder / "buildings.ply", groups)
    half = size.side_m / 2
    grid = Grid(-half, -half, half, half, TERRAIN_M)
    write_heights(folder / "terrain.tif", model.SITE, grid, model.ground(grid.centres()),
                  ["COMPRESS=DEFLATE", "PREDICTOR=3"])
    _write_flood(folder, size)
    (folder / "scene.json").write_text(json.dumps({
        "version": 1,
        "name": NAME,
        "crs": f"EPSG:{model.SITE.epsg}",
        "datum": "mean sea level",
        "flood": {"files": ["fort.63.nc", "fort.64.nc"]},
        "terrain": {"files": ["terrain.tif"]},
        "buildings": {"files": ["buildings.gpkg"]},
        "view": {"eye": model.SITE.xyz(EYE, EYE_HEIGHT_M), "look": model.SITE.xyz(LOOK, 0), "step": size.steps // 2},
    }, indent=2) + "\n")

    lon, lat = model.SITE.lon_lat(np.array([0, 1000, 1000j]))
    stamp.write_text(json.dumps(wanted | {"paraview": {
        "eye": [EYE.real, EYE.imag, EYE_HEIGHT_M], "look": [LOOK.real, LOOK.imag, 0], "step": size.steps // 2,
        "middle_degrees": [lon[0], lat[0]], "metres_per_degree": [1000 / (lon[1] - lon[0]), 1000 / (lat[2] - lat[0])],
    }}, indent=2) + "\n")
