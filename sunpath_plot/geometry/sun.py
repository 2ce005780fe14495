"""The sun as seen from one place. Moments are UTC seconds from 1970."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from ..base.arrays import Flags, Floats, Ints, atan2d, cosd, direction, sind, tand, wrap180, wrap360
from ..base.choices import TIME_BASES, TimeBasis
from ..base.errors import SunpathError, require_choice
from . import ephemeris
from .year import DAYS, MINUTES_A_DAY, MONTH_START_DAY, SECONDS_A_DAY, YEAR, YEAR_START, utc_midnight
from .zones import clock_year, standard_offset

_PARALLAX_DEG = 0.00244
SUNRISE_ALTITUDE_DEG = -0.8333


@dataclass(frozen=True, eq=False)
class SunTrack:
    """The sun at a series of moments.

    ``minute`` counts local mean time from the start of the calendar year, leaving out any leap day.
    ``day_of_year`` starts at 1 and counts it. ``month`` starts at 0.
    """

    azimuth_deg: Floats
    altitude_deg: Floats
    geometric_altitude_deg: Floats
    declination_deg: Floats
    minute: Floats
    day_of_year: Ints
    month: Ints

    @cached_property
    def vectors(self) -> Floats:
        """Unit vectors toward the apparent sun: rows of east, north and up."""
        return direction(self.azimuth_deg, self.altitude_deg)

    def __getitem__(self, chosen: Flags | Ints | slice) -> "SunTrack":
        return SunTrack(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def monthly_sums(self, values: Floats | Flags, dtype: type | None = None) -> Floats:
        """Twelve sums of a value at each moment. The track must run forward through one year."""
        edges = self._month_edges
        return np.array([values[edges[m] : edges[m + 1]].sum(dtype=dtype) for m in range(12)], dtype=float)

    @cached_property
    def _month_edges(self) -> Ints:
        return np.searchsorted(self.month, np.arange(13, dtype=self.month.dtype))


@dataclass(frozen=True)
class Sun:
    """The sun from a place, within 0.001° of NREL's SPA, or by the textbook's formulas without refraction."""

    latitude_deg: float
    longitude_deg: float | None = None
    elevation_m: float = 0.0
    zone: tzinfo | None = None
    textbook: bool = False

    def time_basis(self, asked: TimeBasis | None) -> TimeBasis:
        """The time that tables use: the one asked for, else clock time where it can be known."""
        has_clock = self.longitude_deg is not None and self.zone is not None
        if asked is None:
            return "clock" if has_clock and not self.textbook else "solar"
        require_choice("time", asked, TIME_BASES)
        if asked != "solar" and not has_clock:
            raise SunpathError(f"{asked.capitalize()} time needs a longitude. Add one, or use solar time.")
        return asked

    def zone_for(self, basis: TimeBasis, day: date) -> tzinfo | None:
        """The zone that shows this kind of time on a day, or ``None`` for solar time."""
        if self.time_basis(basis) == "solar" or self.zone is None:
            return None
        return self.zone if basis == "clock" else timezone(standard_offset(self.zone, day))

    def year_of(self, basis: TimeBasis) -> int:
        """The year to read that kind of time in, so that it follows the zone's present rules."""
        return YEAR if basis == "solar" else clock_year(self.zone)

    def twenty_firsts(self, basis: TimeBasis) -> tuple[date, ...]:
        return tuple(date(self.year_of(basis), month, 21) for month in range(1, 13))

    @cached_property
    def mean_time_offset_s(self) -> float:
        """Local mean time less UTC, on the side of the date line that the time zone keeps."""
        if self.longitude_deg is None:
            return 0.0
        # The Earth turns one degree in 240 seconds.
        offset = self.longitude_deg * 240
        if self.zone is None:
            return offset
        civil = standard_offset(self.zone, date(YEAR, 1, 15)).total_seconds()
        return offset + SECONDS_A_DAY * round((civil - offset) / SECONDS_A_DAY)

    def moments(self, day: date, hours: Floats, basis: TimeBasis) -> Floats:
        """The moments at which that kind of time reads these hours of a day."""
        zone = self.zone_for(basis, day)
        reading = utc_midnight(day) + hours * 3600
        if zone is None:
            return self.from_solar(reading)
        midnight = datetime.combine(day, time(), zone)
        offsets = [(midnight + timedelta(hours=hour)).utcoffset() or timedelta() for hour in hours.tolist()]
        return reading - np.array([offset.total_seconds() for offset in offsets])

    def middays(self, days: Sequence[date], basis: TimeBasis) -> Floats:
        """The moment of 12:00 on each day."""
        if basis == "solar":
            return self.from_solar(np.array([utc_midnight(day) for day in days]) + SECONDS_A_DAY / 2)
        return np.array([self.moments(day, np.array([12.0]), basis)[0] for day in days])

    def day_moments(self, day: date, basis: TimeBasis, step_min: float, first_min: float = 0.0) -> Floats:
        """Moments at even steps through a day, which has 23 or 25 hours when the clocks change."""
        if basis == "solar":
            return self.moments(day, np.arange(first_min, MINUTES_A_DAY, step_min) / 60, basis)
        start, end = self.moments(day, np.array([0.0, 24.0]), basis)
        return np.arange(start + first_min * 60, end, step_min * 60)

    def from_solar(self, solar_seconds: Floats) -> Floats:
        """The moments at which a sundial, with a calendar beside it, shows these readings."""
        mean = solar_seconds - self.mean_time_offset_s
        # The equation of time depends on the moment that is sought, so a first guess is refined once.
        return mean - 60 * self.coordinates(mean - 60 * self.coordinates(mean)[1])[1]

    def to_solar(self, seconds: Floats) -> Floats:
        """The inverse of :meth:`from_solar`."""
        return seconds + self.mean_time_offset_s + 60 * self.coordinates(seconds)[1]

    def coordinates(self, seconds: Floats) -> tuple[Floats, Floats]:
        """Declination in degrees, and the equation of time in minutes."""
        if self.textbook:
            return ephemeris.textbook(self._calendar(seconds)[1].astype(float))
        return ephemeris.precise(seconds)

    def mean_minutes(self, seconds: Floats) -> Floats:
        """Moments as minutes of local mean time from the start of their year, leaving out any leap day."""
        return self._calendar(seconds)[0]

    def track(self, seconds: Floats) -> SunTrack:
        """The sun at any moments, by day or night."""
        declination, equation_of_time = self.coordinates(seconds)
        minute, day_of_year, month = self._calendar(seconds)
        hour_angle = wrap180((minute + equation_of_time) / 4 - 180)
        return SunTrack(*self.position(declination, hour_angle), declination, minute, day_of_year, month)

    def position(self, declination_deg: Floats, hour_angle_deg: Floats) -> tuple[Floats, Floats, Floats]:
        """Azimuth, apparent altitude and geometric altitude. The hour angle is positive after noon."""
        sin_latitude, cos_latitude = float(sind(self.latitude_deg)), float(cosd(self.latitude_deg))
        sin_declination, cos_declination = sind(declination_deg), cosd(declination_deg)
        meridian = cos_declination * cosd(hour_angle_deg)
        east = -cos_declination * sind(hour_angle_deg)
        north = cos_latitude * sin_declination - sin_latitude * meridian
        up = sin_latitude * sin_declination + cos_latitude * meridian
        level = np.sqrt(east * east + north * north)
        azimuth, altitude = wrap360(atan2d(east, north)), atan2d(up, level)
        if self.textbook:
            return azimuth, altitude, altitude
        altitude = altitude - _PARALLAX_DEG * level
        return azimuth, altitude + self._refraction_deg(altitude), altitude

    def equatorial(self, azimuth_deg: Floats, altitude_deg: Floats) -> tuple[Floats, Floats]:
        """The declination and hour angle at which the sun would appear in a direction."""
        if not self.textbook:
            geometric = np.linspace(SUNRISE_ALTITUDE_DEG, 90, 1000)
            altitude_deg = np.interp(altitude_deg, geometric + self._refraction_deg(geometric), geometric)
        east, north, up = direction(azimuth_deg, altitude_deg)
        sin_latitude, cos_latitude = sind(self.latitude_deg), cosd(self.latitude_deg)
        polar, meridian = sin_latitude * up + cos_latitude * north, cos_latitude * up - sin_latitude * north
        return atan2d(polar, np.hypot(east, meridian)), atan2d(-east, meridian)

    def year(self) -> SunTrack:
        """The middle of every minute of 2025 in which the sun is above a flat horizon."""
        return _daylight_minutes(self)

    @property
    def pressure_ratio(self) -> float:
        """Standard air pressure here, as a share of that at sea level."""
        return (1 - 2.25577e-5 * self.elevation_m) ** 5.25588

    def _refraction_deg(self, altitude_deg: Floats) -> Floats:
        """Sæmundsson's formula at 10 °C, ending where the sun's upper limb sets, as in the SPA."""
        altitude = np.maximum(altitude_deg, -1)
        lift = (self.pressure_ratio * 1013.25 / 1010 * 1.02 / 60) / tand(altitude + 10.3 / (altitude + 5.11))
        return np.where(altitude_deg >= SUNRISE_ALTITUDE_DEG, lift, 0)

    def _calendar(self, seconds: Floats) -> tuple[Floats, Ints, Ints]:
        """Each moment's ``minute``, ``day_of_year`` and ``month``, as :class:`SunTrack` counts them."""
        days, second = np.divmod(seconds + self.mean_time_offset_s, SECONDS_A_DAY)
        dates = days.astype(np.int64).astype("datetime64[D]")
        months = dates.astype("datetime64[M]")
        month = months.astype(np.int64) % 12
        common_day = MONTH_START_DAY[month] + (dates - months).astype(np.int64)
        day_of_year = (dates - dates.astype("datetime64[Y]")).astype(np.int64) + 1
        return common_day * MINUTES_A_DAY + second / 60, day_of_year, month


