"""The site file's text as a gesture changes it, in the file's own units and bearings."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import Any

from ...base.choices import METRES_A_FOOT
from ...sitefile.editing import changed, data_to_read, inserted, value_at
from ..draft import Draft, Record
from ..records import Steps

# An index past the end of any list, at which an insertion appends.
_AT_THE_END = 10**6
Typed = Callable[[float], float]
"""Puts a number in the file's own terms."""


class SiteText:
    """Holds the changing ``text``, and the path of anything that is then to be ``selected``."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self.text = draft.document.text
        self.selected: Steps | None = None

    def _at(self, path: Steps) -> Any:
        return value_at(data_to_read(self.text), path)

    def _put(self, path: Steps, value: Any) -> None:
        self.text = changed(self.text, path, value)

    def _append(self, path: Steps, value: Any) -> Steps:
        """Add a value to the end of a list, and return its path."""
        self.text = inserted(self.text, path, _AT_THE_END, value)
        return (*path, len(self._at(path)) - 1)

    def _remove(self, paths: Iterable[Steps]) -> None:
        """Remove some items of one list, and the list too if that empties it."""
        # The last goes first, so that the others keep their indices.
        for path in sorted(paths, reverse=True):
            self._put(path, None)
            if self._at(path[:-1]) == []:
                self._put(path[:-1], None)

    def _add(self, path: Steps, noun: str, entry: Record) -> None:
        """Add an entry to a list and select it. It is named by the noun, with a number if that is taken."""
        draft = self._draft
        others = (draft.obstructions, draft.site.assessed_points, draft.areas.values())
        taken = {one.name.casefold() for group in others for one in group}
        names = (f"{noun} {number}" if number > 1 else noun for number in count(1))
        name = next(name for name in names if name.casefold() not in taken)
        self.selected = self._append(path, {"name": name, **entry})

    def _length(self, metres: float, decimals: int = 2) -> float:
        """A length as it is typed: in the site's unit, and rounded. Feet get one decimal fewer."""
        is_in_feet = self._draft.site.units == "ft"
        return round(metres / METRES_A_FOOT, decimals - 1) if is_in_feet else round(metres, decimals)

    def _places(self, places_m: Iterable[Sequence[float]], decimals: int = 2) -> list[list[float]]:
        """Corners or other places as they are typed."""
        return [[self._length(metres, decimals) for metres in place] for place in places_m]

    def _round_length(self, metres: float) -> float:
        """A usual size for something new, which in feet is a whole number."""
        return round(self._length(metres)) if self._draft.site.units == "ft" else metres

    def _bearing(self, azimuth_deg: float) -> float:
        """A true azimuth as it is typed, in the site's own kind of bearing."""
        bearings = self._draft.survey.bearings
        typed = round(bearings.from_true(float(azimuth_deg)), 1)
        return round((typed + 180) % 360 - 180 if bearings.name.endswith("south") else typed % 360, 1)

    def _move(self, path: Steps, old: float, new: float, typed: Callable[[float], float]) -> None:
        """Change a number, which ``typed`` puts in the file's terms. One that did not move is left alone."""
        if typed(old) != typed(new):
            self._put(path, typed(new))

    def _moved(
        self, typed: Any, old: Sequence[float], new: Sequence[float], as_typed: Sequence[Typed]
    ) -> list[Any]:
        """A list of numbers as it is typed, with only those that moved written afresh."""
        numbers = enumerate(zip(old, new, as_typed, strict=False))
        changes = {
            at: write(after) for at, (before, after, write) in numbers if write(before) != write(after)
        }
        return [changes.get(at, item) for at, item in enumerate(typed)]

    def _spell_out(self, path: Steps) -> None:
        """Write out a short form, such as 120-150 or a photo's name alone, so that a part can be changed."""
        if not isinstance(self._at(path), str) or not (node := self._draft.node_at(path)):
            return
        if path[-1] == "azimuth":
            self._put(path, [end.as_typed() for end in node.ends("")])
        elif path == ("tariff",):
            self._put(path, {"price": node.as_typed()})
        elif {"photos", "surroundings"} & set(path[-2:]):
            self._put(path, {"file": node.as_typed()})

    def _obstruction(self, path: Steps) -> Any:
        return next(obstruction for obstruction, typed_at in self._draft.paths.items() if typed_at == path)


def tenths(angle_deg: float) -> float:
    return round(float(angle_deg), 1)
