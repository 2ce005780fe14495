"""The year's light on any fixed tilt and azimuth, and the best of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, atan2d, cosd, direction, sind
from ...light.collector import equator_azimuth_deg
from ...site import Site
from ..results import Orientation
from .exposure import KWH_PER_WATT_MINUTE, year_daylight
from .shade import Shade

_BIN_DEG = 4
# Every seventh minute gives any surface's light within 0.02 %.
_EVERY = 7


@dataclass(frozen=True, eq=False)
class OrientationGrid:
    """The year's light on each tilt (rows) and azimuth, as a percentage of the best unshaded."""

    azimuths_deg: Floats
    tilts_deg: Floats
    percent: Floats


class LightField:
    """A year's light with the sun's part summed as vectors in small bins, so that a surface costs little.

    If some ``months`` are given, from 1 to 12, only their light counts.
    """

    def __init__(self, site: Site, shade: Shade | None = None, months: Sequence[int] = ()) -> None:
        track, daylight = site.sun.year(), year_daylight(site.sky, site.sun)
        self._latitude_deg = site.latitude_deg
        self._view = shade.sky_view if shade else None
        sunlight = (daylight.beam + daylight.circumsolar) * (shade.transmittance if shade else 1)
        counts = np.array([not months or month in months for month in range(1, 13)])
        if months:
            sunlight = sunlight * counts[track.month]
        arrows = track.vectors[:, ::_EVERY] * (sunlight[::_EVERY] * _EVERY)
        bins = (track.azimuth_deg[::_EVERY] / _BIN_DEG).astype(np.int64) * (90 // _BIN_DEG + 1)
        bins += (track.altitude_deg[::_EVERY] / _BIN_DEG).astype(np.int64)
        binned = np.stack([np.bincount(bins, component) for component in arrows])
        self._arrows = binned[:, binned[2] > 0]
        self._even, self._horizon = (
            track.monthly_sums(one) * counts for one in (daylight.even, daylight.horizon)
        )
        level_share = self._shares(direction(np.zeros(1), 90.0))[0][:, 0]
        on_the_level = track.monthly_sums(sunlight * track.vectors[2]) + self._even * level_share
        self._ground = np.array(site.albedo) @ on_the_level

    def _shares(self, normals: Floats) -> tuple[Floats, Floats]:
        return self._view.visible_shares(normals) if self._view else (np.ones((12, 1)), np.ones((12, 1)))

    def total_kwh_m2(self, tilt_deg: Floats, azimuth_deg: Floats) -> Floats:
        """The year's light on each of some fixed surfaces."""
        normals = direction(azimuth_deg, 90 - tilt_deg)
        even, horizon = self._shares(normals)
        return KWH_PER_WATT_MINUTE * (
            np.maximum(normals.T @ self._arrows, 0).sum(axis=1)
            + self._even @ even * (1 + normals[2]) / 2
            + self._horizon @ horizon * sind(tilt_deg)
            + self._ground * (1 - normals[2]) / 2
        )

    def grid(self, best: Orientation) -> OrientationGrid:
        """The light on a grid of tilts and azimuths, whose middle column faces the equator."""
        centre = equator_azimuth_deg(self._latitude_deg)
        azimuths, tilts = np.linspace(centre - 180, centre + 180, 91), np.linspace(0, 90, 37)
        totals = np.array([self.total_kwh_m2(np.full(azimuths.size, tilt), azimuths) for tilt in tilts])
        return OrientationGrid(azimuths, tilts, totals * 100 / best.total_kwh_m2)

    def best(self) -> Orientation:
        """Search ever finer grids of lean to the east and north, which has no seam at a level surface."""
        east = north = 0.0
        for step, reach in ((20.0, 4), (8.0, 2), (3.0, 2), (1.0, 2), (0.3, 2), (0.1, 2)):
            offsets = np.arange(-reach, reach + 1) * step
            x, y = (grid.ravel() for grid in np.meshgrid(east + offsets, north + offsets))
            tilts, azimuths = np.minimum(np.hypot(x, y), 90), atan2d(x, y) % 360
            totals = self.total_kwh_m2(tilts, azimuths)
            top = int(np.argmax(totals))
            tilt, azimuth = float(tilts[top]), float(azimuths[top])
            east, north = tilt * float(sind(azimuth)), tilt * float(cosd(azimuth))
        if tilt < 0.05 or totals[top] <= 0:
            tilt, azimuth = 0.0, equator_azimuth_deg(self._latitude_deg)
        return Orientation(round(tilt, 1), round(azimuth, 1) % 360, float(totals[top]))
