import numpy as np

import sunpath_plot

light = np.ones((10, 6, 20))  # panels, columns, and rows from the bottom
light[:5, :, :2] = 0.2  # A shadow lies along the bottom of five panels.
for wiring in ("string", "per-panel"):
    print(wiring, round(sunpath_plot.array_power(light, wiring=wiring), 2))
