"""An irregular mesh of any size, with no Delaunay step: uneven rows that follow the shore are zipped together."""

import numpy as np

from bench import model
from scene_files.site import Array, smoothstep

DENSITY_RATIO = 30


def _rows(side: float, nodes: int) -> tuple[Array, Array]:
    """How far inland each row lies, and its number of nodes."""
    s = np.linspace(-side / 2, side / 2, 20001)
    spacing = 1 + (DENSITY_RATIO**0.5 - 1) * smoothstep(0.03 * side, 0.12 * side, np.abs(s - 0.012 * side))
    spacing *= np.sqrt(side * np.trapz(spacing**-2, s) / nodes)
    index = np.cumsum(1 / spacing) * (s[1] - s[0])
    rows = np.interp(np.linspace(index[0], index[-1], round(index[-1]) + 1), index, s)
    share = np.cumsum(1 / np.interp(rows, s, spacing))
    return rows, np.diff(np.round(share / share[-1] * nodes).astype(int), prepend=0)


def _zip(lower: Array, upper: Array, first: int) -> Array:
    """Triangles between two rows of x. The lower row's nodes count from `first`, and the upper's follow."""
    middles = np.concatenate([lower[1:] + lower[:-1], upper[1:] + upper[:-1]])
    on_upper = np.argsort(middles, kind="stable") >= len(lower) - 1
    a = first + np.cumsum(~on_upper) - ~on_upper
    b = first + len(lower) + np.cumsum(on_upper) - on_upper
    return np.column_stack([a, np.where(on_upper, b + 1, a + 1), b]).astype(np.int32)


def triangulate(side: float, nodes: int) -> tuple[Array, Array]:
    """Exactly that many nodes, and anticlockwise triangles that fill the square."""
    dice = np.random.default_rng(1)
    rows, counts = _rows(side, nodes)
    gaps = np.gradient(rows)
    gaps[[0, -1]] = 0
    xs, points = [], []
    for row, count, gap in zip(rows, counts, gaps):
        x = np.linspace(-side / 2, side / 2, count)
        x[1:-1] += dice.uniform(-0.25, 0.25, count - 2) * side / count
        s = row + dice.uniform(-0.12, 0.12, count) * gap
        xs.append(x)
        points.append(x + 1j * (s + model.shore(x) * (1 - smoothstep(0.03 * side, side / 2, np.abs(s)))))
    firsts = np.cumsum(counts) - counts
    return np.concatenate(points), np.concatenate([_zip(*each) for each in zip(xs, xs[1:], firsts)])
