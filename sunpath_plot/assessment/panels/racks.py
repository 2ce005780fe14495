"""Panels on racks, as obstructions to each other."""

from collections.abc import Sequence

import numpy as np
import shapely

from ...base.arrays import Floats, tand
from ...obstruction.obstruction import Obstruction
from ...obstruction.sheet import Sheet
from ...site import Site
from ...site.fitting import Layout

# A rack that looks lower than this is behind nearer ones, or hides too little to matter.
_LOWEST_RACK_DEG = 3


class Racks:
    """The rows of those of some layouts that stand on racks."""

    def __init__(self, site: Site, layouts: Sequence[Layout]) -> None:
        self.rows = [row for one in layouts if one.mounting.is_on_racks for row in _rows_as_sheets(site, one)]

    def near(self, corners_m: Floats) -> list[Obstruction]:
        """The rows that are near enough to matter to panels with these corners, in east, north and up."""
        corners = corners_m.reshape(-1, 3)
        ground = shapely.multipoints(corners[:, :2])
        away_m = shapely.distance(ground, [shapely.Polygon(row.shape.plan()) for row in self.rows])
        rise_m = np.array([row.shape.top_m for row in self.rows]) - corners[:, 2].min()
        is_near = rise_m > away_m * tand(_LOWEST_RACK_DEG)
        return [row for row, near in zip(self.rows, is_near, strict=True) if near]


def _rows_as_sheets(site: Site, layout: Layout) -> list[Obstruction]:
    """Panels on racks as obstructions. Those that stand side by side are joined, since that is less work."""
    flat, corners = layout.flat_m, layout.corners_m
    line = np.column_stack([flat[:, 1], corners[:, 0, 2]]).round(2)
    order = np.lexsort((flat[:, 0], *line.T))
    is_apart = np.diff(flat[order, 0]) > layout.mounting.extent_m[0] + 0.06
    is_new_row = np.diff(line[order], axis=0).any(axis=1) | is_apart
    rows = (
        np.array([corners[run[0], 0], corners[run[-1], 1], corners[run[-1], 2], corners[run[0], 3]])
        for run in np.split(order, np.flatnonzero(is_new_row) + 1)
    )
    return [Obstruction("A row of panels", Sheet(site.to_true(row.T).T)) for row in rows]
