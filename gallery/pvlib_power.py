"""What does the shade do to a day's power, in pvlib's own model of a system?"""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pvlib
from matplotlib.figure import Figure

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "garden.yaml")
place = pvlib.location.Location(site.latitude_deg, site.longitude_deg, "America/Denver", site.elevation_m)
times = pd.date_range("2026-12-21 06:30", "2026-12-21 17:30", freq="2min", tz=place.tz)
weather = place.get_clearsky(times)
system = pvlib.pvsystem.PVSystem(
    surface_tilt=site.collector.tilt_deg,
    surface_azimuth=site.collector.azimuth_deg,
    module_parameters={"pdc0": 4000, "gamma_pdc": -0.004},
    inverter_parameters={"pdc0": 4200},
    temperature_model_parameters={"a": -3.47, "b": -0.0594, "deltaT": 3},
)
chain = pvlib.modelchain.ModelChain.with_pvwatts(system, place)


def kilowatts(site):
    light = sunpath_plot.shaded_irradiance(site, weather, label="middle")
    return chain.run_model_from_poa(light).results.ac / 1000


clear, shaded = kilowatts(replace(site, obstructions=())), kilowatts(site)
hours = times.hour + times.minute / 60
figure = Figure(figsize=(10, 5.2), layout="constrained")
figure.get_layout_engine().set(w_pad=0.25, h_pad=0.25)
ax = figure.subplots()
ax.fill_between(hours, clear, color="#2F3A8F", label=f"With nothing in the way: {clear.sum() / 30:.1f} kWh")
ax.fill_between(hours, shaded, color="#E8940A", label=f"As it stands: {shaded.sum() / 30:.1f} kWh")
ax.set_title("A 4 kWp array on the garden shed, on a clear 21 December", loc="left", size=15, pad=12)
ax.set(xlabel="Clock time", ylabel="Power, kW", xlim=(6.5, 17.5), ylim=(0, None))
ax.set_xticks(range(7, 18), [f"{hour}:00" for hour in range(7, 18)])
ax.spines[["top", "right"]].set_visible(False)
ax.legend(frameon=False, loc="upper left")
figure.savefig("pvlib_power.png", dpi=130)
