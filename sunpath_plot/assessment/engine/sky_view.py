"""How much of the sky's diffuse light still reaches a surface past the obstructions.

The dome is a grid of cells. They are numbered up each column of azimuth in turn, clockwise from north. A
cell's opacity is the share of its light that is stopped, from 0 to 1.
"""

from collections.abc import Sequence
from functools import cache, cached_property, lru_cache

import numpy as np

from ...base.arrays import Floats, Ints, direction, ratio, sind
from ...light.daylight import HORIZON_BAND_DEG
from ...obstruction.layers import Layers
from ...obstruction.obstruction import Obstruction
from ...obstruction.shape import Bands
from ...obstruction.silhouette import Silhouette

CELL_WIDTH_DEG = 3
# Rows are finer near the horizon, where most obstructions and all of the horizon's brightening lie.
ROW_EDGES_DEG = np.concatenate([np.arange(0, 10, 0.5), np.arange(10, 91.0)])
GRID = (360 // CELL_WIDTH_DEG, ROW_EDGES_DEG.size - 1)

_ROW_MIDDLES = (ROW_EDGES_DEG[1:] + ROW_EDGES_DEG[:-1]) / 2
_SOLID_ANGLES = np.diff(sind(ROW_EDGES_DEG)) * np.radians(CELL_WIDTH_DEG)
_DIRECTIONS = direction((np.arange(GRID[0])[:, None] + 0.5) * CELL_WIDTH_DEG, _ROW_MIDDLES)
# Each column is a vector toward one cell, as long as that cell's solid angle.
_CELL_VECTORS = (_DIRECTIONS * _SOLID_ANGLES).reshape(3, -1)
_IS_NEAR_HORIZON = np.tile(_ROW_MIDDLES < HORIZON_BAND_DEG, GRID[0])
# Silhouettes are sampled in strips of azimuth, which are at most this wide.
_STRIP_DEG = 0.5
# A strip also ends at each corner of a silhouette, rounded to this.
_LANDMARK_DEG = 0.01


def cell_shares(normals: Floats, cells: Ints | slice = slice(None)) -> tuple[Floats, Floats]:
    """Find what share of a surface's unshaded diffuse light comes from each cell.

    Args:
        normals: The unit normal of each surface (columns), as east, north and up.
        cells: The cells to give shares for. By default all.

    Returns:
        The shares of the even sky's light, and those of the horizon's brightening. Each has a row for each
            surface and a column for each cell.
    """
    caught = np.maximum(normals.T @ _CELL_VECTORS[:, cells], 0)
    # An even sky gives a level surface π, and a tilted one (1 + cos tilt) / 2 of that.
    whole_sky = np.pi * (1 + normals[2, :, None]) / 2
    whole_horizon = np.maximum(normals.T @ _CELL_VECTORS[:, _IS_NEAR_HORIZON], 0).sum(axis=1, keepdims=True)
    even = caught * ratio(np.ones(1), whole_sky)
    low = np.flatnonzero(_IS_NEAR_HORIZON[cells])
    horizon = np.zeros_like(caught)
    horizon[:, low] = caught[:, low] * ratio(np.ones(1), whole_horizon)
    return even, horizon


def distinct_normals(normals: Floats) -> tuple[Floats, Ints]:
    """Group a tracker's normals into a few hundred, so that the sky is summed once for each group.

    Returns:
        The mean unit normal of each group (columns), and the index of each moment's group.
    """
    if normals.shape[1] == 1:
        return normals.astype(float), np.zeros(1, dtype=np.int64)
    # Normals are grouped if their components, which run from -1 to 1, round to the same twelfths.
    steps = 12
    lattice = (2 * steps + 1,) * 3
    codes = np.ravel_multi_index(tuple(np.rint(normals * steps).astype(np.int64) + steps), lattice)
    used = np.bincount(codes) > 0
    means = np.stack([np.bincount(codes, component)[used] for component in normals])
    return means / np.linalg.norm(means, axis=0), (np.cumsum(used) - 1)[codes]


def seasons(transmittances: Floats) -> tuple[Floats, Ints]:
    """Group the months in which every obstruction lets the same light through. Each group is a season.

    Args:
        transmittances: A row of twelve monthly values for each obstruction.

    Returns:
        The obstructions' transmittances in each season (rows), and the index of each month's season.
    """
    months = [tuple(month) for month in transmittances.reshape(-1, 12).T.tolist()]
    distinct = list(dict.fromkeys(months))
    return np.array(distinct), np.array([distinct.index(month) for month in months])


@cache
def mask_samples() -> tuple[Floats, Floats]:
    """The azimuths and altitudes at which masks are sampled: six across each cell, and two up it."""
    quarters = np.diff(ROW_EDGES_DEG)[:, None] * np.array([-0.25, 0.25])
    altitude, azimuth = np.meshgrid((_ROW_MIDDLES[:, None] + quarters).ravel(), np.arange(0.25, 360, 0.5))
    return azimuth, altitude


@lru_cache(maxsize=16)
def mask_cover(obstruction: Obstruction) -> Floats:
    """How much of each sample a part of a photo covers."""
    return Silhouette(obstruction, (0, 0, 0)).cover(*mask_samples())


def cell_means(at_samples: Floats) -> Floats:
    """Each cell's mean of some values at the masks' samples."""
    return at_samples.reshape(GRID[0], -1, GRID[1], 2).mean(axis=(1, 3), dtype=float).ravel()


@lru_cache(maxsize=12)
def _past_masks(masks: tuple[Obstruction, ...], transmittances: tuple[float, ...]) -> Floats:
    """The share of each cell's light that gets past what is in photos, given each part's transmittance."""
    parts = zip(map(mask_cover, masks), transmittances, strict=True)
    return cell_means(np.prod([1 - cover * (1 - own) for cover, own in parts], axis=0))


class SkyView:
    """The opacity of every cell of the sky from one point, in each season.

    ``transmittances`` has a row for each season, and a column for each of ``outlined`` and then ``masks``.
    """

    def __init__(self, silhouettes: Sequence[Silhouette]) -> None:
        # An outline hides whole bands of altitude, while a mask may hide part of any direction.
        self.outlined = [silhouette for silhouette in silhouettes if not silhouette.is_mask]
        self.masks = [silhouette for silhouette in silhouettes if silhouette.is_mask]
        monthly = np.array([one.obstruction.monthly_transmittance for one in self.outlined + self.masks])
        self.transmittances, self.season_of_month = seasons(monthly)

    @cached_property
    def _opacity(self) -> tuple[Ints, Floats]:
        """The indices of the cells that are ever dimmed, and their opacities: a row for each season."""
        opacity = self.opacity_of_outlines
        if self.masks:
            opacity = 1 - (1 - opacity) * self.past_masks
        cells = np.flatnonzero(opacity.max(axis=0) > 1e-9)
        return cells, opacity[:, cells]

    @cached_property
    def past_masks(self) -> Floats:
        """The share of each cell's light that gets past what is in photos: a row for each season."""
        masks = tuple(silhouette.obstruction for silhouette in self.masks)
        by_season = self.transmittances[:, len(self.outlined) :].tolist()
        return np.array([_past_masks(masks, tuple(season)) for season in by_season])

    @cached_property
    def strip_edges_deg(self) -> Floats:
        """Rising azimuths that cut the sky into strips, within which no outline has a corner."""
        landmarks = [np.round(one.landmarks_deg() / _LANDMARK_DEG) * _LANDMARK_DEG for one in self.outlined]
        edges = np.sort(np.concatenate([np.arange(0, 360.1, _STRIP_DEG), *landmarks]))
        is_distinct = np.diff(edges, prepend=-1) > _LANDMARK_DEG / 2
        return edges[is_distinct]

    @cached_property
    def strip_middles_deg(self) -> Floats:
        return (self.strip_edges_deg[1:] + self.strip_edges_deg[:-1]) / 2

    @cached_property
    def bands(self) -> list[tuple[Ints, Bands]]:
        """For each outline, the indices of the strips that it may reach into, and its bands in them."""
        found = []
        for silhouette in self.outlined:
            strips = silhouette.within_span(self.strip_middles_deg)
            found.append((strips, silhouette.bands(self.strip_middles_deg[strips])))
        return found

    @cached_property
    def layers(self) -> Layers:
        return Layers.of(self.bands)

    @cached_property
    def opacity_of_outlines(self) -> Floats:
        """Every cell's opacity from all but the masks: a row for each season.

        Going up a strip, the opacity steps at the lower and the upper edge of each band. The steps are
        put in the cells where they fall, and a running sum up each column of cells gives the opacities.
        """
        edges, middles, layers = self.strip_edges_deg, self.strip_middles_deg, self.layers
        height_in_rows = np.interp(layers.altitude_deg, ROW_EDGES_DEG, np.arange(GRID[1] + 1.0))
        row = height_in_rows.astype(np.int64)
        # Two spare rows take the steps at the zenith, which would otherwise spill into the next column.
        padded_rows = GRID[1] + 2
        size = GRID[0] * padded_rows
        cell = (middles // CELL_WIDTH_DEG).astype(np.int64)[layers.column] * padded_rows + row
        share_of_width = np.diff(edges)[layers.column] / CELL_WIDTH_DEG
        grids = []
        for transmittances in self.transmittances:
            step = layers.opacity_steps(transmittances) * share_of_width
            # A step counts in its own cell for the part that lies above it, and in full from the next cell.
            in_own_cell = np.bincount(cell, step * (row + 1 - height_in_rows), size)
            in_next_cell = np.bincount(cell + 1, step * (height_in_rows - row), size)
            rises = (in_own_cell + in_next_cell).reshape(-1, padded_rows)
            grids.append(np.cumsum(rises, axis=1)[:, : GRID[1]].ravel())
        return np.array(grids, dtype=float)

    def opacity_grid(self, month: int) -> Floats:
        """Every cell's opacity in a month, as one flat array. January is month 0."""
        cells, opacity = self._opacity
        return np.bincount(cells, opacity[self.season_of_month[month]], GRID[0] * GRID[1]).astype(float)

    def visible_shares(self, normals: Floats) -> tuple[Floats, Floats]:
        """The shares of the even sky's light, and of the horizon's, that get past the obstructions.

        Each has a row for each month, and a column for each of the surfaces that have these ``normals``.
        """
        cells, opacity = self._opacity
        even, horizon = (np.clip(1 - opacity @ share.T, 0, 1) for share in cell_shares(normals, cells))
        return even[self.season_of_month], horizon[self.season_of_month]

    def overcast_percent(self, normal: Floats) -> float:
        """Light straight from a CIE overcast sky on a surface, as a percentage of that on open level ground.

        That sky's brightness goes as 1 + 2 sin(altitude), which gives open level ground 7π / 3.
        """
        light = np.maximum(normal @ _CELL_VECTORS, 0) * (1 + 2 * _DIRECTIONS[2].ravel())
        through = 1 - np.mean([self.opacity_grid(month) for month in range(12)], axis=0)
        return max(100 * float(light @ through) / (7 * np.pi / 3), 0.0)
