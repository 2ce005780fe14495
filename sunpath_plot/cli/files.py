"""The commands that make and move files: ``convert``, ``fetch``, ``init``, ``sheet`` and ``schema``."""

import json
import sys
from datetime import date
from pathlib import Path
from typing import Any

import click

from ..choices import ANGLE_UNITS, EXPORTS, FILE_BEARINGS
from ..errors import SunpathError
from . import options as shared
from . import output
from .options import Options

_EXAMPLE_LATITUDE = 40.0


@click.command(
    epilog=shared.example(
        "sunpath convert suneye.csv --to pvgis",
        "sunpath convert garden.yaml --to sam-month-hour -o shade.csv",
    )
)
@click.argument("source", metavar="FILE", type=shared.PATH)
@click.option(
    "--to",
    type=shared.one_of(EXPORTS),
    metavar="FORMAT",
    help=f"One of: {', '.join(EXPORTS)}. By default, as the output's name suggests, or csv.",
)
@shared.output_file()
@click.option(
    "--bearings",
    type=shared.one_of(FILE_BEARINGS),
    help="How a horizon file counts azimuth, where it does not say.",
)
@click.option(
    "--declination", "declination_deg", type=shared.DECLINATION, help="For magnetic bearings, such as 7.6E."
)
@click.option(
    "--angle-unit", type=shared.one_of(ANGLE_UNITS), help="Of altitudes, where the file does not say."
)
@click.option(
    "--columns",
    type=shared.Typed("columns", "columns.typed_columns"),
    help='altitude-azimuth for two unnamed columns; or their names, as in "azimuth=Dir,altitude=Up".',
)
@click.option("--sheet", metavar="NAME", help="One of a workbook's sheets.")
@click.option("--skyline", metavar="NAME", help="One of a SunEye file's skylines, or average or maximum.")
@shared.point
@shared.whole_site
def convert(source: Path, to: str | None, out: Path | None, **options: Any) -> None:
    """Turn a horizon or site file into another tool's format."""
    from ..formats.horizon.convert import convert

    reading = {
        key: options[key]
        for key in ("bearings", "declination_deg", "angle_unit", "columns", "skyline", "sheet", "point")
    }
    to = to or {".hor": "pvsyst", ".yaml": "yaml", ".yml": "yaml"}.get(
        out.suffix.lower() if out else "", "csv"
    )
    converted = convert(source, to, **reading, **shared.overrides(options))
    output.tell(converted.notes, converted.warnings)
    output.emit(converted.text, out, converted.files)


@click.command(epilog=shared.example("sunpath fetch garden.yaml"))
@click.argument("site_file", metavar="SITE", type=shared.PATH)
@click.option("--force", is_flag=True, help="Replace files from an earlier download.")
@click.option(
    "--timeout",
    type=click.FloatRange(0.01, 3600),
    default=60,
    metavar="SECONDS",
    help="For each request.  [default: 60]",
)
@click.option("--url", help="The address of the PVGIS API, in place of version 5.3's.")
@shared.coordinates
def fetch(site_file: Path, force: bool, timeout: float, url: str | None, **options: Any) -> None:
    """Download weather and the terrain horizon from PVGIS.

    The files are saved beside the site file. This is the only command that uses the network, and it sends
    the site's latitude and longitude.
    """
    from ..formats import pvgis
    from ..formats.site.reader import read_coordinates

    latitude, longitude = read_coordinates(site_file, options["latitude_deg"], options["longitude_deg"])
    files = pvgis.fetch(
        site_file, latitude, longitude, url=url or pvgis.API_URL, timeout_s=timeout, overwrite=force
    )
    output.say(f"Wrote {files.weather} and {files.horizon}. Add these two lines to {site_file}:")
    for key, path in (("weather", files.weather), ("horizon", files.horizon)):
        is_plain = path.name.replace("-", "").replace("_", "").replace(".", "").isalnum()
        output.emit(f"{key}: {path.name if is_plain else json.dumps(path.name, ensure_ascii=False)}\n")


