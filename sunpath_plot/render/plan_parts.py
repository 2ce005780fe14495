"""What plans share: obstructions, names, the north arrow and the scale. Axes are in the site's units."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Polygon, Rectangle
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from ..base.arrays import Floats
from ..obstruction.obstruction import Obstruction
from ..site import Site
from .labels import Places, around, wrapped_name
from .page import Chart
from .scales import round_values

MOST_NAMES = 20
_ARROW = Path(np.array([[1, 0], [-0.8, 0.7], [-0.4, 0], [-0.8, -0.7], [1, 0]]), closed=True)
_FADING_DEPTHS_M = np.linspace(0.5, 5, 10)


def plans_of(site: Site, obstructions: Iterable[Obstruction]) -> list[Floats]:
    """The outlines of those obstructions that have a place."""
    plans = (obstruction.shape.plan() for obstruction in obstructions)
    return [site.to_plan(plan.T).T * site.units_a_metre for plan in plans if plan is not None]


def framed(chart: Chart, low: Floats, high: Floats) -> None:
    """Show the part of the plan between two corners, to scale, in a plain frame with no ticks."""
    chart.ax.set(xticks=[], yticks=[], xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    for spine in chart.ax.spines.values():
        spine.set(visible=True, color=chart.theme.hour)


def backed_label(chart: Chart, name: str, places: list[Places]) -> None:
    """Add a label on a pale backing, which keeps it readable over any colour."""
    label = chart.label(name, places, 2, 9.5)
    label.set_bbox({"boxstyle": "round,pad=0.1", "facecolor": "#FFFFFFCC", "linewidth": 0})


def name_the_areas(chart: Chart, per_metre: float, names: Mapping[str, str] | None = None) -> None:
    """Write each area's name beside it, so that it hides nothing on it. ``names`` gives other words."""
    for area in chart.site.areas[:MOST_NAMES]:
        if names is None or area.name in names:
            outline = area.outline_m * per_metre
            ends = np.roll(outline, 1, axis=0)
            middles, lengths = (outline + ends) / 2, np.hypot(*(outline - ends).T)
            square = (outline - ends) @ np.array([[0, -1], [1, 0]])
            outward = square * np.sign(((middles - outline.mean(axis=0)) * square).sum(axis=1, keepdims=True))
            beside = Places(
                middles, 3 * (1 - lengths / lengths.max()), toward=middles + outward, gaps_pt=(5,)
            )
            away = replace(beside, costs=20, gaps_pt=(16, 30, 50), leader=True)
            if names:
                chart.label(names[area.name], [beside, away], 2, 10.5)
            else:
                backed_label(chart, wrapped_name(area.name), [beside, away])


def draw_obstructions(
    chart: Chart, per_metre: float, low: Floats, high: Floats, unnamed: Collection[str] = ()
) -> None:
    """Draw the obstructions that have a place, and name each inside it, beside it or with a leader."""
    if chart.site.surroundings:
        picture = chart.relief_picture(chart.site.surroundings.relief, np.array([low, high]) / per_metre)
        extent, aspect = (low[0], high[0], low[1], high[1]), chart.ax.get_aspect()
        chart.ax.imshow(
            picture, origin="lower", extent=extent, aspect=aspect, zorder=1, interpolation="bilinear"
        )
    named = 0
    for obstruction in chart.site.obstructions:
        if (plan := obstruction.shape.plan()) is None:
            continue
        plan = chart.site.to_plan(plan.T).T * per_metre
        fill, edge = chart.palette.fill_and_edge(obstruction)
        is_screen = not obstruction.shape.is_solid
        if not is_screen:
            chart.ax.add_patch(Polygon(plan, facecolor=to_rgba(fill, 0.55), linewidth=0, zorder=2))
        body = fading_body(obstruction, plan / per_metre)
        for ring in body:
            chart.ax.add_artist(
                Polygon(ring * per_metre, facecolor=to_rgba(fill, 0.1), linewidth=0, zorder=2)
            )
        width = (3.5 if is_screen and not body else 1) * chart.scale
        chart.ax.add_line(Line2D(*plan.T, color=edge, linewidth=width, zorder=5, solid_capstyle="butt"))
        ridges = [chart.site.to_plan(ridge.T).T * per_metre for ridge in obstruction.shape.ridges()]
        drawn = chart.add_lines(ridges, colors=edge, linewidths=0.6 * chart.scale, zorder=2.5)
        chart.labels.avoid(ridges, 0.1, drawn)
        chart.labels.avoid([plan], 1)
        rim = spots_along(plan, 40)
        rim = rim[((rim > low) & (rim < high)).all(axis=1)]
        if len(rim) and named < MOST_NAMES and obstruction.name not in unnamed:
            named += 1
            middle = (rim.min(axis=0) + rim.max(axis=0)) / 2
            shares = np.linspace(0, 0.7, 5)[:, None, None]
            spots = (middle + (rim - middle) * shares).reshape(-1, 2)
            within = Places(spots, np.repeat(shares.ravel() * 8, len(rim)), inside=Path(plan))
            off_middle = 6 * np.hypot(*(rim - middle).T) / (np.ptp(rim, axis=0).max() or 1)
            beside = replace(around(rim, (4,), cost=10 + off_middle), toward=rim + np.array([0, 1]))
            away = replace(beside, costs=25 + off_middle, gaps_pt=(14, 28, 45, 70, 110), leader=True)
            places = [beside, away] if is_screen else [within, beside, away]
            chart.label(wrapped_name(obstruction.name), places, 3, 10, bold=True)


