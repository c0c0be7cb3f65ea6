"""Runs the solver on two real floods, and sets it beside what was surveyed or modelled.

Usage: simulations.py manhattan|malpasset FOLDER [CELL]
FOLDER holds the shared scenes and corpus. It exits with 1 if Manhattan misses what is required of it.
"""
import csv
import json
import sys
import tempfile
from pathlib import Path

import numpy as np
from osgeo import gdal, osr

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from harness import Highwater  # noqa: E402
from polder import results  # noqa: E402

BATTERY = [[583000, 4506280], [583130, 4506090], [583330, 4506130], [583300, 4506480], [583080, 4506500]]
CREST = 3.2


def simulate(highwater, folder, scene, *flags):
    (folder / "scene.json").write_text(json.dumps(scene))
    summary = highwater.json("simulate", folder / "scene.json", "-o", folder / "out.nc", *flags, timeout=None)
    balance = summary["balance_m3"]
    print(f"{summary['columns']} by {summary['rows']} cells of {summary['cell_m']:g} m: {summary['seconds']:.0f} s, "
          f"{summary['times_real_time']:.0f} times real time, {summary['cell_updates_per_s'] / 1e6:.0f} million cell "
          f"updates a second, balance error {abs(balance['error']) / balance['final']:.0e}")
    return results(folder / "out.nc")


def manhattan(highwater, folder, shared, cell=20):
    data = shared / "scenes/manhattan"
    scene = {"terrain": {"files": [str(data / "terrain.tif")]}, "simulation": {
        "cell": cell, "sea_level": str(data / "battery_gauge.csv"), "start": "2012-10-29T22:00:00Z",
        "duration": 4.5 * 3600, "save_every": 360,
        "scenarios": [{"name": "Battery", "barriers": [{"points": BATTERY + BATTERY[:1], "crest": CREST}]}]}}
    run = simulate(highwater, folder, scene)
    x, y = np.meshgrid(run["x"], run["y"])
    peak = np.fmax.reduce(run["water_level"])
    degrees, metres = osr.SpatialReference(), osr.SpatialReference()
    degrees.SetFromUserInput("OGC:CRS84")
    metres.ImportFromEPSG(32618)
    errors = []
    for mark in (marks := list(csv.DictReader((data / "high_water_marks.csv").open()))):
        east, north, _ = osr.CoordinateTransformation(degrees, metres).TransformPoint(
            float(mark["lon"]), float(mark["lat"]))
        away = np.where(np.isnan(peak), np.inf, np.hypot(x - east, y - north))
        if away.min() <= 30:
            errors.append(peak.flat[away.argmin()] - float(mark["elevation_m_navd88"]))
    rmse = np.sqrt(np.mean(np.square(errors)))
    print(f"It wets {len(errors)} of {len(marks)} marks, with a bias of {np.mean(errors):+.2f} m and an RMSE of "
          f"{rmse:.2f} m")

    sides = [((x - ax) * (by - ay) - (y - ay) * (bx - ax)) / np.hypot(bx - ax, by - ay)
             for (ax, ay), (bx, by) in zip(BATTERY, BATTERY[1:] + BATTERY[:1])]
    beyond = np.max(sides, axis=0)
    walled = simulate(highwater, folder, scene, "--what-if", "Battery")
    inside, outside = (beyond < 0) & (walled["water_depth"][0] == 0), (beyond > 0) & (beyond < cell)
    wet, wet_without = ((each["water_depth"][:, inside] > 0).any(axis=1).argmax() for each in (walled, run))
    over = (np.fmax.reduce(walled["water_level"][:, outside], axis=1) > CREST).argmax()
    print(f"The Battery is wet from step {wet_without}. With a crest at {CREST} m, the sea is over it from step "
          f"{over}, and it is wet from step {wet}")
    return len(errors) >= 34 and rmse < 0.25 and wet_without < over and abs(wet - over) <= 1


def malpasset(highwater, folder, shared, cell=15):
    telemac = shared / "corpus/selafin/malpasset_fr"
    simulate(highwater, folder, {"flood": {"files": [str(telemac)]}, "simulation": {
        "cell": cell, "manning": 1 / 30, "initial_level": "flood", "duration": 4000, "save_every": 4000}})
    depths = {}
    for name, run in [("theirs", telemac), ("ours", folder / "out.nc")]:
        for step in (0, 1):
            highwater.run("export", run, "--field", "depth", "--step", step, "--cell", 15, "-o", folder / "depth.tif")
            grid = gdal.Warp("", str(folder / "depth.tif"), format="MEM", outputBounds=(540, -2340, 17760, 6825),
                             xRes=15, yRes=15, dstNodata=0)
            depths[name, step] = grid.ReadAsArray().astype(float)
        print(f"Volume of {name}, in millions of cubic metres:", *(f"{depths[name, step].sum() * 225e-6:.1f}"
                                                                   for step in (0, 1)))
    ours, theirs = depths["ours", 1], depths["theirs", 1]
    for part, where in [("All of it", np.s_[:]), ("The valley", np.s_[:, :430]), ("The plain", np.s_[:, 430:])]:
        a, b = ours[where], theirs[where]
        either, both = (a > 0.1) | (b > 0.1), (a > 0.1) & (b > 0.1)
        print(f"{part}: wet areas {(a > 0.1).sum() * 225e-6:.2f} and {(b > 0.1).sum() * 225e-6:.2f} km2 overlap by "
              f"{both.sum() / either.sum():.0%}; depth bias {(a - b)[either].mean():+.2f} m, RMSE "
              f"{np.sqrt(np.mean((a - b)[either] ** 2)):.2f} m; "
              f"volumes {a.sum() * 225e-6:.2f} and {b.sum() * 225e-6:.2f}")
    return True


if __name__ == "__main__":
    case = {"manhattan": manhattan, "malpasset": malpasset}[sys.argv[1]]
    with tempfile.TemporaryDirectory() as name:
        sys.exit(not case(Highwater(Path(name)), Path(name), Path(sys.argv[2]).resolve(), *map(float, sys.argv[3:])))
