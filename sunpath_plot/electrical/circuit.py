"""The voltage of partly shaded panels at any current, and the current at which they give the most power.

A panel has three groups of two columns of cells, each with a bypass diode. In a panel of full cells a group
is one chain of cells in series. In a half-cut panel it is two chains in parallel: the lower and the upper.

Light is a share of full sun, and current a share of a cell's short-circuit current in full sun. So a cell's
light is also the most current that it can make. Its voltage follows the single-diode equation, solved
apart for the forward side, where the diode takes the current that is left over, and for the reverse side,
where the string forces current through the cell's shunt resistance.

The constants describe an ordinary silicon cell at 25 °C. They are those of one diode fitted to the default
two-diode cell of PVMismatch 4.1, whose short-circuit current is 6.31 A, series resistance 4.27 mΩ and shunt
resistance 10 Ω.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cache
from typing import Any, Self

import numpy as np

from ..base.arrays import Floats

COLUMNS, GROUPS = 6, 3

_OPEN_CIRCUIT_V = 0.674
# The thermal voltage times the diode's ideality. A cell loses this much each time its light falls by e.
_DIODE_V = 0.028
# The voltages across the series and the shunt resistance when each carries the current of full sun.
_SERIES_V, _SHUNT_V = 0.027, 63.0
_BYPASS_V = -0.5
# The current that a working cell, at about 0.55 V, loses through its shunt.
_SHUNT_LOSS = 0.55 / _SHUNT_V
# A chain that carries little current stands about this much, for each cell, above its working voltage.
_SPARE_V = 0.07
# At its peak of power a cell leaves about this share of its current to its diode.
_KNEE = 0.04
# A chain's whole voltage can force about this much current through one dark cell's shunt, and no more.
_MOST_REVERSE = 0.2
# The search tries so many currents from nothing to the most, and then so many about the best, twice over.
_COARSE_STEPS, _FINE_STEPS = 16, 6
# Moments are solved about this many panels at a time, which suits the processor's cache.
_PANELS_AT_ONCE = 6000
# A half-cut panel of the usual size has this many cells in a chain.
_USUAL_CHAIN = 18
POWER_PER_LIGHT = 1.02
"""Evenly lit cells gain a little voltage with more light, so their power rises this much faster than it."""


@dataclass(frozen=True, eq=False)
class Chains:
    """The light on chains of cells: on the darkest cell of each, on average, and on the brightest.

    Each array's last two axes are the group, and the chain within it. A chain is solved as though it had
    only two kinds of cell, the darkest and the brightest, in the numbers that give its mean.
    """

    darkest: Floats
    mean: Floats
    brightest: Floats

    @classmethod
    def of_cells(cls, light: Floats, is_half_cut: bool) -> Self:
        """From the light on each cell. The last two axes are the column, and the row from the bottom."""
        halves, rows = 2 if is_half_cut else 1, light.shape[-1]
        by_chain = light.reshape(*light.shape[:-2], GROUPS, COLUMNS // GROUPS, halves, rows // halves)
        return cls(by_chain.min(axis=(-3, -1)), by_chain.mean(axis=(-3, -1)), by_chain.max(axis=(-3, -1)))

    def each(self, change: Callable[[Floats], Floats]) -> Self:
        """The same chains, with a function applied to all three arrays."""
        return type(self)(*(change(getattr(self, field.name)) for field in fields(self)))

    def __getitem__(self, chosen: Any) -> Self:
        return self.each(lambda light: light[chosen])


@dataclass(frozen=True, eq=False)
class _Chain:
    """One chain of each group, as so many dark cells among bright ones."""

    cells: int
    darkest: Floats
    mean: Floats
    brightest: Floats
    dark_cells: Floats

    def voltage(self, current: Floats, least_spare: Floats | None = None) -> Floats:
        """Its voltage at a current. With ``least_spare``, no cell has less current than that to spare."""
        spare = [self.darkest - current, self.brightest - current]
        if least_spare is not None:
            spare = [np.maximum(one, least_spare) for one in spare]
        dark, bright = map(_cell_voltage, spare)
        return (dark - bright) * self.dark_cells + (bright - _SERIES_V * current) * self.cells


def _cell_voltage(spare_current: Floats) -> Floats:
    """A cell's voltage before its series resistance, given the current that it makes but does not deliver."""
    forward = _OPEN_CIRCUIT_V + _DIODE_V * np.log(np.maximum(spare_current - _SHUNT_LOSS, 3e-4))
    return np.minimum(forward, spare_current * _SHUNT_V)


