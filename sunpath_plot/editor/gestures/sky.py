"""Adding things under the sun's paths, and marking photos."""

from msgspec import UNSET, to_builtins

from .. import requests
from ..draft import Record
from .site_text import SiteText, tenths


class InTheSky(SiteText):
    """The gestures of the sky view and the photo view."""

    def add_in_sky(self, gesture: requests.AddInSky) -> None:
        """Add a tree, a building or hills of a usual size, centred on an azimuth."""
        what, azimuth = gesture.what, gesture.azimuth

        def at(turn: float) -> float:
            return round(self._bearing(azimuth + turn))

        obstructions: Record = {
            "tree": {
                "kind": "deciduous",
                "azimuth": [at(-12), at(12)],
                "altitude": 34,
                "base": 7,
                "shape": "round",
            },
            "building": {"kind": "building", "corners": [[at(-16), 20], [at(16), 20]]},
            "hills": {
                "kind": "terrain",
                "outline": [[at(turn), top] for turn, top in ((-40, 0), (-15, 8), (10, 6), (40, 0))],
            },
        }
        self._add(("obstructions",), what.capitalize(), obstructions[what])

    def resize(self, gesture: requests.Resize) -> None:
        """Move the edges, top and base of an obstruction."""
        path, old, new = gesture.path, gesture.old, gesture.new
        ends = (*path, "azimuth")
        self._spell_out(ends)
        before, after = ([box.left, box.right] for box in (old, new))
        self._put(ends, self._moved(self._at(ends), before, after, [self._bearing] * 2))
        shape = self._obstruction(path).shape
        if self._at((*path, "altitude")) is None and shape.ranges_m is not None:
            angles = shape.angles
            raised = shape.with_angles(angles.vertices_deg, angles.tops_deg + new.top - old.top)
            self._move((*path, "height"), shape.top_m, raised.top_m, self._length)
        else:
            self._move((*path, "altitude"), old.top, new.top, tenths)
        if tenths(old.base) != tenths(new.base):
            self._put((*path, "base_height"), None)
            self._put((*path, "base"), tenths(new.base) or None)

    def add_photo(self, gesture: requests.AddPhoto, entry: Record) -> None:
        """Add a photo's finished entry to a point, or to the whole site if ``owner`` is empty."""
        self._add((*gesture.owner, "photos"), "Skyline", entry)

    def mark(self, gesture: requests.Mark) -> None:
        """Mark the sun or a landmark in a photo. It replaces a typed heading, and a sun any earlier sun."""
        path, mark = gesture.path, gesture.mark
        self._spell_out(path)
        self._put((*path, "heading"), None)
        for index, earlier in reversed(list(enumerate(self._at((*path, "marks")) or []))):
            if "sun" in earlier and mark.sun is not UNSET:
                self._put((*path, "marks", index), None)
        self._append((*path, "marks"), to_builtins(mark) | {"pixel": [round(one) for one in mark.pixel]})

    def ring(self, gesture: requests.Ring) -> None:
        """Name the part of a photo within a polygon as a tree."""
        self._spell_out(gesture.path)
        polygon = [[round(x), round(y)] for x, y in gesture.polygon]
        self._add((*gesture.path, "regions"), "Tree", {"kind": "tree", "polygon": polygon})
