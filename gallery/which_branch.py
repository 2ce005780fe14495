"""Which branch matters most?"""

from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "garden.yaml")
sunpath_plot.SunPathChart(site, energy=True).save("which_branch.png", dpi=110)
