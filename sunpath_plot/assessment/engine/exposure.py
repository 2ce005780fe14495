"""Light on a collector at each moment, in the open and in shade."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...base.arrays import Floats, Ints
from ...geometry.sun import Sun, SunTrack
from ...light.collector import Collector
from ...light.daylight import Daylight
from ...light.sky import Sky
from ...site import Site
from .shade import Shade
from .sky_view import SkyView, cell_shares, distinct_normals

KWH_PER_WATT_MINUTE = 1 / 60_000
LEVEL = np.array([[0.0], [0.0], [1.0]])


@dataclass(frozen=True, eq=False)
class Irradiance:
    """W/m² on a collector. Circumsolar light counts as diffuse."""

    beam: Floats
    diffuse: Floats
    reflected: Floats

    @cached_property
    def total(self) -> Floats:
        return self.beam + self.diffuse + self.reflected


@dataclass(frozen=True, eq=False)
class OpenMonths:
    """What a collector gets in each month with nothing in the way. Each array runs from January."""

    beam_kwh_m2: Floats
    light_kwh_m2: Floats
    sun_hours: Floats


class Exposure:
    """A collector's unshaded light along a track, in the parts that shade treats differently.

    Each is in W/m² on the collector. ``beam``, ``circumsolar`` and ``ground_sunlight`` are dimmed as the sun
    is. ``even``, ``horizon`` and ``ground_skylight`` are dimmed by the share of the sky that is hidden.
    """

    def __init__(self, site: Site, collector: Collector, track: SunTrack, daylight: Daylight) -> None:
        self.track = track
        self._normals = normals = collector.normals(site.latitude_deg, track)
        sun, up = track.vectors, normals[2]
        incidence = np.maximum(normals[0] * sun[0] + normals[1] * sun[1] + up * sun[2], 0)
        self.is_in_front = incidence > 0
        """Whether the sun is in front of the collector. Only those moments count as hours of sun."""
        self.beam = daylight.beam * incidence
        self.circumsolar = daylight.circumsolar * incidence
        self.even = daylight.even * ((1 + up) / 2)
        self.horizon = daylight.horizon * np.sqrt(np.maximum(1 - up * up, 0))
        ground = np.array(site.albedo, dtype=sun.dtype)[track.month] * ((1 - up) / 2)
        self.ground_sunlight = ground * (daylight.beam + daylight.circumsolar) * sun[2]
        self.ground_skylight = ground * daylight.even

    @classmethod
    def of_year(cls, site: Site, collector: Collector) -> "Exposure":
        return cls(site, collector, site.sun.year(), year_daylight(site.sky, site.sun))

    @cached_property
    def orientations(self) -> tuple[Floats, Ints]:
        """The collector's distinct normals (columns), and the index of the one that each moment has."""
        return distinct_normals(self._normals)

    @cached_property
    def unshaded(self) -> Irradiance:
        diffuse = self.circumsolar + self.even + self.horizon
        return Irradiance(self.beam, diffuse, self.ground_sunlight + self.ground_skylight)

    @cached_property
    def sunlight(self) -> Floats:
        """All that is dimmed as the sun is."""
        return self.beam + self.circumsolar + self.ground_sunlight

    @cached_property
    def open_months(self) -> OpenMonths:
        """Each month's sums, for an exposure that runs along a whole year's track."""
        beam, light = (self.track.monthly_sums(watts, float) for watts in (self.beam, self.unshaded.total))
        minutes = self.track.monthly_sums(self.is_in_front, float)
        return OpenMonths(beam * KWH_PER_WATT_MINUTE, light * KWH_PER_WATT_MINUTE, minutes / 60)

    @cached_property
    def _monthly_skylight(self) -> tuple[Floats, Floats]:
        """Even and horizon light by month (rows) and orientation. The last column is off the ground."""
        normals, orientation = self.orientations
        count = normals.shape[1]
        even, horizon = (
            np.bincount(self.track.month * count + orientation, light, 12 * count).reshape(12, count)
            if count > 1
            else self.track.monthly_sums(light, float)
            for light in (self.even, self.horizon)
        )
        ground = self.track.monthly_sums(self.ground_skylight)
        return np.column_stack([even, ground]), np.column_stack([horizon, np.zeros(12)])

    def monthly_skylight_lost(self, view: SkyView) -> Floats:
        """The even and horizon light that obstructions take in each month, in watt-minutes per m²."""
        shares = view.visible_shares(np.hstack([self.orientations[0], LEVEL]))
        return np.sum(np.array(self._monthly_skylight) * (1 - np.array(shares)), axis=(0, 2))

    def skylight_by_cell(self, season_of_month: Ints) -> Floats:
        """The even and horizon light from each cell of the sky (columns) in each season, in watt-minutes per
        m².
        """
        in_season = np.arange(season_of_month.max() + 1)[:, None] == season_of_month
        even, horizon = cell_shares(np.hstack([self.orientations[0], LEVEL]))
        return in_season @ self._monthly_skylight[0] @ even + in_season @ self._monthly_skylight[1] @ horizon

    def shaded(self, shade: Shade) -> Irradiance:
        """The light that gets past some shade. The ground is taken to be as shaded as the point."""
        if not shade.silhouettes:
            return self.unshaded
        normals, orientation = self.orientations
        month, through = self.track.month, shade.transmittance
        shares = shade.sky_view.visible_shares(np.hstack([normals, LEVEL]))
        even, horizon = (share.astype(self.beam.dtype) for share in shares)
        cell = month * even.shape[1] + orientation
        return Irradiance(
            self.beam * through,
            self.circumsolar * through + self.even * even.take(cell) + self.horizon * horizon.take(cell),
            self.ground_sunlight * through + self.ground_skylight * even[:, -1].take(month),
        )


@lru_cache(maxsize=2)
def year_daylight(sky: Sky, sun: Sun) -> Daylight:
    return sky.daylight(sun, sun.year())
