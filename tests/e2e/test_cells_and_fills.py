"""What is drawn of results on cells, and of a terrain that is filled to a level."""
import numpy as np
import pytest
from pytest import approx

import model_files as files
from drawing import Camera, draw, read_picture
from model_files import Beach, netcdf
from samples import EAST, NORTH, warnings_of
from writers import write_geotiff, write_scene

VIEWS = {"near": Camera((640, 380, 25), (900, 700, 0), (400, 300), 70),
         "above": Camera((800, 300, 1500), (800, 800, 0), (400, 300), 60),
         "far": Camera((800, -7000, 4000), (800, 800, 0), (400, 300), 9)}


def swell(at):
    return 1 + at[..., 0] / 2000 - at[..., 1] / 4000


@pytest.fixture(scope="module")
def marsh(tmp_path_factory):
    """A low, flat bed. In each of two steps, squares are dry at random."""
    folder, beach = tmp_path_factory.mktemp("marsh"), Beach(16, 16, (0, 600))
    wet = np.random.default_rng(3).random((2, 256)) < 0.6
    netcdf(folder / "run.nc", files.ugrid_mesh(beach) | {
        "zb": ("face", np.full(256, -3.0)), "zs": ("time face", np.where(wet, swell(beach.centres), -9999))})
    return folder, wet.reshape(2, 16, 16)


def by_cell(drawn, wet):
    """For the pixels that are well within the squares: whether theirs is wet, and where they are."""
    share = drawn.points[..., :2] / 100 % 1
    inside = drawn.within(0, 0, 1600, 1600) & (np.minimum(share, 1 - share).min(axis=-1) > 0.005)
    column, row = (drawn.points[inside, :2] // 100).astype(int).T
    return inside, wet[row, column]


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("time, rule", [(0, lambda wet: wet[0]), (60, lambda wet: wet[0]),
                                        (300, lambda wet: wet[0] | wet[1])])
def test_water_covers_the_wet_cells_exactly(module_highwater, marsh, view, time, rule):
    folder, wet = marsh
    camera = VIEWS[view]
    drawn = draw(module_highwater, folder, camera, "--time", f"2020-01-01T00:{time // 60:02}:00")
    inside, should = by_cell(drawn, rule(wet))
    assert drawn.water[inside].sum() > 5000 and not (drawn.water[inside] & ~should).any()
    if time > 0:
        return
    # Ground shows in a wet square only where the eye looks under the water's edge.
    crossing = camera.at_height(camera.pixels()[inside], swell(drawn.points[inside]))[..., :2]
    bare = should & ~drawn.water[inside] & (crossing // 100 == drawn.points[inside, :2] // 100).all(axis=-1)
    assert bare.mean() < 0.001
    # The plane is exact at a corner among four wet squares; elsewhere it is carried on flat for half a square.
    assert np.abs(drawn.points[..., 2] - swell(drawn.points))[drawn.water].max() < 50 / 2000 + 50 / 4000 + 0.02
    centres = drawn.water & (np.abs(drawn.points[..., :2] % 100 - 50).max(axis=-1) < 8)
    assert np.abs(drawn.points[..., 2] - swell(drawn.points))[centres].max() < 0.02


def test_an_element_that_is_flagged_dry_shows_no_water_although_all_its_nodes_are_wet(highwater, tmp_path):
    beach = Beach()
    flags = beach.active()
    flags[:, 6] = False
    beach.active = lambda: flags
    files.tuflow_dat(tmp_path, beach)
    wet = [
        highwater.json("probe", tmp_path, "--at", f"{EAST + x},{NORTH + 110}")[0]["wet"] for x in (99, 101, 199, 201)
    ]
    assert wet == [True, False, False, True]


def test_a_quadtrees_hanging_corners_leave_no_gap_and_no_step(highwater, tmp_path):
    squares = [(0, 0, 200), (200, 0, 100), (200, 100, 50), (200, 150, 50), (250, 100, 50), (250, 150, 50)]
    corners = np.array([(x + side * i, y + side * j) for x, y, side in squares
                        for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))], float)
    corners += np.random.default_rng(1).uniform(-0.25, 0.25, corners.shape)
    netcdf(tmp_path / "sfincs_map.nc", files.ugrid_mesh(Beach(times=(0,)), cells=np.arange(24).reshape(6, 4)) | {
        "mesh2d_node_x": ("node", corners[:, 0] + EAST), "mesh2d_node_y": ("node", corners[:, 1] + NORTH),
        "zb": ("face", np.full(6, -3.0)), "zs": ("time face", [[1.0, 2, 3, 4, 5, 6]])})
    assert highwater.json("info", tmp_path)["flood"]["triangles"] == 6 + 5 + 4 * 4
    for y in (60, 125, 150):
        west, east = (highwater.json("probe", tmp_path, "--at", f"{EAST + x},{NORTH + y}")[0]["level"]
                      for x in (199.6, 200.4))
        assert west == approx(east, abs=0.05)


