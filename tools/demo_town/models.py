"""Trees, boats, cars, a crane and a lighthouse. Trees are one metre tall, to be scaled."""

import numpy as np

from demo_town.gltf import Point, Solid, hull, join, linear, outward_triangles
from demo_town.shapes import circle

WHITE = "#f2efe6"
RED = "#b8392e"
DARK = "#2e3438"


def _ring(radius: float, z: float, corners: int) -> list[Point]:
    return [(p.real, p.imag, z) for p in circle(0, radius, corners)]


def _drum(low: float, high: float, radii: tuple[float, float], colour: str, corners: int = 16) -> Solid:
    return hull(_ring(radii[0], low, corners) + _ring(radii[1], high, corners if radii[1] else 1), colour)


def _slab(half_width: float, back: float, front: float, z: float) -> list[Point]:
    return [(x, y, z) for x in (-half_width, half_width) for y in (back, front)]


def _block(half_width: float, back: float, front: float, low: float, high: float, colour: str) -> Solid:
    return hull(_slab(half_width, back, front, low) + _slab(half_width, back, front, high), colour)


def _beam(a: Point, b: Point, radius: float, colour: str) -> Solid:
    tips = ((1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1))
    return hull([(x + radius * i, y + radius * j, z + radius * k) for x, y, z in (a, b) for i, j, k in tips], colour)


def _crown(centre: Point, radii: Point, colour: str, corners: int) -> Solid:
    """A lumpy ball, shaded smoothly, and darker underneath."""
    dice = np.random.default_rng(corners)
    z = 1 - (2 * np.arange(corners) + 1) / corners
    turn = np.sqrt(1 - z * z) * np.exp(2.39996j * np.arange(corners))
    normals = np.column_stack([turn.real, turn.imag, z])
    lumps = dice.uniform(0.86, 1.14, (corners, 1))
    colours = linear(colour) * (0.85 + 0.35 * z[:, None]) * lumps**2
    return Solid(normals * lumps * radii + centre, normals, colours, outward_triangles(normals)[0])


def _trees() -> dict[str, Solid]:
    trunk = _drum(-0.05, 0.7, (0.04, 0), "#54452f", 3)
    trees = {"pine": join(_drum(0, 0.75, (0.27, 0), "#35533a", 6), _drum(0.42, 1.1, (0.18, 0), "#3d5e40", 5))}
    for name, colour, spread in (("lime", "#628044", 0.31), ("oak", "#4f6c3d", 0.38), ("maple", "#8f8a42", 0.34),
                                 ("beech", "#87603c", 0.36)):
        trees[name] = join(trunk, _crown((0, 0, 0.66), (spread, spread, 0.35), colour, 20),
                           _crown((0.6 * spread, 0, 0.5), (0.22, 0.25, 0.2), colour, 9))
        trees[f"far {name}"] = _crown((0, 0, 0.42), (1.45 * spread, 1.45 * spread, 0.52), colour, 13)
    return trees


def _boat(colour: str, *upper_works: Solid) -> Solid:
    """Laid up ashore on a cradle."""
    def outline(scale: float, z: float) -> list[Point]:
        return [(side * x * scale, y * (0.75 + scale / 4), z + 0.35 * max(y / 6, 0)) for side in (-1, 1)
                for x, y in ((1.4, -5), (1.85, -1.5), (1.7, 2), (0.9, 4.6), (0.02, 6))]
    return join(hull(outline(0.3, 0.9) + outline(1, 2.5), colour), hull(outline(1.04, 2.5) + outline(1.04, 2.7), WHITE),
                _block(0.15, -3, 3, 0.2, 1, DARK), *(_block(1.3, y, y + 0.3, 0, 1.1, "#6b5a44") for y in (-2.5, 2)),
                *upper_works)


def _boats() -> dict[str, Solid]:
    fishing = (_block(1.1, -3, -0.4, 2.7, 4.9, WHITE), _block(1.13, -2.4, -0.37, 3.9, 4.5, DARK),
               _beam((0, 1.5, 2.7), (0, 1.5, 8), 0.08, "#b08a54"), _beam((0, 1.5, 3.5), (0, 4.5, 6), 0.06, "#b08a54"))
    sailing = (hull(_slab(1.1, -2, 2.4, 2.7) + _slab(0.9, -1.9, 1.4, 3.4), "#d9cdb4"),
               _beam((0, 1.5, 2.7), (0, 1.5, 15), 0.08, WHITE), _beam((0, 1.5, 4.2), (0, -3.8, 4.2), 0.15, "#2f5a84"))
    return {"red boat": _boat(RED, *fishing), "blue boat": _boat("#2f5f8c", *fishing), "yacht": _boat(WHITE, *sailing)}


def _car(colour: str) -> Solid:
    return join(hull(_slab(0.88, -2.1, 2.15, 0.25) + _slab(0.86, -2.05, 2, 0.92), colour),
                hull(_slab(0.82, -1.9, 1, 0.92) + _slab(0.68, -1.4, 0.3, 1.42), DARK),
                _block(0.69, -1.42, 0.32, 1.41, 1.46, colour),
                *(_block(0.9, y - 0.3, y + 0.3, 0, 0.55, "#1c1c1e") for y in (-1.3, 1.3)))


def _crane() -> Solid:
    yellow = "#e0a526"
    legs = [_beam((x, y, 0), (x / 2, y / 2, 12), 0.35, yellow) for x in (-4, 4) for y in (-4, 4)]
    jib = [_beam((x, 2.5, z), (0, 24, 36), 0.2, yellow) for x, z in ((-1.4, 14), (1.4, 14), (0, 17.5))]
    stays = [_beam((0, -1, 26), end, 0.08, DARK) for end in ((0, 24, 36), (0, -5, 17))]
    return join(*legs, *jib, *stays, _block(2.8, -2.8, 2.8, 11.5, 13, yellow), _block(2.2, -5.5, 3, 13, 17, yellow),
                _block(2.25, 1, 3.05, 15, 16.3, DARK), _beam((0, 0, 17), (0, -1, 26), 0.3, yellow),
                _beam((0, 24, 36), (0, 24, 20), 0.06, DARK), _block(0.4, 23.6, 24.4, 19, 20.2, RED))


def _lighthouse() -> Solid:
    bands = [_drum(2 + 3.6 * k, 5.6 + 3.6 * k, (3.4 - 0.26 * k, 3.14 - 0.26 * k), (WHITE, RED)[k % 2])
             for k in range(5)]
    return join(_drum(-1, 2, (4.6, 4.3), "#b9b09c"), *bands, _drum(20, 20.8, (2.2, 3.2), WHITE),
                _drum(20.8, 21.7, (3.1, 3.1), DARK), _drum(21.7, 24, (1.7, 1.7), "#ffe9a8", 8),
                _drum(24, 26.2, (2.2, 0), RED))


def catalogue() -> dict[str, Solid]:
    paints = {"red": "#a8322c", "blue": "#34597f", "white": "#e4e4e0", "grey": "#7c8187"}
    cars = {f"{name} car": _car(colour) for name, colour in paints.items()}
    return _trees() | _boats() | cars | {"crane": _crane(), "lighthouse": _lighthouse()}
