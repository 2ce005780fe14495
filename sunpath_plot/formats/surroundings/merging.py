"""Merging grids, clouds and maps into one relief. The finest that covers a place is used there."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from pyproj import CRS

from ...base.arrays import Flags, Floats, Ints
from ...obstruction.relief import Relief, Tier, bilinear
from .. import limits
from .holes import enclosed, filled
from .maps import Mapped
from .source import COARSE_M, Block
from .systems import Origin

# The finest grid reaches at least the first of these numbers of its cells, and each further grid the second.
FINEST_CELLS, _TIER_CELLS = 320, 200
# Positions are found exactly at so many places along each side of a grid, and interpolated between them.
_EXACT_ALONG = 17


@dataclass(frozen=True, eq=False)
class Read:
    """The blocks of one file, with its system, the size of its cells, and the distance to its far corner."""

    blocks: list[Block]
    system: CRS
    cell_m: float
    furthest_m: float


@dataclass(frozen=True, eq=False)
class Frame:
    """The finest grid: its system, and the matrix that turns that system's x, y and 1 into its indices."""

    system: CRS
    to_index: Floats


@dataclass(frozen=True, eq=False)
class Merged:
    """A relief in the files' own heights.

    Attributes:
        to_system: GDAL's six numbers that turn the finest grid's columns and rows into the frame's system.
        holes: The cells of that grid that had no height, and were filled from their edges.
        mismatch_m: How far a coarse model of the terrain lies above the finer data, where both cover a place.
    """

    relief: Relief
    to_system: tuple[float, ...]
    holes: Flags
    mismatch_m: float


def merged(
    origin: Origin, frame: Frame, files: Sequence[Read], mapped: Sequence[Mapped], fine_m: float
) -> Merged:
    """Make the nested grids. The finest is on the frame's own cells, and reaches ``fine_m`` or more."""
    files = sorted(files, key=lambda file: file.cell_m)
    to_frame = np.vstack([origin.affine(frame.system), [0, 0, 1]])
    to_index = frame.to_index @ to_frame
    cells_a_metre = np.linalg.norm(to_index[:, :2], axis=1)
    radius_m = max(FINEST_CELLS / cells_a_metre.max(), fine_m)
    outlines = shapely.get_coordinates([one.outline for one in mapped])
    furthest_m = max([*(file.furthest_m for file in files), np.hypot(*outlines.T).max(initial=0)])
    reach_m = min(furthest_m, limits.REACH_M)

    half = np.ceil(min(radius_m, reach_m + 1) * cells_a_metre).astype(np.int64) + 2
    low = np.rint(to_index[:, 2]) - half
    to_index[:, 2] -= low
    to_system = np.linalg.inv(np.vstack([frame.to_index - np.outer(low, [0, 0, 1]), [0, 0, 1]]))[:2]
    first = _Sampler(origin, to_index, 2 * half + 1, (frame.system, to_system))
    tiers = [first.tier(files, mapped, radius_m)]
    inner_m = radius_m
    while radius_m < reach_m:
        cells_a_metre, to_index = cells_a_metre / 2, to_index / 2
        # A grid must reach well beyond the first, since rays start from anywhere on that.
        radius_m = max(_TIER_CELLS / cells_a_metre.max(), inner_m + _TIER_CELLS / 2 / cells_a_metre.max())
        half = np.ceil(min(radius_m, reach_m) * cells_a_metre).astype(np.int64) + 2
        to_index[:, 2] = half
        tiers.append(_Sampler(origin, to_index, 2 * half + 1).tier(files, mapped, radius_m))
    corner = to_system @ [-0.5, -0.5, 1]
    numbers = (corner[0], to_system[0, 0], to_system[0, 1], corner[1], to_system[1, 0], to_system[1, 1])
    return Merged(Relief(tuple(tiers)), tuple(map(float, numbers)), first.holes, first.mismatch_m)


