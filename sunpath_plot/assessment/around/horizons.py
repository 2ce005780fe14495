"""The skyline of every cell of a grid in one direction, found by sliding the whole grid past itself."""

import math

import numpy as np

from ...base.arrays import Floats
from ...obstruction.marching import DROP_PER_M2

REACH_CELLS = 256
"""How many cells the grid is slid. What is further off is found from a few places only."""

VOID = -1e6
"""The height of a cell that is not known."""

# The grid is slid one cell at a time this far. After that the stride doubles as the distance does.
_EACH_CELL_TO, _STRIDES_A_DOUBLING = 16, 8
# So many cells are worked on at once, which fits the processor's cache.
_CELLS_AT_ONCE = 60_000

Window = tuple[slice, slice]


def _overlap(shape: tuple[int, ...], window: Window, down: int, across: int) -> tuple[Window, Window]:
    """The part of a window that stays on the grid when it is moved: within the window, and on the grid."""
    within, moved = [], []
    for part, shift, count in zip(window, (down, across), shape, strict=True):
        start = max(part.start + shift, 0)
        stop = max(min(part.stop + shift, count), start)
        first = max(start - shift - part.start, 0)
        within.append(slice(first, first + stop - start))
        moved.append(slice(start, stop))
    return (within[0], within[1]), (moved[0], moved[1])


def steepest_slopes(
    surface: Floats, eyes: Floats, window: Window, cells_a_metre: Floats, is_smooth: bool
) -> Floats:
    """Find the tangent of the skyline's altitude, or 0, from each cell of a window.

    Args:
        surface: The heights that may be in the way, in single precision.
        eyes: The height from which each cell of the window looks.
        window: The rows and the columns of the surface that look.
        cells_a_metre: How many columns and rows a ray crosses in a metre.
        is_smooth: Whether the surface is only terrain. If not, each stride takes the highest cell that it
            passes, so that none can step over a wall.
    """
    step_m = 1 / float(np.abs(cells_a_metre).max())
    across, down = (cells_a_metre * step_m).tolist()
    # Each slide has the heights to use, how far they are moved, and how far off they stand, in steps.
    slides: list[tuple[Floats, float, float]] = [
        (surface, count, count) for count in range(1, _EACH_CELL_TO + 1)
    ]
    highest, count, stride = surface, _EACH_CELL_TO + 1, 1
    whole = (slice(0, surface.shape[0]), slice(0, surface.shape[1]))
    while count < min(REACH_CELLS, max(surface.shape)):
        if not is_smooth:
            within, moved = _overlap(surface.shape, whole, round(stride * down), round(stride * across))
            wider = highest.copy()
            np.maximum(highest[within], highest[moved], out=wider[within])
            highest = wider
        stride *= 2
        for _ in range(_STRIDES_A_DOUBLING):
            slides.append((highest, count, count if is_smooth else count + (stride - 1) / 2))
            count += stride

    best = np.zeros(eyes.shape, np.float32)
    rows_at_once = max(_CELLS_AT_ONCE // eyes.shape[1], 1)
    for first in range(0, len(eyes), rows_at_once):
        rows = slice(first, min(first + rows_at_once, len(eyes)))
        band = (slice(window[0].start + rows.start, window[0].start + rows.stop), window[1])
        for heights, moved_by, away in slides:
            is_exact = is_smooth or moved_by <= _EACH_CELL_TO
            within, rise = _heights_at(heights, band, moved_by * down, moved_by * across, is_exact)
            rise -= eyes[rows][within]
            if is_smooth:
                rise -= np.float32(DROP_PER_M2 * (away * step_m) ** 2)
            rise *= np.float32(1 / (away * step_m))
            np.maximum(best[rows][within], rise, out=best[rows][within])
    return best


def _heights_at(
    heights: Floats, window: Window, down: float, across: float, is_exact: bool
) -> tuple[Window, Floats]:
    """A new array of the heights under a moved window. One of the two moves is a whole number of cells."""
    if not is_exact:
        within, moved = _overlap(heights.shape, window, round(down), round(across))
        return within, heights[moved].copy()
    row, column = math.floor(down + 1e-6), math.floor(across + 1e-6)
    is_between_rows = down - row > across - column
    share = np.float32(max(down - row, across - column))
    first, second = (heights[:-1], heights[1:]) if is_between_rows else (heights[:, :-1], heights[:, 1:])
    within, moved = _overlap(first.shape, window, row, column)
    between = second[moved] - first[moved]
    between *= share
    between += first[moved]
    return within, between
