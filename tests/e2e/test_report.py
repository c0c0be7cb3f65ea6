"""Reports, against closed forms and a separate calculation."""
import csv
import json
from datetime import datetime, timezone

import jsonschema
import numpy as np
import pytest
from osgeo import ogr
from pytest import approx

import quay
import water_scenes
from browser import Browser
from samples import EAST, NORTH
from test_scene_file import SCHEMA
from water_oracle import Elements, read_lonlat_run
from writers import write_scene


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    return quay.write_quay(tmp_path_factory.mktemp("quay"))


def report(highwater, folder, *arguments):
    """Its rows, and its summary."""
    summary = highwater.json("report", *arguments, "-o", folder / "report.csv")
    with open(folder / "report.csv", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file)), summary


def hours_of(text):
    return (datetime.fromisoformat(text) - datetime(2020, 1, 1, tzinfo=timezone.utc)).total_seconds() / 3600


def assert_stands_at(row, height):
    first, lasts = quay.wet_hours(height)
    assert float(row["max_depth_m"]) == approx(3 - height, abs=0.002)
    assert [hours_of(row["peak_time"]), hours_of(row["first_wet_time"]), float(row["wet_hours"])] == approx(
        [2, first, lasts], abs=0.002)
    assert float(row["max_speed_ms"]) == approx(quay.SPEEDS[quay.LEVELS > height].max())
    assert row["hazard"] == f"H{quay.hazard(quay.LEVELS - height, quay.SPEEDS).max()}"


def assert_is_dry(row):
    assert [row[key] for key in ("max_depth_m", "peak_time", "first_wet_time", "wet_hours", "hazard")] == [
        "0", "", "", "0", ""]


def test_each_building_has_its_depth_times_speed_hazard_and_people(highwater, town, tmp_path):
    rows, summary = report(highwater, tmp_path, town)
    assert list(rows[0])[:7] == ["id", "max_depth_m", "peak_time", "first_wet_time", "wet_hours", "max_speed_ms",
                                 "hazard"]
    by_id = {row["id"]: row for row in rows}
    assert_stands_at(by_id["low"], 0.25)
    assert_stands_at(by_id["mid"], 2.2)
    assert_is_dry(by_id["high"])
    # Half of the second tract lies outside the scene.
    assert [float(by_id[key]["people"]) for key in quay.BUILDINGS] == approx([150, 150, 40], rel=0.02)
    assert summary == {"rows": 3, "flooded": 2, "not_modelled": 0, "people_affected": 300}
    assert (float(by_id["mid"]["x"]), float(by_id["mid"]["y"])) == (EAST + 510, NORTH + 300)
    assert report(highwater, tmp_path, town, "--min-depth", 1)[1]["flooded"] == 1


def test_a_formula_stays_text_in_a_table_and_is_unchanged_in_a_geopackage(highwater, town, tmp_path):
    names = {row["id"]: row["name"] for row in report(highwater, tmp_path, town)[0]}
    assert names == {key: "'" * (key == "low") + name for key, (_, _, name) in quay.BUILDINGS.items()}
    highwater.run("report", town, "-o", tmp_path / "report.gpkg")
    data = ogr.Open(str(tmp_path / "report.gpkg"))
    layer = data.GetLayer("buildings")
    assert layer.GetSpatialRef().GetAuthorityCode(None) == "32618"
    features = {feature["id"]: feature for feature in layer}
    assert features["low"]["name"] == quay.BUILDINGS["low"][2] and features["low"]["max_depth_m"] == approx(2.75)
    assert features["high"]["peak_time"] is None
    assert features["mid"].GetGeometryRef().GetEnvelope() == approx((EAST + 500, EAST + 520, NORTH + 290, NORTH + 310),
                                                                    abs=0.01)


def test_places_and_points_are_reported_alike(highwater, town, tmp_path):
    slip, hill = report(highwater, tmp_path, town, "--of", "places")[0]
    assert_stands_at(slip, 1.5)
    assert_is_dry(hill)
    points = tmp_path / "entrances.csv"
    points.write_text(f"station;x;y;hazard\n@Dock;{EAST + 440};{NORTH + 50};-1\n@Dock;{EAST + 900};{NORTH + 50};+cmd\n"
                      f"Far;{EAST + 9000};{NORTH};\n")
    rows, summary = report(highwater, tmp_path, town, "--points", points)
    assert_stands_at(rows[0], 0.8)
    assert_is_dry(rows[1])
    assert [(row["station"], row["hazard (2)"]) for row in rows] == [("'@Dock", "-1"), ("'@Dock", "'+cmd")]
    assert summary["rows"] == 2
    assert "never written to" in highwater.error("report", town, "--points", points, "-o", points)


