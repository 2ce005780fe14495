"""The calendar of the year that every assessment covers."""

from datetime import date

import numpy as np

from ..base.arrays import Floats, Ints, sind
from ..base.errors import SunpathError

YEAR = 2025
DAYS = 365
MINUTES_A_DAY = 1440
MINUTES = DAYS * MINUTES_A_DAY
SECONDS_A_DAY = 86400
DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_START_DAY = np.concatenate([[0], np.cumsum(DAYS_IN_MONTH)])
TWENTY_FIRSTS = tuple(date(YEAR, month, 21) for month in range(1, 13))


def rough_declination_deg(day_of_year: Floats | Ints) -> Floats:
    """The sun's declination by the textbook's formula, which is a sine wave from the March equinox."""
    return 23.45 * sind(360 * (day_of_year - 81) / DAYS)


def utc_midnight(day: date) -> float:
    """Seconds from 1970 to the start of a day at Greenwich."""
    if not 1900 <= day.year <= 2100:
        raise SunpathError(f"The sun's position is known here for 1900 to 2100, not {day.year}.")
    return float((day.toordinal() - date(1970, 1, 1).toordinal()) * SECONDS_A_DAY)


YEAR_START = utc_midnight(date(YEAR, 1, 1))
