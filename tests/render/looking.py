"""Reading a chart's text back, with where it stands."""

from itertools import combinations

import numpy as np
from matplotlib.text import Text


def texts(chart):
    """Each string that is drawn, with its bounding box."""
    chart.figure.draw_without_rendering()
    renderer = chart.figure.canvas.get_renderer()
    drawn = [text for text in chart.figure.findobj(Text) if text.get_visible() and text.get_text()]
    return [(text.get_text(), text.get_window_extent(renderer)) for text in drawn]


def assert_labels_are_clear(chart):
    found, page = texts(chart), chart.figure.bbox
    assert [name for name, box in found if not (page.contains(*box.p0) and page.contains(*box.p1))] == []
    assert [(a, b) for (a, one), (b, other) in combinations(found, 2) if one.fully_overlaps(other)] == []
    return [name for name, _ in found]


def assert_no_line_jumps(chart):
    """Grid lines, which are straight and have two points, are the only long strokes."""
    width = np.ptp(chart.ax.get_xlim())
    lines = [line for drawn in chart.ax.collections for line in drawn.get_segments() if len(line) > 2]
    assert len(lines) > 10
    for line in lines:
        assert np.isfinite(line).all()
        assert np.abs(np.diff(line[:, 0])).max() < width / 15
