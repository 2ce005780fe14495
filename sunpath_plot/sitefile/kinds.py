"""The kinds of value that keys can have. Each has its parser, its words for the docs and its JSON Schema.

Numbers may be typed as text too, such as ``14 m``, so the schema allows both.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ..formats import values
from .survey import Survey, bounded, one_of
from .table import Schema, Section, Value
from .tree import Node, about

Parser = Callable[[str, str], Any]
Warner = Callable[[str, str], str | None]
_SCALAR = {"type": ["number", "string"]}
_FARTHEST_M = 1e6


def _ranged(low: float, high: float) -> Schema:
    return {**_SCALAR, "minimum": low, "maximum": high}


def typed(
    words: str, parse: Parser, unit: str = "", schema: Schema = _SCALAR, warn: Warner | None = None
) -> Value:
    """Text for a parser in ``formats``. ``warn`` gives a warning where the text may have been misread."""

    def read(survey: Survey, node: Node) -> Any:
        value = node.read(parse)
        if warn and (warning := warn(node.as_typed(), node.label)):
            survey.doubt(node, about(node.label, warning))
        return value

    return Value(words, schema, read, unit)


def number(low: float, high: float, unit: str = "", parse: Parser = values.number, cure: str = "") -> Value:
    """A number in a range. ``cure`` ends the message for one that is outside it."""
    words = f"{low:g}" if low == high else f"{low:,g} to {high:,g} {unit}".strip()
    return typed(words, bounded(parse, low, high, cure), unit, _ranged(low, high))


def angle(low: float, high: float, parse: Parser = values.angle, warn: Warner | None = None) -> Value:
    """Degrees in a range."""
    return typed(f"{low:g}° to {high:g}°", bounded(parse, low, high), "°", _ranged(low, high), warn)


def altitude(lowest: float) -> Value:
    """Degrees above level."""
    return Value(
        f"{lowest:g}° to 90°",
        _ranged(lowest, 90),
        lambda survey, node: survey.altitude(node, node.label, lowest),
        "°",
    )


def length(lowest: float = 0, highest: float = _FARTHEST_M) -> Value:
    """A length in the site's units, or with its own. It is read as metres."""
    words = "a length" if highest == _FARTHEST_M else f"a length, {lowest:,g} to {highest:,g} m"
    return Value(words, _SCALAR, lambda survey, node: survey.length(node, None, lowest, highest), "length")


def choice(known: Sequence[str], parse: Parser | None = None, also: Sequence[Any] = ()) -> Value:
    """One of some words. The schema ``also`` accepts other spellings, which the docs do not list."""
    words = ", ".join(f"`{word}`" for word in known)
    return typed(words, parse or one_of(tuple(known)), schema={"enum": [*known, *also]})


def pair_or_text(example: str, item: Value, hint: str = "") -> Value:
    """Two values in a list, or a range in text such as ``120-150``. It is read as the two."""

    def read(survey: Survey, node: Node) -> tuple[Any, ...]:
        assert item.read
        ends = node.ends(example, hint)
        for end in ends:
            end.label = node.label
        return tuple(item.read(survey, end) for end in ends)

    return Value(example + hint, {"anyOf": [listed(item, 2, 2).schema, {"type": "string"}]}, read, item.unit)


def listed(item: Value, fewest: int = 0, most: int | None = None, words: str | None = None) -> Value:
    """A list, which its section's reader reads."""
    schema = {"type": "array", "items": item.schema, "minItems": fewest, "maxItems": most}
    schema = {name: part for name, part in schema.items() if part}
    return Value(words or f"a list, each {item.words}", schema, None, item.unit, item.sections)


def either(*kinds: Value, words: str | None = None) -> Value:
    """Any of several kinds, which its section's reader tells apart."""
    sections = tuple(dict.fromkeys(section for kind in kinds for section in kind.sections))
    schema = {"anyOf": [kind.schema for kind in kinds]}
    return Value(words or "; or ".join(kind.words for kind in kinds), schema, None, kinds[0].unit, sections)


def one_or_more(item: Value) -> Value:
    """A list, or one item on its own."""
    return either(item, listed(item), words=f"{item.words}; or a list of those")


def mapping(section: Section, record: Callable[..., Any] | None = None) -> Value:
    """Keys of its own. With a ``record``, it is read as that class, made of the fields that they fill."""
    anchor = section.title.lower().replace("'", "").replace(" ", "-")
    value = Value(
        f"[{section.title[0].lower()}{section.title[1:]}](#{anchor})",
        {"$ref": f"#/definitions/{anchor}"},
        sections=(section,),
    )
    if record is None:
        return value
    return replace(value, read=lambda survey, node: record(**section.filled(survey, section.fields(node))))


TEXT = Value("text", _SCALAR, lambda survey, node: survey.words(node))
PARAGRAPHS = Value("text", _SCALAR, lambda survey, node: survey.words(node, multiline=True))
FILE = Value("a file's name", _SCALAR, lambda survey, node: survey.path(node))
FLAG = typed("`true` or `false`", values.yes_or_no, schema={"type": ["boolean", "string"]})
SHARE = typed("0 to 1, or a percentage", values.share, schema=_ranged(0, 1))
SIZE = Value("a length", _SCALAR, lambda survey, node: survey.size(node), "length")
BEARING = Value("a bearing", _ranged(-360, 360), lambda survey, node: survey.azimuth(node), "°")
NUMBER = typed("a number", values.number)
