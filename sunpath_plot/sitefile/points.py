"""Reading a site's ``points``, each with its own obstructions, horizon, photos and collector."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..light.collector import Collector
from ..obstruction.obstruction import Obstruction
from ..obstruction.shape import Position
from ..site.point import Point, true_position
from ..site.walls import walls_behind
from .keys import POINT
from .obstructions import read_obstructions, standing_and_new
from .overrides import Overrides
from .setting import read_collector
from .skylines import SkylineReader
from .survey import Survey
from .tree import Node

PhotoReader = Callable[[Survey, Node], list[Obstruction]]


class PointReader:
    """``obstructions`` are the site's own, among which a window looks for its wall."""

    def __init__(
        self,
        survey: Survey,
        obstructions: Sequence[Obstruction],
        overrides: Overrides,
        skylines: SkylineReader,
        read_photos: PhotoReader,
    ) -> None:
        self._survey, self._obstructions, self._overrides = survey, obstructions, overrides
        self._skylines, self._read_photos = skylines, read_photos

    def read(
        self, points_node: Node | None, origin_m: Position, site_collector: Collector
    ) -> dict[Point, Node]:
        points: dict[Point, Node] = {}
        example = "lines that each begin with a dash: - {name: SE corner, position: [3, -2, 0]}"
        listed = points_node.items(example) if points_node else []
        for number, node in enumerate(listed, 1):
            point = self._survey.attempt(partial(self._point, node, number, origin_m, site_collector), None)
            if point in points:
                raise node.error(f"two points are called {point.name}. Give each its own name.")
            if point:
                points[point] = node
        return points

    def _point(self, node: Node, number: int, origin_m: Position, site_collector: Collector) -> Point:
        survey, fields, position = self._survey, POINT.fields(node), origin_m
        ground_m: float | None = 0.0
        if "position" in fields:
            x, y, *typed_z = survey.coordinates(fields["position"], (2, 3), "position")
            surface_m = float(survey.surface_m(np.array([[x], [y]]), origin_m[2])[0])
            if np.isnan(surface_m):
                raise fields["position"].error("this place is beyond the data of the surroundings.")
            position = (x, y, typed_z[0] if typed_z else surface_m + origin_m[2])
            ground_m = None if typed_z else surface_m
        skylines = self._skylines.read(fields.get("horizon"), position[2])
        if list(skylines) not in ([], [""]):
            raise fields["horizon"].error(
                "skyline: each makes points of its own, so it belongs in the site's horizon."
            )
        name = POINT.read(survey, fields, "name", f"Point {number}")
        point_m = true_position(position, survey.plan_heading_deg)
        own = (*read_obstructions(survey, fields.get("obstructions"), point_m), *skylines.values())
        if "photos" in fields:
            own += tuple(self._read_photos(survey, fields["photos"]))
        collector = None
        if "collector" in fields:
            collector = read_collector(survey, fields["collector"], site_collector, self._overrides)
            is_turned = fields["collector"].child("azimuth") or self._overrides.azimuth_deg is not None
            buildings = (*self._obstructions, *own)
            is_unturned_window = collector.is_upright and not is_turned
            if is_unturned_window and walls_behind(buildings, survey.plan_heading_deg, position):
                # Its wall says which way a window faces, and the site's panels do not.
                collector = replace(collector, azimuth_deg=None)
        standing, new = standing_and_new(own)
        return Point(name, position, standing, collector, planned=new, ground_m=ground_m)
