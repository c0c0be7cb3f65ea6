"""Flow layers, maps and effects as they are drawn, on a scene where every figure has a closed form."""
import numpy as np
import pytest
from pytest import approx

import quay
from drawing import BUILDING, TERRAIN, Camera, draw, read_picture
from rooms import room, save, screen
from samples import EAST, NORTH
from test_layout_render import differing
from writers import write_geotiff

ABOVE = Camera((470, 120, 330), (470, 280, 0), (480, 300))
STREET = Camera((385, 265, 6), (420, 295, 2), (400, 240))
HAZARD = np.array([[0, 0, 0], [216, 240, 192], [248, 236, 112], [248, 176, 64], [236, 100, 48], [192, 28, 72],
                   [88, 20, 104]])


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """With a second run, which is 0.3 m higher."""
    folder = quay.write_quay(tmp_path_factory.mktemp("quay"))
    quay.write_tide(folder / "higher", quay.LEVELS + 0.3)
    return folder


@pytest.fixture
def see(module_highwater, town):
    def drawn(*flags, step=3, camera=ABOVE, scene=town, **options):
        return draw(module_highwater, scene, camera, "--step", step, *([] if "--clock" in flags else ["--clock", 1]),
                    *flags, **{"picture": True, **options})
    return drawn


def stripe(drawn, x):
    """The mean colour of the ground or water along that line, south of the buildings."""
    return drawn.colour[drawn.within(x - 1.5, 200, x + 1.5, 280)].mean(axis=0)


def changes_along(drawn, west, east):
    """Where the colour steps, going east."""
    row = drawn.pixel_of((470, 240, 0))[0]
    steps = np.flatnonzero(np.abs(np.diff(drawn.colour[row], axis=0)).max(axis=-1) > 12)
    x = drawn.points[row, steps, 0]
    x = x[(x > west) & (x < east)]
    return x[np.diff(x, prepend=-99) > 5]


def test_hazard_is_the_worst_of_any_step_and_lies_on_ground_that_is_dry_now(see):
    drawn, plain = see("--show", "hazard", step=0), see(step=0)
    classes = set()
    for x in (420, 460, 510, 530, 543):
        number = quay.hazard(quay.LEVELS - quay.ground(x), quay.SPEEDS).max()
        classes.add(number)
        assert np.abs(HAZARD - stripe(drawn, x)).sum(axis=1).argmin() == number
    assert len(classes) == 5 and (drawn.kind[drawn.within(410, 200, 540, 280)] == TERRAIN).all()
    assert not differing(drawn.colour, plain.colour)[drawn.within(553, 0, 999, 600)].any()


def test_maps_of_the_run_change_colour_at_their_classes_edges(see):
    assert changes_along(see("--show", "max-depth"), 380, 545) == approx([400, 450, 500, 525, 537.5], abs=1.5)
    # Classes are a quarter of an hour wide.
    assert changes_along(see("--show", "arrival", step=0), 430, 545) == approx([437.5, 450, 475, 500, 525], abs=1.5)
    edges = changes_along(see("--show", "duration", step=0), 430, 545)
    assert [quay.wet_hours(quay.ground(x))[1] for x in edges] == approx([3, 2.5, 2, 1.5, 1, 0.5], abs=0.05)


def test_contours_lie_on_the_edges_of_their_bands(see):
    bands = see("--show", "bands", "--contour-interval", 0.4)
    assert changes_along(bands, 370, 495) == approx(np.arange(380, 490, 20), abs=1.5)
    lined = see("--show", "bands,contours", "--contour-interval", 0.4)
    x = lined.points[differing(lined.colour, bands.colour)][:, 0]
    off = np.abs((x + 10) % 20 - 10)
    assert len(x) > 2000 and 0.6 < (off < 2.5).mean() < 0.99, "most is line, and some is labels"


@pytest.mark.parametrize("flags", [["particles"], ["particles", "--particles", "arrows"], ["streamlines"]])
def test_flow_is_drawn_along_the_current_on_water_alone(see, flags):
    drawn = see("--show", *flags)
    marked = differing(drawn.colour, see().colour)
    assert 0.02 < marked[drawn.water].mean() < 0.3 and not marked[~drawn.water].any()
    middle = marked[:, 200:260]
    assert (middle[6:] & middle[:-6]).sum() > 1.5 * (middle[:, 6:] & middle[:, :-6]).sum()
    moved = differing(drawn.colour, see("--show", *flags, "--clock", 1.5).colour).any()
    assert moved == (flags[0] == "particles")


