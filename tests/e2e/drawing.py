"""Renders a view under Vulkan's validation layer, and reads back what was drawn."""
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from osgeo import gdal
from PIL import Image

from samples import EAST, NORTH

gdal.UseExceptions()
SKY, TERRAIN, WATER, BUILDING, OTHER = range(5)
VALIDATE = {"HIGHWATER_VALIDATE": "1"}


@dataclass(frozen=True)
class Camera:
    """A pinhole with no roll. Positions, here and in what is read back, count from `origin`."""
    eye: tuple
    look: tuple
    size: tuple = (320, 180)
    fov: float = 45
    origin: tuple = (EAST, NORTH)

    def flags(self):
        eye, look = (",".join(map(str, np.add(point, (*self.origin, 0)))) for point in (self.eye, self.look))
        return ["--eye", eye, "--look", look, "--size", "{}x{}".format(*self.size), "--fov", self.fov]

    def _axes(self):
        """Rows for one pixel right, one pixel down, and one metre ahead."""
        ahead = np.subtract(self.look, self.eye) / np.linalg.norm(np.subtract(self.look, self.eye))
        right = np.cross(ahead, (0, 0, 1)) / np.hypot(*ahead[:2])
        pixel = 2 * np.tan(np.radians(self.fov) / 2) / self.size[1]
        return np.array([right * pixel, np.cross(ahead, right) * pixel, ahead])

    def pixels(self):
        """Column and row of every pixel, as (rows, columns, 2)."""
        return np.stack(np.meshgrid(*map(np.arange, self.size)), axis=-1)

    def rays(self, pixels):
        axes = self._axes()
        rays = (pixels + 0.5 - np.divide(self.size, 2)) @ axes[:2] + axes[2]
        return rays / np.linalg.norm(rays, axis=-1, keepdims=True)

    def project(self, points):
        seen = np.subtract(points, self.eye) @ np.linalg.inv(self._axes())
        return seen[..., :2] / seen[..., 2:] + np.divide(self.size, 2) - 0.5

    def at_height(self, pixels, z):
        """Where the pixels' rays reach the height z; NaN if they never do."""
        rays = self.rays(pixels)
        with np.errstate(divide="ignore", invalid="ignore"):
            reach = (z - self.eye[2]) / rays[..., 2]
        return self.eye + rays * np.where(np.isfinite(reach) & (reach > 0), reach, np.nan)[..., None]


@dataclass
class Drawn:
    camera: Camera
    stderr: str
    points: np.ndarray = None
    kind: np.ndarray = None
    colour: np.ndarray = None

    @property
    def water(self):
        return self.kind == WATER

    @property
    def distance(self):
        return np.where(self.kind == SKY, np.inf, np.linalg.norm(self.points - self.camera.eye, axis=-1))

    def within(self, west, south, east, north):
        x, y = self.points[..., 0], self.points[..., 1]
        return (self.kind != SKY) & (x > west) & (x < east) & (y > south) & (y < north)

    def pixel_of(self, point):
        """An index into the arrays."""
        column, row = np.round(self.camera.project(point)).astype(int)
        assert 0 <= column < self.camera.size[0] and 0 <= row < self.camera.size[1]
        return row, column


def read_surface(path):
    return np.moveaxis(gdal.Open(str(path)).ReadAsArray(), 0, -1)


def read_picture(path):
    with Image.open(path) as picture:
        return np.asarray(picture.convert("RGB")).astype(int)


def draw(highwater, scene, camera, *flags, quality="low", waves="off", surface=True, picture=False):
    with tempfile.TemporaryDirectory() as folder:
        tif, png = Path(folder) / "surface.tif", Path(folder) / "picture.png"
        outputs = ["--surface", tif] * surface + ["-o", png] * picture
        done = highwater.run("render", scene, *camera.flags(), "--quality", quality, "--waves", waves, "--hud", "off",
                             *flags, *outputs, env=VALIDATE)
        drawn = Drawn(camera, done.stderr)
        if surface:
            bands = read_surface(tif)
            drawn.points, drawn.kind = bands[..., :3] - (*camera.origin, 0), bands[..., 3].astype(int)
        if picture:
            drawn.colour = read_picture(png)
    return drawn
