"""A site as the page has it, saved or not, read with as little work as the change allows."""

import json
import pickle
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ..base.arrays import Floats, Pixels
from ..base.errors import SunpathError
from ..obstruction.obstruction import Obstruction
from ..site import Area, Panels, Point, Site
from ..sitefile.areas import AREA_KEYS
from ..sitefile.editing import data_to_read, tree_of, value_at
from ..sitefile.overrides import Overrides
from ..sitefile.site_reader import SiteReader
from ..sitefile.sources import Findings, Sources, Value
from ..sitefile.survey import Survey
from ..sitefile.tree import Node
from ..sitefile.underlay import Underlay, read_underlay
from .records import Steps
from .requests import Document, Stroke
from .workspace import Workspace

Record = dict[str, Any]
"""A mapping whose keys mypy cannot know, such as a part of the site file."""

_MOST_REMEMBERED = 48


@dataclass(eq=False)
class Draft:
    """A document that has been read without error: its site, and the YAML tree that it came from.

    If the survey point ``is_indoors`` and nothing else is to be assessed, the site has a point on that roof
    in its place, so that it can still be drawn.
    """

    document: Document
    site: Site
    root: Node
    survey: Survey
    is_indoors: bool = False

    @cached_property
    def data(self) -> Record:
        """The site file as plain lists and dicts, with each value as the text that was typed."""
        return data_to_read(self.document.text)

    def typed_at(self, path: Steps) -> Any:
        """The part of ``data`` at a path, or ``None`` if nothing is typed there."""
        return value_at(self.data, path)

    def node_at(self, path: Steps) -> Node | None:
        """The YAML node at a path, or ``None`` if nothing is typed there."""
        node: Node | None = self.root
        for step in path:
            if isinstance(step, int):
                node = node.children[step] if node and node.is_list and step < len(node.children) else None
            else:
                node = node and _inherited(node, step)
        return node

    def entries(self, path: Steps) -> list[Steps]:
        """The paths of a list's items, or of a lone value that stands for one."""
        found = self.typed_at(path)
        if isinstance(found, list):
            return [(*path, index) for index in range(len(found))]
        return [path] if found and found not in ("~", "null") else []

    @property
    def points(self) -> dict[Steps, Point]:
        """Every point that is typed, by its path."""
        return dict(zip(self.entries(("points",)), self.site.points, strict=False))

    @property
    def owners(self) -> list[tuple[Steps, tuple[Obstruction, ...]]]:
        """The site and then each point, as its path and the obstructions that are its own."""
        own = [(path, point.obstructions + point.planned) for path, point in self.points.items()]
        return [((), self.site.obstructions + self.site.planned.obstructions), *own]

    @cached_property
    def obstructions(self) -> tuple[Obstruction, ...]:
        """Every obstruction, whether it stands or is only proposed."""
        planned = tuple(one for point in self.site.points for one in point.planned)
        return self.site.all_obstructions + self.site.planned.obstructions + planned

    @cached_property
    def areas(self) -> dict[Steps, Area]:
        """Every area by its path, whether it is there or is on something that is only proposed."""
        paths = (path for key in AREA_KEYS for path in self.entries((key,)))
        return dict(zip(paths, self.survey.areas, strict=True))

    @cached_property
    def panels(self) -> dict[Steps, Panels]:
        """Every item of panels by its path."""
        left = [*self.site.panels, *self.site.planned.panels]
        found = {}
        for path in self.entries(("panels",)):
            typed = str(self.typed_at((*path, "area")) or "").casefold()
            found[path] = next((one for one in left if one.area.casefold() == typed), left[0])
            left.remove(found[path])
        return found

    @property
    def underlay(self) -> Underlay | None:
        node = self.node_at(("underlay",))
        return read_underlay(self.survey, node) if node and node.is_mapping else None

    def corners_m(self, path: Steps) -> Floats:
        """The x and y of each corner of a footprint or an area, as it is typed.

        There are none if it is not.
        """
        node = self.node_at(path)
        typed = [self.survey.coordinates(corner, (2, 3), "")[:2] for corner in node.children] if node else []
        return np.reshape(typed, (-1, 2))

    def file_name(self, path: Steps) -> str:
        """The name of the photo or other file at a path, which is typed alone or under ``file``."""
        entry = self.typed_at(path)
        return str(entry["file"] if isinstance(entry, dict) else entry)

    @cached_property
    def paths(self) -> dict[Obstruction, Steps]:
        """Where each obstruction is typed. Those from other files have no path."""
        found: dict[Obstruction, Steps] = {}
        for owner, obstructions in self.owners:
            unmatched = {path: self.node_at(path) for path in self.entries((*owner, "obstructions"))}
            has_typed_horizon = isinstance(self.typed_at((*owner, "horizon")), list)
            for obstruction in obstructions:
                origin = self.survey.origins.get(obstruction)
                path = next((path for path, node in unmatched.items() if node is origin), None)
                if path is not None:
                    found[obstruction] = path
                    # A YAML alias puts one node at several paths, and each path is given out once.
                    del unmatched[path]
                elif has_typed_horizon and "horizon" in dict(obstruction.typed):
                    found[obstruction] = (*owner, "horizon")
            masks = [obstruction for obstruction in obstructions if obstruction.shape.photos is not None]
            found |= dict(zip(masks, self._photo_parts(owner), strict=False))
        return found

    @property
    def photo_paths(self) -> list[Steps]:
        """The path of each photo, whether it is the site's or a point's."""
        return [path for owner, _ in self.owners for path in self.entries((*owner, "photos"))]

    def _photo_parts(self, owner: Steps) -> Iterator[Steps]:
        """The path of each aimed photo and then of its regions, which is the order of their obstructions."""
        for path in self.entries((*owner, "photos")):
            if self.is_aimed(path):
                yield from (path, *self.entries((*path, "regions")))

    def is_aimed(self, photo: Steps) -> bool:
        """Whether it is known which way a photo faces. Until then it hides nothing."""
        return json.dumps(self.typed_at(photo)) not in self.survey.unaimed


