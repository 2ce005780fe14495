"""A whole site's assessment, with its what-ifs."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from ..base.choices import TimeBasis
from ..base.errors import Message, SunpathError
from ..site import Site
from ..site.arguments import checked
from .means import mean_costs, mean_figures
from .point.study import PointStudy
from .results import AreaResult, Assessment, PointResult, RuleResult

if TYPE_CHECKING:
    from .panels.array import Array
    from .uncertainty.spread import Spread


@checked("site")
def assess(
    site: Site | PointStudy,
    *,
    time: TimeBasis | None = None,
    dates: Sequence[date] = (),
    uncertainty: bool = False,
    years: float = 0,
    against: Site | None = None,
    rules: Sequence[str] = (),
) -> Assessment:
    """Work out a year of light and shade at each of a site's points, minute by minute.

    Args:
        site: The place, as from :func:`load_site`, or a :class:`Study` of it.
        time: ``solar``, ``standard`` or ``clock``, for the times of shade. By default clock time where
            the longitude is known.
        dates: The days to list shade for, in place of the 21st of each month.
        uncertainty: Also find the range of the loss that the survey's ``accuracy`` allows. By default not.
        years: First grow the trees that have a ``growth`` for this many years. By default 0.
        against: A changed site to set beside this one. It is assessed under this one's sky and rules. By
            default it is the site as proposed, if anything is.
        rules: Named sunlight rules, such as ``bre-garden``, to apply as well as the site's own.

    Returns:
        An :class:`Assessment`, with figures for the year and each month, at each point or area and as their
        mean, and the electricity of any panels.

    Raises:
        SunpathError: If clock time is asked for without a longitude, a point is inside a solid, or a
            rule has nothing to judge.

    Example:
        >>> result = assess(load_site("obstructions/garden.yaml"))
        >>> round(result.year.beam_lost_percent, 1)
        8.6
    """
    today = PointStudy.of(site)
    is_proposal, against = against is None, against or today.site.proposal
    if rules:
        today = today.changed(today.site.with_rules(rules))
    array = _array(today.site)
    result = _with_what_ifs(today, time, dates, years, array)
    if against is not None:
        other = today.beside(against)
        try:
            after = _with_what_ifs(other, time, dates, years, _array(other.site, array), result)
        except SunpathError as error:
            if not is_proposal:
                raise
            raise SunpathError(Message("With what is proposed: ", error.text)) from None
        warnings = tuple(
            dict.fromkeys(result.warnings + (after.warnings if other.site.areas else other.site.warnings))
        )
        result = replace(result, against=after, warnings=warnings)
    return _with_ranges(result, _spreads(today, years, against)) if uncertainty else result


def _spreads(today: PointStudy, years: float, against: Site | None) -> list["Spread"]:
    """The slow part of ``uncertainty``: the site's, then that of any other."""
    from .uncertainty.trials import spread_of

    studies = [today, today.beside(against)] if against else [today]
    return [spread_of(study.grown(years)) for study in studies]


def _with_ranges(result: Assessment, spreads: Sequence["Spread"]) -> Assessment:
    result, obstructions = spreads[0].about(result), result.site.all_obstructions
    if obstructions and not any(obstruction.measured for obstruction in obstructions):
        warning = "Nothing here was read with a compass or protractor, so the range has no width."
        result = replace(result, warnings=(*result.warnings, warning))
    return replace(result, against=_with_ranges(result.against, spreads[1:])) if result.against else result


def _with_what_ifs(
    today: PointStudy,
    time: TimeBasis | None,
    dates: Sequence[date],
    years: float,
    array: "Array | None",
    before: Assessment | None = None,
) -> Assessment:
    """``array`` is today's panels. They keep their places while the trees grow."""
    study, basis = today.grown(years), today.time_basis(time)
    days = tuple(dates) or study.site.sun.twenty_firsts(basis)
    if not years:
        return assessed(study, days, basis, array, before)
    result = assessed(study, days, basis, _array(study.site, array), before)
    return replace(result, today=assessed(today, days, basis, array, before and before.today))


def _array(site: Site, like: "Array | None" = None) -> "Array | None":
    """The site's panels, if it has any. They need shapely, which is slow to load."""
    if not site.panels:
        return None
    from .panels.array import Array

    return Array(site, like)


def assessed(
    study: PointStudy,
    days: Sequence[date],
    basis: TimeBasis,
    array: "Array | None",
    before: Assessment | None,
    with_costs: bool = True,
) -> Assessment:
    """One version of a site.

    Without ``with_costs`` it has no obstructions' figures, which take the longest.
    """
    site = study.site
    rules: tuple[RuleResult, ...] = ()
    warnings: list[str] = []
    if site.rules:
        from .areas.judging import judged, rule_warnings

        rules, warnings = judged(site, before.rules if before else None), rule_warnings(site)
    found = [
        (here.result(days, basis, with_costs), here.warnings) for here in map(study.at, site.assessed_points)
    ]
    points = tuple(result for result, _ in found)
    areas: tuple[AreaResult, ...] = ()
    if site.areas:
        from .areas.figures import area_result

        earlier = before.site if before else None
        areas = tuple(area_result(study, area, earlier, with_costs) for area in site.areas)
    parts: Sequence[PointResult | AreaResult] = areas if site.is_of_areas else points
    weights = [area.area_m2 for area in areas] if site.is_of_areas else [1.0] * len(points)
    result = Assessment(
        site=site,
        year=mean_figures([part.year for part in parts], weights),
        months=tuple(mean_figures([part.months[month] for part in parts], weights) for month in range(12)),
        points=points,
        worst_point=min(parts, key=lambda part: part.year.solar_access_percent or 0).name,
        best_unshaded=study.open_field.best,
        time=basis,
        warnings=tuple(dict.fromkeys(text for _, texts in found for text in (*texts, *warnings))),
        rules=rules,
        obstructions=mean_costs([part.obstructions for part in parts], weights),
        areas=areas,
    )
    return _with_panels(result, array, with_costs) if array else result


def _with_panels(result: Assessment, array: "Array", with_costs: bool) -> Assessment:
    from .panels.totals import with_panels

    return replace(with_panels(result, array.strings(with_costs)), warnings=(*result.warnings, *array.moved))
