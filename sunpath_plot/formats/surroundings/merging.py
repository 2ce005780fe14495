"""Merging grids, clouds and maps into one relief. The finest that covers a place is used there."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from pyproj import CRS

from ...base.arrays import Flags, Floats, Ints
from ...obstruction.relief import STANDS_M, Relief, Tier, bilinear
from .. import limits
from .burning import burnt
from .holes import enclosed, filled, neighbours_sum
from .mapped import Mapped
from .source import COARSE_M, Block
from .systems import Origin

# The finest grid reaches at least the first of these numbers of its cells, and each further grid the second.
FINEST_CELLS, _TIER_CELLS = 320, 200
# Positions are found exactly at so many places along each side of a grid, and interpolated between them.
_EXACT_ALONG = 17
# A file is as fine as another if its cells are less than this many times as wide.
_AS_FINE = 1.1
# On a flat face, no cell is further than this out of line with the two beside it.
_FLAT_M = 0.3


@dataclass(frozen=True, eq=False)
class Read:
    """The blocks of one file, with its system, the size of its cells, and the distance to its far corner."""

    blocks: list[Block]
    system: CRS
    cell_m: float
    furthest_m: float


@dataclass(frozen=True, eq=False)
class Frame:
    """The finest grid.

    Attributes:
        system: Its coordinate system.
        to_index: Turns that system's x, y and 1 into its indices.
        wall_share: How far walls stand out from the centres of its cells, as a share of a cell.
    """

    system: CRS
    to_index: Floats
    wall_share: float = 0.5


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
    tiers = [first.tier(files, mapped, radius_m, frame.wall_share)]
    inner_m = radius_m
    while radius_m < reach_m:
        cells_a_metre, to_index = cells_a_metre / 2, to_index / 2
        # A grid must reach well beyond the first, since rays start from anywhere on that.
        radius_m = max(_TIER_CELLS / cells_a_metre.max(), inner_m + _TIER_CELLS / 2 / cells_a_metre.max())
        half = np.ceil(min(radius_m, reach_m) * cells_a_metre).astype(np.int64) + 2
        to_index[:, 2] = half
        tiers.append(_Sampler(origin, to_index, 2 * half + 1).tier(files, mapped, radius_m, frame.wall_share))
    corner = to_system @ [-0.5, -0.5, 1]
    numbers = (corner[0], to_system[0, 0], to_system[0, 1], corner[1], to_system[1, 0], to_system[1, 1])
    return Merged(Relief(tuple(tiers)), tuple(map(float, numbers)), first.holes, first.mismatch_m)


class _Sampler:
    """Makes one grid of ``size`` columns and rows. ``on_frame`` ties its cells to those of a file exactly."""

    def __init__(
        self, origin: Origin, to_index: Floats, size: Ints, on_frame: tuple[CRS, Floats] | None = None
    ) -> None:
        self._origin, self._on_frame, self._shape = origin, on_frame, (int(size[1]), int(size[0]))
        self._blank = Tier(to_index.copy(), 0, *np.broadcast_to(np.nan, (3, *self._shape)))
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
            nearest = tuple(
                np.rint(at).astype(int).clip(0, n - 1) for at, n in ((row, rows), (column, columns))
            )
            for name, heights in block.layers.items():
                layer = found.setdefault(name, np.full(self._shape, np.nan, np.float32))
                # A gap is not blended, or the edge of a crown would hang down toward the ground beside it.
                layer[wanted] = heights[nearest] if name.endswith("gap") else bilinear(heights, column, row)
        return found

    def _finest(self, files: Sequence[Read]) -> dict[str, Floats]:
        """Each layer from the finest file that has it. Of files that are equally fine, the highest counts."""
        names = ("ground", "coarse", "bare", "top", "canopy", "bare_gap", "top_gap", "canopy_gap")
        found: dict[str, Floats] = dict(
            zip(names, np.full((len(names), *self._shape), np.nan, np.float32), strict=True)
        )
        finest_m = {name: np.full(self._shape, np.inf, np.float32) for name in ("ground", "bare", "canopy")}
        finest_m["coarse"] = finest_m["ground"].copy()
        for file in files:
            layers = self._sampled(file)
            if "canopy" in layers:
                layers["canopy_gap"] = layers.pop("top_gap")
            if "ground" in layers and file.cell_m > COARSE_M:
                layers["coarse"] = layers.pop("ground")
            if "bare" in layers:
                layers.setdefault("top", layers["bare"])
            for name in finest_m.keys() & layers.keys():
                is_as_fine = (file.cell_m < _AS_FINE * finest_m[name]) & ~np.isnan(layers[name])
                np.fmin(finest_m[name], file.cell_m, out=finest_m[name], where=is_as_fine)
                for one in (name, "top") if name == "bare" else (name,):
                    is_higher = is_as_fine & ~(layers[one] <= found[one])
                    np.copyto(found[one], layers[one], where=is_higher)
                    if f"{one}_gap" in found:
                        np.copyto(found[f"{one}_gap"], layers.get(f"{one}_gap", np.nan), where=is_higher)
        return found

    def tier(
        self, files: Sequence[Read], mapped: Sequence[Mapped], radius_m: float, wall_share: float
    ) -> Tier:
        found = self._finest(files)
        ground, coarse, bare, top = (found[name] for name in ("ground", "coarse", "bare", "top"))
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
        built = _Raised.over(earth, bare, found["bare_gap"])
        canopy = np.where(found["canopy"] > 0, earth + found["canopy"], np.nan)
        trees = _Raised.over(bare, top, found["top_gap"]).topped(
            _Raised.over(earth, canopy, found["canopy_gap"])
        )
        if mapped:
            # A map's things count only where no file has measured the surface.
            on_the_map = (
                _Raised(*np.where(is_measured, np.nan, burnt(chosen, self._blank, earth)))
                for chosen in ([one for one in mapped if one.is_tree == is_tree] for is_tree in (False, True))
            )
            built, trees = built.topped(next(on_the_map)), trees.topped(next(on_the_map))
        top = np.fmax(trees.top, built.top)
        shares = _wall_shares(top, wall_share) if self._blank.cell_m <= COARSE_M else None
        bases = built.base_above(earth), _Raised(top, trees.base).base_above(built.top)
        return Tier(self._blank.to_index, radius_m, ground, built.top, top, *bases, shares)


def _wall_shares(heights: Floats, share: float) -> Floats:
    """A share for the cells of flat faces, whose edges are walls.

    A crown thins out toward its edge instead.
    """
    is_flat = np.zeros(heights.shape, dtype=bool)
    across, down = (np.abs(np.diff(heights, 2, axis)) < _FLAT_M for axis in (1, 0))
    is_flat[1:-1, 1:-1] = across[:-2] & across[1:-1] & across[2:] & down[:, :-2] & down[:, 1:-1] & down[:, 2:]
    return np.float32(share) * (neighbours_sum(is_flat) > 0)


class _Raised(NamedTuple):
    """A layer's top, and its underside, which is NaN where it is solid."""

    top: Floats
    base: Floats

    @classmethod
    def over(cls, under: Floats, top: Floats, gap: Floats) -> "_Raised":
        """``gap`` is the share of its height, above the layer ``under`` it, that is open air."""
        return cls(top, np.where(gap > 0, under + gap * (top - under), np.nan))

    def topped(self, other: "_Raised") -> "_Raised":
        """Whichever of two is higher in each cell."""
        is_higher = ~np.isnan(other.top) & ~(other.top <= self.top)
        return _Raised(np.where(is_higher, other.top, self.top), np.where(is_higher, other.base, self.base))

    def base_above(self, under: Floats) -> Floats | None:
        """Its underside where that is clear of the layer under it, or ``None`` if it is so nowhere."""
        is_clear = (self.base > under + STANDS_M) & (self.top > under + STANDS_M)
        return np.where(is_clear, np.minimum(self.base, self.top), np.nan) if is_clear.any() else None


def _transformed(matrix: Floats, x: Floats, y: Floats) -> Floats:
    return np.tensordot(matrix, [x, y, np.ones_like(x)], 1)


def _spreading(count: int) -> Floats:
    """The weights that interpolate the exact places along one side to each of ``count`` cells."""
    place = np.linspace(0, _EXACT_ALONG - 1, count)
    return np.maximum(1 - np.abs(place[:, None] - np.arange(_EXACT_ALONG)), 0)
