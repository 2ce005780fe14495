"""A photo's lens: from what its entry says, then from its tags, and last from the picture itself."""

import math
from dataclasses import replace
from functools import cached_property

from ..base.choices import FISHEYES
from ..base.errors import Advice, KeyName, Message
from ..formats import values
from ..formats.photo.optics import likeliest_lens, tagged_crop, tagged_field_of_view, tagged_lens
from ..formats.photo.picture import Picture
from ..photo import nature
from ..photo.circles import is_the_rim
from ..photo.lenses import Bars, Circle, Cylinder, Fisheye, Flat, Lens, Sphere
from .keys import PHOTO
from .survey import Fields, Survey, bounded
from .tree import Node

_WIDTH = KeyName("field_of_view")


def _is_two_to_one(width: float, height: float) -> bool:
    return abs(width / height - 2) <= 0.03


class LensReader:
    """Reads the part of an entry of ``photos`` that needs no place and no heading."""

    def __init__(self, survey: Survey, node: Node, fields: Fields, picture: Picture) -> None:
        self._survey, self._node, self._fields, self.picture = survey, node, fields, picture
        self.name = picture.path.name

    def _warn(self, *parts: str) -> None:
        self._survey.warnings.append(Message(f"{self.name}: ", *parts))

    @cached_property
    def lens_name(self) -> str:
        tagged = tagged_lens(self.picture)
        if "lens" in self._fields:
            typed = PHOTO.read(self._survey, self._fields, "lens")
            if tagged and tagged != typed and "circle" not in self._fields:
                self._warn(f"it is read with lens: {typed}, as given, but its tags say lens: {tagged}.")
            return "fisheye" if typed == "equidistant" else typed
        if tagged and "circle" not in self._fields:
            return tagged
        guess = "fisheye" if "circle" in self._fields else likeliest_lens(self.picture)
        self._warn(
            f"no lens is given, so {guess} was assumed. The wrong one gives wrong figures: say which it is."
        )
        return guess

    def _field_of_view(self, widest: float) -> float | None:
        node = self._fields.get("field_of_view")
        return node.read(bounded(values.angle, 1, widest)) if node else None

    @cached_property
    def lens(self) -> Lens:
        """A flat photo's or a sweep's field of view is 0 if it is not known yet."""
        name, picture = self.lens_name, self.picture
        if name not in FISHEYES and (circle := self._fields.get("circle")):
            self._survey.warn(circle, f"circle is not used with lens: {name}.")
        if name not in FISHEYES or "circle" not in self._fields:
            self.require_one_view()
        if name not in FISHEYES and self._shows_a_circle():
            self._warn(f"it is read with lens: {name}, but shows a circle, as lens: fisheye would.")
        if name == "sphere":
            return self._sphere()
        if name == "panorama":
            return self._cylinder()
        if name == "flat":
            return self._flat()
        widest = {"orthographic": 180, "stereographic": 300}.get(name, 360)
        field_of_view = self._field_of_view(widest) or 180.0
        # Beside a fisheye's black surround, a straight edge on one side alone is a dark wall.
        left, top, right, bottom = picture.bars
        bars = Bars(min(left, right), min(top, bottom), min(left, right), min(top, bottom))
        return Fisheye(picture.width, picture.height, name, self._circle(), field_of_view, bars=bars)

    def _shows_a_circle(self) -> bool:
        picture = self.picture
        if any(picture.bars) or picture.circle is None:
            return False
        return is_the_rim(picture.thumbnail, picture.width, picture.circle)

    def require_one_view(self) -> None:
        if warning := nature.of_the_picture(self.picture.thumbnail, self.picture.width):
            raise self._node.error(f"{self.name}: {warning.words}")

    @property
    def level_is_tagged(self) -> bool:
        """Whether a panorama's tags say which of its rows is level."""
        crop = tagged_crop(self.picture)
        return crop is not None and crop.level_row is not None

    def _flat(self) -> Flat:
        picture = self.picture
        lens = Flat(picture.width, picture.height, self._field_of_view(170) or 0.0, bars=picture.bars)
        if lens.field_of_view_deg:
            return lens
        tagged_deg, warning = tagged_field_of_view(picture, lens.inner_width, lens.inner_height)
        if warning:
            self._warn(warning)
        return replace(lens, field_of_view_deg=tagged_deg)

    def _cylinder(self) -> Cylinder:
        picture, crop = self.picture, tagged_crop(self.picture)
        lens = Cylinder(picture.width, picture.height, self._field_of_view(400) or 0.0, 0, bars=picture.bars)
        if crop and not lens.field_of_view_deg:
            lens = replace(lens, field_of_view_deg=360 * lens.inner_width / crop.full_width)
        level_row = crop.level_row if crop and crop.level_row is not None else lens.middle_y
        return replace(lens, level_row=level_row)

    def _sphere(self) -> Sphere:
        picture, crop, typed_deg = self.picture, tagged_crop(self.picture), self._field_of_view(360)
        whole = Sphere(picture.width, picture.height, picture.width, bars=picture.bars)
        looks_whole = _is_two_to_one(whole.width, whole.height)
        frames_a_whole = any(whole.bars) and _is_two_to_one(whole.inner_width, whole.inner_height)
        if typed_deg:
            full_width = whole.inner_width * 360 / typed_deg
            if looks_whole and not (crop or any(whole.bars)) and typed_deg < 360:
                self._warn(
                    f"it is read as {typed_deg:g}° wide, as given, but has the shape of a whole sphere. If "
                    "it is one, leave out ",
                    _WIDTH,
                    ".",
                )
        elif crop:
            full_width = max(crop.full_width, whole.width)
        elif looks_whole and frames_a_whole and whole.inner_width < 0.99 * whole.width:
            raise self._node.error(
                f"{self.name} has a blank border all round. If it frames a whole sphere, add ",
                _WIDTH,
                ": 360. If it fills out a part of one, add ",
                _WIDTH,
                f": {360 * whole.inner_width / whole.width:.0f}.",
            )
        elif looks_whole:
            return whole
        elif frames_a_whole:
            full_width = whole.inner_width
        else:
            raise self._fields.get("lens", self._node).error(
                f"{self.name} is {whole.width} × {whole.height} pixels, but a sphere is twice as wide as it "
                "is high, or has tags that say how it was cropped. For a part of one, add ",
                _WIDTH,
                ". For a phone's sweep, use lens: panorama.",
            )
        level_row = crop.level_row if crop else None
        if looks_whole and abs(full_width - whole.width) <= 1:
            return whole
        if level_row is None:
            level_row = whole.middle_y
            if whole.inner_height < 0.48 * full_width:
                self._warn("nothing says how its top was cropped, so the horizon was put across its middle.")
        return replace(whole, full_width=full_width, top=full_width / 4 - level_row)

    @property
    def inscribed_circle(self) -> Circle:
        width, height = self.picture.width, self.picture.height
        return width // 2, height // 2, min(width, height) // 2

    def _is_a_guess(self, circle: Circle) -> bool:
        """Whether a given circle is only the one that the editor starts from where the rim is hidden."""
        if circle != self.inscribed_circle or (found := self.picture.circle) is None:
            return False
        return not is_the_rim(self.picture.thumbnail, self.picture.width, found)

    def _circle(self) -> Circle:
        width, height = self.picture.width, self.picture.height
        if node := self._fields.get("circle"):
            x, y, radius = (one.read(values.number, "circle") for one in node.items("[x, y, radius]", (3,)))
            if not (0 < x < width and 0 < y < height and 4 <= radius <= math.hypot(width, height)):
                raise node.error(
                    f"this circle does not fit a picture of {width} × {height}. Give its centre and radius."
                )
            if self._is_a_guess((x, y, radius)):
                self._warn(
                    "dark things hide the rim of its lens, so its circle may be too small. Check it against "
                    "a bright picture from the same lens."
                )
            return x, y, radius
        found = self.picture.circle
        if found is None:
            raise self._node.error(
                f"the circle of the lens cannot be found in {self.name}. Give its centre and radius in "
                "pixels",
                Advice(", as in circle: [1000, 750, 700], or --circle 1000,750,700"),
                ".",
            )
        written = "[{:g}, {:g}, {:g}]".format(*found)
        if not is_the_rim(self.picture.thumbnail, width, found):
            raise self._node.error(
                f"the rim of the lens cannot be told from dark things along it in {self.name}. Measure it in "
                "a bright picture from the same lens, as it may lie outside the frame, and add circle: "
                "[x, y, radius]",
                Advice(", or --circle X,Y,R"),
                ". If it is where this picture turns blank, it is "
                f"circle: {written}. If it just touches the frame, circle: {list(self.inscribed_circle)}.",
            )
        self._survey.notes.append(f"{self.name}: its circle was found at {written}.")
        return found
