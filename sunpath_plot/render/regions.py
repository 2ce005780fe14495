"""Smooth vector outlines of where a field on a mesh lies between two values."""

import contourpy
import numpy as np
from matplotlib.path import Path

from ..arrays import Floats


def region(x: Floats, y: Floats, field: Floats, low: float, high: float) -> Path:
    generator = contourpy.contour_generator(x, y, field, fill_type=contourpy.FillType.OuterCode)
    points, codes = generator.filled(low, high)
    if not len(points):
        return Path(np.empty((0, 2)))
    return Path(np.concatenate(points), np.concatenate(codes))  # type: ignore[arg-type]
