"""Colours, light, and the things that stand in the water."""
import json

import numpy as np
import pytest
from pytest import approx
from scipy.ndimage import binary_dilation, binary_erosion

import water_scenes as scenes
from drawing import BUILDING, OTHER, SKY, TERRAIN, WATER, Camera, draw
from samples import EAST, NORTH
from water_promises import off_ray
from water_scenes import axis
from writers import write_geotiff

FOOT = 0.3048
DEPTHS = (0.15, 0.5, 1.0, 1.5, 2.0, 2.5, 4.0, 9.0)
TERRACE_M = 40
OVER_TERRACES = Camera((0, -60, 260), (0, 0, 0))
SMOOTH = {0: (208, 244, 232), 0.5: (112, 208, 212), 1: (48, 156, 208), 2: (40, 92, 180), 4: (30, 36, 104)}
CLASSES = {0: (200, 222, 235), 1: (30, 110, 240), 3: (250, 235, 50), 6: (250, 155, 20), 9: (225, 25, 25)}  # from feet
GROUND_M = 2
OVER_TOWN = Camera((0, -50, 150), (0, 0, GROUND_M), size=(400, 300))


def flat_imagery(path, colour):
    return write_geotiff(path, np.full((64, 64, 3), colour, np.uint8).transpose(2, 0, 1), EAST - 320, NORTH + 320, 10)


def ring(west, south, east, north):
    corners = [(west, south), (east, south), (east, north), (west, north)]
    return [[EAST + x, NORTH + y] for x, y in corners + corners[:1]]


@pytest.fixture(scope="module")
def terraces(tmp_path_factory):
    """From west to east, a strip of each of DEPTHS."""
    def ground(x, y):
        return -np.take(DEPTHS, np.floor(x / TERRACE_M).astype(int) + len(DEPTHS) // 2, mode="clip")

    return scenes.write(tmp_path_factory.mktemp("terraces"), axis(300, 20), axis(300, 20), ground, lambda x, y: 0,
                        pixel=2).folder


def terrace_colours(drawn):
    middles = (np.arange(len(DEPTHS)) - (len(DEPTHS) - 1) / 2) * TERRACE_M
    strips = [drawn.within(x - 8, -30, x + 8, 30) for x in middles]
    assert all(strip.sum() > 300 and drawn.water[strip].all() for strip in strips)
    return [drawn.colour[strip] for strip in strips]


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """Flat grey land, with water to the south of y = -40."""
    folder = tmp_path_factory.mktemp("town")
    parts = [({"height": 20}, [ring(-60, -20, -20, 20), ring(-50, -10, -30, 10)]),
             ({"height": 12, "min_height": 9}, [ring(10, -10, 60, 0)])]
    (folder / "buildings.geojson").write_text(json.dumps({
        "type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32618"}},
        "features": [{"type": "Feature", "properties": fields, "geometry": {"type": "Polygon", "coordinates": rings}}
                     for fields, rings in parts]}))
    (folder / "slab.obj").write_text("v -2 3 -1\nv -2 3 1\nv 2 3 1\nv 2 3 -1\nf 1 2 3 4\n")
    flat_imagery(folder / "grey.tif", 150)
    objects = [{"figure": "bus", "x": EAST + 30, "y": NORTH + 30, "heading": 90},
               {"figure": "car", "x": EAST + 30, "y": NORTH + 40},
               {"figure": "person", "x": EAST + 20, "y": NORTH + 40},
               {"file": "slab.obj", "x": EAST + 42, "y": NORTH + 40, "z": 5, "scale": 2}]
    return scenes.write(folder, axis(300, 10), axis(300, 10), lambda x, y: np.interp(y, [-45, -35], [-2, GROUND_M]),
                        lambda x, y: 0, pixel=2, imagery={"files": ["grey.tif"]}, objects=objects,
                        buildings={"files": ["buildings.geojson"]}).folder


@pytest.fixture(scope="module")
def town_at(module_highwater, town):
    return {quality: draw(module_highwater, town, OVER_TOWN, quality=quality, picture=True)
            for quality in ("low", "medium", "high")}


@pytest.mark.parametrize("ramp, quality", [("continuous", "low"), ("nhc", "low"), ("continuous", "high")])
def test_the_depth_layer_has_the_legends_colours(module_highwater, terraces, ramp, quality):
    drawn = draw(module_highwater, terraces, OVER_TERRACES, "--show", "depth", "--ramp", ramp, quality=quality,
                 picture=True)
    for depth, colours in zip(DEPTHS, terrace_colours(drawn)):
        if ramp == "nhc":
            wanted = CLASSES[max(feet for feet in CLASSES if depth > feet * FOOT)]
        else:
            wanted = [np.interp(depth, list(SMOOTH), channel) for channel in zip(*SMOOTH.values())]
        assert np.abs(colours - wanted).max() <= 8, f"{colours.mean(axis=0)} at {depth} m, not {wanted}"


