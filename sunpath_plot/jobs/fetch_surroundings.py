"""Downloading the terrain and the buildings round a site.

The terrain is from the Terrain Tiles on AWS, in the Terrarium format that Tilezen documents. The buildings
are from OpenStreetMap, through the Overpass API.
"""

import io
import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlencode
from xml.etree import ElementTree

import numpy as np
from PIL import Image

from ..base.arrays import Floats
from ..base.errors import SunpathError
from ..base.saving import write_whole
from ..formats.surroundings.entry import require_gis
from .downloading import Service, check_option, download, require_free

TERRAIN_URL = "https://s3.amazonaws.com/elevation-tiles-prod/terrarium/"
OVERPASS_URL = "https://overpass-api.de/api/interpreter"
TERRAIN_CREDIT = (
    "Terrain Tiles by Mapzen, from the U.S. Geological Survey, NOAA and the national sources at "
    "github.com/tilezen/joerd/blob/master/docs/attribution.md"
)
BUILDINGS_WITHIN_M, TERRAIN_WITHIN_M = 400, 15_000
# Overpass keeps a user's place in its queue for some seconds after each request.
BUSY_WAITS_S = (5.0, 15.0)
_CASTING_SHADE = (
    'way["building"]',
    'relation["building"]',
    'way["building:part"]',
    'relation["building:part"]',
    'node["natural"="tree"]',
    'way["natural"~"^(tree_row|wood)$"]',
    'way["landuse"="forest"]',
)
_CELL_M = 30
_TILE_PIXELS, _MOST_LATITUDE_DEG = 256, 84
_EQUATOR_M = 2 * math.pi * 6_378_137


@dataclass(frozen=True)
class FetchedSurroundings:
    """The two files that a download writes. There is no map where there are no buildings or trees."""

    terrain: Path
    buildings: Path | None


def fetch_surroundings(
    site_file: Path,
    latitude_deg: float,
    longitude_deg: float,
    *,
    terrain_url: str = TERRAIN_URL,
    overpass_url: str = OVERPASS_URL,
    timeout_s: float = 60,
    overwrite: bool = False,
    progress: Callable[[float], None] = lambda _: None,
) -> FetchedSurroundings:
    """Save the terrain as a GeoTIFF and the buildings as a map, once both have arrived whole."""
    require_gis()
    terrain_file = site_file.with_name(f"{site_file.stem}-terrain.tif")
    map_file = site_file.with_name(f"{site_file.stem}-buildings.osm")
    for path in (terrain_file, map_file):
        require_free(path, site_file, overwrite)
    if abs(latitude_deg) > _MOST_LATITUDE_DEG:
        raise SunpathError(f"The Terrain Tiles do not reach beyond {_MOST_LATITUDE_DEG}° of latitude.")
    buildings = _buildings(overpass_url, latitude_deg, longitude_deg, timeout_s)
    write_whole(terrain_file, _terrain(terrain_url, latitude_deg, longitude_deg, timeout_s, progress))
    if buildings:
        write_whole(map_file, buildings)
    return FetchedSurroundings(terrain_file, map_file if buildings else None)


def _service(name: str, option: str, most_bytes: int, busy_statuses: tuple[int, ...]) -> Service:
    """A server whose refusals are told by their status alone."""

    def refusal(error: HTTPError) -> str:
        subject, outcome = name[0].upper() + name[1:], f"(HTTP {error.code}), so nothing was written."
        if error.code == 429 or error.code >= 500:
            return f"{subject} is busy or at fault {outcome} Try again later."
        return check_option(f"{subject} refused the request {outcome}", option)

    return Service(name, option, most_bytes, busy_statuses, refusal)


