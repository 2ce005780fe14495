"""The sun's paths over a photo in its own lens, and the picture that a mask is checked by."""

from collections.abc import Sequence
from datetime import date
from typing import Unpack

import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..assessment.engine.curves import Curve
from ..assessment.study import Study
from ..base.arrays import Pixels
from ..base.choices import HALVES, MONTH_SETS, TimeBasis
from ..base.errors import SunpathError, require_choice, suggestion
from ..photo.collage import Plate
from ..photo.lenses import Cylinder, Flat, Lens
from ..results import phrases
from ..site import Site
from ..site.arguments import checked
from .labels import around
from .page import Chart, PageOptions
from .sunpath import backdrop, days, hours, obstructions
from .sunpath.canvas import DASHED, Canvas, Rank
from .sunpath.chart import sky_heading
from .sunpath.frame import compass_name
from .sunpath.lens import LensProjection, frame_of
from .surround import Heading, Margins

_LONGEST_SIDE = 2000
# These are red, green and blue, from 0 to 255.
_NOT_SKY = (214, 30, 140)
_SKYLINE = (255, 255, 60)
_NO_MARGINS = Margins(0, 4, 0, 2)


@checked("site")
def photo_chart(
    site: Site | Study,
    *,
    point: str | None = None,
    file: str | None = None,
    time: TimeBasis = "solar",
    half: str | None = None,
    months: str = "paired",
    dates: Sequence[date] = (),
    twelve_hour: bool = False,
    **page: Unpack[PageOptions],
) -> Chart:
    """Draw the month curves, hours and shade over one of the site's photos, in its own lens.

    Args:
        site: The place, or a :class:`Study` of it. It must have a photo.
        point: The name of the point to stand at. By default the first.
        file: The photo's name. By default the one that looks most toward the noon sun.
        time: ``solar`` (the default), ``standard`` or ``clock``, for the hour lines.
        half: ``dec-jun`` or ``jun-dec``, to draw half of the year. By default the whole year is drawn.
        months: ``paired`` (the default) for seven curves, or ``all`` for twelve.
        dates: Days to draw as well, with their hours marked. By default none.
        twelve_hour: Write 3 pm for 15:00. By default False.
        page: ``ax``, ``title``, ``size``, ``theme``, ``transparent`` and ``heading``: see :class:`Chart`.

    Returns:
        The chart, to ``save`` or to show in a notebook.

    Example:
        >>> photo_chart(load_site("obstructions/carport.yaml")).save("paths.png")
    """
    require_choice("months", months, MONTH_SETS)
    require_choice("half", half or HALVES[0], HALVES)
    study = Study.of(site, point)
    backdrop.require_photos(study.photos.collages)
    plate = _chosen(study, file)
    chart = _framed(study.site, plate.camera.lens, plate.rgba(_LONGEST_SIDE), page)
    canvas = _canvas(chart, study, plate, time, twelve_hour)
    obstructions.draw_obstructions(canvas, {})
    _draw_paths(canvas, half, months == "all")
    for day in dates:
        days.draw_day(canvas, day, {})
    others = [one.name for one in study.photos.plates if one is not plate]
    notes = [
        f"Drawn on {plate.name}; the figures also count {phrases.listed(others, 4)}." if others else None,
        phrases.north([plate]),
        *canvas.notes,
        phrases.correction(study.site),
    ]
    chart.warn(*study.warnings)
    chart.finish(sky_heading(canvas, half), _NO_MARGINS, canvas.ordered_key, *notes)
    return chart


def check_chart(
    name: str,
    lens: Lens,
    rgba: Pixels,
    sky: Pixels,
    sun_pixel: tuple[float, float] | None,
    study: Study | None,
    objection: str = "",
) -> Chart:
    """All that is not sky is tinted and outlined. A study of the aimed photo adds the paths.

    An ``objection`` says why no figure can be believed, and takes the figure's place.
    """
    chart = _framed(study.site if study else Site(0), lens, _tinted(rgba, sky, lens), {})
    tint = np.divide(_NOT_SKY, 255).tolist()
    key: list[Artist] = [Patch(facecolor=tint, alpha=0.6, hatch="////", edgecolor="white", label="Not sky")]
    if sun_pixel:
        at, colour = np.array([sun_pixel]), chart.theme.chosen
        chart.mark(at, 22, marker="o", markerfacecolor="none", markeredgecolor=colour, markeredgewidth=2)
        words = "The sun, at {:.0f}, {:.0f}".format(*sun_pixel)
        chart.label(words, [around(at, (14, 20))], Rank.FIRST, 10, colour, bold=True)
    if study:
        canvas = _canvas(chart, study, study.photos.plates[0], "solar", False)
        _draw_paths(canvas, None, False)
        key += canvas.ordered_key
    headline = detail = ""
    if objection:
        headline, detail = objection, "No figure is given until that is mended."
    elif study:
        headline = phrases.headline(study)
        detail = phrases.unseen(study.unseen_beam_percent) or phrases.north(study.photos.plates) or ""
        if study.photos.plates[0].aim.level == "assumed" and isinstance(lens, Flat | Cylinder):
            detail = "It holds only if the dashed line is at eye level."
    heading = Heading(
        f"The sky in {name}", "Is everything solid tinted, and all of the sky clear?", headline, detail
    )
    note = "To mend it, paint the mask (white is sky, black is solid), or use the brushes in sunpath edit."
    chart.finish(heading, _NO_MARGINS, key, note)
    return chart


