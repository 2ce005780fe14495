"""Filling the cells of a grid that have no height."""

import numpy as np

from ...base.arrays import Flags, Floats


def neighbours_sum(values: Floats | Flags) -> Floats:
    """Each cell's sum over itself and the eight round it."""
    padded = np.pad(values.astype(np.float32), 1)
    rows = padded[:-2] + padded[1:-1] + padded[2:]
    return rows[:, :-2] + rows[:, 1:-1] + rows[:, 2:]


def neighbours_mean(heights: Floats) -> Floats:
    """The mean of the known heights round each cell, or NaN where there are none."""
    count = neighbours_sum(~np.isnan(heights))
    return neighbours_sum(np.nan_to_num(heights)) / np.where(count > 0, count, np.nan)


def enclosed(is_known: Flags) -> Flags:
    """The cells that are known, or have known ones on both sides along their row or their column."""

    def between(axis: int) -> Flags:
        before = np.logical_or.accumulate(is_known, axis)
        return before & np.flip(np.logical_or.accumulate(np.flip(is_known, axis), axis), axis)

    return between(0) | between(1)


def filled(heights: Floats) -> Floats:
    """Fill every hole smoothly from its edges, by filling a grid of half the size first."""
    is_hole = np.isnan(heights)
    if is_hole.all() or not is_hole.any():
        return heights
    near = neighbours_mean(heights)
    coarse = filled(near[::2, ::2].copy())
    wider = neighbours_mean(coarse.repeat(2, 0).repeat(2, 1)[: len(near), : near.shape[1]])
    return np.where(is_hole, np.where(np.isnan(near), wider, near), heights)
