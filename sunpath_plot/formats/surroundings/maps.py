"""A map from OpenStreetMap or in GeoJSON: which of its outlines cast shade, and where their heights are."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from ...base.choices import METRES_A_FOOT
from ...base.errors import KeyName, Message, SunpathError, suggestion
from .. import limits
from .entry import Entry
from .features import Feature, Sieve, Tags
from .geojson import GeoJson
from .mapped import Mapped, mapped_things
from .osm import pbf_features, xml_features
from .placed import Placed
from .systems import DEGREES, Box, Origin, turn_of_the_earth
from .tags import HEIGHT_KEYS, STOREY_KEYS, Heights, kind_of

OSM_CREDIT = "© OpenStreetMap contributors, ODbL"
_REACH_M = 2000
_TREES = ("tree", "wood", "forest", "deciduous", "evergreen")
_OSM_KEYS = {"osm_id", "@id", "building:levels"}
# An outline with one of these, and no word of a building, is a park, a plot or a road.
_LAND_KEYS = {
    "landuse",
    "leisure",
    "natural",
    "amenity",
    "highway",
    "boundary",
    "place",
    "waterway",
    "railway",
}
_LIKE_A_HEIGHT = re.compile("height|h(ö|oe)he|haute?ur|hoogte|altura|altezza|h[oø]jde|h[oø]yde|hgt|elev|^h_")
_NOT_THE_HEIGHT = re.compile("ground|base|min|eave|elev|abs|sea|asl|floor|error|acc")
_NAMED_UNITS_M = {
    "ft": METRES_A_FOOT,
    "feet": METRES_A_FOOT,
    "m": 1.0,
    "meters": 1.0,
    "metres": 1.0,
    "cm": 0.01,
}
_MOST_PROPERTIES = 500


class Map(Placed):
    """One file of outlines. These attributes are known once it has been read round a site.

    Attributes:
        things: What casts shade.
        buildings: The outline of each whole building.
        broken: The known corners of each building that it has only a part of.
        unsure: The outlines that were left out because nothing says what they are.
    """

    def __init__(self, entry: Entry) -> None:
        self.entry, self.credit = entry, OSM_CREDIT
        self.things: list[Mapped] = []
        self.buildings: list[Mapped] = []
        self.unsure: list[Geometry] = []
        self.broken: list[Geometry] = []
        self._examples: Tags = {}
        self._origin: Origin | None = None
        self._require_within_limit()
        super().__init__(entry, self._look_through_geojson() if entry.format == "geojson" else DEGREES)

    def _require_within_limit(self) -> None:
        with self.entry.unpacked() as file:
            file.seek(limits.MAP_BYTES)
            if file.read(1):
                raise self.entry.error(
                    f"a map may be at most {limits.MAP_BYTES // 10**6} MB, once it is unpacked. sunpath "
                    "fetch --surroundings gets just the part round a site."
                )

    def _look_through_geojson(self) -> Any:
        """Note its extent and an example of each property, and give its system if that is known."""
        file, sieve = GeoJson(self.entry), Sieve()
        for tags, _ in file.features(sieve):
            if len(self._examples) < _MOST_PROPERTIES and not tags.keys() <= self._examples.keys():
                self._examples = tags | self._examples
        self._note_extent(sieve)
        with self.entry.unpacked() as data:
            is_from_osm = _OSM_KEYS & self._examples.keys() or b"openstreetmap" in data.read(10_000).lower()
        self.credit = OSM_CREDIT if is_from_osm else None
        is_in_degrees = max(map(abs, self.box[::2])) <= 360 and max(map(abs, self.box[1::2])) <= 180
        return file.system or (DEGREES if is_in_degrees else None)

    def _note_extent(self, sieve: Sieve) -> None:
        if sieve.box is None:
            raise self.entry.error("this map has no buildings or trees in it.")
        self._box = sieve.box

    @property
    def box(self) -> Box:
        if self._box is None:
            self._features(Sieve())
        return super().box

    def _features(self, sieve: Sieve) -> list[Feature]:
        if self.entry.format == "geojson":
            return [feature for _, feature in GeoJson(self.entry).features(sieve) if feature]
        found = list((pbf_features if self.entry.format == "pbf" else xml_features)(self.entry, sieve))
        self._note_extent(sieve)
        return found

    def read(self, origin: Origin) -> None:
        """Find what stands within two kilometres of the survey point."""
        if origin == self._origin:
            return
        system = self.known_system
        to_system = origin.affine(system)
        (x, y), (across, up) = to_system[:, 2], 1.05 * _REACH_M * np.linalg.norm(to_system[:, :2], axis=1)
        features = self._features(
            Sieve(float(x), float(y), float(across), float(up), turn_of_the_earth(system))
        )
        shapes = shapely.transform(
            [one.shape for one in features], lambda xy: origin.from_system(system, *xy.T).T
        )
        is_far = shapely.distance(shapes, shapely.Point(0, 0)) > _REACH_M
        near = [
            one._replace(shape=shape)
            for one, shape, far in zip(features, shapes, is_far, strict=True)
            if not far
        ]
        left_out: Counter[str] = Counter()
        self.unsure, self.broken = [], []
        self.things, self.buildings = mapped_things(
            list(self._of_kinds(near, left_out)), self.entry, left_out
        )
        self.left_out, self._origin = dict(left_out), origin

    def _of_kinds(
        self, near: list[Feature], left_out: Counter[str]
    ) -> Iterator[tuple[str, Heights, Geometry]]:
        keys, unit_m = self.height_keys
        for tags, shape, is_whole in near:
            own_m = _NAMED_UNITS_M.get(str(tags.get("height_unit", tags.get("height_units"))).lower())
            heights = Heights(tags, self.entry.height_unit_m or own_m or unit_m, keys)
            kind = kind_of(tags) if self.entry.format != "geojson" else self._kind_in_geojson(heights, shape)
            if kind and not is_whole:
                left_out["outlines that are broken or cut off"] += 1
                self.broken += [shape] if kind in ("building", "part") else []
                continue
            if kind in ("building", "part", "wood"):
                shape = _areas_of(shape)
            if kind == "unsure":
                self.unsure.append(shape)
            if kind in (None, "unsure") or shape.is_empty:
                left_out["features that are neither buildings' outlines nor trees"] += 1
            else:
                yield str(kind), heights, shape

    def _kind_in_geojson(self, heights: Heights, shape: Geometry) -> str | None:
        """Footprints are seldom marked as buildings, and a register of trees has only points."""
        tags, has_height = heights.tags, heights.top_m is not None
        is_named = any(str(tags.get(key)).lower() in _TREES for key in ("kind", "type"))
        if is_named or self.entry.holds == "canopy":
            return "tree"
        if kind := kind_of(tags):
            return kind
        if tags.keys() & {"building", *_LAND_KEYS}:
            return None
        if shape.geom_type in ("Point", "MultiPoint"):
            return "tree" if has_height else None
        if "building_id" in tags and "has_parts" in self._examples:
            return "part"
        return "building" if has_height or "building" not in self._examples else "unsure"

    @cached_property
    def _likely_fields(self) -> list[str]:
        """The properties that may be heights, in a file that has none under a usual name."""
        if self.entry.height_field or self._examples.keys() & {*HEIGHT_KEYS, *STOREY_KEYS}:
            return []
        numbers = Heights(self._examples, 1.0)
        return [
            key for key in self._examples if _LIKE_A_HEIGHT.search(key) and numbers.number(key) is not None
        ]

    @cached_property
    def height_field(self) -> str | None:
        """The property that the site names, or else the only one that can be the height, with its unit."""
        if named := self.entry.height_field:
            if self.entry.format != "geojson" or named.lower() in self._examples:
                return named.lower()
            raise self.entry.error(
                f"no feature has the property {named}. {suggestion(named.lower(), self._examples)}"
            )
        likely = [key for key in self._likely_fields if not _NOT_THE_HEIGHT.search(key)]
        return likely[0] if len(likely) == 1 and _unit_in(likely[0]) else None

    @property
    def height_keys(self) -> tuple[tuple[str, ...], float]:
        """The tags that hold a thing's height, and the unit of a bare number."""
        if self.height_field is None:
            return HEIGHT_KEYS, self.metres_a_height
        unit_m = self.entry.height_unit_m or _unit_in(self.height_field) or self.metres_a_height
        return (self.height_field,), unit_m

    @property
    def question(self) -> SunpathError | None:
        """What must be asked before its heights can be used, if they may be under another name."""
        likely = sorted(self._likely_fields, key=lambda key: bool(_NOT_THE_HEIGHT.search(key)))
        if self.height_field or not likely or _NOT_THE_HEIGHT.search(likely[0]):
            return None
        listed = ", ".join(f"{key} (such as {self._examples[key]})" for key in likely[:6])
        return self.entry.error(
            Message(
                f"this map has no property called height, but it has {listed}. Say which is the height above "
                "the ground, as in ",
                KeyName("height_field"),
                f": {likely[0]}. If that is in feet, also give ",
                KeyName("height_unit"),
                ": ft.",
            )
        )


def _unit_in(name: str) -> float | None:
    """The unit at the end of a property's name, as in ``height_ft`` or ``height (m)``."""
    words = re.findall("[a-z]+", name)
    return _NAMED_UNITS_M.get(words[-1]) if len(words) > 1 else None


def _areas_of(shape: Geometry) -> Geometry:
    """The part of a shape that has an inside, mended if its outline crosses itself."""
    if shape.geom_type in ("Polygon", "MultiPolygon") and shape.is_valid:
        return shape
    parts = shapely.get_parts(shapely.get_parts(shapely.make_valid(shape)))
    return shapely.union_all([part for part in parts if part.area])
