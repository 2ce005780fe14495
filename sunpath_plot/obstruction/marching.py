"""Finding what a height field hides, by stepping along rays."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.arrays import Flags, Floats, Ints, concatenated_ranges, cosd, sind
from .relief import WALL_SLOPE, Cells, Tier

# The Earth's curve lowers a place by this much for each square metre of its distance squared. Refraction,
# with a coefficient of 0.13, gives a little of that back.
DROP_PER_M2 = (1 - 0.13) / (2 * 6_371_000)
NOTHING = -1e6
"""The slope along a ray that meets nothing, and the base of what is solid to the ground."""

_SAMPLES_AT_ONCE = 120_000
# Rays are shared from this many cells out, and then afresh each time that they go four times as far.
_SHARED_FROM_CELLS = 4
_SHARING_DEG = 0.5
_MOST_WALL_SHARE = 0.85
# A ray that meets nothing ends at the horizon, which is this far away.
_FAR_M = 1e6
# Two samples in a row are of one thing unless there is this much air between the top of one and the other.
_APART_M = 1.0
_CORNERS = (np.s_[:-1, :-1], np.s_[:-1, 1:], np.s_[1:, :-1], np.s_[1:, 1:])


class Spans(NamedTuple):
    """What some rays meet: an entry for each thing, in any order. A solid has only its highest one.

    Attributes:
        ray: The index of the ray.
        low: The tangent of the altitude of the thing's underside.
        high: That of its top.
        near_m: The distance at which its top is seen.
        far_m: That at which its underside is seen.
    """

    ray: Ints
    low: Floats
    high: Floats
    near_m: Floats
    far_m: Floats

    @classmethod
    def joined(cls, parts: Sequence["Spans"]) -> "Spans":
        nothing = cls(np.empty(0, np.int64), *np.empty((4, 0), np.float32))
        return cls._make(map(np.concatenate, zip(nothing, *parts, strict=True)))

    def of_rays(self, rays: Ints) -> "Spans":
        """With each ray known by its index among more of them."""
        return self._replace(ray=rays[self.ray])

    def only(self, chosen: Ints | Flags) -> "Spans":
        return Spans._make(part[chosen] for part in self)


@dataclass(frozen=True, eq=False)
class Surface:
    """One layer of one grid, ready for rays. Each array is laid flat, with a border of one cell all round.

    A square is the space between four cells' centres, and is known by its first corner.

    Attributes:
        tier: The grid.
        heights: The layer.
        ceilings: For each square, its highest corner, or ``NOTHING`` if a ray cannot hit it.
        bases: For each square, the lowest underside at its corners. It is ``None`` for a solid layer.
    """

    tier: Tier
    heights: Floats
    ceilings: Floats
    bases: Floats | None

    @classmethod
    def of(cls, tier: Tier, heights: Floats, stands_out: Flags, bases: Floats | None = None) -> "Surface":
        """``bases`` is NaN where the layer is solid to the ground."""
        padded, stands = np.pad(heights, 1, constant_values=np.nan), np.pad(stands_out, 1)
        ceilings = np.full(padded.shape, NOTHING, np.float32)
        highest = reduce(np.maximum, (padded[corner] for corner in _CORNERS))
        is_there = reduce(np.logical_or, (stands[corner] for corner in _CORNERS)) & ~np.isnan(highest)
        np.copyto(ceilings[:-1, :-1], highest, where=is_there)
        if bases is not None:
            bases = np.pad(np.where(stands_out, np.fmax(bases, NOTHING), np.inf), 1, constant_values=np.inf)
            raised = np.where(bases > NOTHING, bases, np.inf)
            lowest = reduce(np.minimum, (raised[corner] for corner in _CORNERS))
            # A bush beside a crown must not hang a curtain from it, unless it reaches up to it.
            solid = reduce(np.fmax, (np.where(bases[at] > NOTHING, np.nan, padded[at]) for at in _CORNERS))
            bases[:-1, :-1] = np.where(np.isinf(lowest) | (solid > lowest - _APART_M), NOTHING, lowest)
        return cls(tier, padded.ravel(), ceilings.ravel(), None if bases is None else bases.ravel())

    @classmethod
    def empty(cls, tier: Tier) -> "Surface":
        """One that no ray comes to, since its highest point is ``NOTHING``."""
        return cls(tier, np.empty(0), np.full(1, NOTHING), None)

    def patched(self, block: Cells, part: "Surface") -> "Surface":
        """With a block of its cells replaced by a surface of just those. Their outermost are not changed."""
        rows, columns = block
        squares = np.s_[rows.start + 1 : rows.stop, columns.start + 1 : columns.stop]

        def pasted(whole: Floats, piece: Floats) -> Floats:
            whole, piece = (
                whole.reshape(-1, self.tier.top.shape[1] + 2),
                piece.reshape(len(part.tier.top) + 2, -1),
            )
            if not np.array_equal(whole[squares], piece[1:-2, 1:-2], equal_nan=True):
                whole = whole.copy()
                whole[squares] = piece[1:-2, 1:-2]
            return whole.ravel()

        if self.highest_m == NOTHING == part.highest_m:
            return self
        bases = None if self.bases is None or part.bases is None else pasted(self.bases, part.bases)
        return Surface(
            self.tier, pasted(self.heights, part.heights), pasted(self.ceilings, part.ceilings), bases
        )

    @cached_property
    def highest_m(self) -> float:
        return float(self.ceilings.max())

    @cached_property
    def reach_m(self) -> float:
        """How far from the survey point it may have anything."""
        is_there = (self.ceilings > NOTHING).reshape(-1, self.tier.top.shape[1] + 2)
        rows = np.flatnonzero(is_there.any(axis=1))
        # The furthest square is the first or the last of its row.
        first, from_the_end = is_there.argmax(axis=1)[rows], is_there[:, ::-1].argmax(axis=1)[rows]
        column = np.append(first, is_there.shape[1] - 1 - from_the_end)
        away_m = np.hypot(*self.tier.places(column - 0.5, np.tile(rows, 2) - 0.5))
        return float(away_m.max(initial=0)) + 2 * self.tier.cell_m

    def met(self, points_m: Floats, toward: Floats, distances_m: Floats, least: Floats) -> Spans:
        """What each ray meets above a slope of ``least``. ``toward`` has each ray's east and north."""
        tier, along = self.tier, distances_m.astype(np.float32)
        rows, columns = (count + 2 for count in tier.top.shape)
        starts = (tier.indices(points_m[0], points_m[1]) + 1).astype(np.float32)
        steps = (tier.to_index[:, :2] @ toward).astype(np.float32)
        column, row = (
            _along_rays(start, step, along).clip(0, count - 1)
            for start, step, count in zip(starts, steps, (columns, rows), strict=True)
        )
        square = row.astype(np.int32) * columns + column.astype(np.int32)
        eyes_m = points_m[2].astype(np.float32)
        # Most samples are too low to matter, which one look at their square shows.
        hits = np.flatnonzero(self.ceilings.take(square) > _along_rays(eyes_m, least, along))
        ray = hits // along.size
        step, square = hits - ray * along.size, square.take(hits).astype(np.int64)
        steps_m = np.diff(along, prepend=along[0])[step]
        tops_m = self._heights_at(square, column.take(hits), row.take(hits), steps_m, eyes_m[ray])
        away_m = along[step]
        level_m = eyes_m[ray] + (along * along * np.float32(DROP_PER_M2))[step]
        if self.bases is None:
            return _steepest_of_each(ray, (tops_m - level_m) / away_m, away_m)
        bases_m = self.bases.take(square)
        kept = np.flatnonzero(tops_m >= bases_m - 0.01)
        return _things(
            (hits + ray)[kept], ray[kept], bases_m[kept], tops_m[kept], level_m[kept], away_m[kept]
        )

    def _heights_at(
        self, square: Ints, column: Floats, row: Floats, steps_m: Floats, eyes_m: Floats
    ) -> Floats:
        """The bilinear surface, in which a wall is made to stand out from the centres of its top's cells."""
        columns, cell_m = self.tier.top.shape[1] + 2, self.tier.cell_m
        offsets = np.array([0, 1, columns, columns + 1])
        corners = self.heights.take(square + offsets[:, None])
        across, down = column - np.floor(column), row - np.floor(row)
        upper = corners[0] + (corners[1] - corners[0]) * across
        heights = upper + (corners[2] + (corners[3] - corners[2]) * across - upper) * down
        if self.tier.wall_shares is None:
            return heights
        # The edge of the very roof that a ray leaves is no wall in its way.
        lowest, highest = corners.min(axis=0), self.ceilings.take(square)
        walls = np.flatnonzero((highest - lowest > WALL_SLOPE * cell_m) & (highest > eyes_m + cell_m))
        corners, across, down, lowest = corners[:, walls], across[walls], down[walls], lowest[walls]
        on_top = square[walls] + offsets[corners.argmax(axis=0)]
        share = self.tier.wall_shares[on_top // columns - 1, on_top % columns - 1]
        # The first sample on top of a wall is half a step behind its edge on average, so that is added.
        share = np.minimum(share + (share > 0) * steps_m[walls] / (2 * cell_m), _MOST_WALL_SHARE)
        weights = np.stack(
            [(1 - across) * (1 - down), across * (1 - down), (1 - across) * down, across * down]
        )
        weights = (weights + 1e-6) * (corners > (lowest + highest[walls]) / 2)
        tops = (weights * corners).sum(axis=0) / weights.sum(axis=0)
        heights[walls] = np.minimum(lowest + (heights[walls] - lowest) / (1 - share), tops)
        return heights


def _along_rays(start: Floats, step: Floats, along: Floats) -> Floats:
    """A value that changes evenly along each ray (rows), at each distance."""
    values = np.multiply.outer(step.astype(np.float32), along)
    values += start[:, None]
    return values


def _steepest_of_each(ray: Ints, slopes: Floats, away_m: Floats) -> Spans:
    """From the samples of a solid, which are in order of ray."""
    firsts = np.flatnonzero(np.diff(ray, prepend=-1))
    most = np.maximum.reduceat(slopes, firsts).repeat(np.diff(firsts, append=ray.size))
    at = np.flatnonzero(slopes == most)
    return Spans(ray[at], np.full(at.size, NOTHING, np.float32), slopes[at], away_m[at], away_m[at])


def _things(
    number: Ints, ray: Ints, bases_m: Floats, tops_m: Floats, level_m: Floats, away_m: Floats
) -> Spans:
    """Join the samples that touch. Those that follow each other on one ray have consecutive numbers."""
    is_first = np.diff(number, prepend=-2) != 1
    is_first[1:] |= (bases_m[1:] > tops_m[:-1] + _APART_M) | (bases_m[:-1] > tops_m[1:] + _APART_M)
    firsts = np.flatnonzero(is_first)
    lasts = firsts + np.diff(firsts, append=ray.size) - 1
    low = np.minimum.reduceat((bases_m - level_m) / away_m, firsts)
    high = np.maximum.reduceat((tops_m - level_m) / away_m, firsts)
    return Spans(ray[firsts], low, high, away_m[firsts], away_m[lasts])


def distances(cell_m: float, start_m: float, stop_m: float, growth: float) -> Floats:
    """Steps along a ray. They are part of a cell long, until a share ``growth`` of the distance is more."""
    shortest = cell_m * min(25 * growth, 0.5)
    even_to = min(max(shortest / growth, start_m), stop_m)
    count = math.ceil(math.log(stop_m / even_to) / math.log1p(growth))
    even = np.arange(start_m + shortest, even_to + shortest / 2, shortest)
    return np.append(even, even_to * (stop_m / even_to) ** (np.arange(1, count + 1) / max(count, 1)))


def spans(
    surfaces: Sequence[Surface],
    points_m: Floats,
    azimuth_deg: Floats,
    distances_m: Floats,
    least: Floats | None = None,
) -> Spans:
    """What each ray meets above the level, or above a slope of ``least``.

    Each step is taken on the finest grid that is sure to hold it.
    """
    toward = np.stack([sind(azimuth_deg), cosd(azimuth_deg)])
    least = np.zeros(azimuth_deg.size, np.float32) if least is None else least.copy()
    found = []
    for surface, steps in _steps_on_each(surfaces, points_m, distances_m):
        rays = np.flatnonzero((surface.highest_m - points_m[2]) / steps[0] > least)
        at_once = max(_SAMPLES_AT_ONCE // steps.size, 1)
        for start in range(0, rays.size, at_once):
            batch = rays[start : start + at_once]
            met = surface.met(points_m[:, batch], toward[:, batch], steps, least[batch]).of_rays(batch)
            found.append(_in_view(met, least))
    return Spans.joined(found)


def _steps_on_each(
    surfaces: Sequence[Surface], points_m: Floats, distances_m: Floats
) -> Iterator[tuple[Surface, Floats]]:
    reached_m = distances_m + np.hypot(points_m[0], points_m[1]).max(initial=0)
    of_step = np.searchsorted([surface.tier.radius_m for surface in surfaces[:-1]], reached_m)
    for index, surface in enumerate(surfaces):
        if (own := np.flatnonzero(of_step == index)).size:
            # Each grid repeats the last step of the one before, or a thin deck would have a slit there.
            yield surface, distances_m[max(own[0] - 1, 0) : own[-1] + 1]


def _in_view(met: Spans, least: Floats) -> Spans:
    """The things that rise above each ray's ``least``. Those that reach down to it then raise it."""
    met = met.only(met.high > least[met.ray])
    is_joined = met.low <= least[met.ray]
    np.maximum.at(least, met.ray[is_joined], met.high[is_joined])
    return met


def shared_spans(surfaces: Sequence[Surface], points_m: Floats, azimuth_deg: Floats, reach_m: float) -> Spans:
    """What each of many rays meets, where those that run close together share their work.

    Each stretch of distance is stepped through for one ray of each bundle. The others look at the same places
    that it found, from their own height and distance. Bundles are a sixteenth as wide as their stretch is
    far.
    """
    cell_m = surfaces[0].tier.cell_m
    toward, least = np.stack([sind(azimuth_deg), cosd(azimuth_deg)]), np.zeros(azimuth_deg.size, np.float32)
    near_m = min(_SHARED_FROM_CELLS * cell_m, reach_m)
    found = [_in_view(spans(surfaces, points_m, azimuth_deg, distances(cell_m, 0, near_m, 0.02)), least)]
    stretches = max(math.ceil(math.log(reach_m / near_m, 4)), 0)
    bearing = np.rint(azimuth_deg / _SHARING_DEG).astype(np.int64) % round(360 / _SHARING_DEG)
    highest_m = max(surface.highest_m for surface in surfaces)
    for start_m, stop_m in pairwise(np.minimum(near_m * 4.0 ** np.arange(stretches + 1), reach_m).tolist()):
        rays = np.flatnonzero((highest_m - points_m[2]) / start_m > least)
        if not rays.size:
            break
        boxes = np.floor(points_m[:, rays] * (16 / start_m)).astype(np.int64)
        boxes = np.vstack([boxes - boxes.min(axis=1, keepdims=True), bearing[rays]])
        codes = np.ravel_multi_index(tuple(boxes), tuple(boxes.max(axis=1) + 1))
        order = np.argsort(codes)
        rays, firsts = rays[order], np.flatnonzero(np.diff(codes[order], prepend=-1))
        leaders, sizes = rays[firsts], np.diff(firsts, append=rays.size)
        steps = np.append(start_m, distances(cell_m, start_m, stop_m, 0.02))
        # A leader must find whatever the lowest view in its bundle could see, from a little further back.
        lowest = 0.85 * np.minimum.reduceat(least[rays], firsts)
        met = spans(surfaces, points_m[:, leaders], azimuth_deg[leaders], steps, lowest)
        followers = rays[concatenated_ranges(firsts[met.ray], sizes[met.ray])]
        met = met.only(np.arange(met.ray.size).repeat(sizes[met.ray]))
        offset = points_m.take(followers, axis=1) - points_m.take(leaders[met.ray], axis=1)
        nearer_m = offset[0] * toward[0, followers] + offset[1] * toward[1, followers]
        low, high = (
            ((slope * away_m - offset[2]) / (away_m - nearer_m)).astype(np.float32)
            for slope, away_m in ((met.low, met.far_m), (met.high, met.near_m))
        )
        found.append(_in_view(met._replace(ray=followers, low=low, high=high), least))
    return Spans.joined(found)


def steepest(met: Spans, count: int) -> tuple[Floats, Floats]:
    """The steepest slope that each of so many rays met, or 0, and the distance at which it was found."""
    slopes, away_m = np.zeros(count, np.float32), np.full(count, _FAR_M)
    np.maximum.at(slopes, met.ray, met.high)
    is_steepest = met.high == slopes[met.ray]
    away_m[met.ray[is_steepest]] = met.near_m[is_steepest]
    return slopes, away_m
