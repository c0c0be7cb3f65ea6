"""The blocks and structures that there are only one or two of."""

from collections.abc import Sequence

from demo_town import land
from demo_town.housing import BRICK, SLATE, TILES
from demo_town.shapes import Plot, box, circle, spaced, unit
from demo_town.town import ASPHALT, COBBLES, GRAVEL, HEDGE, LAWNS, PAINT, PAVEMENT, Thing, Town

STONE = "#cfc3a8"
COPPER = "#729a8c"
CONCRETE = "#a9a7a0"
CARS = ("red car", "blue car", "white car", "grey car", "white car", "grey car")


def _opening(town: Town, middle: complex, across: complex, size: complex, base: float, top: float) -> None:
    """A pair of tall dark windows on opposite walls: one slab, `size` long and wide, that just passes through both."""
    town.extend(box(middle, across, size.real, size.imag), base, top, colour="#3b4048", roof_colour="#3b4048")


def square(town: Town, block: Plot, _: Sequence[str]) -> None:
    town.fill(block, "#c4b69c")
    for side in (0, 1):
        for band in block.turned(side).lots(7):
            town.edge(band, "#a5957e", 0.6)
    for radius, colour in ((14, "#a5957e"), (13, "#d6cbb4"), (8, "#b08268"), (7, "#d6cbb4")):
        town.fill(circle(block.centre, radius, 32), colour)
    town.build(circle(block.centre, 3, 8), 0.9, name="Market Cross", colour=STONE, roof_colour=STONE, facade="plain")
    town.extend(box(block.centre, block.along, 1.3, 1.3), 0.9, 12, roof_shape="pyramidal", roof_height=2.0)
    for across in (0.06, 0.94):
        town.avenue(block.at(across, 0), block.at(across, 1), 11)
    town.figures += [Thing("person", block.at(0.4 + 0.03 * k, 0.25 + 0.02 * (k % 2)), -1j) for k in range(3)]
    town.figures += [Thing("bus", block.at(0.7, 0.08), block.along), Thing("car", block.at(0.25, 0.08), block.along)]


def town_hall(town: Town, block: Plot, streets: Sequence[str]) -> None:
    town.fill(block, "#c4b69c")
    town.fill(block.share(0.25, 0.75, 0.62, 0.97), LAWNS[0])
    hall = block.inset(4, 0).strip(14, 29)
    town.build(hall, 13, name="Town Hall", address=f"1 {streets[0]}", floors=3, colour="#e2d2ac", facade="masonry",
               roof_colour=COPPER, roof_shape="hipped", roof_height=5.5)
    for left in (0, 0.8):
        town.extend(hall.share(left, left + 0.2, 1, 2.4), 0, 14, floors=3, facade="masonry", roof_shape="hipped",
                    roof_height=4.0)
    tower = hall.at(0.5, 0.1)
    town.extend(box(tower, hall.along, 8, 8), 0, 26)
    town.extend(box(tower, hall.along, 9, 9), 25.4, 26.2, roof_colour=STONE)
    for across in (hall.along, 1j * hall.along):
        _opening(town, tower, across, 8.3 + 2j, 19, 23.5)
    _opening(town, tower, 1j * hall.along, 8.3 + 3j, 0, 5.5)
    town.extend(circle(tower, 3.2 * hall.along, 8), 26, 39, roof_shape="pyramidal", roof_height=8.0)
    town.plant(block.at(0.5, 0.82), 12, ["beech"])


def church(town: Town, block: Plot, _: Sequence[str]) -> None:
    town.fill(block, LAWNS[2])
    town.edge(block.inset(0.5), "#8d8573", 1)
    town.line([block.at(0.2, 0), block.at(0.2, 1)], GRAVEL, 3)
    town.line([block.at(0.2, 0.2), block.at(1, 0.2)], GRAVEL, 2)
    middle, east = block.at(0.54, 0.52), block.along
    town.build(box(middle, east, 42, 13), 13, name="St Brannock's Church", colour=STONE, facade="plain",
               roof_colour=SLATE[0], roof_shape="gabled", roof_height=8.0)
    town.extend(box(middle + 8 * east, east, 11, 28), 0, 20, roof_shape="gabled", roof_height=7.0)
    for along in (-16, -10, -4, 17):
        _opening(town, middle + along * east, 1j * east, 13.3 + 1.8j, 6, 12.5)
    _opening(town, middle + 8 * east, 1j * east, 28.3 + 3.6j, 6, 14.5)
    tower = middle - 25 * east
    town.extend(box(tower, east, 10, 10), 0, 33)
    for across in (east, 1j * east):
        for side in (-1.6j, 1.6j):
            _opening(town, tower + side * across, across, 10.3 + 1.5j, 24, 30.5)
    town.extend(circle(tower, 4.6 * east, 8), 33, 64, roof_shape="pyramidal", roof_height=30.0, roof_colour=COPPER)
    for corner in box(tower, east, 8.4, 8.4):
        town.extend(box(corner, east, 1.6, 1.6), 33, 39, roof_shape="pyramidal", roof_height=4.0, roof_colour=STONE)
    for across, back in ((0.07, 0.12), (0.07, 0.88), (0.4, 0.9), (0.93, 0.88), (0.92, 0.1), (0.45, 0.1)):
        town.plant(block.at(across, back), 11, ("pine", "oak"))


