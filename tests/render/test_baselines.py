"""Pictures with their text hidden, since fonts differ between machines by more than a moved tree does."""

from dataclasses import replace
from unittest.mock import patch

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.testing.compare import compare_images
from matplotlib.text import Text
from support import EXAMPLES, ROOT

from sunpath_plot import SunPathChart, load_site
from sunpath_plot.render.labels import Labels

TOLERANCE, DPI = 0.5, 80
baseline = pytest.mark.mpl_image_compare(tolerance=TOLERANCE, savefig_kwargs={"dpi": DPI}, style="default")


def wordless(site, **options):
    figure = Figure((8, 5))
    FigureCanvasAgg(figure)
    # Labels that are never placed have no leaders, and cut no holes in the lines.
    with patch.object(Labels, "place"):
        chart = SunPathChart(site, ax=figure.add_axes((0.02, 0.03, 0.96, 0.94)), heading=False, **options)
    chart.labels.remove()
    chart.ax.get_legend().remove()
    for text in figure.findobj(Text):
        text.set_visible(False)
    return figure


@baseline
@pytest.mark.parametrize("example", ["garden", "sydney", "isafjordur", "balcony"])
def test_cartesian(example):
    return wordless(load_site(EXAMPLES / f"{example}.yaml"))


@baseline
def test_stereographic_in_clock_time():
    return wordless(load_site(EXAMPLES / "garden.yaml"), projection="stereographic", time="clock")


@pytest.mark.parametrize("index", range(4))
@pytest.mark.parametrize("move", [(0, 0), (1, 0), (0, 1)], ids=["unmoved", "turned", "raised"])
def test_the_baseline_notices_one_degree(tmp_path, index, move):
    site = load_site(EXAMPLES / "garden.yaml")
    things, shape = list(site.obstructions), site.obstructions[index].shape
    things[index] = replace(
        things[index], shape=shape.with_readings(shape.vertices_deg + move[0], shape.tops_deg + move[1])
    )
    wordless(replace(site, obstructions=tuple(things))).savefig(tmp_path / "moved.png", dpi=DPI)
    expected = ROOT / "baseline_images/test_cartesian_garden.png"
    assert bool(compare_images(str(expected), str(tmp_path / "moved.png"), TOLERANCE)) == any(move)
