"""Lidar: a cloud of returns in a LAS or LAZ file, with the classes and the flags of LAS 1.4."""

import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import laspy
import numpy as np
from lazrs import LazrsError

from ...base.arrays import Floats, Ints
from ...base.errors import SunpathError
from ...obstruction.relief import bilinear
from .entry import Entry
from .geo_keys import DIRECTORY, DOUBLES, TEXTS, GeoKeys
from .returns import Columns, Kind, as_block, to_index
from .source import Block, Source
from .systems import Box, Origin, metres_a_unit, on_earth, vertical_unit_m

_RETURNS_AT_ONCE = 1_000_000
# The cell is the smallest of these that has about one and a half returns or more.
_CELLS_M = (0.5, 1, 2, 3, 5, 10, 30)
_RETURNS_A_CELL = 1.5
# The fine block reaches at least this many of its cells. A second, with wider cells, reaches further.
_FINE_CELLS, _WIDER, _WIDE_CELLS = 650, 4, 1500
# Density is counted in squares of this size, in a table that wraps round after so many of them.
_COUNTED_M, _COUNTED_ALONG = 10, 512
_WKT_RECORD = 2112
_BUILDING_CLASS, _WITHHELD = 6, 256

# LAS 1.4 defines classes up to 22, and its profile for coasts those from 40 to 45. The Netherlands give 26 to
# bridges, and France 65 and 66 to artefacts and virtual points. Any other class is judged by its shape.
_LEFT_OUT = {
    "noise": [7, 18, 65],
    "wires": [13, 14, 16],
    "superseded": [22],
    "under water": [40, 43, 44, 45],
    "virtual": [66],
    "withheld": [_WITHHELD],
}
_KIND_OF_CLASS = np.full(_WITHHELD + 1, Kind.UNCLASSED)
_KIND_OF_CLASS[[2, 8, 9, 10, 11, 20, 21, 41, 42]] = Kind.GROUND
_KIND_OF_CLASS[[3, 4, 5]] = Kind.PLANT
_KIND_OF_CLASS[_BUILDING_CLASS] = Kind.BUILT
_KIND_OF_CLASS[[17, 26]] = Kind.DECK
_KIND_OF_CLASS[19] = Kind.OVERHEAD
_KIND_OF_CLASS[np.concatenate(list(_LEFT_OUT.values()))] = Kind.LEFT_OUT
_DAMAGED = "this lidar file is cut off or damaged. Download it again."


class _Census:
    """The count of each class in a cloud, and the extent and the density of its usable returns."""

    def __init__(self, metres_a_unit: float) -> None:
        self.classes = np.zeros(_WITHHELD + 1, dtype=np.int64)
        self.box: Box = (np.inf, np.inf, -np.inf, -np.inf)
        self._square = _COUNTED_M / metres_a_unit
        self._counts = np.zeros(_COUNTED_ALONG**2, dtype=np.int64)

    def add(self, x: Floats, y: Floats) -> None:
        left, bottom, right, top = self.box
        self.box = (x.min(initial=left), y.min(initial=bottom), x.max(initial=right), y.max(initial=top))
        column, row = ((at / self._square).astype(np.int64) % _COUNTED_ALONG for at in (x, y))
        self._counts += np.bincount(row * _COUNTED_ALONG + column, minlength=self._counts.size)

    @property
    def density(self) -> float:
        """Returns for each square metre, where most of the survey is. Water and stray returns are not."""
        counts = self._counts[self._counts > 0]
        # Woods and overlapping strips have far more returns than the rest, so each square has one vote.
        return float(np.median(counts[counts >= (counts @ counts) / counts.sum() / 10])) / _COUNTED_M**2


