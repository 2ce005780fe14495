"""The records that the server sends to the page as JSON.

The page's ``types.js`` is generated from this file, so run ``python tools/page_types.py`` after changing it.
A key that is renamed here then fails mypy where the record is built, and ``tsc`` where the page reads it.

A position is in the units of the view that draws it: true azimuth and altitude in degrees in the sky view,
metres along the plan's axes in the plan view, and pixels from the top left corner in the photo view.
"""

from collections.abc import Sequence
from typing import Literal, NotRequired, TypedDict

from ..results.answer import Measure
from .requests import Document

Steps = tuple[str | int, ...]
"""The keys and list indices that lead to a value in the site file, such as ``("obstructions", 0)``."""

XY = tuple[float, float]
Lines = list[list[XY]]
Choices = Sequence[tuple[str, str]]
"""Each value that may be chosen, with the words that are shown for it."""


class Mistake(TypedDict):
    """An error's message, its line if it is in the site file, and any `choices` that would settle it."""

    message: str
    line: int | None
    choices: NotRequired[Sequence[str]]


class Field(TypedDict):
    """A box in which one value of the site file is typed or chosen.

    It takes `span` of the form's three columns, and shows `hint` while it is empty. One that `is_fixed` can
    be changed only in the file's text. `removes` is what a button under the box deletes.
    """

    label: str
    path: Steps
    value: str
    unit: str
    choices: Choices
    span: int
    hint: str
    is_fixed: bool
    removes: NotRequired[Steps]


class Corners(TypedDict):
    """A table with a row for each corner, as it is typed in the site file."""

    path: Steps
    headings: list[str]
    rows: list[list[str]]


class EntryForm(TypedDict):
    """What can be typed about one entry. `can_turn` offers a button that turns its roof.

    `is_new` is the state of its Proposed switch, if it has one.
    """

    fields: list[Field]
    corners: NotRequired[Corners | None]
    can_turn: NotRequired[bool]
    is_new: NotRequired[bool]


class FieldGroup(TypedDict):
    """Some of the site's settings, under a heading."""

    title: str
    fields: list[Field]


class RuleSwitch(TypedDict):
    """A sunlight rule that can be switched on for the site."""

    name: str
    title: str
    is_on: bool


class Offer(TypedDict):
    """Something that can be downloaded for the site, and the words that say what is sent where."""

    what: Literal["weather", "surroundings"]
    title: str
    words: str


class SiteForm(TypedDict):
    """The Settings tab. `weather` is the weather file's name, if there is one.

    `questions` are the few fields that a solar site always shows, under its answer.
    """

    groups: list[FieldGroup]
    questions: list[Field]
    rules: list[RuleSwitch]
    weather: str | None
    offers: list[Offer]


class Box(TypedDict):
    """The edges of an obstruction that is typed as two azimuths, a top and a base, in degrees."""

    left: float
    right: float
    top: float
    base: float


class Handles(TypedDict, total=False):
    """What can be dragged: a `box`, a `spot`, or the `corners` that are typed at `path`.

    A spot is x and y, followed by the radius if it is a crown. `is_rectangle` keeps the corners square,
    and `is_line` says that they are those of a fence, which is dragged by its ends.
    """

    box: Box
    spot: Sequence[float]
    path: Steps
    corners: list[XY]
    is_rectangle: bool
    is_line: bool


class SkyOutline(TypedDict):
    """A silhouette as rings to fill, with its name `at` a place. A trunk is its azimuth, width and top."""

    rings: Lines
    at: XY | None
    trunk: tuple[float, float, float] | None


class PlanOutline(TypedDict):
    """An obstruction or the area from above. The line is closed and filled if it `is_solid`."""

    line: list[XY]
    is_solid: bool
    ridges: Lines


class Face(TypedDict):
    """One face of a drawn roof, by the bearing that picks it. `area` is the id of the area that it is."""

    line: list[XY]
    side: float | None
    name: str
    area: str | None


EntryType = Literal["thing", "photo", "region", "point", "area", "underlay", "file"]
"""A ``thing`` is a typed obstruction, a ``region`` is ringed in a photo, and a ``file`` has surroundings."""


