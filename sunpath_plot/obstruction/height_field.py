"""The terrain, the buildings or the trees of a relief, as one shape."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from operator import itemgetter
from typing import Any, Self
from weakref import WeakKeyDictionary

import numpy as np

from ..base.arrays import Flags, Floats, atan2d, tand
from .marching import NOTHING, Spans, Surface, distances, shared_spans, spans, steepest
from .plane import Plane, Region
from .relief import STANDS_M, Layer, Relief, Tier, stands_out
from .shape import GROUND_DEG, Bands, FarShape, InUnits, Position, Reshape, Shape
from .silhouette import merged

_RAYS_APART_DEG = 0.25
_AZIMUTHS_DEG = np.arange(_RAYS_APART_DEG / 2, 360, _RAYS_APART_DEG)
# Steps for one point's skyline grow by this share of the distance.
_FINE_GROWTH = 0.006
# A shadow or a section is traced from a grid of about this many places along its longer side.
_TRACED_ALONG = 150
_SHADOWS_KEPT = 32
_THINNEST_TRIMMED_M = 1.0
_MADE: WeakKeyDictionary[Tier, dict[Layer, list[Surface]]] = WeakKeyDictionary()
_NOUNS = {"ground": "The ground", "bare": "The surface", "top": "The tops of the trees"}


class _AllRound(Shape):
    """A shape that may stand in any direction, and has no corners."""

    def span(self, points_m: Floats) -> tuple[Floats, Floats]:
        return np.zeros(points_m.shape[1]), np.full(points_m.shape[1], 360.0)

    def landmarks(self, points_m: Floats) -> Floats:
        return np.zeros((1, points_m.shape[1]))


@dataclass(frozen=True, eq=False)
class HeightField(_AllRound):
    """What stands out in some layers of a relief, from its top down to its base or to the ground.

    ``height_share`` is what trimming has left of its height above the ground.
    """

    relief: Relief
    layers: tuple[Layer, ...]
    height_share: float = 1.0

    is_from_files = True

    @cached_property
    def _parts(self) -> list[list[Surface]]:
        """Each part that rays are traced through, on each grid up to the last in which it has anything."""
        found = []
        for layer in self.layers:
            on_each = [_surfaces(tier, layer, self.height_share) for tier in self.relief.tiers]
            for part in map(list, zip(*on_each, strict=True)):
                while part and part[-1].highest_m == NOTHING:
                    part.pop()
                found += [part] if part else []
        return found

    @property
    def reach_m(self) -> float:
        """How far from the survey point it may have anything."""
        return max((part[-1].reach_m for part in self._parts), default=0.0)

    def description(self, length: InUnits) -> str:
        return f"{_NOUNS[self.layers[0]]}, from heights {length(self.relief.cell_m)} apart"

    def bands(self, points_m: Floats, azimuth_deg: Floats) -> Bands:
        return self._bands_within(np.inf, points_m, azimuth_deg)

    def _bands_within(self, within_m: float, points_m: Floats, azimuth_deg: Floats) -> Bands:
        points_m = np.broadcast_to(points_m, (3, azimuth_deg.size))
        off_m = float(np.hypot(points_m[0], points_m[1]).max(initial=0))
        met = [
            shared_spans(part, points_m, azimuth_deg.astype(float), min(part[-1].reach_m + off_m, within_m))
            for part in self._parts
        ]
        return _as_bands(Spans.joined(met), azimuth_deg.size)

    def seen_from(self, point_m: Position) -> Shape:
        return _skyline(self, point_m)

    def on_relief(self, relief: Relief) -> Self:
        return replace(self, relief=relief)

    def with_top(self, reshape: Reshape) -> Self:
        return _trimmed(self, float(reshape(np.array(self.height_share))))

    def _depths_m(self, points_m: Floats) -> Floats:
        """How far some points are inside it. That is negative, or NaN, where it is not there."""
        x, y, z = points_m
        top = self.relief.heights(self.layers[0], x, y)
        if self.layers[0] == "bare":
            top = np.where(top < self.relief.heights("ground", x, y) + STANDS_M, np.nan, top)
        return np.where(z < self.relief.bases(self.layers[0], x, y), np.nan, top - z)

    def contains(self, points_m: Floats) -> Flags:
        """A place in a tree is in its shade, but not inside it. The data's roughness is allowed for."""
        if self.layers == ("top",):
            return super().contains(points_m)
        return self._depths_m(points_m) > STANDS_M + min(self.relief.cell_m, 2) / 2

    def section(self, plane: Plane) -> Region:
        if self.layers == ("top",) or plane.is_draped:
            return Region()
        x, y, places = _traced_places(plane)
        return Region.where_positive(x, y, np.nan_to_num(self._depths_m(places) - 0.1, nan=-1))

    def shadow(self, plane: Plane, azimuth_deg: float, altitude_deg: float) -> Region:
        """The last few are kept, since they stay the same while something else is moved in the editor."""
        key = (plane.corners_m.tobytes(), plane.is_draped, azimuth_deg, altitude_deg)
        if key not in self._shadows:
            if len(self._shadows) >= _SHADOWS_KEPT:
                self._shadows.clear()
            self._shadows[key] = self._traced_shadow(plane, azimuth_deg, altitude_deg)
        return self._shadows[key]

    @cached_property
    def _shadows(self) -> dict[tuple[bytes, bool, float, float], Region]:
        return {}

    def _traced_shadow(self, plane: Plane, azimuth_deg: float, altitude_deg: float) -> Region:
        x, y, places = _traced_places(plane)
        highest_m = max((surface.highest_m for part in self._parts for surface in part), default=NOTHING)
        if (rise_m := highest_m - places[2].min()) <= 0:
            return Region()
        reach_m = rise_m / float(tand(altitude_deg))
        lower, upper = self._bands_within(reach_m, places, np.full(places.shape[1], azimuth_deg))
        behind_deg = np.minimum(upper - altitude_deg, altitude_deg - lower).max(axis=0)
        return Region.where_positive(x, y, np.clip(behind_deg, -8, 8))


