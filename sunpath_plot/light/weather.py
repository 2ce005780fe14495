"""A year of measured or typical light, spread over the minutes of a site's year."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..base.arrays import Floats, Ints, atan2d, ratio
from ..base.errors import Message, SunpathError
from ..geometry.distance import distance_km, place_in_words
from ..geometry.sun import Sun, SunTrack
from ..geometry.year import DAYS, MINUTES, MINUTES_A_DAY
from .daylight import Daylight, extraterrestrial_w_m2, perez_daylight
from .nature import findings, without_codes
from .readings import Readings, declination_and_equation_of_time
from .sky import Sky
from .timing import timing_warnings

_FAR_KM = 100
_NOTABLE_SHARE = 0.005
_LEAST_RISE = 0.065


@dataclass(frozen=True, eq=False)
class Weather(Sky):
    """A year of measured or typical light: mean W/m² over even steps through 365 days.

    :func:`load_site` makes one from a weather file. Make your own only for light that is already in arrays.

    Args:
        name: What results call it, such as the file's name.
        format: The kind of file, or where the light came from.
        latitude_deg: Of the place that it is for. North is positive.
        longitude_deg: East is positive.
        elevation_m: Above the sea, or ``None``.
        utc_offset_h: That place's standard time less UTC, or ``None``.
        first_minute: When the first step begins, in minutes of local mean time from the start of the year.
        global_w_m2: GHI in each step, or NaN throughout if both of the next two are given.
        beam_w_m2: DNI in each step, or ``None`` if it is not known.
        diffuse_w_m2: DHI in each step, or ``None``. With neither, they are estimated by the Erbs model.
        includes_terrain: Whether the shade of hills is already in it. By default not.
        shift_min: How much later than its times the light belongs. By default 0.
        notes: Warnings that reading it turned up.
        corrections: What was assumed or put right in reading it.
        each_year_w_m2: Where several years of GHI alone were averaged, a row for each, with NaN for gaps.
        is_solar_time: Whether the steps follow a sundial, and not local mean time. By default not.
        is_checked: Whether it has been held against nature already. If not, its warnings do that.

    Example:
        >>> hours = np.tile([0] * 8 + [100, 250, 350, 400, 400, 350, 250, 100] + [0] * 8, 365)
        >>> weather = Weather("Made up", "hourly", 40, -105, None, -7, 0, hours, None, None)
        >>> site = Site(latitude_deg=40, longitude_deg=-105, sky=weather)
    """

    name: str
    format: str
    latitude_deg: float
    longitude_deg: float
    elevation_m: float | None
    utc_offset_h: float | None
    first_minute: float
    global_w_m2: Floats
    beam_w_m2: Floats | None
    diffuse_w_m2: Floats | None
    includes_terrain: bool = False
    shift_min: float = 0.0
    notes: tuple[str, ...] = ()
    corrections: tuple[str, ...] = ()
    each_year_w_m2: Floats | None = None
    is_solar_time: bool = False
    is_checked: bool = False

    def __post_init__(self) -> None:
        steps = np.size(self.global_w_m2)
        if not steps or MINUTES % steps or steps % DAYS:
            raise SunpathError(
                f"A Weather needs a 365-day year of even steps, such as 8,760 hours, not {steps:,}."
            )
        for name in ("global_w_m2", "beam_w_m2", "diffuse_w_m2"):
            if self.is_checked or (given := getattr(self, name)) is None:
                continue
            light = np.asarray(given, dtype=float)
            is_missing = np.isnan(real := without_codes(light, self.step_min))
            has_parts = self.beam_w_m2 is not None and self.diffuse_w_m2 is not None
            is_left_out = name == "global_w_m2" and has_parts and np.isnan(light).all()
            if light.shape != (steps,) or (is_missing.any() and not is_left_out):
                raise SunpathError(
                    f"A Weather's {name} needs real W/m² for every step, with no gaps or codes."
                )
            object.__setattr__(self, name, real)

    @property
    def description(self) -> str:
        return f"weather from {self.name} ({self.format})"

    @property
    def short_name(self) -> str:
        return f"{self.format} weather"

    def assumption(self, latitude_deg: float, longitude_deg: float | None) -> str:
        return f"The weather is for {place_in_words(self.latitude_deg, self.longitude_deg)}."

    def daylight(self, sun: Sun, track: SunTrack) -> Daylight:
        spread = _spread(self, sun)
        # A moment between two steps takes the mean of both.
        rows = [self.rows(track.minute + half) for half in (-0.49, 0.49)]
        up = track.altitude_deg > 0
        beam, diffuse = (
            np.where(up, (rates[rows[0]] + rates[rows[1]]) / 2, 0) for rates in (spread.beam, spread.diffuse)
        )
        return perez_daylight(track, beam, diffuse)

    def rows(self, minute: Floats) -> Ints:
        """The step that holds each minute of local mean time, which matches rows to a site by the sun."""
        if self.is_solar_time:
            minute = minute + declination_and_equation_of_time(minute)[1]
        start = round(self.first_minute + self.shift_min)
        return (np.floor(minute).astype(np.int64) - start) % MINUTES // self.step_min

    @property
    def step_min(self) -> int:
        return MINUTES // self.global_w_m2.size

    @property
    def readings(self) -> Readings:
        """Its light, at the times that it is said to have fallen."""
        start = self.first_minute + self.shift_min
        minutes = start + (np.arange(self.global_w_m2.size) + 0.5) * self.step_min
        if self.is_solar_time:
            minutes = minutes - declination_and_equation_of_time(minutes)[1]
        level = None if np.isnan(self.global_w_m2).any() else self.global_w_m2
        light = level, self.beam_w_m2, self.diffuse_w_m2
        return Readings(self.latitude_deg, minutes, self.step_min, *light, self.longitude_deg)

    def warnings(self, sun: Sun) -> list[str]:
        """What a user should know about this file at that place."""
        found = list(self.notes)
        if not self.is_checked:
            found += [finding.text for finding in findings(self.readings)] + timing_warnings(self.readings)
        away_km = distance_km(self.latitude_deg, self.longitude_deg, sun.latitude_deg, sun.longitude_deg)
        if away_km > _FAR_KM:
            found.append(f"it is for a place {away_km:,.0f} km from the site. Use a nearer file if you can.")
        if self.beam_w_m2 is None and self.diffuse_w_m2 is None:
            found.append("it has global light only, so beam and diffuse are estimated with the Erbs model.")
        spread = _spread(self, sun)
        for name, share in (("beam", spread.beam_dropped), ("diffuse light", spread.diffuse_dropped)):
            if share >= _NOTABLE_SHARE:
                found.append(
                    f"{share * 100:.1f} % of its {name} falls while the sun is down, and was dropped."
                )
        return [Message(f"{self.name}: ", text) for text in found]


@dataclass(frozen=True, eq=False)
class _Spread:
    """Each step's W/m² during its sunlit minutes, and the shares of the year that had nowhere to go."""

    beam: Floats
    diffuse: Floats
    beam_dropped: float
    diffuse_dropped: float


