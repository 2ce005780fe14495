"""The skyline of every cell of a grid in one direction, found by sliding the whole grid past itself."""

import math
from collections.abc import Iterator

import numpy as np

from ...base.arrays import Floats, Ints
from ...obstruction.marching import DROP_PER_M2
from ...obstruction.relief import STANDS_M, Cells
from .light_table import BINS

REACH_CELLS = 256
"""How many cells the grid is slid. What is further off is found from a few places only."""

VOID = -1e6
"""The height of a cell that is not known."""

# The grid is slid one cell at a time this far. After that the stride doubles as the distance does.
_EACH_CELL_TO, _STRIDES_A_DOUBLING = 16, 8
# So many cells are worked on at once, which fits the processor's cache.
_CELLS_AT_ONCE = 60_000

_ALL_BINS = np.uint32(2**32 - 1)


def _overlap(shape: tuple[int, ...], window: Cells, down: int, across: int) -> tuple[Cells, Cells]:
    """The part of a window that stays on the grid when it is moved: within the window, and on the grid."""
    within, moved = [], []
    for part, shift, count in zip(window, (down, across), shape, strict=True):
        start = max(part.start + shift, 0)
        stop = max(min(part.stop + shift, count), start)
        first = max(start - shift - part.start, 0)
        within.append(slice(first, first + stop - start))
        moved.append(slice(start, stop))
    return (within[0], within[1]), (moved[0], moved[1])


def _slides(
    grid: Floats, pick: np.ufunc | None, down: float, across: float
) -> Iterator[tuple[Floats, int, int]]:
    """For each slide: the heights to use, how many steps they are moved, and how many that slide stands for.

    With ``pick``, a stride takes the highest or the lowest cell that it passes, and so steps over nothing.
    """
    yield from ((grid, count, 1) for count in range(1, _EACH_CELL_TO + 1))
    count, stride = _EACH_CELL_TO + 1, 1
    whole = (slice(0, grid.shape[0]), slice(0, grid.shape[1]))
    while count < min(REACH_CELLS, max(grid.shape)):
        if pick:
            within, moved = _overlap(grid.shape, whole, round(stride * down), round(stride * across))
            wider = grid.copy()
            pick(grid[within], grid[moved], out=wider[within])
            grid = wider
        stride *= 2
        for _ in range(_STRIDES_A_DOUBLING):
            yield grid, count, stride
            count += stride


def _steps(cells_a_metre: Floats) -> tuple[float, float, float]:
    """The length of a step that crosses one whole row or column, and the rows and the columns in it."""
    step_m = 1 / float(np.abs(cells_a_metre).max())
    across, down = (cells_a_metre * step_m).tolist()
    return step_m, down, across


def _strips(window: Cells) -> Iterator[tuple[slice, Cells]]:
    """A window's rows, a few at a time: within the window, and on the grid."""
    start, count = window[0].start, window[0].stop - window[0].start
    at_once = max(_CELLS_AT_ONCE // (window[1].stop - window[1].start), 1)
    for first in range(0, count, at_once):
        last = min(first + at_once, count)
        yield slice(first, last), (slice(start + first, start + last), window[1])


def steepest_slopes(
    near: Floats, beyond: Floats, eyes: Floats, window: Cells, cells_a_metre: Floats, is_smooth: bool
) -> Floats:
    """Find the tangent of the skyline's altitude, or 0, from each cell of a window.

    Args:
        near: The heights that may be in the way, in single precision.
        beyond: Those to use from the third step on.
        eyes: The height from which each cell of the window looks.
        window: The rows and the columns of the surface that look.
        cells_a_metre: How many columns and rows a ray crosses in a metre.
        is_smooth: Whether the surface is only terrain, which has no walls to step over.
    """
    step_m, down, across = _steps(cells_a_metre)
    slides = list(_slides(beyond, None if is_smooth else np.maximum, down, across))
    best = np.zeros(eyes.shape, np.float32)
    for rows, strip in _strips(window):
        for heights, count, stride in slides:
            away_m = step_m * (count if is_smooth else count + (stride - 1) / 2)
            heights, is_exact = near if count < 3 else heights, is_smooth or stride == 1
            within, there = _heights_at(heights, strip, count * down, count * across, is_exact)
            rise = np.subtract(there, eyes[rows][within], out=there if is_exact else None)
            if is_smooth:
                rise -= np.float32(DROP_PER_M2 * away_m**2)
            rise *= np.float32(1 / away_m)
            np.maximum(best[rows][within], rise, out=best[rows][within])
    return best


def hidden_bins(
    tops: Floats, bases: Floats, eyes: Floats, window: Cells, cells_a_metre: Floats, phase: float
) -> Ints:
    """Find what is hidden from each cell of a window by things that light may pass beneath.

    The sky is cut into bins from the zenith down, and each has a bit. Each is tested at one altitude, a share
    ``phase`` of the way through it. Where there is no such thing, ``tops`` is low and ``bases`` is high.
    """
    step_m, down, across = _steps(cells_a_metre)

    def from_bin_on(heights: Floats, from_m: Floats, away_m: float) -> Ints:
        """The bits of the bins that are lower in the sky than some heights."""
        run = np.subtract(heights, from_m)
        run += np.float32(away_m)
        np.maximum(run, np.float32(away_m), out=run)
        np.divide(np.float32(BINS * away_m), run, out=run)
        run += np.float32(phase)
        return np.left_shift(_ALL_BINS, run.astype(np.uint32))

    over = np.where(tops[window] > eyes + STANDS_M, _ALL_BINS, np.uint32(0))
    hidden = over & ~from_bin_on(bases[window], eyes, step_m)
    slides = list(
        zip(_slides(tops, np.maximum, down, across), _slides(bases, np.minimum, down, across), strict=True)
    )
    for rows, strip in _strips(window):
        for (highest, count, stride), (lowest, _, _) in slides:
            within, moved = _overlap(tops.shape, strip, round(count * down), round(count * across))
            bits = from_bin_on(highest[moved], eyes[rows][within], step_m * (count + (stride - 1) / 2))
            bits &= ~from_bin_on(lowest[moved], eyes[rows][within], step_m * (count + stride))
            hidden[rows][within] |= bits
    return hidden


def _heights_at(
    heights: Floats, window: Cells, down: float, across: float, is_exact: bool
) -> tuple[Cells, Floats]:
    """The heights under a moved window, as a new array if they are exact. One move is of whole cells."""
    if not is_exact:
        within, moved = _overlap(heights.shape, window, round(down), round(across))
        return within, heights[moved]
    row, column = math.floor(down + 1e-6), math.floor(across + 1e-6)
    is_between_rows = down - row > across - column
    share = np.float32(max(down - row, across - column))
    first, second = (heights[:-1], heights[1:]) if is_between_rows else (heights[:, :-1], heights[:, 1:])
    within, moved = _overlap(first.shape, window, row, column)
    between = second[moved] - first[moved]
    between *= share
    between += first[moved]
    return within, between
