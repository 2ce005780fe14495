"""``sunpath panels``."""

from pathlib import Path
from typing import Any

import click

from ..base.errors import SunpathError
from . import options as shared
from . import output


@click.command(
    epilog=shared.example("sunpath panels house.yaml -o roof.png", "sunpath panels house.yaml --csv")
)
@shared.required_site
@shared.output_file(
    "A .png, .pdf or .svg picture, or a .json or .csv file. By default, the site's name and -panels.png."
)
@shared.data_formats
@shared.area
@shared.years
@shared.picture
@shared.place
@shared.system
@shared.light
def panels(site_file: Path, out: Path | None, **options: Any) -> None:
    """Lay out the site's panels, and draw each one's yield."""
    from ..assessment.assess import assess
    from ..assessment.electricity.shorthand import spelt_out
    from ..assessment.study import OpenField
    from ..results import phrases
    from ..results.assessment_text import layout_text
    from ..results.records.assessment import panel_rows

    site = shared.load_pair(site_file, options)[0]
    site = spelt_out(site, OpenField(site).panels)
    site.require_panels()
    form = shared.data_format(options, out)
    usual = shared.named_after(site_file, "panels.png")
    picture = shared.picture_file(out, usual, site.files, form == "text")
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
        text = shared.data_text(result, form, panel_rows)
        output.emit(text, None if picture else out, site.files, is_data=True)
