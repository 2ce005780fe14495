"""When a weather file's light really fell, found from the light itself.

Two things can be told apart: the shift of the file's times at which clear mornings and afternoons are alike,
and the shift at which its beam was worked out, which closes GHI = DNI sin altitude + DHI.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, atan2d, cosd, sind
from ..geometry import ephemeris
from ..geometry.year import DAYS, MINUTES_A_DAY, SECONDS_A_DAY, YEAR_START
from .weather import Weather

_BAND_EDGES = sind(np.array([10.0, 15, 20, 25, 30]))
_CLEAR_QUANTILE, _FEWEST_IN_BAND = 0.95, 15
_MOST_ROWS = 6000
# Real skies are lopsided by up to a quarter of an hour, so less than this is no evidence.
_BEYOND_CLOUD_MIN = 21
_LOOSE_CLOSURE = 0.15


class RowSun:
    """The sun at rows' times, which are minutes of local mean time, and at any shift of them."""

    def __init__(self, latitude_deg: float, minutes: Floats) -> None:
        days = np.arange(0.0, DAYS + 4, 4)
        declination, equation_of_time = (
            np.interp(minutes / MINUTES_A_DAY % DAYS, days, values)
            for values in ephemeris.precise(YEAR_START + days * SECONDS_A_DAY)
        )
        hour_angle = (minutes + equation_of_time) / 4 - 180
        swing = cosd(latitude_deg) * cosd(declination)
        self._mean = sind(latitude_deg) * sind(declination)
        self._toward_noon, self._past_noon = swing * cosd(hour_angle), swing * sind(hour_angle)

    def rise(self, shift_min: float) -> Floats:
        """The sine of its altitude."""
        return self._mean + self._toward_noon * cosd(shift_min / 4) - self._past_noon * sind(shift_min / 4)

    def is_afternoon(self, shift_min: float) -> np.ndarray:
        return self._past_noon * cosd(shift_min / 4) + self._toward_noon * sind(shift_min / 4) > 0

    def centring_shift_min(self, light: Floats) -> float:
        """The shift that centres the light on noon. Cloudy afternoons can bias it by a quarter hour."""
        return -4 * float(atan2d(light @ self._past_noon, light @ self._toward_noon))


@dataclass(frozen=True)
class Clock:
    """What a file says of its times. ``is_firm`` if its format settles where in a step the light belongs."""

    is_firm: bool
    utc_offset_min: float = 0.0
    typed_shift_min: float | None = None


def retimed(weather: Weather, clock: Clock) -> Weather:
    """The weather with its light where it fell, and with what was corrected or is in doubt."""
    fell, worked_out, doubts = _evidence(weather)
    beam_is_off = worked_out is not None and abs(fell - worked_out) > _BEYOND_CLOUD_MIN
    shift = _settled_shift(fell, worked_out, clock, weather.step_min)
    corrections, typed = [], clock.typed_shift_min
    if typed is not None and not beam_is_off and (not shift or abs(typed - shift) <= 35):
        shift = typed
    elif shift:
        corrections.append(f"its light fell {_offset(shift)} than its times say, and was moved there.")
    if typed and typed != shift:
        corrections.append(f"shift_minutes: {typed:g} is not used, as the light itself shows the right time.")
    if beam_is_off:
        corrections.append(
            "its DNI was worked out for the sun at another time than the light fell, so the beam is taken "
            "from GHI less DHI."
        )
    elif abs(left := (fell if worked_out is None else worked_out) - shift) > _BEYOND_CLOUD_MIN:
        left = 5 * round(left / 5)
        doubts.append(
            f"its light fits the sun best {_offset(left)} than its times say, which moves light between "
            f"morning and afternoon. If they are off, use weather: {{file: {weather.name}, shift_minutes: "
            f"{shift + left:g}}}."
        )
    return replace(
        weather,
        shift_min=shift,
        beam_w_m2=None if beam_is_off else weather.beam_w_m2,
        corrections=(*weather.corrections, *corrections),
        notes=(*weather.notes, *doubts),
    )


def _offset(minutes: float) -> str:
    hours, rest = divmod(round(abs(minutes)), 60)
    parts = [f"{hours} hour{'s' * (hours > 1)}" * bool(hours), f"{rest} minutes" * bool(rest)]
    return f"{' '.join(filter(None, parts))} {'later' if minutes > 0 else 'earlier'}"


