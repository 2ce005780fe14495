"""Recognising the files that somebody could not make again, before an output takes their place."""

import hashlib
import mmap
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import click

from ..base.errors import SunpathError
from ..base.signature import SIGNATURE
from ..formats.files import ends_of
from ..sitefile.guard import names_file, refuse_site_file

# The first bytes of PNG, JPEG, GIF, TIFF, WebP, BMP, HEIC or AVIF, and SVG.
_PICTURE_START = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II[*+]\x00|MM\x00[*+]|RIFF....WEBP|BM....\x00{4}|....ftyp"
    # An SVG may have a byte-order mark, and a declaration or a comment such as <?xml ...?>, before <svg.
    rb"|(\xef\xbb\xbf)?\s*(<[?!].*)?<svg[\s>]",
    re.DOTALL,
)


def refuse_to_lose(path: Path, site_files: Iterable[Path], force: bool, replacement: bytes = b"") -> None:
    """Refuse to replace a site file, and without ``force`` one that a site names or that we did not write.

    Nothing is lost with a file that is empty, or that already holds its ``replacement``.
    """
    if not path.is_file():
        return
    refuse_site_file(path)
    if not force and (what := _own_work(path, site_files, replacement)):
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


def _own_work(path: Path, site_files: Iterable[Path], replacement: bytes) -> str | None:
    """What kind of work this file is, in words, or None if it may be replaced."""
    for site_file in site_files:
        if names_file(site_file, path):
            return f"one of the inputs that {site_file} names"
    ends = ends_of(path)
    if _PICTURE_START.match(ends) or ends.startswith(b"%PDF"):
        return None if _is_signed(path) else "a photo, a mask or a document without sunpath's signature"
    if not path.stat().st_size:
        return None
    with suppress(OSError), path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").digest()
        if digest == hashlib.sha256(replacement).digest() or digest == _record_of(path).read_bytes():
            return None
    return "a file that sunpath did not write, or that has been changed since"


def _is_signed(path: Path) -> bool:
    # The whole file is searched, since a long report's metadata is far from either end.
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as whole:
        return whole.find(SIGNATURE.encode()) >= 0


def _record_of(path: Path) -> Path:
    name = hashlib.sha256(os.fsencode(path.resolve())).hexdigest()
    return Path(click.get_app_dir("sunpath-plot")) / "written" / name


def remember_writing(path: Path, data: bytes) -> None:
    """Keep a checksum of a text that we wrote, which has nowhere to carry a signature of its own."""
    # Without the record, the file only needs --force next time.
    with suppress(OSError):
        _record_of(path).parent.mkdir(parents=True, exist_ok=True)
        _record_of(path).write_bytes(hashlib.sha256(data).digest())
