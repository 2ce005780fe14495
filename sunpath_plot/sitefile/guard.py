"""Keeping site files, and the files that they name, from being written over."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..base.errors import SunpathError
from ..formats import limits
from ..formats.files import encoding_of, read_text
from .tree import Node, parse_tree

_SITE_KEY = re.compile(
    r"^\W*(obstructions|points|photos|horizon|weather|latitude|lat)[\"']? *:(?: |$)",
    re.IGNORECASE | re.MULTILINE,
)
_OWN_EXPORT = re.compile(r"(latitude: \S+\n)?(longitude: \S+\n)?horizon:\n(  - \[\S+, \S+\]\n){360,}")


def is_site_file(text: str) -> bool:
    """Whether this is a YAML site, rather than a horizon with a title such as ``Latitude: 45``."""
    has_bare_numbers = re.search(r"^[ \t]*[+-]?[0-9][0-9.]*[ \t,;]+[+-]?[0-9]", text, re.MULTILINE)
    keys = {key.lower() for key in _SITE_KEY.findall(text)}
    return (
        bool(keys - {"latitude", "lat", "horizon"} or (keys and not has_bare_numbers))
        and '"outputs"' not in text
    )


def _text(path: Path) -> str:
    with suppress(SunpathError, OSError):
        return read_text(path, "site file", limits.SITE_BYTES) if path.is_file() else ""
    return ""


def refuse_site_file(path: Path) -> None:
    """Somebody's survey is never an output. An earlier export to YAML may be replaced."""
    text = _text(path)
    is_yaml = path.suffix.lower() in (".yaml", ".yml")
    if text and (is_site_file(text) or is_yaml) and not _OWN_EXPORT.fullmatch(text) and not _is_result(text):
        raise SunpathError("this is a site file, and is never written over. Choose another name.", str(path))


def _is_result(text: str) -> bool:
    return text.startswith(('{"format": ', '{\n  "$schema"'))


def names_file(site_file: Path, other: Path) -> bool:
    """Whether a site file names an existing file, or has it as a photo's mask by default.

    Values under any key count, so that a file is still known when its key is misspelt or an option overrides
    it. A site that is not even YAML is searched for the file's name.
    """
    if not site_file.is_file():
        return False
    try:
        root = parse_tree(read_text(site_file, "site file", limits.SITE_BYTES), str(site_file))
    except SunpathError:
        return _mentions(site_file, other)
    for value in set(_values(root)):
        name = value.strip().replace("\\", "/")
        with suppress(OSError, ValueError):
            named = site_file.parent / (Path.home() / name[2:] if name.startswith("~/") else name)
            if named.exists() and named.samefile(other):
                return True
            mask = named.with_name(f"{named.stem}-sky.png")
            if named.suffix and mask.exists() and mask.samefile(other):
                return True
    return False


def _values(node: Node) -> Iterator[str]:
    """Every value in a tree that has a letter in it."""
    if node.text is not None and any(map(str.isalpha, node.text)):
        yield node.text
    for child in node.children:
        yield from _values(child)


def _mentions(site_file: Path, other: Path) -> bool:
    try:
        with site_file.open("rb") as file:
            data = file.read(limits.SITE_BYTES)
    except OSError:
        return False
    text = data.decode(encoding_of(data) or "utf-8", errors="replace")
    text = re.sub(r"(^|\s)#.*", "", text).casefold()
    names = {other.name.casefold(), other.resolve().name.casefold()}
    return any(re.search(rf"(?<![\w.-]){re.escape(name)}(?![\w.-])", text) for name in names)
