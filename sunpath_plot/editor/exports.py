"""The files that can be downloaded."""

from collections.abc import Callable

from ..assessment.study import Study
from ..base.saving import scratch_folder
from ..site import Site
from .requests import Export


def _chart(site: Site, other: Site | None, sent: Export, advance: Callable[[float], None]) -> bytes:
    from ..render.sunpath.chart import SunPathChart

    study = Study(site, sent.asked.point)
    chart = SunPathChart(study, photo=bool(study.photos.plates))
    advance(0.6)
    return chart.to_bytes("png", dpi=180)


def _plans(site: Site, other: Site | None, sent: Export, advance: Callable[[float], None]) -> bytes:
    from ..render.shadows import shadow_plans

    sheet = shadow_plans(site, against=other, size=sent.paper or None)
    advance(0.6)
    return sheet.to_bytes("pdf")


def _report(site: Site, other: Site | None, sent: Export, advance: Callable[[float], None]) -> bytes:
    from ..report.report import write_report

    purpose, paper = sent.purpose or None, sent.paper or None
    with scratch_folder() as folder:
        path = folder / "report.pdf"
        write_report(
            site, path, against=other, purpose=purpose, paper=paper, brief=sent.brief, progress=advance
        )
        return path.read_bytes()


EXPORTS = {"chart": _chart, "plans": _plans, "report": _report}
