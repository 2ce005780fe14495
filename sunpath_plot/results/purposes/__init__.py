"""What a site's answer is for. Each purpose is one object, and nothing else asks which it is."""

from ...assessment.results import Assessment
from ...base.errors import require_type
from ...site import Site
from ..answer import Answer
from .garden import Garden
from .planning import Planning
from .purpose import Purpose
from .solar import Solar

PURPOSES: dict[str, Purpose] = {one.name: one for one in (Solar(), Garden(), Planning())}


def purpose_of(site: Site) -> Purpose:
    return PURPOSES[site.purpose]


def answer_of(result: Assessment) -> Answer:
    """Put an assessment's answer into words, as the terminal, the report, the editor and the JSON give it.

    Args:
        result: What :func:`assess` returned.

    Returns:
        The lead sentence, a few figures, the verdicts and the caveats, for the site's purpose.

    Example:
        >>> answer = answer_of(assess(load_site("obstructions/garden.yaml")))
        >>> answer.lead
        '2 kWp of panels would make about 2,800 kWh a year, worth about 450 USD.'
        >>> answer.figures[0].name, answer.figures[0].unit
        ('Electricity', 'kWh')
    """
    require_type("result", result, Assessment, "the result of assess")
    return purpose_of(result.site).answer(result)
