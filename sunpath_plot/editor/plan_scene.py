"""What the plan view draws, in metres along the plan's own axes."""

from datetime import date
from typing import Any

import numpy as np

from ..assessment.areas.extent import plan_view
from ..assessment.study import Study
from ..base.choices import METRES_A_FOOT
from ..obstruction.obstruction import Obstruction
from ..results import phrases, rule_text
from ..site import Point, Site
from ..site.surroundings import ROOFS_NEED_M
from .draft import Draft
from .forms import MOST_CORNERS
from .records import XY, Handles, Lines, PlanFrame, PlanOutline, Shadows, Steps
from .sky_scene import rounded
from .tracing import tracing

_ROOM_TO_DRAW_M = 30
_MOST_OF_A_TILE_M = 400
_THICKEST_FENCE_M = 0.35


def frame(draft: Draft) -> PlanFrame:
    """The part of the plan to show at first, with room to draw in even if the site is empty."""
    site, drawing = draft.site, tracing(draft)
    shown = plan_view([site, site.proposal or site])
    middle, size = shown.mean(axis=0), np.maximum(np.ptp(shown, axis=0), _ROOM_TO_DRAW_M)
    if drawing and not draft.paths:
        middle, size = np.array(drawing["middle"]), drawing["width"] * np.array([1.05, 0.8])
    land = site.surroundings
    if land and not (site.points or site.areas) and not draft.paths:
        # Enough of the neighbourhood is shown for a house to be recognised.
        tier = land.relief.tiers[-1]
        known = site.to_plan(tier.places(*np.array(np.nonzero(~np.isnan(tier.top)), dtype=float)[::-1]))
        reach_m = _MOST_OF_A_TILE_M / 2
        low, high = np.clip([known.min(axis=1), known.max(axis=1)], -reach_m, reach_m)
        middle, size = (low + high) / 2, 1.05 * (high - low)
    return {
        "view": rounded(middle + np.outer([-0.5, 0.5], size)),
        "subject": str((site.latitude_deg, site.longitude_deg, bool(land), drawing and drawing["width"])),
        "heading": site.plan_heading_deg,
        "unit": site.units,
        "metres_a_unit": METRES_A_FOOT if site.units == "ft" else 1,
        "relief": f"{id(land)} {site.plan_heading_deg}" if land else None,
        "shows_roofs": bool(land and (land.surface_cell_m or ROOFS_NEED_M) < ROOFS_NEED_M),
        "tracing": drawing,
    }


def outline(site: Site, obstruction: Obstruction) -> PlanOutline | None:
    """An obstruction from above, or ``None`` if it has no place on the plan."""
    if (plan := obstruction.shape.plan()) is None:
        return None
    ridges = [rounded(site.to_plan(ridge.T).T) for ridge in obstruction.shape.ridges()]
    return {"line": rounded(site.to_plan(plan.T).T), "is_solid": obstruction.shape.is_solid, "ridges": ridges}


def corner_handles(draft: Draft, path: Steps) -> Handles | None:
    """Handles on the corners as they are typed, so a corner that is typed twice has two."""
    corners = draft.corners_m(path)
    return {"path": path, "corners": corners.tolist()} if 0 < len(corners) <= MOST_CORNERS else None


def handles(draft: Draft, obstruction: Obstruction, path: Steps) -> Handles | None:
    """What can be dragged on the plan: a crown's centre and radius, or a footprint's corners."""
    shape = obstruction.shape
    if circle := shape.circle_m:
        return {"spot": [*rounded(draft.site.to_plan(np.array(circle[:2])), 6), circle[2]]}
    corners = corner_handles(draft, (*path, "footprint")) if shape.has_walls else None
    if corners is not None:
        corners["is_rectangle"] = draft.typed_at((*path, "eaves")) is not None
        sides = np.hypot(*np.diff(corners["corners"], axis=0).T)
        corners["is_line"] = bool(len(sides) == 3 and sides[1] < _THICKEST_FENCE_M < sides[0] / 3)
    return corners


def facing(study: Study, point: Point) -> float | None:
    """The way that a point's own sloping collector faces, clockwise from the top of the plan."""
    own = point.collector
    if own is None or not own.tilt_deg or own.mount != "fixed":
        return None
    return (study.site.collector_at(point).azimuth_deg or 0) - study.site.plan_heading_deg


def _rings(shape: Any) -> Lines:
    """The outer and inner rings of each polygon in a shapely MultiPolygon."""
    return [
        rounded(np.array(ring.coords)) for part in shape.geoms for ring in (part.exterior, *part.interiors)
    ]


def shadows(study: Study, standing: Site, day: date, minute: int, view_m: tuple[XY, XY]) -> Shadows:
    """The shadows at one minute of a day, cut to the box whose opposite corners are ``view_m``.

    ``study`` is of the site as it is proposed, and ``standing`` is that site before the change.
    """
    import shapely

    from ..assessment.areas.shadows import shadows_at
    from ..obstruction.polygons import polygons_of

    box_m = np.array(view_m, dtype=float).reshape(2, 2)
    found, open_area = shadows_at(study.site, day, minute, box_m)
    words = f"{rule_text.sun(found)}."
    if found.shaded_percent is not None:
        words += f" Shade covers {rule_text.share(found)} of {phrases.the_areas(study.site)}."
    new: Lines = []
    if standing.proposal:
        before, _ = shadows_at(standing, day, minute, box_m)
        dark, was_dark = (shapely.union_all([shape for _, shape in one.on_ground]) for one in (found, before))
        built = (outline(standing, one) for one in standing.planned.obstructions if not one.is_tree)
        covered = [shapely.Polygon(one["line"]).buffer(0) for one in built if one and one["is_solid"]]
        new = _rings(polygons_of((dark - shapely.union_all([was_dark, *covered])).buffer(-0.01)))
    return {
        "ground": [{"through": through, "rings": _rings(shape)} for through, shape in found.on_ground],
        "area": [{"through": through, "rings": _rings(shape)} for through, shape in found.on_area],
        "open": [] if open_area is None else _rings(open_area),
        "new": new,
        "words": words,
    }
