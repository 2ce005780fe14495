"""Finding a town by its name, offline, in a table made from GeoNames."""

import lzma
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache
from importlib.resources import files

from ..base.errors import SunpathError, WhichOne
from ..geometry.distance import distance_km, place_in_words
from .coordinates import latitude_or_place
from .regions import Region, region_names
from .values import shown

CREDIT = "GeoNames (CC BY 4.0)"
# These letters have no accent to take off, but people type them as if they had.
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i"}
)
_SHORT_WORDS = {"saint": "st", "sankt": "st", "sainte": "ste", "fort": "ft", "mount": "mt"}
_CLEARLY_LARGER = 10
# A district often has its city's name among its own, and is no rival to it.
_SAME_PLACE_KM = 25
# A town this large is not passed over for a city that has the name only as an old one, as Toronto has York.
_WELL_KNOWN_POPULATION = 100_000
_MOST_LISTED = 8


@dataclass(frozen=True)
class Town:
    """A town's centre. ``zone`` is the name of its time zone."""

    name: str
    region: Region
    zone: str
    latitude_deg: float
    longitude_deg: float
    population: int

    @property
    def full_name(self) -> str:
        """With its state or province where that is known, and its country."""
        regions = dict.fromkeys([self.region, (self.region[0], "")])
        return ", ".join([self.name, *(region_names()[one][0] for one in regions if one in region_names())])

    def is_in(self, regions: set[Region]) -> bool:
        return self.region in regions or (self.region[0], "") in regions


def folded(name: str) -> str:
    """A name as it is searched for: in lower case, with no accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", name.casefold()).translate(_PLAIN_LETTERS)
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return "".join(_SHORT_WORDS.get(word, word) for word in re.findall(r"[^\W_]+", bare))


@lru_cache(maxsize=16)
def find_town(text: str, label: str = "place", near: tuple[float, float] | None = None) -> Town:
    """The town that some text names, such as ``Naples, Florida`` or ``münchen``.

    Where a latitude and a longitude are given as ``near``, the nearest town of that name is meant.

    Raises:
        SunpathError: If no town has the name, with the nearest spellings; or if several do, with a list of
            them.
    """
    for name, qualifiers in _readings(text[:200]):
        towns = [town for town in _named(name) if all(town.is_in(_regions(one)) for one in qualifiers)]
        if towns and near:
            return min(towns, key=lambda town: distance_km(town.latitude_deg, town.longitude_deg, *near))
        if towns:
            return _the_one_meant(towns, name, text, label)
    raise SunpathError(f"{label} is {shown(text)}, {_why_not_found(text[:200])}")


def place_or_town(text: str, label: str) -> tuple[float, float | None, Town | None]:
    """The latitude and any longitude in some text, and the town if it names one in place of giving
    numbers.
    """
    try:
        return *latitude_or_place(text, label), None
    except SunpathError:
        if re.search(r"\d|://", text) or not folded(text):
            raise
    town = find_town(text, label)
    return town.latitude_deg, town.longitude_deg, town


def _readings(text: str) -> Iterator[tuple[str, list[str]]]:
    """Each way of taking some text as a town's name and the regions after it, longest name first."""
    first, *rest = [part for part in text.split(",") if folded(part)] or [""]
    yield text, []
    yield first, rest
    words = first.split()
    for count in range(len(words) - 1, 0, -1):
        name, after = " ".join(words[:count]), words[count:]
        yield name, [" ".join(after), *rest]
        for cut in range(1, len(after)):
            yield name, [" ".join(after[:cut]), " ".join(after[cut:]), *rest]


@cache
def _table() -> bytes:
    return lzma.decompress(files("sunpath_plot").joinpath("data/towns.tsv.xz").read_bytes())


