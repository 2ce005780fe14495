"""A sheet of plans with their shadows, and a day of them as an animation."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path as FilePath
from typing import Any, Unpack

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from shapely import Geometry

from ..assessment.areas.shadow_plan import Cast
from ..assessment.areas.shadows import Shadows, cast_shadows, through_the_day
from ..assessment.study import Study
from ..base.arrays import Pixels, direction
from ..base.choices import TimeBasis
from ..base.errors import SunpathError
from ..base.saving import PathLike, check_output, write_whole
from ..results import phrases, rule_text
from ..site import Site
from ..site.arguments import checked
from .animation import Stage, gif_bytes
from .page import Chart, PageOptions
from .panel import Panel, areas_of
from .surround import Heading, Margins

_MOST_PLANS = 48
_MOST_ON_PAPER = 16
_CAPTION_PT, _GAP_PT = 29, 16
_FRAME_MS, _LAST_FRAME_MS = 220, 1200
_NEW_HATCH = "/////"
# Shadows on the ground lie under the buildings. Those on roofs lie over them, and those on an area over it.
_ON_GROUND_ZORDER, _ON_ROOFS_ZORDER, _ON_AREA_ZORDER = 2, 3.5, 4.1


class ShadowSheet(Chart):
    """Plans in rows, each with its date, time and share of shade. ``shadows`` has the figures behind them."""

    def __init__(self, shadows: Shadows, columns: int | None = None, **page: Unpack[PageOptions]) -> None:
        count = len(shadows.moments)
        if count > _MOST_PLANS:
            raise SunpathError(
                f"That is {count} plans, and a sheet holds {_MOST_PLANS}. Ask for fewer, or a .gif."
            )
        hours = count // len({moment.date for moment in shadows.moments})
        columns = columns or _usual_columns(count, hours)
        rows = math.ceil(count / columns)
        size = np.ptp(shadows.view_m, axis=0)
        # Each plan's width in inches is less with more columns, and keeps its height to 8 at most.
        across = min({1: 7.5, 2: 4.8}.get(columns, 3.4), 8 * size[0] / size[1])
        usual = (max(across * columns + 0.6, 7.5), rows * (across * size[1] / size[0] + 0.6) + 1.75)
        super().__init__(shadows.site, usual, **page)
        self.shadows, self.moments = shadows, shadows.moments
        self.scale = min(self.scale, 1.0 if self.has_heading else 0.85)
        self.warn(*shadows.warnings)
        after = shadows.against
        self.know(*shadows.site.obstructions, *(after.site.obstructions if after else ()))
        if after:
            self.inputs += after.site.files
        self.ax.set_axis_off()
        self.ax.set(xticks=[], yticks=[])
        self.finish(
            self._heading(), Margins(0, 4, 0, 0), self._key(shadows), *rule_text.shadow_notes(shadows)
        )
        for index, panel in enumerate(self._panels(columns, rows)[:count]):
            self._draw(panel, index)
        self.labels.place()

    def _panels(self, columns: int, rows: int) -> list[Panel]:
        """Lay the plans out in one Axes whose units are points, which is far quicker than an Axes each."""
        room = np.array(self.ax.bbox.size) * 72 / self.figure.dpi
        self.ax.set(xlim=(0, room[0]), ylim=(0, room[1]))
        caption, gap, view = _CAPTION_PT * self.scale, _GAP_PT * self.scale, self.shadows.view_m
        size = (room + gap) / [columns, rows] - [gap, gap + caption]
        if size.min() < 30:
            raise SunpathError("The picture is too small for so many plans. Make it larger.")
        corners = (
            np.array([column * (size[0] + gap), room[1] - (row + 1) * (size[1] + caption + gap) + gap])
            for row in range(rows)
            for column in range(columns)
        )
        return [Panel(self, view, corner, size) for corner in corners]

    def _heading(self) -> Heading:
        """In a comparison of several moments, the headline is the most that the change adds to the shade."""
        shadows, site = self.shadows, self.site
        title = self.title_for(None, "Shadow plans")
        subtitle = f"Shadows · {phrases.place(site)} · {phrases.time_basis(site, shadows.time)}"
        if not (shadows.against and site.areas and len(shadows.moments) > 1):
            return Heading(title, subtitle)
        pairs = zip(shadows.moments, shadows.against.moments, strict=True)
        # Each is rounded as its caption is, so that a reader's own subtraction agrees.
        gains = [round(new.shaded_percent or 0) - round(old.shaded_percent or 0) for old, new in pairs]
        gain = max(gains)
        if gain < 0.5:
            return Heading(
                title, subtitle, f"No more of {phrases.the_areas(site)} is shaded", "at these times"
            )
        worst = shadows.moments[gains.index(gain)]
        detail = f"on {phrases.day(worst.date)} at {worst.time}, the worst of those shown"
        return Heading(title, subtitle, f"{gain:.0f} % of {phrases.the_areas(site)} loses the sun", detail)

    def _shadow_style(self, through: float, is_new: bool = False) -> dict[str, Any]:
        """Style a shadow, paler the larger the share of light that it lets ``through``.

        The colour is opaque, so that a shadow looks the same on the area as off it.
        """
        depth = (0.66 if is_new else 0.44) * (1 - 0.72 * min(1.4 * through, 1))
        colour = 1 - depth * (1 - np.array(to_rgb(self.theme.chosen if is_new else self.theme.shade)))
        style = {"facecolor": colour, "linewidth": 0}
        if is_new:
            style |= {"hatch": _NEW_HATCH, "edgecolor": "white"}
        return style

    def _key(self, shadows: Shadows) -> list[Artist]:
        theme = self.theme
        moments = (*shadows.moments, *(shadows.against.moments if shadows.against else ()))
        lighter = [share for one in moments for share, shape in one.on_ground if share > 0.1 and shape.area]
        key: list[Artist] = [
            Patch(label="Shadow today" if shadows.against else "Shadow", **self._shadow_style(0))
        ]
        if shadows.against:
            key.append(Patch(label="New shadow", **self._shadow_style(0, is_new=True)))
            pairs = zip(shadows.moments, shadows.against.moments, strict=True)
            if any((_merged(old.on_ground) - _merged(new.on_ground)).area > 0.01 for old, new in pairs):
                key.append(Patch(label="Shadow that goes", **self._gone_style))
        if lighter:
            key.append(Patch(label="See-through shadow", **self._shadow_style(max(lighter))))
        if self.site.areas:
            name = phrases.capitalised(phrases.the_areas(self.site))
            key.append(Patch(label=name, facecolor=theme.sunlit, edgecolor=theme.ink, linewidth=0.9))
        key.append(Line2D([], [], linestyle="none", marker="o", color=theme.sun, label="The sun's direction"))
        return key

    @property
    def _gone_style(self) -> dict[str, Any]:
        return {"facecolor": "none", "edgecolor": self.theme.shade, "linewidth": 0.7, "linestyle": ":"}

    def _draw(self, panel: Panel, index: int) -> None:
        self._draw_plan(panel, with_names=index == 0)
        self._draw_moment(panel, self.shadows, index)

    def _draw_plan(self, panel: Panel, with_names: bool) -> None:
        """Draw what is the same at every moment."""
        shadows = self.shadows
        later = shadows.against or shadows
        panel.ground()
        panel.obstructions(later.site, shadows.site if shadows.against else None, with_names=with_names)
        if later.open_area is not None:
            panel.paint(later.open_area, 4, facecolor=self.theme.sunlit, linewidth=0)
        panel.area_and_points(with_names=with_names)
        panel.north_and_scale()

    def _draw_moment(self, panel: Panel, shadows: Shadows, index: int) -> None:
        """Draw the shadows, the sun and the caption of one of the moments."""
        moment, after = shadows.moments[index], shadows.against.moments[index] if shadows.against else None
        open_area = (shadows.against or shadows).open_area
        self._cast(panel, moment.on_ground, after.on_ground if after else None, _ON_GROUND_ZORDER)
        self._cast(panel, moment.on_roofs, after.on_roofs if after else None, _ON_ROOFS_ZORDER)
        if open_area is not None:
            self._cast(panel, moment.on_area, after.on_area if after else None, _ON_AREA_ZORDER, open_area)
        if moment.altitude_deg > 0:
            panel.sun(self.site.to_plan(direction(moment.azimuth_deg, 0.0))[:2])
        share = rule_text.share(moment) + (f" → {rule_text.share(after)}" if after else "") + " in shade"
        when = f"{phrases.day(moment.date)}, {moment.time}"
        panel.caption(when, "" if moment.shaded_percent is None else share, rule_text.sun(after or moment))

    def _cast(
        self, panel: Panel, before: Cast, after: Cast | None, zorder: float, within: Geometry | None = None
    ) -> None:
        """Paint one moment's shadows. With ``after``, set apart what is kept, what is new and what goes."""

        def clipped(shape: Geometry) -> Geometry:
            return shape if within is None else areas_of(shape & within)

        def style(through: float, is_new: bool = False) -> dict[str, Any]:
            """A roof in shadow is a little darker than the ground, so that its building still stands out."""
            usual = self._shadow_style(through, is_new)
            if self.site.surroundings and zorder == _ON_GROUND_ZORDER:
                # The relief must show through.
                return usual | {"facecolor": 0.8 * usual["facecolor"], "alpha": 0.62}
            return usual | {"facecolor": 0.89 * usual["facecolor"]} if zorder == _ON_ROOFS_ZORDER else usual

        if after is None:
            for through, shape in before:
                panel.paint(clipped(shape), zorder, **style(through))
            return
        for through, whole in after:
            shape = clipped(whole)
            # Shade that grows much deeper is new too.
            as_deep = _merged([one for one in before if one[0] <= through + 0.2])
            old = areas_of(shape & as_deep)
            panel.paint(old, zorder, **style(through))
            panel.paint(shape - old, zorder, **style(through, is_new=True))
        panel.paint(_merged(before) - _merged(after), zorder, **self._gone_style)


