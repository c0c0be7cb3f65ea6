"""Usage: pvpython paraview_side.py SCENE_FOLDER LAUNCHED OUTPUT_FOLDER

Takes the figures of `highwater bench` in ParaView. LAUNCHED is time.monotonic() just before the process was started.
Where there is a choice, ParaView gets the lighter job: it reads no velocity and no terrain, draws without
antialiasing, and turns degrees into metres with the actor's matrix rather than with a filter.
"""

import json
import resource
import statistics
import sys
import time
from pathlib import Path

from paraview import simple

FRAMES = 15
STEPS = 5


def main(folder: Path, launched: float, output: Path) -> None:
    setting = json.loads((folder / "benchmark.json").read_text())["paraview"]
    simple._DisableFirstRenderCameraReset()
    view = simple.CreateRenderView(ViewSize=[1280, 720], OrientationAxesVisibility=0, UseFXAA=0, CameraViewAngle=45,
                                   CameraPosition=setting["eye"], CameraFocalPoint=setting["look"],
                                   CameraViewUp=[0, 0, 1])
    flood = simple.XDMFReader(FileNames=[str(folder / "flood.xmf")])
    times = list(flood.TimestepValues)
    view.ViewTime = times[setting["step"]]
    # Making a filter the usual way would have ParaView read step 0 first.
    flood.UpdatePipeline(view.ViewTime)
    wet = simple.Threshold(Input=flood, Scalars=["POINTS", "zeta"], LowerThreshold=-1000, UpperThreshold=1000)
    wet.UpdatePipeline(view.ViewTime)
    warped = simple.WarpByScalar(Input=wet, Scalars=["POINTS", "zeta"], UseNormal=1, Normal=[0, 0, 1])
    scale = setting["metres_per_degree"]
    water = simple.Show(warped, view, "GeometryRepresentation", Scale=[*scale, 1],
                        Position=[-degrees * metres for degrees, metres in zip(setting["middle_degrees"], scale)] + [0])
    water.ColorArrayName = ["POINTS", "zeta"]
    water.LookupTable = simple.GetColorTransferFunction("zeta", RGBPoints=[0, 0, 0.1, 0.4, 4, 0.3, 0.7, 0.9])
    simple.Show(simple.PLYReader(FileNames=[str(folder / "buildings.ply")]), view)

    def draw_ms(since: float) -> float:
        view.StillRender()
        view.GetRenderWindow().WaitForCompletion()
        return 1000 * (time.monotonic() - since)

    first_frame_s = draw_ms(launched) / 1000
    frames, steps = [], []
    for _ in range(FRAMES):
        since = time.monotonic()
        view.CameraPosition[0] += 10
        view.CameraFocalPoint[0] += 10
        frames.append(draw_ms(since))
    for ahead in range(1, STEPS + 1):
        since = time.monotonic()
        view.ViewTime = times[(setting["step"] + ahead) % len(times)]
        steps.append(draw_ms(since))
    (output / "paraview.json").write_text(json.dumps({
        "first_frame_s": first_frame_s, "frame_ms": statistics.median(frames), "time_step_ms": statistics.median(steps),
        "peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }))
    simple.SaveScreenshot(str(output / "paraview.png"), view)


if __name__ == "__main__":
    main(Path(sys.argv[1]), float(sys.argv[2]), Path(sys.argv[3]))
