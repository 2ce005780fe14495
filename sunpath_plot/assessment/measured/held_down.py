"""Output that is held down by a limit on exports or by a full battery, and would pass for shade."""

from itertools import product

import numpy as np

from ...base.arrays import Flags, Floats, Ints

# A ceiling is looked for above each of these shares of the clear day's peak, the lowest first.
_KNEES = (0.3, 0.5, 0.7)
_FEWEST_CELLS, _FEWEST_DAYS = 6, 5
_FULL_SUN = 0.75


def soft_ceiling(readings: Floats, usual: Floats, is_morning: Flags) -> float | None:
    """The level at which the brightest readings stop rising with the sun, if they do.

    A limit on exports lets the panels make that and whatever the house is using, so it is not sharp.

    Args:
        readings: One of the brightest readings of each position of the sun.
        usual: What a usual clear day would give at each, in any unit. It is NaN where the site has shade.
        is_morning: Whether each is before solar noon.
    """
    usual = usual / np.nanmax(usual, initial=1e-9)

    def level(is_chosen: Flags, share: float = 0.7) -> float:
        return float(np.quantile(readings[is_chosen], share)) if is_chosen.sum() >= _FEWEST_CELLS else np.nan

    # A daily load, such as cooking at noon, lifts part of the ceiling. So lower readings are tried too.
    for share, knee in product((0.7, 0.3), _KNEES):
        is_upper = usual > (1 + knee) / 2
        is_lower, is_under = (usual > knee) & ~is_upper, (usual <= knee) & (usual > knee / 2)
        if not is_lower.any() or not is_upper.any():
            continue
        top, growth = level(is_upper, share), np.median(usual[is_upper]) / np.median(usual[is_lower])
        # Shade, or a roof that faces another way, would not leave both sides of the day at the one level.
        sides = np.array([level(is_lower & side, share) for side in (is_morning, ~is_morning)])
        # Where the sun does give far more, such a low level is only the sky's light, in shade.
        if top < level(is_upper, 0.95) / 3 and share < 0.5:
            continue
        if (sides > top / growth**0.3).all() and (sides < 1.25 * top).all() and level(is_under) < 1.25 * top:
            return 0.9 * min(top, *sides)
    return None


def after_a_full_battery(day: Ints, cell: Ints, readings: Floats, clear: Floats, shares: Floats) -> Flags:
    """The rows in which a system that may not export has filled its battery, and makes only what is used.

    Its sunny days all end early, once about the same energy has been made. A wall to the west ends them too.
    But then no day has sun any later, and what is left is the smooth light of the sky.

    Args:
        day: Each row's day. The rows are in order of time.
        cell: Its position of the sun. Those of one path are numbered in order of time.
        readings: Its reading.
        clear: What a clear day would give in it.
        shares: The share of the sun's beam that it shows.
    """
    days = np.split(np.arange(day.size), np.flatnonzero(np.diff(day)) + 1)
    # Low in the sky, the sun gives no more than a house uses, so those rows say nothing.
    is_sunny = (shares > _FULL_SUN) & (clear > 0.3 * clear.max())
    made, ends = [], []
    for rows in days:
        if (sunny := np.flatnonzero(is_sunny[rows])).size:
            sunny = sunny[: _before_a_long_lapse(sunny, rows.size) + 1]
            made.append(readings[rows[: sunny[-1] + 1]].sum())
            ends.append((rows[: sunny[-1] + 1], rows[sunny[-1] + 1 :]))
    is_held = np.zeros(day.size, dtype=bool)
    if len(made) < _FEWEST_DAYS:
        return is_held
    full = np.quantile(made, 0.8)
    cut_short = [
        (before, after)
        for (before, after), energy in zip(ends, made, strict=True)
        if 0.7 * full < energy < 1.3 * full and energy + clear[after].sum() > 1.5 * full and after.size > 3
    ]
    if len(cut_short) < max(_FEWEST_DAYS, len(made) / 4):
        return is_held
    has_sun = np.bincount(cell, is_sunny) > 0
    signs = [_signs_of_a_load(before, after, readings, clear, has_sun[cell]) for before, after in cut_short]
    if (np.mean(signs, axis=0) > 0.4).any():
        for rows in days:
            is_held[rows] = np.cumsum(readings[rows]) > 0.7 * full
    return is_held & (shares < _FULL_SUN)


def _before_a_long_lapse(sunny: Ints, count: int) -> int:
    """The index of a day's last sunny row. A lone one long after the rest is a kettle's, and is not it."""
    is_followed = np.diff(sunny, append=np.inf) < count / 6
    is_alone = ~is_followed & ~np.append(True, is_followed[:-1])
    return int(np.flatnonzero(~is_alone).max(initial=0))


def _signs_of_a_load(
    before: Ints, after: Ints, readings: Floats, clear: Floats, is_ever_sunny: Flags
) -> tuple[bool, bool, bool]:
    """Whether other days have sun well after this one's ends, and whether what follows is ragged or level."""
    # The first row may have had part of the sun, and the last ones have less than a house uses.
    rest = after[1:][clear[after[1:]] > 0.25 * clear[before].max()]
    if rest.size < 3:
        return False, False, False

    def raggedness(rows: Ints) -> float:
        steps = np.diff(np.log(np.maximum(readings[rows], 1e-3 * clear[rows])), 2)
        return float(np.median(np.abs(steps))) if steps.size else np.inf

    comes_later = bool(is_ever_sunny[after[max((before.size + after.size) // 14, 1) :]].mean() > 0.08)
    is_ragged = raggedness(rest) > max(3 * raggedness(before), 0.15)
    is_level = np.ptp(np.quantile(readings[rest], [0.1, 0.9])) < 0.05 * np.median(readings[rest])
    return comes_later, is_ragged, bool(is_level)
