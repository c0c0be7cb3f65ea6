"""The drawn water keeps its promises on Manhattan, and on a small scene from the benchmark's generator."""
import sys

import numpy as np
import pytest

from drawing import BUILDING, TERRAIN, Camera, draw
from harness import CHECKOUT
from water_oracle import Raster, Water, read_lonlat_run
from water_promises import assert_promises

sys.path.insert(0, str(CHECKOUT / "tools"))
from bench import generate, model  # noqa: E402
from bench.sizes import Size  # noqa: E402

PEAK = 27
MANHATTAN_VIEWS = {
    "harbour": ((582700, 4505300, 420), (583600, 4506900, 0)),
    "seaport": ((584450, 4506380, 70), (584225, 4506615, 3)),
    "standing": ((583070, 4506490, 4.3), (583180, 4506900, 15)),
    "far": ((578000, 4497000, 5000), (584900, 4507000, 0)),
}
SMALL = Size(side_m=4000, nodes=20_000, steps=8, buildings=500)
SITE = (model.SITE.origin.real, model.SITE.origin.imag)


@pytest.fixture(scope="module")
def sandy(manhattan):
    return read_lonlat_run(manhattan / "fort.63.nc", 32618, (0, 0)), Raster(manhattan / "terrain.tif", (0, 0))


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("generated")
    generate.generate(folder, SMALL)
    return folder


@pytest.mark.parametrize("view, quality", [*((view, "low") for view in MANHATTAN_VIEWS), ("seaport", "high")])
def test_manhattan_at_the_peak(module_highwater, manhattan, sandy, view, quality):
    run, terrain = sandy
    camera = Camera(*MANHATTAN_VIEWS[view], size=(480, 270), origin=(0, 0))
    drawn = draw(module_highwater, manhattan, camera, "--step", PEAK, quality=quality)
    assert (drawn.kind == BUILDING).sum() > 500
    assert_promises(drawn, Water(run, run.times[PEAK], terrain), least_water=5000)


def test_manhattans_bare_streets_while_the_water_rises(module_highwater, manhattan, sandy):
    run, terrain = sandy
    seconds = 0.6 * run.times[PEAK - 4] + 0.4 * run.times[PEAK - 3]
    camera = Camera((583900, 4505700, 900), (583700, 4506500, 0), size=(480, 270), origin=(0, 0))
    drawn = draw(module_highwater, manhattan, camera, "--time", seconds, "--hide", "buildings")
    assert (drawn.kind == TERRAIN).sum() > 20_000
    assert_promises(drawn, Water(run, seconds, terrain), least_water=20_000)


@pytest.mark.parametrize("eye, look, step", [
    ((0, -1500, 600), (0, 800, 0), 4),
    ((200, 300, 40), (0, 900, 0), 4),
    ((-3000, -6000, 4000), (0, 0, 0), 3),
], ids=["overview", "low", "far"])
def test_the_benchmarks_scene_follows_its_formula(module_highwater, generated, eye, look, step):
    run, seconds = read_lonlat_run(generated / "fort.63.nc", model.SITE.epsg, SITE), generate.step_times(SMALL)[step]
    drawn = draw(module_highwater, generated, Camera(eye, look, origin=SITE), "--step", step)
    x, y, z = drawn.points[drawn.water].T
    error = np.abs(z - model.Water(x + 1j * y).surface(seconds))
    between_nodes_m = 0.02  # the mesh's own departure from the formula
    assert (error <= np.where(drawn.distance[drawn.water] <= 2000, 0.02, 0.25) + between_nodes_m).all()
    assert_promises(drawn, Water(run, seconds, Raster(generated / "terrain.tif", SITE)))
