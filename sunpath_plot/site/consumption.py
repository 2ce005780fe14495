"""The electricity that a home uses, and the checks of its inverter and its battery."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from ..base.errors import SunpathError, require_type
from ..geometry.year import DAYS, MINUTES

USUAL_CONSUMPTION_KWH = 3500.0
# A wrong prefix is out by a thousand, and no real system is out by these.
_MOST_TIMES_THE_PANELS, _MOST_HOURS_OF_THE_PANELS = 100, 200
_LEAST_KW = _LEAST_KWH = 0.02


@dataclass(frozen=True, eq=False)
class MeteredLoad:
    """A home's own load through a year. :func:`load_site` makes one from a meter's file.

    Args:
        kw: The mean load in each of some even steps of a minute or more, through 365 days of clock time from
            00:00 on 1 January.
        name: What results call it, such as the file's name. By default ``the meter``.

    Example:
        >>> evenings = MeteredLoad(np.tile([0.2] * 18 + [0.8] * 6, 365))
        >>> round(evenings.kwh_a_year)
        3066
        >>> site = Site(latitude_deg=52.5, longitude_deg=13.4, consumption=evenings)
    """

    kw: Floats
    name: str = "the meter"

    def __post_init__(self) -> None:
        require_type("A MeteredLoad's name", self.name, str, "text")
        try:
            kw = np.array(self.kw, dtype=float)
        except (TypeError, ValueError):
            raise SunpathError("A MeteredLoad needs an array of kW.") from None
        if kw.ndim != 1 or not kw.size or MINUTES % kw.size or kw.size % (24 * DAYS):
            raise SunpathError(
                "A MeteredLoad needs a 365-day year of even steps from a minute to an hour, such as 8,760 "
                f"hours, not {kw.size:,}."
            )
        if not (np.isfinite(kw) & (kw >= 0)).all():
            raise SunpathError("A MeteredLoad needs kW for every step, with no gaps and none negative.")
        object.__setattr__(self, "kw", kw)

    @property
    def step_min(self) -> int:
        """The length of a step, in minutes."""
        return MINUTES // self.kw.size

    @property
    def kwh_a_year(self) -> float:
        """The year's sum."""
        return float(self.kw.sum()) * self.step_min / 60


def yearly_kwh(consumption: float | MeteredLoad | None) -> float:
    """What a home uses in a year: as its meter has it, as it was typed, or else the usual amount."""
    if isinstance(consumption, MeteredLoad):
        return consumption.kwh_a_year
    return USUAL_CONSUMPTION_KWH if consumption is None else consumption


def require_likely_inverter(limit_kw: float | None, kwp: float) -> None:
    """Refuse a limit that can only be in the wrong unit. ``kwp`` is the panels' size, or 0 with none."""
    if limit_kw is None:
        return
    if limit_kw < max(_LEAST_KW, kwp / _MOST_TIMES_THE_PANELS):
        cure = f"Is it {limit_kw * 1000:g} kW?" if limit_kw else "For no limit, leave it out."
        raise SunpathError(f"the inverter's limit is {limit_kw * 1000:g} W, which is next to nothing. {cure}")
    if 0 < kwp < limit_kw / _MOST_TIMES_THE_PANELS:
        raise SunpathError(
            f"the inverter is {limit_kw:g} kW, for only {kwp:.3g} kWp of panels. Is it {limit_kw:g} W?"
        )


def require_likely_battery(usable_kwh: float, kwp: float) -> None:
    """Refuse a size that can only be in the wrong unit. ``kwp`` is the panels' size, or 0 with none."""
    if 0 < usable_kwh < _LEAST_KWH:
        raise SunpathError(
            f"the battery holds only {usable_kwh * 1000:g} Wh. Is it {usable_kwh * 1000:g} kWh?"
        )
    if 0 < kwp < usable_kwh / _MOST_HOURS_OF_THE_PANELS:
        raise SunpathError(
            f"the battery is {usable_kwh:g} kWh, for only {kwp:.3g} kWp of panels. Is it {usable_kwh:g} Wh?"
        )
