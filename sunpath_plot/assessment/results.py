"""What an assessment finds. A percentage of nothing is ``None``."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from ..base.arrays import Floats
from ..base.choices import TimeBasis
from ..geometry.year import DAYS_IN_MONTH
from ..light.collector import Collector
from ..obstruction.obstruction import Obstruction
from ..obstruction.shape import Position
from ..site import Panels, Site
from ..site.rules import Rule


@dataclass(frozen=True)
class Figures:
    """Light and shade over a month or a year.

    Attributes:
        beam_kwh_m2: Direct sunlight on the collector with nothing in the way.
        total_kwh_m2: All light on it with nothing in the way.
        shaded_total_kwh_m2: All light on it as it stands.
        beam_lost_kwh_m2: Direct sunlight taken by shade.
        beam_lost_percent: The same as a share of the beam: the headline.
        solar_access_percent: All light with shade, as a share of that without.
        sunpath_access_percent: The same as a paper chart counts it, dimming all light as much as the sun.
        sun_hours: Hours with the sun up and in front of the surface.
        sun_hours_lost: Those of them that obstructions hide, see-through or not.
    """

    beam_kwh_m2: float
    total_kwh_m2: float
    shaded_total_kwh_m2: float
    beam_lost_kwh_m2: float
    beam_lost_percent: float | None
    solar_access_percent: float | None
    sunpath_access_percent: float | None
    sun_hours: float
    sun_hours_lost: float


@dataclass(frozen=True)
class MonthFigures(Figures):
    """A month's :class:`Figures`, and yields that are as the year's are.

    Attributes:
        yield_kwh_a_day: The electricity of its mean day.
        dull_day_kwh: The mean of the dullest fifth of its days.
    """

    yield_kwh: float | None = None
    yield_lost_kwh: float | None = None
    snow_lost_kwh: float | None = None
    yield_kwh_a_day: float | None = None
    dull_day_kwh: float | None = None


@dataclass(frozen=True)
class YearFigures(Figures):
    """A year's :class:`Figures`, weighted by energy, and some that only a year has.

    Attributes:
        tof_percent: Unshaded light on this collector, as a share of that on the best fixed one.
        tsrf_percent: Solar access × TOF.
        yield_kwh: The electricity that is delivered, given ``kwp`` or ``panels``, and a sky with clouds.
        yield_lost_kwh: How much more there would be with no shade.
        beam_lost_range_percent: The 5th and 95th percentile, when uncertainty was asked for.
        unseen_beam_percent: With photos, the share of the beam from directions that none of them sees.
        value: With a tariff, what the yield saves and earns. A surplus with no known price counts as nothing.
        value_lost: How much more that would be with no shade.
        value_range: With no export price, ``value`` and the value of all the yield at the full price.
        value_lost_range: The same for ``value_lost``.
        snow_lost_kwh: How much more electricity there would be if the panels were kept clear of snow.
        clipped_kwh: How much more there would be without the limit of an inverter that was given.
        self_use_percent: The share of the yield that the home uses, at once or from a battery.
        self_sufficiency_percent: The same electricity as a share of all that the home uses.
        exported_kwh: The surplus that is sent out. A battery loses whatever is neither this nor used.
    """

    tof_percent: float | None
    tsrf_percent: float | None
    yield_kwh: float | None = None
    yield_lost_kwh: float | None = None
    beam_lost_range_percent: tuple[float, float] | None = None
    unseen_beam_percent: float | None = None
    value: float | None = None
    value_lost: float | None = None
    value_range: tuple[float, float] | None = None
    value_lost_range: tuple[float, float] | None = None
    snow_lost_kwh: float | None = None
    clipped_kwh: float | None = None
    self_use_percent: float | None = None
    self_sufficiency_percent: float | None = None
    exported_kwh: float | None = None


@dataclass(frozen=True)
class Spell:
    """An unbroken time in shade, as ``HH:MM``, and the names of what casts it."""

    start: str
    end: str
    by: tuple[str, ...]


@dataclass(frozen=True)
class Day:
    """One day's sun and shade at a place. Times are ``HH:MM``.

    Attributes:
        date: The day.
        first_sun: The first direct sun over the real skyline, if there is any.
        last_sun: The last.
        shaded: Each spell of shade.
        sun_hours: Hours with the sun up and in front of the surface.
        sun_hours_lost: Those of them that obstructions hide.
        on_collector: Each start and end of direct sun on the surface itself.
        is_ever_behind: Whether the sun is ever over the skyline, but behind the surface.
        hours_over_skyline: The hours of direct sun from any direction.
    """

    date: date
    first_sun: str | None
    last_sun: str | None
    shaded: tuple[Spell, ...]
    sun_hours: float
    sun_hours_lost: float
    on_collector: tuple[tuple[str, str], ...]
    is_ever_behind: bool
    hours_over_skyline: float


@dataclass(frozen=True)
class Trim:
    """What lowering a tree's top by a share of its height would regain, in the terms of a removal."""

    lowered_percent: float
    beam_regained_kwh_m2: float
    light_regained_kwh_m2: float = 0.0
    yield_regained_kwh: float | None = None
    value_regained: float | None = None
    yield_regained_percent: float | None = None
    value_regained_range: tuple[float, float] | None = None


