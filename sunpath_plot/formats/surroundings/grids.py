"""Heights on a grid: what its values mean, and the blocks of them that a site needs."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np
from rasterio.enums import ColorInterp, Resampling
from rasterio.windows import Window

from ...base.arrays import Floats, Ints
from ...base.choices import METRES_A_FOOT
from ...base.errors import KeyName, Message
from ...base.signature import SIGNATURE
from ...obstruction.relief import bilinear
from .. import limits
from ..files import ends_of
from .entry import Entry
from .geo_keys import GeoKeys
from .geotiff import HEIGHTS
from .rasters import Raster
from .sea import with_the_seas_surface
from .source import COARSE_M, CROWN_BASE_SHARE, Block, Source, gap_share, too_high_message
from .systems import Origin, level_part, on_earth

# Each block reaches at least this many of its own cells, and the next has cells so many times as wide.
_BLOCK_CELLS, _WIDER = 600, 4
# No land is lower or higher than these, so anything beyond them is a code for no data.
_LOWEST_M, _HIGHEST_M = -450, 9000
_TALLEST_TREE_M = 150
_NO_CLIFF_M = 50
# A band's unit is free text, so it is known by its words.
_METRES = "met(er|re)s?"
_BAND_UNITS_M = {
    f"mm|milli{_METRES}": 0.001,
    f"cm|centi{_METRES}": 0.01,
    f"dm|deci{_METRES}": 0.1,
    f"km|kilo{_METRES}": 1000.0,
    "(us)?ft(us)?|feet|foot": METRES_A_FOOT,
    "inch(es)?": METRES_A_FOOT / 12,
    f"m|{_METRES}": 1.0,
}
_NOT_A_LENGTH = re.compile("%|°|percent|degree|radian|wh|w/m|hour")


def is_our_picture(path: Path) -> bool:
    """Whether it is a chart or a map of light that we drew, which a pattern of tiles must pass over."""
    if SIGNATURE.encode() not in (ends := ends_of(path)):
        return False
    if not ends.startswith((b"II", b"MM")):
        return True
    with Raster(Entry(path)).opened() as file:
        return _is_our_map(file)


def _is_our_map(file: Any) -> bool:
    """Whether an open grid is a map of light that we wrote."""
    return file.tags().get("TIFFTAG_SOFTWARE") == SIGNATURE and file.descriptions[0] not in (HEIGHTS[0], None)


class Grid(Source):
    """One grid of heights."""

    def __init__(self, entry: Entry, raster: Raster) -> None:
        self.entry, self._raster = entry, raster
        self.has_trees = entry.holds == "canopy"
        with raster.opened() as file:
            self._require_heights(file)
            self._to_system, self._shape = np.reshape(file.transform[:9], (3, 3)), (file.height, file.width)
            self._scale, self._offset = file.scales[0], file.offsets[0]
            self.credit = file.tags().get("TIFFTAG_COPYRIGHT")
            system, unit_m = on_earth(file.crs and file.crs.to_wkt()), self._band_unit_m(file.units[0] or "")
            has_keys = file.driver == "GTiff" and system is not None and system.is_compound
        if has_keys and system and unit_m in (None, 1):
            # GDAL reports metres wherever it does not understand the keys, so they are read here too.
            with raster.as_bytes() as data:
                if (keys := GeoKeys.of_tiff(data)).speaks_of_heights:
                    system, unit_m = level_part(system), keys.height_unit_m
        super().__init__(entry, system, unit_m)
        self._move(0)

    def _move(self, along_x: float) -> None:
        self._to_system[0, 2] += along_x
        rows, columns = self._shape
        corners = [(column, row, 1) for column in (0, columns) for row in (0, rows)] @ self._to_system[:2].T
        self._box = (*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist())

    def bring_toward(self, origin: Origin) -> None:
        self._move(float(origin.turns_toward(self.known_system, (self.box[0] + self.box[2]) / 2)))

    def _band_unit_m(self, unit: str) -> float | None:
        if _NOT_A_LENGTH.search(unit.lower()) and not self.entry.height_unit_m:
            raise self.entry.error(f"its values are in {unit}, so they are not heights.")
        words = re.findall("[a-z]+", unit.lower())
        fitting = (size for names, size in _BAND_UNITS_M.items() for one in words if re.fullmatch(names, one))
        return next(fitting, None)

    def _require_heights(self, file: Any) -> None:
        if not file.count:
            raise self.entry.error(
                "this file holds several grids. Save the one with the heights as a GeoTIFF."
            )
        if _is_our_map(file):
            raise self.entry.error("this is a map of light that sunpath drew, and not heights.")
        is_in_colour = ColorInterp.palette in file.colorinterp or (
            file.count >= 3 and file.dtypes[0].startswith("uint")
        )
        # A text file of small whole numbers is read as bytes too, but is never a picture.
        is_bytes = file.dtypes[0] == "uint8" and file.driver != "AAIGrid"
        is_grey = is_bytes and self.entry.holds != "canopy" and not self.entry.height_unit_m
        if is_in_colour or is_grey or file.driver == "JPEG":
            cause = (
                "this is a picture, such as an aerial photo or a hillshade, and not heights. Download "
                "the elevation model itself, which is often called a DSM, DTM or DEM."
            )
            cure = Message(" If its values from 0 to 255 are heights, add ", KeyName("height_unit"), ": m.")
            raise self.entry.error(Message(cause, "" if is_in_colour else cure))
        if file.transform.is_identity:
            raise self.entry.error(
                "this file does not say where it is. Download it as a GeoTIFF, or with its .tfw file."
            )

    def to_index(self) -> Floats:
        return np.linalg.inv(self._to_system)[:2] - [0, 0, 0.5]

    def read(self, origin: Origin, fine_m: float, returns_m: float) -> list[Block]:
        cell_m, here = self.cell_m(origin), self.to_index() @ [*origin.place_in(self.known_system), 1]
        to_cells = self.to_index()[:, :2] @ origin.affine(self.known_system)[:, :2]
        cells_a_metre = np.linalg.norm(to_cells, axis=1)
        blocks: list[Block] = []
        step, reach_m = 1, max(fine_m, _BLOCK_CELLS * cell_m)
        with self._raster.opened() as file:
            while True:
                low = np.maximum(np.floor(here - reach_m * cells_a_metre), 0).astype(int)
                high = np.minimum(np.ceil(here + reach_m * cells_a_metre) + 1, self._shape[::-1]).astype(int)
                if (high > low).all():
                    blocks.append(self._block(file, origin, low, high - low, step))
                if (not low.any() and tuple(high) == self._shape[::-1]) or reach_m > limits.REACH_M:
                    break
                step *= _WIDER
                reach_m = max(2 * reach_m, _BLOCK_CELLS * cell_m * step)
        if blocks:
            where = blocks[0].to_index @ [*origin.place_in(self.known_system), 1]
            heights = next(iter(blocks[0].layers.values()))
            self.has_a_hole_here = bool(np.isnan(bilinear(heights, *where[:, None])[0]))
        return blocks

    def _refuse_a_smaller_unit(self, heights: Floats) -> None:
        """Heights that vary, and are mostly above any mountain, are no code for missing data."""
        too_high = heights[(heights > _HIGHEST_M) & (heights < 1e8)]
        if too_high.size > heights.size / 2 and np.ptp(too_high) and not self.entry.height_unit_m:
            raise self.entry.error(too_high_message(f"its heights are about {np.median(too_high):,.0f} m"))

    def _block(self, file: Any, origin: Origin, low: Ints, size: Ints, step: int) -> Block:
        """Read a window, of which ``low`` is the first column and row, in cells ``step`` times as wide."""
        columns, rows = (math.ceil(count / step) for count in size.tolist())
        # Means would smear an undeclared code for no data into its neighbours, so cells are picked.
        raw = file.read(
            1,
            window=Window(*low, *size),
            out_shape=(rows, columns),
            masked=True,
            resampling=Resampling.nearest,
        )
        with np.errstate(over="ignore", invalid="ignore"):
            heights = raw.astype(np.float32).filled(np.nan) * self._scale + self._offset
            heights = heights * self.metres_a_height
        shrink, own_m = (np.array([columns, rows]) / size)[:, None], self.cell_m(origin)
        to_index = (self.to_index() + np.outer(0.5 - low, [0, 0, 1])) * shrink - [0, 0, 0.5]
        cell_m = own_m * step
        if own_m > COARSE_M and self.entry.holds != "canopy" and (heights < 0).any():
            column, row = to_index @ [*origin.place_in(self.known_system), 1]
            cells_away = np.hypot(np.arange(columns) - column, np.arange(rows)[:, None] - row)
            heights = with_the_seas_surface(heights, (cells_away - 1.5) * cell_m, origin)
        if self.entry.holds != "canopy":
            self._refuse_a_smaller_unit(heights)
            if own_m <= COARSE_M and _is_zero_a_code(heights):
                heights[heights == 0] = np.nan
        heights[~((heights > _LOWEST_M) & (heights < _HIGHEST_M))] = np.nan
        if self.entry.holds == "canopy":
            # Where a canopy's file has no height, there is no tree.
            canopy, base_m = np.where(heights < _TALLEST_TREE_M, heights, 0), self.entry.crown_base_m
            gap = gap_share(CROWN_BASE_SHARE * canopy if base_m is None else base_m, canopy)
            return Block(to_index, cell_m, canopy=canopy, top_gap=gap)
        if self.entry.holds == "terrain" or own_m > COARSE_M:
            return Block(to_index, cell_m, ground=heights)
        return Block(to_index, cell_m, bare=heights)


def _is_zero_a_code(heights: Floats) -> bool:
    """Whether 0 stands for no data. Land that is mostly high does not drop sheer to exactly nothing."""
    others = heights[(heights > _LOWEST_M) & (heights != 0)]
    return others.size > np.count_nonzero(heights == 0) and bool(others.min() > _NO_CLIFF_M)
