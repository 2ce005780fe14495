"""What every question about a site shares, each part worked out on first use and once."""

from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Self

from ..base.errors import require_type
from ..light.collector import Collector
from ..obstruction.obstruction import Obstruction
from ..obstruction.shape import Position
from ..obstruction.silhouette import Silhouette
from ..site import Point, Site
from ..site.arguments import checked
from .electricity.open_panels import OpenPanels
from .engine.beam_sources import BeamSources
from .engine.costs import obstruction_results
from .engine.curves import SunCurves
from .engine.days import Days
from .engine.directions import Directions
from .engine.exposure import Exposure
from .engine.figures import Losses, figures_of, losses_at_a_point, month_figures, year_figures
from .engine.orientation import LightField, OrientationGrid
from .engine.photo_sky import PhotoSky, leaves_the_frame_deg, unknown_beam_percent, unseen_beam_percent
from .engine.shade import Cast, Shade
from .engine.sky_view import SkyView
from .engine.timetable import Timetable
from .results import AreaResult, Figures, MonthFigures, ObstructionResult, Orientation, YearFigures
from .warnings import footing_warnings, site_warnings
from .whatif import on_same_terms

if TYPE_CHECKING:
    from .panels.array import Array

# Each takes about 10 MB.
_MOST_KEPT = 8
# With more of the beam than this from unknown sky, a figure would be mostly a guess.
_MOST_UNKNOWN_PERCENT = 50


class OpenField:
    """The sun and the light at a place, which no obstruction changes."""

    def __init__(self, site: Site) -> None:
        self._site = site
        # Bound methods would make a cycle, and keep a year of arrays until the collector next ran.
        self.exposure = lru_cache(_MOST_KEPT)(partial(Exposure.of_year, site))
        self.panels = lru_cache(_MOST_KEPT)(partial(OpenPanels, site))
        self.days = lru_cache(_MOST_KEPT)(partial(Days, site.sun))

    def serves(self, site: Site) -> bool:
        """Whether another site has the same sun, sky and ground, and so can share this work."""
        mine = self._site
        return (site.sun, site.sky, site.albedo) == (mine.sun, mine.sky, mine.albedo)

    @cached_property
    def light(self) -> LightField:
        return LightField(self._site)

    @cached_property
    def sun_directions(self) -> Directions:
        """The year's minutes of daylight, gathered into bins of one degree."""
        track = self._site.sun.year()
        return Directions(track.azimuth_deg, track.altitude_deg, 1, 1)

    @cached_property
    def wide_sun_directions(self) -> Directions:
        """The same in bins of two degrees of azimuth, which is all that a measured surface shows."""
        track = self._site.sun.year()
        return Directions(track.azimuth_deg, track.altitude_deg, 2, 1)

    @cached_property
    def best(self) -> Orientation:
        return self.light.best()


