"""Which bed gets six hours of sun in the growing season?"""

from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "back-garden.yaml")
hours = sunpath_plot.map_area(site, metric="sun-hours", months=range(4, 10))
sunpath_plot.map_chart(hours).save("garden_map.png", dpi=110)