def _usual_columns(plans: int, hours_a_day: int) -> int:
    """Give each date a row of its own, if its hours fit across the page."""
    if 1 < hours_a_day <= 5:
        return hours_a_day
    return 4 if plans > 9 else min(plans, 3)


def _merged(cast: Sequence[tuple[float, Geometry]]) -> Geometry:
    """Merge shadows into one shape, however much light each lets through."""
    return shapely.union_all([shapely.Polygon(), *(shape for _, shape in cast)])


@checked("site")
def shadow_plans(
    site: Site | Study,
    *,
    dates: Sequence[date] = (),
    hours: Sequence[float] | None = None,
    time: TimeBasis | None = None,
    against: Site | None = None,
    **page: Unpack[PageOptions],
) -> ShadowSheet:
    """Draw a sheet of plans with exact shadows, one for each date and hour.

    Unless a ``size`` is given, up to 16 plans go on the paper of the site's country. More get a larger page.

    Args:
        site: The place, or a :class:`Study` of it.
        dates: By default 21 March, 21 June and 21 December.
        hours: Times of day, such as 9.5 for 9:30. By default 9, 12 and 15. A sheet holds 48 plans.
        time: ``solar``, ``standard`` or ``clock``. By default clock time where the longitude is known.
        against: A changed site, whose new shadow is set apart from the old. By default it is the site as
            proposed, if anything is.
        page: ``ax``, ``title``, ``size``, ``theme``, ``transparent`` and ``heading``: see :class:`Chart`.

    Returns:
        The chart. Its ``shadows`` has the figures, as from :func:`cast_shadows`.

    Example:
        >>> sheet = shadow_plans(load_site("obstructions/terrace.yaml"), hours=[12])
        >>> len(sheet.shadows.moments)
        3
        >>> sheet.save("shadows.png")
    """
    shadows = cast_shadows(site, dates=dates, hours=hours, time=time, against=against)
    if page.get("size") is None and len(shadows.moments) <= _MOST_ON_PAPER:
        page["size"] = shadows.site.usual_paper
    return ShadowSheet(shadows, **page)


