"""Adding up the light on every cell of a grid, one azimuth at a time."""

from collections.abc import Callable

import numpy as np

from ...base.arrays import Flags, Floats, Ints, direction
from ...base.cores import in_threads
from ...obstruction.marching import Surface, distances, spans, steepest
from ...obstruction.relief import STANDS_M, WALL_SLOPE, Cells, Relief, Tier, bilinear
from ...obstruction.windows import highest_near
from ..engine.directions import GOLDEN_FRACTION
from .horizons import REACH_CELLS, VOID, hidden_bins, steepest_slopes
from .light_table import AZIMUTHS_DEG, LightTable, row_of, seen_past
from .scene import Scene

# The azimuths are taken in so many groups, whose sums are added in order. So the result is the same on any
# number of cores.
_GROUPS = 12
# What is beyond the slid grid is found from places this many cells apart.
_FAR_EVERY = 24
# The unshaded light is tabulated at so many values of each level part of a normal.
_NORMALS_ALONG = 81
_SMOOTH_FROM_M = 5
_MIST_M = 40


def _own_rows(normals: Floats, toward: Floats) -> Ints:
    """The table's row at which each plane itself hides the sky, in one direction."""
    rise = -(normals[0] * np.float32(toward[0]) + normals[1] * np.float32(toward[1]))
    return row_of(np.maximum(rise, 0) / np.maximum(normals[2], 1e-6))


def _on_planes(normals: Floats, vectors: Floats, level: Floats) -> tuple[Floats, Floats]:
    """All light and the beam on some planes, given their sums from the two tables."""
    light, beam = (
        np.einsum("ij,ji->j", normals, vectors[:, part]).astype(float) for part in (np.s_[:3], np.s_[3:])
    )
    return light + (1 - normals[2]) / 2 * level[:, 0], beam


def unshaded(table: LightTable, normals: Floats) -> tuple[Floats, Floats]:
    """All light and the beam on each plane with nothing in the way, from a grid of tilts if they differ."""
    is_one = not np.ptp(normals, axis=1).any()
    # A normal is placed on the grid stereographically, which keeps steep ones as well apart as level ones.
    x, y = np.reshape(np.meshgrid(*[np.linspace(-1, 1, _NORMALS_ALONG)] * 2), (2, -1))
    tried = normals[:, :1] if is_one else np.stack([2 * x, 2 * y, 1 - x * x - y * y]) / (1 + x * x + y * y)
    vectors, level = table.sums(np.ones(12), np.ones(12, dtype=bool))
    bearings = enumerate(direction(AZIMUTHS_DEG, 0.0).T)
    summed = np.sum([vectors[index, _own_rows(tried, toward)] for index, toward in bearings], axis=0)
    found = _on_planes(tried, summed, level[:, :1].sum(axis=0))
    if is_one:
        return np.repeat(found[0], normals.shape[1]), np.repeat(found[1], normals.shape[1])
    column, row = (normals[:2] / (1 + normals[2]) + 1) * (_NORMALS_ALONG - 1) / 2
    light, beam = (bilinear(one.reshape(_NORMALS_ALONG, -1), column, row).astype(float) for one in found)
    return light, np.where(beam > 0.01, beam, 0)


