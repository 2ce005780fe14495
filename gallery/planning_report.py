"""What do I send to the council?"""

from pathlib import Path

import typst

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

before, after = (sunpath_plot.load_site(EXAMPLES / f"{name}.yaml") for name in ("terrace", "terrace-after"))
sunpath_plot.write_report(before, "planning_report.pdf", against=after)

# A picture of its first two pages.
pages = b"""#set page(width: auto, height: auto, margin: 0pt)
#stack(dir: ltr, ..(1, 2).map(n => box(stroke: 1pt + luma(200), image("planning_report.pdf", page: n))))"""
typst.compile(pages, "planning_report.png", root=".", ppi=90)
