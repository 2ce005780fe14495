"""What the layers of a sun-path chart draw on."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from matplotlib.artist import Artist
from matplotlib.cbook import normalize_kwargs
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.patheffects import AbstractPathEffect, withStroke

from ...assessment.engine.curves import SunCurves
from ...assessment.study import Study
from ...base.arrays import Floats
from ...base.choices import TimeBasis
from ...obstruction.silhouette import Silhouette
from ..page import Chart
from .projection import Projection

Style = dict[str, Any]
DASHED = (0, (4, 2))
# What it costs a label to lie on a point's length of each kind of line.
PATH_WEIGHT, SHADE_WEIGHT, HOUR_WEIGHT, EDGE_WEIGHT = 1.0, 2.6, 0.12, 1.5
_FIRST_IN_KEY = ("In sun", "Sun's path", "July to November", "In shade", "In partial shade")


class Rank(IntEnum):
    """The order in which labels choose their places."""

    FIRST = 0
    DAYS = 1
    CELLS = 2
    HOURS = 3
    NAMES = 4
    DOTS = 5
    GRID = 6


@dataclass
class Canvas:
    """The view that a chart shows, and the key and notes that its layers have asked for."""

    chart: Chart
    study: Study
    projection: Projection
    basis: TimeBasis
    twelve_hour: bool
    azimuth_limits: tuple[float, float]
    altitude_limits: tuple[float, float]
    key: dict[str, Artist] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    is_band_coloured: bool = False

    @property
    def curves(self) -> SunCurves:
        return self.study.curves

    @property
    def silhouettes(self) -> list[Silhouette]:
        return self.study.silhouettes

    def stroke(self, lines: list[Floats], name: str | None, weight: float, style: Style) -> LineCollection:
        """Add lines that labels keep off, and list their style in the key."""
        width, casing = style["linewidth"] * self.chart.scale, self._casing(style)
        drawn = self.chart.add_lines(lines, **{**style, "linewidth": width})
        drawn.set_path_effects(casing)
        self.chart.labels.avoid(lines, weight, drawn)
        if name and lines and name not in self.key:
            colour = "#8793A0" if style["color"] == "#FFFFFF" else style["color"]
            self.key[name] = Line2D([], [], label=name, solid_capstyle="butt", color=colour)
            self.key[name].set(linewidth=width, linestyle=style.get("linestyle", "-"), path_effects=casing)
        return drawn

    def _casing(self, style: Style) -> list[AbstractPathEffect]:
        """On a photo, a light line has a dark edge and a dark line a light one."""
        if not self.chart.is_on_photo:
            return []
        is_light = sum(to_rgb(style["color"])) > 1.5
        width = (style["linewidth"] + (0.9 if is_light else 1.7)) * self.chart.scale
        return [withStroke(linewidth=width, foreground="#14182B80" if is_light else "#FFFFFF", alpha=None)]

    @property
    def ordered_key(self) -> list[Artist]:
        """The key's entries: the sun's paths first, and then the rest in the order that they were drawn."""
        first = [name for name in _FIRST_IN_KEY if name in self.key]
        return [self.key[name] for name in dict.fromkeys([*first, *self.key])]

    def mark(self, at: Floats, size: float, style: Style) -> Line2D:
        """Add round markers that labels keep off."""
        usual = {"marker": "o", "markeredgewidth": 1.2 * self.chart.scale, "zorder": 7}
        return self.chart.mark(at, size, clearance=1, **{**usual, **style})


def line_style(usual: Style, overrides: Style) -> Style:
    """The caller's keywords win, by whichever of matplotlib's names they come."""
    return usual | normalize_kwargs(overrides, LineCollection)
