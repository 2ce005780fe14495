"""Smooth vector outlines of where a field on a mesh lies between two values."""

from typing import Any

import contourpy
import numpy as np
from matplotlib.path import Path

from ..base.arrays import Flags, Floats


def region(x: Floats, y: Floats, field: Floats | Flags, low: float = 0.5, high: float = 2) -> Path:
    """Outline where ``field``, whose values lie at ``x`` and ``y``, is between ``low`` and ``high``.

    By default it outlines the flags that are set.
    """
    generator = contourpy.contour_generator(x, y, field, fill_type=contourpy.FillType.OuterCode)
    filled: Any = generator.filled(low, high)
    points, codes = filled
    if not len(points):
        return Path(np.empty((0, 2)))
    return Path(np.concatenate(points), np.concatenate(codes))
