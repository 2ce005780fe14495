"""Light from the sky, in the parts that shade treats differently."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, Ints, cosd, sind
from ..geometry.sun import SunTrack

HORIZON_BAND_DEG = 6.5
# Perez's eight kinds of sky, from overcast to clear, and the clearness at which each after the first begins.
# Each has a constant, a term in brightness and one in the zenith angle: round the sun, then at the horizon.
_CLEARNESS_FROM = (1.065, 1.23, 1.5, 1.95, 2.8, 4.5, 6.2)
_PEREZ_TERMS = np.array(
    [
        [-0.008, 0.588, -0.062, -0.060, 0.072, -0.022],
        [0.130, 0.683, -0.151, -0.019, 0.066, -0.029],
        [0.330, 0.487, -0.221, 0.055, -0.064, -0.026],
        [0.568, 0.187, -0.295, 0.109, -0.152, -0.014],
        [0.873, -0.392, -0.362, 0.226, -0.462, 0.001],
        [1.132, -1.237, -0.412, 0.288, -0.823, 0.056],
        [1.060, -1.600, -0.359, 0.264, -1.127, 0.131],
        [0.678, -0.327, -0.250, 0.156, -1.377, 0.251],
    ]
)


@dataclass(frozen=True, eq=False)
class Daylight:
    """W/m² at each moment of a track.

    ``beam`` and ``circumsolar`` fall on a surface that faces the sun, ``even`` on a level one, and
    ``horizon`` (Perez's brightening, which may be negative) on an upright one.
    """

    beam: Floats
    circumsolar: Floats
    even: Floats
    horizon: Floats


def air_mass(altitude_deg: Floats, model: str = "spherical") -> Floats:
    """The path through the air, with straight up as 1."""
    rise = sind(np.maximum(altitude_deg, 1e-4))
    if model == "flat":
        return 1 / rise
    # sqrt((708 s)² + 1417) - 708 s, rearranged so that single precision loses nothing.
    return 1417 / (np.sqrt((708 * rise) ** 2 + 1417) + 708 * rise)


def extraterrestrial_w_m2(day_of_year: Floats | Ints) -> Floats:
    """The textbook's sunlight above the air."""
    return 1377 * (1 + 0.034 * cosd(360 * day_of_year / 365))


def perez_daylight(track: SunTrack, beam: Floats, diffuse: Floats) -> Daylight:
    """Split level diffuse light into the three parts of Perez and others (1990).

    pvlib has this too, and the tests hold ours to it. But loading pvlib takes longer than all the rest of
    most answers.
    """
    lit = (diffuse > 0) & (track.altitude_deg > 0)
    altitude, level = track.altitude_deg[lit].astype(float), diffuse[lit].astype(float)
    zenith, rise = np.radians(90 - altitude), sind(altitude)
    # These are Spencer's series for the sun's distance, and Kasten and Young's air mass.
    season = 360 * (np.arange(367) - 1) / 365
    nearness = 1.00011 + 0.034221 * cosd(season) + 0.00128 * sind(season)
    nearness += 0.000719 * cosd(2 * season) + 0.000077 * sind(2 * season)
    path = 1 / (rise + 0.50572 * (altitude + 6.07995) ** -1.6364)
    brightness = level * path / (1366.1 * nearness[track.day_of_year[lit]])
    clearness = 1 + beam[lit] / level / (1 + 1.041 * zenith**3)
    terms = _PEREZ_TERMS[np.searchsorted(_CLEARNESS_FROM, clearness, "right")].T
    round_the_sun, at_the_horizon = (a + b * brightness + c * zenith for a, b, c in (terms[:3], terms[3:]))
    circumsolar = level * np.clip(round_the_sun, 0, 1)
    parts = np.zeros((3, beam.size), dtype=track.altitude_deg.dtype)
    parts[:, lit] = circumsolar / np.maximum(rise, cosd(85)), level - circumsolar, level * at_the_horizon
    return Daylight(beam.astype(parts.dtype), *parts)
