"""A map of shade on a plan of the site."""

from dataclasses import replace
from itertools import islice
from typing import Unpack

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.patheffects import AbstractPathEffect, withStroke

from ..assessment.areas.area_map import AreaMap
from ..assessment.around.around_map import AroundMap
from ..base.arrays import Floats, runs
from ..base.errors import require_type
from ..obstruction.obstruction import Obstruction
from ..results import phrases
from ..results.garden_text import FULL_SUN_H
from ..site.arguments import checked
from .around import around_chart
from .labels import around, wrapped_name
from .map_scale import METRICS, draw_scale
from .page import Chart, PageOptions
from .plan_parts import (
    MOST_NAMES,
    backed_label,
    draw_compass_and_scale,
    draw_obstructions,
    name_the_areas,
    plans_of,
    point_to,
)
from .scales import round_values
from .surround import Heading, Margins

_ROOF_M = 2
_MOST_POINTERS = 4
_FIELDS = {
    "solar-access": "solar_access_percent",
    "beam-lost": "beam_lost_percent",
    "sun-hours": "sun_hours_a_day",
    "light": "light_kwh_m2",
}


@checked()
def map_chart(area_map: AreaMap, **page: Unpack[PageOptions]) -> Chart:
    """Draw a map of an area on a plan of the site, with its obstructions, points and best spot.

    Args:
        area_map: What :func:`map_area` or :func:`map_around` returned. Its ``metric`` is what the colours
            show.
        page: ``ax``, ``title``, ``size``, ``theme``, ``transparent`` and ``heading``: see :class:`Chart`.

    Returns:
        The chart, to ``save`` or to show in a notebook.

    Example:
        >>> area_map = map_area(load_site("obstructions/back-garden.yaml"), metric="sun-hours")
        >>> map_chart(area_map).save("map.png")
    """
    require_type("area_map", area_map, AreaMap, "the result of map_area")
    if isinstance(area_map, AroundMap):
        return around_chart(area_map, page)
    site = area_map.site
    # The axes are in the site's own unit of length.
    per_metre = site.units_a_metre
    outlines = [area.outline_m * per_metre for area in area_map.areas]
    corners = np.vstack(outlines)
    plans = plans_of(site, site.obstructions)
    # A garden is shown with what stands round it. A roof is what matters on its own map, and fills it.
    is_raised = min(z for area in area_map.areas for _, _, z in area.corners_m) > _ROOF_M
    low, high = _view(corners, plans, 0.04 if is_raised else 0.3)
    across, up = 7.8 * (high - low) / (high - low).max()
    chart = Chart(site, (max(across + 2.2, 7.5), up + 2.2), **page)
    chart.warn(*area_map.warnings)
    chart.backs_labels = is_raised
    ax, theme = chart.ax, chart.theme
    name, unit = METRICS[area_map.metric]
    _draw_cells(chart, area_map, per_metre)
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    for which, (start, stop), title in (("x", (low[0], high[0]), "East"), ("y", (low[1], high[1]), "North")):
        ticks = [tick for tick in round_values(start, stop, 8) if start <= tick <= stop]
        meaning = f"{which} on the plan" if site.plan_heading_deg else f"{title} of the survey point"
        names = [f"{tick:zg}".replace("-", "−") for tick in ticks]
        chart.set_axis(which, ticks, names, f"{meaning}, {site.units}")
    for spine in ax.spines.values():
        spine.set(visible=True, color=theme.hour)
    draw_compass_and_scale(chart, low, high, [*outlines, *plans, *_point_to_the_nearest(chart, per_metre)])
    draw_obstructions(chart, per_metre, low, high)

    name_the_areas(chart, per_metre)
    key: list[Line2D] = []
    if site.points:
        key.append(_mark_the_points(chart, corners.mean(axis=0), per_metre))
    if _shows_full_sun(area_map):
        label = f"{FULL_SUN_H} hours, the edge of full sun"
        key.append(Line2D([], [], color="white", linewidth=1.4, path_effects=_casing(chart), label=label))
    headline = detail = ""
    if (best := area_map.best) and area_map.is_even:
        headline = f"{name}: {np.nanmean(area_map.values):.1f} {unit} everywhere"
    elif best:
        spot = np.array([best.position_m[:2]]) * per_metre
        key.insert(0, chart.mark(spot, 17, marker="*", label="Best spot"))
        value = getattr(best, _FIELDS[area_map.metric])
        headline = f"Best spot: {value:.1f} {unit} {name.lower()}"
        if area_map.metric == "light":
            headline = f"Best spot: {value:,.0f} {unit}"
        detail = (f"{best.area}, " if best.area else "") + phrases.position(site, best.position_m)
    parts = [phrases.capitalised(phrases.months(area_map.months))]
    if area_map.metric != "sun-hours":
        parts += [phrases.mapped_surface(site), site.sky.short_name]
    notes = [f"Cells are {phrases.spacing(area_map.areas, site.units)} apart."]
    if np.isnan(area_map.sun_hours_a_day).any():
        notes.append("Blank ones are inside a solid.")
    notes.append(f"Survey height {phrases.length(site.survey_height_m, site.units)}.")
    heading = Heading(chart.title_for(None, name), " · ".join(parts), headline, detail)
    margins = Margins(right=66, hugs=True)
    chart.finish(heading, margins, key, *notes, phrases.correction(site), *phrases.credits(site))
    return chart


def _casing(chart: Chart) -> list[AbstractPathEffect]:
    """A dark edge for a white line, with which it looks the same on the map and in the key."""
    return [withStroke(linewidth=2.6, foreground=chart.theme.ink)]


