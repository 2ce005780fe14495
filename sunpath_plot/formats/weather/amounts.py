"""A column of light as numbers, and its unit as W/m²."""

from collections.abc import Sequence

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.errors import SunpathError
from .. import values
from ..columns import Heading
from .table import Fault

_BLANKS = ("", "nan", "-nan", "inf", "-inf", "na", "n/a", "#n/a", "null", "none", "-", "--", "---")
# Codes for a missing value, which must go before a unit scales them to look like light. Solargis's is -9.
_CODES_IN_ANY_UNIT = (-9, -99, -999, -9999, 9999, 99999, 999999)
_WATTS = {"w": 1.0, "kw": 1000.0, "mw": 0.001}
_WATT_HOURS = {"wh": 1.0, "kwh": 1000.0, "j": 1 / 3600, "kj": 1 / 3.6, "mj": 1e6 / 3600}


def light_numbers(texts: Sequence[str], lines: Ints, has_own_codes: bool) -> Floats:
    """A column's numbers, with NaN where one is missing. ``lines`` has each one's line, for messages."""
    found = values.column_numbers(texts)
    if words := {text for text in found if found[text] is None and values.plain(text).lower() not in _BLANKS}:
        row = next(row for row, text in enumerate(texts) if text in words)
        raise Fault(f"{values.shown(texts[row])} stands where sunlight in W/m² should.", int(lines[row]))
    numbers = np.array([found[text] for text in texts], dtype=float)
    if has_own_codes:
        numbers[np.isin(numbers, _CODES_IN_ANY_UNIT)] = np.nan
    return numbers


def watts_per_unit(unit: str | None, step_min: float) -> float:
    """The mean W/m² that one of a unit comes to, where it is power or the energy of one step."""
    amount, _, area = (unit or "w/m2").partition("/")
    scale = _WATTS.get(amount) or _WATT_HOURS.get(amount, 0) * 60 / step_min
    if not scale:
        raise Fault(f"its light is in {amount}, but is needed in W/m², Wh/m², J/cm² or the like.")
    return scale * (1e4 if area == "cm2" else 1)


def light_unit(text: str, label: str) -> str:
    """A typed unit of light, in the form that :func:`watts_per_unit` takes."""
    unit = Heading.of(0, f"x ({text})").unit or ""
    if unit.partition("/")[0] not in (*_WATTS, *_WATT_HOURS):
        raise SunpathError(f"{label} is {values.shown(text)}, but must be one such as W/m2, Wh/m2 or J/cm2.")
    return unit
