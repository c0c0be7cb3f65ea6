"""The street plan, and what fills each block of it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from demo_town import housing, land, landmarks
from demo_town.shapes import Curve, Plot, box, spaced, unit
from demo_town.town import ASPHALT, PAINT, PAVEMENT, Thing, Town

USES: dict[str, Callable[[Town, Plot, Sequence[str]], None]] = {
    "O": housing.old_town, "T": housing.terraces, "V": housing.villas, "H": housing.seafront, "C": housing.courtyard,
    "S": landmarks.square, "M": landmarks.town_hall, "K": landmarks.church, "P": landmarks.park,
    "F": landmarks.playing_field, "W": landmarks.warehouses, "B": landmarks.boatyard, "X": landmarks.tower,
}
HALF_STREET_M = 7.2


@dataclass(frozen=True)
class District:
    lanes: dict[str, int]  # the streets that run inland, by their distance along the shore
    roads: dict[str, int]  # those that follow the shore, by their distance inland
    plan: str  # a letter of USES for each block, north at the top


DISTRICTS = (
    District({"Cliff Lane": -660, "Marine Walk": -575, "Pier Street": -490, "Bath Lane": -410, "Mole Street": -330,
              "Net Lane": -255, "Church Street": -180, "Market Street": -105, "Salt Lane": -30, "West Bank": 50},
             {"The Strand": 24, "Rope Walk": 86, "High Street": 150, "Chapel Road": 214, "Hill Road": 280,
              "Mill Road": 346, "Orchard Road": 412, "Beacon View": 478},
             """....VVV..
                ..VVVTVV.
                .VVTTPTTV
                VVTTTOKOT
                VTTPOOOOC
                TTCTOOMOO
                HHHHOOSOO"""),
    District({"East Bank": 130, "Crane Street": 199, "Coal Lane": 268, "Levee Road": 337},
             {"Dock Road": 24, "Bond Street": 86, "Bridge Street": 150, "Foundry Road": 214, "Kiln Road": 280,
              "Weir Road": 346, "Heath Road": 412},
             """VV.
                TVV
                TTT
                CXT
                OXX
                WWB"""),
    District({"Sluice Lane": 390, "Reed Lane": 462, "Drove End": 534},
             {"Saltings Road": 54, "Meadow Road": 118, "Withy Road": 182},
             """VF
                TV"""),
)
_COUNTRY_ROADS = (
    [land.bay(-660, 214), land.bay(-760, 230), -1150 + 60j, -1700 + 20j, -2500 + 250j, -3800 + 150j, -6000 - 300j],
    [land.bay(-255, 478), land.bay(-255, 560), -330 + 700j, -180 + 950j, -260 + 1250j, -900 + 1900j, -1200 + 3200j],
    [land.bay(337, 346), land.bay(450, 350), land.bay(640, 330), land.bay(850, 360), 1700 + 150j, 2800 + 200j, 5000],
    [land.bay(462, 182), land.bay(462, 240), land.bay(510, 290), land.bay(500, 344)],
)
COUNTRY_ROADS = [Curve(road) for road in _COUNTRY_ROADS]


def junction(along: float, inland: float) -> complex:
    """Streets bend with the river, and wander a little away from the shore."""
    bend = (land.river_along(inland) - 90) * math.exp(-abs(along - 90) / 160)
    wander = min(1, (inland - 24) / 120) * min(1, max(0, abs(along - 90) - 40) / 80) * (along < 300)
    return land.bay(along + bend + 7 * wander * math.sin(inland / 47 + along / 90),
                    inland + 7 * wander * math.sin(along / 75 + inland / 130))


def _mark_street(town: Town, a: complex, b: complex) -> None:
    along = unit(b - a)
    for at in spaced(a + 13 * along, b - 13 * along, 7):
        town.fill(box(at, along, 3, 0.25), PAINT)
    if town.dice.random() < 0.35:
        for stripe in range(-2, 3):
            town.fill(box(a + along * (9.5 + 1.25j * stripe), along, 3, 0.65), PAINT)
    for at in spaced(a + 14 * along, b - 14 * along, 6.5):
        if town.dice.random() < 0.1:
            facing = along * town.dice.choice((-1, 1))
            town.things.append(Thing(town.dice.choice(landmarks.CARS), at + 2.9j * facing, facing))


def lay_out(town: Town) -> None:
    blocks = []
    for district in DISTRICTS:
        lanes, roads = list(district.lanes.items()), list(district.roads.items())
        for row, letters in enumerate(district.plan.split()[::-1]):
            for column, letter in enumerate(letters):
                (west, u0), (east, u1), (south, v0), (north, v1) = *lanes[column:column + 2], *roads[row:row + 2]
                if letter in USES:
                    plot = Plot((junction(u0, v0), junction(u1, v0), junction(u1, v1), junction(u0, v1)))
                    blocks.append((USES[letter], plot, (south, east, north, west)))
    town.plots += [plot for _, plot, _ in blocks]
    streets = list({frozenset(side): side for plot in town.plots for side in plot.sides()}.values())
    streets += [(junction(50, inland), junction(130, inland)) for inland in (150, 346)]

    town.line(list(land.RIVER.points[40:240]), PAVEMENT, 76)
    landmarks.waterfront(town)
    for a, b in streets:
        town.line([a, b], PAVEMENT, 2 * HALF_STREET_M + 1.5)
    for colour, width in (("#cfcabf", 8.7), (ASPHALT, 8)):
        for a, b in streets:
            town.line([a, b], colour, width)
    for road in COUNTRY_ROADS:
        town.line(list(road.points[::4]), ASPHALT, 6)
    for a, b in streets[:-2]:
        _mark_street(town, a, b)
    for index in range(58, 235, 7):
        for side in (-1, 1):
            at = land.RIVER.points[index] + side * 31 * land.RIVER.left[index]
            if all(abs(at - end) > 14 for ends in land.BRIDGES for end in ends):
                town.plant(at, 8.5, ["lime"])
    for use, plot, names in blocks:
        use(town, plot.inset(HALF_STREET_M), names)