def _point_to_the_nearest(chart: Chart, per_metre: float) -> list[Floats]:
    """Point to what looms largest over the areas from outside the picture. Return a box round each mark."""
    site = chart.site
    middle = np.mean([site.to_true(area.centre_m()) for area in site.areas], axis=0)

    def steepness(obstruction: Obstruction) -> float:
        plan, top_m = obstruction.shape.plan(), obstruction.shape.top_m
        if plan is None or top_m is None:
            return 0
        return float((top_m - middle[2]) / max(np.hypot(*(plan - middle[:2]).T).min(), 0.1))

    looming = sorted((one for one in site.obstructions if steepness(one) > 0.1), key=steepness, reverse=True)
    boxes = (point_to(chart, one, wrapped_name(one.name), per_metre) for one in looming)
    return list(islice((box for box in boxes if box is not None), _MOST_POINTERS))


def _mark_the_points(chart: Chart, middle: Floats, per_metre: float) -> Line2D:
    """Mark and name the points, and return their entry for the key."""
    site = chart.site
    spots = np.array([point.position_m[:2] for point in site.points]) * per_metre
    entry = chart.mark(spots, 6, marker="o", label="Assessed points")
    for point, spot in zip(site.points[:MOST_NAMES], spots, strict=False):
        # A name stands on the side away from the middle. The nudge gives the middle itself a side.
        outward = 2 * spot - middle + np.array([0, 1e-6])
        gaps = (6 * chart.scale, 11 * chart.scale, 16 * chart.scale)
        backed_label(chart, wrapped_name(point.name), [replace(around(spot, gaps), toward=outward[None])])
    return entry


def _shows_full_sun(area_map: AreaMap) -> bool:
    """Tell whether the map is of hours, and the edge of full sun runs through it."""
    hours = area_map.values
    return area_map.metric == "sun-hours" and bool((hours < FULL_SUN_H).any() and (hours > FULL_SUN_H).any())


def _view(corners: Floats, plans: list[Floats], share: float) -> tuple[Floats, Floats]:
    """Find the corners of a view of the area, and of what stands within a share of its length from it."""
    low, high = corners.min(axis=0), corners.max(axis=0)
    reach = (high - low).max() * share
    least, most = low - reach, high + reach
    near = [plan for plan in plans if (plan.min(axis=0) < most).all() and (plan.max(axis=0) > least).all()]
    points = np.clip(np.vstack([corners, *near]), least, most)
    centre, size = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0)
    size = np.maximum(
        size + max(0.12 * size.max(), 0.26 * (high - low).max()), size.max() * np.array([0.75, 0.55])
    )
    return centre - size / 2, centre + size / 2


def _draw_cells(chart: Chart, area_map: AreaMap, per_metre: float) -> None:
    """Colour the areas cell by cell, and draw the colour bar."""
    colours = draw_scale(chart, area_map)
    # Where one area is over another, it is the one that shows.
    for index in sorted(range(len(area_map.areas)), key=lambda index: area_map.areas[index].centre_m()[2]):
        _draw_one_area(chart, area_map, index, colours, per_metre)


def _draw_one_area(
    chart: Chart, area_map: AreaMap, index: int, colours: ScalarMappable, per_metre: float
) -> None:
    area, its_cells = area_map.areas[index], area_map.area_index == index
    corners, spacing = area.outline_m * per_metre, area.spacing_m * per_metre
    xy = area_map.positions_m[:2, its_cells] * per_metre
    origin = xy.min(axis=1) - spacing
    column, row = np.rint((xy - origin[:, None]) / spacing).astype(int)
    grid = np.full((row.max() + 2, column.max() + 2), np.nan)
    is_cell = np.zeros(grid.shape, bool)
    grid[row, column], is_cell[row, column] = area_map.values[its_cells], True
    edges = [
        start + (np.arange(count + 1) - 0.5) * spacing
        for start, count in zip(origin, grid.shape[::-1], strict=True)
    ]
    chart.ax.add_patch(Polygon(corners, facecolor="none", edgecolor=chart.theme.ink, linewidth=1, zorder=4))
    # A slanting edge cuts through cells whose centres are off the area, so those take a neighbour's colour.
    filled = grid
    for shift, axis in ((1, 0), (-1, 0), (1, 1), (-1, 1)):
        filled = np.where(np.isnan(filled) & ~is_cell, np.roll(grid, shift, axis), filled)
    extent = (edges[0][0], edges[0][-1], edges[1][0], edges[1][-1])
    picture = colours.to_rgba(np.ma.masked_invalid(filled))
    image = chart.ax.imshow(picture, origin="lower", extent=extent, interpolation="none", zorder=3)
    image.set_clip_path(Polygon(corners, transform=chart.ax.transData))
    if area_map.metric == "sun-hours" and (grid < FULL_SUN_H).any() and (grid > FULL_SUN_H).any():
        middles = [edge[1:] - spacing / 2 for edge in edges]
        line = chart.ax.contour(*middles, filled, [FULL_SUN_H], colors="white", linewidths=1.4, zorder=3.5)
        line.set_path_effects(_casing(chart))
        line.set_clip_path(Polygon(corners, transform=chart.ax.transData))
    chart.labels.avoid([np.vstack([corners, corners[:1]])], 2)
    # Names are hard to read on the cells, so rule the area over as far as the labels can tell.
    hatch = [
        np.array([[edges[0][start], y], [edges[0][stop], y]])
        for y, line in zip(edges[1][1:] - spacing / 2, grid, strict=True)
        for start, stop in runs(~np.isnan(line))
    ]
    chart.labels.avoid(hatch, 40 / (len(grid) - 2))
