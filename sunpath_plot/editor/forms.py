"""The fields in which each obstruction's values can be typed, as they stand in the site file."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ..base.choices import BEARING_WORDS, FISHEYES, METRES_A_FOOT, MONTH_ABBREVIATIONS, RULE_NAMES
from ..results.purposes import PURPOSES, purpose_of
from ..results.rule_text import TITLES
from ..site.consumption import USUAL_CONSUMPTION_KWH
from ..site.panels import USUAL_PANEL_W
from ..sitefile.keys import SITE
from ..sitefile.yaml_text import flow
from .draft import Draft
from .records import Choices, Corners, EntryForm, Field, FieldGroup, Offer, SiteForm, Steps

LENSES = (
    ("sphere", "360° camera"),
    ("panorama", "Phone panorama"),
    ("flat", "Ordinary photo"),
    ("fisheye", "Fisheye, looking up"),
    *((law, f"Fisheye, {law}") for law in FISHEYES[1:]),
)
_KINDS = (
    ("other", "Other"),
    ("deciduous", "Deciduous tree"),
    ("evergreen", "Evergreen"),
    ("tree", "Tree"),
    ("building", "Building"),
    ("terrain", "Hills"),
)
_SHAPES = (("box", "Box"), ("round", "Round"), ("cone", "Cone"))
_ROOFS = (("flat", "Flat"), ("gable", "Gable"), ("hip", "Hip"), ("shed", "Shed"))
_MOUNTS = (
    ("fixed", "Fixed"),
    ("single-axis", "Single-axis tracker"),
    ("polar", "Polar tracker"),
    ("two-axis", "Two-axis tracker"),
)
_SKIES = (
    ("typical", "A typical year, with clouds"),
    ("ashrae", "Always clear (ASHRAE)"),
    ("ashrae-table", "Always clear (ASHRAE's table)"),
    ("ineichen", "Always clear (Ineichen)"),
)
_CHANGES = (
    ("", "Leave it as it is"),
    ("10 %", "Lower it by a tenth"),
    ("25 %", "Lower it by a quarter"),
    ("50 %", "Lower it by half"),
    ("removed", "Take it away"),
)
_SNOW = (("true", "Is left on the panels"), ("false", "Is cleared off them"))
_WIRINGS = (("string", "A plain string"), ("per-panel", "Optimisers"))
_HOLDINGS = (("surface", "Roofs, trees and ground"), ("terrain", "Bare ground"), ("canopy", "Trees' heights"))
_TREES = (("tree", "Opaque"), ("deciduous", "Deciduous"), ("evergreen", "Evergreen"))
_BEARINGS = [(key, words.capitalize()) for key, words in list(BEARING_WORDS.items())[:4]]
# An outline with more corners than this gets no table and no handles.
MOST_CORNERS = 60
_key_at = lru_cache(maxsize=2048)(SITE.key_at)


class Form:
    """Collects the fields for the keys under one path of the site file. ``length`` is the site's unit."""

    def __init__(self, draft: Draft, path: Steps) -> None:
        self._draft = draft
        self._path = path
        self.length = draft.site.units
        self.fields: list[Field] = []

    def typed(self, *key: str | int) -> Any:
        """What the site file has under these keys, or ``None``."""
        return self._draft.typed_at((*self._path, *key))

    def has(self, *key: str | int) -> bool:
        """Whether the site file has a value under these keys."""
        return self.typed(*key) is not None

    def add(
        self, key: str | Steps, label: str = "", choices: Choices = (), span: int = 1, hint: str = ""
    ) -> None:
        """Add a field for a key, filled with what is typed there.

        Its unit comes from the table of keys, and so does its label, unless it is for one part of a value.
        A list or a mapping in a single value's place is shown, but can be changed only in the file's text.
        """
        steps = (key,) if isinstance(key, str) else key
        path = (*self._path, *steps)
        value = self._draft.typed_at(path)
        if path[-2:-1] == ("azimuth",) and value is None and (node := self._draft.node_at(path[:-1])):
            # The azimuths are typed in the short form, 120-150, which has no items to look up.
            value = node.ends("")[int(path[-1])].as_typed()
        declared = _key_at(path)
        assert declared is not None, f"{path} is not in the table of keys"
        is_fixed = isinstance(value, list | dict)
        text = flow(value) if is_fixed else value or ""
        if choices and text:
            text = text.lower()
            if text not in dict(choices):
                choices = [*choices, (text, text.capitalize())]
        unit = self.length if declared.value.unit == "length" else declared.value.unit
        self.show(steps, label or declared.label, text, unit, choices, span, hint)
        self.fields[-1]["is_fixed"] = is_fixed

    def show(
        self,
        key: Steps,
        label: str,
        value: str,
        unit: str = "",
        choices: Choices = (),
        span: int = 1,
        hint: str = "",
    ) -> None:
        """Add a field with a given value, which may be worked out from others.

        One that is no key of the file has ``=`` before its name, by which the gesture ``set`` knows it.
        """
        shown: Field = {
            "label": label,
            "path": (*self._path, *key),
            "value": value,
            "unit": unit,
            "choices": choices,
            "span": span,
            "hint": hint,
            "is_fixed": False,
        }
        self.fields.append(shown)

    def add_sides(self, key: str) -> None:
        """Add the length and the width, if the corners under a key make a rectangle."""
        corners = self._draft.corners_m((*self._path, key))
        if len(corners) != 4 or np.ptp(np.hypot(*(corners - corners.mean(axis=0)).T)) > 0.03:
            return
        sides = sorted(np.hypot(*(corners[[1, 3]] - corners[0]).T).tolist(), reverse=True)
        for name, metres in zip(("length", "width"), sides, strict=True):
            shown = metres / METRES_A_FOOT if self.length == "ft" else metres
            text = f"{round(shown, 1 if metres > 1 else 2):g}"
            self.show((f"={name}",), name.capitalize(), text, self.length)

    def add_change(self, is_tree: bool) -> None:
        """Add the choice of a proposed trim or removal.

        Anything else that is proposed is shown as it is typed.
        """
        typed = self.typed("proposed") or ""
        choices = [one for one in _CHANGES if is_tree or not one[0].endswith("%")]
        if isinstance(typed, dict):
            trim = str(typed.get("lower_by", "")).replace(" ", "").replace("%", " %")
            if not trim:
                self.add("proposed", span=3)
                return
            typed = trim
        if typed.lower() not in dict(choices):
            choices.append((typed, f"Lower it by {typed}"))
        self.show(("=proposed",), "What if you", typed.lower(), choices=choices, span=3)

    def corners(self, key: Steps, labels: Sequence[str], unit: str) -> Corners | None:
        """The table of the corners under a key, or ``None`` if they are not a list or are too many."""
        rows = self.typed(*key)
        if not isinstance(rows, list) or len(rows) > MOST_CORNERS:
            return None
        headings = [f"{label}, {unit}" for label in labels[: max(map(len, rows))]]
        return {"path": (*self._path, *key), "headings": headings, "rows": rows}