@lru_cache(maxsize=2)
def _daylight_minutes(sun: Sun) -> SunTrack:
    """The year's track. It is in single precision, which errs by 0.00003° and halves time and memory."""
    # The first and last second of each half day: the textbook's values step at midnight.
    starts = YEAR_START - sun.mean_time_offset_s + np.arange(2 * DAYS) * (SECONDS_A_DAY / 2)
    ends = np.stack(sun.coordinates(starts[:, None] + [0.5, SECONDS_A_DAY / 2 - 0.5])).astype(np.float32)
    # A month's arrays fit the processor's cache, where a year's would not.
    months = [
        _daylight_of_days(sun, ends[:, 2 * first : 2 * last], first)
        for first, last in pairwise(MONTH_START_DAY)
    ]
    azimuth, altitude, geometric, declination, minute = map(np.concatenate, zip(*months, strict=True))
    per_day = np.diff(np.searchsorted(minute, np.arange(DAYS + 1, dtype=np.float32) * MINUTES_A_DAY))
    day_of_year = np.repeat(np.arange(1, DAYS + 1), per_day)
    month = np.repeat(np.arange(12), np.add.reduceat(per_day, MONTH_START_DAY[:-1]))
    return SunTrack(azimuth, altitude, geometric, declination, minute, day_of_year, month)


