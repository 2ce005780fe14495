"""What does shade cost each month in real weather?"""

from pathlib import Path

import pvlib

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"
# NREL's typical year for Greensboro, North Carolina, which comes with pvlib.
WEATHER = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"

site = sunpath_plot.load_site(EXAMPLES / "textbook.yaml", latitude_deg=36.1, weather=WEATHER)
sunpath_plot.months_chart(site, title="The textbook scene in Greensboro").save("real_weather.png", dpi=110)
