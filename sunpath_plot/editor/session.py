"""One run of the editor: each method answers one kind of request from the page."""

import threading
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from msgspec import UNSET

from ..assessment.study import Study
from ..base.errors import SunpathError, WhichOne
from ..site import Site
from ..sitefile.editing import FILE, changed, data_of
from ..sitefile.obstructions import is_new
from . import requests, unsaved, view
from .answer import Assessor, answer, months_asked, with_rules_that_apply
from .changes import Changes
from .downloads import Addresses, offers
from .draft import Draft, Drafts
from .entries import id_of, ids, without
from .exports import exported
from .gestures import Gestures
from .records import Answer, FoundFaces, Kept, Mistake, Opened, SunMap, View, Viewed
from .requests import Asked, Document, fitting_the_site, needed
from .sun_map import sun_map
from .tracing import tracing_picture
from .wording import in_plain_words
from .workspace import Workspace

if TYPE_CHECKING:
    from .measured import Logs


def mistakes(error: SunpathError, is_for_the_text: bool = False) -> list[Mistake]:
    """An error's mistakes for the page.

    One in the site file has its line beside its message. One in another file keeps that file's name and line
    in its message. Keys are named by their fields' labels, unless it is to be shown beside the file's text.
    """
    if isinstance(error, WhichOne):
        return [{"message": in_plain_words(error.text), "line": None, "choices": error.choices}]
    return [
        Mistake(
            message=in_plain_words(one.text, is_for_the_text), line=one.line if one.file == FILE else None
        )
        for one in error.errors
    ]


