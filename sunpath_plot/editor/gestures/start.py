"""The text of a new site."""

import re

from ...base.errors import SunpathError, require_choice
from ...formats.towns import place_or_town
from ...results.purposes import PURPOSES
from ...sitefile.yaml_text import flow
from ..draft import Record

TOWN_REACH_KM = 30
"""A place that is this near to a town's centre is taken to be in the town."""


def started(place: str, purpose: str, in_feet: bool) -> str:
    """A new site file's text."""
    require_choice("purpose", purpose, PURPOSES)
    latitude, longitude, town = parsed_place(place)
    site: Record = {"place": town} if town else {}
    site["latitude"] = latitude
    if longitude is not None:
        site["longitude"] = longitude
    if in_feet:
        site["units"] = "ft"
    site |= PURPOSES[purpose].starting_keys
    site["report"] = {"purpose": purpose}
    return "".join(f"{key}: {flow(value)}\n" for key, value in site.items())


def parsed_place(text: str) -> tuple[float, float | None, str | None]:
    """The latitude, the longitude and any town's full name in a town's name, two numbers or a map's link."""
    try:
        latitude, longitude, town = place_or_town(text, "The place")
    except SunpathError:
        if re.search(r"[^\W\d_]{2}", text) and not re.search(r"\d|://", text):
            raise
        raise SunpathError(
            "Give a town, or the latitude and longitude, such as 47.37, 8.54. In most maps a right click or "
            "a long press copies them."
        ) from None
    longitude = None if longitude is None else round(longitude, 6)
    return round(latitude, 6), longitude, town.full_name if town else None
