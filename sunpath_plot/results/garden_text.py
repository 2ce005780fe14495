"""Hours of sun, in a gardener's words."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..assessment.results import AreaResult, Assessment
from ..geometry.year import DAYS_IN_MONTH
from ..site import Site
from . import conclusions, phrases

if TYPE_CHECKING:
    from ..assessment.areas.area_map import AreaMap

FULL_SUN_H, PART_SHADE_H = 6, 3
_MOST_BEDS = 5
BASIS = (
    "Hours are for cloudless days. Sun through a tree, even a bare one, does not count. Full sun is "
    f"{FULL_SUN_H} hours or more, and part shade {PART_SHADE_H} to {FULL_SUN_H}."
)


def growing_season(site: Site) -> tuple[int, ...]:
    """Return the six months, numbered from 1, of the summer half of the site's year."""
    return (4, 5, 6, 7, 8, 9) if site.latitude_deg >= 0 else (10, 11, 12, 1, 2, 3)


def summer_and_winter(site: Site) -> tuple[int, int]:
    """Return the months of the site's summer and winter solstices."""
    return (6, 12) if site.latitude_deg >= 0 else (12, 6)


def hours_a_day(result: Assessment | AreaResult, months: Sequence[int]) -> float:
    """Average the hours of direct sun over the days of some months, numbered from 1."""
    sunny = sum(
        result.months[month - 1].sun_hours - result.months[month - 1].sun_hours_lost for month in months
    )
    return sunny / sum(int(DAYS_IN_MONTH[month - 1]) for month in months)


def mean_hours(area_map: "AreaMap | None") -> str:
    if area_map is None or area_map.best is None:
        return phrases.DASH
    return f"{area_map.mean(area_map.values):.1f} h"


def full_sun(area_map: "AreaMap | None") -> str:
    """Write the percent of the area that is in full sun."""
    if area_map is None or area_map.best is None:
        return phrases.DASH
    hours = area_map.values
    return f"{100 * area_map.mean(np.where(np.isnan(hours), np.nan, hours >= FULL_SUN_H)):.0f} %"


def exposure(hours: float) -> str:
    """Name some hours of sun a day as gardeners do."""
    if hours >= FULL_SUN_H:
        return "full sun"
    if hours >= PART_SHADE_H:
        return "part shade"
    return "shade"


def verdict(result: Assessment, area_map: "AreaMap | None", after: "AreaMap | None") -> list[str]:
    """Give a gardener's answer: for the area if it has a map, and otherwise for the points.

    ``area_map`` and ``after`` map the growing season's hours of sun before and after any change.
    """
    site = result.site
    season = growing_season(site)
    opening = f"In {result.years:g} years, from" if result.years else "From"
    if site.assessed_points[0].is_centre or (len(result.points) > 1 and not area_map):
        return _bed_by_bed(result, f"{opening} {phrases.months(season)}") + conclusions.out_of_frame(result)
    if area_map and (best := area_map.best):
        sentences = [
            f"{opening} {phrases.months(season)}, the area gets {mean_hours(area_map)} of direct sun a day, "
            f"and {full_sun(area_map)} is in full sun."
        ]
        shown = best
        if after:
            sentences.append(
                f"After the change it gets {mean_hours(after)}, and {full_sun(after)} is in full sun."
            )
            shown = after.best or best
        if not (after or area_map).is_even:
            sentences.append(
                f"The sunniest spot gets {shown.sun_hours_a_day or 0:.1f} h, and is "
                f"{phrases.position(site, shown.position_m, decimals=1)}."
            )
    else:
        hours = hours_a_day(result, season)
        kind = exposure(hours)
        sentences = [
            f"{opening} {phrases.months(season)}, this spot gets {hours:.1f} h of direct sun a day: {kind}."
        ]
        if result.against:
            sentences.append(f"After the change, that is {hours_a_day(result.against, season):.1f} h.")
    point = result.point()
    worst = max(point.obstructions, key=lambda found: found.sun_hours_hidden, default=None)
    if worst and worst.sun_hours_hidden >= 1:
        where = f"“{point.name}”" if site.points else "the survey point"
        at = "Before the change, at" if result.against else "At"
        hidden = phrases.number(worst.sun_hours_hidden)
        sentences.append(f"{at} {where}, {worst.name} hides the sun longest: {hidden} hours a year.")
    return sentences + conclusions.out_of_frame(result)


def sunniest_first(result: Assessment) -> list[AreaResult]:
    """Rank the site's areas, or else its points, by their hours of sun in the growing season."""
    season = growing_season(result.site)
    parts: list[AreaResult] = [*result.points]
    return sorted(parts, key=lambda part: -hours_a_day(part, season))


def _bed_by_bed(result: Assessment, when: str) -> list[str]:
    """Give each area's or point's hours in the growing season, the sunniest first."""
    season = growing_season(result.site)
    first, *rest = sunniest_first(result)
    hours = hours_a_day(first, season)
    sentences = [f"{when}, {first.name} gets {hours:.1f} h of direct sun a day: {exposure(hours)}."]
    for area in rest[:_MOST_BEDS]:
        hours = hours_a_day(area, season)
        sentences.append(f"{area.name} gets {hours:.1f} h: {exposure(hours)}.")
    if result.against:
        after = [f"{area.name} gets {hours_a_day(area, season):.1f} h" for area in result.against.points]
        sentences.append(f"After the change, {phrases.listed(after, _MOST_BEDS + 1)}.")
    worst = max(result.obstructions, key=lambda found: found.sun_hours_hidden, default=None)
    if worst and worst.sun_hours_hidden >= 1:
        mean = ", on average" if rest else ""
        sentences.append(
            f"{worst.name} hides the sun longest: {phrases.number(worst.sun_hours_hidden)} hours a "
            f"year{mean}."
        )
    return sentences