def _surfaces(tier: Tier, layer: Layer, height_share: float) -> list[Surface]:
    """A layer on one grid. Each face of a roof has a grid of its own, which differs only near that face."""
    if height_share != 1:
        return _parts_of(tier, layer, height_share)
    whole, block = tier.edit or (tier, None)
    made = _MADE.setdefault(whole, {})
    if layer not in made:
        # These refer to a copy of the grid's record, so that they do not keep their own key alive.
        made[layer] = _parts_of(replace(whole), layer, 1)
    if block is None or not tier.top[block].size:
        return made[layer]
    parts = _parts_of(tier.changed(itemgetter(block)), layer, 1)
    return [surface.patched(block, part) for surface, part in zip(made[layer], parts, strict=True)]


def _parts_of(tier: Tier, layer: Layer, height_share: float) -> list[Surface]:
    """What is built has two parts: what is solid, and what is raised. Any other layer is one."""
    heights, stands, bases = getattr(tier, layer), stands_out(tier, layer), tier.base_of(layer)
    if height_share != 1:
        ground, whole = np.fmin(tier.ground, tier.bare), heights
        heights = np.where(stands, ground + (heights - ground) * height_share, heights)
        if bases is not None:
            # Lidar may show only the skin of a crown. A trim brings that down, and does not take it away.
            bases = np.minimum(bases, heights - np.minimum(whole - bases, _THINNEST_TRIMMED_M))
    if layer != "bare":
        return [Surface.of(tier, heights, stands, bases)]
    if bases is None:
        return [Surface.of(tier, heights, stands), Surface.empty(tier)]
    is_raised = ~np.isnan(bases)
    solid = Surface.of(tier, np.where(is_raised, tier.ground, heights), stands & ~is_raised)
    return [solid, Surface.of(tier, heights, stands & is_raised, bases)]


