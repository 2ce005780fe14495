"""A table's text, from a plain file, an archive or a workbook, opened within limits."""

import gzip
import io
import os
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import PurePosixPath

from ..base.errors import SunpathError
from ..base.saving import PathLike
from . import limits
from .files import decode, read_bytes
from .workbooks import sheet_text

_ZIP, _GZIP, _OLD_EXCEL = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
# In order of preference: weather comes zipped beside summaries and the same year in other formats.
_MEMBER_SUFFIXES = (".epw", ".tm2", ".hor", ".csv", ".dat", ".json", ".txt")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


@dataclass(frozen=True)
class TableText:
    """A table's text. A workbook's rows become lines of cells between tabs, so line numbers are rows."""

    text: str
    notes: tuple[str, ...] = ()
    is_legacy: bool = False


def read_table_text(path: PathLike, what: str, limit: int, sheet: str | None = None) -> TableText:
    """A text file, a workbook's sheet, or the one table in an archive. ``limit`` holds unpacked too."""
    file, data = os.fspath(path), read_bytes(path, what, limit)
    notes: tuple[str, ...] = ()
    if data.startswith(_OLD_EXCEL):
        raise SunpathError("this is an old or password-protected Office file. Save it as .xlsx or CSV.", file)
    try:
        if data.startswith(_GZIP):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
            _require_within(len(data), limit, what, file)
        elif data.startswith(_ZIP):
            archive = zipfile.ZipFile(io.BytesIO(data))
            if len(archive.infolist()) > limits.ARCHIVE_MEMBERS:
                raise SunpathError(f"an archive may hold at most {limits.ARCHIVE_MEMBERS:,} files.", file)
            if {"xl/workbook.xml", "content.xml"} & set(archive.namelist()):
                size = sum(member.file_size for member in archive.infolist())
                _require_within(size, limits.WORKBOOK_BYTES, "workbook", file)
                parts = {member.filename: _unpacked(archive, member) for member in archive.infolist()}
                return TableText(*sheet_text(data, parts, file, sheet))
            member = _only_table(archive, file)
            _require_within(member.file_size, limit, what, file)
            data = _unpacked(archive, member)
            notes = (f"Read {PurePosixPath(member.filename).name} from {PurePosixPath(file).name}.",)
    except SunpathError:
        raise
    except _DAMAGE:
        raise SunpathError(
            "this zip archive or workbook is damaged, cut short or locked. Download or save it again.", file
        ) from None
    if sheet is not None:
        raise SunpathError("sheet applies to workbooks, and this is not one. Remove it.", file)
    text, is_legacy = decode(data, file, what)
    return TableText(text, notes, is_legacy=is_legacy)


def _require_within(size: int, limit: int, what: str, file: str) -> None:
    if size > limit:
        raise SunpathError(f"a {what} may be at most {limit // 1_000_000} MB once unpacked.", file)


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """No more than its stated size. One that understates it fails its checksum."""
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)


def _only_table(archive: zipfile.ZipFile, file: str) -> zipfile.ZipInfo:
    """The archive's one file of the most preferred kind. Several of that kind, or none, are refused."""
    members = [one for one in archive.infolist() if not PurePosixPath(one.filename).name.startswith(".")]
    for suffix in _MEMBER_SUFFIXES:
        found = [one for one in members if one.filename.lower().endswith(suffix)]
        if len(found) == 1:
            return found[0]
        if found:
            names = ", ".join(one.filename for one in found[:5])
            raise SunpathError(f"this zip archive holds several ({names}). Unpack it, and name one.", file)
    raise SunpathError("this zip archive or Office file holds no table. Save one as CSV or .xlsx.", file)
