"""How much of a site's plan is worth showing."""

from collections.abc import Sequence

import numpy as np

from ...base.arrays import Floats
from ...site import Site


def plan_view(sites: Sequence[Site]) -> Floats:
    """The lower left and upper right corners (rows) of the part of the plan to show, in metres.

    It holds the area, the points and what stands near them. With no area, it holds everything, with room for
    shadows.
    """
    first = sites[0]
    obstructions = [obstruction for site in sites for obstruction in site.obstructions]
    plans = [first.to_plan(plan.T).T for one in obstructions if (plan := one.shape.plan()) is not None]
    corners = [corner for area in first.areas for corner in area.corners_m]
    spots = np.array([point.position_m for point in first.points] + corners)
    if corners:
        low, high = spots[:, :2].min(axis=0), spots[:, :2].max(axis=0)
        reach = max(1.7 * float((high - low).max()), 12)
        near = [
            one for one in plans if ((one.min(axis=0) < high + reach) & (one.max(axis=0) > low - reach)).all()
        ]
        points, margin = np.clip(np.vstack([spots[:, :2], *near]), low - reach, high + reach), 0.16
    else:
        points, margin = np.vstack([[point.position_m[:2] for point in first.assessed_points], *plans]), 0.7
    # Surroundings have no outlines to take in, so a good part of the neighbourhood is shown.
    size = np.maximum(np.ptp(points, axis=0), 36 if first.surroundings else 4)
    size = np.maximum(size + margin * size.max(), (1 + margin) * size.max() * np.array([1.0, 0.7]))
    return (points.min(axis=0) + points.max(axis=0)) / 2 + np.outer([-0.5, 0.5], size)
