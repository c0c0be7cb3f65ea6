"""Four vessels in the demo's bay during its storm, as an AIS table."""

from pathlib import Path

import numpy as np

from demo_town.scene import SITE
from examples.scenes import demo_layers, write_scene

# Name, AIS type, length, beam and draught; then the middle and the half axes of its round, and its minutes for one.
VESSELS = (("ISLAND FERRY", 60, 46, 11, 2.4, 80 - 400j, 130 - 130j, 50),
           ("HARBOUR TUG", 52, 24, 8, 3.2, 110 - 190j, 70 - 70j, -34),
           ("EXAMPLE TRADER", 70, 118, 19, 6.5, 60 - 850j, 520 - 210j, 110),
           ("PILOT ONE", 50, 14, 4, 1.2, -150 - 130j, 70 - 50j, 22))


def write(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    rows = ["MMSI,BaseDateTime,LAT,LON,SOG,COG,VesselName,VesselType,Length,Width,Draft"]
    minutes = np.arange(0, 361, 2)
    for number, (name, kind, length, beam, draught, middle, axes, period) in enumerate(VESSELS, 1):
        turn = 2 * np.pi * minutes / period
        lon, lat = SITE.lon_lat(middle + axes.real * np.cos(turn) + 1j * axes.imag * np.sin(turn))
        way = (1j * axes.imag * np.cos(turn) - axes.real * np.sin(turn)) * 2 * np.pi / (60 * period)
        for i, minute in enumerate(minutes + 11 * 60 + 30):
            # No country's MMSI begins with four zeros.
            rows.append(f"{number:09},2030-10-12T{minute // 60}:{minute % 60:02}:00,{lat[i]:.6f},{lon[i]:.6f},"
                        f"{abs(way[i]) * 1.944:.1f},{(88 - np.angle(way[i], deg=True)) % 360:.0f},{name},"
                        f"{kind},{length},{beam},{draught}")
    (folder / "ais.csv").write_text("\n".join([*rows, ""]))
    write_scene(folder, "Invented ships at Wrenmouth", {
        **demo_layers("flood", "terrain", "imagery", "buildings", "objects"),
        "vessels": [{"files": ["ais.csv"]}],
        "view": {"eye": SITE.xyz(330 - 470j, 70), "look": SITE.xyz(40 - 220j, 0), "step": 6}})
