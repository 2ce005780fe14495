"""The features of a GeoJSON file, one at a time, so that a large file is never in memory whole."""

import io
import json
import math
import re
from collections.abc import Iterator, Sequence
from typing import IO, Any

import shapely
from pyproj import CRS
from shapely.errors import ShapelyError

from ...base.errors import SunpathError
from ..files import encoding_of
from .entry import Entry
from .features import Feature, Sieve, Tags
from .systems import DEGREES, parsed_system

_AT_ONCE = 1_000_000
# A sequence of texts, as in RFC 8142, has a record separator before each.
_BETWEEN = re.compile(r"[\s,:\x1e\ufeff]*")
# GDAL puts the tags of OpenStreetMap that have no column of their own into one property, in this form.
_OTHER_TAG = re.compile(r'"([^"]*)"=>"([^"]*)"')
_OTHER_FORMS = {
    "elements": "this is Overpass's own JSON. Export it as GeoJSON, or ask for XML.",
    "arcs": "this is TopoJSON. Save it as GeoJSON.",
    "geometryType": "this is Esri's JSON. Save it as GeoJSON.",
}
_NOT_GEOJSON = "this is not GeoJSON with features in it, or it is cut off."


class _Values:
    """Steps through JSON's punctuation, and leaves each whole value to the standard decoder."""

    def __init__(self, text: IO[str]) -> None:
        self._text, self._held, self._at = text, "", 0
        self._decode = json.JSONDecoder(strict=False).raw_decode

    def _read_on(self) -> bool:
        more = self._text.read(max(_AT_ONCE, len(self._held) - self._at))
        self._held, self._at = self._held[self._at :] + more, 0
        return bool(more)

    def next_sign(self) -> str:
        """The next character that means anything, or "" at the end."""
        while True:
            between = _BETWEEN.match(self._held, self._at)
            self._at = between.end() if between else self._at
            if self._at < len(self._held) or not self._read_on():
                return self._held[self._at : self._at + 1]

    def takes(self, sign: str) -> bool:
        """Step over a bracket, if it comes next."""
        is_next = self.next_sign() == sign
        self._at += is_next
        return is_next

    def value(self) -> Any:
        self.next_sign()
        while True:
            try:
                value, self._at = self._decode(self._held, self._at)
            except json.JSONDecodeError as error:
                # A value that is cut by the end of what is held fails there, or else within a string.
                is_cut = error.pos > len(self._held) - 20 or error.msg.startswith("Unterminated")
                if not is_cut or not self._read_on():
                    raise
            else:
                return value

    def items(self) -> Iterator[Any]:
        """The values of an array whose opening bracket has been taken."""
        while not self.takes("]"):
            yield self.value()


class GeoJson:
    """A collection of features, one feature or geometry, or any number of those one after another.

    Attributes:
        system: The one that its ``crs`` names. RFC 7946 dropped that member, but GIS programs still write it.
    """

    def __init__(self, entry: Entry) -> None:
        self._entry = entry
        self.system: CRS | None = None

    def features(self, sieve: Sieve) -> Iterator[tuple[Tags, Feature | None]]:
        """The tags of each feature, and the feature itself if the sieve keeps it."""
        try:
            for one in self._objects():
                geometry = one if "coordinates" in one or "geometries" in one else one["geometry"]
                if positions := list(_positions(geometry)) if geometry else []:
                    x, y, *_ = zip(*positions, strict=False)
                    if not math.isfinite(sum(x) + sum(y)):
                        raise self._entry.error(
                            "a feature in this map has a coordinate that is not a number."
                        )
                    tags, is_kept = _tags(one), sieve.keeps(min(x), min(y), max(x), max(y))
                    yield tags, _feature(tags, geometry, x, y) if is_kept else None
        except SunpathError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise self._entry.error(_NOT_GEOJSON) from None

    def _objects(self) -> Iterator[Any]:
        with self._entry.unpacked() as file:
            encoding = encoding_of(file.read(_AT_ONCE).rstrip(bytes(range(128, 256))) or b" ")
            file.seek(0)
            with io.TextIOWrapper(file, encoding or "utf-8", errors="replace") as text:
                values = _Values(text)
                while values.next_sign():
                    if values.takes("["):
                        yield from values.items()
                    elif values.takes("{"):
                        yield from self._in_an_object(values)
                    else:
                        raise self._entry.error(_NOT_GEOJSON)

    def _in_an_object(self, values: _Values) -> Iterator[Any]:
        members: dict[str, Any] = {}
        while not values.takes("}"):
            if (name := values.value()) in _OTHER_FORMS:
                raise self._entry.error(_OTHER_FORMS[name])
            if name == "features" and values.takes("["):
                members[name] = None
                yield from values.items()
            else:
                members[name] = values.value()
        named = (members.get("crs") or {}).get("properties") or {}
        if name := named.get("name") or named.get("code"):
            self.system = DEGREES if "CRS84" in str(name) else parsed_system(str(name))
        if "features" not in members:
            yield members


def _positions(geometry: dict[str, Any]) -> Iterator[list[float]]:
    for part in geometry.get("geometries") or ():
        yield from _positions(part)
    nested = [geometry.get("coordinates") or []]
    while nested and nested[0] and isinstance(nested[0][0], list):
        nested = [inner for outer in nested for inner in outer]
    yield from filter(None, nested)


def _feature(tags: Tags, geometry: dict[str, Any], x: Sequence[float], y: Sequence[float]) -> Feature:
    """A third coordinate is a height above the sea, and not the thing's own, so it is dropped."""
    try:
        return Feature(tags, shapely.force_2d(shapely.geometry.shape(geometry)))
    except (ValueError, ShapelyError):
        return Feature(tags, shapely.MultiPoint(list(zip(x, y, strict=True))), is_whole=False)


def _tags(feature: dict[str, Any]) -> Tags:
    """Its properties by their names in lower case, with any tags of OpenStreetMap that are packed in them."""
    tags = {key.lower(): value for key, value in (feature.get("properties") or {}).items()}
    if isinstance(tags.get("tags"), dict):
        tags |= tags.pop("tags")
    if isinstance(tags.get("other_tags"), str):
        tags |= _OTHER_TAG.findall(tags.pop("other_tags"))
    # Tables write an empty cell as null, as no text, or as NaN, which is the one value unequal to itself.
    return {key: value for key, value in tags.items() if value not in (None, "") and value == value}
