"""The scene file, and its schema."""
import copy
import json
import re

import jsonschema
import numpy as np
import pytest
from pytest import approx

from harness import CHECKOUT
from samples import EAST, NORTH, beach, history, level_at
from writers import write_geotiff, write_netcdf_run, write_scene

SCHEMA = json.loads((CHECKOUT / "config" / "scene.schema.json").read_text())
FULL = {
    "version": 1, "name": "Côte d'Essai", "datum": "NAVD88", "time_zone": "America/New_York", "crs": "EPSG:32618",
    "bounds": [EAST, NORTH, EAST + 400, NORTH + 300],
    "flood": {"files": ["fort.63.nc", "fort.64.nc"], "crs": "EPSG:32618", "start": "2012-10-29T12:00:00Z"},
    "terrain": {"files": ["layers/dem.tif"], "z_unit": "ft", "z_offset": -4},
    "imagery": {"files": "layers/map.tif", "attribution": "A test"},
    "buildings": {"files": ["layers/town.csv"], "crs": "EPSG:32618", "fields": {"height": "tall"}},
    "places": [{"name": "Pier", "x": EAST + 10, "y": NORTH + 20, "radius": 15}],
    "objects": [{"figure": "bus", "x": EAST + 30, "y": NORTH + 30, "heading": 90}],
    "view": {"eye": [EAST, NORTH, 50], "look": [EAST + 100, NORTH, 0], "step": 2},
    "planning": {"preset": "street", "weights": {"level": 0.2, "hidden": 2, "distance": 1, "land": 0}, "max_pitch": 20,
                 "max_distance": 300, "fade": True},
    "overlays": [{"name": "People", "files": ["layers/town.csv"], "crs": "EPSG:32618", "field": "tall", "on": "water",
                  "range": [0, 20], "colours": ["#000000", [0.8, "#ff800080"]]}],
    "vessels": [{"files": ["tracks.csv"], "crs": "EPSG:32618", "time_offset": "start", "max_gap": 900, "draught": 2}],
}


@pytest.fixture
def folder(tmp_path):
    write_netcdf_run(tmp_path, beach())
    (tmp_path / "layers").mkdir()
    write_geotiff(tmp_path / "layers/dem.tif", np.tile(np.arange(6) + 1, (4, 1)) / 0.3048, EAST - 50, NORTH + 350, 100)
    write_geotiff(tmp_path / "layers/map.tif", np.full((3, 4, 6), 99, np.uint8), EAST - 50, NORTH + 350, 100)
    ring = ",".join(f"{EAST + x} {NORTH + y}" for x, y in ((50, 50), (70, 50), (70, 70), (50, 50)))
    (tmp_path / "layers/town.csv").write_text(f'WKT,tall\n"POLYGON(({ring}))",12\n')
    (tmp_path / "tracks.csv").write_text(f"time,x,y\n0,{EAST + 10},{NORTH + 10}\n700,{EAST + 90},{NORTH + 10}\n")
    return tmp_path


def changed(place, value):
    """FULL with the key at a place such as "places[0].name" set, or removed by None."""
    scene = node = copy.deepcopy(FULL)
    *parents, last = (int(key) if key.isdigit() else key for key in re.findall(r"[\w$]+", place))
    for key in parents:
        node = node[key]
    node[last] = value
    if value is None:
        del node[last]
    return scene


def save(folder, scene):
    (folder / "scene.json").write_text(json.dumps(scene))
    return folder


def test_every_key_takes_effect(highwater, folder):
    jsonschema.Draft202012Validator(SCHEMA).validate(FULL)
    info = highwater.json("info", save(folder, FULL))
    assert info["warnings"] == []
    for key in ("name", "datum", "time_zone", "crs", "bounds", "places"):
        assert info[key] == FULL[key]
    assert info["flood"]["first_time"] == "2012-10-29T12:10:00Z"
    assert (info["imagery"]["attribution"], info["buildings"]["count"], info["objects"]) == ("A test", 1, 1)
    assert (info["not_drawn"], info["vessels"]["count"]) == ([], 1)
    assert history(highwater, folder)[0]["ground"] == approx(-1.5, abs=1e-5)


