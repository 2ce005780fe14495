"""What a meter saw: the mean power or irradiance over each of many short stretches of time."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..base.arrays import Floats
from ..base.errors import SunpathError

HOLDINGS = ("power", "energy", "total", "irradiance")
"""What a column of a log may hold. ``energy`` is that of each step, and ``total`` is a running total."""

_HOUR_S = 3600
_LONGEST_STEP_S = 1.25 * _HOUR_S
_SHORTEST_STEP_S = 300
# Power falls about as often as it rises, while a total that is reset every night falls about once in ten.
_MOST_FALLS_OF_A_TOTAL = 0.2


@dataclass(frozen=True, eq=False)
class Meter:
    """A log's rows as they were written, in any order, with NaN for a missing value.

    Args:
        name: What messages call it.
        seconds: Each row's time from 1970: in UTC if it ``has_zone``, and otherwise as its clock read.
        values: Each row's number.
        has_zone: Whether the times said which zone they are in.
        holds: One of ``HOLDINGS``. A running total is recognised by its numbers, unless ``is_stated``.
        is_stated: Whether the user said what it holds.
        unit_size: How many watts, watt-hours or W/m² one of its unit is, if that is known.
        is_per_area: Whether it is light on a square metre, and not electricity.
        is_level: Whether it is known to be from a level sensor.
        is_stamped_at_end: Whether a row of energy is for the step before its time, and not the one after.
        is_named: Whether anything says that it is power, or that it is energy.
        notes: Sentences on how it was read.
    """

    name: str
    seconds: Floats
    values: Floats
    has_zone: bool
    holds: str = "power"
    is_stated: bool = False
    unit_size: float | None = None
    is_per_area: bool = False
    is_level: bool = False
    is_stamped_at_end: bool = False
    is_named: bool = True
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Log:
    """A meter's rows in order of time, each as its mean power between two moments."""

    meter: Meter
    middles_s: Floats
    lengths_s: Floats
    means: Floats
    notes: tuple[str, ...]

    @classmethod
    def of(cls, meter: Meter) -> "Log":
        """What panels or a sensor saw, without what cannot be true, in steps long enough to judge."""
        values, notes = meter.values[np.isfinite(meter.values)], meter.notes
        if values.size > 2 and not np.ptp(values):
            raise SunpathError(f"every reading in it is {values[0]:g}. Is this the right column?", meter.name)
        if np.maximum(-values, 0).sum() > 4 * np.maximum(values, 0).sum():
            notes += ("It counts what is made as negative, so its signs were turned round.",)
            meter = replace(meter, values=-meter.values, notes=notes)
        log, holds, step_s = cls.as_written(meter, "the time of day at which shade falls")
        log = log._without_spikes()
        least_s = max(_SHORTEST_STEP_S, _step_for_rounding_s(log) if holds in ("total", "energy") else 0)
        return log._merged(least_s) if step_s < 0.9 * least_s else log

    @classmethod
    def as_written(cls, meter: Meter, to_show: str) -> tuple["Log", str, float]:
        """Put the rows in order, and turn energy into power. ``to_show`` says what they are wanted for.

        Returns:
            The log, which of ``HOLDINGS`` its numbers were, and its usual step in seconds.
        """
        seconds, values = _one_for_each_time(meter)
        gaps_s = np.diff(seconds)
        step_s = _usual_step_s(gaps_s, np.diff(values) != 0)
        if step_s > _LONGEST_STEP_S:
            every = f"{step_s / _HOUR_S:.0f} hours" if step_s < 20 * _HOUR_S else "day or more"
            raise SunpathError(
                f"it is too coarse, with a row for every {every}, so it cannot show {to_show}. Export it "
                "again in steps of an hour or less.",
                meter.name,
            )
        holds, notes = _what_it_holds(meter, values), meter.notes
        if holds == "total":
            log = cls._of_a_total(meter, seconds, values)
            notes += ("It is a running total.",)
        elif holds == "energy":
            half_s = -step_s / 2 if meter.is_stamped_at_end else step_s / 2
            log = cls(meter, seconds + half_s, np.full(seconds.size, step_s), values * _HOUR_S / step_s, ())
        else:
            # A logger that writes only changes has rows of its own lengths. A gap is never bridged.
            lengths_s = np.minimum(np.append(gaps_s, step_s), step_s)
            log = cls(meter, seconds, lengths_s, values, ())
        return replace(log, notes=notes), holds, step_s

    @classmethod
    def _of_a_total(cls, meter: Meter, seconds: Floats, totals: Floats) -> "Log":
        """A fall is a counter that was reset, and a long gap says nothing of when its energy was made."""
        lengths_s, rises = np.diff(seconds), np.diff(totals)
        kept = (rises >= 0) & (lengths_s <= _LONGEST_STEP_S)
        # A counter that drops to nothing for a while then jumps back by all that it ever counted.
        kept &= ~((totals[:-1] == 0) & (rises > 10 * np.median(rises[rises > 0])))
        middles_s = seconds[1:] - lengths_s / 2
        return cls(meter, middles_s[kept], lengths_s[kept], (rises * _HOUR_S / lengths_s)[kept], ())

    @property
    def step_s(self) -> float:
        """The usual length of a row that has light."""
        lengths_s = self.lengths_s[self.means > 0]
        return _usual_step_s(lengths_s, lengths_s > 0)

    @property
    def peak(self) -> float:
        """Nearly the highest mean, so that a few wild rows do not move it."""
        return float(np.quantile(self.means[self.means > 0], 0.99))

    def _without_spikes(self) -> Self:
        """Without the codes, such as 65535 or -9999, that loggers write for a missing value."""
        if not (self.means > 0).any():
            raise SunpathError("it has no light in it. Is this the right column?", self.meter.name)
        kept = np.abs(self.means) <= 4 * np.quantile(self.means[self.means > 0], 0.95)
        kept &= self.means > -0.2 * self.peak
        return replace(
            self, middles_s=self.middles_s[kept], lengths_s=self.lengths_s[kept], means=self.means[kept]
        )

    def _merged(self, step_s: float) -> Self:
        """With the rows in each step of this length made into one."""
        steps = np.floor(self.middles_s / step_s)
        starts = np.flatnonzero(np.diff(steps, prepend=-np.inf))
        lengths_s = np.add.reduceat(self.lengths_s, starts)
        middles_s, means = (
            np.add.reduceat(values * self.lengths_s, starts) / lengths_s
            for values in (self.middles_s, self.means)
        )
        return replace(self, middles_s=middles_s, lengths_s=lengths_s, means=means)


