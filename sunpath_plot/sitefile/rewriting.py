"""A site file's bytes as plain text to edit, and back with every unchanged line as it was."""

import re
from difflib import SequenceMatcher

from ..base.errors import SunpathError
from ..formats.files import decode, encoding_of
from .tree import tidy_lines


def editable_text(data: bytes, file: str) -> str:
    """One line for each of the file's. Mixed tabs and spaces stay, for the reader to point at."""
    text = decode(data, file, "site file").text if data.strip() else ""
    try:
        return "\n".join(tidy_lines(text, file))
    except SunpathError:
        return text


def rewritten(data: bytes, text: str, file: str) -> bytes:
    """In its own encoding, line ends and indentation. It becomes UTF-8 only if it could not hold the text."""
    before = editable_text(data, file)
    if text == before or not data.strip():
        return data if text == before else text.encode()
    encoding = str(encoding_of(data))
    if encoding in ("utf-16", "utf-32"):
        # These codecs would write in this computer's byte order, which may not be the file's.
        encoding += "-le" if data.startswith("\ufeff".encode(f"{encoding}-le")) else "-be"
    whole = data.decode(encoding, "surrogateescape")
    mark = "\ufeff" if whole.startswith("\ufeff") else ""
    pieces = re.split(r"(\r\r\n|\r\n|\r|\n)", whole.removeprefix(mark))
    ending = pieces[1] if len(pieces) > 1 else "\n"
    old = list(zip(pieces[::2], [*pieces[1::2], ending], strict=True))
    has_tabs = not re.search(r"^[ -]*\t", before, re.MULTILINE) and any(
        re.match(r"\t+[^\t #]", line) for line, _ in old
    )
    new = text.split("\n")
    lines = [
        (re.sub("^(  )+", lambda indent: "\t" * (len(indent[0]) // 2), one) if has_tabs else one, ending)
        for one in new
    ]
    matcher = SequenceMatcher(None, before.split("\n"), new, autojunk=False)
    for was, now, count in matcher.get_matching_blocks():
        lines[now : now + count] = old[was : was + count]
    joined = "".join(line + end for line, end in lines).removesuffix(lines[-1][1])
    try:
        written = (mark + joined).encode(encoding, "surrogateescape")
        if editable_text(written, file) == editable_text(text.encode(), file):
            return written
    except (UnicodeError, SunpathError):
        pass
    return text.replace("\n", ending).encode()