def obstruction_form(draft: Draft, path: Steps, is_tree: bool) -> EntryForm:
    """The fields that suit the way in which an obstruction is typed."""
    form = Form(draft, path)
    angles = ("Bearing", "Altitude")
    corners = None
    if path[-1] == "horizon":
        return {"fields": [], "corners": form.corners((), angles, "°")}
    form.add("name", span=3)
    is_new = str(form.typed("proposed")).lower() == "new"
    if not is_new:
        form.add_change(is_tree)
    form.add("kind", choices=_KINDS, span=2)
    if form.has("azimuth") or form.has("position"):
        form.add("shape", choices=(("", "Usual"), *_SHAPES) if is_tree else _SHAPES)
    if form.has("azimuth"):
        form.add(("azimuth", 0), "Left")
        form.add(("azimuth", 1), "Right")
        form.add("altitude")
        form.add("base_height" if form.has("base_height") else "base")
    elif form.has("position"):
        form.add(("position", 0), "x")
        form.add(("position", 1), "y")
        form.add("radius")
    elif form.has("footprint"):
        form.add("roof", choices=_ROOFS)
        form.add_sides("footprint")
        corners = form.corners(("footprint",), "xy", form.length)
    elif form.has("polygon"):
        corners = form.corners(("polygon",), "xy", "px")
    else:
        corners = form.corners(("corners" if form.has("corners") else "outline",), angles, "°")
    if form.has("position") or form.has("footprint"):
        form.add("height")
        if form.has("eaves"):
            form.add("eaves")
        form.add("base_height")
    elif not form.has("polygon"):
        form.add("distance", hint="far")
        form.add("height")
    kind, transmittance = str(form.typed("kind")).lower(), form.typed("transmittance")
    if isinstance(transmittance, dict) or (kind == "deciduous" and transmittance is None):
        form.add(("transmittance", "in_leaf"), hint="3 %")
        form.add(("transmittance", "bare"), hint="50 %")
        usual_months = "-".join(MONTH_ABBREVIATIONS[month - 1] for month in draft.site.leaf_months)
        form.add("leaf_months", hint=usual_months)
    else:
        form.add("transmittance", hint="0 %")
    found: EntryForm = {"fields": form.fields, "corners": corners, "can_turn": form.has("eaves")}
    if not form.has("polygon"):
        found["is_new"] = is_new
    return found


