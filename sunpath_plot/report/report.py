"""The site shading assessment report."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from ..arguments import checked
from ..assessment.assess import assess
from ..assessment.results import Assessment
from ..assessment.study import Study
from ..assessment.whatif import at_point
from ..choices import MONTH_ABBREVIATIONS, TimeBasis
from ..errors import SunpathError
from ..formats import limits
from ..formats.files import read_bytes
from ..render.sunpath.chart import SunPathChart
from ..render.sunpath.obstructions import are_numbered
from ..results import phrases
from ..saving import PathLike, check_output, write_whole
from ..site import Site
from .blocks import heading, paragraph
from .findings import Findings
from .method import method_section, survey_section
from .typeset import Document

_LOGO_KINDS = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpg", b"GIF8": "gif"}
_NOTES_ON_PAGE_ONE = 450


@dataclass(frozen=True)
class Written:
    """The assessment that a report sets out, and every warning met in making it."""

    assessment: Assessment
    warnings: tuple[str, ...]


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
) -> Written:
    """Assess a site, with its uncertainty, and write the PDF report.

    ``paper`` is ``a4`` or ``letter``. ``point`` names the one point to report on; by default all.
    The other keywords are as for :func:`assess`.
    """
    study = Study.of(site)
    site = study.site
    inputs = site.files + (against.files if against else ())
    require_pdf(path, inputs)
    if point:
        site, against = at_point(site, against, point)
        study = study.changed(site)
    document = Document(paper)
    logo = _logo(document, site.report.logo) if site.report.logo else None
    measured = any(thing.measured for thing in site.all_obstructions)
    result = assess(study, time=time, dates=dates, uncertainty=measured, years=years, against=against)
    shown = study.grown(years).at(result.worst_point)
    studies = {id(result): shown, id(result.today): study}
    if against:
        studies[id(result.against)] = study.beside(against).grown(years)
    findings = Findings(document, result, shown)
    blocks = [
        *findings.months(),
        *findings.obstructions(),
        *findings.points(),
        *findings.area(),
        *findings.what_ifs(studies),
    ]
    notes = site.report.notes or ""
    if len(notes) + 80 * notes.count("\n") > _NOTES_ON_PAGE_ONE:
        blocks, notes = [heading("Notes", 1), paragraph(notes), *blocks], "The notes are on the next page."
    warnings = list(dict.fromkeys([*result.warnings, *findings.warnings]))
    # The reader of a report has no use for the folders of whoever made it.
    printed = [_without_folders(warning, inputs) for warning in warnings]
    blocks += survey_section(result.today or result) + method_section(result, printed)
    data = _first_page(document, result, shown, len(warnings)) | {
        "logo": logo,
        "notes": notes,
        "blocks": blocks,
    }
    pdf, glyph_warnings = document.typeset("report.typ", data, site.report.logo)
    write_whole(path, pdf, inputs)
    return Written(result, (*warnings, *glyph_warnings))


def require_pdf(path: PathLike, inputs: Sequence[Path]) -> None:
    check_output(path, inputs)
    if Path(path).suffix.lower() != ".pdf":
        raise SunpathError("this is written as a PDF, so its name must end in .pdf.", str(path))


def _without_folders(warning: str, inputs: Sequence[Path]) -> str:
    for file in inputs:
        warning = warning.replace(str(file), file.name)
    return warning


def _logo(document: Document, path: Path) -> str:
    data = read_bytes(path, "logo", limits.LOGO_BYTES)
    kind = next(
        (kind for start, kind in _LOGO_KINDS.items() if data.startswith(start)),
        "svg" if b"<svg" in data[:4000] else None,
    )
    if kind is None:
        raise SunpathError("a logo must be a PNG, JPEG, GIF or SVG picture.", str(path))
    return document.attach(data, kind)


def _first_page(document: Document, result: Assessment, study: Study, warning_count: int) -> dict[str, Any]:
    site, year, point = result.site, result.year, result.point()
    details, spread = site.report, year.beam_lost_range_percent
    people = [
        ("Prepared for", details.prepared_for),
        ("Prepared by", details.prepared_by),
        ("Surveyed", phrases.day(site.surveyed, year=True) if site.surveyed else None),
        ("Date", phrases.day(details.dated or date.today(), year=True)),
    ]
    has_range = spread is not None and spread[1] > spread[0]
    tiles = [
        (
            "Beam lost",
            phrases.percent(year.beam_lost_percent),
            f"likely {phrases.loss_range(*spread)}" if spread and has_range else "of direct sunlight",
        ),
        ("Solar access", phrases.percent(year.solar_access_percent), "of all light gets through"),
        ("TOF", phrases.percent(year.tof_percent), "of the best tilt's light"),
        ("TSRF", phrases.percent(year.tsrf_percent), "solar access × TOF"),
        ("Hours shaded", phrases.number(year.sun_hours_lost), f"of {phrases.number(year.sun_hours)} a year"),
    ]
    lead, *rest = phrases.verdict(result)
    basis = [
        f"Figures are for a collector {phrases.collector(site, point.collector)}, and {site.sky.description}."
        if len({one.collector for one in result.points}) == 1
        else f"Figures are for each point's own collector, and {site.sky.description}.",
        phrases.sky_caveat(site),
        phrases.north(study.plates),
        "Numbers on the chart are those under What casts the shade." * are_numbered(study.silhouettes),
        f"See the {'warning' if warning_count == 1 else f'{warning_count} warnings'} under Method and limits."
        * bool(warning_count),
    ]
    where = f" at {point.name}" if site.points else ""
    chart = SunPathChart(
        study, size=(document.width_in, document.height_in - 5.3), heading=False, photo=bool(study.plates)
    )
    return {
        "title": site.name or "Open site",
        "place": " · ".join(filter(None, [details.address, phrases.place(site)])),
        "people": [pair for pair in people if pair[1]],
        "lead": lead,
        "verdict": " ".join([*rest, *phrases.electricity(result)]),
        "tiles": tiles,
        "months": [
            ["", *MONTH_ABBREVIATIONS],
            ["Beam lost, %", *(phrases.number(month.beam_lost_percent) for month in result.months)],
            ["Solar access, %", *(phrases.number(month.solar_access_percent) for month in result.months)],
        ],
        "criteria": phrases.criteria(result),
        "chart": document.chart(chart),
        "chart_title": f"The sun's paths{' and what blocks them' * bool(point.obstructions)}{where}",
        "basis": " ".join(filter(None, basis)),
    }
