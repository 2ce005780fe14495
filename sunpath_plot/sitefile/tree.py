"""YAML as a tree of text that knows its lines.

Scalars stay text, because YAML's own typing turns the bearing ``045`` into 37 and ``+5:30`` into 330.
"""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Any, TypeVar

import yaml

from ..base.errors import Advice, KeyName, Message, SunpathError, located, suggestion, together
from ..formats import limits
from ..formats.values import plain, shown

_Value = TypeVar("_Value")
SHORT_KEYS = {
    "lat": "latitude",
    "lon": "longitude",
    "lng": "longitude",
    "long": "longitude",
    "coordinates": "location",
    "tz": "timezone",
    "time_zone": "timezone",
}
_MEANT = {
    "type": "kind", "elevation": "altitude", "angle": "altitude", "top": "altitude", "bearing": "azimuth",
    "direction": "azimuth", "trees": "obstructions", "panel": "collector", "pitch": "tilt",
    "date": "surveyed",
}  # fmt: skip
_LONGEST_LISTS = {
    "obstructions": limits.OBSTRUCTIONS,
    "points": limits.POINTS,
    "photos": limits.PHOTOS,
    "marks": limits.MARKS,
    "regions": limits.REGIONS,
    **dict.fromkeys(("outline", "corners", "footprint", "polygon"), limits.CORNERS),
}
_DECIMAL_COMMA = "Inside [ ] and { } a comma separates values, so write decimals with a point, as in 120.5."


