"""A year of one string's light and electricity, and what each change would add to it."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...base.arrays import Floats, Ints, ratio
from ...electrical.circuit import COLUMNS, GROUPS, POWER_PER_LIGHT, Chains, panel_powers
from ...obstruction.obstruction import Obstruction
from ..electricity.open_panels import OpenPanels
from ..electricity.system import Feed
from ..engine.sightlines import Change
from .cell_shade import CellShade, Placed
from .moments import Moments


class StringYear:
    """Powers are shares of an unshaded panel's at the same moment, with a column for each panel.

    ``changes`` are the removals and trims to work out as well. If it ``is_rough``, a quick look will do.
    """

    def __init__(
        self, placed: Placed, moments: Moments, changes: Sequence[Change] = (), is_rough: bool = False
    ) -> None:
        self._panels = panels = placed.panels
        self._moments, self._changes, self._is_string = moments, changes, panels.wiring == "string"
        self._shade = CellShade(placed, moments, changes, is_rough)
        self._cells = COLUMNS // GROUPS * panels.rows_of_cells // (2 if panels.is_half_cut else 1)
        even_share = 1 - moments.direct_share - moments.horizon_share
        self._sky_shares = np.column_stack([even_share, moments.horizon_share]).astype(np.float32)
        self._in_season = [np.flatnonzero(moments.season == season) for season in range(len(moments.seasons))]

    def _light(self, season: int, chosen: Ints, sun: Chains, change: Change | None = None) -> Chains:
        """All light on the chains at some moments of a season, given the sun's past near obstructions."""
        moments, shade = self._moments, self._shade
        direct = moments.direct_share[chosen, None, None, None].astype(np.float32)
        direction = moments.direction[chosen]
        past_far = shade.past_far(season, change)[direction, None, None, None].astype(np.float32)
        sky = (shade.sky_after[change] if change else shade.sky)[season]
        from_sky = np.maximum(np.tensordot(self._sky_shares[chosen], sky, 1), 0)
        return sun.each(lambda light: light * (direct * past_far) + from_sky)

    @cached_property
    def _as_it_stands(self) -> list[Chains]:
        return [
            self._light(season, chosen, self._shade.sun[season][self._moments.direction[chosen]])
            for season, chosen in enumerate(self._in_season)
        ]

    def _powers(self, is_string: bool) -> Floats:
        # The moments are in order of season.
        powers = np.vstack([panel_powers(light, self._cells, is_string) for light in self._as_it_stands])
        # Rounding drops the noise of single precision, so that no shade is exactly no loss.
        return powers.round(5)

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
        return (self._moments.direct_light + self._moments.diffuse_light.sum(axis=0)).sum(axis=0)

    @cached_property
    def lost_kwh_m2(self) -> Floats:
        """The light that shade takes in each month (rows) from each panel."""
        moments, shade = self._moments, self._shade
        lost = np.zeros((12, shade.sky.shape[2]))
        for season, chosen in enumerate(self._in_season):
            direction = moments.direction[chosen]
            past_near = shade.sun[season].mean.mean(axis=(2, 3))
            sun = past_near[direction] * shade.past_far(season)[direction, None]
            sky = shade.sky[season].mean(axis=(2, 3))
            lost += moments.direct_light[chosen].T @ (1 - sun)
            lost += moments.diffuse_light[:, chosen].sum(axis=1).T @ (1 - sky)
        return lost

    @cached_property
    def with_optimisers(self) -> Floats:
        """As ``alone``, but a panel may take the string's current if the search missed a peak there."""
        return np.maximum(self.alone, self.in_string)

    @property
    def _as_wired(self) -> Floats:
        return self.in_string if self._is_string else self.alone

    def feed(self, open_panels: OpenPanels) -> Feed:
        """The string's power in each step, as it is wired, and what each change would add to it."""
        of_step, panels = self._moments.of_step, self._panels
        powers = self.in_string if self._is_string else self.with_optimisers
        gains = {(one.obstruction, one.share): self._regained(one) for one in self._changes}

        def regained(obstruction: Obstruction, share_of_height: float) -> Floats | None:
            gain = gains.get((obstruction, share_of_height))
            return gain[of_step] if gain is not None and gain.any() else None

        kwp, share = powers.shape[1] * panels.rating_w / 1000, powers.mean(axis=1).astype(np.float32)
        return Feed(open_panels, kwp, share[of_step], regained, panels.inverter_kw)

    @property
    def lost_percent(self) -> float:
        """The share of the year's electricity that shade takes, as the panels are wired."""
        return 100 * float(np.average(1 - self._as_wired.mean(axis=1), weights=self._moments.kwh))

    def _regained(self, change: Change) -> Floats:
        """What a change would add to the string's mean power at each moment."""
        shade, before = self._shade, self._as_wired
        by_season = []
        for season, chosen in enumerate(self._in_season):
            # Where only the sky's light changes, power is taken to rise in step with the light.
            more_sky = (shade.sky_after[change][season] - shade.sky[season]).mean(axis=(2, 3))
            more_light = self._sky_shares[chosen] @ more_sky
            efficiency = ratio(before[chosen], self._mean_light[season])
            gains = POWER_PER_LIGHT * (efficiency * more_light).mean(axis=1)
            touched, sun = self._sun_after(change, season)
            if touched.size:
                light = self._light(season, chosen[touched], sun, change)
                after = panel_powers(light, self._cells, self._is_string)
                gains[touched] = (after - before[chosen[touched]]).mean(axis=1)
            by_season.append(gains)
        return np.concatenate(by_season, dtype=np.float32)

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
