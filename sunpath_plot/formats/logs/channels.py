"""What the names in a log say of each thing in it: whether it is sunlight or a load, and in what unit."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from ...base.errors import Advice, SunpathError
from ...light.meter import HOLDINGS
from ..columns import Heading
from ..values import shown

# Each pattern is searched for in a channel's words, which are in lower case and have no accents.
_IRRADIANCE = r"irradian|radiation|strahlung|pyranometer|\b(ghi|poa|gti|sw in|swin|sw down|solar rad)\b"
_LEVEL = r"\b(ghi|horizontal|globalstrahlung|sw in|swin|sw down)\b"
_SOLAR = r"produ[ckz]|generat|erzeug|yield|ertrag|opwek|opbrengst|solar|\bpv|inverter|\btot ?w\b"
_POWER = r"power|powr|leistung|vermogen|puissance|poten[cz]|\b(pac|watts?|[km]?w|tot ?w)\b"
_ENERGY = r"energ|yield|ertrag|enwh|\b([km]?wh|tot ?wh)\b"
_USED = (
    r"consum|consomm|verbrauch|verbruik|forbru[gk]|\bload|lastgang|courbe de charge|usage|\bused?\b|demand"
)
_A_READING = r"\b(value|valeur|valor|wert|waarde|volume|reading)\b"
_BOUGHT = r"import|purchas|bezog|bezug|afname|\bgrid\b(?! ms)|\bnetz|\bnet\b"
_ELSEWHERE = (
    r"export|batter|storage|(?<!de )charg|feed|einspeis|eingespeist|terug|\bself|eigenverbrauch|temp|volt|"
    r"freq|price|revenue|cost|co2|reactive|apparent|factor|forecast|expected|estimat|limit|status|reporting|"
    r"humid|wind|diffus|efficien|wirkungsgrad|rendement|%|"
    r"\b(max|min|phs|phase|l[123]|dni|dhi|id|c|v|a|hz|var|va|ohm)\b"
)
_PEAK = r"\bpeak\b"
_OTHER = f"{_USED}|{_BOUGHT}|{_ELSEWHERE}|{_PEAK}"
_UNIT = re.compile(r"\b(k(?= w)|[km]?) ?(wh?)\b")
_ROLE_WORDS = {"counter": "total", "light": "irradiance", "ghi": "irradiance", "poa": "irradiance"}
_VALUE_ROLES = (*HOLDINGS, *_ROLE_WORDS, "value")
_TIME_ROLES = ("time", "date", "year", "month", "day", "hour", "minute")


@dataclass(frozen=True)
class Channel:
    """One thing that a log measures: a column, or the rows of one ``entity`` in a column of many.

    ``titles`` are the cells above the column, since a header may run over several rows.
    """

    column: Heading
    titles: tuple[str, ...]
    entity: str | None = None

    @cached_property
    def _heading(self) -> Heading:
        return Heading.of(0, " ".join([self.entity or "", *self.titles])[-200:])

    @cached_property
    def _words(self) -> str:
        return f"{self._heading.name} {self._heading.remarks} {'%' * (self._heading.unit == '%')}"

    def _has(self, pattern: str) -> bool:
        return re.search(pattern, self._words) is not None

    @property
    def name(self) -> str:
        return self.entity or self.title

    @property
    def title(self) -> str:
        """The title that says the most of what its column is."""
        telling = f"{_SOLAR}|{_POWER}|{_ENERGY}|{_IRRADIANCE}|{_USED}"
        titles = (title for title in self.titles if re.search(telling, Heading.of(0, title).name))
        return next(titles, self.titles[0] if self.titles else self.letter)

    @property
    def letter(self) -> str:
        """Its column's letter in a spreadsheet."""
        return self.column.place.split()[1]

    @property
    def is_light(self) -> bool:
        return self._has(_IRRADIANCE) or "/" in (self._heading.unit or "")

    @property
    def is_level(self) -> bool:
        return self._has(_LEVEL)

    @property
    def _unit(self) -> tuple[str, str] | None:
        """Its unit's prefix, and ``w`` or ``wh``."""
        found = _UNIT.findall(f"{self._words} {(self._heading.unit or '').partition('/')[0]}")
        return found[-1] if found else None

    @property
    def unit_size(self) -> float | None:
        return {"": 1, "k": 1e3, "m": 1e6}[self._unit[0]] if self._unit else None

    @property
    def holds(self) -> str:
        """By its unit, and failing that by its name."""
        if self._unit[1] == "wh" if self._unit else self._has(_ENERGY) and not self._has(_POWER):
            return "energy"
        return "irradiance" if self.is_light else "power"

    @property
    def rank(self) -> int:
        """How likely it is to be what the panels made, from 0 for something else."""
        is_electric = self._has(f"{_POWER}|{_ENERGY}")
        if self._has(_OTHER):
            return 0
        if self.is_light:
            return 2
        # Power comes before energy, which would give the same picture with more rounding.
        is_power = int(self.holds == "power")
        return 5 + is_power if self._has(_SOLAR) else 3 + is_power if is_electric else 1

    @property
    def rank_as_a_load(self) -> int:
        """How likely it is to be all that the home used, from 0 for something else."""
        if self.is_light or self._has(rf"{_ELSEWHERE}|\bgas\b|\bwater\b"):
            return 0
        # Energy may be that of the peak rate, but a peak of power is no mean.
        if self._has(_PEAK) and self.holds == "power" and self.is_named:
            return 0
        if self._has(_USED):
            return 5 - self._has(f"{_BOUGHT}|{_SOLAR}")
        if self._has(_SOLAR):
            return 0
        return 3 if self._has(_BOUGHT) else 2 if self._has(f"{_POWER}|{_ENERGY}|{_A_READING}") else 1

    @property
    def is_named(self) -> bool:
        """Whether anything says that it is power, or that it is energy."""
        return self._has(f"{_POWER}|{_ENERGY}") or self._unit is not None

    def is_called(self, typed: str) -> bool:
        plain_titles = (Heading.of(0, one).name for one in self.titles)
        names = [self.entity] if self.entity else [*self.titles, *plain_titles]
        return typed.strip().casefold() in [name.casefold() for name in names]


