"""What do I hand to the client?"""

from pathlib import Path

import typst

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

site = sunpath_plot.load_site(EXAMPLES / "roof.yaml")
sunpath_plot.write_report(site, "report.pdf")

# A picture of page 1, for the README.
page = (
    b'#set page(width: auto, height: auto, margin: 0pt); #box(stroke: 1pt + luma(200), image("report.pdf"))'
)
typst.compile(page, "report.png", root=".", ppi=110)
