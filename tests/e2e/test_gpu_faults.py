"""A GPU that is lost, loses its display, or has no memory or dirty memory, played by tests/fault_layer."""
import json
from pathlib import Path

import numpy as np
import pytest

from desktop import Window
from drawing import Camera, read_picture
from harness import CHECKOUT
from polder import TIDE, results, write_polder
from small_room import NAMES, SmallRoom, carries_on

SCREEN = (700, 500)
LAYER = "VK_LAYER_HIGHWATER_faults"
AFRESH = "The GPU stopped answering, so drawing was started afresh."


class Faults:
    def __init__(self, highwater, folder):
        self.folder = folder
        library = Path(highwater.program).parents[1] / "lib/libfault_layer.so"
        (folder / "layer.json").write_text(json.dumps({"file_format_version": "1.1.0", "layer": {
            "name": LAYER, "type": "GLOBAL", "library_path": str(library), "api_version": "1.3.0",
            "implementation_version": "1", "description": "Fails on demand",
            "functions": {"vkGetInstanceProcAddr": "faultInstanceFunction",
                          "vkGetDeviceProcAddr": "faultDeviceFunction"}}}))
        # The validation layer objects to what a program must do on a lost device, such as destroy work in flight.
        self.env = {"VK_LAYER_PATH": str(folder), "VK_INSTANCE_LAYERS": LAYER, "HIGHWATER_FAULTS": str(folder),
                    "HIGHWATER_VALIDATE": "0"}

    def cause(self, name):
        (self.folder / name).touch()


@pytest.fixture
def faults(highwater, tmp_path_factory):
    return Faults(highwater, tmp_path_factory.mktemp("faults"))


@pytest.fixture
def room(cluster, tmp_path):
    return SmallRoom(cluster, tmp_path)


@pytest.mark.parametrize("fault, message", [("lose", "The GPU stopped answering. Try again"),
                                            ("memory", "The GPU has run out of memory.")])
def test_render_says_what_befell_the_gpu_and_keeps_the_old_picture(highwater, faults, room, fault, message):
    picture = room.folder / "picture.png"
    picture.write_text("old")
    faults.cause(fault)
    assert highwater.error("render", *room.view(0), "-o", picture, code=1, env=faults.env).startswith(message)
    assert picture.read_text() == "old"


@pytest.mark.parametrize("scene, flags", [
    (None, ["--quality", "low", *Camera((330, -500, 420), (330, 200, 0)).flags()[:4]]),
    (None, ["--quality", "medium", *Camera((330, -500, 420), (330, 200, 0)).flags()[:4]]),
    ("demo", ["--quality", "low", "--show", "particles,hazard"]),
    ("demo", ["--quality", "high"]),
    ("examples/air", ["--quality", "low"])])
def test_a_picture_does_not_depend_on_what_was_in_the_gpus_memory(highwater, faults, tmp_path, scene, flags):
    # The polder's water meets the sky, whose samples no pass writes.
    scene = CHECKOUT / "data" / scene if scene else write_polder(tmp_path / "scene", flood=True)

    def picture():
        highwater.run("render", scene, *flags, "--size", "256x144", "--clock", 2, "-o", tmp_path / "a.png",
                      env=faults.env)
        return read_picture(tmp_path / "a.png")

    clean = picture()
    faults.cause("dirty")
    assert clean.std() > 10 and np.array_equal(picture(), clean)


def test_the_solver_does_not_either(highwater, faults, tmp_path):
    def depths():
        highwater.run("simulate", write_polder(tmp_path / "scene", {"sea_level": TIDE, "cell": 20, "duration": 600}),
                      "--device", "gpu", "-o", tmp_path / "a.nc", env=faults.env)
        return results(tmp_path / "a.nc")["water_depth"]

    clean = depths()
    faults.cause("dirty")
    assert np.nanmax(clean[-1] - clean[0]) > 0.3 and np.array_equal(depths(), clean, equal_nan=True)


def test_a_window_shows_the_same_view_after_losing_its_gpu_and_its_display(highwater, faults, room, desktop):
    highwater.env.update(faults.env)
    window = Window(desktop, highwater, room.folder, *room.view(1), "--size", "640x400", validate=False)
    try:
        window.attach().settled()
        window.key("period")
        window.until(lambda state: state["time"] == 1800)
        window.settled()
        before = window.frames(5)
        picture = window.pixels()
        for fault, notice in (("lose", AFRESH), ("surface", "The window lost its display")):
            faults.cause(fault)
            window.until(lambda state: any(text.startswith(notice) for text in state["notices"]))
            window.settled()
            after = window.frames(5)
            assert [after[key] for key in ("eye", "heading", "time")] == [before[key]
                                                                          for key in ("eye", "heading", "time")]
            # Notices and waves account for the rest.
            assert (np.abs(window.pixels() - picture).max(axis=-1) < 16).mean() > 0.8 and picture.std() > 10
        window.key("comma")
        window.until(lambda state: state["time"] == 1200)
        window.close()
    finally:
        window.abandon()


def test_walls_come_back_from_a_lost_gpu_on_a_node_and_on_the_master(highwater, faults, room, desktop):
    at_master = Faults(highwater, room.folder)
    master = room.cluster.master(room.layout, *room.view(1), "--size", "320x240", env=at_master.env,
                                 display=desktop.name)
    left, _ = room.node("left", master, env=faults.env), room.node("right", master)
    for process, its_faults in ((left, faults), (master, at_master)):
        carries_on(master, "left")
        its_faults.cause("lose")
        process.says(AFRESH)
    for name in NAMES:
        carries_on(master, name)
    master.stop()
    room.check_captures(1, unlike=0)


def test_a_node_that_runs_out_of_memory_halves_its_budget_and_comes_back(faults, room):
    master = room.master(step=1)
    faults.cause("memory")
    left, _ = room.node("left", master, "--gpu-memory", 200, env=faults.env), room.node("right", master)
    left.says("its tiles now get 100 MB")
    for name in NAMES:
        carries_on(master, name)
    master.stop()
    room.check_captures(1)


def test_a_node_whose_gpu_keeps_failing_tells_the_master_and_ends(faults, room):
    master = room.master()
    left, _ = room.node("left", master, env=faults.env), room.node("right", master)
    carries_on(master, "left")
    faults.cause("lose-always")
    assert "The GPU stopped answering. Try again" in left.wait(code=1)
    master.until(lambda walls: walls["nodes"]["left"]["error"].startswith("The GPU stopped answering"))
    carries_on(master, "right")
