"""What every chart shares: its figure, heading, key and files."""

import io
import textwrap
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypedDict

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Annotation, Text
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox, BboxTransformTo, Transform, TransformedBbox, offset_copy

from ..arguments import checked
from ..arrays import Floats
from ..choices import PAPERS
from ..errors import SunpathError, require_choice, require_range, require_type
from ..formats.files import PathLike, picture_format, write_whole
from ..site import Point, Site
from . import fonts
from .labels import Labels, Places
from .theme import theme_named

PAPER_IN = {"a4": (210 / 25.4, 297 / 25.4), "letter": (8.5, 11.0)}
_METADATA: dict[str, dict[str, Any]] = {"png": {}, "pdf": {"CreationDate": None}, "svg": {"Date": None}}
_VECTOR_TEXT: Any = {
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "sunpath",
    "savefig.bbox": "standard",
}
# matplotlib's settings and Python's warning filters belong to the whole process.
_SAVING = threading.RLock()
_MOST_PIXELS = 150_000_000
_USUAL_AREA_IN2 = 11 * 7


class PageOptions(TypedDict, total=False):
    """The keywords that every chart takes. See :class:`Chart`."""

    ax: Axes | None
    title: str | None
    size: tuple[float, float] | str | None
    theme: str
    transparent: bool
    heading: bool


@dataclass(frozen=True)
class Heading:
    """What the chart is, on the left, and its answer, on the right."""

    title: str
    subtitle: str
    headline: str = ""
    detail: str = ""


@dataclass(frozen=True)
class Margins:
    """Points left round the Axes for its ticks and their titles."""

    left: float = 40
    bottom: float = 38
    right: float = 10
    top: float = 6


