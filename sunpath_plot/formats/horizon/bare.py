"""A horizon file whose numbers have no names, so that its layout must be told from the numbers themselves.

The layouts are those of ``choices.COLUMN_ORDERS``. One that the user names is always used. Otherwise a
layout is taken only if it is the one that fits, and where two fit the user is asked.
"""

import re

import numpy as np

from ...base.arrays import Floats
from ...base.errors import SunpathError
from .. import values
from .loose import COMMENT, looks_mistyped, loose_rows, numbers_in, pairs
from .profile import HEIGHTS, PAIRS, HorizonFile, question

_PAIR_LAYOUTS = ("azimuth-altitude", "altitude-azimuth", "azimuth-zenith")
# "6,5" is one height or two whole numbers. "6:30" is degrees and minutes, or two numbers.
# Groups 1 and 2 are the sides of a comma, which may be absent, as in "6". Groups 3 and 4 are those of a
# colon.
_JOINED = re.compile(r"([-+−]?[0-9]+)(?:,([0-9]+))?|([-+−]?[0-9.]+):([-+−]?[0-9.]+)")
# A survey sweeps at least this far, while a list of heights never only climbs or only falls so far.
_A_SWEEP_DEG = 45
_FEWEST_HEIGHTS = 3


def bare_numbers(lines: list[str], file: str, layout: str | None) -> HorizonFile:
    """The skyline in lines of numbers, in the layout that the user named or else the one that fits."""
    numbers, rows = _joined_rows(lines, file, layout) or loose_rows(lines, file, 0)
    if len(rows) > 2 and rows[0] == [len(rows) - 1] and len(rows[1]) == 2:
        # The first line counts the pairs.
        numbers, rows = numbers[1:], rows[1:]
    is_one_row, is_one_column = len(rows) == 1, all(len(row) == 1 for row in rows)
    if layout in _PAIR_LAYOUTS or (layout is None and not (is_one_row or is_one_column)):
        return _paired(numbers, rows, file, layout)
    if layout is None and is_one_row and len(rows[0]) % 2 == 0 and len(rows[0]) >= 6:
        alternate = np.array(rows[0][::2])
        if (np.diff(alternate) > 0).all() and np.ptp(alternate) >= _A_SWEEP_DEG:
            cause = "its one row could be azimuths and altitudes by turns, or heights alone"
            raise question(file, cause, "columns", "azimuth-altitude", "altitude")
    heights = np.array([height for row in rows for height in row])
    of_each = [number for number, row in zip(numbers, rows, strict=True) for _ in row]
    return _evenly_spaced(of_each, heights, file, layout)


def _joined_rows(
    lines: list[str], file: str, layout: str | None
) -> tuple[list[int], list[list[float]]] | None:
    """The rows of a file whose every reading is a word such as ``6,5`` or ``90:8``, or else ``None``."""
    words = [(number, word) for number, line in enumerate(lines, 1) for word in _words(line)]
    found = [parts for _, word in words if (parts := _JOINED.fullmatch(word))]
    if len(found) < max(len(words), 2) or not any(parts[2] or parts[4] for parts in found):
        return None
    numbers = [number for number, _ in words]
    for number, line in enumerate(lines, 1):
        row = None if _words(line) else numbers_in(line)
        if row or (row is None and not _words(line) and looks_mistyped(line, among_data=number > numbers[0])):
            return None
    firsts = np.array([values.number(parts[1] or parts[3], "") for parts in found])
    seconds = [parts[2] or parts[4] for parts in found]
    heights = [values.try_angle(word) for _, word in words]
    may_be_pairs = all(seconds) and not any(parts[1] in ("-0", "−0") for parts in found)
    may_be_heights = None not in heights and np.abs(firsts).max() <= 90
    if may_be_pairs:
        after = np.array([values.number(second, "") for second in seconds])
        must_be_pairs = layout in _PAIR_LAYOUTS or not may_be_heights
        if must_be_pairs or (layout is None and _are_pairs(firsts, after, file)):
            return numbers, np.column_stack([firsts, after]).tolist()
    if None in heights or layout in _PAIR_LAYOUTS:
        return None
    is_counted = not seconds[0] and firsts[0] == len(words) - 1
    return (numbers, [[height or 0.0] for height in heights]) if may_be_heights or is_counted else None


def _words(line: str) -> list[str]:
    """A line's readings: none on a line of remarks, several in a row of ``azimuth:altitude``, else one."""
    line = COMMENT.split(line, 1)[0].strip(" \t;")
    # A spreadsheet pads a pair with commas, but a lone number before a comma is a pair with a gap in it.
    line = line.rstrip(",") if "," in line.rstrip(",") or ":" in line else line
    # A reading begins with a digit, after any sign.
    if not re.match("[-+−]?[0-9]", line):
        return []
    # "0:5, 90:8; 180:3" has three words.
    words = re.split("[ ,;\t]+", line)
    return words if len(words) > 2 and all(word.count(":") == 1 for word in words) else [line]


