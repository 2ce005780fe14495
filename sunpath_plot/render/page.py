"""What every chart shares: its figure, its type and its labels."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypedDict

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Annotation
from matplotlib.ticker import FixedFormatter, FixedLocator
from matplotlib.transforms import offset_copy

from ..base.arrays import Floats
from ..base.choices import PAPERS
from ..base.errors import require_choice, require_range, require_type
from ..base.saving import PathLike, picture_format, write_whole
from ..obstruction.obstruction import Obstruction
from ..obstruction.relief import Relief
from ..results.palette import Palette
from ..site import Point, Site
from ..site.arguments import checked
from . import fonts
from .labels import Labels, Places
from .output import all_text, picture_bytes
from .relief import relief_picture
from .surround import Heading, Margins, surround
from .theme import theme_named

PAPER_IN = {"a4": (210 / 25.4, 297 / 25.4), "letter": (8.5, 11.0)}
_USUAL_AREA_IN2 = 11 * 7


class PageOptions(TypedDict, total=False):
    """The keywords that every chart takes. See :class:`Chart`."""

    ax: Axes | None
    title: str | None
    size: tuple[float, float] | str | None
    theme: str
    transparent: bool
    heading: bool


class Chart:
    """An ordinary Axes, ``.ax``, with a heading and a key. It displays itself in a notebook.

    Args:
        site: The place that the chart is about.
        usual_size_in: The width and height in inches if no ``size`` is given. By default 11 by 7.
        ax: The Axes to draw into. By default the chart makes its own figure, without pyplot.
        title: In place of the site's name, which is the default.
        size: Width and height in inches, or ``a4`` or ``letter``, for a figure of its own.
        theme: ``colour`` (the default) or ``bw``.
        transparent: Leave the background and the sun's band unpainted, for overlays. By default False.
        heading: Whether to write the title and headline above, and the notes below. By default True.

    Attributes:
        figure: The figure that holds the Axes.
        owns_figure: Whether the chart made that figure, and so may move the Axes within it.
        has_heading: The ``heading`` that it was given.
        scale: The factor by which text and lines are enlarged. It is 1 at 11 by 7 inches.
        labels: The text that finds its own place.
        inputs: The files that saving must never overwrite.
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
        self.site = site
        self.theme = theme_named(theme)
        self.has_heading = heading
        self.owns_figure = ax is None
        self.is_on_photo = False
        self.backs_labels = False
        self.inputs = site.files
        self._title = title
        self._transparent = transparent
        self._warnings: list[str] = []
        self._reliefs: dict[bytes, Floats] = {}
        self.know(*site.all_obstructions)
        if ax is None:
            figure = Figure(
                _inches(size, usual_size_in), dpi=100, facecolor="none" if transparent else "white"
            )
            figure.set_layout_engine("none")
            FigureCanvasAgg(figure)
            ax = figure.add_axes((0.08, 0.15, 0.88, 0.7))
        self.ax: Axes = ax
        root = ax.get_figure(root=True)
        assert root is not None
        self.figure: Figure = root
        room = root.get_size_inches() if self.owns_figure else np.array(ax.bbox.size) / root.dpi * 1.1
        # Text grows more slowly than the picture does, and is smaller on a narrow one whatever its area.
        share_of_usual = min(room.prod() / _USUAL_AREA_IN2, (room[0] / 7.5) ** 2)
        self.scale = float(np.clip(share_of_usual**0.25, 0.6, 1.8))
        self.labels = Labels(ax, self.theme.ink, headroom_pt=10 * self.scale)
        ax.set_facecolor("none" if transparent else "white")
        ax.grid(False)
        for side, spine in ax.spines.items():
            spine.set(visible=side in ("left", "bottom"), color=self.theme.ink, linewidth=0.7, zorder=8)
        ink, muted = self.theme.ink, self.theme.muted
        ax.tick_params(colors=ink, labelcolor=muted, width=0.7, length=3.5 * self.scale, pad=3 * self.scale)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What could not be drawn as asked."""
        return (*self._warnings, *fonts.missing_glyph_warnings(all_text(self.figure)))

    @property
    def has_own_title(self) -> bool:
        return bool(self._title)

    def know(self, *obstructions: Obstruction) -> None:
        """Give out colours to these obstructions, in order."""
        self.palette = Palette(obstructions, self.theme.is_grey)

    def relief_picture(self, relief: Relief, view_m: Floats) -> Floats:
        """The shaded relief between two corners (rows) of the plan. Plans of the same view share it."""
        if (key := view_m.tobytes()) not in self._reliefs:
            self._reliefs[key] = relief_picture(self.site, relief, view_m[0], view_m[1], self.theme)
        return self._reliefs[key]

    def warn(self, *messages: str) -> None:
        """Add to the chart's ``warnings``."""
        self._warnings += messages

    def title_for(self, point: Point | None, otherwise: str) -> str:
        """Make a title from the site's name, or ``otherwise``, with the point and any years of growth."""
        site = self.site
        title = site.name or otherwise
        if point and (site.points or site.areas):
            title += f": the centre of {point.name}" if point.is_centre else f": {point.name}"
        return title + (f", in {site.years_grown:g} years" if site.years_grown else "")

    @checked()
    def save(self, path: PathLike, *, dpi: float = 150) -> None:
        """Write the picture to a file: whole or not at all, and never over an input.

        Args:
            path: Its ending, ``.png``, ``.pdf`` or ``.svg``, chooses the format.
            dpi: Pixels to the inch, from 20 to 2400. By default 150.
        """
        write_whole(path, self.to_bytes(picture_format(path), dpi=dpi), self.inputs)

    @checked()
    def to_bytes(self, format: str = "png", *, dpi: float = 150) -> bytes:
        """Make the picture without writing a file.

        Args:
            format: ``png`` (the default), ``pdf`` or ``svg``. The last two are vector, with selectable text.
            dpi: Pixels to the inch, from 20 to 2400. By default 150.

        Returns:
            The bytes that ``save`` would write.
        """
        return picture_bytes(self.figure, format, dpi)

    def _repr_png_(self) -> bytes:
        return self.to_bytes(dpi=100)

    def type_style(
        self, text: str, size: float, colour: str | None = None, bold: bool = False
    ) -> dict[str, Any]:
        """Return the keywords that set text in the chart's typeface, exactly as it was typed."""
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
        """Write text at a fixed place. ``size`` is in points before scaling. ``placing`` goes to
        ``annotate``.
        """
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
        """Add text that takes the cheapest free one of its ``places``.

        Labels of low ``rank`` choose first. One is left out if no place costs less than ``most_cost``.
        """
        # Letters and figures sit a little above the middle of their line.
        artist = self.write(
            text, (0, 0), size, colour, bold, in_layout=False, xytext=(0, -0.07 * size * self.scale)
        )
        if self.is_on_photo or self.backs_labels:
            artist.set_bbox({"boxstyle": "round,pad=0.13,rounding_size=0.3", "fc": "#FFFFFFE0", "lw": 0})
        self.labels.add(artist, bold, places, rank, most_cost)
        return artist

    def mark(self, at: Floats, size: float, clearance: float = 0, **style: Any) -> Line2D:
        """Draw a marker at each row of ``at``. Labels keep off a square ``clearance`` points wider."""
        marks = Line2D(at[:, 0], at[:, 1], linestyle="none", markersize=size * self.scale, zorder=9)
        marks.set(markerfacecolor="white", markeredgecolor=self.theme.ink, markeredgewidth=1)
        marks.set(**style)
        for one in at:
            self.labels.reserve(one, ((size + clearance) * self.scale,) * 2)
        return self.ax.add_line(marks)

    def add_lines(self, lines: Sequence[Any], **style: Any) -> LineCollection:
        """Draw lines that leave the limits as they are. ``style`` goes to ``LineCollection``."""
        drawn = LineCollection(lines, **style)
        self.ax.add_collection(drawn, autolim=False)
        return drawn

    def set_axis(self, which: str, ticks: Sequence[float], names: Sequence[str], title: str = "") -> None:
        """Give the ``x`` or ``y`` axis its ticks, their names and its title, in the chart's typeface."""
        axis = self.ax.xaxis if which == "x" else self.ax.yaxis
        axis.set_major_locator(FixedLocator(ticks))
        axis.set_major_formatter(FixedFormatter(names))
        # Ticks are made as they are needed, and take their look from the first.
        for tick in axis.get_major_ticks(max(len(axis.majorTicks), 1)):
            tick.label1.set(**self.type_style("", 10, self.theme.muted))
        axis.set_label_text(title, **self.type_style(title, 10.5, self.theme.muted))
        axis.labelpad = 4 * self.scale

    @property
    def width_pt(self) -> float:
        """The width of the Axes, in points."""
        return float(self.ax.bbox.width * 72 / self.figure.dpi)

    def finish(self, heading: Heading, margins: Margins, key: Sequence[Artist], *notes: str | None) -> None:
        """Write the heading above, and the key and any notes below, and fit the Axes between them."""
        if self._title is not None:
            heading = replace(heading, title=self._title)
        surround(self, heading, margins, key, " ".join(filter(None, notes)))
        self.labels.place()

    def draw_colour_scale(
        self, colours: ScalarMappable, ticks: Sequence[float], names: Sequence[str], title: str
    ) -> None:
        """Draw a colour bar to the right of the Axes. It needs a margin of about 60 points."""
        beside = offset_copy(self.ax.transAxes, self.figure, x=14 * self.scale, units="points")
        bar_ax = self.ax.inset_axes((1, 0.2, 0.018, 0.6), transform=beside)
        bar = self.figure.colorbar(colours, cax=bar_ax)
        bar.set_ticks(ticks, labels=names, **self.type_style("", 9.5, self.theme.muted))
        bar.set_label(title, **self.type_style(title, 10, self.theme.muted))
        bar_ax.tick_params(which="both", length=0, pad=3)
        bar_ax.spines["outline"].set(edgecolor=self.theme.hour, linewidth=0.4)
        if bar.solids is not None:
            bar.solids.set(rasterized=False, edgecolor="face", linewidth=0.2)


def _inches(size: tuple[float, float] | str | None, usual: tuple[float, float]) -> tuple[float, float]:
    """Find a figure's width and height. A paper is turned the same way as the usual size."""
    if isinstance(size, str):
        require_choice("paper", size.lower(), PAPERS)
        short, long = PAPER_IN[size.lower()]
        return (long, short) if usual[0] > usual[1] else (short, long)
    for side in size or ():
        require_range("a side of the picture, in inches,", side, 2, 100)
    return size or usual
