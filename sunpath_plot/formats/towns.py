"""Finding a town by its name, offline, in a table made from GeoNames."""

import lzma
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache
from importlib.resources import files

from ..base.errors import SunpathError, WhichOne
from ..geometry.distance import distance_km, place_in_words
from .coordinates import latitude_or_place
from .regions import Region, countries_with, folded, folded_region, is_a_part, region_names
from .values import shown

CREDIT = "GeoNames (CC BY 4.0)"
_CLEARLY_LARGER = 10
# A district often has its city's name among its own, and is no rival to it.
_SAME_PLACE_KM = 25
# A town this large is not passed over for a city that has the name only as an old one, as Toronto has York.
_WELL_KNOWN_POPULATION = 100_000
_MOST_LISTED = 8
# A postcode such as 80302, 80302-1234, D-80331, 1012 AB, SW1A 1AA or K1A 0B1. It is passed over.
_POSTCODE = re.compile(
    r"(?<![\w.°+-])([A-Za-z]{1,2}[0-9][0-9A-Za-z]?( ?[0-9][A-Za-z][0-9A-Za-z])?|[0-9]{4} ?[A-Z]{2}(?= \w)|"
    r"([A-Z]{1,2}-)?[0-9]{2,3}[- ][0-9]{2,4}|([A-Z]{1,2}-)?[0-9]{3,6}(-[0-9]{3,4})?|"
    r"(?<=[a-z] )[0-9]{1,2}(?=,|$))(?![\w.°'])"
)
# The form of a postcode tells London, Ontario from London, and Melbourne, Florida from Melbourne.
_POSTCODE_FORMS = {
    "[A-Z][0-9][A-Z] ?[0-9][A-Z][0-9]": "CA",
    "[A-Z].* ?[0-9][A-Z]{2}": "GB",
    "[0-9]{5}-[0-9]{4}": "US",
    "[0-9]{5}": "not GB IE CA AU NZ ZA NL BE AT CH DK NO HU PT IN JP CN RU",
    "[0-9]{4}": "not US GB IE CA DE FR ES IT",
}
# Each is the usual name of a city, as well as that of the state or the country round it.
_ALSO_TOWNS = ("newyork", "macao")
_WITH_STATES = ("US", "CA", "AU")
_SHORT_COUNTRIES = ("uk", "us", "usa", "uae")


@dataclass(frozen=True)
class Town:
    """A town's centre.

    ``zone`` is the name of its time zone, and ``parts`` has its state's and county's, folded.
    """

    name: str
    region: Region
    zone: str
    latitude_deg: float
    longitude_deg: float
    population: int
    parts: tuple[str, ...] = ()

    @property
    def full_name(self) -> str:
        """With its state or province where that is known, and its country."""
        regions = dict.fromkeys([self.region, (self.region[0], "")])
        return ", ".join([self.name, *(region_names()[one][0] for one in regions if one in region_names())])

    def regions_called(self, name: str) -> set[Region]:
        """Those of its country, state and county that have a name."""
        found = _regions(name) & {self.region, (self.region[0], "")}
        return found or ({(self.region[0], "part")} if folded_region(name) in self.parts else set())

    def is_called(self, name: str) -> bool:
        """Whether that is its own name, or how its name begins, as with Newcastle upon Tyne."""
        words = self.name.replace("-", " ").split()
        return any(folded(" ".join(words[:count])) == folded(name) for count in range(1, len(words) + 1))