def test_flags_override_the_file(highwater, folder):
    low = write_geotiff(folder / "low.tif", np.full((4, 6), -7), EAST - 50, NORTH + 350, 100)
    probe = history(highwater, save(folder, FULL), "--terrain", low, "--z-offset", -0.5, "--start", "2001-02-03")[0]
    assert (probe["ground"], probe["time"]) == (-7, "2001-02-03T00:10:00Z")
    assert probe["level"] == approx(level_at(0, 1.2) - 0.5, abs=1e-5)


TEXT = json.dumps(FULL, indent=2, ensure_ascii=False)
SAVED_AS = {
    "bom": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 with no mark": TEXT.encode("utf-16-be"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "comments": ("// a \"note\n" + TEXT.replace(",\n", ", /* ] */ // },\n")).encode(),
    "trailing commas": re.sub(r"\n( *[]}])", r", // last\n\1", TEXT).encode(),
    "no-break spaces": TEXT.replace("  ", "\u00a0 ").encode(),
    "backslashes": TEXT.replace("layers/", "layers\\\\").encode(),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_the_way_that_it_is_saved_does_not_matter(highwater, folder, form):
    clean = highwater.json("info", save(folder, FULL))
    (folder / "scene.json").write_bytes(SAVED_AS[form])
    assert highwater.json("info", folder) == clean


@pytest.mark.parametrize("text, line, cause", [
    (b'{\n"name": "a"\n"flood": {}}', 3, "missing comma"),
    (b'{\n"flood": {"files": ["a"]\n\n', 2, "ends before its brackets are closed"),
    (b'{\n"name": "a",\n"name": "b"}', 3, '"name" is given twice'),
    (b'{\n"name": "C\xf4te"}', 2, "UTF-8"),
    ('{\n“name”: 1}'.encode(), 2, "straight double quotes"),
    (b'{\n\n"flood": {"files": ["C:\\data\\x"]}}', 3, "double each backslash"),
    (b'{\n"bounds": [1e999]}', 2, "too large"),
    pytest.param(b"[" * 100000, 1, "nested over 32 deep", id="deep"),
])
def test_broken_json_names_its_line(highwater, tmp_path, text, line, cause):
    (tmp_path / "scene.json").write_bytes(text)
    message = highwater.error("info", tmp_path)
    assert f"scene.json, line {line}:" in message and cause in message


@pytest.mark.parametrize("place, value, named", [
    ("version", 2, "version"),
    ("name", 7, "name"),
    ("bounds", [1, 2, 3], "bounds"),
    ("flood", None, '"flood" is missing'),
    ("flood", "fort.63.nc", "flood"),
    ("flood.files", [], "flood.files"),
    ("flood.files", ["fort.63.nc", 3], "flood.files[1]"),
    ("flood.crs", 32618, "flood.crs"),
    ("terrain.files", None, 'terrain: "files" is missing'),
    ("terrain.z_unit", "yards", "terrain.z_unit"),
    ("terrain.z_offset", "1.5", "terrain.z_offset"),
    ("terrain.z_offset", 1e6, "terrain.z_offset"),
    ("buildings.fields.height", 12, "buildings.fields.height"),
    ("places", {"name": "Pier"}, "places"),
    ("places[0].name", None, "places[0]"),
    ("places[0].y", None, "places[0]"),
    ("places[0].lat", 40.7, "places[0]"),
    ("places[0].radius", -1, "places[0].radius"),
    ("places", {"files": ["layers/town.csv"], "use": "no"}, "places.use"),
    ("planning.preset", "boat", "planning.preset"),
    ("planning.weights.land", -1, "planning.weights.land"),
    ("planning.max_pitch", 91, "planning.max_pitch"),
    ("planning.max_distance", 0, "planning.max_distance"),
    ("objects[0].figure", "horse", "objects[0].figure"),
    ("objects[0].file", "ship.glb", "objects[0]"),
    ("objects[0].scale", 0, "objects[0].scale"),
    ("view.look", None, "view"),
    ("view.eye", [1, 2], "view.eye"),
    ("view.step", 0.5, "view.step"),
    ("view.time", 600, "view"),
])
def test_the_schema_and_the_program_refuse_the_same_values(highwater, folder, place, value, named):
    scene = changed(place, value)
    # With tracks, a scene needs no flood.
    del scene["vessels"]
    assert not jsonschema.Draft202012Validator(SCHEMA).is_valid(scene)
    assert re.search(r"scene\.json[,:] " + re.escape(named), highwater.error("info", save(folder, scene)))


@pytest.mark.parametrize("place, value, advice", [
    ("time_zone", "New York", "America/New_York"),
    ("crs", "EPSG:4326", "metres"),
    ("crs", "EPSG:2263", "metres"),
    ("crs", "UTM eighteen", "EPSG"),
    ("bounds", [9, 0, 0, 9], "smaller numbers first"),
    ("flood.start", "yesterday", "ISO 8601"),
    ("terrain.files[0]", "layers/DEM.tiff", '"dem.tif"'),
    ("view.step", 3, "0 to 2"),
])
def test_a_value_that_only_the_program_can_judge_names_its_key(highwater, folder, place, value, advice):
    message = highwater.error("info", save(folder, changed(place, value)))
    assert f"scene.json, {place}: " in message and advice in message


@pytest.mark.parametrize("place, described", [
    ("", SCHEMA),
    *((key, SCHEMA["properties"][key]) for key in ("flood", "terrain", "imagery", "buildings", "view", "planning")),
    ("planning.weights", SCHEMA["properties"]["planning"]["properties"]["weights"]),
    ("buildings.fields", SCHEMA["properties"]["buildings"]["properties"]["fields"]),
    ("places[0]", SCHEMA["$defs"]["place"]),
    ("objects[0]", SCHEMA["$defs"]["object"]),
])
def test_the_schema_and_the_program_know_the_same_keys(highwater, folder, place, described):
    [warning] = highwater.json("info", save(folder, changed(f"{place}.qqqqqqqq", 1)))["warnings"]
    assert set(re.split(", | and ", warning.split("The keys here are ")[1].rstrip("."))) == set(described["properties"])


def test_an_unknown_key_suggests_the_nearest(highwater, folder):
    [warning] = highwater.json("info", save(folder, changed("flood.zoffset", 1)))["warnings"]
    assert 'flood: the key "zoffset"' in warning and 'Did you mean "z_offset"?' in warning


def test_the_demo_fits_the_schema():
    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    jsonschema.Draft202012Validator(SCHEMA).validate(json.loads((CHECKOUT / "data/demo/scene.json").read_text()))


def test_places_in_degrees_are_projected_and_those_outside_are_named(highwater, tmp_path):
    write_netcdf_run(tmp_path, beach((-75.002, -0.001), 0.001), lonlat=True)
    places = [{"name": "Middle", "lon": -75, "lat": 0}, {"name": "Swapped", "lon": 0, "lat": -75}]
    info = highwater.json("info", write_scene(tmp_path, places=places))
    assert [(place["x"], place["y"]) for place in info["places"]] == [approx((500000, 0), abs=1e-3)]
    assert 'places[1]: "Swapped" lies outside' in info["warnings"][0]


def test_text_from_the_file_stays_text(highwater, folder):
    printed = highwater.run("info", save(folder, changed("name", "{0} %s \x1b[2J"))).stdout
    assert "{0} %s ?[2J" in printed


def test_an_address_is_not_contacted_without_leave(highwater, folder):
    scene = changed("imagery.files", ["http://127.0.0.1:9/{z}/{x}/{y}.png"])
    assert "--allow-network" in highwater.error("info", save(folder, scene))
