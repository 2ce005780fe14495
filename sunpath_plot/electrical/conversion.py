"""From the light on unshaded panels to the power that leaves their inverter, by pvlib's models."""

from functools import cache

import numpy as np

from ..base.arrays import Floats

POWER_PER_DEGREE = -0.0035
INVERTER_EFFICIENCY = 0.96
USUAL_LIMIT_KW = 1 / 1.15
"""The most that an inverter of the usual size delivers from each kWp."""

# PVWatts gives nominal operating cell temperatures of 49 °C close over a roof and 45 °C on racks, in a wind
# of 1 m/s. The wind is not known here and is usually stronger, so both are taken three degrees lower.
_ON_A_ROOF_C, _ON_RACKS_C = 46, 42
# The glass is tabulated at so many cosines of the sun's incidence.
_COSINES = 2000
# A month loses up to this share. It was fitted to the meters of low-tilted plants in the United States.
_MOST_LOST_TO_SNOW = 0.54
_NO_SNOW_C, _MOST_SNOW_C = 5, -5
_SNOW_STAYS_DEG, SNOW_SLIDES_DEG = 50, 75


@cache
def _glass() -> Floats:
    import pvlib

    incidence_deg = np.degrees(np.arccos(np.linspace(0, 1, _COSINES + 1)))
    return pvlib.iam.physical(incidence_deg, n_ar=1.29).astype(np.float32)


def past_the_glass(cos_incidence: Floats, tilt_deg: float) -> tuple[Floats, float, float]:
    """The shares of light that a panel's glass does not reflect: the sun's, the sky's and the ground's.

    Each is relative to light that comes straight on, which is how panels are rated. The glass has an
    anti-reflective coating.
    """

    def past(cosines: Floats) -> Floats:
        return _glass().take((cosines * _COSINES + 0.5).astype(np.int32), mode="clip")

    # Diffuse light behaves as though it all came from one angle, by Brandemuehl and Beckman's fits.
    sky_deg = 59.7 - 0.1388 * tilt_deg + 0.001497 * tilt_deg**2
    ground_deg = 90 - 0.5788 * tilt_deg + 0.002693 * tilt_deg**2
    of_sky, of_ground = past(np.cos(np.radians([sky_deg, ground_deg]))).tolist()
    return past(cos_incidence), of_sky, of_ground


def delivered_kw(on_glass_w_m2: Floats, on_cells_w_m2: Floats, air_c: Floats, is_on_racks: bool) -> Floats:
    """The alternating power from each kWp, with PVWatts's default losses less its allowance for shade.

    The inverter has the efficiency of one of the usual size, but no limit.
    """
    import pvlib

    cell_c = pvlib.temperature.ross(on_glass_w_m2, air_c, noct=_ON_RACKS_C if is_on_racks else _ON_A_ROOF_C)
    direct_kw = pvlib.pvsystem.pvwatts_dc(on_cells_w_m2, cell_c, 1.0, POWER_PER_DEGREE)
    direct_kw *= 1 - pvlib.pvsystem.pvwatts_losses(shading=0) / 100
    most_kw = USUAL_LIMIT_KW / INVERTER_EFFICIENCY
    beyond_kw = np.maximum(direct_kw - most_kw, 0) * INVERTER_EFFICIENCY
    return pvlib.inverter.pvwatts(direct_kw, most_kw, INVERTER_EFFICIENCY) + beyond_kw


def lost_to_snow(air_c: Floats, tilt_deg: Floats | float) -> Floats:
    """The share of a month's electricity that snow takes, given its mean air and the panels' tilt."""
    cold = np.clip((_NO_SNOW_C - air_c) / (_NO_SNOW_C - _MOST_SNOW_C), 0, 1)
    stays = np.clip((SNOW_SLIDES_DEG - tilt_deg) / (SNOW_SLIDES_DEG - _SNOW_STAYS_DEG), 0, 1)
    return _MOST_LOST_TO_SNOW * cold * stays