def test_low_ground_behind_a_levee_is_not_called_wet(highwater, tmp_path):
    water_scenes.levee(tmp_path, np.nan)
    spots = {name: water_scenes.turned(0, y, 17) for name, y in (("sea", -100), ("behind", 100))}
    quay.write_features(tmp_path / "town.geojson", [quay.box(x - 5, y - 5, x + 5, y + 5, id=name, height=9)
                                                    for name, (x, y) in spots.items()])
    keys = json.loads((tmp_path / "scene.json").read_text())
    write_scene(tmp_path, **keys, buildings={"files": ["town.geojson"], "crs": "EPSG:32618"})
    rows = {row["id"]: row for row in report(highwater, tmp_path, tmp_path)[0]}
    assert_is_dry(rows["behind"])
    assert float(rows["behind"]["ground_m"]) == approx(-2) and float(rows["sea"]["max_depth_m"]) == approx(5)
    assert rows["sea"]["max_speed_ms"] == ""


def test_a_bridge_that_the_water_passes_under_is_not_called_wet(highwater, town, tmp_path):
    spans = [quay.box(420, y, 440, y + 5, id=y, ground=0, height=9, min_height=base) for y, base in ((50, 2), (90, 4))]
    layer = quay.write_features(tmp_path / "spans.geojson", spans)
    write_scene(tmp_path, flood={"files": [str(town / "run")], "crs": "EPSG:32618"}, buildings=layer)
    assert {row["id"]: row["max_depth_m"] for row in report(highwater, tmp_path, tmp_path)[0]} == {"50": "1", "90": "0"}


def test_gauges_and_marks_give_their_bias_and_rmse(highwater, town, tmp_path):
    errors = np.array([0.1, -0.3, 0.5, 0.1, 0.1])
    hours = np.array([0, 0.5, 1.5, 2, 4])
    levels = np.interp(hours, quay.HOURS, quay.LEVELS) - errors
    lines = [f"2020-01-01 {int(hour):02}:{int(hour % 1 * 60):02},{level / 0.3048}"
             for hour, level in zip(hours, levels)]
    (tmp_path / "gauge.csv").write_text("\n".join(["time,level (ft)", "2019-12-31 12:00,99", *lines, ""]))
    rows, summary = report(highwater, tmp_path, town, "--gauge", f"{EAST + 100},{NORTH + 100},{tmp_path / 'gauge.csv'}",
                           "--of", "gauges")
    assert (summary["compared"], rows[0]["modelled_peak_m"]) == (5, "3")
    assert [summary["bias_m"], summary["rmse_m"]] == approx([errors.mean(), np.sqrt((errors ** 2).mean())], abs=0.001)

    # The water reaches x = 550: the second mark is 20 m beyond it, and the third 40 m.
    (tmp_path / "marks.csv").write_text("x,y,elevation,ground elevation\n" + "".join(
        f"{EAST + x},{NORTH + 100},{level},0\n" for x, level in ((450, 2.8), (570, 3.4), (590, 3.9), (460, ""))))
    rows, summary = report(highwater, tmp_path, town, "--marks", tmp_path / "marks.csv", "--of", "marks")
    assert [row["error_m"] for row in rows] == ["0.2", "-0.4", ""]
    assert summary == {"rows": 3, "compared": 2, "dry": 1, "bias_m": -0.1, "rmse_m": 0.316}
    words = highwater.run("report", town, "--marks", tmp_path / "marks.csv", "--of", "marks", "-o", tmp_path / "a.csv")
    assert words.stdout.split() == "Rows 3 Compared 2 Dry 1 Bias -0.1 m RMSE 0.316 m".split()


def test_what_cannot_be_reported_is_refused_with_advice(highwater, town, tmp_path):
    (tmp_path / "marks.csv").write_text(f"x,y,level\n{EAST + 450},{NORTH + 100},high\n")
    for arguments, words in [([town / "run"], "--buildings"), ([town, "--of", "marks"], "--marks"),
                             ([town, "--marks", tmp_path / "marks.csv"], 'marks.csv, line 2: "high"'),
                             ([town, "--gauge", "5,5"], "--gauge: 5,5 lies outside")]:
        assert words in highwater.error("report", *arguments, "-o", tmp_path / "report.csv")
    assert not (tmp_path / "report.csv").exists()


def test_a_scene_file_gives_observations_and_a_second_run_as_its_schema_says(highwater, tmp_path):
    (tmp_path / "gauge.csv").write_text("time,tide,level\n3600,1.5,9\n7200,3.5,9\n")
    (tmp_path / "marks.csv").write_text(f"x,y,peak\n{EAST + 450},{NORTH + 100},10\n")
    quay.write_tide(tmp_path / "higher", quay.LEVELS + 0.3)
    spot = {"x": EAST + 100, "y": NORTH + 100}
    quay.write_quay(tmp_path, compare={"name": "Higher", "files": ["higher"], "crs": "EPSG:32618"},
                    gauges=[{"name": "Pier", **spot, "file": "gauge.csv", "field": "tide", "z_offset": -0.25}],
                    high_water_marks={"files": ["marks.csv"], "fields": {"level": "peak"}, "z_unit": "ft"},
                    section=[spot, {"x": EAST + 500, "y": NORTH + 100}])
    jsonschema.validate(json.loads((tmp_path / "scene.json").read_text()), SCHEMA)
    assert not any("left out" in warning for warning in highwater.json("info", tmp_path)["warnings"])
    (tmp_path / "out").mkdir()
    assert report(highwater, tmp_path / "out", tmp_path, "--of", "gauges")[1]["bias_m"] == -0.25
    assert report(highwater, tmp_path / "out", tmp_path, "--of", "marks")[1]["bias_m"] == approx(3 - 3.048)


