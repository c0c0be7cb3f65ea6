"""Nothing shows through the water or the ground where levels of detail meet."""
import numpy as np
import pytest

import water_scenes as scenes
from drawing import SKY, Camera, draw
from water_promises import off_ray

HALF_M = 9000
SIZE = (640, 360)
VIEWS = {
    "wading": Camera((3, 7, 3), (60, 100, -8), SIZE),
    "grazing": Camera((-130, 40, 12), (900, 500, 0), SIZE, fov=8),
    "rooftop": Camera((-200, -310, 70), (0, 0, 0), SIZE, fov=60),
    "aircraft": Camera((900, -1500, 900), (0, 0, 0), SIZE, fov=60),
    "very-high": Camera((-2000, -5000, 7000), (0, 0, 0), SIZE),
}


@pytest.fixture(scope="module")
def ocean(tmp_path_factory):
    """Elements grow from 7 m in the middle to 500 m, under a curved level and a current that circles."""
    spaced = HALF_M * np.sinh(np.linspace(-5, 5, 181)) / np.sinh(5)
    x, y = (values.ravel() for values in np.meshgrid(spaced, spaced))
    velocity = scenes.turned(2, 0, np.degrees(np.arctan2(y, x)) + 90)
    return scenes.write(tmp_path_factory.mktemp("ocean"), spaced, spaced,
                        lambda x, y: -30 + 18 * np.sin(x / 130) * np.sin(y / 170), scenes.swell, pixel=20,
                        velocity=velocity).folder


def aimed_inside(camera, height):
    """The pixels whose rays come down to `height` well within the scene."""
    inside = np.abs(camera.at_height(camera.pixels(), height)[..., :2]).max(axis=-1) < 0.95 * HALF_M
    assert inside.mean() > 0.4
    return inside


@pytest.mark.parametrize("view, waves, quality", [
    *((view, waves, "low") for view in VIEWS for waves in ("off", "on")),
    ("wading", "on", "high"), ("rooftop", "on", "high"), ("aircraft", "off", "medium"),
])
def test_open_water_has_no_holes(module_highwater, ocean, view, waves, quality):
    drawn = draw(module_highwater, ocean, VIEWS[view], "--clock", 5, waves=waves, quality=quality)
    holes = np.argwhere(aimed_inside(drawn.camera, -1) & ~drawn.water)
    assert len(holes) == 0, f"rows and columns: {holes[:10].tolist()}"
    assert not off_ray(drawn)


@pytest.mark.parametrize("view", ["grazing", "rooftop", "aircraft"])
def test_hilly_ground_has_no_holes(module_highwater, ocean, view):
    drawn = draw(module_highwater, ocean, VIEWS[view], "--hide", "water")
    assert not drawn.water.any()
    holes = np.argwhere(aimed_inside(drawn.camera, -50) & (drawn.kind == SKY))
    assert len(holes) == 0, f"rows and columns: {holes[:10].tolist()}"