@lru_cache(maxsize=16)
def find_town(text: str, label: str = "place", near: tuple[float, float] | None = None) -> Town:
    """The town that some text names, such as ``Naples, Florida`` or ``münchen``.

    Where a latitude and a longitude are given as ``near``, the nearest town of that name is meant.

    Raises:
        SunpathError: If no town has the name, with the nearest spellings; or if several do, with a list of
            them.
    """
    typed = re.sub("[()]| - ", ",", _POSTCODE.sub(" ", text[:200]))
    _refuse_a_region(typed, text, label, near)
    readings = list(_readings(typed))
    # A region that is not sure must be set off by a comma, or any stray word would pass for one.
    # Two capitals at the end are set off well enough, as in "Roma RM".
    set_off = readings[1:3] if re.search(r"[a-z] [A-Z]{2}$", typed.strip()) else readings[1:2]
    for in_regions, ways in ((_surely_in, readings), (_maybe_in, set_off)):
        for name, qualifiers in ways:
            towns, is_in_doubt = in_regions(_with_that_postcode(_named(name), text), name, qualifiers)
            if towns and near:
                return min(towns, key=lambda town: distance_km(town.latitude_deg, town.longitude_deg, *near))
            if towns:
                return _the_one_meant(towns, name, text, label, is_in_doubt)
    raise SunpathError(f"{label} is {shown(text)}, {_why_not_found(typed)}")


def place_or_town(text: str, label: str) -> tuple[float, float | None, Town | None]:
    """The latitude and any longitude in some text, and the town if it names one in their place."""
    try:
        return *latitude_or_place(text, label), None
    except SunpathError:
        if (
            "://" in text
            or not folded(text)
            or re.search(r"\d", _POSTCODE.sub("", text))
            or (re.search(r"\d", text) and not re.search(r"[^\W\d]{3}", text))
        ):
            raise
    town = find_town(text, label)
    return town.latitude_deg, town.longitude_deg, town


def _refuse_a_region(name: str, text: str, label: str, near: tuple[float, float] | None) -> None:
    """Refuse a state or a country alone, unless it has a town of its own name, as Singapore has."""
    first, *rest = [part for part in name.split(",") if folded(part)] or [""]
    towns, regions = _named(first), _regions(first) if len(folded(first)) > 3 else set()
    # The first few letters of a state may follow a town, but are not its name.
    regions = {
        one
        for one in regions
        if one[0] != "US" or not one[1] or folded(region_names()[one][0]) == folded(first)
    }
    if rest:
        # "Arizona, USA" is a state too, but "Ontario, California" is a town.
        regions = {one for one in regions if one[1] and all((one[0], "") in _regions(part) for part in rest)}
    own = [town for town in towns if folded(town.name) == folded(first)]
    if rest and any(town.region[1] and all(town.region in _regions(part) for part in rest) for town in own):
        return
    if regions:
        is_a_town = folded(first) in _ALSO_TOWNS or any(
            regions & {one.region, (one.region[0], "")} for one in own
        )
    else:
        is_a_town = bool(rest or own) or any(
            folded_region(first) in one.parts or one.is_called(first) for one in towns
        )
        is_a_town = is_a_town or not (is_a_part(first) or folded(first) in _SHORT_COUNTRIES)
    is_near = near and any(
        distance_km(one.latitude_deg, one.longitude_deg, *near) < _SAME_PLACE_KM for one in own
    )
    if not is_a_town and not is_near:
        is_a_country = any(not part for _, part in regions) or folded(first) in _SHORT_COUNTRIES
        kind = (
            "a state or a province" if any(part for _, part in regions) or not is_a_country else "a country"
        )
        namesakes = f" Towns of that name are: {_listed(own)}." if own else ""
        raise SunpathError(
            f"{label} is {shown(text)}, which is {kind}, and too large to be one place. Name a town there, "
            f"or give the latitude and longitude.{namesakes}"
        )


def _with_that_postcode(towns: list[Town], text: str) -> list[Town]:
    """Those of some towns whose countries may have the postcode in a text, unless there are none."""
    typed = _POSTCODE.search(text[:200])
    forms = (
        countries
        for form, countries in _POSTCODE_FORMS.items()
        if typed and re.fullmatch(form, typed[0].upper())
    )
    if (countries := next(forms, None)) is None:
        return towns
    is_only = not countries.startswith("not ")
    return [town for town in towns if (town.region[0] in countries.split()) == is_only] or towns


