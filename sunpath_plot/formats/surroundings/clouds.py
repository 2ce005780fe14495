"""Lidar: a cloud of returns in a LAS or LAZ file, as its highest return in each cell."""

import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import reduce
from pathlib import PurePosixPath
from typing import Any

import laspy
import numpy as np
from lazrs import LazrsError
from pyproj.exceptions import CRSError

from ...base.arrays import Flags, Floats, Ints
from ...base.errors import SunpathError
from ...obstruction.relief import bilinear
from .entry import Entry
from .grids import system_beside
from .holes import enclosed, filled, neighbours_mean, neighbours_sum
from .source import Block, Source
from .systems import Origin, metres_a_unit

_RETURNS_AT_ONCE = 1_000_000
# The cell is the smallest of these that has about one and a half returns or more.
_CELLS_M = (0.5, 1, 2, 3, 5, 10, 30)
_RETURNS_A_CELL = 1.5
# The fine block reaches at least this many of its cells. A second, with wider cells, reaches further.
_FINE_CELLS, _WIDER, _WIDE_CELLS = 650, 4, 1500
# A lone cell that is this far above all those round it is a bird, or a fault of the instrument.
_SPIKE_M = 12
_GROUND, _BUILT, _TREES, _UNCLASSED, _LEFT_OUT = range(5)
_BUILDING_CLASS = 6
# These are the ASPRS's classes. Noise and wires are left out, and so are France's artefacts and virtual
# points.
_KIND_OF_CLASS = np.full(256, _BUILT)
_KIND_OF_CLASS[[2, 8, 9, 10, 11, 20]] = _GROUND
_KIND_OF_CLASS[[3, 4, 5]] = _TREES
_KIND_OF_CLASS[[0, 1, 12]] = _UNCLASSED
_KIND_OF_CLASS[[7, 13, 14, 16, 18, 65, 66]] = _LEFT_OUT
# GeoTIFF's key for the unit of heights, and its codes for metres, feet and US survey feet.
_VERTICAL_UNITS_KEY, _UNITS = 4099, {9001: "m", 9002: "ft", 9003: "ft"}
_DAMAGED = "this lidar file is cut off or damaged. Download it again."


class _Highest:
    """The highest return of each kind in each cell of a window, whose first cell is at ``low`` cells."""

    def __init__(self, cell: float, low: Ints, high: Ints) -> None:
        self.cell, self.low, self.size = cell, low, np.maximum(high - low, 0)
        self.heights = np.full((_LEFT_OUT, *self.size[::-1]), -np.inf, np.float32)

    def add(self, x: Floats, y: Floats, z: Floats, kind: Ints) -> None:
        column = np.floor(x / self.cell).astype(np.int64) - self.low[0]
        row = np.floor(y / self.cell).astype(np.int64) - self.low[1]
        columns, rows = self.size
        kept = (column >= 0) & (column < columns) & (row >= 0) & (row < rows) & (kind != _LEFT_OUT)
        np.maximum.at(self.heights.ravel(), ((kind * rows + row) * columns + column)[kept], z[kept])


