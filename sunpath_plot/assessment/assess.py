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
from .results import AreaResult, Assessment, RuleResult, averaged
from .study import Study

if TYPE_CHECKING:
    from .panels.array import Array
    from .uncertainty.spread import Spread


@checked("site")
def assess(
    site: Site | Study,
    *,
    time: TimeBasis | None = None,
    dates: Sequence[date] = (),
    uncertainty: bool = False,
    years: float = 0,
    against: Site | None = None,
    rules: Sequence[str] = (),
    purpose: str | None = None,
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
        purpose: ``solar``, ``garden`` or ``planning``. By default the site's own.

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
    study = Study.of(site)
    if (asked := study.site.with_rules(rules).with_purpose(purpose)) is not study.site:
        study = study.changed(asked)
    result = assessed(study, time, dates, years, against)
    if not uncertainty:
        return result
    return _with_ranges(result, _spreads(study, years, against or study.site.proposal))


def assessed(
    study: Study,
    time: TimeBasis | None = None,
    dates: Sequence[date] = (),
    years: float = 0,
    against: Site | None = None,
    is_quick: bool = False,
) -> Assessment:
    """A site as it stands and, as the result's ``against``, after any change.

    If it ``is_quick``, it leaves out what takes longest: the times of shade, what each obstruction costs,
    and the search for better places for panels.
    """

    def with_growth(today: Study, like: "Array | None", before: Assessment | None) -> Assessment:
        """Panels keep their places while the trees grow."""
        array, basis = today.array(like, is_quick), today.site.sun.time_basis(time)
        days = () if is_quick else tuple(dates) or today.site.sun.twenty_firsts(basis)
        if reason := _why_no_figure(today):
            light_alone = today.changed(replace(today.site.without_electricity(), rules=()))
            result = _one_version(light_alone.grown(years), None, days, basis, before)
            return replace(
                result,
                site=today.site.grown(years),
                warnings=tuple(dict.fromkeys((*today.warnings, reason))),
                why_no_figure=reason,
            )
        if not years:
            return _one_version(today, array, days, basis, before)
        grown = today.grown(years)
        result = _one_version(grown, grown.array(array), days, basis, before)
        return replace(result, today=_one_version(today, array, days, basis, before and before.today))

    result = with_growth(study, None, None)
    if (changed := against or study.site.proposal) is None:
        return result
    try:
        after = with_growth(study.beside(changed), study.array(), result)
    except SunpathError as error:
        if against:
            raise
        raise SunpathError(Message("With what is proposed: ", error.text)) from None
    return replace(result, against=after, warnings=tuple(dict.fromkeys(result.warnings + after.warnings)))


def _why_no_figure(study: Study) -> str | None:
    """Why one of the site's places can have no figure. A mean that left it out would mislead too."""
    if all(one.shape.photos is None for one in study.site.all_obstructions):
        return None
    return next(filter(None, (study.at(point).why_no_figure for point in study.site.assessed_points)), None)


def _spreads(today: Study, years: float, against: Site | None) -> list["Spread"]:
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


def _one_version(
    study: Study, array: "Array | None", days: Sequence[date], basis: TimeBasis, before: Assessment | None
) -> Assessment:
    """One version of a site. With no ``days`` it is the quick one."""
    with_costs = bool(days)
    site = study.site
    rules: tuple[RuleResult, ...] = ()
    warnings: list[str] = []
    if site.rules:
        from .areas.judging import judged, rule_warnings

        rules, warnings = judged(site, before.rules if before else None), rule_warnings(site)
    places: list[AreaResult] = []
    warnings_by_place: list[str] = []
    for point in site.assessed_points:
        here = study.at(point)
        place = _on_an_area(study, point.name, before, with_costs) if point.is_centre else _at_a_point(here)
        if with_costs:
            times = study.open_field.days(tuple(days), basis).under(here.silhouettes, here.collector)
            costs = place.obstructions if point.is_centre else here.obstructions
            place = replace(place, days=times, best_shaded=here.best_shaded, obstructions=costs)
        places.append(place)
        warnings_by_place += here.warnings
    counted = averaged(site, places)
    weights = [place.weight for place in counted]
    others = [_on_an_area(study, area.name, before, with_costs) for area in site.areas if site.points]
    result = Assessment(
        site=site,
        year=mean_figures([place.year for place in counted], weights),
        months=tuple(mean_figures([one.months[month] for one in counted], weights) for month in range(12)),
        places=(*places, *others),
        best_unshaded=study.open_field.best,
        time=basis,
        warnings=tuple(dict.fromkeys([*warnings_by_place, *warnings])),
        rules=rules,
        obstructions=mean_costs([place.obstructions for place in counted], weights),
    )
    if array is None:
        return result
    from .panels.totals import with_panels

    result = with_panels(result, array.strings(result.best_unshaded.total_kwh_m2, with_costs))
    return replace(result, warnings=(*result.warnings, *array.moved))


def _at_a_point(here: Study) -> AreaResult:
    point, angles_deg = here.point, here.collector.angles_deg(here.site.latitude_deg)
    return AreaResult(point.name, point.position_m, 0.0, *angles_deg, here.collector, here.year, here.months)


def _on_an_area(study: Study, name: str, before: Assessment | None, with_costs: bool) -> AreaResult:
    from .areas.figures import area_result

    return area_result(study, study.site.area_named(name), before.site if before else None, with_costs)
