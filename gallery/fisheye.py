"""How does it look through a fisheye lens?"""

from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "garden.yaml")
sunpath_plot.SunPathChart(site, projection="equidistant", looking_up=True).save("fisheye.png", dpi=110)
