"""Keeping site files, and the files that they name, from being written over."""

import re
from contextlib import suppress
from pathlib import Path

from ...errors import SunpathError
from .. import limits
from ..files import read_text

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


def may_name(site_file: Path, other: Path) -> bool:
    """Whether a site file, which may be too mistaken to read, seems to name another file."""
    text = re.sub(r"(^|\s)#.*", "", _text(site_file)).casefold()
    names = {other.name.casefold(), other.resolve().name.casefold()}
    return any(re.search(rf"(?<![\w.-]){re.escape(name)}(?![\w.-])", text) for name in names)
