"""Write docs/reference.md from the docstrings of the package's public names."""

import inspect
import re
import textwrap
from functools import cached_property
from pathlib import Path
from typing import Any

import sunpath_plot
from sunpath_plot.render.page import Chart

PAGE = Path(__file__).parent.parent / "docs" / "reference.md"
INTRODUCTION = """# Reference

This page lists every public name of `sunpath_plot`. `make generated` writes it from their docstrings, so
change those and not this page. [The library](library.md) shows how the names go together. The examples assume
`from sunpath_plot import *`, with numpy as `np` and pandas as `pd`.
"""
# Each group has a title, and the parts of the package whose names belong in it.
GROUPS = {
    "Describing a site": ("sitefile", "site", "light", "obstruction"),
    "Getting answers": ("assessment", "electrical", "jobs"),
    "Pictures, reports and JSON": ("render", "report", "results"),
    "Errors and warnings": ("base",),
}
_LISTS = ("Args", "Attributes", "Raises", "Warns")
_STARS = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}
_TITLES = {"Args": "Arguments"}


def plain(text: str) -> str:
    """Some of a docstring as one line of Markdown."""
    return " ".join(re.sub(r":\w+:`", "`", text).replace("``", "`").split())


def section(title: str, body: str) -> str:
    if title == "Example":
        return f"```pycon\n{body}\n```"
    if title not in _LISTS:
        return f"**{title}:** {plain(body)}"
    items = (item.partition(": ") for item in re.split(r"\n(?=\S)", body))
    listed = "\n".join(f"- `{name}`: {plain(words)}" for name, _, words in items)
    return f"**{_TITLES.get(title, title)}**\n\n{listed}"


def described(public: Any) -> list[str]:
    """The paragraphs of a docstring in Google's style."""
    opening, *rest = re.split(r"(?m)^([A-Z][a-z]+):\n", inspect.getdoc(public) or "")
    sections = zip(rest[::2], rest[1::2], strict=True)
    return [
        *map(plain, opening.strip().split("\n\n")),
        *(section(title, textwrap.dedent(body).strip("\n")) for title, body in sections),
    ]


def call(name: str, function: Any) -> str:
    """How to call it, with the defaults that are plain values. Others are shown as an ellipsis."""
    parts = []
    for one in inspect.signature(function).parameters.values():
        if one.name in ("self", "cls") or one.name.startswith("_"):
            continue
        if one.kind is one.KEYWORD_ONLY and "*" not in parts:
            parts.append("*")
        is_plain = isinstance(one.default, str | int | float | tuple | None) and len(repr(one.default)) < 20
        default = "" if one.default is one.empty else f"={repr(one.default) if is_plain else '...'}"
        parts.append(_STARS.get(one.kind.name, "") + one.name + default)
    return f"{name}({', '.join(parts)})"


def members(public: type) -> list[str]:
    """A line for each method and property that the class itself documents."""
    lines = []
    for name, member in vars(public).items():
        is_property = isinstance(member, property | cached_property)
        if name[0] != "_" and (is_property or inspect.isfunction(member)) and member.__doc__:
            summary = plain(inspect.cleandoc(member.__doc__).split("\n\n")[0])
            lines.append(f"- `{name if is_property else call(name, member)}`: {summary}")
    return ["**Members**\n\n" + "\n".join(lines)] if lines else []


def entry(name: str, public: Any) -> list[str]:
    parts = [f"### {name}"]
    if public is not sunpath_plot.SunpathWarning:
        parts.append(f"```text\n{textwrap.fill(call(name, public), 110, subsequent_indent='    ')}\n```")
    return parts + described(public) + (members(public) if inspect.isclass(public) else [])


def page_text() -> str:
    publics = {
        name: getattr(sunpath_plot, name) for name in sorted(vars(sunpath_plot)["__all__"], key=str.lower)
    }
    # Every chart is a Chart. It is not made directly, but the others' docstrings refer to it.
    publics["Chart"] = Chart
    contents, entries = [], []
    for title, parts in GROUPS.items():
        names = [name for name, public in publics.items() if public.__module__.split(".")[1] in parts]
        contents.append(f"- **{title}:** " + ", ".join(f"[{name}](#{name.lower()})" for name in names))
        entries += [f"## {title}", *(part for name in names for part in entry(name, publics[name]))]
    return "\n\n".join([INTRODUCTION.strip(), "\n".join(contents), *entries]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page_text(), encoding="utf-8", newline="\n")
