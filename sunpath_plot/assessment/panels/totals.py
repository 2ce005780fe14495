"""Putting the panels' electricity into an assessment's figures and costs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ...obstruction.obstruction import Obstruction
from ...site import Site
from ..means import weighted_mean
from ..results import AreaResult, Assessment, ObstructionResult, Trim, percent
from .array import PricedString

_Result = TypeVar("_Result", Assessment, AreaResult)
_Gain = TypeVar("_Gain", ObstructionResult, Trim)


def with_panels(result: Assessment, strings: Sequence[PricedString]) -> Assessment:
    """Give the site the sum of all its strings, and each area the sum of its own.

    The site's solar access, TOF and TSRF are those of what is built. The light on each place stays its own.
    """
    site = result.site

    def with_its_own(place: AreaResult) -> AreaResult:
        own = [one for one in strings if place.area_m2 and one.result.area == place.name]
        return _with_costs(site, _with_yield(site, place, own), own)

    def by_kwp(figures: Sequence[float | None]) -> float | None:
        return weighted_mean(figures, [one.kwp for one in each])

    each = [one.result for one in strings]
    whole = _with_costs(site, _with_yield(site, result, strings), strings)
    monthly_access = zip(*(one.months_solar_access_percent for one in each), strict=True)
    return replace(
        whole,
        year=replace(
            whole.year,
            solar_access_percent=by_kwp([one.solar_access_percent for one in each]),
            tof_percent=by_kwp([one.tof_percent for one in each]),
            tsrf_percent=by_kwp([one.tsrf_percent for one in each]),
        ),
        months=tuple(
            replace(month, solar_access_percent=by_kwp(access))
            for month, access in zip(whole.months, monthly_access, strict=True)
        ),
        obstructions=tuple(whole.ranked_by_light),
        places=tuple(map(with_its_own, result.places)),
        panels=tuple(each),
    )


def _value(site: Site, kwh: float | None) -> float | None:
    return None if kwh is None or site.tariff is None else kwh * site.tariff.value_of_a_kwh


def _with_yield(site: Site, result: _Result, strings: Sequence[PricedString]) -> _Result:
    if not strings or site.sky.is_cloudless:
        return result
    made = np.sum([one.result.months_kwh or () for one in strings], axis=0)
    lost = np.maximum(np.sum([one.result.unshaded_months_kwh or () for one in strings], axis=0) - made, 0)
    months = zip(result.months, made.tolist(), lost.tolist(), strict=True)
    year = replace(
        result.year,
        yield_kwh=float(made.sum()),
        yield_lost_kwh=float(lost.sum()),
        value=_value(site, float(made.sum())),
        value_lost=_value(site, float(lost.sum())),
    )
    return replace(
        result,
        year=year,
        months=tuple(replace(month, yield_kwh=kwh, yield_lost_kwh=less) for month, kwh, less in months),
    )


def _with_costs(site: Site, result: _Result, strings: Sequence[PricedString]) -> _Result:
    if not strings:
        return result

    def priced(gain: _Gain, obstruction: Obstruction, share: float) -> _Gain:
        regained = sum(one.regained.get((obstruction, share), 0.0) for one in strings)
        kwh = None if site.sky.is_cloudless else regained
        return replace(
            gain,
            yield_regained_kwh=kwh,
            value_regained=_value(site, kwh),
            yield_regained_percent=percent(regained, sum(one.unshaded for one in strings)),
        )

    costs = (
        replace(
            priced(found, found.obstruction, 1.0),
            trims=tuple(priced(trim, found.obstruction, trim.lowered_percent / 100) for trim in found.trims),
        )
        for found in result.obstructions
    )
    return replace(result, obstructions=tuple(costs))
