"""The faces of the roofs round a site, each coloured by its light and marked with its rank."""

from typing import Unpack

import numpy as np

from ..assessment.around.find_roofs import Roofs
from ..base.errors import require_type
from ..results import phrases
from ..results.roof_text import slope
from ..site.arguments import checked
from .labels import Places, around
from .map_scale import colour_by_light
from .page import Chart, PageOptions
from .plan_parts import draw_compass_and_scale, draw_obstructions, framed
from .scales import round_values
from .surround import Heading, Margins

_MOST_NUMBERS = 60


@checked()
def roofs_chart(roofs: Roofs, **page: Unpack[PageOptions]) -> Chart:
    """Draw the faces that were found round a site, over its shaded relief.

    Args:
        roofs: What :func:`find_roofs` returned.
        page: ``ax``, ``title``, ``size``, ``theme``, ``transparent`` and ``heading``: see :class:`Chart`.

    Returns:
        The chart, to ``save`` or to show in a notebook.

    Example:
        >>> roofs_chart(find_roofs(load_site("obstructions/street.yaml"), 6)).save("roofs.png")
    """
    require_type("roofs", roofs, Roofs, "the result of find_roofs")
    site, faces = roofs.site, roofs.faces
    per_metre = site.units_a_metre
    outlines = [face.area.outline_m * per_metre for face in faces]
    reach = 1.1 * max([(roofs.radius_m + 4) * per_metre, *(np.abs(outline).max() for outline in outlines)])
    low, high = np.full(2, -reach), np.full(2, reach)
    chart = Chart(site, (9.4, 9.7), **page)
    chart.warn(*roofs.warnings)
    draw_obstructions(chart, per_metre, low, high)
    framed(chart, low, high)
    key = [chart.mark(np.zeros((1, 2)), 7, marker="o", label="Survey point")]
    headline = detail = ""
    if faces:
        light = np.array([face.shaded_total_kwh_m2 for face in faces])
        ticks = round_values(min(light.min(), 0.7 * light.max()), max(light.max(), 1), 6)
        colours = colour_by_light(chart, outlines, light, ticks, 0.6)
        chart.draw_colour_scale(colours, ticks, [f"{tick:,g}" for tick in ticks], "Light a year, kWh/m²")
        size = float(np.clip(260 * per_metre / reach, 6, 12))
        for rank, face in enumerate(faces[:_MOST_NUMBERS], 1):
            spot = face.area.centre_m()[None, :2] * per_metre
            places = [Places(spot), around(spot, (3, 10), leader=True, cost=5)]
            label = chart.label(str(rank), places, rank, size, bold=True)
            label.set_bbox(
                {"boxstyle": "round,pad=0.18,rounding_size=0.5", "facecolor": "#FFFFFFE6", "linewidth": 0}
            )
        headline, detail = f"Face 1: {phrases.number(light[0])} kWh/m² a year", slope(faces[0])
    draw_compass_and_scale(chart, low, high, outlines, is_backed=True)
    count = f"{len(faces)} {phrases.plural(len(faces), 'face')}"
    subtitle = f"{count} within {phrases.length(roofs.radius_m, site.units)} · {site.sky.short_name}"
    heading = Heading(chart.title_for(None, "Roofs"), subtitle, headline, detail)
    note = "Faces are numbered from the one with the most light."
    chart.finish(heading, Margins(0, 6, 72, 6, hugs=True), key, note, *phrases.credits(site))
    return chart
