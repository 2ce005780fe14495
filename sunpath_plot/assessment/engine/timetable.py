"""The year laid out by date and time of day."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from ...base.arrays import Flags, Floats, Ints, ratio
from ...base.choices import TimeBasis
from ...geometry.clock import minutes_into
from ...geometry.paths import Curve
from ...geometry.sun import Sun, SunTrack
from ...geometry.year import DAYS, MINUTES, MINUTES_A_DAY, MONTH_START_DAY, YEAR, utc_midnight
from ...light.collector import Collector
from ...obstruction.silhouette import Silhouette
from .exposure import Exposure
from .shade import Shade

NIGHT, BEHIND, SUN = -3, -2, -1
"""What a moment has if no obstruction hides the sun: it is down, behind the surface, or shining on it."""


@dataclass(frozen=True, eq=False)
class MonthHours:
    """Twelve rows of 24 hours: the unshaded beam, and the beam lost."""

    beam: Floats
    beam_lost: Floats

    @property
    def beam_lost_percent(self) -> Floats:
        """NaN where no beam reaches the collector."""
        return 100 * ratio(self.beam_lost, self.beam, otherwise=np.nan)


def _causes(shade: Shade, is_in_front: Flags) -> Ints:
    """For each moment: ``NIGHT``, ``BEHIND``, ``SUN``, or the index of the densest obstruction in the way."""
    cause, densest = np.full(shade.track.month.size, SUN), np.ones(shade.track.month.size)
    for index, cast in enumerate(shade.casts):
        hits, through = cast.dimming()
        denser = through < densest[hits]
        cause[hits[denser]], densest[hits[denser]] = index, through[denser]
    return np.where(shade.track.altitude_deg > 0, np.where(is_in_front, cause, BEHIND), NIGHT)


@lru_cache(maxsize=2)
def _minutes_of(sun: Sun, day: date, basis: TimeBasis) -> tuple[SunTrack, Floats]:
    seconds = sun.day_moments(day, basis, 1, first_min=0.5)
    return sun.track(seconds), np.floor(minutes_into(sun, day, seconds, basis))


class OneDay:
    """Each minute of a day: its time, the sun, and what :func:`_causes` says of it."""

    def __init__(
        self, sun: Sun, silhouettes: Sequence[Silhouette], collector: Collector, day: date, basis: TimeBasis
    ) -> None:
        track, self.minutes = _minutes_of(sun, day, basis)
        self.path = Curve(track.azimuth_deg, track.altitude_deg)
        is_in_front = collector.incidence_deg(sun.latitude_deg, track) < 90
        self.causes = _causes(Shade(silhouettes, track), is_in_front)


class Timetable:
    """Sun and shade at one point through the year."""

    def __init__(self, sun: Sun, exposure: Exposure, shade: Shade) -> None:
        self._sun, self._exposure, self.shade = sun, exposure, shade

    def causes(self, basis: TimeBasis) -> Ints:
        """What :func:`_causes` says of each day and minute."""
        causes = _causes(self.shade, self._exposure.is_in_front).astype(float)
        return self._by_day(causes, _minutes_shown(self._sun, basis), NIGHT).astype(np.int64)

    def month_hours(self, basis: TimeBasis) -> MonthHours:
        """The beam, and the beam lost, summed for each hour of the day in each month."""
        shown, beam = _minutes_shown(self._sun, basis), self._exposure.beam
        quantities = (beam, beam * (1 - self.shade.transmittance))
        hourly = (self._by_day(values, shown, 0).reshape(DAYS, 24, 60).sum(axis=2) for values in quantities)
        return MonthHours(*(np.add.reduceat(hours, MONTH_START_DAY[:-1]) for hours in hourly))

    def _by_day(self, values: Floats, shown: Ints, at_night: float) -> Floats:
        """Lay out values along the year's track as a row of minutes for each day."""
        year = np.full(MINUTES, float(at_night))
        year[self.shade.track.minute.astype(np.int64)] = values
        return year[shown]


@lru_cache(maxsize=2)
def _minutes_shown(sun: Sun, basis: TimeBasis) -> Ints:
    """For each day and minute of that kind of time, the minute of the mean-time year."""
    # Standard time stays that of weather files, which SAM's table must match.
    first = date(sun.year_of(basis) if basis == "clock" else YEAR, 1, 1)
    noons = sun.middays([first + timedelta(days=count) for count in range(DAYS)], basis)
    noon_minutes = np.rint((noons + sun.mean_time_offset_s - utc_midnight(first)) / 60).astype(np.int64)
    return (noon_minutes[:, None] + np.arange(MINUTES_A_DAY) - MINUTES_A_DAY // 2) % MINUTES
