"""When is my roof in shade, and what does it cost?"""

from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "garden.yaml")
sunpath_plot.SunPathChart(site).save("garden.png")
