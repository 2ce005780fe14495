"""Where is the sun at each hour in Phoenix, which keeps standard time?"""

import sunpath_plot

site = sunpath_plot.Site(latitude_deg=33.45, longitude_deg=-112.07, name="Phoenix")
sunpath_plot.SunPathChart(site, projection="stereographic", time="standard").save("phoenix.png", dpi=110)
