"""Where on Earth a generated scene lies."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, osr

gdal.UseExceptions()

Array = NDArray[Any]


def reference(epsg: int) -> Any:
    system = osr.SpatialReference()
    system.ImportFromEPSG(epsg)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


@dataclass(frozen=True)
class Site:
    epsg: int
    origin: complex

    def lon_lat(self, points: Array) -> tuple[Array, Array]:
        transform = osr.CoordinateTransformation(reference(self.epsg), reference(4326))
        pairs = (points + self.origin).view(np.float64).reshape(-1, 2)
        blocks = np.array_split(pairs, len(pairs) // 100_000 + 1)
        degrees = np.concatenate([np.array(transform.TransformPoints(block)) for block in blocks])
        return degrees[:, 0], degrees[:, 1]

    def xy(self, point: complex) -> dict[str, float]:
        """As a scene file wants it."""
        return {"x": round((point + self.origin).real, 2), "y": round((point + self.origin).imag, 2)}

    def xyz(self, point: complex, z: float) -> list[float]:
        return [*self.xy(point).values(), z]


def smoothstep(start: float, end: float, value: Array) -> Array:
    t = np.clip((value - start) / (end - start), 0, 1)
    return np.asarray(t * t * (3 - 2 * t))