def park(town: Town, block: Plot, _: Sequence[str]) -> None:
    town.fill(block, LAWNS[1])
    town.edge(block.inset(0.6), HEDGE, 1.2)
    for start in (0, 1):
        town.line(block.corners[start::2], GRAVEL, 2.6)
    for radius, colour in ((15, GRAVEL), (12.5, LAWNS[0]), (8.5, "#a8656c"), (7, GRAVEL)):
        town.fill(circle(block.centre, radius, 28), colour)
    town.build(circle(block.centre, 4.5, 8), 3.5, name="Bandstand", colour=PAINT, facade="plain", roof_colour=COPPER,
               roof_shape="pyramidal", roof_height=2.6)
    for a, b in block.inset(6).sides():
        for at in spaced(a, b, 15):
            town.plant(at + complex(town.dice.uniform(-2, 2), town.dice.uniform(-2, 2)), 13, ("oak", "maple", "beech"))


def playing_field(town: Town, block: Plot, _: Sequence[str]) -> None:
    town.fill(block, LAWNS[2])
    pitch = block.inset(4)
    for number, stripe in enumerate(pitch.lots(5)):
        town.fill(stripe, LAWNS[number % 2])
    for outline in (pitch.share(0, 0.5), pitch.share(0.5, 1), pitch.share(0, 0.15, 0.25, 0.75),
                    pitch.share(0.85, 1, 0.25, 0.75)):
        town.edge(outline, PAINT, 0.35)
    town.edge(circle(pitch.centre, 6.5), PAINT, 0.35)


def warehouses(town: Town, block: Plot, streets: Sequence[str]) -> None:
    town.fill(block, CONCRETE)
    for lot in block.strip(1, 26).lots(15):
        floors = town.dice.choice((4, 5))
        town.build(lot, floors * 3.2, floors=floors, name="Bonded warehouse", address=streets[0], facade="masonry",
                   colour=town.dice.choice(BRICK[:3]), roof_colour=TILES[4], roof_shape="gabled", roof_height=6.0)
    town.build(block.inset(2, 0).strip(32, block.depth - 1), 7, address=streets[2], colour="#7f95a0", facade="shed",
               roof_colour="#b5b8b8", roof_shape="gabled", roof_height=2.5)


def boatyard(town: Town, block: Plot, streets: Sequence[str]) -> None:
    town.fill(block, CONCRETE)
    for lot in block.strip(28, block.depth - 1).lots(18):
        town.build(lot, 7.5, name="Boatyard", address=streets[0], colour="#8f4238", facade="shed",
                   roof_colour="#9fa4a6", roof_shape="gabled", roof_height=4.0)
    for at in spaced(block.at(0, 0.25), block.at(1, 0.25), 9):
        town.things.append(Thing(town.dice.choice(("yacht", "red boat", "blue boat")), at, block.along * -1j))


def tower(town: Town, block: Plot, streets: Sequence[str]) -> None:
    """Steps back twice as it rises, beside its car park."""
    town.fill(block, PAVEMENT)
    facade, colour, floors = (("glass", "#7fa3b5", 17), ("ribbon", "#e4ded0", 12), ("masonry", "#c9a27c", 14))[
        sum(part.name == "Harbour offices" for part in town.parts) % 3]
    site = block.share(0.03, 0.68, 0.05, 0.95)
    town.build(site, 10.5, name="Harbour offices", address=streets[0], floors=3, colour="#d5cdbb", facade="ribbon",
               roof_colour="#85936c")
    for plot, low, high in ((site.inset(6, 9), 3, floors - 3), (site.inset(10, 13), floors - 3, floors)):
        town.extend(plot, low * 3.5, high * 3.5, floors=high - low, colour=colour, facade=facade, roof_colour="#8c8d8e")
    town.extend(site.inset(15, 18), floors * 3.5, floors * 3.5 + 2.5, colour=CONCRETE)
    parking = block.share(0.72, 1, 0.05, 0.95)
    town.fill(parking, ASPHALT)
    for space in parking.turned(3).strip(0.5, 5.5).lots(2.7):
        town.edge(space, PAINT, 0.2)
        if town.dice.random() < 0.4:
            town.things.append(Thing(town.dice.choice(CARS), space.centre, block.along))


