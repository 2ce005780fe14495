"""How far apart two places are."""

import numpy as np

_EARTH_RADIUS_KM = 6371


def distance_km(latitude_a: float, longitude_a: float, latitude_b: float, longitude_b: float | None) -> float:
    """Along a great circle. A second place with no longitude is taken to be due north or south."""
    a, b, apart = np.radians(
        [latitude_a, latitude_b, 0 if longitude_b is None else longitude_a - longitude_b]
    )
    haversine = np.sin((a - b) / 2) ** 2 + np.cos(a) * np.cos(b) * np.sin(apart / 2) ** 2
    return float(2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(min(haversine, 1))))
