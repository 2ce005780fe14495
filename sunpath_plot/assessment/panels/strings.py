"""Each string's part in a site's electricity, and each panel's part in its string's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Floats, Ints, ratio
from ...base.choices import WIRINGS
from ...site.fitting import Layout
from ..electricity.system import Feed, Run, System
from ..results import ByWiring, PanelResult, StringResult, percent


@dataclass(frozen=True, eq=False)
class SolvedString:
    """A string whose circuit has been solved for every moment of the year.

    Attributes:
        layout: Where its panels are.
        feed: What it sends to its inverter, as it is wired.
        moment_of_step: The index of the moment that each of the year's steps belongs to.
        powers: For each wiring, each panel's (columns) share of its unshaded power at each moment.
        light_kwh_m2: Each month's light on a panel with nothing in the way.
        lost_kwh_m2: The light that shade takes in each month (rows) from each panel.
        rows_take_percent: The share of its electricity that is lost because racks shade each other.
    """

    layout: Layout
    feed: Feed
    moment_of_step: Ints
    powers: dict[str, Floats]
    light_kwh_m2: Floats
    lost_kwh_m2: Floats
    rows_take_percent: float


def rewired(system: System, strings: Sequence[SolvedString], wiring: str) -> Run:
    """A run with all of the strings wired in one way."""
    shares = (one.powers[wiring].mean(axis=1).astype(np.float32)[one.moment_of_step] for one in strings)
    return system.with_shares(list(shares))


def string_results(
    system: System, strings: Sequence[SolvedString], runs: dict[str, Run], best_kwh_m2: float
) -> tuple[StringResult, ...]:
    """Each string's result, given a run for each wiring.

    ``best_kwh_m2`` is the year's light on the best fixed collector, against which the TOF is found.
    """
    made = system.as_it_stands.kwh
    unshaded = made + system.unshaded.more_than(system.as_it_stands)
    by_wiring = [(made + runs[wiring].more_than(system.as_it_stands)).sum(axis=1) for wiring in WIRINGS]
    lost_percent = np.clip(100 - 100 * ratio(np.array(by_wiring), unshaded.sum(axis=1), 1.0), 0, 100).T
    found = []
    for index, string in enumerate(strings):
        mounting, each = string.layout.mounting, _each_panel(system, index, string, unshaded[index].sum())
        positions = tuple(panel.position_m for panel in each)
        light, light_lost = string.light_kwh_m2, string.lost_kwh_m2.mean(axis=1)
        is_in_rows = mounting.is_on_racks and string.layout.slots is not None
        result = StringResult(
            panels=replace(
                mounting.panels, count=None, orientation=mounting.orientation, positions_m=positions
            ),
            collector=mounting.collector,
            row_spacing_m=mounting.row_pitch_m if is_in_rows else None,
            unshaded_yield_kwh=float(unshaded[index].sum()) if system.has_kwh else None,
            solar_access_percent=100 * float(1 - light_lost.sum() / (light.sum() or 1)),
            months_solar_access_percent=tuple(map(percent, light - light_lost, light)),
            # The search for the best bins the sky, so panels at the very optimum can beat it by a hair.
            tof_percent=min(percent(light.sum(), best_kwh_m2) or 0.0, 100.0),
            electricity_lost_percent=ByWiring(*lost_percent[index].tolist()),
            months_kwh=tuple(made[index].tolist()) if system.has_kwh else None,
            unshaded_months_kwh=tuple(unshaded[index].tolist()) if system.has_kwh else None,
            each=each,
            rows_take_percent=string.rows_take_percent,
        )
        found.append(result)
    return tuple(found)


def _each_panel(
    system: System, index: int, string: SolvedString, unshaded_kwh: float
) -> tuple[PanelResult, ...]:
    """Panels share what their string delivers in each step by the power that each then gives."""
    layout, run, steps = string.layout, system.as_it_stands, system.steps
    delivered_kwh = run.delivered_kw[index] * steps.hours * steps.in_each_step(system.past_snow[index])
    powers = string.powers[layout.mounting.panels.wiring]
    by_moment = np.bincount(string.moment_of_step, delivered_kwh).astype(float)
    kwh = ratio(by_moment, powers.sum(axis=1)) @ powers
    solar_access = 1 - string.lost_kwh_m2.sum(axis=0) / (string.light_kwh_m2.sum() or 1)
    by_panel = (layout.positions_m, layout.corners_m, solar_access, kwh)
    return tuple(
        PanelResult(
            position_m=(x, y),
            corners_m=tuple(map(tuple, corners)),
            solar_access_percent=100 * access,
            yield_kwh=own_kwh if system.has_kwh else None,
            yield_percent=round(percent(own_kwh * len(layout), unshaded_kwh) or 0.0, 4),
        )
        for (x, y), corners, access, own_kwh in zip(*(one.tolist() for one in by_panel), strict=True)
    )
