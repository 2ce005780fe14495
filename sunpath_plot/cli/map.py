"""``sunpath map``."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..base.choices import MAP_METRICS
from ..base.errors import SunpathError
from . import options as shared
from . import output
from .options import Options
from .replacing import require_replaceable

if TYPE_CHECKING:
    from ..site import Site

_MapAndWords = tuple[Any, Callable[[Any], str]]
"""A map, and the function that sets it out for the terminal."""


@click.command(
    "map",
    epilog=shared.example(
        "sunpath map roof.yaml -o roof.png",
        "sunpath map street.yaml --around 150 --metric light -o street.tif",
        "sunpath map garden.yaml --metric sun-hours --months Apr-Sep -o beds.pdf",
    ),
)
@shared.required_site
@shared.output_file(
    "A .png, .pdf or .svg picture, a .json or .csv file, or with --around a .tif. By default, the site's "
    "name and -map.png."
)
@shared.data_formats
@click.option(
    "--metric",
    type=shared.one_of(MAP_METRICS),
    default="solar-access",
    help="What to colour by; sun-hours is direct sun a day, and light is kWh/m² with the shade.",
)
@click.option(
    "--months", type=shared.Typed("months", "dates.months"), help="Those to count, such as Apr-Sep or 6,7,8."
)
@click.option("--spacing", metavar="LENGTH", help="Between cells, in place of the area's own.")
@click.option("--around", metavar="LENGTH", help="Map the surroundings' own surface within this distance.")
@shared.area
@shared.years
@shared.picture
@shared.whole_site
def area_map(site_file: Path, out: Path | None, **options: Any) -> None:
    """Map sun and shade across the site's areas, or its surroundings."""
    from ..results import phrases
    from ..results.records.areas import map_rows

    site = shared.load_pair(site_file, options)[0].grown(options["years"])
    form, is_geotiff = shared.data_format(options, out), shared.suffix_of(out) in (".tif", ".tiff")
    picture = out
    if out and is_geotiff:
        if not options["around"]:
            raise SunpathError("A GeoTIFF is of the surroundings. Add --around, with a distance.")
        require_replaceable(out, site.files)
    else:
        usual = shared.named_after(site_file, "map.png")
        picture = shared.picture_file(out, usual, site.files, form == "text")
    with output.progress("Mapping") as advance:
        result, in_words = (_around if options["around"] else _areas)(site, options, advance)
    warnings = result.warnings
    if picture and is_geotiff:
        from ..jobs.around import write_geotiff

        write_geotiff(result, picture)
    elif picture:
        from ..render.plan import map_chart

        drawn = map_chart(result, **shared.page(options))
        drawn.save(picture, dpi=options["dpi"])
        warnings = drawn.warnings
    output.tell([*site.notes, phrases.correction(site)] if form != "text" else [], warnings)
    if form == "text":
        output.emit(f"{in_words(result)}\nWrote {picture}\n")
    else:
        text = shared.data_text(result, form, map_rows)
        output.emit(text, None if picture else out, site.files, is_data=True)


def _areas(site: "Site", options: Options, progress: Callable[[float], None]) -> _MapAndWords:
    from ..assessment.areas.area_map import map_area
    from ..formats.values import length_m
    from ..results.assessment_text import map_text

    if site.surroundings and not site.areas:
        raise SunpathError("The site has no area to map. Add one, or map its surroundings with --around 100.")
    spacing = length_m(options["spacing"], "--spacing", site.units) if options["spacing"] else None
    asked = {"metric": options["metric"], "months": options["months"] or ()}
    return map_area(site, spacing_m=spacing, progress=progress, **asked), map_text


def _around(site: "Site", options: Options, progress: Callable[[float], None]) -> _MapAndWords:
    from ..assessment.around.around_map import map_around
    from ..formats.values import length_m
    from ..results.roof_text import around_text

    if options["spacing"] or options["area"]:
        raise SunpathError(
            "--around maps the cells of the surroundings' own grid. Leave out --spacing and --area."
        )
    is_turned = any(options[key] is not None for key in ("tilt_deg", "azimuth_deg", "mount"))
    asked = {"metric": options["metric"], "months": options["months"] or ()}
    radius_m = length_m(options["around"], "--around", site.units)
    collector = site.collector if is_turned else None
    return map_around(site, radius_m, collector=collector, progress=progress, **asked), around_text