def point_form(draft: Draft, path: Steps) -> EntryForm:
    """A point's name and position, and the way that its own collector faces."""
    form = Form(draft, path)
    form.add("name", span=3)
    if form.has("position"):
        for axis, label in enumerate(("x", "y", "Height")):
            form.add(("position", axis), label)
    form.add(("collector", "tilt"), hint="site's")
    form.add(("collector", "azimuth"), hint="site's")
    return {"fields": form.fields}


def area_form(draft: Draft, path: Steps) -> EntryForm:
    """An area's name, its panels, its size and its corners."""
    form, area = Form(draft, path), draft.areas[path]
    strings = [at for at, panels in draft.panels.items() if panels.area == area.name]
    form.add("name", span=3, hint=area.name)
    if strings or purpose_of(draft.site).is_for_panels:
        form.show(("=panels",), "Panels here", _count(draft, strings), hint="all" if strings else "none")
    form.add_sides("corners")
    for string in strings[:1]:
        panels = Form(draft, string)
        panels.add("watts", "Each", hint=f"{draft.panels[string].rating_w:g}")
        if not area.tilt_deg:
            panels.add("tilt", hint="flat")
        if len(draft.panels) > 1 or panels.has("inverter"):
            panels.add("inverter", hint="none")
        panels.add("wiring", choices=_WIRINGS, span=3)
        form.fields += panels.fields
    if form.has("corners"):
        form.add("spacing", hint="auto")
    return {"fields": form.fields, "corners": form.corners(("corners",), ("x", "y", "Height"), form.length)}


def _count(draft: Draft, strings: Sequence[Steps]) -> str:
    """How many panels some strings have, or nothing if any takes all that fit."""
    counts = [draft.panels[path].count or len(draft.panels[path].positions_m) for path in strings]
    return str(sum(counts)) if counts and all(counts) else ""


def underlay_form(draft: Draft) -> EntryForm:
    """The size of the drawing under the plan, and for a PDF its page."""
    form = Form(draft, ("underlay",))
    form.add("width", hint="not set")
    if str(form.typed("file")).lower().endswith(".pdf"):
        form.add("page", hint="1")
    return {"fields": form.fields}


def file_form(draft: Draft, path: Steps) -> EntryForm:
    """What a file of surroundings holds, and what its trees are like."""
    form = Form(draft, path)
    form.add("holds", choices=_HOLDINGS, span=3)
    form.add("kind", "Its trees are", choices=_TREES, span=3)
    form.add("credit", span=3)
    return {"fields": form.fields}


def _solar_questions(draft: Draft) -> list[Field]:
    """The few things that turn a share of sunlight into kWh and money."""
    site, form = draft.site, Form(draft, ())
    if form.has("areas"):
        form.show(("=panels",), "Panels in all", _count(draft, list(draft.panels)), hint="none")
    elif site.surface_cell_m or (any(one.shape.faces() for one in draft.obstructions) and draft.is_indoors):
        return []
    else:
        form.add(("collector", "tilt"), "Roof's slope", hint=f"{abs(site.latitude_deg):.0f}")
        equator = "south" if site.latitude_deg >= 0 else "north"
        form.add(("collector", "azimuth"), "The way it faces", hint=equator)
        form.add("survey_height", "Height above the ground", hint="0")
        count = (site.collector.kwp or 0) * 1000 / USUAL_PANEL_W
        is_whole = count and abs(count - round(count)) < 1e-6
        hint = f"{site.collector.kwp:g} kWp" if count else "none"
        label = f"Panels, at {USUAL_PANEL_W:g} W each"
        form.show(("=panels",), label, f"{count:.0f}" if is_whole else "", hint=hint)
    form.add(_price_path(draft), "Price a kWh", hint="such as 0.30 EUR")
    if site.tariff and site.tariff.depends_on_the_load:
        form.add("consumption", hint=f"{USUAL_CONSUMPTION_KWH:.0f}")
    return form.fields