def test_a_node_draws_cells_as_the_master_does(cluster, highwater, marsh, tmp_path):
    flags = [marsh[0], *VIEWS["above"].flags()[:4], "--step", 0, "--clock", 0, "--quality", "low", "--scale", 0.2]
    cluster.launch("desktop", *flags, "--local", "--frames", 2, "--capture", tmp_path / "live").wait()
    highwater.run("render", *flags, "--layout", "desktop", "-o", tmp_path / "still")
    [live], [still] = (list((tmp_path / name).glob("*.png")) for name in ("live", "still"))
    assert np.abs(read_picture(live) - read_picture(still)).max() <= 8


@pytest.fixture
def polder(tmp_path):
    """The sea is to the south. A bank of 2 m, one pixel thin and diagonal, guards low land that reaches the edge."""
    row, column = np.indices((100, 100))[:, ::-1]
    heights = np.where(row < 30, -4.0, (row - 30) / 10)
    heights = np.where((row >= 30) & (column + 30 - row > 70), -1, heights)
    heights = np.where((row >= 30) & (column + 30 - row == 70) | (row == 29) & (column >= 70), 2, heights)
    return write_geotiff(tmp_path / "land.tif", heights, EAST, NORTH + 1000, 10)


def depths_at(highwater, x, y, *scene):
    return [row["depth"] for row in highwater.json("probe", *scene, "--at", f"{EAST + x},{NORTH + y}")]


def test_a_level_fills_only_what_the_sea_reaches(highwater, polder):
    for level, sea, slope, behind in [(1.5, 5.5, 1, None), (2.5, 6.5, 2, 3.5)]:
        scene = ("--level", level, "--terrain", polder)
        assert [depths_at(highwater, *at, *scene)[0]
                for at in [(500, 100), (205, 355), (950, 400)]] == approx([sea, slope, behind])
    assert highwater.json("info", *scene)["flood"]["format"] == "level-fill"
    write_scene(polder.parent, flood={"level": 1.5}, terrain={"files": [polder.name]})
    drawn = draw(highwater, polder.parent, Camera((500, 300, 900), (520, 400, 0), (400, 300), 70))
    x, y = drawn.points[drawn.water, :2].T
    assert len(x) > 10000 and not ((y > 295) & (x - y > 401)).any() and y.max() == approx(455, abs=6)
    assert drawn.points[drawn.water, 2] == approx(1.5, abs=0.02)


def test_the_sea_can_be_chosen_and_a_fill_is_labelled_as_one(highwater, polder, tmp_path):
    write_scene(tmp_path, flood={
        "level": 1.5,
        "sea": [{
            "x": EAST + 950,
            "y": NORTH + 400
        }]
    }, terrain={"files": [polder.name]})
    assert depths_at(highwater, 950, 400, tmp_path) + depths_at(highwater, 500, 100, tmp_path) == [2.5, None]
    assert "Level fill to 1.50 m, not a model" in highwater.run("info", tmp_path).stdout
    highwater.run("render", tmp_path, "--size", "640x400", "-o", tmp_path / "a.png")
    red, green, blue = np.moveaxis(read_picture(tmp_path / "a.png")[:160, :260], -1, 0)
    rows = np.nonzero(((red > 200) & (green > 140) & (blue < 120)).sum(axis=1) > 5)[0]
    assert np.ptp(rows) > 25, "two lines in the colour of a warning"
    write_scene(tmp_path, flood={"level": 1})
    assert "--terrain" in highwater.error("info", tmp_path)


GAUGE = "time,level\n2012-10-03T21:00:00Z,0.5\n2012-10-04T09:30:00Z,2.5\n2012-10-13T00:00:00Z,1.25\n"
GAUGES = {
    "plain": GAUGE.encode(),
    "utf-16 and carriage returns": GAUGE.replace("\n", "\r").encode("utf-16"),
    "German Excel": "Pegel Süd\r\n\r\nZeit; WASSERSTAND \r\n03.10.2012 21:00;0,5\r\n;\r\n"
                    "04.10.2012 09:30;2,5\r\n13.10.2012 00:00;1,25\r\n".encode("cp1252"),
    "NOAA": b'\xef\xbb\xbf"Date","Time (GMT)","Predicted (ft)","Verified (ft)"\n"2012/10/03","21:00","9","1.64042"\n'
            b'"2012/10/04","09:30","9","8.2021"\n"2012/10/05","00:00","9","-"\n"2012/10/13","00:00","9","4.10105"\n',
    "American": b"Date Time\tWater Level\n10/13/12 12:00 AM\t1.25D+00\n"
                b"10/3/12 9:00 PM\t5.0D-01\n10/4/12 9:30 AM\t2.5\n",
    "unformatted": b"Date,Stage\n41185.875,0.5\n41186.39583333,2.5\n41195,1.25\n",
    "words": b'# gauge 7\ntime,height\nUTC,m\n"Wed, 3rd October 2012 at 21:00",.5\n'
             b'"Oct 4, 2012 05:30 -04:00",2.5\n13-Oct-12,1.25\n',
}


