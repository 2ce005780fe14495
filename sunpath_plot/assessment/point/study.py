"""What every question about a site shares, each part worked out on first use and once."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Self

import numpy as np

from ...base.arrays import Flags, Floats, Pixels
from ...base.choices import TimeBasis
from ...base.errors import require_type
from ...light.collector import Collector
from ...obstruction.obstruction import Obstruction
from ...obstruction.shape import Position
from ...obstruction.silhouette import Silhouette
from ...site import Point, Site
from ...site.arguments import checked
from ..engine.beam_sources import BeamSources
from ..engine.costs import obstruction_results
from ..engine.curves import SunCurves
from ..engine.days import Days
from ..engine.directions import Directions
from ..engine.earnings import Earnings
from ..engine.exposure import Exposure
from ..engine.figures import Losses, figures_of, losses_at_a_point, month_figures, year_figures
from ..engine.orientation import LightField, OrientationGrid
from ..engine.photo_sky import is_unseen, leaves_the_frame_deg, unseen_beam_percent
from ..engine.shade import Cast, Shade
from ..engine.sky_view import SkyView
from ..engine.timetable import OneDay, Timetable
from ..results import Figures, MonthFigures, ObstructionResult, Orientation, PointResult, YearFigures, percent
from ..warnings import footing_warnings, site_warnings
from ..whatif import on_same_terms

if TYPE_CHECKING:
    from ...photo.collage import Collage, Plate

# Each takes about 10 MB.
_MOST_KEPT = 8


class OpenField:
    """The sun and the light at a place, which no obstruction changes."""

    def __init__(self, site: Site) -> None:
        self._site = site
        # Bound methods would make a cycle, and keep a year of arrays until the collector next ran.
        self.exposure = lru_cache(_MOST_KEPT)(partial(Exposure.of_year, site))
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
    def best(self) -> Orientation:
        return self.light.best()


class PointStudy:
    """A site from one of its points: the year's sun, the light on the collector, and the silhouettes.

    Maps, rules, tables and the uncertainty are functions of one of these. The public ``Study`` adds
    shortcuts to them.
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
        self._beside: tuple[Site, Self] | None = None

    @classmethod
    def of(cls, subject: "Site | PointStudy", point: str | None = None) -> Self:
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
            self._beside = other, self.changed(on_same_terms(self.site, other))
        return self._beside[1]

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
    def earnings(self) -> Earnings:
        """What light on the collector comes to in electricity and money."""
        return Earnings.of(self.site, self.collector)

    @cached_property
    def months(self) -> tuple[MonthFigures, ...]:
        """Each month's light, shade and any yield, from January."""
        return month_figures(self.exposure.open_months, self._losses, self.earnings)

    @cached_property
    def figures(self) -> Figures:
        """The year's light and shade. ``year`` adds the figures that need the best orientation."""
        return figures_of(self.exposure.open_months, self._losses)

    @cached_property
    def year(self) -> YearFigures:
        """The year's light and shade, with its TOF, TSRF and any yield."""
        year = year_figures(self.collector, self.figures, self.open_field.best, self.earnings)
        return replace(year, unseen_beam_percent=self.unseen_beam_percent)

    @cached_property
    def collages(self) -> tuple["Collage", ...]:
        """The photos that count here: the point's own, then the site's."""
        shapes = (silhouette.obstruction.shape for silhouette in reversed(self.silhouettes))
        return tuple(dict.fromkeys(shape.photos for shape in shapes if shape.photos is not None))

    @property
    def plates(self) -> list["Plate"]:
        """Each single photo that counts here."""
        return [plate for collage in self.collages for plate in collage.plates]

    @cached_property
    def unseen_beam_percent(self) -> float | None:
        """The percentage of the beam from sky that no photo sees, or ``None`` with no photos."""
        return unseen_beam_percent(self.collages, self.exposure) if self.collages else None

    def photo_colours(self, azimuth_deg: Floats, altitude_deg: Floats) -> Pixels:
        """Red, green, blue and opacity. What no photo sees is clear."""
        rgba = np.zeros((*azimuth_deg.shape, 4), np.uint8)
        for collage in self.collages:
            rgba = np.where(rgba[..., 3:] > 0, rgba, collage.colours(azimuth_deg, altitude_deg))
        return rgba

    def is_unseen(self, azimuth_deg: Floats, altitude_deg: Floats) -> Flags:
        """Which directions none of the photos sees."""
        return is_unseen(self.collages, azimuth_deg, altitude_deg)

    @cached_property
    def obstructions(self) -> tuple[ObstructionResult, ...]:
        """What removing or trimming each obstruction would regain."""
        return obstruction_results(self.exposure, self.shade, self.figures, self.earnings)

    @cached_property
    def costs_percent(self) -> list[float | None]:
        """The percentage of the beam that each obstruction alone takes, without the slow trims."""
        gains = map(self.shade.gain_without, range(len(self.silhouettes)))
        beam = self.exposure.beam.sum(dtype=float)
        return [percent(self.exposure.beam[hits] @ gain, beam) for hits, gain in gains]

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

    def through_the_day(self, day: date, basis: TimeBasis) -> OneDay:
        """The sun, and what shades it, in each minute of one day."""
        return OneDay(self.site.sun, self.silhouettes, day, basis)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What a user should know before trusting a figure from here."""
        has_photos = any(obstruction.shape.photos is not None for obstruction in self.site.all_obstructions)
        unseen = 0.0
        if has_photos and not self.site.solid_around(self.point):
            unseen = self.unseen_beam_percent or 0.0
        if unseen < 0.05 or (azimuth := leaves_the_frame_deg(self.collages, self.site.sun)) is None:
            return (*site_warnings(self.site), *footing_warnings(self.site, self.point))
        where = f"At {self.point.name}, something" if self.site.points else "Something"
        return (
            *site_warnings(self.site),
            f"{where} solid runs out of the photo's frame into the sun's path, near azimuth {azimuth:.0f}°. "
            f"The {unseen:.1f} % of the beam that no photo sees is taken as unshaded, so the loss may be "
            "larger. Add a photo of it, or type it in.",
        )

    def time_basis(self, asked: TimeBasis | None) -> TimeBasis:
        """The kind of time that was asked for, or else clock time where it is known, or else solar."""
        return self.site.sun.time_basis(asked)

    def result(self, dates: Sequence[date], basis: TimeBasis, with_costs: bool = True) -> PointResult:
        """Everything found at this point, with the times of shade on some days.

        Without ``with_costs`` it has no days and no obstructions, and its best orientation is the unshaded
        one.
        """
        if not with_costs:
            figures = self.collector, self.year, self.months
            return PointResult(self.point.name, self.point.position_m, *figures, (), (), self.open_field.best)
        return PointResult(
            name=self.point.name,
            position_m=self.point.position_m,
            collector=self.collector,
            year=self.year,
            months=self.months,
            days=self.open_field.days(tuple(dates), basis).under(self.silhouettes, self.collector)
            if dates
            else (),
            obstructions=self.obstructions,
            best_shaded=self.best_shaded,
        )