class Entry(TypedDict):
    """A row in the list beside the picture.

    `path` is null for an obstruction from another file, which cannot be changed here. `colours` are the fill
    and the edge. A point's `facing` and an area's `downhill` are in degrees clockwise from the top of the
    plan. `sky_after` is its outline once it is trimmed.
    """

    id: str
    type: EntryType
    name: str
    path: Steps | None
    colours: NotRequired[tuple[str, str]]
    cost: NotRequired[str]
    is_tree: NotRequired[bool]
    is_off: NotRequired[bool]
    proposed: NotRequired[Literal["new", "changed", "removed"] | None]
    facing: NotRequired[float | None]
    downhill: NotRequired[float | None]
    form: NotRequired[EntryForm]
    sky: NotRequired[SkyOutline | None]
    sky_after: NotRequired[SkyOutline | None]
    plan: NotRequired[PlanOutline | None]
    faces: NotRequired[list[Face]]
    sky_handles: NotRequired[Handles | None]
    plan_handles: NotRequired[Handles | None]


class MonthLine(TypedDict):
    """The sun's path on the 21st of a month or two, and the parts of it in full and in partial shade."""

    name: str
    at: XY | None
    sun: Lines
    shade: Lines
    partial: Lines


class HourLine(TypedDict):
    """Where the sun is at one solar hour through the year."""

    name: str
    at: XY
    lines: Lines


class SunLines(TypedDict):
    """The lines of a sun-path chart. Each has its name `at` its highest place."""

    months: list[MonthLine]
    hours: list[HourLine]


class SkyFrame(SunLines):
    """The sun's lines, and a frame for them: `reach` degrees each side of `centre`, and up to `top`."""

    centre: float
    reach: float
    top: float


class Moment(TypedDict):
    """The day and time that the sliders are at, with the sun's path that day and its place then.

    Each part of the `strip` is a first minute, a last, and "sun", "night" or an obstruction's colour.
    """

    day: str
    time: str
    strip: list[tuple[float, float, str]]
    words: str
    path: Lines
    sun: XY | None


class Tracing(TypedDict):
    """The drawing under the plan: its middle and its width. The page fetches it again when `key` changes."""

    key: str
    middle: XY
    width: float
    is_scaled: bool


class PlanFrame(TypedDict):
    """The lower left and upper right corners of the plan, the bearing of its top, and its unit of length.

    The page goes back to that view when `subject` changes. `relief` changes with the surroundings, and is
    null if there are none.
    """

    view: tuple[XY, XY]
    subject: str
    heading: float
    unit: str
    metres_a_unit: float
    relief: str | None
    shows_roofs: bool
    tracing: Tracing | None


class Shadow(TypedDict):
    """A shadow's rings, and the share of the beam that gets `through` to it."""

    through: float
    rings: Lines


class Shadows(TypedDict):
    """The shadows on the ground and on the area at one moment. `open` is the area less what stands on it.

    `new` is the shadow that what is proposed would add.
    """

    ground: list[Shadow]
    area: list[Shadow]
    open: Lines
    new: Lines
    words: str


class PhotoMark(TypedDict):
    """The sun or a landmark, as it is marked in a photo."""

    at: XY
    path: Steps
    is_sun: bool


class PhotoRegion(TypedDict):
    """An obstruction that is ringed in a photo. `after` is the ring once the tree in it is trimmed."""

    path: Steps
    corners: list[XY]
    after: list[XY]


PhotoStep = Literal["sun", "second mark", "field of view", "check"]


class Photo(TypedDict):
    """What the photo view draws. `lines` is null until the photo is aimed.

    `frame` is the left, right, bottom and top of the part to show, and `circle` is a fisheye's x, y and
    radius. `step` is what it needs next to be aimed. The page fetches the photo or its mask again when its
    key changes.
    """

    path: Steps
    size: XY
    frame: tuple[float, float, float, float]
    circle: tuple[float, float, float] | None
    has_time: bool
    step: PhotoStep | None
    marks: list[PhotoMark]
    regions: list[PhotoRegion]
    lines: SunLines | None
    photo_key: str
    mask_key: str


class Figure(TypedDict):
    """A figure in large type, and the words over and under it. A verdict also says whether it `is_met`."""

    name: str
    value: str
    words: str
    is_met: NotRequired[bool]


class MonthBar(TypedDict):
    """What a month gets and what shade takes from it, in one unit, and the same in words."""

    name: str
    got: float
    lost: float
    words: str


class Headline(TypedDict):
    """The answer in large type. With no figures, the `lead` says what to do to get some.

    A `note` says what the figures measure.
    """

    kind: Measure
    lead: str
    figures: list[Figure]
    note: NotRequired[str]
    bars_title: str
    bars: list[MonthBar]


class Purpose(TypedDict):
    """What the site is for, and how the page suits that. `usual_months` names those that hours are for."""

    name: str
    is_for_panels: bool
    expects_a_change: bool
    tools: Sequence[str]
    usual_months: str


