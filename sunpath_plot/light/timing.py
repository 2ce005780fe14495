"""Find when measured light really fell, from the light itself.

A shift is a number of minutes that is added to a file's times. The light gives evidence of two:

- The light's shift makes clear mornings as clear as clear afternoons. It shows when the light fell, but cloud
  can bias it.
- The beam's shift makes GHI = DNI sin(altitude) + DHI hold. It is sharp, but shows only the time for which
  the file's maker worked out the DNI, and needs all three columns.
"""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, sind
from ..base.errors import KeyName, Message
from ..geometry.year import DAYS
from .readings import Readings, RowSun

# Mornings and afternoons are compared within these ranges of the sun's altitude, given as sines.
_RANGE_EDGES = sind(np.array([10.0, 15, 20, 25, 30]))
_FEWEST_IN_RANGE = 15
# This quantile of a range's rows stands for a clear sky.
_CLEAR_QUANTILE = 0.95
# Longer records are thinned to about this many rows, for speed.
_MOST_ROWS = 6000
_FEWEST_LIT_ROWS = 6
_FEWEST_SUNNY_HOURS = 8
_DAYS_IN_A_MONTH = 30
# Real skies are lopsided by up to a quarter of an hour, so less than this is no evidence.
_BEYOND_CLOUD_MIN = 21
# GHI, DNI and DHI add up if they miss by at most this share of the beam on the level.
_LOOSE_CLOSURE = 0.15
# A shift that the user typed is kept if it is this near to the one that the light shows.
_NEAR_TYPED_MIN = 35


@dataclass(frozen=True)
class Clock:
    """What is said of a file's times, before its light is looked at.

    Attributes:
        is_firm: Whether its format settles where in a step the light belongs.
        utc_offset_min: Its zone's offset from UTC, which may explain a shift.
        typed_shift_min: The user's ``shift_minutes``, if any.
    """

    is_firm: bool
    utc_offset_min: float = 0.0
    typed_shift_min: float | None = None


@dataclass(frozen=True)
class Timing:
    """How many minutes later than its stamps a year's light belongs, and what a user is to be told of that.

    ``beam_is_off`` means that the DNI was worked out for another time, and so is not to be used.
    """

    shift_min: float
    beam_is_off: bool
    corrections: tuple[str, ...]
    warnings: tuple[str, ...]


def timing_of_year(readings: Readings, clock: Clock, file_name: str) -> Timing:
    """Decide how far to shift a whole year's times. A year is enough evidence to correct them."""
    light_shift, beam_shift, warnings = _evidence(readings)
    beam_is_off = _beam_is_off(light_shift, beam_shift)
    shift = _settled_shift(light_shift, beam_shift, clock, readings.step_min)
    corrections = []
    typed = clock.typed_shift_min
    if typed is not None and not beam_is_off and (not shift or abs(typed - shift) <= _NEAR_TYPED_MIN):
        shift = typed
    elif shift:
        corrections.append(f"its light fell {_offset(shift)} than its times say, and was moved there.")
    if typed and typed != shift:
        corrections.append(f"shift_minutes: {typed:g} is not used, as the light itself shows the right time.")
    unexplained = (light_shift if beam_shift is None else beam_shift) - shift
    if beam_is_off:
        corrections.append(
            "its DNI was worked out for the sun at another time than the light fell, so the beam is taken "
            "from GHI less DHI."
        )
    elif abs(unexplained) > _BEYOND_CLOUD_MIN:
        further = _nearest(unexplained, 5)
        warnings.append(
            Message(
                f"its light fits the sun best {_offset(further)} than its times say, which moves light "
                f"between morning and afternoon. If they are off, use weather: {{file: {file_name}, ",
                KeyName("shift_minutes"),
                f": {shift + further:g}}}.",
            )
        )
    return Timing(shift, beam_is_off, tuple(corrections), tuple(warnings))


