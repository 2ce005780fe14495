"""The one exception that bad input raises."""

from collections.abc import Iterable


class SunpathError(ValueError):
    """Input that cannot be used. The text gives the file and line, where known, then cause and cure."""

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(located(message, file, line))
        self.message = message
        self.file = file
        self.line = line


def located(message: str, file: str | None, line: int | None = None) -> str:
    """Prefix a message with ``file:line:``, as compilers do."""
    if file is None:
        return message
    return f"{file}:{line}: {message}" if line else f"{file}: {message}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """Offer the nearest known word, or all of them when none is near."""
    from difflib import get_close_matches

    words = list(known)
    nearest = get_close_matches(word, words, n=1)
    return f"Did you mean {nearest[0]}?" if nearest else f"Use one of: {', '.join(words)}."


def require_choice(name: str, value: str, known: Iterable[str]) -> None:
    """Refuse a value that is not among the known ones."""
    if value not in known:
        raise SunpathError(f"{name} cannot be {value!r}. {suggestion(str(value), known)}")


def require_range(name: str, value: float | None, low: float, high: float) -> None:
    """Refuse a number outside ``low`` to ``high``, or NaN. ``None`` passes."""
    if value is not None and not low <= value <= high:
        raise SunpathError(f"{name} is {value:g}, but must be from {low:g} to {high:g}.")
