"""Quicker ways to the same picture, for a chart that is saved once and then dropped."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection
from matplotlib.ticker import FixedLocator
from matplotlib.transforms import Bbox

from .page import Chart


def take_shortcuts(chart: Chart) -> None:
    """For a report's SVG, which has no pixels to snap lines to."""
    for lines in chart.ax.collections:
        if isinstance(lines, LineCollection):
            _join(lines)
    stamp_ticks(chart)


def stamp_ticks(chart: Chart) -> None:
    """The figure then lacks the ticks' text, so this is not for an SVG that embeds its own glyphs."""
    ax = chart.ax
    for axis in (ax.xaxis, ax.yaxis):
        if ax.axison and isinstance(axis.get_major_locator(), FixedLocator):
            axis.set_visible(False)
            ax.add_artist(_StampedAxis(axis))


def _join(lines: LineCollection) -> None:
    """Like lines become one path, which is clipped once."""
    looks = (np.size(lines.get_linewidth()), len(lines.get_edgecolor()), len(lines.get_linestyle()))
    if len(paths := lines.get_paths()) > 1 and looks == (1, 1, 1):
        gap = np.full((1, 2), np.nan)
        lines.set_segments([np.vstack([part for path in paths for part in (path.vertices, gap)][:-1])])


class _StampedAxis(Artist):
    """A bottom or left axis that moves one tick along, since each new one takes milliseconds to make."""

    def __init__(self, axis: Axis) -> None:
        super().__init__()
        self._axis, self.zorder = axis, axis.zorder

    def draw(self, renderer: RendererBase) -> None:
        axis, (low, high) = self._axis, sorted(self._axis.get_view_interval())
        (tick,), places, taken = axis.get_major_ticks(1), axis.get_majorticklocs(), [axis.axes.bbox]
        for place, name in zip(places, axis.get_major_formatter().format_ticks(list(places)), strict=True):
            if low - 1e-9 <= place <= high + 1e-9:
                tick.update_position(place)
                tick.label1.set_text(name)
                tick.draw(renderer)
                taken.append(tick.label1.get_window_extent(renderer))
        left, bottom = Bbox.union(taken).p0 - renderer.points_to_pixels(axis.labelpad)
        axis.label.set_position((0.5, bottom) if axis is axis.axes.xaxis else (left, 0.5))
        axis.label.draw(renderer)
