"""The site's ``areas``, and the ``panels`` on them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..base.arrays import Floats, cosd, turned, wrap180
from ..base.errors import Advice, suggestion
from ..formats import limits
from ..light.collector import Collector
from ..obstruction.obstruction import Obstruction
from ..obstruction.plane import Plane
from ..site import Area, Panels, Site
from ..site.area import bearing_in_words, building_named, lying_on, roof_face
from ..site.panels import MOST_PANELS
from ..site.point import EYE_HEIGHT_M
from .keys import AREA, PANELS
from .overrides import Overrides
from .setting import read_collector
from .shapes import read_polygon
from .survey import Fields, Survey
from .tree import Node

# A face that is turned further than this from the side that was asked for may not be the one meant.
_ASKEW_DEG = 50
# An area whose slope is further than this from the collector's is not mapped as its owner may expect.
_OTHER_SLOPE_DEG = 5
_UNEVEN_M = 0.4


AREA_KEYS = ("area", "areas")
"""The keys that hold areas. Stored files may have ``area``, which is one plane under the site's collector."""


def keeps_the_survey_point(fields: Fields) -> bool:
    """Whether the survey point is assessed beside the areas, as it is in a file that has only ``area``."""
    return "area" in fields and "areas" not in fields


def _plane(survey: Survey, listed: Node, up_m: float, name: str) -> Area | None:
    """The area through its corners, if they are in one plane. Those with no height are ``up_m`` up."""
    corners = read_polygon(survey, listed, (2, 3), up_m)
    if survey.relief and _lacks_heights(listed):
        corners[:, 2] = _heights_on_the_surface(survey, listed, corners, name) + up_m
    area, longest = Area.through(corners), float(np.ptp(corners[:, :2], axis=0).max())
    misfit_m = np.abs(area.heights_m(corners[:, 0], corners[:, 1]) - corners[:, 2]).max()
    return area if misfit_m <= max(0.05, longest / 200) else None


def _lacks_heights(listed: Node) -> bool:
    return any(len(corner.children) == 2 for corner in listed.children)


def _heights_on_the_surface(survey: Survey, listed: Node, corners: Floats, name: str) -> Floats:
    """The corners' heights on the plane that fits most of the surface between them, and so not a chimney."""
    if any(len(corner.children) == 3 for corner in listed.children):
        raise listed.error(
            f"give every corner of {name} a height, or give none to lay it on the surroundings."
        )
    places = Area.through(corners).samples_m()
    places[2] = survey.surface_m(places)
    if np.isnan(places[2]).any():
        raise listed.error(f"part of {name} is beyond the data of the surroundings.")
    plane = Plane(places.T)
    for _ in range(6):
        misfit = np.abs(plane.over(places.T))
        plane = Plane(places.T[misfit <= np.quantile(misfit, 0.6)])
    if np.quantile(misfit, 0.6) > _UNEVEN_M:
        survey.warn(listed, f"the surface under {name} is far from flat, so no one plane fits it well.")
    return plane.lifted(corners[:, :2])[:, 2]


class AreaReader:
    """Reads the items of ``areas``. ``obstructions`` are those whose roofs they may name."""

    def __init__(
        self,
        survey: Survey,
        obstructions: Sequence[Obstruction],
        survey_height_m: float,
        collector: Collector,
        overrides: Overrides,
    ) -> None:
        self._survey, self._obstructions, self._height_m = survey, obstructions, survey_height_m
        self._collector, self._overrides = collector, overrides

    def read(self, fields: Fields) -> dict[Area, Node]:
        """Each area in the site's ``fields``, and where it was typed."""
        node = fields.get("areas")
        listed = node.one_or_more("[{name: South roof, roof: House, side: south}]") if node else []
        if node and len(listed) > limits.AREAS:
            raise node.error(f"areas may have at most {limits.AREAS} entries.")
        found: dict[Area, Node] = {}
        if stored := fields.get("area"):
            found[self._under_the_sites_collector(stored)] = stored
        for number, entry in enumerate(listed, 1):
            if area := self._survey.attempt(partial(self._area, entry, f"Area {number}"), None):
                if any(area.name.casefold() == other.name.casefold() for other in found):
                    raise entry.error(f"two areas are called {area.name}. Give each its own name.")
                for other in found:
                    if (other.corners_m, other.collector) == (area.corners_m, area.collector):
                        raise entry.error(
                            f"{area.name} is the same surface as {other.name}. Keep one of them."
                        )
                found[area] = entry
        return found

    def _under_the_sites_collector(self, node: Node) -> Area:
        area, latitude = self._area(node, "Area"), self._survey.latitude_deg
        if node.child("collector"):
            return area
        own = lying_on(area, Collector(), self._survey.plan_heading_deg, latitude)
        is_askew = own.normal(latitude) @ self._collector.normal(latitude) < cosd(_OTHER_SLOPE_DEG)
        if area.tilt_deg and self._collector.mount == "fixed" and is_askew:
            tilt, azimuth = self._collector.angles_deg(latitude)
            self._survey.doubt(
                node,
                f"the area slopes {area.tilt_deg:.0f}° toward {bearing_in_words(own.azimuth_deg or 0)}, but "
                f"is mapped for a collector tilted {tilt:.0f}° toward {bearing_in_words(azimuth)}. Put it in "
                "a list under areas, to have the light on its own plane.",
            )
        return replace(area, collector=self._collector)

    def _area(self, node: Node, usual_name: str) -> Area:
        survey, fields = self._survey, AREA.fields(node)
        name = AREA.read(survey, fields, "name", usual_name)
        if ("roof" in fields) == ("corners" in fields):
            raise node.error(
                f"{name} needs either a roof or corners",
                Advice(", as in roof: House, or corners: [[0, 0], [4, 0], [4, 2]]"),
                ".",
            )
        if "roof" in fields:
            area = self._face(fields)
        elif "side" in fields:
            raise fields["side"].error("side picks a face of a roof, and does not go with corners.")
        else:
            area = self._by_corners(fields["corners"], name)
        own_plane = lying_on(area, self._collector, survey.plan_heading_deg, survey.latitude_deg)
        collector = read_collector(survey, fields.get("collector"), own_plane, self._overrides)
        return replace(
            area,
            name=name,
            spacing_m=AREA.read(survey, fields, "spacing", area.spacing_m),
            collector=None if collector == own_plane else collector,
        )

    def _by_corners(self, listed: Node, name: str) -> Area:
        """Corners with no height are on the ground, unless the survey was made from a roof or a deck."""
        survey, height_m = self._survey, self._height_m
        if height_m <= EYE_HEIGHT_M and (area := _plane(survey, listed, 0.0, name)):
            places = turned(area.samples_m(), survey.plan_heading_deg)
            if not (height_m and any(one.shape.contains(places).all() for one in self._obstructions)):
                return area
        if not (area := _plane(survey, listed, height_m, name)):
            raise listed.error(
                f"the corners of {name} are not in one plane. ",
                Advice(
                    "Check their heights, or map each slope apart.",
                    instead="Go on to type the other heights, and they are taken together.",
                ),
            )
        if _lacks_heights(listed):
            survey.notes.append(f"{name} is taken to be at the survey height, and not on the ground.")
        return area

    def _face(self, fields: Fields) -> Area:
        survey = self._survey
        with fields["roof"].blamed():
            building = building_named(AREA.read(survey, fields, "roof"), self._obstructions)
        side = AREA.read(survey, fields, "side")
        with fields.get("side", fields["roof"]).blamed():
            face = roof_face(building, side, survey.plan_heading_deg)
        azimuth = face.azimuth_deg(survey.plan_heading_deg)
        if side is not None and face.tilt_deg and abs(wrap180(azimuth - side)) > _ASKEW_DEG:
            survey.warn(
                fields["side"],
                f"the face of {building.name} that is nearest to {bearing_in_words(side)} looks "
                f"{bearing_in_words(azimuth)}. A gable's ridge runs along the first side of its "
                "footprint.",
            )
        return face


