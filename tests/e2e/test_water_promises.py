"""The drawn water keeps its promises, on scenes whose answer is known in closed form."""
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.spatial import Delaunay

import water_promises as promises
import water_scenes as scenes
from drawing import TERRAIN, Camera, draw
from samples import EAST, NORTH
from water_oracle import Water
from water_promises import assert_promises
from water_scenes import axis, turned
from writers import Run

LEVEE_VIEWS = {
    "80m": Camera((20, -60, 50), (0, 0, 0)),
    "900m": Camera((200, -720, 500), (0, 0, 0)),
    "9km": Camera((2000, -7200, 5000), (0, 0, 0), size=(480, 270)),
    "9km-zoomed": Camera((2000, -7200, 5000), (0, 0, 0), fov=6),
    "from-the-land": Camera((-30, 150, 25), (0, 0, 0)),
}


@pytest.fixture(scope="module")
def levee(tmp_path_factory):
    return scenes.levee(tmp_path_factory.mktemp("levee"), behind=np.nan)


@pytest.fixture(scope="module")
def bank(tmp_path_factory):
    """A winding bank of 2 in 1, whose dry nodes stand far above the water."""
    return scenes.write(tmp_path_factory.mktemp("bank"), axis(200, 10), axis(200, 10),
                        lambda x, y: np.clip(2 * (y - 12 * np.sin(x / 25)), -5, 30), lambda x, y: 1.5, pixel=1,
                        turn=-25)


@pytest.fixture(scope="module")
def river(tmp_path_factory):
    """It falls 1 m in 100, through a winding valley."""
    return scenes.write(tmp_path_factory.mktemp("river"), axis(1000, 10), axis(200, 10),
                        lambda x, y: 100 - x / 100 + np.minimum(((y - 50 * np.sin(x / 150)) / 25) ** 2 - 3, 6),
                        lambda x, y: 100 - x / 100, pixel=4, turn=30)


@pytest.fixture(scope="module")
def curved(tmp_path_factory):
    return scenes.write(tmp_path_factory.mktemp("curved"), axis(1600, 8), axis(400, 8), lambda x, y: -8, scenes.swell,
                        pixel=20)


@pytest.fixture(scope="module")
def tide(tmp_path_factory):
    """Over a flat bed, the water rises and its front moves 60 m north; then it falls and draws back 100 m."""
    def level(x, y):
        return np.array([np.where(y <= front, height, np.nan) for front, height in ((0, 1), (60, 2), (-40, 0.5))])

    return scenes.write(tmp_path_factory.mktemp("tide"), axis(200, 20), axis(200, 20), lambda x, y: -1, level, pixel=5,
                        turn=10, times=(0.0, 600.0, 1800.0))


@pytest.fixture(scope="module")
def marsh(tmp_path_factory):
    """Nodes at random, densest in the middle. In each of two steps, half are dry although the bed is low."""
    random = np.random.default_rng(7)
    x, y = turned(900 * random.uniform(0.1, 1, 6000) ** 2, 0, random.uniform(0, 360, 6000))
    level = np.where(random.random((2, len(x))) < 0.5, np.nan, scenes.swell(x, y) + [[0], [0.4]])
    run = Run(x, y, Delaunay(np.column_stack([x, y])).simplices, np.sin(x / 30) - 2, level, (0.0, 600.0))
    return scenes.write_run(tmp_path_factory.mktemp("marsh"), run)


def across_levee(drawn):
    return turned(drawn.points[..., 0], drawn.points[..., 1], -17)[1]


@pytest.mark.parametrize("view, quality", [*((view, "low") for view in LEVEE_VIEWS), ("80m", "high"), ("9km", "high")])
def test_low_land_behind_a_levee_stays_dry(module_highwater, levee, view, quality):
    drawn = draw(module_highwater, levee.folder, LEVEE_VIEWS[view], quality=quality)
    behind = drawn.within(-900, -900, 900, 900) & (across_levee(drawn) > 0)
    assert behind.sum() > 500 and (drawn.kind[behind] == TERRAIN).all()
    assert_promises(drawn, levee.water())


