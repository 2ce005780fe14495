"""An obstruction's keys, read as a shape."""

from typing import Any

import numpy as np

from ..base.arrays import Floats, atan2d, tand, turned
from ..base.errors import Advice, KeyName, Message
from ..obstruction.angular import Angular, Edge, Patch
from ..obstruction.ranged import at_distance
from ..obstruction.roof_shapes import Roofed, fitted_rectangle
from ..obstruction.shape import Position, Shape
from ..obstruction.solids import Crown, Prism
from .keys import OBSTRUCTION
from .survey import Fields, Survey
from .tree import Node
from .tree_shapes import UsualTree

# The key that picks each geometry, and the other keys that go with it.
_GEOMETRIES = {
    "azimuth": ("altitude", "base", "shape", "distance", "height", "base_height"),
    "outline": ("above", "distance", "height"),
    "corners": ("above", "distance", "height"),
    "footprint": ("height", "base_height", "roof", "eaves"),
    "position": ("radius", "height", "base_height", "shape"),
}
_SHAPE_KEYS = {key for keys in _GEOMETRIES.values() for key in keys}
_BASE_HEIGHT = KeyName("base_height")


class ShapeReader:
    """Reads one obstruction's geometry. Angles were taken at ``origin_m``, and ``tree`` is for a tree."""

    def __init__(
        self,
        survey: Survey,
        node: Node,
        fields: Fields,
        name: str,
        origin_m: Position,
        tree: UsualTree | None,
    ) -> None:
        self._survey, self._node, self._fields = survey, node, fields
        self._name, self._origin, self._tree = name, origin_m, tree

    def read(self) -> tuple[Shape, tuple[str, ...]]:
        """The shape, and which of its angles were measured."""
        fields = self._fields
        given = [key for key in _GEOMETRIES if key in fields]
        if not given:
            raise self._node.error(
                f"{self._name} has no place. Give it azimuth and altitude",
                Advice(", such as azimuth: [120, 140] and altitude: 30"),
                "; or an outline, corners, a footprint or a position.",
            )
        geometry = given[0]
        for key, node in fields.items():
            if key in given[1:] or (key in _SHAPE_KEYS and key not in _GEOMETRIES[geometry]):
                first, *rest = _GEOMETRIES[geometry]
                others = (Message(", ", KeyName(other)) for other in rest)
                raise node.error(
                    KeyName(key), f" does not go with {geometry}, which takes ", KeyName(first), *others, "."
                )
        if geometry == "footprint":
            return self._building(), ()
        if geometry == "position":
            return self._crown(), ()
        return self._surveyed(geometry)

    def _crown(self) -> Crown:
        on_plan = np.array(self._survey.coordinates(self._fields["position"], (2,), "position"))
        x, y = self._to_true(on_plan).tolist()
        radius_m, (height_m, base_m), form = self._required("radius"), self._heights(), self._form()
        if self._tree and "base_height" not in self._fields:
            base_m = self._tree.settled_base_m(form, height_m)
        return Crown(x, y, radius_m, height_m, base_m, form)

    def _surveyed(self, geometry: str) -> tuple[Shape, tuple[str, ...]]:
        """A shape from bearings and altitudes, which is placed in space if it has a distance or a height."""
        fields = self._fields
        readings, distances = self._patch() if geometry == "azimuth" else self._edge(geometry)
        measured = ["azimuth"]
        if geometry != "azimuth" or "altitude" in fields:
            measured.append("altitude")
        if "base" in fields and readings.base_deg:
            measured.append("base")
        if distances is None:
            return readings, tuple(measured)
        is_straight = self._has_a_distance_each and (geometry != "azimuth" or readings.extent_deg[1] < 180)
        # A hedge does not look as wide from every side, as one tree does.
        is_one_tree = self._tree is not None and not self._tree.is_hedge
        return at_distance(readings, distances, self._origin, is_one_tree, is_straight), tuple(measured)

    @property
    def _has_a_distance_each(self) -> bool:
        return "distance" in self._fields and len(self._fields["distance"].children) > 1

    def _value(self, key: str, default: Any = None) -> Any:
        return OBSTRUCTION.read(self._survey, self._fields, key, default)

    def _required(self, key: str) -> Any:
        return OBSTRUCTION.read_required(self._survey, self._node, self._fields, key, self._name)

    def _form(self, is_wide: bool = False) -> str:
        return self._value("shape") or (self._tree.settled_form(is_wide) if self._tree else "box")

    def _read_form(self, width_deg: float, top_deg: float, distances: Floats | None) -> str:
        """With a distance, its height is judged from the ground, since a tree looks low from a roof."""
        if distances is not None:
            distance = float(distances.mean())
            top_deg = float(atan2d(self._origin[2] + distance * tand(top_deg), distance))
        return self._form(is_wide=width_deg > 2 * top_deg)

    def _heights(self) -> tuple[float, float]:
        """The heights of its top and of its underside."""
        height, base = self._required("height"), self._value("base_height", 0.0)
        if base >= height:
            raise self._fields["base_height"].error(
                _BASE_HEIGHT, " must be less than height. Both are from the ground."
            )
        return height, base

    def _to_true(self, on_plan: Floats) -> Floats:
        return turned(on_plan, self._survey.plan_heading_deg)

    def _building(self) -> Shape:
        fields = self._fields
        footprint = self._to_true(read_polygon(self._survey, fields["footprint"], (2,)).T).T
        height, base = self._heights()
        form = self._value("roof", "flat")
        if form == "flat":
            if "eaves" in fields:
                raise fields["eaves"].error("eaves go with a pitched roof. Add roof: gable, hip or shed.")
            return Prism(footprint, height, base)
        eaves = self._required("eaves")
        if not base <= eaves <= height:
            cause: str = Message("below ", _BASE_HEIGHT)
            if eaves > height:
                cause = "above the top. height is the top of the roof"
            raise fields["eaves"].error(
                f"the eaves of {self._name} are ", cause, ", and all are from the ground."
            )
        rectangle = fitted_rectangle(footprint) if len(footprint) == 4 else None
        if rectangle is None or np.hypot(*(rectangle - footprint).T).max() > _rounding_m(rectangle):
            raise fields["roof"].error(
                f"a {form} roof needs a rectangle of four corners, and the footprint of {self._name} is not "
                "one. Check its corners, or draw it as several rectangles."
            )
        return Roofed(rectangle, height, eaves, form, base)

    def _patch(self) -> tuple[Angular, Floats | None]:
        fields, survey = self._fields, self._survey
        left, width = self._edges()
        if "altitude" in fields or "height" not in fields:
            # Only something near can be below the survey point, and so hide the sun from a lower one.
            node = OBSTRUCTION.require(self._node, fields, "altitude", self._name)
            top = survey.altitude(node, lowest=-90 if "distance" in fields else 0)
            distances = self._distances(np.array([top]), 2)
        else:
            if "distance" not in fields:
                raise self._node.error(
                    f"{self._name} has no distance. Add one, such as distance: 22 (or give the altitude)."
                )
            distances = self._typed_distances(2)
            rise = self._value("height") - self._origin[2]
            top = float(atan2d(rise, float(distances.mean())))
            if self._has_a_distance_each and self._read_form(width, top, distances) == "box" and width < 180:
                return self._straight_wall(left, width, rise, distances), distances
        if distances is not None and np.ptp(distances) and width >= 180:
            raise fields["distance"].error(
                "something 180° wide or more can have only one distance. Use corners."
            )
        base, form = self._base(top, distances), self._read_form(width, top, distances)
        return Patch(left, width, top, base, form), distances

    def _straight_wall(self, left: float, width: float, rise_m: float, distances: Floats) -> Edge:
        """Its top is level, and so is an underside that is given as a height."""
        tops, mean = atan2d(rise_m, distances), float(distances.mean())
        base = self._base(float(atan2d(rise_m, mean)), distances)
        bases = np.full(2, base) if "base" in self._fields else atan2d(mean * tand(base), distances)
        return Edge(
            np.array([left, left + width]), tops, straight_in_space=True, bases_deg=bases if base else None
        )

    def _edges(self) -> tuple[float, float]:
        node = self._fields["azimuth"]
        left, right = self._value("azimuth")
        width = round(right - left, 9) % 360
        if not width and not round(right - left, 9):
            raise node.error(
                "azimuth has the same left and right edge, so it hides nothing. A full circle is [0, 360]."
            )
        if width > 180:
            self._survey.warn(
                node,
                f"{self._name} is {width:g}° wide, clockwise from its left edge. Are left and right swapped?",
            )
        return left % 360, width or 360.0

    def _base(self, top_deg: float, distances: Floats | None) -> float:
        fields = self._fields
        if "base" in fields and "base_height" in fields:
            raise fields["base_height"].error("give base or ", _BASE_HEIGHT, ", but not both.")
        if "base_height" in fields:
            node = fields["base_height"]
            if distances is None:
                raise node.error(_BASE_HEIGHT, " needs a distance or a height. For an angle, use base.")
            height = self._value("base_height")
            angle = float(atan2d(height - self._origin[2], float(distances.mean())))
            # A base of exactly 0° would mean that it stands on the ground, not that it is level with the eye.
            base = (angle or 1e-9) if height else 0.0
        elif "base" in fields:
            node = fields["base"]
            base = self._value("base")
        else:
            return 0.0
        if base and base >= top_deg:
            raise node.error(
                KeyName(node.label), f" is at {base:.3g}°, but must be below the top, at {top_deg:.3g}°."
            )
        return base

    def _edge(self, key: str) -> tuple[Angular, Floats | None]:
        node = self._fields[key]
        azimuths, altitudes = self._survey.readings(node, fewest=2)
        above = self._value("above", False)
        edge = Edge.through(azimuths, altitudes, straight_in_space=key == "corners", above=above)
        if not edge.extent_deg[1]:
            raise node.error(
                f"{key} has no width, as each line goes the short way round. Add a reading between."
            )
        if key == "corners" and (np.abs(np.diff(edge.azimuths_deg)) == 180).any():
            raise node.error(
                "a straight line between corners 180° apart passes right overhead. Add a corner between."
            )
        return edge, self._distances(altitudes, altitudes.size)

    def _distances(self, tops_deg: Floats, count: int) -> Floats | None:
        """As typed, or from the height and the altitudes."""
        fields = self._fields
        if "height" not in fields:
            return self._typed_distances(count) if "distance" in fields else None
        if "distance" in fields:
            raise fields["height"].error(
                "altitude, distance and height are all given, but any two fix the third. Remove one."
            )
        rise = self._value("height") - self._origin[2]
        # A level roofline is as high at every corner; any other outline only at its top.
        slopes = tand(tops_deg if "corners" in fields else tops_deg.max(keepdims=True))
        if (slopes * rise <= 0).any() or (np.abs(slopes) < 1e-6).any() or (np.abs(slopes) > 1e6).any():
            raise fields["height"].error(
                "this height and altitude give no distance: a top above the survey point needs an altitude "
                "between 0 and 90. Check ",
                KeyName("survey_height"),
                ", or give the distance.",
            )
        return rise / slopes

    def _typed_distances(self, count: int) -> Floats:
        node = self._fields["distance"]
        items = node.items("[9, 7.5] (one for each azimuth)", (1, count)) if node.is_list else [node]
        is_a_tight_pair = len(items) == 2 and items[0].end + 1 == items[1].start
        if is_a_tight_pair and "".join(map(Node.as_typed, items)).isdigit():
            near, far = (item.text for item in items)
            self._survey.doubt(
                node, f"[{near},{far}] was read as two distances. For one, write {near}.{far} with a point."
            )
        return np.array([self._survey.size(item, "distance") for item in items])


