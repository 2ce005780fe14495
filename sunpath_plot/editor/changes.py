"""What each gesture does to the document, including those that must read or download a file first."""

from collections.abc import Callable
from dataclasses import dataclass

from msgspec.structs import replace

from ..base.errors import SunpathError
from ..geometry.distance import distance_km
from ..sitefile.editing import FILE
from ..sitefile.rewriting import editable_text
from . import downloads, requests
from .downloads import Addresses
from .draft import Draft, Drafts
from .gestures import Gestures, OnTheLand, started
from .gestures.start import TOWN_REACH_KM
from .records import Steps
from .requests import Document, Stroke
from .workspace import Workspace


@dataclass
class Changes:
    """Applies gestures. ``advance`` is told what share of any slow work is done."""

    drafts: Drafts
    workspace: Workspace
    addresses: Addresses
    advance: Callable[[float], None]
    _dragged: Draft | None = None

    def _draft(self, document: Document) -> Draft:
        # Every step of a drag starts from the same document.
        if self._dragged is None or self._dragged.document != document:
            self._dragged = self.drafts.read(document)
        return self._dragged

    def after(self, document: Document, gesture: requests.Gesture) -> tuple[Document, Steps | None]:
        """The document after a gesture, and the path of what is then to be selected, if that changes."""
        if isinstance(gesture, requests.Start):
            return Document(started(gesture.place, gesture.purpose, gesture.in_feet)), None
        if isinstance(gesture, requests.Retype):
            return replace(document, text=editable_text(gesture.text.encode(), FILE)), None
        if isinstance(gesture, requests.AddSurroundings):
            return self._with_surroundings(document, gesture), ()
        draft = self._draft(document)
        if isinstance(gesture, requests.Brush):
            photo = draft.file_name(gesture.path)
            strokes = [*document.strokes.get(photo, []), Stroke(gesture.points, gesture.radius, gesture.sky)]
            return replace(document, strokes=document.strokes | {photo: strokes}), None
        if isinstance(gesture, requests.FindSky):
            return self._with_sky_found_again(draft, gesture.path, gesture.canopy), None
        if isinstance(gesture, requests.Fetch):
            return replace(document, text=self._with_download(draft, gesture.what)), None
        if isinstance(gesture, requests.AddPhoto):
            return self._with_photo(draft, gesture)
        if isinstance(gesture, requests.AddUnderlay):
            self.workspace.permitted(gesture.file)
        changes = OnTheLand(draft) if isinstance(gesture, requests.StandAt) else Gestures(draft)
        getattr(changes, str(gesture.__struct_config__.tag))(gesture)
        return replace(document, text=changes.text), changes.selected

    def _with_photo(self, draft: Draft, gesture: requests.AddPhoto) -> tuple[Document, Steps | None]:
        from . import photo_scene

        self.advance(0)
        draft = self._at_the_photos_place(draft, gesture.entry.file)
        changes = Gestures(draft)
        changes.add_photo(gesture, photo_scene.new_entry(draft, self.workspace, gesture.entry, self.advance))
        return replace(draft.document, text=changes.text), changes.selected

    def _at_the_photos_place(self, draft: Draft, name: str) -> Draft:
        """A site that is known only by its town moves to where a photo was taken, if that is in the town."""
        from ..formats.photo.picture import Picture

        self.workspace.permitted(name)
        site, land = draft.site, OnTheLand(draft)
        place = Picture(self.workspace.named(name)).tags.place_deg
        if not place or not land.is_at_a_towns_centre:
            return draft
        if distance_km(*place, site.latitude_deg, site.longitude_deg or 0) > TOWN_REACH_KM:
            return draft
        land.move_to(*place)
        return self._draft(replace(draft.document, text=land.text))

    def _with_sky_found_again(self, draft: Draft, path: Steps, canopy: bool) -> Document:
        """The document with a new mask for a photo, and without the brush strokes on its old one."""
        from . import photo_scene

        self.advance(0)
        changes = Gestures(draft)
        mask = photo_scene.found_again(draft, self.workspace, path, canopy, self.advance)
        changes.set(requests.Set((*path, "mask"), mask))
        strokes = dict(draft.document.strokes)
        strokes.pop(draft.file_name(path), None)
        return Document(changes.text, strokes)

    def _with_download(self, draft: Draft, what: str) -> str:
        self.advance(0)
        if what == "weather":
            changes = Gestures(draft)
            file = downloads.weather(draft.site, self.workspace, self.addresses)
            changes.set(requests.Set(("weather",), file))
            return changes.text
        land = OnTheLand(draft)
        if land.is_at_a_towns_centre:
            raise SunpathError(
                "The site is at its town's centre. First type its own latitude and longitude, under Settings."
            )
        land.add_files([*downloads.surroundings(draft.site, self.workspace, self.addresses, self.advance)])
        return land.text

    def _with_surroundings(self, document: Document, gesture: requests.AddSurroundings) -> Document:
        """A site that has no exact place of its own yet is put in the middle of the file."""
        from .land import placed

        file = gesture.file
        self.workspace.permitted(file)
        code, places = placed(self.workspace.named(file), gesture.system)
        is_new = not document.text.strip()
        if is_new:
            middle = "{:.6f}, {:.6f}".format(*places[0])
            document = Document(started(middle, gesture.purpose, gesture.in_feet))
        draft = self._draft(document)
        for number, place in enumerate(places, 1):
            land = OnTheLand(draft)
            may_move = is_new or land.is_at_a_towns_centre
            if may_move:
                land.move_to(*place)
            land.add_files([{"file": file, "crs": code} if code else file])
            try:
                return self._draft(replace(document, text=land.text)).document
            except SunpathError as error:
                if not may_move or "hole" not in str(error) or number == len(places):
                    raise
        raise AssertionError
