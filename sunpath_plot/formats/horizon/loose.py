"""Lines of numbers with any separators, and with remarks among them."""

import re

import numpy as np

from ...base.errors import SunpathError
from .. import limits, values

# A spreadsheet's errors begin with # too.
# So this matches the # of "# north wall", but not that of "#N/A", "#DIV/0!" or "#NAME?".
COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])")
# What programs write where a number is missing: "NaN", "-inf", "n/a", "null" or "#REF!".
_NOT_A_NUMBER = re.compile(r"[-+]?(nan|inf(inity)?|n/?a|null|#.*)", re.IGNORECASE)


def _tokens(line: str) -> list[str]:
    """Split at tabs, spaces and semicolons, or else at commas. A comma that is left is a decimal one."""
    line = COMMENT.split(line, 1)[0] if "#" in line else line
    if '"' in line:
        # A comma inside quotes is a decimal one, so "8,5" with its quotes becomes 8.5.
        line = re.sub(r'"\s*([-+−]?[0-9]+),([0-9]+)\s*°?"', r"\1.\2", line).replace('"', "")
    parts = line.replace(";", " ").replace("|", " ").replace("°", " ").split()
    tokens = [token for part in parts if (token := part.strip(","))]
    # A number has one decimal mark at most, so the commas of "90,8,5" and "90,8.5" are separators.
    has_separating_commas = any(token.count(",") > 1 or ("," in token and "." in token) for token in tokens)
    if len(tokens) == 1 or has_separating_commas:
        return [piece for token in tokens for piece in token.split(",") if piece]
    return tokens


def numbers_in(line: str) -> list[float] | None:
    """A line's numbers, or ``None`` if it has a word in it. A pair may begin with a bearing such as SE."""
    tokens = _tokens(line)
    row = [values.try_angle(token) for token in tokens]
    if len(row) == 2 and row[0] is None:
        row[0] = values.try_compass(tokens[0])
    numbers = [value for value in row if value is not None]
    return numbers if len(numbers) == len(row) else None


def loose_rows(lines: list[str], file: str, first: int) -> tuple[list[int], list[list[float]]]:
    """Lines of numbers with any separators. Lines with words are comments, unless they look mistyped."""
    numbers, rows = [], []
    for number, line in enumerate(lines[first:], first + 1):
        if len(line) > 2 * limits.HORIZON_POINTS and sum(map(line.count, ",;\t")) > limits.HORIZON_POINTS:
            raise SunpathError(f"it may have at most {limits.HORIZON_POINTS:,} points.", file, number)
        if row := numbers_in(line):
            numbers.append(number)
            rows.append(row)
        elif row is None and looks_mistyped(line, among_data=bool(rows or first)):
            message = f"{values.shown(line.strip())} is not all numbers. Mend it, or put # before a remark."
            raise SunpathError(message, file, number)
    if not rows:
        raise SunpathError(
            "there are no readings in it. A horizon file has an azimuth and an altitude on each line.", file
        )
    return numbers, rows


def looks_mistyped(line: str, among_data: bool) -> bool:
    """Whether a line that is not all numbers is a spoilt reading, rather than a remark.

    ``among_data`` says that readings or a header came before it, which makes a remark less likely.
    """
    tokens = _tokens(line)
    angles = [
        value for token in tokens if (value := values.try_angle(token)) is not None and abs(value) <= 360
    ]
    starts_with_digit = bool(re.match(r"[-+−]?[0-9]", tokens[0]))
    if angles and _NOT_A_NUMBER.fullmatch(tokens[0]):
        return True
    # The pattern is a last cell that is a number, as in "9O, 12", whose first cell has a letter O.
    if among_data and ":" not in line and re.search(r"[,;\t] *[-+]?[0-9.]+$", line.strip(" \t,;")) and angles:
        return True
    if among_data:
        return starts_with_digit and (bool(angles) or len(tokens) <= 2)
    return starts_with_digit and bool(angles) and (len(tokens) == 2 or 2 * len(angles) > len(tokens))


def pairs(numbers: list[int], rows: list[list[float]], file: str) -> np.ndarray:
    """The rows as an array of two columns. ``numbers`` has each row's line number, for messages."""
    for number, row in zip(numbers, rows, strict=True):
        if len(row) != 2:
            cause = f"each line needs an azimuth and an altitude, but this has {len(row)} value(s)."
            if len(row) < 2:
                raise SunpathError(f"{cause} Add the other.", file, number)
            cure = "Write decimals with a point, or name the columns in a header."
            raise SunpathError(f"{cause} {cure}", file, number)
    return np.array(rows)
