"""What a user should know of how the files of the surroundings were read."""

from collections import Counter
from collections.abc import Mapping, Sequence

import shapely

from ...base.errors import KeyName, Message
from .mapped import GUESSED_M, GUESSED_TREE_M
from .maps import Map
from .merging import Read
from .placed import Placed
from .reach import NEARBY_M
from .source import Source

_UNITS = {0.3: "feet", 0.1: "decimetres", 0.01: "centimetres", 0.001: "millimetres", 0.03: "inches"}
_NEAR_M = NEARBY_M // 2


def descriptions(read: Mapping[Source, Read]) -> list[str]:
    """A sentence on each file that was used, or one for all the tiles of a pattern or a zip."""
    found = []
    for source, file in read.items():
        if file.blocks:
            layers = file.blocks[0].layers
            holds = "surface" if "bare" in layers else "canopy" if "canopy" in layers else "terrain"
            found.append(
                f"{source.entry.name} gives the {holds} in cells of {file.cell_m:.2g} m, in "
                f"{file.system.name}{_unit_of(source.metres_a_height)}."
            )
    return found


def _unit_of(unit_m: float) -> str:
    name = _UNITS.get(float(f"{unit_m:.1g}"))
    return f", with its heights in {name}" if name else ""


def left_out_notes(files: Sequence[Placed]) -> list[str]:
    """A count of whatever was in the files and is not used."""
    counts: dict[str, Counter[str]] = {}
    for file in files:
        counts.setdefault(file.entry.name, Counter()).update(file.left_out)
    return [
        f"Left out of {name}: {'; '.join(f'{what} ({count:,})' for what, count in counted.items())}."
        for name, counted in counts.items()
        if counted
    ]


def bare_earth_warning(name: str) -> str:
    return Message(
        f"{name} shows no houses or trees, so it is taken for bare earth, and whatever stands there casts no "
        "shade. Download a surface model (DSM) or lidar, or draw them. If bare earth is what you meant, add ",
        KeyName("holds"),
        ": terrain.",
    )


def map_notes(maps: Sequence[Map], has_ground: bool) -> list[str]:
    if not maps:
        return []
    things = [thing for one in maps for thing in one.things]
    buildings = sum(len(one.buildings) for one in maps)
    guessed = len({id(one.whole or one) for one in things if one.is_guessed and not one.is_tree})
    found = [f"The map has {buildings:,} buildings near the site. A roof is flat unless it gives its shape."]
    if guessed:
        found.append(f"It has no height for {guessed:,} of them, and {GUESSED_M:g} m is the usual guess.")
    for one in maps:
        if one.height_field:
            found.append(f"Its heights are from {one.height_field}{_unit_of(one.height_keys[1])}.")
        if trees := sum(thing.is_tree and thing.is_guessed for thing in one.things):
            height_m = one.entry.tree_height_m or GUESSED_TREE_M
            found.append(f"Its {trees:,} trees with no height were taken to be {height_m:.3g} m high.")
    return found if has_ground else [*found, "With no file of terrain, the ground is taken to be level."]


def map_warnings(maps: Sequence[Map]) -> list[str]:
    """Warnings of what was guessed or left out near the site."""
    here, found = shapely.Point(0, 0), []
    near = [
        one for file in maps for one in file.things if one.is_guessed and one.outline.distance(here) < _NEAR_M
    ]
    if guessed := len({id(one.whole or one) for one in near if not one.is_tree}):
        found.append(
            f"The map has no height for {guessed} of the buildings within {_NEAR_M} m, so {GUESSED_M:g} m "
            "was guessed. Draw any that matter, with their real heights."
        )
    if unsure := sum(outline.distance(here) < _NEAR_M for one in maps for outline in one.unsure):
        found.append(
            f"{unsure} of the map's outlines within {_NEAR_M} m have no height, and are not marked as "
            "buildings as others are, so they are left out. Draw any that are buildings."
        )
    if broken := sum(corners.distance(here) < NEARBY_M for one in maps for corners in one.broken):
        found.append(
            f"The map has only parts of the outlines of {broken} buildings within {NEARBY_M} m, which are "
            "left out."
        )
    return found
