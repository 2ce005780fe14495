"""The shade on every cell of some panels, from each direction, summed up for each chain of cells."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, Ints
from ...electrical.circuit import COLUMNS, GROUPS, Chains
from ...obstruction.obstruction import Obstruction
from ...site import Panels
from ..engine.sightlines import Change, Sightlines
from .moments import Moments

# Each batch of panels has about this many rays, from every place on them toward every direction.
_RAYS_AT_ONCE = 2_000_000
# Places are lifted this far off the glass, so that rounding cannot put them under it.
_LIFT_M = 1e-4
# These places in a cell, as shares of its width and its height, each have a column and a row of their own.
_IN_A_CELL = {
    1: np.array([[0.5, 0.5]]),
    2: np.array([[0.25, 0.25], [0.75, 0.75]]),
    4: np.array([[0.125, 0.625], [0.375, 0.125], [0.625, 0.875], [0.875, 0.375]]),
}


@dataclass(frozen=True, eq=False)
class Placed:
    """A string of panels in space, and what can shade it.

    Attributes:
        panels: What kind they are.
        corners_m: Each one's four corners from its lower left, as east, north and up.
        is_portrait: Whether their long sides run up the slope.
        obstructions: What can shade them.
        racks_near: If there are racks, this gives those that can shade panels with some corners.
    """

    panels: Panels
    corners_m: Floats
    is_portrait: bool
    obstructions: tuple[Obstruction, ...]
    racks_near: Callable[[Floats], list[Obstruction]] | None = None

    def around(self, chosen: slice) -> list[Obstruction]:
        """All that can shade some of the panels."""
        return [*self.obstructions, *(self.racks_near(self.corners_m[chosen]) if self.racks_near else ())]


@dataclass(frozen=True, eq=False)
class Patch:
    """The sunlight on the chains of some panels from some directions, after a change."""

    panel: Ints
    direction: Ints
    chains: Chains


class CellShade:
    """The shares of the sun's and the sky's light that reach each chain of cells, in each season.

    Args:
        placed: The panels.
        moments: The directions to look in.
        changes: The removals and trims to work out as well.
        is_rough: Whether a quick look will do, which is at fewer places on each panel.

    Attributes:
        sun: For each season, the light past near obstructions, by direction, panel, group and chain.
        sky: For each season, the even light and the horizon's, by panel, group and chain.
        sun_after: For each change to a near obstruction, and each season, where ``sun`` would differ.
        sky_after: For each change, what ``sky`` would be.
    """

    def __init__(
        self, placed: Placed, moments: Moments, changes: Sequence[Change] = (), is_rough: bool = False
    ) -> None:
        panels, count = placed.panels, len(placed.corners_m)
        self._placed, self._moments, self._changes = placed, moments, changes
        self._halves = 2 if panels.is_half_cut else 1
        # The shadow of the next rack is a thin strip, which four rows would miss.
        self._rows = 4 if is_rough and not placed.racks_near else panels.rows_of_cells
        self._in_a_cell = _IN_A_CELL[1 if is_rough else 4 // self._halves]
        self._months = [int(months[0]) for months in moments.seasons]

        shape = (len(self._months), count, GROUPS, self._halves)
        self.sky = np.empty((shape[0], 2, *shape[1:]), dtype=np.float32)
        self.sky_after = {change: self.sky.copy() for change in changes}
        self.sun = [Chains(*np.empty((3, len(moments.sun), *shape[1:]), np.float32)) for _ in self._months]
        self.sun_after: dict[Change, list[list[Patch]]] = {
            change: [[] for _ in self._months] for change in changes
        }
        at_once = max(_RAYS_AT_ONCE // (COLUMNS * self._rows * len(self._in_a_cell) * len(moments.sun)), 1)
        for start in range(0, count, at_once):
            self._look_at_the_sun(slice(start, start + at_once))
        at_once = _RAYS_AT_ONCE // (2 * GROUPS * len(moments.sky))
        for start in range(0, count, at_once):
            self._look_at_the_sky(slice(start, start + at_once))
        far = [one for one in placed.obstructions if one.shape.is_far]
        self._far = Sightlines(far, np.zeros((3, 0)), moments.sun)

    def past_far(self, season: int, change: Change | None = None) -> Floats:
        """The share of the sun's light from each direction that gets past what is far away."""
        return self._far.past_far(self._months[season], change)

    def _look_at_the_sun(self, batch: slice) -> None:
        cells, directions = COLUMNS * self._rows, len(self._moments.sun)
        places = _places(self._placed, batch, COLUMNS, self._rows, self._in_a_cell)
        lines = Sightlines(self._placed.around(batch), places, self._moments.sun)
        by_season = []
        for season, month in enumerate(self._months):
            on_cells = (
                lines.past_near(month).reshape(-1, cells, len(self._in_a_cell), directions).mean(axis=2)
            )
            by_season.append(on_cells)
            chains = self._chains(on_cells.transpose(1, 2, 0))
            for name, light in vars(self.sun[season]).items():
                light[:, batch] = getattr(chains, name)
        for change in self._changes:
            if change.obstruction.shape.is_far:
                continue
            for season, on_cells in enumerate(by_season):
                place, direction, rise = lines.rise(change, self._months[season])
                if not place.size:
                    continue
                panel, cell = np.divmod(place // len(self._in_a_cell), cells)
                # Only the pairs of a panel and a direction that the change touches are summed up again.
                codes = panel * directions + direction
                is_touched = np.bincount(codes, rise) > 1e-4
                panel, direction = np.divmod(np.flatnonzero(is_touched), directions)
                pair = np.where(is_touched, np.cumsum(is_touched), 0)[codes]
                rises = np.bincount(cell * (panel.size + 1) + pair, rise, cells * (panel.size + 1))
                on_each_cell = rises.reshape(cells, -1)[:, 1:] / len(self._in_a_cell)
                after = (on_cells[panel, :, direction].T + on_each_cell).astype(np.float32)
                self.sun_after[change][season].append(
                    Patch(batch.start + panel, direction, self._chains(after))
                )

    def _chains(self, on_cells: Floats) -> Chains:
        """Sum up light whose first axis is the cell. The result has the other axes, then group and chain."""
        by_chain = on_cells.reshape(
            GROUPS, COLUMNS // GROUPS, self._halves, self._rows // self._halves, *on_cells.shape[1:]
        )
        chains = Chains(by_chain.min(axis=(1, 3)), by_chain.mean(axis=(1, 3)), by_chain.max(axis=(1, 3)))
        return chains.each(lambda light: np.moveaxis(light, (0, 1), (-2, -1)))

    def _look_at_the_sky(self, panels: slice) -> None:
        """The sky's light varies slowly across a panel, so it is found at the middle of each half group."""
        places = _places(self._placed, panels, GROUPS, 2, _IN_A_CELL[1])
        lines = Sightlines(self._placed.around(panels), places, self._moments.sky)
        light = self._moments.skylight

        def by_chain(at_places: Floats) -> Floats:
            return at_places.T.reshape(2, -1, GROUPS, self._halves, 2 // self._halves).mean(axis=-1)

        for season, month in enumerate(self._months):
            # The loss is what is summed, so that panels with nothing in the way lose exactly nothing.
            lost = by_chain(light[season].sum(axis=0) - lines.received(month, light[season]))
            self.sky[season, :, panels] = np.where(lost > 1e-5, np.maximum(1 - lost, 0), 1)
        for change in self._changes:
            for season, month in enumerate(self._months):
                gain = np.maximum(by_chain(lines.regained(change, month, light[season])), 0)
                self.sky_after[change][season, :, panels] = np.minimum(self.sky[season, :, panels] + gain, 1)


def _places(placed: Placed, chosen: slice, columns: int, rows: int, in_a_cell: Floats) -> Floats:
    """Places on panels as columns of east, north and up: by panel, column, row and then place in the cell."""
    cell = np.indices((columns, rows)).reshape(2, -1).T
    shares = ((cell[:, None] + in_a_cell) / [columns, rows]).reshape(-1, 2)
    corners = placed.corners_m[chosen]
    # Columns of cells run along a panel's length, which in landscape is along the row.
    sides = corners[:, [1, 3] if placed.is_portrait else [3, 1]] - corners[:, :1]
    places = corners[:, :1] + shares @ sides + np.array([0, 0, _LIFT_M])
    return np.ascontiguousarray(places.reshape(-1, 3).T)
