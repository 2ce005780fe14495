from datetime import date, datetime

from matplotlib.figure import Figure

import sunpath_plot

site = sunpath_plot.load_site("obstructions/garden.yaml")
chart = sunpath_plot.SunPathChart(site, projection="stereographic")
chart.draw_sun(datetime(2026, 10, 10, 15, 30))
chart.save("sky.svg")

figure = Figure(figsize=(9, 5), layout="constrained")
chart = sunpath_plot.SunPathChart(site, ax=figure.subplots(), layers=False)
chart.draw_obstructions(facecolor="tan")
chart.draw_day(date(2026, 12, 21), color="purple")
figure.savefig("solstice.png")
