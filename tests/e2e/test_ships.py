"""Tracks, the vessels that are drawn from them, warnings and routes."""
import socket
import threading

import numpy as np
import pytest
from pytest import approx

from cluster import free_port, row_of_nodes
from drawing import Camera, draw, read_picture
from rooms import save
from samples import EAST, NORTH
from strait import KNOT, ais_table, lon_lat, position_report, sentence, static_report, write_strait

SCREEN = (1300, 900)
ABOVE = Camera((600, 300, 900), (600, 300.001, 0), size=(480, 270))
# North at 1 m/s, and east over the bar at 2 m/s.
TRACKS = ais_table([(1, 0, 200, 100, "NORTHERN <b>,70,80,14,6"), (2, 0, 100, 200, "EASTERN,60,40,10,3"),
                    (1, 400, 200, 500), (2, 500, 1100, 200)])


@pytest.fixture
def scene(tmp_path):
    (tmp_path / "ais.csv").write_text(TRACKS)
    return write_strait(tmp_path, vessels=[{"files": ["ais.csv"]}])


def vessels_at(highwater, time, *scene):
    return {each["id"]: each for each in highwater.json("vessels", *scene, "--time", time)["vessels"]}


def test_a_vessel_has_its_speed_the_current_the_cross_current_and_the_water_under_its_keel(highwater, scene):
    north, east = vessels_at(highwater, 180, scene).values()
    assert (north["x"] - EAST, north["y"] - NORTH) == approx((200, 280), abs=0.05)
    assert [north[key]
            for key in ("speed", "current", "cross_current", "under_keel")] == approx([1, 0.3, 0.3, 4.1], abs=0.005)
    assert (east["speed"], east["cross_current"], east["warning"]) == (approx(2, abs=0.005), approx(0, abs=0.005), None)
    assert vessels_at(highwater, 180, scene, "--cross-current", 0.2)["1"]["warning"] == "cross_current"
    aground = highwater.json("vessels", scene)["vessels"][1]["warnings"]
    assert aground == [{"kind": "shallow", "from": "2020-01-01T00:03:40Z", "to": "2020-01-01T00:04:40Z"}]


def test_a_vessel_is_drawn_to_size_on_the_water_with_its_heading_and_a_trail(highwater, scene):
    camera = Camera((200, 250, 400), (200, 250.001, 0), size=(400, 400))
    drawn = draw(highwater, scene, camera, "--time", 180, picture=True)
    hull = drawn.points[drawn.kind == 4]
    assert (*hull.min(0)[:2], *hull.max(0)[:2]) == approx((193, 240, 207, 320), abs=1.5)
    assert np.ptp(hull[hull[:, 1] > 316, 0]) < np.ptp(hull[hull[:, 1] < 244, 0]) / 2
    assert drawn.colour[drawn.pixel_of((200, 200, 0))].sum() > drawn.colour[drawn.pixel_of((230, 200, 0))].sum() + 100
    later = draw(highwater, scene, camera, "--time", 1980, "--time-offset", 1800)
    assert later.points[later.kind == 4][:, 2].max() == approx(hull[:, 2].max() + 1, abs=0.02)
    assert not (draw(highwater, scene, camera, "--time", 180, "--hide", "vessels").kind == 4).any()


def test_from_its_bridge_the_bow_is_ahead(highwater, scene, tmp_path):
    drawn = draw(highwater, scene, ABOVE, "--time", 180, "--ride", "northern <B>")
    assert drawn.kind[-1, 240] == 4 and drawn.points[-1, 240, 0] == approx(200, abs=0.2) and drawn.kind[0, 240] == 0
    assert 260 < drawn.points[-1, 240, 1] < 320
    assert "not in the scene" in highwater.error("render", scene, "--ride", 1, "--time", 3000, "-o", tmp_path / "a.png")


def test_jumps_and_repeats_are_counted_and_skipped_and_a_long_gap_is_not_bridged(highwater, scene, tmp_path):
    (tmp_path / "ais.csv").write_text(ais_table([
        (1, 0, 90000, 100), (1, 60, 100, 100), (1, 60, 100, 100), (1, 120, 100, -40000), (1, 180, 340, 100),
        (1, 3000, 900, 100)]))
    info = highwater.json("info", scene)
    assert (info["vessels"]["skipped"],
            info["vessels"]["gaps"]) == ({"checksums": 0, "jumps": 2, "repeats": 1, "unplaced": 0}, 1)
    assert "2 that made an impossible jump" in info["warnings"][0]
    assert vessels_at(highwater, 120, scene)["1"]["x"] == approx(EAST + 220, abs=0.05)
    assert vessels_at(highwater, 1590, scene) == {}
    assert vessels_at(highwater, 1590, scene, "--max-gap", 3000)["1"]["x"] == approx(EAST + 620, abs=0.05)


