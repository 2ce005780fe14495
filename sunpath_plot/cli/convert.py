"""``sunpath convert``."""

from pathlib import Path
from typing import Any

import click

from ..base.choices import ANGLE_UNITS, COLUMN_ORDERS, EXPORTS, FILE_BEARINGS
from . import options as shared
from . import output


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
    help=f"For bare numbers, one of: {', '.join(COLUMN_ORDERS)}. "
    'Under a header, their names, as in "azimuth=Dir,altitude=Up".',
)
@click.option("--sheet", metavar="NAME", help="One of a workbook's sheets.")
@click.option("--skyline", metavar="NAME", help="One of a SunEye file's skylines, or average or maximum.")
@click.option(
    "--step",
    "step_min",
    type=shared.NUMBER,
    metavar="MINUTES",
    help="Between the rows of a series.  [default: 15]",
)
@shared.point
@shared.whole_site
def convert(source: Path, to: str | None, out: Path | None, **options: Any) -> None:
    """Turn a horizon or site file into another tool's format."""
    from ..jobs.convert import convert

    keys = ("bearings", "declination_deg", "angle_unit", "columns", "skyline", "sheet", "point", "step_min")
    to = to or {".hor": "pvsyst", ".yaml": "yaml", ".yml": "yaml"}.get(shared.suffix_of(out), "csv")
    converted = convert(source, to, **{key: options[key] for key in keys}, **shared.overrides(options))
    output.tell(converted.notes, converted.warnings)
    output.emit(converted.text, out, converted.files, is_data=True)
