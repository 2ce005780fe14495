"""The readings behind each measured obstruction, their errors, and what those errors do to it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from ...base.arrays import Floats
from ...obstruction.obstruction import Obstruction
from ...obstruction.shape import Angles
from ...photo.collage import Collage
from ...photo.lenses import rotation
from ...site import Accuracy, Site

Misread = dict[Obstruction, Obstruction]
"""From each obstruction as it was read, to the same one moved by errors."""

# Past this many readings of one edge, the errors repeat along it.
_MOST_READINGS = 100
_HALF_VARIANCE = 0.5**0.5


@dataclass(frozen=True)
class Reading:
    """Standard deviations in degrees: of its own error, and of the error that all compass readings share."""

    name: str
    words: str
    own_deg: float
    shared_deg: float = 0.0

    @property
    def whole_deg(self) -> float:
        return float(np.hypot(self.own_deg, self.shared_deg))


def _bearing(name: str, words: str, accuracy: Accuracy) -> Reading:
    """A compass reading. Half of its variance is its own, and half is shared."""
    each_deg = accuracy.compass_deg * _HALF_VARIANCE
    return Reading(name, words, own_deg=each_deg, shared_deg=each_deg)


class Source(Protocol):
    """Something that was read with instruments: a surveyed obstruction, or a set of photos."""

    readings: list[Reading]

    def misread(self, errors_deg: Floats) -> Misread:
        """Its obstructions, given an error for each reading."""


def sources(site: Site) -> list[Source]:
    found: list[Source] = []
    parts: dict[Collage, list[Obstruction]] = {}
    for obstruction in site.all_obstructions:
        if obstruction.shape.photos is not None:
            parts.setdefault(obstruction.shape.photos, []).append(obstruction)
        elif obstruction.measured and (angles := obstruction.shape.angles):
            found.append(_Surveyed(obstruction, angles, site.accuracy))
    return found + [_Photographed(collage, masks, site.accuracy) for collage, masks in parts.items()]


class _Surveyed:
    """Its readings are each bearing, then each altitude, then the base."""

    def __init__(self, obstruction: Obstruction, angles: Angles, accuracy: Accuracy) -> None:
        self._obstruction, self._angles = obstruction, angles
        bearings, tops = (names[:_MOST_READINGS] for names in angles.reading_names)
        if "altitude" not in obstruction.measured:
            tops = []
        self._bearing_count, self._top_count = len(bearings), len(tops)
        altitudes = [*tops, "the altitude of its base"] if "base" in obstruction.measured else tops
        self.readings = [_bearing(obstruction.name, words, accuracy) for words in bearings]
        self.readings += [Reading(obstruction.name, words, accuracy.protractor_deg) for words in altitudes]
        # The two ends of a vertical step are one compass reading, so both take the error of the first.
        is_new = np.diff(angles.vertices_deg, prepend=np.inf) != 0
        self._first_of_step = np.maximum.accumulate(np.where(is_new, np.arange(is_new.size), 0))

    def misread(self, errors_deg: Floats) -> Misread:
        obstruction, angles, count = self._obstruction, self._angles, self._bearing_count
        vertices = angles.vertices_deg + errors_deg[self._first_of_step % count]
        tops = angles.tops_deg
        base = None
        if self._top_count:
            tops = np.clip(tops + errors_deg[count + np.arange(tops.size) % self._top_count], -90, 90)
        if "base" in obstruction.measured:
            # A base of exactly 0 would put it on the ground.
            base = max(angles.base_deg + float(errors_deg[-1]), 1e-9)
        return {obstruction: replace(obstruction, shape=obstruction.shape.with_angles(vertices, tops, base))}


class _Photographed:
    """Each photo's readings are its heading, and its level toward the north and toward the east."""

    def __init__(self, collage: Collage, obstructions: Sequence[Obstruction], accuracy: Accuracy) -> None:
        self._collage, self._obstructions, self.readings = collage, obstructions, []
        for plate in collage.plates:
            own = {"sun": accuracy.protractor_deg, "tags": 3 * accuracy.compass_deg}.get(plate.aim.north)
            words = "which way it faces"
            level = accuracy.protractor_deg * (2 if plate.aim.level in ("assumed", "tags") else 1)
            self.readings += [
                _bearing(plate.name, words, accuracy) if own is None else Reading(plate.name, words, own),
                *[Reading(plate.name, "how level it was held", level)] * 2,
            ]

    def misread(self, errors_deg: Floats) -> Misread:
        collage = self._collage.turned([rotation(*errors) for errors in errors_deg.reshape(-1, 3).tolist()])
        return {one: replace(one, shape=one.shape.with_photos(collage)) for one in self._obstructions}
