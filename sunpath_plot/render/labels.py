"""Placing labels so that none touches another, and few lie on a line.

Each label offers places in order of preference, and takes the cheapest that is free. Lines are cut away
under labels, because a halo would turn the text of a PDF or SVG into outlines.
"""

import textwrap
from dataclasses import dataclass, field

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection
from matplotlib.path import Path
from matplotlib.text import Annotation
from matplotlib.transforms import TransformedPath

from ..base.arrays import Floats, concatenated_ranges, cosd, ratio, sind
from . import fonts

# A box is [left, bottom, right, top] in points, and adding four numbers to it moves each side.
_CELL_PT = 1.5
_PAD_PT = 1.2
# From a label's box to the hole that it cuts in lines.
_TO_HOLE = np.array([-0.5, 1.6, 0.5, -1.6])
# Lines are counted by the cell, so one in the next cell could still be nicked.
_CLEAR_OF_HOLE = _TO_HOLE + np.array([-1, 0, 1, 0]) * _CELL_PT
# Inside a shape the lines are heavy, and reach this far from their middles.
_CLEAR_OF_STROKES = np.array([-2.5, -0.5, 2.5, 0.5])
# Of a label's length from its anchor. Over a half, as a line through its middle seems to be the one named.
_NEAR_SHARE = 0.62


@dataclass(frozen=True, eq=False)
class Places:
    """The places that a label may take, and what each costs. Coordinates are those of the data.

    Args:
        anchors: The spots that the label may stand on or by, one to a row.
        costs: The cost of each anchor. Lying on lines adds to it.
        toward: For each anchor, a spot in whose direction the label stands off. Without it, it is centred.
        turns_deg: The turns from that direction to try. A larger turn costs more.
        gaps_pt: The distances to try. A wider gap costs more.
        leader: Whether a line joins the label to its anchor.
        inside: A shape that must hold the whole label.
        along: For each anchor, a spot further along the line that the label names and lies across.
        own_weight: That line's weight, so that the label does not pay for lying on it.
        within: A frame that must hold the whole label.
        fill_weight: How much it costs to lie on a filled shape. A leader adds 1 to it.
        shuns: Spots that the label must not cover, except with its far end.
    """

    anchors: Floats
    costs: Floats | float = 0.0
    toward: Floats | None = None
    turns_deg: tuple[float, ...] = (0.0,)
    gaps_pt: tuple[float, ...] = (2.0,)
    leader: bool = False
    inside: Path | None = None
    along: Floats | None = None
    own_weight: Floats | float = 0.0
    within: Path | None = None
    fill_weight: float = 0.0
    shuns: Floats | None = None


@dataclass(frozen=True)
class _Label:
    artist: Annotation
    size_pt: tuple[float, float]
    places: list[Places]
    rank: int
    most_cost: float


@dataclass
class _Board:
    """The Axes in points from their lower left corner, with what is on them so far.

    Args:
        to_points: The scale, and then the offset, that turn data coordinates into points.
        size: The width and height.
        weights: The summed-area table of the lines, from :func:`_summed`.
        fills: The same for the hatching that stands for filled shapes.
        taken: The boxes that no more labels may touch, one to a row.
    """

    to_points: Floats
    size: Floats
    weights: Floats = field(default_factory=lambda: np.zeros((1, 1)))
    fills: Floats = field(default_factory=lambda: np.zeros((1, 1)))
    taken: Floats = field(default_factory=lambda: np.empty((0, 4)))

    def points(self, data: Floats) -> Floats:
        return data * self.to_points[0] + self.to_points[1]

    def data(self, points: Floats) -> Floats:
        return (points - self.to_points[1]) / self.to_points[0]

    def take(self, boxes: Floats) -> None:
        self.taken = np.vstack([self.taken, boxes])

    def line_cost(self, boxes: Floats, of_fills: bool = False) -> Floats:
        """Total the weighted length of line, or of hatching, under each box."""
        sums = self.fills if of_fills else self.weights
        limit = np.array(self.weights.shape) - 1
        (x0, y0), (x1, y1) = (
            np.clip(np.rint(part / _CELL_PT).astype(int), 0, limit).T for part in (boxes[:, :2], boxes[:, 2:])
        )
        return sums[x1, y1] - sums[x0, y1] - sums[x1, y0] + sums[x0, y0]

    def collides(self, boxes: Floats) -> np.ndarray:
        """Tell which boxes overlap any that is taken."""
        new, old = boxes.T[:, :, None], self.taken.T
        return ((new[0] < old[2]) & (new[2] > old[0]) & (new[1] < old[3]) & (new[3] > old[1])).any(axis=1)