class Chart:
    """An ordinary Axes, ``.ax``, with a heading and a key. It displays itself in a notebook.

    Args:
        ax: The Axes to draw into. By default the chart makes its own figure, without pyplot.
        title: In place of the site's name.
        size: Width and height in inches, or ``a4`` or ``letter``, for a figure of its own.
        theme: ``colour`` or ``bw``.
        transparent: Leave the background and the sun's band unpainted, for overlays.
        heading: Whether to write the title and headline above the chart, and the notes below it.
    """

    def __init__(
        self,
        site: Site,
        usual_size_in: tuple[float, float] = (11, 7),
        *,
        ax: Axes | None = None,
        title: str | None = None,
        size: tuple[float, float] | str | None = None,
        theme: str = "colour",
        transparent: bool = False,
        heading: bool = True,
    ) -> None:
        require_type("ax", ax, Axes | None, "a matplotlib Axes")
        self.site, self.theme = site, theme_named(theme)
        self._title, self._transparent, self._has_heading, self._owns_figure = (
            title,
            transparent,
            heading,
            ax is None,
        )
        self._warnings: list[str] = []
        if ax is None:
            figure = Figure(
                _inches(size, usual_size_in),
                dpi=100,
                facecolor="none" if transparent else "white",
            )
            figure.set_layout_engine("none")
            FigureCanvasAgg(figure)
            ax = figure.add_axes((0.08, 0.15, 0.88, 0.7))
        self.ax: Axes = ax
        root = ax.get_figure(root=True)
        assert root is not None
        self.figure: Figure = root
        room = (
            self.figure.get_size_inches()
            if self._owns_figure
            else np.array(ax.bbox.size) / self.figure.dpi * 1.1
        )
        self.scale = float(
            np.clip(min(room.prod() / _USUAL_AREA_IN2, (room[0] / 7.5) ** 2) ** 0.25, 0.6, 1.8)
        )
        self.labels = Labels(ax, self.theme.ink, headroom_pt=10 * self.scale)
        ax.set_facecolor("none" if transparent else "white")
        ax.grid(False)
        for side, spine in ax.spines.items():
            spine.set(visible=side in ("left", "bottom"), color=self.theme.ink, linewidth=0.7, zorder=8)
        ax.tick_params(
            colors=self.theme.ink,
            labelcolor=self.theme.muted,
            width=0.7,
            length=3.5 * self.scale,
            pad=3 * self.scale,
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        """What could not be drawn as asked."""
        return (*self._warnings, *fonts.missing_glyph_warnings(self._all_text()))

    def warn(self, *messages: str) -> None:
        self._warnings += messages

    def title_for(self, point: Point | None, otherwise: str) -> str:
        site = self.site
        title = (site.name or otherwise) + (f": {point.name}" if point and site.points else "")
        return title + (f", in {site.years_grown:g} years" if site.years_grown else "")

    @checked()
    def save(self, path: PathLike, *, dpi: float = 150) -> None:
        """Write a PNG, PDF or SVG, by the file's ending: whole or not at all, and never over an input."""
        write_whole(path, self.to_bytes(picture_format(path), dpi=dpi), self.site.files)

    @checked()
    def to_bytes(self, format: str = "png", *, dpi: float = 150) -> bytes:
        """The picture as ``png``, ``pdf`` or ``svg``. The last two are vector, with selectable text."""
        require_choice("format", format, _METADATA)
        require_range("dpi", dpi, 20, 2400)
        if format == "png" and self.figure.get_size_inches().prod() * dpi**2 > _MOST_PIXELS:
            raise SunpathError(
                f"That is over {_MOST_PIXELS // 10**6} million pixels. Lower the dpi or the size, or "
                "write a PDF."
            )
        out = io.BytesIO()
        extra: dict[str, Any] = {"pil_kwargs": {"compress_level": 3}} if format == "png" else {}
        with saving():
            self.figure.savefig(
                out,
                format=format,
                dpi=dpi,
                metadata=_METADATA[format],
                facecolor="auto",
                transparent=False,
                **extra,
            )
        return fonts.embedded_in_svg(out.getvalue(), self._all_text()) if format == "svg" else out.getvalue()

    def _repr_png_(self) -> bytes:
        return self.to_bytes(dpi=100)

    def _all_text(self) -> str:
        return "".join(text.get_text() for text in self.figure.findobj(Text))

    def type_style(
        self, text: str, size: float, colour: str | None = None, bold: bool = False
    ) -> dict[str, Any]:
        """Keywords that set text in the chart's typeface, exactly as it was typed."""
        return {
            "fontproperties": fonts.font(text, size * self.scale, bold),
            "color": colour or self.theme.ink,
            "parse_math": False,
            "usetex": False,
        }

    def write(
        self,
        text: str,
        at: Sequence[float],
        size: float,
        colour: str | None = None,
        bold: bool = False,
        **placing: Any,
    ) -> Annotation:
        placing = {"ha": "center", "va": "center", "xytext": (0, 0), "zorder": 10, **placing}
        style = self.type_style(text, size, colour, bold)
        return self.ax.annotate(
            text, (at[0], at[1]), textcoords="offset points", annotation_clip=False, **style, **placing
        )

    def label(
        self,
        text: str,
        places: list[Places],
        rank: int,
        size: float,
        colour: str | None = None,
        bold: bool = False,
        most_cost: float = np.inf,
    ) -> Annotation:
        """Text that finds its own place."""
        # Letters and figures sit a little above the middle of their line.
        artist = self.write(
            text, (0, 0), size, colour, bold, in_layout=False, xytext=(0, -0.07 * size * self.scale)
        )
        self.labels.add(artist, bold, places, rank, most_cost)
        return artist

    def mark(self, at: Floats, size: float, clearance: float = 0, **style: Any) -> Line2D:
        """Markers at some places (rows), which labels keep off."""
        marks = Line2D(at[:, 0], at[:, 1], linestyle="none", markersize=size * self.scale, zorder=9)
        marks.set(markerfacecolor="white", markeredgecolor=self.theme.ink, markeredgewidth=1)
        marks.set(**style)
        for one in at:
            self.labels.reserve(one, ((size + clearance) * self.scale,) * 2)
        return self.ax.add_line(marks)

    def set_axis(self, which: str, ticks: Sequence[float], names: Sequence[str], title: str = "") -> None:
        axis = self.ax.xaxis if which == "x" else self.ax.yaxis
        limits = tuple(axis.get_view_interval())
        axis.set_ticks(ticks, names, **self.type_style("", 10, self.theme.muted))
        (self.ax.set_xlim if which == "x" else self.ax.set_ylim)(*limits)
        axis.set_label_text(title, **self.type_style(title, 10.5, self.theme.muted))
        axis.labelpad = 4 * self.scale

    @property
    def width_pt(self) -> float:
        return float(self.ax.bbox.width * 72 / self.figure.dpi)

    def finish(self, heading: Heading, margins: Margins, key: Sequence[Artist] = (), note: str = "") -> None:
        """Write the heading above and the key below, and fit the Axes between them."""
        scale, size_pt = self.scale, self.figure.get_size_inches() * 72
        edge = 20 * scale if self._has_heading else 1.0
        width = size_pt[0] - 2 * edge if self._owns_figure else self.width_pt
        rows = self._heading_rows(heading, width) if self._has_heading else []
        above = sum(row[0] for row in rows) + margins.top * scale + (6 * scale if rows else 0)
        widths = [fonts.measure(str(item.get_label()), 10 * scale)[0] + 42 * scale for item in key]
        columns = len(key) if sum(widths) <= width else max(int(width // max(widths)), 1)
        key_height = -(-len(key) // columns) * 15 * scale + 6 * scale if key else 0
        note = note if self._has_heading else ""
        letter_width = 1.08 * fonts.measure(note or "n", 9 * scale)[0] / max(len(note), 1)
        note_lines = textwrap.wrap(note, max(int(width / letter_width), 20))
        below = margins.bottom * scale + key_height + len(note_lines) * 12 * scale

        frame: Transform = self.ax.transAxes
        if self._owns_figure:
            low, high = np.array([edge, edge * 0.7 + below]), size_pt - [edge, edge * 0.8 + above]
            if (high - low < 60).any():
                raise SunpathError("The picture is too small for its heading and key. Make it larger.")
            frame = BboxTransformTo(
                TransformedBbox(Bbox([low / size_pt, high / size_pt]), self.figure.transFigure)
            )
            inset = np.array([[margins.left, 0], [-margins.right, 0]]) * scale
            self.ax.set_position(Bbox((np.array([low, high]) + inset) / size_pt))
        for height, *pieces in rows:
            above -= height
            for side, (text, size, colour, bold) in enumerate(pieces):
                if text:
                    placing = {
                        "xycoords": frame,
                        "xytext": (0, above + 4 * scale),
                        "ha": ("left", "right")[side],
                        "va": "baseline",
                    }
                    self.write(text, (side, 1), size, colour, bold, **placing)
        if key:
            self._draw_key(
                key, columns, offset_copy(frame, self.figure, y=-(margins.bottom + 4) * scale, units="points")
            )
        if note_lines:
            drop = -(margins.bottom + 2) * scale - key_height
            self.write(
                "\n".join(note_lines),
                (0, 0),
                9,
                self.theme.muted,
                xycoords=frame,
                xytext=(0, drop),
                ha="left",
                va="top",
            )
        self.labels.place()

    def _heading_rows(self, heading: Heading, width: float) -> list[tuple[Any, ...]]:
        """Each row's height, then its left and right text. What does not fit side by side is stacked."""
        theme, scale = self.theme, self.scale
        title = heading.title if self._title is None else self._title
        large = 20 if self._owns_figure else 15

        def piece(text: str, size: float, colour: str, bold: bool) -> tuple[str, float, str, bool]:
            size *= float(np.clip(width / max(fonts.measure(text, size * scale, bold)[0], 1), 0.75, 1))
            return fonts.fitted(text, size * scale, width + 1, bold), size, colour, bold

        pieces = [
            piece(title, large, theme.ink, True),
            piece(heading.headline, large * 0.9, theme.shade, True),
            piece(heading.subtitle, 11, theme.muted, False),
            piece(heading.detail, 11, theme.muted, False),
        ]
        widths = [fonts.measure(text, size * scale, bold)[0] for text, size, _, bold in pieces]
        if max(widths[0] + widths[1], widths[2] + widths[3]) + 16 * scale <= width:
            return [((large + 3) * scale, *pieces[:2]), (18 * scale, *pieces[2:])]
        if widths[0] + widths[1] + 16 * scale <= width:
            return [((large + 3) * scale, *pieces[:2]), *((16 * scale, one) for one in pieces[2:] if one[0])]
        return [((pieces[index][1] + 5) * scale, pieces[index]) for index in (0, 2, 1, 3) if pieces[index][0]]

    def _draw_key(self, key: Sequence[Artist], columns: int, anchor: Transform) -> None:
        legend = self.ax.legend(
            handles=list(key),
            # A legend would drop labels that begin with an underscore, and read $ as mathematics.
            labels=["key"] * len(key),
            loc="upper left",
            bbox_to_anchor=(0, 0),
            bbox_transform=anchor,
            ncols=columns,
            prop=fonts.font("", 10 * self.scale),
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
            text.set(text=name, **self.type_style(name, 10, self.theme.muted))

    def draw_colour_scale(
        self, colours: ScalarMappable, ticks: Sequence[float], names: Sequence[str], title: str
    ) -> None:
        """A colour bar to the right, in a margin of about 60 points."""
        beside = offset_copy(self.ax.transAxes, self.figure, x=14 * self.scale, units="points")
        bar_ax = self.ax.inset_axes((1, 0.2, 0.018, 0.6), transform=beside)
        bar = self.figure.colorbar(colours, cax=bar_ax)
        bar.set_ticks(ticks, labels=names, **self.type_style("", 9.5, self.theme.muted))
        bar.set_label(title, **self.type_style(title, 10, self.theme.muted))
        bar_ax.tick_params(which="both", length=0, pad=3)
        bar_ax.spines["outline"].set(edgecolor=self.theme.hour, linewidth=0.4)
        if bar.solids is not None:
            bar.solids.set_rasterized(False)


@contextmanager
def saving() -> Iterator[None]:
    """Keep text as text while a figure is written. Missing glyphs are in a chart's own warnings."""
    with _SAVING, matplotlib.rc_context(_VECTOR_TEXT), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def _inches(size: tuple[float, float] | str | None, usual: tuple[float, float]) -> tuple[float, float]:
    if isinstance(size, str):
        require_choice("paper", size.lower(), PAPERS)
        short, long = PAPER_IN[size.lower()]
        return (long, short) if usual[0] > usual[1] else (short, long)
    for side in size or ():
        require_range("a side of the picture, in inches,", side, 2, 100)
    return size or usual


def round_values(low: float, high: float, count: int) -> list[float]:
    """About that many even steps of 1, 2 or 5 that take in both ends."""
    return np.asarray(MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(low, high)).tolist()


def hour_name(hour: float, twelve_hour: bool) -> str:
    whole, minutes = divmod(round(hour * 60), 60)
    if not twelve_hour:
        return f"{whole}:{minutes:02d}"
    return f"{(whole - 1) % 12 + 1}{f':{minutes:02d}' if minutes else ''} {'am' if whole % 24 < 12 else 'pm'}"
