"""``sunpath panels``."""

from pathlib import Path
from typing import Any

import click

from ..base.errors import SunpathError
from . import options as shared
from . import output
from .replacing import require_replaceable


@click.command(
    epilog=shared.example("sunpath panels house.yaml -o roof.png", "sunpath panels house.yaml --csv")
)
@click.argument("site_file", metavar="SITE", type=shared.PATH)
@shared.output_file(
    "A .png, .pdf or .svg picture, or a .json or .csv file. By default, the site's name and -panels.png."
)
@shared.data_formats
@shared.area
@shared.years
@shared.picture
@shared.place
@shared.light
def panels(site_file: Path, out: Path | None, **options: Any) -> None:
    """Lay out the site's panels, and draw each one's yield."""
    from ..assessment.assess import assess
    from ..base.saving import picture_format
    from ..results import phrases, records
    from ..results.assessment_text import layout_text

    site = shared.load_pair(site_file, options)[0]
    site.require_panels()
    form = shared.data_format(options, out)
    wants_picture = form == "text" or (out is not None and out.suffix.lower() in (".png", ".pdf", ".svg"))
    picture = (out or shared.named_after(site_file, "panels.png")) if wants_picture else None
    if picture:
        picture_format(picture)
        require_replaceable(picture, site.files)
    result = assess(site.standing, years=options["years"])
    if result.why_no_figure:
        raise SunpathError(result.why_no_figure)
    warnings = result.warnings
    if picture:
        from ..render.panels import panels_chart

        drawn = panels_chart(result, **shared.page(options))
        drawn.save(picture, dpi=options["dpi"])
        warnings = drawn.warnings
    output.tell([*site.notes, phrases.correction(site)] if form != "text" else [], warnings)
    if form == "text":
        output.emit(f"{layout_text(result)}\nWrote {picture}\n")
    else:
        text = (
            records.to_json(result) + "\n" if form == "json" else records.csv_text(records.panel_rows(result))
        )
        output.emit(text, None if picture else out, site.files, is_data=True)
