"""From twelve monthly totals to the light of each minute.

A month is not one average day again and again: a sloping collector gains more from the clear days than it
loses on the dull ones. So each month is split into five equally likely kinds of day, each kind is followed
from dawn to dusk and split by Perez's model, and only then are they averaged. Every date gets the same mix.

The formulas are as Duffie and Beckman give them in *Solar Engineering of Thermal Processes*, chapter 2.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from ..base.arrays import Floats, Ints, cosd, ratio, sind, tand
from ..geometry.sun import Sun, SunTrack
from ..geometry.year import DAYS, DAYS_IN_MONTH, MONTH_START_DAY, SECONDS_A_DAY, YEAR_START
from .climate import above_air_w_m2
from .daylight import Daylight, air_mass, perez_daylight

KINDS_OF_DAY = 5
CLEAREST_MONTH = 0.85
"""No month anywhere brings more than this share of the light above the air down to the ground."""

# Each day's light is tabulated at so many heights of the sun, which are closer together near the horizon.
_HEIGHTS = 20
_HOUR_ANGLES_DEG = np.arange(0.5, 180)
# Even the cleanest air dims the beam by this optical depth for each air mass.
_CLEANEST_AIR = 0.09
# Real days of one kind differ, by about this share of their sunlight or of what they lack of a clear day's.
# It was chosen so that an inverter's limit cuts off as much as it does under eight weather files.
_SPREAD_IN_A_KIND, _USUAL_CLEAR_AIR = 0.4, 0.3


def kinds_of_day(mean_clearness: float) -> Floats:
    """The clearness of five equally likely kinds of day in a month, by the distribution of Bendt and others.

    A day's clearness is its light on the level, as a share of that above the air. Its probability grows or
    falls exponentially between a least and a most, at whatever rate gives the month's mean.
    """
    least = min(0.05, mean_clearness / 2)
    most = max(0.6313 + 0.267 * mean_clearness - 11.9 * (mean_clearness - 0.75) ** 8, mean_clearness + 0.03)
    quantiles = (np.arange(20 * KINDS_OF_DAY) + 0.5) / (20 * KINDS_OF_DAY)
    rates = np.linspace(-60.1, 60, 240)[:, None]
    days = least + (most - least) * np.log1p(quantiles * np.expm1(rates)) / rates
    kinds = days.reshape(len(rates), KINDS_OF_DAY, -1).mean(axis=2)
    found = np.array([np.interp(mean_clearness, kinds.mean(axis=1), kind) for kind in kinds.T])
    return found * ratio(np.array(mean_clearness), found.mean())


def diffuse_share(clearness: Floats, sunset_deg: Floats) -> Floats:
    """The diffuse share of a day's light, by the daily correlation of Erbs and others, for short and long
    days.
    """
    short = np.where(clearness < 0.715, np.polyval([9.3879, -11.9514, 2.4495, -0.2727, 1], clearness), 0.143)
    long = np.where(clearness < 0.722, np.polyval([0.8448, -2.5557, 0.2832, 1], clearness), 0.175)
    return np.minimum(np.where(sunset_deg <= 81.4, short, long), 1)


class MonthlyLight:
    """The mean light at each height of the sun on each day of the year, given each month's kWh/m² on the
    level.
    """

    def __init__(self, sun: Sun, months_kwh_m2: tuple[float, ...]) -> None:
        latitude, days = sun.latitude_deg, np.arange(DAYS)[:, None]
        month = np.repeat(np.arange(12), DAYS_IN_MONTH)
        declination = sun.coordinates(YEAR_START + (days + 0.5) * SECONDS_A_DAY - sun.mean_time_offset_s)[0]
        sunset_deg = np.degrees(np.arccos(np.clip(-tand(latitude) * tand(declination), -1, 1)))
        # The sun's rise is the sine of its altitude. It is the same before noon as after, so half a day will
        # do.
        rise = np.maximum(sind(sun.position(declination, _HOUR_ANGLES_DEG)[1]), 0)
        self._noon_rise = np.maximum(rise[:, 0], 1e-9)
        above_air = above_air_w_m2(days + 1)
        above_air_kwh_m2 = np.add.reduceat(24 * (above_air * rise).mean(axis=1) / 1000, MONTH_START_DAY[:-1])
        mean_clearness = np.minimum(ratio(np.array(months_kwh_m2), above_air_kwh_m2), CLEAREST_MONTH)
        # From here on the axes are the kind of day, the day, and the height of the sun.
        clearness = np.array([kinds_of_day(one) for one in mean_clearness.tolist()])[month].T[..., None]

        def gathering(cos_hour_angle: Floats) -> Floats:
            """How much more of a day's light comes near noon than above the air: Collares-Pereira and
            Rabl.
            """
            season = sind(sunset_deg - 60)
            return 0.409 + 0.5016 * season + (0.6609 - 0.4767 * season) * cos_hour_angle

        mean_gathering = ratio((gathering(cosd(_HOUR_ANGLES_DEG)) * rise).sum(axis=1), rise.sum(axis=1), 1.0)
        heights = self._noon_rise[:, None] * np.linspace(0.02, 1, _HEIGHTS) ** 2
        swing = np.maximum(cosd(latitude) * cosd(declination), 1e-9)
        cos_hour_angle = np.clip(1 - (self._noon_rise[:, None] - heights) / swing, -1, 1)
        # Both are divided by the sun's rise. Diffuse light follows the light above the air: Liu and Jordan.
        whole = above_air * clearness * gathering(cos_hour_angle) / mean_gathering[:, None]
        diffuse = above_air * clearness * diffuse_share(clearness, sunset_deg)
        altitude = np.degrees(np.arcsin(heights))
        beam = np.clip(whole - diffuse, 0, above_air * np.exp(-_CLEANEST_AIR * air_mass(altitude)))

        def flat(values: Floats | Ints) -> Any:
            return np.broadcast_to(values, beam.shape).ravel()

        zeros = np.zeros(beam.size)
        track = SunTrack(zeros, flat(altitude), zeros, zeros, zeros, flat(days + 1), flat(month[:, None]))
        daylight = perez_daylight(track, beam.ravel(), flat((whole - beam) * heights))
        parts = np.reshape(list(vars(daylight).values()), (-1, *beam.shape))
        self._mean = parts.mean(axis=1).reshape(len(parts), -1)
        # Each kind is brighter and duller on alternate days, which leaves its mean as it is.
        lacking = ratio(above_air * np.exp(-_USUAL_CLEAR_AIR * air_mass(altitude)), beam) - 1
        is_brighter = (np.arange(KINDS_OF_DAY)[:, None, None] + days) % 2 == 0
        parts[:2] *= 1 + np.where(is_brighter, 1, -1) * _SPREAD_IN_A_KIND * np.clip(lacking, 0, 1)
        self._by_kind = parts.reshape(len(parts), -1)

    def daylight(self, track: SunTrack, kind: Ints | None = None) -> Daylight:
        """The light along a track: on a kind of day for each moment, or by default their mean."""
        dtype = track.altitude_deg.dtype
        table = (self._mean if kind is None else self._by_kind).astype(dtype)
        day, rise = np.minimum(track.day_of_year - 1, DAYS - 1), np.maximum(track.vectors[2], 0)
        place = (np.sqrt(rise / self._noon_rise.astype(dtype)[day]) - 0.02) * ((_HEIGHTS - 1) / 0.98)
        place = np.clip(place, 0, _HEIGHTS - 1.001)
        below = place.astype(np.int64)
        share, below = place - below.astype(dtype), below + day * _HEIGHTS
        below += 0 if kind is None else kind * (DAYS * _HEIGHTS)
        light = table.take(below, axis=1) * (1 - share) + table.take(below + 1, axis=1) * share
        return Daylight(*np.where(rise > 0, light, 0))


@lru_cache(maxsize=4)
def monthly_light(sun: Sun, months_kwh_m2: tuple[float, ...]) -> MonthlyLight:
    """The table for a place and its months, which is made once."""
    return MonthlyLight(sun, months_kwh_m2)
