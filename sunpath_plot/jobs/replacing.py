"""Recognising the files that somebody could not make again, before an output takes their place."""

import re
from collections.abc import Iterable
from pathlib import Path

from ..base.errors import SunpathError
from ..base.signature import SIGNATURE
from ..formats import columns, limits
from ..formats.files import ends_of, read_text
from ..sitefile.guard import names_file, refuse_site_file
from ..sitefile.spreadsheet import survey_rows
from ..sitefile.survey import Survey
from ..sitefile.tree import Node

# The first bytes of PNG, JPEG, GIF, TIFF, WebP, BMP, HEIC or AVIF, and SVG.
_PICTURE_START = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II[*+]\x00|MM\x00[*+]|RIFF....WEBP|BM....\x00{4}|....ftyp"
    # An SVG may have a byte-order mark, and a declaration or a comment such as <?xml ...?>, before <svg.
    rb"|(\xef\xbb\xbf)?\s*(<[?!].*)?<svg[\s>]",
    re.DOTALL,
)


def refuse_to_lose(path: Path, site_files: Iterable[Path], force: bool) -> None:
    """Refuse to replace a site file, and without ``force`` anything else that is somebody's own work.

    That is a file that one of the sites names, a table of obstructions, or a picture that we did not draw,
    which takes in photos and their masks.
    """
    if not path.is_file():
        return
    refuse_site_file(path)
    if not force and (what := _own_work(path, site_files)):
        raise SunpathError(
            f"this is {what}, so it was left as it is. Choose another name, or add --force to replace it.",
            str(path),
        )


def refuse_other_photos_mask(mask: Path, photo: Path) -> None:
    """Refuse a mask that exists and has the default name of a different photo beside it."""
    if not mask.is_file() or not mask.name.lower().endswith("-sky.png"):
        return
    stem = mask.name[: -len("-sky.png")].casefold()
    owners = [
        one
        for one in sorted(mask.parent.iterdir())
        if one.stem.casefold() == stem and one.is_file() and _PICTURE_START.match(ends_of(one))
    ]
    if owners and not any(owner.samefile(photo) for owner in owners):
        raise SunpathError(
            f"this is the mask of another photo, {owners[0].name}, so it was left as it is. Choose another "
            "name, or delete it first.",
            str(mask),
        )


def _own_work(path: Path, site_files: Iterable[Path]) -> str | None:
    """What kind of work this file is, in words, or None if it may be replaced."""
    for site_file in site_files:
        if names_file(site_file, path):
            return f"one of the inputs that {site_file} names"
    ends = ends_of(path)
    if _PICTURE_START.match(ends):
        if SIGNATURE.encode() in ends:
            return None
        return "a photo, a mask or another picture without sunpath's signature"
    return "a table of obstructions" if _is_obstruction_table(path) else None


def _is_obstruction_table(path: Path) -> bool:
    """Whether a site could read it as one, or it has the left and right edges of one that is unfinished."""
    try:
        lines = read_text(path, "table", limits.SURVEY_BYTES).split("\n")
        for header in columns.possible_headers(lines):
            if header.first(columns.LEFT) and header.first(columns.RIGHT):
                return True
            if header.first(columns.AZIMUTH) and header.first(columns.WIDTH, "name|obstruction|object|kind"):
                return True
        survey_rows(Survey(path.parent, []), Node(str(path), 1, path.name))
    except SunpathError:
        return False
    return True
