"""The site's ``underlay``: a drawing that lies under the editor's plan, to be traced."""

from dataclasses import dataclass

from .keys import UNDERLAY
from .survey import Survey
from .tree import Node


@dataclass(frozen=True)
class Underlay:
    """Its top is the top of the plan. ``width_m`` is ``None`` until it has been scaled."""

    file: Node
    middle_m: tuple[float, float]
    page: int = 1
    width_m: float | None = None


def read_underlay(survey: Survey, node: Node) -> Underlay:
    """Its file is not opened, since no figure depends on it."""
    fields = UNDERLAY.fields(node)
    x, y = survey.coordinates(fields["position"], (2,), "position") if "position" in fields else (0, 0)
    return Underlay(UNDERLAY.require(node, fields, "file"), (x, y), **UNDERLAY.filled(survey, fields))
