"""Photos behind a chart, and the sky that they leave out."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.image import AxesImage
from matplotlib.patches import Patch, PathPatch

from ...base.arrays import Floats, Pixels
from ...base.errors import SunpathError
from ..page import Chart
from ..regions import region
from .canvas import Canvas, Style

if TYPE_CHECKING:
    from ...photo.collage import Collage

_PIXELS_ACROSS = 1500
# This marks sky that nothing has recorded. It is a hatch, so that it still shows when printed in grey.
UNSEEN: Style = {"facecolor": "none", "edgecolor": "#8793A066", "hatch": "////", "linewidth": 0}


def require_photos(collages: Sequence["Collage"]) -> None:
    if not collages:
        raise SunpathError("There is no photo here. Add one to the site: sunpath photo prints the lines.")


def put_on_photo(chart: Chart) -> None:
    """From here on, lines are cased and labels backed, so that both show on cloud and on trees."""
    chart.is_on_photo = True
    chart.theme = replace(chart.theme, sun="#FFFFFF" if chart.theme.is_grey else "#FFC53D", hour="#FFFFFF")


def show(chart: Chart, rgba: Pixels, extent: tuple[float, float, float, float]) -> AxesImage:
    if chart.theme.is_grey:
        grey = (rgba[..., :3] @ [0.3, 0.59, 0.11]).astype(np.uint8)
        rgba = np.dstack([grey, grey, grey, rgba[..., 3]])
    image = AxesImage(chart.ax, extent=extent, origin="upper", interpolation="none", zorder=1)
    image.set_data(rgba)
    chart.ax.add_image(image)
    image.set_clip_path(chart.ax.patch)
    return image


def draw_photos(canvas: Canvas) -> AxesImage:
    """Paint the site's photos behind the chart, redrawn in its projection."""
    return paint(canvas, _PIXELS_ACROSS, canvas.study.photos.colours)


def paint(canvas: Canvas, across: int, colours: Callable[[Floats, Floats], Pixels]) -> AxesImage:
    """Paint the sky behind the chart, so many pixels across, in the colours of each azimuth and altitude."""
    chart = canvas.chart
    (left, right), (bottom, top) = chart.ax.get_xlim(), chart.ax.get_ylim()
    rows = round(across * (1 if canvas.projection.is_round else 0.55))
    # Every second value, from the second, is the middle of a pixel.
    x, y = np.meshgrid(
        np.linspace(left, right, 2 * across + 1)[1::2], np.linspace(top, bottom, 2 * rows + 1)[1::2]
    )
    azimuth, altitude = canvas.projection.to_sky(x, y)
    rgba = colours(azimuth, altitude)
    rgba[altitude < 0] = 0
    return show(chart, rgba, (left, right, bottom, top))


def draw_unseen(canvas: Canvas) -> None:
    """Hatch what no photo sees, if the sun goes there."""
    if (canvas.study.unseen_beam_percent or 0) >= 0.05:
        azimuth, altitude, xy = canvas.projection.mesh(0.5)
        path = region(xy[..., 0], xy[..., 1], canvas.study.photos.is_unseen(azimuth, altitude))
        canvas.chart.ax.add_artist(PathPatch(path, zorder=1.2, **UNSEEN))
        canvas.key["Not in a photo"] = Patch(label="Not in a photo", **UNSEEN)
