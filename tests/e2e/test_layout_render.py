"""A picture for each screen of a layout."""
import numpy as np
import pytest
from pytest import approx

import water_scenes as scenes
from drawing import VALIDATE, Camera, read_picture
from rooms import corners_of, room, save, screen, screens_of
from samples import EAST, NORTH, beach
from writers import write_geotiff, write_netcdf_run

STREET = ["--eye", "349835,5999990,5.2", "--look", "349860,6000060,7"]
HARBOUR = ["--eye", "350470,5999660,120", "--look", "350150,6000060,0"]
QUAY = ["--eye", "349900,5999800,25", "--look", "350150,6000060,0"]


def render(highwater, folder, layout, *flags):
    highwater.run("render", *flags, "--layout", layout, "-o", folder, env=VALIDATE)
    return {path.stem: read_picture(path) for path in folder.iterdir()}


def differing(a, b):
    return np.abs(a - b).max(axis=-1) > 8


@pytest.fixture
def run(tmp_path):
    (tmp_path / "run").mkdir()
    return write_netcdf_run(tmp_path / "run", beach())


@pytest.mark.parametrize("view, quality", [(STREET, "high"), (HARBOUR, "high"), (QUAY, "low")],
                         ids=["street", "harbour", "quay"])
def test_four_screens_match_one_of_the_same_extent(module_highwater, tmp_path, view, quality):
    def wall(name, **more):
        layout = save(tmp_path, room(screen("s", **more), size=(384, 216), head=(0.55, 1.95, 0.3)))
        return render(module_highwater, tmp_path / name, layout, *view, "--quality", quality, "--waves", "on",
                      "--clock", 3, "--hud", "off")

    whole, parts = wall("one")["s"], wall("four", grid={"columns": 2, "rows": 2})
    tiled = np.vstack([np.hstack([parts[f"s-r{row}c{column}"] for column in (1, 2)]) for row in (1, 2)])
    differs = differing(whole, tiled)
    seams = np.zeros_like(differs)
    seams[106:110] = seams[:, 190:194] = True
    print(f"{differs.mean():.3%} of all pixels differ, and {differs[seams].mean():.3%} along the seams")
    assert whole.std() > 20
    assert differs.mean() < 0.005 and differs[seams].mean() < 0.01


def test_a_screen_centred_before_the_head_is_the_ordinary_view(module_highwater, tmp_path):
    flags = [*HARBOUR, "--quality", "low", "--clock", 0]
    layout = save(tmp_path, room(screen("s", 1, 5, 0, 2, z=3), size=(240, 120), head=(3, 1, 4)))
    module_highwater.run("render", *flags, "--size", "240x120", "--fov", 90, "-o", tmp_path / "plain.png")
    drawn = render(module_highwater, tmp_path / "screens", layout, *flags)["s"]
    assert differing(drawn, read_picture(tmp_path / "plain.png")).mean() < 0.001