def _named(name: str) -> list[Town]:
    """The towns that have a name, in any language, the largest first."""
    table, towns = _table(), []
    for found in re.finditer(re.escape(f"|{folded(name)}|".encode()), table):
        line = table[table.rindex(b"\n", 0, found.start()) + 1 : found.start()].decode()
        own_name, country, part, zone, latitude, longitude, population, _ = line.split("\t")
        towns.append(
            Town(own_name, (country, part), zone, float(latitude), float(longitude), int(population))
        )
    return sorted(towns, key=lambda town: -town.population)


@lru_cache(maxsize=64)
def _regions(name: str) -> set[Region]:
    """Every region with a name. ``CA`` is both Canada and California, and the town settles which."""
    wanted = folded(name.strip().casefold().removeprefix("the "))
    return {region for region, names in region_names().items() if wanted in map(folded, names)}


def _the_one_meant(towns: Sequence[Town], name: str, text: str, label: str) -> Town:
    places: list[Town] = []
    for town in towns:
        if all(_apart_km(town, larger) > _SAME_PLACE_KM for larger in places):
            places.append(town)
    largest, rivals = places[0], places[1:]
    namesakes = [town for town in rivals if folded(town.name) == folded(name)]
    has_a_known_namesake = False
    if folded(largest.name) == folded(name):
        # Other names are many and often odd, such as "Rome" for Lomé, so they are no rival to a town's own.
        rivals = namesakes
    else:
        has_a_known_namesake = any(town.population >= _WELL_KNOWN_POPULATION for town in namesakes)
    is_clearly_larger = not rivals or largest.population >= _CLEARLY_LARGER * rivals[0].population
    if is_clearly_larger and not has_a_known_namesake:
        return largest
    names = [town.full_name for town in (largest, *rivals)]
    raise WhichOne(
        f"{label} is {shown(text)}, which several towns are called: {_listed([largest, *rivals])}. Add the "
        "country or the state, or give the latitude and longitude.",
        [name for name in names[:_MOST_LISTED] if names.count(name) == 1],
    )


def _apart_km(one: Town, other: Town) -> float:
    return distance_km(one.latitude_deg, one.longitude_deg, other.latitude_deg, other.longitude_deg)


def _listed(towns: Sequence[Town]) -> str:
    """Their full names. Those that even the full name does not tell apart have their places too."""
    names = [town.full_name for town in towns]
    entries = [
        f"{name} ({place_in_words(town.latitude_deg, town.longitude_deg)})" if names.count(name) > 1 else name
        for name, town in zip(names[:_MOST_LISTED], towns, strict=False)
    ]
    if len(towns) > _MOST_LISTED:
        entries.append(f"and {len(towns) - _MOST_LISTED} more")
    return "; ".join(entries)


def _why_not_found(text: str) -> str:
    """The rest of the sentence that refuses a place, and what to do about it."""
    name, *qualifiers = [part.strip() for part in text.split(",")]
    otherwise = "Name a town of 5,000 people or more nearby, or give the latitude and longitude."
    if elsewhere := _named(name):
        unknown = [one for one in qualifiers if not _regions(one)]
        cause = f"{unknown[0]} is not a country or a US state" if unknown else f"no {name} is known there"
        return f"but {cause}. Towns of that name are: {_listed(elsewhere)}. {otherwise}"
    near = [town for spelling in _nearest_spellings(folded(name)) for town in _named(spelling)[:3]]
    near = [town for town in near if all(town.is_in(_regions(one)) for one in qualifiers)] or near
    if not near:
        return f"which is not a town that is known. {otherwise}"
    largest = sorted(dict.fromkeys(near), key=lambda town: -town.population)[:5]
    return f"which is not a town that is known. Did you mean {_listed(largest)}? {otherwise}"


def _nearest_spellings(wanted: str) -> list[str]:
    """Folded names that are much like one. Only those of about its length, with its first letter, are
    tried.
    """
    lengths = f"{max(len(wanted) - 3, 0)},{len(wanted) + 1}"
    alike = re.findall(rf"(?<=\|){re.escape(wanted[:1])}[^|\n]{{{lengths}}}(?=\|)", _table().decode())
    return get_close_matches(wanted, set(alike), n=6, cutoff=0.8) if wanted else []