def _chosen(study: Study, file: str | None) -> Plate:
    """Find the photo of that name, or else the one that looks most toward the equinox's noon sun."""
    if file is None:
        noon = np.array(study.curves.equator_azimuth_deg), np.array(90 - abs(study.site.latitude_deg))
        return max(study.photos.plates, key=lambda plate: plate.camera.nearness(*noon))
    for plate in study.photos.plates:
        if plate.name.casefold() == file.replace("\\", "/").rpartition("/")[2].casefold():
            return plate
    raise SunpathError(
        f"There is no photo {file} here. {suggestion(file, [one.name for one in study.photos.plates])}"
    )


def _framed(site: Site, lens: Lens, rgba: Pixels, page: PageOptions) -> Chart:
    """Make a chart of the photo's own shape, with the photo on it. Its coordinates are pixels."""
    left, right, bottom, top = frame_of(lens)
    height_over_width = (bottom - top) / (right - left)
    width = float(np.clip(9.2 / height_over_width**0.45, 7.5, 14))
    chart = Chart(site, (width, min((width - 0.55) * height_over_width, 11) + 1.7), **page)
    backdrop.put_on_photo(chart)
    backdrop.show(chart, rgba, (0, lens.width, lens.height, 0))
    chart.ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal", xticks=[], yticks=[])
    chart.ax.set_axis_off()
    return chart


def _canvas(chart: Chart, study: Study, plate: Plate, time: TimeBasis, twelve_hour: bool) -> Canvas:
    view = LensProjection("photo", study.curves.equator_azimuth_deg, camera=plate.camera)
    return Canvas(chart, study, view, study.site.sun.time_basis(time), twelve_hour, (0, 360), (0, 90))


def _draw_paths(canvas: Canvas, half: str | None, all_months: bool) -> None:
    chart, view = canvas.chart, canvas.projection
    days.draw_months(canvas, days.month_groups(half, all_months), {})
    hours.draw_hours(canvas, half, {})
    level = view.lines(Curve(np.linspace(0, 360, 721), np.full(721, 0.01)))
    canvas.stroke(
        level, "Level", 0.1, {"color": "#FFFFFF", "linewidth": 0.8, "linestyle": DASHED, "zorder": 3}
    )
    for azimuth in range(0, 360, 45):
        at = view.xy(np.array(float(azimuth)), np.array([0.5, 2.0, 4.0, 7.0]))
        places = [around(one, (0.0, 4.0), cost=3.0 * rise) for rise, one in enumerate(at)]
        chart.label(compass_name(azimuth), places, Rank.FIRST, 10.5, bold=True)
    canvas.key.setdefault("In sun", Line2D([], [], color=chart.theme.sun, label="In sun"))


def _tinted(rgba: Pixels, sky: Pixels, lens: Lens) -> Pixels:
    """Tint all that is not sky, and outline it. The mask, ``sky``, may be of another size than the photo."""
    mask_height, mask_width = sky.shape
    # For each of the photo's rows and columns, the mask's.
    rows, columns = (np.arange(new) * old // new for new, old in zip(rgba.shape, sky.shape, strict=False))
    inside = lens.shows(columns * (lens.width / mask_width), rows[:, None] * (lens.height / mask_height))
    cover = np.where(inside, 1 - sky[np.ix_(rows, columns)] / np.float32(255), 0)
    # Diagonal stripes tell the tint from a sunset.
    stripe_width = max(max(cover.shape) // 300, 1)
    is_stripe = np.add.outer(np.arange(rows.size), np.arange(columns.size)) // stripe_width % 3 == 0
    tint = (cover * np.where(is_stripe, 0.62, 0.36))[..., None]
    out = rgba.copy()
    out[..., :3] = rgba[..., :3] * (1 - tint) + tint * _NOT_SKY
    solid = cover > 0.5
    reach = max(max(cover.shape) // 900, 1)
    beside_sky = np.any(
        [np.roll(~solid & inside, by, axis) for by in (reach, -reach) for axis in (0, 1)], axis=0
    )
    # Rolling wraps the top rows round to the bottom, which would draw a skyline along the picture's edge.
    beside_sky[:reach] = beside_sky[-reach:] = False
    out[solid & beside_sky, :3] = _SKYLINE
    return out
