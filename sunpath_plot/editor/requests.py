"""What the page may send with each request. Nothing else reaches the session, or the site file.

The page's ``types.js`` is generated from this file, so run ``python tools/page_types.py`` after changing it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Literal, TypeVar

from msgspec import UNSET, DecodeError, Meta, Struct, UnsetType, field, json

from ..base.errors import SunpathError

# No length, angle or pixel comes near a billion.
_Number = Annotated[float, Meta(ge=-1e9, le=1e9)]
_Index = Annotated[int, Meta(ge=-(10**9), le=10**9)]
_XY = tuple[_Number, _Number]
_TwoOrThree = Annotated[list[_Number], Meta(min_length=2, max_length=3)]
_Path = Annotated[tuple[str | _Index, ...], Meta(min_length=1, max_length=20)]
_Kind = TypeVar("_Kind")


class Malformed(Exception):
    """A request that the page would never send. It is answered with status 400."""


class Part(Struct, forbid_unknown_fields=True):
    """An object within a request, which may have no keys but its own."""


class Stroke(Part):
    """One stroke of the brush on a photo, in pixels. It paints sky if `sky` is true, and solid otherwise."""

    points: Annotated[list[_XY], Meta(min_length=1)]
    radius: Annotated[float, Meta(ge=0, le=100_000)]
    sky: bool


class Document(Part):
    """All that undo goes back through: the site file's text, and brush strokes by the name of their photo."""

    text: str
    strokes: dict[str, list[Stroke]] = field(default_factory=dict)


class LogFiles(Part):
    """The files of a meter's log, and the column that has its values if that had to be chosen."""

    files: Annotated[list[str], Meta(min_length=1, max_length=1000)]
    column: str = ""