class Labels(Artist):
    """The labels of one Axes. They are placed again whenever it is drawn at a new size or zoom."""

    zorder = -100

    def __init__(self, ax: Axes, leader_colour: str, headroom_pt: float = 0.0) -> None:
        super().__init__()
        self._ax, self._headroom_pt = ax, headroom_pt
        self._labels: list[_Label] = []
        self._lines: list[tuple[Floats, float]] = []
        self._hatching: list[tuple[Floats, float]] = []
        self._reserved: list[tuple[Floats, tuple[float, float]]] = []
        self._cut_under: list[Artist] = []
        self._placed_for: object = None
        self._leaders = LineCollection([], colors=leader_colour, capstyle="round", zorder=9)
        self.set_in_layout(False)
        ax.add_artist(self)
        ax.add_collection(self._leaders, autolim=False)

    def add(
        self, artist: Annotation, bold: bool, places: list[Places], rank: int, most_cost: float = np.inf
    ) -> None:
        """Low ranks choose first. A label is left out if every place is taken or costs more than the most."""
        size = fonts.measure(artist.get_text(), float(artist.get_fontsize()), bold)
        offered = [one for one in places if len(one.anchors)]
        self._labels.append(_Label(artist, size, offered, rank, most_cost))

    def avoid(self, lines: list[Floats], weight: float, cut: Artist | None = None) -> None:
        """Keep off these lines, at a cost for each point of length, and cut this artist away under labels."""
        self._lines += [(line, weight) for line in lines if len(line) > 1]
        if cut:
            self._cut_under.append(cut)

    def avoid_fill(self, hatching: list[Floats], weight: float) -> None:
        """Keep labels with a leader or a ``fill_weight`` off a shape, given as unseen hatching."""
        self._hatching += [(line, weight) for line in hatching]

    def reserve(self, centre: Floats, size_pt: tuple[float, float]) -> None:
        """Keep labels out of a box, whose centre is in data coordinates."""
        self._reserved.append((centre, size_pt))

    def draw(self, renderer: RendererBase) -> None:
        """Place the labels. This artist has the lowest zorder, so that happens before they are drawn."""
        self.place()

    def place(self) -> None:
        """Give each label its place, unless the size, the view and the contents have not changed."""
        ax = self._ax
        ax.apply_aspect()
        size = np.array(ax.bbox.size) * 72 / ax.figure.dpi
        state = (*np.round(size, 1), *ax.viewLim.bounds, len(self._labels), len(self._lines))
        if state == self._placed_for or not self._labels:
            return
        self._placed_for = state
        scale = size / np.array(ax.viewLim.size)
        board = _Board(np.array([scale, -ax.viewLim.p0 * scale]), size)
        board.weights, board.fills = _summed(self._lines, board), _summed(self._hatching, board)
        for centre, (width, height) in self._reserved:
            board.take(np.tile(board.points(centre), 2) + np.array([-width, -height, width, height]) / 2)
        holes, leaders = [], []
        for label in sorted(self._labels, key=lambda label: label.rank):
            choice = self._choose(label, board)
            label.artist.set_visible(choice is not None)
            if choice is not None:
                box, anchor, has_leader = choice
                label.artist.xy = tuple(board.data((box[:2] + box[2:]) / 2))
                holes.append(box)
                board.take(box)
                if has_leader:
                    leader = np.stack([anchor, np.clip(anchor, box[:2], box[2:])])
                    leaders.append(board.data(leader))
                    dots = np.linspace(leader[0], leader[1], 12)
                    board.take(np.hstack([dots - 0.5, dots + 0.5]))
        # A dot, drawn as a line too short to see, shows what each leader points at.
        tips = [leader[:1] + np.outer([0, 0.01], leader[1] - leader[0]) for leader in leaders]
        self._leaders.set_segments(leaders + tips)
        self._leaders.set_linewidth([0.6] * len(leaders) + [2.6] * len(tips) or [0.6])
        self._cut(board, holes)

    def _choose(self, label: _Label, board: _Board) -> tuple[Floats, Floats, bool] | None:
        """Find a label's cheapest free place: its box, its anchor, and whether it has a leader."""
        half = np.array(label.size_pt) / 2 + _PAD_PT
        best = None
        cost_to_beat = label.most_cost
        headroom = 0 if self._ax.spines["top"].get_visible() else self._headroom_pt
        reach = board.size + np.array([0, headroom])
        for places in label.places:
            if np.min(places.costs) >= cost_to_beat:
                continue
            anchors, centres, costs = _candidates(places, board, half)
            boxes = np.hstack([centres - half, centres + half])
            fill_weight = places.fill_weight + 1 if places.leader else places.fill_weight
            costs = costs + _cost_of_lines(places, board, boxes, anchors, half)
            costs += fill_weight * board.line_cost(boxes, of_fills=True)
            # ``usable`` holds the indexes of the candidates that are left. The quickest tests come first.
            fits = (boxes[:, :2] >= 0).all(axis=1) & (boxes[:, 2:] <= reach).all(axis=1)
            fits &= ((anchors >= -1) & (anchors <= board.size + 1)).all(axis=1) & (costs < cost_to_beat)
            usable = np.flatnonzero(fits)
            usable = usable[~board.collides(boxes[usable])]
            frame = places.within if places.inside is None else places.inside
            if frame is not None and usable.size:
                # Each corner is tested against every edge of the frame, so only where the others passed.
                for corner in ([0, 1], [2, 3], [0, 3], [2, 1]):
                    at = (boxes[usable] + np.array([1, 2, -1, -2]))[:, corner]
                    usable = usable[frame.contains_points(board.data(at))]
            if places.leader and usable.size:
                for_boxes, for_lines = _costs_of_leaders(board, boxes[usable], anchors[usable])
                costs[usable] = costs[usable] + for_boxes + for_lines
                usable = usable[costs[usable] < cost_to_beat]
            if places.shuns is not None:
                cheapest_first = usable[np.argsort(costs[usable], kind="stable")]
                near = _near_part(boxes[cheapest_first] + _TO_HOLE, anchors[cheapest_first])
                usable = cheapest_first[_first_clear(near, board.points(places.shuns))]
            if usable.size:
                chosen = usable[np.argmin(costs[usable])]
                best = boxes[chosen], anchors[chosen], places.leader
                cost_to_beat = costs[chosen]
        return best

    def _cut(self, board: _Board, holes: list[Floats]) -> None:
        """Clip lines to the Axes less the labels. A ring that runs the other way round makes a hole."""
        rings = [np.array([0, 0, *board.size])[[[0, 1], [2, 1], [2, 3], [0, 3], [0, 1]]]]
        for box in holes:
            trimmed = np.clip(box + _TO_HOLE, 0, np.tile(board.size, 2))
            rings.append(trimmed[[[0, 1], [0, 3], [2, 3], [2, 1], [0, 1]]])
        path = Path.make_compound_path(*(Path(board.data(ring), closed=True) for ring in rings))
        clip = TransformedPath(path, self._ax.transData)
        for artist in self._cut_under:
            artist.set_clip_path(clip)


