"""The kinds of content that the report's template can set."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

from ..results.layout import Table
from .typeset import Picture

Block = dict[str, Any]
Section = Callable[[], list[Block]]
"""Blocks yet to be made, which depend on no other section's."""

# A table of more lines than the first may break across pages, into pieces of at least the second.
_LINES_KEPT_WHOLE = 22
_LINES_A_PIECE = 6


def heading(text: str, level: int = 2) -> Block:
    return {"type": "heading", "text": text, "level": level}


def lead(*sentences: str | None) -> Block:
    """Make the words that introduce what follows, and stay on its page. Empty sentences are left out."""
    return {"type": "lead", "text": " ".join(filter(None, sentences))}


def paragraph(text: str) -> Block:
    return {"type": "paragraph", "text": text}


def bullets(sentences: Iterable[str | None]) -> Block:
    return {"type": "bullets", "items": list(filter(None, sentences))}


def figure(file: Picture, description: str, width: float, height_pt: float) -> Block:
    return {"type": "figure", "file": file, "description": description, "width": width, "height": height_pt}


def table(
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    widths: Sequence[float],
    left: Collection[int] = (0,),
    totals: int = 0,
) -> Block:
    """Make a table whose columns share the page in proportion to ``widths``.

    Columns are aligned right, except those whose indexes are in ``left``. The last ``totals`` rows are bold.
    """
    aligned_left = [index in left for index in range(len(widths))]
    return {
        "type": "table",
        "header": header,
        "rows": rows,
        "widths": widths,
        "left": aligned_left,
        "totals": totals,
        "verdicts": None,
    }


def shared_table(found: Table | None, *sentences: str | None) -> list[Block]:
    """Set one of the tables that the terminal has too, if there is one, after its title and more words."""
    if found is None:
        return []
    # The first column holds names, and is as wide as they need, within reason.
    longest = max(len(row[0]) for row in found.rows)
    widths = [min(max(longest / 100, 0.07), 0.3) * len(found.header) * 1.3] + [1.0] * (len(found.header) - 1)
    return [
        lead(f"{found.title}.", *sentences),
        table(found.header, found.rows, widths, totals=int(found.totals)),
    ]


def terms(pairs: Iterable[tuple[str, str | None]]) -> Block:
    """Make a list of terms and their descriptions, leaving out those with no description."""
    return {"type": "terms", "rows": [pair for pair in pairs if pair[1]]}


def heat_table(header: Sequence[str], rows: Sequence[tuple[str, Sequence[int | None]]]) -> Block:
    """Make a table of percentages, in which each cell is as dark as its value."""
    return {"type": "heat", "header": header, "rows": rows}


def units(blocks: Iterable[Block]) -> list[list[Block]]:
    """Group blocks into what must stay on one page: each with the headings and leads before it."""
    found: list[list[Block]] = [[]]
    for block in blocks:
        for piece in _pieces(block) if block["type"] == "table" else [block]:
            found[-1].append(piece)
            if piece["type"] not in ("heading", "lead"):
                found.append([])
    return [unit for unit in found if unit]


def _pieces(whole: Block) -> list[Block]:
    """Cut a long table where a page may break. No piece is so short as to look stranded."""
    rows = whole["rows"]
    # A cell is reckoned to wrap every 90 characters.
    lines = [max(cell.count("\n") + 1 + len(cell) // 90 for cell in row) for row in rows]
    starts = [0]
    if sum(lines) > _LINES_KEPT_WHOLE:
        # The totals stay with at least one row above them.
        for index in range(1, len(rows) - whole["totals"]):
            lines_above, lines_below = sum(lines[starts[-1] : index]), sum(lines[index:])
            if min(lines_above, lines_below) >= _LINES_A_PIECE:
                starts.append(index)
    return [
        whole
        | {
            "rows": rows[start:stop],
            "verdicts": whole["verdicts"] and whole["verdicts"][start:stop],
            "totals": whole["totals"] if stop == len(rows) else 0,
            "continues": bool(start),
        }
        for start, stop in zip(starts, [*starts[1:], len(rows)], strict=True)
    ]
