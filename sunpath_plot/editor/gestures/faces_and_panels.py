"""Choosing the faces of roofs, and putting panels on them."""

from collections.abc import Sequence

import numpy as np

from ...assessment.study import OpenField
from ...base.arrays import Floats, atan2d, turned
from ...base.errors import SunpathError
from ...formats import values
from ...obstruction.outlines import inside_polygon
from ...site import Area
from ...site.panels import MOST_PANELS, USUAL_PANEL_W
from .. import requests
from ..draft import Record
from ..records import Steps
from .site_text import SiteText

_SIDES = ("North", "North-east", "East", "South-east", "South", "South-west", "West", "North-west")


def face_name(side_deg: float | None) -> str:
    """What a face that looks toward a true bearing is called, as in ``South roof``."""
    return "Roof" if side_deg is None else f"{_SIDES[round(side_deg / 45) % 8]} roof"


class OnRoofs(SiteText):
    """The gestures for areas and panels, and the changes to them that follow from a change to a building."""

    def _add_area(self, noun: str, area: Record) -> None:
        self._name_the_panels_areas()
        self._add(("areas",), noun, area)

    def pick_face(self, gesture: requests.PickFace) -> None:
        """Make an area of the face of a drawn building that looks toward a true bearing."""
        path, side = gesture.path, gesture.side
        name = self._obstruction(path).name
        self._put((*path, "name"), name)
        which_face = {} if side is None else {"side": self._bearing(side)}
        self._add_area(face_name(side), {"roof": name, **which_face})

    def add_face(self, gesture: requests.AddFace) -> None:
        """Make an area of a face that was found in the surroundings."""
        site, area = self._draft.site, Area.through(np.array(gesture.corners, dtype=float))
        side = float(area.azimuth_deg(site.plan_heading_deg)) if area.tilt_deg else None
        self._add_area(face_name(side), {"corners": self._places(gesture.corners, 3)})

    def keep_panels(self, gesture: requests.KeepPanels) -> None:
        """Fix a string's panels in some places, as when one of them is taken away."""
        path, positions = gesture.path, gesture.positions
        if path not in self._draft.panels:
            raise LookupError(path)
        self.selected = ()
        if not positions:
            self._remove([path])
            return
        self._put((*path, "positions"), self._places(positions, 3))
        self._put((*path, "orientation"), gesture.orientation)
        self._put((*path, "count"), None)

    def _strings_on(self, names: Sequence[str]) -> list[Steps]:
        return [path for path, panels in self._draft.panels.items() if panels.area in names]

    def _faces_of(self, building: Steps) -> list[Steps]:
        name = self._obstruction(building).name
        return [path for path, area in self._draft.areas.items() if area.roof == name]

    def _remove_areas(self, paths: Sequence[Steps]) -> None:
        """Remove some areas, and the panels on them."""
        self._remove(self._strings_on([self._draft.areas[path].name for path in paths]))
        self._remove(paths)

    def _set_panels(self, owner: Steps, typed: str) -> None:
        """Put panels on one area, or share them among all. With no areas, set their peak power."""
        count = values.try_number(typed) if typed else 0
        if count is None or count != int(count) or not 0 <= count <= MOST_PANELS:
            raise SunpathError(f"Type a whole number of panels, up to {MOST_PANELS:,}.")
        areas = self._draft.areas
        if not owner and not self._at(("areas",)):
            self._put(("collector", "kwp"), round(count * USUAL_PANEL_W / 1000, 3) or None)
            return
        if owner:
            self._set_counts({areas[owner].name: int(count)})
            return
        from ...assessment.panels.sharing import shared_out

        site = self._draft.site.proposal or self._draft.site
        shares = shared_out(site, int(count), OpenField(site).panels) if count else {}
        self._set_counts({area.name: shares.get(area.name, 0) for area in areas.values()})
        self.selected = ()

    def _set_counts(self, counts: dict[str, int]) -> None:
        """Give each of some areas one string of so many panels. A new string is of the site's usual kind."""
        unwanted: list[Steps] = []
        first = self._at(next(iter(self._draft.panels), ("panels",))) or {}
        usual = {key: first[key] for key in ("watts", "size", "cells", "wiring") if key in first}
        new = []
        for name, count in counts.items():
            paths = self._strings_on([name])
            unwanted += paths[1:] if count else paths
            if count and paths:
                if self._at((*paths[0], "positions")):
                    self._put((*paths[0], "orientation"), None)
                self._put((*paths[0], "count"), count)
                self._put((*paths[0], "positions"), None)
            elif count:
                new.append({"area": name, "count": count, **usual})
        self._remove(unwanted)
        for item in new:
            self._append(("panels",), item)
        if self._at(("panels",)):
            self._put(("collector", "kwp"), None)

    def _name_the_panels_areas(self) -> None:
        """Write out the area of any panels that leave it out, which they may only while there is one."""
        for path, panels in self._draft.panels.items():
            if self._at((*path, "area")) is None:
                self._put((*path, "area"), panels.area)

    def _turn_sides(self, faces: Sequence[Steps], turn_deg: float) -> None:
        """Keep faces picked as their roof turns clockwise."""
        for path in faces:
            if abs(turn_deg) > 0.5 and self._at((*path, "side")) is not None:
                side = self._draft.areas[path].azimuth_deg(self._draft.site.plan_heading_deg)
                self._put((*path, "side"), self._bearing(side + turn_deg))

    def _carry_roof(self, building: Steps, old: Floats, new: Floats) -> None:
        """Move a roof's faces, panels and chimneys with its footprint.

        If its shape changes, the panels are laid out afresh.
        """
        faces = self._faces_of(building)
        old_sides, new_sides = (np.diff(corners, axis=0) for corners in (old, new))
        turn_deg = float(atan2d(*new_sides[0]) - atan2d(*old_sides[0])) if len(old) > 1 else 0.0
        self._turn_sides(faces, turn_deg)
        is_rigid = np.allclose(turned(old_sides.T, turn_deg).T, new_sides, atol=0.02)

        def carried(places: Floats) -> list[list[float]]:
            return self._places((turned((places - old[0]).T, turn_deg).T + new[0]).tolist(), 3)

        for path in self._strings_on([self._draft.areas[face].name for face in faces]):
            if (places := self._draft.panels[path].positions_m) and is_rigid:
                self._put((*path, "positions"), carried(np.array(places)))
            elif places:
                self._put((*path, "count"), len(places))
                self._put((*path, "positions"), None)
        for path in self._draft.paths.values() if is_rigid and len(old) > 2 else ():
            corners = self._draft.corners_m((*path, "footprint"))
            x, y = corners.T
            if path != building and corners.size and inside_polygon(old, x, y, margin_m=-0.05).all():
                self._put((*path, "footprint"), carried(corners))
