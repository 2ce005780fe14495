"""What do the textbook's charts at 28°, 36°, 40° and 48° N look like?"""

from matplotlib.figure import Figure

import sunpath_plot

figure = Figure(figsize=(15, 10), layout="constrained")
figure.get_layout_engine().set(w_pad=0.2, h_pad=0.2)
for ax, latitude in zip(figure.subplots(2, 2).flat, (28, 36, 40, 48), strict=True):
    site = sunpath_plot.Site(latitude_deg=latitude, textbook=True)
    sunpath_plot.SunPathChart(site, ax=ax, twelve_hour=True, altitude_limits=(0, 90))
figure.savefig("textbook_latitudes.png", dpi=110)
