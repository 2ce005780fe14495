"""All of a site's panels: where they go, what they make, and what each obstruction costs them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial

import numpy as np

from ...base.arrays import Floats, ratio
from ...base.errors import SunpathError
from ...obstruction.obstruction import Obstruction
from ...site import Panels, Site
from ...site.fitting import Layout, Mounting, faults_of, possible_layouts
from ...site.panels import MOST_PANELS
from ..engine.sightlines import changes_to, months_by_season
from ..results import ByWiring, PanelResult, StringResult, percent
from .cell_shade import CellShade, shading_panels
from .choosing import best_places
from .moments import Moments, OpenPanels
from .string_year import StringYear

# The sun's directions are gathered in bins of this size: for the yield, and for choosing places.
_STEP_DEG, _ROUGH_STEP_DEG = 3, 5
# Portrait is the usual way to mount panels, so landscape must make this much more to be chosen.
_LANDSCAPE_MUST_GAIN = 0.005
_LAYOUT_DEPENDS_ON = ("areas", "panels", "plan_heading_deg", "sun")


@dataclass(frozen=True, eq=False)
class PricedString:
    """A string's result, and what each removal or trim would add to its yield.

    ``regained`` goes by the obstruction and the share of its height that is taken off, which is 1 for a
    removal. It and ``unshaded`` are in kWh, or under a clear sky in a measure that is good only for ratios.
    """

    result: StringResult
    unshaded: float
    regained: dict[tuple[Obstruction, float], float]


class Array:
    """A site's panels.

    Args:
        site: The site.
        like: The same panels at another version of the site. Where they still fit, they keep their places,
            so that the difference is the shade's alone.
        earlier: Any other panels, whose unshaded light is reused if the sun and the sky are the same.
    """

    def __init__(self, site: Site, like: "Array | None" = None, earlier: "Array | None" = None) -> None:
        self.site, self.like = site, like
        self._open = lru_cache(maxsize=8)(partial(OpenPanels, site))
        other = like or earlier
        if other and (other.site.sun, other.site.sky, other.site.albedo) == (site.sun, site.sky, site.albedo):
            self._open = other._open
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
        unmoved = Array(site, earlier=self)
        unmoved.layouts = earlier.layouts
        return unmoved

    def _moments(self, mounting: Mounting, step_deg: float) -> Moments:
        light = self._open(mounting.collector, mounting.is_on_racks, mounting.panels.performance_ratio)
        return light.moments(self._seasons, step_deg)

    @cached_property
    def layouts(self) -> list[Layout]:
        """Each string's places. Those with positions take theirs first, and those that fill an area last."""
        strings = self.site.panels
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

    def _kept(self, index: int, taken: Sequence[Layout]) -> Layout | None:
        """The places that a string has at the other version of the site, if they are still good."""
        panels = self.site.panels[index]
        if self.like is None or self.like.site.panels[index : index + 1] != (panels,):
            return None
        old = self.like.layouts[index]
        layout = replace(old, mounting=Mounting.of(self.site, panels, old.mounting.orientation))
        return None if faults_of(self.site, layout, taken) else layout

    def _as_many_as_fit(self, index: int, taken: Sequence[Layout]) -> Panels:
        """A string as it was asked for. If a change has left too little room, it takes what is left."""
        panels = self.site.panels[index]
        if self.like is None or self.like.site.panels[index : index + 1] != (panels,):
            return panels
        anywhere = replace(panels, count=1, positions_m=())
        room = max(map(len, possible_layouts(self.site, anywhere, taken)))
        return replace(anywhere, count=min(panels.count or len(panels.positions_m) or room, room))

    @property
    def moved(self) -> list[str]:
        """A warning for each string that had to leave the places that it has at the other version."""
        if self.like is None:
            return []
        found = []
        for index, (old, new) in enumerate(zip(self.like.layouts, self.layouts, strict=False)):
            is_alike = self.like.site.panels[index] == self.site.panels[index]
            if is_alike and not np.array_equal(old.positions_m, new.positions_m):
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
        moments = self._moments(options[0].mounting, _ROUGH_STEP_DEG)
        scored = []
        for places in options:
            assert places.slots is not None
            merits = self._merits(places, taken, moments)
            chosen = best_places(places.slots, merits, panels.count or len(places))
            handicap = _LANDSCAPE_MUST_GAIN if places.mounting.orientation == "landscape" else 0
            scored.append((merits[chosen].sum() * (1 - handicap), places[chosen]))
        return max(scored, key=lambda pair: pair[0])[1]

    def _merits(self, places: Layout, taken: Sequence[Layout], moments: Moments) -> Floats:
        """What a panel would make on its own in each place, with every place filled."""
        racks = [one for one in (*taken, places) if one.mounting.is_on_racks]
        shade = CellShade(self.site, places, racks, moments, is_rough=True)
        alone = StringYear(places.mounting.panels, moments, shade).alone
        # A little is added so that places in the dark can still be compared.
        return moments.monthly_kwh.sum(axis=1) @ alone + 1e-9

    def strings(self, best_kwh_m2: float, with_costs: bool) -> list[PricedString]:
        """Each string's year, and perhaps what each obstruction costs it.

        ``best_kwh_m2`` is the year's light on the best fixed collector, against which the TOF is found.
        """
        return [self._priced(layout, best_kwh_m2, with_costs) for layout in self.layouts]

    def _priced(self, layout: Layout, best_kwh_m2: float, with_costs: bool) -> PricedString:
        site, panels = self.site, layout.mounting.panels
        moments = self._moments(layout.mounting, _STEP_DEG)
        changes = changes_to(shading_panels(site, layout)) if with_costs else []
        racks = [one for one in self.layouts if one.mounting.is_on_racks]
        year = StringYear(panels, moments, CellShade(site, layout, racks, moments, changes))
        kwp = len(layout) * panels.rating_w / 1000
        regained = {(one.obstruction, one.share): kwp * year.regained_kwh(one) for one in changes}
        has_kwh = not site.sky.is_cloudless
        result = _result(layout, year, moments.monthly_kwh * kwp, best_kwh_m2, has_kwh)
        if racks and with_costs:
            apart = StringYear(panels, moments, CellShade(site, layout, [], moments))
            lost = result.electricity_lost_percent.of(panels.wiring)
            result = replace(result, rows_take_percent=max(lost - apart.lost_percent, 0))
        return PricedString(result, kwp * float(moments.monthly_kwh.sum()), regained)


