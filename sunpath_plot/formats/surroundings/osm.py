"""The things in OpenStreetMap's files that cast shade. What is far from the site is dropped as it is read."""

from array import array
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any
from xml.parsers import expat

import numpy as np
import shapely
from shapely import Geometry

from ...base.errors import SunpathError
from .entry import Entry
from .features import Feature, Sieve, Tags
from .tags import KEYS, kind_of

_DAMAGED = "this map is cut off or damaged. Download it again."
_LINES = ("row", "hedge", "wall", "fence")


def pbf_features(entry: Entry, sieve: Sieve) -> Iterator[Feature]:
    import osmium

    factory, lines = osmium.geom.WKBFactory(), osmium.filter.KeyFilter("natural", "barrier")
    # A closed way comes again as an area, so ways themselves are wanted only for what is drawn as a line.
    lines.enable_for(osmium.osm.WAY)
    reader = osmium.FileProcessor(osmium.io.File(str(entry.path), "pbf"))
    reader.with_areas(osmium.filter.KeyFilter(*KEYS)).with_filter(osmium.filter.KeyFilter(*KEYS))
    item: Any
    try:
        for item in reader.with_filter(lines):
            if item.is_area():
                # A building is small, so one corner tells whether it is near. A wood may be of any size.
                rings = item.outer_rings()
                nodes = [ring[0] for ring in rings] if "building" in item.tags else list(chain(*rings))
            elif item.is_way():
                nodes = [node for node in item.nodes if node.location.valid()]
            else:
                nodes = [item] if item.is_node() else []
            places = [(node.lon, node.lat) for node in nodes]
            if item.is_relation() or (places and not sieve.keeps(*_box(places))):
                continue
            kind = kind_of(tags := dict(item.tags))
            if kind == "tree" and item.is_node():
                yield Feature(tags, shapely.Point(places[0]))
            elif kind in _LINES and item.is_way() and len(places) > 1:
                yield Feature(tags, shapely.LineString(places))
            elif kind not in (None, "tree", *_LINES) and item.is_area():
                shape = (
                    shapely.from_wkb(factory.create_multipolygon(item)) if places else shapely.MultiPoint()
                )
                yield Feature(tags, shape, bool(places))
    except (RuntimeError, osmium.InvalidLocationError):
        raise entry.error(_DAMAGED) from None


def _box(places: Sequence[Sequence[float]]) -> tuple[float, float, float, float]:
    if len(places) == 1:
        return places[0][0], places[0][1], places[0][0], places[0][1]
    x, y = zip(*places, strict=True)
    return min(x), min(y), max(x), max(y)


