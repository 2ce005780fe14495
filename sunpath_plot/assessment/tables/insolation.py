"""Light on collectors, hour by hour or month by month."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from ...base.arrays import Floats
from ...base.choices import MOUNTS, TimeBasis
from ...geometry.almanac import solar_noons
from ...geometry.clock import hours_and_minutes, minutes_into
from ...geometry.year import DAYS, DAYS_IN_MONTH, TWENTY_FIRSTS
from ...light.collector import Collector
from ...light.daylight import Daylight, air_mass
from ...site import Site
from ...site.arguments import checked
from ..engine.exposure import KWH_PER_WATT_MINUTE, Exposure, Irradiance, year_daylight
from ..engine.shade import Shade
from ..study import Study

_DAY_TILTS_DEG = (0, 20, 30, 40, 50, 60, 90)


@dataclass(frozen=True)
class Hour:
    """W/m² at one moment: the beam square to the sun, then each part on the collector."""

    time: str
    beam_normal_w_m2: float
    beam_w_m2: float
    diffuse_w_m2: float
    reflected_w_m2: float
    total_w_m2: float


@dataclass(frozen=True)
class DayLight:
    """The whole hours with the sun up, and the day's energy: by the minute, and as those hours add up."""

    hours: tuple[Hour, ...]
    day_kwh_m2: float
    hourly_sum_kwh_m2: float


@dataclass(frozen=True)
class YearLight:
    """Mean kWh/m² a day (peak sun hours) in each month from January, and over the year."""

    months_kwh_m2_day: tuple[float, ...]
    year_kwh_m2_day: float


@dataclass(frozen=True)
class Column:
    """One collector's light. ``shaded`` is ``None`` where nothing is in the way."""

    collector: Collector
    unshaded: DayLight | YearLight
    shaded: DayLight | YearLight | None


@dataclass(frozen=True)
class NoonTilt:
    """The tilt and azimuth that face the sun at solar noon. The tilt is ``None`` in polar night."""

    date: date
    tilt_deg: float | None
    azimuth_deg: float


@dataclass(frozen=True)
class Working:
    """The steps to a day's table under an ASHRAE sky. The tuples go with ``own``'s hours."""

    day_of_year: int
    a_w_m2: float
    k: float
    c: float
    altitude_deg: tuple[float, ...]
    air_mass: tuple[float, ...]
    incidence_deg: tuple[float, ...]


@dataclass(frozen=True)
class Insolation:
    """The result of :func:`insolation`. ``columns`` is ``own`` alone if the site chose a collector."""

    site: Site
    point: str
    date: date | None
    time: TimeBasis
    own: Column
    columns: tuple[Column, ...]
    noon_tilts: tuple[NoonTilt, ...]
    working: Working | None
    warnings: tuple[str, ...]


@checked("site")
def insolation(
    site: Site | Study,
    *,
    date: date | None = None,
    time: TimeBasis | None = None,
    point: str | None = None,
) -> Insolation:
    """Light on the site's collector, or on trackers and a range of tilts if it chose none.

    Args:
        site: The place. Its obstructions give shaded values beside the open ones.
        date: A day to tabulate hour by hour. Without one, means for each month.
        time: ``solar``, ``standard`` or ``clock``. By default clock time where the longitude is known.
        point: The name of one of the site's points. By default the first.

    Returns:
        A column of light for each collector: W/m² at each hour of a date, or else kWh/m² a day in each month.

    Example:
        >>> table = insolation(Site(latitude_deg=40, collector=Collector(tilt_deg=30)))
        >>> len(table.own.unshaded.months_kwh_m2_day)
        12
    """
    study = Study.of(site, point)
    site = study.site
    basis = study.site.sun.time_basis(time)
    period = _Day(study, date, basis) if date else _Year(study)
    own = period.column(site.collector_at(study.point))
    if (study.point.collector or site.collector).is_chosen:
        columns = [own]
    else:
        latitude = abs(site.latitude_deg)
        tilts = _DAY_TILTS_DEG if date else (0, latitude - 15, latitude, latitude + 15, 90)
        fixed = [Collector(tilt).at(site.latitude_deg) for tilt in dict.fromkeys(tilts) if 0 <= tilt <= 90]
        columns = [period.column(one) for one in [*fixed, *(Collector(mount=mount) for mount in MOUNTS[1:])]]
    days = (date,) if date else TWENTY_FIRSTS
    noon = site.sun.track(solar_noons(site.sun, days))
    noon_tilts = tuple(
        NoonTilt(day, 90 - altitude if altitude > 0 else None, round(azimuth / 180) % 2 * 180.0)
        for day, altitude, azimuth in zip(
            days, noon.altitude_deg.tolist(), noon.azimuth_deg.tolist(), strict=True
        )
    )
    working = period.working(own.collector) if isinstance(period, _Day) else None
    return Insolation(
        site, study.point.name, date, basis, own, tuple(columns), noon_tilts, working, study.warnings
    )