def _result(
    layout: Layout, year: StringYear, monthly_kwh: Floats, best_kwh_m2: float, has_kwh: bool
) -> StringResult:
    """``monthly_kwh`` is what the whole string makes unshaded at each moment (rows) of each month."""
    mounting, kwh = layout.mounting, monthly_kwh.sum(axis=1)
    # Rounding drops the noise of single precision, so that no shade is exactly no loss.
    in_string = year.in_string.round(5)
    # A panel on its own is free to take the string's current, if the search missed a peak there.
    alone = np.maximum(year.alone.round(5), in_string)
    powers = in_string if mounting.panels.wiring == "string" else alone
    weights = ratio(kwh, np.array(kwh.sum()))
    lost = [float(np.clip(100 * weights @ (1 - one.mean(axis=1)), 0, 100)) for one in (in_string, alone)]
    light, light_lost = year.unshaded_kwh_m2, year.lost_kwh_m2
    solar_access = 1 - light_lost.sum(axis=0) / (light.sum() or 1)
    positions = tuple((x, y) for x, y in layout.positions_m.tolist())
    shares = (weights @ powers).tolist()
    by_panel = zip(positions, layout.corners_m.tolist(), solar_access.tolist(), shares, strict=True)
    each = tuple(
        PanelResult(
            position_m=position,
            corners_m=tuple((x, y, z) for x, y, z in corners),
            solar_access_percent=100 * access,
            yield_kwh=share * float(kwh.sum()) / len(layout) if has_kwh else None,
            yield_percent=100 * share,
        )
        for position, corners, access, share in by_panel
    )
    return StringResult(
        panels=replace(mounting.panels, count=None, orientation=mounting.orientation, positions_m=positions),
        collector=mounting.collector,
        row_spacing_m=mounting.row_pitch_m if mounting.is_on_racks and layout.slots is not None else None,
        unshaded_yield_kwh=float(kwh.sum()) if has_kwh else None,
        solar_access_percent=100 * float(solar_access.mean()),
        months_solar_access_percent=tuple(map(percent, light - light_lost.mean(axis=1), light)),
        # The search for the best bins the sky, so panels at the very optimum can beat it by a hair.
        tof_percent=min(percent(light.sum(), best_kwh_m2) or 0.0, 100.0),
        electricity_lost_percent=ByWiring(*lost),
        months_kwh=tuple((powers.mean(axis=1) @ monthly_kwh).tolist()) if has_kwh else None,
        unshaded_months_kwh=tuple(monthly_kwh.sum(axis=0).tolist()) if has_kwh else None,
        each=each,
    )
