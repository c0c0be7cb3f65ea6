"""Level and velocity in the layout of ADCIRC's netCDF output."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from scene_files.site import Array

DRY = -99999.0


@dataclass(frozen=True)
class Run:
    title: str
    start: str  # in UTC, as 2030-01-31 12:00:00
    lon: Array
    lat: Array
    bed: Array
    triangles: Array  # anticlockwise, counting nodes from 0


@dataclass(frozen=True)
class Step:
    seconds: float
    level: Array  # NaN where dry
    velocity: Array  # east + i north


def _create(file: Path, run: Run, fields: dict[str, tuple[str, str]], packed: bool) -> Any:
    data = netCDF4.Dataset(file, "w", format="NETCDF4_CLASSIC")
    data.setncatts({"title": run.title, "grid_type": "Triangular", "Conventions": "UGRID-0.9.0", "ics": np.int32(2)})
    for name, size in {"time": None, "node": len(run.bed), "nele": len(run.triangles), "nvertex": 3, "mesh": 1}.items():
        data.createDimension(name, size)

    def add(name: str, kind: str, shape: tuple[str, ...], fill: float | None = None, **attributes: Any) -> Any:
        chunks = (1, len(run.bed)) if shape == ("time", "node") else None
        variable = data.createVariable(name, kind, shape, zlib=packed, complevel=9, fill_value=fill, chunksizes=chunks)
        variable.setncatts(attributes)
        return variable

    add("time", "f8", ("time",), standard_name="time", units=f"seconds since {run.start}", base_date=run.start)
    add("x", "f8", ("node",), standard_name="longitude", units="degrees_east")[:] = run.lon
    add("y", "f8", ("node",), standard_name="latitude", units="degrees_north")[:] = run.lat
    add("depth", "f8", ("node",), standard_name="depth below geoid", units="m")[:] = -run.bed
    elements = add("element", "i4", ("nele", "nvertex"), cf_role="face_node_connectivity", start_index=np.int32(1))
    elements[:] = run.triangles + 1
    add("adcirc_mesh", "i4", ("mesh",), cf_role="mesh_topology", topology_dimension=np.int32(2),
        node_coordinates="x y", face_node_connectivity="element")
    for name, (meaning, units) in fields.items():
        add(name, "f8", ("time", "node"), DRY, standard_name=meaning, units=units, mesh="adcirc_mesh", location="node")
    return data


def write_run(folder: Path, run: Run, steps: Iterable[Step], packed: bool) -> None:
    """Writes fort.63.nc and fort.64.nc, holding one step in memory at a time."""
    level = {"zeta": ("sea_surface_height_above_geoid", "m")}
    velocity = {"u-vel": ("eastward_water_velocity", "m s-1"), "v-vel": ("northward_water_velocity", "m s-1")}
    with (_create(folder / "fort.63.nc", run, level, packed) as levels,
          _create(folder / "fort.64.nc", run, velocity, packed) as velocities):
        for index, step in enumerate(steps):
            dry = np.isnan(step.level)
            levels["time"][index] = velocities["time"][index] = step.seconds
            levels["zeta"][index] = np.where(dry, DRY, step.level)
            velocities["u-vel"][index] = np.where(dry, 0, step.velocity.real)
            velocities["v-vel"][index] = np.where(dry, 0, step.velocity.imag)
