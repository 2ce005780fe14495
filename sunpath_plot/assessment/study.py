"""The public study: a point's study, with shortcuts to the questions about its site's area."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..base.arrays import Floats
from ..base.choices import TimeBasis
from ..geometry.clock import hours_and_minutes
from ..site import Site
from ..site.rules import Rule
from .areas.area_map import AreaMap, map_area
from .point.study import PointStudy
from .results import RuleResult

if TYPE_CHECKING:
    # Shadows need shapely, which is slow to load, so they are imported when they are first asked for.
    from .areas.shadows import Shadows


class Study(PointStudy):
    """A site from one of its points, with the sun, the light and the shade worked out once, on first use.

    Give one in place of a site to :func:`assess`, a chart or a report, and they share that work.
    ``changed`` studies an altered site, and keeps whatever the change leaves as it was.

    Args:
        site: The place, as from :func:`load_site`.
        point: The name of one of the site's points. By default the first.

    Example:
        >>> study = Study(load_site("obstructions/garden.yaml"))
        >>> round(study.year.beam_lost_percent, 1)
        8.6
    """

    @cached_property
    def area_map(self) -> AreaMap:
        """The year's solar access across the site's areas, or their light if they have several slopes."""
        has_one_slope = len({self.site.collector_on(area) for area in self.site.all_areas}) < 2
        return map_area(self, metric="solar-access" if has_one_slope else "light")

    def sun_hours_map(self, months: Sequence[int], spacing_m: float | None = None) -> AreaMap:
        """Hours of direct sun a day across the site's area, in some months from 1 to 12."""
        return map_area(self, metric="sun-hours", months=months, spacing_m=spacing_m)

    def judged(self, rule: Rule) -> tuple[RuleResult, ...]:
        """One sunlight rule's result for each point or area that it applies to."""
        from .areas.judging import judged

        return judged(replace(self.site, rules=(rule,)))

    def shadows_at(self, day: date, minute: int, view_m: Floats) -> "Shadows":
        """The shadows at one minute of a day, cut to the box on the plan that has the corners ``view_m``."""
        from .areas.shadow_plan import ShadowPlan
        from .areas.shadows import Shadows

        basis, plan = self.time_basis(None), ShadowPlan(self.site, view_m, has_roofs=False)
        sun = self.site.sun.track(self.site.sun.moments(day, np.array([minute / 60]), basis))
        moment = plan.at(day, hours_and_minutes(minute), sun)
        return Shadows(self.site, basis, (moment,), view_m, plan.open_area, ())

    def shadows(
        self,
        dates: Sequence[date] = (),
        hours: Sequence[float] | None = None,
        time: TimeBasis | None = None,
        against: Site | None = None,
        all_day: bool = False,
    ) -> "Shadows":
        """The shadows that :func:`cast_shadows` gives. ``all_day`` asks for each quarter hour of one date."""
        from .areas.shadows import cast_shadows, through_the_day

        if all_day:
            day, daylight = through_the_day(self.site, dates, time)
            dates, hours = [day], hours or daylight
        return cast_shadows(self, dates=dates, hours=hours, time=time, against=against)
