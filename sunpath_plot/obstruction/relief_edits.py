"""Changes to a relief: what is cleared or drawn in its place, and the roughness taken off faces."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import itemgetter

import numpy as np

from ..base.arrays import Flags, Floats
from .outlines import inside_polygon
from .plane import Plane
from .relief import Relief, Tier, stands_out
from .windows import highest_near, without_narrow

# A roof is smoothed this far beyond a face, since the same slope often runs on along a terrace.
_SMOOTHED_AROUND_M = 3
_ROUGHNESS_M = 0.25
_STAYS_ON_A_GRID_M = 20
_GROUND_WITHIN_M = 5
# Eaves, and a footprint that is drawn a little off, leave a rim of up to this width.
_RIM_M = 2.0
_LOWEST_REPLACED_M = 1.0


def _edited(
    relief: Relief, outlines_m: Sequence[Floats], margin_m: float
) -> Iterator[tuple[Floats, Tier, Floats]]:
    """For each grid and outline, the outline, a view of the cells near it, and their places."""
    for tier in relief.tiers:
        for outline in outlines_m:
            block, places = tier.cells_near(outline[:, :2], margin_m)
            if places.size:
                yield outline, tier.changed(itemgetter(block)), places


def _ground(cells: Tier) -> Floats:
    """Where the earth is not known, the lowest of the surface within a few metres stands for it."""
    if np.isnan(cells.bare).all():
        return cells.bare
    return np.minimum(
        cells.bare, np.where(np.isnan(cells.ground), np.nanpercentile(cells.bare, 5), cells.ground)
    )


def _take_down(cells: Tier, is_built: Flags, is_tree: Flags) -> None:
    """Take what is built down to the ground in some cells, and the trees down to that in others."""
    is_bare = is_tree | ~stands_out(cells, "top")
    np.copyto(cells.bare, _ground(cells), where=is_built)
    np.copyto(cells.top, cells.bare, where=is_bare & (is_built | is_tree))
    for base, is_gone in ((cells.bare_base, is_built), (cells.top_base, is_tree)):
        if base is not None:
            base[is_gone] = np.nan


def cleared(relief: Relief, outlines_m: Sequence[Floats]) -> Relief:
    """With what is inside some outlines taken down to the ground."""
    edited = relief.changed(np.copy)
    for outline, cells, (x, y) in _edited(edited, outlines_m, _GROUND_WITHIN_M):
        inside = inside_polygon(outline, x, y, margin_m=-1e-6)
        _take_down(cells, inside, inside)
    return edited


def has_anything_in(relief: Relief, outline_m: Floats) -> bool:
    """Whether a building or a tree stands within an outline."""
    return any(
        (cells.top > _ground(cells) + _LOWEST_REPLACED_M)[inside_polygon(outline, x, y)].any()
        for outline, cells, (x, y) in _edited(relief, [outline_m], _GROUND_WITHIN_M)
    )


def replaced(relief: Relief, outlines_m: Sequence[Floats]) -> Relief:
    """With room made for some drawn buildings, whose outlines never match the files' exactly.

    So the thin rim that would be left of the files' own copy goes too. A crown that hangs over one stays.
    """
    from scipy.ndimage import label

    edited = relief.changed(np.copy)
    for outline, cells, (x, y) in _edited(edited, outlines_m, _GROUND_WITHIN_M + _RIM_M):
        inside = inside_polygon(outline, x, y, margin_m=-1e-6)
        rest = np.where(inside, _ground(cells), cells.bare)
        wide = without_narrow(rest, round(_RIM_M / cells.cell_m) + 1)
        is_rim = inside_polygon(outline, x, y, margin_m=-_RIM_M) & (
            rest > highest_near(wide) + _LOWEST_REPLACED_M
        )
        crown, count = label(stands_out(cells, "top"))
        is_mostly_in = np.bincount(crown.ravel(), np.where(inside | is_rim, 1, -1).ravel(), count + 1) > 0
        _take_down(cells, inside | is_rim, is_mostly_in[crown] & (crown > 0))
    return edited


def smoothed(relief: Relief, faces_m: Sequence[Floats]) -> Relief:
    """With the roughness of the returns taken off some flat faces, so that they do not shade themselves.

    Each face is its corners, as rows of east, north and up. What rises well above one, as a chimney
    does, is left as it is.
    """
    if not faces_m:
        return relief
    # Rays that leave a face are on the finest grid that holds it, so the wider ones are left as they are.
    corners = np.vstack(faces_m)[:, :2]
    count = 1 + sum(one.radius_m < np.hypot(*corners.T).max() + _STAYS_ON_A_GRID_M for one in relief.tiers)
    tiers = tuple(
        replace(
            one,
            ground=one.ground.copy(),
            bare=one.bare.copy(),
            top=one.top.copy(),
            edit=(one, one.cells_near(corners, _SMOOTHED_AROUND_M + 2 * one.cell_m)[0]),
        )
        for one in relief.tiers[:count]
    )
    for face, cells, (x, y) in _edited(Relief(tiers), faces_m, _SMOOTHED_AROUND_M):
        plane = Plane(face)
        under = plane.lifted(np.stack([x, y], axis=-1))[..., 2] - 0.03
        # A cell holds its highest return, which on a slope is at its upper edge.
        roughness = _ROUGHNESS_M + 0.8 * min(cells.cell_m, 2) * np.hypot(*plane.normal[:2])
        is_near = inside_polygon(face[:, :2], x, y, margin_m=-_SMOOTHED_AROUND_M)
        for layer in (cells.ground, cells.bare, cells.top):
            is_rough = is_near & (layer > under) & (layer < under + roughness)
            layer[is_rough] = under[is_rough]
    return Relief(tiers + relief.tiers[count:])
