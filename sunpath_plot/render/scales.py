"""Ticks, the names of hours, and the colour bar."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import offset_copy

if TYPE_CHECKING:
    from .page import Chart


def round_values(low: float, high: float, count: int) -> list[float]:
    """About that many even steps of 1, 2 or 5 that take in both ends."""
    return np.asarray(MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(low, high)).tolist()


def hour_name(hour: float, twelve_hour: bool) -> str:
    whole, minutes = divmod(round(hour * 60), 60)
    if not twelve_hour:
        return f"{whole}:{minutes:02d}"
    return f"{(whole - 1) % 12 + 1}{f':{minutes:02d}' if minutes else ''} {'am' if whole % 24 < 12 else 'pm'}"


def draw_colour_scale(
    chart: "Chart", colours: ScalarMappable, ticks: Sequence[float], names: Sequence[str], title: str
) -> None:
    """A colour bar to the right, in a margin of about 60 points."""
    beside = offset_copy(chart.ax.transAxes, chart.figure, x=14 * chart.scale, units="points")
    bar_ax = chart.ax.inset_axes((1, 0.2, 0.018, 0.6), transform=beside)
    bar = chart.figure.colorbar(colours, cax=bar_ax)
    bar.set_ticks(ticks, labels=names, **chart.type_style("", 9.5, chart.theme.muted))
    bar.set_label(title, **chart.type_style(title, 10, chart.theme.muted))
    bar_ax.tick_params(which="both", length=0, pad=3)
    bar_ax.spines["outline"].set(edgecolor=chart.theme.hour, linewidth=0.4)
    if bar.solids is not None:
        bar.solids.set(rasterized=False, edgecolor="face", linewidth=0.2)
