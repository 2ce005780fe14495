"""The grid of Germany's test reference years: EPSG:3034, a Lambert conformal cone on GRS 80."""

import math

_RADIUS_M, _ECCENTRICITY = 6378137.0, 0.0818191910428
_PARALLELS_DEG, _ORIGIN_DEG, _ORIGIN_M = (35, 65), (52, 10), (4_000_000, 2_800_000)


def _flattening(latitude: float) -> float:
    """The factor by which the ellipsoid departs from a sphere, at a latitude in radians."""
    scaled_sine = _ECCENTRICITY * math.sin(latitude)
    return ((1 - scaled_sine) / (1 + scaled_sine)) ** (_ECCENTRICITY / 2)


def _conformal(latitude: float) -> float:
    """The tangent of half the conformal colatitude, at a latitude in radians."""
    return math.tan(math.pi / 4 - latitude / 2) / _flattening(latitude)


def german_grid_place(east_m: float, north_m: float) -> tuple[float, float]:
    """Latitude and longitude, by the inverse formulas of EPSG method 9802."""
    south, north = parallels = [math.radians(degrees) for degrees in _PARALLELS_DEG]
    girths = [math.cos(one) / math.sqrt(1 - (_ECCENTRICITY * math.sin(one)) ** 2) for one in parallels]
    cone = math.log(girths[0] / girths[1]) / math.log(_conformal(south) / _conformal(north))
    scale = _RADIUS_M * girths[0] / (cone * _conformal(south) ** cone)
    x = east_m - _ORIGIN_M[0]
    y = scale * _conformal(math.radians(_ORIGIN_DEG[0])) ** cone - (north_m - _ORIGIN_M[1])
    conformal, latitude = (math.hypot(x, y) / scale) ** (1 / cone), south
    for _ in range(5):
        latitude = math.pi / 2 - 2 * math.atan(conformal * _flattening(latitude))
    return round(math.degrees(latitude), 4), round(_ORIGIN_DEG[1] + math.degrees(math.atan2(x, y) / cone), 4)
