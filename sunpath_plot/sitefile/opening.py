"""A site file as a tree, and the few values that can be had without reading the whole site."""

import os
from pathlib import Path

from ..base.errors import SunpathError
from ..base.saving import PathLike
from ..formats import limits
from ..formats.files import decode, read_bytes, read_text
from .keys import SITE
from .overrides import Overrides
from .place import given_place
from .survey import Survey
from .tree import Node, parse_tree

_DATA_SUFFIXES = (".csv", ".hor", ".hrz", ".epw", ".tm2", ".xlsx", ".ods", ".zip")
_PHOTO_SUFFIXES = (".jpg", ".jpeg", ".png", ".heic", ".heif", ".avif", ".tif", ".tiff", ".webp")


def opened(path: PathLike | None) -> tuple[Survey, Node | None]:
    """A site file as a tree, with the survey that its values are read by."""
    if path is None:
        return Survey(Path(), []), None
    data, file = read_bytes(path, "site file", limits.SITE_BYTES), os.fspath(path)
    require_site_name(path)
    text, is_legacy = decode(data, file, "site file")
    survey = Survey(Path(path).parent, text.split("\n"), files=[Path(path)])
    if is_legacy:
        survey.legacy_files.add(file)
    return survey, parse_tree(text, file)


def require_site_name(path: PathLike) -> None:
    file, name = os.fspath(path), Path(path).name
    if Path(path).suffix.lower() in _DATA_SUFFIXES:
        raise SunpathError(
            f"this is not a YAML site file. Make one, with the line horizon: {name}, obstructions: {name} or "
            f"weather: {name}.",
            file,
        )
    if Path(path).suffix.lower() in _PHOTO_SUFFIXES:
        raise SunpathError(
            f"this is a picture, not a site file. Begin with sunpath photo {name}, or sunpath edit.", file
        )


def read_coordinates(path: PathLike, overrides: Overrides) -> tuple[float, float, bool]:
    """A site's latitude and longitude, and whether they are only those of a town's centre.

    The rest of the file is not read, as the files that it names may not exist yet.
    """
    root = parse_tree(read_text(path, "site file", limits.SITE_BYTES), os.fspath(path))
    fields = SITE.fields(root)
    survey = Survey(Path(), [])
    latitude, longitude, town = given_place(survey, fields, overrides)
    survey.stop_if_mistaken()
    if latitude is None or longitude is None:
        key, example = ("latitude", 40.0) if latitude is None else ("longitude", -105.0)
        raise root.error(f"the site has no {key}. Add one, such as {key}: {example}.")
    is_a_towns_centre = town is not None and (town.latitude_deg, town.longitude_deg) == (latitude, longitude)
    return latitude, longitude, is_a_towns_centre


def read_units(path: PathLike) -> str:
    """A site file's unit of length alone."""
    root = parse_tree(read_text(path, "site file", limits.SITE_BYTES), os.fspath(path))
    return SITE.read(Survey(Path(), []), SITE.fields(root), "units", "m")
