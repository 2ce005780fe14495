"""``sunpath roofs``."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ..base.errors import SunpathError
from . import options as shared
from . import output
from .replacing import require_replaceable


@click.command(
    epilog=shared.example(
        "sunpath roofs street.yaml -o roofs.png",
        "sunpath roofs street.yaml --radius 8 --panels 10 >> street.yaml",
    )
)
@shared.required_site
@shared.output_file("A .png, .pdf or .svg picture to draw as well, or a .json or .csv file.")
@shared.data_formats
@click.option("--radius", metavar="LENGTH", help="How far from the survey point to look.  [default: 20 m]")
@click.option(
    "--panels",
    type=click.IntRange(1, 1000),
    metavar="COUNT",
    help="Print only the house's best face that has room for this many panels, and the panels.",
)
@shared.picture
@shared.place
@shared.light
def roofs(site_file: Path, out: Path | None, **options: Any) -> None:
    """Find the faces of the roofs in the site's surroundings.

    They are printed as lines to add to the site file, with the most light first.
    """
    from ..assessment.around.find_roofs import USUAL_RADIUS_M, find_roofs
    from ..base.saving import picture_format
    from ..formats.values import length_m
    from ..results import phrases, roof_text
    from ..results.records.areas import face_rows

    site = shared.load(site_file, options)
    form = shared.data_format(options, out)
    picture = out if out and out.suffix.lower() not in (".json", ".csv") else None
    if picture:
        picture_format(picture)
        require_replaceable(picture, site.files)
    radius_m = length_m(options["radius"], "--radius", site.units) if options["radius"] else USUAL_RADIUS_M
    with output.progress("Finding roofs") as advance:
        found = find_roofs(site, radius_m, progress=advance)
    warnings = found.warnings
    if picture:
        from ..render.roofs_chart import roofs_chart

        drawn = roofs_chart(found, **shared.page(options))
        drawn.save(picture, dpi=options["dpi"])
        warnings = drawn.warnings
    output.tell([*site.notes, *phrases.credits(site), f"Wrote {picture}" if picture else None], warnings)
    if form != "text":
        text = shared.data_text(found, form, face_rows)
    elif not found.faces:
        raise SunpathError(
            f"No roof was found within {phrases.length(radius_m, site.units)}. Check the site's place, or "
            "try a larger --radius."
        )
    elif count := options["panels"]:
        from ..jobs.around import choice_warnings, face_for_panels

        face = face_for_panels(found, count)
        output.tell(warnings=choice_warnings(found, face))
        text = roof_text.areas_yaml(replace(found, faces=(face,)))
        text += f"panels:\n  - {{area: {face.name}, count: {count}}}\n"
    else:
        text = roof_text.areas_yaml(found)
    if form == "text" and site.areas:
        warning = (
            f"{site_file.name} has areas already, and a key may be given only once. Put these lines in place "
            "of its own, or add the faces that you want to its list. Do not leave them at the end of the "
            "file."
        )
        output.tell(warnings=[warning])
    output.emit(text, None if picture else out, site.files, is_data=True)
