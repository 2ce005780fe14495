"""How much of the panels' power a home uses itself, at once or by way of a battery.

Arrays have a row for each day, and a column for each step of it in order of time. Steps may differ in length.
"""

import numpy as np

from ..base.arrays import Floats, cosd
from ..geometry.year import DAYS

# This is the year's mean day of BDEW's H25 profile for households, by the hour of the clock from 00:00.
_BY_HOUR = (
    0.73, 0.63, 0.59, 0.58, 0.60, 0.67, 0.82, 0.92, 0.95, 0.97, 1.01, 1.10,
    1.12, 1.07, 1.03, 1.04, 1.13, 1.31, 1.47, 1.50, 1.42, 1.29, 1.14, 0.91,
)  # fmt: skip
_MORE_IN_WINTER = 0.2
BATTERY_EFFICIENCY = 0.95
"""The share of the energy that is kept on the way into a battery, and again on the way out."""

# A usual load is alike from day to day, and so would get more out of a battery than a real one does.
_USUAL_SHARE_OF_A_BATTERY = 0.8
_HOURS_TO_FILL = 2


def usual_load_kw(kwh_a_year: float, is_south: bool) -> Floats:
    """A usual home's mean load in each of the year's 8,760 hours of the clock."""
    season = 1 + _MORE_IN_WINTER * cosd(360 * (np.arange(1, DAYS + 1) - (197 if is_south else 15)) / DAYS)
    return np.outer(season, _BY_HOUR).ravel() * kwh_a_year / (24 * DAYS)


def used_at_once_kw(power_kw: Floats, load_kw: Floats, is_measured: bool) -> Floats:
    """The power that goes straight to the load.

    A load that was not measured is only a mean. A real one is mostly lower, with short peaks for a kettle
    or an oven, so it is taken to be spread exponentially about that mean.
    """
    if is_measured:
        return np.minimum(power_kw, load_kw)
    return load_kw * -np.expm1(power_kw / -np.maximum(load_kw, 1e-9))


class Battery:
    """A battery of some usable size, which starts the year empty and is charged only by the panels."""

    def __init__(self, usable_kwh: float, is_measured: bool) -> None:
        self._is_measured = is_measured
        self._kwh = usable_kwh * (1 if is_measured else _USUAL_SHARE_OF_A_BATTERY)
        self.most_kw = self._kwh / _HOURS_TO_FILL

    def delivered_kwh(self, power_kw: Floats, load_kw: Floats, hours: Floats) -> Floats:
        """What it gives to the load on each day."""
        at_once_kw = used_at_once_kw(power_kw, load_kw, self._is_measured)
        spare, wanted = (np.minimum(kw - at_once_kw, self.most_kw) * hours for kw in (power_kw, load_kw))
        change = (spare * BATTERY_EFFICIENCY - wanted / BATTERY_EFFICIENCY).ravel()
        # While it only fills or only empties, many steps come to the same as one. So the slow loop below
        # runs over stretches, of which a day has a few.
        is_start = np.diff(change > 0, prepend=False)
        is_start[:: spare.shape[1]] = True
        starts = np.flatnonzero(is_start)
        stored, most, lacking = 0.0, self._kwh, []
        for rise in np.add.reduceat(change, starts).tolist():
            stored += rise
            lacking.append(-stored if stored < 0 else 0.0)
            stored = 0.0 if stored < 0 else most if stored > most else stored
        unmet = np.bincount(starts // spare.shape[1], lacking) * BATTERY_EFFICIENCY
        return np.maximum(wanted.sum(axis=1) - unmet, 0)
