"""What changes south of the equator?"""

from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "sydney.yaml")
sunpath_plot.SunPathChart(site).save("sydney.png", dpi=110)