class Cloud(Source):
    """One file of lidar. ``member`` is its name within the entry's zip, if it is in one."""

    def __init__(self, entry: Entry, member: str | None = None) -> None:
        self.entry, self._member = entry, member
        self.name = f"{PurePosixPath(member).name} in {entry.path.name}" if member else entry.path.name
        with self._opened() as file:
            header = file.header
        self._count = header.point_count
        if not self._count:
            raise entry.error("this lidar file has no returns in it.")
        self.box = (*header.mins[:2].tolist(), *header.maxs[:2].tolist())
        try:
            self.system = header.parse_crs() or system_beside(entry.path)
        except CRSError:
            self.system = system_beside(entry.path)
        keys = [key for record in header.vlrs for key in getattr(record, "geo_keys", ())]
        units = (_UNITS.get(key.value_offset) for key in keys if key.id == _VERTICAL_UNITS_KEY)
        self._unit = next(units, None)

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        try:
            with ExitStack() as stack:
                source: Any = self.entry.path
                if self._member:
                    source = stack.enter_context(zipfile.ZipFile(source)).open(self._member)
                yield stack.enter_context(laspy.open(source, read_evlrs=True))
        except SunpathError:
            raise
        except (laspy.LaspyException, LazrsError, ValueError, OSError, EOFError, zipfile.BadZipFile):
            raise self.entry.error(_DAMAGED) from None

    @property
    def density(self) -> float:
        """Returns for each square metre of its box."""
        left, bottom, right, top = self.box
        size_m2 = (right - left) * (top - bottom) * metres_a_unit(self.known_system) ** 2
        return self._count / (size_m2 or 1)

    @property
    def _cell(self) -> float:
        """The size of a cell, in the system's own unit."""
        cell_m = next((size for size in _CELLS_M if self.density * size**2 >= _RETURNS_A_CELL), _CELLS_M[-1])
        return cell_m / metres_a_unit(self.known_system)

    def to_index(self) -> Floats:
        return _to_index(self._cell, np.zeros(2, dtype=np.int64))

    def read(self, origin: Origin, fine_m: float, returns_m: float) -> list[Block]:
        here, cell_m = np.array(origin.place_in(self.known_system)), self.cell_m(origin)
        fine_cells = max(1.45 * fine_m / cell_m, _FINE_CELLS)
        windows = [self._window(here, self._cell, fine_cells)]
        if np.abs(np.reshape(self.box, (2, 2)) - here).max() > fine_cells * self._cell:
            windows.append(self._window(here, _WIDER * self._cell, max(_WIDE_CELLS, fine_cells)))
        windows = [window for window in windows if window.size.all()]
        if not windows:
            return []
        classes, near = np.zeros(256, dtype=np.int64), []
        for x, y, z, class_ in self._chunks():
            classes += np.bincount(class_, minlength=256)
            kind = _KIND_OF_CLASS[class_]
            for window in windows:
                window.add(x, y, z, kind)
            if returns_m:
                is_near = np.hypot(x - here[0], y - here[1]) < returns_m / cell_m * self._cell
                near.append(np.column_stack([x, y, z, kind])[is_near])
        if classes.sum() < self._count:
            raise self.entry.error(_DAMAGED)
        # Where buildings have a class and plants have none, what has no class is mostly trees.
        has_plants = bool(classes[_KIND_OF_CLASS == _TREES].any())
        is_rest_trees = bool(classes[_BUILDING_CLASS]) and not has_plants
        self.has_trees = has_plants or is_rest_trees
        if near:
            found = np.vstack(near)
            is_rest_built = not classes[_BUILDING_CLASS]
            is_built = (found[:, 3] == _BUILT) | ((found[:, 3] == _UNCLASSED) & is_rest_built)
            self.returns = found[is_built, :3]
        made = [_as_block(window, cell_m * window.cell / self._cell, is_rest_trees) for window in windows]
        block, is_hole = made[0]
        where = block.to_index @ [*here, 1]
        self.has_a_hole_here = not bilinear(is_hole.astype(np.float32), *where[:, None])[0] < 0.5
        return [block for block, _ in made]

    def _window(self, here: Floats, cell: float, reach_cells: float) -> _Highest:
        low = np.maximum(here / cell - reach_cells, np.array(self.box[:2]) / cell)
        high = np.minimum(here / cell + reach_cells, np.array(self.box[2:]) / cell)
        return _Highest(cell, np.floor(low).astype(np.int64), np.floor(high).astype(np.int64) + 1)

    def _chunks(self) -> Iterator[tuple[Floats, Floats, Floats, Ints]]:
        """The x, y, height in metres and class of the returns, a million at a time."""
        with self._opened() as file:
            for chunk in file.chunk_iterator(_RETURNS_AT_ONCE):
                class_ = np.where(np.asarray(chunk.withheld), 7, np.asarray(chunk.classification))
                heights = (np.asarray(chunk.z) * self.metres_a_height).astype(np.float32)
                yield np.asarray(chunk.x), np.asarray(chunk.y), heights, class_


def _to_index(cell: float, low: Ints) -> Floats:
    return np.column_stack([np.eye(2) / cell, -low - 0.5])


def _as_block(window: _Highest, cell_m: float, is_rest_trees: bool) -> tuple[Block, Flags]:
    """Turn the highest returns into whole layers, and say which cells are in large holes."""
    ground, built, trees, rest = np.where(np.isinf(window.heights), np.nan, window.heights)
    built, trees = (built, np.fmax(trees, rest)) if is_rest_trees else (np.fmax(built, rest), trees)
    for layer in (built, trees):
        _drop_spikes(layer, np.fmax(ground, np.fmax(built, trees)))
    is_known = ~np.isnan(np.fmax(ground, np.fmax(built, trees)))
    is_covered = enclosed(is_known)
    is_hole = ~is_covered | (neighbours_sum(neighbours_sum(is_known) > 0) == 0)
    for _ in range(2):
        # A cell with no return takes after most of those round it. So does a roof's cell that a twig hides.
        known = neighbours_sum(is_known)
        is_roof = np.isnan(built) & np.isnan(ground) & (2 * neighbours_sum(~np.isnan(built)) > known)
        is_tree = ~is_known & ~is_roof & (2 * neighbours_sum(~np.isnan(trees)) > known)
        built = np.where(is_roof & is_covered, neighbours_mean(built), built)
        trees = np.where(is_tree & is_covered, neighbours_mean(trees), trees)
        is_known |= is_covered & (known > 0)
    to_index = _to_index(window.cell, window.low)
    if np.isnan(ground).all():
        bare = np.where(is_covered, filled(built), np.nan)
        return Block(to_index, cell_m, bare=bare, top=np.fmax(bare, trees)), is_hole
    ground = np.where(is_covered, filled(ground), np.nan)
    bare = np.fmax(ground, built)
    return Block(to_index, cell_m, ground, bare, np.fmax(bare, trees)), is_hole


def _drop_spikes(layer: Floats, surface: Floats) -> None:
    padded = np.pad(surface, 1, constant_values=np.nan)
    rows, columns = surface.shape
    round_it = [
        padded[row : row + rows, column : column + columns]
        for row, column in np.ndindex(3, 3)
        if (row, column) != (1, 1)
    ]
    layer[layer > reduce(np.fmax, round_it) + _SPIKE_M] = np.nan