def _surely_in(towns: list[Town], name: str, qualifiers: Sequence[str]) -> tuple[list[Town], bool]:
    """The towns that are in all of some regions, and whether those are different ones, as IN may be."""
    towns = [town for town in towns if all(town.regions_called(one) for one in qualifiers)]
    if qualifiers:
        towns = [town for town in towns if town.is_called(name)] or towns
    return towns, bool(qualifiers) and len({town.region[0] for town in towns}) > 1


def _maybe_in(towns: list[Town], name: str, qualifiers: Sequence[str]) -> tuple[list[Town], bool]:
    """The same where a region's name gives only its country. One that is unknown will do for a lone town."""
    called = [town for town in towns if town.is_called(name)] or towns
    is_alone = len(_places(called)) == 1 and folded(called[0].name) == folded(name)
    for one in qualifiers:
        countries = countries_with(one)
        if _regions(one) or is_a_part(one) or countries or not is_alone:
            # The states that GeoNames names are known for every town, and so are those of the US and the
            # like.
            loosely = [] if is_a_part(one) else countries
            towns = [
                town
                for town in towns
                if town.regions_called(one)
                or (town.region[0] in loosely and town.region[0] not in _WITH_STATES)
            ]
    return [town for town in towns if town in called] or towns, True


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
    if not folded(name):
        return []
    for found in re.finditer(re.escape(f"|{folded(name)}|".encode()), table):
        line = table[table.rindex(b"\n", 0, found.start()) + 1 : found.start()].decode()
        own_name, country, part, zone, latitude, longitude, population, parts, _ = line.split("\t")
        towns.append(
            Town(
                own_name,
                (country, part),
                zone,
                float(latitude),
                float(longitude),
                int(population),
                tuple(parts.split("/")),
            )
        )
    return sorted(towns, key=lambda town: -town.population)


@lru_cache(maxsize=64)
def _regions(name: str) -> set[Region]:
    """Every region with a name. ``CA`` is both Canada and California, and the town settles which."""
    wanted = folded(name.strip().casefold().removeprefix("the "))
    return {region for region, names in region_names().items() if wanted in map(folded, names)}


def _places(towns: Sequence[Town]) -> list[Town]:
    """Some towns, the largest first, without those that are districts of another."""
    places: list[Town] = []
    for town in towns:
        if all(_apart_km(town, larger) > _SAME_PLACE_KM for larger in places):
            places.append(town)
    return places


def _the_one_meant(towns: Sequence[Town], name: str, text: str, label: str, is_in_doubt: bool) -> Town:
    """Where the region ``is_in_doubt``, size does not settle it."""
    places = _places(towns)
    largest, rivals = places[0], places[1:]
    namesakes = [town for town in rivals if folded(town.name) == folded(name)]
    has_a_known_namesake = False
    if folded(largest.name) == folded(name):
        # Other names are many and often odd, such as "Rome" for Lomé, so they are no rival to a town's own.
        rivals = namesakes
    else:
        has_a_known_namesake = any(town.population >= _WELL_KNOWN_POPULATION for town in namesakes)
    is_clearly_larger = not rivals or (
        largest.population >= _CLEARLY_LARGER * rivals[0].population and not is_in_doubt
    )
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
        unknown = [
            one for one in qualifiers if one and not (_regions(one) or is_a_part(one) or countries_with(one))
        ]
        cause = (
            f"{unknown[0]} is not a country or a region that is known"
            if unknown
            else f"no {name} is known there"
        )
        return f"but {cause}. Towns of that name are: {_listed(elsewhere)}. {otherwise}"
    near = [town for spelling in _nearest_spellings(folded(name)) for town in _named(spelling)[:3]]
    near = [town for town in near if all(map(town.regions_called, qualifiers))] or near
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
