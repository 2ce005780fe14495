"""Putting laid-out panels into an assessment."""

from collections.abc import Sequence
from dataclasses import replace

from ...base.choices import WIRINGS
from ..electricity.figures import with_electricity
from ..electricity.system import System
from ..means import weighted_mean
from ..results import AreaResult, Assessment
from .strings import SolvedString, rewired, string_results


def with_panels(result: Assessment, strings: Sequence[SolvedString]) -> Assessment:
    """Add the strings and their electricity.

    The site's solar access, TOF and TSRF are those of what is built. The light on each place stays its own.
    """
    system = System(result.site, [one.feed for one in strings])
    runs = {wiring: rewired(system, strings, wiring) for wiring in WIRINGS}
    each = string_results(system, strings, runs, result.best_unshaded.total_kwh_m2)

    def by_kwp(figures: Sequence[float | None]) -> float | None:
        return weighted_mean(figures, [one.kwp for one in each])

    whole = _with_the_yield_of(result, strings, system)
    monthly_access = zip(*(one.months_solar_access_percent for one in each), strict=True)
    in_strings, optimised = runs["string"].value, runs["per-panel"].value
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
        panels=each,
        value_of_optimisers=None if in_strings is None or optimised is None else optimised - in_strings,
    )


def with_their_yield(result: Assessment, strings: Sequence[SolvedString]) -> Assessment:
    """Add the electricity of the panels that a ``kwp`` stands for. The figures of light stay the areas'."""
    return _with_the_yield_of(result, strings, System(result.site, [one.feed for one in strings]))


def _with_the_yield_of(result: Assessment, strings: Sequence[SolvedString], system: System) -> Assessment:
    """Give the site the electricity of all its strings, and each area that of its own."""
    names = [one.layout.mounting.area.name for one in strings]

    def with_its_own(place: AreaResult) -> AreaResult:
        own = [index for index, name in enumerate(names) if place.area_m2 and name == place.name]
        return with_electricity(place, system, own) if own else place

    whole = with_electricity(result, system, range(len(strings)))
    return replace(
        whole, obstructions=tuple(whole.ranked_by_light), places=tuple(map(with_its_own, result.places))
    )
