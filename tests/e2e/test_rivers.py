"""Rivers from surveyed cross-sections."""
import json

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import cKDTree

from cluster import row_of_nodes
from drawing import Camera, draw, read_picture
from meander import Meander, exported, write_features, write_table
from rooms import save
from samples import EAST, NORTH
from writers import pixel_centres, write_geotiff, write_scene

RIVER = Meander()
UTM = ["--crs", "EPSG:32618"]


def probe(highwater, scene, along, offset, *flags):
    at = RIVER.point(along, offset)
    return highwater.json("probe", scene, "--at", f"{at.real},{at.imag}", *flags)


def bed_error(highwater, folder, *scene):
    """As a share of the depth. The surveyed part must be covered, and nothing else."""
    points, bed = exported(highwater, folder, *scene)
    along, offset = RIVER.coordinates(points)
    inner = (along > 1) & (along < 1199)
    assert np.abs(offset[inner]).max() < 1.02
    assert len(points) == approx(1200 * 40, rel=0.01)
    return np.abs(bed - RIVER.bed(along, offset))[inner].max() / RIVER.depth


def test_no_bend_of_a_meander_is_cut_across_and_its_bed_is_within_2_percent_of_the_depth(highwater, tmp_path):
    table = write_table(tmp_path / "sections.csv", RIVER.sections())
    assert bed_error(highwater, tmp_path, "--sections", table, *UTM) < 0.02
    thalweg = np.array(highwater.json("info", table, *UTM)["river"]["thalwegs"][0]) @ [1, 1j]
    along, offset = RIVER.coordinates(thalweg)
    assert (np.diff(along) > 0).all()
    assert RIVER.bed(along, offset) == approx(RIVER.bed(along[:, None], np.linspace(-1, 1, 99)).min(1), abs=0.03)


def test_a_thalweg_carries_the_river_round_bends_that_have_no_section(highwater, tmp_path):
    sparse = Meander(spacing=300)
    table = write_table(tmp_path / "sections.csv", sparse.sections())
    np.savetxt(tmp_path / "line.xy", np.column_stack([RIVER.axis.real, RIVER.axis.imag])[::-40], "%.3f")
    points, _ = exported(highwater, tmp_path, "--sections", table, "--thalweg", tmp_path / "line.xy", *UTM)
    along, offset = RIVER.coordinates(points)
    assert np.abs(offset[(along > 5) & (along < 1195)]).max() < 1.1 and len(points) == approx(1200 * 40, rel=0.03)


def bare_points(folder, sections):
    zigzag = [section[::(-1) ** number] for number, section in enumerate(sections)]
    np.savetxt(folder / "survey.xyz", np.concatenate(zigzag), "%.3f", "\t")


def shuffled_points(folder, sections):
    write_table(folder / "points.csv", [np.random.default_rng(1).permutation(np.concatenate(sections))], named=False)


def lines_with_points(folder, sections):
    write_features(folder / "lines.geojson", [(each[[0, -1], :2], {}) for each in sections])
    write_features(folder / "points.geojson",
                   [([x, y, 0], {"Z": z}) for x, y, z in sorted(np.concatenate(sections).tolist())])


def lines_with_heights(folder, sections):
    write_features(folder / "lines.geojson", [(each, {}) for each in sections])


def lines_with_their_own_tables(folder, sections):
    write_features(folder / "1d_xs.geojson", [(each[[0, -1], :2], {"Source": f"..\\csv\\XS{number}.CSV", "Type": "XZ"})
                                              for number, each in enumerate(sections)])
    for number, each in enumerate(sections):
        np.savetxt(folder / f"xs{number}.csv", np.column_stack([np.linspace(100, 140, len(each)), each[:, 2]]), "%.4f",
                   ", ",
                   header='"A title"\n"X","Z"' * (number % 2), comments="")


def lines_with_one_table(folder, sections):
    write_features(folder / "lines.geojson",
                   [(each[[0, -1], :2], {"XS_ID": number}) for number, each in enumerate(sections)])
    rows = [f"{number:02};{station:.4f};{z / 0.3048:.4f}".replace(".", ",") for number, each in enumerate(sections)
            for station, z in zip(np.linspace(0, 40, len(each)), each[:, 2])]
    (folder / "stations.csv").write_text("\r\n".join(["Relevé", " XS ID ;Station;Elevation", ";m;ft", "", *rows]),
                                         "utf-16")


@pytest.mark.parametrize("write", [bare_points, shuffled_points, lines_with_points, lines_with_heights,
                                   lines_with_their_own_tables, lines_with_one_table])
