"""The year's light over every fixed tilt and azimuth."""

from typing import Unpack

import numpy as np
from matplotlib.artist import Artist
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm

from ..assessment.results import Orientation
from ..assessment.study import Study
from ..base.arrays import wrap180
from ..results import phrases
from ..site import Site
from ..site.arguments import checked
from .labels import Places
from .page import Chart, PageOptions
from .sunpath.frame import azimuth_name, azimuth_title, compass_name
from .surround import Heading, Margins

_LEVELS = (0, 10, 20, 30, 40, 50, 60, 70, 75, 80, 85, 90, 95, 98, 100)


@checked("site")
def orientation_chart(
    site: Site | Study,
    *,
    point: str | None = None,
    from_south: bool | None = None,
    **page: Unpack[PageOptions],
) -> Chart:
    """Draw the year's light, with the shade, on every tilt and azimuth.

    It is shown as TSRF: a percent of the light on the best fixed collector with no shade. The site's
    collector and the best ones are marked.

    Args:
        site: The place, or a :class:`Study` of it.
        point: The name of the point to stand at. By default the first.
        from_south: Label azimuth from south, east positive. By default only with the textbook's sun.
        page: ``ax``, ``title``, ``size``, ``theme``, ``transparent`` and ``heading``: see :class:`Chart`.

    Returns:
        The chart, to ``save`` or to show in a notebook.

    Example:
        >>> orientation_chart(load_site("obstructions/garden.yaml")).save("orientation.png")
    """
    study = Study.of(site, point)
    site = study.site
    collector = study.collector
    best = study.open_field.best
    grid = study.orientations
    centre = study.curves.equator_azimuth_deg
    azimuths, tilts, tsrf_percent = grid.azimuths_deg, grid.tilts_deg, grid.percent

    chart = Chart(site, **page)
    chart.warn(*study.warnings)
    ax, theme = chart.ax, chart.theme
    levels = list(_LEVELS[max(int(np.searchsorted(_LEVELS, tsrf_percent.min())) - 1, 0) :])
    colours = ScalarMappable(BoundaryNorm(levels, 256), theme.ramp(theme.light_ramp))
    within_scale = np.clip(tsrf_percent, 0.01, 99.99)
    ax.contourf(azimuths, tilts, within_scale, levels=levels, cmap=colours.cmap, norm=colours.norm)
    contours = ax.contour(
        azimuths, tilts, tsrf_percent, levels=levels[1:-1], colors="#FFFFFF88", linewidths=0.6
    )
    ax.set(xlim=azimuths[[0, -1]], ylim=(0, 90))
    for index, (level, path) in enumerate(zip(levels[1:-1], contours.get_paths(), strict=False), 1):
        if len(vertices := np.asarray(path.vertices)):
            # The labels line up near a tilt of 55°, on the right half for choice.
            azimuth, tilt = vertices.T
            places = Places(vertices, np.abs(tilt - 55) / 10 + np.where(azimuth < centre, 3, 0))
            ink = theme.ink if index > 0.55 * len(levels) else "white"
            chart.label(f"{level} %", [places], 1, 9.5, ink, bold=True)
    chart.labels.avoid([], 0, contours)
    from_south = site.textbook if from_south is None else from_south
    ticks = np.linspace(centre - 180, centre + 180, 9).tolist()
    names = [f"{azimuth_name(tick, from_south)}\n{compass_name(tick)}" for tick in ticks]
    chart.set_axis("x", ticks, names, azimuth_title(from_south))
    chart.set_axis("y", range(0, 91, 15), [f"{tilt}°" for tilt in range(0, 91, 15)], "Tilt")
    scale_title = "TSRF: the year's light, against the best unshaded"
    chart.draw_colour_scale(colours, levels, [f"{level} %" for level in levels], scale_title)

    def mark(name: str, tilt: float, azimuth: float, marker: str, size: float, fill: str) -> Artist:
        at = np.array([[centre + wrap180(azimuth - centre), tilt]])
        return chart.mark(at, size, marker=marker, markerfacecolor=fill, label=name, clip_on=False)

    def star(name: str, at: Orientation, fill: str) -> Artist:
        return mark(f"{name}: {phrases.orientation(site, at)}", at.tilt_deg, at.azimuth_deg, "*", 15, fill)

    key = [star("Best with no shade", best, "white")]
    if study.silhouettes:
        key.append(star("Best here", study.best_shaded, theme.shade))
    if collector.mount == "fixed":
        key.append(mark("This collector", *collector.angles_deg(site.latitude_deg), "o", 8, theme.chosen))
    heading = Heading(
        chart.title_for(study.point, "Tilt and direction"),
        f"{phrases.place(site)} · collector {phrases.collector(site, collector)}",
        f"This collector's TSRF is {phrases.percent(study.light.year.tsrf_percent)}",
        f"{site.sky.short_name} · the best gets {phrases.number(best.total_kwh_m2)} kWh/m² a year",
    )
    chart.finish(heading, Margins(bottom=48, right=66), key, phrases.correction(site))
    return chart
