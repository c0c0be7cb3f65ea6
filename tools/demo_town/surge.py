"""The storm: shallow water without advection, on the mesh's own edges.

Levels lie on nodes and velocities along edges. Each step is implicit in the level, so it can be minutes long, and
Newton's method on the volume max(level - bed, 0) wets and dries nodes without losing water.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from demo_town import land
from scene_files.adcirc import Step
from scene_files.site import Array

GRAVITY = 9.81
STEP_S = 100
SAVE_EVERY_S = 900
DURATION_S = 6 * 3600
SPIN_UP_S = 1800
PEAK_S = 3 * 3600
WET_M = 0.03


def _storm(seconds: Array | float) -> Array:
    """From 0 in calm to 1 at the peak. It comes faster than it goes."""
    late = np.asarray(seconds) - PEAK_S
    return np.asarray(np.exp(-((late / np.where(late < 0, 5200, 6400)) ** 2)))


class Surge:
    def __init__(self, nodes: Array, triangles: Array, bed: Array, manning: Array) -> None:
        self.nodes, self.bed = nodes, bed
        sides = np.concatenate([triangles[:, [k, (k + 1) % 3, (k + 2) % 3]] for k in range(3)])
        corner = (nodes[sides[:, 1]] - nodes[sides[:, 2]]) * np.conj(nodes[sides[:, 0]] - nodes[sides[:, 2]])
        edges, edge_of_side = np.unique(np.sort(sides[:, :2]), axis=0, return_inverse=True)
        self.tail, self.head = edges.T
        span = nodes[self.head] - nodes[self.tail]
        self.length = np.abs(span)
        self.direction = span / self.length
        # Water crosses the face between two nodes' Voronoi cells, whose width comes from the opposite angles.
        self.width = self.length * np.maximum(np.bincount(edge_of_side, corner.real / np.abs(corner.imag)) / 2, 0.02)
        self.area = np.bincount(sides[:, 2], np.abs(corner.imag) / 6)
        self.difference = sparse.csr_matrix(
            (np.tile([-1.0, 1.0], len(edges)), edges.ravel(), np.arange(len(edges) + 1) * 2))
        self.ends = abs(self.difference)
        self.manning = self.ends @ manning / 2
        self.open_sea = (np.abs(nodes) > 2500) & (bed < -2.8)

        there = land.survey(nodes)
        self.level = np.where(np.minimum(there.from_sea, there.from_river) < 5, np.maximum(bed, 0.3), bed)
        self.flow = np.zeros(len(edges))
        self.speed = np.full(len(edges), 0.2)

    def _advance(self, seconds: float) -> None:
        depth = np.maximum(self.level[self.tail], self.level[self.head])
        depth = np.maximum(depth - np.maximum(self.bed[self.tail], self.bed[self.head]), 0)
        depth[depth < 0.005] = 0
        safe = np.maximum(depth, 0.3)
        # A gale from the south-west; its stress is divided by the density of water.
        wind = (0.2 + 0.8 * _storm(seconds)) * ((0.0017 + 0.0011j) / self.direction).real * np.minimum(depth, 1)
        damping = 1 + STEP_S * GRAVITY * self.manning**2 * self.speed / safe ** (4 / 3)
        coasting = (self.flow + STEP_S * wind / safe) / damping
        response = GRAVITY * STEP_S / self.length / damping
        section = STEP_S * self.width * depth
        coupling = self.difference.T @ sparse.diags(section * response) @ self.difference
        volume = self.area * (self.level - self.bed) + self.difference.T @ (section * coasting)

        # The surge travels east along the coast, and tilts the open sea that way.
        sea = 0.3 + 3.3 * _storm(seconds - self.nodes.real / 25) - 6e-5 * self.nodes.real * _storm(seconds)
        level = np.where(self.open_sea, sea, self.level)
        free = (self.ends.T @ depth > 0) & ~self.open_sea
        wet = np.ones(len(level), bool)
        for _ in range(8):
            residual = self.area * wet * (level - self.bed) + coupling @ level - volume
            jacobian = (coupling + sparse.diags(self.area * (wet + 1e-6))).tocsr()[free][:, free]
            level[free] -= spsolve(jacobian, residual[free])
            was_wet, wet = wet, level >= self.bed
            if np.array_equal(wet, was_wet):
                break
        self.flow = np.where(depth > 0, coasting - response * (self.difference @ level), 0)
        self.level = np.maximum(level, self.bed)
        # Friction lags a step behind the flow, and would make it swing if it followed at once.
        self.speed = (self.speed + np.maximum(np.abs(self.flow), self.ends @ np.abs(self._velocity()) / 2)) / 2

    def _velocity(self) -> Array:
        weight = self.width * self.length
        return np.asarray(2 * (self.ends.T @ (self.flow * self.direction * weight)) / (self.ends.T @ weight))

    def run(self) -> Iterator[Step]:
        for seconds in range(-SPIN_UP_S, DURATION_S + 1, STEP_S):
            self._advance(seconds)
            if seconds >= 0 and seconds % SAVE_EVERY_S == 0:
                # Binary fractions compress well.
                level = np.where(self.level - self.bed > WET_M, np.round(self.level * 256) / 256, np.nan)
                yield Step(seconds, level, np.round(self._velocity() * 32) / 32 + 0.0)
