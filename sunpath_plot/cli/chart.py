"""``sunpath chart``."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from ..base.choices import CHART_KINDS, HALVES, MONTH_SETS, PROJECTIONS
from ..base.errors import SunpathError
from . import options as shared
from . import output
from .options import Options
from .replacing import require_replaceable

if TYPE_CHECKING:
    from ..render.page import Chart
    from ..site import Site


# The options that each kind of chart takes. One that is listed only for other kinds is refused.
_KIND_OPTIONS = {
    "sunpath": (
        "projection", "looking_up", "time", "half", "months", "dates", "at", "energy", "cells", "twelve_hour",
        "from_south", "azimuth_limits", "altitude_limits", "photo",
    ),
    "calendar": ("time", "twelve_hour"),
    "months": (),
    "orientation": ("from_south",),
    "photo": ("time", "half", "months", "dates", "twelve_hour", "file"),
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
    help="Sun paths; shade by date and hour; energy by month, or by tilt and azimuth; paths on a photo.",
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
@click.option("--photo", is_flag=True, help="Put the site's photos behind the chart.")
@click.option("--file", metavar="NAME", help="Which photo --kind photo draws on, if there are several.")
@shared.point
@shared.purpose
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
        if given and any(name in own for own in _KIND_OPTIONS.values()) and name not in _KIND_OPTIONS[kind]:
            raise SunpathError(f"{parameter.opts[0]} does not apply to --kind {kind}. Leave it out.")
    site = shared.load(site_file, options).with_purpose(options["purpose"]).grown(options["years"])
    out = out or shared.named_after(site_file, "chart.png")
    require_replaceable(out, site.files)
    from ..results import phrases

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
