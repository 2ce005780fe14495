"""The top and the underside of any solid shape, found by trying which heights are inside it."""

import numpy as np

from ..base.arrays import Floats
from .shape import Shape

_LEVELS, _HALVINGS = 16, 12


def top_and_base(shape: Shape, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Both are NaN beside the shape, and the base is also where it stands on the ground."""
    step = ((shape.top_m or 0.0) - shape.lift_m) / _LEVELS
    tops, bases = np.full((2, x.size), np.nan)
    for height in shape.lift_m + step * (np.arange(_LEVELS) + 0.5):
        is_inside = shape.contains(np.stack([x, y, np.full(x.size, height)]))
        tops[is_inside], bases[is_inside & np.isnan(bases)] = height, height
    bases[bases < shape.lift_m + step] = np.nan
    for _ in range(_HALVINGS):
        step /= 2
        for edge, outward in ((tops, step), (bases, -step)):
            edge += np.where(shape.contains(np.stack([x, y, np.nan_to_num(edge + outward)])), outward, 0)
    return tops + step, bases
