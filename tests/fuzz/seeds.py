"""Usage: seeds.py FOLDER. Writes FOLDER/NAME/{seeds,files} for each target, and prints NAME PARSER FILE for each."""
import struct
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
import model_files as files  # noqa: E402
import strait  # noqa: E402
from harness import CHECKOUT  # noqa: E402
from samples import beach  # noqa: E402
from test_cells_and_fills import GAUGES  # noqa: E402
from writers import write_ascii_run  # noqa: E402

SMALL = files.Beach(3, 2, (0, 600))


def written(name, *writers):
    """The same file as each of them writes it. The last one's other files stay."""
    def seeds(folder):
        for write in writers:
            for earlier in folder.iterdir():
                earlier.unlink()
            made = write(folder, SMALL)
            yield (folder / name if (folder / name).exists() else made).read_bytes()
    return "run", name, seeds


def adcirc(sparse):
    return lambda folder, _: write_ascii_run(folder, beach(columns=3, rows=2), sparse)


def shipped(*patterns):
    return [file.read_bytes() for pattern in patterns for file in sorted(CHECKOUT.glob(pattern))]


def vrpn(sender, kind, body):
    return struct.pack(">6i", 24 + len(body), 0, 0, sender, kind, 0) + body + bytes(-len(body) % 8)


def named(kind, name):
    return vrpn(0, kind, struct.pack(">i", len(name) + 1) + name + b"\0")


def wire(folder):
    yield files.dflow(folder, SMALL).read_bytes()[:1200]
    yield (b"fr 1\r\n6d 1 [0 1.0][1 2 3 0 0 0][1 0 0 0 1 0 0 0 1]\r\n"
           b"6df2 1 1 [0 1.0 6 2][1 2 3][1 0 0 0 1 0 0 0 1][3 0.1 0.2]\r\n")
    yield (b"vrpn: ver. 07.38  0".ljust(24, b"\0") + named(-1, b"Head") + named(-2, b"vrpn_Tracker Pos_Quat")
           + vrpn(0, 0, struct.pack(">2i7d", 0, 0, 1, 2, 3, 0, 0, 0, 1)))
    yield from (b"HW\2\0\0\0" + bytes([kind]) + bytes(length) for kind in range(6) for length in (16, 300))


TARGETS = {
    "selafin": written("bay.slf", files.having(files.selafin, order="<", real="f8", planes=3), files.selafin),
    "2dm": written("bay.2dm", files.srh_2d, files.hydro_as),
    "text-dat": written("bay.dat", files.hydro_as, files.sms_text),
    "binary-dat": written("bay_h.dat", files.tuflow_dat),
    "xdmf": written("bay.xdmf", files.basement_3, files.basement_2),
    "table": ("run", "points.csv", lambda folder: [files.points(folder, SMALL).read_bytes(), *GAUGES.values()]),
    "adcirc-mesh": written("fort.14", adcirc(False)),
    "adcirc-results": written("fort.63", adcirc(True), adcirc(False)),
    "layout": ("layout", "room", lambda _: [
        *shipped("config/layouts/[dt]*.json", "config/layouts/cave.json"),
        b'<pvx><Process Type="server"><Machine Name="a" Geometry="64x48+0+0" LowerLeft="-1 -1 -1" LowerRight="1 -1 -1" '
        b'UpperRight="1 1 -1"/></Process></pvx>',
        b'<Cluster><Node address="a"><Window><Size x="64" y="48"/><Viewport><PlanarProjection><FOV left="30" '
        b'right="30" up="20" down="20"/></PlanarProjection></Viewport></Window></Node></Cluster>',
        b'{"nodes": [{"address": "a", "windows": [{"size": {"x": 64, "y": 48}, "viewports": [{"projection": '
        b'{"type": "PlanarProjection", "fov": {"hfov": 80, "vfov": 50}}}]}]}], "masteraddress": "a"}']),
    "json": ("json", "a.json", lambda _: shipped("data/demo/scene.json", "config/bindings.json", "config/tours/*")),
    "survey": ("survey", "sections.csv", lambda _: [
        b"0 0 2\n4 0 0\n9 0 2\n0 30 2\n5 31 0\n9 32 2\n-5 60 2\n0 62 0\n4 64 2\n",
        b"section,time,x,y,z,level,speed,q\na,0,0,0,2,1,,5\na,0,5,0,0,1,1,5\na,0,9,0,2,1,,5\nb,0,0,9,2,1,,\n"
        b"b,9,9,9,0,1,,\n"]),
    "tracks": ("tracks", "tracks.txt", lambda _: [each.encode() for each in (
        strait.ais_table([(1, 0, 0, 0, "A,70,80,14,6"), (1, 60, 50, 0)]),
        strait.sentence("GPRMC,000000,A,4040.0,N,07400.0,W,3.9,90,010120,,") + strait.static_report(7, "A", 7, 1, 2, 4)
        + strait.position_report(7, 0, 0) + "$GPGGA,000009,4040.1,N,07400.0,W,1\n$GPZDA,000010,01,01,2020\n",
        '<gpx><trk><trkseg><trkpt lat="1" lon="2"><time>2020-01-01T00:00Z</time></trkpt></trkseg></trk></gpx>')]),
    "wire": ("wire", "bytes", wire),
    "text": ("text", "a.csv", lambda _: [
        b"name;lon;lat;radius\nPier;-74,01;40,7;130 ft\n", "40°42'22\"N 74°00'11\"W".encode(),
        b"hours since 29 Oct 2012 9:30 pm", b"M01_d_001_30.tif\n", b"Depth (02JAN1900 00 05 00).tif\n",
        b"2\n2 2\n-1 -1 0 0 1\n1 -1 1 0 1\n-1 1 0 1 1\n1 1 1 1 1\n",
        b"run\nid\n1\n0\n1\n0\n2\n0\n1\n1\n1\n1\n0\n1\n0\n0\n1\n9.81\n0.005\n2012-10-29 12:00:00 ! NCDATE\n"]),
}

if __name__ == "__main__":
    for target, (parser, name, seeds) in TARGETS.items():
        root = Path(sys.argv[1]) / target
        for part in ("seeds", "files"):
            (root / part).mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(seeds(root / "files")):
            (root / "seeds" / str(number)).write_bytes(seed)
        print(target, parser, name)
