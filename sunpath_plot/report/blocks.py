"""The kinds of content that the report's template can set."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

Block = dict[str, Any]


def heading(text: str, level: int = 2) -> Block:
    return {"type": "heading", "text": text, "level": level}


def lead(*sentences: str | None) -> Block:
    """Words that introduce what follows, and stay on its page."""
    return {"type": "lead", "text": " ".join(filter(None, sentences))}


def paragraph(text: str) -> Block:
    return {"type": "paragraph", "text": text}


def bullets(sentences: Iterable[str | None]) -> Block:
    return {"type": "bullets", "items": list(filter(None, sentences))}


def figure(page: int, description: str, width: float = 1.0) -> Block:
    return {"type": "figure", "page": page, "description": description, "width": width}


def table(
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    widths: Sequence[float],
    left: Collection[int] = (0,),
    totals: int = 0,
) -> Block:
    """Columns share the page by ``widths``. The last ``totals`` rows are bold."""
    aligned_left = [index in left for index in range(len(widths))]
    return {
        "type": "table",
        "header": header,
        "rows": rows,
        "widths": widths,
        "left": aligned_left,
        "totals": totals,
    }


def terms(pairs: Iterable[tuple[str, str | None]]) -> Block:
    return {"type": "terms", "rows": [pair for pair in pairs if pair[1]]}


def heat_table(header: Sequence[str], rows: Sequence[tuple[str, Sequence[int | None]]]) -> Block:
    """Percentages, each cell as dark as its value."""
    return {"type": "heat", "header": header, "rows": rows}