class Asked(Part):
    """What the page is looking at. `off`, `photo` and `dragged` hold the ids of entries.

    `subject` is the id of the area or the point that the answer is for. `period` is a month's number, or the
    year, or empty for the purpose's usual months. `plan_view` is two opposite corners of the plan.
    """

    day: _Number
    minute: Annotated[float, Meta(ge=0, le=1440)]
    point: str | None = None
    off: list[str] = field(default_factory=list)
    photo: str | None = None
    dragged: str | None = None
    subject: str | None = None
    period: Literal["", "year", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12"] = ""
    plan_view: tuple[_XY, _XY] | None = None
    log: LogFiles | None = None


class Change(Part):
    """What was typed in the field of one key."""

    path: _Path
    value: str


class Edges(Part):
    """The edges of an obstruction that is typed as two azimuths, a top and a base, in degrees."""

    left: _Number
    right: _Number
    top: _Number
    base: _Number


class NewPhoto(Part):
    """The keys that a photo starts with in the site file."""

    file: str
    lens: str
    field_of_view: str | _Number | UnsetType = UNSET


class NewMark(Part):
    """The keys of a mark on a photo, as they go in the site file."""

    pixel: _XY
    sun: str | UnsetType = UNSET
    azimuth: str | _Number | UnsetType = UNSET
    altitude: str | _Number | UnsetType = UNSET


class Compared(Part):
    """The obstruction that is to be built, or else to go, for a comparison of before and after."""

    id: str
    is_new: bool


class _Gesture(Part, tag_field="do"):
    """A change to the site. Its tag is the name of the method in ``gestures`` that makes it, if one does."""


class Start(_Gesture, tag="start"):
    place: str
    purpose: str
    in_feet: bool


class Retype(_Gesture, tag="retype"):
    text: str


class Set(_Gesture, tag="set"):
    path: _Path
    value: str


class SetTogether(_Gesture, tag="set_together"):
    changes: Annotated[list[Change], Meta(min_length=1, max_length=200)]


class Paste(_Gesture, tag="paste"):
    source: str
    path: _Path


class Delete(_Gesture, tag="delete"):
    path: _Path


class Rule(_Gesture, tag="rule"):
    name: str
    is_on: bool


class AddInSky(_Gesture, tag="add_in_sky"):
    what: Literal["tree", "building", "hills"]
    azimuth: _Number


class Resize(_Gesture, tag="resize"):
    path: _Path
    old: Edges
    new: Edges


class MoveCorners(_Gesture, tag="move_corners"):
    path: _Path
    old: list[_TwoOrThree]
    new: list[_TwoOrThree]


class AddCorner(_Gesture, tag="add_corner"):
    path: _Path
    index: _Index
    at: _XY


class MoveSpot(_Gesture, tag="move_spot"):
    path: _Path
    old: _TwoOrThree
    new: _TwoOrThree


class TurnRoof(_Gesture, tag="turn_roof"):
    path: _Path


class AddOnPlan(_Gesture, tag="add_on_plan"):
    what: Literal["house", "building", "tree", "point", "window", "area", "chimney"]
    low: _XY
    high: _XY


class AddFence(_Gesture, tag="add_fence"):
    start: _XY
    end: _XY


class TurnPlan(_Gesture, tag="turn_plan"):
    heading: _Number


class AddUnderlay(_Gesture, tag="add_underlay"):
    file: str


class ScaleUnderlay(_Gesture, tag="scale_underlay"):
    start: _XY
    end: _XY
    length: str


class PickFace(_Gesture, tag="pick_face"):
    path: _Path
    side: _Number | None = None


class AddFace(_Gesture, tag="add_face"):
    corners: Annotated[list[tuple[_Number, _Number, _Number]], Meta(min_length=3, max_length=1000)]


class KeepPanels(_Gesture, tag="keep_panels"):
    path: _Path
    orientation: Literal["portrait", "landscape"]
    positions: Annotated[list[_XY], Meta(max_length=1000)]


class AddSurroundings(_Gesture, tag="add_surroundings"):
    file: str
    system: str = ""
    purpose: str = "solar"
    in_feet: bool = False


class StandAt(_Gesture, tag="stand_at"):
    at: _XY


class Fetch(_Gesture, tag="fetch"):
    what: Literal["weather", "surroundings"]


class AddPhoto(_Gesture, tag="add_photo"):
    owner: Annotated[tuple[str | _Index, ...], Meta(max_length=2)]
    entry: NewPhoto


class FindSky(_Gesture, tag="find_sky"):
    path: _Path
    canopy: bool


class Brush(_Gesture, Stroke, tag="brush"):
    path: _Path


class Mark(_Gesture, tag="mark"):
    path: _Path
    mark: NewMark


class Ring(_Gesture, tag="ring"):
    path: _Path
    polygon: list[_XY]


Gesture = (
    Start | Retype | Set | SetTogether | Paste | Delete | Rule | AddInSky | Resize | MoveCorners | AddCorner
    | MoveSpot | TurnRoof | AddOnPlan | AddFence | TurnPlan | AddUnderlay | ScaleUnderlay | PickFace | AddFace
    | KeepPanels | AddSurroundings | StandAt | Fetch | AddPhoto | FindSky | Brush | Mark | Ring
)  # fmt: skip


# A whole request may have keys that its question does not use, and they are ignored.
class Open(Struct):
    name: str | UnsetType = UNSET


class Keep(Struct):
    document: Document
    version: str


class Save(Keep):
    name: str = ""
    overwrite: bool = False


class About(Struct):
    document: Document
    asked: Asked


class Show(About):
    gesture: Gesture | None = None


class Assess(About):
    with_costs: bool


class FindRoofs(About):
    at: _XY


class Draw(About):
    of: Literal["backdrop", "photo", "mask", "relief", "underlay", "log"]
    path: _Path | UnsetType = UNSET
    box: tuple[_XY, _XY] | UnsetType = UNSET


class Export(About):
    what: Literal["chart", "plans", "report"]
    compare: Compared | None = None
    purpose: str = ""
    paper: str = ""
    brief: bool = False


QUESTIONS: dict[str, type[Struct]] = {
    "open": Open, "keep": Keep, "save": Save, "view": Show, "answer": Assess, "map": About,
    "roofs": FindRoofs, "picture": Draw, "export": Export,
}  # fmt: skip


def decoded(body: bytes, kind: type[_Kind]) -> _Kind:
    """Some JSON as one of these types, or :class:`Malformed` if it is not one.

    msgspec also refuses NaN, and half of a surrogate pair, which no file could hold.
    """
    try:
        return json.decode(body, type=kind)
    except (DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise Malformed(f"The request cannot be read: {error}.") from None


def needed(value: _Kind | UnsetType | None, key: str) -> _Kind:
    """The value of a key that some requests may leave out, but this one may not."""
    if value is None or value is UNSET:
        raise Malformed(f"The request has no {key}.")
    return value


@contextmanager
def fitting_the_site(what: str) -> Iterator[None]:
    """Turn a failure to follow a request's path or id into :class:`Malformed`.

    A request of the right shape can still ask, say, to turn the roof of the latitude. ``what`` begins the
    message.
    """
    try:
        yield
    except SunpathError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, AssertionError, StopIteration) as error:
        raise Malformed(f"{what} does not fit this site: {error!r}.") from error
