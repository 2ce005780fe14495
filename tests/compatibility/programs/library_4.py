import pandas as pd
import pvlib

import sunpath_plot

oak = {"name": "Oak", "azimuth": [120, 150], "altitude": 30}
site = sunpath_plot.load_site({"latitude": 40, "longitude": -105, "obstructions": [oak]})
times = pd.date_range("2026-12-21", periods=96, freq="15min", tz="America/Denver")
weather = pvlib.location.Location(40, -105).get_clearsky(times)
print(sunpath_plot.sun_paths(site).head())
print(sunpath_plot.shade_series(site, times).beam_share.mean())
print(sunpath_plot.shaded_irradiance(site, weather, label="middle").poa_global.max())