def _evidence(weather: Weather) -> tuple[float, float | None, list[str]]:
    """When the light fell, when the beam was worked out if that can be told, and any doubt."""
    level, beam, diffuse = weather.global_w_m2, weather.beam_w_m2, weather.diffuse_w_m2
    has_level = not np.isnan(level).any()
    light = level if has_level or beam is None or diffuse is None else beam + diffuse
    lit = np.flatnonzero(light > 0)
    rows = lit[:: lit.size // _MOST_ROWS | 1]
    sun = RowSun(weather.latitude_deg, weather.first_minute + (rows + 0.5) * weather.step_min)
    fell = _symmetric_shift(sun, light[rows])
    if not has_level or beam is None or diffuse is None:
        return fell, None, []
    level_beam, normal = level[rows] - diffuse[rows], beam[rows]

    def misfit(shift: float) -> float:
        return np.abs(level_beam - normal * np.maximum(sun.rise(shift), 0)).sum()

    near = min(range(round(fell / 15) * 15 - 75, round(fell / 15) * 15 + 76, 15), key=misfit)
    best = min(range(near - 8, near + 9), key=misfit)
    # Data that closes only loosely cannot tell a few minutes from none.
    best = half_hour if misfit(half_hour := 30 * round(best / 30)) < 1.5 * misfit(best) else best
    if misfit(best) <= _LOOSE_CLOSURE * np.abs(level_beam).sum():
        return fell, best, []
    return fell, None, ["its GHI, DNI and DHI do not add up at any time of day. Check its columns and place."]


def _symmetric_shift(sun: RowSun, light: Floats) -> float:
    """Moving the times later makes mornings look duller and afternoons clearer, so halving finds it."""
    centred = sun.centring_shift_min(light)
    early, late = centred - 48, centred + 48
    for _ in range(6):
        middle = (early + late) / 2
        lead = _mornings_lead(sun, light, middle)
        if lead is None:
            return centred
        early, late = (middle, late) if lead > 0 else (early, middle)
    return (early + late) / 2


def _mornings_lead(sun: RowSun, light: Floats, shift_min: float) -> float | None:
    """How much clearer the clearest mornings are than the clearest afternoons, under a low sun."""
    rise = sun.rise(shift_min)
    low = np.flatnonzero((rise > _BAND_EDGES[0]) & (rise < _BAND_EDGES[-1]))
    group = 2 * (np.searchsorted(_BAND_EDGES, rise[low]) - 1) + sun.is_afternoon(shift_min)[low]
    clearness = light[low] / rise[low]
    counts = np.bincount(group, minlength=2 * (_BAND_EDGES.size - 1))
    usable = counts.reshape(-1, 2).min(axis=1) >= _FEWEST_IN_BAND
    if not usable.any():
        return None
    ranks = np.cumsum(counts) - 1 - ((1 - _CLEAR_QUANTILE) * counts).astype(np.int64)
    morning, afternoon = clearness[np.lexsort((clearness, group))][ranks].reshape(-1, 2)[usable].T
    return float((morning - afternoon).mean())


def _settled_shift(fell: float, worked_out: float | None, clock: Clock, step_min: int) -> float:
    """A format's own rule wins, give or take whole hours, unless the evidence is strong."""
    beam_is_off = worked_out is not None and abs(fell - worked_out) > _BEYOND_CLOUD_MIN
    best = fell if worked_out is None or beam_is_off else worked_out
    hours, half_hours = 60 * round(best / 60), 30 * round(best / 30)
    if clock.is_firm and abs(best - hours) < (15 if beam_is_off else _BEYOND_CLOUD_MIN):
        return hours
    if worked_out is not None:
        best = worked_out + 30 * round((fell - worked_out) / 30) * beam_is_off
    elif clock.is_firm:
        # With nothing to close, half an hour is believed only if it is the zone's own.
        return half_hours if abs(half_hours) == abs(clock.utc_offset_min) else 60 * int(best / 60)
    # A stamp marks the middle, the start or the end of its step.
    usual = [30 * round(best / 30) + side * step_min / 2 for side in (0, -1, 1)]
    nearest = min(usual, key=lambda shift: abs(shift - best))
    return nearest if worked_out is None or abs(nearest - best) <= 3 else best
