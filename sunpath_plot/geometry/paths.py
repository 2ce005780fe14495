"""The curves of a sun-path chart: days, hour lines and analemmas. They run on below the horizon."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from ..arrays import Floats, runs
from ..choices import TimeBasis
from .sun import Sun
from .year import YEAR, utc_midnight

JUNE_SOLSTICE, DECEMBER_SOLSTICE = date(YEAR, 6, 21), date(YEAR, 12, 21)
_NEAR_ZENITH_DEG = 82


@dataclass(frozen=True, eq=False)
class Curve:
    """Points on the sky, in order, at apparent altitudes."""

    azimuth_deg: Floats
    altitude_deg: Floats


def day_path(sun: Sun, day: date) -> Curve:
    """The sun's path from one solar midnight to the next."""
    seconds = sun.day_moments(day, "solar", 1, first_min=0.01)
    seconds = np.append(seconds, seconds[-1] + 58.8)
    declination = sun.coordinates(seconds[720:721] if sun.textbook else seconds)[0]
    hour_angle = np.linspace(-180, 180, seconds.size)
    return _curve(sun, np.broadcast_to(declination, seconds.shape), hour_angle)


def solar_hour_line(sun: Sun, hour: float) -> Curve:
    """Where the sun stands at a solar hour, from the December solstice to the June one."""
    noons = [sun.moments(day, np.array([hour]), "solar")[0] for day in (DECEMBER_SOLSTICE, JUNE_SOLSTICE)]
    south, north = sun.coordinates(np.array(noons))[0]
    return _curve(sun, np.linspace(south, north, 190), np.full(190, 15.0 * (hour - 12)))


def days_of(half: str | None) -> list[date]:
    """The days from one solstice to the next, or round the whole year and back to the start."""
    first = JUNE_SOLSTICE if half == "jun-dec" else DECEMBER_SOLSTICE.replace(year=YEAR - 1)
    last = JUNE_SOLSTICE if half == "dec-jun" else DECEMBER_SOLSTICE
    return [first + timedelta(days=count) for count in range((last - first).days + 1)]


def analemmas(sun: Sun, days: Sequence[date], basis: TimeBasis) -> dict[int, list[Curve]]:
    """Where the sun stands at each whole hour on these days, in a piece for each offset from UTC."""
    midnights = np.array([utc_midnight(day) for day in days])
    offsets = midnights + 43200 - [sun.moments(day, np.array([12.0]), basis)[0] for day in days]
    # Each piece runs one day into the next, so that the pieces of neighbouring hours meet.
    pieces = [
        midnights[start : stop + 1] - offset
        for offset in sorted(set(offsets.tolist()))
        for start, stop in runs(offsets == offset)
    ]

    def curve(seconds: Floats) -> Curve:
        return _curve(sun, sun.coordinates(seconds)[0], _hour_angles(sun, seconds))

    return {hour: [curve(piece + hour * 3600) for piece in pieces] for hour in range(24)}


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
    return Curve(azimuth, altitude)
