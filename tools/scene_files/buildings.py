"""Buildings in a GeoPackage, under the attribute names that Highwater finds unaided."""

import struct
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from osgeo import gdal, ogr

from scene_files.site import Site, reference


@dataclass
class Part:
    """A prism with a roof. Heights are above `ground`, and parts that share an id are one building."""

    rings: Sequence[Sequence[complex]]
    id: int
    ground: float
    height: float
    min_height: float | None = None
    floors: int | None = None
    name: str | None = None
    address: str | None = None
    colour: str | None = None
    facade: str | None = None
    roof_colour: str | None = None
    roof_shape: str | None = None
    roof_height: float | None = None


def _polygon(rings: Sequence[Sequence[complex]], origin: complex) -> bytes:
    """In well-known binary."""
    data = struct.pack("<BII", 1, ogr.wkbPolygon, len(rings))
    for ring in rings:
        numbers = [round(n, 2) for p in (*ring, ring[0]) for n in (p.real + origin.real, p.imag + origin.imag)]
        data += struct.pack(f"<I{len(numbers)}d", len(ring) + 1, *numbers)
    return data


def write_buildings(file: Path, site: Site, parts: Iterable[Part], fields: Sequence[str], indexed: bool) -> None:
    kinds = dict.fromkeys(("ground", "height", "min_height", "roof_height"), ogr.OFTReal)
    kinds |= dict.fromkeys(("id", "floors"), ogr.OFTInteger)
    gdal.SetConfigOption("OGR_CURRENT_DATE", "2000-01-01T00:00:00.000Z")  # so that every run gives the same bytes
    file.unlink(missing_ok=True)
    package = ogr.GetDriverByName("GPKG").CreateDataSource(str(file))
    layer = package.CreateLayer("buildings", reference(site.epsg), ogr.wkbPolygon, [f"SPATIAL_INDEX={indexed}"])
    for name in fields:
        layer.CreateField(ogr.FieldDefn(name, kinds.get(name, ogr.OFTString)))
    definition = layer.GetLayerDefn()
    layer.StartTransaction()
    for part in parts:
        feature = ogr.Feature(definition)
        feature.SetGeometryDirectly(ogr.CreateGeometryFromWkb(_polygon(part.rings, site.origin)))
        for index, name in enumerate(fields):
            value = getattr(part, name)
            if value is not None:
                feature.SetField(index, round(float(value), 2) if isinstance(value, float) else value)
        layer.CreateFeature(feature)
    layer.CommitTransaction()
