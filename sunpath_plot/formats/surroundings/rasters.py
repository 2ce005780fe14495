"""Opening a grid with GDAL, which must never go to the network for it."""

import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, Any
from xml.etree import ElementTree

import rasterio
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.io import DatasetReader, MemoryFile

from .. import limits
from .entry import Entry
from .xyz import xyz_as_geotiff

_ENDINGS = ".tif .tiff .asc .xyz .hgt .img .bil .flt .dem .dt1 .dt2 .txt"
GRID_ENDINGS = tuple(_ENDINGS.split())
# These formats hold their own values. GDAL's others may be no more than the address of a service.
_FORMATS = (
    "GTiff HFA AAIGrid GRASSASCIIGrid AIG SRTMHGT USGSDEM DTED JDEM SDTS GSAG GSBG GS7BG SAGA RST BT HF2 "
    "netCDF BAG GPKG JP2OpenJPEG PCRaster ZMap Terragen SIGDEM RRASTER NWT_GRD GXF PNG JPEG GIF BMP WEBP "
    "ENVI EHdr"
)
_SETTINGS = {
    "GTIFF_REPORT_COMPD_CS": "YES",
    "GDAL_CACHEMAX": 256,
    "GDAL_PAM_ENABLED": "YES",
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
}
# GDAL opens a grid's overviews and its mask as grids of any format, from beside it or from where it says.
_COMPANIONS = (".ovr", ".msk", ".OVR", ".MSK")
_NAMES_A_FILE = re.compile("(?i)source(filename|dataset)|dempath|filename")
_MOST_NESTED = 5
_DAMAGED = "this file is cut off or damaged. Download it again."
_NOT_HERE = (
    "this only describes heights that are somewhere else, and nothing is downloaded to read a site. Download "
    "the tiles, and name them."
)


class Raster:
    """A grid in a file, or a ``member`` of a zip."""

    def __init__(self, entry: Entry, member: str | None = None) -> None:
        self._entry, self._member = entry, member
        path = entry.path.resolve()
        self._address = f"/vsigzip/{path.as_posix()}" if path.suffix.lower() == ".gz" else str(path)
        if member:
            self._address = f"/vsizip/{{{path.as_posix()}}}/{member}"
        self._is_a_list = not member and is_a_list_of_files(path)
        self._regridded: bytes | None = None
        with _settings():
            self._require_local(self._address, self._is_a_list, 0)
            if not self._is_a_list and not _opens(self._address):
                self._regridded = self._as_xyz()

    def _as_xyz(self) -> bytes:
        if not self._entry.path.is_dir():
            with self.as_bytes() as file:
                if regridded := xyz_as_geotiff(file, self._entry):
                    return regridded
        raise self._entry.error(
            "this is not a grid of heights, lidar or a map that can be read, or it is cut off."
        )

    def _require_local(self, address: str, is_a_list: bool, depth: int) -> None:
        """Refuse a grid that would have GDAL open anything but grids on this computer."""
        beside = zip_members(self._entry) if self._member else []
        for ending in _COMPANIONS:
            is_there = f"{self._member}{ending}" in beside or Path(address + ending).exists()
            if is_there and not _opens(address + ending):
                raise self._entry.error(f"the {ending} file beside this grid cannot be read. Delete it.")
        for name in _named_files(Path(address), self._entry) if is_a_list else ():
            if depth > _MOST_NESTED or not name.exists():
                is_address = re.search("/vsi|:/", name.as_posix()[2:])
                raise self._entry.error(_NOT_HERE if is_address else f"it names {name}, which is not there.")
            names_more = is_a_list_of_files(name)
            if not names_more and not _opens(str(name)):
                raise self._entry.error(f"it names {name}, which is not a grid of heights.")
            self._require_local(str(name), names_more, depth + 1)

    @contextmanager
    def as_bytes(self) -> Iterator[IO[bytes]]:
        if self._member is None:
            with self._entry.unpacked() as file:
                yield file
            return
        try:
            with zipfile.ZipFile(self._entry.path) as archive, archive.open(self._member) as file:
                yield file
        except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
            raise self._entry.error("this zip is damaged or locked. Download it again.") from None

    @contextmanager
    def opened(self) -> Iterator[Any]:
        try:
            with _settings(), ExitStack() as stack:
                if self._regridded:
                    yield stack.enter_context(stack.enter_context(MemoryFile(self._regridded)).open())
                else:
                    yield stack.enter_context(_open(self._address, "VRT" if self._is_a_list else _FORMATS))
        except RasterioError:
            raise self._entry.error(_DAMAGED) from None


@contextmanager
def _settings() -> Iterator[None]:
    with rasterio.Env(**_SETTINGS), warnings.catch_warnings():
        warnings.simplefilter("ignore", NotGeoreferencedWarning)
        yield


def _open(address: str, formats: str) -> Any:
    return DatasetReader(address, driver=formats.split())


def _opens(address: str) -> bool:
    """Whether it is a grid that holds its own values, and names no other file for its overviews."""
    try:
        with _open(address, _FORMATS) as file:
            return "OVERVIEW_FILE" not in file.tags(ns="OVERVIEWS")
    except RasterioError:
        return False


def is_a_list_of_files(path: Path) -> bool:
    """Whether it is GDAL's list of the files that make up one grid."""
    if path.is_dir():
        return False
    with path.open("rb") as file:
        return b"<VRTDataset" in file.read(1024)


def _named_files(vrt: Path, entry: Entry) -> Iterator[Path]:
    try:
        elements = list(ElementTree.parse(vrt).iter())
    except ElementTree.ParseError:
        raise entry.error(_DAMAGED) from None
    for element in elements:
        attributes = {key.lower(): value for key, value in element.attrib.items()}
        if _NAMES_A_FILE.search(element.tag) or attributes.get("key", "").upper() == "OVERVIEW_FILE":
            name = (element.text or "").strip()
            yield vrt.parent / name if attributes.get("relativetovrt") == "1" else Path(name)
        elif any(map(_NAMES_A_FILE.search, attributes)):
            raise entry.error(_NOT_HERE)


def rasters_in(entry: Entry) -> list[Raster]:
    """The grid that a file is, or each of those in a zip."""
    if entry.path.suffix.lower() != ".zip":
        return [Raster(entry)]
    members = [one for one in zip_members(entry) if one.lower().endswith(GRID_ENDINGS)]
    # A text file beside real grids is a licence or a readme.
    members = [one for one in members if not one.lower().endswith(".txt")] or members
    return [Raster(entry, one) for one in members]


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
