"""The slope of each cell of a grid, from the flat pieces of surface that it is part of.

A slope from a cell's own neighbours is noisy. On lidar it is also striped, since the highest return in a cell
is now at one side of it and now at the other.
"""

from functools import reduce

import numpy as np

from ...base.arrays import Floats
from ...obstruction.relief import WALL_SLOPE, Tier

# Planes are fitted to squares of cells that reach so far from their middles: the larger first.
_REACHES = (2, 1)
# A flat piece is no rougher than this, with a share of its rise across one cell.
_ROUGHNESS_M, _ROUGHNESS_A_RISE = 0.04, 0.3
# Wider cells show the lie of the land, which has no flat pieces.
_FITTED_TO_M = 2.0
# Planes are then shared between cells that are so far apart, if their slopes differ by less than this share.
_SHARED_APART, _ALIKE = (1, 2, 4, 1), 0.5


def on_facets(tier: Tier, heights: Floats) -> tuple[Floats, Floats]:
    """The heights with their roughness taken off, and each cell's unit normal, as east, north and up."""
    found = np.stack([heights, *_rises_to_neighbours(heights, tier.cell_m)])
    if tier.cell_m <= _FITTED_TO_M:
        planes = np.full_like(found, np.nan)
        for reach in _REACHES:
            np.copyto(planes, _mean_of_planes(heights, reach, tier.cell_m), where=np.isnan(planes[0]))
        for apart in _SHARED_APART:
            for axis in (1, 2):
                planes = _shared(planes, heights, apart, axis, tier.cell_m)
        np.copyto(found, planes, where=~np.isnan(planes[0]))
    east, north = np.tensordot(tier.to_index[:, :2].T, found[1:], 1)
    normals = np.stack([-east, -north, np.ones_like(east)]) / np.sqrt(1 + east**2 + north**2)
    return found[0], normals.astype(np.float32)


def _rises_to_neighbours(heights: Floats, cell_m: float) -> list[Floats]:
    """The rise across a column and across a row. At a wall a cell keeps the slope of its own side."""
    rises = []
    for axis in (1, 0):
        before = np.diff(heights, axis=axis, prepend=np.float32(np.nan))
        after = np.diff(heights, axis=axis, append=np.float32(np.nan))
        gentler = np.where((np.abs(before) < np.abs(after)) | np.isnan(after), before, after)
        rises.append(
            np.nan_to_num(np.where(np.abs(before - after) < 1.6 * cell_m, (before + after) / 2, gentler))
        )
    return rises


def _summed(grid: Floats, down: Floats, across: Floats, beyond: float) -> Floats:
    """Each cell's sum over a square, whose rows and columns have some weights."""
    rows, columns = grid.shape
    padded = np.pad(grid, down.size // 2, constant_values=beyond)
    padded = reduce(np.add, (weight * padded[at : at + rows] for at, weight in enumerate(down.tolist())))
    return reduce(
        np.add, (weight * padded[:, at : at + columns] for at, weight in enumerate(across.tolist()))
    )


def _mean_of_planes(heights: Floats, reach: int, cell_m: float) -> Floats:
    """Each cell's height and two rises, from the flat squares that hold it. They are NaN if none does."""
    offsets, heights = np.arange(-reach, reach + 1.0), heights.astype(float)
    even, sloping, spread = (
        np.full(offsets.size, 1 / offsets.size),
        offsets / (offsets @ offsets),
        offsets.var(),
    )
    middle, across, down = (
        _summed(heights, of_rows, of_columns, np.nan)
        for of_rows, of_columns in ((even, even), (even, sloping), (sloping, even))
    )
    steepness = across**2 + down**2
    misfit = _summed(heights**2, even, even, np.nan) - middle**2 - spread * steepness
    allowed = (_ROUGHNESS_M + _ROUGHNESS_A_RISE * np.sqrt(steepness)) ** 2
    is_flat = (misfit < allowed) & (steepness < (1.5 * WALL_SLOPE * cell_m) ** 2)
    # A square that lies across a ridge fits far worse than one beside it, and so counts for little.
    weight = np.where(is_flat, (np.abs(misfit) + allowed / 4) ** -3.0, 0)
    middle, across, down = (np.where(is_flat, part, 0) * weight for part in (middle, across, down))
    ones = np.ones(offsets.size)
    level = (
        _summed(middle, ones, ones, 0) - _summed(across, ones, offsets, 0) - _summed(down, offsets, ones, 0)
    )
    total = _summed(weight, ones, ones, 0)
    sums = np.stack([level, _summed(across, ones, ones, 0), _summed(down, ones, ones, 0)])
    return (sums / np.where(total > 0, total, np.nan)).astype(np.float32)


def _shared(planes: Floats, heights: Floats, apart: int, axis: int, cell_m: float) -> Floats:
    """Average each cell's plane with those so many cells to each side that are of the same face.

    A cell that has no plane, as at the eaves, takes one of theirs if it lies in it.
    """
    has_plane = ~np.isnan(planes[0])
    total, count = np.nan_to_num(planes), has_plane.astype(np.float32)
    heights = np.where(has_plane, planes[0], heights)
    near, far = ((np.s_[:], part) if axis == 2 else (part,) for part in (np.s_[:-apart], np.s_[apart:]))
    for here, there, offset in ((near, far, apart), (far, near, -apart)):
        own, other = planes[:, *here], planes[:, *there].copy()
        rise = np.hypot(other[1], other[2])
        other[0] -= offset * np.where(has_plane[here], (own + other)[3 - axis] / 2, other[3 - axis])
        is_alike = np.abs(other[0] - heights[here]) < 2 * (_ROUGHNESS_M + _ROUGHNESS_A_RISE * rise)
        is_alike &= ~(np.hypot(*(own[1:] - other[1:])) > _ALIKE * rise + 0.1 * cell_m)
        total[:, *here] += np.where(is_alike, other, 0)
        count[here] += is_alike
    return total / np.where(count > 0, count, np.nan)
