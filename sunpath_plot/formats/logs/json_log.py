"""A log in JSON, laid out as a table. The names that lead down to each series say what it is."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ...base.errors import SunpathError
from ..dates import moment
from ..values import try_number
from ..weather.stamps import try_stamp

_DEEPEST = 8
# Text under these keys, beside a series or in its first record, says what it measures.
_LABELS = ("entity_id", "type", "name", "unit", "Unit", "unit_of_measurement")
# Keys that only hold things, and say nothing of them.
_WRAPPERS = ("value", "values", "state", "data", "body", "intervals", "meters", "result", "results", "rows")

_Row = tuple[str, Any, Any]
"""What is measured, when, and its value."""


def json_as_lines(document: Any) -> list[str]:
    """Lines of a time, a series' name and a value, under a header."""
    time_keys: set[str] = set()
    rows = [
        f"{' '.join(str(time).split())}\t{name}\t{value}"
        for name, time, value in _series(document, (), None, time_keys, _DEEPEST)
        if isinstance(value, int | float | str) and not isinstance(value, bool) and len(str(value)) < 40
    ]
    is_end = any("end" in key.lower() for key in time_keys)
    return [f"{'end' if is_end else 'time'}\tsensor\tstate", *rows]


def _is_time(value: Any) -> bool:
    """Whether it is a time that is written out, or Unix seconds or milliseconds."""
    text = "" if isinstance(value, dict | list) else str(value)[:60]
    if (number := try_number(text)) is not None and number < 1e9:
        return False
    return len(text) > 7 and try_stamp(text) is not None


def _name(*words: str) -> str:
    telling = " ".join(word for word in words if word.lower() not in _WRAPPERS)
    return " ".join(telling.replace('"', "").split())


def _series(
    node: Any, above: tuple[str, ...], start_s: float | None, keys: set[str], depth: int
) -> Iterator[_Row]:
    """Every reading below a node. ``keys`` gathers the names of the keys that held the times."""
    if not depth or not node:
        return
    if isinstance(node, list):
        if isinstance(node[0], dict) and (time_key := _time_key(node[0])):
            keys.add(time_key)
            yield from _records(node, time_key, above)
        elif isinstance(node[0], list) and len(node[0]) == 2 and _is_time(node[0][0]):
            pairs = (pair for pair in node if isinstance(pair, list) and len(pair) == 2)
            yield from ((_name(*above), time, value) for time, value in pairs)
        else:
            for item in node:
                yield from _series(item, above, start_s, keys, depth - 1)
    elif isinstance(node, dict):
        yield from _mapping(node, above, start_s, keys, depth)


def _time_key(record: dict[str, Any]) -> str | None:
    """The key of a record's time. A record that has a series of its own is no reading."""
    if any(isinstance(value, list) and len(value) > 10 for value in record.values()):
        return None
    return next((key for key, value in record.items() if _is_time(value)), None)


def _labels(mapping: dict[str, Any]) -> list[str]:
    return [mapping[key] for key in _LABELS if isinstance(mapping.get(key), str)]


def _records(records: list[Any], time_key: str, above: tuple[str, ...]) -> Iterator[_Row]:
    """Home Assistant names the entity in the first record alone, or else in every one."""
    names: dict[tuple[str, str], str] = {}
    label = ""
    for record in records:
        if isinstance(record, dict) and time_key in record:
            label = " ".join(_labels(record)) or label
            for key, value in record.items():
                if key != time_key and key not in _LABELS and not key.startswith("last_"):
                    if (label, key) not in names:
                        names[label, key] = _name(*above, label, key)
                    yield names[label, key], record[time_key], value


def _mapping(
    node: dict[str, Any], above: tuple[str, ...], start_s: float | None, keys: set[str], depth: int
) -> Iterator[_Row]:
    first_key = next(iter(node))
    # Fronius gives each reading under its number of seconds from a start.
    if start_s is not None and first_key.isdigit():
        keys.add("end")
        name = _name(*above[-3:])
        yield from (
            (name, round(start_s) + int(key), value) for key, value in node.items() if key[:12].isdigit()
        )
        return
    if _is_time(first_key) and not isinstance(node[first_key], dict | list):
        name = _name(*above)
        yield from ((name, time, value) for time, value in node.items())
        return
    lists = {key: value for key, value in node.items() if isinstance(value, list) and value}
    if time_key := next((key for key, value in lists.items() if _is_time(value[0])), None):
        keys.add(time_key)
        for key in lists.keys() - {time_key}:
            name = _name(*above, *_labels(node), key)
            yield from ((name, *pair) for pair in zip(lists[time_key], lists[key], strict=False))
        return
    with suppress(SunpathError):
        if isinstance(node.get("Start"), str) and (start := moment(node["Start"], "Start")).tzinfo:
            start_s = start.timestamp()
    for key, value in node.items():
        if isinstance(value, dict | list):
            yield from _series(value, (*above, *_labels(node), key), start_s, keys, depth - 1)
