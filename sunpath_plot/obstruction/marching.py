"""Finding the skyline of a height field, by stepping along rays."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..base.arrays import Flags, Floats, cosd, sind
from .relief import Tier

# The Earth's curve lowers a place by this much for each square metre of its distance squared. Refraction,
# with a coefficient of 0.13, gives a little of that back.
DROP_PER_M2 = (1 - 0.13) / (2 * 6_371_000)
NOTHING = -1e6
"""The slope along a ray that meets nothing."""

_SAMPLES_AT_ONCE = 60_000
# Rays are shared from this many cells out, and then afresh each time that they go four times as far.
_SHARED_FROM_CELLS = 4
_SHARING_DEG = 0.5


@dataclass(frozen=True, eq=False)
class Surface:
    """One layer of one grid, ready for rays.

    Attributes:
        tier: The grid.
        heights: The layer, laid flat, with a border of one cell all round.
        is_there: For each square between four cells' centres, by its first corner, whether a ray can hit it.
        highest_m: The height of the highest cell that is there.
    """

    tier: Tier
    heights: Floats
    is_there: Flags
    highest_m: float

    @classmethod
    def of(cls, tier: Tier, heights: Floats, stands_out: Flags) -> "Surface":
        padded, stands = np.pad(heights, 1, constant_values=np.nan), np.pad(stands_out, 1)
        corners = [np.s_[:-1, :-1], np.s_[:-1, 1:], np.s_[1:, :-1], np.s_[1:, 1:]]
        is_there = np.zeros(padded.shape, dtype=bool)
        is_there[:-1, :-1] = np.logical_or.reduce([stands[corner] for corner in corners])
        is_there[:-1, :-1] &= ~np.logical_or.reduce([np.isnan(padded[corner]) for corner in corners])
        highest = float(heights[stands_out].max(initial=NOTHING))
        return cls(tier, padded.ravel(), is_there.ravel(), highest)

    def slopes(self, points_m: Floats, east: Floats, north: Floats, distances_m: Floats) -> Floats:
        """The tangent of the altitude of the surface at each distance (columns) along each ray (rows)."""
        tier, along = self.tier, distances_m.astype(np.float32)
        rows, columns = (count + 2 for count in tier.top.shape)
        starts = (tier.indices(points_m[0], points_m[1]) + 1).astype(np.float32)
        steps = (tier.to_index[:, :2] @ np.stack([east, north])).astype(np.float32)
        column, row = (
            np.clip(start[:, None] + step[:, None] * along, 0, count - 1).ravel()
            for start, step, count in zip(starts, steps, (columns, rows), strict=True)
        )
        cell = row.astype(np.int32) * columns + column.astype(np.int32)
        hits = np.flatnonzero(self.is_there.take(cell))
        cell, column, row = cell[hits].astype(np.int64), column[hits], row[hits]
        across, down = column - np.floor(column), row - np.floor(row)
        upper, lower = self.heights.take(cell), self.heights.take(cell + columns)
        upper += (self.heights.take(cell + 1) - upper) * across
        lower += (self.heights.take(cell + columns + 1) - lower) * across
        heights = np.full((east.size, along.size), -np.inf, np.float32)
        heights.ravel()[hits] = upper + (lower - upper) * down
        heights -= points_m[2].astype(np.float32)[:, None]
        return heights / along - along * DROP_PER_M2


def distances(cell_m: float, start_m: float, stop_m: float, growth: float) -> Floats:
    """Steps along a ray. They are part of a cell long, until a share ``growth`` of the distance is more."""
    shortest = cell_m * min(25 * growth, 0.5)
    even_to = min(max(shortest / growth, start_m), stop_m)
    count = math.ceil(math.log(stop_m / even_to) / math.log1p(growth))
    even = np.arange(start_m + shortest, even_to + shortest / 2, shortest)
    return np.append(even, even_to * (stop_m / even_to) ** (np.arange(1, count + 1) / max(count, 1)))


def steepest(
    surfaces: Sequence[Surface], points_m: Floats, azimuth_deg: Floats, distances_m: Floats
) -> tuple[Floats, Floats]:
    """The steepest slope up to the surface along each ray, and the distance at which it is found.

    Each step is taken on the finest grid that is sure to hold it. What is below every point is passed over.
    """
    east, north = sind(azimuth_deg), cosd(azimuth_deg)
    best, best_distance = np.full(east.size, NOTHING), np.ones(east.size)
    reached_m = distances_m + np.hypot(points_m[0], points_m[1]).max(initial=0)
    of_step = np.searchsorted([surface.tier.radius_m for surface in surfaces[:-1]], reached_m)
    for index, surface in enumerate(surfaces):
        steps = distances_m[of_step == index]
        if not steps.size or surface.highest_m <= points_m[2].min(initial=np.inf):
            continue
        # A ray is dropped once nothing on this grid could rise above what it has met already.
        rays = np.flatnonzero((surface.highest_m - points_m[2]) / steps[0] > np.maximum(best, 0))
        at_once = max(_SAMPLES_AT_ONCE // steps.size, 1)
        for start in range(0, rays.size, at_once):
            batch = rays[start : start + at_once]
            slopes = surface.slopes(points_m[:, batch], east[batch], north[batch], steps)
            step = slopes.argmax(axis=1)
            slope = slopes[np.arange(batch.size), step]
            is_steeper = slope > best[batch]
            best[batch[is_steeper]] = slope[is_steeper]
            best_distance[batch[is_steeper]] = steps[step[is_steeper]]
    return best, best_distance


def shared_steepest(
    surfaces: Sequence[Surface], points_m: Floats, azimuth_deg: Floats, reach_m: float
) -> Floats:
    """The steepest slope along each of many rays, where those that run close together share their work.

    Each stretch of distance is stepped through for one ray of each bundle. The others look at the same place
    that it found, from their own height and distance. Bundles are a sixteenth as wide as their stretch is
    far.
    """
    cell_m = surfaces[0].tier.cell_m
    east, north = sind(azimuth_deg), cosd(azimuth_deg)
    near_m = min(_SHARED_FROM_CELLS * cell_m, reach_m)
    best = steepest(surfaces, points_m, azimuth_deg, distances(cell_m, 0, near_m, 0.02))[0]
    stretches = max(math.ceil(math.log(reach_m / near_m, 4)), 0)
    bearing = np.rint(azimuth_deg / _SHARING_DEG).astype(np.int64) % round(360 / _SHARING_DEG)
    highest_m = max(surface.highest_m for surface in surfaces)
    for start_m, stop_m in pairwise(np.minimum(near_m * 4.0 ** np.arange(stretches + 1), reach_m).tolist()):
        rays = np.flatnonzero((highest_m - points_m[2]) / start_m > np.maximum(best, 0))
        if not rays.size:
            break
        boxes = np.floor(points_m[:, rays] * (16 / start_m)).astype(np.int64)
        boxes = np.vstack([boxes - boxes.min(axis=1, keepdims=True), bearing[rays]])
        codes = np.ravel_multi_index(tuple(boxes), tuple(boxes.max(axis=1) + 1))
        _, first, bundle = np.unique(codes, return_index=True, return_inverse=True)
        leaders = rays[first]
        steps = distances(cell_m, start_m, stop_m, 0.02)
        slope, away_m = steepest(surfaces, points_m[:, leaders], azimuth_deg[leaders], steps)
        # A leader that met nothing has no place for the others to look at.
        has_met = slope[bundle] > NOTHING
        rays, bundle = rays[has_met], bundle[has_met]
        offset = points_m[:, rays] - points_m[:, leaders[bundle]]
        nearer_m = offset[0] * east[rays] + offset[1] * north[rays]
        rise_m = (slope * away_m)[bundle] - offset[2]
        best[rays] = np.maximum(best[rays], rise_m / (away_m[bundle] - nearer_m))
    return best
