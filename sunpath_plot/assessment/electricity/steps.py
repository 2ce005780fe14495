"""The year's daylight in steps, for what is not in proportion to light: heat, an inverter's limit and a home.

Tables over the steps have three axes: the day, the kind of day, and the step from dawn to dusk. Each step
stands for an equal part of its day's daylight, and takes the light and the shade of one minute in that part.
Shade is never averaged over a step, since half an hour of full sun and half an hour of none save less than an
hour of half the sun.
"""

from functools import lru_cache

import numpy as np

from ...base.arrays import Floats, Ints
from ...geometry.sun import Sun
from ...geometry.year import DAYS, DAYS_IN_MONTH, MINUTES_A_DAY, MONTH_START_DAY
from ..engine.directions import GOLDEN_FRACTION

# A day has this many steps, shared among its kinds. Each kind's fall at other minutes, and so do each day's.
_STEPS_A_DAY = 100


class Steps:
    """The steps at a place, under a sky with so many kinds of day.

    Attributes:
        shape: The number of days, of kinds of day, and of steps in a day.
        minutes: The index of each step's minute in the sun's year, laid flat.
        track: The sun at those minutes.
        kind: Each step's kind of day, laid flat.
        hours_by_day: The length of each day's steps. It is 0 if the sun does not rise.
        hours: The hours of the year that each step stands for, laid flat.
    """

    def __init__(self, sun: Sun, kinds: int) -> None:
        self._year = year = sun.year()
        self.shape = DAYS, kinds, _STEPS_A_DAY // kinds
        edges = np.searchsorted(year.minute, np.arange(DAYS + 1, dtype=year.minute.dtype) * MINUTES_A_DAY)
        self._first, self._count = edges[:-1], np.diff(edges)
        day, kind, step = np.ogrid[:DAYS, :kinds, : self.shape[2]]
        shares = (step + (day * GOLDEN_FRACTION + kind / kinds) % 1) / self.shape[2]
        self.minutes = self._index_at(shares.reshape(DAYS, -1)).ravel()
        self.track = year[self.minutes]
        self.kind = np.broadcast_to(kind, self.shape).ravel()
        self.hours_by_day = self._count / 60 / self.shape[2]
        self.hours = np.repeat(self.hours_by_day / kinds, _STEPS_A_DAY).astype(np.float32)

    def _index_at(self, shares: Floats) -> Ints:
        index = self._first[:, None] + (shares * self._count[:, None]).astype(np.int64)
        return np.minimum(index, self._year.minute.size - 1)

    def middles(self, parts: int) -> Floats:
        """The middles of so many equal parts of each day's daylight (rows), as minutes of local mean time."""
        return self._year.minute[self._index_at((np.arange(parts) + 0.5) / parts)].astype(float)

    def dawn_and_dusk(self) -> Floats:
        """Each day's first and last minute of daylight (rows), or its noon for both if it has none."""
        ends = self._year.minute[self._index_at(np.array([0, 1 - 1e-9]))] + np.array([-0.5, 0.5])
        noon = (np.arange(DAYS)[:, None] + 0.5) * MINUTES_A_DAY
        return np.where(self._count[:, None] > 0, ends, noon)

    def in_each_step(self, by_month: Floats) -> Floats:
        """Give each step its month's value."""
        return np.repeat(by_month.astype(np.float32), DAYS_IN_MONTH * _STEPS_A_DAY)

    def daily_sums(self, rates: Floats) -> Floats:
        """From a rate in each step, such as kW, to its sum on each day (rows) of each kind, such as kWh."""
        return np.einsum("dks->dk", rates.reshape(self.shape)) * self.hours_by_day[:, None]

    def monthly_sums(self, rates: Floats) -> Floats:
        """From a rate in each step to each month's sum, with all kinds of day equally likely."""
        return by_month(np.einsum("ds->d", rates.reshape(DAYS, -1)) * self.hours_by_day / self.shape[1])


def by_month(by_day: Floats) -> Floats:
    """Add up the days (rows) of each month."""
    return np.add.reduceat(by_day, MONTH_START_DAY[:-1])


@lru_cache(maxsize=2)
def steps_at(sun: Sun, kinds: int) -> Steps:
    return Steps(sun, kinds)
