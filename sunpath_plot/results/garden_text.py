"""Hours of sun, in a gardener's words."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..assessment.results import AreaResult, Assessment, days_in
from ..site import Site

if TYPE_CHECKING:
    from ..assessment.areas.area_map import AreaMap

FULL_SUN_H, PART_SHADE_H = 6, 3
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
    return sunny / days_in(months)


def full_sun(area_map: "AreaMap") -> str:
    """Write the percent of a map of hours that is in full sun."""
    hours = area_map.values
    return f"{100 * area_map.mean(np.where(np.isnan(hours), np.nan, hours >= FULL_SUN_H)):.0f} %"


def exposure(hours: float) -> str:
    """Name some hours of sun a day as gardeners do."""
    if hours >= FULL_SUN_H:
        return "full sun"
    if hours >= PART_SHADE_H:
        return "part shade"
    return "shade"