def timing_warnings(readings: Readings) -> list[str]:
    """Warn if a record of any length is early or late against the sun. Nothing is corrected."""
    days = readings.days
    if days < 1 or np.count_nonzero(readings.total_w_m2) < _FEWEST_LIT_ROWS:
        return []
    light_shift, beam_shift, warnings = _evidence(readings)
    # A few cloudy afternoons look just like a clock that is wrong, so short records must be further out.
    beyond_cloud_min = _BEYOND_CLOUD_MIN * max(1.0, (DAYS / days) ** 0.4)
    if readings.step_min > 60:
        # The sun in the middle of so long a step says little about the light in it.
        beam_shift = None
        warnings = []
        beyond_cloud_min += readings.step_min / 8
    if _sunny_hours(readings) < _FEWEST_SUNNY_HOURS:
        beam_shift = None
    shift: float
    if beam_shift is not None and abs(beam_shift) > _BEYOND_CLOUD_MIN:
        shift = beam_shift
    elif abs(light_shift) > beyond_cloud_min and (beam_shift is None or days >= _DAYS_IN_A_MONTH):
        shift = light_shift
    else:
        return warnings if days > DAYS / 2 else []
    return [
        f"its light fits the sun best {_offset(_nearest(shift, 5))} than its times say, which moves light "
        "between morning and afternoon. Check its time zone, and whether its stamps mark the start, the "
        "middle or the end of each step."
    ]


def _sunny_hours(readings: Readings) -> float:
    """The hours with a strong beam on the level, which alone show when the beam was worked out."""
    if readings.global_w_m2 is None or readings.diffuse_w_m2 is None:
        return 0.0
    return np.count_nonzero(readings.global_w_m2 - readings.diffuse_w_m2 > 150) * readings.step_min / 60


def twilight_misfit(readings: Readings) -> float:
    """How badly the light of the steps near sunrise and sunset fits their times. Less is better.

    A quarter of an hour changes those steps' light severalfold, which is more than cloud does.
    """
    sun = RowSun(readings.latitude_deg, readings.minutes)
    within_step = readings.step_min * np.linspace(-0.45, 0.45, 10)
    rise = np.mean([np.maximum(sun.rise(shift), 0) for shift in within_step], axis=0)
    light = readings.total_w_m2 if readings.global_w_m2 is None else readings.global_w_m2
    low = (rise < 0.2) & ((rise > 0) | (light > 0))
    expected = rise[low] * light[low].sum() / rise[low].sum()
    # A few W/m² are added to each, so that the last glow of dusk does not decide it.
    return float(np.abs(np.log((light[low] + 5) / (expected + 5))).mean())


def _offset(minutes: float) -> str:
    """A shift in words, such as ``1 hour 30 minutes later``."""
    hours, rest = divmod(round(abs(minutes)), 60)
    parts = []
    if hours:
        parts.append("1 hour" if hours == 1 else f"{hours} hours")
    if rest:
        parts.append(f"{rest} minutes")
    return f"{' '.join(parts)} {'later' if minutes > 0 else 'earlier'}"


def _nearest(minutes: float, multiple: int) -> int:
    """Round minutes to the nearest multiple of a number."""
    return multiple * round(minutes / multiple)


def _beam_is_off(light_shift: float, beam_shift: float | None) -> bool:
    """Whether the two shifts disagree by more than cloud can explain."""
    return beam_shift is not None and abs(light_shift - beam_shift) > _BEYOND_CLOUD_MIN


def _evidence(readings: Readings) -> tuple[float, float | None, list[str]]:
    """Find the light's shift, the beam's shift (``None`` if it cannot be told), and any warnings."""
    level, beam, diffuse = readings.global_w_m2, readings.beam_w_m2, readings.diffuse_w_m2
    light = readings.total_w_m2 if level is None else level
    lit = np.flatnonzero(light > 0)
    # An odd stride is less apt to pick the same times of day again and again.
    stride = lit.size // _MOST_ROWS
    if stride % 2 == 0:
        stride += 1
    rows = lit[::stride]
    sun = RowSun(readings.latitude_deg, readings.minutes[rows])
    light_shift = _symmetric_shift(sun, light[rows])
    if level is None or beam is None or diffuse is None:
        return light_shift, None, []
    level_beam, normal = level[rows] - diffuse[rows], beam[rows]

    def misfit(shift: float) -> float:
        return np.abs(level_beam - normal * np.maximum(sun.rise(shift), 0)).sum()

    # Try no shift, and the quarter hours around the light's shift. Then try each minute around the best.
    centre = _nearest(light_shift, 15)
    near = min([*range(centre - 75, centre + 76, 15), 0], key=misfit)
    best = min(range(near - 8, near + 9), key=misfit)
    # Data that closes only loosely cannot tell a few minutes from none.
    half_hour = _nearest(best, 30)
    if misfit(half_hour) < 1.5 * misfit(best):
        best = half_hour
    if misfit(best) <= _LOOSE_CLOSURE * np.abs(level_beam).sum():
        return light_shift, best, []
    warning = "its GHI, DNI and DHI do not add up at any time of day. Check its columns and place."
    return light_shift, None, [warning]


