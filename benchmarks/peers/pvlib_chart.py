"""The sun's paths and a skyline, with pvlib and pyplot: ``pvlib_chart.py OUT.png``."""

import sys

import matplotlib

matplotlib.use("Agg")

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pvlib
import scene

figure, ax = plt.subplots(figsize=(11, 7))
days = []
for month in (12, 1, 2, 3, 4, 5, 6):
    times = pd.date_range(f"2025-{month}-21", periods=1440, freq="min", tz=scene.ZONE)
    sun = pvlib.solarposition.ephemeris(times, scene.LATITUDE, scene.LONGITUDE)
    azimuth, altitude = sun["azimuth"].to_numpy(), sun["apparent_elevation"].to_numpy()
    ax.plot(azimuth, altitude, color="orange")
    ax.text(180, altitude.max(), f"{times[0]:%b} 21", ha="center", va="bottom")
    days.append((azimuth[::60], altitude[::60]))
for hour, (azimuth, altitude) in enumerate(np.transpose(days, (2, 1, 0))):
    if altitude[-1] > 0:
        ax.plot(azimuth, altitude, color="grey", linewidth=0.7)
        ax.text(azimuth[-1], altitude[-1] + 2, f"{hour}:00", ha="center")
for name, (left, right, top) in scene.BOXES.items():
    ax.fill_between([left, right], top, alpha=0.5)
    ax.text((left + right) / 2, top / 2, name, ha="center")
ax.set(xlim=(45, 315), ylim=(0, 90), xlabel="Azimuth", ylabel="Altitude")
ax.grid()
figure.savefig(sys.argv[1], dpi=150)
