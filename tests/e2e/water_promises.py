"""Judges what the GPU drew against the oracle. Each check returns a description of the fault, or None."""
import numpy as np

from drawing import SKY, TERRAIN

NEAR_M, NEAR_TOLERANCE_M, FAR_TOLERANCE_M = 2000, 0.02, 0.25
LEAST_WETNESS = 0.25
ROUNDING_M = 0.001  # water thinner than this may be drawn or not


def _around(reach, count):
    steps = np.linspace(-reach, reach, count)
    return np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)


WITHIN_A_PIXEL = (_around(0, 1), _around(1, 3), _around(1, 13))  # each looks closer at what the last left in doubt


def _fault(drawn, pixels, what, metres):
    if len(pixels) == 0:
        return None
    worst = np.argmax(np.nan_to_num(metres))
    column, row = pixels[worst]
    return (f"{len(pixels)} pixels {what} {metres[worst]:.3f} m at column {column}, row {row}, which shows kind "
            f"{drawn.kind[row, column]} at {drawn.points[row, column].round(3)}, "
            f"{drawn.distance[row, column]:.0f} m from the eye")


def off_ray(drawn):
    seen = drawn.kind != SKY
    pixels = drawn.camera.pixels()[seen]
    stray = np.abs(drawn.camera.project(drawn.points[seen]) - pixels).max(axis=-1) > 0.1
    on_ray = drawn.camera.eye + drawn.camera.rays(pixels) * drawn.distance[seen][:, None]
    metres = np.linalg.norm(on_ray - drawn.points[seen], axis=-1)
    return _fault(drawn, pixels[stray], "lie over a tenth of a pixel off their ray, by up to", metres[stray])


def wrong_level(drawn, water):
    pixels, points = drawn.camera.pixels()[drawn.water], drawn.points[drawn.water]
    model = water.at(points)
    error = np.maximum(model.low - points[:, 2], points[:, 2] - model.high)
    wrong = error > np.where(drawn.distance[drawn.water] <= NEAR_M, NEAR_TOLERANCE_M, FAR_TOLERANCE_M)
    pixels, points, error = pixels[wrong], points[wrong], error[wrong]
    across = water.at(drawn.camera.at_height(pixels[:, None] + _around(0.5, 3), points[:, 2:]))
    wrong = ~(error <= np.fmax.reduce(across.high, axis=1) - np.fmin.reduce(across.low, axis=1))
    return _fault(drawn, pixels[wrong], "are off the model's level, by up to", error[wrong])


def water_in_dry_elements(drawn, water):
    """This allows not even a pixel."""
    pixels, points = drawn.camera.pixels()[drawn.water], drawn.points[drawn.water]
    model = water.at(points)
    dry = (model.wetness == 0) & np.isfinite(water.elements.find(points)[1][:, 0])
    return _fault(drawn, pixels[dry], "show water in dry elements, as deep as", (points[:, 2] - model.ground)[dry])


def false_water(drawn, water):
    """Water more than a pixel from any that the model has."""
    pixels, points = drawn.camera.pixels()[drawn.water], drawn.points[drawn.water]
    for offsets in WITHIN_A_PIXEL:
        model = water.at(drawn.camera.at_height(pixels[:, None] + offsets, points[:, 2:]))
        false = ~((model.wetness > LEAST_WETNESS) & ~(model.high < model.ground - ROUNDING_M)).any(axis=1)
        pixels, points = pixels[false], points[false]
    return _fault(drawn, pixels, "show water past the waterline, off the ground by up to",
                  np.abs(points[:, 2] - water.ground(points)))


def _depth_seen(camera, water, pixels, level, drawn_distance):
    """The depth of the water that each ray meets near `level`; 0 if it meets none, or ground hides it."""
    for _ in range(3):
        met = camera.at_height(pixels, level)
        model = water.at(met)
        level = model.low
    depth = np.where((model.wetness > LEAST_WETNESS) & (np.abs(met[..., 2] - level) < 0.005), level - model.ground, 0)
    # Where the level is known only to a range, the ray must meet water at the top of that range too.
    wet = (depth > ROUNDING_M) & (water.at(camera.at_height(pixels, model.high)).wetness > LEAST_WETNESS)
    reach = np.linalg.norm(met[wet] - camera.eye, axis=-1)
    start = np.minimum(reach, np.broadcast_to(drawn_distance, wet.shape)[wet])
    along = np.concatenate([np.linspace(0.9 * start, start, 12), np.linspace(start, reach, 12)]).T
    path = camera.eye + camera.rays(pixels[wet])[:, None] * along[..., None]
    wet[wet] = ~(water.ground(path) > path[..., 2]).any(axis=1)
    return np.where(wet, depth, 0), level


def missing_water(drawn, water):
    """Ground or sky where the model has water in sight for a pixel all round."""
    bare = np.isin(drawn.kind, (SKY, TERRAIN))
    pixels, distance = drawn.camera.pixels()[bare], drawn.distance[bare][:, None]
    level = water.at(drawn.points[bare]).low[:, None]
    level[np.isnan(level) | np.isinf(distance)] = np.median(water.low[water.wetness > 0])
    for offsets in WITHIN_A_PIXEL:
        depth, level = _depth_seen(drawn.camera, water, pixels[:, None] + offsets, level, distance)
        missing, middle = (depth > 0).all(axis=1), len(offsets) // 2
        pixels, distance, level = pixels[missing], distance[missing], level[missing, middle, None]
        depth = depth[missing, middle]
        if len(pixels) > 2000:  # enough to report, and bounds the work
            pixels, distance, level, depth = (kept[::len(depth) // 1000] for kept in (pixels, distance, level, depth))
    return _fault(drawn, pixels, "or more lack water that is as deep as", depth)


def assert_promises(drawn, water, least_water=1000):
    """For a view with waves off."""
    assert drawn.water.sum() >= least_water
    checks = (wrong_level, water_in_dry_elements, false_water, missing_water)
    faults = [fault for fault in (off_ray(drawn), *(check(drawn, water) for check in checks)) if fault]
    assert not faults, "\n".join(faults)
