"""The validated description of a place."""

from collections.abc import Iterable, Sized
from dataclasses import dataclass, field, replace
from datetime import date, tzinfo
from functools import cached_property
from numbers import Real
from pathlib import Path
from types import UnionType
from typing import Self, TypeVar

import numpy as np

from ..base.arrays import Flags, Floats, turned, wrap180
from ..base.choices import LETTER_COUNTRIES, METRES_A_FOOT, PURPOSES
from ..base.errors import (
    Advice,
    Message,
    SunpathError,
    plain_number,
    require_choice,
    require_range,
    require_type,
    suggestion,
)
from ..base.stated import Stated
from ..geometry.magnetic import Declination, magnetic_declination
from ..geometry.sun import Sun
from ..geometry.zones import country_at, zone_at
from ..light.clear_sky import ClearSky
from ..light.climate import usual_leaf_months
from ..light.collector import Collector
from ..light.sky import Sky
from ..light.typical import usual_sky
from ..obstruction.nature import size_warning, skyline_warnings
from ..obstruction.obstruction import Obstruction
from ..obstruction.outlines import inside_polygon
from ..obstruction.shape import Position
from ..obstruction.silhouette import Silhouette
from .area import Area, lying_on
from .consumption import MeteredLoad, require_likely_battery, require_likely_inverter
from .details import Accuracy, ReportDetails
from .panels import Panels
from .point import EYE_HEIGHT_M, SURVEY_POINT, Point, inside_solid_message, true_position
from .rules import Rule, named_rule
from .surroundings import Surroundings
from .tariff import Tariff
from .walls import Wall, walls_behind

# A point that is nearer than this to a measured surface is shaded by the roughness of the data.
_CLEAR_OF_ROUGHNESS_M = 0.25
# A default that depends on other fields is known by its identity, and is settled once they are checked.
_SKY_LEFT_OUT = ClearSky()
_ALBEDO_LEFT_OUT = (0.2,) * 12


@dataclass(frozen=True)
class Planned:
    """What is proposed for a site, and does not stand yet.

    Args:
        obstructions: New buildings and trees. By default none.
        areas: The faces of those buildings' roofs that are to be assessed. By default none.
        panels: The panels on those faces. By default none.

    Example:
        >>> shed = Obstruction("Shed", Prism(np.array([[-2.0, -6], [2, -6], [2, -4], [-2, -4]]), 3))
        >>> result = assess(Site(latitude_deg=40, planned=Planned((shed,))))
        >>> result.year.beam_lost_percent, result.against.year.beam_lost_percent > 0
        (0.0, True)
    """

    obstructions: tuple[Obstruction, ...] = ()
    areas: tuple[Area, ...] = ()
    panels: tuple[Panels, ...] = ()


_Place = TypeVar("_Place", Point, Area)
_RANGES = {
    "latitude_deg": (-90, 90),
    "longitude_deg": (-180, 180),
    "elevation_m": (-500, 9000),
    "survey_height_m": (-1e6, 1e6),
    "years_grown": (0, 1e6),
    "plan_heading_deg": (-360, 360),
    "inverter_kw": (0, 1e7),
    "battery_kwh": (0, 1e7),
}
_LISTS = {"obstructions": Obstruction, "points": Point, "rules": Rule, "areas": Area, "panels": Panels}
_TYPES: dict[str, tuple[type | UnionType, str]] = {
    "timezone": (tzinfo | None, "a tzinfo, such as ZoneInfo(name) (load_site also takes text)"),
    "name": (str, "text"),
    "place": (str, "text"),
    "tariff": (Tariff | None, "a Tariff"),
    "consumption": (Real | MeteredLoad | None, "kWh a year or a MeteredLoad (load_site takes a file)"),
    "snow": (int | np.bool_, "True or False"),
    "collector": (Collector, "a Collector"),
    "sky": (Sky, "a ClearSky, TypicalSky or Weather (load_site takes a name or a file)"),
    "planned": (Planned, "a Planned"),
    "surroundings": (Surroundings | None, "what load_site read"),
    "accuracy": (Accuracy, "an Accuracy"),
    "report": (ReportDetails, "a ReportDetails"),
    "surveyed": (date | None, "a date"),
}


