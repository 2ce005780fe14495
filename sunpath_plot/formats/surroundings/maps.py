"""Buildings and trees from OpenStreetMap or GeoJSON, with their heights."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from pyproj import CRS
from shapely import Geometry
from shapely.errors import ShapelyError

from ...base.errors import SunpathError
from .. import limits, values
from ..files import read_text
from .entry import Entry
from .grids import system_beside
from .osm import Feature, pbf_features, xml_features
from .systems import DEGREES, Box, Origin, parsed_system

OSM_CREDIT = "© OpenStreetMap contributors, ODbL"
STOREY_M, GUESSED_M = 3.0, 6.0
_REACH_M = 2000
_TALLEST_M = 850
_STOREYS = ("building:levels", "levels", "num_floors", "floors", "storeys")
_TREES = ("tree", "wood", "forest", "deciduous", "evergreen")


@dataclass(frozen=True, eq=False)
class Mapped:
    """A building or a tree. Its outline is in metres east and north, and its height is above the ground."""

    name: str
    outline: Geometry
    height_m: float
    is_tree: bool
    is_guessed: bool


class Map:
    """One file of outlines.

    Attributes:
        system: Its coordinate system. It is ``None`` if the file names none and is not in degrees.
        box: Its extent in that system.
        broken: How many buildings it has only a part of.
        trees_left_out: How many trees near the site have no height. That is known once they are placed.
    """

    def __init__(self, entry: Entry) -> None:
        self.entry, self.name = entry, entry.path.name
        self.system: CRS | None = DEGREES
        self.credit: str | None = OSM_CREDIT
        self.trees_left_out = 0
        if entry.path.stat().st_size > limits.MAP_BYTES:
            raise entry.error(
                f"a map may be at most {limits.MAP_BYTES // 10**6} MB. sunpath fetch --surroundings gets "
                "just the part round a site."
            )
        with entry.path.open("rb") as file:
            start = file.read(100)
        if b"OSMHeader" in start or entry.path.suffix.lower() == ".pbf":
            features = list(pbf_features(entry))
        elif b"<" in start or ".osm" in entry.path.name.lower():
            features = list(xml_features(entry))
        else:
            features = list(self._geojson_features())
        self._features = [
            (tags, shape) for tags, shape in features if shape is not None and not shape.is_empty
        ]
        self.broken = len(features) - len(self._features)
        if not self._features:
            raise entry.error("this map has no buildings or trees in it.")
        self.box: Box = tuple(shapely.total_bounds([shape for _, shape in self._features]).tolist())
        if self.system is DEGREES and np.abs(self.box).max() > 180:
            self.system = system_beside(entry.path)

    def _geojson_features(self) -> Iterator[Feature]:
        text = read_text(self.entry.path, "map", limits.MAP_BYTES)
        if not re.search('(?i)openstreetmap|"osm_id"|"@id"|"building:levels"', text):
            self.credit = None
        try:
            whole = json.loads(text)
            if name := whole.get("crs", {}).get("properties", {}).get("name"):
                self.system = parsed_system(name)
            features = whole["features"] if whole["type"] == "FeatureCollection" else [whole]
            found = [_tags_and_shape(one) for one in features if one["geometry"]]
        except (ValueError, KeyError, TypeError, AttributeError, IndexError, ShapelyError):
            raise self.entry.error("this is not GeoJSON with features in it, or it is cut off.") from None
        # A file that says which outlines are buildings also has parks and plots. Otherwise all are buildings.
        names_buildings = any("building" in tags for tags, _ in found)
        for tags, shape in found:
            is_building = tags.get("building", "no" if names_buildings else "yes") != "no"
            if self._is_tree(tags, shape) or (is_building and shape.area):
                yield tags, shape

    def _is_tree(self, tags: dict[str, Any], shape: Geometry) -> bool:
        is_named = any(str(tags.get(key)).lower() in _TREES for key in ("natural", "kind", "type"))
        is_spot = shape.geom_type == "Point" and "height" in tags and "building" not in tags
        return is_named or is_spot or self.entry.holds == "canopy"

    def placed(self, origin: Origin) -> list[Mapped]:
        """What stands within two kilometres of the survey point."""
        assert self.system is not None
        system = self.system
        shapes = shapely.transform(
            [shape for _, shape in self._features], lambda xy: origin.from_system(system, *xy.T).T
        )
        is_near = shapely.distance(shapes, shapely.Point(0, 0)) < _REACH_M
        found = []
        self.trees_left_out = 0
        for index in np.flatnonzero(is_near).tolist():
            tags, shape = self._features[index][0], shapes[index]
            height = self._length_m(tags.get("height", tags.get("building:height")))
            if not self._is_tree(tags, shape):
                storeys = next(filter(None, (_number(tags.get(key)) for key in _STOREYS)), None)
                height = height or (storeys and STOREY_M * storeys)
                address = (str(tags[key]) for key in ("addr:street", "addr:housenumber") if key in tags)
                name = str(tags.get("name") or " ".join(address))
                found.append(Mapped(name, shapely.make_valid(shape), height or GUESSED_M, False, not height))
            elif tall := height or self.entry.tree_height_m:
                width = self._length_m(tags.get("diameter_crown"))
                radius = width / 2 if width else self._length_m(tags.get("radius")) or tall / 3
                crown = shape if shape.area else shape.buffer(radius)
                found.append(Mapped("", crown, tall, True, not height))
            else:
                self.trees_left_out += 1
        return found

    def _length_m(self, typed: Any) -> float | None:
        """A length as mappers write it, such as ``12``, ``12.1 m`` or ``40'``, or else ``None``."""
        try:
            metres = values.length_m(str(typed).split(";")[0], "height", self.entry.height_unit or "m")
        except SunpathError:
            return None
        return metres if 0 < metres < _TALLEST_M else None


def _tags_and_shape(feature: dict[str, Any]) -> tuple[dict[str, Any], Geometry]:
    properties = feature.get("properties") or {}
    tags = {key.lower(): value for key, value in properties.items() if value is not None}
    return tags, shapely.force_2d(shapely.geometry.shape(feature["geometry"]))


def _number(typed: Any) -> float | None:
    number = values.try_number(str(typed).split(";")[0])
    return number if number and 0 < number < _TALLEST_M / STOREY_M else None
