"""A collector's ``kwp`` as shorthand for panels: usual ones on one string, scaled to that size."""

from collections.abc import Sequence
from dataclasses import replace

from ...base.arrays import cosd
from ...base.errors import SunpathError
from ...light.collector import Collector
from ...obstruction.obstruction import Obstruction
from ...site import Area, Panels, Planned, Point, Site
from ...site.panels import USUAL_PANEL_W
from ..engine.shade import Shade
from ..results import AreaResult, Shorthand
from .even_shade import AreaShade, PointShade, even_feed
from .figures import with_electricity
from .open_panels import Opener, OpenPanels
from .system import System

DO_NOT_FIT = "they do not fit"
# A larger array has many strings, and is too large for a point or a layout to stand for.
_MOST_KWP = 50
_LEAST_KWP = 0.001
_SAME_PLANE_DEG = 0.5


def has_anything_near(things: Sequence[Obstruction]) -> bool:
    """Whether some cells of a panel may be shaded while others are not."""
    return any(not one.shape.is_far for one in things)


def _panels_of(collector: Collector, area: str = "") -> Panels:
    kwp = min(max(collector.kwp or 0, _LEAST_KWP), _MOST_KWP)
    count = max(round(1000 * kwp / USUAL_PANEL_W), 1)
    return Panels(area, count, watts=1000 * kwp / count, performance_ratio=collector.performance_ratio)


def _why_not_panels(collector: Collector) -> str | None:
    if collector.mount != "fixed":
        return "they are on a tracker"
    if (collector.kwp or 0) > _MOST_KWP:
        return f"there are over {_MOST_KWP} kWp of them"
    return "they have no size" if (collector.kwp or 0) < _LEAST_KWP else None


def at_a_point(
    site: Site,
    point: Point,
    light: AreaResult,
    shade: Shade,
    opener: Opener,
    others: Sequence[Obstruction] = (),
) -> AreaResult:
    """Add the electricity of a point's ``kwp`` to its ``light``, and price any obstructions that are listed.

    ``others`` are the obstructions of any versions of the site that this one is compared with. The panels
    are taken in the same way in all of them, so that the difference is only that of the shade.
    """
    collector, own = light.collector, site.obstructions + point.obstructions
    open_panels = opener(replace(collector, kwp=None), collector.mount != "fixed")
    things, why_not = (*own, *others), None
    if has_anything_near(things) and not (why_not := _why_not_panels(collector)):
        from ..panels.block import block_corners_m, block_feed, solid_in_the_way
        from ..panels.cell_shade import Placed

        panels = _panels_of(collector)
        placed = Placed(panels, block_corners_m(site, site.position_of(point), collector, panels), True, own)
        if (solid := solid_in_the_way(site, placed.corners_m, things)) is None:
            system = System(site, [block_feed(placed, open_panels, bool(light.obstructions))])
            return replace(
                with_electricity(light, system),
                shorthand=Shorthand(collector.kwp or 0, len(placed.corners_m)),
            )
        why_not = f"a block of them would run into {solid}"
    return _evenly_shaded(site, light, open_panels, PointShade(shade, open_panels.steps), why_not)


def under_its_mean_shade(site: Site, light: AreaResult, opener: Opener, why_not: str | None) -> AreaResult:
    """Add the electricity of an area's ``kwp`` to its ``light``, with every cell shaded as all of it is."""
    area, collector = site.area_named(light.name), light.collector
    open_panels = opener(replace(collector, kwp=None), _stands_out_of_its_plane(site, area))
    return _evenly_shaded(site, light, open_panels, AreaShade(site, area, open_panels.steps.track), why_not)


def _evenly_shaded(
    site: Site, light: AreaResult, open_panels: OpenPanels, sun: PointShade | AreaShade, why_not: str | None
) -> AreaResult:
    system = System(site, [even_feed(light, open_panels, sun)])
    return replace(with_electricity(light, system), shorthand=Shorthand(light.collector.kwp or 0, 0, why_not))


def _stands_out_of_its_plane(site: Site, area: Area) -> bool:
    collector, plane = (site.collector_on(one) for one in (area, replace(area, collector=None)))
    alike = collector.normal(site.latitude_deg) @ plane.normal(site.latitude_deg)
    return collector.mount != "fixed" or bool(alike < cosd(_SAME_PLANE_DEG))


def needs_a_layout(site: Site, others: Sequence[Obstruction]) -> bool:
    """Whether it matters where on a site's areas its ``kwp`` goes."""
    area, *more = site.areas
    is_crowded = (site.collector_on(area).kwp or 0) > Panels(area.name).kwp_on(area.size_m2)
    is_uneven = has_anything_near((*site.obstructions, *others)) or _stands_out_of_its_plane(site, area)
    return bool(more) or is_crowded or is_uneven


def laid_out(site: Site, opener: Opener, like: Site | None = None) -> Site:
    """A site with the panels that its ``kwp`` stands for on its areas.

    An area with a ``kwp`` of its own gets a string of that size. The site's is shared among the others, in
    the same way as at a site that this one is ``like``, if it can be.

    Raises:
        SunpathError: With the reason why they cannot be laid out, as a clause.
    """
    from ..panels.sharing import shared_out

    own: list[Panels] = []
    sharing: list[Panels] = []
    for area in site.areas:
        if (collector := site.collector_on(area)).kwp is None:
            continue
        if why_not := _why_not_panels(collector):
            raise SunpathError(why_not)
        panels = _panels_of(collector, area.name)
        if _stands_out_of_its_plane(site, area):
            panels = replace(panels, tilt_deg=collector.tilt_deg, azimuth_deg=collector.azimuth_deg)
        (sharing if collector.kwp == site.collector.kwp else own).append(panels)
    bare = replace(site, inverter_kw=None, battery_kwh=0, planned=Planned(), rules=())
    if like is None:
        for strings in filter(None, (sharing, *([one] for one in own))):
            _require_room(bare, strings)
    if len(sharing) > 1:
        counts = {one.area: one.count or 0 for one in like.panels} if like else {}
        if sum(counts.get(one.area, 0) for one in sharing) != (count := sharing[0].count or 1):
            areas = tuple(site.area_named(one.area) for one in sharing)
            try:
                counts = shared_out(replace(bare, areas=areas, panels=tuple(sharing)), count, opener)
            except SunpathError:
                raise SunpathError(DO_NOT_FIT) from None
        sharing = [replace(one, count=counts[one.area]) for one in sharing if one.area in counts]
    return replace(bare, panels=(*sharing, *own))


def _require_room(site: Site, strings: Sequence[Panels]) -> None:
    """Each of the ``strings`` has the whole count, which their areas must have room for between them."""
    count, room = strings[0].count or 1, sum(_room_for(site, one) for one in strings)
    if room < count:
        raise SunpathError(f"there is room for only {room} of the {count}" if room else DO_NOT_FIT)


def _room_for(site: Site, panels: Panels) -> int:
    from ...site.fitting import possible_layouts

    try:
        return max(map(len, possible_layouts(site, replace(panels, count=1))))
    except SunpathError:
        return 0


def spelt_out(site: Site, opener: Opener) -> Site:
    """A site with ``panels`` in place of the ``kwp`` on its areas. Any other site stays as it is."""
    if site.points or not site.areas or not site.has_kwp:
        return site
    try:
        return replace(site.without_electricity(), panels=laid_out(site, opener).panels)
    except SunpathError as error:
        raise SunpathError(f"The panels cannot be laid out, since {error.message}.") from None
