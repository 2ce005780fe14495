"""The site file on disk, the files that may be read for it, and new ones beside it."""

import glob
import hashlib
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from ..base.errors import SunpathError
from ..base.saving import check_output, write_whole
from ..formats import limits
from ..formats.files import read_bytes
from ..sitefile.editing import data_of
from ..sitefile.opening import require_site_name
from ..sitefile.rewriting import editable_text, rewritten

_FILE_KEYS = (
    "file",
    "mask",
    "logo",
    "weather",
    "horizon",
    "obstructions",
    "photos",
    "surroundings",
    "consumption",
)
_HAS_A_PLACE = re.compile(rb"(?im)^\W*(latitude|lat|place|location|grid_position|weather|horizon|photos)\W*:")
_NAMES_A_FILE = re.compile(r"(?im)(?:^\s*-|\b(?:" + "|".join(_FILE_KEYS) + r"):) +([^#,{}\[\]\n]+\.\w+)")
_MOST_LISTED = 200
_RESERVED_ON_WINDOWS = re.compile(r"(?i)con|prn|aux|nul|(com|lpt)\d")


class ChangedMeanwhile(SunpathError):
    """Something else has written the site file since the page read it."""


def safe_stem(name: str, otherwise: str) -> str:
    """A file's stem of letters, digits and dashes alone, so that it can name no other folder."""
    stem = re.sub(r"[\W_]+", "-", unicodedata.normalize("NFC", name)).strip("-")[:60].lower()
    return otherwise if not stem or _RESERVED_ON_WINDOWS.fullmatch(stem) else stem


class Workspace:
    """The files that the editor may touch.

    It reads only those that the site file on disk names and those that it made, so text from the page cannot
    open any other. With no ``path``, the site is saved in the current folder under a name that is asked for.
    """

    def __init__(self, path: Path | None) -> None:
        self.path, self.folder = path, path.parent if path else Path()
        self._permitted: set[Path] = set()
        self.made: list[str] = []
        """The names of the files that it has made in the folder."""
        if path:
            require_site_name(path)
            if not path.exists():
                check_output(path)
        self.read()

    def _bytes(self) -> bytes:
        return (
            read_bytes(self.path, "site file", limits.SITE_BYTES) if self.path and self.path.exists() else b""
        )

    def read(self) -> tuple[str, str]:
        """The text on disk, and a version that changes with it."""
        data = self._bytes()
        text = editable_text(data, str(self.path))
        for name in _named_files(text):
            self.permit(self.named(name))
            # Tiles may be named by a pattern.
            for tile in glob.glob(name, root_dir=self.folder) if {"*", "?"} & set(name) else ():  # noqa: PTH207
                self.permit(self.named(tile))
        return text, hashlib.sha256(data).hexdigest()

    @property
    def version(self) -> str:
        """What :meth:`read` would give as the version now."""
        return hashlib.sha256(self._bytes()).hexdigest()

    def other_sites(self) -> list[str]:
        """The names of the site files in the folder, which may be opened while this has no file."""
        if self.path:
            return []
        found = []
        for path in sorted(self.folder.glob("*.y*ml"))[:_MOST_LISTED]:
            with suppress(OSError), path.open("rb") as file:
                if path.suffix in (".yaml", ".yml") and _HAS_A_PLACE.search(
                    file.read(20_000).replace(b"\0", b"")
                ):
                    found.append(path.name)
        return found

    def switch_to(self, name: str) -> None:
        """Take one of :meth:`other_sites` as the site file."""
        if name not in self.other_sites():
            raise SunpathError("There is no such site file in the folder where the editor was started.")
        self.path = self.folder / name

    def named(self, name: str) -> Path:
        """The path of a file as a site file names it."""
        name = name.replace("\\", "/")
        return self.folder / (Path.home() / name[2:] if name.startswith("~/") else name)

    def permit(self, path: Path) -> None:
        """Allow a file to be read, and the mask that would lie beside it if it is a photo."""
        with suppress(OSError, ValueError):
            self._permitted |= {path.resolve(), path.with_name(f"{path.stem}-sky.png").resolve()}

    def permits(self, path: Path) -> bool:
        with suppress(OSError, ValueError):
            return path.resolve() in self._permitted
        return False

    def permitted(self, name: str) -> Path:
        """The path of a file that the page names, if it may be read."""
        if not self.permits(path := self.named(name)):
            raise SunpathError("The editor reads only what the saved site names, and what is dropped on it.")
        return path

    def new_file(self, stem: str, suffix: str) -> Path:
        """Make an empty file, with a number after its stem if the name is taken.

        A name counts as taken if it has a mask, which would otherwise pass for the new photo's.
        """
        for number in count(1):
            name = stem if number == 1 else f"{stem}-{number}"
            path = self.folder / f"{name}{suffix}"
            if path.with_name(f"{path.stem}-sky.png").exists():
                continue
            try:
                path.touch(exist_ok=False)
            except FileExistsError:
                continue
            except OSError as error:
                raise SunpathError(f"Cannot write in the site's folder: {error.strerror}.") from None
            self.permit(path)
            self.made.append(path.name)
            return path
        raise AssertionError

    def require_unchanged(self, version: str) -> None:
        """Raise :class:`ChangedMeanwhile` if the site file on disk is no longer this version."""
        if self.path and self.path.exists() and version != self.read()[1]:
            raise ChangedMeanwhile(
                f"{self.path.name} has been changed by something else since it was opened here."
            )

    def save(self, text: str, name: str) -> None:
        """Write the site file. ``name`` is used only for the first save of a site that has no file."""
        if self.path is None:
            path = self.folder / f"{safe_stem(name, 'site')}.yaml"
            write_whole(path, text.encode(), overwrite=False)
            self.path = path
            return
        old = self._bytes()
        new = rewritten(old, text, str(self.path))
        if new != old:
            write_whole(self.path, new)


def _named_files(text: str) -> Iterator[str]:
    """The names of the files that a site file's text refers to."""

    def within(value: Any, is_file: bool) -> Iterator[str]:
        if isinstance(value, str):
            if is_file:
                yield value
            return
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            # The items of a list name files if the key above the list does.
            yield from within(item, is_file if isinstance(key, int) else key in _FILE_KEYS)

    try:
        yield from within(data_of(text), False)
    except SunpathError:
        # Text that is not YAML may be mended in the page, and must then be allowed to read its files.
        for found in _NAMES_A_FILE.finditer(text):
            yield found[1].strip("'\"")
