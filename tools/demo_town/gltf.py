"""Solids of plain colours, and binary glTF files that hold many copies of them."""

import json
import math
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from PIL import ImageColor
from scipy import spatial

from demo_town.town import Thing
from scene_files.site import Array

Point = tuple[float, float, float]


@dataclass(frozen=True)
class Solid:
    """In metres, with y forward and z up."""

    positions: Array
    normals: Array
    colours: Array  # linear
    triangles: Array


def linear(colour: str) -> Array:
    return np.asarray(((np.array(ImageColor.getrgb(colour)) / 255 + 0.055) / 1.055) ** 2.4)


def outward_triangles(points: Array) -> tuple[Array, Array]:
    """The faces of the convex hull, anticlockwise from outside, and their normals."""
    shell = spatial.ConvexHull(points)
    triangles, normals = shell.simplices.copy(), shell.equations[:, :3]
    a, b, c = points[triangles.T]
    inward = (np.cross(b - a, c - a) * normals).sum(axis=1) < 0
    triangles[inward] = triangles[inward, ::-1]
    return triangles, normals


def hull(points: Sequence[Point], colour: str) -> Solid:
    """The convex solid round some points, with flat faces."""
    triangles, normals = outward_triangles(np.array(points))
    corners = np.hstack([np.array(points)[triangles.ravel()], np.repeat(normals.round(5), 3, axis=0)])
    corners, index = np.unique(corners, axis=0, return_inverse=True)
    return Solid(corners[:, :3], corners[:, 3:], np.tile(linear(colour), (len(corners), 1)), index.reshape(-1, 3))


def join(*solids: Solid) -> Solid:
    starts = np.cumsum([0] + [len(solid.positions) for solid in solids])
    return Solid(np.vstack([solid.positions for solid in solids]), np.vstack([solid.normals for solid in solids]),
                 np.vstack([solid.colours for solid in solids]),
                 np.vstack([solid.triangles + start for solid, start in zip(solids, starts)]))


def write_glb(file: Path, models: Mapping[str, Solid], things: Sequence[Thing]) -> None:
    """Every thing needs its z. glTF has y up and its front at +z, which here is north."""
    data = bytearray()
    views: list[dict[str, Any]] = []
    accessors: list[dict[str, Any]] = []

    def add(values: Array) -> int:
        vectors = values.ndim == 2
        values = values.astype("<f4" if vectors else "<u2")
        views.append({"buffer": 0, "byteOffset": len(data), "byteLength": values.nbytes})
        data.extend(values.tobytes() + bytes(-values.nbytes % 4))
        accessors.append({"bufferView": len(views) - 1, "count": len(values), "type": "VEC3" if vectors else "SCALAR",
                          "componentType": 5126 if vectors else 5123,
                          "min": np.ravel(values.min(axis=0)).tolist(), "max": np.ravel(values.max(axis=0)).tolist()})
        return len(accessors) - 1

    def mesh(solid: Solid) -> dict[str, Any]:
        positions, normals = (vectors[:, [0, 2, 1]] * [-1, 1, 1] for vectors in (solid.positions, solid.normals))
        attributes = {"POSITION": add(positions), "NORMAL": add(normals), "COLOR_0": add(solid.colours)}
        return {"primitives": [{"attributes": attributes, "indices": add(solid.triangles.ravel()), "material": 0}]}

    def node(thing: Thing) -> dict[str, Any]:
        assert thing.z is not None
        half = -math.radians(thing.heading) / 2
        return {"mesh": names.index(thing.model), "scale": [round(thing.scale, 1)] * 3,
                "translation": [round(value, 2) for value in (-thing.at.real, thing.z, thing.at.imag)],
                "rotation": [0, round(math.sin(half), 3), 0, round(math.cos(half), 3)]}

    names = sorted({thing.model for thing in things})
    meshes = [mesh(models[name]) for name in names]
    text = json.dumps({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": list(range(len(things)))}],
                       "nodes": [node(thing) for thing in things], "meshes": meshes, "accessors": accessors,
                       "materials": [{"pbrMetallicRoughness": {"metallicFactor": 0}}], "bufferViews": views,
                       "buffers": [{"byteLength": len(data)}]}, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    body = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(data), b"BIN") + data
    file.write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body)
