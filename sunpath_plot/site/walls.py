"""The walls that a window may be on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import atan2d, turned
from ..obstruction.obstruction import Obstruction
from ..obstruction.outlines import inside_polygon
from ..obstruction.shape import Position

# A spot outdoors that is farther than this from every wall is not moved to one.
_REACH_M = 1.5
# An upright point that is nearer than this to a wall is on it.
_ON_M = 0.3
# A window stands this far out from its wall, so that rounding its position cannot put it indoors.
_PROUD_M = 0.04


class Wall(NamedTuple):
    """A wall as it is from one spot, with the place on it that is nearest, in metres on the plan."""

    distance_m: float
    x_m: float
    y_m: float
    azimuth_deg: float
    """The true azimuth that it faces."""
    is_in_front: bool
    """Whether the spot is on its outdoor side."""
    is_round_the_spot: bool
    building: str


def _walls(obstructions: Sequence[Obstruction], heading_deg: float, x_m: float, y_m: float) -> list[Wall]:
    """Every wall, nearest first."""
    spot, found = np.array([x_m, y_m], dtype=float), []
    for one in obstructions:
        plan = one.shape.plan() if one.shape.has_walls and not one.is_tree else None
        if plan is None:
            continue
        ring = turned(plan.T, -heading_deg).T
        # Going round anticlockwise, the outdoors is to the right of every wall.
        if ring[:-1, 0] @ ring[1:, 1] < ring[:-1, 1] @ ring[1:, 0]:
            ring = ring[::-1]
        is_indoors = bool(inside_polygon(ring[:-1], spot[:1], spot[1:])[0])
        for start, wall in zip(ring, np.diff(ring, axis=0), strict=False):
            length = float(np.hypot(*wall))
            if length <= 4 * _PROUD_M:
                continue
            # The window keeps clear of the corners, where it could be taken for one on the next wall.
            along = np.clip((spot - start) @ wall / length, 2 * _PROUD_M, length - 2 * _PROUD_M)
            outward = np.array([wall[1], -wall[0]]) / length
            x, y = (start + wall * along / length + outward * _PROUD_M).tolist()
            azimuth_deg = round(float(atan2d(*outward)) + heading_deg, 6) % 360
            is_in_front = bool((spot - start) @ outward > -_PROUD_M / 4)
            distance_m = float(np.hypot(x - x_m, y - y_m))
            found.append(Wall(distance_m, x, y, azimuth_deg, is_in_front, is_indoors, one.name))
    return sorted(found)


def nearest_wall(
    obstructions: Sequence[Obstruction], heading_deg: float, x_m: float, y_m: float
) -> Wall | None:
    """The wall to put a window on. There is none for a spot that is outdoors with no wall within reach."""
    walls = _walls(obstructions, heading_deg, x_m, y_m)
    return next((wall for wall in walls if wall.distance_m < _REACH_M or wall.is_round_the_spot), None)


def walls_behind(obstructions: Sequence[Obstruction], heading_deg: float, at_m: Position) -> list[Wall]:
    """The walls that a point is on, nearest first. There are two in the corner of a yard."""
    as_high = [one for one in obstructions if one.shape.has_walls and (one.shape.top_m or 0) > at_m[2]]
    walls = _walls(as_high, heading_deg, *at_m[:2])
    return [wall for wall in walls if wall.distance_m < _ON_M and wall.is_in_front]
