"""From lidar's returns to layers: the ground, what is solid on it, and what has light passing beneath."""

from enum import IntEnum
from functools import reduce

import numpy as np

from ...base.arrays import Flags, Floats, Ints
from ...obstruction.relief import STANDS_M
from ...obstruction.windows import highest_near, lowest_near, without_narrow
from .holes import enclosed, filled, neighbours_mean, neighbours_sum
from .source import Block, gap_share

# A lone cell that is this far above all those round it is a bird, or a fault of the instrument.
_SPIKE_M = 12
# A return that is no higher than this is from grass or litter, and shows that the ground was seen.
_LOW_M = 1.0
# A gap must be this high to count, and the thing over it this tall. A fence is solid, though the ground shows
# on both sides of it in the same cell.
_LEAST_GAP_M, _LOWEST_ALOFT_M = 1.5, 3.0
# No tree has so much air between two of its branches. What is above such a gap is mist or birds.
_WIDEST_GAP_M = 30
# Unclassed things aloft that are narrower than this are wires. So are wider ones that are flat and thin.
_WIRE_M, _WIRES_M, _THIN_M = 1.5, 4.6, 1.0
_FOLLOWED_M = 10
# Few buildings are wider than this.
_WIDEST_M = 40
# A return's cell and its height, in steps from below any land, are kept as one number.
_HEIGHT_BITS, _STEP_M, _FROM_M = 16, 0.2, -500


class Kind(IntEnum):
    """What a return is taken for."""

    GROUND = 0
    BUILT = 1
    DECK = 2
    PLANT = 3
    UNCLASSED = 4
    OVERHEAD = 5
    LEFT_OUT = 6


class Columns:
    """The returns over each cell of a window, whose first cell is at ``low`` cells.

    It keeps the highest of each kind, and each height at which something may be aloft.
    """

    def __init__(self, cell: float, cell_m: float, low: Ints, high: Ints) -> None:
        self.cell, self.cell_m, self.low, self.size = cell, cell_m, low, np.maximum(high - low, 0)
        self.highest = np.full((Kind.LEFT_OUT, *self.size[::-1]), -np.inf, np.float32)
        self._steps_at_once = int(np.clip(cell_m / 2, _STEP_M, 1) / _STEP_M)
        self._filled: list[Ints] = []

    def add(self, x: Floats, y: Floats, z: Floats, kind: Ints) -> None:
        column = np.floor(x / self.cell).astype(np.int64) - self.low[0]
        row = np.floor(y / self.cell).astype(np.int64) - self.low[1]
        columns, rows = self.size
        kept = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
        cell, z, kind = (row * columns + column)[kept], z[kept], kind[kept]
        np.maximum.at(self.highest.ravel(), kind * (rows * columns) + cell, z)
        may_be_aloft = kind > Kind.BUILT
        steps = np.clip((z[may_be_aloft] - _FROM_M) / _STEP_M, 0, 2**_HEIGHT_BITS - 1).astype(np.int64)
        self._filled.append(
            _distinct(cell[may_be_aloft] << _HEIGHT_BITS | steps - steps % self._steps_at_once)
        )

    def heights(self) -> tuple[Ints, Floats]:
        """The cells and the heights of what may be aloft, in order of cell and then of height."""
        found = _distinct(np.concatenate([np.empty(0, np.int64), *self._filled]))
        return found >> _HEIGHT_BITS, ((found & 2**_HEIGHT_BITS - 1) * _STEP_M + _FROM_M).astype(np.float32)


def _distinct(numbers: Ints) -> Ints:
    numbers = np.sort(numbers)
    return numbers[np.diff(numbers, prepend=-1) != 0]


def to_index(cell: float, low: Ints) -> Floats:
    return np.column_stack([np.eye(2) / cell, -low - 0.5])


