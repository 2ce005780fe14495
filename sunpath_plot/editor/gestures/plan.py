"""Drawing and moving things on the plan."""

import re
from collections.abc import Sequence

import numpy as np

from ...base.arrays import Floats
from ...base.errors import SunpathError
from ...formats import values
from ...obstruction.outlines import inside_polygon
from ...results.purposes import purpose_of
from ...site import Area
from ...site.walls import Wall, nearest_wall
from ...sitefile.areas import AREA_KEYS
from ...sitefile.editing import data_of, inserted, tree_of, value_at
from .. import requests
from ..draft import Record
from ..records import Steps
from ..tracing import UNSCALED_WIDTH_M
from ..units import in_units
from .faces_and_panels import OnRoofs
from .site_text import Typed, tenths

_FENCE_THICK_M, _FENCE_HIGH_M = 0.1, 1.8
_CHIMNEY_ABOVE_RIDGE_M = 0.6
_TOUCHING_M = 0.5
# A copy is put this far from its original: on the plan, or round the compass.
_PASTED_M, _PASTED_DEG = 2, 15


def _on_the_plane(area: Area, place: Sequence[float]) -> list[float]:
    return [*place[:2], float(area.heights_m(*np.array(place[:2])))]


class OnThePlan(OnRoofs):
    """The gestures of the plan view. Corners in the sky are moved in the same way."""

    def move_corners(self, gesture: requests.MoveCorners) -> None:
        """Move the corners of an outline in the sky, or of a footprint or the area on the plan."""
        path, old, new = gesture.path, gesture.old, gesture.new
        area = self._draft.areas.get(path[:-1])
        is_on_plan = area is not None or path[-1] == "footprint"
        as_typed: list[Typed] = [self._length, self._length] if is_on_plan else [self._bearing, tenths]
        corners = list(self._at(path))
        for index, (before, after) in enumerate(zip(old, new, strict=True)):
            if area:
                # The corner's height follows, so that the area stays in its plane.
                before, after = _on_the_plane(area, before), _on_the_plane(area, after)
            corners[index] = self._moved(corners[index], before, after, (*as_typed, self._length))
        self._put(path, corners)
        if path[-1] == "footprint":
            self._carry_roof(path[:-1], np.array(old)[:, :2], np.array(new)[:, :2])

    def add_corner(self, gesture: requests.AddCorner) -> None:
        """Insert a corner before the one at ``index``."""
        path, index, at = gesture.path, gesture.index, gesture.at
        area = self._draft.areas.get(path[:-1])
        if area:
            corner = [self._length(metres) for metres in _on_the_plane(area, at)]
            corner = corner[: len(self._at((*path, 0)))]
        elif path[-1] == "footprint":
            corner = [self._length(metres) for metres in at]
        else:
            corner = [self._bearing(at[0]), tenths(at[1])]
            ranges_m = self._obstruction(path if path[-1] == "horizon" else path[:-1]).shape.ranges_m
            distances = self._at((*path[:-1], "distance"))
            if ranges_m is not None and isinstance(distances, list) and len(distances) > 1:
                # Each corner has its own distance, so the new one gets the mean of its neighbours'.
                between = self._length(float(ranges_m[index - 1 : index + 1].mean()))
                self.text = inserted(self.text, (*path[:-1], "distance"), index, between)
        self.text = inserted(self.text, path, index, corner)

    def _on_nearest_wall(self, x_m: float, y_m: float) -> Wall | None:
        return nearest_wall(self._draft.site.obstructions, self._draft.site.plan_heading_deg, x_m, y_m)

    def move_spot(self, gesture: requests.MoveSpot) -> None:
        """Change a tree's x, y and radius, or a point's x and y. A window keeps to the nearest wall."""
        path, old, new = gesture.path, gesture.old, gesture.new
        is_window = path[0] == "points" and self._at((*path, "collector", "tilt")) == "90"
        if is_window and (wall := self._on_nearest_wall(*new[:2])):
            new = [wall.x_m, wall.y_m]
            earlier = self._on_nearest_wall(*old[:2])
            if not earlier or abs(earlier.azimuth_deg - wall.azimuth_deg) > 1:
                self._put((*path, "collector", "azimuth"), self._bearing(wall.azimuth_deg))
        if self._at((*path, "position")) is None:
            self._put((*path, "position"), [0, 0])
        keys = (("position", 0), ("position", 1), ("radius",))
        for key, before, after in zip(keys, old, new, strict=False):
            self._move((*path, *key), before, after, self._length)

    def turn_roof(self, gesture: requests.TurnRoof) -> None:
        """Turn a roof by a quarter, by starting its footprint at the next corner."""
        first, *rest = self._at((*gesture.path, "footprint"))
        self._put((*gesture.path, "footprint"), [*rest, first])
        self._remove_areas(self._faces_of(gesture.path))

    def _set_side(self, owner: Steps, key: str, typed: str) -> None:
        """Set the ``length`` or the ``width`` of a rectangle."""
        path = (*owner, "corners" if owner in self._draft.areas else "footprint")
        old = self._draft.corners_m(path)
        sides = sorted(old[[1, 3]] - old[0], key=lambda side: -round(float(np.hypot(*side)), 3))
        along = sides[key == "width"] / np.hypot(*sides[key == "width"])
        wanted_m = values.length_m(typed, key, self._draft.site.units)
        if wanted_m <= 0:
            raise SunpathError(f"The {key} must be more than 0.")
        reach = (old - old[0]) @ along
        shares = reach / reach.max()
        new = old + np.outer(shares - self._anchor(owner, old, shares), along) * (wanted_m - reach.max())
        self.move_corners(requests.MoveCorners(path, old.tolist(), new.tolist()))

    def _anchor(self, owner: Steps, corners: Floats, shares: Floats) -> float:
        """The place along a rectangle, from 0 to 1, that stays still while its length changes.

        An end that is against a building stays there. A face in lidar closes in on the clicked house.
        """
        site = self._draft.site
        if owner in self._draft.areas and site.surroundings:
            slope = np.linalg.lstsq(corners - corners[0], shares, rcond=None)[0]
            return float(np.clip(-corners[0] @ slope, 0, 1))
        others = [
            site.to_plan(plan.T).T
            for one, path in self._draft.paths.items()
            if path != owner and one.shape.has_walls and (plan := one.shape.plan()) is not None
        ]
        ends = np.array([corners[shares < 0.5].mean(axis=0), corners[shares > 0.5].mean(axis=0)])
        touches = [inside_polygon(other, ends[:, 0], ends[:, 1], -_TOUCHING_M) for other in others]
        first, last = (any(touch[end] for touch in touches) for end in (0, 1))
        return float(last and not first)

    def add_fence(self, gesture: requests.AddFence) -> None:
        """Add a thin wall of the usual height along a line."""
        start, end = gesture.start, gesture.end
        along = np.subtract(end, start)
        aside = np.array([-along[1], along[0]]) * _FENCE_THICK_M / 2 / max(float(np.hypot(*along)), 1e-9)
        corners = np.array([start, end, end, start]) + np.outer([-1, -1, 1, 1], aside)
        footprint, height = self._places(corners.tolist()), self._round_length(_FENCE_HIGH_M)
        self._add(("obstructions",), "Fence", {"kind": "building", "footprint": footprint, "height": height})

    def _chimney_top_m(self, at: Floats) -> float:
        """A little above the ridge of the drawn building that it is on, or else above the surface."""
        site, survey = self._draft.site, self._draft.survey
        east, north = site.to_true(at)[:, None]
        tops = [
            one.shape.top_m or 0
            for one in self._draft.obstructions
            if one.shape.has_walls
            and (plan := one.shape.plan()) is not None
            and inside_polygon(plan, east, north)[0]
        ]
        if not tops and survey.relief:
            tops = [float(np.nan_to_num(survey.surface_m(at[:, None])[0])) + 1]
        if not tops:
            raise SunpathError("A chimney stands on a roof. Click on a house.")
        ground_m = float(np.nan_to_num(survey.relief.ground_heights(east, north)[0])) if survey.relief else 0
        return max(tops) - ground_m + _CHIMNEY_ABOVE_RIDGE_M

    def turn_plan(self, gesture: requests.TurnPlan) -> None:
        """Say which true bearing the top of the plan has."""
        self._put(("plan_heading",), self._bearing(gesture.heading) or None)
        self._follow_the_plan(gesture.heading - self._draft.site.plan_heading_deg)

    def _follow_the_plan(self, turn_deg: float) -> None:
        """Windows and the faces of roofs turn with the plan that they are drawn on."""
        draft, site = self._draft, self._draft.site
        for path, point in draft.points.items():
            if point.collector and point.collector.tilt_deg == 90 and point.collector.azimuth_deg is not None:
                facing = site.collector_at(point).azimuth_deg or 0
                self._move((*path, "collector", "azimuth"), facing, facing + turn_deg, self._bearing)
        self._turn_sides(list(draft.areas), turn_deg)

    def add_underlay(self, gesture: requests.AddUnderlay) -> None:
        """Put a drawing under the plan, in place of any other. It has no scale yet."""
        self._put(("underlay",), {"file": gesture.file})

    def scale_underlay(self, gesture: requests.ScaleUnderlay) -> None:
        """Scale the drawing about the survey point, so that two places on it are a typed length apart."""
        underlay, apart_m = self._draft.underlay, float(np.hypot(*np.subtract(gesture.end, gesture.start)))
        wanted_m = values.length_m(gesture.length, "The length", self._draft.site.units)
        if underlay is None or not apart_m or wanted_m <= 0:
            raise SunpathError("Click two different places on the drawing, and type how far apart they are.")
        scale = wanted_m / apart_m
        self._put(("underlay", "width"), self._length((underlay.width_m or UNSCALED_WIDTH_M) * scale))
        if any(underlay.middle_m):
            self._put(("underlay", "position"), [self._length(one * scale) for one in underlay.middle_m])

    def paste(self, gesture: requests.Paste) -> None:
        """Add a copy of the obstruction, point or area at a path in some text, a little to one side."""
        draft, source, path = self._draft, gesture.source, gesture.path
        if (str(data_of(source).get("units", "m"))[0] in "fF") != (draft.site.units == "ft"):
            source = in_units(source, draft.site.units)
        copy = dict(value_at(data_of(source), path))
        is_a_face = "roof" in copy and "footprint" not in copy
        if is_a_face or path[0] not in ("obstructions", "points", *AREA_KEYS):
            raise SunpathError("Only what is drawn can be copied.")
        noun = re.sub(r" \d+$", "", copy.pop("name", "Copy"))
        if path[0] in AREA_KEYS:
            self._add_area(noun, copy)
        else:
            key = "obstructions" if "obstructions" in path else "points"
            self._add((key,), noun, copy)
        assert self.selected
        self._move_aside(self.selected)

    def _move_aside(self, path: Steps) -> None:
        """Move something that was just added, and so is not in the draft, to the right or clockwise."""
        survey, node = self._draft.survey, tree_of(self.text)
        for step in path:
            node = node.children[step] if isinstance(step, int) else node.child(step) or node
        for key in ("position", "footprint", "corners", "outline", "azimuth"):
            if (found := node.child(key)) is None:
                continue
            if key == "azimuth":
                ends = [self._bearing(survey.azimuth(end) + _PASTED_DEG) for end in found.ends("")]
                self._put((*path, key), ends)
                continue
            is_on_plan = key in ("position", "footprint") or path[0] == "areas"
            for index, corner in enumerate([found] if key == "position" else found.children):
                first = (*path, key, *(() if key == "position" else (index,)), 0)
                if is_on_plan:
                    self._put(first, self._length(survey.coordinates(corner, (2, 3), "")[0] + _PASTED_M))
                else:
                    self._put(first, self._bearing(survey.azimuth(corner.children[0]) + _PASTED_DEG))

    def add_on_plan(self, gesture: requests.AddOnPlan) -> None:
        """Add something within the box from ``low`` to ``high``.

        A window goes on the nearest wall, and a chimney rises above the roof that it is on.
        """
        what, low, high = gesture.what, list(gesture.low), list(gesture.high)
        collector: Record = {"tilt": 90}
        if what == "building":
            high = [max(end, start + _FENCE_THICK_M) for start, end in zip(low, high, strict=True)]
        elif what == "window" and (wall := self._on_nearest_wall(*low)):
            low = high = [wall.x_m, wall.y_m]
            collector["azimuth"] = self._bearing(wall.azimuth_deg)
        (left, bottom), (right, top) = self._places([low, high])
        corners = [[left, bottom], [right, bottom], [right, top], [left, top]]
        if right - left < top - bottom:
            # A roof's ridge runs along the first side, which should be a long one.
            corners = [*corners[1:], corners[0]]
        middle = [round((left + right) / 2, 2), round((bottom + top) / 2, 2)]
        if what == "area":
            # With surroundings, corners that have no height lie on the surface.
            height = [] if self._draft.site.surroundings else [0]
            noun = purpose_of(self._draft.site).area_noun
            self._add_area(noun, {"corners": [[*corner, *height] for corner in corners]})
            return
        entries: Record = {
            "house": {
                "kind": "building",
                "footprint": corners,
                "height": self._round_length(8),
                "eaves": self._round_length(5),
                "roof": "gable",
            },
            "building": {"kind": "building", "footprint": corners, "height": self._round_length(3)},
            "tree": {
                "kind": "deciduous",
                "position": middle,
                "radius": round(max(right - left, top - bottom) / 2, 2),
                "base_height": self._round_length(2),
                "height": self._round_length(8),
                "shape": "round",
            },
            "point": {"position": [*middle, 0]},
            "window": {"position": [*middle, self._round_length(1.6)], "collector": collector},
        }
        if what == "chimney":
            top_m = self._chimney_top_m(np.mean([low, high], axis=0))
            entries[what] = entries["building"] | {"height": self._length(top_m)}
        if what == "window" and [rule.name for rule in self._draft.site.rules] == ["bre-garden"]:
            # Without its own rule a window would go untested, while the verdict seemed to cover it.
            self._append(("rules",), "bre-window")
        key = "points" if what in ("point", "window") else "obstructions"
        self._add((key,), what.capitalize(), entries[what])
