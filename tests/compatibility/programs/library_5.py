from datetime import date, datetime

import sunpath_plot

boulder = sunpath_plot.Site(latitude_deg=40, longitude_deg=-105)
print(sunpath_plot.sun_at(boulder, datetime(2026, 6, 21, 15)).azimuth_deg)
print(sunpath_plot.sun_days(boulder, [date(2026, 6, 21)])[0].sunset)
print(sunpath_plot.insolation(boulder).own.unshaded.year_kwh_m2_day)

roof = sunpath_plot.map_area(sunpath_plot.load_site("obstructions/roof.yaml"), spacing_m=0.5)
print(roof.best.position_m)
print(sunpath_plot.convert("obstructions/isafjordur.yaml", "pvgis").text)
