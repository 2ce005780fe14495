"""A rectangular building with a gable, hip or shed roof."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ..base.arrays import Flags, Floats, Ints, atan2d, direction, ratio
from .plane import TOUCHING_M, Plane, Region, at_height
from .shape import GROUND_DEG, Bands, InUnits, Reshape, Shape, bearings_to, only_where, span_of
from .solids import ray_coordinates

# A place typed this little way under a roof, or inside a wall, is on it.
ON_ROOF_M, _ON_WALL_M = 0.1, 0.03
_CLEAR_M = 1e-5
_RING = np.array([[0, 1], [1, 2], [2, 3], [3, 0]])


def fitted_rectangle(corners_m: Floats) -> Floats:
    """The rectangle nearest to four corners, in their order."""
    a, b, c, d = corners_m
    first, second = (b - a + c - d) / 4, (d - a + c - b) / 4
    left, _, right = np.linalg.svd(np.stack([first * np.hypot(*first), second * np.hypot(*second)]))
    along, across = left @ right
    signs = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    return corners_m.mean(axis=0) + signs @ np.stack([along * (first @ along), across * (second @ across)])


@dataclass(frozen=True, eq=False)
class Roofed(Shape):
    """A rectangular building with a pitched roof.

    Args:
        footprint_m: Its four corners in order, as rows of metres east and north.
        height_m: Of the top of its roof, above the ground.
        eaves_m: Of the bottom of its roof.
        form: ``gable``, whose ridge is parallel to the first side; ``hip``, which has one pitch all round; or
            ``shed``, which is highest along the first side.
        base_m: Of its underside. By default 0: it stands on the ground.

    Example:
        >>> house = Roofed(np.array([[-5.0, 4], [5, 4], [5, 12], [-5, 12]]), 8, eaves_m=5, form="gable")
    """

    footprint_m: Floats
    height_m: float
    eaves_m: float
    form: str
    base_m: float = 0.0

    has_walls = True

    @property
    def top_m(self) -> float:
        return self.height_m

    def description(self, length: InUnits) -> str:
        return f"A {self.form} roof, {length(self.height_m)} high, with eaves at {length(self.eaves_m)}"

    def shadow(self, plane: Plane, azimuth_deg: float, altitude_deg: float) -> Region:
        return Region.around(plane.fallen(np.vstack(self._cut(plane)), direction(azimuth_deg, altitude_deg)))

    def section(self, plane: Plane) -> Region:
        return Region.around(self._cut(plane)[1][:, :2])

    def _cut(self, plane: Plane) -> tuple[Floats, Floats]:
        """Its corners above a plane, and where its edges cross it. It casts no shade on its own slope."""
        if self.carries(plane.corners_m):
            return np.empty((0, 3)), np.empty((0, 3))
        return plane.cut(*self.frame, stands_on_ground=not self.base_m)

    @cached_property
    def _top(self) -> tuple[Floats, Ints]:
        """The four corners of the eaves and the ridge's two ends (rows), and the pairs that lines join."""
        a, b, c, d = self.footprint_m
        heights = np.array([self.eaves_m] * 4 + [self.height_m] * 2)
        length, width = np.hypot(*(b - a)), np.hypot(*(d - a))
        if self.form == "shed":
            heights[:2] = self.height_m
            return np.column_stack([self.footprint_m, heights[:4]]), _RING
        is_along = self.form == "gable" or length >= width
        ends = np.array([a + d, b + c] if is_along else [a + b, c + d]) / 2
        if self.form == "hip":
            ends += (ends[::-1] - ends) * min(length, width) / (2 * max(length, width))
        slopes = [[0, 4], [3, 4], [1, 5], [2, 5]] if is_along else [[0, 4], [1, 4], [2, 5], [3, 5]]
        corners = np.column_stack([np.vstack([self.footprint_m, ends]), heights])
        return corners, np.vstack([_RING, slopes, [[4, 5]]])

    @cached_property
    def frame(self) -> tuple[Floats, Ints]:
        """Every corner, and every edge."""
        corners, edges = self._top
        floor = len(corners) + np.arange(4)
        edges = np.vstack([edges, floor[_RING], np.column_stack([np.arange(4), floor])])
        return np.vstack([corners, at_height(self.footprint_m, self.base_m)]), edges

    @cached_property
    def _faces(self) -> tuple[Floats, Floats, Floats]:
        """Each wall's and slope's outward normal (rows), its offset, and the rounding that it allows."""
        corners = self.footprint_m
        outward = (corners + np.roll(corners, -1, axis=0)) / 2 - corners.mean(axis=0)
        halves = np.hypot(*outward.T)
        walls = np.column_stack([outward / halves[:, None], np.zeros(4)])
        sides, run = {
            "gable": ([0, 2], halves[0]),
            "hip": ([0, 1, 2, 3], halves.min()),
            "shed": ([2], 2 * halves[2]),
        }[self.form]
        slopes = walls[sides] * (self.height_m - self.eaves_m) + [0, 0, run]
        normals = np.vstack([walls, slopes / np.linalg.norm(slopes, axis=1, keepdims=True)])
        through = np.column_stack([corners, np.full(4, self.eaves_m)])[[0, 1, 2, 3, *sides]]
        allowed = np.array([_ON_WALL_M] * 4 + [ON_ROOF_M] * len(sides))
        return normals, (normals * through).sum(axis=1)[:, None], allowed[:, None]

    def _settled(self, points_m: Floats) -> Floats:
        """Points that are on its surface but for rounding, moved just clear of it."""
        normals, offsets, _ = self._faces
        depths = offsets - normals @ points_m
        # The first four rows are depths inside the walls, and the rest are depths under the slopes.
        is_near = (depths[:4] > -_ON_WALL_M).all(axis=0) & (depths[4:] > -_CLEAR_M).all(axis=0)
        on_roof = np.logical_and(is_near, (depths[4:] < ON_ROOF_M).any(axis=0))
        on_wall = is_near & (depths[:4] > -_CLEAR_M).all(axis=0) & (depths[:4] < _ON_WALL_M).any(axis=0)
        if not (on := np.flatnonzero((on_roof | on_wall) & (points_m[2] >= self.base_m))).size:
            return points_m
        face = np.where(on_roof[on], 4 + depths[4:, on].argmin(axis=0), depths[:4, on].argmin(axis=0))
        points_m = points_m.astype(float)
        points_m[:, on] += normals[face].T * (depths[face, on] + _CLEAR_M)
        return points_m

    def carries(self, corners_m: Floats) -> bool:
        normals, offsets, _ = self._faces
        return bool((np.abs(offsets[4:] - normals[4:] @ corners_m.T) < ON_ROOF_M).all(axis=1).any())

    def bands(self, points_m: Floats, azimuth_deg: Floats) -> Bands:
        """It is convex, so it looks highest and lowest where its edges cross a ray's upright plane."""
        points_m = self._settled(points_m)
        corners, edges = self.frame if self.base_m else self._top
        along, right = ray_coordinates(corners[:, :1], corners[:, 1:2], points_m, azimuth_deg.astype(float))
        least, most = np.full((2, azimuth_deg.size), [[np.inf], [-np.inf]])
        is_behind = np.zeros(azimuth_deg.size, dtype=bool)
        point_heights = np.broadcast_to(points_m[2], azimuth_deg.shape)
        for a, b in edges.tolist():
            rays = np.flatnonzero((right[a] > 0) != (right[b] > 0))
            share = right[a, rays] / (right[a, rays] - right[b, rays])
            distance = along[a, rays] + (along[b, rays] - along[a, rays]) * share
            rise = corners[a, 2] + (corners[b, 2] - corners[a, 2]) * share - point_heights[rays]
            is_behind[rays[distance <= 0]] = True
            rays, slope = rays[distance > 0], ratio(rise, distance)[distance > 0]
            least[rays], most[rays] = np.minimum(least[rays], slope), np.maximum(most[rays], slope)
        lower = atan2d(least, 1.0) if self.base_m else GROUND_DEG
        is_under = is_behind & (point_heights < self.base_m + TOUCHING_M) if self.base_m else np.False_
        return only_where(most > -np.inf, lower, np.where(is_under, 90, atan2d(most, 1.0)))

    def span(self, points_m: Floats) -> tuple[Floats, Floats]:
        return span_of(bearings_to(self.plan(), self._settled(points_m)))

    def landmarks(self, points_m: Floats) -> Floats:
        return bearings_to(self._top[0][:, :2], self._settled(points_m))

    def with_top(self, reshape: Reshape) -> Self:
        height = max(float(reshape(np.array(self.height_m))), self.base_m)
        return replace(self, height_m=height, eaves_m=max(self.eaves_m * height / self.height_m, self.base_m))

    def contains(self, points_m: Floats) -> Flags:
        normals, offsets, allowed = self._faces
        over_base = points_m[2] > self.base_m + TOUCHING_M if self.base_m else np.True_
        return np.logical_and((offsets - normals @ points_m >= allowed).all(axis=0), over_base)

    def plan(self) -> Floats:
        return np.vstack([self.footprint_m, self.footprint_m[:1]])

    def faces(self) -> list[Floats]:
        corners, edges = self._top
        if self.form == "shed" or self.height_m == self.eaves_m:
            return [corners[:4]]
        ridge_end = dict(edges[4:8].tolist())
        found = []
        for side in (0, 2) if self.form == "gable" else range(4):
            start, end = side, (side + 1) % 4
            face = corners[[start, end, ridge_end[end], ridge_end[start]]]
            # The end of a hip roof is a triangle, and so is every face of a square one.
            found.append(face if np.hypot(*(face[2, :2] - face[3, :2])) > TOUCHING_M else face[:3])
        return found

    def ridges(self) -> list[Floats]:
        """A shed has a line just inside its high side."""
        corners, edges = self._top
        if self.form == "shed":
            return [0.88 * corners[:2, :2] + 0.12 * corners[[3, 2], :2]]
        return list(corners[edges[4 if self.form == "hip" else -1 :], :2])