@lru_cache(maxsize=2)
def _spread(weather: Weather, sun: Sun) -> _Spread:
    year, steps = sun.year(), weather.global_w_m2.size
    rows = weather.rows(year.minute)
    sunlit = np.bincount(rows, minlength=steps).astype(float)
    squeeze = ratio(np.array(float(weather.step_min)), sunlit)
    day_of_year = np.arange(steps) * weather.step_min // MINUTES_A_DAY + 1
    rise = ratio(np.bincount(rows, year.vectors[2], steps), sunlit)
    beam, diffuse = _beam_and_diffuse(weather, squeeze, rise, day_of_year)
    beam = np.minimum(beam, extraterrestrial_w_m2(day_of_year))
    given = weather.global_w_m2 if weather.diffuse_w_m2 is None else weather.diffuse_w_m2
    beam_dropped = 0.0 if weather.beam_w_m2 is None else _dropped(weather.beam_w_m2, ratio(beam, squeeze))
    return _Spread(beam, diffuse, beam_dropped, _dropped(given, np.where(sunlit > 0, given, 0)))


def _beam_and_diffuse(
    weather: Weather, squeeze: Floats, rise: Floats, day_of_year: Ints
) -> tuple[Floats, Floats]:
    """Both during each step's sunlit minutes, from whichever columns the file has. ``rise`` is cos z."""
    level = weather.global_w_m2 * squeeze
    if weather.beam_w_m2 is not None:
        beam = weather.beam_w_m2 * squeeze
        if weather.diffuse_w_m2 is None:
            return beam, np.maximum(level - beam * rise, 0)
        return beam, weather.diffuse_w_m2 * squeeze
    if weather.diffuse_w_m2 is not None:
        diffuse = weather.diffuse_w_m2 * squeeze
        return np.maximum(level - diffuse, 0) / np.maximum(rise, _LEAST_RISE), diffuse
    import pvlib

    zenith = atan2d(np.sqrt(1 - np.minimum(rise, 1) ** 2), rise)
    # Averaging makes every day half cloudy, so each year is split on its own.
    years = level[None] if weather.each_year_w_m2 is None else weather.each_year_w_m2 * squeeze
    splits = [pvlib.irradiance.erbs(one, zenith, day_of_year, min_cos_zenith=_LEAST_RISE) for one in years]
    beam, diffuse = (
        np.nanmean(np.where(np.isnan(years), np.nan, [split[part] for split in splits]), axis=0)
        for part in ("dni", "dhi")
    )
    return beam, diffuse


def _dropped(given: Floats, kept: Floats) -> float:
    return float(1 - kept.sum() / given.sum()) if given.any() else 0.0
