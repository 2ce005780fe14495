"""Typing a value, switching a rule and deleting."""

import re
from datetime import date

from ...base.choices import RULE_NAMES
from ...base.errors import SunpathError, require_choice
from ...formats import coordinates, values
from ...geometry.distance import distance_km
from ...sitefile.editing import tree_of
from .. import requests
from ..records import Steps
from ..units import in_units
from .plan import OnThePlan
from .start import TOWN_REACH_KM, parsed_place


class Typing(OnThePlan):
    """The gestures of the forms."""

    def set(self, gesture: requests.Set | requests.Change) -> None:
        """Set a key to what was typed, or remove it if that is empty. Keys that depend on it follow.

        A key that begins with ``=`` is not in the file. It names a field whose value is worked out from
        others.
        """
        path, value = gesture.path, gesture.value.strip()
        owner, key = path[:-1], path[-1]
        if str(key).startswith("="):
            self._set_worked_out(owner, str(key)[1:], value)
            return
        if path in (("latitude",), ("longitude",)):
            self._set_place(key, value)
            return
        if path == ("place",) and value:
            self._move_to_town(value)
            return
        if path == ("units",) and value in ("m", "ft") and value != self._draft.site.units:
            self._convert_to(value)
            return
        if key == "kwp" and value:
            values.asked_power_kw(value, "Peak power")
        if "transmittance" in path and re.fullmatch(r"[1-9][\d.]*", value):
            # The field shows a percentage, so a bare 20 is not read as a share.
            value += " %"
        self._spell_out(owner)
        self._put(path, value or None)
        if key == "name" and value:
            self._follow_the_name(owner, value)
        elif path == ("plan_heading",):
            node = tree_of(self.text).child("plan_heading")
            heading = self._draft.survey.azimuth(node) if node else 0
            self._follow_the_plan(heading - self._draft.site.plan_heading_deg)
        elif key == "roof":
            self._remove_areas(self._faces_of(owner))
            height = self._obstruction(owner).shape.top_m or 0
            eaves = self._at((*owner, "eaves")) or round(self._length(0.65 * height), 1)
            self._put((*owner, "eaves"), None if value in ("", "flat") else eaves)
        elif key == "kind" and value != "deciduous":
            has_seasons = isinstance(self._at((*owner, "transmittance")), dict)
            if not has_seasons:
                self._put((*owner, "leaf_months"), None)
        elif path == ("bearings",) and value == "magnetic":
            # Magnetic north moves, so it can be corrected for only with a date or a declination.
            can_be_corrected = self._at(("surveyed",)) or self._at(("declination",))
            if not can_be_corrected:
                self._put(("surveyed",), date.today().isoformat())

    def set_together(self, gesture: requests.SetTogether) -> None:
        """Set several keys at once, where each alone would be refused, as for the heights of a slope."""
        for change in gesture.changes:
            self.set(change)

    def _set_worked_out(self, owner: Steps, key: str, value: str) -> None:
        if key == "panels":
            self._set_panels(owner, value)
        elif key == "proposed":
            is_trim = value.endswith("%")
            self._put((*owner, "proposed"), {"lower_by": value} if is_trim else value or None)
        else:
            self._set_side(owner, {"length": "length", "width": "width"}[key], value)

    def _follow_the_name(self, owner: Steps, name: str) -> None:
        """Rename a building where its faces name it, or an area where its panels and its rules do."""
        draft = self._draft
        if area := draft.areas.get(owner):
            for path in [*draft.entries(("panels",)), *draft.entries(("rules",))]:
                if str(self._at((*path, "area"))).casefold() == area.name.casefold():
                    self._put((*path, "area"), name)
        elif owner in draft.paths.values():
            for path in self._faces_of(owner):
                self._put((*path, "roof"), name)

    def _move_to_town(self, name: str) -> None:
        """Name the site's town. Coordinates that lie in it are kept, and any others become its centre's."""
        site = self._draft.site
        latitude, longitude, town = parsed_place(name)
        self._put(("place",), town)
        apart_km = distance_km(latitude, longitude or 0, site.latitude_deg, site.longitude_deg)
        if town and site.longitude_deg is not None and apart_km < TOWN_REACH_KM:
            latitude, longitude = site.latitude_deg, site.longitude_deg
        else:
            self._put(("timezone",), None)
        self._put(("location",), None)
        self._put(("latitude",), latitude)
        self._put(("longitude",), longitude)

    def _set_place(self, key: str | int, value: str) -> None:
        """Set the latitude or the longitude, without losing the other where they were typed together."""
        site = self._draft.site
        if self._at(("location",)) is not None:
            self._put(("latitude",), site.latitude_deg)
            self._put(("longitude",), site.longitude_deg)
            self._put(("location",), None)
        if key == "longitude":
            latitude_holds_both = coordinates.try_place(str(self._at(("latitude",))))
            if latitude_holds_both:
                self._put(("latitude",), site.latitude_deg)
            self._put(("longitude",), value or None)
            return
        latitude, longitude, _ = parsed_place(value)
        if longitude is None and self._at(("longitude",)) is not None:
            self._put(("latitude",), value)
        else:
            self._put(("latitude",), latitude)
            self._put(("longitude",), site.longitude_deg if longitude is None else longitude)

    def _convert_to(self, units: str) -> None:
        """Change the site's unit, and every length with it."""
        draft = self._draft
        if any(one not in draft.paths and one.shape.plan() is not None for one in draft.obstructions):
            raise SunpathError(
                "Some lengths are in another file, which is not changed here. Convert them there, and change "
                "units under Site file."
            )
        self.text = in_units(self.text, units)

    def delete(self, gesture: requests.Delete) -> None:
        """Remove a value. What depends on it goes too, such as a building's faces and their panels."""
        path = gesture.path
        if path in self._draft.areas:
            self._remove_areas([path])
            return
        if path in self._draft.paths.values():
            self._remove_areas(self._faces_of(path))
        list_key = path[-2] if len(path) > 1 else None
        if list_key in ("corners", "outline"):
            distances = self._at((*path[:-2], "distance"))
            if isinstance(distances, list) and len(distances) > 1:
                self._put((*path[:-2], "distance", path[-1]), None)
        self._put(path, None)
        if list_key in ("marks", "regions", "photos", "points", "surroundings") and self._at(path[:-1]) == []:
            self._put(path[:-1], None)

    def rule(self, gesture: requests.Rule) -> None:
        """Switch a sunlight rule on or off."""
        name, is_on = gesture.name, gesture.is_on
        require_choice("rule", name, RULE_NAMES)
        listed = [path for path in self._draft.entries(("rules",)) if str(self._at(path)).lower() == name]
        if is_on and not listed:
            self._append(("rules",), name)
        if not is_on:
            # The last goes first, so that the others keep their indices.
            for path in reversed(listed):
                self._put(path, None)
