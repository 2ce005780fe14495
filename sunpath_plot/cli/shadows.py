"""``sunpath shadows``."""

from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from . import options as shared
from . import output
from .replacing import require_replaceable


@click.command(
    epilog=shared.example(
        "sunpath shadows garden.yaml --against extension.yaml -o plans.pdf",
        "sunpath shadows garden.yaml --date 2026-06-21 -o day.gif",
    )
)
@shared.required_site
@shared.output_file(
    "A .png, .pdf or .svg sheet, a .gif of one day, or .json or .csv. By default -shadows.png."
)
@shared.dates("In place of 21 March, June and December.")
@click.option("--times", "hours", type=shared.Typed("times", "times.hours"), help="In place of 9,12,15.")
@shared.what_ifs
@shared.area
@shared.data_formats
@shared.time_basis
@shared.picture
@shared.place
@click.option("--textbook", is_flag=True, help="Use the textbook's formulas and solar time.")
def shadows(site_file: Path, out: Path | None, **options: Any) -> None:
    """Draw plans of where the shadows fall."""
    from ..assessment.areas.shadows import cast_shadows
    from ..results import phrases, rule_text
    from ..results.records.areas import shadow_rows

    site, other = shared.load_pair(site_file, options)
    site, other = site.grown(options["years"]), other and other.grown(options["years"])
    form = shared.data_format(options, out)
    asked = {"against": other, **{key: options[key] for key in ("dates", "hours", "time")}}
    suffix = shared.suffix_of(out)
    wants_picture = form == "text" or suffix in (".png", ".pdf", ".svg", ".gif")
    picture = (out or shared.named_after(site_file, "shadows.png")) if wants_picture else None
    inputs = site.files + (other.files if other else ())
    if picture:
        require_replaceable(picture, inputs)
    if picture and suffix == ".gif":
        from ..render.shadows import animate_shadows

        is_usual = click.get_current_context().get_parameter_source("dpi") is ParameterSource.DEFAULT
        sharpness = {} if is_usual else {"dpi": options["dpi"]}
        with output.progress("Drawing the day", after_s=0) as advance:
            result = animate_shadows(
                site, picture, progress=advance, **asked, **sharpness, **shared.page(options)
            )
        warnings = result.warnings
    elif picture:
        from ..render.shadows import ShadowSheet, shadow_plans

        # Only a PDF is for printing. A picture for the screen takes the shape of its plans.
        page = shared.page(options)
        if suffix == ".pdf":
            sheet = shadow_plans(site, **asked, **page)
        else:
            sheet = ShadowSheet(cast_shadows(site, **asked), **page)
        sheet.save(picture, dpi=options["dpi"])
        result, warnings = sheet.shadows, sheet.warnings
    else:
        result = cast_shadows(site, **asked)
        warnings = result.warnings
    output.tell([*site.notes, phrases.correction(site) if form != "text" else None], warnings)
    if form == "text":
        summary = "" if suffix == ".gif" else f"{rule_text.shadows_text(result)}\n"
        output.emit(f"{summary}Wrote {picture}\n")
    else:
        text = shared.data_text(result, form, shadow_rows)
        output.emit(text, None if picture else out, inputs, is_data=True)
