"""A table's text, from a plain file, an archive or a workbook, opened within limits."""

import gzip
import io
import os
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from ..base.errors import SunpathError
from ..base.saving import PathLike
from . import limits
from .files import decode, read_bytes
from .workbooks import sheet_text

_ZIP, _GZIP, _OLD_EXCEL = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
# In order of preference: weather comes zipped beside summaries and the same year in other formats.
_MEMBER_SUFFIXES = (".epw", ".tm2", ".hor", ".csv", ".dat", ".json", ".tsv", ".xlsx", ".ods", ".txt")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


@dataclass(frozen=True)
class TableText:
    """A table's text. A workbook's rows become lines of cells between tabs, so line numbers are rows."""

    text: str
    notes: tuple[str, ...] = ()
    is_legacy: bool = False


def read_table_text(path: PathLike, what: str, limit: int, sheet: str | None = None) -> TableText:
    """A text file, a workbook's sheet, or the one table in an archive. ``limit`` holds unpacked too."""
    return next(_texts(read_bytes(path, what, limit), os.fspath(path), what, limit, sheet, 1))[1]


def read_table_texts(
    path: PathLike, what: str, limit: int, sheet: str | None
) -> Iterator[tuple[str, TableText]]:
    """The same, where an archive may hold many tables. Each comes with what messages call it."""
    return _texts(read_bytes(path, what, limit), os.fspath(path), what, limit, sheet, limits.LOG_FILES)


def _texts(
    data: bytes, file: str, what: str, limit: int, sheet: str | None, most: int
) -> Iterator[tuple[str, TableText]]:
    """``most`` is how many tables an archive may hold."""
    if data.startswith(_OLD_EXCEL):
        raise SunpathError("this is an old or password-protected Office file. Save it as .xlsx or CSV.", file)
    try:
        if data.startswith(_GZIP):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
            _require_within(len(data), limit, what, file)
        elif data.startswith(_ZIP):
            yield from _texts_in_a_zip(data, file, what, limit, sheet, most)
            return
    except SunpathError:
        raise
    except _DAMAGE:
        raise SunpathError(
            "this zip archive or workbook is damaged, cut short or locked. Download or save it again.", file
        ) from None
    if sheet is not None:
        raise SunpathError("sheet applies to workbooks, and this is not one. Remove it.", file)
    text, is_legacy = decode(data, file, what)
    yield file, TableText(text, is_legacy=is_legacy)


def _texts_in_a_zip(
    data: bytes, file: str, what: str, limit: int, sheet: str | None, most: int
) -> Iterator[tuple[str, TableText]]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if len(archive.infolist()) > (most_members := max(limits.ARCHIVE_MEMBERS, most)):
        raise SunpathError(f"an archive may hold at most {most_members:,} files.", file)
    if {"xl/workbook.xml", "content.xml"} & set(archive.namelist()):
        size = sum(member.file_size for member in archive.infolist())
        _require_within(size, limits.WORKBOOK_BYTES, "workbook", file)
        parts = {member.filename: _unpacked(archive, member) for member in archive.infolist()}
        yield file, TableText(*sheet_text(data, parts, file, sheet))
        return
    members = _tables_in(archive, file, most)
    _require_within(sum(member.file_size for member in members), limit, what, file)
    read = PurePosixPath(members[0].filename).name if len(members) == 1 else f"{len(members):,} files"
    for member in members:
        name = file if len(members) == 1 else f"{member.filename} in {file}"
        # What is in an archive may be a workbook, but not another archive.
        for _, one in _texts(_unpacked(archive, member), name, what, limit, sheet, 0):
            yield name, replace(one, notes=(f"Read {read} from {PurePosixPath(file).name}.", *one.notes))


def _require_within(size: int, limit: int, what: str, file: str) -> None:
    if size > limit:
        raise SunpathError(f"a {what} may be at most {limit // 1_000_000} MB once unpacked.", file)


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """No more than its stated size. One that understates it fails its checksum."""
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)


def _tables_in(archive: zipfile.ZipFile, file: str, most: int) -> list[zipfile.ZipInfo]:
    """The archive's files of the most preferred kind. More of them than ``most``, or none, are refused."""
    members = [one for one in archive.infolist() if not PurePosixPath(one.filename).name.startswith(".")]
    for suffix in _MEMBER_SUFFIXES:
        found = [one for one in members if one.filename.lower().endswith(suffix)]
        # A logger writes an empty file on a day when it is off.
        found = [one for one in found if one.file_size] or found
        if len(found) > most:
            names = ", ".join(one.filename for one in found[:5])
            raise SunpathError(f"this zip archive holds several ({names}). Unpack it, and name one.", file)
        if found:
            return sorted(found, key=lambda one: one.filename)
    raise SunpathError("this zip archive or Office file holds no table. Save one as CSV or .xlsx.", file)
