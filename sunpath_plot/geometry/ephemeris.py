"""The sun's declination and the equation of time, precisely or as the textbook gives them."""

from functools import lru_cache

import erfa
import numpy as np

from ..base.arrays import Floats, atan2d, cosd, sind, wrap180
from .year import SECONDS_A_DAY, rough_declination_deg

DELTA_T_S = 69.0
_JULIAN_DAY_1970 = 2440587.5
# Cubic interpolation between nodes four days apart errs by under 0.0001°, and ERFA is slow.
_NODE_DAYS = 4
_NODES_A_BLOCK = 16


def precise(seconds: Floats) -> tuple[Floats, Floats]:
    """Apparent geocentric declination (degrees) and equation of time (minutes) at UTC seconds from 1970."""
    position = seconds / (SECONDS_A_DAY * _NODE_DAYS)
    node = np.floor(position).astype(np.int64)
    block, within = np.divmod(node, _NODES_A_BLOCK)
    blocks = (np.flatnonzero(np.bincount(block.ravel() - block.min())) + block.min()).tolist()
    table = np.concatenate([_block(index) for index in blocks], axis=1)
    first = np.searchsorted(blocks, block) * (_NODES_A_BLOCK + 3) + within
    # These are Lagrange's weights for a cubic through the four nodes around each moment.
    x = position - node
    declination, equation_of_time = (
        table[:, first] * (-x * (x - 1) * (x - 2) / 6)
        + table[:, first + 1] * ((x + 1) * (x - 1) * (x - 2) / 2)
        + table[:, first + 2] * (-(x + 1) * x * (x - 2) / 2)
        + table[:, first + 3] * ((x + 1) * x * (x - 1) / 6)
    )
    return declination, equation_of_time


@lru_cache(maxsize=4096)
def _block(index: int) -> Floats:
    """Both quantities at a block's nodes, with one node before and two after."""
    days = (index * _NODES_A_BLOCK + np.arange(-1.0, _NODES_A_BLOCK + 2)) * _NODE_DAYS
    dynamical_days = days + DELTA_T_S / SECONDS_A_DAY
    # The ufunc does not warn about the few nodes that lie just outside 1900 to 2100.
    heliocentric, barycentric, _ = erfa.ufunc.epv00(_JULIAN_DAY_1970, dynamical_days)
    distance = np.linalg.norm(heliocentric["p"], axis=1)
    velocity = barycentric["v"] / erfa.DC
    lorentz = np.sqrt(1 - (velocity**2).sum(axis=1))
    apparent = erfa.ab(-heliocentric["p"] / distance[:, None], velocity, distance, lorentz)
    to_earth = erfa.c2t00b(_JULIAN_DAY_1970, dynamical_days, _JULIAN_DAY_1970, days, 0.0, 0.0)
    x, y, z = erfa.rxp(to_earth, apparent).T
    # Nodes fall at Greenwich midnight, when the mean sun stands over longitude 180.
    return np.stack([atan2d(z, np.hypot(x, y)), 4 * wrap180(180 - atan2d(y, x))])


def textbook(day_of_year: Floats) -> tuple[Floats, Floats]:
    """The same pair from the formulas in Masters, *Renewable and Efficient Electric Power Systems*."""
    b = 360 * (day_of_year - 81) / 364
    return rough_declination_deg(day_of_year), 9.87 * sind(2 * b) - 7.53 * cosd(b) - 1.5 * sind(b)