def test_buildings_are_coloured_by_the_water_against_them_now_or_at_its_highest(see):
    def coloured(*flags, step):
        drawn = see("--show", *flags, step=step)
        changed = differing(drawn.colour, see(step=step).colour)
        return [changed[drawn.pixel_of((west + 10, 300, base + 12))] for west, base, _ in quay.BUILDINGS.values()
                if west < 600]
    assert coloured("flooded_buildings", step=0) == [False, False]
    assert coloured("flooded_buildings", step=1) == [True, False]
    assert coloured("flooded_buildings,max_depth", step=0) == [True, True]


def test_the_swipe_shows_each_run_on_its_side_and_the_difference_shows_their_gap(see, town):
    flags = ["--compare", town / "higher", "--show", "depth"]
    swiped = see(*flags, "--show", "swipe", "--swipe", -5).colour
    first = see(*flags).colour
    higher = see("--show", "depth", "--crs", "EPSG:32618", "--terrain", town / "terrain.tif", "--hide", "buildings",
                 scene=town / "higher").colour
    edge = round(240 - 150 * np.tan(np.radians(5)) / np.tan(np.radians(22.5)))
    assert not differing(swiped, first)[:, :edge - 4].any()
    assert not differing(swiped, higher)[170:, edge + 4:].any() and differing(swiped, first)[170:, edge + 4:].any()
    gap = see("--compare", town / "higher", "--show", "difference")
    assert stripe(gap, 450) == approx([224, 127, 56], abs=20)
    # Beyond the first run's shore at 500, the gain falls from 0.3 m to nothing.
    assert changes_along(gap, 380, 512) == approx([505], abs=1.5)


def test_a_layer_with_nothing_to_show_says_why(see):
    stderr = see("--show", "swipe,marks,hazard,depth").stderr
    assert all(words in stderr for words in ("--compare", "--marks", "depth is not drawn, as another layer"))


def test_the_wet_line_is_at_the_highest_level_so_far_from_medium_quality_up(see):
    def stained(step, quality="medium"):
        drawn = see(step=step, camera=STREET, quality=quality)
        clean = see("--hide", "wet_line", step=step, camera=STREET, quality=quality)
        return drawn.points[differing(drawn.colour, clean.colour) & (drawn.kind == BUILDING)]
    heights = stained(4)[:, 2]
    assert len(heights) > 500 and heights.max() == approx(3, abs=0.1) and heights.min() < 0.7
    assert len(stained(1)) == 0 and len(stained(4, "low")) == 0


def test_foam_is_whiter_downstream_of_a_building_and_a_still_frame_shows_the_current(see):
    camera = Camera((405, 285, 75), (405, 300, 0), (400, 400), 60)
    drawn, clear = (see(*flags, step=1, camera=camera, waves="on", quality="medium")
                    for flags in ([], ["--hide", "foam"]))
    gain = (drawn.colour - clear.colour).mean(axis=-1)
    behind, before, open_water = (gain[drawn.water & drawn.within(*box)].mean() for box in (
        (410, 312, 430, 322), (410, 270, 430, 280), (372, 270, 392, 330)))
    assert behind > 10 and behind > 2 * max(before, open_water)
    # The pattern is alike over 2 m along the flow, which runs up the picture, and not across it.
    patch = gain[20:380, 10:150] - gain[20:380, 10:150].mean()
    assert (patch[8:] * patch[:-8]).mean() > (patch[:, 8:] * patch[:, :-8]).mean() + 0.15 * patch.var()


def test_ripples_do_not_pulse(see, tmp_path):
    """With no velocities there are no waves, whose passing would change the contrast too."""
    calm = quay.write_tide(tmp_path, speeds=None)
    contrasts = [see("--clock", clock, scene=calm, camera=Camera((200, 200, 12), (200, 215, 0)), waves="on",
                     surface=False).colour.std(axis=1).mean() for clock in np.linspace(0, 1.3, 5)]
    assert max(contrasts) < 1.15 * min(contrasts)


