"""The curves of a sun-path chart: days, hour lines and analemmas. They run on below the horizon."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from ..base.arrays import Floats, runs
from ..base.choices import HALVES, TimeBasis
from .almanac import solar_noons
from .sun import Sun
from .year import YEAR

JUNE_SOLSTICE, DECEMBER_SOLSTICE = date(YEAR, 6, 21), date(YEAR, 12, 21)
_NEAR_ZENITH_DEG = 82


@dataclass(frozen=True, eq=False)
class Curve:
    """Points on the sky, in order, at apparent altitudes."""

    azimuth_deg: Floats
    altitude_deg: Floats
    steps: Floats = field(default_factory=lambda: np.empty(0))
    """On a day's path, each point's minutes from solar midnight."""


@dataclass(frozen=True)
class HourLine:
    """Where the sun stands at an hour: all year in solar time, else in one half, with or without saving."""

    hour: int
    curve: Curve
    half: str | None = None
    daylight_saving: bool = False


@lru_cache(maxsize=32)
def day_path(sun: Sun, day: date) -> Curve:
    """The sun's path from one solar midnight to the next."""
    morning, evening = sun.coordinates(sun.moments(day, np.array([6.0, 18.0]), "solar"))[0]
    hour_angle = np.linspace(-180, 180, 1441)
    return _curve(sun, morning + (evening - morning) * (hour_angle + 90) / 180, hour_angle)


def noon_declinations_deg(sun: Sun, days: Sequence[date]) -> Floats:
    return sun.coordinates(solar_noons(sun, days))[0]


def solstice_declinations_deg(sun: Sun) -> Floats:
    return noon_declinations_deg(sun, (DECEMBER_SOLSTICE, JUNE_SOLSTICE))


@lru_cache(maxsize=4)
def hour_lines(sun: Sun, basis: TimeBasis, half: str | None = None) -> list[HourLine]:
    """Lines through each whole hour. By a clock they are analemmas, cut at solstices and clock changes."""
    if basis == "solar":
        south, north = solstice_declinations_deg(sun)
        declination = np.linspace(south, north, 100)
        return [
            HourLine(hour, _curve(sun, declination, np.full(100, 15.0 * (hour - 12)))) for hour in range(24)
        ]
    lines = []
    for name in [half] if half else HALVES:
        year = sun.year_of(basis)
        first = date(year, 6, 21) if name == "jun-dec" else date(year - 1, 12, 21)
        days = [first + timedelta(days=count) for count in range(184 if name == "jun-dec" else 183)]
        noons, standard = sun.middays(days, basis), sun.middays(days, "standard")
        for saving in (False, True):
            for start, stop in runs((noons < standard) == saving):
                for hour in range(24):
                    seconds = noons[start:stop] + (hour - 12) * 3600
                    curve = _curve(sun, sun.coordinates(seconds)[0], _hour_angles(sun, seconds))
                    lines.append(HourLine(hour, curve, name, saving))
    return lines


def _hour_angles(sun: Sun, seconds: Floats) -> Floats:
    return np.unwrap(sun.to_solar(seconds) / 240 % 360 - 180, period=360)


def _curve(sun: Sun, declination_deg: Floats, hour_angle_deg: Floats) -> Curve:
    """Add points near the zenith, where azimuth changes too fast for even steps."""
    steps = np.arange(declination_deg.size, dtype=float)
    high = steps[:-1][sun.position(declination_deg, hour_angle_deg)[1][:-1] > _NEAR_ZENITH_DEG]
    fine = np.sort(np.append(steps, high[:, None] + np.arange(1, 12) / 12))
    azimuth, altitude, _ = sun.position(
        np.interp(fine, steps, declination_deg), np.interp(fine, steps, hour_angle_deg)
    )
    return Curve(azimuth, altitude, fine)