def _price_path(draft: Draft) -> Steps:
    """A price alone may stand for the whole tariff."""
    return ("tariff",) if isinstance(draft.data.get("tariff"), str) else ("tariff", "price")


def photo_form(draft: Draft, path: Steps, lens: str) -> EntryForm:
    """A photo's lens, aim and marks. ``lens`` is the one in use, which is offered first."""
    form = Form(draft, path)
    form.add("name", span=3, hint=draft.file_name(path))
    form.add("lens", choices=sorted(LENSES, key=lambda choice: choice[0] != lens), span=2)
    if lens != "sphere" or form.has("field_of_view"):
        form.add("field_of_view", hint="auto")
    for key in ("heading", "pitch", "roll"):
        form.add(key, hint="auto")
    if form.has("circle"):
        for axis, label in enumerate(("Circle x", "Circle y", "Radius")):
            form.add(("circle", axis), label)
    for mark in draft.entries((*path, "marks")):
        within = mark[len(path) :]
        number = int(mark[-1]) + 1
        if form.has(*within, "sun"):
            form.add((*within, "sun"), f"Mark {number}: when the sun was there", span=3)
        else:
            form.add((*within, "azimuth"), f"Mark {number}: bearing", span=2)
            form.add((*within, "altitude"))
        form.fields[-1]["removes"] = mark
    return {"fields": form.fields}


def site_form(draft: Draft, offers: list[Offer]) -> SiteForm:
    """The settings of the whole site, in groups."""
    site = draft.site
    form = Form(draft, ())
    groups: list[FieldGroup] = []

    def group(title: str) -> None:
        """Put the fields that were added since the last group under a heading."""
        groups.append({"title": title, "fields": form.fields})
        form.fields = []

    form.add("name", span=3, hint=site.name)
    form.add("place", span=3)
    form.add("latitude", hint=f"{site.latitude_deg:g}")
    form.add("longitude", hint="" if site.longitude_deg is None else f"{site.longitude_deg:g}")
    form.add("elevation", hint="0")
    form.add("timezone", span=2, hint=str(site.timezone or ""))
    form.add("survey_height", hint="0")
    group("Place")
    form.add(("collector", "tilt"), hint=f"{site.collector_at(site.survey_point).tilt_deg or 0:.0f}")
    form.add(("collector", "azimuth"), hint="south" if site.latitude_deg >= 0 else "north")
    form.add(("collector", "kwp"))
    form.add(("collector", "mount"), choices=_MOUNTS, span=3)
    group("Panel, bed or window")
    skies = sorted(_SKIES, key=lambda choice: (choice[0] == "typical") == site.sky.is_cloudless)
    form.add("sky", choices=skies, span=3)
    form.add("snow", choices=_SNOW, span=3)
    group("Light")
    form.add(_price_path(draft), "Price of a kWh")
    if site.tariff:
        form.add(("tariff", "currency"), hint=site.tariff.currency)
        form.add(("tariff", "export_price"), hint="or same")
    form.add("inverter", span=2, hint="such as 800 W")
    form.add("battery", hint="none")
    form.add("consumption", span=3, hint=f"{USUAL_CONSUMPTION_KWH:.0f}")
    group("Electricity and money")
    form.add("bearings", choices=_BEARINGS, span=3)
    form.add("units", choices=(("m", "Metres"), ("ft", "Feet")))
    form.add("plan_heading", span=2, hint="0")
    group("How things are measured")
    # A field that is left out shows its first choice, which must then be the one in use.
    purposes = sorted(PURPOSES.values(), key=lambda one: one is not purpose_of(site))
    form.add(("report", "purpose"), choices=[(one.name, one.label) for one in purposes], span=3)
    for key in ("prepared_for", "prepared_by", "address"):
        form.add(("report", key), span=3)
    group("The report")
    used = {rule.name for rule in site.rules}
    weather = draft.data.get("weather")
    return {
        "groups": groups,
        "questions": _solar_questions(draft) if purpose_of(site).is_for_panels else [],
        "offers": offers,
        "rules": [{"name": name, "title": TITLES[name], "is_on": name in used} for name in RULE_NAMES],
        "weather": weather.get("file") if isinstance(weather, dict) else weather,
    }
