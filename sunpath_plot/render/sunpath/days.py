"""The sun's path on the 21st of each month and on chosen days, and the sun at a moment."""

from collections.abc import Sequence
from datetime import date, datetime

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex, to_rgb
from matplotlib.lines import Line2D

from ...assessment.engine.curves import Curve
from ...base.arrays import Flags, Floats, runs
from ...base.choices import MONTH_ABBREVIATIONS, TimeBasis
from ...geometry.year import TWENTY_FIRSTS
from ...results import phrases
from ..labels import around
from ..scales import hour_name
from .canvas import DASHED, PATH_WEIGHT, SHADE_WEIGHT, Canvas, Rank, Style, line_style
from .curve_labels import day_places

# Months count from 0 here. The sun moves north from December to June, and then south.
RISING = (11, 0, 1, 2, 3, 4, 5)
_FALLING = (5, 6, 7, 8, 9, 10, 11)
# June's path is the furthest north (1), and December's the furthest south (-1).
_SOLSTICE_SIDES = {5: 1, 11: -1}
# Less light than this, in every month that a curve stands for, is drawn as full shade.
_FULL_SHADE = 0.1
_LEAST_NAMED_MINUTES, _LONG_TAIL_MINUTES = 8, 25


def month_groups(half: str | None, all_months: bool) -> list[list[int]]:
    """The months that each curve stands for. The first of each is the one drawn."""
    if half:
        return [[month] for month in (RISING if half == "dec-jun" else _FALLING)]
    if all_months:
        return [[month] for month in range(12)]
    # Months equally far from a solstice share a path: January and November, February and October, and so on.
    return [sorted({month, (10 - month) % 12}) for month in RISING]


def draw_months(canvas: Canvas, groups: list[list[int]], style: Style) -> list[LineCollection]:
    """Draw and name a path for each group of months. The solstices' names choose their places first."""
    theme = canvas.chart.theme
    drawn = []
    twelve = len(groups) == 12
    groups = sorted(groups, key=lambda group: group[0] not in _SOLSTICE_SIDES)
    found = canvas.curves.on_days([[TWENTY_FIRSTS[month] for month in group] for group in groups])
    risen = [
        (path, canvas.projection.xy(path.azimuth_deg, path.altitude_deg)[path.altitude_deg > 0])
        for path, _ in found
    ]
    for group, (path, through) in zip(groups, found, strict=True):
        outward = _SOLSTICE_SIDES.get(group[0], 0)
        late = twelve and group[0] not in RISING
        width = 1.1 if twelve else 1.4
        if outward:
            width = 2.0
        usual = {"color": theme.sun, "linewidth": width, "linestyle": DASHED if late else "-", "zorder": 4}
        if late:
            name = "July to November"
        elif canvas.silhouettes:
            name = "In sun"
        else:
            name = "Sun's path"
        lone_name = "In shade on one date" if _name_lone_stretches(canvas, path, through, group) else None
        lines, shaded = _draw_path(canvas, path, through, name, line_style(usual, style), lone_name)
        drawn += lines
        # Of two curves that nearly coincide, one is named in the morning and one in the afternoon.
        hour_angle = 0
        if twelve and not outward:
            hour_angle = 22 if late else -22
        others = np.concatenate([points for other, points in risen if other is not path])
        if places := day_places(canvas, path, shaded, outward, hour_angle, others):
            text = " · ".join(f"{MONTH_ABBREVIATIONS[month]} 21" for month in group)
            colour = None if canvas.is_band_coloured else theme.sun_text
            canvas.chart.label(text, places, Rank.DAYS, 9.5, colour)
    return drawn


def _draw_path(
    canvas: Canvas, path: Curve, through: Floats, name: str, style: Style, lone_name: str | None = None
) -> tuple[list[LineCollection], Flags]:
    """Draw a path in the styles of sun and shade. Return the lines, and which points are in any shade.

    ``through`` is the share of light that gets through at each point, with a row for each date that the path
    stands for. ``name`` is the key's entry for sun, and ``lone_name`` that for shade on one date only.
    """
    full = through.max(axis=0) < _FULL_SHADE
    always = through.max(axis=0) < 1
    some = through.min(axis=0) < 1
    shade = {"color": canvas.chart.theme.shade, "linewidth": 3.2, "zorder": 5, "capstyle": "butt"}
    stretches = (
        (~some, name, PATH_WEIGHT, style),
        (full, "In shade", SHADE_WEIGHT, shade),
        (always & ~full, "In partial shade", SHADE_WEIGHT, {**shade, "linestyle": (0, (0.8, 0.55))}),
        (some & ~always, lone_name, SHADE_WEIGHT, {**shade, "linewidth": 1.5}),
    )
    drawn = [
        canvas.stroke(lines, label, weight, look)
        for chosen, label, weight, look in stretches
        if (lines := canvas.projection.lines(path, chosen))
    ]
    return drawn, some