@checked("site")
def animate_shadows(
    site: Site | Study,
    path: PathLike,
    *,
    dates: Sequence[date] = (),
    hours: Sequence[float] | None = None,
    time: TimeBasis | None = None,
    against: Site | None = None,
    dpi: float = 90,
    progress: Callable[[float], None] | None = None,
    **page: Unpack[PageOptions],
) -> Shadows:
    """Write a GIF of the shadows moving through one day.

    Args:
        site: The place, or a :class:`Study` of it.
        path: The file to write. Its name must end in ``.gif``.
        dates: The one day to show, in a list. By default 21 March.
        hours: The time of each frame, such as 9.5 for 9:30. By default each quarter hour of daylight.
        time: ``solar``, ``standard`` or ``clock``. By default clock time where the longitude is known.
        against: A changed site, whose new shadow is set apart from the old. By default it is the site as
            proposed, if anything is.
        dpi: Pixels to the inch. By default 90.
        progress: A function to call with the share of the frames that are done. By default none.
        page: ``title``, ``size``, ``theme`` and ``heading``: see :class:`Chart`.

    Returns:
        The figures for each frame, as from :func:`cast_shadows`.

    Example:
        >>> shadows = animate_shadows(load_site("obstructions/terrace.yaml"), "day.gif", hours=[9, 12.5])
        >>> [moment.time for moment in shadows.moments]
        ['09:00', '12:30']
    """
    study = Study.of(site)
    inputs = study.site.files + (against.files if against else ())
    check_output(path, inputs)
    if FilePath(path).suffix.lower() != ".gif":
        raise SunpathError("an animation's name must end in .gif.", str(path))
    day, daylight = through_the_day(study.site, dates, time)
    shadows = cast_shadows(study, dates=[day], hours=hours or daylight, time=time, against=against)
    durations = [_FRAME_MS] * (len(shadows.moments) - 1) + [_LAST_FRAME_MS]
    write_whole(path, gif_bytes(_Day(shadows, dpi, page).frame, durations, progress), inputs)
    return shadows


class _Day(ShadowSheet):
    """One plan under the whole day's key. It is drawn once, and each moment's shadows are laid into it."""

    def __init__(self, day: Shadows, dpi: float, page: PageOptions) -> None:
        self._day = day
        after = day.against and replace(day.against, moments=day.against.moments[:1])
        own_figure: PageOptions = {**page, "transparent": False, "ax": None}
        super().__init__(replace(day, moments=day.moments[:1], against=after), **own_figure)
        self._stage = Stage(self.ax, dpi, (_ON_GROUND_ZORDER, _ON_ROOFS_ZORDER, _ON_AREA_ZORDER))

    def _key(self, shadows: Shadows) -> list[Artist]:
        return super()._key(self._day)

    def _draw(self, panel: Panel, index: int) -> None:
        self._panel = panel
        self._draw_plan(panel, with_names=True)

    def frame(self, index: int) -> Pixels:
        """The picture of one of the day's moments."""
        self._draw_moment(self._panel, self._day, index)
        return self._stage.shoot()