def test_tracks_of_another_day_are_named_and_can_be_moved(highwater, scene, tmp_path):
    (tmp_path / "ais.csv").write_text(ais_table([(1, 0, 100, 100), (1, 200, 300, 100)], day="2020-01-03"))
    assert '"time_offset": -172800' in highwater.json("info", scene)["warnings"][0]
    for offset in ("start", -172800):
        assert vessels_at(highwater, 50, scene, "--time-offset", offset)["1"]["x"] == approx(EAST + 150, abs=0.05)


def test_a_table_as_a_spreadsheet_saves_it_and_gpx_give_the_same_track(highwater, scene, tmp_path):
    points = [(f"00:0{minute}", *lon_lat(100 + 60 * minute, 100)) for minute in (0, 4)]
    rows = [f"{lat:.7f};{lon:.7f};Étoile;1/2/2020 {clock}".replace(".", ",") for clock, lon, lat in points]
    (tmp_path / "a.csv").write_text("\r".join(["Export", "Latitude (deg); LONGITUDE ;Ship name;Time (UTC)", ";;;",
                                               *rows]), "cp1252")
    (tmp_path / "a.gpx").write_text('<?xml version="1.0"?><gpx><trk><name>Étoile</name><trkseg>' + "".join(
        f'<trkpt lat="{lat}" lon="{lon}"><time>2020-01-02T{clock}:00Z</time></trkpt>' for clock, lon, lat in points)
        + "</trkseg></trk></gpx>", "utf-16")
    assert "--date-order" in highwater.error("info", scene, "--vessels", tmp_path / "a.csv")
    for file in ("a.csv", "a.gpx"):
        found = vessels_at(highwater, 90, scene, "--vessels", tmp_path / file, "--date-order", "mdy", "--time-offset",
                           -86400)
        assert (found["Étoile"]["x"], found["Étoile"]["speed"]) == approx((EAST + 190, 1), abs=0.05)


def test_an_nmea_log_gives_its_own_ship_and_those_of_ais_and_counts_bad_checksums(highwater, scene, tmp_path):
    def own(clock, x):
        lon, lat = lon_lat(x, 50)
        return sentence(
            f"GPRMC,{clock},A,{int(lat)}{lat % 1 * 60:08.5f},N,0{int(-lon)}{-lon % 1 * 60:08.5f},W,3.9,90,010120,,")
    spoilt = position_report(7, 900, 300).replace(",A,", ",B,")
    (tmp_path / "log.txt").write_text(
        position_report(7, 100, 300, second=0) + own("000000", 100) + static_report(7, "SEA LARK", 70, 10, 6,
                                                                                    4.5) + spoilt
        + "\0\xff noise\n" + own("000103", 226) + position_report(7, 220, 300,
                                                                  second=0) + position_report(8, 50, 50, class_b=True))
    flags = [scene, "--vessels", tmp_path / "log.txt"]
    assert highwater.json("info", *flags)["vessels"]["skipped"]["checksums"] == 1
    found = vessels_at(highwater, 30, *flags)
    lark = found["000000007"]
    assert [lark[key] for key in ("name", "length", "beam", "draught")] == ["SEA LARK", 80, 12, 4.5]
    # Its antenna is 30 m aft of its middle.
    assert (lark["x"] - EAST, lark["heading"], lark["speed"]) == approx((190, 90, 5 * KNOT), abs=0.2)
    assert found["Own ship"]["x"] == approx(EAST + 160, abs=0.1)
    assert vessels_at(highwater, 70, *flags)["000000008"]["y"] == approx(NORTH + 50, abs=0.2)


def test_tracks_at_fault_keep_no_scene_from_opening_unless_they_are_all_it_has(highwater, scene, tmp_path):
    (tmp_path / "ais.csv").write_text(TRACKS.replace("-73.", "west", 1).replace("-74.", "west", 1).replace("-75.",
                                                                                                           "west", 1))
    assert "line 2" in highwater.json("info", scene)["warnings"][0]
    assert "line 2" in highwater.error("info", tmp_path / "ais.csv")


