"""Places on the Earth: how far apart two are, and how one is written."""

import numpy as np

_EARTH_RADIUS_KM = 6371
# The WGS 84 ellipsoid.
_EQUATOR_RADIUS_M, _ECCENTRICITY_SQUARED = 6378137.0, 0.00669438


def distance_km(latitude_a: float, longitude_a: float, latitude_b: float, longitude_b: float | None) -> float:
    """Along a great circle. A second place with no longitude is taken to be due north or south."""
    apart_deg = 0 if longitude_b is None else longitude_a - longitude_b
    a, b, apart = np.radians([latitude_a, latitude_b, apart_deg])
    haversine = np.sin((a - b) / 2) ** 2 + np.cos(a) * np.cos(b) * np.sin(apart / 2) ** 2
    return float(2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(min(haversine, 1))))


def offset_m(
    latitude_a: float, longitude_a: float, latitude_b: float, longitude_b: float
) -> tuple[float, float]:
    """How far east and north of the first place the second lies. It is meant for a few kilometres at most."""
    middle = np.radians((latitude_a + latitude_b) / 2)
    flattening = 1 - _ECCENTRICITY_SQUARED * np.sin(middle) ** 2
    east_radius_m = _EQUATOR_RADIUS_M / np.sqrt(flattening) * np.cos(middle)
    north_radius_m = _EQUATOR_RADIUS_M * (1 - _ECCENTRICITY_SQUARED) / flattening**1.5
    east_deg = (longitude_b - longitude_a + 180) % 360 - 180
    north_deg = latitude_b - latitude_a
    return float(east_radius_m * np.radians(east_deg)), float(north_radius_m * np.radians(north_deg))


def place_in_words(latitude_deg: float, longitude_deg: float | None) -> str:
    """A place to a thousandth of a degree, such as ``40° N, 105.27° W``."""
    text = f"{round(abs(latitude_deg), 3):g}° {'N' if latitude_deg >= 0 else 'S'}"
    if longitude_deg is not None:
        text += f", {round(abs(longitude_deg), 3):g}° {'E' if longitude_deg >= 0 else 'W'}"
    return text


def moved(latitude_deg: float, longitude_deg: float, east_m: float, north_m: float) -> tuple[float, float]:
    """The latitude and longitude of a place that is up to a few kilometres from another, on WGS 84."""
    latitude = np.radians(latitude_deg)
    squashed = 1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2
    across_m = _EQUATOR_RADIUS_M / np.sqrt(squashed)
    north_deg = np.degrees(north_m * squashed / (across_m * (1 - _ECCENTRICITY_SQUARED)))
    east_deg = np.degrees(east_m / (across_m * np.cos(latitude)))
    return latitude_deg + float(north_deg), longitude_deg + float(east_deg)