def _buildings(url: str, latitude_deg: float, longitude_deg: float, timeout_s: float) -> bytes | None:
    """OpenStreetMap's XML for the buildings, their parts and the trees nearby, or ``None`` with none."""
    from ..formats.surroundings.tags import kind_of

    near = f"(around:{BUILDINGS_WITHIN_M},{latitude_deg:.6f},{longitude_deg:.6f})"
    wanted = "".join(f"{one}{near};" for one in _CASTING_SHADE)
    query = f"[out:xml][timeout:{math.ceil(min(timeout_s, 180))}];({wanted});(._;>;);out;"
    # It answers 429 to a user who asks too often, and 504 when it is short of time or memory.
    service = _service("Overpass", "--overpass-url", 100_000_000, (429, 504))
    answer = download(service, url, timeout_s, BUSY_WAITS_S, urlencode({"data": query}).encode())
    try:
        root = ElementTree.fromstring(answer)
    except ElementTree.ParseError:
        root = None
    if root is None or root.tag != "osm":
        raise SunpathError("Overpass's answer is not a map, so nothing was written. Try again later.")
    # A query that runs out of time still has status 200, with a remark in place of the rest of the map.
    if "error" in root.findtext("remark", ""):
        raise SunpathError(
            "Overpass gave up before the map was whole, so nothing was written. Try again later."
        )
    return answer if any(kind_of({tag.get("k", ""): tag.get("v")}) for tag in root.iter("tag")) else None


def _terrain(
    url: str, latitude_deg: float, longitude_deg: float, timeout_s: float, progress: Callable[[float], None]
) -> bytes:
    """A GeoTIFF in Web Mercator, of the tiles round a place at the zoom whose cells are nearest to 30 m."""
    from ..formats.surroundings.geotiff import HEIGHTS, geotiff_bytes

    parallel_m = _EQUATOR_M * math.cos(math.radians(latitude_deg))
    zoom = round(math.log2(parallel_m / _TILE_PIXELS / _CELL_M))
    count, reach = 2**zoom, TERRAIN_WITHIN_M / parallel_m
    # These are shares of the way across the world from 180° W, and down it from the north.
    across = longitude_deg / 360 + 0.5
    down = 0.5 - math.asinh(math.tan(math.radians(latitude_deg))) / (2 * math.pi)
    columns, rows = (
        range(math.floor((at - reach) * count), math.floor((at + reach) * count) + 1) for at in (across, down)
    )
    service = _service("the server of the Terrain Tiles", "--terrain-url", 2_000_000, (429, 503))
    tiles = []
    for row, column in product(rows, columns):
        address = f"{url.rstrip('/')}/{zoom}/{column % count}/{row}.png"
        tiles.append(_heights(download(service, address, timeout_s, BUSY_WAITS_S)))
        progress(len(tiles) / len(rows) / len(columns))
    heights = np.block([tiles[start : start + len(columns)] for start in range(0, len(tiles), len(columns))])
    cell = _EQUATOR_M / count / _TILE_PIXELS
    left, top = _EQUATOR_M * (columns[0] / count - 0.5), _EQUATOR_M * (0.5 - rows[0] / count)
    to_system = (left, cell, 0, top, 0, -cell)
    # The tiles have the sea's bed in them. The deep of it is raised, or it would be taken for holes. The
    # rest is left to the reader, which knows the sea from land that is below it.
    heights = np.maximum(heights, -440)
    tags = {"TIFFTAG_COPYRIGHT": TERRAIN_CREDIT}
    return geotiff_bytes(heights, "EPSG:3857", to_system, HEIGHTS, tags)


def _heights(png: bytes) -> Floats:
    """A tile's heights in metres, which are red × 256 + green + blue / 256 - 32768."""
    try:
        with Image.open(io.BytesIO(png), formats=["PNG"]) as tile:
            if tile.size == (_TILE_PIXELS, _TILE_PIXELS):
                return np.array(tile.convert("RGB")) @ np.array([256, 1, 1 / 256]) - 32768
    except (OSError, SyntaxError, Image.DecompressionBombError):
        pass
    raise SunpathError(
        check_option("A tile of terrain is not what it should be, so nothing was written.", "--terrain-url")
    )
