"""Will the garden be in sun at my party?"""

from datetime import date, datetime
from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "garden.yaml")
chart = sunpath_plot.SunPathChart(
    site, time="clock", half="jun-dec", dates=[date(2026, 10, 10)], twelve_hour=True
)
chart.draw_sun(datetime(2026, 10, 10, 15, 30))
chart.save("one_day.png", dpi=110)
