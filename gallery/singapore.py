"""How much sun reaches a balcony in Singapore?"""

from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "balcony.yaml")
sunpath_plot.SunPathChart(site, projection="stereographic").save("singapore.png", dpi=110)
