"""Tiled GeoTIFFs."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from osgeo import gdal

from scene_files.site import Array, Site, reference


@dataclass(frozen=True)
class Grid:
    west: float
    south: float
    east: float
    north: float
    pixel: float

    @property
    def size(self) -> tuple[int, int]:
        return round((self.east - self.west) / self.pixel), round((self.north - self.south) / self.pixel)

    def with_pixel(self, pixel: float) -> "Grid":
        return replace(self, pixel=pixel)

    def centres(self) -> Array:
        """Of the pixels, the northern row first."""
        x = self.west + (np.arange(self.size[0]) + 0.5) * self.pixel
        y = self.north - (np.arange(self.size[1]) + 0.5) * self.pixel
        return np.asarray(x + 1j * y[:, None])


def _write(file: Path, site: Site, grid: Grid, bands: Array, kind: int, driver: str, options: list[str]) -> None:
    memory = gdal.GetDriverByName("MEM").Create("", *grid.size, len(bands), kind)
    corner = site.origin + complex(grid.west, grid.north)
    memory.SetGeoTransform((corner.real, grid.pixel, 0, corner.imag, 0, -grid.pixel))
    memory.SetSpatialRef(reference(site.epsg))
    for number, band in enumerate(bands, 1):
        memory.GetRasterBand(number).WriteArray(band)
    gdal.GetDriverByName(driver).CreateCopy(str(file), memory, options=options)


def write_heights(file: Path, site: Site, grid: Grid, heights: Array, compression: list[str]) -> None:
    _write(file, site, grid, heights[None], gdal.GDT_Float32, "GTiff", ["TILED=YES", *compression])


def write_picture(file: Path, site: Site, grid: Grid, rgb: Array, quality: int) -> None:
    """As JPEG tiles with overviews."""
    options = ["COMPRESS=JPEG", f"QUALITY={quality}", "BLOCKSIZE=256", "RESAMPLING=AVERAGE"]
    _write(file, site, grid, np.moveaxis(rgb, 2, 0), gdal.GDT_Byte, "COG", options)
