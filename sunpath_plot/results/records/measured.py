"""A site's comparison with a log as a record."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from .parts import FORMAT, collector_record, site_record
from .writing import Record

if TYPE_CHECKING:
    from ...assessment.measured.comparison import Comparison


def comparison_record(comparison: "Comparison") -> Record:
    first, last = comparison.seen.dates
    return {
        "format": FORMAT,
        "site": site_record(comparison.site),
        "point": comparison.study.point.name,
        "collector": collector_record(comparison.seen.collector),
        "log": {"from": first, "to": last, "days": comparison.seen.days.size},
        "agreement_percent": comparison.agreement_percent,
        "always_sun_percent": comparison.always_sun_percent,
        "positions": comparison.positions,
        "shift_minutes": comparison.shift_minutes,
        "best_turn_deg": comparison.best_turn_deg,
        "shade_only_in_log": [asdict(one) for one in comparison.shade_only_in_log],
        "shade_only_in_site": [asdict(one) for one in comparison.shade_only_in_site],
        "warnings": comparison.warnings,
    }