class Sweep:
    """Goes round the compass, and adds up the light from above each cell's skyline."""

    def __init__(
        self,
        relief: Relief,
        scene: Scene,
        window: Cells,
        is_mapped: Flags,
        normals: Floats,
        table: LightTable,
    ) -> None:
        self._tier, self._normals, self._is_mapped = relief.tiers[0], normals, is_mapped
        self._eyes = np.nan_to_num(scene.surface[window], nan=-VOID)
        self._has_one_slope = not np.ptp(normals, axis=1).any()
        # Only the known cells that the window can be slid to are kept.
        known = [np.flatnonzero((~np.isnan(scene.solid)).any(axis=axis)).tolist() for axis in (1, 0)]
        rows, columns = (
            slice(max(part.start - REACH_CELLS, lines[0]), min(part.stop + REACH_CELLS, lines[-1] + 1))
            for part, lines in zip(window, known, strict=True)
        )
        self._window = (
            slice(window[0].start - rows.start, window[0].stop - rows.start),
            slice(window[1].start - columns.start, window[1].stop - columns.start),
        )
        solid = scene.solid[rows, columns]
        self._solid = self._walls_out = np.nan_to_num(solid, nan=VOID)
        self._wall_share = 0.0
        if self._tier.wall_shares is not None:
            shares = self._tier.wall_shares[rows, columns]
            beside = highest_near(np.where(shares > 0, solid, np.nan))
            self._walls_out = np.where(beside > solid + WALL_SLOPE * self._tier.cell_m, beside, self._solid)
            self._wall_share = float(shares.max())
        self._aloft = [
            None
            if one.is_empty
            else (
                np.nan_to_num(one.tops[rows, columns], nan=VOID),
                np.nan_to_num(one.bases[rows, columns], nan=-VOID),
            )
            for one in (scene.opaque, scene.sheer)
        ]
        # What is see-through stops the part of the light that it does not let through, and all hours of sun.
        through = np.ones(12) if scene.sheer.is_empty else scene.transmittance
        self._tables = [table.sums(through, through >= 1)]
        self._tables += [] if scene.sheer.is_empty else [table.sums(1 - through, through < 1)]
        self._far = _FarSkyline(relief, window, self._eyes)

    def _skyline_rows(self, index: int, cells_a_metre: Floats, phase: float) -> Ints:
        """The table's row of each cell's skyline of solid things, at one azimuth."""
        # A grid is slid by whole cells. So a wall that stands out by part of one is moved out by a whole one,
        # in that share of the directions.
        beyond = self._walls_out if phase < self._wall_share else self._solid
        is_smooth = self._tier.cell_m > _SMOOTH_FROM_M
        slopes = steepest_slopes(self._solid, beyond, self._eyes, self._window, cells_a_metre, is_smooth)
        # In a bush, all of the sky is behind it.
        slopes[self._solid[self._window] > self._eyes + STANDS_M] = 1e6
        far = self._far.slopes(float(AZIMUTHS_DEG[index]))
        return row_of((slopes if far is None else np.maximum(slopes, far))[self._is_mapped])

    def _sums(self, azimuths: Ints) -> tuple[Floats, Floats]:
        count = self._normals.shape[1]
        vectors, level = np.zeros((count, 6), np.float32), np.zeros((count, 2), np.float32)
        for index in azimuths.tolist():
            toward, phase = direction(AZIMUTHS_DEG[index], 0.0)[:2], (index + 0.5) * GOLDEN_FRACTION % 1
            cells_a_metre = self._tier.to_index[:, :2] @ toward
            rows = self._skyline_rows(index, cells_a_metre, phase)
            own = _own_rows(self._normals[:, :1] if self._has_one_slope else self._normals, toward)
            hidden: Ints | None = None
            for aloft, (vector_table, level_table) in zip(self._aloft, self._tables, strict=False):
                if aloft:
                    more = hidden_bins(*aloft, self._eyes, self._window, cells_a_metre, phase)[
                        self._is_mapped
                    ]
                    hidden = more if hidden is None else hidden | more
                level += seen_past(level_table[index], rows, hidden)
                vectors += seen_past(vector_table[index], np.maximum(rows, own), hidden)
        return vectors, level

    def run(self, progress: Callable[[float], None]) -> tuple[Floats, Floats, Floats]:
        """Each cell's light, beam and minutes of sun."""
        vectors, level = np.zeros((self._normals.shape[1], 6)), np.zeros((self._normals.shape[1], 2))
        groups = np.array_split(np.arange(AZIMUTHS_DEG.size), _GROUPS)
        for more_vectors, more_level in in_threads(self._sums, groups, progress):
            vectors += more_vectors
            level += more_level
        return *_on_planes(self._normals, vectors, level), level[:, 1]


def _from_afar(tier: Tier) -> Surface:
    """Far trees are taken to be solid, as a wood is when it is seen from the side. Mist is left out."""
    tops = (
        tier.top
        if tier.top_base is None
        else np.where(tier.top_base > tier.bare + _MIST_M, tier.bare, tier.top)
    )
    return Surface.of(tier, tops, ~np.isnan(tops))


class _FarSkyline:
    """What stands beyond the reach of the slid grid, such as hills, as it is seen from a few of the cells."""

    def __init__(self, relief: Relief, window: Cells, eyes: Floats) -> None:
        tier = relief.tiers[0]
        lines = (np.arange(part.start, part.stop, _FAR_EVERY) + _FAR_EVERY / 2 for part in window[::-1])
        column, row = np.meshgrid(*lines)
        x, y = tier.places(column, row).reshape(2, -1)
        heights = relief.heights("bare", x, y)
        self._points_m = np.stack([x, y, np.where(np.isnan(heights), eyes.min(), heights)])
        self._eyes, self._shape = eyes, column.shape
        self._surfaces = [_from_afar(one) for one in relief.tiers]
        self._start_m = REACH_CELLS * tier.cell_m
        known_m = [one.reach_m for one in self._surfaces]
        self._reach_m = max(known_m) + float(np.hypot(x, y).max())

    def slopes(self, azimuth_deg: float) -> Floats | None:
        """The tangent of its altitude from each cell, or ``None`` if there is nothing in that direction."""
        if self._reach_m <= self._start_m:
            return None
        steps = distances(self._start_m / REACH_CELLS, self._start_m, self._reach_m, 0.015)
        azimuths = np.full(self._points_m.shape[1], azimuth_deg)
        slope, away_m = steepest(spans(self._surfaces, self._points_m, azimuths, steps), azimuths.size)
        if slope.max() <= 0:
            return None
        rows, columns = self._eyes.shape
        coarse = np.array([self._points_m[2] + slope * away_m, away_m], np.float32).reshape(2, *self._shape)
        top_m, away_m = coarse.repeat(_FAR_EVERY, 1).repeat(_FAR_EVERY, 2)[:, :rows, :columns]
        return np.maximum(top_m - self._eyes, 0) / away_m