def spots_along(line: Floats, count: int) -> Floats:
    """About so many spots along a line, with the same number on each segment."""
    return np.linspace(line[:-1], line[1:], max(count // len(line), 1), endpoint=False).reshape(-1, 2)


def fading_body(obstruction: Obstruction, line_m: Floats) -> list[Floats]:
    """Rings that reach further and further behind a building of which only the front was surveyed.

    Painted faintly over each other, they show a solid that fades away, since its depth is not known.
    """
    if obstruction.kind != "building" or obstruction.shape.is_solid:
        return []
    away = line_m.mean(axis=0) / max(float(np.hypot(*line_m.mean(axis=0))), 0.1)
    return [np.vstack([line_m, line_m[::-1] + depth_m * away]) for depth_m in _FADING_DEPTHS_M]


def point_to(chart: Chart, obstruction: Obstruction, words: str, per_metre: float) -> Floats | None:
    """Mark the way to an obstruction that is out of the picture, and return a box round the mark."""
    if (plan := obstruction.shape.plan()) is None:
        return None
    plan = chart.site.to_plan(plan.T).T * per_metre
    low, high = np.transpose([chart.ax.get_xlim(), chart.ax.get_ylim()])
    middle = (low + high) / 2
    toward = (plan.min(axis=0) + plan.max(axis=0)) / 2 - middle
    if Path(plan).intersects_bbox(Bbox([low, high]), filled=obstruction.shape.is_solid) or not toward.any():
        return None
    room = high - middle - 0.025 * (high - low).max()
    spot = middle + toward * (room / np.maximum(np.abs(toward), 1e-9)).min()
    fill, edge = chart.palette.fill_and_edge(obstruction)
    arrow = MarkerStyle(_ARROW).rotated(deg=float(np.degrees(np.arctan2(toward[1], toward[0]))))
    chart.mark(spot[None], 16, marker=arrow, markerfacecolor=fill, markeredgecolor=edge)
    beside = Places(spot[None], toward=middle[None], turns_deg=(0, 45, -45, 90, -90), gaps_pt=(12, 20))
    chart.label(words, [beside], 1, 9.5, edge, bold=True)
    return spot + 0.06 * (high - low).max() * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])


def draw_north(chart: Chart, middle: Floats, reach: float, type_size: float) -> None:
    """Draw an arrow, turned as the plan is, that goes about ``reach`` either way from its middle."""
    # The first four columns are the arrow's corners, and the fifth is the place of its letter.
    pointing_north = reach * np.array([[0, 0.55, 0, -0.55, 0], [0.6, -1.3, -0.85, -1.3, 1.35]])
    arrow = chart.site.to_plan(pointing_north).T + middle
    chart.ax.add_artist(Polygon(arrow[:4], color=chart.theme.ink, linewidth=0, zorder=9))
    chart.write("N", arrow[4].tolist(), type_size, bold=True)
    chart.labels.reserve(middle, (3.4 * type_size * chart.scale,) * 2)


def draw_compass_and_scale(
    chart: Chart, low: Floats, high: Floats, plans: list[Floats], is_backed: bool = False
) -> None:
    """Draw the north arrow and the scale bar, each where it crosses the fewest outlines.

    Over a picture they are ``is_backed``, with a pale patch behind each.
    """
    size = high - low
    ink = chart.theme.ink
    unit = size.max() / 45

    def crossings(start: Floats, reach: Floats) -> int:
        return sum(Path(plan).intersects_bbox(Bbox([start, start + reach])) for plan in plans)

    top_right = high - 3 * unit
    top_left = np.array([low[0] + 3 * unit, high[1] - 3 * unit])
    bottom_right = np.array([high[0] - 3 * unit, low[1] + 6 * unit])
    arrow = min(
        (top_right, top_left, bottom_right), key=lambda at: crossings(at - 2 * unit, np.full(2, 4 * unit))
    )
    draw_north(chart, arrow, 1.1 * unit, 12)
    length = round_values(0, size[0], 8)[1]
    # Along the bottom or at the top left, wherever it crosses the fewest outlines.
    starts = [
        low + unit * np.array([1.2, 1.1]) + np.array([share * (size[0] - length - 2.4 * unit), 0])
        for share in (0, 1, 0.5)
    ]
    if arrow is not top_left:
        starts.append(np.array([starts[0][0], high[1] - 2.6 * unit]))
    start = min(starts, key=lambda at: crossings(at, np.array([length, 1.5 * unit])))
    bar = start + np.array([[0, 0.35 * unit], [0, 0], [length, 0], [length, 0.35 * unit]])
    chart.ax.add_line(Line2D(*bar.T, color=ink, linewidth=1.2, zorder=9))
    if is_backed:
        for corner, sides in (
            (start - 0.5 * unit, (length + unit, 2.2 * unit)),
            (arrow - unit * np.array([1.1, 1.9]), (2.2 * unit, 4.2 * unit)),
        ):
            chart.ax.add_artist(
                Rectangle(tuple(corner), *sides, facecolor="#FFFFFFD9", linewidth=0, zorder=8.5)
            )
    middle = start + np.array([length / 2, 0])
    chart.write(f"{length:g} {chart.site.units}", middle.tolist(), 10, xytext=(0, 2), va="bottom")
    chart.labels.reserve(middle, (50 * chart.scale, 32 * chart.scale))
