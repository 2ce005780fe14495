"""Choosing some places of a grid: the best ones, kept together in tidy rows where that costs little."""

import math

import numpy as np

from ...base.arrays import Flags, Floats, Ints

# Two panels that share a side are worth this much more, as a share of one good panel's yield.
_IN_A_ROW, _IN_A_COLUMN = 0.005, 0.003
# Separate groups need their own rails and cables, so splitting a string must gain this share of its yield.
# Each group after the second must gain a little more.
_APART, _EACH_MORE = 0.008, 0.002
_SEEDS = 4
_MOST_SHAPES = 12


def best_places(slots: Ints, merits: Floats, count: int) -> Flags:
    """Choose ``count`` of some places, given each one's row and column (rows) and what it would yield.

    The search starts from the best places taken singly, from the best rectangle of each shape, and from
    groups that grow round good places. Each start is improved by moving one panel at a time.
    """
    if count >= len(slots):
        return np.ones(len(slots), dtype=bool)
    row, column = (slots - slots.min(axis=0)).T
    grid = np.full((row.max() + 1, column.max() + 1), -np.inf)
    # Among equal places, those nearest to the middle are taken.
    off_middle = np.hypot(row - row.max() / 2 - 0.01, column - column.max() / 2 + 0.01)
    grid[row, column] = merits / (merits.max() or 1) - 1e-6 * off_middle
    singly = np.zeros(grid.shape, dtype=bool)
    best_first = np.argsort(-grid[row, column])[:count]
    singly[row[best_first], column[best_first]] = True
    seeds = best_first[:: math.ceil(count / _SEEDS)]
    grown = [_grown(grid, (row[seed], column[seed]), count) for seed in seeds]
    starts = [singly, *_rectangles(grid, count), *grown]
    choices = (_improved(grid, start, count, moves) for start in starts for moves in (0, count))
    chosen = max(choices, key=lambda one: _worth(grid, one))
    return chosen[row, column]


def _rectangles(grid: Floats, count: int) -> list[Flags]:
    """For several numbers of rows, the places in the best rectangle that is just large enough."""
    exists = np.isfinite(grid)
    summed = np.pad(np.where(exists, grid, 0).cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
    heights = range(math.ceil(count / grid.shape[1]), min(count, grid.shape[0]) + 1)
    found = []
    for rows in sorted(heights, key=lambda rows: abs(rows - math.sqrt(count)))[:_MOST_SHAPES]:
        columns = math.ceil(count / rows)
        to_top, to_bottom = summed[rows:], summed[:-rows]
        sums = to_top[:, columns:] - to_bottom[:, columns:] - to_top[:, :-columns] + to_bottom[:, :-columns]
        bottom, left = np.unravel_index(sums.argmax(), sums.shape)
        within = np.zeros(grid.shape, dtype=bool)
        within[bottom : bottom + rows, left : left + columns] = True
        found.append(within & exists)
    return found


def _grown(grid: Floats, seed: tuple[int, int], count: int) -> Flags:
    """One group, which grows from a place by taking the best place beside it for as long as there is one."""
    chosen = np.zeros(grid.shape, dtype=bool)
    chosen[seed] = True
    for _ in range(count - 1):
        company = _company(chosen)
        beside = np.where((company > 0) & ~chosen, grid + company, -np.inf)
        if np.isfinite(beside.max()):
            chosen.flat[beside.argmax()] = True
    return chosen


def _company(chosen: Flags) -> Floats:
    """What each place gains from the chosen places beside it."""
    padded = np.pad(chosen.astype(float), 1)
    in_row, in_column = padded[1:-1, :-2] + padded[1:-1, 2:], padded[:-2, 1:-1] + padded[2:, 1:-1]
    return _IN_A_ROW * in_row + _IN_A_COLUMN * in_column


def _worth(grid: Floats, chosen: Flags) -> float:
    groups = _groups(chosen)
    penalty = _APART + _EACH_MORE * (groups - 2) if groups > 1 else 0
    return float((grid + _company(chosen) / 2)[chosen].sum()) * (1 - penalty)


def _groups(chosen: Flags) -> int:
    """How many groups the chosen places make, of places that share sides."""
    unvisited, count = set(map(tuple, np.argwhere(chosen).tolist())), 0
    while unvisited:
        count += 1
        reached = [unvisited.pop()]
        for row, column in reached:
            beside = {(row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1)} & unvisited
            unvisited -= beside
            reached += beside
    return count


def _improved(grid: Floats, start: Flags, count: int, most_moves: int) -> Flags:
    """Bring a choice to the right count. Then move its worst panel to the best free place while it helps."""
    chosen = start.copy()

    def drop_the_worst() -> int:
        place = int(np.where(chosen, grid + _company(chosen), np.inf).argmin())
        chosen.flat[place] = False
        return place

    def add_the_best() -> int:
        place = int(np.where(chosen, -np.inf, grid + _company(chosen)).argmax())
        chosen.flat[place] = True
        return place

    while chosen.sum() > count:
        drop_the_worst()
    while chosen.sum() < count:
        add_the_best()
    for _ in range(most_moves):
        if drop_the_worst() == add_the_best():
            break
    return chosen
