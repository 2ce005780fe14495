"""The sun-path chart: a frame, a heading and a method for each layer."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any, Unpack

from matplotlib.artist import Artist
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.text import Annotation

from ...assessment.study import Study
from ...base.choices import HALVES, MONTH_SETS, PROJECTIONS, TimeBasis
from ...base.errors import SunpathError, require_choice
from ...results import phrases
from ...site import Site
from ...site.arguments import checked
from ..page import Chart, PageOptions
from ..surround import Heading, Margins
from . import backdrop, band, days, frame, hours, obstructions
from .canvas import Canvas
from .projection import Projection

_HALF_NAMES = {"dec-jun": "December to June", "jun-dec": "June to December"}


class SunPathChart(Chart):
    """The sun's paths on the 21st of each month, with hour lines, obstructions and the shaded stretches.

    Each ``draw_`` method adds one layer, takes matplotlib style keywords, and returns its artists. Every
    switch but ``layers`` is off by default.

    Args:
        site: The place, or a :class:`Study` of it.
        point: The name of the point to stand at. By default the first.
        projection: ``cartesian`` (the default), ``stereographic``, ``equidistant`` or ``orthographic``.
        looking_up: Mirror a round chart, as a fisheye sees the sky.
        time: ``solar`` (the default), ``standard`` or ``clock``, for the hour lines.
        half: ``dec-jun`` or ``jun-dec``, for single hour lines through half a year. By default both.
        months: ``paired`` (the default) for seven curves, or ``all`` for twelve.
        dates: Days to draw as well, with their hours marked. By default none.
        energy: Colour the sun's band by the strength of the beam on the collector.
        cells: Print each month-by-hour cell's share of that beam.
        photo: Put the site's photos behind it.
        twelve_hour: Write 3 pm for 15:00.
        from_south: Label azimuth from south, east positive. The default with the textbook's sun.
        azimuth_limits: The left and right edge of a cartesian chart, in degrees clockwise from true north. By
            default they take in the sun's paths and some of every obstruction.
        altitude_limits: Its bottom and top, in degrees. By default they are chosen in the same way.
        fine_grid: Rule it every 5°, to pencil on.
        layers: ``False`` draws only the frame and the heading, and leaves the layers to you.
        page: ``ax``, ``title``, ``size``, ``theme``, ``transparent`` and ``heading``: see :class:`Chart`.

    Example:
        >>> from datetime import date
        >>> chart = SunPathChart(load_site("obstructions/garden.yaml"), projection="stereographic")
        >>> artists = chart.draw_day(date(2026, 5, 1), color="teal")
        >>> chart.save("chart.png")
    """

    @checked("site")
    def __init__(
        self,
        site: Site | Study,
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
        photo: bool = False,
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
        study = Study.of(site, point)
        site = study.site
        basis = study.site.sun.time_basis(time)
        if photo:
            backdrop.require_photos(study.photos.collages)
            if energy:
                raise SunpathError("The energy's colours would hide the photo. Choose one of the two.")
        azimuth_limits = frame.checked_limits(azimuth_limits, altitude_limits)
        super().__init__(site, (8.5, 9.4) if is_round else (11, 7), **page)

        self.know(*study.obstruction_history)
        silhouettes = study.silhouettes
        centre = sum(azimuth_limits) / 2 if azimuth_limits else study.curves.equator_azimuth_deg
        if is_round:
            usual_azimuths, usual_altitudes = (centre - 180, centre + 180), (0.0, 90.0)
        else:
            usual_azimuths, usual_altitudes = frame.usual_limits(centre, study.curves, silhouettes)
        view = Projection(projection, centre, looking_up)
        limits = azimuth_limits or usual_azimuths, altitude_limits or usual_altitudes
        self._canvas = canvas = Canvas(self, study, view, basis, twelve_hour, *limits)
        self._half = half
        self._month_groups = days.month_groups(half, months == "all")
        from_south = site.textbook if from_south is None else from_south
        if photo:
            backdrop.put_on_photo(self)
        if is_round:
            margins = frame.draw_round_frame(canvas, from_south)
        else:
            margins = frame.draw_flat_frame(canvas, from_south, fine_grid)
        if photo:
            backdrop.draw_photos(canvas)
        if layers:
            self._draw_layers(dates, energy, cells)
            if canvas.is_band_coloured:
                # The colour bar needs room on the right.
                margins = Margins(margins.left, margins.bottom, 62, margins.top)
        shows_light = silhouettes or energy or cells
        self.warn(*(study.warnings if shows_light else site.warnings))
        notes = [*canvas.notes, phrases.north(study.photos.plates), phrases.correction(site)]
        self.finish(self._heading(energy or cells), margins, canvas.ordered_key, *notes)

    def _heading(self, shows_energy: bool) -> Heading:
        return sky_heading(self._canvas, self._half, shows_energy)

    def _draw_layers(self, dates: Sequence[date], energy: bool, cells: bool) -> None:
        if energy:
            self.draw_energy()
        elif not (self._transparent or self.is_on_photo):
            self.draw_band()
        backdrop.draw_unseen(self._canvas)
        self.draw_obstructions()
        if energy:
            # The usual orange would be lost on the energy's colours.
            self.draw_months(color=self.theme.sun_text, linewidth=0.9)
        else:
            self.draw_months()
        self.draw_hours()
        for day in dates:
            self.draw_day(day)
        if cells:
            self.draw_cells()

    def draw_band(self, **style: Any) -> PathPatch:
        """Fill the sky that the sun crosses in a year.

        Args:
            style: Keywords of a matplotlib patch, such as ``facecolor``.

        Returns:
            The patch.
        """
        return band.draw_band(self._canvas, style)

    def draw_energy(self, **style: Any) -> Artist:
        """Colour the band by the mean beam on the collector while the sun is there, in W/m².

        Args:
            style: Keywords of ``contourf``, such as ``cmap``.

        Returns:
            The filled contours.
        """
        return band.draw_energy(self._canvas, style)

    def draw_cells(self) -> list[Annotation]:
        """Print the percent of the year's beam that comes from each cell between month curves and hours.

        Returns:
            The labels. A cell with under 0.05 % has none.
        """
        return band.draw_cells(self._canvas)

    def draw_obstructions(self, **style: Any) -> list[PathPatch]:
        """Draw each obstruction's silhouette and name. See-through ones are paler.

        Args:
            style: Keywords of a matplotlib patch, for the fills.

        Returns:
            The fills.
        """
        return obstructions.draw_obstructions(self._canvas, style)

    def draw_months(self, **style: Any) -> list[LineCollection]:
        """Draw the sun's path on the 21st of each month, with the stretches in shade heavier.

        Args:
            style: Keywords of a ``LineCollection``, such as ``color``, for the stretches in sun.

        Returns:
            The lines, both in sun and in shade.
        """
        return days.draw_months(self._canvas, self._month_groups, style)

    def draw_hours(self, **style: Any) -> list[LineCollection]:
        """Draw a line through each whole hour. In standard or clock time it is an analemma.

        Args:
            style: Keywords of a ``LineCollection``, such as ``color``.

        Returns:
            A collection for each kind of hour line.
        """
        return hours.draw_hours(self._canvas, self._half, style)

    @checked()
    def draw_day(self, day: date, **style: Any) -> list[Artist]:
        """Draw one more day's path, with a dot at each hour.

        Args:
            day: The date.
            style: Keywords of a ``LineCollection``, such as ``color``, for the stretches in sun.

        Returns:
            The lines and the dots. If the sun does not rise there are none, and the chart gains a warning.
        """
        return days.draw_day(self._canvas, day, style)

    @checked()
    def draw_sun(self, moment: datetime, *, time: TimeBasis | None = None, **style: Any) -> Line2D | None:
        """Mark the sun at a moment.

        Args:
            moment: The date and time.
            time: How to read a moment with no zone: ``solar``, ``standard`` or ``clock``. By default clock
                time where the longitude is known.
            style: Keywords of a ``Line2D``, such as ``markerfacecolor``.

        Returns:
            The marker. If the sun is down it is None, and the chart gains a warning.
        """
        return days.draw_sun(self._canvas, moment, time, style)


def shared_limits(studies: Sequence[Study]) -> dict[str, tuple[float, float]]:
    """Find the keywords that give the charts of one place's studies the same axes, with room for all."""
    curves = studies[0].curves
    silhouettes = [silhouette for study in studies for silhouette in study.silhouettes]
    azimuths, altitudes = frame.usual_limits(curves.equator_azimuth_deg, curves, silhouettes)
    return {"azimuth_limits": azimuths, "altitude_limits": altitudes}


