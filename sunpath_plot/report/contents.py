"""What goes into each kind of report, and in what order."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from ..base.errors import SunpathError
from ..formats import limits
from ..formats.files import read_bytes
from .blocks import Block, Section, heading, paragraph, units
from .findings import Findings
from .front import front_page
from .method import method_section, survey_section
from .panels import panels_section, wirings
from .places import map_section, places_section
from .planning import rules_section, rules_table, shadows_section
from .subject import Subject
from .typeset import Picture
from .warnings import for_the_reader
from .what_ifs import what_ifs

_LOGO_KINDS = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpg", b"GIF8": "gif"}
# Page 1 has room for this many characters of the user's notes. A line break counts as a line of them.
_NOTES_ON_PAGE_ONE = 450
_CHARACTERS_A_LINE = 80


def contents(
    subject: Subject,
    dates: Sequence[date],
    brief: bool,
    inputs: Sequence[Path],
    progress: Callable[[float], None],
) -> tuple[dict[str, Any], list[str]]:
    """Make the report's sections, and return the template's data and every warning met."""
    result = subject.result
    details = result.site.report
    logo = _logo(details.logo) if details.logo else None
    # Page 1 comes first, so that the sections can leave out what it shows.
    front = front_page(subject)
    sections = _brief(subject, dates) if brief else _in_full(subject, dates)
    blocks: list[Block] = []
    for done, section in enumerate(sections):
        progress(done / len(sections))
        blocks += section()
    notes = details.notes or ""
    if len(notes) + _CHARACTERS_A_LINE * notes.count("\n") > _NOTES_ON_PAGE_ONE:
        blocks = [heading("Notes", 1), paragraph(notes), *blocks]
        notes = "The notes are on the next page."
    warnings_after = result.against.warnings if result.against else ()
    warnings = list(dict.fromkeys([*result.warnings, *warnings_after, *subject.warnings]))
    printed = for_the_reader(warnings, inputs)
    blocks += method_section(result, printed, subject.purpose.is_for_panels, brief)
    if printed:
        counted = "warning" if len(printed) == 1 else f"{len(printed)} warnings"
        front["basis"] += f" See the {counted} under Method and limits."
    return front | {"logo": logo, "notes": notes, "brief": brief, "units": units(blocks)}, warnings


def _in_full(subject: Subject, dates: Sequence[date]) -> list[Section]:
    """List the sections between page 1 and the method, in the order that suits the report's purpose."""
    findings = Findings(subject)
    by_name: dict[str, Callable[[], list[Section]]] = {
        "panels": lambda: [partial(panels_section, subject)],
        "places": lambda: [partial(places_section, subject)],
        "map": lambda: [partial(map_section, subject)],
        "months": findings.months,
        "calendar": lambda: [findings.sun_through_the_year],
        "obstructions": lambda: [findings.obstructions],
        "skies": findings.skies,
        "skies as they stand": lambda: [] if subject.after else findings.skies(),
        "rules": lambda: [partial(rules_section, subject)],
        "plans": lambda: [partial(shadows_section, subject, dates, subject.document.height_in - 1)],
        "changes": lambda: [partial(what_ifs, subject)],
    }
    names = subject.purpose.report_sections if subject.answer.figures else ()
    survey = partial(survey_section, subject.result, subject.purpose.is_for_panels)
    return [*(section for name in names for section in by_name[name]()), survey]


def _brief(subject: Subject, dates: Sequence[date]) -> list[Section]:
    """List the one section of a brief report, which shares page 2 with the method."""
    result = subject.result

    def second_page() -> list[Block]:
        has_rules = result.rules and "rules" not in subject.in_front
        rules = [heading("Sunlight rules"), rules_table(result)] if has_rules else []
        if "plans" in subject.purpose.report_sections and (
            plans := shadows_section(subject, dates[:3], subject.document.height_in - 2.9)
        ):
            return [*rules, *plans]
        return [*wirings(result), *Findings(subject).in_brief(), *rules]

    return [second_page] if subject.answer.figures else []


def _logo(path: Path) -> Picture:
    """Read a logo, and tell its format from its bytes, since its name may mislead."""
    data = read_bytes(path, "logo", limits.LOGO_BYTES)
    for start, kind in _LOGO_KINDS.items():
        if data.startswith(start):
            return Picture(data, kind)
    if b"<svg" in data[:4000]:
        return Picture(data, "svg")
    raise SunpathError("a logo must be a PNG, JPEG, GIF or SVG picture.", str(path))
