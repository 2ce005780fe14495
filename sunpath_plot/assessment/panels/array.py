"""All of a site's panels: where they go, what they make, and what each obstruction costs them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...base.arrays import Floats
from ...base.errors import SunpathError
from ...site import Panels, Site
from ...site.fitting import Layout, Mounting, faults_of, possible_layouts
from ...site.panels import MOST_PANELS
from ..electricity.open_panels import Opener, OpenPanels
from ..engine.sightlines import changes_to, months_by_season
from ..results import Shorthand
from .cell_shade import Placed
from .choosing import best_places
from .moments import ROUGH_STEP_DEG, STEP_DEG, Moments, moments_of
from .racks import Racks
from .string_year import StringYear
from .strings import SolvedString

# Portrait is the usual way to mount panels, so landscape must make this much more to be chosen.
_LANDSCAPE_MUST_GAIN = 0.005
_LAYOUT_DEPENDS_ON = ("areas", "panels", "plan_heading_deg", "sun")


class Array:
    """A site's panels.

    Args:
        site: The site.
        open_panels: This gives the unshaded panels for a collector, on racks or not.
        like: The same panels at another version of the site. Where they still fit, they keep their places,
            so that the difference is the shade's alone.
    """

    def __init__(self, site: Site, open_panels: Opener, like: "Array | None" = None) -> None:
        self.site, self.like, self._open_panels = site, like, open_panels
        self._seasons = months_by_season(site.obstructions)

    @property
    def is_laid_out(self) -> bool:
        """Whether their places have been worked out yet."""
        return "layouts" in vars(self)

    def left_where(self, earlier: "Array") -> "Array":
        """These panels in the places of an earlier version's, if only the shade has changed since."""
        site, old = self.site, earlier.site
        is_alike = all(getattr(site, name) == getattr(old, name) for name in _LAYOUT_DEPENDS_ON)
        if not is_alike or not all(one.count for one in site.panels):
            return self
        if any(faults_of(site, layout, []) for layout in earlier.layouts):
            return self
        unmoved = Array(site, self._open_panels)
        unmoved.layouts = earlier.layouts
        return unmoved

    def _open(self, mounting: Mounting) -> OpenPanels:
        collector = replace(mounting.collector, performance_ratio=mounting.panels.performance_ratio)
        return self._open_panels(collector, mounting.is_on_racks)

    def _placed(self, layout: Layout, racks: Racks | None) -> Placed:
        """A roof does not shade the panels that lie in its own plane."""
        site, mounting = self.site, layout.mounting
        return Placed(
            mounting.panels,
            site.to_true(layout.corners_m.reshape(-1, 3).T).T.reshape(-1, 4, 3),
            mounting.orientation == "portrait",
            site.obstructions if mounting.is_on_racks else site.obstructions_over(mounting.area),
            racks.near if racks and racks.rows else None,
        )

    @cached_property
    def layouts(self) -> list[Layout]:
        """Each string's places. Those with positions take theirs first, and those that fill an area last."""
        strings = self.site.panels
        if (count := sum(one.fewest for one in strings)) > MOST_PANELS:
            raise SunpathError(f"That is {count:,} panels, and a site may have at most {MOST_PANELS:,}.")
        placed: dict[int, Layout] = {}
        turns = [(not one.positions_m, not one.count) for one in strings]
        for index in sorted(range(len(strings)), key=lambda at: turns[at]):
            taken = list(placed.values())
            if (layout := self._kept(index, taken)) is None:
                waiting = [one for at, one in enumerate(strings) if at not in placed]
                wanted = sum(one.count or 1 for one in waiting if one.area == strings[index].area)
                layout = self._laid_out(self._as_many_as_fit(index, taken), taken, wanted)
            placed[index] = layout
            if sum(map(len, placed.values())) > MOST_PANELS:
                raise SunpathError(f"A site may have at most {MOST_PANELS:,} panels. Give each item a count.")
        return [placed[index] for index in range(len(strings))]

    @property
    def has_room(self) -> bool:
        """Whether places can be found for them."""
        try:
            return bool(self.layouts)
        except SunpathError:
            return False

    def as_shorthand(self, area: str) -> Shorthand | None:
        """Those that are on one area, as what a ``kwp`` was taken to be there."""
        layout = next((one for one in self.layouts if one.mounting.area.name == area), None)
        return (
            Shorthand(len(layout) * layout.mounting.panels.rating_w / 1000, len(layout)) if layout else None
        )

    def _before(self, index: int) -> Layout | None:
        """The places that a string has at the other version of the site, if it is there too."""
        strings = self.site.panels
        earlier = zip(self.like.site.panels, self.like.layouts, strict=True) if self.like else ()
        alike = [layout for panels, layout in earlier if panels == strings[index]]
        return next(iter(alike[strings[:index].count(strings[index]) :]), None)

    def crowded_out(self) -> list[int]:
        """The indices of the strings that had places at the other version of the site, and now have none."""
        found: list[int] = []
        taken: list[Layout] = []
        for index in (at for at in range(len(self.site.panels)) if self._before(at) is not None):
            try:
                if (layout := self._kept(index, taken)) is None:
                    panels = self._as_many_as_fit(index, taken)
                    layout = possible_layouts(self.site, panels, taken)[0][: panels.count]
                taken.append(layout)
            except SunpathError:
                found.append(index)
        return found

    def _kept(self, index: int, taken: Sequence[Layout]) -> Layout | None:
        """The places that a string has at the other version of the site, if they are still good."""
        panels = self.site.panels[index]
        if (old := self._before(index)) is None:
            return None
        layout = replace(old, mounting=Mounting.of(self.site, panels, old.mounting.orientation))
        return None if faults_of(self.site, layout, taken) else layout

    def _as_many_as_fit(self, index: int, taken: Sequence[Layout]) -> Panels:
        """A string as it was asked for. If a change has left too little room, it takes what is left."""
        panels = self.site.panels[index]
        if self._before(index) is None:
            return panels
        anywhere = replace(panels, count=1, positions_m=())
        room = max(map(len, possible_layouts(self.site, anywhere, taken)))
        return replace(anywhere, count=min(panels.count or len(panels.positions_m) or room, room))

    @property
    def moved(self) -> list[str]:
        """A warning for each string that had to leave the places that it has at the other version."""
        found = []
        for index, new in enumerate(self.layouts):
            if (old := self._before(index)) is not None and not np.array_equal(
                old.positions_m, new.positions_m
            ):
                fewer = f", and only {len(new)} of the {len(old)} fit" if len(new) < len(old) else ""
                found.append(
                    f"The panels on {new.mounting.area.name} no longer fit where they were. They are laid "
                    f"out afresh{fewer}, which is part of the difference."
                )
        return found

    def _laid_out(self, panels: Panels, taken: Sequence[Layout], wanted: int) -> Layout:
        """``wanted`` counts the panels of this string, and of those that are still to go on its area."""
        options = possible_layouts(self.site, panels, taken)
        if panels.count:
            room = min(wanted, max(map(len, options)))
            options = [one for one in options if len(one) >= room]
            # A second string on an area carries on the rows of the first, if there is room that way round.
            ways = {one.mounting.orientation for one in taken if one.mounting.area.name == panels.area}
            options = [one for one in options if one.mounting.orientation in ways] or options
        if len(options) == 1 and panels.count in (None, len(options[0])):
            return options[0]
        moments = self._rough_moments(options[0])
        scored = []
        for places in options:
            assert places.slots is not None
            merits = self._merits(places, taken, moments)
            chosen = best_places(places.slots, merits, panels.count or len(places))
            handicap = _LANDSCAPE_MUST_GAIN if places.mounting.orientation == "landscape" else 0
            scored.append((merits[chosen].sum() * (1 - handicap), places[chosen]))
        return max(scored, key=lambda pair: pair[0])[1]

    def _rough_moments(self, places: Layout) -> Moments:
        return moments_of(self._open(places.mounting), self._seasons, ROUGH_STEP_DEG)

    def _merits(self, places: Layout, taken: Sequence[Layout], moments: Moments) -> Floats:
        """What a panel would make on its own in each place, with every place filled."""
        placed = self._placed(places, Racks(self.site, [*taken, places]))
        # A little is added so that places in the dark can still be compared.
        return moments.kwh @ StringYear(placed, moments, is_rough=True).alone + 1e-9

    def merits_on_its_area(self, panels: Panels) -> Floats:
        """What one of some panels would make in each place that their area has for it, roughly."""
        places = max(possible_layouts(self.site, replace(panels, count=1, positions_m=())), key=len)
        return self._merits(places, [], self._rough_moments(places)) * panels.rating_w

    def strings(self, with_costs: bool) -> list[SolvedString]:
        """Each string's year, and perhaps what each obstruction costs it."""
        racks = Racks(self.site, self.layouts)
        return [self._solved(layout, racks, with_costs) for layout in self.layouts]

    def _solved(self, layout: Layout, racks: Racks, with_costs: bool) -> SolvedString:
        open_panels, placed = self._open(layout.mounting), self._placed(layout, racks)
        moments = moments_of(open_panels, self._seasons, STEP_DEG)
        year = StringYear(placed, moments, changes_to(placed.obstructions) if with_costs else [])
        rows_take_percent = 0.0
        if racks.rows and with_costs:
            apart = StringYear(self._placed(layout, None), moments)
            rows_take_percent = max(year.lost_percent - apart.lost_percent, 0)
        return SolvedString(
            layout=layout,
            feed=year.feed(open_panels),
            moment_of_step=moments.of_step,
            powers={"string": year.in_string, "per-panel": year.with_optimisers},
            light_kwh_m2=year.unshaded_kwh_m2,
            lost_kwh_m2=year.lost_kwh_m2,
            rows_take_percent=rows_take_percent,
        )