class _Groups:
    """Panels' bypass groups, ready to give their voltages. Arrays' axes are the group, panel and moment."""

    def __init__(self, chains: Chains, cells: int) -> None:
        # The moments go last, since numpy is fastest along a long last axis.
        darkest, mean, brightest = (
            np.ascontiguousarray(light.T, dtype=np.float32)
            for light in (chains.darkest, chains.mean, chains.brightest)
        )
        dark_cells = np.clip(cells * (brightest - mean + 1e-6) / (brightest - darkest + 1e-6), 1, cells)
        parts = np.stack([darkest, mean, brightest, dark_cells])
        strength = darkest + 1e-3 * mean
        is_last_stronger = strength[-1] > strength[0]
        self._is_parallel = len(darkest) == 2
        self._strong = strong = _Chain(cells, *np.where(is_last_stronger, parts[:, -1], parts[:, 0]))
        self._weak = weak = _Chain(cells, *np.where(is_last_stronger, parts[:, 0], parts[:, -1]))
        self.most_current = np.minimum(strong.brightest, (strong.darkest + weak.darkest) / 2 + _MOST_REVERSE)

        # The rest says how two chains in parallel share a current. At one voltage their diodes take the same
        # current, so the brighter chain carries that much more, as far as its darkest cell allows.
        advantage = np.maximum(strong.darkest - weak.darkest, 0)
        self._lead = np.clip(strong.mean - weak.mean, 0, advantage) / 2
        # The weak chain's spare voltage pushes a little extra current through its dark cells' shunts.
        leak = np.minimum(cells * _SPARE_V / (_SHUNT_V * weak.dark_cells), advantage / 2)
        self._weak_knee = _SHUNT_LOSS + _KNEE * weak.darkest
        self._weak_limit = weak.darkest + leak - self._weak_knee * (weak.dark_cells / cells) ** 2
        # Past both chains' limits, the excess is shared as by two resistors in parallel.
        self._weak_share = strong.dark_cells / (strong.dark_cells + weak.dark_cells)

    def panel_voltages(self, current: Floats) -> Floats:
        """Each panel's voltage at a current, which is given for each moment or each panel and moment."""
        if self._is_parallel:
            excess = np.maximum(2 * current - self._strong.darkest - self._weak.darkest, 0)
            in_weak = np.minimum(current - self._lead, self._weak_limit) + excess * self._weak_share
            # The strong chain sets the voltage, unless that is too high for the weak one to do its part.
            voltage = np.minimum(
                self._strong.voltage(2 * current - in_weak), self._weak.voltage(in_weak, self._weak_knee)
            )
        else:
            voltage = self._strong.voltage(current)
        return np.maximum(voltage, _BYPASS_V).sum(axis=0)


def _best_current(power_at: Callable[[Floats], Floats], most: Floats) -> Floats:
    """Search from no current up to ``most`` for the highest of what may be several peaks of power."""
    step = most / _COARSE_STEPS
    # A peak may end in a cliff just short of the next step, so each step is credited with half of the way.
    merits = [power_at(step * count) * (1 + 0.5 / count) for count in range(1, _COARSE_STEPS)]
    best = step * (np.argmax(merits, axis=0) + 1).astype(np.float32)
    for _ in range(2):
        offsets = np.linspace(-1, 1, _FINE_STEPS + 3, dtype=np.float32)[1:-1]
        powers = [power_at(best + step * offset) for offset in offsets]
        best = best + step * offsets[np.argmax(powers, axis=0)]
        step = step * np.diff(offsets)[0]
    return best


def _solved(chains: Chains, cells: int, is_string: bool) -> Floats:
    groups = _Groups(chains, cells)

    def power_at(current: Floats) -> Floats:
        voltages = groups.panel_voltages(current)
        return current * (voltages.sum(axis=0) if is_string else voltages)

    current = _best_current(power_at, groups.most_current.max(axis=(0, 1) if is_string else 0))
    power = current * groups.panel_voltages(current)
    # In next to no light the best that a tracker can do is to draw no current.
    return np.where((power.sum(axis=0) if is_string else power) > 0, power, 0).T


@cache
def _in_full_sun(cells: int, halves: int) -> float:
    light = np.ones((1, 1, GROUPS, halves))
    return float(_solved(Chains(light, light, light), cells, is_string=True)[0, 0])


def panel_powers(chains: Chains, cells: int, is_string: bool) -> Floats:
    """Find each panel's power at each moment, as a share of its power in full sun.

    Args:
        chains: The light, with axes for the moment, the panel, the group and the chain.
        cells: The number of cells in a chain.
        is_string: Whether all of the panels carry one current. A panel that is bypassed then gives a little
            less than nothing. Otherwise each works at its own best current.

    Returns:
        A row for each moment, and a column for each panel.
    """
    moments, panels, _, halves = chains.mean.shape
    at_once = max(_PANELS_AT_ONCE // panels, 64)
    powers = np.empty((moments, panels))
    for start in range(0, moments, at_once):
        powers[start : start + at_once] = _solved(chains[start : start + at_once], cells, is_string)
    return powers / _in_full_sun(cells, halves)


@cache
def _evenly_lit() -> tuple[Floats, Floats]:
    shares = np.linspace(0, 1.25, 21) ** 2
    light = np.broadcast_to(shares[:, None, None, None], (shares.size, 1, GROUPS, 2))
    powers = panel_powers(Chains(light, light, light), _USUAL_CHAIN, is_string=True)[:, 0]
    return shares, powers / np.interp(1, shares, powers)


def evenly_lit_power(light: Floats) -> Floats:
    """The power of usual panels whose cells all get the same share of full sun, as a share of that in it."""
    return np.interp(light, *_evenly_lit()).astype(light.dtype)
