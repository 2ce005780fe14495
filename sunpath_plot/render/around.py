"""A map of the light on a whole neighbourhood, over its shaded relief."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch

from ..assessment.around.around_map import AroundMap
from ..results import phrases
from .map_scale import METRICS, draw_scale
from .page import Chart, PageOptions
from .plan_parts import draw_compass_and_scale, framed
from .relief import hillshade, plan_grid
from .surround import Heading, Margins

_PIXELS = 1100
_TREES = "#5E9463"


def around_chart(around: AroundMap, page: PageOptions) -> Chart:
    """Draw each cell in the colour of its figure. Trees are green, since what is under them is not seen."""
    site, (name, unit) = around.site, METRICS[around.metric]
    per_metre = site.units_a_metre
    low, high = around.positions_m[:2].min(axis=1), around.positions_m[:2].max(axis=1)
    margin = 0.04 * (high - low).max() + around.areas[0].spacing_m
    low, high = low - margin, high + margin
    across, up = 8 * (high - low) / (high - low).max()
    chart = Chart(site, (max(across + 1.6, 7.5), up + 2), **page)
    chart.warn(*around.warnings)
    colours = draw_scale(chart, around, ~around.is_under_trees)

    tier, step_m = around.surroundings.relief.tiers[0], float((high - low).max()) / _PIXELS
    x, y = plan_grid(site, low, high, step_m)
    # A border of one cell stands for everything off the map.
    column, row = (
        np.clip(np.rint(index - part.start).astype(int) + 1, 0, part.stop - part.start + 1)
        for index, part in zip(tier.indices(x, y), around.window[::-1], strict=True)
    )
    values, trees = (
        np.pad(around.on_the_grid(one), 1, constant_values=np.nan)[row, column]
        for one in (around.values, around.is_under_trees)
    )
    picture = colours.to_rgba(np.nan_to_num(values))[..., :3]
    picture[trees > 0] = (0.6,) * 3 if chart.theme.is_grey else to_rgb(_TREES)
    light = hillshade(around.surroundings.relief.heights("top", x, y), step_m)
    picture *= (1 + np.where(trees > 0, 0.3, 0.08) * (light - 1))[..., None]
    picture[np.isnan(values)] = to_rgb(chart.theme.ground)
    extent = np.column_stack([low, high]).ravel() * per_metre
    chart.ax.imshow(np.clip(picture, 0, 1), origin="lower", extent=tuple(extent), interpolation="antialiased")
    framed(chart, low * per_metre, high * per_metre)
    draw_compass_and_scale(chart, low * per_metre, high * per_metre, [], is_backed=True)
    key: list[Artist] = [chart.mark(np.zeros((1, 2)), 7, marker="o", label="Survey point")]
    if around.is_under_trees.any():
        key.append(Patch(facecolor="#999999" if chart.theme.is_grey else _TREES, label="Trees"))
    in_the_open = around.values[~around.is_under_trees & ~np.isnan(around.values)]
    headline = ""
    if in_the_open.size:
        least, most = np.percentile(in_the_open, [5, 95]).tolist()
        decimals = 1 if around.metric == "sun-hours" else 0
        headline = f"{phrases.number(least, decimals)} to {phrases.number(most, decimals)} {unit}"
    surface = phrases.collector(site, around.collector) if around.collector else "on its own slope"
    parts = [phrases.capitalised(phrases.months(around.months)), f"each cell {surface}", site.sky.short_name]
    notes = [f"Cells are {phrases.spacing(around.areas, site.units)} apart.", *phrases.credits(site)]
    detail = f"{name.lower()}, in nine cells of ten"
    heading = Heading(chart.title_for(None, name), " · ".join(parts), headline, detail)
    chart.finish(heading, Margins(0, 6, 72, 6, hugs=True), key, *notes)
    return chart
