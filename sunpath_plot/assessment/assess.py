"""A whole site's assessment, with its what-ifs."""

from collections.abc import Sequence
from dataclasses import fields, replace
from datetime import date
from typing import Any, TypeVar

from ..arguments import checked
from ..choices import TimeBasis
from ..site import Site
from .results import Assessment, Figures
from .study import Study

_AnyFigures = TypeVar("_AnyFigures", bound=Figures)


@checked("site")
def assess(
    site: Site | Study,
    *,
    time: TimeBasis | None = None,
    dates: Sequence[date] = (),
    uncertainty: bool = False,
    years: float = 0,
    against: Site | None = None,
) -> Assessment:
    """Work out a year of light and shade at each of a site's points, minute by minute.

    Args:
        site: The place, as from :func:`load_site`, or a :class:`Study` of it.
        time: ``solar``, ``standard`` or ``clock``, for the times of shade. By default clock time where
            the longitude is known.
        dates: The days to list shade for, in place of the 21st of each month.
        uncertainty: Also find the range of the loss that the survey's ``accuracy`` allows.
        years: First grow the trees that have a ``growth`` for this long.
        against: A changed site to set beside this one. It is assessed under this one's sky.

    Raises:
        SunpathError: If clock time is asked for without a longitude, or a point is inside a solid.
    """
    today = Study.of(site)
    study, basis = today.grown(years), today.time_basis(time)
    days = tuple(dates) or study.site.sun.twenty_firsts(basis)
    result = _assess(study, days, basis)
    warnings, things = list(result.warnings), study.site.all_obstructions
    if uncertainty:
        from .uncertainty import with_uncertainty

        result = with_uncertainty(result, study)
        if things and not any(thing.measured for thing in things):
            warnings.append("Nothing here was read with a compass or protractor, so the range has no width.")
    if years:
        result = replace(result, today=_assess(today, days, basis))
    if against is not None:
        other = today.beside(against)
        result = replace(
            result, against=assess(other, time=time, dates=dates, uncertainty=uncertainty, years=years)
        )
        warnings += [text for text in other.site.warnings if text not in warnings]
    return replace(result, warnings=tuple(warnings))


def _assess(study: Study, days: Sequence[date], basis: TimeBasis) -> Assessment:
    site = study.site
    found = [(here.result(days, basis), here.warnings) for here in map(study.at, site.viewpoints)]
    points = tuple(result for result, _ in found)
    return Assessment(
        site=site,
        year=_mean([point.year for point in points]),
        months=tuple(_mean([point.months[month] for point in points]) for month in range(12)),
        points=points,
        worst_point=min(points, key=lambda point: point.year.solar_access_percent or 0).name,
        best_unshaded=study.open_field.best,
        time=basis,
        warnings=tuple(dict.fromkeys(text for _, texts in found for text in texts)),
    )


def _mean(figures: Sequence[_AnyFigures]) -> _AnyFigures:
    means: dict[str, Any] = {}
    for field in fields(figures[0]):
        known = [value for one in figures if (value := getattr(one, field.name)) is not None]
        means[field.name] = sum(known) / len(known) if known else None
    return replace(figures[0], **means)
