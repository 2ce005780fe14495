"""What a meter would read under a cloudless sky with no shade, fitted to its brightest readings."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ...base.arrays import Floats, sind
from ...geometry.sun import SunTrack
from ...light.collector import Collector
from ...light.daylight import air_mass

_HAZES = (0.06, 0.1, 0.14, 0.18, 0.23, 0.3)
_SKIES = (0.07, 0.13, 0.2)
_GLASSES = (0.0, 0.05)
# A reading counts as explained if it is within about this share of the clear day's.
_CLOSE = 0.06


@dataclass(frozen=True)
class ClearDay:
    """A cloudless day in the meter's own unit. The sun's light falls off as exp(-haze × air mass).

    Args:
        haze: The optical depth of the air.
        sky: The light from the sky, as a share of the sun's above the air, when the sun is overhead.
        glass: How much is reflected at a glancing angle, as b in ASHRAE's 1 - b (1 / cos - 1).
        scale: The reading that the sun would give above the air.
    """

    haze: float = 0.14
    sky: float = 0.13
    glass: float = 0.05
    scale: float = 1.0

    def light(self, view: "View") -> tuple[Floats, Floats]:
        """The readings from the sun itself, and from the rest of the sky."""
        caught = np.maximum(view.facing - self.glass * (1 - view.facing), 0)
        return self.scale * caught * np.exp(-self.haze * view.air_mass), self.scale * self.sky * view.skylight


@dataclass(frozen=True, eq=False)
class View:
    """How a collector sees the sun and the sky at some moments.

    ``facing`` is the cosine of the angle of incidence. ``skylight`` is 1 on the level with the sun overhead.
    """

    facing: Floats
    air_mass: Floats
    skylight: Floats

    @classmethod
    def of(cls, collector: Collector, latitude_deg: float, track: SunTrack) -> "View":
        normals = collector.normals(latitude_deg, track)
        facing = np.where(track.altitude_deg > 0, (normals * track.vectors).sum(axis=0), 0)
        rise = np.maximum(sind(track.altitude_deg), 1e-3)
        return cls(facing, air_mass(track.altitude_deg), np.sqrt(rise) * (1 + normals[2]) / 2)


def fitted_day(view: View, readings: Floats) -> tuple[ClearDay, float]:
    """The clear day that explains the most readings, and the share of them that it explains.

    Shade only ever lowers a reading, so the shaded ones fall away below and do not pull the fit.
    """
    days = [ClearDay(*shape) for shape in product(_HAZES, _SKIES, _GLASSES)]
    scales, explained = fitted_scales(np.array([sum(day.light(view)) for day in days]), readings)
    best = int(explained.argmax())
    return replace(days[best], scale=float(scales[best])), float(explained[best])


def overcast_fit(view: View, readings: Floats) -> float:
    """The share of the readings that an overcast sky explains. Its light follows only the sun's height."""
    shapes = [view.skylight * view.air_mass**-power for power in (0, 0.25, 0.5, 0.75)]
    return float(fitted_scales(np.array([*shapes, np.exp(-0.17 * view.air_mass)]), readings)[1].max())


def fitted_scales(shapes: Floats, readings: Floats) -> tuple[Floats, Floats]:
    """For each row of shapes, the scale round which the brighter readings crowd, and the share that do.

    This is the mean shift, started near the top. Readings well above the fit count against it.
    """
    ratios = np.log(readings / shapes)
    level = np.quantile(ratios, 0.8, axis=1, keepdims=True)
    for _ in range(8):
        nearness = np.exp(-0.5 * ((ratios - level) / _CLOSE) ** 2) + 1e-12
        level = (nearness * ratios).sum(axis=1, keepdims=True) / nearness.sum(axis=1, keepdims=True)
    too_bright = ratios > level + 4 * _CLOSE
    return np.exp(level[:, 0]), nearness.mean(axis=1) - 0.5 * too_bright.mean(axis=1)
