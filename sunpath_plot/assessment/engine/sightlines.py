"""The light that gets from many directions to many points, and what a removal or a trim would add to it."""

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ...base.arrays import Floats, Ints, concatenated_ranges, tand, wrap360
from ...obstruction.obstruction import Obstruction
from ...obstruction.shape import Bands, Shape
from ...obstruction.silhouette import merged
from .costs import TRIM_SHARES
from .directions import GOLDEN_FRACTION, Directions
from .sky_view import seasons

# Transmittances multiply, so optical depths add. This one stands for opaque.
_OPAQUE_DEPTH = 20.0
_RAYS_AT_ONCE = 30_000
_FAN_DEG = 9

Runs = tuple[Ints, Ints]
"""Where unbroken runs of hidden directions start and stop, in a table of points by directions laid flat."""
_MOST_TRACED = 24
_TRACED: WeakKeyDictionary[Shape, dict[tuple[bytes, bytes, bool], Runs]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Change:
    """The removal of an obstruction, or its trimming by a share of its height."""

    obstruction: Obstruction
    share: float = 1.0
    trimmed: Obstruction | None = None


def changes_to(obstructions: Sequence[Obstruction]) -> list[Change]:
    """Each obstruction's removal, and for a tree each trim."""
    found = []
    for obstruction in obstructions:
        found.append(Change(obstruction))
        if obstruction.is_tree:
            found += [Change(obstruction, share, obstruction.lowered(share)) for share in TRIM_SHARES]
    return found


def months_by_season(obstructions: Sequence[Obstruction]) -> list[Ints]:
    """Groups of months, from 0 for January, through which every obstruction lets the same light through."""
    _, of_month = seasons(np.array([one.monthly_transmittance for one in obstructions]))
    return [np.flatnonzero(of_month == season) for season in range(of_month.max() + 1)]


def season_of_month(months_of_seasons: Sequence[Ints]) -> Ints:
    """The index of each month's season."""
    found = np.zeros(12, dtype=np.int64)
    for index, months in enumerate(months_of_seasons):
        found[months] = index
    return found


class Fans:
    """The surroundings as some points see them, traced along a few rays from each.

    Each point's rays begin at another azimuth, so a mean over the points loses nothing by there being few.
    """

    def __init__(self, points_m: Floats) -> None:
        self._points_m = points_m
        self._turns_deg = np.floor(np.arange(points_m.shape[1]) * GOLDEN_FRACTION % 1 * _FAN_DEG) + 0.5
        self._traced: dict[Shape, Bands] = {}

    def bands(self, shape: Shape, point: Ints, azimuth_deg: Floats) -> Bands:
        """The merged bands along the nearest ray to each azimuth, from the point that goes with it."""
        rays = 360 // _FAN_DEG
        if shape not in self._traced:
            azimuths = (self._turns_deg[:, None] + np.arange(0, 360, _FAN_DEG)).ravel()
            self._traced[shape] = merged(shape.bands(self._points_m.repeat(rays, axis=1), azimuths))
        ray = (
            point * rays + np.rint((azimuth_deg - self._turns_deg[point]) / _FAN_DEG).astype(np.int64) % rays
        )
        lower, upper = self._traced[shape]
        return lower.take(ray, axis=1), upper.take(ray, axis=1)


class Sightlines:
    """What stands between some points (columns of east, north and up) and some directions.

    The light that gets through is the product of two parts. That past near obstructions has a row for each
    point and a column for each direction. That past far ones is the same for every point. Each method takes
    a month, from 0 for January, since trees lose their leaves. With ``fans`` from the same points, the
    surroundings are traced only finely enough for a mean over them.
    """

    def __init__(
        self,
        obstructions: Sequence[Obstruction],
        points_m: Floats,
        directions: Directions,
        fans: Fans | None = None,
    ) -> None:
        self._points_m, self._directions, self._fans = points_m, directions, fans
        self._shape = points_m.shape[1], len(directions)
        self._far = [one for one in obstructions if one.shape.is_far]
        self._runs = {one: self._all_hidden_by(one.shape) for one in obstructions if not one.shape.is_far}
        self._depths: dict[int, Floats] = {}
        self._near: dict[int, Floats] = {}
        self._cleared: tuple[Change, Ints] | None = None

    def _all_hidden_by(self, shape: Shape) -> Runs:
        """Surroundings are slow to trace, and stay as they are while a site is edited. So theirs are kept."""
        if not shape.is_from_files:
            return self._hidden_by(shape)
        kept = _TRACED.setdefault(shape, {})
        key = (self._directions.fingerprint, self._points_m.tobytes(), self._fans is None)
        runs = kept.pop(key, None) or self._hidden_by(shape)
        # The last used goes to the end, so the one that is dropped has gone unused for longest.
        kept[key] = runs
        if len(kept) > _MOST_TRACED:
            del kept[next(iter(kept))]
        return runs

    def _hidden_by(self, shape: Shape, rays: tuple[Ints, Ints] | None = None) -> Runs:
        """``rays`` are the pairs of a point and a column to test. By default, all that may hit it."""
        directions = self._directions
        points, columns = rays or self._rays_toward(shape)
        starts, stops = [points[:0]], [points[:0]]
        for first in range(0, points.size, _RAYS_AT_ONCE):
            point, column = points[first : first + _RAYS_AT_ONCE], columns[first : first + _RAYS_AT_ONCE]
            azimuth_deg = directions.column_azimuth_deg[column]
            if self._fans and shape.is_from_files:
                lower, upper = self._fans.bands(shape, point, azimuth_deg)
            else:
                lower, upper = merged(shape.bands(self._points_m.take(point, axis=1), azimuth_deg))
            filled = np.flatnonzero(upper > lower)
            point, column = (index.take(filled, mode="wrap") for index in (point, column))
            start, stop = (
                point * len(directions) + directions.first_above(column, edge.take(filled))
                for edge in (lower, upper)
            )
            starts.append(start[stop > start])
            stops.append(stop[stop > start])
        return np.concatenate(starts), np.concatenate(stops)

    def _rays_toward(self, shape: Shape) -> tuple[Ints, Ints]:
        """The pairs of a point and a column in which a shape may stand high enough to hide anything."""
        directions, points_m = self._directions, self._points_m
        steepest = np.full(points_m.shape[1], np.inf)
        if (plan := shape.plan()) is not None and shape.top_m is not None:
            outside = np.maximum(plan.min(axis=0) - points_m[:2].T, points_m[:2].T - plan.max(axis=0))
            # A curve bulges a little past the chords that draw it.
            nearest_m = 0.9 * np.hypot(*np.maximum(outside, 0).T) + 1e-9
            steepest = (shape.top_m - points_m[2]) / nearest_m
        columns = np.flatnonzero(tand(directions.lowest_deg) < steepest.max(initial=-np.inf))
        if not columns.size:
            return columns, columns
        left, width = (part[:, None].astype(np.float32) for part in shape.span(points_m))
        is_within = wrap360(directions.column_azimuth_deg[columns].astype(np.float32) - left) <= width
        point, column = np.nonzero(is_within & (tand(directions.lowest_deg[columns]) < steepest[:, None]))
        return point, columns[column]

    def _depth(self, month: int) -> Floats:
        """The optical depth of all near obstructions, laid flat. It steps up and down at each run's ends."""
        if month not in self._depths:
            steps = np.zeros(self._shape[0] * self._shape[1] + 1, dtype=np.float32)
            for obstruction, (starts, stops) in self._runs.items():
                depth = _optical_depth(obstruction, month)
                steps[starts] += depth
                steps[stops] -= depth
            self._depths[month] = np.cumsum(steps, out=steps)[:-1]
        return self._depths[month]

    def past_near(self, month: int) -> Floats:
        """The share of light that gets past the near obstructions, for each point (rows) and direction."""
        if month not in self._near:
            self._near[month] = np.exp(-self._depth(month)).reshape(self._shape)
        return self._near[month]

    def past_far(self, month: int, change: Change | None = None) -> Floats:
        """The share of light from each direction that gets past the far obstructions, after any change."""
        through = np.ones(len(self._directions))
        for obstruction in self._far:
            cover = self._directions.cover(obstruction)
            if change and change.obstruction is obstruction:
                cover = np.minimum(cover, self._directions.cover(change.trimmed) if change.trimmed else 0)
            through *= 1 - cover * (1 - obstruction.monthly_transmittance[month])
        return through

    def sunlit(self, month: int, minutes: Floats) -> Floats:
        """Each point's minutes of sun that nothing dims at all, given each direction's (rows)."""
        for obstruction in self._far:
            if obstruction.monthly_transmittance[month] < 1:
                minutes = minutes * (1 - self._directions.cover(obstruction))[:, None]
        return (self._depth(month) <= 0).reshape(self._shape).astype(np.float32) @ minutes.astype(np.float32)

    def hidden_share(self, obstruction: Obstruction) -> Floats:
        """The share of the points from which one obstruction hides each direction, whatever else does too."""
        if obstruction.shape.is_far:
            return self._directions.cover(obstruction)
        starts, stops = self._runs[obstruction]
        count = len(self._directions)
        first = starts % count
        last = first + stops - starts
        steps = np.bincount(first, minlength=count + 1) - np.bincount(last, minlength=count + 1)
        return np.cumsum(steps)[:-1] / max(self._shape[0], 1)

    def rise(self, change: Change, month: int) -> tuple[Ints, Ints, Floats]:
        """The points and directions that a change to something near clears, and the rise in light at each."""
        if self._cleared is None or self._cleared[0] is not change:
            self._cleared = change, self._cleared_by(change)
        cleared = self._cleared[1]
        depth = self._depth(month)[cleared]
        rise = np.exp(_optical_depth(change.obstruction, month) - depth) - np.exp(-depth)
        return *np.divmod(cleared, len(self._directions)), rise

    def _cleared_by(self, change: Change) -> Ints:
        starts, stops = self._runs[change.obstruction]
        hidden = concatenated_ranges(starts, stops - starts)
        if change.trimmed is None or not hidden.size:
            return hidden
        point, direction = np.divmod(starts, len(self._directions))
        starts, stops = self._hidden_by(change.trimmed.shape, (point, self._directions.column[direction]))
        is_still_hidden = np.zeros(self._shape[0] * self._shape[1], dtype=bool)
        is_still_hidden[concatenated_ranges(starts, stops - starts)] = True
        return hidden[~is_still_hidden[hidden]]

    def received(self, month: int, light: Floats) -> Floats:
        """What reaches each point (rows), given some columns of light with a row for each direction."""
        return self.past_near(month) @ (light * self.past_far(month)[:, None]).astype(np.float32)

    def regained(self, change: Change, month: int, light: Floats) -> Floats:
        """How much more would reach each point after a change, in the same terms as :meth:`received`."""
        if change.obstruction.shape.is_far:
            cleared = self.past_far(month, change) - self.past_far(month)
            return self.past_near(month) @ (light * cleared[:, None]).astype(np.float32)
        point, direction, rise = self.rise(change, month)
        past_far = light.T * self.past_far(month)
        gains = [np.bincount(point, rise * one[direction], self._shape[0]) for one in past_far]
        return np.column_stack(gains)


def _optical_depth(obstruction: Obstruction, month: int) -> float:
    """It is rounded to a binary fraction, so that a running sum of depths comes back to exactly nothing."""
    depth = -np.log(max(obstruction.monthly_transmittance[month], np.exp(-_OPAQUE_DEPTH)))
    return float(np.ceil(depth * 4096 - 0.5) / 4096)
