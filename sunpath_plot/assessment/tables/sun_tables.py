"""Where the sun is at a moment, through a day, and through a year."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

import numpy as np

from ...base.arrays import Floats, tand, wrap180
from ...base.choices import TimeBasis
from ...base.errors import SunpathError, require_range
from ...geometry import almanac
from ...geometry.clock import reading_at, resolve
from ...geometry.sun import Sun
from ...geometry.zones import moment_at
from ...light.daylight import air_mass
from ...site import Site
from ...site.arguments import checked
from ..engine.days import Days
from ..engine.shade import Shade
from ..results import Day


@dataclass(frozen=True)
class SunPosition:
    """The sun at a moment.

    ``altitude_deg`` is apparent, and the hour angle is positive after solar noon. Solar time carries its
    own offset from UTC. ``shadow_length`` is that of a pole of height 1; it and the air mass are ``None``
    at night. ``transmittance`` is the share of the beam that gets past whatever is in ``shaded_by``.
    ``incidence_deg`` is the sun's angle from the way the collector faces: over 90, it is behind.
    """

    time: datetime
    solar_time: datetime
    clock_time: datetime | None
    azimuth_deg: float
    altitude_deg: float
    geometric_altitude_deg: float
    declination_deg: float
    hour_angle_deg: float
    equation_of_time_min: float
    air_mass: float | None
    shadow_length: float | None
    in_sun: bool
    shaded_by: tuple[str, ...]
    transmittance: float
    note: str | None = None
    incidence_deg: float | None = None


@dataclass(frozen=True)
class SunDay:
    """A day's almanac. What does not happen is ``None``.

    ``twilights`` gives dawn and dusk for ``civil``, ``nautical`` and ``astronomical``. ``skyline`` has the
    first and last sun over the obstructions, if there are any. ``on_collector`` has each start and end of
    direct sun on the collector's face, and ``is_ever_behind`` says whether its facing cuts that short.
    """

    date: date
    sunrise: datetime | None
    solar_noon: datetime
    sunset: datetime | None
    day_length_h: float
    sunrise_azimuth_deg: float | None
    noon_altitude_deg: float
    sunset_azimuth_deg: float | None
    twilights: dict[str, tuple[datetime | None, datetime | None]]
    skyline: Day | None
    on_collector: tuple[tuple[str, str], ...] = ()
    is_ever_behind: bool = False


@checked()
def sun_at(
    site: Site, moment: datetime, *, time: TimeBasis | None = None, point: str | None = None
) -> SunPosition:
    """Find the sun at a moment, and whether it reaches one of the site's points.

    Args:
        site: The place, as from :func:`load_site`.
        moment: A date and time. Without a time zone it is read as ``time``. If daylight saving skips or
            repeats it, the result's ``note`` says what was done.
        time: ``solar``, ``standard`` or ``clock``. By default clock time where the longitude is known.
        point: The name of one of the site's points. By default the first.

    Returns:
        The sun's azimuth and altitude in degrees, the moment in each kind of time, and what shades the point.

    Example:
        >>> from datetime import datetime
        >>> sun = sun_at(Site(latitude_deg=40), datetime(2025, 6, 21, 12), time="solar")
        >>> round(sun.azimuth_deg), round(sun.altitude_deg, 1), sun.in_sun
        (180, 73.4, True)
    """
    if moment.tzinfo is not None and site.longitude_deg is None:
        raise SunpathError("A moment with a UTC offset needs a longitude. Add one, or leave the offset out.")
    basis = site.sun.time_basis(time)
    resolved = resolve(site.sun, moment, basis)
    return _positions(site, np.array([resolved.seconds]), basis, point, resolved.note)[0]


@checked()
def sun_through_day(
    site: Site, day: date, *, step_min: float = 60, time: TimeBasis | None = None, point: str | None = None
) -> tuple[SunPosition, ...]:
    """Find the sun at even steps from the start of a day, night included.

    Args:
        site: The place, as from :func:`load_site`.
        day: The date.
        step_min: The minutes between steps, from 1 to 1440. By default 60.
        time: ``solar``, ``standard`` or ``clock``. By default clock time where the longitude is known.
        point: The name of one of the site's points. By default the first.

    Returns:
        What :func:`sun_at` gives, for each step.

    Example:
        >>> from datetime import date
        >>> steps = sun_through_day(Site(latitude_deg=40), date(2025, 12, 21), step_min=360)
        >>> [sun.in_sun for sun in steps]
        [False, False, True, False]
    """
    require_range("step", step_min, 1, 1440)
    basis = site.sun.time_basis(time)
    return _positions(site, site.sun.day_moments(day, basis, step_min), basis, point)


@checked()
def sun_days(
    site: Site, days: Sequence[date], *, time: TimeBasis | None = None, point: str | None = None
) -> tuple[SunDay, ...]:
    """Find sunrise, noon, sunset, the twilights and the length of the day on some dates.

    Sunrise and sunset are the almanac's, with the sun's centre at -0.833°, or at 0° for a ``textbook`` site.

    Args:
        site: The place, as from :func:`load_site`.
        days: The dates.
        time: ``solar``, ``standard`` or ``clock``. By default clock time where the longitude is known.
        point: The name of one of the site's points. By default the first.

    Returns:
        An almanac for each date, with the first and last sun over any obstructions.

    Example:
        >>> from datetime import date
        >>> (midsummer,) = sun_days(Site(latitude_deg=40), [date(2025, 6, 21)])
        >>> round(midsummer.day_length_h, 1)
        15.0
    """
    if not days:
        return ()
    sun, basis = site.sun, site.sun.time_basis(time)
    noons = almanac.solar_noons(sun, days)
    daylight = almanac.rise_and_set(sun, noons)

    def readings(seconds: Floats) -> list[datetime | None]:
        return [None if np.isnan(second) else reading_at(sun, second, basis) for second in seconds.tolist()]

    def azimuths(seconds: Floats) -> list[float | None]:
        found = sun.track(np.where(np.isnan(seconds), noons, seconds)).azimuth_deg.tolist()
        return [None if np.isnan(second) else azimuth for second, azimuth in zip(seconds, found, strict=True)]

    twilights = {}
    for name, altitude in almanac.TWILIGHT_ALTITUDES_DEG.items():
        crossed = almanac.crossings(sun, noons, altitude)
        twilights[name] = list(zip(readings(crossed.up), readings(crossed.down), strict=True))
    silhouettes = site.silhouettes(site.point(point))
    skylines = Days(sun, days, basis).under(silhouettes, site.collector_at(site.point(point)))
    rises, sets = readings(daylight.up), readings(daylight.down)
    rise_azimuths, set_azimuths = azimuths(daylight.up), azimuths(daylight.down)
    noon_altitudes = sun.track(noons).altitude_deg.tolist()
    return tuple(
        SunDay(
            date=day,
            sunrise=rises[i],
            solar_noon=reading_at(sun, float(noons[i]), basis),
            sunset=sets[i],
            day_length_h=float(daylight.hours_above[i]),
            sunrise_azimuth_deg=rise_azimuths[i],
            noon_altitude_deg=noon_altitudes[i],
            sunset_azimuth_deg=set_azimuths[i],
            twilights={name: times[i] for name, times in twilights.items()},
            skyline=skylines[i] if silhouettes else None,
            on_collector=skylines[i].on_collector,
            is_ever_behind=skylines[i].is_ever_behind,
        )
        for i, day in enumerate(days)
    )


def days_of_year(year: int) -> list[date]:
    require_range("year", year, 1900, 2100)
    first = date(year, 1, 1)
    return [first + timedelta(days=count) for count in range((date(year + 1, 1, 1) - first).days)]


def _positions(
    site: Site, seconds: Floats, basis: TimeBasis, point: str | None, note: str | None = None
) -> tuple[SunPosition, ...]:
    sun: Sun = site.sun
    track = sun.track(seconds)
    shade = Shade(site.silhouettes(site.point(point)), track)
    casts = [(cast.silhouette.obstruction.name, cast.flags) for cast in shade.casts]
    equation_of_time = sun.coordinates(seconds)[1]
    hour_angle = wrap180((track.minute + equation_of_time) / 4 - 180)
    path = air_mass(track.altitude_deg, site.sky.air_mass)
    incidence = site.collector_at(site.point(point)).incidence_deg(site.latitude_deg, track)
    found = []
    for i, second in enumerate(seconds.tolist()):
        altitude = float(track.altitude_deg[i])
        up = altitude > 0
        clock = None if site.longitude_deg is None else moment_at(round(second), site.timezone or UTC)
        found.append(
            SunPosition(
                time=reading_at(sun, second, basis),
                solar_time=reading_at(sun, second, "solar"),
                clock_time=clock,
                azimuth_deg=float(track.azimuth_deg[i]),
                altitude_deg=altitude,
                geometric_altitude_deg=float(track.geometric_altitude_deg[i]),
                declination_deg=float(track.declination_deg[i]),
                hour_angle_deg=float(hour_angle[i]),
                equation_of_time_min=float(equation_of_time[i]),
                air_mass=float(path[i]) if up else None,
                shadow_length=float(tand(90 - altitude)) if up else None,
                in_sun=up and not shade.is_shaded[i],
                shaded_by=tuple(name for name, hits in casts if up and hits[i]),
                transmittance=float(shade.transmittance[i]) if up else 0.0,
                note=note,
                incidence_deg=float(incidence[i]) if up else None,
            )
        )
    return tuple(found)