@pytest.mark.parametrize("quality", ["low", "high"])
def test_ground_shows_through_the_shallows_and_not_through_deep_water(module_highwater, terraces, tmp_path, quality):
    dark, bright = (terrace_colours(draw(module_highwater, terraces, OVER_TERRACES, "--clock", 0, "--imagery",
                                         flat_imagery(tmp_path / f"{grey}.tif", grey), quality=quality, picture=True))
                    for grey in (10, 250))
    showing = [np.abs(one - other).max() for one, other in zip(dark, bright)]
    assert showing[0] > 60 and showing[-1] == 0
    assert showing == sorted(showing, reverse=True)


def test_shadows_fall_beside_buildings_from_medium_quality(town_at):
    for quality, drawn in town_at.items():
        land = binary_erosion((drawn.kind == TERRAIN) & drawn.within(-200, -30, 200, 200), iterations=2)
        brightness = drawn.colour.sum(axis=-1)
        shaded = land & (brightness < 0.8 * np.median(brightness[land]))
        assert land.sum() > 30_000
        if quality == "low":
            assert not shaded.any()
        else:
            assert 1000 < shaded.sum() < 0.3 * land.sum()
            assert not (shaded & drawn.within(-5, 62, 200, 200)).any()


def test_edges_are_smoothed_from_medium_quality(module_highwater, town):
    """A roof tints some of the pixels whose centres are still sky only if its edge is smoothed."""
    camera = Camera((-10, -45, 4), (-35, -20, 22))
    for quality in ("low", "medium", "high"):
        drawn, bare = (draw(module_highwater, town, camera, "--clock", 0, *flags, quality=quality, picture=True)
                       for flags in ([], ["--hide", "buildings"]))
        edge = (drawn.kind == SKY) & (np.roll(drawn.kind, -1, axis=0) == BUILDING)
        tinted = np.abs(drawn.colour - bare.colour)[edge].max(axis=-1) > 6
        assert len(tinted) > 100
        assert not tinted.any() if quality == "low" else tinted.mean() > 0.15, quality


@pytest.mark.parametrize("quality", ["low", "high"])
def test_buildings_stand_on_their_outlines_with_open_courtyards(town_at, quality):
    drawn = town_at[quality]
    assert not off_ray(drawn)
    for point, kind in (((-55, 0, GROUND_M + 20), BUILDING), ((-40, 5, GROUND_M), TERRAIN),
                        ((35, -5, GROUND_M + 12), BUILDING), ((0, -52, 0), WATER)):
        assert drawn.kind[drawn.pixel_of(point)] == kind
        assert drawn.points[drawn.pixel_of(point)][2] == approx(point[2], abs=0.02)
    x, y, _ = np.moveaxis(drawn.camera.at_height(drawn.camera.pixels(), GROUND_M + 20), -1, 0)
    from_middle = np.maximum(np.abs(x + 40), np.abs(y))
    wanted, roof = (from_middle > 10) & (from_middle < 20), np.abs(drawn.points[..., 2] - GROUND_M - 20) < 0.02
    assert roof[binary_erosion(wanted)].all() and not roof[~binary_dilation(wanted)].any()


def test_one_sees_under_a_raised_deck(module_highwater, town):
    drawn = draw(module_highwater, town, Camera((45, -34, 4), (45, 0, 6)))
    deck = (drawn.kind == BUILDING) & drawn.within(9, -11, 61, 1)
    heights = drawn.points[deck, 2] - GROUND_M
    assert [heights.min(), heights.max()] == approx([9, 12], abs=0.2)
    assert drawn.kind[drawn.pixel_of((45, -5, GROUND_M + 9))] == BUILDING
    assert drawn.points[drawn.pixel_of((45, -5, GROUND_M + 9))][2] == approx(GROUND_M + 9, abs=0.02)
    assert drawn.kind[drawn.pixel_of((45, 10, GROUND_M))] == TERRAIN


def test_figures_and_models_have_their_place_size_and_heading(module_highwater, town):
    camera = Camera((32, 30, 50), (32, 36, GROUND_M), size=(540, 320), fov=30)
    drawn = draw(module_highwater, town, camera)
    for x, y, size, top in ((30, 30, (12, 2.55), GROUND_M + 3.1), (30, 40, (1.8, 4.5), GROUND_M + 1.45),
                            (20, 40, None, GROUND_M + 1.75), (42, 40, (8, 4), 11)):
        reach = np.divide(size or (1, 1), 2) + 1
        points = drawn.points[(drawn.kind == OTHER) & drawn.within(*((x, y) - reach), *((x, y) + reach))]
        low, high = points.min(axis=0), points.max(axis=0)
        assert (low + high)[:2] / 2 == approx((x, y), abs=0.2)
        assert high[2] == approx(top, abs=0.05)
        assert size is None or (high - low)[:2] == approx(size, abs=0.3)
    assert not (draw(module_highwater, town, camera, "--hide", "objects").kind == OTHER).any()
