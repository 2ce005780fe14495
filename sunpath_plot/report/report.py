"""The site shading assessment report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ..arguments import checked
from ..assessment.assess import assess
from ..assessment.results import Assessment
from ..assessment.study import Study
from ..assessment.whatif import at_point
from ..choices import PURPOSES, TimeBasis
from ..errors import SunpathError, require_choice
from ..formats import limits
from ..formats.files import read_bytes
from ..saving import PathLike, check_output, write_whole
from ..site import Site
from .blocks import Block, heading, paragraph, units
from .caveats import for_the_reader
from .findings import Findings
from .front import front_page
from .method import method_section, survey_section
from .planning import rules_section, rules_table, shadows_section
from .subject import Subject
from .typeset import Document

_LOGO_KINDS = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpg", b"GIF8": "gif"}
_NOTES_ON_PAGE_ONE = 450


@dataclass(frozen=True)
class Written:
    """The assessment that a report sets out, every warning met in making it, and its first sentence."""

    assessment: Assessment
    warnings: tuple[str, ...]
    lead: str = ""


@checked("site")
def write_report(
    site: Site | Study,
    path: PathLike,
    *,
    paper: str = "a4",
    point: str | None = None,
    time: TimeBasis | None = None,
    dates: Sequence[date] = (),
    years: float = 0,
    against: Site | None = None,
    rules: Sequence[str] = (),
    purpose: str | None = None,
    brief: bool = False,
    uncertainty: bool = True,
    progress: Callable[[float], None] | None = None,
) -> Written:
    """Assess a site, and write the PDF report.

    Args:
        paper: ``a4`` or ``letter``.
        point: The one point to report on. By default all.
        purpose: ``solar``, ``garden`` or ``planning``, in place of the site's own.
        brief: Two pages only.
        uncertainty: Whether to find the likely range of the loss.
        progress: Called with the share of the work that is done.

    The other keywords are as for :func:`assess`.
    """
    study, advance = Study.of(site), progress or (lambda _: None)
    site = study.site.with_rules(rules)
    purpose = purpose or site.report.purpose
    require_choice("purpose", purpose, PURPOSES)
    inputs = site.files + (against.files if against else ())
    require_pdf(path, inputs)
    if point:
        site, against = at_point(site, against, point)
    study = study if site is study.site else study.changed(site)
    charts = 2 if brief else 4 + len(site.points) + bool(site.area) + 2 * (bool(against) + bool(years))
    document = Document(paper, lambda drawn: advance(0.3 + 0.6 * min(drawn / charts, 1)))
    logo = _logo(document, site.report.logo) if site.report.logo else None
    is_uncertain = (
        uncertainty and purpose == "solar" and any(thing.measured for thing in site.all_obstructions)
    )
    advance(0.05)
    result = assess(study, time=time, dates=dates, uncertainty=is_uncertain, years=years, against=against)
    advance(0.3)

    after = (
        study.beside(against).grown(years).at(result.against.worst_point)
        if against and result.against
        else None
    )
    subject = Subject(document, purpose, result, study.grown(years).at(result.worst_point), study, after)
    front = front_page(subject)
    blocks = (_brief if brief else _in_full)(subject, dates, front["rules"] is not None)
    notes = site.report.notes or ""
    if len(notes) + 80 * notes.count("\n") > _NOTES_ON_PAGE_ONE:
        blocks, notes = [heading("Notes", 1), paragraph(notes), *blocks], "The notes are on the next page."
    doubts = result.against.warnings if result.against else ()
    warnings = list(dict.fromkeys([*result.warnings, *doubts, *subject.warnings]))
    printed = for_the_reader(warnings, inputs)
    blocks += method_section(result, printed, purpose, brief)
    if printed:
        front["basis"] += (
            f" See the {'warning' if len(printed) == 1 else f'{len(printed)} warnings'} under Method and "
            "limits."
        )
    data = front | {"logo": logo, "notes": notes, "brief": brief, "units": units(blocks)}
    pdf, glyph_warnings = document.typeset("report.typ", data, site.report.logo)
    write_whole(path, pdf, inputs)
    advance(1)
    return Written(result, (*warnings, *glyph_warnings), front["lead"])


def _in_full(subject: Subject, dates: Sequence[date], rules_are_in_front: bool) -> list[Block]:
    findings, survey = Findings(subject), survey_section(subject.result, subject.purpose)
    if subject.purpose == "planning":
        plans = shadows_section(subject, dates, subject.document.height_in - 1)
        rules = rules_section(subject, has_table=not rules_are_in_front, shown=1)
        return [*rules, *plans, *findings.what_ifs(), *findings.points(), *survey]
    if subject.purpose == "garden":
        return [
            *findings.sun_through_the_year(),
            *findings.obstructions(),
            *findings.points(),
            *rules_section(subject),
            *findings.what_ifs(),
            *survey,
        ]
    found = [*findings.months(), *findings.obstructions(), *findings.points(), *findings.area()]
    return [*found, *rules_section(subject), *findings.what_ifs(), *survey]


def _brief(subject: Subject, dates: Sequence[date], rules_are_in_front: bool) -> list[Block]:
    findings, result = Findings(subject), subject.result
    rules = (
        [heading("Sunlight rules"), rules_table(result)] if result.rules and not rules_are_in_front else []
    )
    plans = (
        shadows_section(subject, dates[:3], subject.document.height_in - 2.9)
        if subject.purpose == "planning"
        else []
    )
    return [*rules, *plans] if plans else [*findings.in_brief(), *rules]


def require_pdf(path: PathLike, inputs: Sequence[Path]) -> None:
    check_output(path, inputs)
    if Path(path).suffix.lower() != ".pdf":
        raise SunpathError("this is written as a PDF, so its name must end in .pdf.", str(path))


def _logo(document: Document, path: Path) -> str:
    data = read_bytes(path, "logo", limits.LOGO_BYTES)
    kind = next(
        (kind for start, kind in _LOGO_KINDS.items() if data.startswith(start)),
        "svg" if b"<svg" in data[:4000] else None,
    )
    if kind is None:
        raise SunpathError("a logo must be a PNG, JPEG, GIF or SVG picture.", str(path))
    return document.attach(data, kind)