class Study:
    """A site from one of its points, with the sun, the light and the shade worked out once, on first use.

    Give one in place of a site to :func:`assess`, a chart or a report, and they share that work.
    ``changed`` studies an altered site, and keeps whatever the change leaves as it was.

    Args:
        site: The place, as from :func:`load_site`.
        point: The name of one of the site's points. By default the first.

    Example:
        >>> study = Study(load_site("obstructions/garden.yaml"))
        >>> round(study.year.beam_lost_percent, 1)
        8.6
    """

    @checked()
    def __init__(self, site: Site, point: str | None = None) -> None:
        self.site, self.point = site, site.point(point)
        self.open_field = OpenField(site)
        self.obstruction_history = site.all_obstructions
        """The obstructions of the site's earlier versions, then its own, so that each keeps its colour."""
        self._casts: dict[tuple[Obstruction, Position], Cast] = {}
        self._siblings: dict[Point, Self] = {}
        self._grown: dict[float, Self] = {}
        # The other site that was last set beside this one, or beside an earlier version, and its study.
        self._beside: tuple[Site | None, Self] | None = None
        self._array: Array | None = None
        self._earlier_array: Array | None = None
        self._places: dict[tuple[bool, tuple[Obstruction, ...]], AreaResult] = {}

    @classmethod
    def of(cls, subject: "Site | Study", point: str | None = None) -> Self:
        """A site's study, or the one given: from a point, if one is named."""
        require_type("site", subject, Site | cls, "a Site, as from load_site")
        if isinstance(subject, Site):
            return cls(subject, point)
        assert isinstance(subject, cls)
        return subject if point is None else subject.at(point)

    def at(self, point: str | Point) -> Self:
        """The same site from another of its points."""
        wanted = point if isinstance(point, Point) else self.site.point(point)
        if wanted == self.point:
            return self
        if wanted not in self._siblings:
            if len(self._siblings) >= _MOST_KEPT:
                del self._siblings[next(iter(self._siblings))]
            sibling = self._siblings[wanted] = type(self)(self.site)
            sibling.point, sibling.open_field, sibling._casts = wanted, self.open_field, self._casts
            sibling.obstruction_history = self.obstruction_history
        return self._siblings[wanted]

    def changed(self, site: Site) -> Self:
        """A study of an altered site, from the point of the same name if it has one."""
        name = next((point.name for point in site.assessed_points if point.name == self.point.name), None)
        study = type(self)(site, name)
        history = self.obstruction_history + study.obstruction_history
        latest_by_name = {(one.kind, one.name): one for one in history}
        study.obstruction_history = tuple(latest_by_name.values())
        if self.open_field.serves(site):
            study.open_field = self.open_field
        study._beside = self._beside and (None, self._beside[1])
        study._earlier_array = self._array if self._array and self._array.is_laid_out else self._earlier_array
        if site.sun == self.site.sun:
            obstructions = set(site.all_obstructions)
            points_m = set(map(site.position_of, site.assessed_points))
            study._casts = {
                key: cast
                for key, cast in self._casts.items()
                if key[0] in obstructions and key[1] in points_m
            }
        return study

    def grown(self, years: float) -> Self:
        """A study of the site after its trees have grown for some years."""
        if years and years not in self._grown:
            self._grown[years] = self.changed(self.site.grown(years))
        return self._grown[years] if years else self

    def beside(self, other: Site) -> Self:
        """Another site on this one's terms. Its warnings say what else differs."""
        if self._beside is None or self._beside[0] is not other:
            earlier = self._beside[1] if self._beside else self
            study = earlier.changed(on_same_terms(self.site, other))
            study._beside = None
            self._beside = other, study
        return self._beside[1]

    def array(self, like: "Array | None" = None, is_quick: bool = False) -> "Array":
        """The site's panels, or those that its ``kwp`` stands for on its areas.

        They keep the places of those that they are ``like``. If it ``is_quick``, they stay where an earlier
        version had them, and no better places are sought.

        Raises:
            SunpathError: With the reason why a ``kwp`` cannot be laid out.
        """
        # Panels need shapely, which is slow to load.
        from .panels.array import Array

        if self._array is None or self._array.like is not like:
            site = self.site
            if not site.panels:
                from .electricity.shorthand import laid_out

                site = laid_out(site, self.open_field.panels, like.site if like else None)
            self._array = Array(site, self.open_field.panels, like)
        may_stay = is_quick and not (like or self.site.proposal or self._array.is_laid_out)
        return (
            self._array.left_where(self._earlier_array) if may_stay and self._earlier_array else self._array
        )

    @cached_property
    def collector(self) -> Collector:
        """The point's own collector, or else the site's, with its defaults filled in."""
        return self.site.collector_at(self.point)

    @cached_property
    def silhouettes(self) -> list[Silhouette]:
        """Each obstruction as it looks from the point."""
        return self.site.silhouettes(self.point)

    @cached_property
    def exposure(self) -> Exposure:
        """The year's unshaded light on the collector, minute by minute."""
        return self.open_field.exposure(self.collector)

    @cached_property
    def sky_view(self) -> SkyView:
        """How much of the sky's diffuse light the obstructions hide."""
        return SkyView(self.silhouettes)

    @cached_property
    def shade(self) -> Shade:
        """What stands before the sun in each of the year's minutes of daylight."""
        track, casts = self.site.sun.year(), []
        for silhouette in self.silhouettes:
            if (key := (silhouette.obstruction, silhouette.point_m)) not in self._casts:
                self._casts[key] = Cast(silhouette, track)
            casts.append(self._casts[key])
        return Shade(self.silhouettes, track, casts, self.sky_view)

    @cached_property
    def _losses(self) -> Losses:
        return losses_at_a_point(self.exposure, self.shade)

    @cached_property
    def figures(self) -> Figures:
        """The year's light and shade. ``year`` adds the figures that need the best orientation."""
        return figures_of(self.exposure.open_months, self._losses)

    @cached_property
    def months_of_light(self) -> tuple[MonthFigures, ...]:
        """Each month's light and shade, from January."""
        return month_figures(self.exposure.open_months, self._losses)

    @cached_property
    def light(self) -> AreaResult:
        """The point's figures of light, with no electricity and no costs."""
        point, angles_deg = self.point, self.collector.angles_deg(self.site.latitude_deg)
        year = year_figures(self.collector, self.figures, self.open_field.best)
        year = replace(year, unseen_beam_percent=self.unseen_beam_percent)
        return AreaResult(
            point.name, point.position_m, 0.0, *angles_deg, self.collector, year, self.months_of_light
        )

    def place(self, with_costs: bool, others: tuple[Obstruction, ...] = ()) -> AreaResult:
        """The point's figures, with the electricity of any ``kwp`` there.

        ``others`` are the obstructions of any versions of the site that it is compared with.
        """
        if (key := (with_costs, others)) in self._places:
            return self._places[key]
        site, place = self.site, self.light
        if with_costs:
            place = replace(place, obstructions=obstruction_results(self.exposure, self.shade, self.figures))
        has_kwp = self.collector.kwp is not None and not (site.panels or self.point.is_centre)
        if has_kwp and not site.sky.is_cloudless and not self.why_no_figure:
            from .electricity.shorthand import at_a_point

            place = at_a_point(site, self.point, place, self.shade, self.open_field.panels, others)
        self._places[key] = place
        return place

    @property
    def year(self) -> YearFigures:
        """The year's light and shade, with its TOF, TSRF and any yield."""
        return self.place(with_costs=False).year

    @property
    def months(self) -> tuple[MonthFigures, ...]:
        """Each month's light, shade and any yield, from January."""
        return self.place(with_costs=False).months

    @cached_property
    def photos(self) -> PhotoSky:
        """The photos that count here: the point's own, then the site's."""
        return PhotoSky.of(self.site.obstructions + self.point.obstructions)

    @cached_property
    def unseen_beam_percent(self) -> float | None:
        """The percentage of the beam from sky that no photo sees, or ``None`` with no photos."""
        return unseen_beam_percent(self.photos, self.exposure) if self.photos.collages else None

    @cached_property
    def why_no_figure(self) -> str | None:
        """Why no answer should be given from here, if too little of the sky is known for one."""
        unseen = self.unseen_beam_percent or 0
        if unseen <= _MOST_UNKNOWN_PERCENT:
            return None
        if unknown_beam_percent(self.photos, self.exposure, self.silhouettes) <= _MOST_UNKNOWN_PERCENT:
            return None
        where = f" at {self.point.name}" if len(self.site.assessed_points) > 1 else ""
        return (
            f"The photos{where} see only {100 - unseen:.0f} % of the year's direct sunlight, which is too "
            "little for a figure. Add photos that cover the rest of the sun's paths."
        )

    @property
    def obstructions(self) -> tuple[ObstructionResult, ...]:
        """What removing or trimming each obstruction would regain."""
        return self.place(with_costs=True).obstructions

    @cached_property
    def _shaded_light(self) -> LightField:
        return LightField(self.site, self.shade) if self.silhouettes else self.open_field.light

    @cached_property
    def best_shaded(self) -> Orientation:
        """The fixed tilt and azimuth that get the most light here, with the shade."""
        return self._shaded_light.best() if self.silhouettes else self.open_field.best

    @cached_property
    def orientations(self) -> OrientationGrid:
        """The shaded light on a grid of tilts and azimuths."""
        return self._shaded_light.grid(self.open_field.best)

    @cached_property
    def timetable(self) -> Timetable:
        """The sun and the shade by date and time of day."""
        return Timetable(self.site.sun, self.exposure, self.shade)

    @cached_property
    def beam_sources(self) -> BeamSources:
        """Where in the sky the year's beam comes from."""
        return BeamSources(self.site.sun, self.exposure)

    @cached_property
    def curves(self) -> SunCurves:
        """The sun's paths and hour lines, with the shade along them."""
        return SunCurves(self.site.sun, self.silhouettes)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What a user should know before trusting a figure from here."""
        if self.why_no_figure:
            return (*site_warnings(self.site), self.why_no_figure)
        unseen = self.unseen_beam_percent or 0.0
        if unseen < 0.05 or (azimuth := leaves_the_frame_deg(self.photos, self.site.sun)) is None:
            return (*site_warnings(self.site), *footing_warnings(self.site, self.point))
        where = f"At {self.point.name}, something" if self.site.points else "Something"
        return (
            *site_warnings(self.site),
            f"{where} solid runs out of the photo's frame into the sun's path, near azimuth {azimuth:.0f}°. "
            f"The {unseen:.1f} % of the beam that no photo sees is taken as unshaded, so the loss may be "
            "larger. Add a photo of it, or type it in.",
        )
