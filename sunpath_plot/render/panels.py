"""A plan of the roof with its panels, each coloured and labelled by its yield."""

from typing import Unpack

import numpy as np
from matplotlib.patches import Polygon

from ..assessment.results import Assessment, ObstructionResult
from ..base.arrays import Floats
from ..base.errors import SunpathError, require_type
from ..results import panel_text, phrases
from ..results.amounts import rounded
from ..site.arguments import checked
from . import fonts
from .labels import wrapped_name
from .map_scale import colour_by_light
from .page import Chart, PageOptions
from .plan_parts import (
    draw_compass_and_scale,
    draw_obstructions,
    name_the_areas,
    plans_of,
    point_to,
)
from .scales import round_values
from .surround import Heading, Margins

# The colours span at least this share of the best yield, so that a tiny difference looks tiny.
_LEAST_SPAN = 0.2
_SMALLEST_TYPE_PT, _LARGEST_TYPE_PT = 4.5, 13
_MOST_POINTERS = 4


@checked()
def panels_chart(result: Assessment, **page: Unpack[PageOptions]) -> Chart:
    """Draw a site's panels on a plan of the roof, each coloured and labelled by its kWh a year.

    Under a clear sky there are no kWh, so each shows its yield as a percentage of an unshaded panel's.

    Args:
        result: What :func:`assess` returned for a site with ``panels``.
        page: ``ax``, ``title``, ``size``, ``theme``, ``transparent`` and ``heading``: see :class:`Chart`.

    Returns:
        The chart, to ``save`` or to show in a notebook.

    Example:
        >>> panels_chart(assess(load_site("obstructions/house.yaml"))).save("panels.png")
    """
    require_type("result", result, Assessment, "the result of assess")
    result.site.require_panels()
    if result.why_no_figure:
        raise SunpathError(result.why_no_figure)
    site = result.site
    # The axes are in the site's own unit of length.
    per_metre = site.units_a_metre
    areas = [area for area in site.areas if any(one.area == area.name for one in result.panels)]
    outlines = [area.outline_m * per_metre for area in areas]
    low, high = _view(result, outlines)
    across, up = 9 * (high - low) / (high - low).max()
    chart = Chart(site, (max(across + 1.5, 8), up + 1.9), **page)
    chart.warn(*result.warnings)
    chart.backs_labels = site.surroundings is not None
    chart.ax.set(xticks=[], yticks=[], facecolor="none" if page.get("transparent") else chart.theme.ground)
    for spine in chart.ax.spines.values():
        spine.set(visible=True, color=chart.theme.hour)
    has_kwh = result.year.yield_kwh is not None
    shown = "kWh a year" if has_kwh else "yield as a percentage of an unshaded one's"
    note = f"Each panel shows its {shown}."
    if any(one.wiring == "string" for one in result.panels):
        note += " In a string, a shaded panel can hold back the rest."
    chart.finish(_heading(chart, result), Margins(0, 4, 68, 4), (), note, *phrases.credits(site))
    # The view grows to the shape of the room that is left, so that the plan fills it.
    room = np.array(chart.ax.bbox.size)
    low, high = (low + high) / 2 + np.outer([-0.5, 0.5], room * ((high - low) / room).max())
    chart.ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    for outline in outlines:
        chart.ax.add_patch(
            Polygon(outline, facecolor="#FFFFFF80", edgecolor=chart.theme.ink, linewidth=1, zorder=2.2)
        )
        chart.labels.avoid([np.vstack([outline, outline[:1]])], 2)
    _draw_panels(chart, result, per_metre, chart.width_pt / (high - low)[0])
    pointers = [_point_to(chart, found, per_metre) for found in result.obstructions[:_MOST_POINTERS]]
    draw_compass_and_scale(chart, low, high, outlines + [box for box in pointers if box is not None])
    draw_obstructions(chart, per_metre, low, high, unnamed={area.roof for area in areas})
    name_the_areas(chart, per_metre, {area.name: _caption(result, area.name) for area in areas})
    chart.labels.place()
    return chart


