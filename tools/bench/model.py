"""The benchmark's ground and water, as formulas of position and time. The sea lies to the south."""

import numpy as np

from scene_files.site import Array, Site, smoothstep

SITE = Site(32619, 500_000 + 4_300_000j)  # open Atlantic, on the zone's central meridian
START = "2030-09-01 00:00:00"
DURATION_S = 48 * 3600
TIDE_S = 44712
_BENDS = ((900, 9000, 0.0), (250, 3100, 1.0), (50, 1100, 2.0))  # amplitude, wavelength and phase


def shore(x: Array) -> Array:
    """The y of the shoreline at mean sea level."""
    return np.asarray(sum(size * np.sin(2 * np.pi * x / length + phase) for size, length, phase in _BENDS))


def inland(points: Array) -> Array:
    return np.asarray(points.imag - shore(points.real))


def ground(points: Array) -> Array:
    """A shelf, a low town about a kilometre deep, then hills."""
    s = inland(points)
    swell = np.sin(points.real / 610) * np.sin(points.imag / 830)
    shelf = 25 * np.expm1(np.minimum(s, 0) / 2500)
    plain = 1.0 * -np.expm1(-np.maximum(s, 0) / 120) + 0.002 * np.maximum(s, 0) * (1 + 0.25 * swell)
    return np.asarray(shelf + plain + smoothstep(1500, 7000, s) * (45 + 22 * swell))


class Water:
    """A tide, and a surge that travels north-east and peaks in the middle of the run, at fixed points."""

    def __init__(self, points: Array) -> None:
        self.ground = ground(points)
        x = points.real
        self._delay = x / 12 + points.imag / 20
        self._surge = 2.5 + 0.35 * np.sin(2 * np.pi * x / 7000) + 0.5 * np.tanh(inland(points) / 2500)
        tangent = 1 + 1j * (shore(x + 0.5) - shore(x - 0.5))
        bending = np.exp(-((inland(points) / 2000) ** 2))
        heading = 1 + bending * (tangent - 1)
        self._alongshore = heading / np.abs(heading)

    def _phases(self, seconds: float) -> tuple[Array, Array]:
        """Time from the peak, in widths of the surge and in radians of the tide."""
        late = seconds - DURATION_S / 2 - self._delay
        return late / 20000, 2 * np.pi * late / TIDE_S

    def surface(self, seconds: float) -> Array:
        """The level, carried on under dry land."""
        storm, tide = self._phases(seconds)
        return np.asarray(0.5 * np.cos(tide) + self._surge * np.exp(-storm * storm))

    def level(self, seconds: float) -> Array:
        """NaN where dry."""
        surface = self.surface(seconds)
        return np.where(surface > self.ground, surface, np.nan)

    def velocity(self, seconds: float) -> Array:
        """Along the shore, onshore while the water rises and offshore while it falls; slow in the shallows."""
        storm, tide = self._phases(seconds)
        strength = np.exp(-storm * storm)
        depth = np.maximum(self.surface(seconds) - self.ground, 0)
        current = 0.3 * np.cos(tide) + 0.9 * strength - 1j * (0.2 * np.sin(tide) + 1.2 * storm * strength)
        return np.asarray(current * self._alongshore * depth / (depth + 0.7))
