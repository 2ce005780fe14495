"""``sunpath sun``."""

from datetime import UTC, date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..base.choices import TimeBasis
from ..base.errors import SunpathError
from . import options as shared
from . import output
from .options import Options

if TYPE_CHECKING:
    from ..site import Site


# Each answer as text, as a JSON object's own keys, and as CSV rows.
_Answer = tuple[str, dict[str, Any], list[dict[str, Any]]]


@click.command(
    epilog=shared.example(
        'sunpath sun --lat 40 --lon -105 --at "2026-06-21 15:00"',
        "sunpath sun garden.yaml --date 2026-12-21 --step 30",
        "sunpath sun garden.yaml --year 2026 --csv",
    )
)
@shared.optional_site
@click.option(
    "--at",
    metavar="MOMENT",
    help='The sun at a moment, such as "2026-06-21 14:30", read in the --time chosen.',
)
@shared.dates("A table for this day.")
@click.option(
    "--step", type=shared.NUMBER, metavar="MINUTES", help="Between the rows of a day.  [default: 60]"
)
@click.option("--year", type=int, help="Rise, noon and set for each day of this year.")
@shared.data_formats
@shared.output_file()
@shared.point
@shared.time_basis
@shared.place
@shared.collector
@shared.sun_model
def sun(site_file: Path | None, out: Path | None, **options: Any) -> None:
    """Look up the sun's position, rising and setting.

    With no --at, --date or --year, gives today's table.
    """
    from ..results import phrases
    from ..results.records.tables import sun_record
    from ..results.records.writing import csv_text, json_line

    if options["at"] and site_file and ":" in site_file.name and not site_file.exists():
        raise SunpathError(f'Put the date and the time in quotes: --at "{options["at"]} {site_file}".')
    site = shared.load(site_file, options)
    form = shared.data_format(options, out)
    basis = site.sun.time_basis(options["time"])
    at, dates, year = options["at"], options["dates"], options["year"]
    # --at may go with one --date if it is a time alone, which is no longer than "12:30:00 pm".
    if (year is not None and (at or dates)) or (at and dates and (len(dates) > 1 or len(at) > 11)):
        raise SunpathError("Choose one of --at, --date and --year.")
    if options["step"] is not None and (at or year is not None):
        raise SunpathError("--step is for the table of a --date. Leave it out.")
    warnings = list(site.warnings)
    if at:
        answers = [_at(site, shared.moment(at, dates), basis, options, warnings)]
    elif year is not None:
        answers = [_year(site, year, basis, options)]
    else:
        days = dates or [datetime.now(site.timezone or UTC).date()]
        answers = [_day(site, day, basis, options) for day in days]
    first = phrases.first_point(site, options["point"])
    output.tell([*site.notes, first, phrases.correction(site) if form != "text" else None], warnings)
    if form == "json":
        found = (sun_record(site, basis, warnings, fields) for _, fields, _ in answers)
        text = "".join(json_line(record) + "\n" for record in found)
    elif form == "csv":
        text = csv_text([row for _, _, rows in answers for row in rows])
    else:
        text = "\n".join(words for words, _, _ in answers)
    output.emit(text, out, site.files, is_data=form != "text")


def _at(site: "Site", moment: datetime, basis: TimeBasis, options: Options, warnings: list[str]) -> _Answer:
    from ..assessment.tables.sun_tables import sun_at, sun_days
    from ..results import sun_text
    from ..results.records.tables import moment_record

    position = sun_at(site, moment, time=basis, point=options["point"])
    (day,) = sun_days(site, [position.time.date()], time=basis, point=options["point"])
    warnings += filter(None, [position.note])
    fields = moment_record(site, position, day)
    return sun_text.moment_text(site, position, day, basis), fields, [fields]


def _day(site: "Site", when: date, basis: TimeBasis, options: Options) -> _Answer:
    from ..assessment.tables.sun_tables import sun_days, sun_through_day
    from ..results import sun_text
    from ..results.records.tables import almanac_record, position_record

    step = 60 if options["step"] is None else options["step"]
    positions = sun_through_day(site, when, step_min=step, time=basis, point=options["point"])
    (day,) = sun_days(site, [when], time=basis, point=options["point"])
    rows = [position_record(site, position) for position in positions]
    text = sun_text.day_text(site, positions, day, basis)
    return text, almanac_record(site, day) | {"positions": rows}, rows


def _year(site: "Site", year: int, basis: TimeBasis, options: Options) -> _Answer:
    from ..assessment.tables.sun_tables import days_of_year, sun_days
    from ..results import sun_text
    from ..results.records.tables import almanac_record

    days = sun_days(site, days_of_year(year), time=basis, point=options["point"])
    rows = [almanac_record(site, day) for day in days]
    return sun_text.year_text(site, days, basis), {"year": year, "days": rows}, rows
