"""The sun's path on the 21st of each month and on chosen days, and the sun at a moment."""

from collections.abc import Sequence
from datetime import date, datetime

from matplotlib.artist import Artist
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from ...arrays import Flags
from ...assessment.curves import Curve
from ...choices import MONTH_ABBREVIATIONS, TimeBasis
from ...geometry.year import TWENTY_FIRSTS
from ...results import phrases
from ..labels import around
from ..scales import hour_name
from .canvas import DASHED, PATH_WEIGHT, SHADE_WEIGHT, Canvas, Rank, Style, line_style
from .curve_labels import day_places

# Months count from 0 here.
RISING, _FALLING = (11, 0, 1, 2, 3, 4, 5), (5, 6, 7, 8, 9, 10, 11)
_SOLSTICE_SIDES = {5: 1, 11: -1}
# Less light than this, in every month that a curve stands for, is drawn as full shade.
_FULL_SHADE = 0.1


def month_groups(half: str | None, all_months: bool) -> list[list[int]]:
    """The months that each curve stands for. The first of each is the one drawn."""
    if half:
        return [[month] for month in (RISING if half == "dec-jun" else _FALLING)]
    if all_months:
        return [[month] for month in range(12)]
    return [sorted({month, (10 - month) % 12}) for month in RISING]


def draw_months(canvas: Canvas, groups: list[list[int]], style: Style) -> list[LineCollection]:
    theme, drawn, twelve = canvas.chart.theme, [], len(groups) == 12
    for group in sorted(groups, key=lambda group: group[0] not in _SOLSTICE_SIDES):
        path, outward = canvas.curves.path(TWENTY_FIRSTS[group[0]]), _SOLSTICE_SIDES.get(group[0], 0)
        late = twelve and group[0] not in RISING
        width = 2.0 if outward else 1.1 if twelve else 1.4
        usual = {"color": theme.sun, "linewidth": width, "linestyle": DASHED if late else "-", "zorder": 4}
        name = "July to November" if late else "In sun" if canvas.silhouettes else "Sun's path"
        lines, shaded = _draw_path(canvas, path, group, name, line_style(usual, style))
        drawn += lines
        # Of two curves that nearly coincide, one is named in the morning and one in the afternoon.
        hour_angle = (22 if late else -22) if twelve and not outward else 0
        if places := day_places(canvas, path, shaded, outward, hour_angle):
            text = " · ".join(f"{MONTH_ABBREVIATIONS[month]} 21" for month in group)
            canvas.chart.label(text, places, Rank.DAYS, 9.5, theme.sun_text)
    return drawn


def _draw_path(
    canvas: Canvas, path: Curve, months: Sequence[int], name: str, style: Style
) -> tuple[list[LineCollection], Flags]:
    """The lines drawn, and which of the path's points are in any shade."""
    through = canvas.curves.transmittance(path)[list(months)]
    full, some = through.max(axis=0) < _FULL_SHADE, through.min(axis=0) < 1
    shade = {"color": canvas.chart.theme.shade, "linewidth": 3.2, "zorder": 5, "capstyle": "butt"}
    stretches = (
        (~some, name, PATH_WEIGHT, style),
        (full, "In shade", SHADE_WEIGHT, shade),
        (some & ~full, "In partial shade", SHADE_WEIGHT, {**shade, "linestyle": (0, (0.8, 0.55))}),
    )
    drawn = [
        canvas.stroke(lines, label, weight, look)
        for chosen, label, weight, look in stretches
        if (lines := canvas.projection.lines(path, chosen))
    ]
    return drawn, some


def draw_day(canvas: Canvas, day: date, style: Style) -> list[Artist]:
    chart, name = canvas.chart, phrases.day(day, year=True)
    path = canvas.curves.path(day)
    if path.altitude_deg.max() <= 0:
        chart.warn(f"The sun does not rise on {name}, so there is no path to draw.")
        return []
    style = line_style({"color": chart.theme.chosen, "linewidth": 1.8, "zorder": 4.5}, style)
    colour = style["color"]
    drawn, shaded = _draw_path(canvas, path, [day.month - 1], "Chosen day", style)
    chart.label(name, day_places(canvas, path, shaded, 0, 37), Rank.DAYS, 9.5, colour, bold=True)
    marks, hours = canvas.curves.whole_hours(day, canvas.basis)
    dots = canvas.projection.xy(marks.azimuth_deg, marks.altitude_deg)
    for dot, whole in zip(dots, hours, strict=True):
        hour = hour_name(whole, canvas.twelve_hour).removesuffix(":00")
        chart.label(hour, [around(dot, (3.5 * chart.scale,))], Rank.DOTS, 8.5, colour, most_cost=30)
    return [*drawn, canvas.mark(dots, 4.5, {"markerfacecolor": "white", "markeredgecolor": colour})]


def draw_sun(canvas: Canvas, moment: datetime, time: TimeBasis | None, style: Style) -> Line2D | None:
    chart, sun = canvas.chart, canvas.curves.marked(moment, time)
    chart.warn(*filter(None, [sun.note]))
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
