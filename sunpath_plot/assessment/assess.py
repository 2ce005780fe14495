"""A whole site's assessment, with its what-ifs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING

from ..base.choices import TimeBasis
from ..base.errors import Message, SunpathError
from ..obstruction.obstruction import Obstruction
from ..site import Site
from ..site.arguments import checked
from .crowding_out import making_nothing, with_the_panels_that_fit
from .means import mean_costs, mean_figures
from .period import checked_months, with_period
from .results import AreaResult, Assessment, RuleResult, averaged
from .study import Study
from .warnings import NO_GROWTH

if TYPE_CHECKING:
    from .panels.array import Array
    from .uncertainty.spread import Spread

_Version = tuple[Assessment, "Array | None"]
"""One version of a site, and any panels that were laid out on it."""


@dataclass(frozen=True)
class _Asked:
    """What is wanted of every version of a site.

    Attributes:
        days: The days to list shade for. With none, the assessment is the quick one.
        basis: The kind of time for them.
        things: In a comparison of a site with a ``kwp``, the obstructions of all its versions.
    """

    days: tuple[date, ...]
    basis: TimeBasis
    things: tuple[Obstruction, ...]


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
    months: Sequence[int] = (),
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
        months: The months, from 1 to 12, that the answer is to be for. The result's ``period`` then has the
            best tilt for them, and its other figures stay as they are. By default the purpose's own.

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
    result = assessed(study, time, dates, years, against, checked_months(months))
    if not uncertainty:
        return result
    return _with_ranges(result, _spreads(study, years, against or study.site.proposal))


def assessed(
    study: Study,
    time: TimeBasis | None = None,
    dates: Sequence[date] = (),
    years: float = 0,
    against: Site | None = None,
    months: tuple[int, ...] = (),
    is_quick: bool = False,
) -> Assessment:
    """A site as it stands and, as the result's ``against``, after any change.

    If it ``is_quick``, it leaves out what takes longest: the times of shade, what each obstruction costs,
    and the search for better places for panels.
    """
    changed = against or study.site.proposal
    things: tuple[Obstruction, ...] = ()
    if study.site.has_kwp and (changed or years):
        sites = [study.site, *filter(None, [changed])]
        sites += [site.grown(years) for site in sites if years]
        things = tuple(one for site in sites for one in site.obstructions)

    def with_growth(today: Study, like: "Array | None", before: Assessment | None) -> _Version:
        """Panels keep their places while the trees grow."""
        basis = today.site.sun.time_basis(time)
        days = () if is_quick else tuple(dates) or today.site.sun.twenty_firsts(basis)
        asked = _Asked(days, basis, things)
        if reason := _why_no_figure(today):
            light_alone = today.changed(replace(today.site.without_electricity(), rules=()))
            result = _one_version(light_alone.grown(years), asked, None, before)[0]
            warnings = tuple(dict.fromkeys((*today.warnings, reason)))
            return replace(
                result, site=today.site.grown(years), warnings=warnings, why_no_figure=reason
            ), None
        result, array = _one_version(today, asked, like, before and (before.today or before))
        if years:
            result = replace(_one_version(today.grown(years), asked, array, before)[0], today=result)
        return with_period(today.grown(years), result, months) if months else result, array

    result, array = with_growth(study, None, None)
    if changed is None:
        return result
    try:
        later, lost = with_the_panels_that_fit(study.beside(changed), array)
        after = with_growth(later, array, result)[0]
    except SunpathError as error:
        if against:
            raise
        raise SunpathError(Message("With what is proposed: ", error.text)) from None
    if lost:
        after = replace(
            after if later.site.panels else making_nothing(after, result), warnings=(*after.warnings, *lost)
        )
    warnings = dict.fromkeys(result.warnings + after.warnings)
    if NO_GROWTH not in result.warnings or NO_GROWTH not in after.warnings:
        warnings.pop(NO_GROWTH, None)
    return replace(result, against=after, warnings=tuple(warnings))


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


def _one_version(study: Study, asked: _Asked, like: "Array | None", before: Assessment | None) -> _Version:
    """One version of a site. Its panels keep the places of any that they are ``like``."""
    site, with_costs = study.site, bool(asked.days)
    rules: tuple[RuleResult, ...] = ()
    warnings: list[str] = []
    if site.rules:
        from .areas.judging import judged, rule_warnings

        rules, warnings = judged(site, before.rules if before else None), rule_warnings(site)
    array, why_not = _array(study, asked, like)

    def on_an_area(name: str) -> AreaResult:
        """If no panels are laid out at the site, any ``kwp`` gets the area's mean shade."""
        from .areas.figures import area_result

        light = area_result(study, site.area_named(name), before.site if before else None, with_costs)
        if array and not site.panels:
            return replace(light, shorthand=array.as_shorthand(name))
        if array or light.collector.kwp is None or site.sky.is_cloudless:
            return light
        from .electricity.shorthand import under_its_mean_shade

        return under_its_mean_shade(site, light, study.open_field.panels, why_not)

    places: list[AreaResult] = []
    warnings_by_place: list[str] = []
    for point in site.assessed_points:
        here = study.at(point)
        place = on_an_area(point.name) if point.is_centre else here.place(with_costs, asked.things)
        if with_costs:
            times = study.open_field.days(asked.days, asked.basis).under(here.silhouettes, here.collector)
            place = replace(place, days=times, best_shaded=here.best_shaded)
        places.append(place)
        warnings_by_place += here.warnings
    counted = averaged(site, places)
    weights = [place.weight for place in counted]
    result = Assessment(
        site=site,
        year=mean_figures([place.year for place in counted], weights),
        months=tuple(mean_figures([one.months[month] for one in counted], weights) for month in range(12)),
        places=(*places, *(on_an_area(area.name) for area in site.areas if site.points)),
        best_unshaded=study.open_field.best,
        time=asked.basis,
        warnings=tuple(dict.fromkeys([*warnings_by_place, *warnings])),
        rules=rules,
        obstructions=mean_costs([place.obstructions for place in counted], weights),
    )
    if array is None:
        return result, None
    from .panels.totals import with_panels, with_their_yield

    result = (with_panels if site.panels else with_their_yield)(result, array.strings(with_costs))
    return replace(result, warnings=(*result.warnings, *array.moved)), array


def _array(study: Study, asked: _Asked, like: "Array | None") -> "tuple[Array | None, str | None]":
    """Any panels to lay out on a site's areas, or else any reason why its ``kwp`` is not laid out there."""
    site, is_quick = study.site, not asked.days
    if site.panels:
        return study.array(like, is_quick), None
    if not site.has_kwp or site.points or not site.areas or site.sky.is_cloudless:
        return None, None
    from .electricity.shorthand import DO_NOT_FIT, needs_a_layout

    if not needs_a_layout(site, asked.things):
        return None, None
    try:
        array = study.array(like, is_quick)
    except SunpathError as error:
        return None, error.message
    return (array, None) if array.has_room else (None, DO_NOT_FIT)
