"""An obstruction as seen from one place: what the energy sum tests and what the chart draws."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Floats, Ints, wrap360
from .obstruction import Obstruction
from .shape import GROUND_DEG, Bands, Position, Shape

_BESIDE_DEG = 1e-5
_MOST_TRACED = 4000
# Bounds the memory that a footprint with many bands takes.
_RAYS_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Silhouette:
    """A lower and an upper altitude for each azimuth, or several such bands."""

    obstruction: Obstruction
    point_m: Position

    @cached_property
    def _shape(self) -> Shape:
        return self.obstruction.shape.seen_from(self.point_m)

    @cached_property
    def _points_m(self) -> Floats:
        return np.array(self.point_m, dtype=float)[:, None]

    @cached_property
    def span_deg(self) -> tuple[float, float]:
        """The left edge, from 0 to 360, and the clockwise width."""
        left, width = self._shape.span(self._points_m)
        return float(left[0]) % 360, float(width[0])

    def bands(self, azimuth_deg: Floats) -> Bands:
        """The bands above the horizon, lowest first and not overlapping."""
        return merged(self._shape.bands(self._points_m, azimuth_deg))

    def within_span(self, azimuth_deg: Floats) -> Ints:
        """The indices of the azimuths (from 0 to 360) at which it may hide something."""
        left, width = self.span_deg
        within = (azimuth_deg >= left) & (azimuth_deg <= left + width)
        if left + width >= 360:
            within |= azimuth_deg <= left + width - 360
        return np.flatnonzero(within)

    @property
    def is_mask(self) -> bool:
        """Whether it is part of a photo, and so may cover only part of a direction."""
        return self._shape.photos is not None

    def covers(self, azimuth_deg: Floats, altitude_deg: Floats) -> tuple[Ints, Floats | None]:
        """The indices of the directions that it hides, and for a mask how much of each, from 0 to 1."""
        if self.is_mask:
            cover = self._shape.cover(azimuth_deg, altitude_deg)
            hits = np.flatnonzero(cover)
            return hits, cover[hits]
        return self.hides(azimuth_deg, altitude_deg), None

    def cover(self, azimuth_deg: Floats, altitude_deg: Floats) -> Floats:
        """How much of each direction it hides, from 0 to 1."""
        if self.is_mask:
            return self._shape.cover(azimuth_deg, altitude_deg)
        cover = np.zeros(azimuth_deg.shape)
        cover.flat[self.hides(wrap360(azimuth_deg.ravel()), altitude_deg.ravel())] = 1
        return cover

    def hides(self, azimuth_deg: Floats, altitude_deg: Floats) -> Ints:
        """The indices of the directions that it hides: for a mask, by half or more."""
        if self.is_mask:
            return np.flatnonzero(self._shape.cover(azimuth_deg, altitude_deg) >= 0.5)
        candidates = self.within_span(azimuth_deg)
        hidden = [candidates[:0]]
        for start in range(0, candidates.size, _RAYS_AT_ONCE):
            rays = candidates[start : start + _RAYS_AT_ONCE]
            lower, upper = self._shape.bands(self._points_m, azimuth_deg[rays])
            altitude = altitude_deg[rays]
            hidden.append(rays[((lower < altitude) & (altitude <= upper)).any(axis=0)])
        return np.concatenate(hidden)

    @cached_property
    def trunk_deg(self) -> tuple[float, float, float] | None:
        """The azimuth, width and top of a trunk for a crown that would float. It hides nothing."""
        left, width = self.span_deg
        angles = self._shape.angles
        if not self.obstruction.is_tree or self.is_mask or width >= 170 or (angles and angles.above):
            return None
        middle = (left + width / 2) % 360
        lower, upper = (float(side[0, 0]) for side in self.bands(np.array([middle])))
        return (middle, min(0.07 * width, 3), lower) if 0 < lower < upper else None

    def landmarks_deg(self) -> Floats:
        """Azimuths, from 0 to 360, at which it may step or turn."""
        return wrap360(self._shape.landmarks(self._points_m)[:, 0])

    def outline_azimuths(self, step_deg: float = 0.25) -> Floats:
        """Rising azimuths from 0 to 360 that trace it smoothly, with a pair astride each landmark."""
        left, width = self.span_deg
        rounded_ends = left + width * (1 - np.cos(np.linspace(0, np.pi, 81))) / 2
        landmarks = self.landmarks_deg()
        if landmarks.size > _MOST_TRACED:
            landmarks, step_deg = landmarks[:0], min(step_deg, 0.05)
        exact = np.append(landmarks, [left, left + width])
        azimuths = [np.arange(step_deg / 2, 360, step_deg), rounded_ends[1:-1]]
        azimuths += [exact - _BESIDE_DEG, exact + _BESIDE_DEG]
        return np.sort(wrap360(np.concatenate(azimuths)))


def merged(bands: Bands) -> Bands:
    """Cut bands at the horizon and join those that overlap. Empty ones come last, as 0 to 0."""
    lower, upper = np.maximum(bands[0], 0.0), np.minimum(bands[1], 90.0)
    empty = upper <= lower
    if len(lower) > 1:
        order = np.argsort(np.where(empty, np.inf, lower), axis=0)
        lower, upper, empty = (np.take_along_axis(part, order, axis=0) for part in (lower, upper, empty))
        upper = np.maximum.accumulate(np.where(empty, GROUND_DEG, upper), axis=0)
        for band in range(1, len(lower)):
            joins = ~empty[band] & (lower[band] <= upper[band - 1])
            lower[band] = np.where(joins, lower[band - 1], lower[band])
            empty[band - 1] |= joins
        order = np.argsort(empty, axis=0, kind="stable")
        lower, upper, empty = (np.take_along_axis(part, order, axis=0) for part in (lower, upper, empty))
    return np.where(empty, 0.0, lower), np.where(empty, 0.0, upper)


def let_through(transmittance: Floats, cover: Floats | None) -> Floats:
    """The share of light that passes an obstruction which covers only part of a direction."""
    return transmittance if cover is None else 1 - cover * (1 - transmittance)
