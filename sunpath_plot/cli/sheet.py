"""``sunpath sheet``."""

from datetime import date
from pathlib import Path
from typing import Any

import click

from ..base.errors import SunpathError
from . import options as shared
from . import output
from .replacing import is_forced, require_replaceable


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
def sheet(
    site_file: Path | None, out: Path | None, paper: str | None, day: date | None, **options: Any
) -> None:
    """Write the field sheet to take outside.

    It has a blank chart for this latitude, a table for readings and a protractor to cut out.
    """
    if out is not None and out.suffix.lower() == ".csv":
        from ..base.saving import write_whole
        from ..sitefile.opening import read_units
        from ..sitefile.spreadsheet import blank_survey

        require_replaceable(out)
        if out.exists() and not is_forced():
            raise SunpathError(
                "this file exists, and was left as it is. Add --force to replace it.", str(out)
            )
        units = read_units(site_file) if site_file else "m"
        write_whole(out, blank_survey(units).encode(), overwrite=is_forced())
        output.emit(
            f"Wrote {out}. Fill in a row for each thing, and add obstructions: {out.name} to the site.\n"
        )
        return
    site = shared.load(site_file, options)
    from ..report.sheet import write_sheet

    out = out or shared.named_after(site_file, "sheet.pdf")
    require_replaceable(out, site.files)
    output.tell(warnings=write_sheet(site, out, paper=paper, date=day))
    output.emit(f"Wrote {out}\n")
