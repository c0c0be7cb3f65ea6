"""--place, --tour and --tour-file in pictures, and captions and fades on a room's screens."""
import json

import jsonschema
import numpy as np
import pytest

from drawing import VALIDATE, read_picture
from harness import CHECKOUT

SMALL = ["--size", "320x180"]
WALL = ["--layout", "tiled-wall", "--scale", 0.125]
STOPS = [{"eye": [349805, 5999845, 56], "look": [349892, 6000110, 12], "dwell": 1},
         {"eye": [350400, 5999700, 90], "look": [350440, 5999980, 0]}]


def pictures(highwater, folder, *flags):
    """Of the demo, by name."""
    folder.mkdir(exist_ok=True)
    highwater.run("render", *flags, "-o", folder if "--layout" in flags else folder / "view.png", env=VALIDATE)
    return {path.stem: read_picture(path) for path in folder.glob("*.png")}


def tour_file(folder, stops, **keys):
    path = folder / "tour.json"
    path.write_text(json.dumps({"stops": stops, **keys}))
    return ["--tour-file", path]


@pytest.mark.parametrize("planned_for, drawn_on", [([], SMALL), (WALL[:2], WALL)], ids=["window", "wall"])
def test_a_place_is_drawn_from_where_plan_says(module_highwater, tmp_path, planned_for, drawn_on):
    view = module_highwater.json("plan", *planned_for)["views"][1]
    pose = [word for key in ("eye", "look") for word in (f"--{key}", ",".join(map(str, view[key])))]
    by_hand = pictures(module_highwater, tmp_path / "hand", *drawn_on, *pose)
    by_name = pictures(module_highwater, tmp_path / "name", *drawn_on, "--place", view["place"].upper())
    assert by_hand and all(np.abs(by_name[name] - by_hand[name]).mean() < 0.5 for name in by_hand)


def test_a_tour_opens_at_its_first_place_and_step_holds_its_flood(module_highwater, tmp_path):
    flags = [*SMALL, "--step", 3, "--hud", "off", "--clock", 0]
    place = pictures(module_highwater, tmp_path, *flags, "--place", "Market Square")["view"]
    assert np.array_equal(pictures(module_highwater, tmp_path, *flags, "--tour", "--tour-time", 5)["view"], place)


def test_on_a_wall_the_caption_is_on_the_screen_below_the_middle_one(module_highwater, tmp_path):
    bare = pictures(module_highwater, tmp_path, *WALL, *tour_file(tmp_path, STOPS[:1]))
    captioned = pictures(module_highwater, tmp_path, *WALL, *tour_file(tmp_path, [STOPS[0] | {"caption": "Quay"}]))
    changed, = [name for name in bare if not np.array_equal(bare[name], captioned[name])]
    assert changed in ("wall-r3c2", "wall-r3c3")


@pytest.mark.parametrize("drawn_on", [SMALL, WALL], ids=["window", "wall"])
def test_a_fade_darkens_every_screen_alike_with_the_hud_off(module_highwater, tmp_path, drawn_on):
    flags = [*drawn_on, "--hud", "off", "--clock", 0, *tour_file(tmp_path, STOPS, fades=True)]
    bright = pictures(module_highwater, tmp_path, *flags)
    dim = pictures(module_highwater, tmp_path, *flags, "--tour-time", 1.3)
    share = sum(map(np.sum, dim.values())) / sum(map(np.sum, bright.values()))
    assert 0.05 < share < 0.95
    assert all(np.abs(dim[name] - share * bright[name]).max() < 2 for name in bright)


def test_bench_flies_a_tour(module_highwater, tmp_path):
    figures = module_highwater.json("bench", "--size", "64x36", *tour_file(tmp_path, STOPS, fades=True))
    assert figures["tour"]["p99_ms"] >= figures["tour"]["median_ms"] > 0 and figures["tour"]["seconds"] > 7


@pytest.mark.parametrize("path", ["config/tours/demo.json", "tests/released/tour-v1.json"])
def test_the_schema_accepts_the_sample_tours_and_not_a_slip(path):
    schema = json.loads((CHECKOUT / "config/tour.schema.json").read_text())
    text = (CHECKOUT / path).read_text()
    tour = json.loads(text[text.index("{"):])
    jsonschema.validate(tour, schema)
    tour["stops"].append({"dwel": 3})
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(tour, schema)


def test_the_demos_tour_plays_with_no_warning(module_highwater, tmp_path):
    done = module_highwater.run("render", *SMALL, "--tour-file", CHECKOUT / "config/tours/demo.json",
                                "-o", tmp_path / "a.png")
    assert done.stderr == ""


@pytest.mark.parametrize("flags, words", [
    (["--place", "Town Brige"], ["--place", 'Did you mean "Town Bridge"?']),
    (["--place", "Airport"], ["--place", '"Market Square", "Town Bridge" and']),
    (["--place", "Town Bridge", "--eye", "1,2,3"], ["--place", "--eye", "Keep one"]),
    (["--tour", "--place", "Town Bridge"], ["--tour", "--place", "Keep one"]),
    (["--tour-file", "none.json"], ["--tour-file", "none.json", "no such file"]),
    (["--tour", CHECKOUT / "config/tours/demo.json"], ["--tour-file"]),
    (["--tour-time", 3], ["--tour-time", "--tour"]),
    (["--tour", "--tour-time", 9999], ["--tour-time", "over"]),
])
def test_a_wrong_flag_is_named_and_nothing_is_written(module_highwater, tmp_path, flags, words):
    message = module_highwater.error("render", *flags, "-o", "a.png", cwd=tmp_path)
    assert all(word in message for word in words), message
    assert not any(tmp_path.iterdir())
