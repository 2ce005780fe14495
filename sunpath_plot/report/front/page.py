"""The title, the people and the answer that make up page 1."""

from datetime import date

from ...results import conclusions, phrases
from ..subject import Subject
from .garden import garden_page
from .parts import Page
from .planning import planning_page
from .solar import solar_page

KINDS = {
    "solar": "Site shading assessment",
    "garden": "Sun in the garden",
    "planning": "Sunlight and shadow study",
}


def front_page(subject: Subject) -> Page:
    """Gather the template's data for page 1."""
    site = subject.result.site
    people = [
        ("Prepared for", site.report.prepared_for),
        ("Prepared by", site.report.prepared_by),
        ("Surveyed", phrases.day(site.surveyed, year=True) if site.surveyed else None),
        ("Date", phrases.day(site.report.dated or date.today(), year=True)),
    ]
    page: Page = {"months": [], "criteria": [], "rules": None, "costs": None}
    page |= {"solar": solar_page, "garden": garden_page, "planning": planning_page}[subject.purpose](subject)
    lead, *rest = filter(None, page.pop("sentences"))
    basis = [*page["basis"], phrases.north(subject.study.photos.plates), *phrases.credits(site)]
    return page | {
        "kind": KINDS[subject.purpose],
        "title": site.name or "Open site",
        "place": " · ".join(filter(None, [site.report.address, phrases.place(site)])),
        "people": [pair for pair in people if pair[1]],
        "lead": lead,
        "verdict": " ".join(filter(None, [*rest, conclusions.the_change(subject.result)])),
        "basis": " ".join(filter(None, basis)),
    }
