"""Finding the sky in a photo, with no trained model and no chance.

The surest sky is a broad smooth patch of a sky's colour, high in the view. The surest ground is dark, green,
brown or sharply detailed. A random walk shares out the rest, and colour then finds the gaps in trees.
"""

from collections.abc import Callable

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.linalg import splu

from ..base.arrays import Flags, Floats, Pixels
from .filters import blurred, disc_grown, local_mean, resized
from .outlook import View
from .scene import Scene

_SMALL_PIXELS = 190_000
# How unwilling the walker is to cross a change of colour.
_RELUCTANCE = 100
# A gap is at least this bright, against the sky beside it: in a tree, and anywhere else.
_GAP_IN_TREE, _GAP_ELSEWHERE = 0.7, 0.8
# A sky that is this much more red than blue is a sunset's.
_GLOWING = 0.25

Viewer = Callable[[tuple[int, ...]], View]
"""Gives the view of a picture with so many rows and columns."""


def find_sky(
    rgba: Pixels,
    viewer: Viewer,
    strokes: Pixels | None = None,
    progress: Callable[[float], None] = lambda _: None,
) -> Flags:
    """Which pixels are sky. ``strokes`` is a clear layer, white on sky and black on what is not."""
    colour = rgba[..., :3].astype(np.float32) / 255
    view = viewer(colour.shape)
    scale = min((_SMALL_PIXELS / max(view.inside.sum(), 1)) ** 0.5, 1)
    shape = (max(round(colour.shape[0] * scale), 2), max(round(colour.shape[1] * scale), 2))
    small = Scene(resized(colour, shape), viewer(shape))
    sky, ground = small.sure_sky(), small.sure_ground()
    ground &= ~sky
    if strokes is not None:
        white, black = (
            resized(stroke.astype(np.float32), shape) > 0.2 for stroke in _stroked(strokes, colour.shape)
        )
        sky, ground = small.corrected(sky, ground, white, black)
    progress(0.3)
    walked = _walked(small.colour, sky, ground)
    open_sky = small.with_clouds(walked)
    if strokes is not None:
        open_sky &= ~ndimage.binary_propagation(black, mask=open_sky & ~walked)
    progress(0.7)
    found = _refined(small, colour / small.exposure, open_sky) & view.inside
    return _overruled(found, rgba, strokes)


def canopy_sky(rgba: Pixels, viewer: Viewer, strokes: Pixels | None = None) -> Flags:
    """Under trees: one threshold on the blue channel, by Otsu's method."""
    inside, blue = viewer(rgba.shape).inside, rgba[..., 2]
    counts = np.bincount(blue[inside], minlength=256).astype(float)
    below, sums = np.cumsum(counts), np.cumsum(counts * np.arange(256))
    # For each threshold, this is in proportion to the variance between the two classes, which Otsu maximises.
    spread = (sums[-1] * below / below[-1] - sums) ** 2 / np.maximum(below * (below[-1] - below), 1)
    return _overruled(inside & (blue > int(np.argmax(spread))), rgba, strokes)


def _stroked(strokes: Pixels, shape: tuple[int, ...]) -> tuple[Flags, Flags]:
    """The pixels that were painted white, and those that were painted black, in a copy of that shape."""
    painted, is_white = strokes[..., 3] > 127, strokes[..., :3].mean(axis=-1) > 127
    white, black = (
        resized((painted & side).astype(np.float32), shape) > 0.4 for side in (is_white, ~is_white)
    )
    return white, black


def _overruled(found: Flags, rgba: Pixels, strokes: Pixels | None) -> Flags:
    """What is transparent hides nothing, and a stroke is always right."""
    found = found | (rgba[..., 3] < 128)
    if strokes is None:
        return found
    white, black = _stroked(strokes, found.shape)
    return (found | white) & ~black


