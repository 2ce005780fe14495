import io

import matplotlib
import numpy as np
import pytest
from PIL import Image
from support import EXAMPLES

from sunpath_plot import SunPathChart, calendar_chart, load_site, months_chart, orientation_chart
from sunpath_plot.render.shortcuts import take_shortcuts


def pixels(chart):
    picture = io.BytesIO()
    chart.figure.savefig(picture, format="png", dpi=100)
    return np.asarray(Image.open(picture).convert("L"), dtype=int)


@pytest.mark.parametrize("draw", [SunPathChart, calendar_chart, months_chart, orientation_chart])
@matplotlib.rc_context({"path.snap": False})  # As in an SVG, which has no pixels to snap to.
def test_shortcuts_leave_the_picture_as_it_was(draw):
    chart = draw(load_site(EXAMPLES / "garden.yaml"), size=(7, 4), heading=False)
    before = pixels(chart)
    take_shortcuts(chart)
    # Where joined lines cross, their ink is laid once and not twice.
    assert np.abs(pixels(chart) - before).max() < 32