def as_block(columns: Columns, is_rest_trees: bool, crown_base_m: float | None) -> tuple[Block, Flags]:
    """Turn the returns into whole layers, and say which cells are in large holes.

    With ``is_rest_trees``, what has no class is among the trees even where it is solid.
    """
    ground, built, deck, trees, rest, overhead = np.where(np.isinf(columns.highest), np.nan, columns.highest)
    cells, heights = _without_mist(*columns.heights(), rest)
    surface = reduce(np.fmax, (ground, built, deck, trees, rest, overhead))
    for layer in (built, trees, rest):
        _drop_spikes(layer, surface)
    is_known = ~np.isnan(surface)
    is_covered = enclosed(is_known)
    is_hole = ~is_covered | (neighbours_sum(neighbours_sum(is_known) > 0) == 0)

    def lowest_above(level: Floats) -> Floats:
        """The lowest of what may be aloft that is over some height, in each cell."""
        found, is_above = np.full(ground.shape, np.nan, np.float32), ~(heights <= level.take(cells))
        np.fmin.at(found.ravel(), cells[is_above], heights[is_above])
        return found

    lowest = reduce(np.fmin, (ground, built, lowest_above(np.full(ground.shape, np.nan))))
    if np.isnan(ground).all():
        ground = _likely_ground(np.where(surface < lowest + _LOW_M, surface, lowest), columns.cell_m)
    earth = np.where(is_covered, filled(ground), np.nan)
    rest = _without_wires(rest, surface, lowest, lowest_above(lowest + _LOW_M), columns.cell_m)
    is_solid = _is_solid(rest, lowest, earth, trees)
    if not is_rest_trees:
        # A branch may hang over such a patch, whose own height is then that of the lowest returns.
        roofs = np.where(rest > highest_near(np.where(is_solid, lowest, np.nan)) + 3, lowest, rest)
        built = np.fmax(built, np.where(is_solid, roofs, np.nan))
    # The eaves of a building have the ground beside them in their cells, and are solid all the same.
    beside = highest_near(built)
    is_edge = np.abs(rest - beside) < 0.5 if is_rest_trees else rest < beside + 0.5 + 1.5 * columns.cell_m
    built = np.fmax(built, np.where(is_edge & np.isnan(built) & ~(trees > earth + _LOW_M), rest, np.nan))
    is_deck = (deck > earth + _LEAST_GAP_M) & ~(built > earth + _LEAST_GAP_M)
    is_solid &= is_rest_trees
    built, trees = np.fmax(built, deck), reduce(np.fmax, (trees, rest, overhead))
    built, trees = _with_gaps_filled(ground, built, trees, is_known, is_covered)

    bare = np.fmax(earth, built)
    trees = _with_crowns_whole(np.where(trees > bare + STANDS_M, trees, np.nan))
    gap_m = _spread(lowest_above(bare + _LOW_M), trees) - bare
    gap_m[is_solid | (gap_m < _LEAST_GAP_M) | ~(trees > bare + _LOWEST_ALOFT_M)] = 0
    top_gap = _share(gap_m, trees - bare) if crown_base_m is None else gap_share(crown_base_m, trees - bare)
    is_deck |= ~is_known & (neighbours_sum(is_deck) > 0)
    bare_gap = _share(
        np.where(is_deck, _spread(lowest_above(earth + _LOW_M), built) - earth, 0), bare - earth
    )
    return Block(
        to_index(columns.cell, columns.low),
        columns.cell_m,
        ground=earth,
        bare=bare,
        top=np.fmax(bare, trees),
        bare_gap=bare_gap if bare_gap.any() else None,
        top_gap=top_gap if top_gap.any() else None,
    ), is_hole


def _likely_ground(lowest: Floats, cell_m: float) -> Floats:
    """Where no return is classed as the ground: the lowest ones, less those that are on anything narrow."""
    return np.where(lowest < without_narrow(lowest, round(_WIDEST_M / cell_m) + 1) + _LOW_M, lowest, np.nan)


def _share(gap_m: Floats, height_m: Floats) -> Floats:
    return np.nan_to_num(np.clip(gap_m / np.maximum(height_m, STANDS_M), 0, 1))


def _spread(bases: Floats, tops: Floats) -> Floats:
    """Give each cell that has a top but no return of its own the underside of those round it."""
    for _ in range(2):
        bases = np.where(np.isnan(bases) & ~np.isnan(tops), neighbours_mean(bases), bases)
    return bases


def _without_mist(cells: Ints, heights: Floats, rest: Floats) -> tuple[Ints, Floats]:
    """Take out unclassed returns that are far above a roof or a crown, and would make a pillar of it."""
    gaps = np.flatnonzero((np.diff(cells) == 0) & (np.diff(heights) > _WIDEST_GAP_M))[::-1]
    gaps = gaps[rest.take(cells[gaps]) >= heights[gaps + 1]]
    ceiling = np.full(rest.size, np.inf, np.float32)
    ceiling[cells[gaps]] = rest.ravel()[cells[gaps]] = heights[gaps]
    kept = heights <= ceiling[cells]
    return cells[kept], heights[kept]


