"""A map of the light on a whole neighbourhood, over its shaded relief."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.cm import ScalarMappable
from matplotlib.colors import to_rgb
from matplotlib.patches import Circle, Patch

from ..assessment.around.around_map import AroundMap
from ..base.arrays import Flags, Floats, ratio
from ..results import phrases
from .map_scale import METRICS, draw_scale
from .page import Chart, PageOptions
from .plan_parts import draw_compass_and_scale, framed
from .relief import hillshade, plan_grid
from .surround import Heading, Margins
from .theme import Theme

_PIXELS = 1100
_TREES = "#5E9463"
# A crown is shaded by its whole shape, and not by each branch.
_CROWN_BLUR_M = 1.2


def _blurred(grid: Floats | Flags, cells: float) -> Floats:
    """A weighted mean of the known values round each cell."""
    from scipy.ndimage import gaussian_filter

    known = np.asarray(grid, dtype=np.float32)
    total, weight = (
        gaussian_filter(part, cells)
        for part in (np.nan_to_num(known), 1 - np.isnan(known).astype(np.float32))
    )
    return ratio(total, weight, np.nan)


def _crowns(around: AroundMap) -> Flags:
    """The cells that are drawn as trees. A gap in a crown is, and a twig or a low bush is not."""
    return _blurred(around.on_the_grid(around.is_under_trees), 1.2) > 0.5


def _without_specks(around: AroundMap) -> Floats:
    """The cells' values, in which one that is under a twig takes after those round it."""
    values, is_under = around.on_the_grid(around.values), around.on_the_grid(around.is_under_trees) > 0
    in_the_open = _blurred(np.where(is_under, np.nan, values), 0.8)
    return np.where(is_under & ~np.isnan(in_the_open), in_the_open, values)


def _picture(
    around: AroundMap, is_tree: Flags, colours: ScalarMappable, theme: Theme, low: Floats, high: Floats
) -> Floats:
    """The red, green and blue of each pixel between two corners of the plan."""
    from scipy.ndimage import map_coordinates

    relief = around.surroundings.relief
    tier, step_m = relief.tiers[0], float((high - low).max()) / _PIXELS
    x, y = plan_grid(around.site, low, high, step_m)
    cells = [index - part.start for index, part in zip(tier.indices(x, y), around.window[::-1], strict=True)]
    # A border of one cell stands for everything off the map.
    nearest = tuple(
        np.clip(np.rint(index).astype(int) + 1, 0, count + 1)
        for index, count in zip(cells[::-1], is_tree.shape, strict=True)
    )
    values = np.pad(_without_specks(around), 1, constant_values=np.nan)[nearest]
    picture = colours.to_rgba(np.nan_to_num(values))[..., :3]
    surface = _blurred(relief.heights("bare", x, y), 0.5 * tier.cell_m / step_m)
    picture *= (1 + 0.08 * (hillshade(surface, step_m) - 1))[..., None]
    if is_tree.any():
        cover = np.clip(
            8 * map_coordinates(_blurred(is_tree, 0.8), cells[::-1], order=1, mode="nearest") - 3.5, 0, 1
        )
        green = np.array((0.6,) * 3 if theme.is_grey else to_rgb(_TREES))
        rounded = _blurred(relief.heights("top", x, y), max(_CROWN_BLUR_M, tier.cell_m) / step_m)
        crowns = green * (1 + 0.28 * (hillshade(rounded / 2, step_m) - 1))[..., None]
        picture += (crowns - picture) * cover[..., None]
    picture[np.isnan(values)] = to_rgb(theme.ground)
    return np.clip(picture, 0, 1)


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

    is_tree = _crowns(around)
    picture = _picture(around, is_tree, colours, chart.theme, low, high)
    extent = np.column_stack([low, high]).ravel() * per_metre
    image = chart.ax.imshow(picture, origin="lower", extent=tuple(extent), interpolation="antialiased")
    # The outermost cells are trimmed, so that the rim is round and not stepped.
    rim = max(around.radius_m - 0.7 * around.areas[0].spacing_m, 0.95 * around.radius_m) * per_metre
    image.set_clip_path(Circle((0, 0), rim, transform=chart.ax.transData))
    framed(chart, low * per_metre, high * per_metre)
    draw_compass_and_scale(chart, low * per_metre, high * per_metre, [], is_backed=True)
    key: list[Artist] = [chart.mark(np.zeros((1, 2)), 7, marker="o", label="Survey point")]
    if is_tree.any():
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
