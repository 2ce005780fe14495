"""One or more strings behind their inverters: what they deliver in a year, and what that takes off a bill.

Every figure of electricity comes from a run of this. The cost of shade, or of one tree, is the difference
between two runs.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...base.arrays import Floats, ratio
from ...geometry.year import DAYS_IN_MONTH, MONTH_START_DAY
from ...obstruction.obstruction import Obstruction
from ...site import Site
from .household import Household
from .open_panels import OpenPanels

_household = lru_cache(maxsize=2)(Household)
_DULL_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class Feed:
    """What one string sends to its inverter.

    Attributes:
        open_panels: Each kWp of it, with nothing in the way.
        kwp: Its size.
        share: The share of its unshaded power that it makes in each step.
        regained: Given an obstruction and the share of its height that is taken off, which is 1 for a
            removal, this gives what that adds to ``share``. It gives ``None`` for nothing.
        limit_kw: The limit of its own inverter, if it has one.
    """

    open_panels: OpenPanels
    kwp: float
    share: Floats
    regained: Callable[[Obstruction, float], Floats | None]
    limit_kw: float | None = None


@dataclass(frozen=True, eq=False)
class Gain:
    """How many more kWh one run has than another from each string, and how much more they are all worth."""

    kwh: Floats
    value: float | None


class System:
    """Some strings at a site. Under a clear sky there are no kWh, and runs are good only for their ratios."""

    def __init__(self, site: Site, feeds: Sequence[Feed]) -> None:
        self.site, self.feeds, self.steps = site, feeds, feeds[0].open_panels.steps
        self.has_kwh = not site.sky.is_cloudless
        self.open_kw = [
            feed.kwp * feed.open_panels.kw(bool(site.inverter_kw or feed.limit_kw)) for feed in feeds
        ]
        self.past_snow = 1 - site.snow * np.array([feed.open_panels.lost_to_snow for feed in feeds])
        """The share of each string's (rows) electricity in each month that snow leaves."""
        self._gains: dict[tuple[Obstruction, float], Gain] = {}

    def with_shares(self, shares: Sequence[Floats]) -> "Run":
        """A run in which each string makes these shares of its unshaded power."""
        return Run(self, [kw * share for kw, share in zip(self.open_kw, shares, strict=True)])

    @cached_property
    def as_it_stands(self) -> "Run":
        return self.with_shares([feed.share for feed in self.feeds])

    @cached_property
    def unshaded(self) -> "Run":
        return Run(self, self.open_kw)

    def gain_of(self, obstruction: Obstruction, share_of_height: float) -> Gain:
        """What trimming or removing one obstruction would win."""
        if (key := (obstruction, share_of_height)) not in self._gains:
            gains, before = [feed.regained(*key) for feed in self.feeds], self.as_it_stands
            after = before
            if any(gain is not None for gain in gains):
                parts = zip(before.made_kw, self.open_kw, gains, strict=True)
                after = Run(self, [made if gain is None else made + kw * gain for made, kw, gain in parts])
            self._gains[key] = after.gain_over(before)
        return self._gains[key]

    @cached_property
    def household(self) -> Household:
        site = self.site
        return _household(site.sun, site.sky.kinds_of_day, site.consumption, site.battery_kwh)


class Run:
    """A year of a system, given the power that each string makes in each step.

    Tables of kWh have a row for each string and a column for each month. Snow covers panels for whole days,
    so it takes its share of every monthly sum, and does not dim the steps.
    """

    def __init__(self, system: System, made_kw: Sequence[Floats]) -> None:
        self._system, self.made_kw = system, made_kw
        limits = [feed.limit_kw if system.has_kwh else None for feed in system.feeds]
        self.delivered_kw = [
            np.minimum(kw, most) if most else kw for kw, most in zip(made_kw, limits, strict=True)
        ]
        """Each string's power past the inverters. Strings that share one give way in proportion."""
        self._total_kw: Floats = sum(self.delivered_kw[1:], self.delivered_kw[0])
        if system.has_kwh and (shared_kw := system.site.inverter_kw):
            passed = shared_kw / np.maximum(self._total_kw, shared_kw)
            self.delivered_kw, self._total_kw = (
                [kw * passed for kw in self.delivered_kw],
                self._total_kw * passed,
            )

    @cached_property
    def clear_kwh(self) -> Floats:
        """What is delivered if the panels are kept clear of snow."""
        return np.array([self._system.steps.monthly_sums(kw) for kw in self.delivered_kw])

    @cached_property
    def kwh(self) -> Floats:
        """What is delivered."""
        return self.clear_kwh * self._system.past_snow

    @cached_property
    def unlimited_kwh(self) -> Floats:
        """What would be delivered if the inverters had no limits."""
        return np.array([self._system.steps.monthly_sums(kw) for kw in self.made_kw]) * self._system.past_snow

    def more_than(self, other: "Run") -> Floats:
        """How many more kWh this run delivers than another, and which strings that is owed to.

        Behind a shared limit, one string delivers more when another is shaded. So the difference of the sums
        is shared out by what each string itself gained.
        """
        if len(self.made_kw) == 1 or not self._system.site.inverter_kw:
            return self.kwh - other.kwh
        own = np.abs(self.unlimited_kwh - other.unlimited_kwh)
        return (self.kwh - other.kwh).sum(axis=0) * ratio(own, own.sum(axis=0))

    def gain_over(self, other: "Run") -> Gain:
        """What this run wins in a year over another, which has more shade."""
        value = None if self.value is None or other.value is None else max(self.value - other.value, 0.0)
        return Gain(np.maximum(self.more_than(other).sum(axis=1), 0), value)

    @cached_property
    def used_and_exported_kwh(self) -> tuple[float, float]:
        """The year's kWh that the home uses, and those that it sends out. A battery loses the rest."""
        kwh, tariff = float(self.kwh.sum()), self._system.site.tariff
        if tariff and tariff.self_use is not None:
            return kwh * tariff.self_use, kwh * (1 - tariff.self_use)
        use = self._system.household.use_of(self._total_kw)
        past_snow = ratio(self.kwh.sum(axis=0), self.clear_kwh.sum(axis=0), 1.0)
        used = min(float(use.used_kwh @ past_snow), kwh)
        return used, max(kwh - used - float(use.lost_kwh @ past_snow), 0.0)

    @cached_property
    def value(self) -> float | None:
        """What the year's electricity saves and earns, if there is a tariff."""
        site = self._system.site
        if site.tariff is None or not self._system.has_kwh:
            return None
        if site.tariff.surplus_price == site.tariff.price and not site.battery_kwh:
            return site.tariff.value(float(self.kwh.sum()), 0)
        return site.tariff.value(*self.used_and_exported_kwh)

    def dull_day_kwh(self, strings: Sequence[int]) -> list[float]:
        """What some strings together deliver on a mean day of each month's dullest fifth."""
        system = self._system
        past_snow = np.repeat(system.past_snow, DAYS_IN_MONTH, axis=1)[..., None]
        days = np.sum(
            [system.steps.daily_sums(self.delivered_kw[one]) * past_snow[one] for one in strings], axis=0
        )
        months = (np.sort(month, axis=None) for month in np.split(days, MONTH_START_DAY[1:-1]))
        return [float(month[: round(_DULL_SHARE * month.size)].mean()) for month in months]
