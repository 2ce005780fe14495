"""A year of unshaded light on some panels, gathered into a few thousand moments.

Minutes are gathered if the sun is in the same direction, the trees are in the same leaf, and about the same
share of the light comes straight from the sun. Shade then costs them all the same share of their power, so
the circuit is solved once for each gathering.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, Ints, ratio
from ...electrical.conversion import delivered_kw, past_the_glass
from ...light.climate import typical_air_c
from ...light.collector import Collector
from ...site import Site
from ..engine.directions import Directions, sky_directions
from ..engine.exposure import Exposure

# Every seventh minute of daylight is taken, which falls at other times each day.
_EVERY = 7
# Minutes are sorted at these shares of direct light. Those under the first have no direction at all.
_DIRECT_SHARES = (1e-4, 0.35, 0.7)


@dataclass(frozen=True, eq=False)
class Moments:
    """Arrays have an entry for each moment, unless they say otherwise.

    Attributes:
        sun: The directions that the sun comes from while it is in front of the panels.
        sky: The directions of the whole sky.
        seasons: Each season's months, from 0 for January.
        skylight: For each season, the share of the diffuse light from each direction of the sky.
        direction: The index of the sun's direction.
        season: The index of the season.
        direct_share: The share of the cells' light that comes from the sun and the sky close round it.
        direct_light: That light on the glass, in kWh/m², with a column for each month.
        diffuse_light: The rest of the light on the glass, from the sky and the ground, likewise.
        monthly_kwh: What each kWp makes unshaded, with a column for each month. Under a clear sky it is only
            the light, as no yield is given there.
    """

    sun: Directions
    sky: Directions
    seasons: Sequence[Ints]
    skylight: Floats
    direction: Ints
    season: Ints
    direct_share: Floats
    direct_light: Floats
    diffuse_light: Floats
    monthly_kwh: Floats


class OpenPanels:
    """The light on unshaded panels of one tilt and azimuth, and their power, in a sample of the minutes.

    Arrays have a row for each kind of day that the sky has. ``performance_ratio`` replaces the models of
    reflection, heat and other losses.
    """

    def __init__(
        self, site: Site, collector: Collector, is_on_racks: bool, performance_ratio: float | None
    ) -> None:
        year = site.sun.year()
        self._track = track = year[_EVERY // 2 :: _EVERY]
        self._exposures = [
            Exposure(site, collector, track, daylight)
            for daylight in site.sky.kinds_of_daylight(site.sun, track)
        ]
        self._hours = year.month.size / track.month.size / 60 / len(self._exposures)
        direct = np.array([one.beam + one.circumsolar for one in self._exposures], dtype=float)
        sky = np.maximum([one.even + one.horizon for one in self._exposures], 0, dtype=float)
        ground = np.array([one.unshaded.reflected for one in self._exposures], dtype=float)
        self._direct, self._diffuse = direct, sky + ground
        self._incidence_deg = collector.incidence_deg(site.latitude_deg, track)
        on_glass = direct + sky + ground
        if site.sky.is_cloudless or performance_ratio is not None:
            self._direct_share = ratio(direct, on_glass)
            self._kw = on_glass / 1000 * (1 if performance_ratio is None else performance_ratio)
            return
        of_sun, of_sky, of_ground = past_the_glass(self._incidence_deg, collector.tilt_deg or 0)
        on_cells = direct * of_sun + sky * of_sky + ground * of_ground
        self._direct_share = ratio(direct * of_sun, on_cells)
        air_c = typical_air_c(site.latitude_deg, site.longitude_deg, track.minute)
        self._kw = delivered_kw(on_glass, on_cells, air_c, is_on_racks)

    def moments(self, seasons: Sequence[Ints], step_deg: float) -> Moments:
        """Gather the minutes, with the sun's directions in bins of this size."""
        track = self._track
        # There is at least one direction, even for panels that the sun never reaches.
        in_front = np.flatnonzero(self._incidence_deg <= max(90, self._incidence_deg.min()))
        sun = Directions(track.azimuth_deg[in_front], track.altitude_deg[in_front], step_deg, step_deg)
        direction = np.zeros(track.month.size, dtype=np.int64)
        direction[in_front] = sun.of_sample
        season_of_month = np.zeros(12, dtype=np.int64)
        for index, months in enumerate(seasons):
            season_of_month[months] = index
        brightness = np.searchsorted(_DIRECT_SHARES, self._direct_share)
        sizes = (len(seasons), len(sun), len(_DIRECT_SHARES) + 1)
        codes = np.ravel_multi_index(
            (season_of_month[track.month], np.where(brightness, direction, 0), brightness), sizes
        )
        is_used = np.bincount(codes.ravel()) > 0
        moment, count = (np.cumsum(is_used) - 1)[codes], int(is_used.sum())

        def sums(values: Floats) -> Floats:
            return np.bincount(moment.ravel(), values.ravel() * self._hours, count).astype(float)

        def monthly_sums(values: Floats) -> Floats:
            cells = (moment * 12 + track.month).ravel()
            table = np.bincount(cells, values.ravel() * self._hours, count * 12)
            return table.reshape(count, 12).astype(float)

        sky = sky_directions()
        by_cell = np.sum([one.skylight_by_cell(season_of_month) for one in self._exposures], axis=0)
        skylight = sky.sums(by_cell)
        season, direction, _ = np.unravel_index(np.flatnonzero(is_used), sizes)
        # The tiny addition gives a share even to a moment in which the inverter makes nothing.
        weights = self._kw + 1e-12
        return Moments(
            sun=sun,
            sky=sky,
            seasons=seasons,
            skylight=ratio(skylight, skylight.sum(axis=1, keepdims=True)),
            direction=direction,
            season=season,
            direct_share=sums(self._direct_share * weights) / sums(weights),
            direct_light=monthly_sums(self._direct) / 1000,
            diffuse_light=monthly_sums(self._diffuse) / 1000,
            monthly_kwh=monthly_sums(self._kw),
        )
