"""The exception that bad input raises, the warning that unlikely input gives, and checks of arguments."""

import re
import reprlib
from collections.abc import Iterable, Sequence
from numbers import Real
from types import UnionType
from typing import Any, Self


class Message(str):
    """The text of an error or a warning, which keeps the ``parts`` that it was joined from.

    Plain parts are shown everywhere as they are. The editor has its own words for a :class:`KeyName`, for
    :class:`Advice` and for a :class:`Location`. An f-string would lose the parts, so put one message inside
    another as a part::

        Message(KeyName("base_height"), " needs a distance", Advice(", as in distance: [9, 7]"), ".")
    """

    parts: tuple[str, ...]

    def __new__(cls, *parts: str) -> Self:
        message = super().__new__(cls, "".join(parts))
        message.parts = parts
        return message


class KeyName(str):
    """A key of the site file within a message. The editor may show the label of its field."""


class Advice(str):
    """Words that suit only someone who types YAML or runs a command. The editor says ``instead``."""

    instead: str

    def __new__(cls, text: str, instead: str = "") -> Self:
        advice = super().__new__(cls, text)
        advice.instead = instead
        return advice


class Location(str):
    """The ``file:line:`` that opens a message. The editor leaves it out if the file is the one it shows."""

    file: str


class SunpathError(ValueError):
    """Input that cannot be used. The text gives the file and line, where known, then cause and cure.

    Where several mistakes were found at once, the text has a line for each and ``errors`` has them all.
    The other attributes are the first's.

    Args:
        message: The cause and the cure, in words for the user.
        file: The name of the file that has the mistake. By default there is none.
        line: The line of that file, counted from 1. By default there is none.
        key: The key of the site file that it is about, such as ``base_height``. By default there is none.

    Example:
        >>> try:
        ...     load_site(latitude_deg=100)
        ... except SunpathError as error:
        ...     print(error.message)
        latitude is 100, but must be from -90 to 90.
    """

    def __init__(
        self, message: str, file: str | None = None, line: int | None = None, key: str | None = None
    ) -> None:
        self.text = located(message, file, line)
        super().__init__(self.text)
        self.errors: tuple[SunpathError, ...] = (self,)
        self.message = message
        self.file = file
        self.line = line
        self.key = key


class WhichOne(SunpathError):
    """Input that could mean several things. Any of the ``choices`` could be typed to settle it."""

    def __init__(self, message: str, choices: Sequence[str], file: str | None = None) -> None:
        super().__init__(message, file)
        self.choices = tuple(choices)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return WhichOne, (self.message, self.choices, self.file)


class SunpathWarning(UserWarning):
    """A warning about the input of a function whose result, such as a DataFrame, has no place to hold it.

    :func:`shaded_irradiance` gives one if its weather has light at night, for example. Other results keep
    theirs as text, in their ``warnings``.

    Example:
        To be stopped by such input, have Python raise the warning as an error. This light is at night:

        >>> import warnings
        >>> site = load_site(latitude_deg=40, longitude_deg=0)
        >>> hours = pd.date_range("2026-06-01", periods=24 * 30, freq="h", tz="UTC")
        >>> light = np.where(hours.hour < 2, 20.0, 0.0)
        >>> weather = pd.DataFrame({"ghi": light, "dni": 0.0, "dhi": light}, hours)
        >>> with warnings.catch_warnings():
        ...     warnings.simplefilter("error", SunpathWarning)
        ...     shaded_irradiance(site, weather, label="start")
        Traceback (most recent call last):
        sunpath_plot.base.errors.SunpathWarning: weather: ...
    """


def together(errors: Sequence[SunpathError], has_more: bool = False) -> SunpathError:
    """One error that tells of several."""
    if len(errors) == 1:
        return errors[0]
    joined = SunpathError(errors[0].message, errors[0].file, errors[0].line, errors[0].key)
    joined.errors = tuple(errors)
    lines = [error.text for error in errors]
    if has_more:
        lines.append("Mend these, and run again to see any more.")
    joined.text = Message(lines[0], *(Message("\n", line) for line in lines[1:]))
    joined.args = (joined.text,)
    return joined


def printable(text: str) -> str:
    """Text with its control characters spelt out, so that a terminal shows them and does not obey them."""
    # The pattern matches every control character but tab and newline, such as the escape \x1b.
    return re.sub("[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: f"\\x{ord(found[0]):02x}", text)


def located(message: str, file: str | None, line: int | None = None) -> str:
    """Prefix a message with ``file:line:``, as compilers do."""
    if file is None:
        return message
    location = Location(f"{file}:{line}: " if line else f"{file}: ")
    location.file = file
    return Message(location, message)


def suggestion(word: str, known: Iterable[str]) -> str:
    """Offer the nearest known word, or all of them when none is near."""
    from difflib import get_close_matches

    words = list(known)
    nearest = get_close_matches(word, words, n=1)
    return f"Did you mean {nearest[0]}?" if nearest else f"Use one of: {', '.join(words)}."


def require_choice(name: str, value: str, known: Iterable[str]) -> None:
    """Refuse a value that is not among the known ones."""
    if not isinstance(value, str) or value not in known:
        raise SunpathError(f"{name} cannot be {value!r}. {suggestion(str(value), known)}")


def require_range(name: str, value: float | None, low: float, high: float) -> None:
    """Refuse a number outside ``low`` to ``high``, or NaN. ``None`` passes."""
    if value is None:
        return
    require_type(name, value, Real, "a number")
    if not low <= value <= high:
        raise SunpathError(Message(KeyName(name), f" is {value:g}, but must be from {low:g} to {high:g}."))


def require_type(name: str, value: object, kind: type | UnionType, wanted: str) -> None:
    """Refuse a Python value of another type. ``wanted`` names the right one in words."""
    if not isinstance(value, kind) or (kind is Real and isinstance(value, bool)):
        raise SunpathError(f"{name} must be {wanted}, not {reprlib.repr(value)}.")


def plain_number(name: str, value: Any, low: float, high: float) -> Any:
    """A checked number as Python's own, whatever numpy type it came as. ``None`` passes."""
    require_range(name, value, low, high)
    return value.item() if hasattr(value, "item") else value
