"""Adding surroundings, and choosing where in them the site is."""

import numpy as np

from ...geometry.distance import moved
from ...sitefile.areas import AREA_KEYS
from .. import requests
from ..draft import Record
from .site_text import SiteText
from .start import parsed_place

# What these keys hold is measured from the survey point, which therefore cannot move.
_PLACED = ("obstructions", "points", *AREA_KEYS, "photos", "horizon", "underlay")
_ABOVE_THE_SURFACE_M = 0.5


class OnTheLand(SiteText):
    """Changes for the surroundings. The session makes them, since most need a file to be read first."""

    @property
    def is_at_a_towns_centre(self) -> bool:
        site, town = self._draft.site, self._at(("place",))
        if not site.place or not town or site.longitude_deg is None:
            return False
        return parsed_place(town)[:2] == (round(site.latitude_deg, 6), round(site.longitude_deg, 6))

    def move_to(self, latitude_deg: float, longitude_deg: float) -> None:
        self._put(("latitude",), round(latitude_deg, 7))
        self._put(("longitude",), round(longitude_deg, 7))
        for key in ("location", "grid_position"):
            self._put((key,), None)

    def add_files(self, items: list[Record | str]) -> None:
        if self._at(("survey_height",)) is None and not any(self._at((key,)) for key in _PLACED):
            # On the surface itself, a point would be shaded by the data's own roughness.
            self._put(("survey_height",), self._length(_ABOVE_THE_SURFACE_M))
        for item in items:
            self._append(("surroundings",), item)

    def stand_at(self, gesture: requests.StandAt) -> None:
        """Move the survey point to a place on the plan, unless something has been measured from it."""
        site = self._draft.site
        files = self._at(("surroundings",))
        is_cleared = any(
            isinstance(one, dict) and "clear" in one
            for one in (files if isinstance(files, list) else [files])
        )
        if site.longitude_deg is None or any(self._at((key,)) for key in _PLACED) or is_cleared:
            return
        east, north = site.to_true(np.array(gesture.at, dtype=float)).tolist()
        self.move_to(*moved(site.latitude_deg, site.longitude_deg, east, north))
