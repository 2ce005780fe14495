"""The power of an array of panels under any pattern of shade."""

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats
from ..base.choices import CELL_KINDS, WIRINGS
from ..base.errors import SunpathError, require_choice
from .circuit import COLUMNS, GROUPS, Chains, panel_powers

# The edge of a cloud can add to the sun, but it cannot double it.
_MOST_LIGHT = 2


def array_power(light: ArrayLike, cells: str = "half-cut", wiring: str = "string") -> Floats | float:
    """Find the power of some partly shaded panels, with a bypass diode for each two columns of cells.

    The cells follow the single-diode equation at 25 °C. The inverter is taken to find the highest peak of
    power at any voltage, and optimisers to lose nothing.

    Args:
        light: Each cell's share of full sun, from 0 to 1, as ``light[..., panel, column, row]``. A panel has
            six columns and any number of rows. Any earlier axes, such as one for time, are kept.
        cells: ``half-cut`` (the default) or ``full``. Half-cut panels have an even number of rows, of which
            the first half is in parallel with the second.
        wiring: ``string`` (the default) for panels in series, or ``per-panel`` for optimisers or
            micro-inverters.

    Returns:
        The power as a share of the same panels' in full sun: one number, or an array over the earlier axes.

    Example:
        >>> light = np.ones((10, 6, 20))
        >>> light[0] = 0.2  # One panel of ten has only the sky's light.
        >>> round(array_power(light), 2), round(array_power(light, wiring="per-panel"), 2)
        (0.9, 0.92)
    """
    require_choice("cells", cells, CELL_KINDS)
    require_choice("wiring", wiring, WIRINGS)
    is_half_cut = cells == "half-cut"
    shares = _checked(light, is_half_cut)
    chains = Chains.of_cells(shares.reshape(-1, *shares.shape[-3:]), is_half_cut)
    in_a_chain = COLUMNS // GROUPS * shares.shape[-1] // chains.mean.shape[-1]
    powers = panel_powers(chains, in_a_chain, is_string=True)
    if wiring == "per-panel":
        # A panel on its own is free to take the string's current, if the search missed a peak there.
        powers = np.maximum(panel_powers(chains, in_a_chain, is_string=False), powers)
    power = powers.mean(axis=1).reshape(shares.shape[:-3])
    return power if power.ndim else float(power)


def _checked(light: ArrayLike, is_half_cut: bool) -> Floats:
    try:
        shares = np.asarray(light, dtype=float)
    except (TypeError, ValueError):
        raise SunpathError("light must be an array of numbers, as light[..., panel, column, row].") from None
    if shares.ndim < 3 or shares.shape[-2] != COLUMNS or 0 in shares.shape[-3:]:
        raise SunpathError(
            f"light has the shape {shares.shape}, but must end in (panels, {COLUMNS}, rows): a panel has "
            f"{COLUMNS} columns of cells."
        )
    if is_half_cut and shares.shape[-1] % 2:
        raise SunpathError(
            f"light has {shares.shape[-1]} rows, but half-cut panels have an even number. For full cells, "
            'give cells="full".'
        )
    if not ((shares >= 0) & (shares <= _MOST_LIGHT)).all():
        raise SunpathError(
            "light must be each cell's share of full sun, from 0 to 1, with no gaps. If it is W/m², divide "
            "it by 1000."
        )
    return shares