@pytest.mark.parametrize("saved", GAUGES)
def test_a_gauge_fills_the_terrain_through_time_however_it_was_saved(highwater, polder, saved):
    (gauge := polder.with_name("Pegel Süd.csv")).write_bytes(GAUGES[saved])
    rows = highwater.json("probe", gauge, "--terrain", polder, "--at", f"{EAST + 500},{NORTH + 100}")
    assert [row["time"] for row in rows] == [line[:20] for line in GAUGE.splitlines()[1:]]
    assert [row["level"] for row in rows] == approx([0.5, 2.5, 1.25], abs=1e-5)
    assert depths_at(highwater, 950, 400, gauge, "--terrain", polder) == [None, approx(3.5, abs=1e-5), None]


def test_what_a_table_leaves_in_doubt_is_asked(highwater, polder):
    (gauge := polder.with_name("gauge.csv")).write_text("time,level\n03/10/2012,1\n04/10/2012,2\n")
    message = highwater.error("info", gauge, "--terrain", polder)
    assert "line 2" in message and "--date-order" in message
    assert highwater.json("info", gauge, "--terrain", polder, "--date-order",
                          "mdy")["flood"]["last_time"] == "2012-04-10T00:00:00Z"
    for text, words in [("time,level\n0,1\n60,high\n", 'line 3: "high"'),
                        ("time,level\n0,1\nnoon,2\n", 'line 3: "noon"'),
                        ("lon,lat,time,level\n40,-120,0,1\n", "flood.fields"),
                        ("x,y,time,level\n0,0,0,1\n1,1,0,1\n2,2,0,1\n", "one line")]:
        gauge.write_text(text)
        assert words in highwater.error("info", gauge, "--terrain", polder)


def test_no_water_is_drawn_across_a_bay_between_bare_points(highwater, tmp_path):
    rows = [
        f"{EAST + x},{NORTH + y},0,1,-2" for x in range(0, 210, 10) for y in range(0, 210, 10)
        if x < 45 or x > 155 or y < 45
    ]
    (tmp_path / "points.csv").write_text("\n".join(["x,y,t,wse,bed", *rows, ""]))
    assert [depths_at(highwater, *at, tmp_path)[0]
            for at in [(25, 195), (105, 25), (100, 150), (100, 70)]] == [3, 3, None, None]
    assert warnings_of(highwater, tmp_path) == []


@pytest.mark.parametrize("by_point", [False, True], ids=["by time", "by point"])
def test_a_table_of_several_megabytes_is_read_in_pieces_whatever_its_order(highwater, tmp_path, by_point):
    keys = [(time, x, y) for time in range(5) for x in range(0, 400, 10) for y in range(0, 400, 10)]
    note = '"' + "a note, of two\r\nlines " * 15 + 'caf\xe9"'
    rows = [f"{60 * time},{EAST + x},{NORTH + y},{time + x / 100},-2,{note}"
            for time, x, y in sorted(keys, key=lambda key: key[1:] if by_point else key)]
    table = tmp_path / "points.csv"
    table.write_bytes("\r\n".join(["t,x,y,wse,bed,note", *rows, ""]).encode("cp1252"))
    assert table.stat().st_size > 2 << 20
    assert depths_at(highwater, 385, 205, table) == approx([5.85 + time for time in range(5)])
    table.write_bytes(table.read_bytes() + b"0,1,2,high,0,\r\n")
    assert f'line {2 + 16 * len(rows)}: "high"' in highwater.error("info", table)


def test_manhattans_gauge_fills_the_low_streets(highwater, manhattan):
    peak = highwater.json("probe", manhattan / "battery_gauge.csv", "--terrain", manhattan / "terrain.tif", "--at-crs",
                          "EPSG:4326", "--at", "-74.0031,40.7066", "--time", "2012-10-30T01:24:00Z")
    assert peak["level"] == approx(3.44, abs=0.02) and 1 < peak["depth"] < 3
