"""The figures of a month and of the year, from the light on a collector and what shade takes of it."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...light.collector import Collector
from ..results import Figures, MonthFigures, Orientation, YearFigures, percent
from .exposure import KWH_PER_WATT_MINUTE, Exposure, OpenMonths
from .shade import Shade


@dataclass(frozen=True, eq=False)
class Losses:
    """What shade takes from a collector in each month. Each array runs from January.

    Losses are summed in their own right, so that no shade is exactly no loss.

    Attributes:
        beam_kwh_m2: Direct sunlight.
        light_kwh_m2: All light, with the sky's and the ground's.
        paper_light_kwh_m2: All light as a paper chart counts it, which dims all of it as much as the sun.
        sun_hours: The hours for which the sun is in front of the collector and hidden,
            even by something see-through.
    """

    beam_kwh_m2: Floats
    light_kwh_m2: Floats
    paper_light_kwh_m2: Floats
    sun_hours: Floats


def losses_at_a_point(exposure: Exposure, shade: Shade) -> Losses:
    """Add up, month by month, the light of every minute in which something dims the sun."""
    shaded = np.flatnonzero(shade.transmittance < 1)
    blocked_share, month = 1 - shade.transmittance[shaded], exposure.track.month[shaded]

    def blocked_kwh_m2(watts: Floats) -> Floats:
        return np.bincount(month, watts[shaded] * blocked_share, 12) * KWH_PER_WATT_MINUTE

    skylight = exposure.monthly_skylight_lost(shade.sky_view) if shade.silhouettes else 0
    return Losses(
        beam_kwh_m2=blocked_kwh_m2(exposure.beam),
        light_kwh_m2=blocked_kwh_m2(exposure.sunlight) + skylight * KWH_PER_WATT_MINUTE,
        paper_light_kwh_m2=blocked_kwh_m2(exposure.unshaded.total),
        sun_hours=np.bincount(month[exposure.is_in_front[shaded]], minlength=12) / 60,
    )


def figures_of(whole: OpenMonths, lost: Losses, months: int | slice = slice(None)) -> Figures:
    """The figures for one month, counted from 0, or by default for the year."""

    def summed(monthly: Floats) -> float:
        return float(monthly[months].sum())

    beam, beam_lost, light = summed(whole.beam_kwh_m2), summed(lost.beam_kwh_m2), summed(whole.light_kwh_m2)
    received = min(max(light - summed(lost.light_kwh_m2), 0.0), light)
    return Figures(
        beam_kwh_m2=beam,
        total_kwh_m2=light,
        shaded_total_kwh_m2=received,
        beam_lost_kwh_m2=beam_lost,
        beam_lost_percent=percent(beam_lost, beam),
        solar_access_percent=percent(received, light),
        sunpath_access_percent=percent(light - summed(lost.paper_light_kwh_m2), light),
        sun_hours=summed(whole.sun_hours),
        sun_hours_lost=summed(lost.sun_hours),
    )


def month_figures(whole: OpenMonths, lost: Losses) -> tuple[MonthFigures, ...]:
    """Each month's figures of light, from January."""
    return tuple(MonthFigures(**vars(figures_of(whole, lost, month))) for month in range(12))


def year_figures(collector: Collector, year: Figures, best: Orientation) -> YearFigures:
    """Add to a year's figures those that need the best orientation."""
    # The search bins the sky, so a collector at the very optimum can beat it by a hair.
    reference = max(best.total_kwh_m2, year.total_kwh_m2 if collector.mount == "fixed" else 0)
    return YearFigures(
        **vars(year),
        tof_percent=percent(year.total_kwh_m2, reference),
        tsrf_percent=percent(year.shaded_total_kwh_m2, reference),
    )
