"""The band of sky that the sun crosses: plain, coloured by energy, or with each cell's share."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm
from matplotlib.patches import PathPatch
from matplotlib.text import Annotation
from matplotlib.ticker import MaxNLocator

from ..labels import Places, around
from ..regions import region
from .canvas import Canvas, Rank, Style


def _band(canvas: Canvas) -> PathPatch:
    azimuth, altitude, xy = canvas.projection.mesh()
    south, north = canvas.curves.solstice_declinations_deg
    path = region(xy[..., 0], xy[..., 1], canvas.curves.equatorial(azimuth, altitude)[0], south, north)
    chart = canvas.chart
    return PathPatch(path, facecolor=chart.theme.band, linewidth=0, zorder=1, transform=chart.ax.transData)


def draw_band(canvas: Canvas, style: Style) -> PathPatch:
    band = _band(canvas)
    band.set(**style)
    canvas.chart.ax.add_artist(band)
    return band


def draw_energy(canvas: Canvas, style: Style) -> Artist:
    chart = canvas.chart
    azimuth, altitude, xy = canvas.projection.mesh(1.5)
    density = canvas.study.beam_sources.density(azimuth, altitude)
    levels = np.asarray(MaxNLocator(12, steps=[1, 2, 2.5, 5, 10]).tick_values(0, max(density.max(), 0.1)))
    ramp = chart.theme.ramp(chart.theme.energy_ramp)
    style = {"levels": levels, "cmap": ramp, "norm": BoundaryNorm(levels, 256), "zorder": 1, **style}
    filled = chart.ax.contourf(xy[..., 0], xy[..., 1], density + 1e-9, **style)
    filled.set_clip_path(_band(canvas))
    ticks, title = levels[::2].tolist(), "Share of the year's beam per 10° × 10° of sky"
    colours = ScalarMappable(style["norm"], style["cmap"])
    chart.draw_colour_scale(colours, ticks, [f"{tick:g} %" for tick in ticks], title)
    return filled


def draw_cells(canvas: Canvas) -> list[Annotation]:
    chart = canvas.chart
    azimuth, altitude, shares = canvas.study.beam_sources.cells()
    canvas.notes.append(
        "Figures are each cell's percentage of the year's beam: add up those that are shaded."
    )
    found = []
    for index in np.argsort(-shares):
        if shares[index] >= 0.05:
            at = canvas.projection.xy(azimuth[[index]], np.maximum(altitude[[index]], 1.5))
            places = [Places(at), around(at, (-6 * chart.scale, -3 * chart.scale), cost=100)]
            found.append(chart.label(f"{shares[index]:.1f}", places, Rank.CELLS, 8.5))
    return found