@pytest.mark.parametrize("view", ["80m", "900m", "9km", "from-the-land"])
def test_each_side_of_a_levee_keeps_its_own_level(module_highwater, tmp_path, view):
    scene = scenes.levee(tmp_path, behind=-0.5)
    drawn = draw(module_highwater, scene.folder, LEVEE_VIEWS[view])
    for side, level in ((across_levee(drawn) < 0, 2), (across_levee(drawn) > 0, -0.5)):
        heights = drawn.points[drawn.water & side, 2]
        assert len(heights) > 500 and np.median(heights) == approx(level, abs=0.02)
    assert_promises(drawn, scene.water())


@pytest.mark.parametrize("camera, quality", [
    (Camera((0, -40, 25), (0, 0, 0)), "low"),
    (Camera((0, -40, 25), (0, 0, 0)), "high"),
    (Camera((-60, 5, 3.2), (0, 0, 1)), "low"),
    (Camera((-200, -500, 300), (0, 0, 0)), "low"),
], ids=["near", "near-high", "eye-height", "far"])
def test_water_neither_climbs_a_steep_bank_nor_dips_at_it(module_highwater, bank, camera, quality):
    drawn = draw(module_highwater, bank.folder, camera, quality=quality)
    assert (drawn.kind == TERRAIN).sum() > 1000
    assert np.abs(drawn.points[drawn.water, 2] - 1.5).max() <= 0.02
    assert_promises(drawn, bank.water())


@pytest.mark.parametrize("camera, quality", [
    (Camera((-150, -120, 160), (0, 0, 100)), "low"),
    (Camera((-150, -120, 160), (0, 0, 100)), "high"),
    (Camera((1100, 500, 400), (300, 170, 100)), "low"),
    (Camera((1000, -2000, 2000), (0, 0, 100), fov=25), "low"),
], ids=["near", "near-high", "upstream", "far"])
def test_a_river_slopes_as_its_model_does(module_highwater, river, camera, quality):
    drawn = draw(module_highwater, river.folder, camera, quality=quality)
    x, y, z = drawn.points[drawn.water].T
    assert np.polyfit(turned(x, y, -30)[0], z, 1) == approx([-0.01, 100], rel=0.01)
    assert_promises(drawn, river.water())


@pytest.mark.parametrize("camera, quality", [
    (Camera((0, -100, 60), (0, 0, 0)), "low"),
    (Camera((-1500, 0, 300), (-700, 0, 0)), "low"),
    (Camera((-1500, 0, 300), (-700, 0, 0)), "high"),
    (Camera((0, -300, 1900), (0, 0, 0), fov=6), "low"),
    (Camera((0, -1500, 2800), (0, 0, 0), fov=20), "low"),
    (Camera((0, -4000, 8000), (0, 0, 0), fov=12), "low"),
], ids=["near", "along", "along-high", "just-within-2km", "3km", "9km"])
def test_a_curved_surface_on_a_fine_mesh_keeps_its_shape(module_highwater, curved, camera, quality):
    drawn = draw(module_highwater, curved.folder, camera, quality=quality)
    assert np.ptp(drawn.points[drawn.water, 2]) > 0.9
    assert_promises(drawn, curved.water(), least_water=10_000)


@pytest.mark.parametrize("pixel", [25, None], ids=["terrain", "no-terrain"])
def test_a_very_coarse_mesh_is_exact_from_eye_height(module_highwater, tmp_path, pixel):
    scene = scenes.write(tmp_path, axis(6000, 3000), axis(6000, 3000), lambda x, y: y / 100 - 0.4,
                         lambda x, y: 0.3 + np.abs(x) / 6000, pixel=pixel, turn=40)
    drawn = draw(module_highwater, scene.folder, Camera((0, 0, 2), (30, 60, -3)))
    assert (drawn.kind == TERRAIN).sum() > 200
    assert_promises(drawn, scene.water(), least_water=10_000)


@pytest.mark.parametrize("camera", [Camera((30, -150, 60), (0, 0, 0)), Camera((500, -2200, 1500), (0, 0, 0), fov=25)],
                         ids=["near", "far"])
