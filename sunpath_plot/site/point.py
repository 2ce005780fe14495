"""A place of no size, from which the sky is looked at."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import turned
from ..base.errors import Advice, KeyName, Message
from ..light.collector import Collector
from ..obstruction.obstruction import Obstruction
from ..obstruction.shape import Position

SURVEY_POINT = "Survey point"
EYE_HEIGHT_M = 2.0
"""A survey height up to this is that of someone who stands on the ground, and a greater one is a roof's."""


@dataclass(frozen=True)
class Point:
    """A place to assess, with any obstructions and collector of its own.

    Args:
        name: What results call it.
        position_m: Its x and y on the plan, from the survey point, and its height above the ground, in
            metres.
        obstructions: Those that count at this point alone, as well as the site's. By default none.
        collector: What catches the light here. By default the site's.
        is_centre: Whether the site made it, as the centre of the area of the same name. By default not.
        planned: Obstructions of its own that are proposed, and do not stand yet. By default none.
        ground_m: The height of the ground under it, if its own height was left out. In a garden, it is then
            lowered from the surveyor's eye to the ground. By default it stays where it is.

    Example:
        >>> kitchen = Point("Kitchen", (0, 5, 1.6), collector=Collector(tilt_deg=90, azimuth_deg=180))
    """

    name: str
    position_m: Position
    obstructions: tuple[Obstruction, ...] = ()
    collector: Collector | None = None
    is_centre: bool = False
    planned: tuple[Obstruction, ...] = ()
    ground_m: float | None = None


def true_position(on_plan: Position, plan_heading_deg: float) -> Position:
    """Turn a position from the axes of a plan with this heading to east, north and up."""
    x, y, z = turned(np.array(on_plan, dtype=float), plan_heading_deg).tolist()
    return x, y, z


def inside_solid_message(point: Point, solid: Obstruction) -> str:
    cure = (
        Message("set ", KeyName("survey_height"), ", or name points")
        if point.name == SURVEY_POINT
        else Advice("raise its z", instead="raise its height")
    )
    return Message(
        f"{point.name} is inside {solid.name}. Check their positions; if it is on top, ", cure, "."
    )
