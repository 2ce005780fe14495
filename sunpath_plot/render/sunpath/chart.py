"""The sun-path chart and its layers."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any, Unpack

import numpy as np
from matplotlib.artist import Artist
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm, to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.text import Annotation
from matplotlib.ticker import MaxNLocator

from ...arrays import Floats
from ...assessment.assess import site_warnings
from ...assessment.point import point_figures
from ...assessment.shade import transmittance_toward
from ...choices import HALVES, MONTH_ABBREVIATIONS, MONTH_SETS, PROJECTIONS, TimeBasis
from ...errors import SunpathError, require_choice
from ...formats.results import phrases
from ...geometry import paths
from ...geometry.clock import minutes_into, reading_at, resolve
from ...geometry.year import TWENTY_FIRSTS
from ...light.collector import equator_azimuth_deg
from ...site import Site
from ..labels import Places, around
from ..page import Chart, Heading, Margins, PageOptions, hour_name
from ..regions import region
from . import frame
from .curve_labels import (
    EDGE_WEIGHT,
    HOUR_WEIGHT,
    PATH_WEIGHT,
    SHADE_WEIGHT,
    day_places,
    hour_places,
    summer_sign,
)
from .outlines import outline, wrapped_name
from .projection import Projection

_MOST_NAMES = 16
_RISING, _FALLING = (11, 0, 1, 2, 3, 4, 5), (5, 6, 7, 8, 9, 10, 11)
# Less light than this, in every month that a curve stands for, is drawn as full shade.
_FULL_SHADE = 0.1
_DASHED = (0, (4, 2))
_SUN_MARK, _DAYS, _CELLS, _HOURS, _NAMES, _DOTS = range(6)


class SunPathChart(Chart):
    """The sun's paths on the 21st of each month, with hour lines, obstructions and the shaded stretches.

    Each ``draw_`` method adds one layer, takes matplotlib style keywords, and returns its artists.

    Args:
        site: The place.
        point: The name of the point to stand at. By default the first.
        projection: ``cartesian``, ``stereographic``, ``equidistant`` or ``orthographic``.
        looking_up: Mirror a round chart, as a fisheye sees the sky.
        time: ``solar``, ``standard`` or ``clock``, for the hour lines.
        half: ``dec-jun`` or ``jun-dec``, for single hour lines through half a year.
        months: ``paired`` for seven curves, or ``all`` for twelve.
        dates: Days to draw as well, with their hours marked.
        energy: Colour the sun's band by where the year's beam on the collector comes from.
        cells: Print each month-by-hour cell's share of that beam.
        twelve_hour: Write 3 pm for 15:00.
        from_south: Label azimuth from south, east positive. The default with the textbook's sun.
        azimuth_limits: The left and right edge of a cartesian chart, clockwise from true north.
        altitude_limits: Its bottom and top.
        fine_grid: Rule it every 5°, to pencil on.
        layers: ``False`` draws only the frame, the heading and the key, and leaves the layers to you.
        page: ``ax``, ``title``, ``size``, ``theme``, ``transparent`` and ``heading``: see :class:`Chart`.
    """

    def __init__(
        self,
        site: Site,
        *,
        point: str | None = None,
        projection: str = "cartesian",
        looking_up: bool = False,
        time: TimeBasis = "solar",
        half: str | None = None,
        months: str = "paired",
        dates: Sequence[date] = (),
        energy: bool = False,
        cells: bool = False,
        twelve_hour: bool = False,
        from_south: bool | None = None,
        azimuth_limits: tuple[float, float] | None = None,
        altitude_limits: tuple[float, float] | None = None,
        fine_grid: bool = False,
        layers: bool = True,
        **page: Unpack[PageOptions],
    ) -> None:
        require_choice("projection", projection, PROJECTIONS)
        require_choice("months", months, MONTH_SETS)
        require_choice("half", half or HALVES[0], HALVES)
        is_round = projection != "cartesian"
        if is_round and (azimuth_limits or altitude_limits):
            raise SunpathError("Axis limits are for the cartesian chart. A round one shows the whole sky.")
        if looking_up and not is_round:
            raise SunpathError("Looking up mirrors a round chart. Choose a projection such as equidistant.")
        if cells and time != "solar":
            raise SunpathError("The cells lie between solar hours. Leave out the time, or the cells.")
        site.require_points_outside_solids()
        self._point, self._basis = site.point(point), site.sun.time_basis(time)
        azimuth_limits = frame.checked_limits(azimuth_limits, altitude_limits)
        super().__init__(site, (8.5, 9.4) if is_round else (11, 7), **page)
        self._half, self._all_months, self._twelve_hour = half, months == "all", twelve_hour
        self._silhouettes = site.silhouettes(self._point)
        self._key: dict[str, Artist] = {}
        self._notes = [phrases.correction(site)]
        centre = sum(azimuth_limits) / 2 if azimuth_limits else equator_azimuth_deg(site.latitude_deg)
        self._projection = Projection(projection, centre, looking_up)
        from_south = site.textbook if from_south is None else from_south
        if is_round:
            self._limits = (centre - 180, centre + 180), (0.0, 90.0)
            margins = frame.draw_round_frame(self, self._projection, from_south)
            view = "Looking up, as a fisheye sees the sky" if looking_up else "Seen from above, as on a map"
            self._notes.insert(
                0, f"{projection.capitalize()} projection. {view}. {frame.azimuth_title(from_south)}."
            )
        else:
            usual = frame.usual_limits(
                centre,
                [paths.day_path(site.sun, TWENTY_FIRSTS[month]) for month in _RISING],
                self._silhouettes,
            )
            self._limits = azimuth_limits or usual[0], altitude_limits or usual[1]
            margins = frame.draw_flat_frame(self, *self._limits, from_south, fine_grid)
        if layers:
            self._draw_layers(dates, energy, cells)
        if energy and layers:
            margins = Margins(margins.left, margins.bottom, 62, margins.top)
        self.warn(*site_warnings(site) if self._silhouettes or energy or cells else site.warnings)
        note = " ".join(filter(None, self._notes))
        self.finish(
            self._heading(energy or cells),
            margins,
            sorted(self._key.values(), key=lambda item: item.get_label() not in ("In sun", "Sun's path")),
            note,
        )

    def _draw_layers(self, dates: Sequence[date], energy: bool, cells: bool) -> None:
        if energy:
            self.draw_energy()
        elif not self._transparent:
            self.draw_band()
        self.draw_obstructions()
        self.draw_months(**{"color": self.theme.sun_text, "linewidth": 0.9} if energy else {})
        self.draw_hours()
        for day in dates:
            self.draw_day(day)
        if cells:
            self.draw_cells()

    def _heading(self, shows_energy: bool) -> Heading:
        site, point = self.site, self._point
        title = self.title_for(point, f"Sun paths at {phrases.place(site)}")
        parts = [phrases.place(site)] * bool(site.name or self._title) + [
            phrases.time_basis(site, self._basis)
        ]
        parts += (
            [{"dec-jun": "December to June", "jun-dec": "June to December"}[self._half]] if self._half else []
        )
        parts += ["textbook formulas"] * site.textbook
        if self._silhouettes or shows_energy:
            parts.append(f"collector {phrases.collector(site, site.collector_at(point))}")
        if site.survey_height_m and not site.points:
            parts.append(f"from {phrases.length(site.survey_height_m, site.units)} up")
        if not (self._silhouettes and self._has_heading):
            return Heading(title, " · ".join(parts), detail=phrases.short_sky(site) if shows_energy else "")
        year, months = point_figures(site, point)
        details = [phrases.short_sky(site), f"{phrases.number(year.sun_hours_lost)} h shaded a year"]
        if worst := phrases.worst_month(months):
            details.append(f"worst in {worst[0]}, {worst[1]:.0f} %")
        return Heading(
            title,
            " · ".join(parts),
            f"{phrases.percent(year.beam_lost_percent)} of beam energy lost",
            " · ".join(details),
        )

    def _stroke(self, lines: list[Floats], name: str | None, weight: float, **style: Any) -> LineCollection:
        """Add lines that labels keep off, and list their style in the key."""
        style["linewidth"] *= self.scale
        drawn = LineCollection(lines, **style)
        self.ax.add_collection(drawn, autolim=False)
        self.labels.avoid(lines, weight, drawn)
        if name and lines:
            sample = {key: style[key] for key in ("color", "linewidth", "linestyle") if key in style}
            self._key.setdefault(name, Line2D([], [], label=name, solid_capstyle="butt", **sample))
        return drawn

    def _band(self, **style: Any) -> PathPatch:
        azimuth, altitude, xy = self._projection.mesh()
        south, north = paths.noon_declinations_deg(
            self.site.sun, (paths.DECEMBER_SOLSTICE, paths.JUNE_SOLSTICE)
        )
        path = region(xy[..., 0], xy[..., 1], self.site.sun.equatorial(azimuth, altitude)[0], south, north)
        return PathPatch(path, **{"linewidth": 0, "zorder": 1, "transform": self.ax.transData} | style)

    def draw_band(self, **style: Any) -> PathPatch:
        """The sky that the sun crosses in a year."""
        band = self._band(**{"facecolor": self.theme.band} | style)
        self.ax.add_artist(band)
        return band

    def draw_energy(self, **style: Any) -> Artist:
        """The band, coloured by the share of the year's beam that each patch of sky gives the collector."""
        from ...assessment.timetable import BeamSources

        azimuth, altitude, xy = self._projection.mesh(1.5)
        density = BeamSources(self.site, self._point).density(azimuth, altitude)
        levels = np.asarray(MaxNLocator(12, steps=[1, 2, 2.5, 5, 10]).tick_values(0, max(density.max(), 0.1)))
        colours = ScalarMappable(BoundaryNorm(levels, 256), self.theme.ramp(self.theme.energy_ramp))
        style = {"levels": levels, "cmap": colours.cmap, "norm": colours.norm, "zorder": 1} | style
        filled = self.ax.contourf(xy[..., 0], xy[..., 1], density + 1e-9, **style)
        filled.set_clip_path(self._band())
        ticks = levels[::2].tolist()
        self.draw_colour_scale(
            colours, ticks, [f"{tick:g} %" for tick in ticks], "Share of the year's beam per 10° × 10° of sky"
        )
        return filled

    def draw_cells(self) -> list[Annotation]:
        """The percentage of the year's beam that comes from each cell between month curves and hours."""
        from ...assessment.timetable import BeamSources

        azimuth, altitude, shares = BeamSources(self.site, self._point).cells()
        self._notes.append(
            "Figures are each cell's percentage of the year's beam on the collector: add up those that are shaded."
        )
        found = []
        for index in np.argsort(-shares):
            if shares[index] >= 0.05:
                at = self._projection.xy(azimuth[[index]], np.maximum(altitude[[index]], 1.5))
                places = [Places(at), around(at, (-6 * self.scale, -3 * self.scale), cost=100)]
                found.append(self.label(f"{shares[index]:.1f}", places, _CELLS, 8.5))
        return found

    def draw_obstructions(self, **style: Any) -> list[PathPatch]:
        """Each obstruction's silhouette and name. See-through ones are paler."""
        patches, named = [], []
        for seen in self._silhouettes:
            if (
                traced := outline(
                    seen, self._projection, self._limits[0], self._limits[1][1], len(self._silhouettes) > 6
                )
            ) is None:
                continue
            thing = seen.obstruction
            fill, edge = self.theme.kinds[thing.kind]
            opacity = 0.62 - 0.35 * float(thing.monthly_transmittance.mean())
            zorder = 2 if thing.kind == "terrain" else 2.2
            patches.append(
                PathPatch(
                    traced.fill,
                    **{"facecolor": to_rgba(fill, opacity), "linewidth": 0, "zorder": zorder} | style,
                )
            )
            self.ax.add_artist(patches[-1])
            self._stroke(
                traced.edges,
                None,
                EDGE_WEIGHT,
                color=edge,
                linewidth=0.8,
                zorder=zorder + 0.1,
                joinstyle="round",
            )
            lower, upper = seen.bands(np.arange(0.25, 360, 0.5))
            named.append((-float((upper - lower).sum()), thing.name, traced.name_places))
        named.sort(key=lambda entry: entry[0])
        # The smallest choose first, as they have the fewest places.
        for _, name, places in reversed(named[:_MOST_NAMES]):
            self.label(wrapped_name(name), places, _NAMES, 10.5 if len(named) < 9 else 9.5, bold=True)
        if len(named) > _MOST_NAMES:
            self._notes.append(
                f"The {len(named) - _MOST_NAMES} smallest obstructions are drawn but not named."
            )
        return patches

    def draw_months(self, **style: Any) -> list[LineCollection]:
        """The 21st of each month, with the stretches in shade drawn heavier."""
        sun, drawn = self.site.sun, []
        if self._half:
            groups = [[month] for month in (_RISING if self._half == "dec-jun" else _FALLING)]
        else:
            groups = (
                [[month] for month in range(12)]
                if self._all_months
                else [sorted({month, (10 - month) % 12}) for month in _RISING]
            )
        twelve = len(groups) == 12
        for group in sorted(groups, key=lambda group: group[0] not in (5, 11)):
            month, path = group[0], paths.day_path(sun, TWENTY_FIRSTS[group[0]])
            outward = {5: 1, 11: -1}.get(month, 0)
            late = twelve and month not in _RISING
            look = {
                "color": self.theme.sun,
                "linewidth": 2.0 if outward else 1.1 if twelve else 1.4,
                "linestyle": _DASHED if late else "-",
            }
            name = "July to November" if late else "In sun" if self._silhouettes else "Sun's path"
            drawn += self._draw_path(path, group, name, look | style)
            places = day_places(
                sun, self._projection, path, outward, (22 if late else -22) if twelve and not outward else 0
            )
            if len(places[0].anchors):
                self.label(
                    " · ".join(f"{MONTH_ABBREVIATIONS[one]} 21" for one in group),
                    places,
                    _DAYS,
                    9.5,
                    self.theme.sun_text,
                )
        return drawn

    def _draw_path(
        self, path: paths.Curve, months: Sequence[int], name: str | None, style: dict[str, Any]
    ) -> list[LineCollection]:
        through = transmittance_toward(
            self._silhouettes, path.azimuth_deg, np.maximum(path.altitude_deg, 1e-3)
        )[list(months)]
        full, some = through.max(axis=0) < _FULL_SHADE, through.min(axis=0) < 1
        shade = {"color": self.theme.shade, "zorder": 5, "capstyle": "butt"}
        stretches = (
            (~some, name, PATH_WEIGHT, {"zorder": 4} | style),
            (full, "In shade", SHADE_WEIGHT, shade | {"linewidth": 3.2}),
            (
                some & ~full,
                "In partial shade",
                SHADE_WEIGHT,
                shade | {"linewidth": 3.2, "linestyle": (0, (0.8, 0.55))},
            ),
        )
        return [
            self._stroke(lines, label, weight, **look)
            for chosen, label, weight, look in stretches
            if (lines := self._projection.lines(path, chosen))
        ]

    def draw_hours(self, **style: Any) -> list[LineCollection]:
        """A line through each whole hour: an analemma in standard or clock time."""
        sun, drawn = self.site.sun, []
        lines = paths.hour_lines(sun, self._basis, self._half)
        has_saving = any(line.daylight_saving for line in lines)
        for saving, half in dict.fromkeys((line.daylight_saving, line.half) for line in lines):
            pieces = [
                piece
                for line in lines
                if (line.daylight_saving, line.half) == (saving, half)
                for piece in self._projection.lines(line.curve)
            ]
            name = "Solar hour" if half is None else "Daylight-saving hour" if saving else "Standard hour"
            name += (
                ""
                if half is None or self._half
                else {"dec-jun": ", Dec to Jun", "jun-dec": ", Jun to Dec"}[half]
            )
            look = {"color": self.theme.saving if saving else self.theme.hour, "linewidth": 0.75, "zorder": 3}
            look["linestyle"] = _DASHED if half == "jun-dec" and not self._half else "-"
            drawn.append(self._stroke(pieces, name, HOUR_WEIGHT, **look | style))
        summer = summer_sign(sun)
        for hour, saving in sorted(
            {(line.hour, line.daylight_saving) for line in lines}, key=lambda key: (key[0] % 3 != 0, key)
        ):
            curves = [line.curve for line in lines if (line.hour, line.daylight_saving) == (hour, saving)]
            ends = ([summer] if saving else [-summer]) if has_saving else [summer, -summer]
            if places := hour_places(sun, self._projection, curves, ends):
                colour = self.theme.saving if saving else self.theme.ink
                name = hour_name(hour, self._twelve_hour)
                if self._projection.is_round:
                    # The hours crowd together at the middle of a round chart, so they are short and choose first.
                    self.label(
                        name.removesuffix(":00").replace(" ", ""),
                        places,
                        _SUN_MARK,
                        9.5,
                        colour,
                        most_cost=60,
                    )
                else:
                    self.label(name, places, _HOURS, 9.5, colour, most_cost=60)
        return drawn

    def draw_day(self, day: date, **style: Any) -> list[Artist]:
        """One more day's path, with a dot at each hour."""
        sun, colour = self.site.sun, style.get("color", self.theme.chosen)
        path = paths.day_path(sun, day)
        if path.altitude_deg.max() <= 0:
            self.warn(f"The sun does not rise on {phrases.day(day, year=True)}, so there is no path to draw.")
            return []
        drawn = self._draw_path(
            path, [day.month - 1], "Chosen day", {"color": colour, "linewidth": 1.8, "zorder": 4.5} | style
        )
        places = day_places(sun, self._projection, path, best_hour_angle_deg=37)
        self.label(phrases.day(day, year=True), places, _DAYS, 9.5, colour, bold=True)
        seconds = sun.day_moments(day, self._basis, 60)
        track = sun.track(seconds)
        up = track.altitude_deg > 0
        dots = self._projection.xy(track.azimuth_deg[up], track.altitude_deg[up])
        for dot, minutes in zip(dots, minutes_into(sun, day, seconds, self._basis)[up], strict=True):
            self.labels.reserve(dot, (5 * self.scale, 5 * self.scale))
            name = hour_name(minutes / 60, self._twelve_hour).removesuffix(":00")
            self.label(name, [around(dot, (3.5 * self.scale,))], _DOTS, 8.5, colour, most_cost=30)
        return [*drawn, self._mark(dots, markersize=4.5, markerfacecolor="white", markeredgecolor=colour)]

    def draw_sun(self, moment: datetime, *, time: TimeBasis | None = None, **style: Any) -> Line2D | None:
        """Mark the sun at a moment. One with no zone is read as ``time``: by default clock time, if known."""
        sun = self.site.sun
        basis = sun.time_basis(time)
        resolved = resolve(sun, moment, basis)
        self.warn(*filter(None, [resolved.note]))
        track, shown = sun.track(np.array([resolved.seconds])), reading_at(sun, resolved.seconds, basis)
        text = f"{phrases.day(shown.date())}, {hour_name(shown.hour + shown.minute / 60, self._twelve_hour)} {basis} time"
        if track.altitude_deg[0] <= 0:
            self.warn(f"The sun is below the horizon on {text}, so it is not marked.")
            return None
        at = self._projection.xy(track.azimuth_deg, track.altitude_deg)
        self.labels.reserve(at[0], (14 * self.scale, 14 * self.scale))
        self.label(
            text,
            [around(at, (9 * self.scale,)), around(at, (20, 34, 50), leader=True, cost=10)],
            _SUN_MARK,
            10,
            bold=True,
        )
        self.labels.place()
        return self._mark(
            at,
            **{
                "markersize": 12,
                "markerfacecolor": self.theme.sunlit,
                "markeredgecolor": self.theme.chosen,
                "zorder": 9.5,
            }
            | style,
        )

    def _mark(self, at: Floats, **style: Any) -> Line2D:
        style["markersize"] *= self.scale
        marks = Line2D(
            *at.T,
            **{"linestyle": "none", "marker": "o", "markeredgewidth": 1.2 * self.scale, "zorder": 7} | style,
        )
        self.ax.add_line(marks)
        return marks
