"""A year of one string's light and electricity, and what each change would add to it."""

from functools import cached_property

import numpy as np

from ...base.arrays import Floats, Ints, ratio
from ...electrical.circuit import COLUMNS, GROUPS, Chains, panel_powers
from ...site import Panels
from ..engine.sightlines import Change
from .cell_shade import CellShade
from .moments import Moments

# Evenly lit cells gain a little voltage with more light, so their power rises this much faster than it.
_POWER_PER_LIGHT = 1.02


class StringYear:
    """Powers are shares of an unshaded panel's at the same moment, with a column for each panel."""

    def __init__(self, panels: Panels, moments: Moments, shade: CellShade) -> None:
        self._moments, self._shade, self._is_string = moments, shade, panels.wiring == "string"
        self._cells = COLUMNS // GROUPS * panels.rows_of_cells // (2 if panels.is_half_cut else 1)
        self._kwh = moments.monthly_kwh.sum(axis=1)
        self._in_season = [np.flatnonzero(moments.season == season) for season in range(len(moments.seasons))]

    def _light(self, season: int, chosen: Ints, sun: Chains, change: Change | None = None) -> Chains:
        """All light on the chains at some moments of a season, given the sun's past near obstructions."""
        moments, shade = self._moments, self._shade
        direct = moments.direct_share[chosen, None, None, None].astype(np.float32)
        direction = moments.direction[chosen]
        past_far = shade.past_far(season, change)[direction, None, None, None].astype(np.float32)
        from_sky = (1 - direct) * (shade.sky_after[change] if change else shade.sky)[season]
        return sun.each(lambda light: light * (direct * past_far) + from_sky)

    @cached_property
    def _as_it_stands(self) -> list[Chains]:
        return [
            self._light(season, chosen, self._shade.sun[season][self._moments.direction[chosen]])
            for season, chosen in enumerate(self._in_season)
        ]

    def _powers(self, is_string: bool) -> Floats:
        # The moments are in order of season.
        return np.vstack([panel_powers(light, self._cells, is_string) for light in self._as_it_stands])

    @cached_property
    def in_string(self) -> Floats:
        """Each panel's power at each moment, when all carry one current."""
        return self._powers(is_string=True)

    @cached_property
    def alone(self) -> Floats:
        """Each panel's power at each moment, when it finds its own current."""
        return self._powers(is_string=False)

    @cached_property
    def unshaded_kwh_m2(self) -> Floats:
        """Each month's light on a panel with nothing in the way."""
        return (self._moments.direct_light + self._moments.diffuse_light).sum(axis=0)

    @cached_property
    def lost_kwh_m2(self) -> Floats:
        """The light that shade takes in each month (rows) from each panel."""
        moments, shade = self._moments, self._shade
        lost = np.zeros((12, shade.sky.shape[1]))
        for season, chosen in enumerate(self._in_season):
            direction = moments.direction[chosen]
            past_near = shade.sun[season].mean.mean(axis=(2, 3))
            sun = past_near[direction] * shade.past_far(season)[direction, None]
            sky = shade.sky[season].mean(axis=(1, 2))
            lost += moments.direct_light[chosen].T @ (1 - sun)
            lost += np.outer(moments.diffuse_light[chosen].sum(axis=0), 1 - sky)
        return lost

    @property
    def _as_wired(self) -> Floats:
        return self.in_string if self._is_string else self.alone

    @property
    def lost_percent(self) -> float:
        """The share of the year's electricity that shade takes, as the panels are wired."""
        return 100 * float(self._kwh @ (1 - self._as_wired.mean(axis=1)) / (self._kwh.sum() or 1))

    def regained_kwh(self, change: Change) -> float:
        """What a change would add to the year's kWh from each kWp, as the panels are wired."""
        shade, before = self._shade, self._as_wired
        gained = 0.0
        for season, chosen in enumerate(self._in_season):
            # Where only the sky's light changes, power is taken to rise in step with the light.
            more_sky = (shade.sky_after[change][season] - shade.sky[season]).mean(axis=(1, 2))
            more_light = np.outer(1 - self._moments.direct_share[chosen], more_sky)
            efficiency = ratio(before[chosen], self._mean_light[season])
            gains = _POWER_PER_LIGHT * (efficiency * more_light).mean(axis=1)
            touched, sun = self._sun_after(change, season)
            if touched.size:
                light = self._light(season, chosen[touched], sun, change)
                after = panel_powers(light, self._cells, self._is_string)
                gains[touched] = (after - before[chosen[touched]]).mean(axis=1)
            gained += float(self._kwh[chosen] @ gains)
        return max(gained, 0.0)

    @cached_property
    def _mean_light(self) -> list[Floats]:
        return [light.mean.mean(axis=(2, 3)) for light in self._as_it_stands]

    def _sun_after(self, change: Change, season: int) -> tuple[Ints, Chains]:
        """Which of a season's moments get more sun after a change, and their sun past near obstructions."""
        shade, patches = self._shade, self._shade.sun_after[change][season]
        is_changed = shade.past_far(season, change) > shade.past_far(season)
        for patch in patches:
            is_changed[patch.direction] = True
        direction = self._moments.direction[self._in_season[season]]
        touched = np.flatnonzero(is_changed[direction])
        sun = shade.sun[season][is_changed]
        row_of_direction = np.cumsum(is_changed) - 1
        for patch in patches:
            for name, light in vars(sun).items():
                light[row_of_direction[patch.direction], patch.panel] = getattr(patch.chains, name)
        return touched, sun[row_of_direction[direction[touched]]]
