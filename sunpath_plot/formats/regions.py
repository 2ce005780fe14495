"""Countries, states and provinces, by the names and short forms that may follow a town's."""

import json
import lzma
import re
import unicodedata
from functools import cache
from importlib.resources import files
from typing import Any

Region = tuple[str, str]
"""A country's two letters, and GeoNames' code for a part of it, which is empty for the whole country."""

# The first name of each part is the one that results use.
_PARTS = {
    "GB": {"ENG": "England", "SCT": "Scotland", "WLS": "Wales", "NIR": "Northern Ireland"},
    "CA": {
        "01": "Alberta/AB", "02": "British Columbia/BC", "03": "Manitoba/MB", "04": "New Brunswick/NB",
        "05": "Newfoundland and Labrador/Newfoundland/NL", "07": "Nova Scotia/NS", "08": "Ontario/ON/Ont",
        "09": "Prince Edward Island/PE/PEI", "10": "Quebec/QC", "11": "Saskatchewan/SK", "12": "Yukon/YT",
        "13": "Northwest Territories/NT", "14": "Nunavut/NU",
    },
    "AU": {
        "01": "Australian Capital Territory/ACT", "02": "New South Wales/NSW", "03": "Northern Territory/NT",
        "04": "Queensland/QLD", "05": "South Australia/SA", "06": "Tasmania/TAS", "07": "Victoria/VIC",
        "08": "Western Australia/WA",
    },
}  # fmt: skip
_OTHER_COUNTRY_NAMES = {
    "AE": "UAE/Emirates", "AT": "Österreich", "BE": "België/Belgique", "BR": "Brasil",
    "CD": "DRC/DR Congo/Congo", "CG": "Congo", "CH": "Schweiz/Suisse/Svizzera",
    "CI": "Côte d'Ivoire", "CN": "PRC/中国",
    "CZ": "Czech Republic/Česko", "DE": "Deutschland/Allemagne/Alemania", "DK": "Danmark",
    "ES": "España/Espagne/Spanien",
    "FI": "Suomi", "FR": "Frankreich/Francia", "GB": "UK/Britain/Great Britain", "GR": "Hellas/Ελλάδα",
    "HR": "Hrvatska", "HU": "Magyarország", "IE": "Éire/Republic of Ireland", "IS": "Ísland",
    "IT": "Italia/Italie/Italien", "JP": "Nippon/日本", "KR": "Korea", "MK": "Macedonia", "MM": "Burma",
    "NL": "Netherlands/Holland/Nederland", "NO": "Norge", "PL": "Polska", "RO": "România", "RU": "Россия",
    "SA": "KSA/Saudi", "SE": "Sverige", "TR": "Turkey/Türkiye", "UA": "Україна",
    "US": "America/United States of America", "VN": "Viet Nam", "ZA": "RSA/SA",
}  # fmt: skip
# The short forms of US states that are neither a postal code nor the start of the name.
_OTHER_STATE_NAMES = {"FL": "Fla", "WV": "WVa", "ND": "NDak", "SD": "SDak", "NM": "NMex"}
_FEWEST_LETTERS = 3
# Many of the counties that British addresses have are no longer units of government.
_BRITISH_COUNTY = re.compile(
    "(shire|sussex|middlesex|cumbria|midlands|merseyside|manchester|london|andwear)$"
)
# These letters have no accent to take off, but people type them as if they had.
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i"}
)
_SHORT_WORDS = {"saint": "st", "sankt": "st", "sainte": "ste", "fort": "ft", "mount": "mt"}
# These words say what kind of region it is, and people as often leave them out.
_KIND_OF_REGION = re.compile(
    r"(?i)\b(the|of|de|di|del|county|co|state|province|provincia|provincie|region|district|division|department|"
    r"departement|prefecture|oblast|governorate|canton|kanton|landkreis|kreis|municipality|voivodeship|sheng)\b"
)


def folded(name: str) -> str:
    """A name as it is searched for: in lower case, with no accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", name.casefold()).translate(_PLAIN_LETTERS)
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return "".join(_SHORT_WORDS.get(word, word) for word in re.findall(r"[^\W_]+", bare))


def folded_region(name: str) -> str:
    """A region's name as it is searched for, without any word such as ``County``."""
    return folded(_KIND_OF_REGION.sub(" ", name)) or folded(name)


@cache
def _parts_of_the_world() -> Any:
    return json.loads(lzma.decompress(files("sunpath_plot").joinpath("data/parts.json.xz").read_bytes()))


def is_a_part(name: str) -> bool:
    """Whether GeoNames has a state or a province of that name in any country."""
    return folded_region(name) in _parts_of_the_world()["parts"]


def countries_with(name: str) -> list[str]:
    """The countries that have a region of that name or code, in their own languages."""
    listed = str(_parts_of_the_world()["others"].get(folded_region(name), "")).split()
    return listed + ["GB"] * bool(_BRITISH_COUNTY.search(folded(name)))


@cache
def _listed() -> Any:
    return json.loads(files("sunpath_plot").joinpath("data/regions.json").read_bytes())


@cache
def region_names() -> dict[Region, list[str]]:
    """Every name of every region, with the one that results use first."""
    names: dict[Region, list[str]] = {}
    for code, (name, three_letters) in _listed()["countries"].items():
        names[code, ""] = [name, code, three_letters, *_OTHER_COUNTRY_NAMES.get(code, name).split("/")]
    for code, state in _listed()["states"].items():
        starts = [state[:length] for length in range(_FEWEST_LETTERS, 6) if " " not in state]
        names["US", code] = [state, code, _OTHER_STATE_NAMES.get(code, code), *starts]
    for country, parts in _PARTS.items():
        names |= {(country, code): part.split("/") for code, part in parts.items()}
    return names