def test_with_no_terrain_the_water_ends_on_the_models_bed(module_highwater, tmp_path, camera):
    scene = scenes.write(tmp_path, axis(600, 30), axis(600, 30), lambda x, y: y / 40 + 2 * np.sin(x / 45),
                         lambda x, y: 0.7, turn=12)
    drawn = draw(module_highwater, scene.folder, camera)
    assert (drawn.kind == TERRAIN).sum() > 5000
    assert_promises(drawn, scene.water())


@pytest.mark.parametrize("seconds, level, front", [
    (0, 1, 15), (120, 1.2, 18.75), (300, 1.5, 70), (600, 2, 75), (900, 1.625, 73.3), (1560, 0.8, -21.25),
], ids=["step", "before-wetting", "wetting", "next-step", "drying", "dried"])
def test_level_and_wetness_are_linear_between_steps(module_highwater, tide, seconds, level, front):
    drawn = draw(module_highwater, tide.folder, Camera((0, -90, 220), (0, 0, 0)), "--time", seconds)
    x, y, z = drawn.points[drawn.water].T
    north = turned(x, y, -10)[1]
    assert z[north < -40] == approx(level, abs=0.02)
    assert north.max() == approx(front, abs=1.5)
    assert_promises(drawn, tide.water(seconds))


@pytest.mark.parametrize("camera, seconds", [
    (Camera((0, -120, 70), (0, 0, 0)), 0),
    (Camera((0, -120, 70), (0, 0, 0)), 240),
    (Camera((20, 10, 4), (100, 100, 0)), 240),
    (Camera((300, -1100, 900), (0, 0, 0)), 240),
    (Camera((900, -3000, 3000), (0, 0, 0), fov=25), 600),
], ids=["near", "near-between-steps", "eye-height", "1km", "4km"])
def test_dry_nodes_scattered_over_an_irregular_mesh(module_highwater, marsh, camera, seconds):
    drawn = draw(module_highwater, marsh.folder, camera, "--time", seconds)
    assert (drawn.kind == TERRAIN).sum() > 300
    assert_promises(drawn, marsh.water(seconds), least_water=5000)


def test_probe_agrees_with_the_picture_and_the_oracle(module_highwater, river):
    drawn = draw(module_highwater, river.folder, Camera((-150, -120, 160), (0, 0, 100)))
    model = river.water().at(drawn.points)
    deep = drawn.water & (model.low > model.ground + 0.5) & (model.wetness > 0.999)
    for pixels, wet in ((deep, True), ((drawn.kind == TERRAIN) & (model.wetness == 0), False)):
        for row, column in np.argwhere(pixels & (drawn.distance < 400))[[0, 1500, -1]]:
            x, y, z = drawn.points[row, column]
            probe = module_highwater.json("probe", river.folder, "--at", f"{x + EAST},{y + NORTH}", "--step", 0)
            assert probe["wet"] == wet
            assert probe["ground"] == approx(model.ground[row, column], abs=1e-3)
            if wet:
                assert probe["level"] == approx(z, abs=0.02)
                assert probe["level"] == approx(model.low[row, column], abs=1e-4)


def test_each_check_catches_a_picture_of_other_water(module_highwater, levee):
    drawn = draw(module_highwater, levee.folder, LEVEE_VIEWS["80m"])
    run = levee.run
    across = turned(run.x, run.y, -17)[1]

    def other(level):
        return Water(replace(run, level=level), terrain=levee.terrain)

    assert promises.wrong_level(drawn, other(run.level + 0.03))
    assert promises.wrong_level(drawn, other(run.level - 0.03))
    assert promises.false_water(drawn, other(run.level - 0.6))
    assert promises.missing_water(drawn, other(run.level + 0.6))
    assert promises.missing_water(drawn, other(np.where(across > 10, -1, run.level)))
    assert promises.water_in_dry_elements(drawn, other(np.where(across > -50, np.nan, run.level)))
    assert promises.off_ray(replace(drawn, camera=replace(drawn.camera, fov=45.1)))
