"""Silhouettes on the page: their fill, their edge and their name."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.patches import PathPatch, Polygon
from matplotlib.path import Path

from ...base.arrays import Floats, wrap360
from ...obstruction.silhouette import Silhouette
from .. import fonts
from ..labels import Places, wrapped_name
from . import masks
from .canvas import EDGE_WEIGHT, Canvas, Rank, Style
from .projection import Projection

_MOST_NAMES, _MOST_LETTERS, _MOST_NUMBERS = 16, 330, 24
_A_CROWD = 7
_FILL_WEIGHT = 0.12
_MASK_STEP_DEG = 0.25
# An outline round every twig of a photo would bury what it is drawn over.
_OUTLINE_BLUR_DEG = 0.8


@dataclass(frozen=True)
class _Drawing:
    """One silhouette, ready to draw.

    Args:
        fills: Each shape to fill, with its share of the full opacity.
        edges: The lines to stroke.
        places: Where its name may stand.
        size: Roughly how much sky it hides, in square degrees.
    """

    fills: list[tuple[Path, float]]
    edges: list[Floats]
    places: list[Places]
    size: float


def draw_obstructions(canvas: Canvas, style: Style) -> list[PathPatch]:
    """Draw every silhouette, and label the largest with names or, in a crowd, with numbers."""
    chart = canvas.chart
    patches = []
    named = []
    is_on_lens = canvas.projection.name == "photo"
    mesh = _mesh(canvas)
    for number, silhouette in enumerate(canvas.silhouettes, 1):
        if mesh and (silhouette.is_mask or is_on_lens):
            drawing = _on_mesh(canvas, silhouette, *mesh)
        else:
            drawing = _exact(canvas, silhouette)
        if drawing is None:
            continue
        obstruction = silhouette.obstruction
        fill, edge = chart.palette.fill_and_edge(obstruction)
        opacity = 0.62 - 0.35 * float(obstruction.monthly_transmittance.mean())
        zorder = 2 if obstruction.kind == "terrain" else 2.2
        # A part of a photo is already in the picture, so it gets only a light tint. The remainder, which is
        # all that the user did not name, gets no tint and no label.
        is_plain_to_see = chart.is_on_photo and silhouette.is_mask
        is_remainder = is_plain_to_see and obstruction.is_rest_of_a_photo
        if is_remainder:
            opacity = 0
        elif is_plain_to_see:
            opacity /= 2
        for path, share in drawing.fills:
            patch = PathPatch(path, facecolor=to_rgba(fill, opacity * share), linewidth=0, zorder=zorder)
            patch.set(**style)
            chart.ax.add_artist(patch)
            patches.append(patch)
        look: Style = {"color": edge, "linewidth": 0.4 if silhouette.is_mask else 0.8, "zorder": zorder + 0.1}
        if not is_plain_to_see:
            canvas.stroke(drawing.edges, None, EDGE_WEIGHT * (0.1 if silhouette.is_mask else 1), look)
        if silhouette.trunk_deg and not chart.is_on_photo:
            _draw_trunk(canvas, *silhouette.trunk_deg, edge)
        if not is_remainder:
            named.append((drawing.size, number, silhouette, drawing.places))
    numbered = are_numbered(canvas.silhouettes)
    # The smallest of those labelled choose first, as they have the fewest places.
    largest = sorted(named, key=lambda entry: entry[0])[-_MOST_NUMBERS:]
    for _, number, silhouette, places in largest:
        name = str(number) if numbered else wrapped_name(silhouette.obstruction.name)
        size = 10.5 if len(named) < _A_CROWD else 9.5
        chart.label(name, places, Rank.NAMES, size, bold=True)
    if numbered:
        key = sorted(
            (number, fonts.fitted(silhouette.obstruction.name, 1, 18)) for _, number, silhouette, _ in largest
        )
        canvas.notes.append("; ".join(f"{number}: {name}" for number, name in key) + ".")
    if len(named) > len(largest):
        canvas.notes.append(f"The {len(named) - len(largest)} smallest obstructions have no label.")
    return patches


def draw_outlines(canvas: Canvas, colour: str) -> None:
    """Draw every silhouette as a line alone, so that what is under it shows, and name the largest."""
    mesh = _mesh(canvas)
    named = []
    for silhouette in canvas.silhouettes:
        if mesh and silhouette.is_mask:
            drawing = _on_mesh(canvas, silhouette, *mesh, blur_deg=_OUTLINE_BLUR_DEG)
        else:
            drawing = _exact(canvas, silhouette)
        if drawing:
            look: Style = {"color": colour, "linewidth": 1.5, "zorder": 6}
            canvas.stroke(drawing.edges, "The site's outlines", EDGE_WEIGHT, look)
            if not silhouette.obstruction.is_rest_of_a_photo:
                named.append((drawing.size, silhouette.obstruction.name, drawing.places))
    for _, name, places in sorted(named, key=lambda entry: entry[0])[-_MOST_NAMES // 2 :]:
        canvas.chart.label(wrapped_name(name), places, Rank.NAMES, 10, bold=True)


def _mesh(canvas: Canvas) -> tuple[Floats, Floats, Floats] | None:
    """The mesh that parts of photos are traced on, if there are any."""
    has_masks = any(silhouette.is_mask for silhouette in canvas.silhouettes)
    return canvas.projection.mesh(_MASK_STEP_DEG) if has_masks else None


def _draw_trunk(canvas: Canvas, azimuth: float, width: float, top: float, colour: str) -> None:
    """Draw a trunk so that a crown does not seem to float. It casts no shade in the figures."""
    across = canvas.projection.unwrapped(np.array([azimuth])) + width * np.array([-0.6, -0.4, 0.4, 0.6])
    ring = canvas.projection.xy(across, np.array([0, top, top, 0]), unwrap=False)
    trunk = Polygon(ring, facecolor=to_rgba(colour, 0.45), linewidth=0, zorder=2.1, gid="trunk")
    canvas.chart.ax.add_artist(trunk)


def _exact(canvas: Canvas, silhouette: Silhouette) -> _Drawing | None:
    """Outline a silhouette from its bands. The result is None if it hides nothing."""
    rings, edges = _traced(silhouette, canvas.projection)
    if not rings:
        return None
    path = Path.make_compound_path(*rings)
    azimuths = np.arange(0.5, 360)
    lower, upper = silhouette.bands(azimuths)
    hatching = np.stack([canvas.projection.xy(azimuths, side[0]) for side in (lower, upper)], axis=1)
    weight = 0.0 if silhouette.obstruction.kind == "terrain" else _FILL_WEIGHT
    canvas.chart.labels.avoid_fill(list(hatching[upper[0] > 0]), weight)
    return _Drawing([(path, 1)], edges, _name_places(canvas, silhouette, path), float((upper - lower).sum()))


def _on_mesh(
    canvas: Canvas, silhouette: Silhouette, azimuth: Floats, altitude: Floats, xy: Floats, blur_deg: float = 0
) -> _Drawing | None:
    """Outline a silhouette from its cover on a mesh. One with much partial cover gets three pale layers."""
    cover = np.where(altitude >= 0, silhouette.cover(azimuth, altitude), 0)
    if blur_deg:
        from scipy.ndimage import gaussian_filter

        cover = gaussian_filter(cover, blur_deg / _MASK_STEP_DEG, mode="nearest")
    if cover.max() < 0.1:
        return None
    path, edges = masks.traced(xy, cover, min(0.5, float(cover.max()) / 2))
    is_grey = ((cover > 0.1) & (cover < 0.9)).sum() > 0.2 * (cover > 0.1).sum()
    fills = (
        [(masks.traced(xy, cover, least)[0], 0.4) for least in (0.1, 0.45, 0.8)] if is_grey else [(path, 1.0)]
    )
    return _Drawing(fills, edges, masks.name_places(xy, cover), float(cover.mean()) * 360 * 90)


def are_numbered(silhouettes: Sequence[Silhouette]) -> bool:
    """Whether names would bury the chart, so that obstructions go by their place in the site file."""
    letters = sum(len(wrapped_name(silhouette.obstruction.name)) for silhouette in silhouettes)
    return len(silhouettes) > _MOST_NAMES or letters > _MOST_LETTERS


def _traced(silhouette: Silhouette, projection: Projection) -> tuple[list[Path], list[Floats]]:
    """Rings to fill and lines to stroke, from the very bands that the energy sum tests."""
    seams = projection.centre_deg + np.array([-180 + 1e-7, 180 - 1e-7])
    across = np.sort(np.append(projection.unwrapped(silhouette.outline_azimuths()), seams))
    lower, upper = silhouette.bands(wrap360(across))
    count = (upper > lower).sum(axis=0)

    def trace(azimuth: Floats, altitude: Floats) -> Floats:
        return projection.xy(azimuth, altitude, unwrap=False)

    rings, edges = [], []
    # ``count`` is the number of bands at each azimuth. A stretch with the same count has a ring for each.
    for start, stop in pairwise([0, *(np.flatnonzero(np.diff(count)) + 1).tolist(), across.size]):
        # Reach on to the next stretch, so that no hairline shows between two of the same obstruction.
        x = np.append(across[start:stop], across[stop if stop < across.size and count[stop] else stop - 1])
        for band in range(count[start]):
            bottom, top = (np.append(side[band, start:stop], side[band, stop - 1]) for side in (lower, upper))
            ring = np.vstack([trace(x, top), trace(x[::-1], bottom[::-1])])
            rings.append(Path(np.vstack([ring, ring[:1]]), closed=True))
            edges += [trace(x, side) for side in (bottom, top) if ((side > 0) & (side < 90)).any()]
        if start or (projection.is_round and count[0] != count[-1]):
            # An upright edge runs wherever one side of the cut is hidden and the other is not.
            ends = [side[: count[at], at] for side in (lower, upper) for at in (start - 1, start)]
            pairs = np.sort(np.concatenate(ends)).reshape(-1, 2)
            edges += [trace(across[start], pair) for pair in pairs if pair[1] > pair[0]]
    return rings, edges


def _name_places(canvas: Canvas, silhouette: Silhouette, fill: Path) -> list[Places]:
    """Offer places for a name: inside the silhouette near its middle, beside its edge, or with a leader."""
    projection = canvas.projection
    first, last = canvas.azimuth_limits
    _, top = canvas.altitude_limits
    left, width = silhouette.span_deg
    count = 41 if width < 120 else 121
    across = projection.unwrapped(left + width * (np.arange(count) + 0.5) / count)
    lower, upper = (side[0] for side in silhouette.bands(wrap360(across)))
    shown = (upper > lower) & (across >= first) & (across <= last) & (lower < top)
    if not shown.any():
        return []
    across, lower, upper = across[shown], lower[shown], np.minimum(upper[shown], top)
    # A silhouette that goes nearly all the way round has no middle to prefer.
    off_middle = np.abs(np.linspace(-1, 1, across.size)) if width < 300 else np.zeros(across.size)
    thinness = 1 - (upper - lower) / (upper - lower).max()
    heights = np.linspace(0.06, 0.94, 15)[:, None]
    within = projection.xy(across, lower + (upper - lower) * heights).reshape(-1, 2)
    inside = Places(within, (4 * off_middle + 3 * thinness + 4 * np.abs(heights - 0.45)).ravel(), inside=fill)
    # One that hangs from the top of the chart, as a roof overhead does, is named below its lower edge.
    hangs = (upper >= top) & (lower > 0)
    edge, outward = np.where(hangs, lower, upper)[::2], np.where(hangs, -1.0, 1.0)[::2]
    rim, off_rim = projection.xy(across[::2], edge), projection.xy(across[::2], edge + outward)
    costs = (6 * off_middle + 6 * thinness)[::2]
    turns = (0, 30, -30, 60, -60, 90, -90, 180)
    # Over a neighbour, it would be taken for that one's name.
    beside = Places(rim, costs + 12, off_rim, turns[:-1], gaps_pt=(1.5,), fill_weight=2)
    away = Places(rim, costs + 19, off_rim, turns, gaps_pt=(11, 18, 28, 42, 62, 90, 130, 180), leader=True)
    return [inside, away] if len(canvas.silhouettes) >= _A_CROWD else [inside, beside, away]
