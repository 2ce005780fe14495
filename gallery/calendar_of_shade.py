"""On which days and at what times is it shaded, and by what?"""

from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "garden.yaml")
sunpath_plot.calendar_chart(site).save("calendar_of_shade.png", dpi=110)