class _Xml:
    """Gathers the elements of OpenStreetMap's XML.

    osmium needs them in order and with numbers above zero. But Overpass can send them in any order, or with
    coordinates in place of nodes, and an editor numbers what it has not uploaded from -1 down. Nodes and ways
    are kept as bare numbers, which take a tenth of the file's size.
    """

    def __init__(self, entry: Entry, sieve: Sieve) -> None:
        self._entry, self._sieve = entry, sieve
        self._node_ids, self._places = array("q"), array("d")
        self._way_ids, self._way_ends, self._way_nodes = array("q"), array("q", [0]), array("q")
        self._wanted: list[tuple[Tags, list[int]]] = []
        self.trees: list[Feature] = []
        self._own: dict[str, str] = {}
        self._tags: Tags = {}
        self._members: list[int] = []
        self._is_in_a_remark = False
        # What is given by its coordinates alone is numbered from here, far below any editor's own numbers.
        self._next_id = -(2**60)

    def start(self, name: str, given: dict[str, str]) -> None:
        if name == "nd":
            self._way_nodes.append(
                self._add_node(self._new_id(), given) if "lat" in given else int(given["ref"])
            )
        elif name == "tag":
            self._tags[given["k"]] = given.get("v", "")
        elif name in ("node", "way", "relation"):
            self._own, self._tags, self._members = given, {}, []
        elif name == "member" and given.get("type") == "way":
            self._members.append(int(given["ref"]))
        self._is_in_a_remark = name == "remark"

    def text(self, text: str) -> None:
        if self._is_in_a_remark and "error" in text:
            raise self._entry.error("Overpass gave up before this map was whole. Download it again.")

    def end(self, name: str) -> None:
        if name == "member" and len(self._way_nodes) > self._way_ends[-1]:
            self._members[-1] = self._add_way(self._new_id())
        if name not in ("node", "way", "relation"):
            return
        own, tags = self._own, self._tags
        is_gone = own.get("action") == "delete" or own.get("visible") == "false"
        kind = kind_of(tags) if tags and not is_gone else None
        if name == "node" and "lat" in own:
            self._add_node(int(own["id"]), own)
            if kind == "tree" and self._sieve.keeps(*self._places[-2:] * 2):
                self.trees.append(Feature(tags, shapely.Point(self._places[-2:])))
        elif name == "way":
            way = self._add_way(int(own["id"]) if "id" in own else self._new_id())
            if kind and kind != "tree" and not (kind in ("building", "part") and self._last_way_is_far()):
                self._wanted.append((tags, [way]))
        elif kind and name == "relation" and tags.get("type") == "multipolygon":
            self._wanted.append((tags, self._members))

    def _new_id(self) -> int:
        self._next_id -= 1
        return self._next_id

    def _add_node(self, number: int, given: dict[str, str]) -> int:
        self._node_ids.append(number)
        self._places.extend((float(given["lon"]), float(given["lat"])))
        return number

    def _add_way(self, number: int) -> int:
        self._way_ids.append(number)
        self._way_ends.append(len(self._way_nodes))
        return number

    def _last_way_is_far(self) -> bool:
        """Whether its last node is known already, as it is in a file that is in order, and is far away."""
        node = self._way_nodes[-1] if self._way_nodes else 0
        at = len(self._node_ids) - 1 if node == self._next_id else bisect_left(self._node_ids, node)
        is_known = at < len(self._node_ids) and self._node_ids[at] == node
        return is_known and not self._sieve.keeps(*self._places[2 * at : 2 * at + 2] * 2)

    def outlines(self) -> Iterator[Feature]:
        """The ways and the multipolygons, once every element has been read."""
        nodes, ways = _Index(self._node_ids), _Index(self._way_ids)
        places = np.asarray(self._places).reshape(-1, 2)
        for tags, members in self._wanted:
            ends = [self._way_ends[at : at + 2] for at in ways.places_of(members)]
            lines = [places[nodes.places_of(self._way_nodes[start:stop])] for start, stop in ends]
            known = np.vstack([places[:0], *lines])
            if known.size and not self._sieve.keeps(*_box(known.tolist())):
                continue
            is_whole = len(ends) == len(members) and len(known) == sum(stop - start for start, stop in ends)
            if is_whole and lines and min(map(len, lines)) > 1:
                yield Feature(tags, _shape(tags, lines))
            else:
                yield Feature(tags, shapely.MultiPoint(known), is_whole=False)


class _Index:
    """Finds where some numbers are in a list of them."""

    def __init__(self, numbers: Sequence[int]) -> None:
        self._numbers = np.asarray(numbers)
        self._order = np.argsort(self._numbers, kind="stable")

    def places_of(self, wanted: Sequence[int]) -> list[int]:
        """The place of each that is there."""
        if not self._order.size:
            return []
        found = self._order.take(np.searchsorted(self._numbers, wanted, sorter=self._order), mode="clip")
        return list(found[self._numbers[found] == wanted].tolist())


def _shape(tags: Tags, lines: Sequence[Any]) -> Geometry:
    if kind_of(tags) in _LINES:
        return shapely.MultiLineString(lines)
    if len(lines) == 1 and len(lines[0]) > 3 and (lines[0][0] == lines[0][-1]).all():
        return shapely.polygons(lines[0])
    return shapely.build_area(shapely.node(shapely.MultiLineString(lines)))


def xml_features(entry: Entry, sieve: Sieve) -> Iterator[Feature]:
    gathered, parser = _Xml(entry, sieve), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = gathered.start, gathered.end
    parser.CharacterDataHandler = gathered.text
    with entry.unpacked() as file:
        try:
            parser.ParseFile(file)
        except SunpathError:
            raise
        except (expat.ExpatError, ValueError, LookupError, OverflowError):
            raise entry.error(_DAMAGED) from None
    yield from gathered.trees
    yield from gathered.outlines()
