"""What surrounds a chart: its heading, its key and its notes."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Annotation
from matplotlib.transforms import (
    Bbox,
    BboxTransformTo,
    Transform,
    TransformedBbox,
    blended_transform_factory,
    offset_copy,
)

from ..base.errors import SunpathError
from . import fonts
from .theme import Theme


class Surrounded(Protocol):
    """What this module needs of a chart. ``Chart`` in page.py provides it, and explains each member."""

    ax: Axes
    figure: Figure
    theme: Theme
    scale: float
    has_heading: bool
    owns_figure: bool

    @property
    def width_pt(self) -> float: ...

    def type_style(self, text: str, size: float, colour: str | None = None) -> dict[str, Any]: ...

    def write(
        self,
        text: str,
        at: Sequence[float],
        size: float,
        colour: str | None = None,
        bold: bool = False,
        **placing: Any,
    ) -> Annotation: ...


@dataclass(frozen=True)
class Heading:
    """What the chart is, on the left, and its answer, on the right."""

    title: str
    subtitle: str
    headline: str = ""
    detail: str = ""


@dataclass(frozen=True)
class Margins:
    """The room left round the Axes for its ticks and their titles, in points.

    With ``hugs``, an Axes that is shorter than its room moves to the top, and the key follows it up.
    """

    left: float = 40
    bottom: float = 38
    right: float = 10
    top: float = 6
    hugs: bool = False


class _Piece(NamedTuple):
    """One of a heading's four texts, as it will be set."""

    text: str
    size: float
    colour: str
    bold: bool


def surround(chart: Surrounded, heading: Heading, margins: Margins, key: Sequence[Artist], note: str) -> None:
    """Write the heading above and the key below, and fit the Axes between them."""
    # Every length here is in points.
    scale = chart.scale
    size_pt = chart.figure.get_size_inches() * 72
    edge = 20 * scale if chart.has_heading else 1.0
    width = size_pt[0] - 2 * edge if chart.owns_figure else chart.width_pt
    rows = _heading_rows(chart, heading, width) if chart.has_heading else []
    above = sum(row[0] for row in rows) + margins.top * scale + (6 * scale if rows else 0)
    widths = [fonts.measure(str(item.get_label()), 10 * scale)[0] + 42 * scale for item in key]
    columns = len(key) if sum(widths) <= width else max(int(width // max(widths)), 1)
    key_height = math.ceil(len(key) / columns) * 15 * scale + 6 * scale if key else 0
    note = note if chart.has_heading else ""
    letter_width = 1.08 * fonts.measure(note or "n", 9 * scale)[0] / max(len(note), 1)
    note_lines = textwrap.wrap(note, max(int(width / letter_width), 20))
    below = margins.bottom * scale + key_height + len(note_lines) * 12 * scale

    # The heading stands on top of ``frame``, and the key and the note hang from the bottom of ``under``.
    frame: Transform = chart.ax.transAxes
    under = frame
    if chart.owns_figure:
        low = np.array([edge, edge * 0.7 + below])
        high = size_pt - [edge, edge * 0.8 + above]
        if (high - low < 60).any():
            raise SunpathError("The picture is too small for its heading and key. Make it larger.")
        frame = BboxTransformTo(
            TransformedBbox(Bbox([low / size_pt, high / size_pt]), chart.figure.transFigure)
        )
        inset = np.array([[margins.left, 0], [-margins.right, 0]]) * scale
        chart.ax.set_position(Bbox((np.array([low, high]) + inset) / size_pt))
        under = frame
        if margins.hugs:
            chart.ax.set_anchor("NW" if rows else "N")
            under = blended_transform_factory(frame if rows else chart.ax.transAxes, chart.ax.transAxes)
    for height, *pieces in rows:
        above -= height
        for side, (text, size, colour, bold) in enumerate(pieces):
            if text:
                placing: dict[str, Any] = {"xycoords": frame, "ha": ("left", "right")[side], "va": "baseline"}
                chart.write(text, (side, 1), size, colour, bold, xytext=(0, above + 4 * scale), **placing)
    if key:
        anchor = offset_copy(under, chart.figure, y=-(margins.bottom + 4) * scale, units="points")
        _draw_key(chart, key, columns, anchor)
    if note_lines:
        drop = -(margins.bottom + 2) * scale - key_height
        placing = {"xycoords": under, "ha": "left", "va": "top"}
        chart.write("\n".join(note_lines), (0, 0), 9, chart.theme.muted, xytext=(0, drop), **placing)


def _heading_rows(chart: Surrounded, heading: Heading, width: float) -> list[tuple[Any, ...]]:
    """List each row's height, then its left and right text. What does not fit side by side is stacked."""
    theme, scale = chart.theme, chart.scale
    large = 20 if chart.owns_figure else 15

    def piece(text: str, size: float, colour: str, bold: bool) -> _Piece:
        """Shrink text by up to a quarter to fit the width, and then cut it short."""
        size *= float(np.clip(width / max(fonts.measure(text, size * scale, bold)[0], 1), 0.75, 1))
        return _Piece(fonts.fitted(text, size * scale, width + 1, bold), size, colour, bold)

    def room_for(*pieces: _Piece) -> bool:
        widths = [fonts.measure(one.text, one.size * scale, one.bold)[0] for one in pieces]
        return sum(widths) + 16 * scale <= width

    title = piece(heading.title, large, theme.ink, True)
    headline = piece(heading.headline, large * 0.9, theme.shade, True)
    subtitle = piece(heading.subtitle, 11, theme.muted, False)
    detail = piece(heading.detail, 11, theme.muted, False)
    if not room_for(title, headline):
        return [((one.size + 5) * scale, one) for one in (title, subtitle, headline, detail) if one.text]
    first_row = ((large + 3) * scale, title, headline)
    if room_for(subtitle, detail):
        return [first_row, (18 * scale, subtitle, detail)]
    return [first_row, *((16 * scale, one) for one in (subtitle, detail) if one.text)]


def _draw_key(chart: Surrounded, key: Sequence[Artist], columns: int, anchor: Transform) -> None:
    legend = chart.ax.legend(
        handles=list(key),
        # A legend would drop labels that begin with an underscore, and read $ as mathematics.
        labels=["key"] * len(key),
        loc="upper left",
        bbox_to_anchor=(0, 0),
        bbox_transform=anchor,
        ncols=columns,
        prop=fonts.font("", 10 * chart.scale),
        frameon=False,
        borderpad=0,
        borderaxespad=0,
        handlelength=2,
        handletextpad=0.6,
        columnspacing=1.6,
        labelspacing=0.4,
    )
    for text, item in zip(legend.get_texts(), key, strict=True):
        name = str(item.get_label())
        text.set(text=name, **chart.type_style(name, 10, chart.theme.muted))
