"""Measured light held against what the sun can give. Every weather file and DataFrame passes through here.

Whether the light is early or late is the other half of the check, and is in ``timing.py``.
"""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, Ints, runs
from ..base.choices import MONTH_NAMES
from ..base.errors import SunpathError
from ..geometry.distance import place_in_words
from ..geometry.year import DAYS_IN_MONTH, MINUTES, MINUTES_A_DAY, MONTH_START_DAY
from .climate import typical_months_kwh_m2
from .daylight import extraterrestrial_w_m2
from .readings import Readings, RowSun

# A sensor reads a little under zero at night, and a cloud's edge can briefly add to full sun.
_REAL_W_M2 = (-50, 1800)
_CODES_WITHIN_REAL = (999, 999.9, 999.99)
_MOST_AT_NIGHT, _MOST_TOO_BRIGHT = 0.12, 0.02
# The clearest hours anywhere on Earth bring 0.65 to 0.9 of the light above the air down to the ground.
_IMPOSSIBLY_DULL, _DULL, _BRIGHT, _IMPOSSIBLY_BRIGHT = 0.45, 0.55, 1.15, 1.5
# Even a dark winter has some clear hours in this many days. Below a hundredth, no cloud is the cause.
_DAYS_TO_SEE_A_CLEAR_SKY, _DARKER_THAN_ANY_CLOUD = 60, 0.01
_USUAL_CLEAREST, _DULLEST_SEASON = 0.78, 0.36
# The table of climates is up to a fifth out, and one year differs from the next by up to a tenth.
_USUAL_YEAR = (0.72, 1.35)
# What one of each of these units comes to in W/m², over an hour's step.
_OTHER_UNITS = {"J/cm2": 1e4 / 3600, "kJ/m2": 1 / 3.6, "MJ/m2": 1e6 / 3600, "J/m2": 1 / 3600, "Wh/m2": 1.0}


@dataclass(frozen=True)
class Finding:
    """Something wrong with measured light, as a sentence about "it". A file is refused for the impossible.

    ``likely_unit`` is set where the cause may be that the numbers are in another unit.
    """

    text: str
    is_impossible: bool
    likely_unit: str | None = None


def without_codes(w_m2: Floats, step_min: float) -> Floats:
    """The light with NaN in place of codes for a missing value, such as 9999 or -999, and nothing below 0.

    Raises:
        SunpathError: If so much of it is too strong that it cannot be W/m² at all.
    """
    strong = w_m2[w_m2 > _REAL_W_M2[1]]
    # A code is the same number again and again, while light in another unit varies.
    if strong.size > 0.25 * np.count_nonzero(w_m2 > 0) and np.unique(strong).size > 2:
        unit = _likeliest_unit(float(np.quantile(strong, 0.95)) / 1000, step_min)
        raise SunpathError(f"its light is far too strong to be W/m². It may be {unit}.")
    real = np.where((w_m2 >= _REAL_W_M2[0]) & (w_m2 <= _REAL_W_M2[1]), np.maximum(w_m2, 0), np.nan)
    for start, stop in runs(np.isin(real, _CODES_WITHIN_REAL)):
        # Real light may touch 999 W/m², but does not stay there for three hours.
        if (stop - start) * step_min >= 180 and stop - start >= 3:
            real[start:stop] = np.nan
    return real


def findings(readings: Readings, brightest_w_m2: Floats | None = None) -> list[Finding]:
    """What is impossible or unlikely about light at the times that it is said to have fallen.

    Args:
        readings: The light.
        brightest_w_m2: Where several years were averaged, the most global light that each step had in any.
    """
    lit = np.flatnonzero(readings.total_w_m2 > 0)
    if not lit.size:
        return []
    sun, half = RowSun(readings.latitude_deg, readings.minutes[lit]), readings.step_min / 2
    highest_rise = np.max([sun.rise(-half), sun.rise(0), sun.rise(half)], axis=0)
    total = readings.total_w_m2[lit]
    if (at_night := total[highest_rise < -0.02].sum() / total.sum()) > _MOST_AT_NIGHT:
        cause = f"{at_night * 100:.0f} % of its light falls while the sun is down."
        return [Finding(f"{cause} Check its times, their zone and its place.", is_impossible=True)]
    rise = np.maximum(sun.rise(0), 0)
    if readings.global_w_m2 is not None:
        level = readings.global_w_m2[lit]
    elif readings.beam_w_m2 is not None and readings.diffuse_w_m2 is not None:
        level = readings.beam_w_m2[lit] * rise + readings.diffuse_w_m2[lit]
    else:
        return []
    above_air = extraterrestrial_w_m2(readings.minutes[lit] / MINUTES_A_DAY)
    brightest = level if brightest_w_m2 is None else np.fmax(brightest_w_m2[lit], level)
    if readings.days < 1:
        return _wrong_strength(brightest / above_air, rise, readings)
    # One fault often trips several of these checks, so only the most telling is given.
    return (
        _diffuse_over_global(readings)
        or _wrong_strength(brightest / above_air, rise, readings)
        or _over_the_limit(level, above_air, np.maximum(highest_rise, 0))
        or _wrong_parts(readings, lit, above_air * rise)
        or _dull_season(brightest / above_air, rise, readings.minutes[lit], readings.days)
        or _unlike_its_place(readings, lit, level)
    )


