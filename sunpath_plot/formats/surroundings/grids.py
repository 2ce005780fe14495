"""Heights on a grid: whatever rasterio opens, on its own or in a zip."""

import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import rasterio
from pyproj import CRS
from rasterio.enums import ColorInterp, Resampling
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from ...base.arrays import Floats, Ints
from ...base.errors import KeyName, Message, SunpathError
from ...obstruction.relief import bilinear
from .. import limits
from ..files import read_text
from .entry import Entry
from .source import COARSE_M, Block, Source
from .systems import Origin, parsed_system

GRID_ENDINGS = (
    ".tif",
    ".tiff",
    ".asc",
    ".xyz",
    ".hgt",
    ".img",
    ".bil",
    ".flt",
    ".dem",
    ".dt1",
    ".dt2",
    ".txt",
)
# Each block reaches at least this many of its own cells, and the next has cells so many times as wide.
_BLOCK_CELLS, _WIDER = 600, 4
# No land is lower or higher than these, so anything beyond them is a code for no data.
_LOWEST_M, _HIGHEST_M = -450, 9000
_SETTINGS = {"GTIFF_REPORT_COMPD_CS": "YES", "GDAL_CACHEMAX": 256, "GDAL_PAM_ENABLED": "YES"}
_DAMAGED = "this file is cut off or damaged. Download it again."


def grid_addresses(entry: Entry) -> list[tuple[str, str]]:
    """Each grid in a file, as its name and the address by which GDAL opens it."""
    path = entry.path.resolve()
    if path.suffix.lower() == ".gz":
        return [(path.name, f"/vsigzip/{path.as_posix()}")]
    if path.suffix.lower() != ".zip":
        return [(path.name, str(path))]
    members = [one for one in zip_members(entry) if one.lower().endswith(GRID_ENDINGS)]
    # A text file beside real grids is a licence or a readme.
    members = [one for one in members if not one.lower().endswith(".txt")] or members
    return [
        (f"{PurePosixPath(one).name} in {path.name}", f"/vsizip/{{{path.as_posix()}}}/{one}")
        for one in members
    ]


def zip_members(entry: Entry) -> list[str]:
    """The names of the files in a zip, less those that a Mac adds."""
    try:
        with zipfile.ZipFile(entry.path) as archive:
            names = archive.namelist()
    except (zipfile.BadZipFile, OSError):
        raise entry.error(_DAMAGED) from None
    if len(names) > limits.ARCHIVE_MEMBERS:
        raise entry.error(f"an archive may hold at most {limits.ARCHIVE_MEMBERS:,} files.")
    return [name for name in names if not PurePosixPath(name).name.startswith(".")]


def system_beside(path: Path) -> CRS | None:
    """The system in a ``.prj`` file of the same name, if there is one."""
    for prj in (path.with_suffix(".prj"), path.with_suffix(".PRJ")):
        if prj.is_file():
            try:
                return parsed_system(read_text(prj, "definition", limits.SITE_BYTES))
            except SunpathError:
                raise SunpathError(
                    "this is not a system's definition. Give its code as crs.", str(prj)
                ) from None
    return None


class Grid(Source):
    """One grid of heights."""

    def __init__(self, entry: Entry, name: str, address: str) -> None:
        self.entry, self.name, self._address = entry, name, address
        self.has_trees = entry.holds == "canopy"
        with self._opened(
            "this is not a grid of heights, lidar or a map that can be read, or it is cut off."
        ) as file:
            self._require_heights(file)
            self._transform, self._shape = file.transform, (file.height, file.width)
            in_cells = [(column, row, 1) for column in (0, file.width) for row in (0, file.height)]
            corners = in_cells @ np.reshape(file.transform[:6], (2, 3)).T
            self.box = (*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist())
            self.system = CRS.from_wkt(file.crs.to_wkt()) if file.crs else system_beside(entry.path)
            self.credit = file.tags().get("TIFFTAG_COPYRIGHT")
            self._scale, self._offset = file.scales[0], file.offsets[0]
            unit = (file.units[0] or "").lower()
            self._unit = "ft" if re.search("f[eo]*t", unit) else "m" if unit.startswith("m") else None

    @contextmanager
    def _opened(self, otherwise: str) -> Iterator[Any]:
        try:
            with rasterio.Env(**_SETTINGS), warnings.catch_warnings():
                warnings.simplefilter("ignore", NotGeoreferencedWarning)
                with rasterio.open(self._address) as file:
                    yield file
        except RasterioError:
            raise self.entry.error(otherwise) from None

    def _require_heights(self, file: Any) -> None:
        if not file.count:
            raise self.entry.error(
                "this file holds several grids. Save the one with the heights as a GeoTIFF."
            )
        is_in_colour = ColorInterp.palette in file.colorinterp or (
            file.count >= 3 and file.dtypes[0].startswith("uint")
        )
        # A text file of small whole numbers is read as bytes too, but is never a picture.
        is_bytes = file.dtypes[0] == "uint8" and file.driver not in ("XYZ", "AAIGrid")
        is_grey = is_bytes and self.entry.holds != "canopy" and not self.entry.height_unit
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
        return np.reshape((~self._transform)[:6], (2, 3)) - [0, 0, 0.5]

    def read(self, origin: Origin, fine_m: float, returns_m: float) -> list[Block]:
        cell_m, here = self.cell_m(origin), self.to_index() @ [*origin.place_in(self.known_system), 1]
        to_cells = self.to_index()[:, :2] @ origin.affine(self.known_system)[:, :2]
        cells_a_metre = np.linalg.norm(to_cells, axis=1)
        blocks: list[Block] = []
        step, reach_m = 1, max(fine_m, _BLOCK_CELLS * cell_m)
        with self._opened(_DAMAGED) as file:
            while True:
                low = np.maximum(np.floor(here - reach_m * cells_a_metre), 0).astype(int)
                high = np.minimum(np.ceil(here + reach_m * cells_a_metre) + 1, self._shape[::-1]).astype(int)
                if (high > low).all():
                    blocks.append(self._block(file, low, high - low, step, cell_m))
                if (not low.any() and tuple(high) == self._shape[::-1]) or reach_m > limits.REACH_M:
                    break
                step *= _WIDER
                reach_m = max(2 * reach_m, _BLOCK_CELLS * cell_m * step)
        if blocks:
            where = blocks[0].to_index @ [*origin.place_in(self.known_system), 1]
            heights = next(iter(blocks[0].layers.values()))
            self.has_a_hole_here = bool(np.isnan(bilinear(heights, *where[:, None])[0]))
        return blocks

    def _block(self, file: Any, low: Ints, size: Ints, step: int, cell_m: float) -> Block:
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
        heights[~((heights > _LOWEST_M) & (heights < _HIGHEST_M))] = np.nan
        shrink = (np.array([columns, rows]) / size)[:, None]
        to_index = (self.to_index() + np.outer(0.5 - low, [0, 0, 1])) * shrink - [0, 0, 0.5]
        if self.entry.holds == "canopy":
            # No tree is as high as 150 m. Where a canopy's file has no height, there is no tree.
            return Block(to_index, cell_m * step, canopy=np.where(heights < 150, heights, 0))
        if self.entry.holds == "terrain" or cell_m > COARSE_M:
            return Block(to_index, cell_m * step, ground=heights)
        return Block(to_index, cell_m * step, bare=heights)
