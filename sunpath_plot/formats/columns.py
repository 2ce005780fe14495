"""Finding a table's columns by name and unit, for horizons, weather and obstructions alike."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ..base.errors import Advice, Message, SunpathError
from .tables import cells_of, delimiter_of
from .values import shown

ANGLES = ("deg", "rad", "%", "mil", "mrad", "gon")
LENGTHS = ("m", "cm", "km", "ft", "mm", "in", "yd", "mi")
SLOPES = ("slope", "grade", "gradient")
_UNITS = {
    **dict.fromkeys(("°", "deg", "degs", "degree", "degrees", "grad", "degres", "grados"), "deg"),
    **dict.fromkeys(("rad", "radian", "radians"), "rad"),
    **dict.fromkeys(("%", "percent", "pct", "prozent"), "%"),
    **dict.fromkeys(("mil", "mils"), "mil"),
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters", "masl"), "m"),
    **dict.fromkeys(("ft", "feet", "foot"), "ft"),
    **dict.fromkeys(("gon", "gons", "grads", "gradians"), "gon"),
    **dict.fromkeys(("yd", "yds", "yard", "yards"), "yd"),
    **dict.fromkeys(("mi", "mile", "miles"), "mi"),
    **dict.fromkeys(("inch", "inches"), "in"),
    **{unit: unit for unit in ("mrad", "cm", "km")},
}
# These are everyday words or parts of a date too, so they count only alone in brackets.
_UNITS_IF_ALONE = {"in": "in", "mm": "mm"}
# These may come first, as in "Percent slope", or be the whole name.
_LEADING_UNITS = ("%", "percent", "pct", "degrees")
# Power or energy for each area, in lower case: "w/m2", "kwh m-2", "j/cm^2" or "watts per m2". The groups are
# the amount, such as "kwh", and "m" or "cm".
_LIGHT_UNIT = re.compile(r"(?<![a-z])([km]?(?:wh|w|j))(?:atts?)?[ /_.*·]*(?:per[ _])?(c?m)[ ^*]*-?2")
_HEADER_WITHIN_LINES = 200


@dataclass(frozen=True)
class Heading:
    """A column: its place from 0, its text, its name in plain words, any unit, and what was in brackets."""

    index: int
    text: str
    name: str
    unit: str | None
    remarks: str

    @classmethod
    def of(cls, index: int, cell: str) -> "Heading":
        """Read a header's cell. ``Tree height (ft)`` has the name ``tree height`` and the unit ``ft``."""
        text = cell[:200].strip(' "')
        # Put a space into "TreeHeight", but not into "kWh".
        spaced = re.sub("(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).replace("º", "°")
        plain = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
        # PVGIS's G(h) and Gb(n) are names, not remarks.
        # So "gb(n)" becomes "gb n".
        plain = re.sub(r"^(g[bdr]?)\(([hni])\)", r"\1 \2", plain.lower())
        unit = None
        if light := _LIGHT_UNIT.search(plain):
            unit = f"{light[1]}/{light[2]}2"
            plain = plain.replace(light[0], " ")
        # A word is a run of letters and digits in any script, or a lone % or °. "top_angle (°)" has the name
        # "top angle" and the remark "°".
        name, remarks = (re.findall(r"[a-z0-9]+|[%°]|[^\W_]+", part) for part in _split_at_bracket(plain))
        last = name[-1:] if len(name) > 1 else []
        unit = unit or next((_UNITS[word] for word in remarks + last if word in _UNITS), None)
        if last and last[0] in _UNITS:
            name = name[:-2] if name[-2] == "in" and len(name) > 2 else name[:-1]
        elif name and name[0] in _LEADING_UNITS:
            unit = unit or _UNITS[name[0]]
            name = name[1:] or name
        unit = unit or _UNITS_IF_ALONE.get(" ".join(remarks))
        return cls(index, text, " ".join(name), unit, " ".join(remarks))

    @property
    def words(self) -> set[str]:
        return {*self.name.split(), *self.remarks.split()}

    @property
    def datum(self) -> str | None:
        """``sea`` or ``eye``, if it says that its heights are from there and not from the ground."""
        words = set(re.findall("[a-z]+", self.text.lower()))
        if words & {"sea", "asl", "masl", "msl", "amsl"}:
            return "sea"
        return "eye" if "above" in words and words & {"eye", "eyes", "instrument", "observer"} else None

    @property
    def place(self) -> str:
        """As a spreadsheet's user would find it: ``column C (Top)``."""
        letters, number = "", self.index + 1
        while number:
            number, letter = divmod(number - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"column {letters} ({self.text})"

    def cell(self, cells: Sequence[str]) -> str:
        """This column's text in a row, which is empty if the row is too short."""
        return cells[self.index].strip() if self.index < len(cells) else ""


def _split_at_bracket(text: str) -> tuple[str, str]:
    """The text before the first round or square bracket, and the text after it."""
    name, *rest = re.split(r"[(\[]", text, maxsplit=1)
    return name, "".join(rest)


@dataclass(frozen=True)
class Header:
    """A line read as the names of columns. ``line`` counts from 0."""

    line: int
    delimiter: str | None
    headings: tuple[Heading, ...]

    @classmethod
    def of(cls, lines: Sequence[str], index: int) -> "Header":
        """Read the line with this index as a header, finding its delimiter from the line itself."""
        text = lines[index][:20_000].lstrip(" ")
        # A header may be written as a remark, after "#", "//" or "% ".
        text = re.sub(r"^(#+|//|% )[ ]*", "", text)
        # A lone # before a tab is a remark's mark, or the title of a column of row numbers.
        below = "".join(lines[index + 1 : index + 2])
        if lines[index].startswith("#") and text.count("\t") > below.count("\t"):
            text = text.lstrip("\t")
        delimiter = delimiter_of(text)
        # Where spaces part the columns, "Height (m)" becomes "Height(m)" so that it stays one cell.
        cells = cells_of(text if delimiter else re.sub(r" +(?=[(\[])", "", text), delimiter)
        return cls(index, delimiter, tuple(Heading.of(*pair) for pair in enumerate(cells) if pair[1].strip()))

    def matching(self, pattern: str, units: Collection[str] | None = None) -> list[Heading]:
        """The columns whose whole name fits a pattern, and whose unit, if they state one, is among these."""
        return [
            heading
            for heading in self.headings
            if re.fullmatch(pattern, heading.name) and (units is None or heading.unit in (None, *units))
        ]

    def first(self, *patterns: str, units: Collection[str] | None = None) -> Heading | None:
        """The first column that fits the earliest pattern."""
        return next((found for pattern in patterns for found in self.matching(pattern, units)), None)

    def called(self, typed: str) -> Heading | None:
        """The column that a user means: by its whole text, else by its name without the unit."""
        exact = (one for one in self.headings if one.text.casefold() == typed.strip().casefold())
        return next(exact, None) or self.first(re.escape(Heading.of(0, typed).name or typed))

    def chosen(self, columns: Mapping[str, str]) -> dict[str, Heading] | None:
        """The columns that a user named, by role, if all of them are here."""
        found = {role: heading for role, typed in columns.items() if (heading := self.called(typed))}
        return found if len(found) == len(columns) else None

    def with_units(self, cells: Sequence[str]) -> "Header | None":
        """With the units from the row under it, if that is a row of units."""
        units = [Heading.of(0, f"x ({one.cell(cells).strip('()[]')})").unit for one in self.headings]
        if not any(units) or re.search("[0-9]", "".join(cells)):
            return None
        pairs = zip(self.headings, units, strict=True)
        return replace(self, headings=tuple(replace(one, unit=one.unit or unit) for one, unit in pairs))

    def without(self, taken: Collection[Heading]) -> "Header":
        return Header(self.line, self.delimiter, tuple(one for one in self.headings if one not in taken))

    @property
    def listed(self) -> str:
        return ", ".join(shown(heading.text) for heading in self.headings[:30])


def possible_headers(lines: Sequence[str]) -> Iterator[Header]:
    """Each early line that has a word in it, as a header."""
    for index, line in enumerate(lines[:_HEADER_WITHIN_LINES]):
        # The pattern is a letter of any alphabet.
        if re.search(r"[^\W\d_]", line[:2000]):
            yield Header.of(lines, index)


def likeliest_header(lines: Sequence[str]) -> Header | None:
    """For messages: the first of the early lines with the most columns named in words."""

    def named(header: Header) -> int:
        if not header.delimiter:
            return 0
        return sum(heading.name[:1].isalpha() for heading in header.headings)

    best = max(possible_headers(lines), key=named, default=None)
    return best if best and named(best) > 1 else None


def unrecognised(
    lines: Sequence[str], file: str, lacking: str, example: str, columns: Mapping[str, str]
) -> SunpathError:
    """The error for a table whose columns were not found. It lists those that are there."""
    header = likeliest_header(lines)
    if header is None:
        return SunpathError(f"it has no header that names {lacking}. Add a row of names at the top.", file)
    absent = [shown(typed) for typed in columns.values() if header.called(typed) is None]
    cause = f"it has no column called {absent[0]}" if absent else f"no column is recognised as {lacking}"
    advice = Advice(f", as in columns: {example}")
    message = Message(f"{cause}. Its columns are {header.listed}. Say which is which", advice, ".")
    return SunpathError(message, file, header.line + 1)


def typed_columns(text: str, label: str) -> str | dict[str, str]:
    """An option's ``role=Name,role=Name``, or one word."""
    # Cut at each "role=" that is at the start or after a comma, so that a name may have commas: "azimuth=Dir,
    # true,altitude=Up" has two roles.
    parts = re.split(r"(?:^|,) *([A-Za-z_]+) *=", text)[1:]
    return {role.lower(): name for role, name in zip(parts[::2], parts[1::2], strict=True)} or text.lower()


def unit_warning(altitude: Heading) -> str | None:
    """Slopes are as often in percent as in degrees."""
    if altitude.unit or altitude.name not in SLOPES:
        return None
    return f"{altitude.text} was taken for degrees. Say which in its header: {altitude.text} (%) or (deg)."


def in_degrees(value: float, unit: str | None) -> float:
    """An angle in one of ``ANGLES``. A percentage is a slope, as a clinometer shows it."""
    if unit == "%":
        return math.degrees(math.atan(value / 100))
    degrees_per_unit = {"rad": 180 / math.pi, "mrad": 0.18 / math.pi, "mil": 360 / 6400, "gon": 0.9}
    return value * degrees_per_unit.get(unit or "", 1)


# Names that mean the same in a horizon and in a list of obstructions. Each pattern must match the whole of a
# Heading's name, which is in lower case, with no accents or unit, and has one space between words.

# "azimuth", "az", "true bearing" or "compass heading mag", or a total station's "hz" or "horizontal angle".
AZIMUTH = (
    "((true|magnetic|mag|compass|horizon) )*"
    "(azimuth?|azi?|azm|bearing|heading|direction|compass|richtung|acimut|azimute|gisement|rumbo)"
    "( (angle|true|magnetic|mag))*|hz|ha|horizontal angle|horizontalwinkel"
)
# "zenith", "zenith angle", "zenitwinkel", "distance zenithale" or "za".
ZENITH = (
    "(zenith|zenit|zenithal|zenital|cenital)( ?(angle|distance|dist|winkel|distanz))?|(angle|distance) "
    "zenithale?|zd|za"
)
# A word that may stand beside left or right. "or" is for a name such as "azimuth or left edge".
_EDGE = "(azimuth?|az|bearing|edge|side|or|corner|kante)"
# "left", "left edge", "azimuth from" or "az1".
LEFT = f"({_EDGE} )*(left|links|linke|from|start|von|gauche)( {_EDGE})*|(azimuth|az|bearing) ?1"
# "right", "right edge", "azimuth to" or "az2".
RIGHT = f"({_EDGE} )*(right|rechts|rechte|to|end|bis|droite)( {_EDGE})*|(azimuth|az|bearing) ?2"
# "width", "angular width" or "crown spread".
WIDTH = "(angular |crown )?(width|breite|span|spread)"
# "distance", "horizontal dist" or "range".
DISTANCE = "(horizontal |level )?(distance|dist|range|entfernung|abstand)"
# "lat", "gps longitude" or "easting".
PLACE = "(gps )?(lat|latitude|lon|lng|long|longitude|easting|northing)"
# "height", "tree height" or "height above ground".
HEIGHT = "((obstacle|obstruction|object|tree) )?(height|hohe|hoehe|hauteur)( above .*)?"