@dataclass(frozen=True)
class Site:
    """A place, what stands around it, and what collects the light there.

    It is usually made by :func:`load_site`. All of its azimuths are already true. Points and areas are in
    the plan's axes, while obstructions are already turned to true north.

    Args:
        latitude_deg: Degrees north of the equator. South is negative.
        longitude_deg: Degrees east of Greenwich. West is negative. Without one, there is only solar time.
        elevation_m: Metres above the sea. By default 0.
        timezone: Its time zone. By default it is looked up, if there is a longitude.
        name: What results call it. By default it has none.
        collector: What catches the light. By default it is fixed, tilted at the latitude toward the equator.
            A garden's is level.
        albedo: The share of light that the ground reflects, in each of twelve months. By default 0.2.
        sky: A :class:`ClearSky`, a :class:`TypicalSky` or a year of :class:`Weather`. By default the
            typical one. It is ASHRAE's clear sky with no longitude, with ``textbook``, or far from land.
        textbook: Whether to use the textbook's formulas for the sun. They also make the defaults the book's:
            a clear sky with the flat air mass, and an albedo of 0. By default not.
        obstructions: What is in the way at every point. By default nothing.
        points: The spots to assess. With neither these nor ``areas``, the survey point is assessed.
        survey_height_m: The survey point's height above the ground, in metres. By default 0.
        accuracy: How far the readings may be out. By default 3° for a bearing and 1° for an altitude.
        bearings: How its bearings were typed: ``true`` (the default), ``magnetic``, ``east-of-south`` or
            ``west-of-south``.
        declination: The magnetic declination that is in use. By default none.
        surveyed: The date of the survey. By default it is unknown.
        units: ``m`` (the default) or ``ft``, for showing lengths. The fields are always in metres.
        report: What a report says besides the results. By default nothing.
        years_grown: How many years its trees have already been grown by :meth:`grown`. By default 0.
        files: The files that it was read from. By default none.
        notes: Sentences on how it was read, and what was assumed. By default none.
        warnings: Sentences on whatever may make a result wrong. The site adds any that it finds itself.
        plan_heading_deg: The azimuth of the plan's y axis. By default 0, which is true north.
        rules: The sunlight rules to judge it by. By default none.
        place: The full name of the town that it is in. It is only printed, and by default there is none.
        tariff: The price of electricity, which turns a yield into money. By default none.
        areas: Roofs' faces, beds and other planes to assess and to map. By default none.
        panels: The strings of panels on those areas. By default none.
        planned: What is proposed, and does not stand yet. By default nothing.
        surroundings: The heights that :func:`load_site` read from lidar, grids and maps. By default none.
        inverter_kw: The most alternating power that all of the panels together may deliver. By default each
            string has an inverter of the usual size for it.
        consumption: The kWh that the home uses in a year, or a :class:`MeteredLoad`. By default 3,500 kWh is
            assumed.
        battery_kwh: The usable size of a battery. By default 0, which is none.
        snow: Whether snow is left to lie on the panels in cold months. By default it is.

    Example:
        >>> open_field = Site(latitude_deg=40, longitude_deg=-105)
        >>> str(open_field.timezone)
        'America/Denver'
    """

    latitude_deg: float
    longitude_deg: float | None = None
    elevation_m: float = 0.0
    timezone: tzinfo | None = None
    name: str = ""
    collector: Collector = field(default_factory=Collector)
    albedo: tuple[float, ...] = _ALBEDO_LEFT_OUT
    sky: Sky = _SKY_LEFT_OUT
    textbook: bool = False
    obstructions: tuple[Obstruction, ...] = ()
    points: tuple[Point, ...] = ()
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
    plan_heading_deg: float = 0.0
    rules: tuple[Rule, ...] = ()
    place: str = ""
    tariff: Tariff | None = None
    areas: tuple[Area, ...] = ()
    panels: tuple[Panels, ...] = ()
    planned: Planned = field(default_factory=Planned)
    surroundings: Surroundings | None = None
    inverter_kw: float | None = None
    consumption: float | MeteredLoad | None = None
    battery_kwh: float = 0.0
    snow: bool = True
    _zone_lookup: tuple[float, float, tzinfo] | None = field(default=None, repr=False, compare=False)
    _nature_warnings: tuple[str, ...] = field(default=(), repr=False, compare=False)

    def __post_init__(self) -> None:
        for name, (low, high) in _RANGES.items():
            if name not in ("longitude_deg", "inverter_kw"):
                require_type(name, getattr(self, name), Real, "a number")
            label = name.removesuffix("_deg").removesuffix("_m")
            self._set(name, plain_number(label, getattr(self, name), low, high))
        for name, (kind, wanted) in _TYPES.items():
            require_type(f"A Site's {name}", getattr(self, name), kind, wanted)
        for name, item_kind in _LISTS.items():
            require_type(f"A Site's {name}", getattr(self, name), tuple | list, "a tuple")
            self._set(name, tuple(getattr(self, name)))
            for item in getattr(self, name):
                require_type(
                    f"Each of a Site's {name}", item, item_kind, f"of the class {item_kind.__name__}"
                )
        if self.textbook and self.albedo is _ALBEDO_LEFT_OUT:
            self._set("albedo", (0.0,) * 12)
        if not isinstance(self.albedo, Sized) or len(self.albedo) != 12:
            raise SunpathError("A Site's albedo is twelve numbers, one for each month.")
        self._set("albedo", tuple(plain_number("albedo", month, 0, 1) for month in self.albedo))
        require_choice("purpose", self.purpose, PURPOSES)
        if self.sky is _SKY_LEFT_OUT:
            self._set("sky", usual_sky(self.latitude_deg, self.longitude_deg, self.textbook))
        self.sky.require_usable_at(self.latitude_deg, self.longitude_deg)
        self._settle_zone()
        self._settle_areas()
        self._set("points", tuple(map(self._at_its_height, self.points)))
        self._check_the_system()
        self._hold_against_nature()

    def _check_the_system(self) -> None:
        if not isinstance(self.consumption, MeteredLoad):
            self._set("consumption", plain_number("consumption", self.consumption, 0, 1e10))
        if self.inverter_kw is not None or self.battery_kwh:
            places: tuple[Point | Area, ...] = (*self.points, *self.areas)
            collectors = [self.collector, *(place.collector for place in places if place.collector)]
            kwp = sum(one.kwp_on(self.area_named(one.area).size_m2) for one in self.panels)
            kwp = kwp or max(one.kwp or 0 for one in collectors)
            require_likely_inverter(self.inverter_kw, kwp)
            require_likely_battery(self.battery_kwh, kwp)
        for one in self.panels:
            require_likely_inverter(one.inverter_kw, one.kwp_on(self.area_named(one.area).size_m2))

    def _settle_areas(self) -> None:
        """Check the areas' names, and spell those that the panels give as the areas do."""
        named = (replace(one, name=one.name or f"Area {number}") for number, one in enumerate(self.areas, 1))
        self._set("areas", tuple(named))
        if len({area.name.casefold() for area in self.areas}) < len(self.areas):
            raise SunpathError("Each of a Site's areas needs a name of its own.")
        self._set("panels", tuple(replace(one, area=self.area_named(one.area).name) for one in self.panels))

    def _at_its_height(self, point: Point) -> Point:
        """A point with no height of its own is at the survey height, but a garden's is among the plants."""
        if point.ground_m is None or not 0 < self.survey_height_m <= EYE_HEIGHT_M:
            return point
        lift_m = min(self.survey_height_m, _CLEAR_OF_ROUGHNESS_M if self.surface_cell_m else 0.0)
        high, low = (
            replace(point, position_m=(*point.position_m[:2], point.ground_m + up_m))
            for up_m in (self.survey_height_m, lift_m)
        )
        if point.position_m not in (high.position_m, low.position_m):
            return point
        is_window = (point.collector or self.collector).is_upright
        return low if self._is_garden and not is_window and not self.solid_around(low) else high

    def centre_of(self, area: Area) -> Point:
        """An area's centre, or the nearest place to it that is on the area and in the open."""
        centre = area.centre_m()
        places = centre[:, None]
        if self.is_in_a_solid(places)[0] or not inside_polygon(area.outline_m, *places[:2])[0]:
            places = area.samples_m()
            is_open = ~self.is_in_a_solid(places)
            if is_open.any():
                places = places[:, is_open]
            else:
                # All of it is built over, so the nearest open place is on top of what covers it.
                covering = (
                    one.shape for one in self.obstructions if one.shape.contains(self.to_true(places)).any()
                )
                places[2] = max(shape.top_m or places[2].max() for shape in covering)
        x, y, z = places[:, np.argmin(np.hypot(*(places[:2] - centre[:2, None])))].tolist()
        return Point(area.name, (x, y, z), collector=self.collector_on(area), is_centre=True)

    def is_in_a_solid(self, on_plan: Floats) -> Flags:
        """Which places (columns of x, y and height) are inside one of the site's obstructions."""
        inside = np.zeros(on_plan.shape[1], dtype=bool)
        for obstruction in self.obstructions:
            inside |= obstruction.shape.contains(self.to_true(on_plan))
        return inside

    def _hold_against_nature(self) -> None:
        """Add a warning for whatever is unlikely. A copy drops those of its original, and finds its own."""
        magnetic_deg = self.declination.east_deg if self.declination and self.bearings == "magnetic" else 0.0
        point_m = self.position_of(self.assessed_points[0])
        found = [warning for one in self.all_obstructions if (warning := size_warning(one, point_m))]
        found += skyline_warnings(self.obstructions, self.latitude_deg)
        for point in self.assessed_points:
            found += (point.collector or self.collector).warnings(self.latitude_deg, magnetic_deg)
            at_point = skyline_warnings(point.obstructions, self.latitude_deg)
            found += [f"At {point.name}: {warning}" for warning in at_point]
        found += [warning for panels in self.panels for warning in panels.warnings()]
        if self.tariff:
            found += self.tariff.warnings()
        kept = [warning for warning in self.warnings if warning not in self._nature_warnings]
        self._set("_nature_warnings", tuple(found))
        self._set("warnings", tuple(dict.fromkeys([*kept, *found])))

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)

    def _settle_zone(self) -> None:
        """A zone that was looked up belongs to its place, and does not follow a copy to another."""
        place, found = (self.latitude_deg, self.longitude_deg), self._zone_lookup
        if found and found[2] is self.timezone and found[:2] != place:
            self._set("timezone", None)
        if self.timezone is None and self.longitude_deg is not None:
            self._set("timezone", zone_at(self.latitude_deg, self.longitude_deg))
            self._set("_zone_lookup", (*place, self.timezone))
        elif found and found[2] is not self.timezone:
            self._set("_zone_lookup", None)

    @cached_property
    def sun(self) -> Sun:
        """The sun as it is seen from this place."""
        return Sun(self.latitude_deg, self.longitude_deg, self.elevation_m, self.timezone, self.textbook)

    @cached_property
    def assessed_points(self) -> tuple[Point, ...]:
        """Where charts and times of shade are from: its points, its areas' centres or the survey point."""
        return self.points or tuple(map(self.centre_of, self.areas)) or (self.survey_point,)

    @property
    def survey_point(self) -> Point:
        """Where the angles were read from. In a garden, it is the ground under the surveyor's eye."""
        return self._at_its_height(Point(SURVEY_POINT, (0.0, 0.0, self.survey_height_m), ground_m=0.0))

    def area_named(self, name: str) -> Area:
        """One of its ``areas``, by its name in any letter case."""
        require_type("area", name, str, "an area's name")
        for area in self.areas:
            if area.name.casefold() == name.casefold():
                return area
        cure: str = Message(
            "Add one", Advice(", as in areas: [{name: South roof, roof: House, side: south}]"), "."
        )
        if self.areas:
            cure = suggestion(name, [area.name for area in self.areas])
        raise SunpathError(Message(f"The site has no area called {name}. ", cure))

    @property
    def usual_paper(self) -> str:
        """``letter`` or ``a4``, whichever its country uses. With no country, a site in feet gets letter."""
        country = None if self.longitude_deg is None else country_at(self.latitude_deg, self.longitude_deg)
        is_letter = country in LETTER_COUNTRIES if country else self.units == "ft"
        return "letter" if is_letter else "a4"

    @property
    def units_a_metre(self) -> float:
        """What a length in metres is multiplied by, to show it in the site's ``units``."""
        return 1 / METRES_A_FOOT if self.units == "ft" else 1.0

    @property
    def surface_cell_m(self) -> float | None:
        """The distance between the measured heights of its roofs, if its surroundings have any."""
        return self.surroundings.surface_cell_m if self.surroundings else None

    @property
    def has_kwp(self) -> bool:
        """Whether its yield comes from the ``kwp`` of a collector, and not from ``panels``."""
        places: tuple[Point | Area, ...] = self.points or self.areas
        collectors = [place.collector or self.collector for place in places] or [self.collector]
        return not self.panels and any(one.kwp is not None for one in collectors)

    @property
    def sky_assumption(self) -> str:
        """A sentence on what its sky's light stands for here."""
        return self.sky.assumption(self.latitude_deg, self.longitude_deg)

    @property
    def leaf_months(self) -> tuple[int, int]:
        """The first and the last month in which deciduous trees are usually in leaf here."""
        return usual_leaf_months(self.latitude_deg, self.longitude_deg)

    def require_panels(self) -> None:
        """Raise a ``SunpathError`` that says how to add panels, if it has none."""
        if self.planned.panels and not self.panels:
            raise SunpathError(
                "The site's panels are all on something that is only proposed. sunpath assess and sunpath "
                "report show them after the change."
            )
        if not self.panels:
            example = Advice(
                ", as in areas: [{name: South roof, roof: House, side: south}] and panels: "
                "[{area: South roof, count: 12}]"
            )
            raise SunpathError(
                Message("The site has no panels. Add an area and put some on it", example, ".")
            )

    @property
    def standing(self) -> Self:
        """The site with nothing proposed."""
        if self.proposal is None:
            return self

        def unchanging(obstructions: tuple[Obstruction, ...]) -> tuple[Obstruction, ...]:
            return tuple(replace(one, becomes=None) for one in obstructions)

        points = (replace(one, obstructions=unchanging(one.obstructions), planned=()) for one in self.points)
        names = [area.name for area in self.areas]
        rules = (rule for rule in self.rules if not rule.area or any(map(rule.applies_to, names)))
        return replace(
            self,
            obstructions=unchanging(self.obstructions),
            points=tuple(points),
            rules=tuple(rules),
            planned=Planned(),
        )

    def required_surroundings(self) -> Surroundings:
        """Its surroundings. If it has none, a ``SunpathError`` says how to add some."""
        if self.surroundings is None:
            raise SunpathError(
                "The site has no surroundings. Name a file of lidar or of heights, as in surroundings: "
                "street.laz."
            )
        return self.surroundings

    def only_area(self, name: str) -> Self:
        """The site with just one of its areas, its panels and its rules, and no points of its own."""
        if any(area.name.casefold() == name.casefold() for area in self.planned.areas):
            raise SunpathError(
                f"{name} is only proposed, so it has no before and after of its own. Leave out --area."
            )
        area = self.area_named(name)
        rules = (rule for rule in self.rules if rule.applies_to(area.name))
        return replace(
            self,
            points=(),
            areas=(area,),
            panels=tuple(panels for panels in self.panels if panels.area == area.name),
            rules=tuple(rule for rule in rules if not (self.points and rule.is_for_windows)),
            planned=Planned(self.planned.obstructions),
            report=replace(self.report, purpose=self.purpose),
        )

    def collector_on(self, area: Area) -> Collector:
        """What catches the light on an area, with its defaults filled in."""
        if area.collector:
            return self._filled(area.collector)
        return lying_on(area, self.collector, self.plan_heading_deg, self.latitude_deg)

    def obstructions_over(self, area: Area) -> tuple[Obstruction, ...]:
        """What can shade an area's own plane, which is all but the roof that it is a face of."""
        corners = self.to_true(np.array(area.corners_m).T).T
        return tuple(one for one in self.obstructions if not one.shape.carries(corners))

    def shading(self, area: Area) -> tuple[Obstruction, ...]:
        """What can shade the collector on an area, which may stand out of its plane."""
        return self.obstructions if area.collector else self.obstructions_over(area)

    @cached_property
    def proposal(self) -> Self | None:
        """The site as it would be with all that is proposed, or ``None`` if nothing is."""
        is_altered = any(one.becomes is not None for one in self.all_obstructions)
        if not (is_altered or self.planned.obstructions or any(point.planned for point in self.points)):
            return None
        obstructions = _as_proposed(self.obstructions) + self.planned.obstructions
        return replace(
            self,
            name=f"{self.name or 'The site'}, as proposed",
            obstructions=obstructions,
            points=tuple(
                replace(
                    point,
                    obstructions=_as_proposed(point.obstructions) + point.planned,
                    planned=(),
                    # A window goes on facing out from the wall that it is on today.
                    collector=self.collector_at(point) if self._walls_behind(point) else point.collector,
                )
                for point in self.points
            ),
            areas=tuple(area.following(obstructions, self.plan_heading_deg) for area in self.areas)
            + self.planned.areas,
            panels=self.panels + self.planned.panels,
            planned=Planned(),
        )

    def point(self, name: str | None = None) -> Point:
        """A point or an area's centre, by its name in any letter case. By default it is the first."""
        if name is None:
            return self.assessed_points[0]
        require_type("point", name, str, "a point's name")
        for point in self.assessed_points:
            if point.name.casefold() == name.casefold():
                return point
        names = [point.name for point in self.assessed_points] + [area.name for area in self.areas]
        if name.casefold() in map(str.casefold, names):
            return self.centre_of(self.area_named(name))
        raise SunpathError(f"The site has no point called {name}. {suggestion(name, dict.fromkeys(names))}")

    def only(self, point_name: str) -> Self:
        """The site with just one of its points."""
        point = self.point(point_name)
        if point.is_centre:
            return self.only_area(point.name)
        windows = [one for one in self.points if self.collector_at(one).is_upright]
        is_passed_over = windows and point not in windows
        rules = tuple(rule for rule in self.rules if not (rule.is_for_windows and is_passed_over))
        return replace(self.with_purpose(self.purpose), points=(point,), rules=rules) if self.points else self

    def to_true(self, on_plan: Floats) -> Floats:
        """Turn positions from the plan's axes to east and north. Their first two rows are x and y."""
        return turned(on_plan, self.plan_heading_deg)

    def to_plan(self, east_and_north: Floats) -> Floats:
        """Turn positions from east and north to the plan's axes. This undoes :meth:`to_true`."""
        return turned(east_and_north, -self.plan_heading_deg)

    def position_of(self, point: Point) -> Position:
        """A point's place in east, north and up."""
        return true_position(point.position_m, self.plan_heading_deg)

    @property
    def purpose(self) -> str:
        """What its answer is for: the report's purpose, or else planning if it has rules, or else solar."""
        return self.report.purpose or ("planning" if self.rules else "solar")

    def with_purpose(self, purpose: str | None) -> Self:
        """With another purpose, unless that is ``None``."""
        if purpose in (None, self.report.purpose):
            return self
        return replace(self, report=replace(self.report, purpose=purpose))

    def without_electricity(self) -> Self:
        """With no panels anywhere, so that only its light is worked out."""

        def bare(place: _Place) -> _Place:
            return replace(place, collector=place.collector and replace(place.collector, kwp=None))

        points, areas = tuple(map(bare, self.points)), tuple(map(bare, self.areas))
        return replace(
            self, collector=replace(self.collector, kwp=None), points=points, areas=areas, panels=()
        )

    def with_rules(self, names: Iterable[str]) -> Self:
        """With these named rules as well as its own."""
        own = {rule.name.casefold() for rule in self.rules}
        added = dict.fromkeys(named_rule(name) for name in names if name.casefold() not in own)
        return replace(self, rules=(*self.rules, *added)) if added else self

    def silhouettes(self, point: Point) -> list[Silhouette]:
        """Everything in the way at a point, as it looks from there. It may not be inside a solid."""
        if solid := self.solid_around(point):
            raise SunpathError(inside_solid_message(point, solid))
        return [Silhouette(one, self.position_of(point)) for one in self.obstructions + point.obstructions]

    def solid_around(self, point: Point) -> Obstruction | None:
        """The solid that a point is inside, if any."""
        point_m = np.array(self.position_of(point))[:, None]
        obstructions = self.obstructions + point.obstructions
        return next((one for one in obstructions if one.shape.contains(point_m)[0]), None)

    def declination_on(self, day: date | None = None) -> Declination | None:
        """The one in use, or else the model's for a day: by default that of the survey, or today."""
        if self.declination and day is None:
            return self.declination
        if self.longitude_deg is None:
            return None
        return magnetic_declination(
            self.latitude_deg, self.longitude_deg, day or self.surveyed or date.today()
        )

    def collector_at(self, point: Point) -> Collector:
        """A point's own collector, or else the site's, with its defaults filled in."""
        collector = point.collector or self.collector
        if collector.azimuth_deg is None and (walls := self._walls_behind(point)):
            return replace(collector, azimuth_deg=Stated(walls[0].azimuth_deg))
        return self._filled(collector)

    def _walls_behind(self, point: Point) -> list[Wall]:
        if not (point.collector or self.collector).is_upright:
            return []
        return walls_behind(self.obstructions + point.obstructions, self.plan_heading_deg, point.position_m)

    def wall_faced(self, point: Point) -> Wall | None:
        """The wall that an upright point is on, if it is turned to look into it."""
        walls, azimuth_deg = self._walls_behind(point), self.collector_at(point).azimuth_deg or 0
        looks_out = any(abs(wrap180(azimuth_deg - wall.azimuth_deg)) <= 90 for wall in walls)
        return walls[0] if walls and not looks_out else None

    def _filled(self, collector: Collector) -> Collector:
        if collector.tilt_deg is None and collector.mount == "fixed" and self._is_garden:
            collector = replace(collector, tilt_deg=0)
        return collector.at(self.latitude_deg)

    @property
    def _is_garden(self) -> bool:
        return self.purpose == "garden"

    @property
    def all_obstructions(self) -> tuple[Obstruction, ...]:
        """The site's obstructions, then each point's own."""
        return self.obstructions + tuple(one for point in self.points for one in point.obstructions)

    def grown(self, years: float) -> Self:
        """The site after the trees that have a ``growth`` have grown for some years."""
        require_range("years", years, 0, 500)

        def grow(obstructions: tuple[Obstruction, ...]) -> tuple[Obstruction, ...]:
            return tuple(obstruction.grown(years) for obstruction in obstructions)

        return replace(
            self,
            obstructions=grow(self.obstructions),
            points=tuple(
                replace(point, obstructions=grow(point.obstructions), planned=grow(point.planned))
                for point in self.points
            ),
            planned=replace(self.planned, obstructions=grow(self.planned.obstructions)),
            years_grown=self.years_grown + years,
        )


def _as_proposed(obstructions: tuple[Obstruction, ...]) -> tuple[Obstruction, ...]:
    return tuple(after for one in obstructions for after in ((one,) if one.becomes is None else one.becomes))
