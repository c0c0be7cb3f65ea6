"""The ground as it is drawn, and what is said of a view that cannot show it."""
import numpy as np
import pytest
from pytest import approx

import water_scenes as scenes
from drawing import TERRAIN, Camera, draw
from samples import EAST, NORTH, warnings_of
from water_scenes import axis
from writers import pixel_centres, write_geotiff


@pytest.fixture
def beach(tmp_path):
    """It rises 1 in 20 to the north through zero at y = 0, under a sea at -1 m."""
    return scenes.write(tmp_path, axis(200, 10), axis(200, 10), lambda x, y: y / 20, lambda x, y: -1, pixel=2).folder


def test_a_survey_of_the_seas_surface_does_not_hide_the_low_tide(highwater, beach):
    _, y = pixel_centres(-200, 200, 2, 200, 200)
    write_geotiff(beach / "terrain.tif", np.maximum(y / 20, 0.4), EAST - 200, NORTH + 200, 2)
    warning, = warnings_of(highwater, beach)
    assert "terrain.tif" in warning and "flat at 0.40 m" in warning
    assert highwater.json("probe", beach, "--at", f"{EAST},{NORTH - 100}", "--step", 0)["depth"] == approx(4)

    drawn = draw(highwater, beach, Camera((0, -100, 200), (0, -20, 0)))
    at_sea, on_land = drawn.within(-100, -150, 100, -23), drawn.within(-100, -17, 100, 100)
    assert at_sea.sum() > 1000 and drawn.water[at_sea].all()
    assert on_land.sum() > 1000 and not drawn.water[on_land].any()


def test_the_edges_of_tiles_do_not_show_on_a_plain(highwater, tmp_path):
    plain = scenes.write(tmp_path, axis(3000, 500), axis(3000, 500), lambda x, y: 5, lambda x, y: np.nan, pixel=5)
    drawn = draw(highwater, plain.folder, Camera((0, -2500, 300), (0, 0, 0), size=(640, 360)))
    assert (drawn.kind == TERRAIN).mean() > 0.4
    assert drawn.points[drawn.within(-2990, -2990, 2990, 2990), 2] == approx(5, abs=0.01)


@pytest.mark.parametrize("eye, words", [((0, -100, -2), "under the water, which is at -1.00 m"),
                                        ((0, 100, 3), "under the ground, which is at 5.00 m"),
                                        ((-74 - EAST, 40 - NORTH, 300), "--eye is far from the scene")])
def test_an_eye_that_can_see_nothing_of_use_gets_a_warning(highwater, beach, eye, words):
    assert words in draw(highwater, beach, Camera(eye, (0, 0, 0), size=(64, 36))).stderr
