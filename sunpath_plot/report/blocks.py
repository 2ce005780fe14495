"""The kinds of content that the report's template can set."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

from .typeset import Picture

Block = dict[str, Any]
Section = Callable[[], list[Block]]
"""Blocks yet to be made, which depend on no other section's."""

_LINES_KEPT_WHOLE, _LINES_A_PIECE = 22, 6


def heading(text: str, level: int = 2) -> Block:
    return {"type": "heading", "text": text, "level": level}


def lead(*sentences: str | None) -> Block:
    """Words that introduce what follows, and stay on its page."""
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
    """Columns share the page by ``widths``. The last ``totals`` rows are bold."""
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


def terms(pairs: Iterable[tuple[str, str | None]]) -> Block:
    return {"type": "terms", "rows": [pair for pair in pairs if pair[1]]}


def heat_table(header: Sequence[str], rows: Sequence[tuple[str, Sequence[int | None]]]) -> Block:
    """Percentages, each cell as dark as its value."""
    return {"type": "heat", "header": header, "rows": rows}


def units(blocks: Iterable[Block]) -> list[list[Block]]:
    """What stays on one page: each block with the headings and leads before it. A long table is in pieces."""
    found: list[list[Block]] = [[]]
    for block in blocks:
        for piece in _pieces(block) if block["type"] == "table" else [block]:
            found[-1].append(piece)
            found += [[]] * (piece["type"] not in ("heading", "lead"))
    return [unit for unit in found if unit]


def _pieces(whole: Block) -> list[Block]:
    """None is so short as to look stranded at the top or foot of a page."""
    rows = whole["rows"]
    lines = [max(cell.count("\n") + 1 + len(cell) // 90 for cell in row) for row in rows]
    starts = [0]
    for index in range(1, len(rows)) if sum(lines) > _LINES_KEPT_WHOLE else ():
        is_long = min(sum(lines[starts[-1] : index]), sum(lines[index:])) >= _LINES_A_PIECE
        starts += [index] * (is_long and len(rows) - index > whole["totals"])
    return [
        whole
        | {
            "rows": rows[start:stop],
            "verdicts": whole["verdicts"] and whole["verdicts"][start:stop],
            "totals": whole["totals"] * (stop == len(rows)),
            "continues": bool(start),
        }
        for start, stop in zip(starts, [*starts[1:], len(rows)], strict=True)
    ]