def _rounding_m(rectangle: Floats) -> float:
    """How far a corner may be from true: a decimetre's rounding, or a little of the shorter side."""
    return max(0.1, 0.025 * float(np.hypot(*np.diff(rectangle, axis=0).T).min()))


def read_polygon(survey: Survey, node: Node, counts: tuple[int, ...], z_m: float = 0.0) -> Floats:
    """Corners in order round a plan shape, as rows. Where a z is allowed and left out, it is ``z_m``."""
    entries = node.items("[[0, 0], [4, 0], [4, 3], [0, 3]]")
    rows = [
        [*survey.coordinates(entry, counts, f"a corner of {node.label}"), z_m][: max(counts)]
        for entry in entries
    ]
    rows = [row for row, following in zip(rows, rows[1:] + rows[:1], strict=True) if row != following]
    corners = np.array(rows).reshape(-1, max(counts))
    plan = corners[:, :2]
    if len(rows) < 3 or np.linalg.matrix_rank(plan - plan[0], tol=1e-6) < 2:
        raise node.error(f"{node.label} needs at least three corners that are not in a line on the plan.")
    # Two sides cross where each has the other's ends on opposite hands. A cross product's sign gives the
    # hand.
    sides = np.roll(plan, -1, axis=0) - plan
    offsets = plan - plan[:, None]
    turns = sides[:, None, 0] * offsets[..., 1] - sides[:, None, 1] * offsets[..., 0]
    straddles = turns * np.roll(turns, -1, axis=1) < -1e-12
    if (straddles & straddles.T).any():
        raise node.error(f"the sides of {node.label} cross each other. List the corners in order round it.")
    return corners
