"""A position on the plan that was typed as a longitude and a latitude, as a GIS gives them."""

import re
from collections.abc import Sequence

import numpy as np

from ..base.arrays import turned
from ..base.errors import SunpathError
from ..geometry.distance import offset_m

# No tape measures to a tenth of a millimetre, while four decimals of a degree are the fewest that are useful.
_FINE_DECIMAL = re.compile(r"[+-]?[0-9]{1,3}\.[0-9]{4,}")
_BARE_NUMBER = re.compile(r"[+-]?[0-9]+\.?[0-9]*")
_NEAR_DEG = 0.6
_FARTHEST_M = 2000


def plan_position_m(
    texts: Sequence[str], latitude_deg: float, longitude_deg: float | None, plan_heading_deg: float
) -> list[float] | None:
    """The x and y in metres that two numbers stand for, if they are degrees close to the site's own.

    Raises:
        SunpathError: If they are degrees, but the site's place is missing or too rough to measure from.
    """
    is_fine = any(map(_FINE_DECIMAL.fullmatch, texts))
    if longitude_deg is None or not is_fine or not all(map(_BARE_NUMBER.fullmatch, texts)):
        return None
    first, second = map(float, texts)
    fitting = [
        (north, east)
        for east, north in ((first, second), (second, first))
        if abs(north - latitude_deg) < _NEAR_DEG and abs(east - longitude_deg) < _NEAR_DEG
    ]
    if not fitting:
        return None
    offsets = (np.array(offset_m(latitude_deg, longitude_deg, *place)) for place in fitting)
    nearest = min(offsets, key=lambda offset: float(np.hypot(*offset)))
    if np.hypot(*nearest) > _FARTHEST_M:
        raise SunpathError(
            f"[{texts[0]}, {texts[1]}] looks like a longitude and a latitude, "
            f"{np.hypot(*nearest) / 1000:.1f} km from the site's own. Give the site's place to five "
            "decimals. If these are lengths, add their unit."
        )
    return turned(nearest, -plan_heading_deg).tolist()
