"""The benchmark's scene and its arithmetic. Nothing here is timed."""
import sys

import netCDF4
import numpy as np
import pytest
from osgeo import ogr

from harness import CHECKOUT

sys.path.insert(0, str(CHECKOUT / "tools"))
from bench import generate, measure, mesh, model, report  # noqa: E402
from bench.sizes import Size  # noqa: E402

SMALL = Size(side_m=5000, nodes=20_000, steps=8, buildings=3000)


@pytest.fixture(scope="module")
def scene(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scene")
    generate.generate(folder, SMALL)
    return folder


def test_the_standard_mesh_fills_its_square_and_is_thirty_times_denser_along_the_shore():
    nodes, triangles = mesh.triangulate(28_000, 908_000)
    a, b, c = nodes[triangles.T]
    areas = (np.conj(b - a) * (c - a)).imag / 2
    inland = model.inland((a + b + c) / 3)
    assert len(nodes) == len(np.unique(triangles)) == 908_000
    assert areas.min() > 0 and areas.sum() == pytest.approx(28_000**2)
    assert areas[inland < -6000].mean() / areas[abs(inland) < 100].mean() == pytest.approx(30, rel=0.05)


def test_the_surge_floods_the_low_town_and_leaves_the_rest_dry(scene):
    with netCDF4.Dataset(scene / "fort.63.nc") as run:
        ground, dry = -run["depth"][:], run["zeta"][:].mask
    town = (ground > 1) & (ground < 2)
    assert town.any() and dry[0, town].all() and not dry[4, town].any()
    assert (ground > 4).any() and dry[:, ground > 4].all()


def test_highwater_reads_the_closed_form_back(scene, highwater):
    point = np.array([300 - 400j])
    at = model.SITE.xy(point[0])
    found = highwater.json("probe", scene, "--at", f"{at['x']},{at['y']}", "--at-crs", "EPSG:32619", "--step", 3)
    water, seconds = model.Water(point), generate.step_times(SMALL)[3]
    assert found["level"] == pytest.approx(water.level(seconds)[0], abs=0.002)
    assert found["ground"] == pytest.approx(water.ground[0], abs=0.02)
    assert complex(found["u"], found["v"]) == pytest.approx(water.velocity(seconds)[0], abs=0.01)


def test_buildings_are_valid_apart_and_the_same_for_both_programs(scene):
    package = ogr.Open(str(scene / "buildings.gpkg"))
    outlines = ogr.Geometry(ogr.wkbMultiPolygon)
    for feature in package.GetLayer():
        outlines.AddGeometry(feature.GetGeometryRef())
    assert outlines.GetGeometryCount() == SMALL.buildings and outlines.IsValid()
    corners = sum(outline.GetGeometryRef(0).GetPointCount() - 1 for outline in outlines)
    assert corners > 4 * SMALL.buildings
    assert f"element vertex {2 * corners}\n".encode() in (scene / "buildings.ply").read_bytes()[:100]


def test_a_folder_of_other_files_is_left_alone(tmp_path):
    (tmp_path / "fort.63.nc").write_text("a real run")
    with pytest.raises(ValueError, match="not the benchmark's"):
        generate.generate(tmp_path, SMALL)
    assert (tmp_path / "fort.63.nc").read_text() == "a real run"


def test_each_round_starts_cold_then_warm_and_the_best_counts(tmp_path):
    slowness = iter([3, 3, 1, 1, 2, 2])

    def run(cache):
        warm, factor = any(cache.iterdir()), next(slowness)
        (cache / "entry").touch()
        return {"first_frame_s": factor * (1 if warm else 4), "frame_ms": factor * 10,
                "time_step_ms": factor * (1 if warm else 50), "peak_mb": 100 if warm else 300}

    assert measure.best_of({"it": run}, 3, tmp_path) == {
        "it": {"cold_s": 4, "warm_s": 1, "frame_ms": 10, "time_step_ms": 50, "peak_mb": 300}}


def test_targets_are_met_or_missed_by_their_ratios():
    theirs = {"cold_s": 12, "warm_s": 12, "frame_ms": 500, "time_step_ms": 1600, "peak_mb": 1000}
    ours = {"cold_s": 6, "warm_s": 3, "frame_ms": 50, "time_step_ms": 400, "peak_mb": 900}
    checks = report.against_paraview(ours, theirs)
    assert [(check.ratio, check.met) for check in checks] == [
        (2, True), (4, False), (10, True), (4, False), (0.9, False)]
    assert report.as_text({"ours": ours}, checks).count("MISSED") == 3
