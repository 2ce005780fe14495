"""What a site file says once and every reading in it depends on: bearings, units and the folder."""

import json
import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

import numpy as np

from ..base.arrays import Floats, turned
from ..base.choices import METRES_A_FOOT
from ..base.errors import Advice, KeyName, SunpathError, located, together
from ..formats import limits, values
from ..formats.bearings import Bearings
from ..geometry.sun import Sun
from ..obstruction.obstruction import Obstruction
from ..obstruction.probing import top_and_base
from ..obstruction.relief import Relief
from ..obstruction.shape import Shape
from ..site import Area
from .degrees_on_plan import plan_position_m
from .sources import Sources
from .tree import Node, about
from .yaml_text import plain_data

Fields = Mapping[str, Node]
_Value = TypeVar("_Value")
_Other = TypeVar("_Other")
_FARTHEST_M = 1e6
# All but the signs that Windows-1250 and Windows-1252 share.
_OTHER_IN_OTHER_CODE_PAGES = "[^\x00-\x7fäöüÄÖÜßáéíóúýÁÉÍÓÚÝâîôÂÎÔëËçÇšžŠŽ°´–—‘’“”„…€§]"


@dataclass
class Survey:
    """Reads values in a site file's own terms, and gathers what reading turns up.

    The reader sets its units, bearings and place as soon as it knows them, since later values depend on them.
    Mistakes are collected and not raised, so that one run can report them all.
    """

    folder: Path
    lines: list[str]
    units: str = "m"
    bearings: Bearings = field(default_factory=lambda: Bearings("true", float))
    latitude_deg: float = 0.0
    longitude_deg: float | None = None
    sun: Sun | None = None
    plan_heading_deg: float = 0.0
    files: list[Path] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    mistakes: list[SunpathError] = field(default_factory=list)
    legacy_files: set[str] = field(default_factory=set)
    """Those whose code page had to be guessed."""
    sources: Sources = field(default_factory=Sources)
    areas: list[Area] = field(default_factory=list)
    origins: dict[Obstruction, Node] = field(default_factory=dict)
    unaimed: list[str] = field(default_factory=list)
    """As JSON, the photos that were left out for want of north."""
    relief: Relief | None = None
    """The lie of the land, if the site has surroundings."""
    in_its_place: list[Shape] = field(default_factory=list)
    """The drawn buildings that have taken the place of some in the surroundings."""

    def surface_m(self, on_plan: Floats, under_m: float = 0.0) -> Floats:
        """The height of the surface at some places (columns), leaving out known trees.

        A building that is drawn in place of the files' own is part of it. The exception is where its roof is
        within ``under_m`` of the ground, since so great a height above the surface is meant from the ground.
        """
        if self.relief is None:
            return np.zeros(on_plan.shape[1])
        x, y = turned(on_plan[:2], self.plan_heading_deg)
        surface = ground = self.relief.heights("bare", x, y)
        for shape in self.in_its_place:
            roof = top_and_base(shape, x, y)[0]
            surface = np.where(roof > ground + under_m, np.fmax(surface, roof), surface)
        return surface

    def remembered(self, read: Callable[[], _Value], *depends_on: Hashable | Node) -> _Value:
        """A slow reading, which the sources may have kept."""
        key = tuple(json.dumps(plain_data(one)) if isinstance(one, Node) else one for one in depends_on)
        return self.sources.remembered(self, key, read)

    def attempt(self, read: Callable[[], _Value], otherwise: _Other) -> _Value | _Other:
        """Note a mistake and carry on, so that one run reports them all."""
        if len(self.mistakes) > limits.MISTAKES:
            return otherwise
        try:
            return read()
        except SunpathError as error:
            self.mistakes += error.errors
            return otherwise

    def stop_if_mistaken(self) -> None:
        if self.mistakes:
            distinct = list({str(error): error for error in self.mistakes}.values())
            files = [error.file for error in distinct]
            distinct.sort(key=lambda error: (files.index(error.file), error.line or 0))
            raise together(distinct[: limits.MISTAKES], has_more=len(self.mistakes) > limits.MISTAKES)

    def warn(self, node: Node, *parts: str) -> None:
        """Add a warning at a node's line, made of the parts of a :class:`Message`."""
        self.warnings.append(node.warning(*parts))

    def doubt(self, node: Node, warning: str | None) -> None:
        """Warn of how text was read. A number from Python is never in doubt."""
        if warning and not node.is_number:
            self.warn(node, warning)

    def azimuth(self, node: Node) -> float:
        """A true azimuth, not wrapped. Compass names mean what they say under any ``bearings``."""
        return node.read(self._azimuth, "azimuth")

    def _azimuth(self, text: str, label: str) -> float:
        typed = values.try_angle(text)
        if typed is None and (named := values.try_compass(text)) is not None:
            return named + self.bearings.compass_error_deg
        typed = values.angle(text, label) if typed is None else typed
        if self.bearings.name.endswith("south"):
            return self.bearings.to_true(values.within(typed, -360, 360, label))
        cure = "For angles from south, set bearings: east-of-south or west-of-south." if typed < 0 else ""
        return self.bearings.to_true(values.within(typed, 0, 360, label, cure))

    def altitude(self, node: Node, label: str = "altitude", lowest: float = -90) -> float:
        def parse(text: str, label: str) -> float:
            value = values.angle(text, label)
            cure = "Are azimuth and altitude swapped?" if value > 90 else ""
            return values.within(value, lowest, 90, label, cure)

        return node.read(parse, label)

    def readings(self, node: Node, fewest: int) -> tuple[Floats, Floats]:
        """True azimuths and altitudes from a list of pairs."""
        example = "[[120, 10], [150, 25]]"
        entries, such_as = node.items(example), Advice(f", such as {example}")
        if entries and not entries[0].is_list:
            raise entries[0].error(f"{node.label} must be a list of [azimuth, altitude] pairs", such_as, ".")
        pairs = [entry.items("[120, 10]", (2,), f"a reading of {node.label}") for entry in entries]
        if len(pairs) < fewest:
            raise node.error(f"{node.label} needs at least {fewest} [azimuth, altitude]", such_as, ".")
        azimuths = np.array([self.azimuth(pair[0]) for pair in pairs])
        return azimuths, np.array([self.altitude(pair[1]) for pair in pairs])

    def length(
        self, node: Node, label: str | None = None, lowest: float = -_FARTHEST_M, highest: float = _FARTHEST_M
    ) -> float:
        """Metres, from the file's units or the value's own."""

        def parse(text: str, label: str) -> float:
            scale = METRES_A_FOOT if self.units == "ft" else 1.0
            metres = values.length_m(text, label, self.units)
            values.within(metres / scale, lowest / scale, highest / scale, label)
            # 1.600 may mean 1600, if that is in range. But drawings give positions to the millimetre, so a
            # position is suspect only if it ends in a needless 0.
            is_position = lowest == -_FARTHEST_M
            if 1000 * abs(metres) <= highest and (not is_position or text.endswith("0")):
                self.doubt(node, about(label, values.thousands_warning(text, label) or ""))
            return metres

        return node.read(parse, label)

    def size(self, node: Node, label: str | None = None) -> float:
        """A length that must be more than nothing."""
        metres = self.length(node, label, lowest=0)
        if metres < 1e-6:
            raise node.error(KeyName(label or node.label), " is 0, but must be more.")
        return metres

    def coordinates(self, node: Node, counts: tuple[int, ...], label: str) -> list[float]:
        """A position on the plan in metres, with its height if one is typed."""
        items = node.items("[3, -2, 0]" if 3 in counts else "[3, -2]", counts, label)
        texts = [item.as_typed() for item in items[:2]]
        with node.blamed():
            on_plan = plan_position_m(texts, self.latitude_deg, self.longitude_deg, self.plan_heading_deg)
        if on_plan is None:
            return [self.length(item, label) for item in items]
        self.warnings.append(
            located(
                "some positions are a longitude and a latitude, so they were measured from the site's own. "
                "That must be the survey point's place, to five decimals.",
                node.file,
            )
        )
        return [*on_plan, *(self.length(item, label) for item in items[2:])]

    def words(self, node: Node, multiline: bool = False) -> str:
        """Free text, kept as typed."""
        text = values.unquoted(node.read(lambda text, _: text))
        text = text if multiline else " ".join(text.split())
        longest = limits.NOTE_CHARACTERS if multiline else limits.NAME_CHARACTERS
        if len(text) > longest:
            raise node.error(KeyName(node.label), f" may have at most {longest:,} characters.")
        if re.search("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", text):
            raise node.error(KeyName(node.label), " has a control character in it. Retype it.")
        is_guessed = node.file in self.legacy_files and re.search(_OTHER_IN_OTHER_CODE_PAGES, text)
        if is_guessed or re.search("[\xa1-\xff]{4}|Ã[\xa1-\xbf]", text):
            self.doubt(node, f"{values.shown(text)} may be garbled. If it is, save the file as UTF-8.")
        line = self.lines[min(node.line, len(self.lines)) - 1] if self.lines and not node.where else ""
        if len(line) < 1000 and (cut := re.search(re.escape(text) + r" (#\S.*)", line)):
            self.warn(
                node,
                f"{values.shown(cut[1])} is read as a comment. To keep it, put the ",
                KeyName(node.label),
                " in quotes.",
            )
        return text

    def column_names(self, fields: Fields, roles: Iterable[str]) -> dict[str, str]:
        """The name that a table's ``columns`` gives for each role, kept as it was typed."""
        named = fields["columns"].fields(tuple(roles)) if "columns" in fields else {}
        return {role: node.read(lambda text, _: text) for role, node in named.items()}

    def path(self, node: Node) -> Path:
        """A file named relative to the site file, with either kind of slash."""
        text = self.words(node, multiline=True).replace("\\", "/")
        path = self.folder / (Path.home() / text[2:] if text.startswith("~/") else text)
        if not self.sources.permits(path):
            raise node.error(
                f"the editor reads only what the saved site names or is uploaded, and not {text}."
            )
        try:
            found = path.exists()
        except OSError:
            found = False
        if not found:
            raise node.error(f"there is no file {path}. Paths are relative to the site file.")
        self.files.append(path)
        return path


def bounded(
    parse: Callable[[str, str], float], low: float, high: float, cure: str = ""
) -> Callable[[str, str], float]:
    """A parser that also refuses a value outside a range."""
    return lambda text, label: values.within(parse(text, label), low, high, label, cure)


def one_of(known: tuple[str, ...]) -> Callable[[str, str], str]:
    """A parser of one of some words."""
    return lambda text, label: values.choice(text, label, known)