def test_straight_lines_meet_across_the_corners_of_a_cave(highwater, tmp_path):
    """The ground is white in a rectangle and black outside. The room is turned and tilted, and the head off centre."""
    x, y = np.meshgrid(np.arange(-299.5, 300), np.arange(299.5, -300, -1))
    white = (x > -25) & (x < 40) & (y > -60) & (y < 30)
    write_geotiff(tmp_path / "map.tif", np.array([white * 255] * 3, np.uint8), EAST - 300, NORTH + 300, 1)
    scene = scenes.write(tmp_path, scenes.axis(300, 20), scenes.axis(300, 20),
                         lambda x, y: np.interp(y, [-280, -260], [-2, 2]), lambda x, y: 0, pixel=2,
                         imagery={"files": ["map.tif"]}).folder
    cave = {**highwater.json("layout", "show", "cave"), "head": [0.4, 1.6, 0.3]}
    camera = Camera((0, 0, 22), (15, 100, 14))
    pictures = render(highwater, tmp_path / "screens", save(tmp_path, cave), scene, *camera.flags()[:4],
                      "--scale", 0.1, "--quality", "low", "--hud", "off")

    ahead = np.subtract(camera.look, camera.eye) / np.linalg.norm(np.subtract(camera.look, camera.eye))
    right = np.cross(ahead, (0, 0, 1)) / np.hypot(*ahead[:2])
    bright, near = {}, {}
    for name, each in screens_of(cave).items():
        origin, lower_right, upper_left = corners_of(each)
        across, down = np.meshgrid(*[(np.arange(192) + 0.5) / 192] * 2)
        points = origin + across[..., None] * (lower_right - origin) + (1 - down[..., None]) * (upper_left - origin)
        rays = (points - cave["head"]) @ np.array([right, np.cross(right, ahead), -ahead])
        x, y = np.moveaxis(rays[..., :2] * 20 / np.maximum(-rays[..., 2:], 1e-9), -1, 0)
        outside_m = np.maximum.reduce([-25 - x, x - 40, -60 - y, y - 30])
        grey, near[name] = pictures[name].mean(axis=-1), outside_m < 40
        bright[name] = grey > np.median(pictures["floor"]) / 2
        clear = near[name] & (np.abs(outside_m) > 1)
        assert np.array_equal(bright[name][clear], outside_m[clear] < 0), name

    for (a, edge_a), (b, edge_b) in [(("left", -1), ("front", 0)), (("front", -1), ("right", 0))]:
        first, second = (np.argmax((bright[name] & near[name])[:, edge]) for name, edge in ((a, edge_a), (b, edge_b)))
        assert 100 < first < 191 and first == approx(second, abs=1)


def test_the_hud_is_on_the_screen_ahead_alone_and_sizes_may_differ(highwater, run, tmp_path):
    layout = save(tmp_path, room(screen("side", 1.6, 3.4, viewport=[0, 0, 360, 360]),
                                 screen("ahead", viewport=[360, 0, 640, 360])))
    on, off = (render(highwater, tmp_path / hud, layout, run, "--hud", hud, "--scale", 0.5, "--clock", 0)
               for hud in ("on", "off"))
    assert {name: each.shape for name, each in on.items()} == {"side": (180, 180, 3), "ahead": (180, 320, 3)}
    assert np.array_equal(on["side"], off["side"]) and differing(on["ahead"], off["ahead"]).mean() > 0.01


def test_a_folder_keeps_its_other_files_and_a_failure_leaves_nothing(highwater, run, tmp_path):
    flags = ["--layout", "three-monitors", "--scale", 0.01, "-o", f"{tmp_path}/out/"]
    highwater.error("render", run, "--step", 99, *flags)
    assert list(tmp_path.iterdir()) == [run]
    (tmp_path / "out/right.png").mkdir(parents=True)
    assert "right.png" in highwater.error("render", run, *flags)
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["right.png"]
    (tmp_path / "out/right.png").rename(tmp_path / "out/mine")
    highwater.run("render", run, *flags)
    assert {path.name for path in (tmp_path / "out").iterdir()} == {"mine", "left.png", "centre.png", "right.png"}


@pytest.mark.parametrize("flags, words", [
    (["--layout", "cave"], "Name a folder with -o"),
    (["--layout", "cave", "-o", "a.png"], "Name a folder"),
    (["--layout", "cave", "-o", "no/such"], "cannot be written"),
    (["--layout", "cave", "-o", "a", "--size", "64x64"], "--size is for a single view"),
    (["--layout", "cave", "-o", "a", "--surface", "a.tif"], "--surface is for a single view"),
    (["--scale", "0.5", "-o", "a.png"], "--scale goes with --layout")])
def test_flags_that_do_not_fit_are_refused(highwater, tmp_path, flags, words):
    assert words in highwater.error("render", *flags, cwd=tmp_path)
    assert list(tmp_path.iterdir()) == []
