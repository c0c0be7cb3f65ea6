"""Writes small model runs, rasters and scenes from arrays."""
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence

import netCDF4
import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()
DRY = -99999.0


def grid_mesh(xs, ys):
    """Returns x, y and 0-based triangles for the lattice of `xs` by `ys`, with x running fastest."""
    x, y = (axis.ravel().astype(float) for axis in np.meshgrid(xs, ys))
    width = len(xs)
    corner = (np.arange(len(ys) - 1)[:, None] * width + np.arange(width - 1)).ravel()
    lower = np.stack([corner, corner + 1, corner + width + 1], axis=1)
    upper = np.stack([corner, corner + width + 1, corner + width], axis=1)
    return x, y, np.concatenate([lower, upper])


@dataclass
class Run:
    """`bed` is up. `level`, `u` and `v` broadcast to (steps, nodes), and `level` is NaN where dry."""
    x: np.ndarray
    y: np.ndarray
    triangles: np.ndarray
    bed: np.ndarray
    level: np.ndarray
    times: Sequence[float] = (0.0,)
    u: Optional[np.ndarray] = None
    v: Optional[np.ndarray] = None

    def depth(self):
        return -np.broadcast_to(self.bed, self.x.shape)

    def stored(self, values):
        """One of the fields as ADCIRC stores it."""
        shape = (len(self.times), len(self.x))
        return np.where(np.isnan(np.broadcast_to(self.level, shape)), DRY, values)


def write_netcdf_file(path, run, fields, lonlat=False, since="2020-01-01 00:00:00", form="NETCDF4_CLASSIC"):
    """One file in ADCIRC's layout. `fields` maps names to arrays of (steps, nodes), or of nodes for a maximum."""
    with netCDF4.Dataset(path, "w", format=form) as data:
        data.model = "ADCIRC"
        data.ics = 2 if lonlat else 1
        for name, size in (("time", None), ("node", len(run.x)), ("nele", len(run.triangles)), ("nvertex", 3)):
            data.createDimension(name, size)

        def add(name, kind, dimensions, values, fill=None, **attributes):
            variable = data.createVariable(name, kind, dimensions, fill_value=fill)
            variable.setncatts(attributes)
            variable[:] = values

        add("time", "f8", ("time",), np.asarray(run.times), units=f"seconds since {since}")
        add("x", "f8", ("node",), run.x, units="degrees_east" if lonlat else "m")
        add("y", "f8", ("node",), run.y, units="degrees_north" if lonlat else "m")
        add("element", "i4", ("nele", "nvertex"), run.triangles + 1, start_index=1)
        add("depth", "f8", ("node",), run.depth(), units="m")
        for name, values in fields.items():
            add(name, "f8", ("time", "node")[-values.ndim:], values, DRY, units="m s-1" if "vel" in name else "m")
    return path


def write_netcdf_run(folder, run, **options):
    """fort.63.nc and, if the run has velocities, fort.64.nc. The options are write_netcdf_file's."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    write_netcdf_file(Path(folder) / "fort.63.nc", run, {"zeta": run.stored(run.level)}, **options)
    if run.u is not None:
        velocity = {"u-vel": run.stored(run.u), "v-vel": run.stored(run.v)}
        write_netcdf_file(Path(folder) / "fort.64.nc", run, velocity, **options)
    return folder


def ascii_mesh(run, labels=None, title="test mesh"):
    """The text of a fort.14, with no boundary section."""
    labels = np.arange(1, len(run.x) + 1) if labels is None else np.asarray(labels)
    lines = [title, f"{len(run.triangles)} {len(run.x)}"]
    lines += [f"{n} {x:.10f} {y:.10f} {depth:.6f}" for n, x, y, depth in zip(labels, run.x, run.y, run.depth())]
    lines += [f"{n} 3 {a} {b} {c}" for n, (a, b, c) in enumerate(labels[run.triangles], 1)]
    return "\n".join(lines) + "\n"


def ascii_results(times, columns, sparse=False, labels=None, title="test run"):
    """The text of a fort.63 (one column) or fort.64 (two). Each column is an array of (steps, nodes)."""
    nodes = columns[0].shape[1]
    labels = range(1, nodes + 1) if labels is None else labels
    lines = [title, f"{len(times):11d}{nodes:11d}  0.6000000E+003      600{len(columns):6d} FileFmtVersion:    1050624"]
    for step, time in enumerate(times):
        listed = [node for node in range(nodes) if not sparse or columns[0][step, node] != DRY]
        lines.append(f"{time:22.10E}{int(time):15d}" + (f"{len(listed):15d}{DRY:24.10E}" if sparse else ""))
        lines += [f"{labels[node]:10d}" + "".join(f"{c[step, node]:22.10E}" for c in columns) for node in listed]
    return "\n".join(lines) + "\n"


def write_ascii_run(folder, run, sparse=False, labels=None):
    """fort.14, fort.63 and, if the run has velocities, fort.64."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "fort.14").write_text(ascii_mesh(run, labels))
    (folder / "fort.63").write_text(ascii_results(run.times, [run.stored(run.level)], sparse, labels))
    if run.u is not None:
        velocity = [run.stored(run.u), run.stored(run.v)]
        (folder / "fort.64").write_text(ascii_results(run.times, velocity, sparse, labels))
    return folder


def pixel_centres(west, north, pixel, columns, rows):
    """Arrays of x and y, each (rows, columns), for the raster that write_geotiff makes from the same numbers."""
    return np.meshgrid(west + (np.arange(columns) + 0.5) * pixel, north - (np.arange(rows) + 0.5) * pixel)


def write_geotiff(path, values, west, north, pixel, crs="EPSG:32618", nodata=None):
    """`values` is (rows, columns) or (bands, rows, columns), from the north. Bytes stay bytes; all else is Float32."""
    bands = np.asarray(values).reshape(-1, *np.shape(values)[-2:])
    kind = gdal.GDT_Byte if bands.dtype == np.uint8 else gdal.GDT_Float32
    data = gdal.GetDriverByName("GTiff").Create(str(path), bands.shape[2], bands.shape[1], len(bands), kind)
    data.SetGeoTransform((west, pixel, 0, north, 0, -pixel))
    if crs:
        reference = osr.SpatialReference()
        reference.SetFromUserInput(crs)
        data.SetSpatialRef(reference)
    for index, band in enumerate(bands, 1):
        if nodata is not None:
            data.GetRasterBand(index).SetNoDataValue(nodata)
        data.GetRasterBand(index).WriteArray(band)
    data.FlushCache()
    return path


def write_scene(folder, **keys):
    """scene.json, by default with the run that lies in the same folder as its flood."""
    path = Path(folder) / "scene.json"
    path.write_text(json.dumps({"version": 1, "flood": {"files": ["."]}, **keys}, indent=2))
    return path
