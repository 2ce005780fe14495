"""A log's times as seconds."""

from contextlib import suppress
from datetime import date

import numpy as np

from ...base.arrays import Floats
from ...base.errors import SunpathError
from ...geometry.year import utc_midnight
from ..dates import Day
from ..weather.stamps import Stamps
from ..weather.table import Fault

_FIRST_YEAR, _LAST_YEAR = 1950, 2100


def seconds_of(stamps: Stamps, file: str) -> Floats:
    """Each time from 1970, in UTC if it has a zone. A date that the calendar lacks gives NaN."""
    try:
        midnights = {text: _midnight(day) for text, day in stamps.day_by_text().items()}
        minutes = np.array(stamps.minutes()) - [clock.zone_min or 0 for clock in stamps.clocks]
    except Fault as fault:
        raise SunpathError(fault.message, file) from None
    return np.array([midnights[text] for text in stamps.written]) + 60.0 * minutes


def _midnight(day: Day) -> float:
    with suppress(ValueError):
        if _FIRST_YEAR <= day.year <= _LAST_YEAR:
            return utc_midnight(date(*day))
    return np.nan
