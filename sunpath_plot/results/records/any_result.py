"""Any command's result as JSON."""

from typing import TYPE_CHECKING, Any

from ...assessment.results import Assessment
from ...base.errors import require_type
from ..purposes import answer_of
from .areas import map_record, roofs_record, shadows_record
from .assessment import answer_record, assessment_record
from .measured import comparison_record
from .tables import insolation_record
from .writing import json_line

if TYPE_CHECKING:
    from ...assessment.areas.area_map import AreaMap
    from ...assessment.areas.shadows import Shadows
    from ...assessment.around.find_roofs import Roofs
    from ...assessment.measured.comparison import Comparison
    from ...assessment.tables.insolation import Insolation


def to_json(result: "Assessment | AreaMap | Comparison | Insolation | Roofs | Shadows") -> str:
    """Turn a result into JSON, exactly as the command's ``--json`` prints it.

    Args:
        result: What ``assess``, ``map_area``, ``map_around``, ``find_roofs``, ``insolation``,
            ``cast_shadows`` or ``compare`` returned.

    Returns:
        One line of JSON. Numbers are rounded to six decimals, and dates are in ISO 8601.

    Example:
        >>> import json
        >>> record = json.loads(to_json(assess(Site(40))))
        >>> record["site"]["latitude_deg"], record["year"]["beam_lost_percent"]
        (40.0, 0.0)
    """
    if isinstance(result, Assessment):
        return json_line(assessment_record(result) | {"answer": answer_record(answer_of(result))})
    if hasattr(result, "faces"):
        roofs: Any = result
        return json_line(roofs_record(roofs))
    if hasattr(result, "agreement_percent"):
        comparison: Any = result
        return json_line(comparison_record(comparison))
    # A sheet of shadow plans is accepted too: it has moments, and keeps its result in ``shadows``.
    if hasattr(result, "moments"):
        shadows: Any = getattr(result, "shadows", result)
        return json_line(shadows_record(shadows))
    from ...assessment.areas.area_map import AreaMap
    from ...assessment.tables.insolation import Insolation

    require_type("result", result, AreaMap | Insolation, "the result of assess, map_area or insolation")
    return json_line(map_record(result) if isinstance(result, AreaMap) else insolation_record(result))
