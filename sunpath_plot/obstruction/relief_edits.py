"""Changes to a relief: what has been cleared, and the roughness that is taken off a roof's faces."""

from collections.abc import Iterator, Sequence
from operator import itemgetter

import numpy as np

from ..base.arrays import Floats
from .outlines import inside_polygon
from .plane import Plane
from .relief import Relief, Tier

# A roof is smoothed this far beyond a face, since the same slope often runs on along a terrace.
_SMOOTHED_AROUND_M = 3
_ROUGHNESS_M = 0.25


def _edited(
    relief: Relief, outlines_m: Sequence[Floats], margin_m: float
) -> Iterator[tuple[Floats, Tier, Floats]]:
    """For each grid and outline, the outline, a view of the cells near it, and their places."""
    for tier in relief.tiers:
        for outline in outlines_m:
            block, places = tier.cells_near(outline[:, :2], margin_m)
            if places.size:
                yield outline, tier.changed(itemgetter(block)), places


def cleared(relief: Relief, outlines_m: Sequence[Floats]) -> Relief:
    """With what is inside some outlines taken down to the ground.

    Where the earth is not known, the lowest of the surface within a few metres stands for it.
    """
    edited = Relief(tuple(tier.changed(np.copy) for tier in relief.tiers))
    for outline, cells, (x, y) in _edited(edited, outlines_m, 5):
        inside = inside_polygon(outline, x, y, margin_m=-1e-6) & ~np.isnan(cells.bare)
        if inside.any():
            ground = np.where(np.isnan(cells.ground), np.nanpercentile(cells.bare, 5), cells.ground)
            cells.bare[inside] = cells.top[inside] = np.minimum(cells.bare, ground)[inside]
    return edited


def smoothed(relief: Relief, faces_m: Sequence[Floats]) -> Relief:
    """With the roughness of the returns taken off some flat faces, so that they do not shade themselves.

    Each face is its corners, as rows of east, north and up. What rises well above one, as a chimney
    does, is left as it is.
    """
    if not faces_m:
        return relief
    edited = Relief(tuple(tier.changed(np.copy) for tier in relief.tiers))
    for face, cells, (x, y) in _edited(edited, faces_m, _SMOOTHED_AROUND_M):
        plane = Plane(face)
        under = plane.lifted(np.stack([x, y], axis=-1))[..., 2] - 0.03
        # A cell holds its highest return, which on a slope is at its upper edge.
        roughness = _ROUGHNESS_M + 0.8 * min(cells.cell_m, 2) * np.hypot(*plane.normal[:2])
        is_near = inside_polygon(face[:, :2], x, y, margin_m=-_SMOOTHED_AROUND_M)
        for layer in (cells.ground, cells.bare, cells.top):
            is_rough = is_near & (layer > under) & (layer < under + roughness)
            layer[is_rough] = under[is_rough]
    return edited