class Measured(TypedDict):
    """A meter's log. `key` changes when its picture does, and is null if `words` say why it has none."""

    key: str | None
    ramp: list[str]
    words: str
    warnings: list[str]


class View(TypedDict):
    """Everything that the page shows of a site. `shadows`, `photo` and `log` are sent only if asked for.

    `backdrop` changes when the photos behind the sky view do, and is null if there are none. `headline` is
    null if it takes too long to follow a drag, and then comes with the Answer. `change` says how it differs
    from the saved site's, or what is switched off.
    """

    name: str
    about: str
    purpose: Purpose
    paper: str
    point: str
    points: list[str]
    headline: Headline | None
    change: str
    has_proposal: bool
    entries: list[Entry]
    site: SiteForm
    warnings: list[str]
    notes: list[str]
    sky: SkyFrame
    backdrop: str | None
    moment: Moment
    plan: PlanFrame
    shadows: NotRequired[Shadows]
    photo: NotRequired[Photo]
    log: NotRequired[Measured]


class Viewed(TypedDict):
    """The document after a gesture, with its view or else its mistakes.

    `selected` is a new entry's id, or is empty if nothing is to be selected any longer.
    """

    document: Document
    view: View | None
    mistakes: list[Mistake]
    selected: NotRequired[str | None]


class Unsaved(TypedDict):
    """Work that was not saved when the editor last stopped, and the version that it began from."""

    document: Document
    version: str


class Opened(TypedDict):
    """The site file as it is on disk. `version` goes back with a save, to show if it changed meanwhile.

    While there is no file, `others` are the site files in the folder.
    """

    document: Document
    version: str
    file: str | None
    unsaved: Unsaved | None
    others: list[str]


class Verdict(TypedDict):
    """What a rule or a threshold asks for, and whether that is met."""

    title: str
    test: str
    value: str
    outcome: str
    met: bool


class Panel(TypedDict):
    """One panel on the plan, with its yield in words and as a colour."""

    position: XY
    line: list[XY]
    words: str
    colour: str


class PanelString(TypedDict):
    """The panels of the item at `path`, on the area that has the id `area`."""

    path: Steps
    area: str
    orientation: Literal["portrait", "landscape"]
    each: list[Panel]


class Answer(TypedDict):
    """The whole assessment. `sentences` follow the lead. `costs` has a figure for entries, by their ids.

    One that `is_partial` lacks what each obstruction costs.
    """

    headline: Headline
    sentences: list[str]
    costs: dict[str, str]
    costs_title: str
    rules: list[Verdict]
    panels: list[PanelString]
    warnings: list[str]
    is_partial: bool


class MapPatch(TypedDict):
    """One area's map: a picture that fills `box`, and each pixel's value, from the top row down."""

    picture: str
    box: tuple[XY, XY]
    values: list[list[float | None]]


class SunMap(TypedDict):
    """The areas' hours of sun or their light.

    `ramp` runs from `least` to `most`, and `line` is at six hours.
    """

    patches: list[MapPatch]
    line: Lines
    ramp: Sequence[str]
    least: float
    most: float
    unit: str
    title: str


class FoundFace(TypedDict):
    """A roof's face in the surroundings. Its corners have their heights."""

    corners: list[tuple[float, float, float]]
    light: str
    words: str
    colour: str


class FoundFaces(TypedDict):
    """The faces near a place that was clicked."""

    faces: list[FoundFace]
    warnings: list[str]


class Progress(TypedDict):
    """How much of the slow work in hand is done, from 0 to 1, and the version of the site file on disk."""

    share: float
    version: str


class Kept(TypedDict):
    """Whether the unsaved work could be written to the disk."""

    is_kept: bool


class Uploaded(TypedDict):
    """The name under which an uploaded file is kept beside the site file, and what it turned out to be.

    Surroundings may lack their coordinate system. A table of sunlight may be weather or a log. A log may have
    several `columns` that could be what the panels made.
    """

    file: str
    kind: Literal["photo", "weather", "surroundings", "plan", "log", "load"]
    may_be_log: NotRequired[bool]
    columns: NotRequired[list[str]]
    lacks_system: NotRequired[bool]


class UploadedPhoto(Uploaded):
    """A new photo's likeliest lens, the others to offer, and the latitude and longitude in its tags."""

    lens: str
    lenses: Choices
    knows_its_width: bool
    place: tuple[float, float] | None


class Refused(TypedDict):
    """The answer to a request that failed. `is_conflict` means that the site file changed on disk."""

    refused: list[Mistake]
    is_conflict: NotRequired[bool]
