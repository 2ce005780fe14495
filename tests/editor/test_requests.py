"""Requests that the page would never send get status 400, and change no file."""

import copy
import http.client
import json
from pathlib import Path
from typing import get_args, get_type_hints
from urllib.parse import urlsplit

import pytest

from sunpath_plot.editor.gestures import Gestures, OnTheLand
from sunpath_plot.editor.requests import QUESTIONS, Gesture, Malformed, decoded

GESTURES = {gesture.__struct_config__.tag: gesture for gesture in get_args(Gesture)}
SITE = """latitude: 40
obstructions:
  - {name: Fir, azimuth: [150, 170], altitude: 30}
  - {name: Shed, footprint: [[2, 2], [5, 2], [5, 4], [2, 4]], height: 3}
"""
STROKE = {"points": [[1, 2]], "radius": 3, "sky": True}
ABOUT = {
    "document": {"text": SITE, "strokes": {"a.jpg": [STROKE]}},
    "asked": {"day": 79, "minute": 720, "off": ["x"]},
}
BOX = {"left": 150, "right": 170, "top": 30, "base": 0}
CHANGE = {"path": ["name"], "value": "A"}
FIR, SHED = ["obstructions", 0], ["obstructions", 1]
RIGHT_GESTURES = [
    {"do": "start", "place": "40", "purpose": "solar", "in_feet": False},
    {"do": "retype", "text": SITE},
    {"do": "set", "path": ["name"], "value": "A"},
    {"do": "set_together", "changes": [{"path": ["name"], "value": "A"}]},
    {"do": "paste", "source": SITE, "path": FIR},
    {"do": "delete", "path": FIR},
    {"do": "add_fence", "start": [6, 6], "end": [9, 7]},
    {"do": "turn_plan", "heading": 20},
    {"do": "add_underlay", "file": "a.png"},
    {"do": "scale_underlay", "start": [6, 6], "end": [9, 7], "length": "5"},
    {"do": "pick_face", "path": SHED},
    {"do": "add_face", "corners": [[6, 6, 1], [9, 6, 1], [9, 9, 2]]},
    {"do": "keep_panels", "path": ["panels", 0], "orientation": "portrait", "positions": [[1, 2]]},
    {"do": "add_surroundings", "file": "a.laz", "system": "28992", "purpose": "solar", "in_feet": False},
    {"do": "stand_at", "at": [1, 2]},
    {"do": "fetch", "what": "weather"},
    {"do": "rule", "name": "bre-garden", "is_on": False},
    {"do": "add_in_sky", "what": "tree", "azimuth": 100},
    {"do": "resize", "path": FIR, "old": BOX, "new": BOX},
    {"do": "move_corners", "path": [*SHED, "footprint"], "old": [[2, 2]], "new": [[1, 2]]},
    {"do": "add_corner", "path": [*SHED, "footprint"], "index": 1, "at": [3, 1]},
    {"do": "move_spot", "path": SHED, "old": [1, 2], "new": [2, 3]},
    {"do": "turn_roof", "path": SHED},
    {"do": "add_on_plan", "what": "tree", "low": [6, 6], "high": [8, 8]},
    {"do": "add_photo", "owner": [], "entry": {"file": "a.jpg", "lens": "sphere"}},
    {"do": "find_sky", "path": ["photos", 0], "canopy": False},
    {"do": "brush", "path": ["photos", 0], **STROKE},
    {"do": "mark", "path": ["photos", 0], "mark": {"pixel": [1, 2], "sun": "taken"}},
    {"do": "ring", "path": ["photos", 0], "polygon": [[1, 2], [3, 4], [5, 1]]},
]
RIGHT = {
    "open": {},
    "view": ABOUT,
    "keep": {"document": ABOUT["document"], "version": ""},
    "answer": ABOUT | {"with_costs": True},
    "roofs": ABOUT | {"at": [1, 2]},
    "map": ABOUT,
    "picture": ABOUT | {"of": "photo", "path": ["photos", 0]},
    "save": {"document": ABOUT["document"], "version": "", "name": "A", "overwrite": True},
    "export": ABOUT | {"what": "chart", "purpose": "solar", "paper": "a4", "brief": True},
}


@pytest.fixture
def status(serve, write):
    """Posts to an editor, and gives the status. No file may have changed by the end of the test."""
    write(SITE)
    url = urlsplit(serve("site.yaml").url)
    before = {path: path.read_bytes() for path in Path().glob("*.*")}
    connection = http.client.HTTPConnection(url.netloc, timeout=60)

    def status(question, sent):
        body = sent if isinstance(sent, bytes) else json.dumps(sent)
        connection.request("POST", f"/api/{question}", body, {"X-Token": url.query.removeprefix("token=")})
        response = connection.getresponse()
        response.read()
        return response.status

    yield status
    connection.close()
    assert {path: path.read_bytes() for path in Path().glob("*.*")} == before


def spoilt(value):
    """Copies of a value, each with one part of it replaced by something of another shape."""
    yield from (None, float("nan"), 10**400, "\ud800", [[[[None]]]], {"\ud800": None})
    yield 7 if isinstance(value, bool) else True
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            for part in spoilt(value[key]):
                changed = copy.copy(value)
                changed[key] = part
                yield changed