def _unlike_its_place(readings: Readings, lit: Ints, level: Floats) -> list[Finding]:
    """Hold a record that covers every month against the climate of the place that it is said to be for."""
    day = readings.minutes % MINUTES // MINUTES_A_DAY
    month = np.searchsorted(MONTH_START_DAY, day, side="right") - 1
    steps = np.bincount(month, minlength=12)
    has_nights = lit.size < 0.7 * month.size
    has_every_month = steps.min() * readings.step_min >= 20 * MINUTES_A_DAY
    if readings.longitude_deg is None or not has_nights or not has_every_month:
        return []
    months_kwh_m2 = np.bincount(month[lit], level, 12) / steps * 24 * DAYS_IN_MONTH / 1000
    return far_from_climate(months_kwh_m2, readings.latitude_deg, readings.longitude_deg, readings.step_min)


def far_from_climate(
    months_kwh_m2: Floats, latitude_deg: float, longitude_deg: float, step_min: float | None = None
) -> list[Finding]:
    """Hold twelve months of light on the level against the usual ones at a place.

    ``step_min`` is the length of a weather file's rows, from which its likely unit is worked out.
    """
    usual = typical_months_kwh_m2(latitude_deg, longitude_deg)
    if usual is None or not months_kwh_m2.any():
        return []
    place, year, usual_year = place_in_words(latitude_deg, longitude_deg), months_kwh_m2.sum(), sum(usual)
    if _misfit(np.roll(months_kwh_m2, 6), usual) < 0.4 * _misfit(months_kwh_m2, usual) - 0.05:
        text = (
            f"its seasons are the reverse of those at {place}. Is it for the other hemisphere? South is "
            "negative."
        )
        return [Finding(text, is_impossible=False)]
    times_usual = year / usual_year
    if _USUAL_YEAR[0] <= times_usual <= _USUAL_YEAR[1]:
        return []
    text = (
        f"its year has {year:,.0f} kWh/m² on the level, where about {round(usual_year, -1):,.0f} is usual at "
        f"{place}."
    )
    if step_min is not None:
        unit = _likeliest_unit(times_usual, step_min)
        if abs(np.log(times_usual * _watts_in_each_unit(step_min)[unit])) < 0.2:
            return [Finding(f"{text} It may be {unit}.", False, unit)]
    for north, east in ((latitude_deg, -longitude_deg), (-latitude_deg, longitude_deg)):
        there = typical_months_kwh_m2(north, east)
        if there and abs(year / sum(there) - 1) < 0.12 and _misfit(months_kwh_m2, there) < 0.15:
            text += f" It would suit {place_in_words(north, east)}: is a minus sign wrong?"
            return [Finding(text, is_impossible=False)]
    if times_usual > 1:
        cause = "for a sunnier place, for a cloudless sky or for a slope"
    else:
        cause = "for a cloudier place, from a shaded sensor or only part of the light"
    return [Finding(f"{text} It may be {cause}, or in another unit.", is_impossible=False)]


def _misfit(months: Floats, usual: tuple[float, ...]) -> float:
    """How unlike two years' courses are, whatever their totals: from 0 for the same to 2."""
    return float(np.abs(months / months.sum() - np.array(usual) / sum(usual)).sum())


