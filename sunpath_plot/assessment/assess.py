"""A whole site's assessment, with its what-ifs."""

from collections.abc import Sequence
from dataclasses import fields, replace
from datetime import date
from typing import Any, TypeVar

from ..arguments import checked
from ..choices import TimeBasis
from ..light.weather import Weather
from ..site import Site
from .days import Days
from .orientation import LightField
from .point import assess_point
from .results import Assessment, Figures
from .whatif import on_same_terms

_AnyFigures = TypeVar("_AnyFigures", bound=Figures)


@checked()
def assess(
    site: Site,
    *,
    time: TimeBasis | None = None,
    dates: Sequence[date] = (),
    uncertainty: bool = False,
    years: float = 0,
    against: Site | None = None,
) -> Assessment:
    """Work out a year of light and shade at each of a site's points, minute by minute.

    Args:
        site: The place, as from :func:`load_site`.
        time: ``solar``, ``standard`` or ``clock``, for the times of shade. By default clock time where
            the longitude is known.
        dates: The days to list shade for, in place of the 21st of each month.
        uncertainty: Also find the range of the loss that the survey's ``accuracy`` allows.
        years: First grow the trees that have a ``growth`` for this long.
        against: A changed site to set beside this one. It is assessed under this one's sky.

    Raises:
        SunpathError: If clock time is asked for without a longitude, or a point is inside a solid.
    """
    basis = site.sun.time_basis(time)
    days = Days(site.sun, tuple(dates) or site.sun.twenty_firsts(basis), basis)
    result = _assess(site.grown(years) if years else site, days, basis)
    warnings = list(result.warnings)
    if uncertainty:
        from .uncertainty import with_uncertainty

        result = with_uncertainty(result)
        if not any(thing.measured for thing in site.all_obstructions) and site.all_obstructions:
            warnings.append("Nothing here was read with a compass or protractor, so the range has no width.")
    if years:
        result = replace(result, today=_assess(site, days, basis))

    if against is not None:
        other, differences = on_same_terms(site, against)
        result = replace(
            result, against=assess(other, time=time, dates=dates, uncertainty=uncertainty, years=years)
        )
        warnings += [text for text in (*against.warnings, *differences) if text not in warnings]
    return replace(result, warnings=tuple(warnings))


def _assess(site: Site, days: Days, basis: TimeBasis) -> Assessment:
    best = LightField(site).best()
    points = tuple(assess_point(site, point, days, best) for point in site.viewpoints)
    return Assessment(
        site=site,
        year=_mean([point.year for point in points]),
        months=tuple(_mean([point.months[month] for point in points]) for month in range(12)),
        points=points,
        worst_point=min(points, key=lambda point: point.year.solar_access_percent or 0).name,
        best_unshaded=best,
        time=basis,
        warnings=site_warnings(site),
    )


def site_warnings(site: Site) -> tuple[str, ...]:
    """What a user should know before trusting any figure of light at this site."""
    found = list(site.warnings)
    if isinstance(site.sky, Weather):
        found += site.sky.warnings(site.sun)
        if site.sky.includes_terrain and any(thing.kind == "terrain" for thing in site.all_obstructions):
            found.append(
                f"{site.sky.name}: PVGIS data already includes the shade of hills unless asked not to, "
                "so the terrain here may count twice. sunpath fetch downloads a year without it."
            )
    elif any(site.collector_at(point).kwp is not None for point in site.viewpoints):
        found.append("No yield in kWh is given, as a clear sky would overstate it. Add a weather file.")
    if site.years_grown and not any(thing.growth_m for thing in site.all_obstructions):
        found.append("No tree has a growth, so the years change nothing. Add growth: 0.3 (a year).")
    return tuple(found)


def _mean(figures: Sequence[_AnyFigures]) -> _AnyFigures:
    means: dict[str, Any] = {}
    for field in fields(figures[0]):
        known = [value for one in figures if (value := getattr(one, field.name)) is not None]
        means[field.name] = sum(known) / len(known) if known else None
    return replace(figures[0], **means)