class _Sampler:
    """Makes one grid of ``size`` columns and rows. ``on_frame`` ties its cells to those of a file exactly."""

    def __init__(
        self, origin: Origin, to_index: Floats, size: Ints, on_frame: tuple[CRS, Floats] | None = None
    ) -> None:
        self._origin, self._on_frame, self._shape = origin, on_frame, (int(size[1]), int(size[0]))
        self._blank = Tier(to_index.copy(), 0, *np.empty((3, 0, 0)))
        self._lattice = np.meshgrid(*(np.linspace(0, count - 1, _EXACT_ALONG) for count in size.tolist()))
        self._positions: dict[CRS, Floats] = {}
        self.holes = np.zeros(self._shape, dtype=bool)
        self.mismatch_m = 0.0

    def _lattice_in(self, system: CRS) -> Floats:
        """The x and y in a system of the places at which positions are exact."""
        if system not in self._positions:
            places = self._blank.places(*self._lattice)
            if self._on_frame:
                own, to_system = self._on_frame
                self._positions[own] = _transformed(to_system, *self._lattice)
                places = self._origin.from_system(own, *self._positions[own])
            self._positions.setdefault(system, self._origin.to_system(system, *places))
        return self._positions[system]

    def _sampled(self, file: Read) -> dict[str, Floats]:
        """A file's layers at the centres of the cells. Blocks much finer than the cells are passed over."""
        found: dict[str, Floats] = {}
        down, across = (_spreading(count) for count in self._shape)
        coarse = [index for index, block in enumerate(file.blocks) if block.cell_m <= self._blank.cell_m]
        for block in file.blocks[max(coarse, default=0) :]:
            exact = _transformed(block.to_index, *self._lattice_in(file.system))
            rows, columns = next(iter(block.layers.values())).shape
            if (exact.max(axis=(1, 2)) < -1).any() or (exact.min(axis=(1, 2)) > [columns, rows]).any():
                continue
            column, row = (down @ np.nan_to_num(part, posinf=-1e9) @ across.T for part in exact)
            wanted = (column >= -0.5) & (column <= columns - 0.5) & (row >= -0.5) & (row <= rows - 0.5)
            if found:
                wanted &= np.isnan(next(iter(found.values())))
            column, row = column[wanted], row[wanted]
            for name, heights in block.layers.items():
                layer = found.setdefault(name, np.full(self._shape, np.nan, np.float32))
                layer[wanted] = bilinear(heights, column, row)
        return found

    def tier(self, files: Sequence[Read], mapped: Sequence[Mapped], radius_m: float) -> Tier:
        ground, coarse, bare, top, canopy = np.full((5, *self._shape), np.nan, np.float32)
        for file in files:
            layers = self._sampled(file)
            if "bare" in layers:
                is_free = np.isnan(bare)
                bare[is_free] = layers["bare"][is_free]
                top[is_free] = layers.get("top", layers["bare"])[is_free]
            for name, into in (("ground", coarse if file.cell_m > COARSE_M else ground), ("canopy", canopy)):
                if name in layers:
                    np.copyto(into, layers[name], where=np.isnan(into))
        is_measured = ~np.isnan(bare)
        if (both := np.where(np.isnan(ground), bare, ground) - coarse)[~np.isnan(both)].size:
            self.mismatch_m = -float(np.nanpercentile(both, 20))
        # A coarse model cannot tell the earth from what stands on it, so it is not used under a finer
        # surface.
        np.copyto(ground, coarse, where=np.isnan(ground) & ~is_measured)
        if all(block.canopy is not None for file in files for block in file.blocks):
            ground[:] = 0
        bare, ground = np.where(is_measured, bare, ground), np.minimum(ground, np.fmin(ground, bare))
        self.holes = np.isnan(bare) & enclosed(~np.isnan(bare))
        if self.holes.any():
            has_earth = not np.isnan(ground).all()
            bare[self.holes] = filled(bare)[self.holes]
            if has_earth:
                ground[self.holes] = np.fmin(filled(ground), bare)[self.holes]
        earth = np.where(np.isnan(ground), bare, ground)
        if mapped:
            # A map's buildings count only where no file has measured the surface.
            bare = np.where(is_measured, bare, np.fmax(bare, self._burnt(mapped, earth, is_tree=False)))
            top = np.where(is_measured, top, self._burnt(mapped, earth, is_tree=True))
        top = np.fmax(np.fmax(top, bare), np.where(canopy > 0, earth + canopy, np.nan))
        return Tier(self._blank.to_index, radius_m, ground, bare, top)

    def _burnt(self, mapped: Sequence[Mapped], earth: Floats, is_tree: bool) -> Floats:
        """The tops of a map's buildings, or of its trees. Each is level, above the ground at its middle."""
        from rasterio import Affine
        from rasterio.features import rasterize

        chosen = [one for one in mapped if one.is_tree == is_tree]
        outlines = shapely.transform([one.outline for one in chosen], lambda xy: self._blank.indices(*xy.T).T)
        tops = np.array([one.height_m for one in chosen])
        if chosen:
            middles = shapely.get_coordinates(shapely.centroid(outlines))
            tops += bilinear(earth, *np.clip(middles, 0, np.array(self._shape[::-1]) - 1).T)
        is_on = shapely.intersects(outlines, shapely.box(0, 0, *self._shape[::-1])) & ~np.isnan(tops)
        burnt = np.full(self._shape, np.nan, np.float32)
        if is_on.any():
            lowest_first = np.flatnonzero(is_on)[np.argsort(tops[is_on])]
            shapes = zip(outlines[lowest_first], tops[lowest_first], strict=True)
            rasterize(shapes, out=burnt, transform=Affine.translation(-0.5, -0.5))
        return burnt


def _transformed(matrix: Floats, x: Floats, y: Floats) -> Floats:
    return np.tensordot(matrix, [x, y, np.ones_like(x)], 1)


def _spreading(count: int) -> Floats:
    """The weights that interpolate the exact places along one side to each of ``count`` cells."""
    place = np.linspace(0, _EXACT_ALONG - 1, count)
    return np.maximum(1 - np.abs(place[:, None] - np.arange(_EXACT_ALONG)), 0)