class Session:
    """Answers the questions that ``requests.QUESTIONS`` lists, each with the method of its name.

    The page holds the document and sends it with each request, so all that is kept here is a cache.
    """

    def __init__(self, workspace: Workspace, addresses: Addresses) -> None:
        self.workspace = workspace
        self.progress = 0.0
        self._addresses = addresses
        self._drafts = Drafts(workspace)
        self._changes = Changes(self._drafts, workspace, addresses, self._advance)
        self._lock = threading.RLock()
        self._studies: dict[str, Study] = {}
        self._saved_text: str | None = None
        # The whole assessment has its own lock and its own studies, so that a drag can go on meanwhile.
        self._slow_lock = threading.Lock()
        self._assessed: tuple[Document, list[str], Assessor] | None = None

    def _advance(self, share: float) -> None:
        self.progress = share

    def _study(self, role: str, site: Site, point_name: str | None, like: str) -> Study:
        """A study of a site, which reuses the work of the last one in its role, or else in the role ``like``.

        The roles are ``saved`` for the file on disk, ``whole`` for the draft, and ``off`` for the draft
        without what is switched off. ``standing`` is that without any proposal.
        """
        earlier = self._studies.get(role) or self._studies.get(like)
        study = earlier.changed(site) if earlier else Study(site)
        points = site.assessed_points
        study = study.at(next((point for point in points if point.name == point_name), points[0]))
        self._studies[role] = study
        return study

    def _studied(self, draft: Draft, asked: Asked) -> tuple[Study, Study]:
        """The study of the whole draft as it is proposed, and the study without what is switched off."""
        whole = self._study("whole", draft.site.proposal or draft.site, asked.point, "saved")
        site = without(draft, asked.off)
        if site is draft.site:
            return whole, whole
        return whole, self._study("off", site.proposal or site, whole.point.name, "whole")

    def open(self, sent: requests.Open) -> Opened:
        """Read the site file from the disk, and study it so that changes can be compared with it.

        While there is no file, ``name`` may choose one of those in the folder.
        """
        with self._lock:
            if sent.name is not UNSET:
                self.workspace.switch_to(sent.name)
            text, version = self.workspace.read()
            if text != self._saved_text:
                self._saved_text = text
                self._studies.pop("saved", None)
                with suppress(SunpathError):
                    self._study("saved", self._drafts.read(Document(text)).site, None, "whole")
            path = self.workspace.path
            return {
                "document": Document(text),
                "version": version,
                "file": path.name if path else None,
                "unsaved": unsaved.recovered(self.workspace),
                "others": self.workspace.other_sites(),
            }

    def keep(self, sent: requests.Keep) -> Kept:
        """Keep a document on the disk until it is saved, or forget it if it is what was saved."""
        with self._lock:
            if sent.document == Document(self._saved_text or ""):
                unsaved.forget(self.workspace)
                return {"is_kept": True}
            return {"is_kept": unsaved.keep(self.workspace, sent.document, sent.version)}

    def view(self, sent: requests.Show) -> Viewed:
        """The document after any gesture, and what it shows. A gesture that would break a site is refused."""
        with self._lock:
            document, gesture = sent.document, sent.gesture
            selected = None
            if gesture:
                with fitting_the_site("The gesture"):
                    document, selected = self._changes.after(document, gesture)
            try:
                shown = self._view(self._drafts.read(document), sent.asked)
            except SunpathError as error:
                if gesture and not isinstance(gesture, requests.Retype):
                    raise
                return Viewed(document=document, view=None, mistakes=mistakes(error, is_for_the_text=True))
            selected_id = None if selected is None else id_of(selected)
            return Viewed(document=document, view=shown, mistakes=[], selected=selected_id)

    def _view(self, draft: Draft, asked: Asked) -> View:
        whole, study = self._studied(draft, asked)
        saved = self._saved_at(whole.point.name)
        shown = view.whole_view(draft, whole, study, saved, asked, offers(draft.site, self._addresses))
        if asked.log:
            standing = self._as_it_stands(draft, study, asked)
            shown["log"] = self._logs.shown(standing, asked.log, is_dragging=bool(asked.dragged))
        return shown

    @cached_property
    def _logs(self) -> "Logs":
        from .measured import Logs

        return Logs(self.workspace)

    def _as_it_stands(self, draft: Draft, study: Study, asked: Asked) -> Study:
        """The study without any proposal, since a meter saw only what is there today."""
        if not draft.site.proposal:
            return study
        return self._study("standing", without(draft, asked.off).standing, study.point.name, "off")

    def _saved_at(self, point_name: str) -> Study | None:
        """The study of the file on disk at a point, unless the file lacks that point or has it in a solid."""
        saved = self._studies.get("saved")
        if saved is None or point_name not in [point.name for point in saved.site.assessed_points]:
            return None
        saved = saved.at(point_name)
        return None if saved.site.solid_around(saved.point) else saved

    def _assessor(self, sent: requests.About) -> Assessor:
        """What answers for the draft that was sent, less what is switched off."""
        document, off = sent.document, sent.asked.off
        if self._assessed is None or self._assessed[:2] != (document, off):
            with self._lock:
                draft = self._drafts.read(sent.document)
            self._assessed = document, off, Assessor(draft, off, self._assessed and self._assessed[2])
        return self._assessed[2]

    def answer(self, sent: requests.Assess) -> Answer:
        """Assess the whole site, as its report would."""
        with self._slow_lock:
            return answer(self._assessor(sent), sent.asked, sent.with_costs)

    def map(self, sent: requests.About) -> SunMap:
        """Map the areas, as they would be after any change."""
        with self._slow_lock:
            study = self._assessor(sent).study
            study = study.beside(study.site.proposal) if study.site.proposal else study
            return sun_map(study, months_asked(study.site, sent.asked))

    def roofs(self, sent: requests.FindRoofs) -> FoundFaces:
        """Find the faces of the roofs near a place in the surroundings."""
        from .land import faces_near

        with self._lock:
            self.progress = 0
            return faces_near(self._drafts.read(sent.document).site, sent.at, self._advance)

    def picture(self, sent: requests.Draw) -> bytes:
        """A photo, its mask, or what lies under the sky view or the plan, as a JPEG or a PNG."""
        from . import land, photo_scene

        with self._lock:
            draft = self._drafts.read(sent.document)
        if sent.of == "underlay":
            return tracing_picture(draft)
        if sent.of == "relief":
            with fitting_the_site("The box"):
                return land.relief_png(draft.site, needed(sent.box, "box"))
        with self._lock:
            draft = self._drafts.read(sent.document)
            if sent.of == "backdrop":
                return photo_scene.backdrop(self._studied(draft, sent.asked)[0])
            if sent.of == "log":
                study = self._as_it_stands(draft, self._studied(draft, sent.asked)[1], sent.asked)
                with fitting_the_site("The log"):
                    return self._logs.picture(study, needed(sent.asked.log, "log"))
            draw = photo_scene.mask_picture if sent.of == "mask" else photo_scene.photo_picture
            with fitting_the_site("The path"):
                return draw(draft, needed(sent.path, "path"))

    def save(self, sent: requests.Save) -> Opened:
        """Write the site file and any brushed masks, and open it again."""
        with self._lock:
            document = sent.document
            name = sent.name.strip()
            if not sent.overwrite:
                self.workspace.require_unchanged(sent.version)
            text = self._with_masks_kept(document) if document.strokes else document.text
            if name and isinstance(data := data_of(text), dict):
                if "name" not in data and text.startswith("latitude"):
                    # A new key would go at the end, so a placeholder keeps the first line for the name.
                    text = f"name: x\n{text}"
                text = changed(text, ("name",), name)
            had_no_file = self.workspace.path is None
            self.workspace.save(text, name)
            unsaved.forget(self.workspace, had_no_file)
            return self.open(requests.Open())

    def _with_masks_kept(self, document: Document) -> str:
        """Write each brushed mask to a file, and return the site file's text with their names in it."""
        from . import photo_scene

        draft = self._drafts.read(document)
        changes = Gestures(draft)
        for path in draft.photo_paths:
            if document.strokes.get(draft.file_name(path)):
                changes.set(requests.Set((*path, "mask"), photo_scene.kept_mask(draft, self.workspace, path)))
        return changes.text

    def export(self, sent: requests.Export) -> bytes:
        """A chart, a sheet of plans or the report, as a file to download."""
        with self._lock:
            draft = self._drafts.read(sent.document)
        self.progress = 0.05
        if draft.survey.unaimed:
            raise SunpathError("A photo is not aimed yet. Mark the sun or a landmark in it, or delete it.")
        if draft.is_indoors:
            raise SunpathError("There is nothing to assess yet. Click a face of the roof, or draw an area.")
        site, other = with_rules_that_apply(draft.site), None
        if compare := sent.compare:
            with fitting_the_site("The comparison"):
                obstruction = next(one for one, entry_id in ids(draft).items() if entry_id == compare.id)
            everything = site.proposal if site.proposal and is_new(obstruction) else site.standing
            lacking = with_rules_that_apply(without(draft, [compare.id])).standing
            if compare.is_new:
                site = lacking
                other = replace(everything, name=f"With {obstruction.name}")
            else:
                other = replace(lacking, name=f"Without {obstruction.name}")
        return exported(site, other, sent, self._advance)