def test_each_form_of_survey_gives_the_same_river_from_its_folder(highwater, tmp_path, write):
    (tmp_path / "survey").mkdir()
    (tmp_path / "survey/notes.txt").write_text("Surveyed at low water.\n")
    write(tmp_path / "survey", RIVER.sections())
    assert bed_error(highwater, tmp_path, tmp_path / "survey", *UTM) < 0.02


def test_sections_out_of_order_reversed_repeated_or_crossing_are_put_right_and_named(highwater, tmp_path):
    sections = RIVER.sections()
    sections[3], sections[20] = sections[20], sections[3]
    sections[7] = sections[7][::-1]
    askew = (sections[12][:, :2] @ [1, 1j] - RIVER.point(480, 0)) * np.exp(0.7j) + RIVER.point(482, 0)
    sections += [sections[9].copy(), np.column_stack([askew.real, askew.imag, np.zeros(31)])]
    sections[9][:, 2] -= 3
    table = write_table(tmp_path / "sections.csv", sections)
    assert bed_error(highwater, tmp_path, "--sections", table, *UTM) < 0.02
    said = "\n".join(highwater.json("info", "--sections", table, *UTM)["warnings"])
    for words in ("out of order", '"S7": reversed', '"S9": repeated', '"S32": crossing'):
        assert words in said


def test_with_no_level_the_bed_is_dry_and_it_says_so(highwater, tmp_path):
    table = write_table(tmp_path / "sections.csv", RIVER.sections())
    assert not probe(highwater, table, 500, 0)[0]["wet"]
    assert "no water level" in highwater.run("info", table).stderr
    assert probe(highwater, table, 500, 0, "--level", 9)[0]["level"] == approx(9)
    assert probe(highwater, table, 500, 0, "--bank-full")[0]["level"] == approx(RIVER.brim(500), abs=0.005)


def valley(folder, **flood):
    """Banks that rise 1 in 10 from the ends of the sections, and a terrain that sees the water's surface."""
    write_table(folder / "sections.csv", RIVER.sections())
    (folder / "gauges.csv").write_text("Section,Time,Stage (m),Q\n" + "".join(
        f"s{number},2021-05-06 {hour}:00,{RIVER.brim(40 * number) + rise},{flow}\n"
        for number in (0, 30) for hour, rise, flow in ((10, -1, 30), (12, 1, 150))))
    x, y = pixel_centres(EAST - 100, NORTH + 300, 2, 420, 210)
    along, offset = RIVER.coordinates(x + 1j * y)
    write_geotiff(folder / "dem.tif", RIVER.brim(along) + 2 * np.maximum(np.abs(offset) - 1, 0), EAST - 100,
                  NORTH + 300, 2)
    return write_scene(folder, flood={"sections": ["sections.csv", "gauges.csv"], "crs": "EPSG:32618", **flood},
                       terrain={"files": ["dem.tif"]})


def test_the_water_reaches_the_banks_of_the_terrain_and_the_bed_is_cut_into_it(highwater, tmp_path):
    scene = valley(tmp_path)
    middle = probe(highwater, scene, 620, 0.2, "--time", "2021-05-06T11:30Z")
    assert (middle["level"], middle["ground"]) == approx((RIVER.brim(620) + 0.5, RIVER.bed(620, 0.2)), abs=0.05)
    points, depth = exported(highwater, tmp_path, scene, field="depth", step=1)
    along, offset = RIVER.coordinates(points)
    inner = (along > 5) & (along < 1195)
    assert inner.sum() == approx(1190 * 60, rel=0.01) and np.abs(offset[inner]).max() < 1.55
    beyond = inner & (np.abs(offset) > 1.1)
    assert depth[beyond] == approx(3 - 2 * np.abs(offset[beyond]), abs=0.1)

    drawn = draw(highwater, scene, Camera((300, -150, 260), (300, 100, 10)), "--step", 1)
    along, offset = RIVER.coordinates(drawn.points[drawn.water][:, :2] @ [1, 1j] + EAST + 1j * NORTH)
    assert drawn.water.sum() > 5000 and np.abs(offset).max() < 1.6
    assert drawn.points[drawn.water][:, 2] == approx(RIVER.brim(along) + 1, abs=0.02)
    highwater.run("report", scene, "-o", tmp_path / "briefing.html")


def test_walls_show_a_river_as_render_does(highwater, cluster, tmp_path):
    layout = save(tmp_path, row_of_nodes("left", "right", size=(96, 72)))
    flags = [valley(tmp_path), *Camera((300, -60, 60), (300, 100, 10)).flags()[:4], "--step", 0, "--clock", 2,
             "--hud", "off", "--quality", "low"]
    cluster.launch(layout, *flags, "--frames", 3, "--capture", tmp_path / "walls").wait()
    highwater.run("render", *flags, "--layout", layout, "-o", tmp_path / "rendered")
    for name in ("left", "right"):
        wall, rendered = (read_picture(tmp_path / folder / f"{name}.png") for folder in ("walls", "rendered"))
        assert wall.std() > 10 and np.array_equal(wall, rendered)


