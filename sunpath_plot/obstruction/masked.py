"""A part of a photo's mask: far away, with any gaps and overhangs, and perhaps only partly solid."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

import numpy as np

from ..base.arrays import Floats, atan2d, concatenated_ranges, tand
from .shape import GROUND_DEG, Bands, FarShape, InUnits, Reshape

if TYPE_CHECKING:
    from ..photo.collage import Collage
_ROW_DEG = 0.125


@dataclass(frozen=True, eq=False)
class Masked(FarShape):
    """One ``part`` of the mask of some photos.

    ``height`` is the share of its height above level that trimming has left.
    """

    collage: "Collage"
    part: int
    height: float = 1.0

    @property
    def photos(self) -> "Collage":
        return self.collage

    def with_photos(self, photos: "Collage") -> Self:
        return replace(self, collage=photos)

    def description(self, length: InUnits) -> str:
        return "What is not sky in a photo"

    def cover(self, azimuth_deg: Floats, altitude_deg: Floats) -> Floats:
        whole = self._untrimmed_cover(azimuth_deg, altitude_deg)
        if self.height == 1:
            return whole
        # The shape is squeezed down, but a trim must not fill the gaps that lie under a crown.
        stretched_deg = atan2d(tand(np.minimum(altitude_deg, 89.99)), self.height)
        return np.minimum(whole, self._untrimmed_cover(azimuth_deg, stretched_deg))

    def _untrimmed_cover(self, azimuth_deg: Floats, altitude_deg: Floats) -> Floats:
        cover, parts = self.collage.look(azimuth_deg, altitude_deg)
        return np.where(parts == self.part, cover, 0)

    def bands(self, points_m: Floats, azimuth_deg: Floats) -> Bands:
        """Where it covers half or more. Figures come from :meth:`cover`; this is for skylines and labels."""
        altitude, azimuth = np.meshgrid(np.arange(_ROW_DEG / 2, 90, _ROW_DEG), azimuth_deg)
        ray, row = np.nonzero(np.diff(self.cover(azimuth, altitude) >= 0.5, prepend=False, append=False))
        counts = np.bincount(ray[::2], minlength=azimuth_deg.size)
        edges = np.full((2, counts.max(initial=1), azimuth_deg.size), GROUND_DEG)
        band = concatenated_ranges(np.zeros_like(counts), counts)
        edges[:, band, ray[::2]] = row.reshape(-1, 2).T * _ROW_DEG
        return edges[0], edges[1]

    def span(self, points_m: Floats) -> tuple[Floats, Floats]:
        return np.zeros(points_m.shape[1]), np.full(points_m.shape[1], 360.0)

    def landmarks(self, points_m: Floats) -> Floats:
        return np.empty((0, points_m.shape[1]))

    def with_top(self, reshape: Reshape) -> Self:
        return replace(self, height=float(reshape(np.array(self.height))))
