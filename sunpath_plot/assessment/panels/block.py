"""The panels that a ``kwp`` stands for at a point: one block, as near square as may be."""

import math
from collections.abc import Sequence

import numpy as np

from ...base.arrays import Floats, direction
from ...light.collector import Collector
from ...obstruction.obstruction import Obstruction
from ...obstruction.shape import Position
from ...site import Panels, Site
from ...site.panels import PANEL_CORNERS
from ..electricity.open_panels import OpenPanels
from ..electricity.system import Feed
from ..engine.sightlines import changes_to, months_by_season
from .cell_shade import Placed
from .moments import ROUGH_STEP_DEG, moments_of
from .string_year import StringYear

# Panels stand this far off whatever they are fixed to, so a point may be right on a roof or a wall.
_STAND_OFF_M = 0.1
# On rough or sloping ground a block is lifted by up to this much more than on the level.
_MOST_FOR_THE_GROUND_M = 1.0
# These places on a panel, as shares of its width and its length, are tested for being in a solid.
_TESTED = np.reshape(np.meshgrid(np.linspace(0, 1, 7), np.linspace(0, 1, 10)), (2, -1)).T


def _slots(count: int, pitch_m: Floats) -> Floats:
    """Each panel's column and row, counted from the block's middle. Any longer rows are the lower ones."""

    def oblongness(columns: int) -> float:
        return abs(math.log(columns * pitch_m[0] / (math.ceil(count / columns) * pitch_m[1])))

    rows = math.ceil(count / min(range(1, count + 1), key=oblongness))
    lengths = [len(row) for row in np.array_split(np.arange(count), rows)]
    return np.array(
        [
            (column - (length - 1) / 2, row - (rows - 1) / 2)
            for row, length in enumerate(lengths)
            for column in range(length)
        ]
    )


def block_corners_m(site: Site, centre_m: Position, collector: Collector, panels: Panels) -> Floats:
    """Each panel's four corners from its lower left, as east, north and up. They are in portrait."""
    pitch_m = np.array(panels.size_m) + panels.gap_m
    flat = (_slots(panels.count or 1, pitch_m) * pitch_m)[:, None] + PANEL_CORNERS * panels.size_m
    normal = collector.normal(site.latitude_deg)
    along_row = direction(collector.angles_deg(site.latitude_deg)[1] - 90, 0.0)
    corners = flat @ np.array([along_row, np.cross(normal, along_row)]) + _STAND_OFF_M * normal + centre_m
    x, y, z = corners.reshape(-1, 3).T
    ground_m = np.full(z.size, min(centre_m[2], 0.0))
    if site.surroundings:
        ground_m = np.nan_to_num(site.surroundings.relief.ground_heights(x, y), nan=-np.inf)
    lift_m = np.clip((ground_m - z).max(), 0, np.ptp(z) / 2 + _MOST_FOR_THE_GROUND_M)
    return corners + np.array([0, 0, lift_m])


def solid_in_the_way(site: Site, corners_m: Floats, things: Sequence[Obstruction]) -> str | None:
    """The name of something that panels with these corners would run into, if there is any."""
    sides = corners_m[:, [1, 3]] - corners_m[:, :1]
    places = (corners_m[:, :1] + _TESTED @ sides).reshape(-1, 3).T
    # A measured surface forgives a point that is a little under it, but would put a cell there in the dark.
    if site.surroundings and (site.surroundings.relief.heights("bare", *places[:2]) > places[2] + 0.1).any():
        return "the surroundings"
    return next((one.name for one in things if one.shape.contains(places).any()), None)


def block_feed(placed: Placed, open_panels: OpenPanels, with_costs: bool) -> Feed:
    """What a block makes in each step, and perhaps what each obstruction costs it.

    Its place is only a guess, so the wider bins of the sun's directions will do. They move a loss by up to
    about 3 % of itself, and halve the time.
    """
    seasons = months_by_season(placed.obstructions)
    moments = moments_of(open_panels, seasons, ROUGH_STEP_DEG)
    changes = changes_to(placed.obstructions) if with_costs else []
    return StringYear(placed, moments, changes).feed(open_panels)
