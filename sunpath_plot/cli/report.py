"""``sunpath report``."""

from pathlib import Path
from typing import Any

import click

from . import options as shared
from . import output
from .replacing import require_replaceable


@click.command(epilog=shared.example("sunpath report garden.yaml -o report.pdf --paper letter"))
@shared.optional_site
@shared.output_file("The PDF to write. By default, the site's name and -report.pdf.")
@shared.paper
@shared.purpose
@click.option("--brief", is_flag=True, help="Two pages only.")
@click.option(
    "--uncertainty/--no-uncertainty", default=True, help="Whether to find the likely range of the loss."
)
@shared.assessment
def report(site_file: Path | None, out: Path | None, **options: Any) -> None:
    """Write the site shading assessment report."""
    site, other = shared.load_pair(site_file, options)
    from ..report.report import write_report
    from ..results import phrases

    out = out or shared.named_after(site_file, "report.pdf")
    require_replaceable(out, site.files + (other.files if other else ()))
    keys = ("paper", "point", "time", "dates", "years", "rules", "purpose", "brief", "uncertainty")
    asked = {key: options[key] for key in keys}
    with output.progress("Writing the report") as advance:
        written = write_report(
            site, out, against=other, progress=advance, months=options["months"] or (), **asked
        )
    output.tell([*site.notes, phrases.correction(site)], written.warnings)
    output.emit(f"{written.lead}\nWrote {out}\n")
