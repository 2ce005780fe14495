"""What a log's brightest readings say of its clock, of the way that it faces, and of whether it had sun."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from ...base.arrays import Floats
from ...base.errors import SunpathError
from ...geometry.sun import Sun
from ...light.collector import Collector
from ...light.meter import Log
from .clear_day import ClearDay, View, fitted_day, fitted_scales, overcast_fit

# The clear day's own shape may move the clock this far from what dawn and dusk say.
_REFINING_MIN = 14


@dataclass(frozen=True, eq=False)
class Fit:
    """One of the brightest readings of each cell, to try clear days on."""

    sun: Sun
    seconds: Floats
    readings: Floats

    def view(self, collector: Collector, shift_min: float = 0) -> View:
        return View.of(collector, self.sun.latitude_deg, self.sun.track(self.seconds + 60 * shift_min))

    def further_shift_min(self, collector: Collector, has_dawns: bool) -> float:
        """How much further the shape of the clear day would move the clock.

        Dawn and dusk are a little out if the first light is shaded. The shape is out if the panels warm up
        through the day, or do not face quite as the site says. So where both are known, each gets half a say.
        """
        reach_min = _REFINING_MIN if has_dawns else 90
        shifts_min = np.linspace(-reach_min, reach_min, 15 if has_dawns else 61)
        explained = [fitted_day(self.view(collector, shift), self.readings)[1] for shift in shifts_min]
        best = int(np.argmax(explained))
        if best in (0, shifts_min.size - 1):
            return 0
        return float(shifts_min[best]) / (2 if has_dawns else 1)

    def better_collector(self, collector: Collector, explained: float) -> tuple[Collector | None, float]:
        """A way of facing that explains far more of the readings, if any does, and the share then explained.

        Shade on one side of the day also passes for a roof that is turned, so the gain must be large. It
        must be larger still if the other way too would leave many positions dark.
        """
        if collector.mount != "fixed":
            return None, explained
        track = self.sun.track(self.seconds)
        facings = [Collector(*pair) for pair in [(0, 180), *product((15, 30, 50), range(0, 360, 15))]]
        views = [View.of(one, self.sun.latitude_deg, track) for one in facings]
        shapes = np.array([sum(ClearDay().light(view)) for view in views])
        scales, scores = fitted_scales(shapes, self.readings)
        best = int(scores.argmax())
        is_shaded = np.mean(self.readings < 0.5 * scales[best] * shapes[best]) > 0.1
        if scores[best] > max((2.5 if is_shaded else 1.6) * explained, 0.3):
            return facings[best], float(scores[best])
        return None, explained


def doubts(
    log: Log, collector: Collector, clear: ClearDay, views: Sequence[tuple[Fit, Floats]]
) -> tuple[Collector | None, bool, bool]:
    """Any way of facing that fits better, and the doubts of sun, by the first view that is not all cloud.

    Each view is some of the brightest readings, and the brightness of all the rows that they are from.
    """
    (fit, brightness), *others = views
    explained = fitted_day(fit.view(collector), fit.readings)[1]
    better, best = fit.better_collector(collector, explained)
    try:
        return better, *_doubts_of_sun(log, collector, fit, clear, (explained, best), brightness)
    except SunpathError:
        if not others:
            raise
    return better, *doubts(log, collector, clear, others)[1:]


def _doubts_of_sun(
    log: Log,
    collector: Collector,
    fit: Fit,
    clear: ClearDay,
    explained: tuple[float, float],
    brightness: Floats,
) -> tuple[bool, bool]:
    """Refuse a log that is all cloud.

    ``explained`` is the share of the readings that a clear day explains, on the site's collector and on the
    one that fits best. ``brightness`` is each row's reading as a share of the clear day's.

    Returns:
        Whether it may be all cloud even so, and whether it is too dim for the site's panels.
    """
    # Clear spells all give much the same reading, while no two clouds do.
    crowded = np.mean(np.abs(brightness - 0.95) < 0.1) > 1.15 * np.mean(np.abs(brightness - 0.7) < 0.1)
    has_darker_weather = np.mean(brightness < 0.5) > 0.1
    meter, view = log.meter, fit.view(collector)
    rated = 1000 if meter.is_per_area else 1000 * (collector.kwp or 0)
    is_dim = meter.unit_size is not None and clear.scale * meter.unit_size < 0.45 * rated
    overcast, (as_typed, at_best) = overcast_fit(view, fit.readings), explained
    looks_overcast = overcast > 0.85 * at_best and (not crowded or overcast > 1.1 * as_typed)
    # No cloud gives a sensor as much as 800 W/m² at its brightest, day after day.
    is_strong = meter.is_per_area and 800 < clear.scale * (meter.unit_size or 1) < 2000
    is_surely_sunny = is_strong or (crowded and has_darker_weather and not (is_dim and meter.is_per_area))
    if (is_dim or looks_overcast) and not is_surely_sunny:
        cause = "are far too low for the sun" if is_dim else "follow the sky's light, and not the sun's beam"
        raise SunpathError(
            f"it seems to be all cloud: even its brightest readings {cause}. Give a log that has some sunny "
            f"days. If this one has, check {'its unit and ' if is_dim else ''}the site's collector, "
            "and add whatever shades it to the site.",
            meter.name,
        )
    return not crowded, bool(is_dim)
