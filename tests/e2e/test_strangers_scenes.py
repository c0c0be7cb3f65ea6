"""A scene from someone else contacts no host and runs no command, whichever key or inner file names one."""
import json
import socket
import subprocess
import threading

import numpy as np
import pytest

from samples import EAST, NORTH, beach
from writers import write_geotiff, write_netcdf_run, write_scene

SPOT = {"x": EAST + 150, "y": NORTH + 120}
RASTER = """<VRTDataset rasterXSize="6" rasterYSize="4"><SRS>EPSG:32618</SRS>
<GeoTransform>{},100,0,{},0,-100</GeoTransform><VRTRasterBand dataType="Float32" band="1"{{}}>{{}}
<SimpleSource><SourceFilename relativeToVRT="0">{{}}</SourceFilename><SourceBand>1</SourceBand></SimpleSource>
</VRTRasterBand></VRTDataset>""".format(EAST - 50, NORTH + 350)
VECTOR = '<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>{}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>'

# Each gives the scene's keys for a file's name, and the flags of `render` that have it read.
KEYS = {
    "flood": lambda name: ({"flood": {"files": [name]}}, []),
    "level": lambda name: ({"flood": {"level": name}, "terrain": {"files": ["dem.tif"]}}, []),
    "sections": lambda name: ({"flood": {"sections": name, "level": 1}}, []),
    "terrain": lambda name: ({"terrain": {"files": [name]}}, []),
    "imagery": lambda name: ({"imagery": {"files": [name]}}, []),
    "buildings": lambda name: ({"buildings": {"files": [name]}}, []),
    "places": lambda name: ({"places": {"files": [name]}}, []),
    "objects": lambda name: ({"objects": [{"file": name, **SPOT}]}, []),
    "overlays": lambda name: ({"overlays": [{"name": "a", "files": [name]}]}, ["--overlay", "a"]),
    "compare": lambda name: ({"compare": {"files": [name]}}, []),
    "gauges": lambda name: ({"gauges": [{"file": name, **SPOT}]}, ["--show", "gauges"]),
    "marks": lambda name: ({"high_water_marks": {"files": [name]}}, []),
    "vessels": lambda name: ({"vessels": [{"files": [name]}]}, []),
    "volumes": lambda name: ({"volumes": [{"files": [name]}]}, []),
    "crs": lambda name: ({"crs": name}, []),
    "manning": lambda name: ({"terrain": {"files": ["dem.tif"]}, "simulation": {"manning": name, "duration": 1}}, None),
    "rain": lambda name: ({"terrain": {"files": ["dem.tif"]}, "simulation": {"rain": name, "duration": 1}}, None),
}


class Listener:
    """Counts connections to a port of loopback, and closes each."""

    def __init__(self):
        self.socket = socket.create_server(("127.0.0.1", 0))
        self.address = f"http://127.0.0.1:{self.socket.getsockname()[1]}"
        self.calls = 0
        threading.Thread(target=self.serve, daemon=True).start()

    def serve(self):
        try:
            while True:
                with self.socket.accept()[0] as line:
                    self.calls += 1
                    line.sendall(b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n")
        except OSError:
            pass


@pytest.fixture
def listener(highwater):
    for name in [name for name in highwater.env if name.lower().endswith("_proxy")]:
        del highwater.env[name]
    server = Listener()
    yield server
    server.socket.shutdown(socket.SHUT_RDWR)
    server.socket.close()


@pytest.fixture
def folder(tmp_path):
    write_netcdf_run(tmp_path / "run", beach())
    write_geotiff(tmp_path / "dem.tif", np.tile(np.arange(6.0) - 3, (4, 1)), EAST - 50, NORTH + 350, 100)
    return tmp_path


def disguises(folder, address):
    (folder / "curl.vrt").write_text(RASTER.format("", "", f"/vsicurl/{address}/a.tif"))
    (folder / "dap.vrt").write_text(RASTER.format("", "", f'NETCDF:"{address}/a.nc":z'))
    (folder / "vector.vrt").write_text(VECTOR.format(f"{address}/a.geojson"))
    return [f"{address}/a.nc", f"[log]{address}/a.nc#mode=bytes", f"/vsicurl/{address}/a.csv", "curl.vrt", "dap.vrt",
            "vector.vrt"]


def open_scene(highwater, folder, keys, flags):
    """What it said, whether it drew the scene or refused it."""
    scene = write_scene(folder, **{"flood": {"files": ["run"], "crs": "EPSG:32618"}, **keys})
    words = ["simulate", scene, "-o", "out.nc"] if flags is None else [
        "render", scene, *flags, "--size", "32x32", "--quality", "low", "-o", "out.png"]
    done = subprocess.run(highwater.command(*words), env=highwater.env, cwd=folder, capture_output=True, text=True,
                          stdin=subprocess.DEVNULL, timeout=120)
    assert done.returncode in (0, 2) and "unknown key" not in done.stderr.lower(), done.stderr
    return done.stderr


@pytest.mark.parametrize("key", KEYS)
def test_no_key_reaches_a_server(highwater, listener, folder, key):
    for name in disguises(folder, listener.address):
        said = open_scene(highwater, folder, *KEYS[key](name))
        assert listener.calls == 0, name
        assert ".vrt" in said or "127.0.0.1" in said, f"{name} was never looked at: {said}"


def test_the_server_is_reached_once_the_user_allows_it(highwater, listener, folder):
    disguises(folder, listener.address)
    open_scene(highwater, folder, KEYS["imagery"](listener.address + "/{z}/{x}/{y}.png")[0], ["--allow-network"])
    assert listener.calls > 0


def test_a_model_does_not_fetch_its_buffers(highwater, listener, folder):
    (folder / "a.gltf").write_text(json.dumps(
        {"asset": {"version": "2.0"}, "buffers": [{"uri": listener.address + "/a.bin", "byteLength": 36}],
         "bufferViews": [{"buffer": 0, "byteLength": 36}], "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
         "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
         "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}]}))
    assert "a.gltf" in open_scene(highwater, folder, *KEYS["objects"]("a.gltf"))
    assert listener.calls == 0


def test_no_command_is_run(highwater, folder):
    highwater.env["GDAL_VRT_ENABLE_PYTHON"] = "YES"
    code = ("<PixelFunctionType>f</PixelFunctionType><PixelFunctionLanguage>Python</PixelFunctionLanguage>"
            "<PixelFunctionCode>def f(*a, **k): open('ran', 'w')</PixelFunctionCode>")
    (folder / "python.vrt").write_text(RASTER.format(' subClass="VRTDerivedRasterBand"', code, folder / "dem.tif"))
    for key, name in [("terrain", "python.vrt"), ("terrain", "$(touch ran).tif"), ("buildings", "a; touch ran"),
                      ("flood", "| touch ran")]:
        assert name in open_scene(highwater, folder, *KEYS[key](name))
        assert not (folder / "ran").exists()
