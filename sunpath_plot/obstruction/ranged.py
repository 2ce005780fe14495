"""Compass readings with a distance, so that they can be seen from other places.

Each ray from a point is traced to the obstruction and back to where the readings were taken, and the readings
themselves are looked up there. That is why a distance cannot change what the survey point sees.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ..base.arrays import Flags, Floats, atan2d, cosd, direction, sind, tand, wrap180
from .angular import Angular, Edge, Patch
from .plane import ENDLESS_M, TOUCHING_M, Plane, Region, at_height, upright_faces
from .shape import (
    GROUND_DEG,
    Angles,
    Bands,
    InUnits,
    Position,
    Reshape,
    Shape,
    bearings_to,
    only_where,
    span_of,
)
from .solids import Crown, crossing_distances, ray_coordinates

# From this many radii away, a tree is taken as a flat picture that faces the point.
_FLAT_FROM_RADII = 2


@dataclass(frozen=True, eq=False)
class Ranged(Shape):
    """Readings taken at ``origin_m``, with a horizontal distance for each of their azimuths."""

    readings: Angular
    distances_m: Floats
    origin_m: Position

    @property
    def height_m(self) -> float:
        """Of its top, above the ground."""
        return self.origin_m[2] + float(np.max(self.distances_m * tand(self.readings.tops_deg)))

    @property
    def top_m(self) -> float:
        return self.height_m

    @property
    def angles(self) -> Angles:
        return self.readings

    @property
    def ranges_m(self) -> Floats:
        return self.distances_m

    def with_angles(self, vertices_deg: Floats, tops_deg: Floats, base_deg: float | None = None) -> Self:
        return replace(self, readings=self.readings.with_angles(vertices_deg, tops_deg, base_deg))

    def seen_from(self, point_m: Position) -> Shape:
        return self.readings if point_m == self.origin_m else self

    def description(self, length: InUnits) -> str:
        away = length(float(self.distances_m.min()))
        return f"{self.readings.description(length)}; {away} away, {length(self.height_m)} high"

    def with_top(self, reshape: Reshape) -> Self:
        tops = self.readings.tops_deg
        distances = self.distances_m if tops.size > 1 else self.distances_m.mean(keepdims=True)
        heights = reshape(self.origin_m[2] + distances * tand(tops))
        new_tops = atan2d(heights - self.origin_m[2], distances)
        return replace(self, readings=self.readings.with_readings(self.readings.vertices_deg, new_tops))

    def _on_plan(self, azimuth_deg: Floats, distance_m: Floats | float) -> Floats:
        offsets = np.stack([distance_m * sind(azimuth_deg), distance_m * cosd(azimuth_deg)], axis=-1)
        return offsets + self.origin_m[:2]

    def _from_points(self, bands: Bands, read_m: Floats | float, away_m: Floats, points_m: Floats) -> Bands:
        """Altitudes read at one distance, as they look from another distance and height."""
        rise_m = self.origin_m[2] - points_m[2]
        lower, upper = (
            np.where(np.abs(altitude) == 90, altitude, atan2d(rise_m + read_m * tand(altitude), away_m))
            for altitude in bands
        )
        return lower, upper


@dataclass(frozen=True, eq=False)
class Screen(Ranged):
    """An upright screen that stays where it stands: an arc at one distance, else straight between corners."""

    is_straight: bool = False
    is_solid = False

    @cached_property
    def _is_arc(self) -> bool:
        straight = self.is_straight or (isinstance(self.readings, Edge) and self.readings.straight_in_space)
        return not straight and not np.ptp(self.distances_m)

    def bands(self, points_m: Floats, azimuth_deg: Floats) -> Bands:
        if self._is_arc:
            along, right = ray_coordinates(self.origin_m[0], self.origin_m[1], points_m, azimuth_deg)
            square = self.distances_m[0] ** 2 - right * right
            away_m = along + np.array([[-1], [1]]) * np.sqrt(np.abs(square))
            hit = (square > 0) & (away_m > TOUCHING_M)
        else:
            away_m = crossing_distances(self.plan(), points_m, azimuth_deg)
            hit = np.isfinite(away_m)
        away_m = np.where(hit, away_m, 1.0)
        x = points_m[0] + away_m * sind(azimuth_deg) - self.origin_m[0]
        y = points_m[1] + away_m * cosd(azimuth_deg) - self.origin_m[1]
        lower, upper = self.readings.hidden(atan2d(x, y).ravel())
        read = lower.reshape(away_m.shape), upper.reshape(away_m.shape)
        return only_where(hit, *self._from_points(read, np.sqrt(x * x + y * y), away_m, points_m))

    def span(self, points_m: Floats) -> tuple[Floats, Floats]:
        plan = self.plan()
        left, width = span_of(bearings_to(plan, points_m))
        if not self._is_arc:
            return left, width
        # The plan's chords cut inside the arc, which matters only to a point right beside it.
        radius = self.distances_m[0]
        beside = np.abs(np.hypot(points_m[0] - self.origin_m[0], points_m[1] - self.origin_m[1]) - radius)
        return left - 2, np.where(beside < 0.05 * radius, 360.0, np.minimum(width + 4, 360.0))

    def landmarks(self, points_m: Floats) -> Floats:
        if self._is_arc:
            return bearings_to(self._on_plan(self.readings.turns_deg, self.distances_m[0]), points_m)
        return bearings_to(self.plan(), points_m)

    def plan(self) -> Floats:
        if self._is_arc:
            left, width = self.readings.extent_deg
            return self._on_plan(np.linspace(left, left + width, int(width / 3) + 2), self.distances_m[0])
        return self._on_plan(self.readings.vertices_deg, self.distances_m)

    def shadow(self, plane: Plane, azimuth_deg: float, altitude_deg: float) -> Region:
        return plane.shadow_of_faces(upright_faces(*self._profile()), direction(azimuth_deg, altitude_deg))

    def section(self, plane: Plane) -> Region:
        return Region()

    def _profile(self) -> tuple[Floats, Floats, Floats]:
        """Places along it (rows), close enough to join by straight lines, and its bottom and top at each."""
        if self._is_arc:
            left, width = self.readings.extent_deg
            turns = self.readings.turns_deg[:, None] + np.array([-1e-6, 1e-6])
            along = np.append(left + width * (1 - cosd(np.linspace(0, 180, int(width / 2) + 60))) / 2, turns)
            along = np.sort(np.clip(along, left + 1e-6, left + width - 1e-6))
            line = self._on_plan(along, self.distances_m[0])
        else:
            is_level = isinstance(self.readings, Edge) and self.readings.straight_in_space
            plan = self.plan()
            # An odd count puts a place at the middle of each side, where a cone has its tip.
            odd_count = max(120 // len(plan), 4) // 2 * 2 + 1
            count = 2 if is_level else odd_count
            shares = np.clip((1 - cosd(np.linspace(0, 180, count))) / 2, 1e-7, 1 - 1e-7)[:, None]
            line = (plan[:-1, None] + np.diff(plan, axis=0)[:, None] * shares).reshape(-1, 2)
        x, y = (line - self.origin_m[:2]).T
        lows, highs = (
            self.origin_m[2] + np.hypot(x, y) * tand(side[0]) for side in self.readings.hidden(atan2d(x, y))
        )
        return line, np.clip(lows, -ENDLESS_M, ENDLESS_M), np.clip(highs, -ENDLESS_M, ENDLESS_M)


class RangedTree(Ranged):
    """A tree that looks as wide from every side. Its one distance is to the trunk."""

    @cached_property
    def solid(self) -> Crown:
        """The tree in space: for its place and girth, and for points right under it."""
        left, width = self.readings.extent_deg
        distance, level = float(self.distances_m[0]), self.origin_m[2]
        x, y = self._on_plan(np.array(left + width / 2), distance)
        top = level + distance * float(tand(self.readings.tops_deg.max()))
        form, base = "box", 0.0
        if isinstance(self.readings, Patch):
            form = self.readings.form
            if self.readings.base_deg:
                base = level + distance * float(tand(self.readings.base_deg))
            elif form == "round":
                base = -top
        return Crown(x, y, distance * float(sind(width / 2)), top, base, form)

    def bands(self, points_m: Floats, azimuth_deg: Floats) -> Bands:
        left, width = self.span(points_m)
        read_left, read_width = self.readings.extent_deg
        across = wrap180(azimuth_deg - left - width / 2) / width + 0.5
        read = self.readings.hidden(read_left + read_width * np.clip(across, 0, 1))
        away_m = np.hypot(self.solid.x_m - points_m[0], self.solid.y_m - points_m[1])
        flat = self._from_points(read, self.distances_m[0], away_m, points_m)
        lower, upper = only_where((across >= 0) & (across <= 1), *flat)
        # From close by, a flat picture at the trunk misses the crown overhead, so it gives way to the solid.
        radius = self.solid.radius_m
        flat_from = min(_FLAT_FROM_RADII * radius, float(self.distances_m[0]))
        solidity = np.clip((flat_from - away_m) / (flat_from - radius), 0, 1)
        if not (solidity > 1e-9).any():
            return lower, upper
        solid_lower, solid_upper = self.solid.bands(points_m, azimuth_deg)
        if self.solid.base_m <= 0:
            solid_lower = np.full_like(solid_lower, GROUND_DEG)
        return lower + (solid_lower - lower) * solidity, upper + (solid_upper - upper) * solidity

    def span(self, points_m: Floats) -> tuple[Floats, Floats]:
        return self.solid.span(points_m)

    def landmarks(self, points_m: Floats) -> Floats:
        left, width = self.span(points_m)
        read_left, read_width = self.readings.extent_deg
        return left + width * ((self.readings.turns_deg[:, None] - read_left) / read_width)

    def contains(self, points_m: Floats) -> Flags:
        return self.solid.contains(points_m)

    def plan(self) -> Floats:
        return self.solid.plan()

    def section(self, plane: Plane) -> Region:
        return self.solid.section(plane)

    def shadow(self, plane: Plane, azimuth_deg: float, altitude_deg: float) -> Region:
        """The tree turns to face each point, so its shadow has no formula, and is searched for.

        Lines are drawn away from the sun, side by side across the crown. The two ends of the shade along each
        are found by coarse steps, and then by halving.
        """
        solid = self.solid
        away, aside = direction(azimuth_deg + np.array([180.0, 90]), 0.0)[:2].T
        across = solid.radius_m * cosd(np.linspace(0.2, 179.8, 61))
        starts = np.array([solid.x_m, solid.y_m]) + np.outer(across, aside)
        climb = float(tand(altitude_deg) - plane.normal[:2] @ away)
        tallest = float(plane.over(at_height(starts, solid.height_m)).max())
        reach = min(max(tallest, 0) / max(climb, 1e-9), ENDLESS_M) + 2 * solid.radius_m

        def is_shaded(distances: Floats) -> Flags:
            points_m = plane.lifted(starts + distances[..., None] * away).reshape(-1, 3).T
            lower, upper = self.bands(points_m, np.full(points_m.shape[1], azimuth_deg))
            is_behind = ((lower < altitude_deg) & (altitude_deg <= upper)).any(axis=0)
            return (is_behind | self.contains(points_m)).reshape(distances.shape)

        steps = np.linspace(-1.01 * solid.radius_m, reach, 240)
        found = is_shaded(np.repeat(steps[:, None], len(starts), axis=1))
        ends = np.stack([found.argmax(axis=0), steps.size - 1 - found[::-1].argmax(axis=0)])
        inner, outer = steps[ends], steps[np.clip(ends + np.array([[-1], [1]]), 0, steps.size - 1)]
        for _ in range(10):
            middle = (inner + outer) / 2
            is_in = is_shaded(middle)
            inner, outer = np.where(is_in, middle, inner), np.where(is_in, outer, middle)
        near, far = (starts + inner[..., None] * away)[:, found.any(axis=0)]
        return Region((np.vstack([near, far[::-1]]),))


def at_distance(
    readings: Angular, distances_m: Floats, origin_m: Position, is_tree: bool, is_straight: bool = False
) -> Ranged:
    """Place readings in space, so that they can be seen from other points than the one they were taken at.

    Args:
        readings: A :class:`Patch` or an :class:`Edge`.
        distances_m: The level distance to it: one, or one for each of its bearings.
        origin_m: Where the readings were taken, in metres east, north and up.
        is_tree: Whether it looks as wide from every side. Trees at several distances, or all around, are a
            hedge, and so are a screen like anything else.
        is_straight: Whether each reading has its own distance, even if they happen to be equal. By default
            one distance makes an arc.

    Returns:
        A shape for an :class:`Obstruction`.

    Example:
        >>> wall = at_distance(Patch(200, 30, 15), np.array([9.0]), (0, 0, 0), is_tree=False)
    """
    distances = np.broadcast_to(distances_m, readings.vertices_deg.shape)
    if is_tree and not is_straight and not np.ptp(distances) and readings.extent_deg[1] < 180:
        return RangedTree(readings, distances, origin_m)
    return Screen(readings, distances, origin_m, is_straight)
