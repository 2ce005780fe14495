"""Obstructions held against nature: the skylines and the sizes that are too unlikely to take on trust.

Every site passes through these checks as it is made, whichever file, function or page it came from.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..base.arrays import Floats, atan2d, cosd, sind, wrap360
from .obstruction import Obstruction
from .shape import Angles, Position

STEEP_DEG, _SUNK_DEG = 60, -5
_NEARLY_ALL_SUN = 0.95
_THINNEST_M, _TALLEST_M, _FARTHEST_M = 0.05, 1000, 50_000
_ALL_ROUND_DEG = np.arange(1.0, 360, 2)


def skyline_warnings(obstructions: Sequence[Obstruction], latitude_deg: float) -> list[str]:
    """Warnings about the angles that were read from one place."""
    surveyed = [(one, readings) for one in obstructions if (readings := one.shape.angles)]
    if steep := [obstruction for obstruction, readings in surveyed if _is_steep(readings)]:
        return [
            f"{obstruction.name} stands above {STEEP_DEG}° most of the way round, as only the bottom of a "
            "shaft does. If its angles were read down from the zenith, take each from 90; in a horizon file, "
            "set columns to azimuth-zenith."
            for obstruction in steep
        ]
    if sunk := [obstruction for obstruction, readings in surveyed if _is_sunk(readings)]:
        return [
            f"{obstruction.name} lies more than {-_SUNK_DEG}° below level most of the way round, as not even "
            "the sea does from a summit, so it hides nothing there. Check the sign and the unit of its "
            "angles."
            for obstruction in sunk
        ]
    if _share_of_sun_hidden([readings for _, readings in surveyed], latitude_deg) > _NEARLY_ALL_SUN:
        return [
            "What was surveyed hides nearly all of the year's sun. Check that its altitudes are degrees "
            "above level, and not metres, percent or angles from the zenith, and that each left edge comes "
            "first."
        ]
    return []


@lru_cache(maxsize=64)
def _is_steep(readings: Angles) -> bool:
    if readings.extent_deg[1] <= 180 or readings.above:
        return False
    lower, upper = readings.hidden(_ALL_ROUND_DEG)
    return bool(((lower <= 0) & (upper > STEEP_DEG)).mean() > 0.5)


def _is_sunk(readings: Angles) -> bool:
    return readings.extent_deg[1] > 180 and bool(np.median(readings.tops_deg) < _SUNK_DEG)


def _share_of_sun_hidden(surveyed: Sequence[Angles], latitude_deg: float) -> float:
    """The share of the year's daylight in which the sun is behind something, from a coarse sample."""
    azimuth, altitude = _sampled_sun(round(latitude_deg))
    for readings in surveyed:
        lower, upper = readings.hidden(azimuth)
        still_open = ~((lower < altitude) & (altitude <= upper)).any(axis=0)
        azimuth, altitude = azimuth[still_open], altitude[still_open]
    return 1 - azimuth.size / _sampled_sun(round(latitude_deg))[0].size


@lru_cache(maxsize=4)
def _sampled_sun(latitude_deg: int) -> tuple[Floats, Floats]:
    """The sun's azimuth and altitude by day, every 40 minutes on six days from one solstice to the other."""
    declination, hour_angle = np.meshgrid(23.44 * cosd(np.arange(15.0, 180, 30)), np.arange(5.0, 360, 10))
    meridian = cosd(declination) * cosd(hour_angle)
    east = -cosd(declination) * sind(hour_angle)
    north = cosd(latitude_deg) * sind(declination) - sind(latitude_deg) * meridian
    up = sind(latitude_deg) * sind(declination) + cosd(latitude_deg) * meridian
    return wrap360(atan2d(east, north))[up > 0], atan2d(up, np.hypot(east, north))[up > 0]


def size_warning(obstruction: Obstruction, point_m: Position) -> str | None:
    """A warning if a drawn obstruction is of an unlikely size, or at an unlikely distance from a point."""
    plan = obstruction.shape.plan()
    if plan is None or obstruction.shape.angles:
        return None
    if (across_m := float(np.ptp(plan, axis=0).max())) < _THINNEST_M:
        return (
            f"{obstruction.name} is only {100 * across_m:.2g} cm across, so it casts next to no shade. "
            "Positions are lengths from the survey point. If these are a longitude and a latitude, give the "
            "site its own."
        )
    if obstruction.kind == "terrain":
        return None
    if (height_m := obstruction.shape.top_m or 0) > _TALLEST_M:
        return (
            f"{obstruction.name} is {height_m:,.0f} m high. If that is centimetres or millimetres, add the "
            "unit."
        )
    if (away_m := float(np.hypot(*(plan - point_m[:2]).T).min())) > _FARTHEST_M:
        return (
            f"{obstruction.name} is {away_m / 1000:,.0f} km away, so it casts no shade. If its position is "
            "on a map's grid, take the survey point's from it."
        )
    return None
