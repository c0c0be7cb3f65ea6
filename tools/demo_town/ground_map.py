"""Paints the ground, the same way at any scale."""

from collections.abc import Iterable

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from demo_town import land
from demo_town.shapes import noise
from demo_town.town import COBBLES, GRAVEL, Mark, Town
from scene_files.raster import Grid
from scene_files.site import Array, smoothstep

_OVERSAMPLE = 2


class Canvas:
    def __init__(self, grid: Grid, colour: str) -> None:
        self.grid = grid.with_pixel(grid.pixel / _OVERSAMPLE)
        self.image = Image.new("RGB", self.grid.size, colour)

    def draw(self, marks: Iterable[Mark]) -> None:
        pen, grid = ImageDraw.Draw(self.image), self.grid
        for mark in marks:
            xy = [((p.real - grid.west) / grid.pixel, (grid.north - p.imag) / grid.pixel) for p in mark.points]
            width = mark.width / grid.pixel
            if mark.width == 0:
                pen.polygon(xy, mark.colour)
            elif width > 0.4:
                pen.line(xy, mark.colour, max(1, round(width)))
                radius = width / 2 - 0.5
                for x, y in xy if width > 3 else []:
                    pen.ellipse((x - radius, y - radius, x + radius, y + radius), mark.colour)

    def wash(self, colour: str, cover: Array) -> None:
        """Lays a colour over a share of each place; `cover` spans the canvas at any resolution."""
        mask = Image.fromarray((255 * np.clip(cover, 0, 1)).astype(np.uint8))
        self.image.paste(colour, mask=mask.resize(self.image.size, Image.BILINEAR))


def _contact_shade(grid: Grid, town: Town) -> Array:
    """Less of the sky reaches the foot of a wall or a tree."""
    canvas = Canvas(grid.with_pixel(2 * grid.pixel), "black")
    canvas.draw(Mark([tree.at, tree.at + 0.1], "#b0b0b0", 0.65 * tree.scale) for tree in town.trees)
    canvas.draw(Mark(part.rings[0], "white") for part in town.parts if not part.min_height and len(part.rings) == 1)
    return np.asarray(canvas.image.convert("L").filter(ImageFilter.GaussianBlur(1.8 / grid.pixel))) / 255


def paint(grid: Grid, surveyed: Grid, there: land.Land, town: Town, country: Town) -> Array:
    """`there` is the land at the pixels of `surveyed`, which covers the same area as `grid`."""
    points = surveyed.centres()
    patches, mottle = noise(points, 260, 3), noise(points, 37, 3)
    along, inland = land.bay_coordinates(points)
    slope = np.hypot(*np.gradient(there.height, surveyed.pixel))
    levee = smoothstep(17, 13, land.LEVEE.distance(points, 20))

    canvas = Canvas(grid, "#7d9a52")
    canvas.draw(country.marks)
    canvas.wash("#8b9a5c", smoothstep(62, 48, there.from_sea + 14 * mottle) * (1 - there.polder))
    canvas.wash("#759350", smoothstep(34, 26, there.from_river + 6 * mottle))
    moor = smoothstep(235, 275, there.height + 45 * patches)
    canvas.wash("#7a7d58", moor)
    canvas.wash("#6b6058", moor * smoothstep(0, 0.8, patches))
    canvas.wash("#4a6040", moor * smoothstep(-0.35, -0.6, patches + 0.2 * mottle))
    canvas.wash("#a9a863", 0.16 * (mottle + patches + 0.3))
    canvas.wash("#8a8375", smoothstep(0.42, 0.7, slope + 0.1 * mottle))
    canvas.wash("#dccb9f", smoothstep(8, 0, there.from_sea + 3 * mottle))
    canvas.wash("#84875a", smoothstep(345, 375, along) * smoothstep(-45, -25, inland + 14 * mottle)
                * smoothstep(10, 0, there.from_sea))
    canvas.wash("#7f9a58", levee)
    canvas.draw([Mark(list(land.LEVEE.points[::3]), GRAVEL, 2.6), *town.marks])

    shore = smoothstep(2, -1, np.minimum(there.from_sea, there.from_river))
    canvas.wash("#a99a76", shore * smoothstep(1.2, 0.2, there.height + 0.15 * mottle))
    canvas.wash("#5d6650", shore * smoothstep(-0.3, -4, there.height))
    canvas.wash("#6d675c", shore * smoothstep(0.3, 0.7, slope))
    head = land.MOLE.points[-1]
    canvas.draw([Mark(list(land.MOLE.points[::3]), "#aaa598", 8), Mark([head, head + 0.1], "#aaa598", 19),
                 *(Mark([jetty.points[0], jetty.points[-1]], COBBLES, 13) for jetty in land.JETTIES)])
    canvas.wash("#1d2420", 0.5 * _contact_shade(grid, town))
    return np.asarray(canvas.image.reduce(_OVERSAMPLE))
