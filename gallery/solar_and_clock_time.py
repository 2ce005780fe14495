"""How does solar time differ from the clock at Mississippi State?"""

from matplotlib.figure import Figure

import sunpath_plot

site = sunpath_plot.Site(latitude_deg=33.455, longitude_deg=-88.79, name="Mississippi State")
figure = Figure(figsize=(10, 12), layout="constrained")
figure.get_layout_engine().set(w_pad=0.2, h_pad=0.2)
for ax, time in zip(figure.subplots(2), ("solar", "clock"), strict=True):
    sunpath_plot.SunPathChart(site, ax=ax, time=time)
figure.savefig("solar_and_clock_time.png", dpi=110)
