"""Where a run has water, and how high, worked out from its nodes alone. It shares nothing with the program."""
from dataclasses import dataclass

import netCDF4
import numpy as np
from osgeo import gdal, osr
from scipy.ndimage import map_coordinates

from writers import Run


def transform(x, y, source, target):
    """Between two EPSG codes, with longitude first."""
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    for system, code in zip(systems, (source, target)):
        system.ImportFromEPSG(code)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return np.array(osr.CoordinateTransformation(*systems).TransformPoints(np.column_stack([x, y])))[:, :2].T


def read_lonlat_run(path, epsg, origin):
    with netCDF4.Dataset(path) as data:
        x, y = transform(data["x"][:], data["y"][:], 4326, epsg)
        return Run(x - origin[0], y - origin[1], np.asarray(data["element"][:]) - 1, -np.asarray(data["depth"][:]),
                   data["zeta"][:].filled(np.nan), np.asarray(data["time"][:]))


class Raster:
    """Heights, bilinear between pixel centres, and NaN outside."""

    def __init__(self, path, origin):
        data = gdal.Open(str(path))
        west, self.pixel, _, north, _, _ = data.GetGeoTransform()
        self.corner = (west - origin[0], north - origin[1])
        self.heights = data.ReadAsArray().astype(float)
        self.heights[self.heights == data.GetRasterBand(1).GetNoDataValue()] = np.nan

    def __call__(self, points):
        column, row = np.moveaxis((points[..., :2] - self.corner) / (self.pixel, -self.pixel), -1, 0)
        inside = (column >= 0) & (row >= 0) & (row <= self.heights.shape[0]) & (column <= self.heights.shape[1])
        heights = np.full(inside.shape, np.nan)
        heights[inside] = map_coordinates(self.heights, [row[inside] - 0.5, column[inside] - 0.5], order=1,
                                          mode="nearest")
        return heights


class Elements:
    """Finds the triangle under a point, by listing for each square of a grid those that may touch it."""

    def __init__(self, run):
        self.triangles = run.triangles
        corners = np.column_stack([run.x, run.y])[run.triangles]
        self.first = corners[:, 0]
        self.inverse = np.linalg.inv(corners[:, 1:] - corners[:, :1])
        self.low = corners.min(axis=(0, 1))
        self.side = np.sqrt(np.ptp(run.x) * np.ptp(run.y) / len(corners))
        start, end = self._square(corners.min(axis=1)), self._square(corners.max(axis=1)) + 1
        self.shape = end.max(axis=0)
        counts = (end - start).prod(axis=1)
        owner = np.repeat(np.arange(len(corners)), counts)
        serial = np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts)
        squares = start[owner] + np.column_stack(np.divmod(serial, (end - start)[owner, 1]))
        keys = np.ravel_multi_index(squares.T, self.shape)
        self.listed = owner[np.argsort(keys)]
        self.starts = np.searchsorted(np.sort(keys), np.arange(self.shape.prod() + 1))

    def _square(self, xy):
        return np.floor((xy - self.low) / self.side).astype(int)

    def find(self, points):
        """Each point's three nodes and their weights, which are NaN outside the mesh."""
        xy = points[..., :2].reshape(-1, 2)
        nodes, weights = np.zeros((len(xy), 3), int), np.full((len(xy), 3), np.nan)
        sought = np.flatnonzero(((xy >= self.low) & (xy < self.low + self.shape * self.side)).all(axis=1))
        keys = np.ravel_multi_index(self._square(xy[sought]).T, self.shape, mode="clip")
        slot, end = self.starts[keys], self.starts[keys + 1]
        while (left := slot < end).any():
            sought, slot, end = sought[left], slot[left], end[left]
            triangle = self.listed[slot]
            b, c = np.einsum("ni,nij->jn", xy[sought] - self.first[triangle], self.inverse[triangle])
            hit = np.minimum(np.minimum(b, c), 1 - b - c) > -1e-9
            nodes[sought[hit]] = self.triangles[triangle[hit]]
            weights[sought[hit]] = np.column_stack([1 - b - c, b, c])[hit]
            slot = np.where(hit, end, slot + 1)
        return nodes.reshape(*points.shape[:-1], 3), weights.reshape(*points.shape[:-1], 3)


@dataclass
class Sample:
    """The level lies from `low` to `high`. They differ only where it is carried from wet nodes that disagree."""
    low: np.ndarray
    high: np.ndarray
    wetness: np.ndarray
    ground: np.ndarray


class Water:
    """A run at one moment. With no `terrain`, the ground is the run's bed."""

    def __init__(self, run, seconds=None, terrain=None):
        self.run, self.terrain, self.elements = run, terrain, Elements(run)
        self.bed = np.broadcast_to(run.bed, run.x.shape)
        position = 0 if seconds is None else np.interp(seconds, run.times, np.arange(len(run.times)))
        before, after = self._step(int(np.floor(position))), self._step(int(np.ceil(position)))
        self.wetness, self.low, self.high = before + (after - before) * (position % 1)

    def _step(self, step):
        """A dry node takes its wet neighbours' level, or else its bed."""
        level = np.broadcast_to(self.run.level, (len(self.run.times), len(self.bed)))[step]
        wet, bounds = ~np.isnan(level), []
        for extreme in (np.fmin, np.fmax):
            carried = np.full(len(level), np.nan)
            extreme.at(carried, self.run.triangles, extreme.reduce(level[self.run.triangles], axis=1)[:, None])
            bounds.append(np.where(wet, level, np.where(np.isnan(carried), self.bed, carried)))
        return np.array([wet, *bounds])

    def ground(self, points):
        if self.terrain:
            return self.terrain(points)
        nodes, weights = self.elements.find(points)
        return (self.bed[nodes] * weights).sum(axis=-1)

    def at(self, points):
        nodes, weights = self.elements.find(points)
        wetness = self.wetness[nodes]
        whole, counts = (wetness == 1).all(axis=-1), (wetness > 0) & ~np.isnan(weights)
        low, high = (np.where(whole, (level[nodes] * weights).sum(axis=-1),
                              extreme.reduce(np.where(counts, level[nodes], np.nan), axis=-1))
                     for level, extreme in ((self.low, np.fmin), (self.high, np.fmax)))
        ground = self.terrain(points) if self.terrain else (self.bed[nodes] * weights).sum(axis=-1)
        return Sample(low, high, np.nan_to_num((wetness * weights).sum(axis=-1)), ground)
