"""From the light on a panel to the electricity that it delivers."""

import numpy as np
import pytest

from sunpath_plot.electrical.conversion import delivered_kw


@pytest.mark.parametrize(("is_on_racks", "cell_c"), [(False, 46), (True, 42)])
def test_panels_run_hotter_on_a_roof_than_on_racks(is_on_racks, cell_c):
    """At 800 W/m² in air of 20 °C, a cell is by definition at its nominal operating temperature."""
    light, air_c = np.array([800.0]), np.array([20.0])
    by_hand = 0.8 * (1 - 0.0035 * (cell_c - 25)) * (1 - 0.114) * 0.96
    assert delivered_kw(light, light, air_c, is_on_racks) == pytest.approx([by_hand], rel=0.004)