def test_a_discharge_is_spread_by_conveyance_and_called_an_estimate(highwater, tmp_path):
    scene = valley(tmp_path)
    assert "estimated" in highwater.json("info", scene)["flood"]["taken"]["velocity"]
    offsets = np.linspace(-1.5, 1.5, 21)
    across = [probe(highwater, scene, 500, offset, "--step", 1) for offset in offsets]
    depth = np.array([each["depth"] or 0 for each in across])
    flow = np.array([complex(each["u"] or 0, each["v"] or 0) for each in across]) * np.exp(-1j * RIVER.angle[5000])
    assert np.trapz(depth * flow.real, offsets * 20) == approx(150, rel=0.02)
    assert np.abs(flow.imag).max() < 0.02
    assert flow.real[5:16] / depth[5:16] ** (2 / 3) == approx(flow.real[10] / depth[10] ** (2 / 3), rel=0.02)


def test_measured_velocities_turn_with_the_river_and_are_linear_in_time(highwater, tmp_path):
    offsets = np.linspace(1, -1, 31)
    rows = [f"{time},{x:.3f},{y:.3f},{z:.3f},{RIVER.brim(along)},{scale * (1 - offset ** 2):.4f}"
            for time, scale in ((0, 1), (600, 2))
            for along, section in zip(RIVER.stations[::-1], RIVER.sections()[::-1])
            for (x, y, z), offset in zip(section, offsets)]
    (tmp_path / "adcp.csv").write_text("\n".join(["time_s,easting,northing,bed,level,speed", *rows]))
    scene = write_scene(tmp_path, flood={"sections": ["adcp.csv"], "crs": "EPSG:32618"})
    assert highwater.json("info", scene)["flood"]["taken"]["velocity"] == "measured at the sections"
    for along in (100, 300, 745):
        water = probe(highwater, scene, along, 0.5, "--time", 300)
        assert complex(water["u"], water["v"]) == approx(1.5 * 0.75 * np.exp(1j * RIVER.angle[10 * along]), abs=0.03)


@pytest.mark.parametrize("text, words", [
    ("x,y,z\n0,0,1\n1,0,0\n2,0,1\n", "two surveyed sections"), ("x,y,z\n0,0,1\n1,0,deep\n", 'line 3: "deep" under "z"'),
    ("x,y,z\n0,0,1\n,0,1\n", "line 3: this row has no position"), ("just words\n", "holds no sections")])
def test_a_bad_survey_is_named(highwater, tmp_path, text, words):
    (tmp_path / "survey.csv").write_text(text)
    error = highwater.error("info", "--sections", tmp_path / "survey.csv")
    assert "survey.csv" in error and words in error


@pytest.mark.parametrize("name, sections, crs", [("lujan_geojson", 14, "EPSG:22175"), ("ngwerere_csv", 2, "EPSG:32735"),
                                                 ("tuflow_xs", 50, "EPSG:32760"), ("walid_xyz", 21, None)])
def test_real_surveys_open(highwater, shared, name, sections, crs):
    info = highwater.json("info", shared / "corpus/river" / name, "--bank-full")
    assert info["flood"]["format"] == "river-sections" and info["crs"] == crs
    assert sections <= int(info["flood"]["taken"]["bed"].split()[0]) <= 1.1 * sections


def test_a_real_section_that_is_left_out_is_predicted_35_percent_better_than_by_triangles(highwater, shared, tmp_path):
    points = np.loadtxt(shared / "corpus/river/walid_xyz/cross_section_data.xyz")
    sections = np.split(points, np.nonzero(np.linalg.norm(np.diff(points[:, :2], axis=0), axis=1) > 5)[0] + 1)
    ours, plain = [], []
    for number in range(1, len(sections) - 1):
        rest, hidden = np.concatenate(sections[:number] + sections[number + 1:]), sections[number]
        np.savetxt(tmp_path / "rest.xyz", rest, "%.3f")
        cells, bed = exported(highwater, tmp_path, "--sections", tmp_path / "rest.xyz", cell=0.4)
        ours.append(bed[cKDTree(np.column_stack([cells.real, cells.imag])).query(hidden[:, :2])[1]] - hidden[:, 2])
        plain.append(LinearNDInterpolator(rest[:, :2], rest[:, 2])(hidden[:, :2]) - hidden[:, 2])
    ours, plain = (np.sqrt(np.nanmean(np.concatenate(errors) ** 2)) for errors in (ours, plain))
    print(json.dumps({"rmse": ours, "by triangles": plain}))
    assert ours < 0.65 * plain
