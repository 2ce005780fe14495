"""The rows of the page's list, and the ids by which the page knows them."""

from collections.abc import Iterator

import numpy as np

from ..assessment.study import Study
from ..obstruction.obstruction import Obstruction
from ..results.palette import Palette
from ..site import Area, Site
from ..sitefile.obstructions import is_new
from . import forms, plan_scene, sky_scene
from .draft import Draft, with_each_obstruction
from .gestures.faces_and_panels import face_name
from .records import Entry, EntryForm, EntryType, Face, Steps

# A face that is smaller than this on the plan, such as the top of a chimney or a fence, takes no panels.
_SMALLEST_FACE_M2 = 4


def id_of(path: Steps) -> str:
    """The id by which the page knows the entry at a path, such as ``obstructions/0``."""
    return "/".join(map(str, path))


def ids(draft: Draft) -> dict[Obstruction, str]:
    """The id of each obstruction. One from another file has no path, and goes by its number."""
    return {
        obstruction: id_of(draft.paths.get(obstruction) or ("elsewhere", number))
        for number, obstruction in enumerate(draft.obstructions)
    }


def without(draft: Draft, off: list[str]) -> Site:
    """The site without the obstructions whose ids are ``off``, or the same object if there are none."""
    gone = {obstruction for obstruction, entry_id in ids(draft).items() if entry_id in off}
    return with_each_obstruction(draft.site, lambda one: None if one in gone else one) if gone else draft.site


def entries(draft: Draft, study: Study, palette: Palette, off: list[str], dragged: str | None) -> list[Entry]:
    """Every row, with the obstructions as they look from the study's point.

    While one is ``dragged``, the others go without their forms, which cannot be opened until it is let go.
    """
    site, entry_ids = draft.site, ids(draft)
    here = (point for point in site.points if point.name == study.point.name)
    own = [one for point in here for one in point.obstructions + point.planned]
    things = []
    for obstruction in (*site.obstructions, *site.planned.obstructions, *own):
        things.append(_obstruction(draft, study, palette, obstruction, entry_ids[obstruction], dragged))
        things[-1]["is_off"] = entry_ids[obstruction] in off
    return [*_areas(draft), *_points(draft, study), *things, *_unaimed_photos(draft), *_files(draft)]


def _obstruction(
    draft: Draft, study: Study, palette: Palette, obstruction: Obstruction, entry_id: str, dragged: str | None
) -> Entry:
    site, path = draft.site, draft.paths.get(obstruction)
    point_m, centre = site.position_of(study.point), study.curves.equator_azimuth_deg
    is_mask = obstruction.shape.photos is not None
    is_photo = path is not None and is_mask and "regions" not in path
    entry_type: EntryType = "photo" if is_photo else "region" if is_mask else "thing"
    entry: Entry = {
        "id": entry_id,
        "type": entry_type,
        "name": obstruction.name,
        "path": path,
        "colours": palette.fill_and_edge(obstruction),
        "is_tree": obstruction.is_tree,
        "sky": None if is_photo else sky_scene.outline(obstruction, point_m, centre),
        "plan": plan_scene.outline(site, obstruction),
    }
    if is_new(obstruction):
        entry["proposed"] = "new"
    elif obstruction.becomes is not None:
        entry["proposed"] = "changed" if obstruction.becomes else "removed"
        for after in obstruction.becomes:
            entry["sky_after"] = sky_scene.outline(after, point_m, centre)
    if path and is_photo:
        entry["form"] = _photo_form(draft, path)
    elif path:
        if dragged in (None, entry_id):
            entry["form"] = forms.obstruction_form(draft, path, obstruction.is_tree)
        entry["sky_handles"] = sky_scene.handles(draft, obstruction, path, point_m, centre)
        entry["plan_handles"] = plan_scene.handles(draft, obstruction, path)
        entry["faces"] = _faces(draft, obstruction)
    return entry


def _faces(draft: Draft, building: Obstruction) -> list[Face]:
    """The faces of a roof that could take panels."""
    site = draft.site
    chosen = [(id_of(path), area) for path, area in draft.areas.items() if area.roof == building.name]
    faces = [] if building.is_tree else building.shape.faces()
    found: list[Face] = []
    for corners in faces:
        face = Area.through(site.to_plan(corners.T).T)
        if face.size_m2 >= _SMALLEST_FACE_M2 and np.ptp(face.outline_m @ _across(face)) > 1:
            side = float(face.azimuth_deg(site.plan_heading_deg)) if len(faces) > 1 else None
            same = (key for key, area in chosen if np.allclose(area.centre_m(), face.centre_m(), atol=0.01))
            line = sky_scene.rounded(face.outline_m)
            found.append(Face(line=line, side=side, name=face_name(side), area=next(same, None)))
    return found


def _across(area: Area) -> tuple[float, float]:
    east, north = area.longest_side
    return -north, east


def _photo_form(draft: Draft, path: Steps) -> EntryForm:
    from .photo_scene import reader_at

    return forms.photo_form(draft, path, reader_at(draft, path).lens_name)


def _row(entry_type: EntryType, path: Steps, name: str, form: EntryForm) -> Entry:
    """What every row has, if it is no obstruction."""
    return {"id": id_of(path), "type": entry_type, "name": name, "path": path, "form": form}


def _unaimed_photos(draft: Draft) -> Iterator[Entry]:
    """An entry for each photo that is not aimed yet, and so is no obstruction."""
    for path in draft.photo_paths:
        if not draft.is_aimed(path):
            yield _row("photo", path, draft.file_name(path), _photo_form(draft, path)) | {"cost": "not aimed"}


def _points(draft: Draft, study: Study) -> Iterator[Entry]:
    for path, point in draft.points.items():
        yield _row("point", path, point.name, forms.point_form(draft, path)) | {
            "plan_handles": {"spot": point.position_m[:2]},
            "facing": plan_scene.facing(study, point),
        }


def _areas(draft: Draft) -> Iterator[Entry]:
    for path, area in draft.areas.items():
        yield _row("area", path, area.name, forms.area_form(draft, path)) | {
            "plan": {"line": [corner[:2] for corner in area.corners_m], "is_solid": True, "ridges": []},
            "plan_handles": plan_scene.corner_handles(draft, (*path, "corners")),
            "downhill": float(area.azimuth_deg(0)) if area.tilt_deg else None,
        }


def _files(draft: Draft) -> Iterator[Entry]:
    """The files of the surroundings, and the drawing under the plan."""
    for path in draft.entries(("surroundings",)):
        yield _row("file", path, draft.file_name(path), forms.file_form(draft, path))
    if draft.underlay:
        yield _row("underlay", ("underlay",), draft.file_name(("underlay",)), forms.underlay_form(draft))