def sky_heading(canvas: Canvas, half: str | None, shows_energy: bool = False) -> Heading:
    """Make the heading of a chart of the sky. It has a headline only if something casts shade."""
    chart, site = canvas.chart, canvas.study.site
    title = chart.title_for(canvas.study.point, f"Sun paths at {phrases.place(site)}")
    collector = f"collector {phrases.collector(site, canvas.study.collector)}"
    up_m = site.survey_point.position_m[2]
    height = f"from {phrases.length(up_m, site.units)} up" if up_m else "from the ground"
    parts = [
        phrases.place(site) if site.name or chart.has_own_title else None,
        phrases.time_basis(site, canvas.basis),
        _HALF_NAMES.get(half or ""),
        "before the change" if site.proposal else None,
        "textbook formulas" if site.textbook else None,
        collector if canvas.silhouettes or shows_energy else None,
        height if site.survey_height_m and canvas.study.point == site.survey_point else None,
    ]
    subtitle = " · ".join(filter(None, parts))
    if not (canvas.silhouettes and chart.has_heading):
        return Heading(title, subtitle, detail=site.sky.short_name if shows_energy else "")
    year, months = canvas.study.figures, canvas.study.months_of_light
    details = [site.sky.short_name, f"{phrases.number(year.sun_hours_lost)} h shaded a year"]
    if canvas.study.why_no_figure:
        details = []
    if unseen := phrases.unseen(canvas.study.unseen_beam_percent):
        details.append(unseen)
    elif worst := phrases.worst_month(months):
        details.append(f"worst in {worst[0]}, {worst[1]:.0f} %")
    return Heading(title, subtitle, phrases.headline(canvas.study), " · ".join(details))
