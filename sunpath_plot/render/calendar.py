"""The year's night, sun and shade, by date and time of day."""

from typing import Unpack

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from ..assessment.engine.timetable import BEHIND, NIGHT, SUN
from ..assessment.study import Study
from ..base.arrays import Flags
from ..base.choices import MONTH_ABBREVIATIONS, TimeBasis
from ..geometry.year import DAYS, MINUTES_A_DAY, MONTH_START_DAY
from ..results import phrases
from ..site import Site
from ..site.arguments import checked
from . import fonts
from .labels import Places
from .page import Chart, PageOptions
from .regions import region
from .scales import hour_name
from .surround import Heading, Margins

_BEHIND_FILL = "#E9E7E2"
_MOST_NAMED = 8


@checked("site")
def calendar_chart(
    site: Site | Study,
    *,
    point: str | None = None,
    time: TimeBasis | None = None,
    twelve_hour: bool = False,
    **page: Unpack[PageOptions],
) -> Chart:
    """Draw the day of the year against the time of day, with shade coloured by what casts it.

    Args:
        site: The place, or a :class:`Study` of it.
        point: The name of the point to stand at. By default the first.
        time: ``solar``, ``standard`` or ``clock``. By default clock time where the longitude is known.
        twelve_hour: Write 3 pm for 15:00. By default False.
        page: ``ax``, ``title``, ``size``, ``theme``, ``transparent`` and ``heading``: see :class:`Chart`.

    Returns:
        The chart, to ``save`` or to show in a notebook.

    Example:
        >>> calendar_chart(load_site("obstructions/garden.yaml"), time="solar").save("calendar.png")
    """
    study = Study.of(site, point)
    site = study.site
    basis = study.site.sun.time_basis(time)
    # For each day and minute: NIGHT, SUN, or the index of the silhouette that casts the shade.
    causes = study.timetable.causes(basis)
    chart = Chart(site, **page)
    chart.know(*study.obstruction_history)
    chart.warn(*site.warnings)
    ax, theme = chart.ax, chart.theme
    lit = np.flatnonzero((causes != NIGHT).any(axis=0)) / 60
    # The axis runs between even hours, with at least half an hour of night at each end if there is any.
    first, last = max(2 * np.floor(lit[0] / 2 - 0.25), 0), min(2 * np.ceil(lit[-1] / 2 + 0.25), 24)
    ax.set(xlim=(0, DAYS), ylim=(first, last), facecolor=theme.night)

    def paint(where: Flags, name: str, fill: str, hatch: str = "", is_named: bool = False) -> Patch:
        """Fill the minutes that are flagged, and return their entry in the key."""
        days, hours = np.arange(-0.5, DAYS + 1), np.arange(-0.5, MINUTES_A_DAY + 1) / 60
        field = np.pad(where.T, 1, mode="edge")
        rows = np.flatnonzero(field.any(axis=1))
        near = slice(max(rows[0] - 1, 0), rows[-1] + 2)
        path = region(days, hours[near], field[near])
        ax.add_artist(PathPatch(path, facecolor=fill, hatch=hatch, edgecolor=theme.ink, linewidth=0))
        if is_named:
            # A page printed in grey loses the key's colours.
            ink = "white" if np.dot(to_rgb(fill), (0.3, 0.59, 0.11)) < 0.5 else theme.ink
            label = chart.label(fonts.fitted(name, 9.5, 90), [_within(where, path)], 0, 9.5, ink, bold=True)
            if hatch:
                label.set_bbox({"boxstyle": "square,pad=0.1", "facecolor": fill, "linewidth": 0})
        return Patch(
            facecolor=fill, hatch=hatch, edgecolor=theme.ink, linewidth=0.3, label=fonts.fitted(name, 10, 150)
        )

    key = [paint(causes != NIGHT, "Sun", theme.sunlit), Patch(facecolor=theme.night, label="Night")]
    if (causes == BEHIND).any():
        key.append(paint(causes == BEHIND, "Sun behind the surface", _BEHIND_FILL))
    minutes = np.bincount(causes[causes > SUN], minlength=1)
    ranked = [int(index) for index in np.argsort(-minutes, kind="stable") if minutes[index]]
    named = ranked[:_MOST_NAMED]
    for index in named:
        obstruction = study.silhouettes[index].obstruction
        fill, hatch = chart.palette.fill_and_hatch(obstruction)
        key.append(paint(causes == index, obstruction.name, fill, hatch, is_named=True))
    if others := ranked[len(named) :]:
        key.append(paint(np.isin(causes, others), f"Others ({len(others)})", theme.hour, "xxxx"))

    hours = np.arange(first, last + 1, 2).tolist()
    grid_lines = [[(day, first), (day, last)] for day in MONTH_START_DAY[1:-1]]
    grid_lines += [[(0, hour), (DAYS, hour)] for hour in hours[1:-1]]
    chart.add_lines(grid_lines, colors="#9A9A9A55", linewidths=0.5, zorder=3)
    chart.set_axis("x", ((MONTH_START_DAY[1:] + MONTH_START_DAY[:-1]) / 2).tolist(), MONTH_ABBREVIATIONS)
    chart.set_axis("y", hours, [hour_name(hour, twelve_hour) for hour in hours], f"{basis.capitalize()} time")
    ax.tick_params(axis="x", length=0)
    shaded, daylight = (causes > SUN).sum() / 60, (causes >= SUN).sum() / 60
    heading = Heading(
        chart.title_for(study.point, "Sun and shade"),
        f"Sun and shade through the year · {phrases.place(site)} · {phrases.time_basis(site, basis)}",
        f"{phrases.number(shaded)} hours in shade" if ranked else "",
        f"of {phrases.number(daylight)} with the sun in front" if ranked else "",
    )
    chart.finish(heading, Margins(left=50, bottom=20, right=0), key, phrases.correction(site))
    return chart


def _within(where: Flags, path: Path) -> Places:
    """Offer the middles of every third day's spells as places for a name. A longer spell costs less."""
    rows, minutes = np.nonzero(np.diff(where[::3], prepend=False, append=False))
    # The changes come in pairs: a spell's start, and then its end.
    day, start, stop = 3 * rows[::2], minutes[::2], minutes[1::2]
    return Places(np.transpose([day, (start + stop) / 2 / 60]), 1000 / (stop - start), inside=path)