def test_a_scene_opens_without_observations_that_are_at_fault(highwater, tmp_path):
    quay.write_quay(tmp_path, compare="later", gauges=[{"x": EAST, "y": NORTH, "file": "gone.csv"}], section=7,
                    high_water_marks={"files": ["gone.csv"]})
    assert sum("is left out" in warning for warning in highwater.json("info", tmp_path)["warnings"]) == 4


def test_the_briefing_stands_alone_and_keeps_text_as_text(highwater, town, tmp_path):
    summary = highwater.json("report", town, "--quality", "low", "-o", tmp_path / "briefing.html")
    assert summary == {"places": 2, "flooded_area_m2": approx(150 * 600, rel=0.01), "buildings_flooded": 2,
                       "people_affected": 300}
    browser = Browser(tmp_path)
    try:
        browser.open((tmp_path / "briefing.html").as_uri())
        text = browser.text()
        for words in ("Quay & <Town>", "1. <script>Slip</script>", "1.50 m", "01:15 UTC", "This point stays dry",
                      "300\npeople", "Chart datum", "fort.63.nc"):
            assert words in text
        assert str(town) not in (tmp_path / "briefing.html").read_text()
        assert browser.run("return [...document.images].map(image => image.naturalWidth)") == [1600, 960, 960]
        assert browser.run("return [document.scripts.length, document.querySelectorAll('svg.plot').length, "
                           "performance.getEntriesByType('resource').length]") == [0, 2, 0]
        assert browser.complaints() == []
    finally:
        browser.close()


def test_manhattans_buildings_agree_with_a_separate_calculation(highwater, manhattan, tmp_path):
    """Every corner of every footprint, and 1 m to each side of it, at every step."""
    rows = {int(row["id"]): row for row in report(highwater, tmp_path, manhattan)[0]}
    data = ogr.Open(str(manhattan / "buildings.gpkg"))
    owners, corners, ground = [], [], {}
    for part in data.GetLayer("parts"):
        shape = part.GetGeometryRef().ConvexHull() if part["ground_m"] < 5 else None
        ground[part["building"]] = min(part["ground_m"], ground.get(part["building"], np.inf))
        for point in shape.GetGeometryRef(0).GetPoints() if shape and shape.GetGeometryCount() else []:
            owners.append(part["building"])
            corners.append(point[:2])
    assert set(rows) == set(ground) and len(rows) == 38155
    run = read_lonlat_run(manhattan / "fort.63.nc", 32618, (0, 0))
    nodes, weights = Elements(run).find(np.array(corners)[:, None] + [[1, 0], [0, 1], [-1, 0], [0, -1]])
    highest = np.full(len(corners), np.nan)
    for level in run.level:
        share = np.where(np.isnan(level[nodes]), 0, weights)
        wetness = share.sum(axis=-1)
        levels = np.nansum(share * level[nodes], axis=-1) / np.where(wetness > 0.25, wetness, np.nan)
        highest = np.fmax(highest, np.fmax.reduce(levels, axis=1))
    expected = dict.fromkeys(ground, 0.0)
    for owner, level in zip(owners, highest):
        expected[owner] = np.fmax(expected[owner], level - ground[owner])
    ours, theirs, base = np.array([(float(rows[key]["max_depth_m"]), expected[key], ground[key]) for key in rows]).T
    wet = (ours > 0) | (theirs > 0)
    print(f"{wet.sum()} wet, of which {(np.abs(ours - theirs)[wet] < 0.03).mean():.1%} agree to 3 cm")
    assert wet.sum() > 2000 and (np.abs(ours - theirs)[wet] < 0.03).mean() > 0.97
    assert not ours[base >= np.nanmax(run.level)].any()


def test_manhattans_marks_and_gauge_are_as_its_readme_says(highwater, manhattan, tmp_path):
    _, marks = report(highwater, tmp_path, manhattan, "--marks", manhattan / "high_water_marks.csv", "--of", "marks")
    assert marks["rows"] == 37 and marks["compared"] >= 35 and marks["rmse_m"] == approx(0.15, abs=0.03)
    rows, gauge = report(highwater, tmp_path, manhattan, "--gauge",
                         f"-74.0142,40.7001,{manhattan / 'battery_gauge.csv'}", "--of", "gauges")
    assert float(rows[0]["observed_peak_m"]) == approx(3.44, abs=0.01) and gauge["rmse_m"] < 0.2