class _Period:
    """A day or a year of light and shade, which can be summed up for any collector."""

    def __init__(self, site: Site, shade: Shade, daylight: Daylight) -> None:
        self.site, self.shade, self.track, self.daylight = site, shade, shade.track, daylight

    def column(self, collector: Collector) -> Column:
        exposure = Exposure(self.site, collector, self.track, self.daylight)
        shaded = self.summary(exposure.shaded(self.shade), shaded=True) if self.shade.silhouettes else None
        return Column(collector, self.summary(exposure.unshaded, shaded=False), shaded)

    def summary(self, light: Irradiance, shaded: bool) -> DayLight | YearLight:
        raise NotImplementedError


class _Year(_Period):
    def __init__(self, study: Study) -> None:
        super().__init__(study.site, study.shade, year_daylight(study.site.sky, study.site.sun))

    def summary(self, light: Irradiance, shaded: bool) -> YearLight:
        months = self.track.monthly_sums(light.total) * KWH_PER_WATT_MINUTE
        return YearLight(tuple((months / DAYS_IN_MONTH).tolist()), float(months.sum() / DAYS))


class _Day(_Period):
    """One track holds the whole hours, then the middle of every minute."""

    def __init__(self, study: Study, day: date, basis: TimeBasis) -> None:
        site, sun = study.site, study.site.sun
        hours = sun.day_moments(day, basis, 60)
        hours = hours[sun.track(hours).altitude_deg > 0] if hours.size else hours
        track = sun.track(np.append(hours, sun.day_moments(day, basis, 1, first_min=0.5)))
        shade = Shade(study.silhouettes, track, sky_view=study.sky_view)
        super().__init__(site, shade, site.sky.daylight(sun, track))
        minutes = minutes_into(sun, day, hours, basis).tolist() if hours.size else []
        self._times = [hours_and_minutes(minute) for minute in minutes]

    def working(self, collector: Collector) -> Working | None:
        sky, latitude, hours = self.site.sky, self.site.latitude_deg, self.track[: len(self._times)]
        if not self._times:
            return None
        day = int(hours.day_of_year[len(self._times) // 2])
        if (coefficients := sky.textbook_coefficients(day, latitude)) is None:
            return None
        path = air_mass(hours.altitude_deg, sky.air_mass)
        columns = (hours.altitude_deg, path, collector.incidence_deg(latitude, hours))
        return Working(day, *coefficients, *(tuple(column.tolist()) for column in columns))

    def summary(self, light: Irradiance, shaded: bool) -> DayLight:
        count = len(self._times)
        normal = self.daylight.beam * (self.shade.transmittance if shaded else 1)
        parts: Floats = np.stack([normal, light.beam, light.diffuse, light.reflected, light.total])
        # Adding 0.0 turns -0.0 into 0.0.
        rows = (np.maximum(parts[:, :count], 0) + 0.0).T.tolist()
        return DayLight(
            tuple(Hour(time, *row) for time, row in zip(self._times, rows, strict=True)),
            float(light.total[count:].sum() * KWH_PER_WATT_MINUTE),
            float(light.total[:count].sum() / 1000),
        )
