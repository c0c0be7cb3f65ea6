"""What has been built, planted, painted and parked so far."""

import cmath
import math
import random
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from demo_town.land import ground
from demo_town.shapes import Plot, spaced
from scene_files.buildings import Part

PAVEMENT = "#b4aea3"
ASPHALT = "#66676b"
COBBLES = "#a1978a"
GRAVEL = "#c9bc9f"
PAINT = "#e6e3d8"
HEDGE = "#3f5a30"
LAWNS = ("#6f914a", "#789a50", "#678a46", "#819c55")


@dataclass(frozen=True)
class Mark:
    """On the ground map: a line of some width, or else a filled outline."""

    points: Sequence[complex]
    colour: str
    width: float = 0


@dataclass(frozen=True)
class Thing:
    """One copy of a model."""

    model: str
    at: complex
    facing: complex = 1j
    scale: float = 1
    z: float | None = None  # by default, the ground

    @property
    def heading(self) -> float:
        """In degrees clockwise from north."""
        return round(90 - math.degrees(cmath.phase(self.facing)), 1) % 360


@dataclass
class Town:
    dice: random.Random = field(default_factory=lambda: random.Random(7))
    parts: list[Part] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    trees: list[Thing] = field(default_factory=list)
    things: list[Thing] = field(default_factory=list)
    figures: list[Thing] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)  # land that the countryside must leave alone

    def fill(self, outline: Plot | Sequence[complex], colour: str) -> None:
        self.marks.append(Mark(outline.corners if isinstance(outline, Plot) else outline, colour))

    def line(self, points: Sequence[complex], colour: str, width: float) -> None:
        self.marks.append(Mark(points, colour, width))

    def edge(self, outline: Plot | Sequence[complex], colour: str, width: float) -> None:
        corners = outline.corners if isinstance(outline, Plot) else outline
        self.line([*corners, corners[0]], colour, width)

    def plant(self, at: complex, height: float, kinds: Sequence[str] = ("lime", "lime", "oak", "oak", "maple")) -> None:
        facing = 1j ** self.dice.uniform(0, 4)
        self.trees.append(Thing(self.dice.choice(kinds), at, facing, height * self.dice.uniform(0.8, 1.2)))

    def avenue(self, a: complex, b: complex, gap: float = 13) -> None:
        for at in spaced(a, b, gap):
            self.plant(at, 8.5, ["lime"])

    def build(self, outline: Plot | Sequence[complex], eaves: float, **look: Any) -> Part:
        """Starts a building whose walls rise `eaves` above the middle of its site."""
        corners = outline.corners if isinstance(outline, Plot) else outline
        site = ground(*corners)
        height = eaves + (max(site) - min(site)) / 2 + look.get("roof_height", 0)
        self.parts.append(Part([corners], self.parts[-1].id + 1 if self.parts else 1, min(site), height, **look))
        return self.parts[-1]

    def extend(self, outline: Plot | Sequence[complex], base: float, top: float, **look: Any) -> None:
        """Adds a part to the latest building, in the colours of its first part unless told otherwise."""
        first = next(part for part in self.parts if part.id == self.parts[-1].id)
        look = {"colour": first.colour, "roof_colour": first.roof_colour, "facade": "plain"} | look
        corners = outline.corners if isinstance(outline, Plot) else outline
        self.parts.append(Part([corners], first.id, first.ground, top, base or None, **look))
