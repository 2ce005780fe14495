"""A typical year's sky, with its clouds, from the place's climate or from twelve months of one's own."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Ints, ratio
from ..base.choices import MONTH_NAMES
from ..base.errors import Advice, KeyName, Message, SunpathError, plain_number
from ..geometry.distance import place_in_words
from ..geometry.sun import Sun, SunTrack
from ..geometry.year import DAYS_IN_MONTH
from .clear_sky import ClearSky
from .climate import above_air_kwh_m2, has_climate, is_an_island, typical_months_kwh_m2
from .daylight import Daylight
from .monthly import CLEAREST_MONTH, KINDS_OF_DAY, monthly_light
from .nature import far_from_climate
from .sky import Sky

# The cloudiest places on Earth still get this share of the year's light above the air.
_DULLEST_YEAR = 0.2
# Twilight brings a little light to a month in which the sun hardly rises.
_TWILIGHT_KWH_M2 = 3
_TOTALS, _MEAN_DAYS = KeyName("monthly_kwh_m2"), KeyName("monthly_kwh_m2_day")
# What a month's kWh/m² are multiplied by when they are given in another way, and what to do about it.
_MISTAKES = {
    1 / 30.4: Message("They look like kWh/m² a day, which go under ", _MEAN_DAYS, "."),
    31: Message(
        "They look like a whole month's kWh/m², which go under ", _TOTALS, "; or else like Wh/m² a day."
    ),
    3.6: "They look like MJ/m²: divide them by 3.6.",
    3.6 / 30.4: Message(
        "They look like MJ/m² a day: divide them by 3.6, and put them under ", _MEAN_DAYS, "."
    ),
    1000: "They look like Wh/m²: divide them by 1000.",
    1.4: "They must be for level ground, from January, and not mean W/m² or hours of sunshine.",
}


@dataclass(frozen=True)
class TypicalSky(Sky):
    """The light of a typical year, clouds and all, with no weather file.

    Args:
        monthly_kwh_m2: Twelve totals of all light on level ground, from January. By default they are looked
            up for the site's place, which then needs a longitude.

    Example:
        >>> site = Site(latitude_deg=52.3, longitude_deg=4.8, sky=TypicalSky())
        >>> 1000 < assess(site).year.total_kwh_m2 < 1400
        True
    """

    monthly_kwh_m2: tuple[float, ...] | None = None

    short_name = "typical sky"
    kinds_of_day = KINDS_OF_DAY

    def __post_init__(self) -> None:
        if self.monthly_kwh_m2 is None:
            return
        if np.ndim(self.monthly_kwh_m2) != 1 or len(self.monthly_kwh_m2) != len(DAYS_IN_MONTH):
            raise SunpathError("A typical sky needs twelve values, one for each month from January.")
        months = tuple(plain_number("a month's light", month, 0, 1e9) for month in self.monthly_kwh_m2)
        object.__setattr__(self, "monthly_kwh_m2", months)

    @property
    def description(self) -> str:
        return "typical sky" if self.monthly_kwh_m2 is None else "typical sky from the site's own months"

    def assumption(self, latitude_deg: float, longitude_deg: float | None) -> str:
        if self.monthly_kwh_m2 is not None:
            return "Each day has its month's usual mix of sun and cloud."
        if longitude_deg is not None and is_an_island(latitude_deg, longitude_deg):
            return (
                "Its year is the island's usual one, from the Global Solar Atlas 2.0 (Solargis, for the "
                "World Bank Group; CC BY 4.0). Every month is taken to be as cloudy as the next, so a rainy "
                "season is not in it."
            )
        return (
            "Its months are the place's usual ones, from NASA's MERRA-2 and GLDAS. Local fog and mountain "
            "cloud are not in them."
        )

    def months_kwh_m2(self, latitude_deg: float, longitude_deg: float | None) -> tuple[float, ...]:
        """Each month's light on level ground at a place.

        Raises:
            SunpathError: If the table does not cover the place, or the months given are impossible there.
        """
        if self.monthly_kwh_m2 is not None:
            _require_possible(self.monthly_kwh_m2, latitude_deg)
            return self.monthly_kwh_m2
        if longitude_deg is None:
            raise SunpathError(
                "The typical sky looks up the local climate, so it needs a longitude. Add one."
            )
        if (months := typical_months_kwh_m2(latitude_deg, longitude_deg)) is None:
            raise SunpathError(
                Message(
                    f"The table of climates has no months for {place_in_words(latitude_deg, longitude_deg)}. "
                    "It covers land from 57° S to 72° N, but not the open sea or a few far islands. "
                    "Check the place; or give a weather file, or twelve values",
                    Advice(" as in sky: {monthly_kwh_m2: [...]}"),
                    ".",
                )
            )
        return months

    def require_usable_at(self, latitude_deg: float, longitude_deg: float | None) -> None:
        self.months_kwh_m2(latitude_deg, longitude_deg)

    def daylight(self, sun: Sun, track: SunTrack) -> Daylight:
        return monthly_light(sun, self.months_kwh_m2(sun.latitude_deg, sun.longitude_deg)).daylight(track)

    def daylight_by_kind(self, sun: Sun, track: SunTrack, kind: Ints) -> Daylight:
        return monthly_light(sun, self.months_kwh_m2(sun.latitude_deg, sun.longitude_deg)).daylight(
            track, kind
        )

    def warnings(self, sun: Sun) -> list[str]:
        if self.monthly_kwh_m2 is None or sun.longitude_deg is None:
            return []
        found = far_from_climate(np.array(self.monthly_kwh_m2), sun.latitude_deg, sun.longitude_deg)
        return [f"The sky from the site's own months: {finding.text}" for finding in found]


def usual_sky(latitude_deg: float, longitude_deg: float | None, textbook: bool) -> Sky:
    """The sky of a site that names none: its own clouds where they are known, and otherwise a clear one."""
    if textbook:
        return ClearSky(air_mass="flat")
    return TypicalSky() if has_climate(latitude_deg, longitude_deg) else ClearSky()


def _require_possible(months_kwh_m2: tuple[float, ...], latitude_deg: float) -> None:
    months, above_air = np.array(months_kwh_m2), above_air_kwh_m2(latitude_deg)
    clearness = months.sum() / above_air.sum()
    most = CLEAREST_MONTH * above_air + _TWILIGHT_KWH_M2
    excess = months - most
    if clearness >= _DULLEST_YEAR and excess.max() <= 0:
        return
    times_usual = max(clearness, 1e-9) / 0.5
    cure = _MISTAKES[min(_MISTAKES, key=lambda factor: abs(np.log(times_usual / factor)))]
    if clearness >= _DULLEST_YEAR and (np.roll(months, 6) <= most).all():
        cure = "They would suit the other hemisphere. They must begin with January, and south is negative."
    if clearness < _DULLEST_YEAR:
        cause = f"add up to only {months.sum():.3g} kWh/m² a year, which is less than under any real sky"
    else:
        month = int(np.argmax(ratio(excess, above_air + 1)))
        cause = (
            f"give {MONTH_NAMES[month]} {months[month]:,.0f} kWh/m², where only {above_air[month]:.0f} reach "
            "the top of the air at this latitude"
        )
    raise SunpathError(Message(f"The sky's twelve months {cause}. ", cure))
