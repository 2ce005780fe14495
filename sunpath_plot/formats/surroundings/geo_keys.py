"""GeoTIFF's keys for coordinate systems and units. Lidar files hold the very same keys."""

import io
import struct
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import IO, Self

import numpy as np
from PIL import Image, TiffImagePlugin, TiffTags
from pyproj import CRS
from pyproj.database import get_units_map
from pyproj.exceptions import CRSError
from rasterio.errors import RasterioError
from rasterio.io import MemoryFile

from .systems import on_earth, vertical_unit_m

DIRECTORY, DOUBLES, TEXTS = 34735, 34736, 34737
"""The tags of a TIFF, and the records of a lidar file, that hold the keys and their longer values."""

_CELL_SIZE, _KNOWN_POINT = 33550, 33922
_VERTICAL_SYSTEM, _VERTICAL_UNIT = 4096, 4099


@dataclass(frozen=True)
class GeoKeys:
    """Each key is four numbers: its code, the tag that has its value, a count, and the value or its place."""

    keys: tuple[tuple[int, ...], ...] = ()
    doubles: tuple[float, ...] = ()
    texts: bytes = b""

    @classmethod
    def of(cls, directory: Sequence[int], doubles: Sequence[float] = (), texts: bytes = b"") -> Self:
        """A directory has four numbers of its own before its keys. Some writers pad it with empty ones."""
        keys = (tuple(directory[start : start + 4]) for start in range(4, len(directory) - 3, 4))
        return cls(tuple(key for key in keys if key[0]), tuple(doubles), texts)

    @classmethod
    def of_tiff(cls, file: IO[bytes]) -> Self:
        """The keys of a TIFF that GDAL has opened, without their longer values."""
        header = file.read(8)
        header += file.read(8) if header[2] == 43 else b""
        try:
            tags = TiffImagePlugin.ImageFileDirectory_v2(header)
            file.seek(tags.next)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                tags.load(file)
                return cls.of(tags.get(DIRECTORY, ()))
        except (SyntaxError, struct.error):
            return cls()

    def _value(self, code: int) -> int | None:
        return next((key[3] for key in self.keys if key[0] == code and not key[1]), None)

    @property
    def speaks_of_heights(self) -> bool:
        return bool(self._value(_VERTICAL_SYSTEM) or self._value(_VERTICAL_UNIT))

    @property
    def height_unit_m(self) -> float | None:
        """The unit of heights: that of its own key, or else that of the vertical system.

        GDAL prefers the system, and takes metres for one that it does not know. But many surveys in feet name
        the system in metres, or only a datum, and then give their unit.
        """
        units = get_units_map("EPSG", "linear").values()
        if size := next(
            (one.conv_factor for one in units if one.code == str(self._value(_VERTICAL_UNIT))), 0
        ):
            return float(size)
        try:
            return vertical_unit_m(CRS.from_epsg(self._value(_VERTICAL_SYSTEM) or 0))
        except CRSError:
            return None

    def system(self) -> CRS | None:
        """The system of the plan, as GDAL reads it from a picture of one pixel that has these keys."""
        keys = sorted(key for key in self.keys if key[0] < _VERTICAL_SYSTEM)
        tags = TiffImagePlugin.ImageFileDirectory_v2()
        for tag, kind, value in (
            (DIRECTORY, TiffTags.SHORT, (1, 1, 0, len(keys), *np.ravel(keys).tolist())),
            (DOUBLES, TiffTags.DOUBLE, self.doubles),
            (TEXTS, TiffTags.ASCII, self.texts.decode("ascii", "replace").replace("\0", "|")),
            (_CELL_SIZE, TiffTags.DOUBLE, (2.0, 2.0, 0.0)),
            (_KNOWN_POINT, TiffTags.DOUBLE, (0.0,) * 6),
        ):
            if value:
                tags.tagtype[tag] = kind
                tags[tag] = value
        picture = io.BytesIO()
        Image.new("L", (1, 1)).save(picture, "TIFF", tiffinfo=tags)
        try:
            with MemoryFile(picture.getvalue()) as memory, memory.open() as file:
                return on_earth(file.crs and file.crs.to_wkt())
        except RasterioError:
            return None