@pytest.mark.parametrize("name, count, skipped",
                         [("boat_positions", 256, {"repeats": 400}), ("nyharbor_ais", 295, {"repeats": 2}),
                          ("merrimac_nmea", 150, {})])
def test_real_tracks_open_by_themselves(highwater, shared, name, count, skipped):
    found = highwater.json("info", shared / "corpus/vessel" / name)["vessels"]
    assert found["count"] >= count and all(found["skipped"][key] >= least for key, least in skipped.items())


def rankine(x, y):
    out = x - 300 + 1j * (y - 300) + 1e-9
    return 0.2 + 1.5j * out / np.abs(out) * np.minimum(np.abs(out) / 50, 50 / np.abs(out))


def test_a_rankine_vortex_is_found_and_a_shear_is_not(highwater, scene, tmp_path):
    write_strait(tmp_path, rankine, vessels=[{"files": ["ais.csv"]}])
    vortex, = highwater.json("vessels", scene, "--step", 0)["vortices"]
    assert (vortex["x"] - EAST, vortex["y"] - NORTH, vortex["radius"]) == approx((300, 300, 50), abs=5)
    assert vortex["speed"] == approx(1.5, rel=0.07)
    picture = draw(highwater, scene, ABOVE, "--time", 3000, picture=True)
    ring = picture.colour[picture.pixel_of((300, 300 - 1.5 * vortex["radius"], 0))]
    assert ring[2] > 200 and ring[0] > ring[1] + 50
    for shear in (lambda x, y: (y - 300) / 100, lambda x, y: 2 * np.tanh((y - 300 - x / 5) / 20) * (1 + 0.2j)):
        write_strait(tmp_path, shear, vessels=[{"files": ["ais.csv"]}])
        assert highwater.json("vessels", scene, "--step", 0)["vortices"] == []


def line(*points):
    return ["--route", ",".join(f"{EAST + x},{NORTH + y}" for x, y in points)]


def test_a_route_is_checked_against_the_water_of_the_time_that_it_gets_there(highwater, scene):
    flags = ["route", scene, *line((100, 200), (1100, 200)), "--draught", 2.5]
    early = highwater.json(*flags)
    warning, = early["warnings"]
    assert not early["safe"] and warning["kind"] == "shallow" and early["notice"] == "Not for navigation"
    assert (warning["from"][0] - EAST, warning["to"][0] - EAST) == approx((560, 640), abs=3)
    # The bar has 3 m over it after half an hour.
    assert highwater.json(*flags, "--time", 1700)["safe"]
    assert highwater.json(*flags, "--ship-speed", 0.25)["warnings"][0]["kind"] == "unknown"
    assert highwater.json("route", scene, *line((100, 100), (100, 500)), "--draught", 1, "--cross-current",
                          0.2)["warnings"][0]["kind"] == "cross_current"
    assert "Not for navigation" in highwater.run(*flags).stdout


def test_a_proposed_route_takes_the_gap_and_keeps_clear_of_a_vortex(highwater, scene, tmp_path):
    write_strait(tmp_path, lambda x, y: 0.4 * (rankine(x, y) - 0.2))
    flags = ["route", scene, "--draught", 6, "--beam", 10]
    found = highwater.json(*flags, *line((100, 150), (1100, 200)), "--propose", "-o", tmp_path / "route.csv")
    corners = (np.array(found["points"]) - (EAST, NORTH)) @ [1, 1j]
    points = np.concatenate([np.linspace(*leg, 400) for leg in zip(corners, corners[1:])])
    assert found["safe"] and found["proposed"] and corners[[0, -1]] == approx([100 + 150j, 1100 + 200j])
    assert (np.abs(points.imag - 480)[np.abs(points.real - 600) < 40] < 42).all() and np.abs(
        points - 300 - 300j).min() > 70
    assert found["length"] < 1.05 * (abs(460 + 290j) + 80 + abs(460 - 240j))
    assert highwater.json(*flags, "--route", tmp_path / "route.csv")["safe"]
    none = highwater.json("route", scene, *line((100, 150), (1100, 200)), "--propose", "--draught", 12)
    assert not none["proposed"] and not none["safe"]


