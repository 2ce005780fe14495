"""Finding the sun in a photo, where it is plain."""

import numpy as np
from scipy import ndimage

from ..base.arrays import Flags, Pixels
from .filters import blurred


def find_sun(rgba: Pixels, sky: Flags) -> tuple[float, float] | None:
    """The middle of the one round, burnt-out spot in the sky, in this copy's pixels."""
    every = max(max(sky.shape) // 800, 1)
    sky = sky[::every, ::every]
    light = blurred(rgba[::every, ::every, :3].min(axis=-1).astype(np.float32), 0.8)
    burnt = ndimage.binary_fill_holes((light >= max(float(light[sky].max(initial=0)) - 8, 235)) & sky)
    if not burnt.any() or burnt.mean() > 0.04:
        return None
    depth = ndimage.distance_transform_edt(np.pad(burnt, 1))[1:-1, 1:-1]
    row, column = np.unravel_index(np.argmax(depth), depth.shape)
    radius = float(depth[row, column])
    rows, columns = np.ogrid[: len(sky), : sky.shape[1]]
    away = np.hypot(rows - row, columns - column) / radius
    around = (away > 1.8) & (away < 3)
    is_alone = depth[away > 2].max(initial=0) < 0.5 * radius
    if radius < 1.5 or not is_alone or not around.any():
        return None
    if burnt[around].mean() > 0.12 or sky[around].mean() < 0.6:
        return None
    y, x = ndimage.center_of_mass(np.where((depth > 0.5 * radius) & (away < 2), depth, 0))
    return float(x * every + 0.5), float(y * every + 0.5)
