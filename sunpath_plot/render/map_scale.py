"""The colours of a map's figures, and the bar that explains them."""

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm, Normalize

from ..assessment.areas.area_map import AreaMap
from ..base.arrays import Flags, Floats
from .page import Chart
from .scales import round_values

METRICS = {
    "solar-access": ("Solar access", "%"),
    "beam-lost": ("Beam lost", "%"),
    "sun-hours": ("Direct sun a day", "h"),
    "light": ("Light", "kWh/m²"),
}
"""Each metric's name and unit."""


def _levels(values: Floats, more_is_darker: bool) -> list[float]:
    """Choose the steps of the colour scale. They span at least 1, so that a tiny difference looks tiny."""
    least, most = 0.0, 1.0
    if values.size:
        # A few deeply shaded cells, as behind a chimney, must not flatten the rest.
        least, most = np.percentile(values, [0, 98] if more_is_darker else [2, 100]).tolist()
    if most - least < 1:
        if most > 1:
            least = most - 1
        else:
            most = least + 1
    return round_values(least, most, 18)


def draw_scale(chart: Chart, area_map: AreaMap, is_shown: Flags | bool = True) -> ScalarMappable:
    """Choose the colours for the cells of a map that are shown, draw their bar, and return them."""
    known = area_map.values[~np.isnan(area_map.values) & is_shown]
    more_is_darker = area_map.metric == "beam-lost"
    levels = _levels(known, more_is_darker)
    ramp = chart.theme.light_ramp[::-1] if more_is_darker else chart.theme.light_ramp
    colours = ScalarMappable(BoundaryNorm(levels, 256, clip=True), chart.theme.ramp(ramp))
    name, unit = METRICS[area_map.metric]
    ticks = levels[::2] if len(levels) > 9 else levels
    if area_map.metric == "light":
        name, unit = f"{name}, {unit}", ""
    names = [f"{tick:z,g} {unit}".strip() for tick in ticks]
    if (known < levels[0] - 1e-6).any():
        names[0] = f"≤ {names[0]}"
    if (known > levels[-1] + 1e-6).any():
        ticks, names = [*ticks[:-1], levels[-1]], [*names[:-1], f"≥ {levels[-1]:g} {unit}".strip()]
    chart.draw_colour_scale(colours, ticks, names, name)
    return colours


def colour_by_light(
    chart: Chart, outlines: list[Floats], values: Floats, ticks: list[float], edge_width: float
) -> ScalarMappable:
    """Fill each outline by its value, on a smooth scale from the first tick to the last, and return that."""
    colours = ScalarMappable(Normalize(ticks[0], ticks[-1]), chart.theme.ramp(chart.theme.light_ramp))
    fills, ink = colours.to_rgba(values), chart.theme.ink
    filled = PolyCollection(outlines, facecolors=fills, edgecolors=ink, linewidths=edge_width, zorder=4)
    chart.ax.add_collection(filled, autolim=False)
    return colours
