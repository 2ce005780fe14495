"""The light on panels with nothing in the way, and their power, in each of the year's steps."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import numpy as np

from ...base.arrays import Floats, Ints, ratio
from ...electrical.conversion import USUAL_LIMIT_KW, delivered_kw, lost_to_snow, past_the_glass
from ...geometry.sun import Sun
from ...light.climate import monthly_air_c, typical_air_c
from ...light.collector import Collector
from ...light.daylight import Daylight
from ...light.sky import Sky
from ...site import Site
from ..engine.exposure import LEVEL, Exposure
from ..engine.sky_view import cell_shares
from .steps import steps_at


class OpenPanels:
    """One kWp of panels that face as a collector does. Arrays have an entry for each step.

    The collector's ``performance_ratio`` replaces the models of reflection, heat, snow and other losses. A
    clear sky gives no yield, so there the power is only the light.

    Attributes:
        steps: The year's steps.
        is_modelled: Whether the losses are from the models.
        cos_incidence: The cosine of the angle between the sun and the way that they face.
        direct: The W/m² on the glass from the sun and the sky close round it.
        diffuse: The rest of the light on the glass, from the sky and the ground.
        direct_share: The share of the cells' light that is direct.
        off_the_ground: The part of ``diffuse`` that is sunlight off the ground.
        horizon: The part that is the horizon's brightening, which is negative under an overcast sky. Things
            hide much more of the horizon than of the whole sky, so they take more from a clear sky's light.
        normal: The way that they face. For a tracker it is the mean way.
    """

    def __init__(self, site: Site, collector: Collector, is_on_racks: bool) -> None:
        self._site = site
        self.steps = steps_at(site.sun, site.sky.kinds_of_day)
        track, share = self.steps.track, collector.performance_ratio
        light = Exposure(site, collector, track, _daylight(site.sky, site.sun))
        normals = collector.normals(site.latitude_deg, track)
        self._up, self.normal = normals[2], normals.mean(axis=1, dtype=float)
        self.normal /= np.linalg.norm(self.normal)
        self.cos_incidence = (normals * track.vectors).sum(axis=0)
        sky, ground = np.maximum(light.even + light.horizon, 0), light.ground_sunlight + light.ground_skylight
        self.direct, self.diffuse = light.beam + light.circumsolar, sky + ground
        self.off_the_ground, self.horizon = light.ground_sunlight, sky - light.even
        self._even, self._ground_skylight = light.even, light.ground_skylight
        on_glass = self.direct + self.diffuse
        self.is_modelled = share is None and not site.sky.is_cloudless
        if not self.is_modelled:
            self.direct_share = self.direct / (on_glass + 1e-9)
            self._kw = on_glass * ((1 if share is None else share) / 1000)
            return
        tilt_deg = float(np.degrees(np.arccos(np.clip(self._up.mean(), 0, 1))))
        of_sun, of_sky, of_ground = past_the_glass(self.cos_incidence, tilt_deg)
        from_sun = self.direct * of_sun
        on_cells = from_sun + sky * of_sky + ground * of_ground
        self.direct_share = from_sun / (on_cells + 1e-9)
        air_c = typical_air_c(site.latitude_deg, site.longitude_deg, track.minute)
        self._kw = delivered_kw(on_glass, on_cells, air_c, is_on_racks).astype(np.float32)

    def kw(self, has_own_inverter: bool = False) -> Floats:
        """The power in each step. It is held to the limit of a usual inverter, unless another is known."""
        return np.minimum(self._kw, USUAL_LIMIT_KW) if self.is_modelled and not has_own_inverter else self._kw

    @cached_property
    def lost_to_snow(self) -> Floats:
        """The share of each month's electricity that snow takes, if it is left to lie."""
        if not self.is_modelled:
            return np.zeros(12)
        up = self._up
        if up.size > 1:
            # A tracker counts as tilted as it is while it works hardest.
            up = ratio(self.steps.monthly_sums(up * self._kw), self.steps.monthly_sums(self._kw))
        air_c = monthly_air_c(self._site.latitude_deg, self._site.longitude_deg)
        return lost_to_snow(air_c, np.degrees(np.arccos(np.clip(up.astype(float), 0, 1))))

    def skylight_by_cell(self, seasons: Sequence[Ints]) -> Floats:
        """How the diffuse light is spread over the cells of the sky, in no particular unit.

        The axes are the season, then the even light and the horizon's, and then the cell.
        """
        even, horizon = cell_shares(np.hstack([self.normal[:, None], LEVEL]))
        by_month = np.array([self.steps.monthly_sums(one) for one in (self._even, self._ground_skylight)])
        return np.array([[by_month[:, months].sum(axis=1) @ even, horizon[0]] for months in seasons])


Opener = Callable[[Collector, bool], OpenPanels]
"""What gives a site's open panels for a collector, on racks or not. It may keep them for later."""


@lru_cache(maxsize=2)
def _daylight(sky: Sky, sun: Sun) -> Daylight:
    steps = steps_at(sun, sky.kinds_of_day)
    return sky.daylight_by_kind(sun, steps.track, steps.kind)
