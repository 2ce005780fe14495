"""The buildings and trees in OpenStreetMap's files, as GeoJSON's features have them: tags and a geometry."""

import bz2
import gzip
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

import shapely
from shapely import Geometry

from ...base.errors import SunpathError
from .entry import Entry

Feature = tuple[dict[str, Any], Geometry | None]
"""Its geometry is ``None`` if the file has only part of it."""

_DAMAGED = "this map is cut off or damaged. Download it again."


def is_building(tags: dict[str, Any]) -> bool:
    return tags.get("building", "no") != "no"


def xml_features(entry: Entry) -> Iterator[Feature]:
    """Elements may come in any order, and ways may hold their own coordinates, as Overpass can send them."""
    places: dict[str | None, tuple[float, float]] = {}
    ways: dict[str | None, list[Any]] = {}
    wanted: list[tuple[dict[str, Any], list[Any]]] = []

    def nodes_of(way: ElementTree.Element) -> list[Any]:
        return [_place(node) if "lat" in node.attrib else node.get("ref") for node in way.iter("nd")]

    opener: Any = {".gz": gzip.open, ".bz2": bz2.open}.get(entry.path.suffix.lower(), open)
    try:
        with opener(entry.path, "rb") as file:
            for _, element in ElementTree.iterparse(file):
                if element.tag == "remark" and "error" in (element.text or ""):
                    raise entry.error("Overpass gave up before this map was whole. Download it again.")
                if element.tag not in ("node", "way", "relation"):
                    continue
                tags = {tag.get("k", ""): tag.get("v") for tag in element.iter("tag")}
                if element.get("action") == "delete":
                    tags = {}
                if element.tag == "node" and "lat" in element.attrib:
                    places[element.get("id")] = _place(element)
                    if tags.get("natural") == "tree":
                        yield tags, shapely.Point(_place(element))
                elif element.tag == "way":
                    ways[element.get("id")] = nodes_of(element)
                    if is_building(tags):
                        wanted.append((tags, [element.get("id")]))
                elif is_building(tags) and tags.get("type") == "multipolygon":
                    members = (one for one in element.iter("member") if one.get("type") == "way")
                    wanted.append((tags, [nodes_of(one) or one.get("ref") for one in members]))
                element.clear()
    except SunpathError:
        raise
    except (ElementTree.ParseError, OSError, EOFError, ValueError, KeyError):
        raise entry.error(_DAMAGED) from None
    for tags, parts in wanted:
        lines = [
            [places.get(node, node) for node in (one if isinstance(one, list) else ways.get(one, []))]
            for one in parts
        ]
        is_whole = lines and all(
            len(line) > 1 and all(isinstance(node, tuple) for node in line) for line in lines
        )
        yield tags, shapely.build_area(shapely.node(shapely.MultiLineString(lines))) if is_whole else None


def _place(node: ElementTree.Element) -> tuple[float, float]:
    return float(node.attrib["lon"]), float(node.attrib["lat"])


def pbf_features(entry: Entry) -> Iterator[Feature]:
    import osmium

    factory = osmium.geom.WKBFactory()
    file = osmium.io.File(str(entry.path), "pbf")
    reader = osmium.FileProcessor(file).with_areas(osmium.filter.KeyFilter("building"))
    try:
        for item in reader.with_filter(osmium.filter.KeyFilter("building", "natural")):
            tags = dict(item.tags)
            if isinstance(item, osmium.osm.Node) and tags.get("natural") == "tree":
                yield tags, shapely.Point(item.location.lon, item.location.lat)
            elif isinstance(item, osmium.osm.Area) and is_building(tags):
                is_whole = item.num_rings()[0] > 0
                yield tags, shapely.from_wkb(factory.create_multipolygon(item)) if is_whole else None
    except RuntimeError:
        raise entry.error(_DAMAGED) from None