def _view(result: Assessment, outlines: list[Floats]) -> tuple[Floats, Floats]:
    """Find the corners of a view of the panels' areas, and of their whole roofs if that costs little."""
    site = result.site
    corners = np.vstack(outlines)
    roofs = {site.area_named(one.area).roof for one in result.panels}
    plans = plans_of(site, (one for one in site.obstructions if one.name in roofs))
    whole = np.vstack([corners, *plans])
    if np.ptp(whole, axis=0).max() < 1.5 * np.ptp(corners, axis=0).max():
        corners = whole
    size = np.ptp(corners, axis=0)
    size = np.maximum(size + 0.24 * size.max(), 0.55 * size.max())
    centre = (corners.min(axis=0) + corners.max(axis=0)) / 2
    return centre - size / 2, centre + size / 2


def _heading(chart: Chart, result: Assessment) -> Heading:
    site, lost = result.site, phrases.percent(panel_text.electricity_lost_percent(result))
    subtitle = (
        f"{panel_text.counted(result.panels)} · {site.place or phrases.place(site)} · {site.sky.short_name}"
    )
    light = f"{phrases.percent(panel_text.light_lost_percent(result))} of the light"
    title = chart.title_for(None, "Panels")
    if result.year.yield_kwh is None:
        return Heading(title, subtitle, f"{lost} of the electricity lost", f"shade takes {light}")
    headline = f"About {rounded(result.year.yield_kwh)} kWh a year"
    return Heading(title, subtitle, headline, f"shade takes {lost} of the electricity, and {light}")


def _caption(result: Assessment, area: str) -> str:
    strings = [one for one in result.panels if one.area == area]
    count = sum(one.count for one in strings)
    lines = [wrapped_name(area), f"{count} {phrases.plural(count, 'panel')}"]
    if result.year.yield_kwh is not None:
        lines.append(f"{sum(round(one.yield_kwh or 0) for one in strings):,} kWh")
    return "\n".join(lines)


def _draw_panels(chart: Chart, result: Assessment, per_metre: float, points_a_unit: float) -> None:
    each = [panel for string in result.panels for panel in string.each]
    has_kwh = result.year.yield_kwh is not None
    values = np.array([panel.yield_kwh if has_kwh else panel.yield_percent for panel in each], dtype=float)
    corners = np.array([panel.corners_m for panel in each])[..., :2] * per_metre
    ticks = round_values(min(values.min(), (1 - _LEAST_SPAN) * values.max()), max(values.max(), 1), 6)
    width = float(np.clip(points_a_unit * per_metre / 60, 0.3, 0.9))
    colours = colour_by_light(chart, list(corners), values, ticks, width)
    names = [f"{tick:g}" if has_kwh else f"{tick:g} %" for tick in ticks]
    chart.draw_colour_scale(
        colours, ticks, names, "kWh a year" if has_kwh else "Of an unshaded panel's yield"
    )
    shortest_pt = np.hypot(*np.diff(corners[:, :3], axis=1).T).min() * points_a_unit
    texts = [f"{value:.0f}" for value in values]
    widest_pt = fonts.measure(max(texts, key=len), 10, True)[0]
    size = min(0.72 * shortest_pt * 10 / widest_pt, _LARGEST_TYPE_PT * chart.scale)
    for panel, text, fill in zip(corners, texts, colours.to_rgba(values), strict=True):
        chart.labels.reserve(panel.mean(axis=0), tuple(0.8 * np.ptp(panel, axis=0) * points_a_unit))
        if size >= _SMALLEST_TYPE_PT:
            ink = "white" if fill[:3] @ np.array([0.3, 0.59, 0.11]) < 0.55 else None
            chart.write(text, panel.mean(axis=0).tolist(), size / chart.scale, ink, bold=True)
    if size < _SMALLEST_TYPE_PT:
        chart.warn("The panels are too small to label. Make the picture larger, or draw one area at a time.")


def _point_to(chart: Chart, found: ObstructionResult, per_metre: float) -> Floats | None:
    """Mark the way to something costly that is out of the picture, and return a box round the mark."""
    if (found.yield_regained_percent or 0) < 0.1:
        return None
    kwh = found.yield_regained_kwh
    cost = phrases.percent(found.yield_regained_percent) if kwh is None else f"{rounded(kwh)} kWh"
    return point_to(chart, found.obstruction, f"{wrapped_name(found.name)}\ntakes\n{cost}", per_metre)
