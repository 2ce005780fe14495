"""What does my own skyline take, from one photo?"""

from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "carport.yaml")
sunpath_plot.SunPathChart(site, photo=True).save("from_a_photo.png", dpi=110)
