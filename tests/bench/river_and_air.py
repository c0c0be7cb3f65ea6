"""Times the opening of a long river, and the drawing of air that is full and that is nearly empty.

Usage: river_and_air.py
It exits with 1 if either misses what is required of it.
"""
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from air_files import write_cf  # noqa: E402
from drawing import Camera  # noqa: E402
from harness import Highwater  # noqa: E402
from meander import Meander, write_table  # noqa: E402
from samples import EAST, NORTH  # noqa: E402
from writers import pixel_centres, write_geotiff  # noqa: E402


def bench(*arguments):
    """With an empty cache."""
    with tempfile.TemporaryDirectory() as home:
        return Highwater(Path(home)).json("bench", *arguments)


def river(folder):
    long = Meander(length=34860, wavelength=2400, swing=1.2, half_width=60, depth=8, spacing=140)
    write_table(folder / "sections.csv", long.sections(100))
    (folder / "levels.csv").write_text("section,time,level,discharge\n" + "".join(
        f"S{number},{3600 * step},{long.brim(along) + np.sin(step / 9):.3f},{400 + 20 * step}\n"
        for number, along in enumerate(long.stations) for step in range(30)))
    x, y = pixel_centres(EAST - 500, NORTH + 1400, 10, 2450, 200)
    along, offset = long.coordinates(x + 1j * y)
    write_geotiff(folder / "dem.tif", long.brim(along) + 2 * np.clip(np.abs(offset) - 1, 0, 5), EAST - 500,
                  NORTH + 1400, 10)
    flags = ["--sections", folder / "sections.csv", "--sections", folder / "levels.csv", "--crs", "EPSG:32618",
             "--terrain", folder / "dem.tif"]
    seconds = min(bench(*flags)["first_frame_s"] for _ in range(3))
    print(f"{len(long.stations)} sections over 35 km, with 30 steps: first frame in {seconds:.2f} s (2 allowed)")
    return seconds < 2


def air(folder):
    """Thin enough that no ray of the full one ends early. The other is in eight puffs, spread through the box."""
    axis, edges = np.arange(5.0, 1600, 10), np.arange(0.0, 401, 20)
    puffs = [(x, y, 100 + 200 * (i % 2))
             for i, (x, y) in enumerate(np.random.default_rng(3).uniform(150, 1450, (8, 2)))]

    def sparse(x, y, z, t):
        return sum(1.0 * (np.hypot(np.hypot(x - a, y - b), z - c) < 67.3) for a, b, c in puffs)
    times = {}
    for name, formula in (("full", lambda x, y, z, t: 1), ("sparse", sparse)):
        flags = [write_cf(folder / f"{name}.nc", axis, axis, edges, formula), "--air-range", "0,1", "--air-scale",
                 "linear",
                 "--air-path", 3000, *Camera((650, -700, 900), (800, 700, 100), size=(640, 360)).flags()]
        times[name] = min((bench(*flags) for _ in range(2)), key=lambda each: each["frame_ms"])
        print(f"{name}: a frame in {times[name]['frame_ms']:.0f} ms, "
              f"of which the air takes {times[name]['passes_ms']['air']:.0f}")
    ratio = times["full"]["frame_ms"] / times["sparse"]["frame_ms"]
    empty = 1 - sparse(*np.meshgrid(axis, axis, edges[1:] - 10), 0).mean()
    print(f"{empty:.1%} empty draws {ratio:.1f} times as fast (3 required)")
    return ratio >= 3


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(0 if all([river(Path(scratch)), air(Path(scratch))]) else 1)
