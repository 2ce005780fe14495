"""From the files of a site's ``surroundings`` to one relief, with what a user should know of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ...base.arrays import Floats
from ...base.errors import Advice, KeyName, Message, SunpathError
from ...site.surroundings import Outline, Surroundings
from .. import limits
from . import telling
from .bare_earth import as_bare_earth, bare_earth_names
from .entry import Entry
from .mapped import Mapped
from .maps import Map
from .merging import Frame, Merged, Read, merged
from .reach import Reach, in_words
from .source import Source
from .systems import Origin, degrees_of, level_part

_MAP_CELL_M = 0.5
# The survey point is at a corner of four cells.
_MAP_TO_INDEX = np.array([[1 / _MAP_CELL_M, 0, 0.5], [0, -1 / _MAP_CELL_M, 0.5]])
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
        # The order in which the files were listed means nothing.
        files = sorted(self._files, key=lambda file: file.entry.path)
        sources = [file for file in files if isinstance(file, Source)]
        maps = [file for file in files if isinstance(file, Map)]
        for source in sources:
            source.bring_toward(origin)
        for one in maps:
            one.read(origin)
        away = {file: origin.distances_m(file.known_system, file.box) for file in files}
        self._require_near(origin, away)
        blocks = {
            one: one.read(origin, fine_m, returns_m) for one in sources if away[one][0] < limits.REACH_M
        }
        # A cloud's true extent is known only now.
        away |= {one: origin.distances_m(one.known_system, one.box) for one in blocks if blocks[one]}
        self._require_near(origin, away)
        read = {one: Read(blocks[one], one.known_system, one.cell_m(origin), away[one][1]) for one in blocks}
        bare_earth = bare_earth_names(read, origin)
        read |= {one: as_bare_earth(file) for one, file in read.items() if one.entry.name in bare_earth}
        detailed = [one for one in read if any(block.bare is not None for block in read[one].blocks)]
        covering = [one for one in read if not away[one][0]]
        here = _with_heights_here(covering)
        surfaces = [one for one in here if one in detailed]
        for question in filter(None, [] if surfaces else [one.question for one in maps]):
            raise question
        things = [thing for one in maps for thing in one.things]
        usable = [one for one in covering if one in here or one.entry.holds == "canopy"]
        finest = min(surfaces or usable, key=lambda one: read[one].cell_m, default=None)
        if finest is None or (things and read[finest].cell_m > (2 if surfaces else _MAP_CELL_M)):
            frame = Frame(origin.own_system, _MAP_TO_INDEX)
        else:
            frame = Frame(finest.known_system, finest.to_index(), finest.wall_share)
        whole = merged(origin, frame, list(read.values()), things, fine_m)
        used: list[Source | Map] = [*read, *maps]
        surroundings = Surroundings(
            relief=whole.relief,
            surface_cell_m=min((read[one].cell_m for one in surfaces), default=None),
            outlines=tuple(_outlines([building for one in maps for building in one.buildings])),
            credits=tuple(dict.fromkeys(filter(None, (file.entry.credit or file.credit for file in used)))),
            system=level_part(frame.system).to_wkt(),
            to_system=whole.to_system,
            returns_m=_returns(origin, list(read)),
            is_lidar=any(one.has_returns for one in surfaces),
        )
        reach = Reach(whole, origin, [*detailed, *maps], bool(here))
        notes = [*self._notes, *telling.descriptions(read), *telling.map_notes(maps, bool(here))]
        notes += [*telling.left_out_notes(used), " ".join(reach.notes)]
        warnings = [*self._warnings(origin, away, whole), *reach.warnings]
        # What a map or bare earth lacks matters only where no file has measured the surface.
        if not surfaces:
            lacking = [] if maps else sorted(bare_earth & {one.entry.name for one in here})
            warnings += [*map(telling.bare_earth_warning, lacking), *telling.map_warnings(maps)]
        has_trees = any(source.has_trees for source in read) or bool(things and not surfaces)
        return Reading(surroundings, has_trees, list(dict.fromkeys(notes)), warnings)

    def _require_near(self, origin: Origin, away: Mapping[Source | Map, tuple[float, float]]) -> None:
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
        if not np.isfinite(middle).all():
            fitting_systems = "; ".join(origin.systems_that_fit(box))
            others = f" The site would be inside it in {fitting_systems}." if fitting_systems else ""
            raise nearest.entry.error(
                f"in {nearest.system.name}, this data is nowhere on Earth. Check its crs.{others}"
            )
        ending = " and the crs." if nearest.entry.crs else ", or download the tile that it is in."
        usual = f"Check the site's place{ending}"
        cause = next(fitting, usual) if away[nearest][0] > 5000 else usual
        raise nearest.entry.error(
            f"the site is {in_words(away[nearest][0])} outside this data, whose middle is at latitude "
            f"{middle[0]:.5f} and longitude {middle[1]:.5f}. {cause}"
        )

    def _warnings(
        self, origin: Origin, away: Mapping[Source | Map, tuple[float, float]], whole: Merged
    ) -> list[str]:
        found = []
        nearest_of: dict[str, float] = {}
        for file in self._files:
            name = file.entry.name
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


def _with_heights_here(covering: Sequence[Source]) -> list[Source]:
    """The files that give the ground or the surface under the survey point.

    A hole in all of them is refused.
    """
    under = [one for one in covering if one.entry.holds != "canopy"]
    here = [one for one in under if not one.has_a_hole_here]
    if under and not here:
        raise under[0].entry.error(
            "the site is on a hole in the data, as over water or beyond the edge of the survey. Check its "
            "place, or add a file that covers it."
        )
    return here


def _opened(entry: Entry) -> list[Source | Map]:
    """The map, or the grids or clouds, in a file. Each kind's library loads only if it is needed."""
    if entry.format not in ("grid", "cloud"):
        return [Map(entry)]
    from .grids import Grid
    from .rasters import rasters_in, zip_members

    members: list[str | None] = [None] if entry.format == "cloud" else []
    if entry.path.suffix.lower() == ".zip":
        members = [name for name in zip_members(entry) if name.lower().endswith((".las", ".laz"))]
    if members:
        from .clouds import Cloud

        return [Cloud(entry, member) for member in members]
    grids: list[Source | Map] = [Grid(entry, raster) for raster in rasters_in(entry)]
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


def _outlines(buildings: Sequence[Mapped]) -> list[Outline]:
    parts = (
        (one.name, part) for one in buildings for part in shapely.get_parts(shapely.get_parts(one.outline))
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
