"""Buildings along streets, in districts that each have their own direction."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bench import model
from scene_files.buildings import Part
from scene_files.site import Array

DISTRICT_M = 1400
LOTS = 5  # along each side of a block
STREET_M = 14
# Anticlockwise within a unit square. The L starts at its inner corner, so that a fan of triangles covers it.
_OUTLINES = (
    np.array([0, 1, 1 + 1j, 1j]),
    np.array([0.55 + 0.5j, 0.55 + 1j, 1j, 0, 1, 1 + 0.5j]),
    np.array([0.25, 0.75, 1 + 0.25j, 1 + 0.75j, 0.75 + 1j, 0.25 + 1j, 0.75j, 0.25j]),
)
_SHARES = (0.85, 0.12, 0.03)


@dataclass(frozen=True)
class Group:
    """Buildings with the same number of corners."""

    outlines: Array
    ground: Array
    height: Array


def _blocks(side: float, lot: float) -> tuple[Array, Array]:
    """The centre and direction of every block on land."""
    dice = np.random.default_rng(2)
    districts = max(1, round(side / DISTRICT_M))
    width = side / districts
    length, depth = LOTS * lot + STREET_M, 2 * lot + STREET_M
    steps = np.arange(-int(width / depth), int(width / depth) + 1)
    lattice = (steps * length + 1j * depth * steps[:, None]).ravel()
    reach = np.array([1 + 0j, -1])[:, None] * (LOTS * lot / 2 + np.array([1j, -1j]) * lot)
    centres, directions = [], []
    for row, column in np.ndindex(districts, districts):
        turn = np.exp(1j * dice.uniform(-0.6, 0.6))
        corners = (lattice[:, None] + reach.ravel()) * turn
        inside = np.maximum(np.abs(corners.real), np.abs(corners.imag)).max(axis=1) < width / 2
        middle = complex(column + 0.5, row + 0.5) * width - side * (0.5 + 0.5j)
        inside &= model.inland(corners + middle).min(axis=1) > 30
        centres.append(middle + lattice[inside] * turn)
        directions.append(np.full(inside.sum(), turn))
    return np.concatenate(centres), np.concatenate(directions)


def plan(side: float, count: int) -> list[Group]:
    """Exactly `count` buildings. Lots shrink until they fit, and spare blocks are left as parks."""
    dice = np.random.default_rng(3)
    for lot in range(26, 7, -1):
        centres, directions = _blocks(side, lot)
        if 2 * LOTS * len(centres) >= count:
            break
    else:
        raise ValueError(f"{count} buildings do not fit on the land of a square {side:.0f} m wide")
    block, place = np.divmod(np.arange(count), 2 * LOTS)
    block = np.sort(dice.permutation(len(centres))[:block.max() + 1])[block]
    facing = directions[block] * np.where(place < LOTS, 1, -1)
    front = centres[block] + facing * lot * (place % LOTS - LOTS / 2 + 0.03 - 1j)
    width, depth = lot * dice.uniform(0.65, 0.94, count), lot * dice.uniform(0.5, 0.9, count)
    downtown = np.exp(-np.abs(front - (600 + 1900j)) ** 2 / 900**2) + 0.5 * np.sin(np.abs(front) / 1300) ** 8
    height = np.round(3 + dice.lognormal(1.7 + 1.3 * downtown, 0.4 + 0.3 * downtown).clip(0, 240), 1)
    kind = dice.choice(len(_OUTLINES), count, p=_SHARES)
    groups = []
    for number, shape in enumerate(_OUTLINES):
        chosen = kind == number
        local = np.outer(width[chosen], shape.real) + 1j * np.outer(depth[chosen], shape.imag)
        outlines = front[chosen, None] + facing[chosen, None] * local
        groups.append(Group(outlines, model.ground(outlines).min(axis=1), height[chosen]))
    return groups


def parts(groups: list[Group]) -> Iterator[Part]:
    rows = (row for group in groups for row in zip(group.outlines.tolist(), group.ground, group.height))
    return (Part([outline], number, ground, height) for number, (outline, ground, height) in enumerate(rows, 1))


def write_ply(file: Path, groups: list[Group]) -> None:
    """The same buildings for ParaView: walls and a roof on shared corners, in metres from the scene's middle."""
    vertices, faces = [], []
    first = 0
    for group in groups:
        count, corners = group.outlines.shape
        z = np.repeat(np.column_stack([group.ground, group.ground + group.height]), corners, axis=1)
        xy = np.tile(group.outlines, 2)
        vertices.append(np.stack([xy.real, xy.imag, z], axis=-1).astype("<f4"))
        ring, after = np.arange(corners), np.roll(np.arange(corners), -1)
        for pattern in (np.column_stack([ring, after, after + corners, ring + corners]), ring[None] + corners):
            records = np.zeros((count, len(pattern)), [("size", "u1"), ("corners", "<i4", pattern.shape[1:])])
            records["size"] = pattern.shape[1]
            records["corners"] = first + 2 * corners * np.arange(count)[:, None, None] + pattern
            faces.append(records)
        first += z.size
    with file.open("wb") as out:
        out.write(f"ply\nformat binary_little_endian 1.0\nelement vertex {first}\n"
                  "property float x\nproperty float y\nproperty float z\n"
                  f"element face {sum(each.size for each in faces)}\n"
                  "property list uchar int vertex_indices\nend_header\n".encode())
        for block in vertices + faces:
            out.write(block.tobytes())
