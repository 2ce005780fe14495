"""``sunpath init``."""

import os
import sys
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

import click

from ..base.errors import SunpathError
from . import options as shared
from . import output
from .options import Options

_EXAMPLE_LATITUDE = 40.0


@click.command(
    epilog=shared.example("sunpath init garden.yaml --lat 40 --lon -105 --tilt 30 --bearings magnetic")
)
@click.argument("path", metavar="[FILE]", type=shared.PATH, default="site.yaml")
@click.option("--name", help="The site's name.")
@shared.place
@shared.collector
@shared.kwp
@click.option(
    "--bearings",
    type=shared.one_of(("true", "magnetic")),
    help="Choose magnetic for readings off a plain compass.",
)
@click.option(
    "--declination",
    type=shared.DECLINATION,
    help="For magnetic bearings. By default it comes from the place and date.",
)
@click.option(
    "--units", type=shared.one_of(("m", "ft")), help="For the lengths that you will add to the file."
)
@click.option(
    "--surroundings",
    multiple=True,
    metavar="FILE",
    help="Lidar, a grid of heights or a map, in place of the example obstructions. Repeatable.",
)
@click.option(
    "--crs", metavar="SYSTEM", help="The first such file's system, such as EPSG:28992, if it names none."
)
def init(path: Path, **options: Any) -> None:
    """Write a starter site file.

    At a terminal with no --place or --lat, it asks a few questions. With --kwp, it asks how high the panels
    are. It never overwrites a file.
    """
    from ..base.saving import check_output, write_whole
    from ..results import phrases
    from ..sitefile.starter import starter_text

    check_output(path, overwrite=False)
    has_place = options["latitude_deg"] is not None or options["place"]
    if not has_place and sys.stdin.isatty():
        _ask(options, path)
    elif not has_place:
        options["latitude_deg"] = _EXAMPLE_LATITUDE
        output.tell(warnings=[f"The latitude, {_EXAMPLE_LATITUDE:g}, is an example. Change it to your own."])
    site = shared.load(None, options)
    has_panels = options["kwp"] and not options["surroundings"]
    height_m = _ask_height(options["units"] or "m") if has_panels and sys.stdin.isatty() else None
    text = starter_text(
        site,
        name=options["name"] or path.stem,
        surveyed=date.today(),
        keeps_zone=options["timezone"] is not None,
        magnetic=options["bearings"] == "magnetic"
        or (options["bearings"] is None and options["declination"] is not None),
        declination_deg=options["declination"],
        height_m=height_m,
        in_feet=options["units"] == "ft",
        surroundings=_surroundings(options, path.parent),
    )
    if options["surroundings"]:
        from ..sitefile.load_site import load_site

        # They are read once now, so that a wrong place or a missing system is found before a file is written.
        place = {"latitude": options["latitude_deg"], "longitude": options["longitude_deg"]}
        site = load_site(place | {"surroundings": _surroundings(options, Path())})
    write_whole(path, text.encode("utf-8", errors="replace"), overwrite=False)
    zone = f", in the time zone {site.timezone}. If that is wrong, check the signs" if site.timezone else ""
    output.tell([*site.notes, f"The site is at {phrases.place(site)}{zone}."], site.warnings)
    if has_panels and height_m is None:
        output.tell(["How high are the panels? They are at ground level until you give survey_height."])
    if options["surroundings"]:
        next_step = f"To find its roofs, run: sunpath roofs {path} -o roofs.png"
    else:
        next_step = f"Replace its examples with your readings, then run: sunpath assess {path}"
    output.emit(f"Wrote {path}. {next_step}\n")


def _surroundings(options: Options, folder: Path) -> list[dict[str, str]]:
    """The items of a site file's ``surroundings``, with paths from its folder."""
    if options["crs"] and not options["surroundings"]:
        raise SunpathError("--crs is the system of the file that --surroundings names. Add that too.")
    items = []
    for name in options["surroundings"]:
        path = Path(name) if Path(name).is_absolute() else Path(os.path.relpath(name, folder))
        items.append({"file": path.as_posix()})
    if options["crs"]:
        items[0]["crs"] = options["crs"]
    return items


def _ask(options: Options, path: Path) -> None:
    """Ask at the terminal for what the options lack, and put the answers into them."""
    from ..formats import values

    def ask(key: str, question: str, parse: Any) -> None:
        if options[key] is None:
            options[key] = _asked(question, parse)

    options["name"] = options["name"] or click.prompt("Name of the site", default=path.stem)
    _ask_where(options)
    if not options["place"]:
        ask("longitude_deg", "Longitude (such as 105.27 W; Enter to skip)", values.longitude)
    ask("tilt_deg", "Tilt of the panel, 0 for a garden bed (Enter for the latitude)", values.tilt)
    if options["tilt_deg"] != 0:
        question = "Direction it faces (such as SE or 135; Enter for the equator)"
        ask("azimuth_deg", question, values.true_azimuth)
    if options["bearings"] is None and (options["place"] or options["longitude_deg"] is not None):
        is_magnetic = click.confirm("Will you read bearings off a magnetic compass?", default=True)
        options["bearings"] = "magnetic" if is_magnetic else "true"
    if options["units"] is None and click.confirm("Will you measure in feet, not metres?", default=False):
        options["units"] = "ft"


def _ask_height(units: str) -> float:
    from ..formats import values

    def height_m(text: str, label: str) -> float:
        return values.within(values.length_m(text, label, units), 0, 1000, label)

    return _asked(f"How high above the ground are the panels, in {units}?", height_m, default="0") or 0.0


def _asked(question: str, parse: Callable[[str, str], float], default: str = "") -> float | None:
    """Ask until the answer can be read. An empty one gives ``None``."""
    while answer := click.prompt(question, default=default, show_default=bool(default)).strip():
        try:
            return parse(answer, "That")
        except SunpathError as error:
            output.say(str(error))
    return None


def _ask_where(options: Options) -> None:
    """Ask for a town or a latitude until one is given."""
    from ..formats.towns import place_or_town

    while True:
        answer = click.prompt("Town, or latitude (such as Boulder, Colorado; 40.02; or 33.87 S)")
        try:
            latitude, longitude, town = place_or_town(answer, "That")
        except SunpathError as error:
            output.say(str(error))
            continue
        if town:
            options["place"] = answer
        else:
            options["latitude_deg"] = latitude
            if longitude is not None:
                options["longitude_deg"] = longitude
        return