@click.command(
    epilog=shared.example("sunpath init garden.yaml --lat 40 --lon -105 --tilt 30 --bearings magnetic")
)
@click.argument("path", metavar="[FILE]", type=shared.PATH, default="site.yaml")
@click.option("--name", help="The site's name.")
@shared.place
@shared.collector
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
def init(path: Path, **options: Any) -> None:
    """Write a starter site file.

    At a terminal with no --lat, it asks a few questions. It never overwrites a file.
    """
    from ..formats.files import check_output, write_whole
    from ..formats.results import phrases
    from ..formats.site.starter import starter_text

    check_output(path, overwrite=False)
    if options["latitude_deg"] is None and sys.stdin.isatty():
        _ask(options, path)
    elif options["latitude_deg"] is None:
        options["latitude_deg"] = _EXAMPLE_LATITUDE
        output.tell(warnings=[f"The latitude, {_EXAMPLE_LATITUDE:g}, is an example. Change it to your own."])
    site = shared.load(None, options)
    text = starter_text(
        site,
        name=options["name"] or path.stem,
        surveyed=date.today(),
        keeps_zone=options["timezone"] is not None,
        magnetic=options["bearings"] == "magnetic"
        or (options["bearings"] is None and options["declination"] is not None),
        declination_deg=options["declination"],
    )
    write_whole(path, text.encode("utf-8", errors="replace"), overwrite=False)
    zone = f", in the time zone {site.timezone}. If that is wrong, check the signs" if site.timezone else ""
    output.tell([f"The site is at {phrases.place(site)}{zone}."], site.warnings)
    output.emit(f"Wrote {path}. Replace its examples with your readings, then run: sunpath assess {path}\n")


def _ask(options: Options, path: Path) -> None:
    from ..formats import values

    def ask(key: str, question: str, parse: Any, required: bool = False) -> None:
        while options[key] is None:
            answer = click.prompt(question, default=None if required else "", show_default=False).strip()
            if not answer and not required:
                return
            try:
                if key == "latitude_deg" and (pair := values.try_place(answer)):
                    options[key], options["longitude_deg"] = pair
                else:
                    options[key] = parse(answer, "That")
            except SunpathError as error:
                output.say(str(error))

    options["name"] = options["name"] or click.prompt("Name of the site", default=path.stem)
    ask("latitude_deg", "Latitude (such as 40.02, or 33.87 S)", values.latitude, required=True)
    ask("longitude_deg", "Longitude (such as 105.27 W; Enter to skip)", values.longitude)
    ask(
        "tilt_deg",
        "Tilt of the panel, 0 for a garden bed (Enter for the latitude)",
        values.tilt,
    )
    if options["tilt_deg"] != 0:
        ask(
            "azimuth_deg",
            "Direction it faces (such as SE or 135; Enter for the equator)",
            values.true_azimuth,
        )
    if options["bearings"] is None and options["longitude_deg"] is not None:
        options["bearings"] = (
            "magnetic"
            if click.confirm("Will you read bearings off a magnetic compass?", default=True)
            else "true"
        )


@click.command(epilog=shared.example("sunpath sheet --lat 40 --lon -105 -o sheet.pdf"))
@shared.optional_site
@shared.output_file(
    "The PDF to write, or a .csv file to fill in. By default, the site's name and -sheet.pdf."
)
@shared.paper
@click.option(
    "--date",
    "day",
    type=shared.DATE,
    metavar="YYYY-MM-DD",
    help="The day of the survey, for the declination.",
)
@shared.place
@click.option("--textbook", is_flag=True, help="Use the textbook's formulas and azimuth from south.")
def sheet(site_file: Path | None, out: Path | None, paper: str, day: date | None, **options: Any) -> None:
    """Write the field sheet to take outside.

    It has a blank chart for this latitude, a table for readings and a protractor to cut out.
    """
    if out is not None and out.suffix.lower() == ".csv":
        from ..formats.files import write_whole
        from ..formats.site.reader import read_units
        from ..formats.site.spreadsheet import blank_survey

        write_whole(out, blank_survey(read_units(site_file) if site_file else "m").encode(), overwrite=False)
        output.emit(
            f"Wrote {out}. Fill in a row for each thing, and add obstructions: {out.name} to the site.\n"
        )
        return
    site = shared.load(site_file, options)
    from ..report.sheet import write_sheet

    out = out or shared.named_after(site_file, "sheet.pdf")
    output.tell(warnings=write_sheet(site, out, paper=paper, date=day))
    output.emit(f"Wrote {out}\n")


@click.command(epilog=shared.example("sunpath schema -o site.schema.json"))
@shared.output_file()
def schema(out: Path | None) -> None:
    """Give the site file's JSON Schema, for editors."""
    from importlib.resources import files

    output.emit(files("sunpath_plot").joinpath("site.schema.json").read_text(encoding="utf-8"), out)
