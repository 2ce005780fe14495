"""What stands behind the trees that are ringed in a photo, and would be left if they were felled."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..base.arrays import Floats, Pixels
from .collage import UNSEEN, Collage, Plate

_STEP_DEG = 0.5


def with_skyline_behind(plate: Plate, sky: Pixels, trees: Sequence[int], rest: int) -> Plate:
    """Join the skyline on each side of the ``trees`` by a line, and give what is under it to the ``rest``.

    ``trees`` and ``rest`` are numbers of parts. ``sky`` is the mask before any crown's gaps were closed,
    since nothing stands behind a gap through which the sky was seen.
    """
    azimuths_deg, tops_deg = _skyline_beside(plate, trees)
    if not azimuths_deg.size:
        return plate
    rows, columns = np.nonzero(np.isin(plate.parts, trees) & (sky < 128))
    scale = plate.camera.lens.width / sky.shape[1]
    azimuth_deg, altitude_deg = plate.camera.to_sky((columns + 0.5) * scale, (rows + 0.5) * scale)
    is_under = altitude_deg < np.interp(azimuth_deg, azimuths_deg, tops_deg, period=360)
    parts = plate.parts.copy()
    parts[rows[is_under], columns[is_under]] = rest
    return replace(plate, parts=parts)


def _skyline_beside(plate: Plate, trees: Sequence[int]) -> tuple[Floats, Floats]:
    """The bearings on which the photo shows none of the trees, and the skyline's altitude on each."""
    azimuth_deg, altitude_deg = np.meshgrid(
        np.arange(0, 360, _STEP_DEG), np.arange(_STEP_DEG / 2, 90, _STEP_DEG)
    )
    cover, parts = Collage([plate]).look(azimuth_deg, altitude_deg)
    is_seen = parts != UNSEEN
    is_beside = is_seen.any(axis=0) & ~(np.isin(parts, trees) & (cover >= 0.5)).any(axis=0)
    # The skyline is the altitude that best parts the solid from the open, so a wire does not raise it.
    fit = np.cumsum(np.where(is_seen, 2 * cover - 1, 0), axis=0)
    tops_deg = np.where(fit.max(axis=0) > 0, (fit.argmax(axis=0) + 1) * _STEP_DEG, 0.0)
    return azimuth_deg[0, is_beside], tops_deg[is_beside]
