"""The chart's extent, grid and scales."""

from collections.abc import Sequence

import numpy as np
from matplotlib.collections import LineCollection

from ...assessment.engine.curves import SunCurves
from ...base.arrays import Floats, wrap180
from ...base.choices import COMPASS_POINTS
from ...base.errors import SunpathError
from ...geometry.year import TWENTY_FIRSTS
from ...obstruction.silhouette import Silhouette
from .. import fonts
from ..labels import Places
from ..page import Chart
from ..surround import Margins
from .canvas import Canvas, Rank
from .days import RISING

Limits = tuple[float, float]
GRID_WEIGHT = 0.02


def usual_limits(
    centre_deg: float, sun: SunCurves, silhouettes: Sequence[Silhouette]
) -> tuple[Limits, Limits]:
    """Room for the sun's paths and their labels, and for some of every obstruction."""
    # ``reach`` is the degrees of azimuth each side of the centre, and ``top`` the highest altitude.
    reach, top = 105.0, 20.0
    for month in RISING:
        path = sun.path(TWENTY_FIRSTS[month])
        up = path.altitude_deg > 0
        reach = max(reach, np.abs(wrap180(path.azimuth_deg[up] - centre_deg)).max(initial=0) + 9)
        top = max(top, path.altitude_deg.max() * 1.06 + 2)
    for silhouette in silhouettes:
        azimuths = np.arange(1.0, 360, 2) if silhouette.is_mask else silhouette.outline_azimuths(2)
        lower, upper = silhouette.bands(azimuths)
        if (hides := upper.max(axis=0) > 0).any():
            offsets = np.abs(wrap180(azimuths[hides] - centre_deg))
            reach = max(reach, offsets.min() + min(np.ptp(offsets), 20) + 2)
            needed = np.where(upper >= 90, lower + 15, upper + 3).max(axis=0)[hides]
            top = max(top, needed[offsets <= reach].max(initial=0))
    reach = 180 if reach > 165 else 15 * np.ceil(reach / 15)
    return (centre_deg - reach, centre_deg + reach), (0, min(10 * np.ceil(top / 10), 90))


def checked_limits(azimuths: Limits | None, altitudes: Limits | None) -> Limits | None:
    """The azimuth limits unwrapped, so that they run clockwise from the first."""
    if altitudes and not 0 <= altitudes[0] <= altitudes[1] - 1 <= 89:
        raise SunpathError("Altitude limits must rise within 0 to 90, such as 0 60.")
    if azimuths is None:
        return None
    width = (azimuths[1] - azimuths[0]) % 360 or 360
    if not 1 <= width <= 360:
        raise SunpathError("Azimuth limits are a left and a right edge, clockwise, such as 60 300.")
    return azimuths[0], azimuths[0] + width


def azimuth_name(azimuth_deg: float, from_south: bool) -> str:
    angle = float(wrap180(180 - azimuth_deg)) if from_south else azimuth_deg % 360
    return f"{angle:zg}°".replace("-", "−")


def compass_name(azimuth_deg: float) -> str:
    """Name an azimuth if it is one of the eight main compass points."""
    return "" if azimuth_deg % 45 else COMPASS_POINTS[int(azimuth_deg % 360 / 22.5)]


def azimuth_title(from_south: bool) -> str:
    return "Azimuth from south, east positive" if from_south else "Azimuth from true north"


def _multiples(limits: Limits, step: float) -> list[float]:
    return (np.arange(np.ceil(limits[0] / step), np.floor(limits[1] / step) + 1) * step).tolist()


def _rule(chart: Chart, lines: list[Floats], colour: str, width: float) -> LineCollection:
    return chart.add_lines(lines, colors=colour, linewidths=width, zorder=1.5)