def test_every_question_and_gesture_is_tried_here():
    assert set(RIGHT) == set(QUESTIONS) and {one["do"] for one in RIGHT_GESTURES} == set(GESTURES)
    assert {name for name in dir(Gestures) if not name.startswith("_")} <= set(GESTURES)


def test_each_gestures_method_takes_the_type_that_has_its_name():
    methods = {name: getattr(Gestures, name) for name in dir(Gestures) if not name.startswith("_")}
    for name, method in (methods | {"stand_at": OnTheLand.stand_at}).items():
        hint = get_type_hints(method)["gesture"]
        assert GESTURES[name] in (hint, *get_args(hint))


def test_the_right_requests_are_read():
    for question, right in RIGHT.items():
        assert type(decoded(json.dumps(right).encode(), QUESTIONS[question])) is QUESTIONS[question]
    for right in RIGHT_GESTURES:
        assert type(decoded(json.dumps(right).encode(), Gesture)) is GESTURES[right["do"]]


@pytest.mark.parametrize(
    ("name", "key", "last_right", "first_wrong"),
    [
        ("turn_plan", "heading", 1e9, 1e9 + 1),
        ("turn_plan", "heading", -1e9, -1e9 - 1),
        ("add_corner", "index", 10**9, 10**9 + 1),
        ("add_corner", "index", 1, 1.5),
        ("delete", "path", ["a"], []),
        ("delete", "path", ["a"] * 20, ["a"] * 21),
        ("delete", "path", [-(10**9)], [-(10**9) - 1]),
        ("add_photo", "owner", ["points", 0], ["points", 0, 0]),
        ("brush", "radius", 0, -1),
        ("brush", "radius", 100_000, 100_001),
        ("brush", "points", [[1, 2]], []),
        ("stand_at", "at", [1, 2], [1, 2, 3]),
        ("move_spot", "new", [1, 2], [1]),
        ("move_spot", "new", [1, 2, 3], [1, 2, 3, 4]),
        ("add_face", "corners", [[1, 2, 3]] * 3, [[1, 2, 3]] * 2),
        ("add_face", "corners", [[1, 2, 3]] * 1000, [[1, 2, 3]] * 1001),
        ("keep_panels", "positions", [[1, 2]] * 1000, [[1, 2]] * 1001),
        ("set_together", "changes", [CHANGE] * 200, [CHANGE] * 201),
        ("set_together", "changes", [CHANGE], [CHANGE | {"more": 1}]),
        ("resize", "new", BOX, BOX | {"more": 1}),
    ],
)
def test_a_gestures_limits(name, key, last_right, first_wrong):
    (right,) = (one for one in RIGHT_GESTURES if one["do"] == name)
    decoded(json.dumps(right | {key: last_right}).encode(), Gesture)
    with pytest.raises(Malformed):
        decoded(json.dumps(right | {key: first_wrong}).encode(), Gesture)


def test_only_a_whole_request_may_have_unknown_keys(status):
    assert status("open", {"more": 1}) == 200
    for key in ABOUT:
        assert status("view", ABOUT | {key: ABOUT[key] | {"more": 1}}) == 400
    assert status("open", b'{"more": ' + b"[" * 100_000) == 400
    assert status("open", b'{"name": "\xff"}') == 400


@pytest.mark.parametrize("question", RIGHT)
def test_a_request_of_the_wrong_shape(status, question):
    right = RIGHT[question]
    wrong = [b"", b"{", b"\xff", b"[" * 100_000, None, [], "text", 1]
    wrong += [right | {key: part} for key in right for part in spoilt(right[key])]
    if right:
        wrong += [{}, right | {"document": {}}]
    assert [sent for sent in wrong if status(question, sent) != 400] == []


def test_a_gesture_of_the_wrong_shape(status):
    wrong = [{"do": "fly"}, {"do": "_put"}, [], "delete"]
    for right in RIGHT_GESTURES:
        wrong += [one for one in spoilt(right) if one is not None]
        wrong += [right | {"more": 1}, {"do": right["do"]}]
    assert [one for one in wrong if status("view", ABOUT | {"gesture": one}) != 400] == []


@pytest.mark.parametrize(
    "path", [["latitude"], ["obstructions", 9], ["obstructions", -9], [0], ["a", "b", 3], FIR]
)
def test_a_path_to_the_wrong_thing_is_no_failure_of_the_server(status, path):
    gestures = [one | {"path": path} for one in RIGHT_GESTURES if "path" in one]
    assert [one for one in gestures if status("view", ABOUT | {"gesture": one}) not in (200, 400)] == []
    assert status("picture", ABOUT | {"of": "mask", "path": path}) in (200, 400)


def test_things_that_the_site_lacks(status):
    assert status("picture", ABOUT | {"of": "photo"}) == 400
    assert status("export", ABOUT | {"what": "plans", "compare": {"id": "nothing", "is_new": True}}) == 400
    assert status("picture", ABOUT | {"of": "backdrop"}) == 200
    assert status("map", ABOUT) == status("roofs", RIGHT["roofs"]) == 200
    assert status("picture", ABOUT | {"of": "relief"}) == 400
    assert status("picture", ABOUT | {"of": "underlay"}) == 200
    for minute, expected in ((-5, 400), (10**9, 400), (720, 200)):
        asked = {"day": 10**9, "minute": minute, "plan_view": [[0, 0], [0, 0]], "point": "?", "photo": "?"}
        assert status("view", ABOUT | {"asked": asked}) == expected
