"""What the table of keys is made of. The table itself is in ``keys.py``."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..base.errors import Advice, KeyName, Message, SunpathError
from .survey import Fields, Survey
from .tree import Node

Schema = Mapping[str, Any]


@dataclass(frozen=True)
class Value:
    """A kind of value that keys can have.

    Attributes:
        words: What it is, with its unit and range, for the docs.
        schema: The same as JSON Schema.
        read: Its parser. A value that needs more than its own text has none, and is read by its section's
            reader.
        unit: What the editor shows beside it. ``length`` stands for the site's own unit.
        sections: The sections that its own keys, or its items' keys, belong to.
    """

    words: str
    schema: Schema
    read: Callable[[Survey, Node], Any] | None = None
    unit: str = ""
    sections: tuple["Section", ...] = ()


@dataclass(frozen=True)
class Key:
    """One key of the site file.

    Attributes:
        name: As it is typed.
        label: What the editor calls it.
        value: Its kind of value.
        help: What it means, and its default, in whole sentences.
        example: A value, as it would be typed.
        fills: The field that takes its value, where :meth:`Section.filled` is all that it needs.
        is_required: Whether its section must have it.
        is_taught: Whether the docs list it. One that they do not is read only because stored files have it.
    """

    name: str
    label: str
    value: Value
    help: str
    example: str
    fills: str | None = None
    is_required: bool = False
    is_taught: bool = True


class Section:
    """The keys that may stand together in one mapping. Iterating over it gives their names.

    Args:
        name: What messages call it, such as ``an obstruction``.
        title: Its heading in the docs.
        keys: Its keys, in the order in which the docs list them.
    """

    def __init__(self, name: str, title: str, keys: Sequence[Key]) -> None:
        self.name, self.title = name, title
        self.keys = {key.name: key for key in keys}

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys)

    def fields(self, node: Node | None, mistakes: list[SunpathError] | None = None) -> dict[str, Node]:
        """A mapping's values by key. Unknown keys are added to ``mistakes``, or else raised."""
        return {} if node is None else node.fields(self.keys, self.name, mistakes)

    def fields_or_file(self, node: Node) -> dict[str, Node]:
        """The same, where a file's name alone may stand for ``{file: name}``."""
        return self.fields(node) if node.is_mapping else {"file": node}

    def read(self, survey: Survey, fields: Fields, name: str, default: Any = None) -> Any:
        """A key's value, or the default if it is absent. A mistake in it is raised."""
        parse = self.keys[name].value.read
        assert parse is not None, f"{name} is read by its section's reader"
        return parse(survey, fields[name]) if name in fields else default

    def attempt(self, survey: Survey, fields: Fields, name: str, default: Any = None) -> Any:
        """The same, but a mistake is noted for later and gives the default, so that one run finds them
        all.
        """
        return survey.attempt(partial(self.read, survey, fields, name, default), default)

    def filled(self, survey: Survey, fields: Fields) -> dict[str, Any]:
        """The values of the keys that say which field they fill, by the names of those fields."""
        found = {key.fills: self.attempt(survey, fields, key.name) for key in self.keys.values() if key.fills}
        return {field: value for field, value in found.items() if value is not None}

    def require(self, parent: Node, fields: Fields, name: str, whose: str | None = None) -> Node:
        """A key that must be there. The error names ``whose`` it is, and shows the key's example."""
        if name not in fields:
            example = self.keys[name].example
            such_as: str = Message(", such as ", KeyName(name), f": {example}")
            # A single value could be typed in the editor's field too, but a list or a mapping could not.
            if example.startswith(("[", "{")):
                such_as = Advice(such_as)
            raise parent.error(
                f"{whose or self.name} has no ", KeyName(name), ". Add one", such_as, ".", key=name
            )
        return fields[name]

    def read_required(
        self, survey: Survey, parent: Node, fields: Fields, name: str, whose: str | None = None
    ) -> Any:
        """The value of a key that must be there."""
        self.require(parent, fields, name, whose)
        return self.read(survey, fields, name)

    def key_at(self, path: Sequence[str | int]) -> Key | None:
        """The key that a path of names and list indices leads to, from this section."""
        names = [step for step in path if isinstance(step, str)]
        key = self.keys.get(names[0]) if names else None
        if key is None or len(names) == 1:
            return key
        return next(filter(None, (inner.key_at(names[1:]) for inner in key.value.sections)), None)