def _name_lone_stretches(canvas: Canvas, path: Curve, through: Floats, months: Sequence[int]) -> bool:
    """Label shade that only one of a path's dates has, and return whether any was labelled.

    A short tail on shade that both dates have is not worth a label.
    """
    always = through.max(axis=0) < 1
    found = False
    hour_angle = canvas.curves.equatorial(path.azimuth_deg, path.altitude_deg)[1]
    for month, own in zip(months, through, strict=True):
        for start, stop in runs((own < 1) & ~always & (path.altitude_deg > 0)):
            minutes = 4 * np.ptp(hour_angle[start:stop])  # The sun moves a degree in four minutes.
            is_tail = always[max(start - 1, 0) : stop + 1].any()
            if minutes >= (_LONG_TAIL_MINUTES if is_tail else _LEAST_NAMED_MINUTES):
                found = True
                middle = [(start + stop) // 2]
                at = canvas.projection.xy(path.azimuth_deg[middle], path.altitude_deg[middle])
                places = [around(at, (3, 6)), around(at, (12, 20, 30), leader=True, cost=8)]
                text = f"{MONTH_ABBREVIATIONS[month]} 21 only"
                canvas.chart.label(text, places, Rank.DOTS, 8.5, canvas.chart.theme.shade, most_cost=70)
    return found


def draw_day(canvas: Canvas, day: date, style: Style) -> list[Artist]:
    chart = canvas.chart
    name = phrases.day(day, year=True)
    path = canvas.curves.path(day)
    if path.altitude_deg.max() <= 0:
        chart.warn(f"The sun does not rise on {name}, so there is no path to draw.")
        return []
    style = line_style({"color": chart.theme.chosen, "linewidth": 1.8, "zorder": 4.5}, style)
    colour = style["color"]
    through = canvas.curves.transmittance(path)[[day.month - 1]]
    drawn, shaded = _draw_path(canvas, path, through, "Chosen day", style)
    chart.label(name, day_places(canvas, path, shaded, 0, 37), Rank.DAYS, 9.5, colour, bold=True)
    marks, hours = canvas.curves.whole_hours(day, canvas.basis)
    dots = canvas.projection.xy(marks.azimuth_deg, marks.altitude_deg)
    # The day's own colour is too faint over an obstruction, and black would pass for an hour line's name.
    darker = to_hex(0.6 * np.array(to_rgb(colour)))
    hidden = canvas.curves.transmittance(marks)[day.month - 1] < 1
    for dot, whole, is_hidden in zip(dots, hours, hidden, strict=True):
        hour = hour_name(whole, canvas.twelve_hour).removesuffix(":00")
        ink = darker if is_hidden else colour
        chart.label(hour, [around(dot, (3.5 * chart.scale,))], Rank.DOTS, 8.5, ink, most_cost=45)
    return [*drawn, canvas.mark(dots, 4.5, {"markerfacecolor": "white", "markeredgecolor": colour})]


def draw_sun(canvas: Canvas, moment: datetime, time: TimeBasis | None, style: Style) -> Line2D | None:
    chart = canvas.chart
    sun = canvas.curves.marked(moment, time)
    if sun.note:
        chart.warn(sun.note)
    track, shown, basis = sun.at, sun.shown, sun.basis
    hour = hour_name(shown.hour + shown.minute / 60, canvas.twelve_hour)
    text = f"{phrases.day(shown.date())}, {hour} {basis} time"
    if track.altitude_deg[0] <= 0:
        chart.warn(f"The sun is below the horizon on {text}, so it is not marked.")
        return None
    at = canvas.projection.xy(track.azimuth_deg, track.altitude_deg)
    places = [around(at, (9 * chart.scale,)), around(at, (20, 34, 50), leader=True, cost=10)]
    chart.label(text.replace(", ", "\n"), places, Rank.FIRST, 10, bold=True)
    usual = {"markerfacecolor": chart.theme.sunlit, "markeredgecolor": chart.theme.chosen, "zorder": 9.5}
    return canvas.mark(at, 12, {**usual, **style})
