"""Write the types of the editor's page from the records that its server sends and the requests that it takes.

Run it as ``python tools/page_types.py`` after changing ``records.py`` or ``requests.py`` in the editor.
"""

import json
import sys
import textwrap
from collections.abc import Sequence
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints, is_typeddict

from msgspec import Struct, UnsetType, structs

ROOT = Path(__file__).resolve().parents[1]
# The types must come from this checkout, even if another copy of the package is installed.
sys.path.insert(0, str(ROOT))

from sunpath_plot.editor import records, requests  # noqa: E402
from sunpath_plot.editor.session import Session  # noqa: E402

TYPES_FILE = ROOT / "sunpath_plot" / "editor" / "page" / "types.js"
_WIDTH = 113
HEADING = """\
// What the server sends and takes. This file is generated, so do not edit it. Change editor/records.py or
// editor/requests.py, and then run python tools/page_types.py

/** @typedef {[number, number]} XY */
/** @typedef {(string | number)[]} Path The keys and indices that lead to a value in the site file. */
"""
# The objects that have a name on the page. A gesture or a whole request is written out where it is used.
NAMED: list[Any] = [
    *filter(is_typeddict, vars(records).values()),
    *(part for part in requests.Part.__subclasses__() if not part.__struct_config__.tag_field),
]
NAMES = {
    str: "string",
    int: "number",
    float: "number",
    bool: "boolean",
    bytes: "Blob",
    NoneType: "null",
    records.XY: "XY",
    records.Steps: "Path",
    **{named: named.__name__ for named in NAMED},
    requests.Gesture | None: "Gesture | null",
    # A browser has a Document of its own.
    requests.Document: "Doc",
}


def page_type(hint: Any) -> str:
    """The TypeScript type that a value of a Python type has as JSON."""
    if hint in NAMES:
        return NAMES[hint]
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Literal:
        return " | ".join(map(json.dumps, parts))
    if origin in (Union, UnionType):
        return " | ".join(page_type(part) for part in parts if part is not UnsetType)
    if origin in (list, Sequence) or (origin is tuple and parts[-1] is Ellipsis):
        item = page_type(parts[0])
        return f"({item})[]" if "|" in item else f"{item}[]"
    if origin is tuple:
        return f"[{', '.join(map(page_type, parts))}]"
    if origin is dict and parts[0] is str:
        return f"Record<string, {page_type(parts[1])}>"
    raise TypeError(f"The page has no type for {hint}. Use another, or add it to page_type.")


def object_type(kind: Any) -> str:
    """The keys of a TypedDict or a Struct with their types, between braces."""
    keys = []
    if issubclass(kind, Struct):
        optional = {field.name for field in structs.fields(kind) if not field.required}
        if (config := kind.__struct_config__).tag:
            keys.append(f'{config.tag_field}: "{config.tag}"')
    else:
        optional = kind.__optional_keys__
    keys += [
        f"{key}{'?' * (key in optional)}: {page_type(hint)}" for key, hint in get_type_hints(kind).items()
    ]
    return f"{{{', '.join(keys)}}}"


def typedef(name: str, description: str, *lines: str) -> str:
    """A JSDoc comment that declares a type. Each of the type's lines is wrapped if it is long."""
    declaration = "@typedef {" + "\n  ".join(lines) + f"}} {name}"
    wrapped = textwrap.wrap(" ".join(description.split()), _WIDTH)
    for line in declaration.splitlines():
        # A space that does not break keeps each key with its type.
        wrapped += textwrap.wrap(line.replace(": ", ":\xa0"), _WIDTH, subsequent_indent="    ")
    return "/** " + "\n * ".join(wrapped).replace("\xa0", " ") + " */"


def page_types() -> str:
    """The text of ``types.js``: each named object, the gestures, and each question's request and answer."""
    first, *gestures = map(object_type, get_args(requests.Gesture))
    sent = [f"{question}: {object_type(kind)}," for question, kind in requests.QUESTIONS.items()]
    answers = [
        f"{question}: {page_type(get_type_hints(getattr(Session, question))['return'])}"
        for question in requests.QUESTIONS
    ]
    typedefs = [
        *(typedef(NAMES[named], named.__doc__, object_type(named)) for named in NAMED),
        # A type must begin on its first line, or tsc reads the next line's asterisk as the type of anything.
        typedef("Gesture", "A change to the site.", first, *(f"| {gesture}" for gesture in gestures)),
        typedef("Requests", "What is sent with each question.", "{", *sent, "}"),
        typedef("Answers", "The answer to each question.", f"{{{', '.join(answers)}}}"),
    ]
    return "\n".join([HEADING, *typedefs, "", "export {};\n"])


if __name__ == "__main__":
    TYPES_FILE.write_text(page_types(), encoding="utf-8", newline="\n")
