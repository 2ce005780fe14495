"""What does the midnight sun do at 80° N?"""

import sunpath_plot

sunpath_plot.SunPathChart(sunpath_plot.Site(latitude_deg=80)).save("midnight_sun.png", dpi=110)
