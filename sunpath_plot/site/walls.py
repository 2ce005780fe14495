"""Putting a window on a building's wall."""

import numpy as np
import shapely

from .site import Site

# A spot outdoors that is farther than this from every wall is left where it is.
_REACH_M = 1.5
# A window stands this far out from its wall, so that rounding its position cannot put it indoors.
_PROUD_M = 0.04


def on_nearest_wall(site: Site, x_m: float, y_m: float) -> tuple[float, float, float] | None:
    """The nearest place on a wall, in metres on the plan, and the true azimuth that the wall faces.

    It is ``None`` for a spot that is outdoors and has no wall within reach.
    """
    spot = np.array([x_m, y_m])
    candidates = []
    for obstruction in site.obstructions:
        if obstruction.is_tree or not obstruction.shape.has_walls:
            continue
        plan = obstruction.shape.plan()
        if plan is None:
            continue
        ring = site.to_plan(plan.T).T
        # Going round anticlockwise, the outdoors is to the right of every wall.
        if not shapely.LinearRing(ring).is_ccw:
            ring = ring[::-1]
        is_indoors = shapely.Polygon(ring).contains(shapely.Point(spot))
        for start, wall in zip(ring, np.diff(ring, axis=0), strict=False):
            length = float(np.hypot(*wall))
            if length <= 4 * _PROUD_M:
                continue
            # The window keeps clear of the corners, where it could be taken for one on the next wall.
            along = np.clip((spot - start) @ wall / length, 2 * _PROUD_M, length - 2 * _PROUD_M)
            outward = np.array([wall[1], -wall[0]]) / length
            place = start + wall * along / length + outward * _PROUD_M
            distance = float(np.hypot(*(place - spot)))
            if distance < _REACH_M or is_indoors:
                azimuth = float(np.degrees(np.arctan2(*outward))) + site.plan_heading_deg
                candidates.append((distance, (float(place[0]), float(place[1]), azimuth % 360)))
    if not candidates:
        return None
    _, nearest = min(candidates)
    return nearest
