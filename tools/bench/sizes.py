"""The sizes of scene that are measured."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Size:
    side_m: int = 28_000
    nodes: int = 908_000
    steps: int = 288
    buildings: int = 500_000

    def __post_init__(self) -> None:
        if self.side_m < 4000 or self.nodes < 2000 or self.steps < 2 or self.buildings < 1:
            raise ValueError("a scene needs at least a side of 4000 m, 2000 nodes, 2 steps and 1 building")

    @property
    def disk_bytes(self) -> int:
        """A little more than the files will take."""
        return self.nodes * (24 * self.steps + 120) + 450 * self.buildings + self.side_m**2 // 20


STANDARD = Size()
SIZES = {
    "tenth": Size(side_m=8_850, nodes=90_800, buildings=50_000),
    "standard": STANDARD,
    "few-steps": replace(STANDARD, steps=16),
    "tenfold": replace(STANDARD, nodes=9_080_000, steps=16),
}