def _drop_spikes(layer: Floats, surface: Floats) -> None:
    padded = np.pad(surface, 1, constant_values=np.nan)
    rows, columns = surface.shape
    round_it = [
        padded[row : row + rows, column : column + columns]
        for row, column in np.ndindex(3, 3)
        if (row, column) != (1, 1)
    ]
    layer[layer > reduce(np.fmax, round_it) + _SPIKE_M] = np.nan


def _without_wires(
    rest: Floats, surface: Floats, lowest: Floats, aloft_from: Floats, cell_m: float
) -> Floats:
    """Cut narrow things that have something seen beneath them down to whatever is beside them.

    ``aloft_from`` is the lowest return in each cell that is clear of the ``lowest`` of all.
    """
    is_aloft = rest > lowest_near(lowest) + _LOWEST_ALOFT_M
    if cell_m > 4 or not is_aloft.any():
        return rest
    # A crown has cells in which every pulse went through. They are closed first, or it too would be narrow.
    closed = lowest_near(highest_near(surface))
    beside, wider = (
        highest_near(without_narrow(closed, max(round(width_m / cell_m), 2)))
        for width_m in (_WIRE_M, _WIRES_M)
    )
    aloft = np.where(is_aloft, rest, np.nan)
    is_flat = highest_near(aloft) - lowest_near(aloft) < _THIN_M
    beside = np.where(is_flat, wider, beside)
    # A wall or a chimney hides what is under it, so most of its cells have nothing else in them.
    is_seen_under = 2 * neighbours_sum(is_aloft & (lowest < rest - 2)) > neighbours_sum(is_aloft)
    is_wire = is_aloft & is_seen_under & (rest > beside + 2)
    # Beside a house or a tree a wire is not narrow, so there it is followed at its own height.
    followed = np.where(is_wire & is_flat & (neighbours_sum(is_wire) > 2), rest, np.nan)
    may_be_one = is_aloft & ~is_wire & (rest < aloft_from + _THIN_M / 2)
    for _ in range(round(_FOLLOWED_M / cell_m)):
        is_next = may_be_one & np.isnan(followed) & (np.abs(rest - highest_near(followed)) < _THIN_M / 3)
        if not is_next.any():
            break
        followed[is_next] = rest[is_next]
    rest = np.where(np.isnan(followed), rest, lowest)
    return np.where(is_wire, np.where(beside > lowest + _LOW_M, beside, lowest), rest)


def _is_solid(rest: Floats, lowest: Floats, earth: Floats, plants: Floats) -> Flags:
    """The cells of unclassed patches that have no ground seen under them.

    A sparse survey misses the ground under a tree here and there. So a patch is three cells wide, or else two
    cells wide and no more than a skin, as the roof of a shed is.
    """
    is_seen = (lowest < earth + _LOW_M) | (plants > earth + _LOW_M)
    is_blind = (rest > earth + _LOW_M) & ~is_seen
    is_wide = (neighbours_sum(is_seen) == 0) & (neighbours_sum(is_blind) >= 6)
    is_skin = without_narrow((is_blind & (rest < lowest + _THIN_M)).astype(np.float32), 2) > 0
    return is_blind & (is_skin | (neighbours_sum(is_wide) > 0))


def _with_gaps_filled(
    ground: Floats, built: Floats, trees: Floats, is_known: Flags, is_covered: Flags
) -> tuple[Floats, Floats]:
    """A cell with no return takes after most of those round it. So does a roof's cell that a twig hides."""
    for _ in range(2):
        known = neighbours_sum(is_known)
        is_roof = np.isnan(built) & np.isnan(ground) & (2 * neighbours_sum(~np.isnan(built)) > known)
        is_tree = ~is_known & ~is_roof & (2 * neighbours_sum(~np.isnan(trees)) > known)
        built = np.where(is_roof & is_covered, neighbours_mean(built), built)
        trees = np.where(is_tree & is_covered, neighbours_mean(trees), trees)
        is_known = is_known | (is_covered & (known > 0))
    return built, trees


def _with_crowns_whole(trees: Floats) -> Floats:
    """Close the cells within a crown in which every pulse happened to reach the ground."""
    return np.where(np.isnan(trees) & (neighbours_sum(~np.isnan(trees)) >= 6), neighbours_mean(trees), trees)
