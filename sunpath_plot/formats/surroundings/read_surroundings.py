"""From the files of a site's ``surroundings`` to one relief, with what a user should know of it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ...base.arrays import Floats
from ...base.errors import Advice, KeyName, Message, SunpathError
from ...site.surroundings import Outline, Surroundings
from .. import limits
from .entry import Entry
from .maps import GUESSED_M, Map, Mapped
from .merging import Frame, Merged, Read, merged
from .reach import NEARBY_M, Reach, in_words
from .source import COARSE_M, Source
from .systems import Origin, degrees_of, level_part, parsed_system

_MAP_CELL_M = 0.5
# A site may be this far beyond the last building of a map, which has nothing to show for an open field.
_BEYOND_A_MAP_M = 300
_MISMATCH_M = 15


@dataclass(frozen=True, eq=False)
class Reading:
    """The surroundings, whose heights are still the files' own, and sentences on how they were read."""

    surroundings: Surroundings
    has_trees: bool
    notes: list[str]
    warnings: list[str]


class Files:
    """The files of a site's surroundings, of which only the headers have been read so far."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self._files = [file for entry in entries for file in _opened(entry)]
        if len(self._files) > limits.TILES:
            raise SunpathError(f"surroundings may have at most {limits.TILES:,} files.")
        self._notes: list[str] = []
        for file in self._files:
            if file.entry.crs:
                file.system = parsed_system(file.entry.crs)

    @property
    def first(self) -> Source | Map:
        return self._files[0]

    def degrees_of(self, x: float, y: float) -> tuple[float, float]:
        """The latitude and the longitude of a place that is given in the first file's system."""
        system = next((file.system for file in self._files if file.system), None)
        if system is None:
            raise self._files[0].entry.error(
                "this file does not say what coordinate system it is in. Add one, as in crs: EPSG:28992."
            )
        latitude, longitude = degrees_of(system, x, y)
        if not np.isfinite([latitude, longitude]).all():
            raise SunpathError(
                Message(KeyName("grid_position"), f" is nowhere on Earth in the system {system.name}.")
            )
        return latitude, longitude

    def _settle_systems(self, origin: Origin) -> None:
        """Give each file with no system that of another: the one that puts it nearest to the site."""
        known = [file for file in self._files if file.system]
        for file in [file for file in self._files if file.system is None]:
            away = {other: origin.distances_m(other.system, file.box)[0] for other in known if other.system}
            lender = min(away, key=lambda other: away[other], default=None)
            if lender is None or away[lender] > limits.REACH_M:
                boxes = [one.box for one in self._files if one.entry == file.entry]
                raise file.entry.error(_no_system(origin, boxes))
            file.system = lender.system
            self._notes.append(
                f"{file.entry.path.name} names no coordinate system, so it is taken to be in that of "
                f"{lender.entry.path.name}."
            )

    def read(self, origin: Origin, fine_m: float = 0, returns_m: float = 0) -> Reading:
        """Read what is needed round a place. The finest grid reaches ``fine_m`` or more."""
        self._settle_systems(origin)
        away = {file: origin.distances_m(file.system, file.box) for file in self._files if file.system}
        sources = [one for one in self._files if isinstance(one, Source) and away[one][0] < limits.REACH_M]
        maps = [file for file in self._files if isinstance(file, Map)]
        self._require_near(origin, away)
        read = {
            one: Read(one.read(origin, fine_m, returns_m), one.known_system, one.cell_m(origin), away[one][1])
            for one in sources
        }
        covering = sorted((one for one in sources if not away[one][0]), key=lambda one: read[one].cell_m)
        under = [one for one in covering if one.entry.holds != "canopy"]
        canopies = [one for one in covering if one.entry.holds == "canopy"]
        here = [source for source in under if not source.has_a_hole_here]
        if under and not here:
            raise under[0].entry.error(
                "the site is on a hole in the data, as over water or beyond the edge of the survey. Check "
                "its place, or add a file that covers it."
            )
        mapped = [thing for one in maps for thing in one.placed(origin)]
        finest = min(here + canopies, key=lambda one: read[one].cell_m, default=None)
        if finest is None or (mapped and read[finest].cell_m > 2):
            frame = Frame(origin.own_system, np.diag([1, -1, 0])[:2] / _MAP_CELL_M)
        else:
            frame = Frame(finest.known_system, finest.to_index())
        whole = merged(origin, frame, list(read.values()), mapped, fine_m)
        surfaces = [read[one].cell_m for one in here if read[one].blocks[0].bare is not None]
        used: list[Source | Map] = [*sources, *maps]
        credits = (file.entry.credit or file.credit for file in used)
        surroundings = Surroundings(
            relief=whole.relief,
            surface_cell_m=min(surfaces, default=None),
            outlines=tuple(_outlines(mapped)),
            credits=tuple(dict.fromkeys(filter(None, credits))),
            system=level_part(frame.system).to_wkt(),
            to_system=whole.to_system,
            returns_m=_returns(origin, sources),
        )
        detailed = [one for one in sources if any(block.bare is not None for block in read[one].blocks)]
        reach = Reach(whole, origin, [*detailed, *maps], bool(here))
        map_notes = _map_notes(maps, mapped, bool(here))
        notes = [*self._notes, *_descriptions(read), *map_notes, " ".join(reach.notes)]
        # A map's faults matter only where no file has measured the surface.
        map_warnings = [] if surfaces else _map_warnings(maps, mapped)
        warnings = [*self._warnings(origin, away, whole), *reach.warnings, *map_warnings]
        has_trees = any(source.has_trees for source in sources) or bool(mapped and not surfaces)
        return Reading(surroundings, has_trees, list(dict.fromkeys(notes)), warnings)

    def _require_near(self, origin: Origin, away: dict[Source | Map, tuple[float, float]]) -> None:
        """Refuse a site that no file of heights covers, or with maps alone, one that is far from them all."""
        grounds = [file for file in self._files if isinstance(file, Source) and file.entry.holds != "canopy"]
        nearest = min(grounds or self._files, key=lambda file: away[file][0])
        if away[nearest][0] <= (0 if grounds else _BEYOND_A_MAP_M):
            return
        assert nearest.system is not None
        latitude, longitude = origin.latitude_deg, origin.longitude_deg
        mistakes = {
            (longitude, latitude): "Latitude and longitude look swapped.",
            (latitude, -longitude): "The longitude seems to have the wrong sign: west is negative.",
            (-latitude, longitude): "The latitude seems to have the wrong sign: south is negative.",
        }
        fitting = (
            words
            for place, words in mistakes.items()
            if abs(place[0]) <= 90
            and any(
                file.system and Origin(*place).distances_m(file.system, file.box)[0] < 1000
                for file in grounds or self._files
            )
        )
        box = nearest.box
        middle = degrees_of(nearest.system, (box[0] + box[2]) / 2, (box[1] + box[3]) / 2)
        ending = " and the crs." if nearest.entry.crs else ", or download the tile that it is in."
        usual = f"Check the site's place{ending}"
        cause = next(fitting, usual) if away[nearest][0] > 5000 else usual
        raise nearest.entry.error(
            f"the site is {in_words(away[nearest][0])} outside this data, whose middle is at latitude "
            f"{middle[0]:.5f} and longitude {middle[1]:.5f}. {cause}"
        )

    def _warnings(
        self, origin: Origin, away: dict[Source | Map, tuple[float, float]], whole: Merged
    ) -> list[str]:
        found = []
        nearest_of: dict[str, float] = {}
        for file in self._files:
            name = file.entry.group or file.entry.path.name
            gap = away[file][0] - (_BEYOND_A_MAP_M if isinstance(file, Map) else 0)
            nearest_of[name] = min(nearest_of.get(name, np.inf), gap)
            if file.system and origin.has_no_datum_shift(file.system):
                found.append(
                    f"The system of {name} does not say how its datum lies, so the site may be a few hundred "
                    "metres out in it. Give its EPSG code as crs."
                )
        found += [
            f"{name} does not cover the site, which is {in_words(gap)} outside it."
            for name, gap in nearest_of.items()
            if gap > 0
        ]
        if abs(whole.mismatch_m) > _MISMATCH_M:
            found.append(
                f"The coarse terrain lies {abs(whole.mismatch_m):.0f} m "
                f"{'above' if whole.mismatch_m > 0 else 'below'} the finer data, which makes a false step "
                "where that ends. Check that both have their heights in the same unit, and from the sea."
            )
        return list(dict.fromkeys(found))