def _one_for_each_time(meter: Meter) -> tuple[Floats, Floats]:
    """The times in order and their values. Files may overlap, and an hour repeats when the clocks go back."""
    known = np.isfinite(meter.seconds) & np.isfinite(meter.values)
    order = np.argsort(meter.seconds[known], kind="stable")
    seconds, values = meter.seconds[known][order], meter.values[known][order]
    is_first = np.diff(seconds, prepend=-np.inf) > 0
    if np.count_nonzero(is_first) < 3:
        raise SunpathError("it is too short: it has hardly any readings.", meter.name)
    changes = np.diff(values) != 0
    if np.count_nonzero(changes & ~is_first[1:]) > 0.2 * np.count_nonzero(changes):
        raise SunpathError(
            "it has different readings for the same times, as if from several meters. Compare one at a "
            "time, or give sum as the entity to add them up.",
            meter.name,
        )
    return seconds[is_first], values[is_first]


def _usual_step_s(gaps_s: Floats, is_counted: np.ndarray) -> float:
    """The step in which most of the log's time is spent, leaving out nights and other long gaps."""
    gaps_s = np.sort(gaps_s[is_counted] if is_counted.any() else gaps_s)
    short_s = gaps_s[gaps_s <= _LONGEST_STEP_S]
    if short_s.size < gaps_s.size / 2:
        return float(np.median(gaps_s))
    elapsed_s = np.cumsum(short_s)
    return float(short_s[np.searchsorted(elapsed_s, elapsed_s[-1] / 2)])


def _share_falling(values: Floats) -> float:
    changes = np.diff(values)
    return float(np.mean(changes[changes != 0] < 0)) if changes.any() else 0.5


def only_rises(values: Floats) -> bool:
    """Whether some readings, in order of time, fall so seldom that they are a running total."""
    return _share_falling(values) < _MOST_FALLS_OF_A_TOTAL


def _what_it_holds(meter: Meter, values: Floats) -> str:
    if meter.holds == "total" and not only_rises(values):
        if meter.is_stated and _share_falling(values) > 2 * _MOST_FALLS_OF_A_TOTAL:
            raise SunpathError(
                "it falls as often as it rises, so it is no running total. Name it as energy or power.",
                meter.name,
            )
        return "total" if meter.is_stated else "energy"
    # People call a running total "energy" too.
    return (
        "total" if only_rises(values) and not (meter.is_stated and meter.holds != "energy") else meter.holds
    )


def _step_for_rounding_s(log: Log) -> float:
    """The step in which a meter that counts in whole units, such as 0.1 kWh, counts about twelve of them."""
    energies = log.means * log.lengths_s
    least = float(np.quantile(energies[energies > 0], 0.02))
    counts = energies[energies > 0] / least
    if np.mean(np.abs(counts - np.round(counts)) < 0.01) < 0.9:
        return 0
    return min(_SHORTEST_STEP_S * math.ceil(12 * least / log.peak / _SHORTEST_STEP_S), _HOUR_S)
