"""The heights of the land round a site, and of what stands on it, as nested grids.

The first grid has the finest cells. Each further one has cells twice as wide and reaches further, so that a
cell never looks wider than about half a degree from the site. Heights are in metres above the site's z = 0.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter
from typing import Literal, Self

import numpy as np

from ..base.arrays import Flags, Floats
from .windows import without_narrow

Layer = Literal["ground", "bare", "top"]
Cells = tuple[slice, slice]
"""A block of a grid: its rows and its columns."""

STANDS_M = 0.25
"""What rises less than this above the layer under it is part of that layer."""

# No building is wider than this, so the ground is what is left when narrower things are taken away.
_WIDEST_M = 50

WALL_SLOPE = 2.0
"""A rise from one cell to the next that is steeper than this is a wall, and not a roof or a bank."""


@dataclass(frozen=True, eq=False)
class Tier:
    """One grid. Its heights are at the centres of its cells, and NaN where they are not known.

    Attributes:
        to_index: Turns east, north and 1 into a column and a row. Whole numbers are the centres of cells.
        radius_m: It holds every place that is this near to the survey point.
        ground: The bare earth. It is NaN under a surface in which the earth cannot be told from the rest.
        bare: The surface, leaving out known trees.
        top: The surface with the trees.
        bare_base: The underside of ``bare`` where light passes beneath it, as under a bridge. It is NaN where
            that layer is solid to the ground, and ``None`` if it is so everywhere.
        top_base: The same for the trees, and whatever else is aloft.
        wall_shares: For each cell, how far a wall that it is on top of stands out from its centre, as a share
            of a cell. That is a half where heights were taken at the centres, and 0 on anything rough.
        edit: The grid that it was made from, and the block of cells beyond which they are the same, if any.
    """

    to_index: Floats
    radius_m: float
    ground: Floats
    bare: Floats
    top: Floats
    bare_base: Floats | None = None
    top_base: Floats | None = None
    wall_shares: Floats | None = None
    edit: "tuple[Tier, Cells] | None" = None

    @property
    def cell_m(self) -> float:
        """The shorter side of a cell."""
        return float(1 / np.linalg.norm(self.to_index[:, :2], axis=1).max())

    def indices(self, x: Floats, y: Floats) -> Floats:
        """The columns and the rows of some places."""
        return np.stack([x * east + y * north + offset for east, north, offset in self.to_index.tolist()])

    def places(self, column: Floats, row: Floats) -> Floats:
        """How far east and north some columns and rows are."""
        column, row = column - self.to_index[0, 2], row - self.to_index[1, 2]
        return np.stack([column * a + row * b for a, b in np.linalg.inv(self.to_index[:, :2]).tolist()])

    def cells_near(self, outline_m: Floats, margin_m: float) -> tuple[Cells, Floats]:
        """The block of cells that holds an outline (rows) and a margin round it, and their places."""
        column, row = self.indices(*outline_m.T)
        margin = margin_m / self.cell_m + 1
        rows, columns = (
            slice(*np.clip([index.min() - margin, index.max() + margin + 1], 0, count).astype(int).tolist())
            for index, count in zip((row, column), self.top.shape, strict=True)
        )
        row, column = np.mgrid[rows, columns]
        return (rows, columns), self.places(column.astype(float), row.astype(float))

    def base_of(self, layer: Layer) -> Floats | None:
        return {"bare": self.bare_base, "top": self.top_base}.get(layer)

    def changed(self, change: Callable[[Floats], Floats]) -> Self:
        """The same grid with a function applied to each of its arrays of heights."""
        return replace(
            self,
            ground=change(self.ground),
            bare=change(self.bare),
            top=change(self.top),
            bare_base=None if self.bare_base is None else change(self.bare_base),
            top_base=None if self.top_base is None else change(self.top_base),
            edit=None,
        )


def bilinear(grid: Floats, column: Floats, row: Floats) -> Floats:
    """The surface through the centres of a grid's cells. It runs level to the grid's edge, and is NaN beyond.

    Beside a cell that is not known, the known ones share its weight.
    """
    rows, columns = grid.shape
    is_outside = (column < -0.5) | (column > columns - 0.5) | (row < -0.5) | (row > rows - 0.5)
    column, row = np.clip(column, 0, columns - 1), np.clip(row, 0, rows - 1)
    left, upper = column.astype(np.int64), row.astype(np.int64)
    across, down = (column - left).astype(np.float32), (row - upper).astype(np.float32)
    total, weight = np.zeros((2, *column.shape), np.float32)
    for at_row, row_share in ((upper, 1 - down), (np.minimum(upper + 1, rows - 1), down)):
        for at_column, share in ((left, 1 - across), (np.minimum(left + 1, columns - 1), across)):
            height = grid.take(at_row * columns + at_column)
            known = np.where(np.isnan(height), 0, share * row_share)
            total += known * np.nan_to_num(height)
            weight += known
    return np.where(is_outside | (weight < 0.45), np.nan, total / np.maximum(weight, 0.45))


@dataclass(frozen=True, eq=False)
class Relief:
    """Nested grids, from the finest to the widest."""

    tiers: tuple[Tier, ...]

    @property
    def cell_m(self) -> float:
        return self.tiers[0].cell_m

    def heights(self, layer: Layer, x: Floats, y: Floats) -> Floats:
        """A layer's heights at some places, each from the finest grid that holds it."""
        return self._sampled(attrgetter(layer), x, y)

    def bases(self, layer: Layer, x: Floats, y: Floats) -> Floats:
        """The heights of a layer's underside at some places, or NaN where it is solid to the ground."""
        return self._sampled(lambda tier: tier.base_of(layer), x, y)

    def _sampled(self, grid_of: Callable[[Tier], Floats | None], x: Floats, y: Floats) -> Floats:
        x, y = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
        found, inner_m = np.full(x.shape, np.nan), -1.0
        away_m = np.hypot(x, y)
        for tier in self.tiers:
            is_its = (away_m > inner_m) & (away_m <= tier.radius_m)
            if (grid := grid_of(tier)) is not None and is_its.any():
                found[is_its] = bilinear(grid, *tier.indices(x[is_its], y[is_its]))
            inner_m = tier.radius_m
        return found

    def changed(self, change: Callable[[Floats], Floats]) -> "Relief":
        """The same grids with a function applied to each of their arrays of heights."""
        return Relief(tuple(tier.changed(change) for tier in self.tiers))

    def above(self, level_m: float) -> "Relief":
        """With its heights measured from another level."""
        return self.changed(lambda heights: heights - level_m)

    def earth_heights(self, x: Floats, y: Floats) -> Floats:
        """The earth at some places.

        Where it is not known, it is the surface without anything narrow on it.
        """
        earth, tier = self.heights("ground", x, y), self.tiers[0]
        if np.isnan(earth).any() and tier.cell_m < _WIDEST_M / 4:
            (rows, columns), _ = tier.cells_near(np.column_stack([x, y]), _WIDEST_M)
            if (near := tier.bare[rows, columns]).size:
                column, row = tier.indices(x, y)
                opened = without_narrow(near, round(_WIDEST_M / tier.cell_m))
                earth = np.where(
                    np.isnan(earth), bilinear(opened, column - columns.start, row - rows.start), earth
                )
        return earth

    def ground_heights(self, x: Floats, y: Floats) -> Floats:
        """The earth where it is known, and otherwise the surface."""
        ground = self.heights("ground", x, y)
        return np.where(np.isnan(ground), self.heights("bare", x, y), ground)

    @cached_property
    def has_earth(self) -> bool:
        """Whether the earth is known under the survey point."""
        return not np.isnan(self.heights("ground", np.zeros(1), np.zeros(1))[0])


def stands_out(tier: Tier, layer: Layer) -> Flags:
    """The cells in which a layer is there in its own right, and does not just lie on the one under it."""
    if layer == "ground":
        return ~np.isnan(tier.ground)
    if layer == "bare":
        return ~np.isnan(tier.bare) & ~(tier.bare < tier.ground + STANDS_M)
    return tier.top > tier.bare + STANDS_M
