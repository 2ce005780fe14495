"""Where an area gets the hours of sun that a rule asks for."""

from collections.abc import Sequence
from typing import Unpack

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.patches import Patch, PathPatch

from ..assessment.areas.extent import plan_view
from ..assessment.results import RuleResult, SunGrid
from ..results import rule_text
from ..site import Area, Site
from .page import Chart, PageOptions
from .panel import Panel
from .regions import region
from .surround import Heading, Margins

_CAPTION_PT, _GAP_PT = 31, 12


def rule_plans(judged: Sequence[tuple[str, Site, RuleResult]], **page: Unpack[PageOptions]) -> Chart:
    """A plan for each title, site and result, side by side."""
    sites = [site for _, site, _ in judged]
    chart = Chart(sites[0], **page)
    chart.know(*(obstruction for site in sites for obstruction in site.obstructions))
    theme = chart.theme
    _, _, first_result = judged[0]
    hours = first_result.rule.hours or 0
    enough = Patch(facecolor=theme.sunlit, edgecolor=theme.ink, lw=0.5, label=f"{hours:g} h of sun or more")
    key: list[Artist] = [enough, Patch(facecolor=theme.shade, label=f"Under {hours:g} h")]
    chart.ax.set_axis_off()
    chart.ax.set(xticks=[], yticks=[])
    chart.finish(Heading(rule_text.title(first_result), ""), Margins(0, 2, 0, 0), key)
    room = np.array(chart.ax.bbox.size) * 72 / chart.figure.dpi
    chart.ax.set(xlim=(0, room[0]), ylim=(0, room[1]))
    size = np.array([(room[0] + _GAP_PT) / len(judged) - _GAP_PT, room[1] - _CAPTION_PT * chart.scale])
    view = plan_view(sites)
    # The view is widened about its middle to the shape of a panel, so that the plan fills it.
    view = view.mean(axis=0) + np.outer([-0.5, 0.5], size * (np.ptp(view, axis=0) / size).max())
    for index, (title, site, result) in enumerate(judged):
        panel = Panel(chart, view, np.array([index * (size[0] + _GAP_PT), 0]), size)
        panel.ground()
        panel.obstructions(site, sites[0], with_names=True)
        if result.grid:
            _draw_hours(chart, panel, site, site.area_named(result.subject), result.grid, hours)
        panel.area_and_points(with_names=True)
        panel.north_and_scale()
        panel.caption(title, f"{rule_text.value(result)} gets {hours:g} h", rule_text.outcome(result))
    chart.labels.place()
    return chart


def _draw_hours(chart: Chart, panel: Panel, site: Site, area: Area, grid: SunGrid, least: float) -> None:
    """Colour the area by whether it gets at least ``least`` hours of sun."""
    outline = panel.paint(shapely.Polygon(area.outline_m), 4, fill=False, linewidth=0)
    # One more cell all round carries the colours out to the area's edge.
    on_plan = np.stack(
        [np.pad(one, 1, "reflect", reflect_type="odd") for one in (grid.x_m, grid.y_m)], axis=-1
    )
    x, y = np.moveaxis(panel.to_page(chart.site.to_plan(site.to_true(on_plan.T)).T), -1, 0)
    theme = chart.theme
    for colour, where in ((theme.sunlit, ~np.isnan(grid.hours)), (theme.shade, grid.hours < least - 1e-9)):
        patch = PathPatch(region(x, y, np.pad(where, 1, "edge")), facecolor=colour, linewidth=0, zorder=4)
        chart.ax.add_artist(patch)
        patch.set_clip_path(outline, chart.ax.transData)
