"""Where each value of a YAML text stands, so that one can be changed and the rest left alone."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml

from .tree import key_name

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(eq=False)
class Span:
    """A scalar, an alias, a list or a mapping. ``start`` takes in any anchor."""

    start: int
    end: int
    text: str | None = None
    target: "Span | None" = None
    is_mapping: bool = False
    is_flow: bool = False
    children: list["Span"] = field(default_factory=list)

    @property
    def is_collection(self) -> bool:
        return self.text is None and self.target is None

    @property
    def entries(self) -> list[tuple["Span", "Span"]]:
        """Each key and value. A list's item stands as its own key."""
        pairs = (self.children[::2], self.children[1::2]) if self.is_mapping else (self.children,) * 2
        return list(zip(*pairs, strict=True))

    def index_of(self, step: str | int) -> int | None:
        if not self.is_mapping:
            return step if isinstance(step, int) and 0 <= step < len(self.children) else None
        return next(
            (at for at, (key, _) in enumerate(self.entries) if key_name(key.text or "") == step), None
        )

    def walk(self) -> Iterator["Span"]:
        yield self
        for child in self.children:
            yield from child.walk()


class Layout:
    """A text that :func:`parse_tree` has already accepted."""

    def __init__(self, text: str) -> None:
        self.text, top = text, Span(0, 0)
        stack = [top]
        anchors: dict[str | None, Span] = {}
        event: Any
        for event in yaml.parse(text, _LOADER):
            start, end = event.start_mark.index, event.end_mark.index
            if isinstance(event, yaml.CollectionEndEvent):
                closed = stack.pop()
                closed.end = end if closed.is_flow else closed.children[-1].end
            elif isinstance(event, yaml.AliasEvent):
                stack[-1].children.append(Span(start, end, target=anchors[event.anchor]))
            elif isinstance(event, yaml.NodeEvent):
                span = anchors[event.anchor] = Span(
                    start, start + len(text[start:end].rstrip()), getattr(event, "value", None)
                )
                stack[-1].children.append(span)
                if isinstance(event, yaml.CollectionStartEvent):
                    span.is_mapping = isinstance(event, yaml.MappingStartEvent)
                    span.is_flow = bool(event.flow_style)
                    stack.append(span)
        self.root = top.children[0]

    def sign_before(self, sign: type, at: int) -> int:
        """Where the last dash, comma or colon of YAML's own stands before a place."""
        marks = (token.start_mark for token in yaml.scan(self.text, _LOADER) if isinstance(token, sign))
        places = [mark.index for mark in marks if mark]
        return places[bisect_left(places, at) - 1]

    def line_start(self, at: int) -> int:
        return self.text.rfind("\n", 0, at) + 1

    def line_end(self, at: int) -> int:
        found = self.text.find("\n", at)
        return len(self.text) if found < 0 else found

    def entry_start(self, parent: Span, index: int) -> int:
        """Its key, or in a list of dashes its dash."""
        start = parent.entries[index][0].start
        return start if parent.is_mapping or parent.is_flow else self.sign_before(yaml.BlockEntryToken, start)