@dataclass(frozen=True)
class ObstructionResult:
    """What would be regained in a year if this one alone went.

    Attributes:
        beam_regained_kwh_m2: Direct sunlight.
        beam_regained_percent: The same as a share of the year's beam.
        sun_hours_hidden: The hours of sun that it hides, whatever else does too.
        beam_hidden_kwh_m2: The direct sunlight that it would take if nothing else were there.
        trims: For a tree, what lowering its top would regain.
        light_regained_kwh_m2: All light: the beam, the sky's and the ground's.
        yield_regained_kwh: Electricity, where the site has a yield.
        value_regained: Money, where it has a tariff too. It is the difference between two years' bills.
        yield_regained_percent: The electricity as a share of what the panels would make unshaded.
        value_regained_range: With no export price, the money and that of all those kWh at the full price.
    """

    obstruction: Obstruction
    beam_regained_kwh_m2: float
    beam_regained_percent: float | None
    sun_hours_hidden: float
    beam_hidden_kwh_m2: float
    trims: tuple[Trim, ...]
    light_regained_kwh_m2: float = 0.0
    yield_regained_kwh: float | None = None
    value_regained: float | None = None
    yield_regained_percent: float | None = None
    value_regained_range: tuple[float, float] | None = None

    @property
    def name(self) -> str:
        return self.obstruction.name


@dataclass(frozen=True)
class Orientation:
    """A fixed tilt and azimuth, and the year's light on it."""

    tilt_deg: float
    azimuth_deg: float
    total_kwh_m2: float


@dataclass(frozen=True)
class Shorthand:
    """How the panels that a ``kwp`` stands for were taken at a place.

    Attributes:
        kwp: Their size here.
        count: How many were shaded cell by cell. It is 0 if they were all shaded as the place itself is.
        why_not: Why they were not shaded cell by cell, as a clause, if that could have made a difference.
    """

    kwp: float
    count: int = 0
    why_not: str | None = None


@dataclass(frozen=True)
class Period:
    """The months that an answer was asked for, and the best way to face then.

    Attributes:
        months: The months, from 1 to 12.
        best: The fixed tilt and azimuth that would get the most light in them with the shade, and that light.
            At a point with a ``kwp`` it is steeper, if shedding snow makes more electricity.
        best_kwh_a_day: At a point with a ``kwp``, the electricity of their mean day if it faced that way.
    """

    months: tuple[int, ...]
    best: Orientation
    best_kwh_a_day: float | None = None


