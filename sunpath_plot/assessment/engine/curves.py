"""The sun's curves from a point, with the shade along them: all that a chart needs to know of the sun."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

import numpy as np

from ...base.arrays import Floats
from ...base.choices import TimeBasis
from ...geometry.clock import minutes_into, reading_at, resolve
from ...geometry.paths import Curve, HourLine, day_path, hour_lines, solstice_declinations_deg
from ...geometry.sun import Sun
from ...light.collector import equator_azimuth_deg
from ...obstruction.silhouette import Silhouette
from .shade import transmittance_toward

__all__ = ["Curve", "HourLine", "MarkedSun", "SunCurves"]


@dataclass(frozen=True, eq=False)
class MarkedSun:
    """The sun at a moment, what that kind of time shows, and any note on daylight saving."""

    at: Curve
    shown: datetime
    basis: TimeBasis
    note: str | None


class SunCurves:
    """The sun's paths and hour lines at a place, and the shade along them at one point."""

    def __init__(self, sun: Sun, silhouettes: Sequence[Silhouette]) -> None:
        self._sun, self._silhouettes = sun, silhouettes
        self.equator_azimuth_deg = equator_azimuth_deg(sun.latitude_deg)

    def path(self, day: date) -> Curve:
        return day_path(self._sun, day)

    def transmittance(self, path: Curve) -> Floats:
        """The share of the beam that gets through along a path: a row for each month."""
        return transmittance_toward(self._silhouettes, path.azimuth_deg, np.maximum(path.altitude_deg, 1e-3))

    def on_days(self, groups: Sequence[Sequence[date]]) -> list[tuple[Curve, Floats]]:
        """Draw each group of days, whose paths nearly coincide, as one curve.

        Returns:
            For each group, its first day's path, and a row for each day of the beam's share along that path.
        """
        paths = [self.path(day) for days in groups for day in days]
        whole = Curve(*np.hstack([(one.azimuth_deg, one.altitude_deg) for one in paths]))
        ends = np.cumsum([one.azimuth_deg.size for one in paths])
        shares = iter(np.split(self.transmittance(whole), ends, axis=1))
        found = []
        for days in groups:
            first, rows = self.path(days[0]), []
            for day in days:
                path, through = self.path(day), next(shares)[day.month - 1]
                rows.append(through[np.minimum(np.searchsorted(path.steps, first.steps), through.size - 1)])
            found.append((first, np.array(rows)))
        return found

    def hour_lines(self, basis: TimeBasis, half: str | None = None) -> list[HourLine]:
        return hour_lines(self._sun, basis, half)

    def whole_hours(self, day: date, basis: TimeBasis) -> tuple[Curve, Floats]:
        """The sun at each whole hour of daylight, and those hours."""
        seconds = self._sun.day_moments(day, basis, 60)
        track = self._sun.track(seconds)
        up = track.altitude_deg > 0
        hours = minutes_into(self._sun, day, seconds, basis) / 60
        return Curve(track.azimuth_deg[up], track.altitude_deg[up]), hours[up]

    def marked(self, moment: datetime, time: TimeBasis | None) -> MarkedSun:
        basis = self._sun.time_basis(time)
        resolved = resolve(self._sun, moment, basis)
        track = self._sun.track(np.array([resolved.seconds]))
        shown = reading_at(self._sun, resolved.seconds, basis)
        return MarkedSun(Curve(track.azimuth_deg, track.altitude_deg), shown, basis, resolved.note)

    @cached_property
    def solstice_declinations_deg(self) -> Floats:
        """December's, then June's: the edges of the band that the sun crosses."""
        return solstice_declinations_deg(self._sun)

    def equatorial(self, azimuth_deg: Floats, altitude_deg: Floats) -> tuple[Floats, Floats]:
        """The declination and the hour angle of directions."""
        return self._sun.equatorial(azimuth_deg, altitude_deg)

    def step(
        self, azimuth_deg: Floats, altitude_deg: Floats, declination_deg: float, hour_angle_deg: float
    ) -> Floats:
        """The change of azimuth and of altitude (rows) a little way along the hour line or the day's path."""
        declination, hour_angle = self.equatorial(azimuth_deg, altitude_deg)
        before = np.stack(self._sun.position(declination, hour_angle)[:2])
        after = np.stack(self._sun.position(declination + declination_deg, hour_angle + hour_angle_deg)[:2])
        return after - before
