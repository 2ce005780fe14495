"""``sunpath chart`` and ``sunpath map``."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from ..choices import CHART_KINDS, HALVES, MAP_METRICS, MONTH_SETS, PROJECTIONS
from ..errors import SunpathError
from . import options as shared
from . import output
from .options import Options

if TYPE_CHECKING:
    from ..render.page import Chart
    from ..site import Site

_KIND_OPTIONS = {
    "sunpath": (
        "projection", "looking_up", "time", "half", "months", "dates", "at", "energy", "cells", "twelve_hour",
        "from_south", "azimuth_limits", "altitude_limits",
    ),
    "calendar": ("time", "twelve_hour"),
    "months": (),
    "orientation": ("from_south",),
}  # fmt: skip


@click.command(
    epilog=shared.example(
        "sunpath chart garden.yaml -o garden.png",
        "sunpath chart --lat 40 --projection stereographic -o sky.pdf",
    )
)
@shared.optional_site
@shared.output_file("A .png, .pdf or .svg file. By default, the site's name and -chart.png.")
@click.option(
    "--kind",
    type=shared.one_of(CHART_KINDS),
    default="sunpath",
    help="Sun paths; shade by date and hour; energy by month; or by tilt and azimuth.",
)
@click.option(
    "--projection", type=shared.one_of(PROJECTIONS), default="cartesian", help="All but the first are round."
)
@click.option("--looking-up", is_flag=True, help="Mirror a round chart, as a fisheye sees the sky.")
@shared.time_basis
@click.option("--half", type=shared.one_of(HALVES), help="Half the year, with single hour lines.")
@click.option(
    "--months", type=shared.one_of(MONTH_SETS), default="paired", help="Seven curves, or all twelve."
)
@shared.dates("Draw this day too, with its hours marked.")
@click.option("--at", multiple=True, metavar="MOMENT", help='Mark the sun at "2026-06-21 14:30". Repeatable.')
@click.option("--energy", is_flag=True, help="Colour the sky by where the year's beam comes from.")
@click.option("--cells", is_flag=True, help="Print each month-by-hour cell's share of the beam.")
@shared.point
@shared.years
@click.option("--12-hour/--24-hour", "twelve_hour", default=False, help="Write 3 pm, or 15:00.")
@click.option("--from-south/--from-north", default=None, help="Label azimuth from south, east positive.")
@click.option(
    "--azimuth-limits",
    type=shared.AZIMUTH,
    nargs=2,
    metavar="LEFT RIGHT",
    help="The chart's edges, from true north.",
)
@click.option("--altitude-limits", type=shared.ANGLE, nargs=2, metavar="LOW HIGH", help="Its bottom and top.")
@shared.picture
@shared.whole_site
def chart(site_file: Path | None, out: Path | None, kind: str, **options: Any) -> None:
    """Draw a sun-path chart, or another picture of the year."""
    context = click.get_current_context()
    for parameter in context.command.params:
        name = parameter.name or ""
        given = context.get_parameter_source(name) is ParameterSource.COMMANDLINE
        if given and name in _KIND_OPTIONS["sunpath"] and name not in _KIND_OPTIONS[kind]:
            raise SunpathError(f"{parameter.opts[0]} does not apply to --kind {kind}. Leave it out.")
    site = shared.load(site_file, options).grown(options["years"])
    out = out or shared.named_after(site_file, "chart.png")
    from ..formats.results import phrases

    drawn = _drawn(site, kind, options)
    drawn.save(out, dpi=options["dpi"])
    output.tell(
        [*site.notes, phrases.correction(site), phrases.first_point(site, options["point"])], drawn.warnings
    )
    output.emit(f"Wrote {out}\n")


def _drawn(site: "Site", kind: str, options: Options) -> "Chart":
    import sunpath_plot

    keywords = {key: options[key] for key in ("point", *_KIND_OPTIONS[kind]) if options[key] is not None}
    if kind != "sunpath":
        return getattr(sunpath_plot, f"{kind}_chart")(site, **keywords, **shared.page(options))
    moments = [shared.moment(text, options["dates"]) for text in keywords.pop("at")]
    drawn = sunpath_plot.SunPathChart(site, **keywords, **shared.page(options))
    for moment in moments:
        drawn.draw_sun(moment, time=options["time"])
    return drawn


@click.command(
    "map",
    epilog=shared.example(
        "sunpath map roof.yaml -o roof.png",
        "sunpath map garden.yaml --metric sun-hours --months Apr-Sep -o beds.pdf",
    ),
)
@click.argument("site_file", metavar="SITE", type=shared.PATH)
@shared.output_file(
    "A .png, .pdf or .svg picture, or a .json or .csv file. By default, the site's name and -map.png."
)
@shared.data_formats
@click.option(
    "--metric",
    type=shared.one_of(MAP_METRICS),
    default="solar-access",
    help="What to colour by; sun-hours is direct sun a day.",
)
@click.option(
    "--months", type=shared.Typed("months", "dates.months"), help="Those to count, such as Apr-Sep or 6,7,8."
)
@click.option("--spacing", metavar="LENGTH", help="Between cells, in place of the area's own.")
@shared.years
@shared.picture
@shared.whole_site
def area_map(site_file: Path, out: Path | None, **options: Any) -> None:
    """Map sun and shade across the site's area."""
    from ..assessment.area_map import map_area
    from ..formats.files import check_output, picture_format
    from ..formats.results import assessment_text, phrases, records
    from ..formats.values import length_m

    site, form = shared.load(site_file, options).grown(options["years"]), shared.data_format(options, out)
    wants_picture = form == "text" or (out is not None and out.suffix.lower() in (".png", ".pdf", ".svg"))
    picture = (out or shared.named_after(site_file, "map.png")) if wants_picture else None
    if picture:
        picture_format(picture)
        check_output(picture, site.files)
    spacing = length_m(options["spacing"], "--spacing", site.units) if options["spacing"] else None
    with output.progress("Mapping") as advance:
        result = map_area(
            site,
            metric=options["metric"],
            months=options["months"] or (),
            spacing_m=spacing,
            progress=advance,
        )
    if picture:
        from ..render.plan import map_chart

        drawn = map_chart(result, **shared.page(options))
        drawn.save(picture, dpi=options["dpi"])
    output.tell(
        [*site.notes, phrases.correction(site)] if form != "text" else [],
        drawn.warnings if picture else result.warnings,
    )
    if form == "text":
        output.emit(f"{assessment_text.map_text(result)}\nWrote {picture}\n")
    else:
        text = (
            records.to_json(result) + "\n" if form == "json" else records.csv_text(records.map_rows(result))
        )
        output.emit(text, None if picture else out, site.files)
