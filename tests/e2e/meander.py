"""A river with a closed form: a sine-generated axis, and a parabolic bed whose pool swings from bank to bank."""
import json

import numpy as np
from osgeo import gdal
from scipy.spatial import cKDTree

from samples import EAST, NORTH


class Meander:
    def __init__(self, length=1200, wavelength=600, swing=1.5, half_width=20, depth=4, spacing=40):
        self.half_width, self.depth, self.wavelength = half_width, depth, wavelength
        self.along = np.arange(0, length + 0.1, 0.1)
        self.angle = swing * np.sin(2 * np.pi * self.along / wavelength)
        self.axis = np.cumsum(np.exp(1j * self.angle)) * 0.1 + EAST + 1j * NORTH
        self.stations = np.arange(0, length + 1, spacing)

    def point(self, along, offset):
        """`offset` runs from -1 on the right bank to 1 on the left."""
        index = np.round(np.multiply(along, 10)).astype(int)
        return self.axis[index] + 1j * np.exp(1j * self.angle[index]) * self.half_width * np.asarray(offset)

    def brim(self, along):
        return 10 - np.asarray(along) / 2000

    def bed(self, along, offset):
        lean = 0.3 * np.cos(2 * np.pi * np.asarray(along) / self.wavelength)
        return self.brim(along) - self.depth * (1 - np.square(offset)) * (1 - lean * offset)

    def coordinates(self, points):
        nearest = cKDTree(np.column_stack([self.axis.real, self.axis.imag])).query(
            np.stack([points.real, points.imag], -1))[1]
        beside = (points - self.axis[nearest]) * np.exp(-1j * self.angle[nearest])
        return self.along[nearest], np.abs(beside) * np.sign(beside.imag) / self.half_width

    def sections(self, count=31):
        """Each is (count, 3), from the left bank."""
        offsets = np.linspace(1, -1, count)
        return [np.column_stack([self.point(along, offsets).real, self.point(along, offsets).imag,
                                 self.bed(along, offsets)]) for along in self.stations]


def write_table(path, sections, named=True):
    rows = [",".join([f"S{number}"] * named + [f"{value:.3f}" for value in point])
            for number, section in enumerate(sections) for point in section]
    path.write_text("\n".join(["section," * named + "x,y,z", *rows, ""]))
    return path


def write_features(path, features, crs="urn:ogc:def:crs:EPSG::32618"):
    """From (coordinates, properties) pairs."""
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": crs}},
                                "features": [
        {"type": "Feature", "properties": properties,
         "geometry": {"type": "LineString" if np.ndim(at) == 2 else "Point", "coordinates": np.asarray(at).tolist()}}
        for at, properties in features]}))
    return path


def exported(highwater, folder, *scene, field="bed", cell=1, step=0):
    """The centres of the cells that have a value, as complex numbers, and their values."""
    highwater.run("export", *scene, "--field", field, "--step", step, "--cell", cell, "-o", folder / "field.tif")
    data = gdal.Open(str(folder / "field.tif"))
    west, pixel, _, north, _, _ = data.GetGeoTransform()
    values = data.ReadAsArray()
    rows, columns = np.nonzero(np.isfinite(values) & (values != data.GetRasterBand(1).GetNoDataValue()))
    return west + (columns + 0.5) * pixel + 1j * (north - (rows + 0.5) * pixel), values[rows, columns]
