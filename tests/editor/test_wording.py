"""Messages keep their parts, so that the editor can word them without touching what a user typed."""

import ast
import copy
import pickle

import pytest
from support import ROOT

from sunpath_plot import SunpathError, load_site
from sunpath_plot.base.errors import Advice, KeyName, Message, located, together
from sunpath_plot.editor.draft import Drafts
from sunpath_plot.editor.requests import Document
from sunpath_plot.editor.session import mistakes
from sunpath_plot.editor.wording import _LABELS, in_plain_words
from sunpath_plot.editor.workspace import Workspace
from sunpath_plot.jobs.downloading import check_option
from sunpath_plot.sitefile.editing import FILE

SHED = "footprint: [[2, 2], [5, 2], [5, 4], [2, 4]]"


def read(text):
    return Drafts(Workspace(None)).read(Document(f"latitude: 40\n{text}\n")).site


def refusal(text):
    with pytest.raises(SunpathError) as caught:
        read(text)
    return caught.value


@pytest.mark.parametrize(
    ("text", "key", "as_typed", "on_the_page"),
    [
        (
            "survey_height: -1",
            "survey_height",
            "survey_height is -1, but must be at least 0.",
            "“Eye height” is -1, but must be at least 0.",
        ),
        (
            "survey_height: base_height",
            "survey_height",
            "survey_height is 'base_height', but must be a length, such as 14, 14 m or 46 ft.",
            "“Eye height” is 'base_height', but must be a length, such as 14, 14 m or 46 ft.",
        ),
        (
            f"obstructions: [{{name: base_height, {SHED}, height: 5, base_height: 3, roof: hip, eaves: 2}}]",
            "eaves",
            "the eaves of base_height are below base_height, and all are from the ground.",
            "The eaves of base_height are below “Gap under”, and all are from the ground.",
        ),
        (
            f"obstructions: [{{name: 'Shed, as in [1] a z', {SHED}}}]",
            "height",
            "Shed, as in [1] a z has no height. Add one, such as height: 7.",
            "Shed, as in [1] a z has no height. Add one, such as height: 7.",
        ),
        (
            f"obstructions: [{{{SHED}, height: 5, kind: deciduous, leaf_months: Apr}}]",
            "leaf_months",
            "leaf_months must be a list, such as [Apr, Nov] (the first and the last).",
            "“In leaf” must be a list (the first and the last).",
        ),
        (
            "area: {spacing: 1}",
            "area",
            "Area needs either a roof or corners, as in roof: House, or corners: [[0, 0], [4, 0], [4, 2]].",
            "Area needs either a roof or corners.",
        ),
        (
            "areas: [{name: Bed, corners: [[0, 0, 0], [4, 0, 0], [4, 4, 3], [0, 4, 0]]}]",
            "corners",
            "the corners of Bed are not in one plane. Check their heights, or map each slope apart.",
            "The corners of Bed are not in one plane. Go on to type the other heights, and they are taken "
            "together.",
        ),
        (
            "obstructions: [{outline: [[100, 0], [120, 95]]}]",
            "outline",
            "altitude is 95, but must be at most 90. Are azimuth and altitude swapped?",
            "Altitude is 95, but must be at most 90. Are azimuth and altitude swapped?",
        ),
    ],
)
def test_an_error_in_the_terminal_and_on_the_page(text, key, as_typed, on_the_page):
    error = refusal(text)
    assert (error.key, str(error)) == (key, f"{FILE}:2: {as_typed}")
    assert mistakes(error) == [{"message": on_the_page, "line": 2}]
    assert mistakes(error, is_for_the_text=True)[0]["message"] == as_typed[0].upper() + as_typed[1:]


@pytest.mark.parametrize(
    ("text", "on_the_page"),
    [
        ("collector: {performance_ratio: 0.8}", "“Performance ratio” is not used without “Peak power”."),
        (
            "collector: {kwp: 1.200}",
            "“Peak power” is '1.200', which was read as 1.2. For thousands, write 1200.",
        ),
        (
            "survey_height: 1.200",
            "“Eye height” is '1.200', which was read as 1.2. For thousands, write 1200.",
        ),
        (
            "obstructions: [{name: kwp, azimuth: [200, 100], altitude: 9}]",
            "Kwp is 260° wide, clockwise from its left edge. Are left and right swapped?",
        ),
    ],
)
def test_a_warning_is_text_that_the_page_words(text, on_the_page):
    warning = read(text).warnings[0]
    assert isinstance(warning, str) and warning.startswith(f"{FILE}:2: ")
    assert in_plain_words(warning) == on_the_page


def test_an_error_from_python_has_its_key_too():
    with pytest.raises(SunpathError) as caught:
        load_site({"latitude": 40, "collector": {"max_rotation": 200}})
    assert caught.value.key == "max_rotation"
    assert SunpathError("It is wrong.").key is None


def test_another_files_name_and_line_stay():
    error = SunpathError(Message(KeyName("kwp"), " is wrong."), "kwp.csv", 3)
    assert mistakes(error) == [{"message": "kwp.csv:3: “Peak power” is wrong.", "line": None}]


def test_plain_text_is_never_reworded():
    text = f"{FILE}:2: base_height, as in size: [1, 2]. Check --url."
    assert in_plain_words(text) == text
    assert in_plain_words(check_option(text, "--terrain-url")) == text


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))])
def test_the_parts_survive_nesting_and_copying(copied):
    message = Message("give ", KeyName("kwp"), Advice(" with --kwp", instead=" under Settings"), ".")
    error = copied(together([SunpathError(message, FILE, 2, "kwp"), SunpathError(message, "a.csv")]))
    assert (error.key, str(error)) == ("kwp", f"{FILE}:2: {message}\na.csv: give kwp with --kwp.")
    assert in_plain_words(error.text).splitlines() == [
        "Give “Peak power” under Settings.",
        "a.csv: give “Peak power” under Settings.",
    ]
    assert in_plain_words(copied(Message("So: ", located(message, FILE)))).startswith("So: Give “Peak power”")


def sentences(node):
    """The text in some code, other than docstrings and advice."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str) and " " in node.value:
        yield node.value
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    if not is_docstring and not (isinstance(node, ast.Call) and ast.unparse(node.func) == "Advice"):
        for child in ast.iter_child_nodes(node):
            yield from sentences(child)


@pytest.mark.parametrize(
    "part", ["photo", "obstruction", "light", "site", "assessment", "sitefile", "jobs", "editor"]
)
def test_a_key_in_a_message_is_marked_as_one(part):
    """Otherwise the page would show the key, where its user knows only the field's label."""
    # The table's help is for the docs, and the editor does not show the notes on a weather file.
    paths = {
        path
        for path in (ROOT / "sunpath_plot" / part).rglob("*.py")
        if path.name not in ("keys.py", "arguments.py")
    }
    unmarked = [
        (path.name, text)
        for path in paths
        for text in sentences(ast.parse(path.read_bytes()))
        if {word.strip("{}:;,.") for word in text.split()} & set(_LABELS) and text != "shift_minutes: "
    ]
    assert unmarked == []
