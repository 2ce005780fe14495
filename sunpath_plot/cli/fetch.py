"""``sunpath fetch``."""

import json
from pathlib import Path
from typing import Any

import click

from ..base.errors import SunpathError
from . import options as shared
from . import output
from .options import Options


@click.command(epilog=shared.example("sunpath fetch garden.yaml", "sunpath fetch garden.yaml --surroundings"))
@shared.required_site
@click.option("--force", is_flag=True, help="Replace files from an earlier download.")
@click.option(
    "--timeout",
    type=click.FloatRange(0.01, 3600),
    default=60,
    metavar="SECONDS",
    help="For each request.  [default: 60]",
)
@click.option("--url", help="The address of the PVGIS API, in place of version 5.3's.")
@click.option(
    "--surroundings",
    is_flag=True,
    help="Download the terrain and the buildings round the site, and not from PVGIS.",
)
@click.option("--terrain-url", help="The address of Terrarium tiles, in place of those on AWS.")
@click.option("--overpass-url", help="The address of an Overpass API, in place of overpass-api.de's.")
@shared.town
@shared.coordinates
def fetch(site_file: Path, force: bool, timeout: float, url: str | None, **options: Any) -> None:
    """Download weather and a horizon from PVGIS, or the site's surroundings.

    The files are saved beside the site file. This uses the network, and sends the site's latitude and
    longitude.
    """
    from ..jobs import fetch as pvgis
    from ..sitefile.opening import read_coordinates
    from ..sitefile.overrides import Overrides

    overrides = Overrides(**shared.overrides(options))
    latitude, longitude, is_a_towns_centre = read_coordinates(site_file, overrides)
    if options["surroundings"]:
        if is_a_towns_centre:
            raise SunpathError(
                "Surroundings need the site's own latitude and longitude. A town's centre will not do."
            )
        if url:
            raise SunpathError(
                "--url is for PVGIS. For the surroundings, give --terrain-url and --overpass-url."
            )
        _surroundings(site_file, (latitude, longitude), force, timeout, options)
        return
    if options["terrain_url"] or options["overpass_url"]:
        raise SunpathError("--terrain-url and --overpass-url go with --surroundings. Add that too.")
    if is_a_towns_centre:
        cure = "For the site's own, give its latitude and longitude."
        output.tell(warnings=[f"The horizon is that of the town's centre. {cure}"])
    files = pvgis.fetch(
        site_file, latitude, longitude, url=url or pvgis.API_URL, timeout_s=timeout, overwrite=force
    )
    output.say(f"Wrote {files.weather} and {files.horizon}. Add these two lines to {site_file}:")
    for key, path in (("weather", files.weather), ("horizon", files.horizon)):
        output.emit(f"{key}: {_as_yaml(path)}\n", is_data=True)


def _as_yaml(path: Path) -> str:
    is_plain = path.name.replace("-", "").replace("_", "").replace(".", "").isalnum()
    return path.name if is_plain else json.dumps(path.name, ensure_ascii=False)


def _surroundings(
    site_file: Path, place: tuple[float, float], force: bool, timeout: float, options: Options
) -> None:
    from ..jobs.fetch_surroundings import fetch_surroundings

    addresses = {key: options[key] for key in ("terrain_url", "overpass_url") if options[key]}
    with output.progress("Downloading") as advance:
        files = fetch_surroundings(
            site_file, *place, timeout_s=timeout, overwrite=force, progress=advance, **addresses
        )
    lines = ["surroundings:", f"  - {{file: {_as_yaml(files.terrain)}, holds: terrain}}"]
    if files.buildings:
        lines.append(f"  - {_as_yaml(files.buildings)}")
    else:
        output.tell(warnings=["OpenStreetMap has no buildings near the site. Draw any that are there."])
    written = " and ".join(str(path) for path in (files.terrain, files.buildings) if path)
    output.say(f"Wrote {written}. Add these lines to {site_file}:")
    output.emit("\n".join([*lines, ""]), is_data=True)