def _are_pairs(firsts: Floats, seconds: Floats, file: str) -> bool:
    """Whether words such as ``6,5``, all under 90, are pairs rather than heights. It asks if both fit."""
    if _is_a_sweep(firsts):
        return True
    if seconds.max() <= 360 and (_is_a_sweep(seconds) or np.ptp(seconds) > 99):
        cause = "each line could be an altitude and then an azimuth, or one height with decimals"
        raise question(file, cause, "columns", "altitude-azimuth", "altitude")
    are_distinct = np.unique(firsts).size == firsts.size
    if _runs_one_way(firsts) or (are_distinct and np.ptp(firsts) >= _A_SWEEP_DEG and seconds.max() > 9):
        cause = "each line could be an azimuth and then an altitude, or one height with decimals"
        raise question(file, cause, "columns", "azimuth-altitude", "altitude")
    return False


def _is_a_sweep(angles: Floats) -> bool:
    return _runs_one_way(angles) and bool(np.ptp(angles) >= _A_SWEEP_DEG)


def _runs_one_way(angles: Floats) -> bool:
    """Whether they only rise or only fall, as a survey's azimuths do. One may repeat, at an upright edge."""
    steps = np.diff(angles)
    return bool(((steps >= 0).all() or (steps <= 0).all()) and (steps != 0).mean() >= 0.5)


def _paired(numbers: list[int], rows: list[list[float]], file: str, layout: str | None) -> HorizonFile:
    """A horizon from rows of two numbers. ``numbers`` has each row's line number, for messages."""
    if layout and len(rows) == 1 and len(rows[0]) % 2 == 0:
        rows = np.reshape(rows, (-1, 2)).tolist()
        numbers = numbers * len(rows)
    first, second = pairs(numbers, rows, file).T
    if layout is None and _look_swapped(first, second):
        cause = "its columns look swapped, with altitude first"
        raise question(file, cause, "columns", "altitude-azimuth", "azimuth-altitude")
    if layout == "altitude-azimuth":
        first, second = second, first
    return HorizonFile(file, PAIRS, first, {"": second}, numbers, is_from_zenith=layout == "azimuth-zenith")


def _look_swapped(first: Floats, second: Floats) -> bool:
    """Whether the first column looks like altitudes, and the second like azimuths."""
    if np.abs(first).max() > 90:
        return False
    is_only_sweep = _is_a_sweep(second) and not _runs_one_way(first)
    return bool(is_only_sweep or (np.abs(second).max() > 90 and np.ptp(second) > 90 and np.ptp(first) <= 100))


def _evenly_spaced(numbers: list[int], heights: Floats, file: str, layout: str | None) -> HorizonFile:
    """Heights clockwise from north, less a count before them or a repeat of north after them."""
    notes = []
    if layout == "count-altitude" or (layout is None and _begins_with_count(heights, file)):
        if heights[0] != heights.size - 1:
            raise SunpathError(
                f"it begins with a count of {heights[0]:g}, but {heights.size - 1} heights follow. Is it cut "
                "short?",
                file,
                numbers[0],
            )
        numbers, heights = numbers[1:], heights[1:]
        notes.append("Its first number was taken for the count of its heights.")
    if heights.size < _FEWEST_HEIGHTS:
        raise SunpathError(
            "there are too few readings to make a horizon. Give them all round the circle.", file, numbers[0]
        )
    if heights[0] == heights[-1] and _is_usual_count(heights.size - 1) and not _is_usual_count(heights.size):
        numbers, heights = numbers[:-1], heights[:-1]
        notes.append("Its last height was taken for north again.")
    azimuths = np.arange(heights.size) * (360 / heights.size)
    return HorizonFile(file, HEIGHTS, azimuths, {"": heights}, numbers, "true", notes=notes)


def _begins_with_count(heights: Floats, file: str) -> bool:
    """Whether the first number counts the heights after it. The user is asked if it may be a height."""
    first, following = heights[0], len(heights) - 1
    if first > 90:
        return bool(following and first == int(first) and heights[1:].max() <= 90)
    if first != following or following < _FEWEST_HEIGHTS or not _is_usual_count(following):
        return False
    if _is_usual_count(len(heights)) or heights[-1] == first:
        cause = (
            f"its first number, {first:g}, could be the count of the heights that follow, or a height itself"
        )
        raise question(file, cause, "columns", "count-altitude", "altitude")
    return True


def _is_usual_count(count: int) -> bool:
    """Whether so many readings round the circle are a whole number of quarter degrees apart."""
    return 1440 % count == 0
