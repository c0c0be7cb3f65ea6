"""A strait whose water is known, and the files that ships leave."""
import functools
import operator

import numpy as np
from osgeo import osr

from samples import EAST, NORTH
from writers import Run, grid_mesh, write_netcdf_run, write_scene

KNOT = 1852 / 3600


def lon_lat(x, y):
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    for system, code in zip(systems, (32618, 4326)):
        system.ImportFromEPSG(code)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return osr.CoordinateTransformation(*systems).TransformPoint(EAST + x, NORTH + y)[:2]


def write_strait(folder, current=lambda x, y: 0.3 + 0 * x, **keys):
    """1200 by 600 m, 10 m deep at 00:00 on 1 January 2020 and 12 m at 01:00. A bar across x = 600 is 8 m shallower,
    but for a gap from y = 440 to 520. `current` gives complex numbers."""
    x, y, triangles = grid_mesh(np.arange(0, 1201, 10.0), np.arange(0, 601, 10.0))
    bed = np.where((np.abs(x - 600) <= 40) & (np.abs(y - 480) > 40), -2.0, -10.0)
    flow = current(x, y) + 0j
    write_netcdf_run(folder / "run",
                     Run(EAST + x, NORTH + y, triangles, bed, np.array([[0.0], [2.0]]) + 0 * x, (0, 3600),
                         flow.real, flow.imag))
    return write_scene(folder, flood={"files": ["run"], "crs": "EPSG:32618"}, **keys)


def ais_table(rows, day="2020-01-01"):
    """From (mmsi, seconds, x, y), and optionally the rest of the row."""
    lines = ["{},{}T00:{:02}:{:02},{:.7f},{:.7f},{}".format(mmsi, day, *divmod(seconds, 60), *lon_lat(x, y), *rest, "")
             for mmsi, seconds, x, y, *rest in rows]
    return "\n".join(["MMSI,BaseDateTime,LON,LAT,VesselName,VesselType,Length,Width,Draft", *lines, ""])


def sentence(body, mark="$"):
    return f"{mark}{body}*{functools.reduce(operator.xor, body.encode()):02X}\r\n"


def ais(*fields):
    """From (value, bits) pairs, in as many sentences as it needs."""
    bits = "".join(format(value % 2 ** width, f"0{width}b") for value, width in fields)
    codes = [int(bits[i:i + 6].ljust(6, "0"), 2) for i in range(0, len(bits), 6)]
    payload = "".join(chr(code + (48 if code < 40 else 56)) for code in codes)
    pieces = [payload[i:i + 60] for i in range(0, len(payload), 60)]
    return "".join(sentence(f"AIVDM,{len(pieces)},{number},{'3' * (len(pieces) > 1)},A,{piece},0", "!")
                   for number, piece in enumerate(pieces, 1))


def position_report(mmsi, x, y, knots=5, heading=90, second=60, class_b=False):
    lon, lat = (round(600000 * degrees) for degrees in lon_lat(x, y))
    start = [(18, 6), (0, 2), (mmsi, 30), (0, 8)] if class_b else [(1, 6), (0, 2), (mmsi, 30), (0, 12)]
    return ais(*start, (round(10 * knots), 10), (0, 1), (lon, 28), (lat, 27), (10 * heading, 12), (heading, 9),
               (second, 6),
               (0, 29 if class_b else 25))


def static_report(mmsi, name, to_bow, to_stern, half_beam, draught):
    return ais((5, 6), (0, 2), (mmsi, 30), (0, 74), *((ord(letter), 6) for letter in name.ljust(20, "@")), (70, 8),
               (to_bow, 9),
               (to_stern, 9), (half_beam, 6), (half_beam, 6), (0, 24), (round(10 * draught), 8), (0, 122))
