"""A site's load and its battery through the year's steps, and what they take of the panels' power."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from ...base.arrays import Floats, ratio
from ...electrical.home import BATTERY_EFFICIENCY, Battery, used_at_once_kw, usual_load_kw
from ...geometry.sun import Sun
from ...geometry.year import DAYS, MINUTES, MINUTES_A_DAY, YEAR
from ...site.consumption import MeteredLoad, yearly_kwh
from .steps import by_month, steps_at

# A measured load is looked at up to this many times in each step.
_MOST_PARTS = 8


@dataclass(frozen=True, eq=False)
class Use:
    """Each month's kWh that the home used of the panels', and those that its battery lost."""

    used_kwh: Floats
    lost_kwh: Floats


class Household:
    """The load at a place, under a sky with so many kinds of day, with a battery of some usable size."""

    def __init__(
        self, sun: Sun, kinds: int, consumption: float | MeteredLoad | None, battery_kwh: float
    ) -> None:
        self._steps = steps = steps_at(sun, kinds)
        self._is_measured, self._parts = isinstance(consumption, MeteredLoad), 1
        self.kwh_a_year = yearly_kwh(consumption)
        if isinstance(consumption, MeteredLoad):
            year_kw = consumption.kw
            self._parts = min(math.ceil(60 * steps.hours_by_day.max() / consumption.step_min), _MOST_PARTS)
        else:
            year_kw = usual_load_kw(self.kwh_a_year, sun.latitude_deg < 0)
        ahead_min, step_min = _clock_ahead_min(sun)[:, None], MINUTES // year_kw.size
        clock_min = steps.middles(steps.shape[2] * self._parts) + ahead_min
        self._load_kw = year_kw.take((clock_min // step_min).astype(np.int64), mode="wrap").astype(np.float32)
        self._battery = Battery(battery_kwh, self._is_measured) if battery_kwh else None
        if self._battery is None:
            return
        # For the battery each day has two more steps: one before dawn, and one after dusk.
        midnights = np.arange(DAYS)[:, None] * MINUTES_A_DAY
        edges_min = np.hstack([midnights, steps.dawn_and_dusk(), midnights + MINUTES_A_DAY]) + ahead_min
        night_kwh = np.diff(_running_kwh(np.minimum(year_kw, self._battery.most_kw), edges_min))[:, [0, 2]]
        night_hours = np.diff(edges_min)[:, [0, 2]] / 60
        day_hours = np.broadcast_to(steps.hours_by_day[:, None] / self._parts, self._load_kw.shape)
        self._whole_days = [
            np.hstack([night[:, :1], day, night[:, 1:]]).astype(np.float32)
            for night, day in ((ratio(night_kwh, night_hours), self._load_kw), (night_hours, day_hours))
        ]
        # Days come in spells, from the dullest kind to the brightest and back again.
        self._kind_of_day = np.resize([*range(kinds), *reversed(range(kinds))], DAYS)

    def use_of(self, power_kw: Floats) -> Use:
        """What the home takes of some power, which is given for each step."""
        steps = self._steps
        power_kw = power_kw.reshape(steps.shape)
        if self._parts > 1:
            power_kw = np.repeat(power_kw, self._parts, axis=2)
        at_once_kw = used_at_once_kw(power_kw, self._load_kw[:, None], self._is_measured)
        at_once = steps.monthly_sums(at_once_kw) / self._parts
        if self._battery is None:
            return Use(at_once, np.zeros(12))
        in_turn_kw = np.zeros_like(self._whole_days[0])
        in_turn_kw[:, 1:-1] = power_kw[np.arange(DAYS), self._kind_of_day]
        delivered = by_month(self._battery.delivered_kwh(in_turn_kw, *self._whole_days))
        # The days in turn do not make quite what all kinds of day do, and no battery gives more than it got.
        spare = float(steps.monthly_sums(power_kw).sum()) / self._parts - at_once.sum()
        delivered *= min(max(spare, 0) * BATTERY_EFFICIENCY**2 / (delivered.sum() or 1), 1)
        return Use(at_once + delivered, delivered * (1 / BATTERY_EFFICIENCY**2 - 1))


def _clock_ahead_min(sun: Sun) -> Floats:
    """How far the clocks are ahead of local mean time on each day, with any summer time."""
    if sun.zone is None or sun.longitude_deg is None:
        return np.zeros(DAYS)
    first = datetime(YEAR, 1, 1, 12, tzinfo=sun.zone)
    offsets = [(first + timedelta(days=day)).utcoffset() or timedelta() for day in range(DAYS)]
    return (np.array([offset.total_seconds() for offset in offsets]) - sun.mean_time_offset_s) / 60


def _running_kwh(year_kw: Floats, minutes: Floats) -> Floats:
    """The energy from the start of the year up to some minutes, which may be just before it or after it."""
    running = np.append(0, np.cumsum(year_kw)) * (MINUTES / year_kw.size / 60)
    years, within = np.divmod(minutes, MINUTES)
    return years * running[-1] + np.interp(within, np.linspace(0, MINUTES, running.size), running)
