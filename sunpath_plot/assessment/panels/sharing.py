"""Sharing a number of panels among a site's areas."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace

from ...base.errors import SunpathError
from ...site import Panels, Site
from ..electricity.open_panels import Opener
from .array import Array

# A string of fewer panels than this seldom reaches the voltage at which an inverter starts.
_SHORTEST_STRING = 4


def shared_out(site: Site, count: int, opener: Opener) -> dict[str, int]:
    """How many panels each area gets, if they take the best places on all of them.

    Each area's panels are like those that it has already, or else like the site's first.
    """
    usual = site.panels[0] if site.panels else Panels(site.areas[0].name)
    like, array = {one.area: one for one in reversed(site.panels)}, Array(site, opener)
    places: list[tuple[float, str]] = []
    for area in site.areas:
        with suppress(SunpathError):
            merits = array.merits_on_its_area(replace(like.get(area.name, usual), area=area.name))
            places += [(merit, area.name) for merit in merits.tolist()]
    if count > len(places):
        raise SunpathError(f"There is room for only {len(places)} panels.")
    best_first = [name for _, name in sorted(places, reverse=True)]
    shares = Counter(best_first[:count])
    for name, share in reversed(shares.most_common()):
        elsewhere = [other for other in best_first if other != name and other in shares]
        if share < _SHORTEST_STRING and len(elsewhere) >= count and name in shares:
            best_first, shares = elsewhere, Counter(elsewhere[:count])
    return dict(shares)