def _as_bands(met: Spans, count: int) -> Bands:
    """The bands along each of so many rays. The first stands on the ground, and the rest are above it."""
    is_aloft = met.low > 0
    skyline = steepest(met.only(~is_aloft), count)[0]
    met = met.only(is_aloft & (met.high > skyline[met.ray]))
    standing = np.full((1, count), GROUND_DEG), atan2d(skyline, 1.0)[None].astype(float)
    if not met.ray.size:
        return standing
    # Altitudes are under 128, so one key sorts by ray and then by altitude.
    lower, upper = (met.ray * 128.0 + atan2d(slopes, 1.0) for slopes in (met.low, met.high))
    order = np.argsort(lower)
    lower, upper = lower[order], np.maximum.accumulate(upper[order])
    firsts = np.flatnonzero(lower > np.append(-1, upper[:-1]))
    lower, upper, ray = lower[firsts], upper[np.append(firsts[1:], lower.size) - 1], met.ray[order[firsts]]
    row = np.arange(ray.size) - np.searchsorted(ray, ray)
    bands = np.full((2, row.max() + 1, count), GROUND_DEG)
    bands[:, row, ray] = lower - ray * 128.0, upper - ray * 128.0
    return np.vstack([standing[0], bands[0]]), np.vstack([standing[1], bands[1]])


@lru_cache(maxsize=16)
def _traced_places(plane: Plane) -> tuple[Floats, Floats, Floats]:
    """The lines of a grid over a plane's corners, and its places on the plane, as columns."""
    low, high = plane.corners_m[:, :2].min(axis=0), plane.corners_m[:, :2].max(axis=0)
    step = max(float((high - low).max()) / _TRACED_ALONG, 0.15)
    margin = 4 * step
    x, y = (
        np.arange(start - margin, stop + margin + step, step) for start, stop in zip(low, high, strict=True)
    )
    return x, y, plane.surface_at(np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)).T


# The same trims are asked for at each point and on each area.
@lru_cache(maxsize=6)
def _trimmed(field: HeightField, height_share: float) -> Any:
    return replace(field, height_share=height_share)


@dataclass(frozen=True, eq=False)
class _Skyline(_AllRound, FarShape):
    """A height field as it looks from one point."""

    lower_deg: Floats
    upper_deg: Floats

    def bands(self, points_m: Floats, azimuth_deg: Floats) -> Bands:
        """What stands on the ground has a smooth top. What is aloft is as the nearest ray found it."""
        nearest = (azimuth_deg / _RAYS_APART_DEG).astype(np.int64) % _AZIMUTHS_DEG.size
        lower, upper = self.lower_deg[:, nearest], self.upper_deg[:, nearest]
        upper[0] = np.interp(azimuth_deg, _AZIMUTHS_DEG, self.upper_deg[0], period=360)
        return lower, upper

    def with_top(self, reshape: Reshape) -> Self:
        return replace(self, upper_deg=atan2d(reshape(tand(np.maximum(self.upper_deg, 0))), 1.0))

    def description(self, length: InUnits) -> str:
        return "A skyline"


@lru_cache(maxsize=32)
def _skyline(field: HeightField, point_m: Position) -> _Skyline:
    points_m = np.broadcast_to(np.array(point_m, dtype=float)[:, None], (3, _AZIMUTHS_DEG.size))
    cell_m, met = field.relief.cell_m, []
    for part in field._parts:
        further = distances(cell_m, 0, part[-1].reach_m + float(np.hypot(*point_m[:2])), _FINE_GROWTH)
        # The first steps are short, since the slope of the very cell that a point is on can hide the sun.
        met.append(spans(part, points_m, _AZIMUTHS_DEG, np.append(cell_m * np.array([0.02, 0.06]), further)))
    lower, upper = merged(_as_bands(Spans.joined(met), _AZIMUTHS_DEG.size))
    # Where nothing stands on the ground, the first band must still be that one, however empty.
    is_aloft = lower[0] > 0
    lower, upper = (np.pad(edge, ((0, 1), (0, 0))) for edge in (lower, upper))
    lower, upper = (np.where(is_aloft, np.roll(edge, 1, axis=0), edge) for edge in (lower, upper))
    lower[0] = GROUND_DEG
    used = 1 + int((upper[1:] > 0).any(axis=1).sum())
    return _Skyline(lower[:used], upper[:used])
