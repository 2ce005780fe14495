"""Reading text as people save it."""

import os
import re
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..base.errors import SunpathError
from ..base.saving import PathLike

_CODE_PAGES = ("cp1252", "cp1251", "cp932")
_ENCODINGS = ("utf-8", "utf-16", "utf-16-le", "utf-16-be", "utf-32", *_CODE_PAGES)
# A word from its first byte that is not ASCII. The second bytes of Shift JIS begin at "@".
_TELLING_WORD = re.compile(rb"[\x80-\xff][@-\xff]*")
_MOST_TELLING_WORDS = 10_000
_METADATA_BYTES = 8192
_BINARIES = (
    (b"\xd7\x04", "this is PVsyst's binary horizon. Export it from PVsyst as text."),
    (b"PK\x03\x04", "this is a zip archive or an Office file. Unpack it, or save it as CSV or plain text."),
    (b"%PDF", "this is a PDF. Give a text file."),
    (b"{\\rtf", "this is rich text. Save it as plain text."),
)
_CONTROLS = [chr(code) for code in range(32) if chr(code) not in "\t\n\r\f"]


class Decoded(NamedTuple):
    """A file's text, and whether it was in a code page, which can only be guessed."""

    text: str
    is_legacy: bool


def read_bytes(path: PathLike, what: str, limit: int) -> bytes:
    """A file's contents. ``what`` names the kind of file in messages."""
    name = os.fspath(path)
    try:
        if Path(path).is_dir():
            raise SunpathError(f"this is a folder. Name the {what} itself.", name)
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > limit else file.read(size or limit + 1)
    except FileNotFoundError:
        raise SunpathError(f"there is no such {what}. Check the name and the folder.", name) from None
    except OSError as error:
        raise SunpathError(f"cannot read this {what}: {error.strerror}.", name) from None
    if max(size, len(data)) > limit:
        raise SunpathError(f"a {what} may be at most {limit // 1_000_000} MB. Is this the right file?", name)
    return data


def ends_of(path: Path) -> bytes:
    """The start of a file and then its end, which between them hold its format and its metadata."""
    try:
        with path.open("rb") as file:
            start = file.read(_METADATA_BYTES)
            file.seek(max(os.fstat(file.fileno()).st_size - _METADATA_BYTES, len(start)))
            return start + file.read()
    except OSError:
        return b""


def read_text(path: PathLike, what: str, limit: int) -> str:
    """A text file in any usual encoding, with plain line ends and spaces."""
    return decode(read_bytes(path, what, limit), os.fspath(path), what).text


def encoding_of(data: bytes) -> str | None:
    """The codec that chardet names for a file, or ``None`` if it is not text."""
    # chardet scores only the first 16 kB that it is given, and digits and English drown a lone accent. So it
    # is given the words that tell encodings apart, each closed by a digit, which favours no language. Zero
    # bytes tell by their places, so they stay. With no such words, there is nothing to load it for.
    words = (word[0] + b"0" for word in islice(_TELLING_WORD.finditer(data), _MOST_TELLING_WORDS))
    sample = data if b"\0" in data else b"".join(words)
    if not sample:
        return "utf-8"
    import chardet

    return chardet.detect(sample, include_encodings=_ENCODINGS, compat_names=False)["encoding"]


def decode(data: bytes, name: str, what: str) -> Decoded:
    """A file's bytes as text with plain line ends and spaces. A binary or empty file is refused."""
    for start, cause in _BINARIES:
        if data.startswith(start):
            raise SunpathError(cause, name)
    encoding = encoding_of(data)
    is_legacy = encoding in _CODE_PAGES
    try:
        text = data.decode(encoding, errors="replace" if is_legacy else "strict") if encoding else "\0"
    except UnicodeDecodeError:
        text = "\0"
    text = text.rstrip("\x1a")
    if any(control in text for control in _CONTROLS):
        raise SunpathError(f"this is not a text file, or it is damaged. Save the {what} as plain text.", name)
    for odd, plain in (
        ("\r\r\n", "\n"),
        ("\r\n", "\n"),
        ("\r", "\n"),
        ("\f", ""),
        ("\ufeff", ""),
        ("\u200b", ""),
    ):
        text = text.replace(odd, plain)
    for space in "\u00a0\u202f\u2009\u2007\u3000":
        text = text.replace(space, " ")
    if not text or text.isspace():
        raise SunpathError(f"this {what} is empty.", name)
    return Decoded(text, is_legacy)
