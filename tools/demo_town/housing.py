"""The ordinary blocks of the town. Each function fills one, given the names of the streets on its four sides."""

from collections.abc import Iterator, Sequence

from demo_town.shapes import Plot, box, circle
from demo_town.town import COBBLES, GRAVEL, HEDGE, LAWNS, PAVEMENT, Town

PAINTED = ("#efe6d2", "#e9c877", "#d98f62", "#ac5c4a", "#8fb0bd", "#f3eee4", "#a9bb9a", "#e5b7a2", "#5f829e", "#ead9ae")
BRICK = ("#a56f58", "#b38163", "#976552", "#c39a72", "#e6dcc6")
STUCCO = ("#f1ebdc", "#ece0c4", "#f0e2d6", "#dfe4df", "#e8d5ae")
TILES = ("#a25d45", "#ad6d4e", "#935441", "#b47c5a", "#7f4e40", "#565b63")
SLATE = ("#535962", "#60656d", "#4a5059", "#6b6866")
STOREY_M = 3.0


def _address(lot: Plot, street: str) -> str:
    """Numbers rise eastward or northward, odd on one side and even on the other."""
    forward = lot.along.real + lot.along.imag > 0
    run = lot.centre.real + 800 if abs(lot.along.real) > abs(lot.along.imag) else lot.centre.imag + 250
    return f"{2 * round(run / 5) + forward} {street}"


def _frontages(block: Plot, depth: float, streets: Sequence[str]) -> Iterator[tuple[Plot, str]]:
    """Strips along all four sides that meet without overlapping."""
    for side in range(4):
        yield block.turned(side).strip(0, depth).inset(depth * (side % 2), 0), streets[side]


def _chimney(town: Town, house: Plot, across: float) -> None:
    top = town.parts[-1].height
    town.extend(box(house.at(across, 0.5), house.along, 0.8, 1.4), top - 2.2, top + 1, colour="#96604a")


def old_town(town: Town, block: Plot, streets: Sequence[str]) -> None:
    """Narrow painted houses with their gables to the street, round a yard."""
    dice = town.dice
    town.fill(block, COBBLES)
    town.fill(block.inset(14), dice.choice(LAWNS))
    for row, street in _frontages(block, 12.5, streets):
        for lot in row.lots(dice.uniform(8, 10.5)):
            floors = dice.choice((2, 2, 3, 3, 3, 4))
            house = lot.strip(dice.uniform(0, 0.5), dice.uniform(11.2, 12.5))
            town.build(house, floors * STOREY_M + dice.uniform(0.2, 1), floors=floors, address=_address(lot, street),
                       colour=dice.choice(PAINTED), facade="house", roof_colour=dice.choice(TILES),
                       roof_shape=dice.choice(["gabled"] * 6 + ["hipped"]), roof_height=lot.width * 0.52)
    for across in (0.38, 0.62):
        town.plant(block.at(across, dice.uniform(0.44, 0.56)), 10)


def terraces(town: Town, block: Plot, streets: Sequence[str]) -> None:
    """Two rows of brick houses, their gardens back to back."""
    dice = town.dice
    for side in (0, 2):
        half = block.turned(side).share(0, 1, 0, 0.5)
        floors, roof = dice.choice((2, 2, 3)), dice.choice(SLATE + TILES[:3])
        walls = dice.choice((BRICK[:3], BRICK[3:], PAINTED))
        for number, lot in enumerate(half.lots(10.5)):
            town.fill(lot, dice.choice(LAWNS))
            town.fill(lot.strip(9, dice.uniform(12, 15)), dice.choice((PAVEMENT, GRAVEL, COBBLES)))
            town.fill(lot.share(0.15, dice.uniform(0.4, 0.8), 0.75, 0.92), dice.choice(("#77603f", "#55763c", *LAWNS)))
            town.edge(lot, HEDGE, 0.7)
            town.line([lot.at(0.3, 0), lot.at(0.3, 0.2)], PAVEMENT, 1.2)
            house = lot.strip(2, 9.8)
            town.build(house, floors * STOREY_M, floors=floors, address=_address(lot, streets[side]), facade="house",
                       colour=dice.choice(walls), roof_colour=roof, roof_shape="gabled", roof_height=3.0)
            if number % 2:
                _chimney(town, house, 0.06)
            if dice.random() < 0.3:
                town.plant(lot.at(0.6, 0.82), 7)


def villas(town: Town, block: Plot, streets: Sequence[str]) -> None:
    """Detached houses in hedged gardens."""
    dice = town.dice
    for side in (0, 2):
        for lot in block.turned(side).share(0, 1, 0, 0.5).lots(28):
            town.fill(lot, dice.choice(LAWNS))
            town.edge(lot.inset(0.6), HEDGE, 1.3)
            house = Plot(tuple(box(lot.at(0.42, dice.uniform(0.33, 0.42)), lot.along, dice.uniform(11, 14), 8.5)))
            town.fill(house.inset(-1.2).share(0, 1, 0, 1.25), PAVEMENT)
            town.line([lot.at(0.8, 0), lot.at(0.8, 0.45)], GRAVEL, 3)
            town.fill(circle(lot.at(0.5, 0.82), 1.8), dice.choice(("#77603f", "#9a6f72", "#55763c")))
            floors = dice.choice((1, 2, 2))
            town.build(house, floors * STOREY_M + 0.3, floors=floors, address=_address(lot, streets[side]),
                       colour=dice.choice(STUCCO + BRICK[:2]), facade="house", roof_colour=dice.choice(TILES + SLATE),
                       roof_shape=dice.choice(("hipped", "gabled")), roof_height=3.4)
            _chimney(town, house, 0.35)
            town.plant(lot.at(dice.choice((0.15, 0.85)), 0.8), 10, ("oak", "lime", "maple", "pine", "beech"))


def seafront(town: Town, block: Plot, streets: Sequence[str]) -> None:
    """Tall stucco houses that face the beach."""
    town.fill(block, LAWNS[0])
    for side, floors in ((0, 4), (2, 3)):
        for lot in block.turned(side).strip(0, 13).lots(17):
            town.build(lot.strip(1, 13), floors * 3.3, floors=floors, address=_address(lot, streets[side]),
                       colour=town.dice.choice(STUCCO), facade="masonry", roof_colour=town.dice.choice(SLATE),
                       roof_shape="hipped", roof_height=3.2)
    town.line([block.at(0, 0.5), block.at(1, 0.5)], GRAVEL, 3)
    town.avenue(block.at(0, 0.58), block.at(1, 0.58), 18)


def courtyard(town: Town, block: Plot, streets: Sequence[str]) -> None:
    """One building round a garden, with a pavilion on each corner."""
    floors = town.dice.choice((4, 5))
    town.fill(block.inset(13), LAWNS[1])
    town.line([block.at(0, 0.5), block.at(1, 0.5)], GRAVEL, 2)
    part = town.build(block.inset(1), floors * 3.2, floors=floors, address=_address(block, streets[0]),
                      colour=town.dice.choice(BRICK[1:]), facade="masonry", roof_colour="#77787a")
    part.rings = [*part.rings, block.inset(12).corners[::-1]]
    for side in range(4):
        corner = block.turned(side).strip(0.4, 12.6)
        town.extend(corner.share(0.4 / corner.width, 12.6 / corner.width), 0, part.height + 7.2, floors=floors + 1,
                    facade="masonry", roof_shape="pyramidal", roof_height=4.0, roof_colour=SLATE[0])
    for across in (0.35, 0.65):
        town.plant(block.at(across, 0.58), 11)
