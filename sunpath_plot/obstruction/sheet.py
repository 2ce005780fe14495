"""A flat sheet in space, such as a row of panels on a rack."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..base.arrays import Floats, atan2d, direction, ratio
from .plane import Plane, Region, at_height
from .shape import Bands, InUnits, Reshape, Shape, bearings_to, only_where, span_of
from .solids import ray_coordinates


@dataclass(frozen=True, eq=False)
class Sheet(Shape):
    """A convex, flat polygon with no thickness. Its corners are in order, as rows of east, north and up."""

    corners_m: Floats

    @property
    def top_m(self) -> float:
        return float(self.corners_m[:, 2].max())

    def description(self, length: InUnits) -> str:
        return f"A flat sheet, {length(self.top_m)} high"

    def bands(self, points_m: Floats, azimuth_deg: Floats) -> Bands:
        """A ray's upright plane crosses two of its edges, and all between those crossings is hidden."""
        ring = np.vstack([self.corners_m, self.corners_m[:1]])
        along, right = ray_coordinates(ring[:, :1], ring[:, 1:2], points_m, azimuth_deg)
        crosses = np.diff(right > 0, axis=0)
        share = ratio(right[:-1], -np.diff(right, axis=0))
        distance = along[:-1] + np.diff(along, axis=0) * share
        rise = ring[:-1, 2:] + np.diff(ring[:, 2:], axis=0) * share - points_m[2]
        is_ahead = crosses & (distance > 0)
        altitude = atan2d(rise, distance)
        lower = np.where(is_ahead, altitude, 90).min(axis=0)
        upper = np.where(is_ahead, altitude, -90).max(axis=0)
        # With one crossing behind, the sheet passes over the point or under it.
        is_astride = is_ahead.any(axis=0) & (crosses & ~is_ahead).any(axis=0)
        is_over = Plane(self.corners_m).over(points_m.T) < 0
        lower, upper = np.where(is_astride & ~is_over, -90, lower), np.where(is_astride & is_over, 90, upper)
        return only_where(np.logical_or.reduce(is_ahead), lower, upper)

    def span(self, points_m: Floats) -> tuple[Floats, Floats]:
        return span_of(bearings_to(self.plan(), points_m))

    def landmarks(self, points_m: Floats) -> Floats:
        return bearings_to(self.corners_m[:, :2], points_m)

    def with_top(self, reshape: Reshape) -> Self:
        return replace(self, corners_m=at_height(self.corners_m[:, :2], reshape(self.corners_m[:, 2])))

    def shadow(self, plane: Plane, azimuth_deg: float, altitude_deg: float) -> Region:
        return plane.shadow_of_faces([self.corners_m], direction(azimuth_deg, altitude_deg))

    def section(self, plane: Plane) -> Region:
        return Region()

    def plan(self) -> Floats:
        return np.vstack([self.corners_m, self.corners_m[:1]])[:, :2]
