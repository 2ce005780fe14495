"""The terrain, the buildings or the trees of a relief, as one shape."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, Self

import numpy as np

from ..base.arrays import Flags, Floats, atan2d, tand
from .marching import Surface, distances, shared_steepest, steepest
from .plane import Plane, Region
from .relief import STANDS_M, Layer, Relief, stands_out
from .shape import GROUND_DEG, Bands, FarShape, InUnits, Position, Reshape, Shape

_AZIMUTHS_DEG = np.arange(0.125, 360, 0.25)
# Steps for one point's skyline grow by this share of the distance.
_FINE_GROWTH = 0.006
# A shadow or a section is traced from a grid of about this many places along its longer side.
_TRACED_ALONG = 150
_SHADOWS_KEPT = 32
_NOUNS = {"ground": "The ground", "bare": "The surface", "top": "The tops of the trees"}


class _AllRound(Shape):
    """A shape that may stand in any direction, and has no corners."""

    def span(self, points_m: Floats) -> tuple[Floats, Floats]:
        return np.zeros(points_m.shape[1]), np.full(points_m.shape[1], 360.0)

    def landmarks(self, points_m: Floats) -> Floats:
        return np.zeros((1, points_m.shape[1]))


@dataclass(frozen=True, eq=False)
class HeightField(_AllRound):
    """What stands out in one layer of a relief. It is solid from its top down to the ground.

    ``height_share`` is what trimming has left of its height above the ground.
    """

    relief: Relief
    layer: Layer
    height_share: float = 1.0

    is_from_files = True

    @cached_property
    def surfaces(self) -> list[Surface]:
        """The layer on each grid. Those beyond the last in which it stands out are left off."""
        found = []
        for tier in self.relief.tiers:
            heights, stands = getattr(tier, self.layer), stands_out(tier, self.layer)
            if self.height_share != 1:
                ground = np.fmin(tier.ground, tier.bare)
                heights = np.where(stands, ground + (heights - ground) * self.height_share, heights)
            found.append(Surface.of(tier, heights, stands))
        while len(found) > 1 and not found[-1].is_there.any():
            found.pop()
        return found

    @cached_property
    def reach_m(self) -> float:
        """How far from the survey point it may have anything."""
        last = self.surfaces[-1]
        row, column = np.divmod(np.flatnonzero(last.is_there), last.tier.top.shape[1] + 2)
        away_m = np.hypot(*last.tier.places(column - 0.5, row - 0.5))
        return float(away_m.max(initial=0)) + 2 * last.tier.cell_m

    def description(self, length: InUnits) -> str:
        return f"{_NOUNS[self.layer]}, from heights {length(self.relief.cell_m)} apart"

    def slopes(self, points_m: Floats, azimuth_deg: Floats, within_m: float = np.inf) -> Floats:
        """The tangent of its skyline's altitude along each ray. A negative one is not exact."""
        points_m = np.broadcast_to(points_m, (3, azimuth_deg.size))
        reach_m = min(self.reach_m + np.hypot(points_m[0], points_m[1]).max(initial=0), within_m)
        return shared_steepest(self.surfaces, points_m, azimuth_deg.astype(float), reach_m)

    def bands(self, points_m: Floats, azimuth_deg: Floats) -> Bands:
        return _standing(atan2d(self.slopes(points_m, azimuth_deg), 1.0))

    def seen_from(self, point_m: Position) -> Shape:
        return _skyline(self, point_m)

    def on_relief(self, relief: Relief) -> Self:
        return replace(self, relief=relief)

    def with_top(self, reshape: Reshape) -> Self:
        return _trimmed(self, float(reshape(np.array(self.height_share))))

    def _depths_m(self, points_m: Floats) -> Floats:
        """How far some points are below its top. It is negative, or NaN, where it is not there."""
        x, y, z = points_m
        top = self.relief.heights(self.layer, x, y)
        if self.layer != "ground":
            under = self.relief.heights("ground" if self.layer == "bare" else "bare", x, y)
            top = np.where(top < under + STANDS_M, np.nan, top)
        return top - z

    def contains(self, points_m: Floats) -> Flags:
        """A place under a tree is in its shade, but not inside it. The data's roughness is allowed for."""
        if self.layer == "top":
            return super().contains(points_m)
        return self._depths_m(points_m) > STANDS_M + min(self.relief.cell_m, 2) / 2

    def section(self, plane: Plane) -> Region:
        if self.layer == "top" or plane.is_draped:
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
        rise_m = max(surface.highest_m for surface in self.surfaces) - places[2].min()
        if rise_m <= 0:
            return Region()
        reach_m = rise_m / float(tand(altitude_deg))
        slopes = self.slopes(places, np.full(places.shape[1], azimuth_deg), reach_m)
        return Region.where_positive(x, y, np.clip(atan2d(slopes, 1.0) - altitude_deg, -8, 8))


def _standing(tops_deg: Floats) -> Bands:
    return np.full((1, tops_deg.size), GROUND_DEG), tops_deg[None]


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

    tops_deg: Floats

    def bands(self, points_m: Floats, azimuth_deg: Floats) -> Bands:
        return _standing(np.interp(azimuth_deg, _AZIMUTHS_DEG, self.tops_deg, period=360))

    def with_top(self, reshape: Reshape) -> Self:
        return replace(self, tops_deg=atan2d(reshape(tand(self.tops_deg)), 1.0))

    def description(self, length: InUnits) -> str:
        return "A skyline"


@lru_cache(maxsize=32)
def _skyline(field: HeightField, point_m: Position) -> _Skyline:
    points_m = np.broadcast_to(np.array(point_m, dtype=float)[:, None], (3, _AZIMUTHS_DEG.size))
    cell_m, reach_m = field.relief.cell_m, field.reach_m + float(np.hypot(*point_m[:2]))
    # The first steps are short, since the slope of the very cell that a point is on can hide the sun.
    steps = np.append(cell_m * np.array([0.02, 0.06]), distances(cell_m, 0, reach_m, _FINE_GROWTH))
    slopes = steepest(field.surfaces, points_m, _AZIMUTHS_DEG, steps)[0]
    return _Skyline(atan2d(np.maximum(slopes, 0), 1.0))
