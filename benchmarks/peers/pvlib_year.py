"""The beam lost in a year of minutes, with pvlib: ``pvlib_year.py SUN_METHOD [TMY3_FILE]``."""

import sys

import numpy as np
import pandas as pd
import pvlib
import scene


def beam_lost_percent(method: str, weather_file: str | None = None) -> tuple[float, float]:
    """The percentage lost, and the unshaded light in kWh/m²."""
    times = pd.date_range("2025-01-01 00:00:30", periods=525_600, freq="min", tz=scene.ZONE)
    sun = pvlib.solarposition.get_solarposition(
        times, scene.LATITUDE, scene.LONGITUDE, scene.ELEVATION, method=method
    )
    up = sun["apparent_elevation"].to_numpy() > 0
    azimuth, altitude = sun["azimuth"].to_numpy()[up], sun["apparent_elevation"].to_numpy()[up]
    day = times.dayofyear.to_numpy()[up]
    if weather_file:
        hours, _ = pvlib.iotools.read_tmy3(weather_file, coerce_year=2025)
        sunlit = np.maximum(up.reshape(-1, 60).mean(axis=1), 1 / 60)
        dni, dhi = (np.repeat(hours[name].to_numpy() / sunlit, 60)[up] for name in ("dni", "dhi"))
        sky = {"model": "perez", "dni_extra": pvlib.irradiance.get_extra_radiation(day)}
    else:
        rise, haze = 708 * np.sin(np.radians(altitude)), np.sin(2 * np.pi * (day - 100) / 365)
        flux = 1160 + 75 * np.sin(2 * np.pi * (day - 275) / 365)
        dni = flux * np.exp(-(0.174 + 0.035 * haze) * (np.sqrt(rise**2 + 1417) - rise))
        dhi, sky = (0.095 + 0.04 * haze) * dni, {}
    ghi = dni * np.sin(np.radians(altitude)) + dhi
    light = pvlib.irradiance.get_total_irradiance(
        scene.TILT, scene.AZIMUTH, 90 - altitude, azimuth, dni, ghi, dhi, albedo=0.2, **sky
    )
    beam = light["poa_direct"]
    return 100 * beam[scene.is_shaded(azimuth, altitude)].sum() / beam.sum(), np.nansum(
        light["poa_global"]
    ) / 60_000


if __name__ == "__main__":
    print(beam_lost_percent(*sys.argv[1:])[0])
