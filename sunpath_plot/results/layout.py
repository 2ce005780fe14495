"""Paragraphs and tables for a terminal."""

import textwrap
import unicodedata
from collections.abc import Collection, Iterable, Sequence

WIDTH = 88


def paragraph(*sentences: str | None, indent: str = "") -> str:
    """Wrapped text in which a figure stays beside its unit."""
    text = (
        " ".join(sentence for sentence in sentences if sentence).replace(" %", "\0%").replace(" kWh", "\0kWh")
    )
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
    """Aligned columns: to the right, but for those named in ``left``."""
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


def blocks(*parts: str | None) -> str:
    return "\n\n".join(part for part in parts if part) + "\n"


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text
    )
