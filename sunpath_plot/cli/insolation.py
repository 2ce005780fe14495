"""``sunpath insolation``."""

from pathlib import Path
from typing import Any

import click

from . import options as shared
from . import output


@click.command(
    epilog=shared.example(
        "sunpath insolation --weather phoenix.epw",
        "sunpath insolation --lat 40 --date 2026-01-21 --textbook",
    )
)
@shared.optional_site
@shared.dates("Tabulate this day hour by hour, in place of the months.")
@shared.data_formats
@shared.output_file()
@shared.point
@shared.time_basis
@shared.whole_site
def insolation(site_file: Path | None, out: Path | None, **options: Any) -> None:
    """Tabulate the light on collectors.

    With no collector given, there is a column for each of several tilts and trackers.
    """
    from ..assessment.tables.insolation import insolation
    from ..results import phrases
    from ..results.insolation_text import insolation_text
    from ..results.records.any_result import to_json
    from ..results.records.tables import insolation_rows
    from ..results.records.writing import csv_text

    site = shared.load(site_file, options)
    form = shared.data_format(options, out)
    results = [
        insolation(site, date=day, time=options["time"], point=options["point"])
        for day in options["dates"] or [None]
    ]
    output.tell([*site.notes, phrases.correction(site) if form != "text" else None], results[0].warnings)
    if form == "json":
        text = "".join(to_json(result) + "\n" for result in results)
    elif form == "csv":
        text = csv_text([row for result in results for row in insolation_rows(result)])
    else:
        text = "\n".join(map(insolation_text, results))
    output.emit(text, out, site.files, is_data=form != "text")
