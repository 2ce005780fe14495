"""Files that are dropped on the page: which may be kept, and what each turns out to be."""

import zipfile
from contextlib import suppress
from pathlib import Path

from ..base.errors import Message, SunpathError, WhichOne
from ..formats import limits
from ..formats.surroundings.entry import Entry, require_gis
from .records import Uploaded

_HEIGHTS = (".las", ".laz", ".asc", ".xyz", ".hgt", ".osm", ".pbf", ".geojson", ".geojsonl", ".geojsons")
_TIFFS = (".tif", ".tiff")
_TABLES = (".csv", ".tsv", ".json", ".txt", ".zip", ".gz", ".xlsx", ".xls", ".ods")
KINDS = {
    "photo": (limits.PHOTO_BYTES, (".jpg", ".jpeg", ".png", ".heic", ".heif", ".avif", ".webp", *_TIFFS)),
    "weather": (
        limits.WEATHER_BYTES,
        (".epw", ".csv", ".tm2", ".json", ".dat", ".txt", ".zip", ".gz", ".xlsx", ".ods"),
    ),
    "log": (limits.LOG_BYTES, _TABLES),
    "load": (limits.LOG_BYTES, _TABLES),
    "surroundings": (limits.TILE_BYTES, (*_HEIGHTS, *_TIFFS, ".zip")),
    "plan": (limits.PLAN_BYTES, (".pdf",)),
}
"""The most bytes that each kind of file may have, and the endings of its name."""

# These are GeoTIFF's tags for the size of a cell, a known point and a whole transform.
_PLACING_TAGS = {33550, 33922, 34264}


def allowed_kinds(asked: str, suffix: str) -> list[str]:
    """The kinds that a file may be, by its name. ``asked`` is one kind, or anything else for any of them."""
    kinds = [kind for kind in KINDS if kind == asked or asked not in KINDS]
    if fitting := [kind for kind in kinds if suffix in KINDS[kind][1]]:
        return fitting
    if asked in KINDS:
        raise SunpathError(f"A {asked} file's name ends in one of {', '.join(KINDS[asked][1])}.")
    raise SunpathError(
        "This kind of file cannot be used. Drop a photo, a plan as a picture or a PDF, a weather file, "
        "a meter's log, lidar, a grid of heights or a map."
    )


def inspected(kinds: list[str], path: Path) -> Uploaded:
    """Read an uploaded file, which raises an error if it is no good, and say what it is."""
    if "surroundings" in kinds and (len(kinds) == 1 or _holds_heights(path)):
        return _surroundings(path)
    if "plan" in kinds:
        from .tracing import pdf_page

        pdf_page(path, 1)
        return {"file": path.name, "kind": "plan"}
    if kinds == ["load"]:
        return _load(path)
    if "weather" in kinds or "log" in kinds:
        return _table(kinds, path)
    from ..formats.photo.picture import Picture
    from .photo_scene import describe

    return describe(Picture(path))


def _table(kinds: list[str], path: Path) -> Uploaded:
    """Tell weather from a meter's log. A plain table of sunlight could be either."""
    from ..formats.weather.read_weather import open_weather

    if "weather" not in kinds:
        return _log(path)
    try:
        is_plain = open_weather(path).is_series
    except SunpathError as not_weather:
        if "log" not in kinds:
            raise
        try:
            return _log(path)
        except SunpathError as not_log:
            reasons = Message("As weather, ", not_weather.message, " As a log, ", not_log.message)
            raise SunpathError(
                Message("it is neither weather nor a meter's log. ", reasons), path.name
            ) from None
    with suppress(SunpathError):
        if is_plain and "log" in kinds:
            return _log(path) | {"kind": "weather", "may_be_log": True}
    return {"file": path.name, "kind": "weather"}


def _log(path: Path) -> Uploaded:
    """What panels made, or else what a home used if that is all that the file has."""
    from ..formats.logs.choosing import NoneIsLikely
    from ..formats.logs.read_meter import read_meter

    try:
        read_meter([path], {})
    except WhichOne as doubt:
        with suppress(SunpathError):
            if isinstance(doubt, NoneIsLikely):
                return _load(path)
        return {"file": path.name, "kind": "log", "columns": list(doubt.choices)}
    return {"file": path.name, "kind": "log"}


def _load(path: Path) -> Uploaded:
    from ..formats.logs.read_load import read_use

    read_use(path, {})
    return {"file": path.name, "kind": "load"}


def _holds_heights(path: Path) -> bool:
    """Tell a GeoTIFF from a photo, or a zip of tiles from one of weather."""
    from PIL.TiffImagePlugin import TiffImageFile

    try:
        if path.suffix == ".zip":
            with zipfile.ZipFile(path) as archive:
                return any(name.lower().endswith((*_HEIGHTS, *_TIFFS)) for name in archive.namelist())
        with TiffImageFile(path) as picture:
            return bool(_PLACING_TAGS & set(picture.tag_v2))
    except (OSError, SyntaxError, ValueError, zipfile.BadZipFile):
        # A TIFF that is no kind of picture may still be a grid.
        return path.suffix != ".zip"


def _surroundings(path: Path) -> Uploaded:
    require_gis()
    from ..formats.surroundings.rasters import is_a_list_of_files
    from ..formats.surroundings.read_surroundings import Files

    entry = Entry(path)
    if entry.format == "grid" and is_a_list_of_files(path):
        raise entry.error("this only describes other files. Drop the heights themselves.")
    file = Files([entry]).first
    # Finding a map's extent reads all of it, and so refuses one that is damaged.
    return {"file": path.name, "kind": "surroundings", "lacks_system": bool(file.box) and file.system is None}
