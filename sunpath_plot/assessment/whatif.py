"""Putting two sites on the same terms, so that their difference is what was built or felled."""

from dataclasses import replace

import numpy as np

from ..base.errors import KeyName, Message, SunpathError
from ..light.collector import Collector
from ..light.typical import TypicalSky
from ..site import Area, Site
from ..site.point import Point, true_position


def on_same_terms(site: Site, other: Site) -> Site:
    """``other`` under this site's sky, albedo, tariff, consumption and rules, with whatever else it lacks.

    That is its collector, points, areas, panels, inverter and battery. A borrowed point leaves its own
    obstructions behind. The result's warnings say what still differs.
    """
    label = other.name or "The other site"
    warnings = []
    other = replace(other, report=site.report, rules=site.rules)
    own_longitude_deg = other.longitude_deg
    same_place = other.latitude_deg == site.latitude_deg and other.longitude_deg in (None, site.longitude_deg)
    if same_place:
        other = replace(
            other, longitude_deg=site.longitude_deg, elevation_m=site.elevation_m, timezone=site.timezone
        )
    else:
        warnings.append(f"{label} is at another latitude or longitude, which is part of the difference.")
    sky = site.sky
    try:
        sky.require_usable_at(other.latitude_deg, other.longitude_deg)
    except SunpathError:
        sky = other.sky
        warnings.append(f"{label} has another sky, which is part of the difference: {sky.description}.")
    # A file that gives only the same latitude has a clear sky only because it leaves the rest to the first.
    is_left_to_the_first = same_place and own_longitude_deg is None and sky == TypicalSky()
    if (other.sky.description != sky.description and not is_left_to_the_first) or other.albedo != site.albedo:
        warnings.append(f"{label} is assessed with the first site's sky and albedo: {sky.description}.")
    if other.collector in (Collector(), Collector(kwp=site.collector.kwp)):
        other = replace(other, collector=site.collector)
    elif other.collector_at(other.survey_point) != site.collector_at(site.survey_point):
        warnings.append(f"{label} has another collector, which is part of the difference.")
    turn = site.plan_heading_deg - other.plan_heading_deg
    if turn:
        warnings.append(
            Message(
                f"{label} has another ",
                KeyName("plan_heading"),
                ". If it is the same drawing, give both the same.",
            )
        )
    if site.points and other.points in ((), (other.survey_point,)):
        borrowed = (
            Point(one.name, true_position(one.position_m, turn), (), one.collector, ground_m=one.ground_m)
            for one in site.points
        )
        other = replace(other, points=tuple(borrowed))
    if site.areas:
        other = _with_areas_of(site, other, turn)
        outlines = [[(area.name, area.roof or area.corners_m) for area in one.areas] for one in (site, other)]
        if outlines[0] != outlines[1] and not turn:
            warnings.append(f"{label} has other areas, which is part of the difference.")
        if other.panels != site.panels and not turn:
            warnings.append(f"{label} has other panels, which is part of the difference.")
    points_m = [
        [np.round(one.position_of(point), 6).tolist() for point in one.assessed_points]
        for one in (site, other)
    ]
    on_areas = [one.assessed_points[0].is_centre for one in (site, other)]
    if points_m[0] != points_m[1] and not all(on_areas):
        places = "on areas that the first site lacks" if on_areas[1] else "at other points"
        warnings.append(f"{label} is assessed {places}, which is part of the difference.")
    inverter_kw, battery_kwh = other.inverter_kw or site.inverter_kw, other.battery_kwh or site.battery_kwh
    if (inverter_kw, battery_kwh) != (site.inverter_kw, site.battery_kwh):
        warnings.append(f"{label} has another inverter or battery, which is part of the difference.")
    if site.snow and not other.snow:
        warnings.append(f"{label} is kept clear of snow, which is part of the difference.")
    return replace(
        other,
        inverter_kw=inverter_kw,
        battery_kwh=battery_kwh,
        snow=site.snow and other.snow,
        consumption=site.consumption,
        sky=sky,
        albedo=site.albedo,
        textbook=site.textbook,
        tariff=site.tariff,
        warnings=(*other.warnings, *warnings),
    )


def _turned(area: Area, turn_deg: float) -> Area:
    return replace(area, corners_m=tuple(true_position(corner, turn_deg) for corner in area.corners_m))


def _with_areas_of(site: Site, other: Site, turn_deg: float) -> Site:
    """Lend a site's areas to another that has none, and its panels if the other has their areas."""
    if not other.areas:
        areas = (
            _turned(area, turn_deg).following(other.obstructions, other.plan_heading_deg)
            for area in site.areas
        )
        other = replace(other, areas=tuple(areas))
    # The same outline gets the same cells, so that the two can be compared cell by cell.
    spacings_m = {area.corners_m: area.spacing_m for area in site.areas}
    alike = (replace(one, spacing_m=spacings_m.get(one.corners_m, one.spacing_m)) for one in other.areas)
    other = replace(other, areas=tuple(alike))
    if other.panels:
        return other
    names = [area.name for area in other.areas]
    panels = (
        replace(one, positions_m=tuple(true_position((x, y, 0), turn_deg)[:2] for x, y in one.positions_m))
        for one in site.panels
        if one.area in names
    )
    return replace(other, panels=tuple(panels))


def in_area(site: Site, other: Site | None, name: str) -> tuple[Site, Site | None]:
    """Both sites with just one area. The other borrows it if it names none."""
    return site.only_area(name), other.only_area(name) if other and other.areas else other


def at_point(site: Site, other: Site | None, name: str) -> tuple[Site, Site | None]:
    """Both sites with just one point. The other borrows it if it names none."""
    if site.point(name).is_centre:
        return in_area(site, other, name)
    has_its_own = other and other.points not in ((), (other.survey_point,))
    return site.only(name), other.only(name) if other and has_its_own else other
