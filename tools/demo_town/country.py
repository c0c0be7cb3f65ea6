"""Fields, hedges, woods and farms."""

import random
from collections.abc import Iterator

import numpy as np
from scipy import spatial

from demo_town import land
from demo_town.shapes import Plot, box, noise, pairs, spaced
from demo_town.streets import COUNTRY_ROADS
from demo_town.town import GRAVEL, HEDGE, Town
from scene_files.site import Array

PASTURE = ("#7b9459", "#849a5f", "#718b53", "#8f9e66", "#788e5b", "#6a8551")
CROPS = (("#b9ac79", "#ab9e6d"), ("#a9a268", "#9b955e"), ("#94805c", "#86724f"), ("#9aab5e", "#8a9d52"))
WOOD = "#3a532f"
CROWNS = ("#48653a", "#547040", "#405d35", "#637642")
STANDS = ("pine", "far oak", "far oak", "far lime", "far maple")  # neighbours in this list grow together
MODELLED_M = 1150  # trees further than this from the town are only painted
DETAILED_M = 3000
_MIDDLE = -50 + 150j


def _divide(plot: Plot, dice: random.Random) -> Iterator[Plot]:
    if plot.depth > plot.width:
        plot = plot.turned(1)
    if plot.width < dice.uniform(110, 230) + abs(plot.centre) / 40:
        yield plot
        return
    cut = dice.uniform(0.38, 0.62)
    yield from _divide(plot.share(0, cut), dice)
    yield from _divide(plot.share(cut, 1), dice)


def _fields(dice: random.Random) -> list[Plot]:
    steps = np.arange(-32, 33) * 420.0
    corners = (steps + 1j * steps[:, None]) * (0.96 + 0.28j)
    corners += 120 * (noise(corners, 500) + 1j * noise(corners, 530))
    farms = [Plot(tuple(complex(corners[j + t, i + s]) for s, t in ((0, 0), (1, 0), (1, 1), (0, 1))))
             for j in range(64) for i in range(64)]
    return [field for farm in farms if farm.centre.imag > -3500 and abs(farm.centre) < 12000
            for field in _divide(farm, dice)]


def _is_open(points: Array, town: Town) -> Array:
    """Whether a tree or a farm may stand there."""
    there = land.survey(points)
    built = [plot.at(s / 6, t / 6) for plot in town.plots for s in range(7) for t in range(7)]
    free = spatial.cKDTree(pairs(np.array(built))).query(pairs(points))[0] > 15
    free &= (there.from_sea > 50) & (there.from_river > 14) & (there.polder < 0.1)
    for line in (*COUNTRY_ROADS, land.LEVEE):
        free &= line.distance(points, 20) > 10
    return np.asarray(free)


def _farm(town: Town, at: complex, along: complex) -> None:
    town.fill(box(at, along, 40, 32), GRAVEL)
    town.build(box(at + 10j * along, along, 15, 8), 5.8, floors=2, colour="#f1ebdc", facade="house",
               roof_colour="#565b63", roof_shape="gabled", roof_height=3.2)
    town.build(box(at + (14 - 3j) * along, along, 10, 22), 4.5, colour="#8f5a44", facade="shed",
               roof_colour="#9f4e37", roof_shape="gabled", roof_height=3.8)


def _polder(country: Town) -> None:
    """Long meadows between ditches."""
    for along in range(362, 780, 38):
        meadow = Plot((land.bay(along, 28), land.bay(along + 38, 28), land.bay(along + 38, 215), land.bay(along, 215)))
        country.fill(meadow, country.dice.choice(PASTURE))
        country.edge(meadow, "#566f48", 1.6)


def cultivate(town: Town) -> Town:
    """Adds farms and trees to the town, and returns the fields, which are painted beneath it."""
    country = Town()
    dice = country.dice
    fields = _fields(dice)
    centres = np.array([field.centre for field in fields])
    wooded = noise(centres, 380, 2) > 0.5
    woodland, hedgerow = [], []
    for field, wood, is_open in zip(fields, wooded, _is_open(centres, town)):
        near = abs(field.centre - _MIDDLE) < DETAILED_M
        if wood and is_open:
            country.fill(field, WOOD if near else CROWNS[2])
            if near:
                woodland += [at + complex(dice.uniform(-5, 5), dice.uniform(-5, 5))
                             for row in field.lots(14) for at in spaced(row.at(0.5, 0), row.at(0.5, 1), 14)]
        elif is_open and dice.random() < 0.38:
            crop, furrow = dice.choice(CROPS)
            country.fill(field, crop)
            for row in field.inset(6).lots(11) if near else []:
                country.line([row.at(0.5, 0), row.at(0.5, 1)], furrow, 2)
        else:
            country.fill(field, dice.choice(PASTURE))
            if is_open and 650 < abs(field.centre - _MIDDLE) < 2200 and dice.random() < 0.12:
                _farm(town, field.centre, field.along)
        if near:
            hedgerow += [at for a, b in field.sides()[:2] for at in spaced(a, b, 11) if dice.random() < 0.22]
    for field in fields:
        country.edge(field, HEDGE, 3.5)
    _polder(country)

    for spots in (np.array(woodland), np.array(hedgerow)):
        spots = spots[_is_open(spots, town)]
        for at, stand in zip(spots, noise(spots, 70)):
            country.line([at, at + 0.1], dice.choice(CROWNS), dice.uniform(8, 13))
            if abs(at - _MIDDLE) < MODELLED_M * dice.uniform(0.75, 1):
                kind = STANDS[int(np.clip(2.5 + 3 * stand + dice.uniform(-0.7, 0.7), 0, len(STANDS) - 1))]
                town.plant(at, 17 if kind == "pine" else 13, [kind])
    return country