def bridge(town: Town, west: complex, east: complex, name: str) -> None:
    middle, along, length = (west + east) / 2, unit(east - west), abs(east - west)
    deck = town.build(box(middle, along, length, 11), 0, name=name, colour=STONE, roof_colour=ASPHALT, facade="plain")
    deck.ground, deck.min_height, deck.height = -3.0, land.BRIDGE_M + 2.1, land.BRIDGE_M + 3.05
    for side in (-5.5j, 5.5j):
        town.extend(box(middle + side * along, along, length, 0.7), deck.min_height, deck.height + 1, roof_colour=STONE)
    for at in spaced(west, east, length / 4):
        town.extend([at + along * p for p in (-8j, 1.2 - 6j, 1.2 + 6j, 8j, -1.2 + 6j, -1.2 - 6j)], 0, deck.height - 0.2,
                    roof_colour=STONE)


def pier(town: Town, along: float) -> None:
    root, head = land.bay(along, 4), land.bay(along, -150)
    out = unit(head - root)
    deck = town.build(box((root + head) / 2 + 6 * out, out, abs(head - root) - 12, 7), 0, name="Pleasure Pier",
                      colour=PAINT, roof_colour="#a98c68", facade="plain")
    deck.ground, deck.min_height, deck.height = -4.0, 8.9, 9.5
    town.extend(box(head + 16 * out, out, 32, 24), 8.9, 9.5)
    for step in range(12):
        town.extend(box(root + (step + 0.5) * out, out, 1, 7), 5, 6.2 + step * 0.28)
    town.extend(box(head + 16 * out, out, 22, 13), 9.5, 18, facade="house", floors=1, roof_shape="hipped",
                roof_height=4.0, roof_colour=COPPER)
    town.extend(circle(head + 16 * out, 2.6, 8), 16, 24, roof_shape="pyramidal", roof_height=4.0, roof_colour=COPPER)
    legs = [at + side * out for at in spaced(root + 12 * out, head, 12) for side in (-2.8j, 2.8j)]
    legs += [at + side * out for at in spaced(head, head + 32 * out, 10) for side in (-11j, 11j)]
    for at in legs:
        town.extend(box(at, out, 0.7, 0.7), 0, 8.9, colour="#4a4540")


def waterfront(town: Town) -> None:
    """The promenade, the quays and what stands on them."""
    for start, end, colour in ((-680, -330, "#cfc4ad"), (-330, 90, COBBLES), (90, 348, CONCRETE)):
        shore = [start + (end - start) * k / 30 for k in range(31)]
        town.fill([land.bay(u, 0) for u in shore] + [land.bay(u, 26) for u in shore[::-1]], colour)
        town.line([land.bay(u, 2) for u in shore], "#d9d2c0", 1.2)
    for along in range(-660, 50, 16):
        if not -180 < along < -105:  # the square lies open to the harbour
            town.plant(land.bay(along, 14), 7.5, ["lime"])
    for jetty in land.JETTIES:
        root, tip = jetty.points[0], jetty.points[-1]
        for at, model in zip(spaced(root, tip, 16), ("blue boat", "yacht", "red boat", "yacht")):
            town.things.append(Thing(model, at, (tip - root) * 1j ** town.dice.uniform(-0.3, 0.3)))
    for along in (175, 250):
        town.things.append(Thing("crane", land.bay(along, 9), land.bay(along + 60, -90) - land.bay(along, 9)))
    for along in range(275, 340, 14):
        for inland in (7, 10, 13):
            at = land.bay(along, inland)
            town.build(box(at, land.bay(along + 1, inland) - at, 12, 2.5), 2.6 * town.dice.choice((1, 2, 2)),
                       name="Containers", facade="plain", **dict.fromkeys(
                           ("colour", "roof_colour"), town.dice.choice(("#b5482f", "#2f6a94", "#d9a03a", "#3f7d62"))))
    town.things.append(Thing("lighthouse", land.MOLE.points[-1]))
    pier(town, -490)
    for (west, east), name in zip(land.BRIDGES, ("Town Bridge", "Mill Bridge")):
        bridge(town, west, east, name)