@dataclass(frozen=True)
class Sought:
    """What is wanted from a log: its name in words, how likely a channel is to be it, and how to choose one.

    ``example`` shows how columns are named, given some roles and their names. What ``is_sunlight`` can also
    be known by what its values do over a day.
    """

    words: str
    rank: Callable[[Channel], int]
    example: Callable[[Mapping[str, str]], str]
    is_sunlight: bool = False


def _as_an_option(columns: Mapping[str, str]) -> str:
    return f', as in --columns "{",".join(f"{role}={name}" for role, name in columns.items())}"'


def _as_a_key(columns: Mapping[str, str]) -> str:
    pairs = ", ".join(f'{role}: "{name}"' for role, name in columns.items())
    return Advice(
        f", as in consumption: {{file: meter.csv, columns: {{{pairs}}}}}", instead=" under Site file"
    )


WHAT_WAS_MADE = Sought("what the panels made", lambda channel: channel.rank, _as_an_option, is_sunlight=True)
WHAT_WAS_USED = Sought("what the home used", lambda channel: channel.rank_as_a_load, _as_a_key)


def checked_roles(columns: Mapping[str, str]) -> dict[str, str]:
    """What the user said of the columns, with each role checked."""
    known = (*_TIME_ROLES, *_VALUE_ROLES, "entity")
    if unknown := [role for role in columns if role not in known]:
        raise SunpathError(
            f"columns has {shown(str(unknown[0]))}. Use time, date, entity, and one of {', '.join(HOLDINGS)}."
        )
    if len([role for role in columns if role in _VALUE_ROLES]) > 1:
        raise SunpathError(f"columns may name only one of {', '.join(HOLDINGS)}.")
    return {role: str(name) for role, name in columns.items()}


def typed_channels(columns: Mapping[str, str]) -> list[str]:
    """The names that the user gave for an entity and for a column of readings."""
    return [
        name
        for role, name in sorted(columns.items(), key=lambda pair: pair[0] != "entity")
        if role in (*_VALUE_ROLES, "entity")
    ]


def time_roles(columns: Mapping[str, str]) -> dict[str, str]:
    return {role: name for role, name in columns.items() if role in _TIME_ROLES}


def stated_holding(columns: Mapping[str, str]) -> str | None:
    """What the user said that the numbers are, if anything."""
    roles = (_ROLE_WORDS.get(role, role) for role in columns)
    return next((role for role in roles if role in HOLDINGS), None)
