"""A Python mapping as the tree that a site file gives, so that both have the same keys and checks."""

import os
from collections.abc import Iterable, Mapping
from datetime import date, tzinfo
from numbers import Number
from typing import Any

import numpy as np

from ..base.errors import SunpathError
from ..formats import limits
from .tree import Node, longest_list


def mapping_tree(mapping: Mapping[str, Any]) -> Node:
    """Messages say where a value is by its path, as in ``obstructions[0].altitude``."""
    count = 0

    def built(value: Any, path: str, label: str, depth: int) -> Node:
        nonlocal count
        count += 1
        if count > limits.VALUES or depth > limits.NESTING:
            raise SunpathError(
                f"A site may hold at most {limits.VALUES:,} values, nested {limits.NESTING} deep."
            )
        if hasattr(value, "columns"):
            value = _rows(value, label)
        value = value.tolist() if isinstance(value, np.generic | np.ndarray) else value
        node = Node(None, 0, _text(value), isinstance(value, Mapping), where=f"{path}: " if path else "")
        node.is_number = isinstance(value, Number)
        if isinstance(value, Mapping):
            for key, item in value.items():
                if item is not None:
                    child = built(item, f"{path}.{key}".lstrip("."), key, depth + 1)
                    node.children += [node.saying(str(key)), child]
        elif node.text is None:
            if not isinstance(value, Iterable) or isinstance(value, set | bytes):
                raise node.error(
                    f"a {type(value).__name__} cannot be used. Give numbers, text, lists and mappings."
                )
            node.children = [
                built(item, f"{path}[{index}]", "", depth + 1) for index, item in enumerate(value)
            ]
            if len(node.children) > longest_list(label):
                raise node.error(f"{label} may have at most {longest_list(label):,} entries.")
        return node

    return built(mapping, "", "", 0)


def _rows(frame: Any, label: str) -> list[Any]:
    """A DataFrame's rows: of obstructions, less their empty cells, or else of numbers."""
    if label not in ("obstructions", "points"):
        return frame.to_numpy().tolist()
    return [
        {key: cell for key, cell in row.items() if np.all(cell == cell)} for row in frame.to_dict("records")
    ]


def _text(value: Any) -> str | None:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return str(value) if isinstance(value, str | Number | date | tzinfo) else None
