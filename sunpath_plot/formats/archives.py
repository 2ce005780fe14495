"""Zip archives and workbooks, opened within limits and handed on as text."""

import gzip
import io
import os
import re
import zipfile
import zlib
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from pathlib import PurePosixPath

from ..errors import SunpathError, suggestion
from ..saving import PathLike
from . import limits
from .files import decode, is_legacy_text, read_bytes

_ZIP, _GZIP, _OLD_EXCEL = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
# In order of preference: weather comes zipped beside summaries and the same year in other formats.
_MEMBER_SUFFIXES = (".epw", ".tm2", ".hor", ".csv", ".dat", ".json", ".txt")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


@dataclass(frozen=True)
class TableText:
    """A table's text. A workbook's rows become lines of cells between tabs, so line numbers are rows."""

    text: str
    notes: tuple[str, ...] = ()
    is_workbook: bool = False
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
                _check_workbook(archive, file)
                return _sheet_text(data, file, sheet)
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
    return TableText(decode(data, file, what), notes, is_legacy=is_legacy_text(data))


def _require_within(size: int, limit: int, what: str, file: str) -> None:
    if size > limit:
        raise SunpathError(f"a {what} may be at most {limit // 1_000_000} MB once unpacked.", file)


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """No more than its stated size. One that understates it fails its checksum."""
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)


def _only_table(archive: zipfile.ZipFile, file: str) -> zipfile.ZipInfo:
    members = [one for one in archive.infolist() if not PurePosixPath(one.filename).name.startswith(".")]
    for suffix in _MEMBER_SUFFIXES:
        found = [one for one in members if one.filename.lower().endswith(suffix)]
        if len(found) == 1:
            return found[0]
        if found:
            names = ", ".join(one.filename for one in found[:5])
            raise SunpathError(f"this zip archive holds several ({names}). Unpack it, and name one.", file)
    raise SunpathError("this zip archive or Office file holds no table. Save one as CSV or .xlsx.", file)


def _check_workbook(archive: zipfile.ZipFile, file: str) -> None:
    """The reader lays a sheet out in full, so one far-flung or much-repeated cell could fill the memory."""
    _require_within(sum(one.file_size for one in archive.infolist()), limits.WORKBOOK_BYTES, "workbook", file)
    for member in archive.infolist():
        xml = _unpacked(archive, member)
        cells = _ods_cells(xml) if member.filename == "content.xml" else _xlsx_cells(xml)
        if cells > limits.WORKBOOK_CELLS:
            raise SunpathError(
                f"a workbook's sheet may span at most {limits.WORKBOOK_CELLS:,} cells. Delete any stray "
                "cells far from the table, or save it as CSV.",
                file,
            )


def _xlsx_cells(xml: bytes) -> int:
    filled = re.findall(rb"""\sr=["']([A-Z]{1,3})([0-9]{1,9})["'][^<>/]*>""", xml)
    letters = max({column for column, _ in filled}, key=lambda column: (len(column), column), default=b"")
    width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
    return width * max((int(row) for _, row in filled), default=0)


def _ods_cells(xml: bytes) -> int:
    row = column = repeats = height = width = 0
    for kind, attributes in re.findall(rb"<table:(table|table-row|table-cell)((?:\s[^<>]*)?)/?>", xml):
        count = int(found[1]) if (found := re.search(rb"-repeated=.([0-9]{1,12})", attributes)) else 1
        if kind == b"table":
            row = repeats = 0
        elif kind == b"table-row":
            row, repeats, column = row + repeats, count, 0
        else:
            column += count
            if b"value" in attributes:
                height, width = max(height, row + repeats), max(width, column)
    return height * width


def _sheet_text(data: bytes, file: str, wanted: str | None) -> TableText:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {name: workbook.get_sheet_by_name(name) for name in workbook.sheet_names}
    except CalamineError as error:
        raise SunpathError(f"this workbook cannot be read ({error}). Save it as CSV.", file) from None
    filled = [name for name, sheet in sheets.items() if sheet.height]
    if not filled:
        raise SunpathError("this workbook is empty.", file)
    if wanted and wanted.casefold() not in map(str.casefold, filled):
        raise SunpathError(f"it has no sheet called {wanted}. {suggestion(wanted, filled)}", file)
    names = [name for name in filled if not wanted or name.casefold() == wanted.casefold()]
    tables = {name: sheets[name].to_python(skip_empty_area=False) for name in names}
    # A cover or a page of instructions has words and no numbers.
    numeric = (
        name for name in names if any(isinstance(cell, float | int) for row in tables[name] for cell in row)
    )
    name = next(numeric, names[0])
    note = f"Read the sheet {name} of {PurePosixPath(file).name}; to read another, name it with sheet."
    text = "\n".join("\t".join(map(_cell_text, row)) for row in tables[name])
    return TableText(text, (note,) * (len(names) > 1), is_workbook=True)


def _cell_text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime):
        # A spreadsheet's times drift by fractions of a second.
        return f"{cell + timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, timedelta):
        return "{}:{:02d}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return " ".join(str(cell).replace('"', "″").split())
