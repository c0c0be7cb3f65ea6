"""Plane geometry and noise."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage, spatial

from scene_files.site import Array

_LATTICE = np.random.default_rng(1).uniform(-1.7, 1.7, (64, 64))


def noise(points: Array, size: float, octaves: int = 1) -> Array:
    """Smooth, mostly within -1 to 1, with features `size` metres across and smaller."""
    total = np.zeros(points.shape)
    for octave in range(octaves):
        at = points / size * (1.7 + 1.1j) ** octave + size * (0.37 + 0.71j)
        total += 0.5**octave * ndimage.map_coordinates(_LATTICE, [at.real, at.imag], mode="grid-wrap", prefilter=False)
    return total


def pairs(points: Array) -> Array:
    return np.stack([points.real, points.imag], axis=-1)


def unit(vector: complex) -> complex:
    return vector / abs(vector)


def box(centre: complex, along: complex, length: float, width: float) -> list[complex]:
    return [centre + unit(along) * complex(s * length, t * width) / 2 for s, t in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def circle(centre: complex, radius: complex, corners: int = 20) -> list[complex]:
    return [centre + radius * 1j ** (4 * (k + 0.5) / corners) for k in range(corners)]


def spaced(a: complex, b: complex, gap: float) -> list[complex]:
    """The middles of equal lengths of about `gap` between two points."""
    count = max(1, round(abs(b - a) / gap))
    return [a + (b - a) * (k + 0.5) / count for k in range(count)]


class Curve:
    """A line with rounded corners, as points two metres apart."""

    def __init__(self, corners: Sequence[complex], rounding: int = 4) -> None:
        line = np.array(corners)
        for _ in range(rounding):
            cuts = np.stack([0.75 * line[:-1] + 0.25 * line[1:], 0.25 * line[:-1] + 0.75 * line[1:]], axis=1)
            line = np.concatenate([line[:1], cuts.ravel(), line[-1:]])
        run = np.concatenate([[0], np.cumsum(np.abs(np.diff(line)))])
        self.points: Array = np.interp(np.arange(0, run[-1], 2.0), run, line)
        tangents = np.gradient(self.points)
        self.left: Array = 1j * tangents / np.abs(tangents)
        self._tree = spatial.cKDTree(pairs(self.points), leafsize=64, compact_nodes=False, balanced_tree=False)

    def offset(self, points: Array) -> tuple[Array, Array]:
        """The distance from the line, positive on its left, and how far along it the nearest point lies."""
        distance, nearest = self._tree.query(pairs(points))
        local = (points - self.points[nearest]) / self.left[nearest]
        between = (nearest > 0) & (nearest < len(self.points) - 1) & (distance < 20)
        return np.where(between, local.real, np.copysign(distance, local.real)), 2.0 * nearest

    def distance(self, points: Array, limit: float) -> Array:
        """No more than `limit`, which saves a search for points far away."""
        result = np.full(points.shape, float(limit))
        near = np.isfinite(self._tree.query(pairs(points), distance_upper_bound=limit)[0])
        result[near] = np.abs(self.offset(points[near])[0])
        return result


@dataclass(frozen=True)
class Plot:
    """A four-cornered piece of land, anticlockwise from the left end of its front."""

    corners: tuple[complex, ...]

    @property
    def width(self) -> float:
        return abs(self.at(1, 0.5) - self.at(0, 0.5))

    @property
    def depth(self) -> float:
        return abs(self.at(0.5, 1) - self.at(0.5, 0))

    @property
    def centre(self) -> complex:
        return self.at(0.5, 0.5)

    @property
    def along(self) -> complex:
        return unit(self.corners[1] - self.corners[0])

    def at(self, across: float, back: float) -> complex:
        a, b, c, d = self.corners
        return (a + (b - a) * across) * (1 - back) + (d + (c - d) * across) * back

    def share(self, left: float, right: float, front: float = 0, back: float = 1) -> "Plot":
        return Plot((self.at(left, front), self.at(right, front), self.at(right, back), self.at(left, back)))

    def strip(self, front_m: float, back_m: float) -> "Plot":
        return self.share(0, 1, front_m / self.depth, back_m / self.depth)

    def inset(self, sides_m: float, ends_m: float | None = None) -> "Plot":
        s, t = sides_m / self.width, (sides_m if ends_m is None else ends_m) / self.depth
        return self.share(s, 1 - s, t, 1 - t)

    def turned(self, quarters: int) -> "Plot":
        """The same land with another side as its front."""
        return Plot(self.corners[quarters:] + self.corners[:quarters])

    def lots(self, width_m: float) -> list["Plot"]:
        count = max(1, round(self.width / width_m))
        return [self.share(k / count, (k + 1) / count) for k in range(count)]

    def sides(self) -> list[tuple[complex, complex]]:
        return [(self.corners[k], self.corners[(k + 1) % 4]) for k in range(4)]
