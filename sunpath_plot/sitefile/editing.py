"""Changing a site file's text in place: comments, order and style stay, and few lines change.

A path is the keys and indices that lead to a value. What an anchor shares is first written out where it is
used, so that a change to one obstruction never moves another.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import yaml

from ..base.errors import SunpathError
from .spans import Layout, Span
from .tree import Node, parse_tree
from .yaml_text import flow, plain_data, scalar_text

Steps = Sequence[str | int]
FILE = "the site file"
_LONGEST_LINE = 110


@lru_cache(maxsize=8)
def tree_of(text: str) -> Node:
    return parse_tree(text, FILE)


def data_of(text: str) -> Any:
    return plain_data(tree_of(text))


@lru_cache(maxsize=8)
def data_to_read(text: str) -> Any:
    """The same as :func:`data_of`, but shared between callers, who must not change it."""
    return data_of(text)


_layout_of = lru_cache(maxsize=4)(Layout)


def value_at(data: Any, path: Steps) -> Any:
    """``None`` if there is none."""
    for step in path:
        is_item = isinstance(data, list) and isinstance(step, int) and 0 <= step < len(data)
        data = data[step] if is_item else data.get(step) if isinstance(data, dict) else None
    return data


def changed(text: str, path: Steps, value: Any) -> str:
    """With a value set, or if it is ``None`` removed. Mappings that are lacking on the way are added."""
    before, value = data_to_read(text), _as_text(value)
    old = value_at(before, path)
    if old == value:
        return text
    # A list is changed item by item, which keeps its layout, unless it is typed just as it would be written.
    is_same_length = isinstance(old, list) and isinstance(value, list) and len(old) == len(value)
    if is_same_length and not _is_plain(text, path, old):
        for index, item in enumerate(value):
            text = changed(text, [*path, index], item)
        return text
    parent = value_at(before, path[:-1])
    if not isinstance(parent, dict | list):
        return changed(text, path[:-1], {path[-1]: value})
    if old is None and isinstance(parent, list):
        return inserted(text, path[:-1], len(parent), value)
    meant = data_of(text)
    if value is None:
        del value_at(meant, path[:-1])[path[-1]]
    else:
        value_at(meant, path[:-1])[path[-1]] = value
    return _checked(_rewritten(text, path, meant, is_new=False), meant)


def _is_plain(text: str, path: Steps, old: Any) -> bool:
    span = _layout_of(text).root
    for step in path:
        if (index := span.index_of(step)) is None:
            return False
        span = span.entries[index][1]
    return text[span.start : span.end] == flow(old)


def inserted(text: str, path: Steps, index: int, value: Any) -> str:
    """With one more item in a list. A lone value in its place becomes the list's first."""
    meant, value = data_of(text), _as_text(value)
    items = value_at(meant, path)
    if not items or not isinstance(items, list):
        return changed(text, path, [value] if not items or items in ("~", "null") else [items, value])
    index = min(index, len(items))
    items.insert(index, value)
    return _checked(_rewritten(text, [*path, index], meant, is_new=True), meant)