@dataclass(slots=True, eq=False, repr=False)
class Node:
    """A scalar (``text``), or a list or mapping (``children``, which for a mapping are key, value, ...).

    ``where`` opens its messages if a line is not enough to find it by, as with a spreadsheet's cell.
    ``key`` is the key that it is the value of, or is an item of.
    """

    file: str | None
    line: int
    text: str | None = None
    is_mapping: bool = False
    children: list["Node"] = field(default_factory=list)
    where: str = ""
    label: str = "the file"
    key: str | None = None
    is_number: bool = False
    size: int = 1
    start: int = 0
    end: int = 0

    @property
    def is_list(self) -> bool:
        return self.text is None and not self.is_mapping

    @property
    def is_empty(self) -> bool:
        """Whether it is a key with nothing after it, or YAML's null."""
        return self.text in ("", "~", "null")

    def error(self, *parts: str, key: str | None = None) -> SunpathError:
        """An error at this line, made of the parts of a :class:`Message`. By default it is about its key."""
        return SunpathError(Message(self.where, *parts), self.file, self.line, key or self.key)

    def warning(self, *parts: str) -> str:
        return located(Message(self.where, *parts), self.file, self.line)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Give this line to errors that name no file of their own."""
        try:
            yield
        except SunpathError as error:
            raise (error if error.file else self.error(error.message)) from None

    def read(self, parse: Callable[[str, str], _Value], label: str | None = None) -> _Value:
        """Parse a scalar with a function of its text and its label."""
        label = label or self.label
        if self.text is None:
            raise self.error(
                KeyName(label), f" must be a single value, not a {'list' if self.is_list else 'mapping'}."
            )
        if not self.text.strip():
            raise self.error(KeyName(label), " has no value. Give it one, or remove it.")
        try:
            return parse(self.text, label)
        except SunpathError as error:
            raise self.error(about(label, error.message)) from None

    def items(
        self, example: str, counts: Collection[int] = (), label: str | None = None, hint: str = ""
    ) -> list["Node"]:
        """A list's items. ``counts`` are the lengths allowed. Errors show ``example`` and then ``hint``."""
        label = KeyName(label or self.label)
        if self.is_empty and not counts:
            return []
        if not self.is_list:
            raise self.error(label, " must be a list", Advice(f", such as {example}"), f"{hint}.")
        items = self.children
        tight = [a.end + 1 == b.start for a, b in pairwise(items) if _digits_meet(a, b)]
        too_long = bool(counts) and len(items) > max(counts)
        if any(tight) and (too_long or (len(items) <= 3 and not all(tight))):
            raise self.error(
                label, f" is {self.as_typed()}, which seems to have a decimal comma. {_DECIMAL_COMMA}"
            )
        if counts and len(items) not in counts:
            wanted = " or ".join(map(str, sorted(counts)))
            raise self.error(
                label, f" needs {wanted} values, but has {len(items)}. Write it like ", example, f"{hint}."
            )
        for item in items:
            item.key = self.key
        return items

    def one_or_more(self, example: str) -> list["Node"]:
        """A list's items, or a value on its own as the only one."""
        return self.items(example) if self.is_list or self.is_empty else [self]

    def ends(self, example: str, hint: str = "") -> list["Node"]:
        """The two ends of a range: a list, or text such as ``120-150`` or ``Apr to Oct``."""
        lone = self.children[0] if self.is_list and len(self.children) == 1 else self
        if parts := range_ends(lone.text or ""):
            return [lone.saying(part) for part in parts]
        return self.items(example, (2,), hint=hint)

    def child(self, name: str) -> "Node | None":
        """A mapping's own value for a key, with no check of the others."""
        pairs = zip(self.children[::2], self.children[1::2], strict=True) if self.is_mapping else ()
        return next((value for key, value in pairs if key_name(key.text or "") == name), None)

    def saying(self, text: str) -> "Node":
        """Other text in this node's place."""
        return Node(self.file, self.line, text, where=self.where, label=self.label, key=self.key)

    def fields(
        self, known: Collection[str], what: str | None = None, mistakes: list[SunpathError] | None = None
    ) -> dict[str, "Node"]:
        """A mapping's values by their keys, which may be in any letter case.

        Wrong keys are added to ``mistakes`` if that is given, and are otherwise raised together.
        """
        what = what or self.label
        if not self.is_mapping:
            raise self.error(f"{what} must be key: value pairs, with a space after each colon.")
        found: dict[str, Node] = {}
        inherited: dict[str, Node] = {}
        wrong = []
        for key, value in zip(self.children[::2], self.children[1::2], strict=True):
            name = key_name(key.text or "")
            if key.text == "<<":
                for source in value.children if value.is_list else [value]:
                    inherited = source.fields(known, what) | inherited
            elif name not in known:
                wrong.append(key.error(_unknown_key(key.text or key.as_typed(), name, value, known, what)))
            elif name in found:
                wrong.append(
                    key.error(f"{name} is given twice, here and on line {found[name].line}. Keep one.")
                )
            else:
                found[name] = value
            if len(wrong) > limits.MISTAKES:
                break
        if mistakes is not None:
            mistakes += wrong
        elif wrong:
            raise together(wrong)
        for name, value in found.items():
            value.key = value.label = name
        return inherited | found

    def as_typed(self, most: int = 400) -> str:
        """The value on one line, cut short after about ``most`` items."""
        if self.text is not None:
            return self.text
        parts = [child.as_typed(8) for child in self.children[: 2 * (most // 2)]]
        if self.is_mapping:
            parts = [f"{key}: {value}" for key, value in zip(parts[::2], parts[1::2], strict=True)]
        joined = ", ".join(parts) + (", …" if len(self.children) > most else "")
        return f"{{{joined}}}" if self.is_mapping else f"[{joined}]"


def about(label: str, message: str) -> str:
    """A parser's message, which opens with the label that the parser was given, with that marked as a key."""
    if isinstance(message, Message) or not message.startswith(label):
        return message
    return Message(KeyName(label), message.removeprefix(label))


def range_ends(text: str) -> list[str]:
    """The two ends of a range such as ``120-150`` or ``Apr to Oct``, or nothing if the text is not one."""
    for joiner in (r"(?i) (?:to|through|bis) | - | ?\.\.+ ?|, ", r"(?<=[\w°.])-"):
        if len(parts := re.split(joiner, plain(text[:100]))) == 2:
            return parts
    return []


def longest_list(key: str) -> int:
    return _LONGEST_LISTS.get(key, limits.VALUES)


def _digits_meet(before: Node, after: Node) -> bool:
    return before.text is not None and after.text is not None and before.text[-1:].isdigit()


@lru_cache(maxsize=512)
def key_name(text: str) -> str:
    name = re.sub("[ -]", "_", plain(text[:80]).lower())
    return SHORT_KEYS.get(name, name)


def _unknown_key(typed: str, name: str, value: Node, known: Collection[str], what: str) -> str:
    if name[:1].isdigit() and value.text == "":
        return f"the stray {shown(typed)} in {what} seems to follow a decimal comma. {_DECIMAL_COMMA}"
    if ":" in typed:
        return f"{shown(typed)} needs a space after its colon."
    if value.text == "" and name not in known and " " in typed:
        return (
            f"{shown(typed)} is not a key of {what}. If it is part of a name with a comma, put the name "
            "in quotes."
        )
    meant = _MEANT[name] if _MEANT.get(name) in known else name
    return f"{shown(typed)} is not a key of {what}. {suggestion(meant, known)}"


def parse_tree(text: str, file: str) -> Node:
    """Read one YAML document, stopping as soon as it passes a limit."""
    # Each of these marks begins a value, so most files that are too long need not be parsed.
    if max(sum(map(text.count, (",", "[", "- ", ": "))), text.count("\n")) > limits.VALUES:
        raise SunpathError(
            f"a site file may hold at most {limits.VALUES:,} values. Put a long horizon in a file "
            "of its own.",
            file,
        )
    lines = tidy_lines(text, file)
    try:
        return _build(yaml.parse("\n".join(lines), getattr(yaml, "CSafeLoader", yaml.SafeLoader)), file)
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, lines, file) from None
    except yaml.YAMLError:
        odd = (number for number, line in enumerate(lines, 1) if not line.replace("\t", "").isprintable())
        message = "there is a control character here. Retype the line."
        raise SunpathError(message, file, next(odd, None)) from None


def tidy_lines(text: str, file: str) -> list[str]:
    """As YAML can read them: indented with spaces, and with none at their ends."""
    # A line of a block of notes may begin with #, so only comments indented with a tab are dropped.
    lines = [
        line.rstrip() if line.strip()[:1] != "#" else line if line.lstrip(" ")[:1] == "#" else ""
        for line in text.split("\n")
    ]
    return _indented_with_spaces(lines, file) if "\t" in text else lines


def _indented_with_spaces(lines: list[str], file: str) -> list[str]:
    """Tabs throughout are as good as spaces. Among spaces, a tab's width cannot be known."""
    tabbed = [number for number, line in enumerate(lines, 1) if re.match(r"[ -]*\t", line)]
    if tabbed and any(re.match(" +[^ #]", line) for line in lines):
        message = "there is a tab in the indentation, and other lines have spaces. Indent with spaces."
        raise SunpathError(message, file, tabbed[0])
    return [re.sub(r"^[\t ]*(-\t)?", lambda indent: indent[0].expandtabs(2), line) for line in lines]


def _build(events: Iterator[Any], file: str) -> Node:
    root = Node(file, 1)
    stack, longest, open_anchors = [root], [1], [None]
    anchors: dict[str | None, Node] = {}
    values = aliases = 0
    for event in events:
        kind, line = type(event), event.start_mark.line + 1
        if kind in (yaml.SequenceEndEvent, yaml.MappingEndEvent):
            closed = anchors[open_anchors.pop()] = stack.pop()
            longest.pop()
            stack[-1].size += closed.size - 1
            continue
        if kind is yaml.AliasEvent:
            aliases += 1
            if event.anchor not in anchors:
                cause = f"*{event.anchor} refers to no &{event.anchor} above."
                raise SunpathError(f"{cause} If it is text, put it in quotes.", file, line)
            node = anchors[event.anchor]
        elif kind in (yaml.ScalarEvent, yaml.SequenceStartEvent, yaml.MappingStartEvent):
            if event.tag and event.tag.removeprefix("tag:yaml.org,2002:") not in ("str", "int", "float"):
                raise SunpathError(
                    "YAML tags (!) are not read. If this is text, put it in quotes.", file, line
                )
            node = Node(file, line, getattr(event, "value", None), kind is yaml.MappingStartEvent)
            node.start, node.end = event.start_mark.index, event.end_mark.index
        else:
            continue
        parent = stack[-1]
        values += node.size
        if values > limits.VALUES or aliases > limits.ALIASES:
            message = (
                f"a site file may hold at most {limits.VALUES:,} values and {limits.ALIASES:,} aliases (*)."
            )
            raise SunpathError(message, file, line)
        if parent is root and root.children and node.text == "":
            continue
        if len(parent.children) >= longest[-1]:
            if parent is root:
                raise node.error("a second YAML document begins here. Keep one site in a file.")
            raise node.error(f"{parent.label} may have at most {longest[-1]:,} entries.")
        parent.children.append(node)
        parent.size += node.size
        if kind is yaml.ScalarEvent:
            anchors[event.anchor] = node
        elif kind is not yaml.AliasEvent:
            if len(stack) > limits.NESTING:
                raise node.error(f"lists and mappings may nest at most {limits.NESTING} deep.")
            if parent.is_mapping and len(parent.children) % 2 == 0:
                node.label = key_name(parent.children[-2].text or "")
            stack.append(node)
            longest.append(longest_list(node.label))
            open_anchors.append(event.anchor)
    if not root.children:
        raise SunpathError(
            "this site file has only comments. Start it with a line such as latitude: 40.", file
        )
    return root.children[0]


def _syntax_error(error: yaml.MarkedYAMLError, lines: list[str], file: str) -> SunpathError:
    context, problem = error.context or "", error.problem or ""
    mark = error.problem_mark
    if "flow" in context or "quoted" in context or "simple key" in context:
        mark = error.context_mark or mark
    number = min(mark.line if mark else 0, len(lines) - 1)
    first = next((index for index, line in enumerate(lines) if line.strip()[:1] not in ("", "#")), 0)
    if "nesting" in problem:
        message = f"lists and mappings may nest at most {limits.NESTING} deep."
    elif "quoted" in context:
        message = (
            "a quote opened here is not closed properly. Close it, and write paths with / between folders."
        )
    elif "flow" in context:
        message = "a [ or { opened here is not closed, or a comma is missing between its values."
    elif "mapping values" in problem and not re.search(":( |$)", lines[first]) and lines[first] != "---":
        number = first
        message = "this line is not key: value. Put a space after the colon, or # before a title."
    elif "simple key" in context:
        message = "this line is not key: value. Put a space after the colon, or # before a remark."
    elif "mapping values" in problem:
        message = (
            "there is a colon where none belongs. Check this line's indentation, and put text with a "
            "colon in quotes."
        )
    elif "block" in context:
        message = "this line does not line up with those above, or has text after a closing quote or bracket."
    else:
        message = f"this is not valid YAML: {problem}. Put text that starts with a sign in quotes."
    return SunpathError(message, file, number + 1)