def _cost_of_lines(places: Places, board: _Board, boxes: Floats, anchors: Floats, half: Floats) -> Floats:
    """Total the lines under each box, less the one that the label names. ``half`` is half a box's size."""
    under = board.line_cost(boxes + (_CLEAR_OF_HOLE if places.inside is None else _CLEAR_OF_STROKES))
    if places.along is None:
        return under
    run = np.abs(_unit(board.points(places.along) - anchors))
    counted = 2 * (half + _CLEAR_OF_HOLE[2:])
    own_length = ratio(counted, run, np.inf).min(axis=1)
    return np.maximum(under - places.own_weight * own_length, 0)


def _costs_of_leaders(board: _Board, boxes: Floats, anchors: Floats) -> tuple[Floats, Floats]:
    """Find what each leader costs for crossing a box that is taken, and for crossing lines.

    A leader is tested at eight dots, which leave out the end by its anchor.
    """
    tips = np.clip(anchors, boxes[:, :2], boxes[:, 2:])
    dots = np.linspace(anchors, tips, 10)[2:].reshape(-1, 2)
    hits_a_box = board.collides(np.hstack([dots, dots])).reshape(-1, len(boxes)).any(axis=0)
    crossed = board.line_cost(np.hstack([dots - _CELL_PT, dots + _CELL_PT]))
    return np.where(hits_a_box, 60.0, 0.0), crossed.reshape(-1, len(boxes)).sum(axis=0) / 2


