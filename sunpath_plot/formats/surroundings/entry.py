"""One file of a site's surroundings, with what the site file says about it."""

import bz2
import gzip
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import IO, Any

from ...base.errors import SunpathError
from ..files import encoding_of

MAP_ENDINGS = (".osm", ".pbf", ".geojson", ".geojsonl", ".geojsons", ".json", ".jsonl", ".ndjson")
_PACKINGS = {b"\x1f\x8b\x08": gzip.open, b"BZh": bz2.open}
_START_BYTES = 4096


@dataclass(frozen=True)
class Entry:
    """A file, and the keys that go with it. ``None`` leaves each to the file.

    ``group`` is the pattern that found it, if it is one of several tiles.
    """

    path: Path
    crs: str | None = None
    holds: str | None = None
    height_unit_m: float | None = None
    height_field: str | None = None
    tree_height_m: float | None = None
    crown_base_m: float | None = None
    credit: str | None = None
    group: str | None = None

    @property
    def name(self) -> str:
        """What results call it, and the other tiles of its pattern."""
        return self.group or self.path.name

    def error(self, message: str) -> SunpathError:
        return SunpathError(message, str(self.path))

    @contextmanager
    def unpacked(self) -> Iterator[IO[bytes]]:
        """Its bytes, or those that it holds if it is a gzip or a bzip2."""
        try:
            file = self.path.open("rb")
        except OSError as error:
            raise self.error(f"cannot read this file: {error.strerror}.") from None
        with file:
            unpack: Any = _PACKINGS.get(file.peek(3)[:3])
            try:
                yield unpack(file) if unpack else file
            except (OSError, EOFError, zlib.error):
                raise self.error("this file is cut off or damaged. Download it again.") from None

    @cached_property
    def format(self) -> str:
        """``cloud``, ``grid``, or a map's ``pbf``, ``osm`` or ``geojson``.

        Downloads are often misnamed, so its first bytes count first.
        """
        if self.path.is_dir():
            return "grid"
        with self.unpacked() as file:
            start = file.read(_START_BYTES)
        if not start:
            raise self.error("this file is empty. Download it again.")
        if start.startswith(b"LASF"):
            return "cloud"
        if b"OSMHeader" in start[:40]:
            return "pbf"
        encoding = encoding_of(start[:40]) if b"\0" in start[:4] else None
        text = start.decode(encoding or "utf-8", "ignore").lstrip("\ufeff\x1e \t\r\n").lower()
        if text.startswith(("<!doctype html", "<html")):
            raise self.error(
                "this is a web page, and not the data. Its download may need a login, or have failed."
            )
        if text.startswith(("{", "[")):
            return "geojson"
        if text.startswith("<") and "<osm" in text:
            return "osm"
        ending = Path(self.path.name.lower().removesuffix(".gz").removesuffix(".bz2")).suffix
        named = dict.fromkeys(MAP_ENDINGS, "geojson") | {".osm": "osm", ".pbf": "pbf"}
        return "cloud" if ending in (".las", ".laz") else named.get(ending, "grid")


def require_gis() -> None:
    """Say what to install, if the libraries that read these files are missing."""
    try:
        is_installed = all(map(find_spec, ("rasterio", "pyproj", "laspy", "lazrs", "osmium")))
    except (ImportError, ValueError):
        is_installed = False
    if not is_installed:
        raise SunpathError(
            'surroundings need the gis extra. In the folder of sunpath-plot, run pip install ".[gis]". If '
            "you installed it with pipx or uv, install it again in the same way, with [gis] after its name."
        )
