"""The highest and the lowest values in square windows of a grid. NaN is passed over."""

from functools import reduce

import numpy as np

from ..base.arrays import Floats


def _over_windows(pick: np.ufunc, grid: Floats, before: int, after: int) -> Floats:
    """Each cell's window reaches so many cells back and so many on, along both axes."""
    rows, columns = grid.shape
    padded = np.pad(grid, (before, after), constant_values=np.nan)
    starts = range(before + after + 1)
    padded = reduce(pick, (padded[start : start + rows] for start in starts))
    return reduce(pick, (padded[:, start : start + columns] for start in starts))


def highest_near(grid: Floats, cells: int = 1) -> Floats:
    """The highest value within so many cells of each."""
    return _over_windows(np.fmax, grid, cells, cells)


def lowest_near(grid: Floats, cells: int = 1) -> Floats:
    """The lowest value within so many cells of each."""
    return _over_windows(np.fmin, grid, cells, cells)


def without_narrow(grid: Floats, cells: int) -> Floats:
    """A surface with whatever is less than so many cells wide cut down to what is beside it."""
    return _over_windows(np.fmax, _over_windows(np.fmin, grid, 0, cells - 1), cells - 1, 0)
