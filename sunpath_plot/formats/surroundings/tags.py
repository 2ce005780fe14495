"""What a map's tags say of a thing, by OpenStreetMap's Simple 3D Buildings. Overture's names are read too."""

from dataclasses import dataclass
from typing import Any

from ...base.errors import SunpathError
from .. import values
from .features import Tags

STOREY_M = 3.0
KEYS = ("building", "building:part", "natural", "landuse", "man_made", "barrier")
"""A thing that casts shade has one of these."""

HEIGHT_KEYS = ("height", "building:height", "est_height", "render_height")
STOREY_KEYS = ("building:levels", "levels", "num_floors", "floors", "storeys")
_BASE_KEYS = ("min_height", "building:min_height", "render_min_height")
_TALLEST_M = 850
_KINDS = {
    "natural": {"tree": "tree", "tree_row": "row", "wood": "wood"},
    "landuse": {"forest": "wood"},
    "barrier": {"hedge": "hedge", "wall": "wall", "city_wall": "wall", "fence": "fence"},
    "man_made": dict.fromkeys(
        ("tower", "water_tower", "chimney", "silo", "storage_tank", "gasometer", "lighthouse"), "building"
    ),
}
_NOT_STANDING = ("proposed", "planned", "demolished", "razed", "destroyed", "collapsed")
# These are roofs on posts. Their tags seldom say how high the underside is.
_OPEN_SIDED, _OPEN_ROOF_M = ("roof", "carport", "canopy"), 1.0


def _says(tags: Tags, key: str) -> bool:
    return str(tags.get(key, "no")).lower() not in ("no", "false", "0")


def kind_of(tags: Tags) -> str | None:
    """``part``, ``building``, ``tree``, ``row``, ``wood``, ``hedge``, ``wall`` or ``fence``, by its tags."""
    if _says(tags, "building"):
        return "building"
    if _says(tags, "building:part"):
        return "part"
    return next((kinds[str(tags[key])] for key, kinds in _KINDS.items() if str(tags.get(key)) in kinds), None)


@dataclass(frozen=True)
class Heights:
    """Reads the lengths in one thing's tags, in which a bare number is in a unit of ``unit_m``."""

    tags: Tags
    unit_m: float
    height_keys: tuple[str, ...] = HEIGHT_KEYS

    def length_m(self, *keys: str) -> float | None:
        """The first that is a length as mappers write it, such as ``12``, ``12.1 m`` or ``40'``."""
        for typed in (str(self.tags[key]).split(";")[0] for key in keys if key in self.tags):
            try:
                number = values.try_number(typed)
                metres = values.length_m(typed, "height", "m") if number is None else number * self.unit_m
            except SunpathError:
                continue
            if 0 < metres < _TALLEST_M:
                return metres
        return None

    def number(self, *keys: str) -> float | None:
        numbers = (values.try_number(str(self.tags[key]).split(";")[0]) for key in keys if key in self.tags)
        return next((number for number in numbers if number is not None), None)

    def _storeys_m(self, *keys: str) -> float | None:
        count = self.number(*keys)
        return STOREY_M * count if count and 0 < count < _TALLEST_M / STOREY_M else None

    @property
    def roof_m(self) -> float:
        """The height of the roof itself, from its eaves."""
        return self.length_m("roof:height", "roof_height") or self._storeys_m("roof:levels") or 0.0

    @property
    def top_m(self) -> float | None:
        """A height takes in the roof, and a count of storeys leaves it out. Both begin at the ground."""
        if height_m := self.length_m(*self.height_keys):
            return height_m
        walls_m = self._storeys_m(*STOREY_KEYS)
        if walls_m is None and self.number(*STOREY_KEYS) == 0 and self.roof_m:
            return self.roof_m
        return walls_m and walls_m + self.roof_m

    def base_m(self, top_m: float) -> float:
        """The height of the open air beneath it."""
        stated = self.length_m(*_BASE_KEYS, *(f"min_{key}" for key in self.height_keys)) or self._storeys_m(
            "building:min_level", "min_floor"
        )
        is_open = self.word("building:part", "building") in _OPEN_SIDED
        return stated or (max(top_m - max(self.roof_m, _OPEN_ROOF_M), 0) if is_open else 0.0)

    def word(self, *keys: str) -> str:
        words = (str(self.tags[key]).lower() for key in keys if key in self.tags)
        return next((word for word in words if word not in ("yes", "no")), "")

    @property
    def why_absent(self) -> str | None:
        """Why a building has nothing above the ground, if it has not."""
        if self.word("building", "building:part") in _NOT_STANDING:
            return "not standing"
        is_said = {self.word("location"), self.word("parking")} & {"underground", "underwater"}
        # A layer below zero is only an order of drawing, so it counts where no height says otherwise.
        is_implied = (self.number("layer") or 0) < 0 or self.number(*STOREY_KEYS) == 0
        is_under = is_said or _says(self.tags, "is_underground") or (is_implied and not self.top_m)
        return "underground" if is_under else None

    def bearing_deg(self, *keys: str) -> float | None:
        typed: Any = next((self.tags[key] for key in keys if key in self.tags), "")
        number = values.try_number(str(typed))
        return values.try_compass(str(typed)) if number is None else number
