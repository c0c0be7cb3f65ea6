"""Small runs whose water is known in closed form."""
import numpy as np
from pytest import approx

from writers import Run, grid_mesh

EAST, NORTH = 583000.0, 4506000.0  # in UTM zone 18N
TIMES = np.array([600.0, 1200.0, 1800.0])


def beach(origin=(EAST, NORTH), spacing=100.0, columns=6, rows=4):
    """The bed rises 1 m per column from -3 m, so the last columns are dry. See level_at and velocity_at."""
    x, y, triangles = grid_mesh(origin[0] + spacing * np.arange(columns), origin[1] + spacing * np.arange(rows))
    column, row = np.round((x - origin[0]) / spacing), np.round((y - origin[1]) / spacing)
    step = np.arange(len(TIMES))[:, None]
    level = level_at(step, row)
    bed = column - 3
    return Run(x, y, triangles, bed, np.where(level > bed, level, np.nan), TIMES, *velocity_at(step, column))


def level_at(step, row):
    return 0.25 * step + 0.01 * row + 0.1


def velocity_at(step, column):
    return 0.5 + 0.1 * step + 0 * column, -0.2 * column + 0 * step


def history(highwater, *scene, at=(EAST + 150, NORTH + 120)):
    return highwater.json("probe", *scene, "--at", f"{at[0]!r},{at[1]!r}")


def assert_is_beach(highwater, *scene, steps=3, velocity=True):
    """Checks a wet point inside an element, and a dry one, at every step."""
    wet = history(highwater, *scene)
    assert [probe["level"] for probe in wet] == approx([level_at(step, 1.2) for step in range(steps)], abs=1e-5)
    assert wet[0]["ground"] == approx(-1.5, abs=1e-5)
    for step, probe in enumerate(wet):
        assert (probe["u"], probe["v"]) == (approx(velocity_at(step, 1.5), abs=1e-5) if velocity else (None, None))
    assert not any(probe["wet"] for probe in history(highwater, *scene, at=(EAST + 450, NORTH + 120)))


def warnings_of(highwater, *scene):
    """All but the warning that a run states no coordinate system."""
    return [text for text in highwater.json("info", *scene)["warnings"] if "states no coordinate system" not in text]


def edit(path, change):
    path.write_text(change(path.read_text()))


def replace_line(path, number, text):
    lines = path.read_text().split("\n")
    lines[number - 1] = text
    path.write_text("\n".join(lines))


def cut(path, bytes_lost):
    path.write_bytes(path.read_bytes()[:-bytes_lost])