def _summed(lines: list[tuple[Floats, float]], board: _Board) -> Floats:
    """Make a summed-area table of the lines, so that the cost of any box takes four look-ups.

    Entry [i, j] totals the weighted length of line in the cells left of i and below j.
    """
    shape = (board.size / _CELL_PT).astype(int) + 2
    grid = np.zeros(shape)
    if lines:
        starts = board.points(np.concatenate([line[:-1] for line, _ in lines]))
        ends = board.points(np.concatenate([line[1:] for line, _ in lines]))
        weights = np.repeat([weight for _, weight in lines], [len(line) - 1 for line, _ in lines])
        lengths = np.hypot(*(ends - starts).T)
        # Each segment is cut into pieces about a cell long, and each piece counts in the cell of its middle.
        counts = np.minimum(lengths / _CELL_PT, 2000).astype(int) + 1
        segment = np.repeat(np.arange(counts.size), counts)
        share = (concatenated_ranges(np.zeros_like(counts), counts) + 0.5) / counts[segment]
        middles = starts[segment] + (ends - starts)[segment] * share[:, None]
        cells = np.floor(middles / _CELL_PT).astype(int) + 1
        on = ((cells >= 1) & (cells < shape)).all(axis=1)
        sums = np.bincount(cells[on] @ [shape[1], 1], (weights * lengths / counts)[segment][on], grid.size)
        grid += sums.reshape(shape)
    return grid.cumsum(axis=0).cumsum(axis=1)


def _near_part(boxes: Floats, anchors: Floats) -> Floats:
    """Each box less its far end, where a line that cuts the label misleads nobody."""
    reach = _NEAR_SHARE * (boxes[:, 2:] - boxes[:, :2]).max(axis=1, keepdims=True)
    return np.clip(boxes, np.tile(anchors - reach, 2), np.tile(anchors + reach, 2))


def _first_clear(boxes: Floats, points: Floats) -> list[int]:
    """The index of the first box that holds none of the points, if there is one."""
    x, y = points.T.copy()
    for index, (left, bottom, right, top) in enumerate(boxes):
        if not ((left < x) & (x < right) & (bottom < y) & (y < top)).any():
            return [index]
    return []


def _unit(vectors: Floats) -> Floats:
    return ratio(vectors, np.hypot(*vectors.T)[:, None])


def _candidates(places: Places, board: _Board, half: Floats) -> tuple[Floats, Floats, Floats]:
    """The anchor, centre and cost of every place on offer, in points."""
    anchors = board.points(places.anchors)
    costs = np.broadcast_to(places.costs, len(anchors)).astype(float)
    if places.toward is None:
        return anchors, anchors, costs
    x, y = _unit(board.points(places.toward) - anchors).T[:, None, None]
    turns, gaps = np.array(places.turns_deg)[:, None, None], np.array(places.gaps_pt)[None, :, None]
    way = np.stack([x * cosd(turns) - y * sind(turns), x * sind(turns) + y * cosd(turns)], axis=-1)
    # The label's nearest side or corner is what keeps the gap.
    centres = anchors + way * gaps[..., None] + half * np.clip(2 * way, -1, 1)
    costs = costs + np.abs(turns) / 12 + (gaps - gaps.min()) / 3
    return np.broadcast_to(anchors, centres.shape).reshape(-1, 2), centres.reshape(-1, 2), costs.ravel()


def around(at: Floats, gaps_pt: tuple[float, ...], leader: bool = False, cost: Floats | float = 0) -> Places:
    """Offer places on every side of a spot, or of each of several (rows). Above costs least."""
    anchors = at.reshape(-1, 2)
    turns = (0, 45, -45, 90, -90, 135, -135, 180)
    return Places(anchors, cost, anchors + np.array([0, 1e-3]), turns, gaps_pt, leader)


def wrapped_name(name: str) -> str:
    """A name on at most two short lines."""
    return "\n".join(textwrap.wrap(name, 28, max_lines=2, placeholder=" …"))
