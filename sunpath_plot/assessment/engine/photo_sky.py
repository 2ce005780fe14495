"""The sky that a point's photos leave out, which is taken as open."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ...base.arrays import Flags, Floats
from ...geometry.sun import Sun
from ..results import percent
from .exposure import Exposure

if TYPE_CHECKING:
    from ...photo.collage import Collage
_TROPIC_DEG = 23.44


def is_unseen(collages: Sequence["Collage"], azimuth_deg: Floats, altitude_deg: Floats) -> Flags:
    """Which directions none of the photos sees."""
    from ...photo.collage import UNSEEN

    return np.all([collage.look(azimuth_deg, altitude_deg)[1] == UNSEEN for collage in collages], axis=0)


@lru_cache(maxsize=2)
def unseen_beam_percent(collages: tuple["Collage", ...], exposure: Exposure) -> float:
    """The percentage of the year's beam that comes from directions that no photo sees."""
    unseen = is_unseen(collages, exposure.track.azimuth_deg, exposure.track.altitude_deg)
    return percent(exposure.beam[unseen].sum(dtype=float), exposure.beam.sum(dtype=float)) or 0.0


@lru_cache(maxsize=2)
def leaves_the_frame_deg(collages: tuple["Collage", ...], sun: Sun) -> float | None:
    """The azimuth of the highest place where something solid runs out of frame into the sun's path."""
    azimuth, altitude = np.meshgrid(np.arange(0.5, 360), np.arange(1.5, 90))
    solid = np.any([collage.look(azimuth, altitude)[0] > 0.5 for collage in collages], axis=0)
    beside = np.roll(solid, 1, axis=1) | np.roll(solid, -1, axis=1)
    beside[1:] |= solid[:-1]
    beside[:-1] |= solid[1:]
    in_path = np.abs(sun.equatorial(azimuth, altitude)[0]) <= _TROPIC_DEG
    found = azimuth[beside & in_path & is_unseen(collages, azimuth, altitude)]
    return float(found[-1]) if found.size > 2 else None
