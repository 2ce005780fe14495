"""What every file of the surroundings has: a place on Earth, and a unit for its heights."""

from pathlib import Path

from pyproj import CRS

from ...base.errors import SunpathError
from .. import limits
from ..files import read_text
from .entry import Entry
from .systems import Box, level_part, metres_a_unit, parsed_system, vertical_unit_m


class Placed:
    """A file whose header has been read. Its system and its units are settled here, and nowhere else.

    Args:
        entry: What the site file says of it.
        stated: The system that the file itself states, if any.
        stated_unit_m: The unit of heights that it states apart from that system, if any.

    Attributes:
        system: Its coordinate system. It is ``None`` if it has none, until another file lends it one.
        credit: The credit that it asks for.
        left_out: How many things of each kind were not used, once it has been read.
    """

    credit: str | None = None
    _box: Box | None = None

    def __init__(self, entry: Entry, stated: CRS | None, stated_unit_m: float | None = None) -> None:
        self.entry = entry
        self.left_out: dict[str, int] = {}
        given = parsed_system(entry.crs) if entry.crs else None
        stated = stated or (None if given else system_beside(entry.path))
        # A file may name a system and then change its unit. Repeating that name does not undo the change.
        is_repeated = given and stated and _is_named_alike(given, stated)
        self.system = stated if is_repeated else given or stated
        units_m = (entry.height_unit_m, vertical_unit_m(given), stated_unit_m, vertical_unit_m(stated))
        self._height_unit_m = next(filter(None, units_m), None)

    @property
    def box(self) -> Box:
        """Its extent in its system."""
        assert self._box is not None
        return self._box

    @property
    def known_system(self) -> CRS:
        assert self.system is not None
        return self.system

    @property
    def metres_a_height(self) -> float:
        """The unit of its heights. Where nothing states one it is that of its plan, or else the metre."""
        system = self.known_system
        of_plan = 1.0 if system.is_geographic else metres_a_unit(system)
        return self._height_unit_m or vertical_unit_m(system) or of_plan


def _is_named_alike(given: CRS, stated: CRS) -> bool:
    """Whether two systems have one name, and differ in their unit."""
    is_one_name = level_part(given).name == level_part(stated).name != "unknown"
    return is_one_name and abs(metres_a_unit(given) - metres_a_unit(stated)) > 1e-9


def system_beside(path: Path) -> CRS | None:
    """The system in a ``.prj`` file of the same name, if there is one."""
    for prj in (path.with_suffix(".prj"), path.with_suffix(".PRJ")):
        if prj.is_file():
            try:
                return parsed_system(read_text(prj, "definition", limits.SITE_BYTES))
            except SunpathError:
                raise SunpathError(
                    "this is not a system's definition. Give its code as crs.", str(prj)
                ) from None
    return None
