"""Where will the new house's shadow fall?"""

from pathlib import Path

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

before, after = (sunpath_plot.load_site(EXAMPLES / f"{name}.yaml") for name in ("terrace", "terrace-after"))
sunpath_plot.shadow_plans(before, against=after).save("shadow_plans.png", dpi=110)
