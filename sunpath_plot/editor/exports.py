"""The files that can be downloaded."""

from collections.abc import Callable

from ..assessment.study import Study
from ..base.saving import scratch_folder
from ..site import Site
from .requests import Export


def exported(site: Site, other: Site | None, sent: Export, advance: Callable[[float], None]) -> bytes:
    """The chart, the plans or the report. The last two compare the site with any ``other``."""
    purpose, paper = sent.purpose or None, sent.paper or None
    if sent.what == "chart":
        from ..render.sunpath.chart import SunPathChart

        study = Study(site, sent.asked.point)
        chart = SunPathChart(study, photo=bool(study.photos.plates))
        advance(0.6)
        return chart.to_bytes("png", dpi=180)
    if sent.what == "plans":
        from ..render.shadows import shadow_plans

        sheet = shadow_plans(site, against=other, size=paper)
        advance(0.6)
        return sheet.to_bytes("pdf")
    from ..report.report import write_report

    with scratch_folder() as folder:
        path = folder / "report.pdf"
        months = (int(sent.asked.period),) if sent.asked.period.isdigit() else ()
        write_report(
            site,
            path,
            against=other,
            purpose=purpose,
            months=months,
            paper=paper,
            brief=sent.brief,
            progress=advance,
        )
        return path.read_bytes()