def _opened(entry: Entry) -> list[Source | Map]:
    """The map, or the grids or clouds, in a file. Each kind's library loads only if it is needed."""
    if entry.format == "map":
        return [Map(entry)]
    from .grids import Grid, grid_addresses, zip_members

    members: list[str | None] = [None] if entry.format == "cloud" else []
    if entry.path.suffix.lower() == ".zip":
        members = [name for name in zip_members(entry) if name.lower().endswith((".las", ".laz"))]
    if members:
        from .clouds import Cloud

        return [Cloud(entry, member) for member in members]
    grids: list[Source | Map] = [Grid(entry, *named) for named in grid_addresses(entry)]
    if not grids:
        raise entry.error(
            "this zip holds no grid of heights and no lidar. Unpack it, and name the file in it."
        )
    return grids


def _no_system(origin: Origin, boxes: Sequence[tuple[float, ...]]) -> str:
    corners = np.reshape(boxes, (-1, 2))
    fitting = origin.systems_that_fit((*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist()))
    if not fitting:
        return (
            "this file does not say what coordinate system it is in, and no usual one puts the site inside "
            "it. Check the site's place, and add the system that its provider names, as in crs: EPSG:28992."
        )
    return Message(
        "this file does not say what coordinate system it is in. The site would be inside it in "
        f"{'; '.join(fitting)}. Add the one that its provider names",
        Advice(f", as in {{file: ..., crs: {fitting[0].split()[0]}}}"),
        ".",
    )


