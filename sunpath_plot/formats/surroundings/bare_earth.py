"""Telling a model of the bare earth from one of the surface, by whether anything stands on it."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...obstruction.windows import without_narrow
from .holes import neighbours_sum
from .merging import Read
from .source import Block, Source, too_high_message
from .systems import Origin

# At a wall or a crown, a cell is this far out of line with the two beside it.
_KINK_M = 2.0
# Quays and cuttings give bare earth a few kinks, but a surface of the same place has so many times more.
_MOST_KINKED, _TIMES_MORE = 0.01, 4
_NAMED_BARE = re.compile(r"(?i)(?<![a-z])(dtm|dem|dgm|mnt|mdt|terrain|ground|bare)(?![a-z])")
# A house or a tree is narrower than this, and most of its edge is a step of at least the second height.
_HOUSE_M, _STOREY_M = 40, 4.0
# In no town is one wall in ten higher than this.
_HIGHEST_USUAL_M = 290


def bare_earth_names(read: Mapping[Source, Read], origin: Origin) -> set[str]:
    """The names of the files and the patterns that have no ``holds``, and show only the ground."""
    kinked = {
        source: _share_kinked(source, file.blocks[0])
        for source, file in read.items()
        if file.blocks and file.blocks[0].bare is not None
    }
    here = {one: share for one, share in kinked.items() if origin.is_within(one.known_system, one.box)}
    bare: set[str] = set()
    built: set[str] = set()
    for source, share in kinked.items():
        block, name = read[source].blocks[0], source.entry.name
        if source.entry.holds:
            is_bare = False
        elif block.ground is not None:
            # A cloud says for itself which returns are the ground.
            is_bare = not (_top_of(block) > block.ground + 1).any()
        else:
            is_outdone = source in here and _TIMES_MORE * share < max(here.values())
            is_bare = not share or (
                share < _MOST_KINKED
                and (is_outdone or bool(_NAMED_BARE.search(name) and not _has_a_house(block)))
            )
        (bare if is_bare else built).add(name)
    return bare - built


def as_bare_earth(file: Read) -> Read:
    return replace(file, blocks=[Block(one.to_index, one.cell_m, ground=one.bare) for one in file.blocks])


def _top_of(block: Block) -> Floats:
    return next(heights for heights in (block.top, block.bare) if heights is not None)


def _kinks_m(heights: Floats) -> Floats:
    """How far each cell is out of line with the two beside it, along its row or its column."""
    across, down = (np.abs(np.diff(heights, 2, axis)) for axis in (1, 0))
    return np.pad(np.fmax(across[1:-1], down[:, 1:-1]), 1) if min(heights.shape) > 2 else heights * 0


def _share_kinked(source: Source, block: Block) -> float:
    kinks_m = _kinks_m(_top_of(block))
    large_m = kinks_m[kinks_m > max(_KINK_M, block.cell_m)]
    if large_m.size > 20 and not source.entry.height_unit_m and np.percentile(large_m, 90) > _HIGHEST_USUAL_M:
        raise source.entry.error(too_high_message("the things on this land are hundreds of metres high"))
    return large_m.size / max(int((~np.isnan(kinks_m)).sum()), 1)


def _has_a_house(block: Block) -> bool:
    """Whether something narrow has walls all round it, as a bank or a quay has not."""
    heights = _top_of(block)
    stands = heights > without_narrow(heights, max(round(_HOUSE_M / block.cell_m), 2)) + _STOREY_M
    is_edge = stands & (neighbours_sum(stands) < 9)
    return bool((_kinks_m(heights)[is_edge] > _STOREY_M).sum() > max(is_edge.sum() / 4, 10))