def _symmetric_shift(sun: RowSun, light: Floats) -> float:
    """Find the shift at which clear mornings and afternoons are alike, by bisection.

    Moving the times later makes mornings look duller and afternoons clearer. With too few rows to compare,
    this gives the shift that centres the light on noon.
    """
    centred = sun.centring_shift_min(light)
    early, late = centred - 48, centred + 48
    for _ in range(6):
        middle = (early + late) / 2
        lead = _mornings_lead(sun, light, middle)
        if lead is None:
            return centred
        if lead > 0:
            early = middle
        else:
            late = middle
    return (early + late) / 2


def _mornings_lead(sun: RowSun, light: Floats, shift_min: float) -> float | None:
    """How much clearer the clearest mornings are than the clearest afternoons, under a low sun."""
    rise = sun.rise(shift_min)
    low = np.flatnonzero((rise > _RANGE_EDGES[0]) & (rise < _RANGE_EDGES[-1]))
    # Each range of altitude has two groups of rows: its mornings, and then its afternoons.
    morning_group = 2 * (np.searchsorted(_RANGE_EDGES, rise[low]) - 1)
    group = np.where(sun.is_afternoon(shift_min)[low], morning_group + 1, morning_group)
    clearness = light[low] / rise[low]
    counts = np.bincount(group, minlength=2 * (_RANGE_EDGES.size - 1))
    usable = counts.reshape(-1, 2).min(axis=1) >= _FEWEST_IN_RANGE
    if not usable.any():
        return None
    # With the rows sorted by group and then by clearness, a group's quantile lies just short of its end.
    ranks = np.cumsum(counts) - 1 - ((1 - _CLEAR_QUANTILE) * counts).astype(np.int64)
    morning, afternoon = clearness[np.lexsort((clearness, group))][ranks].reshape(-1, 2)[usable].T
    return float((morning - afternoon).mean())


def _settled_shift(light_shift: float, beam_shift: float | None, clock: Clock, step_min: float) -> float:
    """Choose the shift to apply. A format's own rule wins, give or take whole hours, unless clearly wrong."""
    beam_is_off = _beam_is_off(light_shift, beam_shift)
    best = light_shift if beam_shift is None or beam_is_off else beam_shift
    whole_hours = _nearest(best, 60)
    tolerance_min = 15 if beam_is_off else _BEYOND_CLOUD_MIN
    if clock.is_firm and abs(best - whole_hours) < tolerance_min:
        return whole_hours
    if clock.is_firm and beam_shift is None:
        # Without the beam's evidence, an odd half hour is believed only if the shift is the zone's offset.
        half_hours = _nearest(best, 30)
        if abs(half_hours) == abs(clock.utc_offset_min):
            return half_hours
        return 60 * int(best / 60)
    if beam_shift is not None and beam_is_off:
        # The beam's shift is the sharper, so it is moved by whole half hours to where the light fell.
        best = beam_shift + _nearest(light_shift - beam_shift, 30)
    # A stamp marks the middle, the start or the end of its step.
    usual = [_nearest(best, 30) + side * step_min / 2 for side in (0, -1, 1)]
    nearest_usual = min(usual, key=lambda shift: abs(shift - best))
    if beam_shift is None or abs(nearest_usual - best) <= 3:
        return nearest_usual
    return best
