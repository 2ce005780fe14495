"""How do I add up the shade by hand, as on a paper form?"""

from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "textbook.yaml", textbook=True)
sunpath_plot.SunPathChart(site, cells=True, theme="bw").save("shade_form.png", dpi=110)
