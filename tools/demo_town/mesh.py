"""The flood model's triangles: fine in the town, coarse at sea, with nodes along every bank and crest."""

import numpy as np
from scipy import spatial

from demo_town import land
from demo_town.shapes import Curve, pairs
from scene_files.site import Array

FINEST_M = 7.5


def _spacing(points: Array) -> Array:
    along, inland = land.bay_coordinates(points)
    beyond_town = np.hypot(np.maximum(np.abs(along + 130) - 500, 0), np.maximum(np.abs(inland - 130) - 170, 0))
    size = FINEST_M + 0.08 * beyond_town
    for line, finest in ((land.RIVER, 16), (land.LEVEE, 12), (land.MOLE, 9), (land.COAST, 10 + 0.015 * beyond_town)):
        size = np.minimum(size, finest + 0.3 * line.distance(points, 3000))
    return np.asarray(size)


def _stations(curve: Curve) -> Array:
    """Indices of the curve's points, as far apart as the mesh is fine."""
    count = np.floor(np.cumsum(2 / (0.85 * _spacing(curve.points))))
    return np.append(np.flatnonzero(np.diff(count, prepend=-1))[:-1], len(count) - 1)


def _break_lines() -> list[Array]:
    """The most important first."""
    lines = []
    for curve, offsets in ((land.LEVEE, (0, -12, 12)), (land.MOLE, (0, -9, 9)), *((j, (0,)) for j in land.JETTIES)):
        at = _stations(curve)
        lines += [curve.points[at] + offset * curve.left[at] for offset in offsets]
    at = _stations(land.RIVER)
    half = land.river_half_width(2.0 * at)
    lines += [land.RIVER.points[at] + side * (half + out) * land.RIVER.left[at] for side in (-1, 1) for out in (-4, 4)]
    at = _stations(land.COAST)
    reach = 0.35 * _spacing(land.COAST.points[at])
    return lines + [land.COAST.points[at] + side * reach * land.COAST.left[at] for side in (-1, 1)]


def _lattices() -> list[Array]:
    dice = np.random.default_rng(3)
    lattices = []
    for size in FINEST_M * 1.5 ** np.arange(13):
        reach = int(min(land.WORLD_M * 1.2, 1500 + 80 * size) / size)
        column, row = np.meshgrid(*[np.arange(-reach, reach + 1)] * 2)
        points = size * (column + row % 2 / 2 + 0.866j * row).ravel()
        points += size * 0.16 * (dice.uniform(-1, 1, len(points)) + 1j * dice.uniform(-1, 1, len(points)))
        wanted = _spacing(points)
        lattices.append(points[(wanted > size / 1.23) & (wanted < size * 1.23)])
    return lattices


def triangulate() -> tuple[Array, Array]:
    """Nodes, and anticlockwise triangles that cover the sea and the low ground."""
    rim = np.linspace(-land.WORLD_M, land.WORLD_M, 25)
    nodes = np.concatenate([rim - 1j * land.WORLD_M, 1j * rim[1:] - land.WORLD_M, 1j * rim[1:] + land.WORLD_M])
    for more in _break_lines() + _lattices():
        more = more[np.abs(pairs(more)).max(axis=1, initial=0) < land.WORLD_M - 200]
        nodes = np.append(nodes, more[spatial.cKDTree(pairs(nodes)).query(pairs(more))[0] > 0.5 * _spacing(more)])
    triangles = spatial.Delaunay(pairs(nodes)).simplices
    triangles = triangles[land.survey(nodes).height[triangles].min(axis=1) < 5.5]
    # Numbering both from south to north makes the files compress.
    used = np.unique(triangles)
    used = used[np.lexsort((nodes[used].real, nodes[used].imag // 17))]
    number = np.zeros(len(nodes), int)
    number[used] = np.arange(len(used))
    triangles = number[triangles]
    return nodes[used], triangles[np.argsort(triangles.min(axis=1), kind="stable")]
