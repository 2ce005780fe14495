"""What would my neighbour's extension take?"""

from pathlib import Path

from matplotlib.figure import Figure

import sunpath_plot

EXAMPLES = Path(__file__).parent.parent / "obstructions"

figure = Figure(figsize=(10, 11.5), layout="constrained")
figure.get_layout_engine().set(w_pad=0.2, h_pad=0.2)
for ax, name in zip(figure.subplots(2), ("back-garden", "extension"), strict=True):
    sunpath_plot.SunPathChart(sunpath_plot.load_site(EXAMPLES / f"{name}.yaml"), ax=ax)
figure.savefig("before_and_after.png", dpi=110)