def _wrong_strength(share_of_sun: Floats, rise: Floats, readings: Readings) -> list[Finding]:
    """Judge by the clearest hours under a high sun, which are much alike in every climate."""
    high = rise > max(0.5 * rise.max(), 0.1)
    if not high.any():
        return []
    clearest = float(np.quantile(share_of_sun[high] / rise[high], 0.98))
    unit = _likeliest_unit(clearest / _USUAL_CLEAREST, readings.step_min)
    is_long = readings.days >= _DAYS_TO_SEE_A_CLEAR_SKY
    measure = (
        f"its clearest hours have {100 * clearest:.3g} % of the light above the air, where 65 to 90 is usual"
    )
    if clearest < (_DULL if is_long else _DARKER_THAN_ANY_CLOUD):
        text = f"its light is too weak to be W/m²: {measure}. It may be {unit}."
        return [Finding(text, clearest < _IMPOSSIBLY_DULL, unit)]
    if clearest > _BRIGHT and is_long:
        text = f"its light is too strong to be W/m² on the level: {measure}. It may be on a slope, or {unit}."
        return [Finding(text, clearest > _IMPOSSIBLY_BRIGHT, unit)]
    return []


def _dull_season(share_of_sun: Floats, rise: Floats, minutes: Floats, days: float) -> list[Finding]:
    """Two months with no clear hour, in a record that has them otherwise, are in another unit or a fault."""
    if days < 2 * _DAYS_TO_SEE_A_CLEAR_SKY:
        return []
    pair_of_months = (minutes % MINUTES // (MINUTES / 6)).astype(int)
    for pair in range(6):
        high = (pair_of_months == pair) & (rise > 0.3)
        has_many_days = np.unique(minutes[high] // MINUTES_A_DAY).size > 45
        if has_many_days and np.quantile(share_of_sun[high] / rise[high], 0.995) < _DULLEST_SEASON:
            months = f"{MONTH_NAMES[2 * pair]} or {MONTH_NAMES[2 * pair + 1]}"
            text = f"it has no clear hour in {months}. Did its unit or its sensor change, or was it shaded?"
            return [Finding(text, is_impossible=False)]
    return []


def _wrong_parts(readings: Readings, lit: Ints, level_above_air: Floats) -> list[Finding]:
    """Columns that are in W/m², but are not the parts of the light that their names say."""
    level, beam, diffuse = readings.global_w_m2, readings.beam_w_m2, readings.diffuse_w_m2
    if readings.days < _DAYS_TO_SEE_A_CLEAR_SKY or diffuse is None:
        return []
    if level is not None and diffuse.sum() < 0.05 * level.sum():
        text = "it has next to no diffuse light, where even a desert has a fifth. Is that column a fraction?"
        return [Finding(text, is_impossible=False)]
    # A clear sun 6° to 20° high gives far more to a surface that faces it than could fall on the level.
    low = (level_above_air > 140) & (level_above_air < 470)
    if level is not None or beam is None or low.sum() < 100:
        return []
    if np.quantile(beam[lit][low] / level_above_air[low], 0.99) > 0.9:
        return []
    text = (
        "its beam fades with the sun as light on the level does, and DNI does not. If that is what it is, "
        "name its column as bhi."
    )
    return [Finding(text, is_impossible=False)]


def _likeliest_unit(times_too_strong: float, step_min: float) -> str:
    """The unit in which numbers that are so many times too strong for W/m² would be right."""
    scales = _watts_in_each_unit(step_min)
    return min(scales, key=lambda unit: abs(np.log(max(times_too_strong, 1e-12) * scales[unit])))


def _watts_in_each_unit(step_min: float) -> dict[str, float]:
    """What one of each unit that can be mistaken for W/m² comes to in W/m², over a step."""
    scales = {unit: watts * 60 / step_min for unit, watts in _OTHER_UNITS.items()} | {"kW/m2": 1000.0}
    if step_min == 60:
        del scales["Wh/m2"]
    return scales


def _over_the_limit(level: Floats, above_air: Floats, rise: Floats) -> list[Finding]:
    """The limit is the "physically possible" one of the Baseline Surface Radiation Network."""
    is_over = (level > 1.5 * above_air * rise**1.2 + 100) & (rise > 0)
    if not level.any() or (share := level[is_over].sum() / level.sum()) <= _MOST_TOO_BRIGHT:
        return []
    cause = f"{share * 100:.0f} % of its global light is more than the sun could give at that time."
    return [Finding(f"{cause} Check its times, and that its sensor was level.", is_impossible=False)]


def _diffuse_over_global(readings: Readings) -> list[Finding]:
    level, diffuse = readings.global_w_m2, readings.diffuse_w_m2
    if level is None or diffuse is None or diffuse.sum() <= 1.15 * level.sum():
        return []
    text = "it has more diffuse light than global light, of which that is a part. Are its columns swapped?"
    return [Finding(text, is_impossible=True)]