def _daylight_of_days(sun: Sun, ends: Floats, first_day: int) -> tuple[Floats, ...]:
    """A track's first five fields, from the sun's coordinates at the ends of each half day."""
    half_day = np.arange(0.5, MINUTES_A_DAY / 2, dtype=np.float32)
    between = ends[..., :1] + np.diff(ends) * (half_day / (MINUTES_A_DAY / 2))
    declination, equation_of_time = between.reshape(2, -1, MINUTES_A_DAY)
    hour_angle = (np.arange(0.5, MINUTES_A_DAY, dtype=np.float32) + equation_of_time) / 4 - 180

    # Full positions are costly, so minutes with the sun over 1.2° below the horizon are dropped first.
    noon = declination[:, MINUTES_A_DAY // 2, None]
    near_day = cosd(hour_angle) * (float(cosd(sun.latitude_deg)) * cosd(noon)) > (
        float(sind(-1.2)) - float(sind(sun.latitude_deg)) * sind(noon)
    )
    declination = declination[near_day]
    azimuth, altitude, geometric = sun.position(declination, hour_angle[near_day])
    up = altitude > 0
    minute = (np.flatnonzero(near_day)[up] + first_day * MINUTES_A_DAY).astype(np.float32) + 0.5
    return azimuth[up], altitude[up], geometric[up], declination[up], minute