class _Costs:
    """Something with a result for each obstruction."""

    obstructions: tuple[ObstructionResult, ...]

    @property
    def ranked_obstructions(self) -> list[ObstructionResult]:
        """The one that takes the most beam first."""
        return sorted(
            self.obstructions, key=lambda found: (-found.beam_regained_kwh_m2, -found.sun_hours_hidden)
        )

    @property
    def ranked_by_light(self) -> list[ObstructionResult]:
        """The costliest for solar panels first: by electricity if that is known, or else by all light."""
        return sorted(
            self.ranked_obstructions,
            key=lambda found: (-(found.yield_regained_percent or 0), -found.light_regained_kwh_m2),
        )


@dataclass(frozen=True)
class AreaResult(_Costs):
    """Everything found at one of a site's places. A point is an area of no size.

    An area's figures are means over all of it that is in the open.

    Attributes:
        name: The point's or the area's name.
        position_m: The point's place on the plan, or that of the area's centre.
        area_m2: Its size along its own slope, which is 0 for a point.
        tilt_deg: An area's own slope, or that of a point's collector.
        azimuth_deg: The way that this slope faces.
        collector: What the light was found for.
        year: The year's figures.
        months: The same for each month, from January.
        solar_access_range_percent: The least and the most solar access on an area. It is ``None`` for a
            point, and for an area that is all built over.
        obstructions: What each obstruction costs it.
        days: The times of sun and shade at ``position_m``.
        best_shaded: The fixed tilt and azimuth that would get the most light there, with the shade. It is
            ``None``, and there are no ``days``, for an area of a site that has points too.
        shorthand: With a ``kwp``, how its panels were taken here.
        period: With ``months``, the best way to face in them.
    """

    name: str
    position_m: Position
    area_m2: float
    tilt_deg: float
    azimuth_deg: float
    collector: Collector
    year: YearFigures
    months: tuple[MonthFigures, ...]
    solar_access_range_percent: tuple[float, float] | None = None
    obstructions: tuple[ObstructionResult, ...] = ()
    days: tuple[Day, ...] = ()
    best_shaded: Orientation | None = None
    shorthand: Shorthand | None = None
    period: Period | None = None

    @property
    def weight(self) -> float:
        """How much it counts in a site's means: an area by its size, and all points alike."""
        return self.area_m2 or 1.0

    @property
    def noun(self) -> str:
        """``area`` or ``point``."""
        return "area" if self.area_m2 else "point"

    @property
    def preposition(self) -> str:
        """``on`` for an area, and ``at`` for a point."""
        return "on" if self.area_m2 else "at"


@dataclass(frozen=True)
class PanelResult:
    """One panel: its centre on the plan, its corners in space, its light, and its part of the yield.

    ``yield_percent`` is that yield as a share of an unshaded panel's. In a string, one shaded panel can hold
    back the rest, so it may be well under the panel's own solar access.
    """

    position_m: tuple[float, float]
    corners_m: tuple[Position, ...]
    solar_access_percent: float
    yield_kwh: float | None
    yield_percent: float


@dataclass(frozen=True)
class ByWiring:
    """A figure for the panels as one string, and for the same panels with optimisers or micro-inverters."""

    string: float
    per_panel: float

    def of(self, wiring: str) -> float:
        """The figure for ``string`` or for ``per-panel``."""
        return self.string if wiring == "string" else self.per_panel