class Cloud(Source):
    """One file of lidar. ``member`` is its name within the entry's zip, if it is in one."""

    has_returns = True

    def __init__(self, entry: Entry, member: str | None = None) -> None:
        self.entry, self._member = entry, member
        with self._opened() as file:
            header = file.header
        self._count = header.point_count
        if not self._count:
            raise entry.error("this lidar file has no returns in it.")
        self._box = (*header.mins[:2].tolist(), *header.maxs[:2].tolist())
        super().__init__(entry, *_stated(header))
        self._density: float | None = None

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
        """Returns for each square metre. Until they have been read, it is a guess from the header."""
        left, bottom, right, top = self.box
        size_m2 = (right - left) * (top - bottom) * metres_a_unit(self.known_system) ** 2
        return self._density or self._count / (size_m2 or 1)

    @property
    def _cell(self) -> float:
        """The size of a cell, in the system's own unit."""
        cell_m = next((size for size in _CELLS_M if self.density * size**2 >= _RETURNS_A_CELL), _CELLS_M[-1])
        return cell_m / metres_a_unit(self.known_system)

    def to_index(self) -> Floats:
        return to_index(self._cell, np.zeros(2, dtype=np.int64))

    def read(self, origin: Origin, fine_m: float, returns_m: float) -> list[Block]:
        here, cell, box = np.array(origin.place_in(self.known_system)), self._cell, self.box
        windows = self._windows(here, self.cell_m(origin), fine_m)
        if not windows:
            return []
        census, near = self._gathered(windows, here, returns_m / self.cell_m(origin) * cell)
        self._density, self._box = census.density, census.box
        is_within = (np.subtract(self.box, box) * [1, 1, -1, -1] > -cell).all()
        if self._cell != cell or not is_within:
            # The header misled, as when one stray return lies miles off.
            return self.read(origin, fine_m, returns_m)
        self._take_stock(census.classes, near)
        # The last return from a roof is half of the returns' spacing in from its edge, on average.
        self.wall_share = min(0.5 / np.sqrt(self.density) / self.cell_m(origin), 0.5)
        is_rest_trees = self.has_trees and not census.classes[_KIND_OF_CLASS == Kind.PLANT].any()
        made = [as_block(window, is_rest_trees, self.entry.crown_base_m) for window in windows]
        block, is_hole = made[0]
        where = block.to_index @ [*here, 1]
        self.has_a_hole_here = not bilinear(is_hole.astype(np.float32), *where[:, None])[0] < 0.5
        return [block for block, _ in made]

    def _windows(self, here: Floats, cell_m: float, fine_m: float) -> list[Columns]:
        fine_cells = max(1.45 * fine_m / cell_m, _FINE_CELLS)
        reaches = {1: fine_cells}
        if np.abs(np.reshape(self.box, (2, 2)) - here).max() > fine_cells * self._cell:
            reaches[_WIDER] = max(_WIDE_CELLS, fine_cells)
        found = []
        for times, reach_cells in reaches.items():
            cell = times * self._cell
            low = np.maximum(here / cell - reach_cells, np.array(self.box[:2]) / cell)
            high = np.minimum(here / cell + reach_cells, np.array(self.box[2:]) / cell)
            first, last = np.floor([low, high]).astype(np.int64)
            found.append(Columns(cell, times * cell_m, first, last + 1))
        return [window for window in found if window.size.all()]

    def _gathered(self, windows: list[Columns], here: Floats, within: float) -> tuple[_Census, Floats]:
        """Put the usable returns into the windows.

        Those ``within`` a distance are also kept, with their kind.
        """
        census, near = _Census(metres_a_unit(self.known_system)), [np.empty((0, 4))]
        with self._opened() as file:
            for chunk in file.chunk_iterator(_RETURNS_AT_ONCE):
                # The flags for overlap, key points and synthetic returns leave a return as good as any other.
                class_ = np.asarray(chunk.classification).astype(np.int64)
                class_[np.asarray(chunk.withheld, dtype=bool)] = _WITHHELD
                census.classes += np.bincount(class_, minlength=_WITHHELD + 1)
                kind = _KIND_OF_CLASS[class_]
                usable = np.flatnonzero(kind != Kind.LEFT_OUT)
                x, y, z = (np.asarray(values)[usable] for values in (chunk.x, chunk.y, chunk.z))
                z, kind = (z * self.metres_a_height).astype(np.float32), kind[usable]
                census.add(x, y)
                for window in windows:
                    window.add(x, y, z, kind)
                if within:
                    is_near = np.hypot(x - here[0], y - here[1]) < within
                    near.append(np.column_stack([part[is_near] for part in (x, y, z, kind)]))
        if census.classes.sum() < self._count:
            raise self.entry.error(_DAMAGED)
        if census.box[0] == np.inf:
            raise self.entry.error("every return in this lidar file is classed as noise, or is withheld.")
        return census, np.vstack(near)

    def _take_stock(self, classes: Ints, near: Floats) -> None:
        """Settle what the classes say of the cloud as a whole."""
        # Where buildings have a class and plants have none, what has no class is mostly trees.
        has_buildings = bool(classes[_BUILDING_CLASS])
        self.has_trees = has_buildings or bool(classes[_KIND_OF_CLASS == Kind.PLANT].any())
        roofs = Kind.BUILT if has_buildings else Kind.UNCLASSED
        self.returns = near[near[:, 3] == roofs, :3] if len(near) else None
        self.left_out = {
            f"returns that are {what}": count
            for what, numbers in _LEFT_OUT.items()
            if (count := int(classes[numbers].sum()))
        }


def _stated(header: Any) -> tuple[Any, float | None]:
    """The system and the unit of heights in a header. A flag says whether its WKT or its keys come first."""
    records = {
        record.record_id: record.record_data_bytes()
        for record in (*header.vlrs, *(header.evlrs or ()))
        if record.user_id == "LASF_Projection"
    }
    keys = GeoKeys.of(
        _numbers(records.get(DIRECTORY, b""), "<u2"),
        _numbers(records.get(DOUBLES, b""), "<f8"),
        records.get(TEXTS, b""),
    )
    from_wkt = on_earth(records.get(_WKT_RECORD, b"").decode("utf-8", "replace").strip("\0"))
    systems = [from_wkt, keys.system() if keys.keys else None]
    units_m = [vertical_unit_m(from_wkt), keys.height_unit_m if keys.speaks_of_heights else None]
    # Keys that spell out a whole projection are often written wrongly, so they give way to WKT.
    if not header.global_encoding.wkt:
        units_m.reverse()
        if systems[1] and not keys.doubles:
            systems.reverse()
    return systems[0] or systems[1], units_m[0] or units_m[1]


def _numbers(data: bytes, dtype: str) -> list[Any]:
    return list(np.frombuffer(data, dtype, len(data) // np.dtype(dtype).itemsize).tolist())
