"""A year of unshaded light on some panels, gathered into a few thousand moments.

Steps are gathered if the sun is in the same direction, the trees are in the same leaf, and about the same
share of the light comes straight from the sun. Shade then costs them all the same share of their power, so
the circuit is solved once for each gathering.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, Ints, ratio
from ..electricity.open_panels import OpenPanels
from ..engine.directions import Directions, sky_directions
from ..engine.sightlines import season_of_month

STEP_DEG, ROUGH_STEP_DEG = 3, 5
"""The sun's directions are gathered in bins of this size: for laid-out panels, and for a quicker look."""

# Steps are sorted at these shares of direct light. Those under the first have no direction at all.
_DIRECT_SHARES = (1e-4, 0.35, 0.7)


@dataclass(frozen=True, eq=False)
class Moments:
    """Arrays have an entry for each moment, unless they say otherwise.

    Attributes:
        sun: The directions that the sun comes from while it is in front of the panels.
        sky: The directions of the whole sky.
        seasons: Each season's months, from 0 for January.
        skylight: For each season, the shares of the even light and of the horizon's (columns) that come from
            each direction of the sky.
        direction: The index of the sun's direction.
        season: The index of the season.
        direct_share: The share of the cells' light that comes from the sun and the sky close round it.
        horizon_share: The share that is the horizon's brightening. The rest counts as even.
        direct_light: The direct light on the glass, in kWh/m², with a column for each month.
        diffuse_light: The rest of the light on the glass, from the sky and the ground, likewise. Its first
            axis is the even light and the horizon's.
        kwh: What each kWp makes unshaded. Under a clear sky it is only the light.
        of_step: The index of the moment that each of the year's steps belongs to.
    """

    sun: Directions
    sky: Directions
    seasons: Sequence[Ints]
    skylight: Floats
    direction: Ints
    season: Ints
    direct_share: Floats
    horizon_share: Floats
    direct_light: Floats
    diffuse_light: Floats
    kwh: Floats
    of_step: Ints


def moments_of(panels: OpenPanels, seasons: Sequence[Ints], step_deg: float) -> Moments:
    """Gather the steps, with the sun's directions in bins of this size."""
    track, hours, season_of = panels.steps.track, panels.steps.hours, season_of_month(seasons)
    # There is at least one direction, even for panels that the sun never reaches.
    in_front = np.flatnonzero(panels.cos_incidence >= min(0, panels.cos_incidence.max()))
    sun = Directions(track.azimuth_deg[in_front], track.altitude_deg[in_front], step_deg, step_deg)
    direction = np.zeros(track.month.size, dtype=np.int64)
    direction[in_front] = sun.of_sample
    brightness = np.searchsorted(_DIRECT_SHARES, panels.direct_share)
    sizes = (len(seasons), len(sun), len(_DIRECT_SHARES) + 1)
    codes = np.ravel_multi_index(
        (season_of[track.month], np.where(brightness, direction, 0), brightness), sizes
    )
    is_used = np.bincount(codes) > 0
    moment, count = (np.cumsum(is_used) - 1)[codes], int(is_used.sum())

    def monthly_kwh_m2(watts: Floats) -> Floats:
        return np.bincount(moment * 12 + track.month, watts * hours, count * 12).reshape(count, 12) / 1000

    sky = sky_directions()
    skylight = np.array([sky.sums(by_cell).T for by_cell in panels.skylight_by_cell(seasons)])
    horizon_share = (1 - panels.direct_share) * panels.horizon / (panels.diffuse + 1e-9)
    season, direction, _ = np.unravel_index(np.flatnonzero(is_used), sizes)
    # The tiny addition gives a share even to a moment in which the inverter makes nothing.
    weights = panels.kw() * hours + 1e-12
    kwh = np.bincount(moment, weights).astype(float)
    return Moments(
        sun=sun,
        sky=sky,
        seasons=seasons,
        skylight=ratio(skylight, skylight.sum(axis=1, keepdims=True)),
        direction=direction,
        season=season,
        direct_share=np.bincount(moment, panels.direct_share * weights) / kwh,
        horizon_share=np.bincount(moment, horizon_share * weights) / kwh,
        direct_light=monthly_kwh_m2(panels.direct),
        diffuse_light=np.array(
            [monthly_kwh_m2(one) for one in (panels.diffuse - panels.horizon, panels.horizon)]
        ),
        kwh=kwh,
        of_step=moment,
    )
