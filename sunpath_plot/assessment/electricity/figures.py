"""Putting a system's electricity and money into the figures of a place or of a site."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ...base.arrays import Floats
from ...geometry.year import DAYS_IN_MONTH
from ...obstruction.obstruction import Obstruction
from ..results import AreaResult, Assessment, MonthFigures, ObstructionResult, Trim, YearFigures, percent
from .system import Gain, System

_Result = TypeVar("_Result", Assessment, AreaResult)
_Cost = TypeVar("_Cost", ObstructionResult, Trim)


def with_electricity(result: _Result, system: System, strings: Sequence[int] = (0,)) -> _Result:
    """Add the yield of some of a system's strings, and what each obstruction costs them."""
    part = _Part(system, list(strings))
    costs = tuple(
        replace(
            part.priced(found, found.obstruction, 1.0),
            trims=tuple(
                part.priced(one, found.obstruction, one.lowered_percent / 100) for one in found.trims
            ),
        )
        for found in result.obstructions
    )
    if not system.has_kwh:
        return replace(result, obstructions=costs)
    return replace(result, obstructions=costs, year=part.year(result.year), months=part.months(result.months))


class _Part:
    """Some of a system's strings. They have the share of its money that they have of its kWh."""

    def __init__(self, system: System, strings: list[int]) -> None:
        self._system, self._strings, self._run = system, strings, system.as_it_stands
        self._made = self._own(self._run.kwh)
        self._lost = np.maximum(self._own(system.unshaded.more_than(self._run)), 0)
        self._snow = self._own(self._run.clear_kwh) - self._made

    def _own(self, by_string: Floats) -> Floats:
        return by_string[self._strings].sum(axis=0)

    def _worth(self, gain: Gain) -> tuple[float, float | None, tuple[float, float] | None]:
        """These strings' kWh, their value, and the range of that value."""
        kwh, tariff = float(self._own(gain.kwh)), self._system.site.tariff
        if gain.value is None or tariff is None:
            return kwh, None, None
        value = gain.value * kwh / (float(gain.kwh.sum()) or 1)
        return kwh, value, tariff.value_range(kwh, value)

    def priced(self, cost: _Cost, obstruction: Obstruction, share_of_height: float) -> _Cost:
        kwh, value, value_range = self._worth(self._system.gain_of(obstruction, share_of_height))
        return replace(
            cost,
            yield_regained_kwh=kwh if self._system.has_kwh else None,
            value_regained=value,
            value_regained_range=value_range,
            yield_regained_percent=percent(kwh, self._made.sum() + self._lost.sum()),
        )

    def year(self, light: YearFigures) -> YearFigures:
        system, run = self._system, self._run
        made, value, value_range = self._worth(Gain(run.kwh.sum(axis=1), run.value))
        _, value_lost, value_lost_range = self._worth(system.unshaded.gain_over(run))
        used_percent, sent_percent = (percent(kwh, run.kwh.sum()) for kwh in run.used_and_exported_kwh)
        covered_percent = percent(made * (used_percent or 0) / 100, system.household.kwh_a_year)
        return replace(
            light,
            yield_kwh=made,
            yield_lost_kwh=float(self._lost.sum()),
            snow_lost_kwh=float(self._snow.sum()),
            clipped_kwh=max(float((self._own(run.unlimited_kwh) - self._made).sum()), 0.0),
            self_use_percent=used_percent,
            self_sufficiency_percent=covered_percent and min(covered_percent, 100.0),
            exported_kwh=made * (sent_percent or 0) / 100,
            value=value,
            value_range=value_range,
            value_lost=value_lost,
            value_lost_range=value_lost_range,
        )

    def months(self, light: Sequence[MonthFigures]) -> tuple[MonthFigures, ...]:
        dull = self._run.dull_day_kwh(self._strings)
        return tuple(
            replace(
                figures,
                yield_kwh=float(self._made[month]),
                yield_lost_kwh=float(self._lost[month]),
                snow_lost_kwh=float(self._snow[month]),
                yield_kwh_a_day=float(self._made[month] / DAYS_IN_MONTH[month]),
                dull_day_kwh=dull[month],
            )
            for month, figures in enumerate(light)
        )
