"""Panels whose cells are all shaded alike: as a point is, or as an area is on average.

That is exactly so if everything is far away. The light that shade takes is already known, minute by minute.
So only the sun's part and the horizon's are found again in the steps, and the even sky's is what is left.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from ...base.arrays import Floats, Ints, ratio
from ...electrical.circuit import POWER_PER_LIGHT, evenly_lit_power
from ...geometry.sun import SunTrack
from ...obstruction.obstruction import Obstruction
from ...obstruction.silhouette import Silhouette
from ...site import Area, Site
from ..engine.costs import cleared_by_a_trim
from ..engine.directions import Directions
from ..engine.shade import Shade
from ..engine.sightlines import Change, Sightlines, months_by_season, season_of_month
from ..results import AreaResult
from .horizon import Horizon
from .open_panels import OpenPanels
from .steps import Steps
from .system import Feed

_PLACES_ON_AN_AREA, _STEP_DEG = 100, 2


def even_feed(place: AreaResult, open_panels: OpenPanels, shade: "PointShade | AreaShade") -> Feed:
    """The feed of a place's ``kwp``."""
    steps, horizon = open_panels.steps, Horizon(list(shade.silhouettes.values()), open_panels.normal)
    # As in the figures of light, the ground is taken to be as shaded as the place.
    direct = open_panels.direct + open_panels.off_the_ground
    even = open_panels.diffuse - open_panels.off_the_ground - open_panels.horizon
    share_of_each_watt = (1 - open_panels.direct_share) / (open_panels.diffuse + 1e-9)
    even_share, horizon_share = even * share_of_each_watt, open_panels.horizon * share_of_each_watt
    direct_share = 1 - even_share - horizon_share
    all_direct, all_even, all_horizon = map(steps.monthly_sums, (direct, even, open_panels.horizon))
    lost_share = 1 - np.array([month.solar_access_percent or 0 for month in place.months]) / 100
    known_loss = steps.monthly_sums(direct * (1 - shade.through)) + all_horizon * horizon.lost
    even_lost = np.clip(
        ratio(lost_share * (all_direct + all_even + all_horizon) - known_loss, all_even), -0.05, 1
    )

    def from_the_sky(of_the_even: Floats, of_the_horizon: Floats) -> Floats:
        return even_share * steps.in_each_step(of_the_even) + horizon_share * steps.in_each_step(
            of_the_horizon
        )

    light = np.maximum(1 - direct_share * (1 - shade.through) - from_the_sky(even_lost, horizon.lost), 0)
    # A performance ratio stands for every loss, even that of weak light.
    power_of = evenly_lit_power if open_panels.is_modelled else np.asarray
    share, slope = power_of(light), POWER_PER_LIGHT if open_panels.is_modelled else 1.0
    light_regained = {}
    for found in place.obstructions:
        light_regained[found.obstruction, 1.0] = found.light_regained_kwh_m2
        for trim in found.trims:
            light_regained[found.obstruction, trim.lowered_percent / 100] = trim.light_regained_kwh_m2

    def regained(obstruction: Obstruction, share_of_height: float) -> Floats | None:
        if not (wh_m2 := 1000 * light_regained.get((obstruction, share_of_height), 0)):
            return None
        silhouette, trimmed = shade.silhouettes[obstruction], None
        if share_of_height < 1:
            trimmed = replace(silhouette, obstruction=obstruction.lowered(share_of_height))
        hits, more_sun = shade.gain(silhouette, trimmed)
        more_horizon = horizon.regained(silhouette, trimmed)
        known_gain = (direct[hits] * steps.hours[hits]) @ more_sun + all_horizon @ more_horizon
        # A tree hides more of the sky while it is in leaf.
        opacity = 1 - obstruction.monthly_transmittance
        more_even = opacity * (wh_m2 - known_gain) / (float(all_even @ opacity) or np.inf)
        gain = from_the_sky(slope * more_even, slope * more_horizon)
        after = light[hits] + direct_share[hits] * more_sun + gain[hits] / slope
        gain[hits] = power_of(after) - share[hits]
        return gain

    return Feed(open_panels, place.collector.kwp or 0.0, share, regained)


class PointShade:
    """The share of the sun that gets ``through`` in each step, given a point's ``shade`` in every minute."""

    def __init__(self, shade: Shade, steps: Steps) -> None:
        self.silhouettes = {one.obstruction: one for one in shade.silhouettes}
        self.through, self._track = shade.transmittance[steps.minutes], steps.track
        self._index = {one: index for index, one in enumerate(shade.silhouettes)}

    @cached_property
    def _gain_without(self) -> Callable[[int], tuple[Ints, Floats]]:
        return lru_cache(maxsize=1)(Shade(list(self._index), self._track).gain_without)

    def gain(self, silhouette: Silhouette, trimmed: Silhouette | None) -> tuple[Ints, Floats]:
        """The steps in which a removal or a trim lets more of the sun through, and how much more."""
        hits, more_sun = self._gain_without(self._index[silhouette])
        if trimmed is None:
            return hits, more_sun
        angles = self._track.azimuth_deg[hits], self._track.altitude_deg[hits]
        return hits, more_sun * cleared_by_a_trim(silhouette, trimmed, *angles)


class AreaShade:
    """As :class:`PointShade`, but the mean over the part of an area that is in the open."""

    def __init__(self, site: Site, area: Area, track: SunTrack) -> None:
        centre_m = site.position_of(site.centre_of(area))
        self.silhouettes = {one: Silhouette(one, centre_m) for one in site.shading(area)}
        samples = area.samples_m(_PLACES_ON_AN_AREA)
        places_m = site.to_true(samples[:, ~site.is_in_a_solid(samples)])
        self._sun = Directions(track.azimuth_deg, track.altitude_deg, _STEP_DEG, _STEP_DEG)
        self._lines = Sightlines(site.shading(area), places_m, self._sun)
        self._seasons, self._count = months_by_season(site.shading(area)), max(places_m.shape[1], 1)
        self._cell = season_of_month(self._seasons)[track.month] * len(self._sun) + self._sun.of_sample
        self._past_near = [self._lines.past_near(one[0]).sum(axis=0) / self._count for one in self._seasons]
        self.through = self._in_steps(
            [
                near * self._lines.past_far(one[0])
                for near, one in zip(self._past_near, self._seasons, strict=True)
            ]
        )

    def _in_steps(self, by_season: list[Floats]) -> Floats:
        return np.array(by_season, dtype=np.float32).take(self._cell)

    def gain(self, silhouette: Silhouette, trimmed: Silhouette | None) -> tuple[Ints, Floats]:
        obstruction = silhouette.obstruction
        change = Change(obstruction, trimmed=trimmed.obstruction if trimmed else None)
        lines, by_season = self._lines, []
        for past_near, (month, *_) in zip(self._past_near, self._seasons, strict=True):
            if obstruction.shape.is_far:
                by_season.append(past_near * (lines.past_far(month, change) - lines.past_far(month)))
            else:
                _, direction, rise = lines.rise(change, month)
                by_season.append(
                    np.bincount(direction, rise, len(self._sun)) / self._count * lines.past_far(month)
                )
        more_sun = self._in_steps(by_season)
        hits = np.flatnonzero(more_sun)
        return hits, more_sun[hits]