@dataclass(frozen=True)
class StringResult:
    """A year's electricity from one item of a site's ``panels``. Under a clear sky every kWh is ``None``.

    Attributes:
        panels: What was asked for, with the orientation and the positions that were chosen.
        collector: Their tilt and azimuth.
        row_spacing_m: On racks, the distance from one row to the next.
        unshaded_yield_kwh: What they would make with nothing in the way, not even each other.
        solar_access_percent: The share of all light on them that gets past the shade.
        months_solar_access_percent: The same for each month, from January.
        tof_percent: Their unshaded light, as a share of that on the best fixed collector.
        electricity_lost_percent: The share of the electricity that shade takes, for each wiring.
        months_kwh: Each month's yield as they are wired, from January.
        unshaded_months_kwh: The same with nothing in the way.
        each: Each panel's result.
        rows_take_percent: The share of the electricity that is lost because racks shade each other.
    """

    panels: Panels
    collector: Collector
    row_spacing_m: float | None
    unshaded_yield_kwh: float | None
    solar_access_percent: float
    months_solar_access_percent: tuple[float | None, ...]
    tof_percent: float
    electricity_lost_percent: ByWiring
    months_kwh: tuple[float, ...] | None
    unshaded_months_kwh: tuple[float, ...] | None
    each: tuple[PanelResult, ...]
    rows_take_percent: float = 0.0

    @property
    def area(self) -> str:
        """The name of the area that they are on."""
        return self.panels.area

    @property
    def light_lost_percent(self) -> float:
        """The share of all light on them that shade takes."""
        return 100 - self.solar_access_percent

    @property
    def tsrf_percent(self) -> float:
        """Solar access × TOF."""
        return self.solar_access_percent * self.tof_percent / 100

    @property
    def wiring(self) -> str:
        return self.panels.wiring

    @property
    def count(self) -> int:
        return len(self.each)

    @property
    def kwp(self) -> float:
        return self.count * self.panels.rating_w / 1000

    @property
    def yield_kwh(self) -> float | None:
        """What they make as they are wired."""
        return self.yield_with(self.wiring)

    def yield_with(self, wiring: str) -> float | None:
        """What they would make as a ``string``, or wired ``per-panel``."""
        kept = 1 - self.electricity_lost_percent.of(wiring) / 100
        return None if self.unshaded_yield_kwh is None else self.unshaded_yield_kwh * kept


@dataclass(frozen=True)
class WeakReading:
    """The reading whose error matters most, and how far one standard deviation of it moves the loss."""

    obstruction: str
    reading: str
    effect_percent: float


@dataclass(frozen=True, eq=False)
class SunGrid:
    """Hours of sun at places on the plan, in rows and columns. NaN is off the area or inside a solid."""

    x_m: Floats
    y_m: Floats
    hours: Floats


@dataclass(frozen=True)
class RuleResult:
    """A rule at one subject, which is the name of a point or of an area.

    ``ratio`` is its value over that ``before``.
    """

    rule: Rule
    subject: str
    value: float
    unit: str
    required: float
    met: bool
    day: date | None = None
    time: TimeBasis = "solar"
    min_altitude_deg: float = 0.0
    grid: SunGrid | None = None
    before: float | None = None
    ratio: float | None = None

    @property
    def name(self) -> str:
        return self.rule.name

    @property
    def margin(self) -> float:
        """Its value over the least that would meet the rule, by whichever way of meeting it comes nearer."""
        by_keeping = (self.ratio or 0) / self.rule.kept_share if self.rule.kept_share else 0
        return max(self.value / self.required if self.required else 1, by_keeping)


