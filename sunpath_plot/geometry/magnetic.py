"""Magnetic declination from the World Magnetic Model."""

from dataclasses import dataclass
from datetime import date

from ..errors import SunpathError

_FIRST_YEAR, _LAST_MODEL, _MODEL_YEARS = 2010, 2025, 5


@dataclass(frozen=True)
class Declination:
    """What is added to a magnetic bearing to make it true (east is positive), and where it came from."""

    east_deg: float
    source: str
    compass_unreliable: bool = False


def magnetic_declination(latitude_deg: float, longitude_deg: float, day: date) -> Declination:
    """The declination at sea level, from the model in force on that day."""
    from pygeomag import GeoMag, decimal_year_from_date

    if not _FIRST_YEAR <= day.year < _LAST_MODEL + _MODEL_YEARS:
        raise SunpathError(
            f"the World Magnetic Model covers {_FIRST_YEAR} to {_LAST_MODEL + _MODEL_YEARS - 1}, "
            f"not {day.year}. Give the declination yourself, such as declination: 7.6 E."
        )
    model = day.year - day.year % _MODEL_YEARS
    field = GeoMag(base_year=model).calculate(latitude_deg, longitude_deg, 0, decimal_year_from_date(day))
    return Declination(field.d, f"WMM{model} for {day.isoformat()}", field.in_blackout_zone)
