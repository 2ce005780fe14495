"""The page's types are generated from the server's records, so that the two cannot drift apart."""

import json
import re
import runpy
import shutil
import subprocess
from typing import Any, Literal

import pytest
from msgspec import UnsetType
from support import ROOT

from sunpath_plot.editor.records import XY, Entry, Steps

TOOL = runpy.run_path(str(ROOT / "tools" / "page_types.py"))


def test_the_pages_types_are_not_stale():
    written = TOOL["TYPES_FILE"].read_text(encoding="utf-8")
    assert written == TOOL["page_types"](), "Run python tools/page_types.py"


@pytest.mark.parametrize(
    ("hint", "expected"),
    [
        (list[list[XY]], "XY[][]"),
        (Steps | None, "Path | null"),
        (list[Entry | None], "(Entry | null)[]"),
        (tuple[float, str], "[number, string]"),
        (tuple[str, ...], "string[]"),
        (str | float | UnsetType, "string | number"),
        (dict[str, bool], "Record<string, boolean>"),
        (Literal["photo", "area"], '"photo" | "area"'),
    ],
)
def test_a_python_type_as_the_page_has_it(hint, expected):
    assert TOOL["page_type"](hint) == expected


@pytest.mark.parametrize("hint", [Any, dict[str, Any], set[str]])
def test_a_type_that_the_page_could_not_check_is_refused(hint):
    with pytest.raises(TypeError, match="no type for"):
        TOOL["page_type"](hint)


RIGHT_CALLS = [
    'commit({ do: "delete", path: ["name"] })',
    'ask("roofs", { at: [1, 2] })',
    'request("open", {})',
]
WRONG_CALLS = [
    'commit({ do: "fly" })',
    'commit({ do: "delete" })',
    'attempt({ do: "delete", path: ["name"], more: 1 })',
    'attempt({ do: "turn_plan", heading: "north" })',
    'ask("roofs", { at: [1] })',
    'ask("picture", { of: "moon" })',
    'request("keep", { document: { text: "" } })',
]


def test_tsc_refuses_a_wrong_request_or_gesture(tmp_path):
    """A JSDoc type that tsc misreads allows anything, and the page would then still pass its check."""
    if not (tsc := shutil.which("tsc", path=ROOT / "node_modules" / ".bin")):
        pytest.skip("the page's checkers are not installed")
    shutil.copytree(TOOL["TYPES_FILE"].parent, tmp_path, dirs_exist_ok=True)
    imports = ['import { request } from "./api.js"', 'import { ask, attempt, commit } from "./store.js"']
    lines = imports + RIGHT_CALLS + WRONG_CALLS
    (tmp_path / "calls.js").write_text(";\n".join(lines))
    options = json.loads((ROOT / "tsconfig.json").read_text())["compilerOptions"]
    (tmp_path / "tsconfig.json").write_text(json.dumps({"compilerOptions": options, "files": ["calls.js"]}))
    said = subprocess.run([tsc], cwd=tmp_path, capture_output=True, text=True, check=False).stdout
    refused = {lines[int(number) - 1] for number in re.findall(r"calls\.js\((\d+),", said)}
    assert refused == set(WRONG_CALLS)


def test_msgspec_is_for_the_editor_alone():
    users = [path for path in (ROOT / "sunpath_plot").rglob("*.py") if b"msgspec" in path.read_bytes()]
    assert users and all("editor" in path.relative_to(ROOT).parts for path in users)