def read_panels(
    survey: Survey, node: Node | None, areas: Sequence[Area], performance_ratio: float | None
) -> list[tuple[Panels, Node]]:
    """Each string of panels, and where it was typed. ``performance_ratio`` is the collector's, if any."""
    listed = node.one_or_more("[{area: South roof, count: 12}]") if node else []
    if node and listed and not areas:
        raise node.error(
            "panels go on areas, and the site has none. Add one",
            Advice(", as in areas: [{name: South roof, roof: House, side: south}]"),
            ".",
        )
    if node and len(listed) > MOST_PANELS:
        raise node.error(f"a site may have at most {MOST_PANELS:,} panels.")
    names = {area.name.casefold(): area.name for area in areas}
    read = (
        survey.attempt(partial(_panels, survey, entry, names, performance_ratio), None) for entry in listed
    )
    found, count = [(panels, entry) for panels, entry in zip(read, listed, strict=True) if panels], 0
    for panels, entry in found:
        if (count := count + panels.fewest) > MOST_PANELS:
            raise (entry.child("count") or entry).error(
                f"this makes {count:,} panels, and a site may have at most {MOST_PANELS:,}."
            )
    return found


def _panels(survey: Survey, node: Node, names: Mapping[str, str], performance_ratio: float | None) -> Panels:
    fields = PANELS.fields(node)
    if len(names) > 1:
        PANELS.require(node, fields, "area")
    name = PANELS.read(survey, fields, "area", next(iter(names)))
    if name.casefold() not in names:
        raise fields["area"].error(f"there is no area called {name}. {suggestion(name, names.values())}")
    with node.blamed():
        given = {"performance_ratio": performance_ratio, **PANELS.filled(survey, fields)}
        return Panels(names[name.casefold()], **given)


def check_room(site: Site, areas: Mapping[Area, Node], panels: Sequence[tuple[Panels, Node]]) -> None:
    """Refuse an area that is inside a solid, and panels that cannot fit, while their lines are known."""
    for area, node in areas.items():
        is_to_be_mapped_only = node.label == "area"
        is_checked = area in site.areas and not is_to_be_mapped_only
        if is_checked and site.is_in_a_solid(samples := area.samples_m()).all():
            solid = next(one for one in site.obstructions if one.shape.contains(site.to_true(samples)).any())
            cure = "Check the heights of its corners, or leave them out."
            if solid.shape.faces():
                cure = Advice(
                    f"Give its corners their heights, or write roof: {solid.name}.",
                    instead=f"Draw it outside {solid.name}, or pick a face of its roof.",
                )
            raise node.error(f"{area.name} is inside {solid.name}. ", cure)
    if not site.panels:
        return
    # Fitting needs shapely, which is slow to load.
    from ..site.fitting import Layout, possible_layouts

    placed: list[Layout] = []
    for one, node in sorted(panels, key=lambda pair: not pair[0].positions_m):
        if one in site.panels:
            with (node.child("positions") or node.child("count") or node).blamed():
                layouts = possible_layouts(site, one, placed)
            if one.positions_m:
                placed += layouts