@dataclass(frozen=True)
class Assessment(_Costs):
    """What :func:`assess` finds at a site.

    Attributes:
        site: The site that was assessed. With ``years``, its trees have grown.
        year: The year's figures, as means over ``averaged``. With panels, the yield is their sum, and solar
            access, TOF and TSRF are their own, weighted by kWp.
        months: The same for each month, from January.
        places: Everything found at each point, and then on each area.
        best_unshaded: The fixed tilt and azimuth that would get the most light with nothing in the way.
        time: The kind of time that the times of shade are in: ``solar``, ``standard`` or ``clock``.
        warnings: Sentences on whatever may make the figures wrong.
        weakest_reading: With ``uncertainty``, the reading most worth taking again. Otherwise ``None``.
        today: With ``years``, the assessment before the trees grew. Otherwise ``None``.
        against: With ``against``, the other site's whole assessment. Otherwise ``None``.
        rules: A result for each sunlight rule at each point or area that it applies to.
        obstructions: What each obstruction costs the site as a whole, in the same terms as ``year``. The
            one that takes the most comes first.
        panels: The electricity from each item of its ``panels``.
        why_no_figure: If photos see too little of the sky for an answer, a sentence that says so. There is
            then no electricity and there are no rules, and the figures of light take unseen sky as open.
        value_of_optimisers: With ``panels`` and a tariff, how much more a year they are worth with optimisers
            than in plain strings.

    Example:
        >>> result = assess(load_site("obstructions/garden.yaml"))
        >>> [found.name for found in result.point().obstructions]
        ['Spruce', 'Oak', 'Garage', 'Foothills']
    """

    site: Site
    year: YearFigures
    months: tuple[MonthFigures, ...]
    places: tuple[AreaResult, ...]
    best_unshaded: Orientation
    time: TimeBasis
    warnings: tuple[str, ...]
    weakest_reading: WeakReading | None = None
    today: "Assessment | None" = None
    against: "Assessment | None" = None
    rules: tuple[RuleResult, ...] = ()
    obstructions: tuple[ObstructionResult, ...] = ()
    panels: tuple[StringResult, ...] = ()
    why_no_figure: str | None = None
    value_of_optimisers: float | None = None

    @property
    def areas(self) -> tuple[AreaResult, ...]:
        """The places that have a size."""
        return tuple(place for place in self.places if place.area_m2)

    @property
    def points(self) -> tuple[AreaResult, ...]:
        """The places that have no size. A site with none of those has its areas here instead."""
        return tuple(place for place in self.places if not place.area_m2) or self.places

    @property
    def averaged(self) -> tuple[AreaResult, ...]:
        """What the site's figures are the mean of: its ``points``, less any faces left without panels."""
        return averaged(self.site, self.points)

    @property
    def worst_point(self) -> str:
        """The name of the one of ``averaged`` that has the least solar access."""
        return self.point().name

    @property
    def period(self) -> Period | None:
        """With ``months``, the best way to face in them: at the worst place that has panels, if any has."""
        with_panels = [place for place in self.averaged if place.year.yield_kwh is not None]
        return min(with_panels or self.averaged, key=lambda one: one.year.solar_access_percent or 0).period

    @property
    def years(self) -> float:
        """How many years the trees were grown for."""
        return self.site.years_grown

    def point(self, name: str | None = None) -> AreaResult:
        """Find the results at one point, or on one area.

        Args:
            name: Its name, in any letter case. By default it is the worst of ``averaged``.
        """
        if name is None:
            return min(self.averaged, key=lambda place: place.year.solar_access_percent or 0)
        wanted = self.site.point(name).name
        return next(place for place in self.places if place.name == wanted)

    def only(self, name: str) -> "Assessment":
        """The same assessment for just one of its places, with that place's panels and rules."""

        def narrowed(version: Assessment | None) -> Assessment | None:
            has_it = version and any(place.name == name for place in version.places)
            return version.only(name) if version and has_it else None

        place = self.point(name)
        has_all_panels = all(one.area == name for one in self.panels)
        return replace(
            self,
            year=place.year,
            months=place.months,
            places=(place,),
            obstructions=place.obstructions,
            panels=tuple(one for one in self.panels if place.area_m2 and one.area == name),
            value_of_optimisers=self.value_of_optimisers if has_all_panels else None,
            rules=tuple(one for one in self.rules if one.subject == name),
            today=narrowed(self.today),
            against=narrowed(self.against),
        )


def averaged(site: Site, places: Sequence[AreaResult]) -> tuple[AreaResult, ...]:
    """The places that count toward a site's figures. If some areas have panels, the rest do not count."""
    with_panels = {panels.area for panels in site.panels}
    with_panels |= {one.name for one in places if one.shorthand and one.shorthand.count}
    return tuple(one for one in places if one.area_m2 and one.name in with_panels) or tuple(places)


def days_in(months: Sequence[int]) -> int:
    """How many days some months from 1 to 12 have in all."""
    return sum(int(DAYS_IN_MONTH[month - 1]) for month in months)


def summed(result: Assessment | AreaResult, months: Sequence[int], figure: str) -> float:
    """One of the monthly figures, added up over some months from 1 to 12. An unknown one counts as 0."""
    return sum(getattr(result.months[month - 1], figure) or 0.0 for month in months)


def percent(part: float, whole: float) -> float | None:
    return 100 * (float(part) / float(whole)) if whole > 0 else None