def test_shoals_and_a_route_are_drawn_on_the_water(highwater, scene):
    drawn = draw(highwater, scene, ABOVE, "--step", 0, "--draught", 4, *line((100, 100), (1100, 100)), picture=True)
    shoal, gap, clear, foul = (drawn.colour[drawn.pixel_of((*at, 0))].astype(int)
                               for at in ((600, 300), (600, 480), (300, 100), (600, 100)))
    assert shoal[0] > shoal[2] + 40 and gap[0] < gap[2] + 20 and clear[1] > clear[0] + 80 and foul[0] > 220


def test_walls_show_vessels_warnings_and_a_route_as_render_does(highwater, cluster, scene, tmp_path):
    layout = save(tmp_path, row_of_nodes("left", "right", size=(160, 120)))
    flags = [scene, *Camera((400, -100, 120), (450, 200, 0)).flags()[:4], "--time", 240, "--clock", 2, "--quality",
             "low",
             "--vessel", "EASTERN", *line((100, 100), (1100, 100))]
    master = cluster.master(layout, *flags)
    for name in ("left", "right"):
        cluster.node(name, master, "--capture", tmp_path / "walls")
    master.until(lambda _: "ships" in master.state and "EASTERN: too shallow" in master.state["ships"]["warnings"])
    master.phase("locked")
    master.frames(3)
    master.stop()
    highwater.run("render", *flags, "--layout", layout, "-o", tmp_path / "rendered")
    for name in ("left", "right"):
        wall, rendered = (read_picture(tmp_path / folder / f"{name}.png") for folder in ("walls", "rendered"))
        assert wall.std() > 10 and np.array_equal(wall, rendered)


def test_live_vessels_come_over_tcp_again_after_it_is_lost(cluster, scene, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(120)
        master = cluster.master(save(tmp_path, row_of_nodes("only")), scene, "--nmea",
                                f"tcp://127.0.0.1:{server.getsockname()[1]}")
        for count in (1, 2):
            with server.accept()[0] as connection:
                for letter in position_report(70 + count, 300 * count, 300):
                    connection.sendall(letter.encode())
            master.until(lambda _: master.state.get("ships", {}).get("live") == count)


def test_render_listens_to_a_udp_feed(highwater, scene):
    port, done = free_port(), threading.Event()

    def talk():
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            while not done.wait(0.05):
                sender.sendto((static_report(9, "LIVE", 50, 50, 10, 5) + position_report(9, 800, 300)).encode(),
                              ("127.0.0.1", port))
    talker = threading.Thread(target=talk)
    talker.start()
    try:
        drawn = draw(highwater, scene, ABOVE, "--step", 1, "--nmea", f"udp://127.0.0.1:{port}", "--nmea-wait", 2)
    finally:
        done.set()
        talker.join()
    hull = drawn.points[drawn.kind == 4]
    assert (hull[:, 0].min(), hull[:, 0].max()) == approx((750, 850), abs=6)
    assert "tcp://" in highwater.error("view", scene, "--nmea", "ftp://somewhere")


def test_in_the_window_a_vessel_is_clicked_and_ridden_and_a_route_is_drawn(open_window, scene):
    camera = Camera((600, 300, 1100), (600, 300.001, 0), size=(1200, 800))
    window = open_window(scene, *camera.flags(), "--time", 100)
    window.settled()
    window.click(camera.project((300, 200, 2)))
    window.until(lambda state: state["ships"]["selected"] == "2")
    for control in ("Layers", "Ships", "Draw a route"):
        window.press(control)
    for point in ((400, 100, 0), (800, 100, 0)):
        window.click(camera.project(point))
        window.frames(2)
    window.until(lambda state: state["ships"]["route"].startswith("Route is not safe"))
    window.press("Propose a safe one")
    window.until(lambda state: state["ships"]["route"].startswith("Proposed"))
    window.press("Ride on its bridge")
    state = window.until(lambda state: state["ships"]["riding"])
    assert state["eye"][:2] == approx([EAST + 312, NORTH + 200], abs=1) and state["heading"] == approx(90, abs=0.1)
    window.press("Time", across=0.1)
    state = window.until(lambda state: state["time"] > 200)
    assert state["eye"][0] == approx(EAST + 112 + 2 * state["time"], abs=1)
    window.key("1")
    window.until(lambda state: not state["ships"]["riding"])
