"""Where on the roof should the panels go?"""

from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "roof.yaml")
sunpath_plot.map_chart(sunpath_plot.map_area(site)).save("roof_map.png", dpi=110)