def _inherited(node: Node, key: str) -> Node | None:
    """A mapping's value for a key, which may come from another mapping through YAML's ``<<``."""
    merged = node.child("<<")
    if merged is None:
        return node.child(key)
    sources = merged.children if merged.is_list else [merged]
    return node.child(key) or next(filter(None, (_inherited(source, key) for source in sources)), None)


@dataclass(frozen=True)
class _Memory:
    """What a reading gave, what it added to the survey's findings, and the state of the files it read."""

    value: Any
    findings: tuple[list[Any], ...]
    files: list[Path]
    stamps: list[tuple[int, int] | None]


def _stamps(files: list[Path]) -> list[tuple[int, int] | None]:
    """The time and size of each file, which change when it is written."""
    return [(file.stat().st_mtime_ns, file.stat().st_size) if file.exists() else None for file in files]


class Drafts(Sources):
    """Reads documents into drafts, and remembers what it can from one to the next.

    An obstruction that did not change stays the same object, so that a study can keep its shade.
    """

    allows_unfinished_sites = True

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._memories: dict[Hashable, _Memory] = {}
        self._obstructions: dict[bytes, Obstruction] = {}
        self._strokes: dict[str, list[Stroke]] = {}

    def permits(self, path: Path) -> bool:
        return self._workspace.permits(path)

    def remembered(self, survey: Findings, key: Hashable, read: Callable[[], Value]) -> Value:
        """What ``read`` gave last time for this key, unless a file that it read has changed since.

        A reading that found a mistake is not remembered.
        """
        findings: tuple[list[Any], ...] = survey.files, survey.notes, survey.warnings, survey.unaimed
        memory = self._memories.pop(key, None)
        if memory and memory.stamps == _stamps(memory.files):
            for so_far, remembered in zip(findings, memory.findings, strict=True):
                so_far.extend(remembered)
        else:
            lengths_before = [len(so_far) for so_far in findings]
            mistakes_before = len(survey.mistakes)
            value = read()
            if len(survey.mistakes) > mistakes_before:
                return value
            added = tuple(so_far[length:] for so_far, length in zip(findings, lengths_before, strict=True))
            files = added[0]
            memory = _Memory(value, added, files, _stamps(files))
        # The latest goes last, so those that have been unused for longest are forgotten.
        self._memories = dict([*self._memories.items(), (key, memory)][-_MOST_REMEMBERED:])
        return memory.value

    def mended(self, photo: Path, size: tuple[int, int], sky: Pixels) -> Pixels:
        """A photo's mask with the unsaved brush strokes on it."""
        for name, strokes in self._strokes.items():
            if self._workspace.named(name) == photo:
                from ..photo.regions import brushed

                for stroke in strokes:
                    points = [[x, y] for x, y in stroke.points]
                    sky = brushed(sky, size, points, stroke.radius, stroke.sky)
        return sky

    def read(self, document: Document) -> Draft:
        """The draft of a document. It raises :class:`SunpathError` if the text has mistakes."""
        self._strokes = document.strokes
        self.mending = repr(document.strokes)
        if not document.text.strip():
            raise SunpathError("This site file is empty. Start it with a line such as latitude: 40.")
        root = tree_of(document.text)
        path = self._workspace.path
        survey = Survey(
            self._workspace.folder, document.text.split("\n"), files=[path] if path else [], sources=self
        )
        site = SiteReader(survey, root, Overrides()).site(path.stem if path else "")
        earlier = self._obstructions
        self._obstructions = {}

        def reused(obstruction: Obstruction) -> Obstruction:
            """The equal obstruction from the last reading if there was one, and otherwise this one."""
            if obstruction.shape.photos is not None or obstruction.shape.is_from_files:
                # What is read from photos and surroundings is kept by ``remembered`` already.
                return obstruction
            # Obstructions compare by identity, so their pickled bytes stand for their contents.
            key = pickle.dumps(obstruction)
            # Two that are typed alike must stay two objects.
            while key in self._obstructions:
                key += b"again"
            kept = earlier.get(key, obstruction)
            self._obstructions[key] = kept
            if node := survey.origins.get(obstruction):
                survey.origins[kept] = node
            return kept

        on_top = _on_top_of_the_origin(site)
        return Draft(document, with_each_obstruction(site, reused, on_top), root, survey, bool(on_top))


def with_each_obstruction(
    site: Site, change: Callable[[Obstruction], Obstruction | None], more_points: tuple[Point, ...] = ()
) -> Site:
    """The site with each obstruction as ``change`` gives it back, or without it if that is ``None``."""

    def changed(obstructions: tuple[Obstruction, ...]) -> tuple[Obstruction, ...]:
        return tuple(filter(None, map(change, obstructions)))

    points = tuple(
        replace(point, obstructions=changed(point.obstructions), planned=changed(point.planned))
        for point in site.points
    )
    planned = replace(site.planned, obstructions=changed(site.planned.obstructions))
    return replace(
        site, obstructions=changed(site.obstructions), points=points + more_points, planned=planned
    )


def _on_top_of_the_origin(site: Site) -> tuple[Point, ...]:
    """A point above whatever stands or would stand on the survey point, if that is all there is to assess."""
    origin = site.point()
    place_m = np.array(origin.position_m)[:, None]
    things = () if site.points or site.areas else site.obstructions + site.planned.obstructions
    tops = [one.shape.top_m or 0 for one in things if one.shape.contains(place_m)[0]]
    return (replace(origin, position_m=(0, 0, max(tops))),) if tops else ()
