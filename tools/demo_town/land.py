"""The lie of the land. The town curves round a bay, so it is laid out in metres along the shore and inland."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from demo_town.shapes import Curve, noise
from scene_files.site import Array, smoothstep

BAY_RADIUS = 1100
QUAY_M = 2.0
LEVEE_M = 5.4
MOLE_M = 4.9
BRIDGE_M = 5.6
WORLD_M = 10240  # from the middle to each edge


def bay(along: float, inland: float) -> complex:
    return 1j * ((BAY_RADIUS + inland) * cmath.exp(-1j * along / BAY_RADIUS) - BAY_RADIUS)


def bay_coordinates(points: Array) -> tuple[Array, Array]:
    radial = points / 1j + BAY_RADIUS
    return -np.angle(radial) * BAY_RADIUS, np.abs(radial) - BAY_RADIUS


def river_along(inland: float) -> float:
    """Where the river crosses a line parallel to the shore."""
    return 90 + 20 * math.sin(inland / 85 - 0.9) * min(1, max(inland, 0) / 200)


COAST = Curve([-11000 - 2600j, -8000 - 3300j, -6500 - 1500j, -4800 - 2100j, -3600 - 700j, -2500 - 500j, -1900 - 900j,
               -1350 - 600j, -1080 - 790j, -840 - 640j, -790 - 400j, bay(-720, -10),
               *(bay(along, 0) for along in range(-660, 781, 40)), 900 - 420j, 1150 - 520j, 1500 - 330j, 2200 - 250j,
               2900 - 900j, 3700 - 1300j, 4600 - 500j, 6200 - 900j, 7800 - 2400j, 11000 - 1900j])
RIVER = Curve([*(bay(river_along(inland), inland) for inland in range(-80, 521, 40)), 60 + 680j, 190 + 900j,
               420 + 1050j, 430 + 1330j, 230 + 1560j, -80 + 1680j, -330 + 1700j])
LEVEE = Curve([bay(*at) for at in ((362, 290), (362, 70), (362, 26), (410, 26), (480, 26), (560, 26), (640, 26),
                                   (720, 26), (775, 26), (780, 80), (780, 300))])
MOLE = Curve([bay(*at) for at in ((-325, 4), (-325, -60), (-305, -135), (-220, -178), (-120, -182))])
JETTIES = [Curve([bay(along, 4), bay(along, -length)]) for along, length in ((-215, 62), (-60, 48))]
BRIDGES = [(bay(river_along(v) - 25, v), bay(river_along(v) + 25, v)) for v in (150, 346)]
_SPANS = [Curve(ends) for ends in BRIDGES]


def river_half_width(upstream: Array) -> Array:
    """It narrows above the town, and ends in a lake."""
    return np.interp(upstream, [0, 120, 230, 430, 800, 1900, 2200], [30, 26, 20, 17, 13, 13, 110])


@dataclass(frozen=True)
class Land:
    height: Array
    from_sea: Array  # negative at sea
    from_river: Array  # from its bank; negative in it
    quay: Array  # 1 where the shore is a wall, 0 where it is natural
    polder: Array  # 1 behind the levee


def _hills(points: Array, from_sea: Array, from_river: Array, along: Array) -> Array:
    behind_town = 1 - smoothstep(800, 1300, np.abs(along))
    rise = np.logaddexp(0, (from_sea - 205 * behind_town) / 22) * 22
    wild = smoothstep(300, 1300, from_sea + 700 * (1 - behind_town))
    downs = 150 * (1 - np.exp(-rise / 1150)) * (1 + 0.5 * wild * noise(points, 620, 3))
    fells = smoothstep(1500, 5200, from_sea) * (400 + 230 * noise(points, 1700, 4))
    beacon = 95 * np.exp(-np.abs(points + 620 - 1150j) ** 2 / 480**2) * smoothstep(200, 700, from_sea)
    cliffs = (1 - behind_town) * 16 + 40 * np.exp(-np.abs(points + 1080 + 480j) ** 2 / 230**2)
    cliffs *= smoothstep(-4, 55, from_sea + 12 * noise(points, 45, 2))
    valley = 0.55 * smoothstep(8, 210, from_river) + 0.45 * smoothstep(60, 700, from_river)
    return np.asarray((downs + fells + beacon) * valley + cliffs)


def survey(points: Array) -> Land:
    along, inland = bay_coordinates(points)
    from_sea = COAST.offset(points)[0]
    across_river, upstream = RIVER.offset(points)
    from_river = np.abs(across_river) - river_half_width(upstream)
    quay = smoothstep(-332, -322, along) * (1 - smoothstep(345, 365, along)) * (1 - smoothstep(380, 460, inland))

    height = QUAY_M + 0.0045 * np.clip(from_sea, 0, 260) + _hills(points, from_sea, from_river, along)
    polder = smoothstep(358, 366, along) * (1 - smoothstep(776, 784, along)) * smoothstep(22, 30, inland)
    polder *= 1 - smoothstep(170, 280, inland)
    height += polder * (0.5 - height)
    for span in _SPANS:
        height = np.maximum(height, BRIDGE_M - 8 * smoothstep(4, 110, span.distance(points, 110)))

    offshore = np.maximum(-from_sea, 0)
    beach = QUAY_M - 7 * (1 - np.exp(-offshore / 150)) - 0.003 * offshore
    sea_bed = beach + quay * (np.minimum(beach, -3.5) - beach)
    height += (sea_bed - height) * smoothstep(1.5, -1.5, from_sea)
    bank = 3 + (1 - quay) * 14
    height += (np.minimum(height, -2.6) - height) * smoothstep(0.5, -0.5, from_river / bank)

    height = np.maximum(height, LEVEE_M - 0.42 * np.maximum(LEVEE.distance(points, 150) - 2.5, 0))
    height = np.maximum(height, MOLE_M - 1.1 * np.maximum(MOLE.distance(points, 60) - 4.5, 0))
    height = np.maximum(height, MOLE_M - 1.1 * np.maximum(np.abs(points - MOLE.points[-1]) - 10, 0))
    for jetty in JETTIES:
        height = np.maximum(height, QUAY_M - 2 * np.maximum(jetty.distance(points, 40) - 7, 0))
    return Land(height, from_sea, from_river, quay, polder)


def ground(*points: complex) -> list[float]:
    return [float(height) for height in survey(np.array(points)).height]
