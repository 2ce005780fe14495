"""Downloading a typical year and a horizon from PVGIS."""

import json
from dataclasses import dataclass
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlencode

from ..base.errors import SunpathError
from ..base.saving import write_whole
from ..formats.files import decode
from ..formats.horizon.read_horizon import parse_horizon
from ..formats.weather.read_weather import parse_weather
from .downloading import Service, download, require_free

API_URL = "https://re.jrc.ec.europa.eu/api/v5_3/"
# PVGIS asks for a request that it was too busy for to be sent again after a while.
BUSY_WAITS_S = (1.0, 2.0, 4.0)


@dataclass(frozen=True)
class Fetched:
    """The two files that a download writes."""

    weather: Path
    horizon: Path


def fetch(
    site_file: Path, latitude_deg: float, longitude_deg: float, *, url: str, timeout_s: float, overwrite: bool
) -> Fetched:
    """Save a typical year without terrain shade, and the terrain horizon, once both can be read."""
    files = Fetched(
        *(site_file.with_name(f"{site_file.stem}-{kind}.json") for kind in ("weather", "horizon"))
    )
    for path in (files.weather, files.horizon):
        require_free(path, site_file, overwrite)
    if not url.startswith(("http://", "https://")):
        raise SunpathError(f"The address must begin with https:// or http://, as in {API_URL}")
    service = Service("PVGIS", "--url", 20_000_000, (429, 529), _refusal)
    query = {"lat": f"{latitude_deg:.6f}", "lon": f"{longitude_deg:.6f}", "outputformat": "json"}
    root = url.rstrip("/")
    weather = download(service, f"{root}/tmy?{urlencode(query)}&usehorizon=0", timeout_s, BUSY_WAITS_S)
    horizon = download(service, f"{root}/printhorizon?{urlencode(query)}", timeout_s, BUSY_WAITS_S)
    try:
        parse_weather(decode(weather, "", "answer").text, "")
        parse_horizon(decode(horizon, "", "answer").text, "")
    except SunpathError as error:
        raise SunpathError(
            f"PVGIS's answer cannot be used, so nothing was written: {error.message}"
        ) from None
    write_whole(files.weather, weather)
    write_whole(files.horizon, horizon)
    return files


def _refusal(error: HTTPError) -> str:
    """What to tell the user of an HTTP error, with the server's own reason where that helps."""
    try:
        said = "".join(filter(str.isprintable, str(json.loads(error.read(10_000))["message"])[:300]))
    except (ValueError, KeyError, TypeError, OSError, HTTPException, RecursionError):
        said = ""
    if "over the sea" in said.lower():
        return (
            "PVGIS has no data here, as it finds the place is over the sea. Check the signs: south and "
            "west are negative."
        )
    if error.code == 429 or error.code >= 500:
        return f"The PVGIS server is busy or at fault (HTTP {error.code}). Try again later."
    return f"PVGIS refused the request (HTTP {error.code}): {said or 'check --url.'}"
