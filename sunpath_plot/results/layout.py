"""Paragraphs and tables for a terminal."""

import textwrap
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

WIDTH = 88


@dataclass(frozen=True)
class Table:
    """Figures that the terminal and the report both set out. A heading may have two lines.

    The last ``totals`` rows sum up the others.
    """

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    totals: int = 0

    def __str__(self) -> str:
        headings = [heading.split("\n") for heading in self.header]
        lines = [[heading[0] if len(heading) > 1 else "" for heading in headings]]
        lines = [*filter(any, lines), [heading[-1] for heading in headings]]
        return f"{paragraph(self.title)}\n{table([*lines, *self.rows])}"


def paragraph(*sentences: str | None, indent: str = "") -> str:
    """Join the sentences that are not empty, and wrap them so that a figure stays beside its unit."""
    text = " ".join(sentence for sentence in sentences if sentence)
    # textwrap breaks lines only at white space, so a NUL stands in for each space that must not break.
    text = text.replace(" %", "\0%").replace(" kWh", "\0kWh")
    wrapped = textwrap.fill(
        text,
        WIDTH,
        initial_indent=indent,
        subsequent_indent=" " * len(indent),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return wrapped.replace("\0", " ")


def bullets(sentences: Iterable[str | None]) -> str:
    return "\n".join(paragraph(sentence, indent="  - ") for sentence in sentences if sentence)


def table(rows: Sequence[Sequence[str]], left: Collection[int] = (0,)) -> str:
    """Set rows in columns. They are aligned right, except those whose indexes are in ``left``."""
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        pads = [" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = [
            cell + pad if index in left else pad + cell
            for index, (cell, pad) in enumerate(zip(row, pads, strict=True))
        ]
        lines.append(("  " + "  ".join(cells)).rstrip())
    return "\n".join(lines)


def blocks(*parts: str | Table | None) -> str:
    """Join the parts that are not empty, with a blank line between them."""
    return "\n\n".join(str(part) for part in parts if part) + "\n"


def _width(text: str) -> int:
    """Count the columns that text takes in a terminal."""
    return len(text) if text.isascii() else sum(map(_character_width, text))


def _character_width(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    is_wide = unicodedata.east_asian_width(character) in ("W", "F")
    return 2 if is_wide else 1
