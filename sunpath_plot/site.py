"""The validated description of a place."""

from dataclasses import dataclass, field, replace
from datetime import date, tzinfo
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np

from .arrays import Floats
from .errors import SunpathError, require_range, suggestion
from .geometry.magnetic import Declination
from .geometry.sun import Sun
from .geometry.zones import zone_at
from .light.clear_sky import ClearSky
from .light.collector import Collector
from .light.weather import Weather
from .obstruction.obstruction import Obstruction
from .obstruction.shape import Position
from .obstruction.silhouette import Silhouette

SURVEY_POINT = "Survey point"


@dataclass(frozen=True)
class Point:
    """A place to assess, with any obstructions and collector of its own."""

    name: str
    position_m: Position
    obstructions: tuple[Obstruction, ...] = ()
    collector: Collector | None = None


@dataclass(frozen=True)
class Area:
    """A level or sloping plane to map, and the distance between its cells on the plan."""

    corners_m: tuple[Position, ...]
    spacing_m: float

    def heights_m(self, x: Floats, y: Floats) -> Floats:
        """Heights on the plane that best fits the corners."""
        corners = np.array(self.corners_m)
        centre = corners.mean(axis=0)
        slopes = np.linalg.lstsq(corners[:, :2] - centre[:2], corners[:, 2] - centre[2], rcond=None)[0]
        return centre[2] + slopes[0] * (x - centre[0]) + slopes[1] * (y - centre[1])


@dataclass(frozen=True)
class Accuracy:
    """Standard deviations of a compass reading and a protractor reading."""

    compass_deg: float = 3.0
    protractor_deg: float = 1.0


@dataclass(frozen=True)
class ReportDetails:
    """What a report says besides the results."""

    prepared_by: str | None = None
    prepared_for: str | None = None
    address: str | None = None
    dated: date | None = None
    logo: Path | None = None
    notes: str | None = None
    min_tsrf_percent: float | None = None
    min_solar_access_percent: float | None = None


@dataclass(frozen=True)
class Site:
    """A place, what stands around it, and what collects the light there.

    Usually made by :func:`load_site`; ``Site(latitude_deg=40)`` is an open field. North and east are
    positive, and all azimuths are already true. With a longitude and no ``timezone``, the zone is looked up.
    ``files`` are those that it was read from, and ``warnings`` what reading them turned up.
    """

    latitude_deg: float
    longitude_deg: float | None = None
    elevation_m: float = 0.0
    timezone: tzinfo | None = None
    name: str = ""
    collector: Collector = field(default_factory=Collector)
    albedo: tuple[float, ...] = (0.2,) * 12
    sky: ClearSky | Weather = field(default_factory=ClearSky)
    textbook: bool = False
    obstructions: tuple[Obstruction, ...] = ()
    points: tuple[Point, ...] = ()
    area: Area | None = None
    survey_height_m: float = 0.0
    accuracy: Accuracy = field(default_factory=Accuracy)
    bearings: str = "true"
    declination: Declination | None = None
    surveyed: date | None = None
    units: str = "m"
    report: ReportDetails = field(default_factory=ReportDetails)
    years_grown: float = 0.0
    files: tuple[Path, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        require_range("latitude", self.latitude_deg, -90, 90)
        require_range("longitude", self.longitude_deg, -180, 180)
        require_range("elevation", self.elevation_m, -500, 9000)
        if np.shape(self.albedo) != (12,):
            raise SunpathError("A Site's albedo is twelve numbers, one for each month.")
        if not isinstance(self.timezone, tzinfo | None):
            raise SunpathError(
                "A Site's timezone is a tzinfo, such as ZoneInfo(name). load_site also takes text."
            )
        if self.timezone is None and self.longitude_deg is not None:
            object.__setattr__(self, "timezone", zone_at(self.latitude_deg, self.longitude_deg))

    @cached_property
    def sun(self) -> Sun:
        return Sun(self.latitude_deg, self.longitude_deg, self.elevation_m, self.timezone, self.textbook)

    @property
    def viewpoints(self) -> tuple[Point, ...]:
        """The named points, or else the survey point alone."""
        return self.points or (Point(SURVEY_POINT, (0.0, 0.0, self.survey_height_m)),)

    def point(self, name: str | None = None) -> Point:
        """A point by its name in any letter case, or the first one."""
        if name is None:
            return self.viewpoints[0]
        for point in self.viewpoints:
            if point.name.casefold() == name.casefold():
                return point
        names = [point.name for point in self.viewpoints]
        raise SunpathError(f"The site has no point called {name}. {suggestion(name, names)}")

    def only(self, point_name: str) -> Self:
        """The site with just one of its points."""
        point = self.point(point_name)
        return replace(self, points=(point,)) if self.points else self

    def silhouettes(self, point: Point) -> list[Silhouette]:
        """Everything in the way at a point, as it looks from there. It may not be inside a solid."""
        if solid := self.solid_around(point):
            raise SunpathError(inside_solid_message(point, solid))
        return [Silhouette(thing, point.position_m) for thing in self.obstructions + point.obstructions]

    def solid_around(self, point: Point) -> Obstruction | None:
        """The solid that a point is inside, if any."""
        eye = np.array(point.position_m)[:, None]
        things = self.obstructions + point.obstructions
        return next((thing for thing in things if thing.shape.contains(eye)[0]), None)

    def collector_at(self, point: Point) -> Collector:
        return (point.collector or self.collector).at(self.latitude_deg)

    @property
    def all_obstructions(self) -> tuple[Obstruction, ...]:
        """The site's obstructions, then each point's own."""
        return self.obstructions + tuple(thing for point in self.points for thing in point.obstructions)

    def grown(self, years: float) -> Self:
        """The site after the trees that have a ``growth`` have grown for some years."""
        require_range("years", years, 0, 500)

        def grow(things: tuple[Obstruction, ...]) -> tuple[Obstruction, ...]:
            return tuple(thing.grown(years) for thing in things)

        points = tuple(replace(point, obstructions=grow(point.obstructions)) for point in self.points)
        return replace(
            self, obstructions=grow(self.obstructions), points=points, years_grown=self.years_grown + years
        )


def inside_solid_message(point: Point, solid: Obstruction) -> str:
    cure = "set survey_height, or name points" if point.name == SURVEY_POINT else "raise its z"
    return f"{point.name} is inside {solid.name}. Check their positions; if it is on top, {cure}."
