"""When does the sun come back to a town in a fjord?"""

from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "isafjordur.yaml")
sunpath_plot.SunPathChart(site).save("isafjordur.png", dpi=110)
