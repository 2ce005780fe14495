"""The keys that say where a site is, and the options that override them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, timedelta, timezone, tzinfo
from typing import TYPE_CHECKING, Any, Protocol

from ..base.errors import SunpathError
from ..formats import coordinates, dates
from ..geometry.distance import distance_km, place_in_words
from ..geometry.year import YEAR
from ..geometry.zones import standard_offset
from .keys import SITE
from .overrides import Overrides
from .survey import Fields, Survey
from .tree import Node

if TYPE_CHECKING:
    from ..formats.towns import Town

_NEAR_A_TOWN_KM = 60


@dataclass(frozen=True)
class Place:
    """Where a site is. ``town`` is the full name of the town that was named, if there is one."""

    latitude_deg: float
    longitude_deg: float | None
    elevation_m: float
    timezone: tzinfo | None
    town: str = ""


class PlaceSource(Protocol):
    """A file that may say where it is for."""

    @property
    def name(self) -> str: ...
    @property
    def latitude_deg(self) -> float | None: ...
    @property
    def longitude_deg(self) -> float | None: ...
    @property
    def elevation_m(self) -> float | None: ...
    @property
    def utc_offset_h(self) -> float | None: ...


def read_place(
    survey: Survey, root: Node | None, fields: Fields, overrides: Overrides, sources: Sequence[PlaceSource]
) -> Place:
    """From the options, else the site file, else the header of a file that it names."""
    if overrides.place:
        # The file's own height and time zone belong to the place that the option replaces.
        fields = {key: node for key, node in fields.items() if key not in ("elevation", "timezone")}
    latitude, longitude, town = given_place(survey, fields, overrides)
    elevation = _first(overrides.elevation_m, SITE.attempt(survey, fields, "elevation"))
    zone = _first(overrides.timezone, SITE.attempt(survey, fields, "timezone"))
    if zone is not None and not isinstance(zone, tzinfo):
        zone = dates.zone(str(zone))
    for source in sources:
        if source.latitude_deg is None or None not in (latitude, longitude):
            continue
        if latitude is None or abs(latitude - source.latitude_deg) < 1:
            latitude = _first(latitude, source.latitude_deg)
            longitude = _first(longitude, source.longitude_deg)
            elevation = _first(elevation, source.elevation_m)
            if zone is None and source.utc_offset_h is not None:
                zone = timezone(timedelta(hours=source.utc_offset_h))
            survey.notes.append(f"The place is taken from {source.name}.")
    if survey.mistakes:
        # Any place will do for finding the other mistakes.
        return Place(latitude or 0.0, longitude or 0.0, 0.0, UTC)
    if latitude is None:
        if root is None:
            raise SunpathError(
                "There is no place. Give a site file, a town such as --place Denver, or a latitude such as "
                "--lat 40."
            )
        raise root.error(
            "the site has no latitude. Add one, such as latitude: 40.0 (south is negative); or a town, such "
            "as place: Denver."
        )
    if zone is not None and (warning := _warning_about_zone(zone, longitude)):
        survey.warnings.append(
            fields["timezone"].warning(warning)
            if "timezone" in fields and not overrides.timezone
            else warning[0].upper() + warning[1:]
        )
    if zone is None and town and (latitude, longitude) == (town.latitude_deg, town.longitude_deg):
        zone = dates.zone(town.zone)
    return Place(latitude, longitude, elevation or 0.0, zone, town.full_name if town else "")


def given_place(
    survey: Survey, fields: Fields, overrides: Overrides
) -> tuple[float | None, float | None, "Town | None"]:
    """The latitude and longitude that the options and the file give, and the town that they name.

    A town fills in only what the numbers leave out, but the options' town replaces the file's numbers.
    """
    typed = (None, None) if overrides.place else _typed_coordinates(survey, fields)
    latitude, longitude = _first(overrides.latitude_deg, typed[0]), _first(overrides.longitude_deg, typed[1])
    node = None if overrides.place else fields.get("place")
    text = overrides.place or (node and SITE.attempt(survey, fields, "place"))
    if not text:
        return latitude, longitude, None
    if pair := coordinates.try_place(text):
        return _first(latitude, pair[0]), _first(longitude, pair[1]), None
    from ..formats.towns import CREDIT, find_town

    near = None if latitude is None or longitude is None else (latitude, longitude)
    try:
        town = find_town(text, "place", near)
    except SunpathError as error:
        if near:
            _warn(survey, node, f"place is not used, as no town called {text} is known. The coordinates are.")
        else:
            survey.mistakes.append(node.error(error.message) if node else error)
        return latitude, longitude, None
    if latitude is None and longitude is None:
        survey.notes.append(f"The place is the centre of {town.full_name}, from {CREDIT}.")
    latitude, longitude = _first(latitude, town.latitude_deg), _first(longitude, town.longitude_deg)
    if (away_km := distance_km(town.latitude_deg, town.longitude_deg, latitude, longitude)) > _NEAR_A_TOWN_KM:
        warning = (
            f"the site is taken to be at {place_in_words(latitude, longitude)}, which is {away_km:,.0f} km "
            f"from {town.full_name}. Check that south and west are negative, or give only one of the two."
        )
        _warn(survey, node, warning)
        return latitude, longitude, None
    return latitude, longitude, town


def _warn(survey: Survey, node: Node | None, text: str) -> None:
    """Add a warning about a key, or about an option if there is no key."""
    survey.warnings.append(node.warning(text) if node else text[0].upper() + text[1:])


def _typed_coordinates(survey: Survey, fields: Fields) -> tuple[float | None, float | None]:
    """From ``location``, or from ``latitude`` and ``longitude``. A latitude may hold both numbers too."""
    latitude, longitude = None, SITE.attempt(survey, fields, "longitude")
    for key in ("latitude", "location"):
        north, east = SITE.attempt(survey, fields, key, (None, None))
        pairs = ((latitude, north), (longitude, east))
        if any(old is not None and new is not None and abs(old - new) > 0.01 for old, new in pairs):
            survey.mistakes.append(
                fields[key].error(f"{key} holds another place than the one given. Keep one.")
            )
        latitude, longitude = _first(north, latitude), _first(east, longitude)
    return latitude, longitude


def _first(preferred: Any, fallback: Any) -> Any:
    """The first of two values that is not ``None``. Unlike ``or``, it keeps a latitude of 0."""
    return fallback if preferred is None else preferred


def _warning_about_zone(zone: tzinfo, longitude_deg: float | None) -> str | None:
    if longitude_deg is None:
        return "the time zone is not used without a longitude, so times are solar."
    offset_h = standard_offset(zone, date(YEAR, 1, 15)).total_seconds() / 3600
    apart_h = abs((offset_h - longitude_deg / 15 + 12) % 24 - 12)
    if apart_h > 3.5 and offset_h:
        return (
            f"the time zone is {apart_h:.0f} hours from the sun at longitude {longitude_deg:g}. "
            "Check that west is negative, or leave the zone out to have it looked up."
        )
    return None