def test_the_real_sun_casts_its_shadows_and_the_default_light_ignores_the_night(see):
    camera = Camera((710, 280, 150), (710, 300, 6))

    def light(*flags, start):
        drawn = see("--start", start, *flags, step=0, camera=camera, quality="medium")
        return [drawn.colour[drawn.pixel_of((x, y, quay.ground(x)))].mean() for x, y in ((692, 303), (728, 303))]
    west, east = light("--sun", "real", start="2020-06-21T13:00:00Z")  # nine in the morning
    assert west < 0.8 * east
    west, east = light("--sun", "real", start="2020-06-21T21:00:00Z")
    assert east < 0.8 * west
    assert max(light("--sun", "real", start="2020-06-21T05:00:00Z")) < 0.55 * west
    assert max(light(start="2020-06-21T05:00:00Z")) > 0.9 * west
    assert np.divide(*light("--sky", "overcast", start="2020-06-21T05:00:00Z")) == approx(1, abs=0.08)


def test_ground_beside_a_wall_sees_less_sky_at_high_quality(see):
    def shade(quality):
        drawn = see("--sky", "overcast", step=0, camera=Camera((710, 230, 60), (710, 285, 6)), quality=quality)
        ground = drawn.kind == TERRAIN
        return np.divide(*(drawn.colour[ground & drawn.within(702, y, 718, y + 1.5)].mean() for y in (288, 265)))
    assert shade("medium") == approx(1, abs=0.06) and shade("high") < shade("medium") - 0.05


@pytest.mark.parametrize("grain, takes", [(12, True), (0, False)], ids=["photograph", "drawn map"])
def test_roofs_take_their_colour_from_a_photograph_only(see, tmp_path, grain, takes):
    picture = np.array([40, 60, 200])[:, None, None] + np.random.default_rng(1).normal(0, grain, (3, 600, 1000))
    write_geotiff(tmp_path / "map.tif", picture.clip(0, 255).astype(np.uint8), EAST, NORTH + 600, 1)
    drawn = see("--imagery", tmp_path / "map.tif")
    red, _, blue = drawn.colour[drawn.pixel_of((510, 300, 14.2))]
    assert (blue > 2 * red) == takes


def test_a_late_node_matches_one_screen_with_every_effect_and_layer_on(highwater, cluster, town, tmp_path):
    (tmp_path / "marks.csv").write_text(f"x,y,level\n{EAST + 440},{NORTH + 330},2.8\n")
    flags = [town, "--eye", f"{EAST + 370},{NORTH + 215},38", "--look", f"{EAST + 440},{NORTH + 310},0", "--time",
             "2020-01-01T18:20:00Z", "--clock", 3, "--hud", "off", "--quality", "high", "--sun", "real", "--start",
             "2020-01-01T15:00:00Z", "--compare", town / "higher", "--swipe", 12, "--marks", tmp_path / "marks.csv",
             "--gauge", f"{EAST + 400},{NORTH + 270}",
             "--section", f"{EAST + 380},{NORTH + 340},{EAST + 520},{NORTH + 340}",
             "--show", "particles,streamlines,contours,arrival,flooded_buildings,gauges,marks,swipe"]
    one = room(screen("whole"), size=(384, 216), head=(0.3, 1.8, 0.3))
    highwater.run("render", *flags, "--layout", save(tmp_path, one, "one.json"), "-o", tmp_path / "one")
    halves = {"left": (-1.6, 0), "right": (0, 1.6)}
    two = {**one, "nodes": [{"name": name, "windows": [{"size": [192, 216], "screens": [screen(name, *edges)]}]}
                            for name, edges in halves.items()]}
    master = cluster.master(save(tmp_path, two), *flags)
    cluster.node("left", master, "--capture", tmp_path / "two")
    master.phase("locked", "left")
    master.frames(5)
    cluster.node("right", master, "--capture", tmp_path / "two")
    master.phase("locked")
    master.until(lambda _: not master.read()["surveying"])
    master.frames(2)
    master.stop()
    whole, parts = read_picture(tmp_path / "one/whole.png"), np.hstack(
        [read_picture(tmp_path / "two" / f"{name}.png") for name in halves])
    differs = differing(whole, parts)
    print(f"{differs.mean():.3%} of all pixels differ, and {differs[:, 190:194].mean():.3%} along the seam")
    assert whole.std() > 10 and differs.mean() < 0.005 and differs[:, 190:194].mean() < 0.01
