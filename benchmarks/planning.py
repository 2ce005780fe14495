"""Time nine plans of twenty buildings beside two charts, and a rule over 10,000 cells beside their map."""

import json
import tempfile
from pathlib import Path

from speed import SITE, SUNPATH, compare, print_header


def house(number):
    x, y = 14 * (number % 5) - 33, (-32, -19, 12, 25)[number // 5]
    corners = [[x, y], [x + 10, y], [x + 10, y + 7], [x, y + 7]]
    return {
        "footprint": corners,
        "height": 8 + number % 3,
        "eaves": 5,
        "roof": ("gable", "hip", "shed")[number % 3],
    }


street = {
    "latitude": 51.5,
    "collector": {"tilt": 0},
    "obstructions": [house(number) for number in range(20)],
    "area": {"corners": [[-10, -10], [10, -10], [10, 10], [-10, 10]], "spacing": 0.2},
}
with tempfile.TemporaryDirectory() as name:
    site, picture = Path(name) / "street.yaml", Path(name) / "out.png"
    site.write_text(json.dumps(street))
    print_header()
    charts = [[SUNPATH, "chart", SITE, "-o", picture]] * 2
    compare(
        "`shadows`, nine plans of twenty buildings, beside two charts",
        [SUNPATH, "shadows", site, "-o", picture],
        charts,
        5,
    )
    rule = [SUNPATH, "assess", site, "--rule", "bre-garden", "--json"]
    compare("A rule over 10,000 cells, beside their map", rule, [[SUNPATH, "map", site, "--json"]], 5)