def draw_flat_frame(canvas: Canvas, from_south: bool, fine: bool) -> Margins:
    """Draw a cartesian chart's axes and grid, and return the margins that they need."""
    chart, azimuths, altitudes = canvas.chart, canvas.azimuth_limits, canvas.altitude_limits
    chart.ax.set(xlim=azimuths, ylim=altitudes)
    per_degree = chart.width_pt / (azimuths[1] - azimuths[0]) / chart.scale
    # The finest step is taken that leaves each tick's name 31 points.
    step = next((step for step in (5, 15, 45) if step * per_degree >= 31), 90)
    ticks = _multiples(azimuths, step)
    names = [f"{azimuth_name(tick, from_south)}\n{compass_name(tick)}".strip() for tick in ticks]
    chart.set_axis("x", ticks, names, azimuth_title(from_south))
    rows = _multiples(altitudes, 10 if altitudes[1] - altitudes[0] > 30 else 5)
    chart.set_axis("y", rows, [f"{row:g}°" for row in rows], "Altitude")

    def grid(across: float, up: Sequence[float]) -> list[Floats]:
        uprights = [np.array([[x, altitudes[0]], [x, altitudes[1]]]) for x in _multiples(azimuths, across)]
        return uprights + [np.array([[azimuths[0], y], [azimuths[1], y]]) for y in up]

    lines = grid(min(step, 15), rows)
    colour = "#00000055" if fine else chart.theme.grid
    chart.labels.avoid(lines, GRID_WEIGHT, _rule(chart, lines, colour, 0.5))
    if fine:
        chart.labels.avoid([], 0, _rule(chart, grid(5, _multiples(altitudes, 5)), "#00000028", 0.4))
    marks = [np.array([[x, 0], [x, -0.005]]) for x in _multiples(azimuths, 5)]
    _rule(chart, marks, chart.theme.ink, 0.5).set(
        transform=chart.ax.get_xaxis_transform(), clip_on=False, in_layout=False
    )
    return Margins(bottom=48, top=12)


def draw_round_frame(canvas: Canvas, from_south: bool) -> Margins:
    """Draw a round chart's rim, rings and spokes, and return the margins that they need."""
    chart, projection = canvas.chart, canvas.projection
    view = (
        "Looking up, as a fisheye sees the sky" if projection.looking_up else "Seen from above, as on a map"
    )
    canvas.notes.append(f"{projection.name.capitalize()} projection. {view}. {azimuth_title(from_south)}.")
    theme, ax = chart.theme, chart.ax
    room_pt = min(chart.width_pt, ax.bbox.height * 72 / chart.figure.dpi) / 2
    # The horizon has a radius of 1, and the names of azimuths need 33 points beyond it.
    reach = 1 + 33 * chart.scale / max(room_pt - 33 * chart.scale, 40)
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal", xticks=[], yticks=[])
    ax.set_axis_off()
    around = np.linspace(0, 360, 241)
    lines = [projection.xy(around, np.array(float(altitude))) for altitude in range(10, 90, 10)]
    lines += [
        projection.xy(np.array(float(azimuth)), np.array([0.0, 80.0 if azimuth % 90 else 90.0]))
        for azimuth in range(0, 360, 15)
    ]
    chart.labels.avoid(lines, GRID_WEIGHT, _rule(chart, lines, theme.grid, 0.5))
    rim = projection.xy(around, np.array(0.0))
    marks = [
        np.outer([1, 1.011 if azimuth % 15 else 1.022], projection.xy(np.array(azimuth * 1.0), np.array(0.0)))
        for azimuth in range(0, 360, 5)
    ]
    chart.add_lines([rim, *marks], colors=theme.ink, linewidths=0.6, zorder=8)
    chart.labels.avoid([rim], 2.0)
    for azimuth in range(0, 360, 15 if room_pt > 190 * chart.scale else 30):
        is_cardinal = azimuth % 90 == 0
        text, size = (compass_name(azimuth), 14) if is_cardinal else (azimuth_name(azimuth, from_south), 9.5)
        at = projection.xy(np.array(float(azimuth)), np.array(0.0)) * (1 + (reach - 1) * 0.58)
        chart.write(text, at.tolist(), size, theme.ink if is_cardinal else theme.muted, is_cardinal)
        chart.labels.reserve(at, fonts.measure(text, size * chart.scale, is_cardinal))
    spokes = projection.centre_deg + 180 + np.array([0.0, 15, -15, 180])
    for altitude in range(10, 90, 10):
        places = Places(projection.xy(spokes, np.array(float(altitude))), np.array([0.0, 4, 5.5, 6]))
        chart.label(f"{altitude}°", [places], rank=Rank.GRID, size=8.5, colour=theme.muted, most_cost=9)
    return Margins(left=0, bottom=2, right=0, top=0)
