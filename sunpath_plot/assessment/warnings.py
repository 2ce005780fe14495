"""What a user should know before trusting a site's figures."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..base.arrays import cosd
from ..base.choices import EXAMPLE_NAMES
from ..base.errors import KeyName, Message, SunpathError
from ..light.typical import TypicalSky
from ..obstruction.obstruction import Obstruction
from ..obstruction.relief import STANDS_M
from ..site import Area, Point, Site

NO_GROWTH = "No tree has a growth, so the years change nothing. Add growth: 0.3 (a year)."
_ABOUT_DEG = 10


def site_warnings(site: Site) -> tuple[str, ...]:
    """What a user should know before trusting any figure of light at this site."""
    found = list(site.warnings)
    if examples := [one.name for one in site.obstructions if one.name in EXAMPLE_NAMES]:
        found.append(
            f"The figures include the starter file's made-up {' and '.join(examples)}. "
            "Put your own readings and names in their place."
        )
    found += site.sky.warnings(site.sun)
    if site.sky.includes_terrain and any(one.kind == "terrain" for one in site.all_obstructions):
        found.append(
            f"The {site.sky.description} is PVGIS data, which already includes the shade of hills unless "
            "asked not to, so the terrain here may count twice. sunpath fetch downloads a year without it."
        )
    is_kwp_given = any(site.collector_at(point).kwp is not None for point in site.assessed_points)
    has_panels = is_kwp_given or bool(site.panels or site.planned.panels)
    if is_kwp_given and site.panels:
        found.append(Message(KeyName("kwp"), " is not used, as the yield is that of the site's panels."))
    if site.panels and any(point.obstructions for point in site.points):
        found.append("The panels' yield leaves out the obstructions that belong to a single point.")
    if site.panels and (far := with_no_distance(site.obstructions)):
        found.append(
            "With no distance, these shade every panel alike, so a string's loss and the gain from "
            f"optimisers may be too low: {', '.join(far[:6])}. Draw what is near, or give it a distance."
        )
    for point in site.assessed_points:
        if wall := site.wall_faced(point):
            found.append(
                f"{point.name} faces into the wall of {wall.building} that it is on, so no rule judges it. "
                "Leave out its azimuth, and it faces out from that wall."
            )
    for area in site.areas:
        if (
            area.collector
            and area.collector.mount == "fixed"
            and any(panels.area == area.name for panels in site.panels)
        ):
            found.append(
                f"The tilt and azimuth given for {area.name} change its light, but not its panels. To stand "
                "those on racks, give them a tilt of their own."
            )
    for area in site.areas:
        if site.is_in_a_solid(area.samples_m()).all():
            found.append(f"All of {area.name} is built over, and gets no light. Its chart is from the top.")
        elif area.roof and area.roof not in [one.name for one in site.obstructions]:
            found.append(f"{area.name} is on {area.roof}, which has gone. It is assessed where it was.")
    if has_panels and site.sky.is_cloudless:
        found.append(
            f"No yield in kWh is given, as a clear sky would overstate it. {_how_to_get_clouds(site)}"
        )
    found += _unused(site, has_panels)
    if site.years_grown and not any(obstruction.growth_m for obstruction in site.all_obstructions):
        found.append(NO_GROWTH)
    return tuple(found)


def _unused(site: Site, has_panels: bool) -> list[str]:
    """Warn of whatever was said of the electricity, and changes no figure."""
    found: list[str] = []
    given = {
        "tariff": site.tariff,
        "inverter": site.inverter_kw,
        "consumption": site.consumption is not None,
        "battery": site.battery_kwh,
    }
    if not has_panels and (names := [name for name, value in given.items() if value]):
        subject = f"{', '.join(names[:-1])} and {names[-1]} are" if len(names) > 1 else f"{names[0]} is"
        cure = "Add one to the collector, such as ", KeyName("kwp"), ": 4.8."
        found.append(Message(f"The {subject} not used without the panels' size. ", *cure))
    passed_over = " and ".join(name for name in ("consumption", "battery") if given[name])
    if has_panels and passed_over and site.tariff and site.tariff.self_use is not None:
        cause = f" fixes the share that is used at home, whatever the {passed_over}. Leave it out."
        found.append(Message(KeyName("self_use"), cause))
    mounts = {site.collector_on(site.area_named(one.area)).mount for one in site.panels}
    if site.panels and (trackers := sorted({site.collector.mount, *mounts} - {"fixed"})):
        cure = "For a tracker's yield, give ", KeyName("kwp"), " in place of panels."
        found.append(
            Message(
                f"Laid-out panels are fixed, so their yield leaves out the {trackers[0]} tracker. ", *cure
            )
        )
    elif (
        site.collector.mount != "fixed" and not site.points and not all(area.collector for area in site.areas)
    ):
        found.append(
            f"Each area takes light on its own plane, so the {site.collector.mount} tracker is not used. "
            "Give the area a collector with that mount."
        )
    elif (
        site.has_kwp
        and site.areas
        and not site.points
        and not any(_faces_as_said(site, one) for one in site.areas)
    ):
        found.append(
            "The panels lie in their area's own plane, so the collector's tilt and azimuth are not used. To "
            "stand them on racks, give the area a collector with those."
        )
    return found


def _faces_as_said(site: Site, area: Area) -> bool:
    """Whether an area's panels face about as the site's collector says, as far as that says anything."""
    said, own = site.collector, site.collector_on(area)
    given = {
        name: value for name in ("tilt_deg", "azimuth_deg") if (value := getattr(said, name)) is not None
    }
    alike = replace(own, **given).normal(site.latitude_deg) @ own.normal(site.latitude_deg)
    return bool(area.collector or alike > cosd(_ABOUT_DEG))


def with_no_distance(obstructions: Sequence[Obstruction]) -> list[str]:
    """The names of those that count as far away, though they are not terrain."""
    return [one.name for one in obstructions if one.lacks_a_distance]


def _how_to_get_clouds(site: Site) -> str:
    try:
        TypicalSky().require_usable_at(site.latitude_deg, site.longitude_deg)
    except SunpathError as error:
        return error.message
    return "Use the typical sky, or a weather file."


def footing_warnings(site: Site, point: Point) -> list[str]:
    """Warn of a point whose figures may say more about the surroundings' data than about the place."""
    if site.surroundings is None or point.is_centre:
        return []
    x, y, z = np.array(site.position_of(point))[:, None]
    bare, top = (float(site.surroundings.relief.heights(layer, x, y)[0]) for layer in ("bare", "top"))
    if top > max(bare + STANDS_M, z[0]):
        if z[0] < site.surroundings.relief.bases("top", x, y)[0]:
            return [
                f"{point.name} is under a tree. The surroundings show only roughly where its crown begins."
            ]
        return [f"{point.name} is under a tree, which is taken to reach down to it."]
    if site.surroundings.surface_cell_m and z[0] < bare + 0.2:
        return [
            Message(
                f"{point.name} is right on the measured surface, whose roughness can shade it. Add ",
                KeyName("survey_height"),
                ": 0.5, or assess the whole face as an area.",
            )
        ]
    return []
