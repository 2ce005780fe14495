"""Sunlight rules, applied to a site's points and its areas."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from ...base.arrays import Flags, Floats, atan2d, cosd, direction, sind, tand
from ...base.errors import Advice, Message, SunpathError
from ...geometry.clock import minutes_into
from ...geometry.sun import SunTrack
from ...obstruction.outlines import inside_polygon
from ...site import Area, Point, Site
from ...site.rules import Rule
from ..engine.shade import Shade
from ..engine.sky_view import SkyView
from ..engine.sunlit import sunlit_minutes
from ..results import RuleResult, SunGrid
from ..warnings import with_no_distance
from .area_map import cell_axes, required_areas


def judged(site: Site, before: Sequence[RuleResult] | None = None) -> tuple[RuleResult, ...]:
    """A result for each rule and subject. ``before`` has those of the site that this one changes."""
    found = []
    for rule in site.rules:
        if rule.area and any(rule.applies_to(area.name) for area in site.planned.areas):
            continue  # Its area is not built yet.
        earlier = {one.subject: one for one in before or () if one.rule == rule}
        if rule.area_percent is None:
            results = [_at_point(site, rule, point) for point in _points(site, rule)]
        else:
            results = [
                _over_area(site, rule, area, rule.area_percent, earlier.get(area.name))
                for area in _areas(site, rule)
            ]
        found += [_compared(one, earlier.get(one.subject)) for one in results]
    return tuple(found)


def rule_warnings(site: Site) -> list[str]:
    found = []
    for rule in site.rules:
        is_midsummer = {"nsw": site.latitude_deg > 0, "tno": site.latitude_deg < 0}.get(rule.name)
        if is_midsummer:
            found.append(
                f"{rule.name} tests a winter's day in the other hemisphere. Here that day is in summer."
            )
    far = with_no_distance(site.obstructions)
    if far and any(rule.area_percent for rule in site.rules):
        found.append(f"With no distance, these shade all of the area alike: {', '.join(far)}.")
    return found


def _compared(after: RuleResult, before: RuleResult | None) -> RuleResult:
    """Add the value before a change. A rule may also be met by keeping enough of that value."""
    if before is None:
        return after
    share = after.rule.kept_share
    is_kept = share is not None and after.value >= share * before.value - 1e-9
    ratio = after.value / before.value if before.value else None
    return replace(after, before=before.value, ratio=ratio, met=after.met or is_kept)


def _areas(site: Site, rule: Rule) -> tuple[Area, ...]:
    areas = required_areas(site, f"{rule.name} judges an area, and the site has none.")
    return (site.area_named(rule.area),) if rule.area else areas


def _points(site: Site, rule: Rule) -> list[Point]:
    named = [site.centre_of(site.area_named(rule.area))] if rule.area else site.assessed_points
    points = [point for point in named if not rule.is_for_windows or site.collector_at(point).is_upright]
    if not points:
        raise SunpathError(
            Message(
                f"{rule.name} judges windows, and no point is upright. Add one",
                Advice(
                    ", such as points: [{name: Kitchen, position: [0, 5, 1.6], collector: {tilt: 90, "
                    "azimuth: 180}}]"
                ),
                ".",
            )
        )
    return [point for point in points if not site.wall_faced(point)]


def _day(site: Site, rule: Rule) -> tuple[SunTrack, Flags, RuleResult]:
    """The minutes of a rule's day, those that count, and a blank result that says which they are."""
    sun, latitude = site.sun, abs(site.latitude_deg)
    basis = "solar" if rule.is_solar else sun.time_basis(None)
    day = date(sun.year_of(basis), *(rule.day or (12 if site.latitude_deg >= 0 else 6, 21)))
    seconds = sun.day_moments(day, basis, 1, first_min=0.5)
    track, lowest = sun.track(seconds), rule.min_altitude_deg
    if lowest is None:
        # This is the lowest altitude that counts under EN 17037, which goes by the latitude.
        rise = cosd(latitude) * cosd(atan2d(tand(55) * sind(latitude), 1.0) + 22.5)
        lowest = float(np.degrees(np.arcsin(rise)))
    start, end = rule.between_h or (0, 48)
    hours = minutes_into(sun, day, seconds, basis) / 60
    counted = (track.altitude_deg > lowest) & (hours > start) & (hours < end)
    return track, counted, RuleResult(rule, "", 0, "h", 0, False, day, basis, lowest)


def _at_point(site: Site, rule: Rule, point: Point) -> RuleResult:
    silhouettes = [one for one in site.silhouettes(point) if one.obstruction.kind not in rule.ignore]
    collector = site.collector_at(point)
    if (required := rule.sky_component_percent) is not None:
        normal = direction(collector.angles_deg(site.latitude_deg)[1], 0.0)
        value = SkyView(silhouettes).overcast_percent(normal)
        return RuleResult(rule, point.name, value, "%", required, value >= required)
    track, counted, blank = _day(site, rule)
    if rule.hours is None:
        required = int(counted.sum()) / 60 or float(np.ptp(rule.between_h or (0, 24)))
    else:
        required, counted = rule.hours, counted & (collector.incidence_deg(site.latitude_deg, track) < 90)
    value = int((counted & ~Shade(silhouettes, track).is_shaded).sum()) / 60
    return replace(blank, subject=point.name, value=value, required=required, met=value >= required - 1e-9)


def _over_area(site: Site, rule: Rule, area: Area, required: float, before: RuleResult | None) -> RuleResult:
    """Judge the percentage of the area that gets the rule's hours. What was built over gets none."""
    x, y = _grid(area, site.units)
    points_m = site.to_true(np.stack([x, y, area.heights_m(x, y)]).reshape(3, -1))
    corners = np.array(area.corners_m)
    is_open = inside_polygon(corners[:, :2], x.ravel(), y.ravel(), margin_m=-1e-9)
    obstructions = [obstruction for obstruction in site.obstructions if obstruction.kind not in rule.ignore]
    for obstruction in obstructions:
        is_open &= ~obstruction.shape.contains(points_m)
    track, counted, blank = _day(site, rule)
    counted &= site.to_true(area.normal) @ track.vectors > 0
    hours = np.full(x.size, np.nan)
    if is_open.any():
        hours[is_open] = sunlit_minutes(obstructions, points_m[:, is_open], track, counted) / 60
    if before and before.grid and np.array_equal([before.grid.x_m, before.grid.y_m], [x, y]):
        hours[~is_open & ~np.isnan(before.grid.hours.ravel())] = 0  # Built over.
    if np.isnan(hours).all():
        raise SunpathError(
            f"{rule.name} has nothing to judge: all of {area.name} is inside a solid. Check its height."
        )
    value = 100 * float((hours[~np.isnan(hours)] >= (rule.hours or 0) - 1e-9).mean())
    grid, met = SunGrid(x, y, hours.reshape(x.shape)), value >= required
    return replace(blank, subject=area.name, value=value, unit="%", required=required, met=met, grid=grid)


def _grid(area: Area, units: str) -> Floats:
    """Cells square to the area's first side, so that turning the plan changes nothing."""
    corners = np.array(area.corners_m)[:, :2]
    side = (corners[1] - corners[0]) / (np.hypot(*(corners[1] - corners[0])) or 1)
    axes = np.array([side, [-side[1], side[0]]])
    return np.tensordot(axes.T, np.meshgrid(*cell_axes(corners @ axes.T, area.spacing_m, units)), 1)
