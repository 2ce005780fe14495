"""The site shading assessment report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ..assessment.assess import assess
from ..assessment.results import Assessment
from ..assessment.study import Study
from ..assessment.whatif import at_point
from ..base.choices import PAPERS, TimeBasis
from ..base.errors import SunpathError, require_choice
from ..base.saving import PathLike, check_output, write_whole
from ..results.purposes import purpose_of
from ..site import Site
from ..site.arguments import checked
from .contents import contents
from .subject import Subject
from .typeset import Document


@dataclass(frozen=True)
class Written:
    """What ``write_report`` returns.

    Args:
        assessment: The assessment that the report sets out.
        warnings: Every warning met in making it.
        lead: The report's first sentence.
    """

    assessment: Assessment
    warnings: tuple[str, ...]
    lead: str = ""


@checked("site")
def write_report(
    site: Site | Study,
    path: PathLike,
    *,
    paper: str | None = None,
    point: str | None = None,
    time: TimeBasis | None = None,
    dates: Sequence[date] = (),
    years: float = 0,
    against: Site | None = None,
    rules: Sequence[str] = (),
    purpose: str | None = None,
    months: Sequence[int] = (),
    brief: bool = False,
    uncertainty: bool = True,
    progress: Callable[[float], None] | None = None,
) -> Written:
    """Assess a site, and write the PDF report.

    Args:
        site: The site, or a study of it whose work is then shared.
        path: The file to write. Its name must end in ``.pdf``.
        paper: ``a4`` or ``letter``. By default it is the one that the site's country uses.
        point: The name of the one point to report on. By default all are reported.
        time: ``solar``, ``standard`` or ``clock``, for the times of day. By default clock time where
            the longitude is known.
        dates: The days for the times in shade and the shadow plans. By default the times are for the 21st
            of each month, and the plans for the days that ``cast_shadows`` takes.
        years: How many years the trees grow first. By default 0.
        against: The site after a change, to compare with. By default it is the site as proposed, if anything
            is.
        rules: The names of sunlight rules to test besides the site's own. By default none.
        purpose: ``solar``, ``garden`` or ``planning``. By default the site's own.
        months: The months, from 1 to 12, that the first page answers for. By default the purpose's own.
        brief: Whether to write two pages only. By default False.
        uncertainty: Whether to find the likely range of the loss, in a solar report. By default True.
        progress: A function to call with the share of the work that is done, from 0 to 1. By default none.

    Returns:
        A record with the ``assessment``, its ``warnings``, and the report's first sentence as ``lead``.

    Example:
        >>> written = write_report(load_site("obstructions/textbook.yaml"), "report.pdf", brief=True)
        >>> written.lead
        "Shade takes ... of the year's direct sunlight..."
    """
    study = Study.of(site)
    advance = progress or (lambda _: None)
    site = study.site.with_rules(rules).with_purpose(purpose)
    paper = site.usual_paper if paper is None else paper
    require_choice("paper", paper.lower(), PAPERS)
    inputs = site.files + (against.files if against else ())
    require_pdf(path, inputs)
    if point:
        site, against = at_point(site, against, point)
    if site is not study.site:
        study = study.changed(site)
    advance(0.05)
    wants_range = uncertainty and purpose_of(site).is_for_panels
    wants_range = wants_range and any(one.measured for one in site.all_obstructions)
    result = assess(
        study, time=time, dates=dates, years=years, against=against, uncertainty=wants_range, months=months
    )
    advance(0.3)
    after = None
    if (against := against or site.proposal) and result.against:
        after = study.beside(against).grown(years).at(result.against.worst_point)
    document = Document(paper)
    subject = Subject(document, result, study.grown(years).at(result.worst_point), study, after)
    data, warnings = contents(subject, dates, brief, inputs, lambda share: advance(0.4 + share / 2))
    pdf, glyph_warnings = document.typeset("report.typ", data, site.report.logo)
    write_whole(path, pdf, inputs)
    advance(1)
    return Written(result, (*warnings, *glyph_warnings), data["lead"])


def require_pdf(path: PathLike, inputs: Sequence[Path]) -> None:
    """Refuse a path that cannot be written, is one of the inputs, or is not named as a PDF."""
    check_output(path, inputs)
    if Path(path).suffix.lower() != ".pdf":
        raise SunpathError("this is written as a PDF, so its name must end in .pdf.", str(path))
