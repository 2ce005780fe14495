"""Getting weather or surroundings from public servers, when the user asks for them."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from ..base.errors import SunpathError
from ..base.saving import scratch_folder, write_whole
from ..jobs import fetch, fetch_surroundings
from ..site import Site
from .records import Offer
from .workspace import Workspace, safe_stem

_TIMEOUT_S = 60


@dataclass(frozen=True)
class Addresses:
    """Where the servers are. Only the command line can change them, and never the page."""

    pvgis: str = fetch.API_URL
    terrain: str = fetch_surroundings.TERRAIN_URL
    overpass: str = fetch_surroundings.OVERPASS_URL


def offers(site: Site, addresses: Addresses) -> list[Offer]:
    """What can be downloaded for a site, each with what would be sent and to whom."""
    if site.longitude_deg is None:
        return []
    place = f"the site's latitude and longitude ({site.latitude_deg:.6f}, {site.longitude_deg:.6f})"
    pvgis, terrain, overpass = (urlsplit(url).hostname for url in vars(addresses).values())
    return [
        {
            "what": "surroundings",
            "title": "Get terrain and buildings",
            "words": f"This sends {place} to {overpass}, for OpenStreetMap's buildings. It also asks "
            f"{terrain} for the tiles of terrain round the site. Nothing else is sent. Buildings come as "
            "flat-topped blocks, and some of their heights are guessed.",
        },
        {
            "what": "weather",
            "title": "Get weather from PVGIS",
            "words": f"This sends {place} to {pvgis}, for a typical year of weather from the European "
            "Commission's PVGIS. Nothing else is sent.",
        },
    ]


def weather(site: Site, workspace: Workspace, addresses: Addresses) -> str:
    """Save a year of weather beside the site file, and return its name."""
    with scratch_folder() as folder:
        files = fetch.fetch(
            folder / "site.yaml", *_place(site), url=addresses.pvgis, timeout_s=_TIMEOUT_S, overwrite=False
        )
        return _kept(files.weather, "weather", workspace)


def surroundings(
    site: Site, workspace: Workspace, addresses: Addresses, progress: Callable[[float], None]
) -> list[dict[str, str] | str]:
    """Save the terrain and the buildings beside the site file, and return their items of ``surroundings``."""
    with scratch_folder() as folder:
        files = fetch_surroundings.fetch_surroundings(
            folder / "site.yaml",
            *_place(site),
            terrain_url=addresses.terrain,
            overpass_url=addresses.overpass,
            timeout_s=_TIMEOUT_S,
            progress=progress,
        )
        terrain = {"file": _kept(files.terrain, "terrain", workspace), "holds": "terrain"}
        return [terrain, _kept(files.buildings, "buildings", workspace)] if files.buildings else [terrain]


def _place(site: Site) -> tuple[float, float]:
    if site.longitude_deg is None:
        raise SunpathError("Give the site's longitude first, under Settings.")
    return site.latitude_deg, site.longitude_deg


def _kept(file: Path, noun: str, workspace: Workspace) -> str:
    stem = safe_stem(workspace.path.stem, "site") if workspace.path else "site"
    path = workspace.new_file(f"{stem}-{noun}", file.suffix)
    write_whole(path, file.read_bytes())
    return path.name