def _descriptions(read: dict[Source, Read]) -> list[str]:
    """A sentence on each file that was used, or one for all the tiles of a pattern or a zip."""
    found = []
    for source, file in read.items():
        if file.blocks:
            is_coarse_surface = file.cell_m > COARSE_M and source.entry.holds == "surface"
            holds = "terrain" if is_coarse_surface else source.entry.holds
            unit = "" if source.metres_a_height == 1 else ", with its heights in feet"
            name = source.entry.group or source.entry.path.name
            found.append(
                f"{name} gives the {holds} in cells of {file.cell_m:.2g} m, in {file.system.name}{unit}."
            )
    return found


def _map_notes(maps: Sequence[Map], mapped: Sequence[Mapped], has_ground: bool) -> list[str]:
    if not maps:
        return []
    buildings = [one for one in mapped if not one.is_tree]
    guessed = sum(one.is_guessed for one in buildings)
    found = [
        f"The map has {len(buildings):,} buildings near the site, which are taken to have flat tops. The "
        f"heights of {guessed:,} of them were guessed as {GUESSED_M:g} m."
    ]
    if left_out := sum(one.trees_left_out for one in maps):
        found.append(f"Its {left_out:,} trees with no height are left out. Add tree_height to count them.")
    return found if has_ground else [*found, "With no file of terrain, the ground is taken to be level."]


def _map_warnings(maps: Sequence[Map], mapped: Sequence[Mapped]) -> list[str]:
    found = []
    near = [one for one in mapped if one.outline.distance(shapely.Point(0, 0)) < NEARBY_M / 2]
    if guessed := sum(one.is_guessed and not one.is_tree for one in near):
        found.append(
            f"The map has no height for {guessed} of the buildings within {NEARBY_M // 2} m, so "
            f"{GUESSED_M:g} m was guessed. Draw any that matter, with their real heights."
        )
    if broken := sum(one.broken for one in maps):
        found.append(f"The map has only parts of the outlines of {broken} buildings, which are left out.")
    return found


def _outlines(mapped: Sequence[Mapped]) -> list[Outline]:
    parts = (
        (one.name, part)
        for one in mapped
        if not one.is_tree
        for part in shapely.get_parts(shapely.get_parts(one.outline))
    )
    return [Outline(name, shapely.get_coordinates(part.exterior)) for name, part in parts if part.area]


def _returns(origin: Origin, sources: Sequence[Source]) -> Floats | None:
    found = []
    for source in sources:
        if source.returns is not None:
            to_system = origin.affine(source.known_system)
            places = np.linalg.solve(to_system[:, :2], (source.returns[:, :2] - to_system[:, 2]).T).T
            found.append(np.column_stack([places, source.returns[:, 2]]))
    return np.vstack(found) if found else None