def _as_text(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_text(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_text(item) for item in value]
    return None if value is None else scalar_text(value)


def _checked(text: str, meant: Any) -> str:
    with suppress(SunpathError):
        if data_to_read(text) == meant:
            return text
    raise SunpathError("This part of the file is laid out too unusually to change here. Change it as text.")


def _rewritten(text: str, path: Steps, meant: Any, is_new: bool) -> str:
    layout = _layout_of(text)
    chain, index = [layout.root], None
    for depth, step in enumerate(path):
        index = chain[-1].index_of(step)
        if index is None or depth == len(path) - 1 or not chain[-1].entries[index][1].is_collection:
            break
        chain.append(chain[-1].entries[index][1])
    parent, whole_path, path = chain[-1], path, path[: len(chain)]
    value, goes_here = value_at(meant, path), is_new and len(path) == len(whole_path)
    has_merge = parent.is_mapping and parent.index_of("<<") is not None
    if value is None and has_merge:
        # An inherited key cannot be taken away, so the mapping is written out without it.
        return _rewritten(text, path[:-1], meant, False) if path[:-1] else flow(meant) + "\n"
    affected = set(chain) | (set() if index is None or goes_here else set(parent.entries[index][1].walk()))
    if alias := next((one for one in layout.root.walk() if one.target in affected), None):
        assert alias.target
        unshared = text[: alias.start] + _spelt_out(alias.target) + text[alias.end :]
        return _rewritten(unshared, whole_path, meant, is_new)
    if goes_here or index is None:
        return _added(layout, parent, index, path[-1], value)
    if len(value_at(meant, path[:-1])) < len(parent.entries) and not has_merge:
        if len(parent.entries) > 1:
            return _removed(layout, parent, index)
        return _rewritten(text, path[:-1], meant, False) if path[:-1] else "{}\n"
    return _replaced(layout, parent, index, value)


def _spelt_out(span: Span) -> str:
    span = span.target or span
    if span.text is not None:
        return flow(span.text)
    if span.is_mapping:
        pairs = (
            f"{'<<' if key.text == '<<' else _spelt_out(key)}: {_spelt_out(one)}" for key, one in span.entries
        )
        return "{" + ", ".join(pairs) + "}"
    return "[" + ", ".join(map(_spelt_out, span.children)) + "]"


def _block(value: Any, indent: int) -> str:
    """What follows a key's colon: obstructions go one to a line, and all else stays on the key's."""
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        return "".join(f"\n{' ' * (indent + 2)}{_item(item, indent + 2)}" for item in value)
    return f" {flow(value)}"


def _item(value: Any, indent: int, is_spread: bool = False) -> str:
    if isinstance(value, dict) and value and (is_spread or indent + len(flow(value)) > _LONGEST_LINE):
        lines = (f"{key}:{_block(one, indent + 2)}" for key, one in value.items())
        return "- " + f"\n{' ' * (indent + 2)}".join(lines)
    return f"- {flow(value)}"


def _replaced(layout: Layout, parent: Span, index: int, value: Any) -> str:
    text, (key, old) = layout.text, parent.entries[index]
    is_below = old.is_collection and not old.is_flow
    if parent.is_mapping and not parent.is_flow:
        new = _block(value, key.start - layout.line_start(key.start))
        if is_below or "\n" in new or old.start == old.end:
            colon = text.index(":", key.end) + 1
            key_line = text[colon : layout.line_end(colon)]
            remark = re.search(r" +#.*", key_line if is_below else text[old.end : layout.line_end(old.end)])
            first, *rest = new.split("\n")
            lines = [first + (remark[0] if remark else ""), *rest]
            return text[:colon] + "\n".join(lines) + text[layout.line_end(old.end) :]
    new, after = flow(value), text[old.end :]
    if old.start == old.end:
        # An empty value ends right at its colon.
        new = f" {new}"
    if gap := re.match(" {2,}(?=#)", after):
        after = " " * max(gap.end() + old.end - old.start - len(new), 2) + after[gap.end() :]
    return text[: old.start] + new + after


def _added(layout: Layout, parent: Span, before: int | None, key: str | int, value: Any) -> str:
    text, entries = layout.text, parent.entries
    if parent.is_flow:
        entry = f"{key}: {flow(value)}" if parent.is_mapping else flow(value)
        if before is not None:
            at, entry = entries[before][0].start, f"{entry}, "
        else:
            at, entry = (entries[-1][1].end, f", {entry}") if entries else (parent.end - 1, entry)
        return text[:at] + entry + text[at:]
    start = layout.entry_start(parent, before or 0)
    indent, last = start - layout.line_start(start), entries[-1][1]
    is_spread = last.is_mapping and not last.is_flow
    entry = f"{key}:{_block(value, indent)}" if parent.is_mapping else _item(value, indent, is_spread)
    if before is not None:
        return f"{text[:start]}{entry}\n{' ' * indent}{text[start:]}"
    end = layout.line_end(last.end)
    return f"{text[:end]}\n{' ' * indent}{entry}{text[end:]}"


def _removed(layout: Layout, parent: Span, index: int) -> str:
    text, start, end = layout.text, layout.entry_start(parent, index), parent.entries[index][1].end
    is_last = index == len(parent.entries) - 1
    if parent.is_flow:
        after_comma = start if is_last else layout.entry_start(parent, index + 1)
        comma = layout.sign_before(yaml.FlowEntryToken, after_comma)
        if is_last:
            between = text[comma + 1 : start]
            return text[:comma] + (between if "#" in between else "") + text[end:]
        rest = text[comma + 1 :]
        return text[:start] + (rest.lstrip(" ") if rest.lstrip(" ")[:1] == "#" else rest.lstrip())
    if text[layout.line_start(start) : start].strip():
        return text[:start] + text[layout.entry_start(parent, index + 1) :]
    return text[: layout.line_start(start)] + text[layout.line_end(end) + 1 :]