def _refined(scene: Scene, colour: Floats, open_sky: Flags) -> Flags:
    """At full size: the skyline's own pixels, and gaps in trees, go by the colours around them."""
    if not open_sky.any():
        return np.zeros(colour.shape[:2], dtype=bool)
    core = open_sky & ~disc_grown(~open_sky, 2)
    sky_colour = local_mean(scene.colour, core if core.any() else open_sky)
    sky_blue = sky_colour[..., 2]
    ground_blue = local_mean(scene.colour[..., 2:], ~open_sky & scene.inside)[..., 0]
    in_tree, ragged = _gappy(scene, open_sky, sky_colour)
    rim = disc_grown(open_sky, 1) & disc_grown(~open_sky, 1) & (sky_blue - ground_blue > 0.12)
    threshold = np.where(in_tree, _GAP_IN_TREE * sky_blue, (sky_blue + ground_blue) / 2)
    threshold = np.where(ragged & ~rim, _GAP_ELSEWHERE * sky_blue, threshold)
    warmest = np.maximum(sky_colour[..., :2].max(axis=-1) - sky_blue, 0) + 0.06

    def enlarged(field: Floats | Flags) -> Floats:
        return resized(field.astype(np.float32), colour.shape)

    red, green, blue = np.moveaxis(colour, -1, 0)
    by_colour = (blue > enlarged(threshold)) & (np.maximum(red, green) - blue < enlarged(warmest))
    found = np.where(enlarged(in_tree | ragged | rim) > 0.5, by_colour, enlarged(open_sky) > 0.5)
    # A sunset has little blue in it, so along its skyline it is told from the ground by its red.
    if (is_glowing := disc_grown(open_sky, 4) & (sky_colour[..., 0] - sky_blue > _GLOWING)).any():
        found |= (enlarged(is_glowing) > 0.5) & (red > _GAP_ELSEWHERE * enlarged(sky_colour[..., 0]))
    return found


def _gappy(scene: Scene, open_sky: Flags, sky_colour: Floats) -> tuple[Flags, Flags]:
    """Beside the sky: what is leafy, and what else has edges that run every way, unlike a building's."""
    dx, dy = np.gradient(blurred(scene.blue, 0.7))
    strength = np.where(scene.inside, np.minimum(np.hypot(dx, dy), 0.04), 0)
    # Four times an edge's angle is the same for edges at right angles, so a building's add up and a tree's
    # cancel.
    turn = 4 * np.arctan2(dy, dx)
    squareness = np.hypot(blurred(strength * np.cos(turn), 9), blurred(strength * np.sin(turn), 9))
    squareness /= blurred(strength, 9) + 1e-4
    (red, green, blue), sky_blue = np.moveaxis(scene.colour, -1, 0), sky_colour[..., 2]
    solid = ~open_sky & scene.inside & (scene.blue < _GAP_IN_TREE * sky_blue)
    is_leaf = (green > red - 0.01) & (green > blue) | (scene.blue < 0.2 * sky_blue)
    leafy = blurred((solid & is_leaf).astype(np.float32), 10) / (blurred(solid.astype(np.float32), 10) + 1e-5)
    is_high = scene.height > max(0.1, float(np.percentile(scene.height[open_sky], 0.2)))

    in_tree = (squareness < 0.38 * (0.5 + leafy)) & (leafy > 0.25) & is_high
    in_tree = ndimage.binary_propagation(in_tree & disc_grown(open_sky, 4), mask=in_tree) & ~open_sky
    in_tree = disc_grown(in_tree, 1)
    ragged = (squareness < 0.3) & is_high & (blurred(scene.uprights.astype(np.float32), 5) < 0.1)
    ragged &= (scene.colour - sky_colour).max(axis=-1) < 0.1
    return in_tree, ndimage.binary_propagation(open_sky | in_tree, mask=ragged) & ~open_sky & ~in_tree


def _walked(colour: Floats, sky: Flags, ground: Flags) -> Flags:
    """Where a walker who seldom crosses a change of colour would more likely reach sky than ground."""
    free = ~(sky | ground).ravel()
    if not sky.any() or not free.any():
        return sky
    index, smooth = np.arange(sky.size).reshape(sky.shape), blurred(colour, 0.5)
    starts = np.concatenate([index[:-1].ravel(), index[:, :-1].ravel()])
    ends = np.concatenate([index[1:].ravel(), index[:, 1:].ravel()])
    steps = np.concatenate([np.abs(np.diff(smooth, axis=axis)).max(axis=-1).ravel() for axis in (0, 1)])
    ease = np.exp(-_RELUCTANCE * steps.astype(float)) + 1e-6
    links = sparse.coo_array((ease, (starts, ends)), (sky.size,) * 2)
    links = (links + links.T).tocsr()[free]
    # A free pixel's chance of reaching sky first is the weighted mean of its neighbours' chances. That is one
    # linear equation for each, and they are solved together.
    laplacian = sparse.diags_array(links.sum(axis=1)) - links[:, free]
    solver = splu(laplacian.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    chance = sky.ravel().astype(float)
    chance[free] = solver.solve(links @ chance)
    return chance.reshape(sky.shape) > 0.4
