"""Which way should the panels face?"""

from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "sydney.yaml")
sunpath_plot.orientation_chart(site).save("best_tilt.png", dpi=110)
