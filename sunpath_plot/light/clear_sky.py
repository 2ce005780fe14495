"""Cloudless skies."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, cosd, sind
from ..base.choices import AIR_MASSES, CLEAR_SKIES
from ..base.errors import SunpathError, require_choice
from ..geometry.sun import Sun, SunTrack
from ..geometry.year import DAYS, MONTH_START_DAY, YEAR
from .daylight import Daylight, air_mass, extraterrestrial_w_m2, perez_daylight
from .sky import Sky

# ASHRAE's A, k and C on the 21st of each month.
_TABLE = (
    (1230, 1215, 1186, 1136, 1104, 1088, 1085, 1107, 1151, 1192, 1221, 1233),
    (0.142, 0.144, 0.156, 0.180, 0.196, 0.205, 0.207, 0.201, 0.177, 0.160, 0.149, 0.142),
    (0.058, 0.060, 0.071, 0.097, 0.121, 0.134, 0.136, 0.122, 0.092, 0.073, 0.063, 0.057),
)
_NAMES = {"ashrae": "ASHRAE", "ashrae-table": "ASHRAE table", "ineichen": "Ineichen"}


@dataclass(frozen=True)
class ClearSky(Sky):
    """A sky with no clouds, all year.

    Args:
        model: ``ashrae`` (the default) for ASHRAE's clear day, with the curves that Masters fits to its
            coefficients; ``ashrae-table`` for the table itself; or ``ineichen``, with the local haze.
        air_mass: ``spherical`` (the default), or ``flat`` for 1 / sin(altitude). It applies to ASHRAE's
            alone.

    Example:
        >>> Site(latitude_deg=40, sky=ClearSky("ashrae-table")).sky.description
        'ASHRAE table clear sky'
    """

    model: str = "ashrae"
    air_mass: str = "spherical"

    short_name = "clear sky"
    is_cloudless = True

    def __post_init__(self) -> None:
        require_choice("sky", self.model, CLEAR_SKIES)
        require_choice("air mass", self.air_mass, AIR_MASSES)

    @property
    def description(self) -> str:
        return f"{_NAMES[self.model]} clear sky" + (", flat air mass" if self.air_mass == "flat" else "")

    def assumption(self, latitude_deg: float, longitude_deg: float | None) -> str:
        days = "cloudless days" if self.model == "ineichen" else "cloudless days in the United States"
        return (
            f"A clear sky describes {days}, so its kWh overstate a real year. For real ones, use sky: "
            "typical or a weather file."
        )

    def textbook_coefficients(
        self, day_of_year: int, latitude_deg: float
    ) -> tuple[float, float, float] | None:
        if self.model == "ineichen":
            return None
        flux, depth, diffuse_share = map(float, self.coefficients(np.array(float(day_of_year)), latitude_deg))
        return flux, depth, diffuse_share

    def daylight(self, sun: Sun, track: SunTrack) -> Daylight:
        if self.model == "ineichen":
            return _ineichen(sun, track)
        daily = np.array(self.coefficients(np.arange(367.0), sun.latitude_deg), track.altitude_deg.dtype)
        flux, depth, diffuse_share = (values[track.day_of_year] for values in daily)
        # ASHRAE's clear day, as in Masters: the beam is A exp(-k m), and the sky's light is C times that.
        path = air_mass(track.altitude_deg, self.air_mass)
        beam = np.where(track.altitude_deg > 0, flux * np.exp(-depth * path), 0)
        nothing = np.zeros_like(beam)
        return Daylight(beam, nothing, diffuse_share * beam, nothing)

    def coefficients(self, day_of_year: Floats, latitude_deg: float) -> tuple[Floats, Floats, Floats]:
        """A, k and C. In the south the seasons shift by half a year, but the sun's distance does not."""
        season = day_of_year if latitude_deg >= 0 else day_of_year + DAYS / 2
        if self.model == "ashrae-table":
            twenty_firsts = MONTH_START_DAY[:-1] + 21
            rows: list[Floats] = [np.interp(season, twenty_firsts, row, period=DAYS) for row in _TABLE]
            flux, depth, share = rows
        else:
            haze = sind(360 * (season - 100) / DAYS)
            flux = 1160 + 75 * sind(360 * (season - 275) / DAYS)
            depth, share = 0.174 + 0.035 * haze, 0.095 + 0.04 * haze
        return flux * extraterrestrial_w_m2(day_of_year) / extraterrestrial_w_m2(season), depth, share


def _ineichen(sun: Sun, track: SunTrack) -> Daylight:
    """Ineichen and Perez's clear sky of 2002, as pvlib gives it, with pvlib's map of Linke turbidity."""
    import pandas as pd
    import pvlib

    if sun.longitude_deg is None:
        raise SunpathError("The ineichen sky looks up the local haze, so it needs a longitude. Add one.")
    days = pd.date_range(f"{YEAR}-01-01", periods=DAYS + 1, tz="UTC")
    turbidity = pvlib.clearsky.lookup_linke_turbidity(days, sun.latitude_deg, sun.longitude_deg).to_numpy()
    zenith = 90 - np.maximum(track.altitude_deg.astype(float), 1e-4)
    path = pvlib.atmosphere.get_relative_airmass(zenith) * sun.pressure_ratio
    above_air = pvlib.irradiance.get_extra_radiation(np.arange(367))[track.day_of_year]
    haze = turbidity[track.day_of_year - 1]
    clear = pvlib.clearsky.ineichen(zenith, path, haze, sun.elevation_m, above_air)
    parts = [clear["dni"], clear["ghi"] - clear["dni"] * cosd(zenith)]
    beam, diffuse = np.where(track.altitude_deg > 0, parts, 0)
    return perez_daylight(track, beam, diffuse)
