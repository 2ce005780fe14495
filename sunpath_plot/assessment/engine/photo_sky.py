"""The sky as some photos show it. What they leave out is taken as open."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Self

import numpy as np

from ...base.arrays import Flags, Floats, Pixels
from ...geometry.sun import Sun
from ...obstruction.obstruction import Obstruction
from ...obstruction.silhouette import Silhouette
from ..results import percent
from .exposure import Exposure

if TYPE_CHECKING:
    from ...photo.collage import Collage, Plate
_TROPIC_DEG = 23.44


@dataclass(frozen=True)
class PhotoSky:
    """The photos that count at a place. Where several collages see a direction, the first decides."""

    collages: tuple["Collage", ...]

    @classmethod
    def of(cls, obstructions: Sequence[Obstruction]) -> Self:
        """The photos that some obstructions are parts of, with the last obstruction's first."""
        collages = dict.fromkeys(one.shape.photos for one in reversed(obstructions))
        return cls(tuple(one for one in collages if one is not None))

    @property
    def plates(self) -> list["Plate"]:
        """Each single photo."""
        return [plate for collage in self.collages for plate in collage.plates]

    def colours(self, azimuth_deg: Floats, altitude_deg: Floats) -> Pixels:
        """Red, green, blue and opacity. What no photo sees is clear."""
        rgba = np.zeros((*azimuth_deg.shape, 4), np.uint8)
        for collage in self.collages:
            rgba = np.where(rgba[..., 3:] > 0, rgba, collage.colours(azimuth_deg, altitude_deg))
        return rgba

    def is_unseen(self, azimuth_deg: Floats, altitude_deg: Floats) -> Flags:
        """Which directions none of the photos sees."""
        from ...photo.collage import UNSEEN

        return np.all([one.look(azimuth_deg, altitude_deg)[1] == UNSEEN for one in self.collages], axis=0)


@lru_cache(maxsize=2)
def unseen_beam_percent(photos: PhotoSky, exposure: Exposure) -> float:
    """The percentage of the year's beam that comes from directions that no photo sees."""
    unseen = photos.is_unseen(exposure.track.azimuth_deg, exposure.track.altitude_deg)
    return percent(exposure.beam[unseen].sum(dtype=float), exposure.beam.sum(dtype=float)) or 0.0


def unknown_beam_percent(photos: PhotoSky, exposure: Exposure, silhouettes: Sequence[Silhouette]) -> float:
    """The percentage of the year's beam from sky that no photo sees, on bearings where nothing else is given.

    Something that was typed in or drawn shows that the sky above it was looked at, but not the sky beside it.
    """
    is_surveyed = np.zeros(360, dtype=bool)
    for silhouette in (one for one in silhouettes if not one.is_mask):
        lower, upper = silhouette.bands(np.arange(0.5, 360))
        is_surveyed |= (upper > np.maximum(lower, 0)).any(axis=0)
    track = exposure.track
    is_unknown = photos.is_unseen(track.azimuth_deg, track.altitude_deg)
    is_unknown &= ~is_surveyed[track.azimuth_deg.astype(np.int64) % 360]
    return percent(exposure.beam[is_unknown].sum(dtype=float), exposure.beam.sum(dtype=float)) or 0.0


@lru_cache(maxsize=2)
def leaves_the_frame_deg(photos: PhotoSky, sun: Sun) -> float | None:
    """The azimuth of the highest place where something solid runs out of frame into the sun's path."""
    azimuth, altitude = np.meshgrid(np.arange(0.5, 360), np.arange(1.5, 90))
    solid = np.any([collage.look(azimuth, altitude)[0] > 0.5 for collage in photos.collages], axis=0)
    beside = np.roll(solid, 1, axis=1) | np.roll(solid, -1, axis=1)
    beside[1:] |= solid[:-1]
    beside[:-1] |= solid[1:]
    in_path = np.abs(sun.equatorial(azimuth, altitude)[0]) <= _TROPIC_DEG
    found = azimuth[beside & in_path & photos.is_unseen(azimuth, altitude)]
    return float(found[-1]) if found.size > 2 else None
