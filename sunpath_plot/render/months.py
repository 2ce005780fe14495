"""Energy received and lost in each month."""

from collections.abc import Sequence
from typing import Unpack

import numpy as np
from matplotlib.patches import Patch, Rectangle

from ..assessment.results import Figures
from ..assessment.study import Study
from ..base.choices import MONTH_ABBREVIATIONS
from ..results import phrases
from ..site import Site
from ..site.arguments import checked
from .page import Chart, PageOptions
from .scales import round_values
from .surround import Heading, Margins


@checked("site")
def months_chart(site: Site | Study, *, point: str | None = None, **page: Unpack[PageOptions]) -> Chart:
    """Draw bars of the light that the collector receives, and that shade takes, in each month.

    Args:
        site: The place, or a :class:`Study` of it.
        point: The name of the point to stand at. By default the first.
        page: ``ax``, ``title``, ``size``, ``theme``, ``transparent`` and ``heading``: see :class:`Chart`.

    Returns:
        The chart, to ``save`` or to show in a notebook.

    Example:
        >>> months_chart(load_site("obstructions/garden.yaml")).save("months.png")
    """
    study = Study.of(site, point)
    site = study.site
    access = phrases.percent(study.figures.solar_access_percent)
    chart = Chart(site, **page)
    chart.warn(*study.warnings)
    heading = Heading(
        chart.title_for(study.point, "Light by month"),
        f"{phrases.place(site)} · collector {phrases.collector(site, study.collector)}",
        phrases.headline(study),
        site.sky.short_name + ("" if study.why_no_figure else f" · solar access {access}"),
    )
    draw_month_bars(chart, study.months_of_light, heading, phrases.correction(site))
    return chart


def draw_month_bars(
    chart: Chart, months: Sequence[Figures], heading: Heading, note: str | None = None
) -> None:
    """Stack each month's light, received below and lost above, and finish the chart."""
    ax, theme = chart.ax, chart.theme
    beam, lost, total, received = np.array(
        [[m.beam_kwh_m2, m.beam_lost_kwh_m2, m.total_kwh_m2, m.shaded_total_kwh_m2] for m in months]
    ).T
    parts = (
        ("Diffuse and reflected, received", received - (beam - lost), theme.pale_sun),
        ("Beam received", beam - lost, theme.sun),
        ("Beam lost", lost, theme.shade),
        ("Diffuse and reflected, lost", np.maximum(total - received - lost, 0), theme.pale_shade),
    )
    bottom = np.zeros(12)
    key = []
    for name, heights, colour in parts:
        if heights.max() > 1e-6:
            # Axes.bar takes ten times as long, to find limits that are set below.
            for index, (low, height) in enumerate(zip(bottom, heights, strict=True)):
                ax.add_artist(Rectangle((index - 0.34, low), 0.68, height, facecolor=colour, lw=0, zorder=2))
            key.append(Patch(facecolor=colour, label=name))
            bottom = bottom + heights
    top = max(total.max(), 1) * 1.1
    ax.set(xlim=(-0.6, 11.6), ylim=(0, top))
    ticks = [tick for tick in round_values(0, top, 6) if tick <= top]
    chart.set_axis("x", range(12), MONTH_ABBREVIATIONS)
    chart.set_axis("y", ticks, [f"{tick:g}" for tick in ticks], "kWh/m² in the month")
    ax.hlines(ticks[1:], -0.6, 11.6, colors=theme.grid, linewidths=0.6, zorder=1)
    ax.tick_params(length=0)
    ax.spines["left"].set_visible(False)
    for index, month in enumerate(months):
        if month.beam_lost_percent is None or lost.any():
            text = phrases.percent(month.beam_lost_percent) if month.sun_hours else "no sun"
            notable = (month.beam_lost_percent or 0) >= 0.05
            colour = theme.shade if notable else theme.muted
            chart.write(text, (index, total[index]), 10, colour, notable, xytext=(0, 3), va="bottom")
    explained = "Figures over the bars are the share of that month's beam lost." if lost.any() else None
    chart.finish(heading, Margins(bottom=20, right=0), key, explained, note)
