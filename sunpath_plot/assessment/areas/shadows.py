"""Where shadows fall on the plan at some moments."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from shapely import Geometry

from ...base.arrays import Floats
from ...base.choices import TimeBasis
from ...base.errors import SunpathError, require_range
from ...geometry.clock import hours_and_minutes, minutes_into
from ...site import Site
from ...site.arguments import checked
from ..study import Study
from .extent import plan_view
from .shadow_plan import Moment, ShadowPlan

USUAL_HOURS = (9.0, 12.0, 15.0)
_USUAL_MONTHS = (3, 6, 12)
_FRAME_MINUTES = 15
_MOST_MOMENTS = 200


@dataclass(frozen=True, eq=False)
class Shadows:
    """The result of :func:`cast_shadows`. ``view_m`` has the corners of the plan that shadows are cut to."""

    site: Site
    time: TimeBasis
    moments: tuple[Moment, ...]
    view_m: Floats
    open_area: Geometry | None
    warnings: tuple[str, ...]
    against: "Shadows | None" = None


@checked("site")
def cast_shadows(
    site: Site | Study,
    *,
    dates: Sequence[date] = (),
    hours: Sequence[float] | None = None,
    time: TimeBasis | None = None,
    against: Site | None = None,
    progress: Callable[[float], None] | None = None,
) -> Shadows:
    """The shadows on a site's plan, and the share of its area in shade. See-through shadows count as shade.

    Args:
        site: The place, as from :func:`load_site`, or a :class:`Study` of it.
        dates: By default 21 March, 21 June and 21 December.
        hours: Times of day, such as 9.5 for 9:30. By default 9, 12 and 15.
        time: ``solar``, ``standard`` or ``clock``. By default clock time where the longitude is known.
        against: A changed site, whose shadows fall on this one's area at the same moments. By default it is
            the site as proposed, if anything is.
        progress: Called with the share of the work that is done, from 0 to 1. By default nothing is.

    Returns:
        The shadows at each hour of each date, as shapely polygons in metres on the plan.

    Example:
        >>> shed = Obstruction("Shed", Prism(np.array([[0.0, 0], [3, 0], [3, 2], [0, 2]]), height_m=2))
        >>> shadows = cast_shadows(Site(latitude_deg=40, obstructions=(shed,)), hours=[12])
        >>> [(moment.date.month, moment.time) for moment in shadows.moments]
        [(3, '12:00'), (6, '12:00'), (12, '12:00')]
    """
    study = Study.of(site)
    site = study.site
    basis = study.site.sun.time_basis(time)
    hours = hours or USUAL_HOURS
    days = tuple(dates) or tuple(date(site.sun.year_of(basis), month, 21) for month in _USUAL_MONTHS)
    for hour in hours:
        require_range("a time of day", hour, 0, 24)
    if len(days) * len(hours) > _MOST_MOMENTS:
        raise SunpathError(f"That is {len(days) * len(hours)} moments, and the most is {_MOST_MOMENTS}.")
    sites = [site]
    if against := against or site.proposal:
        other = study.beside(against).site
        areas = tuple(area.following(other.obstructions, site.plan_heading_deg) for area in site.areas)
        sites.append(replace(other, areas=areas, panels=(), plan_heading_deg=site.plan_heading_deg))
    view = plan_view(sites)
    plans = [ShadowPlan(site, view)]
    plans += [ShadowPlan(other, view, plans[0]) for other in sites[1:]]
    found: list[list[Moment]] = []
    for day in days:
        seconds = site.sun.moments(day, np.array(hours, dtype=float), basis)
        for second, minute in zip(seconds, minutes_into(site.sun, day, seconds, basis).tolist(), strict=True):
            found.append(
                [plan.at(day, hours_and_minutes(minute), plan.site.sun.track(second[None])) for plan in plans]
            )
            if progress:
                progress(len(found) / (len(days) * len(hours)))
    before, *after = (
        Shadows(plan.site, basis, moments, view, plan.open_area, _warnings(plan.site))
        for plan, moments in zip(plans, zip(*found, strict=True), strict=True)
    )
    warnings = tuple(dict.fromkeys(text for one in (before, *after) for text in one.warnings))
    return replace(before, warnings=warnings, against=after[0] if after else None)


def shadows_at(site: Site, day: date, minute: int, view_m: Floats) -> tuple[Moment, Geometry | None]:
    """The shadows at one minute, cut to a box on the plan, and the part of the areas that is in the open."""
    plan = ShadowPlan(site, view_m, has_roofs=False)
    sun = site.sun.track(site.sun.moments(day, np.array([minute / 60]), site.sun.time_basis(None)))
    return plan.at(day, hours_and_minutes(minute), sun), plan.open_area


def through_the_day(site: Site, dates: Sequence[date], time: TimeBasis | None) -> tuple[date, list[float]]:
    """The one day to animate, by default 21 March, and its quarter hours of daylight."""
    if len(dates) > 1:
        raise SunpathError("An animation runs through one day. Give one date.")
    basis = site.sun.time_basis(time)
    day = dates[0] if dates else date(site.sun.year_of(basis), 3, 21)
    hours = np.arange(0, 24, _FRAME_MINUTES / 60)
    is_up = site.sun.track(site.sun.moments(day, hours, basis)).altitude_deg > 0
    # In polar night there is still one frame, at noon.
    return day, hours[is_up].tolist() or [12.0]


def _warnings(site: Site) -> tuple[str, ...]:
    found = list(site.warnings)
    if all(obstruction.shape.is_far for obstruction in site.obstructions):
        found.append("Nothing has a distance or a place on the plan, so there are no shadows to draw.")
    if any(point.obstructions for point in site.points):
        found.append("The plans leave out the obstructions that belong to a single point.")
    return tuple(found)
